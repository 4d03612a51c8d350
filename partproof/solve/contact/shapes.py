"""The gap to a rigid plane, cylinder or sphere."""

from __future__ import annotations

import numpy as np

from partproof.cad.face import Face
from partproof.model.contacts import Shape
from partproof.solve.linalg.arrays import Floats
from partproof.solve.patches import unit


def shape_of(face: Face) -> Shape | None:
    if face.kind == "plane" and face.axis is not None:
        return Shape("plane", face.centre, face.axis)
    if face.kind == "cylinder" and face.origin is not None and face.axis is not None:
        return Shape("cylinder", face.origin, face.axis, face.radius)
    if face.kind == "sphere" and face.origin is not None:
        return Shape("sphere", face.origin, radius=face.radius)
    return None


def heights(shape: Shape, points: Floats) -> tuple[Floats, Floats]:
    """How far points lie above a plane or outside a round shape, and the way that grows."""
    arms, axis = points - np.array(shape.at), np.array(shape.axis)
    if shape.kind == "plane":
        return arms @ axis, np.broadcast_to(axis, points.shape)
    if shape.kind == "cylinder":
        arms = arms - (arms @ axis)[..., None] * axis
    return np.linalg.norm(arms, axis=-1) - shape.radius, unit(arms)


def side_of(shape: Shape, points: Floats, outward: Floats) -> float:
    """1 if a surface with these normals lies above or outside the shape that it faces, else -1."""
    above, rising = heights(shape, points)
    facing = -np.einsum("ni,ni->n", rising, outward)
    # What is nearest decides: the far side of a ring faces its pin the other way.
    near = np.abs(above) <= np.quantile(np.abs(above), 0.05) + 1e-9 * np.ptp(points)
    return 1.0 if facing[near].sum() >= 0 else -1.0
