"""A vibration's spectrum from a CSV file: a column of frequencies, and one of levels."""

import dataclasses
import re
from pathlib import Path
from typing import Literal

from partproof import paths
from partproof.errors import require
from partproof.inputs.spreadsheet import Column, read_sheet
from partproof.inputs.toml_tables import within
from partproof.model.model import Model
from partproof.model.vibration import Vibration, level, level_unit
from partproof.units import to_number

_FREQUENCY = re.compile(r"f|hz|(natural )?freq\.?|(natural )?frequen(cy|z|ce)", re.IGNORECASE)
_LEVEL = re.compile(
    r"[ap]sd|srs|level|density|amplitude|accel(\.|eration)?|[gn](\^?2|²)/hz|g", re.IGNORECASE
)
# A specification has fewer corners than this; and an analyser's steps differ only by rounding.
_FEWEST_LINES, _ROUNDED = 30, 1.25
# In a band's width, what parts it from the next; and in the highest level, what stands for zero.
_GAP, _NOTHING = 1e-6, 1e-12


def with_spectra_read(model: Model) -> Model:
    return model.replace(vibrations=[read_spectrum(own) for own in model.vibrations])


def _role(name: str) -> Literal["number"] | None:
    return "number" if _FREQUENCY.fullmatch(name) or _LEVEL.fullmatch(name) else None


def read_spectrum(own: Vibration) -> Vibration:
    if not isinstance(own.spectrum, Path):
        return own
    sheet = read_sheet(paths.locate(own.spectrum), _role)
    columns, numbers = sheet.columns, range(len(sheet.columns))
    hertz = [n for n in numbers if _FREQUENCY.fullmatch(columns[n].name) or columns[n].unit == "Hz"]
    others = [n for n in numbers if n not in hertz]
    levels = others if len(others) == 1 else [n for n in others if _role(columns[n].name)]
    require(
        len(hertz) == len(levels) == 1,
        f"{sheet.name} needs one column of frequencies and one of levels, headed as in: "
        f"frequency (Hz), level ({level_unit(own)}).",
    )
    pairs = [[_typed(row[n], columns[n]) for n in hertz + levels] for row in sheet.rows.values()]
    with within(sheet.name):
        return dataclasses.replace(own, spectrum=_as_bands(own, pairs) or pairs)


def _as_bands(own: Vibration, pairs: list[list[str]]) -> list[tuple[float, float]]:
    """An analyser's even lines, each the mean of its band; or nothing, of any other table.

    Joined on log-log axes, a sharp peak would lose most of its area. The line at 0 Hz is steady.
    """
    if own.kind != "random" or len(pairs) < _FEWEST_LINES:
        return []
    # A hand calculation loads this file, and no NumPy.
    import numpy as np

    hertz = np.array([to_number(f, "Hz", "a frequency of the spectrum") for f, _ in pairs])
    levels, steps = np.array([level(own, w) for _, w in pairs]), np.diff(hertz)
    is_even = steps.min() > 0 and steps.max() < _ROUNDED * steps.min()
    if not is_even or min(hertz[0], levels.min()) < 0:
        return []
    half = (1 - _GAP) * steps.min() / 2
    edges = np.concatenate([[hertz[0] - half], (hertz[1:] + hertz[:-1]) / 2, [hertz[-1] + half]])
    bands = np.column_stack([edges[:-1], edges[1:] - _GAP * half])[hertz > half]
    levels = levels[hertz > half]
    require(levels.any(), "the spectrum is zero at every frequency.")
    levels = levels.clip(_NOTHING * levels.max()).repeat(2)
    return list(zip(bands.ravel().tolist(), levels.tolist(), strict=True))


def _typed(cell: str, column: Column) -> str:
    unit = column.unit or column.name * ("/" in column.name)
    return f"{cell} {unit}".strip() if re.fullmatch(r"[-+.\deE]+", cell) else cell
