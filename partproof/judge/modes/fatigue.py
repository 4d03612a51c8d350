"""The fatigue factor, the life and Miner's sum, from the usages that have settled."""

import copy
import dataclasses
import math
from collections.abc import Iterator

from partproof.analysis.analysed import Analysed
from partproof.analysis.duty.duty import CountedCycle, counted
from partproof.analysis.stress.failure_rules import Cyclic, Rule, WeldFatigue
from partproof.analysis.stress.strength import Worst
from partproof.analysis.stress.usage import Usage, UsageReading, usage_field
from partproof.analysis.turning import drives_a_gear, uneven_spins
from partproof.analysis.whirl import mirrors_along
from partproof.judge.assessment import Assessment, Doubt, does_not_apply
from partproof.judge.criteria import factor_criterion
from partproof.judge.duty_doubts import doubts_of_the_mix, words_for
from partproof.judge.strength import unknown_notches
from partproof.mesh.elements import Floats
from partproof.model.cycle import blocks_of
from partproof.model.cycling import Cycling
from partproof.model.loads import Moment
from partproof.model.masses import cause_of
from partproof.refine.convergence import Reading
from partproof.refine.elastic.readings import read
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.loop import Refined
from partproof.units.display import place

NAME = "fatigue"
# A field of factors is capped, so that it can be drawn where there is no stress.
HIGHEST_FACTOR = 100.0
# What a cross hole or a keyseat adds, once it has left the neutral axis; and a square's corner.
_HIDDEN_NOTCH, _ON_A_DIAGONAL = 2.5, 2**0.5
# In rows of a history: a life at which to look for damage, where the factor's spot has none.
_LONG = 1e8
# A life within so many times of the one that is needed has its spot where the factor does.
_NEAR = 1.2


def assess(found: Analysed) -> Assessment:
    refined, plan, solved = found.refined, found.plan, found.solved
    if (cycle := found.model.cycle) is None or (worst := found.fatigue) is None:
        if found.turning is not None:
            reason = "It would last, though its loads across the axis reverse at each turn."
            return Assessment(NAME, doubts=tuple(_turning(found)), reason=reason)
        return does_not_apply(NAME, "The loads are steady. If they swing, give a load cycle.")
    name = f"fatigue factor by FEA ({cycle.criterion.title()})"
    criterion = factor_criterion(
        name, worst.factor, cycle.required_factor, worst.error, at=worst.at
    )
    basis = [*governing(refined, worst), *(e.basis for e in plan.endurances), *_steady(solved)]
    doubts = [*unknown_notches(refined, plan.fatigue, cycle.required_factor, NAME), *_grown(found)]
    doubts += _turning(found)
    if duty := counted(found.model):
        doubts += _of_the_duty(found, duty, worst.factor / cycle.required_factor)
    still = not Cycling(solved.model).scales_something or all(
        b.low == b.high for b in blocks_of(cycle)
    )
    warning = "Nothing swings under the load cycle, so there is no fatigue to judge. Check it."
    return Assessment(
        NAME,
        (criterion,),
        tuple(doubts),
        tuple(dict.fromkeys(basis)),
        warnings=(warning,) * (still and len(solved.model.all_load_cases()) == 1),
    )


def _of_the_duty(found: Analysed, cycle: CountedCycle, margin: float) -> Iterator[Doubt]:
    yield from doubts_of_the_mix(found, cycle)
    if turning := cycle.duty.turning:
        yield from _half_turned(found, margin)
        for case, loads in found.model.all_load_cases().items():
            torques = (own for own in loads if isinstance(own, Moment))
            if any(drives_a_gear(own, case, turning.spin, found.solved) for own in torques):
                yield Doubt(
                    "A support takes the torque by a force across the axis, as a mating gear does, "
                    "and a support turns with the part. Give that force as a load, with its `at`."
                )


def _turning(found: Analysed) -> Iterator[Doubt]:
    """Open and not missed, since only the user knows whether a load turns with the part."""
    turned, factor = found.turning, ""
    if turned is None:
        return
    if isinstance(turned, Analysed) and turned.fatigue and turned.model.cycle:
        margin = turned.fatigue.factor / turned.model.cycle.required_factor
        if margin > 1 + turned.fatigue.error:
            yield from _half_turned(found, margin)
            return
        factor = f", for a fatigue factor of {turned.fatigue.factor:.2g}"
    yield Doubt(
        "The part spins under a load or a travel across its axis, which reverses at each "
        f"turn{factor}. Give [fatigue] its axis as `rotating`, or for a travel a cycle from -1 to "
        "1; or say steady = true on a load that turns too."
    )


def _half_turned(found: Analysed, margin: float) -> Iterator[Doubt]:
    """A half cannot be loaded across its mirror plane, as it is a quarter turn on."""
    is_notched = bool(found.plan.sharp) or any(f.concave for f in found.solved.body.faces.values())
    for case, spin in uneven_spins(found):
        stiffer = found.whirls[case].unevenness if case in found.whirls else 1.0
        is_hidden = mirrors_along(found.solved, spin)
        if is_hidden and margin < (_HIDDEN_NOTCH if is_notched else _ON_A_DIAGONAL) * stiffer:
            yield Doubt(
                "The part is not round, and a quarter turn on its loads may bend it where it is "
                "weaker. Model it with no mirror plane along its axis."
            )


def figures_of(found: Analysed) -> tuple[dict[str, float | None], Floats]:
    """The life in cycles, None if without end, and Miner's sum; and the field of the factor."""
    rule = found.plan.fatigue[0].rule
    assert isinstance(rule, Cyclic) and found.fatigue is not None
    damage = max(_damage(found.refined, measure) for measure in found.plan.fatigue)
    cycles = sum(count or 1 for count in rule.counts)
    duty, is_near = counted(found.model), None not in rule.counts and 1 / _NEAR < damage < _NEAR
    life = cycles / damage if damage > 0 else None
    if not life and duty and duty.duty.timeline.is_measured and duty.duty.width > 1:
        life = _LONG / len(duty.duty.timeline.rows)
    if life and not is_near:
        # The most damage need not be where the factor is least. A mean stress weighs otherwise in
        # a life, and the factor may go by one cycle.
        times = max(life, 1) / cycles
        each = (_repeated(own, times) for own in found.plan.fatigue)
        sums = (_damage_in(read(own, found.solved), own, found.solved) for own in each)
        damage = max(damage, max(sums) / times)
    figures = {
        "fatigue_factor": found.fatigue.factor,
        "fatigue_life": cycles / damage if damage > 0 else None,
        "fatigue_damage": None if None in rule.counts else damage,
    }
    return figures, factor_field(rule, found.solved)


def factor_field(rule: Rule, solved: SolvedMesh) -> Floats:
    return 1 / usage_field(rule, solved).max(axis=0).clip(1 / HIGHEST_FACTOR)


def _grown(found: Analysed) -> Iterator[Doubt]:
    factors = [own.found.factors for own in found.stability]
    growth = max((own.growth for own in factors if own.least >= 1), default=1.0)
    if found.swings_under_thrust:
        growth = max(growth, 1 + found.whole_sway(found.second_order))
    if growth > 1 and not found.model.large_deflection:
        yield Doubt(
            "The fatigue factor leaves out second-order bending, which may change the stress by "
            f"{growth - 1:.0%}, and so by more than its margin. Stiffen or shorten what is bent.",
            fall=min(growth - 1, 1e9),
        )


def _damage(refined: Refined[SolvedMesh], measure: Usage) -> float:
    """Of all the blocks, or of one cycle, at the spots where the measure is highest."""
    return _damage_in(refined.tracks[measure].reading, measure, refined.solved)


def _repeated(measure: Usage, times: float) -> Usage:
    rule = copy.copy(measure.rule)
    assert isinstance(rule, Cyclic)
    counts = [times * (count or 1) for count in rule.counts]
    if isinstance(rule.cycle, CountedCycle):
        rule.cycle = dataclasses.replace(rule.cycle, cycles=counts[0])
    rule.counts = [*counts]
    return dataclasses.replace(measure, rule=rule)


def _damage_in(reading: Reading, measure: Usage, solved: SolvedMesh) -> float:
    rule, most = measure.rule, 0.0
    assert isinstance(rule, Cyclic)
    for spot in reading.spots.values() if isinstance(reading, UsageReading) else ():
        given = solved, spot.stress, spot.solid, spot.under
        # The spot's usage allows for the notch's depth and the wall; its bare stress does not.
        multiple = spot.usage / (rule.usage(*given) + 1e-300)
        most = max(most, float(rule.damage(*given, multiple)[0].max()))
    return most


def governing(refined: Refined[SolvedMesh], worst: Worst) -> Iterator[str]:
    measure = worst.measure
    if not isinstance(measure, Usage) or not math.isfinite(worst.factor):
        return
    where = f"Fatigue is worst at {place(worst.at)}"
    if isinstance(rule := measure.rule.of_strength, WeldFatigue):
        yield f"{where}, a weld's toe, judged by hot-spot stress as FAT {rule.fat_class:g}."
    elif measure.where == "notches":
        depth = measure.rule.depths[worst.solid - 1]
        yield (
            f"{where}, a sharp corner, judged by the stress {depth:.2g} mm under it (the theory of "
            "critical distances). Give it a fillet; or, if it is welded, a FAT class."
        )
    elif measure.where == "sections":
        yield f"{where}, a singular spot, judged by its structural stress."
    else:
        yield f"{where}."


def _steady(solved: SolvedMesh) -> Iterator[str]:
    model, cycling = solved.model, Cycling(solved.model)
    if duty := counted(model):
        yield from words_for(duty)
        return
    loads = [load for case in model.all_load_cases().values() for load in cycling.steady(case)]
    kinds = [type(cause_of(load)).__name__.lower() for load in loads] + ["fit"] * bool(model.fits)
    if kinds:
        yield f"The cycle leaves these steady: {', '.join(dict.fromkeys(kinds))}."
    if len(model.all_load_cases()) > 1:
        yield "The part is taken to go from any load case to any other in a cycle."
