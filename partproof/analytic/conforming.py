"""A pin in a hole with a little clearance, after Persson, and Ciavarella and Decuzzi.

Both are of one material, with no friction, in a plate that is wide against the hole. Hertz reads a
third or more too low here.
"""

from math import atan, degrees, log, pi, sqrt

from partproof.analytic.formula import Angle, Force, Length, Ratio, Stress, formula


def half_angle_tangent(force: float, length: float, clearance: float, modulus: float) -> float:
    """tan(α/2) of the arc in touch. `clearance` is radial, and `modulus` is E / (1 - ν²)."""
    low, high = 1e-9, 1.0
    for _ in range(60):
        b = (low + high) / 2
        slack = (2 - log(1 + b**2) - 2 * b**4) / (pi * b**2 * (1 + b**2))
        low, high = (b, high) if slack > modulus * clearance * length / force else (low, b)
    return b


@formula("α", tangent="b")
def half_angle(tangent: Ratio) -> Angle:
    """Half the arc over which a pin touches its hole (Persson)."""
    return degrees(2 * atan(tangent))


@formula("p_0", force="F", length="L", radius="R", tangent="b", root="s", shape="k")
def pin_pressure(force: Force, length: Length, radius: Length, tangent: Ratio) -> Stress:
    """Peak pressure of a pin in its hole (Persson)."""
    root = sqrt(1 + tangent**2)
    shape = log((root + tangent) / (root - tangent)) / (2 * pi * tangent**2 * root**2)
    return force / (length * radius) * (2 * tangent / (pi * root) + shape)
