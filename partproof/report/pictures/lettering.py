"""What is written and drawn over a picture: labels, arrows, axes and the colour scale."""

import functools
import importlib.util
import io
import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from partproof.report.pictures.outer_surface import Floats
from partproof.report.pictures.quantities import BANDS, IDLE, OFF_SCALE, Quantity
from partproof.units.display import number

INK, GREY = "#1d2530", "#5b6674"
# Drawn this much larger and then reduced, since Pillow does not smooth lines.
_FINE = 2


@functools.cache
def _font(size: int, bold: bool) -> ImageFont.FreeTypeFont:
    # Matplotlib carries DejaVu, which has Greek; finding it this way spares importing Matplotlib.
    package: Any = importlib.util.find_spec("matplotlib")
    fonts = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
    return ImageFont.truetype(fonts / f"DejaVuSans{'-Bold' * bold}.ttf", size * _FINE)


def label_reach(text: str, size: int) -> Floats:
    """Half the width and height of a label's box."""
    return np.array([_font(size, True).getlength(text) / _FINE / 2 + size / 3, size * 0.72])


class Sheet:
    """A white picture to paste renderings on and to letter over. Places are in pixels."""

    def __init__(self, width: int, height: int) -> None:
        self.size = (width, height)
        self._under = Image.new("RGB", self.size, "white")
        # With its colours premultiplied, as reducing it needs them.
        self._over = Image.new("RGBa", (width * _FINE, height * _FINE))
        self._pen = ImageDraw.Draw(self._over)
        self._taken: list[Floats] = []

    def png(self) -> bytes:
        over = self._over.reduce(_FINE).convert("RGBA")
        self._under.paste(over, mask=over)
        file = io.BytesIO()
        self._under.save(file, "png", compress_level=3)
        return file.getvalue()

    def paste(self, pixels: Any, corner: tuple[int, int]) -> None:
        self._under.paste(Image.fromarray(pixels), corner)

    def text(
        self,
        at: Any,
        text: str,
        size: int,
        colour: str = INK,
        anchor: str = "lm",
        bold: bool = False,
    ) -> None:
        self._pen.text(_fine(at), " ".join(text.split()), colour, _font(size, bold), anchor)

    def line(self, points: Any, colour: str = INK, width: float = 1.5) -> None:
        self._pen.line(_fine(points), colour, round(width * _FINE))

    def box(self, corners: Any, fill: str | None = None, outline: str | None = None) -> None:
        self._pen.rectangle(_fine(corners), fill, outline, _FINE)

    def dot(self, at: Floats, colour: str) -> None:
        self._pen.ellipse(_fine([at - 2.5, at + 2.5]), colour)

    def ring(self, at: Floats, radius: float, colour: str = INK) -> None:
        for grown, paint, width in ((2, "white", 7), (0, colour, 3)):
            corners = [at - radius - grown, at + radius + grown]
            self._pen.ellipse(_fine(corners), None, paint, width * _FINE)

    def arrow(self, tail: Floats, tip: Floats, colour: str, width: float, heads: int = 1) -> None:
        along = (tip - tail) / max(float(np.linalg.norm(tip - tail)), 1e-9) * (3 * width + 5)
        across = np.array([-along[1], along[0]]) * 0.4
        self.line([tail, tip - along], colour, width)
        for point in (tip - along * 0.8 * index for index in range(heads)):
            self._pen.polygon(
                _fine([point, point - along + across, point - along - across]), colour
            )

    def label(
        self, at: Floats, text: str, size: int, colour: str = INK, offsets: Sequence[Any] = ()
    ) -> None:
        """Boxed text at the first free offset from `at`, with a leader if it is not on the spot."""
        half = label_reach(text, size)
        turns = np.exp(1j * np.pi / 4 * (np.arange(8) - 1))
        around = [r * np.array([z.real, z.imag]) for r, z in itertools.product((34, 60, 90), turns)]
        places = [np.clip(at + o, half + 2, self.size - half - 2) for o in (*offsets, *around)]

        def is_free(place: Floats) -> bool:
            return all((abs(place - other[:2]) > half + other[2:]).any() for other in self._taken)

        self.label_at(at, next(filter(is_free, places), places[0]), text, size, colour)

    def label_at(self, at: Floats, place: Floats, text: str, size: int, colour: str) -> None:
        half = label_reach(text, size)
        self._taken.append(np.concatenate([place, half]))
        if (abs(place - at) > half).any():
            self.line([at, place], "white", 4)
            self.line([at, place], colour)
        corners = _fine([place - half, place + half])
        self._pen.rounded_rectangle(corners, 4 * _FINE, "white", colour, _FINE + 1)
        self.text(place, text, size, colour, "mm", bold=True)

    def triad(self, at: tuple[float, float], axes: Floats) -> None:
        for name, direction in zip("xyz", axes[:2].T * (1, -1), strict=True):
            self.arrow(np.array(at), at + 46 * direction, GREY, 1.5)
            beyond = 13 * direction / max(float(np.linalg.norm(direction)), 0.1)
            self.text(at + 46 * direction + beyond, name, 18, GREY, "mm")

    def colour_scale(
        self, corner: tuple[int, int], height: int, shown: Quantity, heading: str
    ) -> None:
        """Below a heading at `corner`."""

        def swatch(y: float, text: str, colour: str) -> None:
            self.box([x, y, x + 34, y + 28], colour)
            self.text((x + 46, y + 14), text, 20)

        x, top, bottom = corner[0], corner[1] + 62, corner[1] + height
        self.text((x, corner[1] + 12), heading, 20, bold=True)
        for index, entry in enumerate(reversed(shown.legend)):
            swatch(top + 44 * index - 16, *entry)
        if shown.legend:
            return
        if shown.values.max() > shown.high + 1e-4 * (shown.high - shown.low):
            swatch(top - 16, "higher: " * shown.is_stress + shown.off_scale, OFF_SCALE)
            top += 44
        if shown.idle:
            bottom -= 44
            swatch(bottom + 24, shown.idle, IDLE)
        step = (bottom - top) / len(BANDS)
        for index, band in enumerate(reversed(BANDS)):
            self.box([x, top + index * step, x + 34, top + (index + 1) * step], band)
        for index in range(0, len(BANDS) + 1, 2):
            y, share = top + index * step, 1 - index / len(BANDS)
            self.line([x + 34, y, x + 41, y])
            value = shown.low + share * (shown.high - shown.low)
            self.text((x + 46, y), number(value, 3 if index else 4), 20)


def _fine(places: Any) -> Any:
    return tuple((np.ravel(places) * _FINE).tolist())
