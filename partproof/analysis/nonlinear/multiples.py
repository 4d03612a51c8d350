"""The multiple of the loads at which each limit is reached, by solving there."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from partproof.deadline import OutOfTime
from partproof.errors import NoConvergence

Usages = Mapping[str, float]
# A multiple is known once a solve lies this near it; twice as far will do for an ample one.
_NEAR, _AMPLE = 0.05, 2.0
# For each group of limits, and in all.
_MOST_SOLVES, _MOST_TO_DECIDE = 3, 20
# A usage that stops at one, as an open joint's does, has reached it from here.
FULL = 0.99


@dataclass(frozen=True)
class Multiple:
    """Unless the limit was `reached`, the value is only the highest multiple that was solved.

    `sensitivity` is the share by which it moves for a share of the usage.
    """

    value: float
    reached: bool = True
    sensitivity: float = 1.0


def _crossing(usage: Mapping[float, float], a: float, b: float) -> tuple[float, float]:
    """Where the curve through two solves reaches one, and its slope there.

    It is a power of the load if it starts from nothing, as Hertz's stress does, and else a line.
    """
    if not usage[b] > usage[a]:
        return math.inf, 0.0
    if a and usage[a] > 0 and not usage[0.0]:
        power = math.log(usage[b] / usage[a]) / math.log(b / a)
        value = b * math.exp(min(-math.log(usage[b]) / power, 20))
        return value, power / (value + 1e-300)
    slope = (usage[b] - usage[a]) / (b - a)
    return a + (1 - usage[a]) / slope, slope


class Search:
    """`solve(m)` gives the multiple that was carried, and the usages there. A limit is at one.

    `needed` has the multiple that each must reach. Those in `stopping` do not grow past their
    limit. The loads are raised by `growth` at most from one solve to the next, and up to `most`.
    """

    def __init__(
        self,
        solve: Callable[[float], tuple[float, Usages]],
        known: Mapping[float, Usages],
        needed: Mapping[str, float],
        stopping: Collection[str],
        most: float,
        growth: float = math.inf,
    ) -> None:
        self._growth = growth
        self._solve, self._known, self._needed = solve, dict(known), needed
        self._stopping, self._most = stopping, max(most, *needed.values())
        # The multiple past which the part gives way, and why the search ended early.
        self.ceiling, self.failure = math.inf, ""

    def stop_at(self, multiple: float) -> None:
        self._most = max(min(self._most, multiple), *self._needed.values())

    def foreseen(self, name: str, most: float) -> Multiple:
        """A limit that the solves have stopped short of, where their curve puts it."""
        found = self._found(name)
        if found.reached or self.ceiling < math.inf or self.failure:
            return found
        value = self.estimate(name)[0]
        return Multiple(value) if value < most else Multiple(most, False, 0.0)

    def _is_past(self, name: str, multiple: float) -> bool:
        return self._known[multiple][name] >= (FULL if name in self._stopping else 1)

    def _bracket(self, name: str) -> tuple[list[float], float]:
        """The multiples below the first that is past the limit, and that one."""
        high = min((m for m in self._known if self._is_past(name, m)), default=math.inf)
        return sorted(m for m in self._known if m < high), high

    def estimate(self, name: str) -> tuple[float, float]:
        """The multiple, and the slope of the usage there."""
        below, high = self._bracket(name)
        if not below:
            return min(1.0, 1 / self._known[0.0][name]) * (name not in self._stopping), 0.0
        low, usage = below[-1], {m: usages[name] for m, usages in self._known.items()}
        if name in self._stopping:
            value, slope = _crossing(usage, *(below[-2:] * 2)[:2])
            return min(value, high) if value < 2 * high - low else (low + high) / 2, slope
        first, second = (low, high) if high < math.inf else (below[-2:] * 2)[:2]
        if not (usage[0.0] or first) and len(usage) > 2:
            first, second = sorted(usage)[1:3]
        value, slope = _crossing(usage, first, second)
        return min(max(value, low), high), slope

    def _is_known(self, name: str) -> bool:
        (below, high), value = self._bracket(name), self.estimate(name)[0]
        if not below or below[-1] >= min(self._most, self.ceiling):
            return True
        near = _NEAR * (1 + (value > _AMPLE * self._needed[name])) * value
        gaps = [value - below[-1]] + [high - value] * (name not in self._stopping)
        return high < math.inf and min(gaps) <= near

    def _undecided(self) -> list[float]:
        """The needed multiples of which no solve has yet shown on which side the limit lies."""
        brackets = ((self._bracket(name), needed) for name, needed in self._needed.items())
        return [n for (low, high), n in brackets if low and low[-1] < n < min(high, self.ceiling)]

    def _next(self, group: list[str]) -> float | None:
        name = min(group, key=lambda name: self.estimate(name)[0])
        if self._is_known(name):
            return None
        (below, high), value = self._bracket(name), self.estimate(name)[0]
        low, high = below[-1], min(high, self.ceiling)
        if high < math.inf:
            margin = 0.1 * min(high - low, _NEAR * 10 * value)
            return min(max(value, low + margin), high - margin)
        # A little beyond, so that the limit comes to lie between two solves.
        return min((1 + _NEAR / 2) * value, self._most, self._growth * low)

    def _solve_at(self, multiple: float) -> None:
        carried, usages = self._solve(multiple)
        self._known[carried] = usages
        self.ceiling = carried if carried < multiple else self.ceiling

    def run(self, groups: list[list[str]]) -> dict[str, Multiple]:
        """Only the first limit of each group is sought closely, and the first group's most."""
        try:
            for index, group in enumerate(filter(None, groups)):
                for _ in range(_MOST_SOLVES * (1 if index else 2)):
                    if (multiple := self._next(group)) is not None:
                        self._solve_at(multiple)
            while (undecided := self._undecided()) and len(self._known) < _MOST_TO_DECIDE:
                self._solve_at(min(undecided))
        except (NoConvergence, OutOfTime) as error:
            self.failure = str(error) if self._undecided() else ""
        return {name: self._found(name) for name in self._needed}

    def _found(self, name: str) -> Multiple:
        (below, high), (value, slope) = self._bracket(name), self.estimate(name)
        if high == math.inf:
            return Multiple(below[-1], reached=False, sensitivity=0.0)
        return Multiple(value, True, 1 / (slope * value) if slope * value > 0 else 1.0)
