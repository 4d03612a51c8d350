"""The level of a spectrum, and how one degree of freedom answers a pulse."""

import numpy as np
from numpy.typing import NDArray

from partproof.analytic.named_spectra import PULSES, Points

Floats = NDArray[np.float64]


def level_at(points: Points, hertz: Floats | float) -> Floats:
    """Beyond its ends, a spectrum is read at the nearer one."""
    logs = np.log(np.array(points).clip(1e-300))
    return np.exp(np.interp(np.log(hertz), *logs.T))


def root_mean_square(points: Points) -> float:
    hertz = np.union1d(np.geomspace(points[0][0], points[-1][0], 4000), [f for f, _ in points])
    return float(np.sqrt(np.trapezoid(level_at(points, hertz), hertz)))


def pulse_response(
    shape: str,
    length: float,
    hertz: Floats,
    damping: float,
    times: Floats,
    with_damper: bool = False,
) -> Floats:
    """The motion (times, oscillators) over the static one at the pulse's height. It is exact.

    `with_damper`, it is the force of spring and damper together.
    """
    omega = 2 * np.pi * hertz
    root = omega * complex(-damping, np.sqrt(1 - damping**2))
    knots, heights = (np.array(PULSES[shape]) * (length, 1.0)).T
    slopes = np.append(np.diff(heights) / np.diff(knots), 0)
    heights = np.append(heights[:-1], 0)

    def advanced(state: NDArray[np.complex128], piece: NDArray[np.intp], time: Floats) -> NDArray:
        """Along z' = root z + load, from the start of a straight piece."""
        turn = root * time[:, None]
        grown = np.expm1(turn)
        forced = (
            heights[piece, None] * grown / root + slopes[piece, None] * (grown - turn) / root**2
        )
        return state * (1 + grown) + forced

    states = np.zeros((len(knots), len(hertz)), complex)
    for n, step in enumerate(np.diff(knots)):
        states[n + 1] = advanced(states[n], np.array([n]), np.array([step]))[0]
    pieces = np.searchsorted(knots, times, side="right") - 1
    found = advanced(states[pieces], pieces, times - knots[pieces])
    return (found * (1 + with_damper * 2 * damping * root / omega)).imag * omega**2 / root.imag


def shock_spectrum(shape: str, cycles: float, damping: float) -> float:
    """The peak motion over the static one, of an oscillator that makes `cycles` in the pulse."""
    ring = np.linspace(0, 1 / cycles, 400)
    times = np.concatenate([np.linspace(0, 1, 800), ring, 1 + ring])
    return float(np.abs(pulse_response(shape, 1.0, np.array([cycles]), damping, times)).max())
