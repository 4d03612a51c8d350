"""The other places at which a mode is missed. A change of shape is worth its worst place."""

import math
from typing import NamedTuple

from partproof.analysis.analysed import Analysed
from partproof.analysis.stress.strength import Strength
from partproof.findings import HotSpot
from partproof.judge.remedies.shortfall import Shortfall
from partproof.units import Vector

# In each load case.
_MOST_SPOTS = 6


class Place(NamedTuple):
    factor: float
    at: Vector
    case: str


def other_places(short: Shortfall, found: Analysed, at: Vector, reach: float) -> list[Place]:
    """Each load case's worst, and its hot spots. Those within `reach` of `at` are that one."""
    mode = short.mode
    # Fatigue is of all the cases together.
    if mode.name not in ("yield", "collapse", "fracture", "creep", "layers"):
        return []

    def usage(own: Strength) -> float:
        return own.creep.usage if mode.name == "creep" else own.usage

    governing, places = found.strengths.get(mode.load_case, found.worst), []
    for key, own in found.strengths.items():
        if not usage(own):
            continue
        factor = short.factor * max(usage(governing) / usage(own), 1)
        places += [Place(factor, own.worst.at, key)] * (own is not governing)
        # Where a notch may yield, a lesser peak is no limit.
        spots = own.spots * (mode.name in ("yield", "fracture") and not found.notch_yield)
        most = max(map(_judged, spots), default=0.0)
        lesser = (
            Place(factor * most / _judged(spot), spot.at, key)
            for spot in spots
            if _judged(spot) and (own is not governing or math.dist(spot.at, at) > reach)
        )
        places += sorted(lesser)[:_MOST_SPOTS]
    return sorted(own for own in places if own.factor < short.aim)


def _judged(spot: HotSpot) -> float:
    return (spot.structural_stress or 0.0) if spot.status == "singular" else spot.von_mises
