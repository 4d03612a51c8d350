"""The theory of critical distances: a notch breaks by the stress a short way under its root.

That stress is finite at a sharp corner, and tends to the surface's own as the notch grows blunt.
See D. Taylor, The Theory of Critical Distances (2007).
"""

from math import pi

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_ROOT_METRE = 1000**0.5


def critical_length(intensity: float, strength: float) -> float:
    """L in mm, from a stress intensity in MPa mm^0.5 and the plain strength. Read at L/2."""
    return (intensity / strength) ** 2 / pi


def threshold_amplitude(youngs_modulus: float) -> float:
    """The reversed stress intensity at which a long crack stops growing, in MPa mm^0.5.

    In metals it goes with the stiffness: 4.6 MPa m^0.5 in steel, 1.5 in aluminium. Plastics have
    more than their stiffness suggests. Both figures are low ones, which errs on the safe side.
    """
    return max(2.2e-5 * youngs_modulus, 0.2) * _ROOT_METRE


def least_toughness(youngs_modulus: float) -> float:
    """For a brittle material that states none: that of glass (0.7 MPa m^0.5), or of alumina."""
    return max(1e-5 * youngs_modulus, 0.7) * _ROOT_METRE


def opening_exponent(angle: NDArray[np.float64]) -> NDArray[np.float64]:
    """Stress near a corner goes as distance to the minus this (Williams, 1952).

    `angle` is in radians through the material, from pi at a flat to two pi at a crack.
    """
    return _williams(angle, 1)


def opening_over_flank(angle: NDArray[np.float64]) -> NDArray[np.float64]:
    """That part's stress across the bisector, over the one along a face as far from the corner.

    It is 1 at a flat and 1.25 at a square corner, and has no bound at a crack.
    """
    exponent, half = opening_exponent(angle), np.clip(angle, pi, 2 * pi) / 2
    return (2 - exponent) / 4 * (1 / np.cos(exponent * half) - 1 / np.cos((2 - exponent) * half))


def sliding_exponent(angle: NDArray[np.float64]) -> NDArray[np.float64]:
    """The same for the part that is antisymmetric about the bisector: none below 257 degrees."""
    return _williams(angle, -1)


def _williams(angle: NDArray[np.float64], sign: int) -> NDArray[np.float64]:
    angle = np.clip(angle, pi, 2 * pi)
    low, high = np.full_like(angle, 0.5), np.ones_like(angle)
    for _ in range(30):
        middle = (low + high) / 2
        below = np.sin(middle * angle) + sign * middle * np.sin(angle) > 0
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return 1 - low


def tearing_exponent(angle: NDArray[np.float64]) -> NDArray[np.float64]:
    """The same for shear along the corner's edge."""
    return 1 - pi / np.clip(angle, pi, 2 * pi)


def unresolved_under_a_notch(radius: Floats, depth: float, size: Floats) -> Floats:
    """The share by which an element of that size reads too high at a depth under a notch's root.

    The stress falls as √(ρ / (ρ + 4x)) (Neuber), and an element's is a straight line, which at
    best halves the gap between that curve and its chord.
    """
    size = np.maximum(size, depth) + 1e-300
    there, far = (np.sqrt(radius / (radius + 4 * x)) for x in (depth, size))
    return ((1 - (1 - far) * depth / size) / there - 1) / 2
