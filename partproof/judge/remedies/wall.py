"""The wall behind a spot: how thick it is, and how it is stressed."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from partproof.analysis.analysed import Analysed
from partproof.cad.face import Face
from partproof.mesh.elements import Floats
from partproof.mesh.walls import Walls
from partproof.model.loads import Pressure
from partproof.solve.elastic.mirrors import planes_of
from partproof.solve.elastic.tensors import tensor, von_mises
from partproof.units import Vector

# The wall is looked for within so many mean walls of the spot, behind its most stressed facets.
REACH, _RAYS, _MOST_RAYS = 1.5, 24, 200
# The cosine between a wall's two sides. What tapers more, as the lip of a keyway, is an edge.
_OPPOSITE = -0.9
# Of the mean wall: anything thinner is a feather edge.
_SLIVER = 0.2
_ENDLESS = 1e9
# Walls within this share are one size of stock, and within this cosine they lie the same way.
SAME_WALL, _PARALLEL = 0.05, 0.95
# Elements that stand for the strain energy, in equal shares.
_SAMPLES = 200
# In walls: the least gap that makes a hollow section of two of them.
_HOLLOW = 2.0
_TURNS = np.linspace(0, 2 * math.pi, 24, endpoint=False)


class Wall(NamedTuple):
    """`bending` is the share of its stress that changes sign across it, and `behind` the stress
    on its far side. `width` is the least across it, and `bore` the hollow of a vessel's wall.

    `twist` is torsion's share of the squared bending stress, and `normal` runs through the wall.
    That of a hollow section is so far `across` with the wall that faces it, and the share
    `opposed` of its membrane stress has the other sign there.
    """

    at: Vector
    thickness: float
    bending: float
    is_round: bool
    behind: float
    width: float
    bore: Face | None
    is_halved: bool
    twist: float
    normal: Floats
    across: float
    opposed: float


class WallFinder:
    """Those of the whole part in one load case: a plane of symmetry is no side of a wall."""

    def __init__(self, found: Analysed, case: str) -> None:
        solved = found.solved
        key = case if case in solved.solutions else found.worst.case
        self._mesh, self._solution = solved.mesh, solved.solutions[key]
        self._mean, self._walls = solved.body.wall, Walls(solved.mesh)
        self._facets = solved.mesh.facets[self._walls.facets]
        self._faces = solved.mesh.facet_faces[self._walls.facets]
        planes = planes_of(solved.mesh, found.model.supports)
        self._mirrors = [own for own in planes if own.role == "mirror"]
        self._on_mirror, self._on_slice = (
            np.isin(self._faces, [n for own in planes if own.role == role for n in own.faces])
            for role in ("mirror", "slice")
        )
        loads = found.model.all_load_cases()[solved.load_case_of(key)]
        pressures = (own for own in loads if isinstance(own, Pressure))
        self._pressed = {n for own in pressures for n in solved.mesh.face_sets[own.faces]}

    def at(self, at: Vector, like: Wall | None = None) -> Wall | None:
        """The thinnest one behind the surface that is most stressed there, or the one `like` it.

        Of a square bar's two, that is the one which lies the same way.
        """
        mesh, walls, facets, faces = self._mesh, self._walls, self._facets, self._faces
        gaps = np.linalg.norm(mesh.points[facets[:, :3]].mean(axis=1) - at, axis=1)
        fillets = [own.id for own in mesh.faces.values() if own.concave and not self._is_bore(own)]
        gaps[np.isin(faces, fillets) | self._on_mirror | self._on_slice] = np.inf
        near = np.flatnonzero(np.isfinite(gaps) & (gaps <= gaps.min() + REACH * self._mean))
        if not len(near):
            return None
        near = near[np.argsort(-self._solution.von_mises[facets[near]].mean(axis=1))[:_MOST_RAYS]]
        depths, exits = walls.behind(near)
        depths = self._whole(depths, exits)
        facing = (walls.inward(near)[1] * walls.inward(exits)[1]).sum(axis=1)
        is_wall = np.isfinite(depths) & (depths >= _SLIVER * self._mean) & (facing < _OPPOSITE)
        is_wall &= [
            not self._is_pressed_on_edge(*faces[[a, b]]) for a, b in zip(near, exits, strict=True)
        ]
        if like and not like.is_round:
            is_wall &= np.isclose(depths, like.thickness, rtol=SAME_WALL)
            is_parallel = is_wall & (np.abs(walls.inward(near)[1] @ like.normal) > _PARALLEL)
            is_wall = is_parallel if is_parallel.any() else is_wall
        if not len(rays := np.flatnonzero(is_wall)[:_RAYS]):
            return None
        own = int(rays[np.argmax(depths[rays] < 1.02 * depths[rays].min())])
        wall = self._wall(at, int(near[own]), int(exits[own]), float(depths[own]))
        is_like = not like or math.isclose(wall.thickness, like.thickness, rel_tol=SAME_WALL)
        return wall if is_like else None

    @cached_property
    def strained(self) -> Floats:
        """Points that stand for equal shares of the strain energy."""
        energy = self._solution.element_energy.cumsum()
        tets = np.searchsorted(energy, (np.arange(_SAMPLES) + 0.5) / _SAMPLES * energy[-1])
        return self._mesh.points[self._mesh.tets[tets, :4]].mean(axis=1)

    def share_of(self, wall: Wall) -> float:
        """Of the strain energy: what lies in walls of its size."""
        points, real = self.strained, np.flatnonzero(~(self._on_mirror | self._on_slice))
        starts, rays = self._walls.inward(real)
        nearest = KDTree(starts).query(points, k=min(8, len(real)))[1]
        if wall.is_round:
            faces = self._mesh.faces.values()
            bars = [
                own.id
                for own in faces
                if _is_bar(own) and math.isclose(2 * own.radius, wall.thickness, rel_tol=SAME_WALL)
            ]
            return float(np.isin(self._faces[real[nearest]], bars).any(axis=1).mean())
        is_within = np.zeros(len(points), bool)
        for ways in (np.tile(wall.normal, (len(points), 1)), rays[nearest[:, 0]]):
            runs, exits = zip(*(self._walls.cast(points, s * ways) for s in (1, -1)), strict=True)
            chords = sum(runs) * (1 + (self._on_mirror[exits[0]] | self._on_mirror[exits[1]]))
            is_within |= np.isclose(chords, wall.thickness, rtol=2 * SAME_WALL)
        return float(is_within.mean())

    def _wall(self, at: Vector, start: int, end: int, depth: float) -> Wall:
        ends = start, start if self._on_mirror[end] else end
        front, back = (self._solution.stress[self._facets[n]].mean(axis=0) for n in ends)
        membrane, bending = float(von_mises(front + back)), float(von_mises(front - back))
        sides = [self._mesh.faces[int(self._faces[n])] for n in ends]
        # Under a keyway or a flat it is still a round bar, if the ray has passed the axis.
        bars = [2 * own.radius for own in sides if _is_bar(own) and 1.1 < depth / own.radius < 2.2]
        is_vessel = any(own.id in self._pressed for own in sides)
        bore = next((own for own in sides if is_vessel and _is_hollow(own)), None)
        low, _, high = np.linalg.eigvalsh(tensor(front - back))
        across, opposed = self._across(start, end, depth, (front + back) / 2)
        share = bending / (membrane + bending + 1e-300)
        return Wall(
            at,
            bars[0] if bars and not bore else depth,
            # In a hollow section a slight slope is the whole section's, and no bending of the wall.
            max(2 * share - 1, 0.0) if math.isfinite(across) else share,
            bool(bars and not bore),
            float(von_mises(back)),
            self._width(start, depth),
            bore,
            bool(self._on_mirror[end]),
            float(np.clip(-3 * low * high / (bending**2 + 1e-300), 0, 1)),
            self._walls.inward(np.array([start]))[1][0],
            across,
            opposed,
        )

    @cached_property
    def _air(self) -> Walls:
        return Walls(self._mesh, gaps=True)

    def _across(self, start: int, end: int, depth: float, membrane: Floats) -> tuple[float, float]:
        """Over this wall and one that faces it, or its mirror image; infinite if none does."""
        sides = np.array([start, end])
        (starts, rays), (gaps, facing) = self._air.inward(sides), self._air.behind(sides)
        for own in () if self._on_mirror[end] else (0, 1):
            if _HOLLOW * depth < gaps[own] < math.inf:
                (beyond,), (outside,) = self._walls.behind(facing[[own]])
                there = self._solution.stress[self._facets[[facing[own], outside]]].mean((0, 1))
                same, other = (float(von_mises(membrane + s * there)) for s in (1, -1))
                if math.isclose(beyond, depth, rel_tol=0.5):
                    return gaps[own] + 2 * depth, other / (same + other + 1e-300)
            for plane in self._mirrors:
                gap = 2 * float(plane.offset - starts[own] @ plane.normal)
                if rays[own] @ plane.normal > _PARALLEL and _HOLLOW * depth < gap < 2 * gaps[own]:
                    return gap + 2 * depth, 0.0
        return math.inf, 0.0

    def _whole(self, depths: Floats, exits: np.ndarray) -> Floats:
        """A run that ends on a mirror goes on as far, and one that ends on a slice has no end."""
        return np.where(self._on_slice[exits], np.inf, depths * (1 + self._on_mirror[exits]))

    def _width(self, facet: int, depth: float) -> float:
        (start,), (ray,) = self._walls.inward(np.array([facet]))
        plane = np.linalg.svd(ray[None])[2][1:]
        rays = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) @ plane
        runs, exits = self._walls.cast(np.tile(start + 0.4 * depth * ray, (len(rays), 1)), rays)
        runs = np.where(self._on_slice[exits], _ENDLESS, runs.clip(0, _ENDLESS))
        # Between calipers, since a chord across a corner is short in any plate.
        reach = (runs[:, None] * rays) @ rays.T
        is_halved = self._on_mirror[exits] & (np.diag(reach) > 0.99 * reach.max(axis=0))
        spans = reach.max(axis=0).reshape(2, -1).sum(axis=0)
        return float((spans * (1 + is_halved.reshape(2, -1).any(axis=0))).min())

    def _is_bore(self, face: Face) -> bool:
        """A vessel's, and no fillet within it."""
        return face.id in self._pressed and _is_hollow(face) and face.radius > self._mean / 2

    def _is_pressed_on_edge(self, front: int, back: int) -> bool:
        """Such a wall gains as much load as it gains thickness, as a ring does by its length."""
        beside = self._beside_pressures
        return bool(beside) and all(
            n not in (front, back) and {front, back} <= own for n, own in beside.items()
        )

    @cached_property
    def _beside_pressures(self) -> dict[int, set[int]]:
        """By each face under pressure, the faces that it touches."""
        facets, faces = self._facets, self._faces
        return {
            n: set(faces[np.isin(facets, facets[faces == n]).any(axis=1)].tolist())
            for n in self._pressed
        }


def _is_bar(face: Face) -> bool:
    return face.kind == "cylinder" and not face.concave


def _is_hollow(face: Face) -> bool:
    return face.concave and face.kind in ("cylinder", "sphere")
