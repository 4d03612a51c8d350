"""How far past its loads the assumptions of a solution hold.

A verdict tests them up to the required factor. The load that a part takes may lie far beyond.
"""

import math
from collections.abc import Iterator

from partproof.analysis.analysed import OF_ESTIMATE, Analysed
from partproof.analysis.critical_speeds import SEPARATION
from partproof.analysis.gaps import closing_of
from partproof.analysis.linear import Analysis
from partproof.analysis.whirl import CLEAR
from partproof.solve.elastic.second_order import SecondOrder

BUCKLING, DEFLECTION, CONTACT, WHIRL = "buckling", "large deflection", "contact", "resonance"
# A share of the stress that leaves a figure firm.
SLIGHT = 0.05
# Of a critical speed on the first mesh, which is too stiff.
_TOO_STIFF = 1.1
# An arch snaps where the next term adds a quarter to the loads' work. This is two thirds of that.
_SNAPS = 1 / 6


def taken(found: Analysed) -> float:
    """The multiple of the loads at which its stress or its deflection reaches a limit."""
    return min(found.margins(), default=0.0) * found.model.required_safety_factor


def reach_of(found: Analysed, study: Analysis, order: SecondOrder) -> dict[str, float]:
    """By what would end it, the multiple of the loads that the solution is good for.

    NaN is for what has not been looked at. `order` is that of the loads as they are.
    """
    required, most = found.model.required_safety_factor, taken(found)
    if not 0 < most < math.inf:
        return {}
    each = [
        study.screen.ruled_out_to(found.solved, own.loading, most)
        for own in found.stability
        if not (own.is_asked or own.found.factors.real or own.found.failure)
    ]
    reach = {BUCKLING: math.nan if any(map(math.isnan, each)) else min(each, default=math.inf)}
    if most > required:
        ends = _ends(found, study, order, most)
        reach |= {name: max(multiple, required) for name, multiple in ends}
    return {name: own for name, own in reach.items() if not own > (1 - SLIGHT / 5) * most}


def _ends(
    found: Analysed, study: Analysis, order: SecondOrder, most: float
) -> Iterator[tuple[str, float]]:
    left = found.stiffness if found.is_forced else 1.0
    if not found.closing and (closing := closing_of(study.first, most / left)):
        yield CONTACT, closing.multiple * left
    if (softening := order.softening / left) * most > SLIGHT:
        # The root of m (1 + rate m) = most.
        rate = OF_ESTIMATE * softening
        yield DEFLECTION, min(2 * most / (1 + (1 + 4 * rate * most) ** 0.5), _SNAPS / softening)
    speeds = [
        (own.ahead / own.speed / _TOO_STIFF if math.isfinite(own.ahead) else CLEAR) / SEPARATION
        for own in found.whirls.values()
    ]
    # The loads of a spin go as its square.
    yield WHIRL, min(speeds, default=math.inf) ** 2 * found.model.required_safety_factor
