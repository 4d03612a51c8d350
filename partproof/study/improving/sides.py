"""The sides of a solved part's walls: the sets of faces that can move as one."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from partproof.cad.face import Face
from partproof.geometry.body import Body
from partproof.geometry.editing.edit import Edit
from partproof.mesh.blends import is_blend
from partproof.mesh.elements import Floats
from partproof.mesh.walls import Walls
from partproof.tet_mesh import Mesh
from partproof.units import Vector

# Of the mean wall: a face under the first is too narrow to be a side, and one under the second
# may be a chamfer.
_NARROW, _CHAMFER = 0.25, 0.6
# The kernel takes minutes to offset a spline, and then mostly fails. So that is swept one way,
# which all of it must face by this cosine.
_PLAIN, _SWEEPS = ("plane", "cylinder", "cone", "sphere", "torus"), 0.3
# Beside each curved face. More take the kernel many seconds to take off, and it mostly fails.
_MOST_BLENDS = 2
# The widest slot or pocket: in mean walls, or in mm, which takes an M12 nut. Its sides are
# parallel but for draft, by this cosine.
_SLOT, _NUT, _FACING = 4.0, 20.0, -0.95
_MOST_RAYS = 60
# A six-node triangle's centre, from its nodes.
_CENTRE = np.array([-1, -1, -1, 4, 4, 4]) / 9


@dataclass(frozen=True, eq=False)
class Side:
    """`facets` are the mesh's. A flat one or a spline moves along its `normal`; a round one is the
    outside of a bar."""

    faces: tuple[int, ...]
    facets: np.ndarray
    area: float
    normal: Vector | None
    is_round: bool
    is_spline: bool = False


class Sides:
    """No side has a face that is `kept`, or that is a hole's, a slot's or a pocket's."""

    def __init__(self, body: Body, mesh: Mesh, kept: Collection[int]) -> None:
        self.body, self.mesh = body, mesh
        holes = {n for hole in body.holes for n in hole.faces}
        self.kept = {*kept, *holes}
        # To move the floor of a counterbore is to change the hole.
        inside = (own.faces for own in body.edges.values() if own.angle > 200)
        self._floors = {n for pair in inside if holes.intersection(pair) for n in pair}
        nodes = mesh.points[mesh.facets]
        cross = np.cross(nodes[:, 1] - nodes[:, 0], nodes[:, 2] - nodes[:, 0])
        self.areas: Floats = np.linalg.norm(cross, axis=1) / 2
        self.normals: Floats = cross / (2 * self.areas[:, None])
        self.centres: Floats = np.einsum("k,nkj->nj", _CENTRE, nodes)
        self.neighbours: dict[int, set[int]] = {n: set() for n in body.faces}
        for edge in body.edges.values():
            for number in edge.faces:
                self.neighbours[number] |= set(edge.faces) - {number}
        self._recessed = self._recesses()
        self._floors |= self._recessed

    def _recesses(self) -> set[int]:
        """The faces of slots and pockets: those that look at one another across a narrow gap,
        and the floors and ends between them."""
        body, gaps, widest = self.body, self.gaps, max(_SLOT * self.body.wall, _NUT)
        numbers = self.mesh.facet_faces[gaps.facets]
        by_face = (np.flatnonzero(numbers == n) for n in body.faces)
        rays = np.concatenate([own[:: len(own) // _MOST_RAYS + 1] for own in by_face])
        widths, met = gaps.behind(rays)
        facing = (gaps.inward(rays)[1] * gaps.inward(met)[1]).sum(axis=1)
        areas = self.areas[gaps.facets[rays]]
        across = np.bincount(numbers[rays], areas * ((widths < widest) & (facing < _FACING)))
        found = set(np.flatnonzero(across > np.bincount(numbers[rays], areas) / 2).tolist())
        hollow: dict[int, set[int]] = {n: set() for n in body.faces}
        for edge in (own for own in body.edges.values() if own.angle > 179):
            for number in edge.faces:
                hollow[number] |= set(edge.faces) - {number}
        blends = {n for own in found for n in hollow[own] if body.faces[n].concave}
        return found | {
            n
            for n, face in body.faces.items()
            if len(hollow[n] & (found | blends)) > 1 and face.width < widest
        }

    @cached_property
    def walls(self) -> Walls:
        return Walls(self.mesh)

    @cached_property
    def gaps(self) -> Walls:
        return Walls(self.mesh, gaps=True)

    @cached_property
    def every(self) -> list[Side]:
        faces = self.body.faces
        smooth = [e.faces for e in self.body.edges.values() if abs(e.angle - 180) < 1]
        pairs = [own for own in smooth if len(own) == 2 and _is_one_surface(*map(faces.get, own))]  # type: ignore[arg-type]
        links = np.reshape(np.array(pairs, int), (-1, 2)).T
        graph = coo_array((np.ones(len(pairs)), links), shape=(max(faces) + 1,) * 2)
        labels = connected_components(graph, directed=False)[1]
        groups = ([n for n in faces if labels[n] == label] for label in np.unique(labels[1:]))
        return [side for group in groups for side in self._side([faces[n] for n in group])]

    def _side(self, faces: list[Face]) -> Iterator[Side]:
        numbers, first = tuple(own.id for own in faces), faces[0]
        is_round = first.kind == "cylinder" and not first.concave
        is_round &= sum(own.sweep for own in faces) > 170
        is_narrow = max(own.width for own in faces) < _NARROW * self.body.wall
        is_rounding = first.kind != "plane" and not is_round and self.is_rim(first)
        facets = np.flatnonzero(np.isin(self.mesh.facet_faces, numbers))
        is_free = self.kept.isdisjoint(numbers) and self._floors.isdisjoint(numbers)
        if not is_free or is_narrow or is_rounding or not len(facets):
            return
        area = sum(own.area for own in faces)
        if first.kind not in _PLAIN:
            if way := self._way_out(numbers, facets):
                yield Side(numbers, facets, area, way, is_round=False, is_spline=True)
        else:
            normal = first.axis if first.kind == "plane" else None
            side = Side(numbers, facets, area, normal, is_round)
            yield from [side] * bool(
                normal or len(self.rim_of(side)) <= _MOST_BLENDS * (len(faces) if is_round else 1)
            )

    def _way_out(self, numbers: tuple[int, ...], facets: np.ndarray) -> Vector | None:
        """Its mean normal, turned to lie along the flat faces beside it that must stay: it would
        otherwise rise through what they are held against."""
        beside = (self.body.faces[n] for own in numbers for n in self.neighbours[own] & self.kept)
        planes = np.reshape([own.axis for own in beside if own.kind == "plane"], (-1, 3))
        way = self.areas[facets] @ self.normals[facets]
        way = way - np.linalg.pinv(planes, 1e-6) @ planes @ way
        if (length := np.linalg.norm(way)) < _SWEEPS * self.areas[facets].sum():
            return None
        way = way / length
        return tuple(way.tolist()) if (self.normals[facets] @ way).min() > _SWEEPS else None

    def is_rim(self, face: Face) -> bool:
        """Whether it is a fillet, a round or a chamfer."""
        is_small = face.radius < 2 * self.body.wall and is_blend(face)
        return is_small or face.width < _CHAMFER * self.body.wall

    def point_on(self, face: int) -> Vector:
        own = np.flatnonzero(self.mesh.facet_faces == face)
        at = (
            self.centres[own[self.areas[own].argmax()]]
            if len(own)
            else self.body.faces[face].centre
        )
        return tuple(np.asarray(at).tolist())

    def rim_of(self, side: Side) -> list[int]:
        """Of a flat side, the narrow faces that lean its way; of a turned one, its blends."""
        found: list[int] = []
        if side.is_spline:
            return found
        for _ in range(1 + (side.normal is not None)):
            beside = {n for own in (*side.faces, *found) for n in self.neighbours[own]}
            for number in sorted(beside - {*side.faces, *found} - self.kept - self._recessed):
                face = self.body.faces[number]
                if side.normal is None:
                    fits = face.kind in _PLAIN and face.concave and is_blend(face)
                else:
                    leaning = self.normals[self.mesh.facet_faces == number] @ side.normal
                    fits = (
                        len(leaning) > 0 and leaning.min() > -0.05 and 0.2 < leaning.mean() < 0.99
                    )
                found += [number] * bool(fits and self.is_rim(face))
        return found

    def moved(self, side: Side, size: float, facet: int, thickness: float) -> Edit:
        """`thickness` is the wall's, behind that facet."""
        rim = [self.body.faces[n] for n in self.rim_of(side)]
        radius = self.body.faces[side.faces[0]].radius
        is_bar = side.is_round and thickness > 1.7 * radius
        return Edit(
            "wall",
            tuple(map(self.point_on, side.faces)),
            size,
            2 * radius if is_bar else thickness,
            tuple(self.centres[facet].tolist()),
            side.normal,
            tuple(self.point_on(own.id) for own in rim),
            tuple(own.radius if own.concave and is_blend(own) else 0.0 for own in rim),
            is_bar,
        )


def _is_one_surface(one: Face, other: Face) -> bool:
    is_alike = one.kind == other.kind and one.concave == other.concave
    return is_alike and (one.kind == "plane" or bool(np.isclose(one.radius, other.radius)))
