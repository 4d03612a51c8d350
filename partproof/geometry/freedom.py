"""The rigid motions that supports leave open, told from the drawing alone, before any mesh."""

from collections.abc import Iterator, Sequence

import numpy as np

from partproof.geometry.axes import Floats, forwards
from partproof.geometry.drawing import Drawing
from partproof.model.contacts import Contact
from partproof.model.selection import axis_text
from partproof.model.supports import Displacement, Fixed, Pin, Pivot, Spring, Support

# A motion is open when it crosses the holds by less than this share of its size. Less would take
# a bore that is written as a spline for one that cannot turn.
_OPEN = 1e-3


def open_motions(drawing: Drawing, held: Sequence[tuple[Support, Sequence[int]]]) -> list[str]:
    """As in "slide along x", for supports with their faces. All the solids count as one body."""
    centre = (drawing.points.min(axis=0) + drawing.points.max(axis=0)) / 2
    arms = (drawing.points - centre) / (drawing.diagonal / 2)
    rows = [np.zeros((6, 6))]
    for support, faces in held:
        rows += _crossings(support, faces, drawing, arms)
    _, sizes, motions = np.linalg.svd(np.linalg.qr(np.vstack(rows), mode="r"))
    return [_name(motion) for motion in _plain(motions[sizes < _OPEN])]


def _crossings(
    support: Support, faces: Sequence[int], drawing: Drawing, arms: Floats
) -> Iterator[Floats]:
    """How far each hold is broken by a slide along each axis, and by a turn about each."""

    def holding(places: Floats, directions: Floats) -> Floats:
        places, directions = np.broadcast_arrays(np.atleast_2d(places), directions)
        return np.hstack([directions, np.cross(places, directions)]) / np.sqrt(len(places) or 1)

    own = np.isin(drawing.labels, faces)
    axes: Sequence[bool] = ()
    if isinstance(support, Pivot):
        areas, centres = zip(
            *((drawing.faces[n].area, drawing.faces[n].centre) for n in faces), strict=True
        )
        shift = (
            (np.average(centres, axis=0, weights=areas) - drawing.points[0]) * 2 / drawing.diagonal
        )
        yield holding(arms[0] + shift, np.array(support.along))
        yield np.array([[0, 0, 0, *(support.about or (0, 0, 0))]])
    elif isinstance(support, Displacement):
        axes = [value is not None for value in (support.x, support.y, support.z)]
    elif isinstance(support, Spring):
        axes = list(np.broadcast_to(support.stiffness, 3) > 0)
    elif isinstance(support, Fixed) or (isinstance(support, Contact) and support.friction):
        axes = [True] * 3
    else:
        yield holding(arms[own], drawing.normals[own])
    yield from (holding(arms[own], axis) for axis in np.eye(3)[np.flatnonzero(axes)])
    for face in (drawing.faces[n] for n in faces if isinstance(support, Pin)):
        assert isinstance(support, Pin)
        on_face, axis = drawing.labels == face.id, np.array(face.axis or (0.0, 0.0, 0.0))
        if not support.slides and face.origin is not None:
            yield holding(arms[0] + (face.origin - drawing.points[0]) * 2 / drawing.diagonal, axis)
        if not support.turns:
            yield holding(arms[on_face], np.cross(axis, drawing.normals[on_face]))


def _plain(motions: Floats) -> list[Floats]:
    """The same motions recombined into slides and then turns, along the axes where they can be."""
    left: list[Floats] = list(motions)
    done: list[Floats] = []
    for slot in (5, 4, 3, 2, 1, 0):
        left.sort(key=lambda motion: abs(motion[slot]))
        if left and abs(left[-1][slot]) > 10 * _OPEN:
            pivot = left.pop()
            pivot = pivot / pivot[slot]
            left, done = ([m - m[slot] * pivot for m in own] for own in (left, done))
            done.insert(0, pivot)
    return done


def _name(motion: Floats) -> str:
    turns = np.linalg.norm(motion[3:]) > 10 * _OPEN * np.linalg.norm(motion)
    axis = motion[3:] if turns else motion[:3]
    x, y, z = forwards(axis / np.linalg.norm(axis)).round(3)
    return ("turn about " if turns else "slide along ") + axis_text((x, y, z)).strip('"')
