"""How a material hardens past yield: true stress against plastic strain, in straight pieces."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

from partproof.errors import require
from partproof.units import to_number

Curve = tuple[tuple[float, float], ...]
# A curve's first point may miss the elastic line by this much: it is usually the 0.2 % proof.
_OFFSET = 0.0021


def read_curve(given: Any) -> Curve:
    """Pairs of total strain and true stress, past yield."""
    example = 'as in [[0.002, "350 MPa"], [0.15, "520 MPa"]]'
    pairs = given.tolist() if hasattr(given, "tolist") else given
    require(
        isinstance(pairs, list | tuple)
        and all(isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs),
        f"curve must be a list of [strain, stress] pairs, {example}.",
    )
    curve = tuple(
        (to_number(strain, "", "a strain of curve"), to_number(stress, "MPa", "a stress of curve"))
        for strain, stress in pairs
    )
    for (before, low), (after, high) in itertools.pairwise(curve):
        require(
            after > before,
            f"the strains of curve must rise, but {after:g} follows {before:g}. Give [strain, "
            f"stress] pairs, {example}.",
        )
        require(
            high >= low,
            f"the curve falls from {low:g} to {high:g} MPa at a strain of {after:g}. Give true "
            "stress, and end the curve where the specimen necks.",
        )
    require(
        all(0 <= strain < 3 and stress >= 0 for strain, stress in curve),
        f"curve takes each strain first, as a fraction and not in per cent, {example}.",
    )
    return curve


def first_yield(curve: Curve, modulus: float) -> float:
    """The stress of the last point that is still on the elastic line, or else of the first."""
    points = [(strain, stress) for strain, stress in curve if stress > 0]
    require(bool(points), "curve has no stress above zero.")
    elastic = [stress for strain, stress in points if strain - stress / modulus <= _OFFSET]
    return elastic[-1] if elastic else points[0][1]


def flow_curve(
    modulus: float, yield_strength: float, tangent_modulus: float | None, curve: Curve
) -> Curve:
    """Stress against plastic strain. Past its last point the stress stays as it is."""
    if tangent_modulus:
        slope = modulus * tangent_modulus / (modulus - tangent_modulus)
        return (0.0, yield_strength), (10.0, yield_strength + 10 * slope)
    points = [(0.0, yield_strength)]
    for strain, stress in curve:
        plastic = strain - stress / modulus
        if stress >= yield_strength and plastic > points[-1][0] + 1e-9:
            points.append((plastic, stress))
    return tuple(points)


def curve_of_test(strains: Sequence[float], stresses: Sequence[float], proof: float) -> Curve:
    """A dozen points of true stress and strain, from a test's engineering ones up to necking."""
    top = max(range(len(stresses)), key=stresses.__getitem__)
    past = [n for n in range(top + 1) if stresses[n] >= proof]
    if len(past) < 2 or strains[past[0]] <= 0:
        return ()
    # Even steps of the logarithm follow the knee as closely as the long tail.
    ratio, curve, wanted = (strains[top] / strains[past[0]]) ** (1 / 11), [], 0.0
    for n in past:
        if strains[n] >= wanted or n == top:
            wanted = strains[n] * ratio
            curve.append((math.log1p(strains[n]), stresses[n] * (1 + strains[n])))
    # A yield drop, or noise, is bridged at the lowest stress that follows.
    lowest = list(itertools.accumulate((stress for _, stress in reversed(curve)), min))[::-1]
    kept = {strain: stress for (strain, _), stress in zip(curve, lowest, strict=True)}
    return tuple(sorted(kept.items()))
