"""The pictures of `partproof faces`: four views, and close-ups of what has no room in them.

No label covers another, and no leader crosses one. Run by the drawing process.
"""

import colorsys
import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from partproof.report.pictures.camera import DIRECTIONS, upright
from partproof.report.pictures.face_spots import face_spots
from partproof.report.pictures.lettering import GREY, INK, Sheet, label_reach
from partproof.report.pictures.outer_surface import Floats, Indices, outline, unit_vectors
from partproof.report.pictures.render import Layer, Pixels, Shot, draw

_SIZE, _TOP, _TEXT = (800, 560), 50, 15
_OCTANTS = np.array([(1, 1, 1), (-1, -1, 1), (-1, 1, -1), (1, -1, -1)])
_HOLE_INK = "#0b5cad"
# In a view and in a close-up. More leaders hide the part; fewer need more close-ups.
_LEADERS, _CLOSE_LEADERS = 12, 30
_ZOOM, _MOST_CLOSE_UPS = 3.5, 12
# Pixels from a face's edge at which a number fits on it.
_ROOMY = 11
_INSET = (160, 112)
_TURNS = np.exp(2j * np.pi * (np.arange(16) - 2) / 16)


@dataclass(frozen=True)
class Tag:
    """Faces that are painted alike and share one text. Unless `numbered`, they get no numbers."""

    text: str
    faces: tuple[int, ...]
    numbered: bool = True


class _Panel:
    """One view on a sheet, which knows what room is left on it."""

    def __init__(self, sheet: Sheet, index: int, shot: Shot, drawn: tuple[Pixels, Any]) -> None:
        self.sheet, self.shot, (self.picture, self.seen) = sheet, shot, drawn
        self.corner = np.array([index % 2 * _SIZE[0], _TOP + index // 2 * _SIZE[1]])
        self.spots = face_spots(self.seen)
        self.leaders = 0
        self._taken = np.zeros(self.seen.shape, bool)
        narrow = [face for face, (_, depth) in self.spots.items() if depth < _ROOMY]
        self._cost = 0.1 * (self.seen > 0) + np.isin(self.seen, narrow)
        sheet.paste(self.picture, tuple(self.corner))
        sheet.triad(tuple(self.corner + np.array([66, _SIZE[1] - 66])), shot.axes)
        self._taken[-130:, :130] = True

    def locate_in(self, whole: Shot, picture: Pixels) -> None:
        """A thumbnail that shows where this close-up is."""
        from PIL import Image

        self.sheet.paste(np.asarray(Image.fromarray(picture).resize(_INSET)), tuple(self.corner))
        middle = self.corner + whole.pixel(self.shot.centre) * _INSET[0] / _SIZE[0]
        half = np.divide(_INSET, 2 * _ZOOM)
        self.sheet.box([middle - half, middle + half], outline=_HOLE_INK)
        for size in (_INSET, _SIZE):
            self.sheet.box([self.corner, self.corner + size], outline=GREY)
        self._taken[: _INSET[1] + 2, : _INSET[0] + 2] = True

    def label(self, face: int, text: str, on_it: bool, colour: str = INK) -> bool:
        """Writes on the face, or beside it with a leader. False if there is no room."""
        at, half = self.spots[face][0], label_reach(text, _TEXT) + 2
        around = (np.array([z.real, z.imag]) for z in np.outer((14, 36, 64, 100), _TURNS).ravel())
        places = [at] if on_it else [at + o + half * unit_vectors(o) for o in around]
        free = [place for place in places if self._is_free(at, place, half)]
        if not free:
            return False
        place = min(free, key=lambda p: self._cost[_box(p, half)].mean() + np.hypot(*p - at) / 600)
        self._taken[_box(place, half)] = self._taken[_path(at, place)] = True
        self._taken[_box(at, np.array([3, 3]))] = True
        self.sheet.label_at(self.corner + at, self.corner + place, text, _TEXT, colour)
        if not on_it:
            self.sheet.dot(self.corner + at, colour)
            self.leaders += 1
        return True

    def _is_free(self, at: Floats, place: Floats, half: Floats) -> bool:
        if (place < half).any() or (place + half >= _SIZE).any():
            return False
        return not (self._taken[_box(place, half)].any() or self._taken[_path(at, place, 1)].any())


def _box(middle: Floats, half: Floats) -> tuple[slice, slice]:
    (left, top), (right, bottom) = np.array([middle - half, middle + half + 1]).clip(0).astype(int)
    return slice(top, bottom), slice(left, right)


def _path(start: Floats, end: Floats, wide: int = 0) -> tuple[Indices, Indices]:
    """Rows and columns. Two thin lines can cross without sharing a pixel, so a test is `wide`."""
    line = np.linspace(start, end, int(np.hypot(*end - start)) + 1)
    pixels = np.vstack([line, line + np.array([wide, 0]), line + np.array([0, wide])])
    x, y = pixels.clip(0, np.subtract(_SIZE, 1)).astype(int).T
    return y, x


def numbered_faces(
    points: Any, triangles: Any, triangle_faces: Any, title: str, tags: Sequence[Tag] = ()
) -> tuple[list[bytes], list[int]]:
    """PNG files, the first of the whole part; and the faces that none of them names."""
    faces = np.asarray(triangle_faces)
    layer = _faceted(np.asarray(points, float), np.asarray(triangles), faces, tags)
    shots = [
        Shot.framing(layer.points, upright(direction), _SIZE, 0.86)
        for direction in DIRECTIONS[0] * np.vstack([_OCTANTS, -_OCTANTS])
    ]
    views = draw([layer], shots[:4])
    sheets = [_sheet(title, 4)]
    panels = [_Panel(sheets[0], index, shots[index], view) for index, view in enumerate(views)]
    tag_of = {face: tag for tag in tags for face in tag.faces}
    wanted = set(faces.tolist()) - {face for face, tag in tag_of.items() if not tag.numbered}
    left = _name(panels, wanted, list(tags), _LEADERS)
    if wanted or left:
        views += draw([layer], shots[4:])
        needed = wanted | {tag.faces[0] for tag in left}
        close = list(_close_ups(shots, [seen for _, seen in views], needed))
        drawn = draw([layer], [shot for _, shot in close]) if close else []
        panels = []
        for index, ((view, shot), picture) in enumerate(zip(close, drawn, strict=True)):
            if index % 4 == 0:
                sheets.append(_sheet(f"{title}, close-ups", len(close) - index))
            panels.append(_Panel(sheets[-1], index % 4, shot, picture))
            panels[-1].locate_in(shots[view], views[view][0])
        left = _name(panels, wanted, left, _CLOSE_LEADERS)
    unnamed = wanted | {face for tag in left if not tag.numbered for face in tag.faces}
    return [sheet.png() for sheet in sheets], sorted(unnamed)


def _sheet(title: str, panels: int) -> Sheet:
    sheet = Sheet(2 * _SIZE[0], _TOP + _SIZE[1] * (1 + (panels > 2)))
    sheet.text((24, 28), title[:100], 24, bold=True)
    return sheet


def _name(panels: Sequence[_Panel], wanted: set[int], tags: list[Tag], leaders: int) -> list[Tag]:
    """Labels what has room, and takes it out of `wanted`. Gives the tags that had none."""
    spots = [(depth, face, panel) for panel in panels for face, (_, depth) in panel.spots.items()]
    spots.sort(key=lambda spot: -spot[0])
    for depth, face, panel in spots:
        # A large face is numbered in every view, to find one's way by.
        fits = depth > (_ROOMY if face in wanted else 2 * _ROOMY)
        if fits and panel.label(face, str(face), on_it=True):
            wanted.discard(face)
    left = [
        tag
        for tag in tags
        if not any(
            panel.label(face, tag.text, on_it=False, colour=_HOLE_INK)
            for _, face, panel in spots
            if face in tag.faces and panel.leaders < leaders
        )
    ]
    for _, face, panel in spots:
        if face in wanted and panel.leaders < leaders and panel.label(face, str(face), on_it=False):
            wanted.discard(face)
    return left


def _close_ups(
    shots: Sequence[Shot], seen: Sequence[Any], wanted: set[int]
) -> Iterator[tuple[int, Shot]]:
    """Each with the view that it enlarges: always the one that holds most of what is left."""
    spots: list[Mapping[int, tuple[Floats, float]]] = [face_spots(faces, 1) for faces in seen]
    half, left = 0.4 * np.divide(_SIZE, _ZOOM), set(wanted)
    for _ in range(_MOST_CLOSE_UPS):
        best: tuple[float, int, list[int]] = (0, 0, [])
        for view, found in enumerate(spots):
            faces = sorted(left & found.keys(), key=lambda face: -found[face][1])
            places = np.array([found[face][0] for face in faces]).reshape(-1, 2)
            for middle in places:
                inside = np.flatnonzero((np.abs(places - middle) < half).all(axis=1))
                held = [faces[index] for index in inside[:_CLOSE_LEADERS]]
                best = max(best, (sum(1 + min(found[f][1], 3) for f in held), view, held))
        _, view, held = best
        if not held:
            return
        left -= set(held)
        shot, places = shots[view], np.array([spots[view][face][0] for face in held])
        right, down = ((places.min(axis=0) + places.max(axis=0) - _SIZE) / 2 / shot.scale).tolist()
        centre = shot.centre + right * shot.axes[0] - down * shot.axes[1]
        yield view, dataclasses.replace(shot, centre=centre, scale=_ZOOM * shot.scale)


def _faceted(points: Floats, triangles: Indices, faces: Indices, tags: Sequence[Tag]) -> Layer:
    """A CAD tessellation with smooth normals within each face; pale, but for the tagged faces."""
    places = np.round((points - points.min(axis=0)) / np.ptp(points, axis=0).max(), 7)
    corners = np.column_stack([places[triangles.ravel()], np.repeat(faces, 3)])
    _, first, vertices = np.unique(corners, axis=0, return_index=True, return_inverse=True)
    points, triangles = points[triangles.ravel()[first]], vertices.reshape(-1, 3)
    a, b, c = points[triangles].transpose(1, 0, 2)
    normals = np.zeros_like(points)
    np.add.at(normals, triangles, unit_vectors(np.cross(b - a, c - a))[:, None])
    paints = {face: _paint(index, 0.5, 0.85) for index, t in enumerate(tags) for face in t.faces}
    palette = [paints.get(face) or _paint(face, 0.82, 0.45) for face in range(faces.max() + 1)]
    colours = (255 * np.array(palette)).astype(np.uint8)[faces]
    return Layer(
        points, unit_vectors(normals), triangles, outline(triangles), colours=colours, faces=faces
    )


def _paint(number: int, lightness: float, saturation: float) -> tuple[float, float, float]:
    """The golden angle keeps the hues of near numbers far apart."""
    return colorsys.hls_to_rgb((0.6 + number * 0.381966) % 1, lightness, saturation)
