"""The faces in contact, with the solids set apart. Run by the drawing process."""

import numpy as np

from partproof.report.pictures.camera import DIRECTIONS, upright
from partproof.report.pictures.outer_surface import DrawnSurface, Floats
from partproof.report.pictures.quantities import CONTACT_PRESSURE, CONTACT_STATE, quantity
from partproof.report.pictures.two_sides import two_sides
from partproof.result import Field
from partproof.units import UnitSystem

# With more solids in the row, each is too small to read.
_MOST_SOLIDS = 6


def contact_pictures(
    field: Field, shell: DrawnSurface, title: str, units: UnitSystem
) -> dict[str, bytes]:
    """By their captions: the pressure, and where the faces stick, slip or stand open."""
    shown = [
        quantity(field, n, units) for n in (CONTACT_PRESSURE, CONTACT_STATE) if n in field.extra
    ]
    if not shown or not (shown[-1].on(shell) > 0).any():
        return {}
    solids = np.unique(shell.solids[shown[-1].on(shell) > 0])
    pressed = shown[0].on(shell)
    highest = sorted(solids, key=lambda solid: -pressed[shell.solids == solid].max())
    solids = np.sort(highest[:_MOST_SOLIDS])
    shell = shell.of_solids(solids)
    points = shell.blend(field.mesh.points)
    axes = upright(_facing(shell, points, shown[-1].on(shell) > 0))
    remark = ""
    if field.mesh.tet_solids.max() > 1:
        points = _in_a_row(points, shell, axes)
        remark = f" on solid{'s' * (len(solids) > 1)} {', '.join(map(str, solids))}, set apart"
    return {
        one.title + remark: two_sides(shell, points, one, axes, (title, one.title + remark))
        for one in shown
    }


def _facing(shell: DrawnSurface, points: Floats, touching: np.ndarray) -> Floats:
    """The direction from above in which the contact faces look largest."""
    a, b, c = points[shell.triangles[touching[shell.triangles].any(axis=1)]].transpose(1, 0, 2)
    above = DIRECTIONS[DIRECTIONS[:, 2] > 0]
    return above[np.abs(np.cross(b - a, c - a) @ above.T).sum(axis=0).round(6).argmax()]


def _in_a_row(points: Floats, shell: DrawnSurface, axes: Floats) -> Floats:
    """From left to right, in the order of their numbers, so that none hides another."""
    seen, moved, left = points @ axes[:2].T, points.copy(), 0.0
    gap = 0.08 * np.ptp(seen[:, 0])
    for solid in np.unique(shell.solids):
        own = shell.solids == solid
        low, high = seen[own].min(axis=0), seen[own].max(axis=0)
        moved[own] += (left - low[0]) * axes[0] - (low[1] + high[1]) / 2 * axes[1]
        left += high[0] - low[0] + gap
    return moved
