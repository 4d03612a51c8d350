"""Where in a picture each face has room for its label."""

import itertools

import numpy as np

from partproof.report.pictures.outer_surface import Floats, Indices


def _depths(faces: Indices) -> Indices:
    """In pixels from the nearest other face. SciPy has this too, but takes longer to load."""
    inner, depths = np.zeros(faces.shape, bool), np.zeros(faces.shape, np.int16)
    middle = faces[1:-1, 1:-1]
    beside = faces[:-2, 1:-1], faces[2:, 1:-1], faces[1:-1, :-2], faces[1:-1, 2:]
    inner[1:-1, 1:-1] = np.all([middle > 0, *(middle == other for other in beside)], axis=0)
    # Squares and diamonds in turn wear it away by an octagon, which is near enough a circle.
    for is_square in itertools.cycle((True, False)):
        if not inner.any():
            break
        depths += inner
        rows = inner[:, :-2] & inner[:, 1:-1] & inner[:, 2:]
        columns = rows if is_square else inner[:, 1:-1]
        inner[1:-1, 1:-1] = rows[1:-1] & columns[:-2] & columns[2:]
    return depths


def face_spots(faces: Indices, fewest_pixels: int = 6) -> dict[int, tuple[Floats, float]]:
    """For each face in a picture: the pixel deepest inside it, and how deep that is."""
    pixels, spots = np.flatnonzero(faces), {}
    pixels = pixels[np.argsort(faces.ravel()[pixels], kind="stable")]
    numbers, starts = np.unique(faces.ravel()[pixels], return_index=True)
    every = _depths(faces).ravel()
    for face, own in zip(numbers.tolist(), np.split(pixels, starts)[1:], strict=True):
        if len(own) >= fewest_pixels:
            places, depths = np.column_stack(np.divmod(own, faces.shape[1])), every[own]
            off_centre = np.linalg.norm(places - places.mean(axis=0), axis=1)
            best = np.argmax(depths - 0.05 * off_centre)
            spots[face] = places[best, ::-1].astype(float), depths[best] + len(places) / 1e6
    return spots
