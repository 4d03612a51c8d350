"""A rigid block on round bars that are built in at their far ends, under a force across them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi
from typing import NamedTuple

from partproof.analytic.members import beams, sections


class Bar(NamedTuple):
    """It meets the block `reach` from the force: before it if `side` is 1, beyond it if -1."""

    diameter: float
    length: float
    reach: float
    side: int


@dataclass(frozen=True)
class HeldBlock:
    bars: Sequence[Bar]
    modulus: float
    poisson: float
    force: float

    def _end_loads(self, bar: Bar, sag: float, tilt: float) -> tuple[float, float]:
        """The shear and the moment that the block puts on a bar, if it moves so."""
        diameter, length, reach, side = bar
        bending = self.modulus * sections.circle_inertia(diameter)
        rigidity = self.modulus / (2 * (1 + self.poisson))
        shearing = rigidity * sections.circle_area(diameter)
        shearing *= beams.round_shear_coefficient(self.poisson)
        # The block yields under the bar as a half-space does under a rigid disc.
        sliding = (2 - self.poisson) / (4 * rigidity * diameter)
        rocking = 3 * pi / 32 * (1 - self.poisson**2) * diameter / bending
        by_force = length**3 / (3 * bending) + length / shearing + sliding
        coupled, by_moment = length**2 / (2 * bending), length / bending + rocking
        moved, turned = sag - side * reach * tilt, side * tilt
        determinant = by_force * by_moment - coupled**2
        return (
            (by_moment * moved - coupled * turned) / determinant,
            (by_force * turned - coupled * moved) / determinant,
        )

    def _resisted(self, sag: float, tilt: float) -> tuple[float, float]:
        loads = [(bar, *self._end_loads(bar, sag, tilt)) for bar in self.bars]
        return (
            sum(shear for _, shear, _ in loads),
            sum(bar.side * (moment - shear * bar.reach) for bar, shear, moment in loads),
        )

    def motion(self) -> tuple[float, float]:
        """The deflection under the force, and the block's tilt in radians."""
        (stiffness, coupled), (_, tilting) = self._resisted(1, 0), self._resisted(0, 1)
        sag = self.force / (stiffness - coupled**2 / tilting)
        return sag, -sag * coupled / tilting

    def shear(self, bar: Bar) -> float:
        return self._end_loads(bar, *self.motion())[0]

    def moment(self, bar: Bar, distance: float = 0.0) -> float:
        """At a distance from the built-in end; positive as in a cantilever."""
        shear, moment = self._end_loads(bar, *self.motion())
        return moment + shear * (bar.length - distance)

    def largest_moment(self, bar: Bar) -> float:
        return max(abs(self.moment(bar)), abs(self.moment(bar, bar.length)))
