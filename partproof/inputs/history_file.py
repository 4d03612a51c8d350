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
_CLOCK = re.compile(r"(\d+):(\d\d?):(\d\d(?:[.,]\d+)?)(?: ?([ap])m)?", re.IGNORECASE)
# A spreadsheet shortens a stamp to minutes and seconds with a fraction, or to a date and minutes.
_NO_HOURS = re.compile(r"\d\d?:\d\d[.,]\d+")
_NO_SECONDS = re.compile(r"(?<=\d[ T])\d\d?:\d\d(?![:\d])")
_STAMP = re.compile(r"\d:\d\d")
_HOUR, _DAY = 3600.0, 86400.0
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

    def clocks(head: Sheet) -> list[int]:
        """By their headings first, and then by what they hold."""
        others = [i for i, own in enumerate(head.columns) if not meant(own.name, cases)]
        named = [i for i in others if is_time(head.columns[i].name)]
        return named + [i for i in others if i not in named and _holds_times(head, i)]

    def wanted(head: Sheet) -> list[int]:
        names = [column.name for column in head.columns]
        rows, timed = list(head.rows.values()), clocks(head)
        numeric = [i for i in range(len(names)) if any(_is_number(row[i]) for row in rows[:50])]
        loads = [i for i, name in enumerate(names) if meant(name, cases)] or [
            i for i in numeric if not (i in timed or _COUNTER.fullmatch(names[i]))
        ]
        require(bool(loads), f"{path.name} has no column of loads; head one by each load case.")
        for name in (names[i] for i in loads):
            require(names.count(name) == 1, f"{path.name} has two columns {name!r}; rename one.")
        return loads + [i for i in timed if i in numeric][:1]

    table = read_long_table(path, role, wanted)
    columns = table.head.columns
    loads = dict(zip(table.chosen, table.values.T, strict=True))
    timed = clocks(table.head)
    counted = {i: loads.pop(i) for i in timed if i in loads}
    with within(path.name):
        times = _times(table, timed, counted)
    return History(
        path,
        {columns[i].name: own.copy() for i, own in loads.items()},
        {columns[i].name: columns[i].unit for i in loads},
        times,
    )


def _holds_times(head: Sheet, number: int) -> bool:
    """Stamps; or numbers that run on, under a unit of time or a heading that speaks of it."""
    column, cells = head.columns[number], [row[number] for row in head.rows.values()]
    if not all(map(_is_number, cells)):
        return all(map(_STAMP.search, cells))
    steps = np.diff(np.array(cells, float))
    if not (steps.any() and steps.min() >= 0):
        return False
    if not column.unit:
        return any(
            len(word) > 1 and _TIME.fullmatch(word) for word in re.split(r"[\W_]", column.name)
        )
    with contextlib.suppress(InputError):
        return to_number(f"1 {column.unit}", "s", "time") > 0
    return False


def _times(table: LongTable, clocks: list[int], counted: dict[int, Floats]) -> Floats | None:
    """A clock is never passed over, since a history with no time is taken to be slow."""
    columns = table.head.columns
    # A plain heading comes first, and then numbers before stamps, which are taken as even steps.
    for own in sorted(
        clocks, key=lambda i: (not _TIME.fullmatch(columns[i].name), i not in counted)
    ):
        if own in counted:
            return _seconds(counted[own], columns[own].unit)
        if (times := _by_the_clock(table, own)) is not None:
            return times
    for own in clocks:
        require(
            not _STAMP.search(table.last[own]),
            f"the stamps under {columns[own].name!r}, such as {table.last[own]!r}, do not show how "
            "long it lasts. Give the time in seconds or as 2024-03-01 14:05:00, or leave it out.",
        )
    return None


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
    period = _DAY
    if all(map(_NO_HOURS.fullmatch, stamps)):
        stamps, period = [f"0:{own}" for own in stamps], _HOUR
    stamps = [_NO_SECONDS.sub(r"\g<0>:00", own) for own in stamps]
    clocks = [_time_of_day(found) for own in stamps if (found := _CLOCK.search(own))]
    if len(clocks) < max(len(stamps), 3):
        return None
    first = np.unwrap(clocks[:-1], period=period)
    paced = (first[-1] - first[0]) / (len(first) - 1) * (len(table.values) - 1)
    span, dates = clocks[-1] - clocks[0], {_CLOCK.sub("", own) for own in stamps}
    days = 0 if len(dates) == 1 and any(dates) else round((paced - span) / period)
    if math.isclose(span + days * period, paced, rel_tol=0.1):
        return span + days * period
    return span if len(dates) == 1 else None


def _time_of_day(found: re.Match[str]) -> float:
    hours, minutes, seconds = (float(own.replace(",", ".")) for own in found.groups()[:3])
    if found[4]:
        hours = hours % 12 + 12 * (found[4].lower() == "p")
    return 3600 * hours + 60 * minutes + seconds
