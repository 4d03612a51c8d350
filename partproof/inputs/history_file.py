"""A load history from a CSV file, as a logger or a spreadsheet saves it."""

import contextlib
import dataclasses
import math
import re
from collections.abc import Collection
from datetime import datetime
from pathlib import Path
from typing import Literal

import numpy as np

from partproof import paths, progress
from partproof.errors import InputError, require
from partproof.inputs.long_table import LongTable, read_long_table
from partproof.inputs.spreadsheet import Sheet
from partproof.inputs.toml_tables import meant, within
from partproof.model.history import History
from partproof.model.model import Model
from partproof.solve.linalg.arrays import Floats
from partproof.units import to_number

_TIME = re.compile(
    r"((elapsed|rel(ative)?\.?|test|run|date)[ _/]?)?"
    r"(time([ _]?stamp)?|t|seconds|secs?|zeit|temps|tiempo|tempo|tijd|tid|czas)",
    re.IGNORECASE,
)
_COUNTER = re.compile(
    r"(index|idx|i|n|no|nr|#|row|line|samples?|point|step|scan|)\.?", re.IGNORECASE
)
_CLOCK = re.compile(r"(\d+):(\d\d):(\d\d(?:[.,]\d+)?)(?: ?([ap])m)?", re.IGNORECASE)
_DAY = 86400.0
# Unix time in seconds, from 2001 to 2096. No log lasts that long.
_UNIX = 1e9, 4e9


def with_history_read(model: Model) -> Model:
    history = model.cycle and model.cycle.history
    if not history or history.columns:
        return model
    progress.say(f"Reading {history.name}")
    read = read_history(paths.locate(history.path), model.all_load_cases())
    return model.replace(cycle=dataclasses.replace(model.cycle, history=read))  # type: ignore[type-var]


def read_history(path: Path, cases: Collection[str]) -> History:
    """The columns that are named as `cases` are, or else all that have numbers."""

    def is_time(name: str) -> bool:
        return bool(_TIME.fullmatch(name)) and not meant(name, cases)

    def role(name: str) -> Literal["number"] | None:
        return "number" if meant(name, cases) or is_time(name) else None

    def wanted(head: Sheet) -> list[int]:
        names = [column.name for column in head.columns]
        rows = list(head.rows.values())
        numeric = [i for i in range(len(names)) if any(_is_number(row[i]) for row in rows[:50])]
        loads = [i for i, name in enumerate(names) if meant(name, cases)] or [
            i for i in numeric if not (is_time(names[i]) or _COUNTER.fullmatch(names[i]))
        ]
        require(bool(loads), f"{path.name} has no column of loads; head one by each load case.")
        for name in (names[i] for i in loads):
            require(names.count(name) == 1, f"{path.name} has two columns {name!r}; rename one.")
        return loads + [i for i in numeric if is_time(names[i])][:1]

    table = read_long_table(path, role, wanted)
    columns = table.head.columns
    loads = dict(zip(table.chosen, table.values.T, strict=True))
    clock = next((i for i, column in enumerate(columns) if is_time(column.name)), None)
    timed = next((i for i in loads if is_time(columns[i].name)), None)
    times = None if clock is None else _by_the_clock(table, clock)
    if timed is not None:
        with within(path.name):
            times = _seconds(loads.pop(timed), columns[timed].unit)
    return History(
        path,
        {columns[i].name: own.copy() for i, own in loads.items()},
        {columns[i].name: columns[i].unit for i in loads},
        times,
    )


def _is_number(cell: str) -> bool:
    with contextlib.suppress(ValueError):
        return float(cell) is not None
    return False


def _seconds(times: Floats, unit: str) -> Floats:
    """Unix time shows by its size whether it is in s, ms, µs or ns."""
    scales = [to_number(f"1 {unit}", "s", "the unit of its time")] if unit else 1e-3 ** np.arange(4)
    for scale in scales:
        if _UNIX[0] < scale * times[0] < _UNIX[1]:
            return scale * (times - times[0])
    return scales[0] * times


def _by_the_clock(table: LongTable, column: int) -> Floats | None:
    """Even steps between its first and its last stamp, as ISO dates, times of day or "5 ms"."""
    ends = next(iter(table.head.rows.values()))[column], table.last[column]
    span = None
    with contextlib.suppress(ValueError, TypeError):
        first, last = map(datetime.fromisoformat, ends)
        span = (last - first).total_seconds()
    with contextlib.suppress(InputError):
        span = to_number(ends[1], "s", "time") - to_number(ends[0], "s", "time")
    span = _over_days(table, column) if span is None else span
    return np.linspace(0, span, len(table.values)) if span and span > 0 else None


def _over_days(table: LongTable, column: int) -> float | None:
    """A date may be missing or read in two ways, so the first rows' pace counts the days."""
    stamps = [*(row[column] for row in table.head.rows.values()), table.last[column]]
    clocks = [_time_of_day(found) for own in stamps if (found := _CLOCK.search(own))]
    if len(clocks) < max(len(stamps), 3):
        return None
    first = np.unwrap(clocks[:-1], period=_DAY)
    paced = (first[-1] - first[0]) / (len(first) - 1) * (len(table.values) - 1)
    span, dates = clocks[-1] - clocks[0], {_CLOCK.sub("", own) for own in stamps}
    days = 0 if len(dates) == 1 and any(dates) else round((paced - span) / _DAY)
    if math.isclose(span + days * _DAY, paced, rel_tol=0.1):
        return span + days * _DAY
    return span if len(dates) == 1 else None


def _time_of_day(found: re.Match[str]) -> float:
    hours, minutes, seconds = (float(own.replace(",", ".")) for own in found.groups()[:3])
    if found[4]:
        hours = hours % 12 + 12 * (found[4].lower() == "p")
    return 3600 * hours + 60 * minutes + seconds
