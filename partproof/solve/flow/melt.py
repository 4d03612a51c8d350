"""What the flow needs to know of a melt. Viscosities are in MPa s."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from partproof.analytic.melt_flow import KELVIN, CrossWlf
from partproof.model.moulding import Moulding
from partproof.solve.linalg.arrays import Floats

# The logarithms of the stresses, over that at which thinning sets in, that are tabulated.
LOWEST, STEP, ROWS = -16.0, 0.05, 560


@dataclass(frozen=True)
class Heat:
    """In °C, mm^2/s and MPa/K. The wall resists heat as `film` mm of melt would."""

    melt: float
    mould: float
    no_flow: float
    diffusivity: float
    capacity: float
    film: float


@dataclass(frozen=True)
class Melt:
    """With no `heat`, it follows a power law with the viscosity `law.d1` at 1/s, in Pa s."""

    law: CrossWlf
    heat: Heat | None = None

    @classmethod
    def of(cls, moulding: Moulding) -> "Melt":
        if (plastic := moulding.plastic) is None:
            at_unit_rate = moulding.viscosity
            return cls(CrossWlf(moulding.power_law_index, at_unit_rate, at_unit_rate, 0, 0, 1))
        film = 1e3 * plastic.conductivity / moulding.wall_heat_transfer
        properties = plastic.no_flow_temperature, plastic.diffusivity, plastic.heat_capacity
        return cls(plastic.cross_wlf, Heat(*moulding.temperatures, *properties, film))

    def stiffer(self, factor: float) -> "Melt":
        """With so many times the viscosity, at every shear rate."""
        law = self.law._replace(d1=factor * self.law.d1, stress=factor * self.law.stress)
        return replace(self, law=law)

    @property
    def temperature(self) -> float:
        return self.heat.melt if self.heat else 0.0

    def viscosity(self, shear_rate: float, warmed: float = 0.0) -> float:
        """As it comes from the machine, or so many K warmer, in Pa s."""
        if self.heat is None:
            return self.law.d1 * max(shear_rate, 1e-12) ** (self.law.n - 1)
        return self.law.viscosity(self.heat.melt + warmed, shear_rate)

    def fluidity_at_rest(self, temperatures: Floats) -> Floats:
        law = self.law
        above = (temperatures + KELVIN - law.d2).clip(-0.8 * law.a2)
        return 1e6 / law.d1 * np.exp(law.a1 * above / (law.a2 + above))

    @cached_property
    def thinning(self) -> Floats:
        """The logarithm of how many times more fluid each tabulated stress makes it."""
        stresses, index = LOWEST + STEP * np.arange(ROWS), self.law.n
        if self.heat is None:
            return (1 / index - 1) * stresses
        rates = np.linspace(LOWEST - 1, (stresses[-1] + 1) / index, 20 * ROWS)
        gains = np.logaddexp(0, (1 - index) * rates)
        return np.interp(stresses, rates - gains, gains)
