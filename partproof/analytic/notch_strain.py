"""The strain at a notch that yields, from the stress that it would have if it did not.

Neuber's rule tends to read high and Glinka's low. Both fail once the whole section yields. A curve
is pairs of plastic strain and stress, and is flat past its end.
"""

import itertools
from collections.abc import Callable, Sequence

Curve = Sequence[tuple[float, float]]


def _stress_and_work(curve: Curve, plastic: float) -> tuple[float, float]:
    work = 0.0
    for (start, low), (end, high) in itertools.pairwise([*curve, (plastic + 1e9, curve[-1][1])]):
        reached = min(end, plastic)
        stress = low + (high - low) * (reached - start) / (end - start)
        work += (low + stress) / 2 * (reached - start)
        if plastic <= end:
            break
    return stress, work


def _strain(elastic: float, modulus: float, curve: Curve, energy: Callable[..., float]) -> float:
    if elastic <= curve[0][1]:
        return elastic / modulus
    low, high = 0.0, elastic**2 / (modulus * curve[0][1])
    for _ in range(60):
        plastic = (low + high) / 2
        stress, work = _stress_and_work(curve, plastic)
        short = stress**2 / modulus + energy(stress, plastic, work) < elastic**2 / modulus
        low, high = (plastic, high) if short else (low, plastic)
    return stress / modulus + plastic


def neuber_strain(elastic: float, modulus: float, curve: Curve) -> float:
    """σ ε = σ_e² / E."""
    return _strain(elastic, modulus, curve, lambda stress, plastic, _: stress * plastic)


def glinka_strain(elastic: float, modulus: float, curve: Curve) -> float:
    """∫ σ dε = σ_e² / 2E."""
    return _strain(elastic, modulus, curve, lambda _, __, work: 2 * work)
