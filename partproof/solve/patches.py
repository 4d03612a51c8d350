"""The geometry of selected faces, as supports and loads need it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from partproof.cad.face import Face
from partproof.errors import InputError, require
from partproof.mesh.surface import Surface, surface, triangle_shapes
from partproof.model.selection import Selection
from partproof.model.supports import Displacement, Support, Symmetry
from partproof.solve.linalg.arrays import Floats, Indices, gathered
from partproof.tet_mesh import Mesh

_TRIANGLE_NODES = np.array([(0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)])
NODE_SLOPES = np.ascontiguousarray(triangle_shapes(_TRIANGLE_NODES)[1])
# A hair inside the facet, so that a pressure that jumps at its edge is read on the right side.
_INSET_SHAPES = triangle_shapes(_TRIANGLE_NODES + 1e-6 * (1 / 3 - _TRIANGLE_NODES))[0]
AT_NODES = slice(-6, None)
# Directions from the CAD that differ by less than this many radians are the same.
SAME_DIRECTION = 1e-4
# Of a levelled traction's depth: the core that stays linear. It takes 0.3 % off a plastic moment.
_ELASTIC_CORE, _LEVELLINGS = 0.1, 12


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)


def parallel(first: Floats, second: Floats) -> bool:
    return bool(np.linalg.norm(np.cross(first, second)) < SAME_DIRECTION)


def place(point: Floats) -> str:
    return "({:.5g}, {:.5g}, {:.5g})".format(*(np.round(point, 6) + 0.0))


def _tangent_cross(slopes: Floats, places: Floats) -> Floats:
    """Normals as long as twice the area, at each facet's local points."""
    local = places - places[:, :1]
    return np.cross(slopes[:, 0] @ local, slopes[:, 1] @ local)


@dataclass(frozen=True, eq=False)
class Patch(Surface):
    """The quadrature points of `facets`, and after them their nodes as points of no area."""

    facets: Indices

    @classmethod
    def of(cls, mesh: Mesh, facets: Indices) -> "Patch":
        plain = surface(mesh, facets)
        places = mesh.points[plain.nodes]
        return cls(
            plain.nodes,
            np.vstack([plain.shapes, _INSET_SHAPES]),
            np.hstack([plain.points, _INSET_SHAPES @ places]),
            np.hstack([plain.normals, unit(_tangent_cross(NODE_SLOPES, places))]),
            np.hstack([plain.areas, np.zeros(plain.nodes.shape)]),
            facets,
        )


@dataclass(frozen=True, eq=False)
class Traction:
    """Force per area, with `values` (f, q, 3) at the patch's points."""

    patch: Patch
    values: Floats

    def nodal_forces(self, nodes: int) -> Floats:
        shares = self.patch.shapes.T @ (self.patch.areas[..., None] * self.values)
        return gathered(self.patch.nodes, shares, nodes)

    def scaled(self, factor: float) -> "Traction":
        return Traction(self.patch, factor * self.values)


def selected(mesh: Mesh, faces: Selection) -> Patch:
    facets = mesh.facets_of(faces)
    require(len(facets) > 0, f"faces {faces} match no face of the part; see `partproof faces`.")
    return Patch.of(mesh, facets)


def linear_traction(patch: Patch, force: Floats, moment: Floats) -> Traction:
    """The traction with this force, and this moment about the centroid."""
    arms = patch.points - patch.mean(patch.points)
    second = (patch.areas[..., None] * arms).reshape(-1, 3).T @ arms.reshape(-1, 3)
    twist = np.linalg.solve(np.trace(second) * np.eye(3) - second, moment)
    return Traction(patch, force / patch.areas.sum() + np.cross(twist, arms))


def level_traction(linear: Traction) -> Traction:
    """With the same force and moment, spread as evenly as a section that has yielded spreads them.

    A linear one would make the rim of its face flow before the section behind it does.
    """
    patch = linear.patch
    arms = (patch.points - patch.mean(patch.points)) / patch.areas.sum() ** 0.5
    motions = np.stack(
        [*(0 * arms + np.eye(3)[:, None, None]), *(np.cross(a, arms) for a in np.eye(3))]
    )
    # By von Mises, shear counts three times.
    across = np.einsum("mfqi,fqi->mfq", motions, patch.normals)[..., None] * patch.normals
    answers, weights = across + (motions - across) / 3, np.ones(patch.areas.shape)
    wanted = np.tensordot(motions, patch.areas[..., None] * linear.values, 3)
    for _ in range(_LEVELLINGS):
        weighted = answers * (patch.areas * weights)[..., None]
        shares = np.linalg.solve(np.tensordot(motions, weighted, ((1, 2, 3),) * 2), wanted)
        answer = np.tensordot(shares, answers, 1)
        values = weights[..., None] * answer
        sizes = np.sqrt(np.abs((np.tensordot(shares, motions, 1) * answer).sum(axis=-1)))
        weights = 1 / (sizes / (sizes.max() + 1e-300)).clip(_ELASTIC_CORE)
    return Traction(patch, values)


def cylinders(mesh: Mesh, faces: Selection, user: str, instead: str) -> list[Face]:
    found = [mesh.faces[number] for number in mesh.face_sets[faces]]
    for face in found:
        if face.kind != "cylinder" or face.axis is None:
            raise InputError(
                f"{user} needs cylindrical faces, but face {face.id} (of {faces}) is of kind "
                f"{face.kind!r}. Select a bore or a journal, or use {instead}."
            )
    return found


def axis_of(face: Face) -> Floats:
    return unit(np.array(face.axis, float))


def from_axis(face: Face, points: Floats) -> Floats:
    """The perpendicular from a cylinder's axis to each point."""
    arms, axis = points - np.array(face.origin), axis_of(face)
    return arms - (arms @ axis)[..., None] * axis


def node_normals(mesh: Mesh, number: int) -> tuple[Indices, Floats, bool]:
    """A face's nodes, its outward normals there, and whether those are exact."""
    facets = mesh.facets[mesh.facet_faces == number]
    nodes, local = np.unique(facets, return_inverse=True)
    normals = unit(gathered(local, _tangent_cross(NODE_SLOPES, mesh.points[facets]), len(nodes)))
    face = mesh.faces.get(number)
    if face is None or face.axis is None or face.kind not in ("plane", "cylinder"):
        return nodes, normals, bool(np.ptp(normals, axis=0).max() < 1e-9)
    exact = np.broadcast_to(axis_of(face), normals.shape)
    if face.kind == "cylinder":
        exact = unit(from_axis(face, mesh.points[nodes]))
    return nodes, exact * np.sign(np.sum(exact * normals)), True


def mirror_normals(mesh: Mesh, supports: Sequence[Support], nodes: Indices) -> list[Floats]:
    """The normals of the planes of symmetry that reach these nodes."""
    found = []
    for support in supports:
        if not isinstance(support, Symmetry | Displacement) or support.faces is None:
            continue
        for number in mesh.face_sets[support.faces]:
            own, normals, _ = node_normals(mesh, number)
            flat = np.ptp(normals, axis=0).max() < SAME_DIRECTION
            if flat and _only_slides(support, normals[0]) and np.isin(own, nodes).any():
                found.append(normals[0])
    return found


def _only_slides(support: Symmetry | Displacement, normal: Floats) -> bool:
    if isinstance(support, Symmetry):
        return True
    held = np.array([value is not None for value in (support.x, support.y, support.z)], float)
    return held.sum() == 1 and parallel(held, normal)
