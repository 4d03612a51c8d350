"""The measures that a model needs settled, and the error that is allowed on each."""

from partproof import measure
from partproof.analysis.duty.duty import counted
from partproof.analysis.duty.every_instant import EveryInstant
from partproof.analysis.limits import in_load_cases
from partproof.analysis.statics.sections import section_targets
from partproof.analysis.stress.plan import Plan, peak_measures
from partproof.model.model import Model
from partproof.refine.elastic.readings import LargestDisplacement
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.heat import HighestTemperature
from partproof.refine.loop import Quality

# In targets: the margin of the largest displacement, which decides nothing. Less refines along
# every sharp corner of the part. A deflection that is asked for is settled to the target itself.
SHOWN_ONLY = 12.0
# The error of another instant's peak that no factor goes by. Less refines all round a keyway.
_IDLE_PEAK = 0.5


def targets_of(model: Model, solids: int, quality: Quality) -> dict[measure.Measure, float]:
    wanted = [figure for own in model.criteria for figure in in_load_cases(own, model)]
    checked, shown = [(check.fea, check.tolerance) for check in model.checks], []
    for case in model.all_load_cases():
        wanted += [*peak_measures(model, solids, case), LargestDisplacement(case=case)]
        wanted += [measure.Frequency(n + 1, case=case) for n in range(model.frequencies)]
        wanted += [measure.BucklingFactor(n + 1, case=case) for n in range(model.buckling_modes)]
        for probe in model.probes:
            wanted += [measure.Stress(probe.at, case=case), measure.Deflection(probe.at, case=case)]
        shown += section_targets(model, case)
    if model.heat:
        wanted += [HighestTemperature(), *(measure.Temperature(p.at) for p in model.probes)]
    targets = {fea: quality.share * tolerance for fea, tolerance in shown}
    targets |= dict.fromkeys(wanted, quality.target)
    for fea, tolerance in checked:
        targets[fea] = min(targets.get(fea, quality.target), quality.share * tolerance)
    return targets


def of_other_instants(first: SolvedMesh, plan: Plan, target: float) -> dict[measure.Measure, float]:
    """Of a duty, one instant is shown, and one measure reads the worst of them all."""
    targets: dict[measure.Measure, float] = {}
    if (cycle := counted(first.model)) is None:
        return targets
    for keys in cycle.key_sets(first):
        shown = keys[cycle.shown]
        rules = (getattr(own, "rule", None) for own in plan.static[shown])
        is_covered = any(isinstance(own, EveryInstant) for own in rules)
        for key in keys:
            peaks, own = {*peak_measures(first.model, len(plan.materials), key)}, plan.static[key]
            if is_covered and key != shown:
                targets |= dict.fromkeys(own, target * SHOWN_ONLY)
            allowed = target * SHOWN_ONLY if key == shown else _IDLE_PEAK
            targets |= dict.fromkeys(peaks.difference(own), allowed)
    return targets
