"""A melt's viscosity, and its flow through slits and tubes. Viscosities are in Pa s."""

from collections.abc import Callable
from math import exp, log, pi, sqrt, tanh
from statistics import NormalDist
from typing import Annotated, NamedTuple

from partproof.analytic.formula import Length, Ratio, Stress, Time, formula

Viscosity = Annotated[float, "Pa*s"]
Velocity = Annotated[float, "mm/s"]
KELVIN = 273.15
# ISO 1133, in mm: the die's radius and length, and the piston's radius.
_DIE, _LAND, _PISTON = 2.095 / 2, 8.0, 9.55 / 2
_ISOTHERMS = 12


class CrossWlf(NamedTuple):
    """The index n, the stress at which thinning sets in (Pa), D1 (Pa s), D2 (K), A1 and A2 (K)."""

    n: float
    stress: float
    d1: float
    d2: float
    a1: float
    a2: float

    def at_rest(self, temperature: float) -> float:
        above = max(temperature + KELVIN - self.d2, -0.8 * self.a2)
        return self.d1 * exp(-self.a1 * above / (self.a2 + above))

    def viscosity(self, temperature: float, shear_rate: float) -> float:
        rest = self.at_rest(temperature)
        return rest / (1 + (rest * shear_rate / self.stress) ** (1 - self.n))


def shear_rate_at(stress: float, viscosity: Callable[[float], float]) -> float:
    """Under a stress in Pa, for a melt that thins with the shear rate."""
    rate = stress / viscosity(1.0)
    for _ in range(200):
        rate = stress / viscosity(rate)
    return rate


def melt_volume_rate(melt: CrossWlf, temperature: float, load: float) -> float:
    """Through the die of ISO 1133 under `load` kg, in cm^3/10 min, with no entrance loss."""
    wall = 1e6 * 9.80665 * load / (pi * _PISTON**2) * _DIE / (2 * _LAND)
    shares = [(ring + 0.5) / 24 for ring in range(24)]
    rates = (
        shear_rate_at(r * wall, lambda rate: melt.viscosity(temperature, rate)) for r in shares
    )
    return 0.6 * pi * _DIE**3 * sum(r * r * g for r, g in zip(shares, rates, strict=True)) / 24


def flow_between_sides(aspect: Ratio) -> Ratio:
    """A rectangular duct's flow, over a slit's with no side walls. `aspect` is gap over width.

    It is the first term of Boussinesq's series, which is within 1 % up to a square.
    """
    return 1 - 0.63 * aspect * tanh(pi / 2 / aspect) if aspect else 1.0


def typical_shear_rate(velocity: float, size: float, is_tube: bool, aspect: Ratio = 0.0) -> float:
    """Schümmer's: at it, a thinning melt's viscosity gives Newton's formula the right pressure.

    `size` is a tube's radius, or a slit's gap. With side walls the rate is the mean of all four.
    """
    slit = 0.772 * 6 / (1 + aspect) / flow_between_sides(aspect)
    return (0.815 * 4 if is_tube else slit) * velocity / size


@formula("Δp", viscosity="η", velocity="v", length="L", gap="h")
def slit_pressure(viscosity: Viscosity, velocity: Velocity, length: Length, gap: Length) -> Stress:
    """Pressure lost along a slit, or a ring of a disc."""
    return 12 * viscosity * velocity * length / gap**2 / 1e6


@formula("Δp", viscosity="η", velocity="v", length="L", radius="R")
def tube_pressure(
    viscosity: Viscosity, velocity: Velocity, length: Length, radius: Length
) -> Stress:
    """Pressure lost along a tube."""
    return 8 * viscosity * velocity * length / radius**2 / 1e6


@formula("t_c", diameter="d", diffusivity="α", melt="T_melt", mould="T_mould", ejection="T_eject")
def rod_cooling_time(
    diameter: Length, diffusivity: float, melt: float, mould: float, ejection: float
) -> Time:
    """Time for the middle of a rod to cool to the ejection temperature: the series' first term."""
    return diameter**2 / (23.13 * diffusivity) * log(1.602 * (melt - mould) / (ejection - mould))


def rod_middle(
    diameter: Length, diffusivity: float, melt: float, mould: float, time: Time
) -> float:
    """The temperature there after a time, by the same term."""
    return mould + (melt - mould) * min(1.602 * exp(-23.13 * diffusivity * time / diameter**2), 1)


def frozen_depth(
    share: Ratio, diffusivity: float, time: Time, run: Length, rate: float, skin: Length
) -> Length:
    """Where the melt is `share` of the way from the wall's temperature to its own.

    It deepens with time as in a half space, until the melt that has `run` along a still `skin` at a
    shear `rate` holds it (Lévêque). The heat passes through that skin too.
    """
    growing = sqrt(2 * diffusivity * time) * NormalDist().inv_cdf((1 + share) / 2)
    moving = 0.893 * (1 + share**3 / 4) * (9 * diffusivity * run / rate) ** (1 / 3)
    return min(growing, share * (skin + moving))


def skin_depth(
    law: CrossWlf, melt: float, no_flow: float, mould: float, depth_at: Callable[[Ratio], Length]
) -> Length:
    """The depth of a solid skin that takes as much of the flow as the whole cooled layer does.

    A melt is slow long before it freezes. Each isotherm counts by the fluidity that is lost there.
    `depth_at` gives an isotherm's depth from its share of the way from the mould to the melt.
    """
    depth, warmer = 0.0, 1.0
    for step in range(_ISOTHERMS):
        cooler, middle = (melt - (melt - no_flow) * (step + k) / _ISOTHERMS for k in (1, 0.5))
        fluidity = law.at_rest(melt) / law.at_rest(cooler)
        depth += (warmer - fluidity) * depth_at((middle - mould) / (melt - mould))
        warmer = fluidity
    return depth + warmer * depth_at((no_flow - mould) / (melt - mould))


def open_share_of_gate(
    radius: Length,
    length: Length,
    flow: float,
    time: Time,
    diffusivity: float,
    melt: float,
    no_flow: float,
    mould: float,
) -> Ratio:
    """Of its radius. It closes as a still rod does, until its skin conducts what `flow` brings.

    That is by Lévêque's Nusselt number, or else all that the melt has above its no-flow.
    """
    still = rod_cooling_time(2 * radius, diffusivity, melt, mould, no_flow)
    graetz = 4 * flow / (pi * diffusivity * length)
    nusselt = max(min(1.615 * graetz ** (1 / 3), graetz / 4), 1e-9)
    held = exp(-2 * (no_flow - mould) / (nusselt * (melt - no_flow)))
    return max(held, sqrt(max(1 - time / still, 0)))
