"""The part as it lies on the printer's bed, with its layers. Run by the drawing process."""

import numpy as np
from PIL import ImageColor

from partproof.report.pictures.bed import onto_the_bed
from partproof.report.pictures.lettering import GREY, Sheet
from partproof.report.pictures.outer_surface import DrawnSurface, Floats
from partproof.report.pictures.render import Layer, Shot, draw
from partproof.result import Result
from partproof.units.display import direction

# Pixels, as those of the other pictures.
_WIDTH, _HEIGHT, _TOP = 1400, 700, 70
# Lines over the part's size: far fewer than a printer lays, so that they can be told apart.
_LAYERS = 45
_PLASTIC, _BED = "#f2a65a", "#dfe3e8"
# From the front, the right and above.
_TOWARDS = np.array([0.5, -0.72, 0.48])


def print_picture(
    result: Result, shell: DrawnSurface, points: Floats, title: str
) -> dict[str, bytes]:
    """By its caption."""
    assert result.printed is not None
    if solids := result.printed.solids:
        shell, points = shell.of_solids(solids), points[np.isin(shell.solids, solids)]
    turn = onto_the_bed(result.printed.lying)
    points, normals = points @ turn.T, shell.normals @ turn.T
    points = points - points.min(axis=0)
    size = float(np.linalg.norm(points.max(axis=0)))
    ends = _layer_lines(points[shell.triangles], size / _LAYERS)
    lines = np.vstack([shell.edges, len(points) + np.arange(len(ends)).reshape(-1, 2)])
    drawn = np.vstack([points, ends]), np.vstack([normals, np.zeros_like(ends)])
    corners = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])
    bed = corners * (points.max(axis=0) + 0.2 * size) - size * np.array([0.1, 0.1, 0.002])
    plate = np.array([(0, 1, 2), (0, 2, 3)]), np.array([(0, 1), (1, 2), (2, 3), (3, 0)])
    layers = [
        Layer(*drawn, shell.triangles, lines, colours=_all(_PLASTIC, len(shell.triangles))),
        Layer(bed, np.tile([0.0, 0, 1], (4, 1)), *plate, colours=_all(_BED, 2)),
    ]
    towards = _TOWARDS / np.linalg.norm(_TOWARDS)
    right = np.cross((0, 0, 1), towards) / np.hypot(*towards[:2])
    axes = np.array([right, np.cross(towards, right), towards])
    shot = Shot.framing(np.vstack([points, bed]), axes, (_WIDTH, _HEIGHT - _TOP), 0.92)
    sheet = Sheet(_WIDTH, _HEIGHT)
    sheet.paste(draw(layers, [shot])[0][0], (0, _TOP))
    sheet.triad((66, _HEIGHT - 66), axes @ turn)
    caption = "as it is printed" if result.printed.up else "the best way to print it"
    sheet.text((24, 30), title[:60], 26, bold=True)
    words = f"{caption}, with {direction(result.printed.lying)} up; the layers are not to scale"
    sheet.text((24, 60), words, 19, GREY)
    return {caption: sheet.png()}


def _all(colour: str, count: int) -> np.ndarray:
    return np.tile(np.array(ImageColor.getrgb(colour), np.uint8), (count, 1))


def _layer_lines(triangles: Floats, step: float) -> Floats:
    """The ends, pair after pair, of the lines in which level planes cut the triangles."""
    starts, ends, found = triangles, np.roll(triangles, 1, axis=1), [np.empty((0, 3))]
    for height in np.arange(step / 2, triangles[..., 2].max(), step):
        is_cut = (starts[..., 2] < height) != (ends[..., 2] < height)
        a, b = starts[is_cut], ends[is_cut]
        found.append(a + (b - a) * (height - a[:, 2:]) / (b - a)[:, 2:])
    return np.vstack(found)
