"""Thick cylinders under pressure (Lamé) and heat. Exact for a long cylinder of any wall."""

from math import exp, log, pi, sqrt
from typing import Annotated

from partproof.analytic.formula import Force, Length, Ratio, Stress, formula

Conductivity = Annotated[float, "W/(m*K)"]
Film = Annotated[float, "W/(m^2*K)"]
Resistance = Annotated[float, "K/W"]
Kelvin = Annotated[float, "K"]
Expansion = Annotated[float, "1/K"]
Power = Annotated[float, "W"]


@formula("p", force="F", radius="a")
def piston_pressure(force: Force, radius: Length) -> Stress:
    """Pressure under a round piston."""
    return force / (pi * radius**2)


@formula("F_t", force="F", friction="μ", length="L", diameter="D")
def force_through_plug(force: Force, friction: Ratio, length: Length, diameter: Length) -> Force:
    """Force that passes through a plug of granules, the rest going to the wall by friction.

    The plug is taken to press on the wall as hard as it is pressed along the bore.
    """
    return force * exp(-4 * friction * length / diameter)


@formula("σ_t", pressure="p", inner="a", outer="b", radius="r")
def lame_hoop_stress(pressure: Stress, inner: Length, outer: Length, radius: Length) -> Stress:
    """Hoop stress under internal pressure (Lamé)."""
    return pressure * inner**2 / (outer**2 - inner**2) * (1 + outer**2 / radius**2)


@formula("σ_r", pressure="p", inner="a", outer="b", radius="r")
def lame_radial_stress(pressure: Stress, inner: Length, outer: Length, radius: Length) -> Stress:
    """Radial stress under internal pressure (Lamé)."""
    return pressure * inner**2 / (outer**2 - inner**2) * (1 - outer**2 / radius**2)


@formula("σ_z", pressure="p", inner="a", outer="b", opening="r_0")
def end_load_stress(pressure: Stress, inner: Length, outer: Length, opening: Length) -> Stress:
    """Axial stress in a cylinder whose end is closed but for an opening of this radius."""
    return pressure * (inner**2 - opening**2) / (outer**2 - inner**2)


@formula("σ_vM", hoop="σ_t", radial="σ_r", axial="σ_z")
def cylinder_von_mises(hoop: Stress, radial: Stress, axial: Stress = 0.0) -> Stress:
    """Von Mises stress from a cylinder's three principal stresses."""
    return sqrt(((hoop - radial) ** 2 + (radial - axial) ** 2 + (axial - hoop) ** 2) / 2)


@formula("u", hoop="σ_t", radial="σ_r", radius="r", modulus="E", poisson="ν", axial="σ_z")
def radial_growth(
    hoop: Stress,
    radial: Stress,
    radius: Length,
    modulus: Stress,
    poisson: Ratio,
    axial: Stress = 0.0,
) -> Length:
    """Radial displacement of a cylinder."""
    return radius * (hoop - poisson * (radial + axial)) / modulus


@formula("p_L", strength="σ_y", inner="a", outer="b")
def burst_pressure(strength: Stress, inner: Length, outer: Length) -> Stress:
    """Pressure at which the whole wall of a closed cylinder flows (von Mises, no hardening)."""
    return 2 * strength / sqrt(3) * log(outer / inner)


@formula("R_w", conductivity="λ", inner="a", outer="b", length="L")
def wall_resistance(
    conductivity: Conductivity, inner: Length, outer: Length, length: Length
) -> Resistance:
    """Resistance of a tube's wall to heat."""
    return 1000 * log(outer / inner) / (2 * pi * conductivity * length)


@formula("R_f", coefficient="h", radius="a", length="L")
def film_resistance(coefficient: Film, radius: Length, length: Length) -> Resistance:
    """Resistance to heat between a cylinder and a fluid."""
    return 1000000 / (2 * pi * radius * length * coefficient)


@formula("Q", difference="ΔT", wall="R_w", film="R_f")
def heat_flow(difference: Kelvin, wall: Resistance, film: Resistance) -> Power:
    """Heat through a wall and a film, one after the other."""
    return difference / (wall + film)


@formula("σ_T", modulus="E", poisson="ν", expansion="α", drop="ΔT", inner="a", outer="b", other="c")
def thermal_hoop_stress(
    modulus: Stress,
    poisson: Ratio,
    expansion: Expansion,
    drop: Kelvin,
    inner: Length,
    outer: Length,
    other: Length,
) -> Stress:
    """Hoop and axial stress on a face of a long, free tube that is hotter outside by `drop`.

    `other` is the radius of the opposite face (Timoshenko and Goodier).
    """
    return (
        modulus
        * expansion
        * drop
        / (1 - poisson)
        * (other**2 / (outer**2 - inner**2) - 1 / (2 * log(outer / inner)))
    )
