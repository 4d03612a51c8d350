"""The load at which a whole section flows, with no hardening."""

from math import asin, sqrt

from partproof.analytic.formula import Force, Length, Moment, Ratio, Stress, formula

_HALVINGS = 60


@formula("M_pl", strength="σ_y", diameter="d", offset="s")
def round_plastic_moment(strength: Stress, diameter: Length, offset: Ratio = 0.0) -> Moment:
    """Plastic moment of a round bar whose neutral axis is `offset` radii off its centre."""
    return strength * diameter**3 / 6 * (1 - offset**2) ** 1.5


@formula("N_pl", strength="σ_y", diameter="d", offset="s")
def round_plastic_force(strength: Stress, diameter: Length, offset: Ratio = 1.0) -> Force:
    """The axial force that goes with that moment."""
    return strength * diameter**2 / 2 * (asin(offset) + offset * sqrt(1 - offset**2))


@formula("λ_L", plastic_force="N_pl", plastic_moment="M_pl", force="N", moment="M", diameter="d")
def hinge_factor(
    plastic_force: Force, plastic_moment: Moment, force: Force, moment: Moment, diameter: Length
) -> Ratio:
    """Multiple of the loads at the hinge, from the sum of both so that either may be nil."""
    return (plastic_moment + plastic_force * diameter) / (moment + force * diameter)


def round_collapse_factor(strength: float, diameter: float, force: float, moment: float) -> float:
    """The multiple of an axial force and a moment that makes a hinge in a round bar."""
    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        offset = (low + high) / 2
        carried = (
            round_plastic_force(strength, diameter, offset),
            round_plastic_moment(strength, diameter, offset),
        )
        low, high = (offset, high) if carried[0] * moment < carried[1] * force else (low, offset)
    return hinge_factor(*carried, force, moment, diameter)
