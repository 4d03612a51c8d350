"""The share by which a figure could be off and change no answer; nought if that is not known."""

from partproof import measure
from partproof.analysis.limits import in_load_cases
from partproof.analysis.stress.plan import Plan
from partproof.analysis.stress.usage import Usage
from partproof.analysis.targets import SHOWN_ONLY
from partproof.model.model import Model
from partproof.refine.convergence import Reading
from partproof.refine.elastic.readings import LargestDisplacement

# The share of its margin that counts for a structural stress which governs, on a dear mesh.
_OF_A_WIDE_MARGIN = 0.15
# In targets: the margin of a frequency, at most, on a dear mesh; and on one three times as large,
# since the whole of a thin-walled frame would have to be finer.
_SHOWN_FREQUENCY, _SHOWN_IF_DEARER = 9.0, 15.0
# From here on, a further mesh is a wait that a figure with a wide margin is not worth.
DEAR_DOFS = 50_000
# From here on a factor takes some 0.4 GB, and the first mesh's is not kept beside the others.
LARGE_DOFS = 150_000


def of_shown(figure: measure.Measure, reading: Reading, target: float) -> float:
    return SHOWN_ONLY * target * (1 + reading.is_dear) * isinstance(figure, LargestDisplacement)


def of_usage(figure: Usage, reading: Reading, plan: Plan, target: float) -> float:
    margin = plan.margin(figure, reading.value)
    if figure.where != "sections":
        return margin * (figure.where == "field")
    # One that is below the field's own usage sets no factor.
    below = min(1 - reading.value / (reading.scale or 1), 2 * SHOWN_ONLY * target)
    return max(min(margin, below), _OF_A_WIDE_MARGIN * margin * reading.is_dear)


def of_frequency(figure: measure.Frequency, reading: Reading, model: Model, target: float) -> float:
    """To the limits on it. One that a check reads has none."""
    if not reading.is_dear or any(isinstance(c.fea, measure.Frequency) for c in model.checks):
        return 0.0
    is_large = reading.price > LARGE_DOFS / DEAR_DOFS
    found = [(_SHOWN_IF_DEARER if is_large else _SHOWN_FREQUENCY) * target]
    for own in model.criteria:
        if figure in in_load_cases(own, model):
            found += [abs(reading.value / end - 1) for end in (own.minimum, own.maximum) if end]
    return min(found)
