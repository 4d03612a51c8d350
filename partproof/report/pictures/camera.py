"""Where to look from, and where to cut, so that the peak is in sight."""

import itertools
from dataclasses import dataclass

import numpy as np

from partproof.report.pictures.outer_surface import (
    Floats,
    Indices,
    cut_face,
    outer_facets,
    unit_vectors,
)
from partproof.tet_mesh import Mesh
from partproof.units import Vector

# Oblique views, each nearest one axis, in which three faces of a box can be seen.
_LEANS = [(0.80, 0.44, 0.41), (0.44, 0.80, 0.41), (0.34, 0.48, 0.81), (0.48, 0.34, 0.81)]
_LEANS += [(0.92, 0.28, 0.27), (0.28, 0.92, 0.27), (0.2, 0.33, 0.92)]
_SIGNS = list(itertools.product((1, -1), (-1, 1), (1, -1)))
DIRECTIONS = unit_vectors(np.array([np.multiply(s, lean) for s in _SIGNS for lean in _LEANS]))
# A six-node facet as four flat triangles.
_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
# The cosine at which a spot faces the camera. Less admits grazing views; more leaves fewer.
_LEAST_FACING = 0.25


@dataclass(frozen=True, eq=False)
class View:
    """The rows of `axes` point right, up and to the viewer.

    `cut` is the normal of a plane through `origin` that lays the peak open; it points to the half
    that is taken away. With `is_cut`, the peak cannot be seen otherwise.
    """

    axes: Floats
    origin: Floats
    cut: Floats
    is_cut: bool = False


def upright(direction: Floats) -> Floats:
    """The axes of a view from that direction, with z up."""
    right = unit_vectors(np.cross((0, 0, 1), direction))
    return np.array([right, np.cross(direction, right), direction])


def best_view(mesh: Mesh, peak: Vector | None) -> View:
    triangles = mesh.points[mesh.facets[outer_facets(mesh)][:, _QUARTERS].reshape(-1, 3)]
    areas = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    corners = triangles[::4].reshape(-1, 3)
    stride = len(areas) // 20_000 + 1
    seen = np.abs(areas[::stride] @ DIRECTIONS.T).sum(axis=0)
    merit = seen / seen.max() + 0.15 * (DIRECTIONS[:, 2] > 0) + 0.02 * (DIRECTIONS @ (1, -1, 0))
    target = corners.mean(axis=0) if peak is None else np.array(peak, float)
    touched, clearance = _touched(target, triangles)
    nearest = np.linalg.norm(triangles[:, 0] - target, axis=1).argmin(keepdims=True)
    around = unit_vectors(areas[touched if len(touched) else nearest])
    normal = unit_vectors(around.mean(axis=0))
    cut = _best_cut(mesh, target, normal)
    if peak is None:
        return View(upright(DIRECTIONS[merit.argmax()]), target, cut)
    if len(touched):
        # Both faces of an edge should show, since either may carry the stress.
        facing = ((DIRECTIONS @ around.T).min(axis=1) + DIRECTIONS @ normal) / 2
        for index in np.argsort(-(merit + np.minimum(facing, 0.6))):
            direction = DIRECTIONS[index]
            if (around @ direction).max() > _LEAST_FACING and not is_hidden(
                target + clearance * normal, direction, triangles
            ):
                return View(upright(direction), target, cut * _side(cut, direction))
    leaning = DIRECTIONS @ cut
    direction = DIRECTIONS[
        np.argmax(np.minimum(leaning, 0.85) * 3 + merit + DIRECTIONS @ normal / 3)
    ]
    return View(upright(direction), target, cut, is_cut=True)


def _touched(point: Floats, triangles: Floats) -> tuple[Indices, float]:
    """The flat triangles that a point of the curved surface is on, and how far it may be off."""
    corners = triangles - point
    spans = np.cross(np.roll(corners, -1, axis=1), np.roll(corners, -2, axis=1))
    areas = spans.sum(axis=1)
    normals, twice = unit_vectors(areas), np.linalg.norm(areas, axis=1)
    inside = (np.einsum("tck,tk->tc", spans, normals) >= -0.05 * twice[:, None]).all(axis=1)
    slack = 0.15 * np.sqrt(twice)
    touched = np.flatnonzero(inside & (np.abs((corners[:, 0] * normals).sum(axis=1)) < slack))
    return touched, float(slack[touched].max(initial=0.0))


def is_hidden(point: Floats, direction: Floats, triangles: Floats) -> bool:
    """Whether any of the triangles (t, 3, 3) lies between the point and a viewer far away."""
    right = unit_vectors(np.cross(direction, np.eye(3)[np.abs(direction).argmin()]))
    axes = np.array([right, np.cross(direction, right), direction])
    x, y, z = axes @ (triangles - point).reshape(-1, 3).T
    x, y, z = x.reshape(-1, 3), y.reshape(-1, 3), z.reshape(-1, 3)
    shares = np.roll(x, -1, 1) * np.roll(y, -2, 1) - np.roll(x, -2, 1) * np.roll(y, -1, 1)
    inside = (shares >= 0).all(axis=1) | (shares <= 0).all(axis=1)
    return bool(((shares * z).sum(axis=1) * shares.sum(axis=1) > 0)[inside].any())


def _side(normal: Floats, direction: Floats) -> float:
    return 1.0 if normal @ direction >= 0 else -1.0


def _best_cut(mesh: Mesh, target: Floats, normal: Floats) -> Floats:
    """Of the planes through the target that cross the surface squarely, the widest section's."""
    candidates = [np.cross(normal, axis) for axis in np.eye(3) if abs(normal @ axis) < 0.9]
    candidates = [c for c in candidates if c.any()] or list(np.eye(3))

    def area(cut: Floats) -> float:
        face = cut_face(mesh, target, cut)
        if face is None:
            return 0.0
        a, b, c = face.blend(mesh.points)[face.triangles].transpose(1, 0, 2)
        return float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum())

    cut = max(unit_vectors(np.array(candidates)), key=area)
    # The larger half stays.
    height = (mesh.points - target) @ cut
    lopsided = height.max() + height.min()
    return cut * (
        -np.sign(lopsided) if abs(lopsided) > 0.1 * np.ptp(height) else _side(cut, DIRECTIONS[0])
    )
