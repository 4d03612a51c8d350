"""A model by the analysis that it names, with each assumption of that tested on the solution."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from partproof import measure
from partproof.analysis.analysed import NOTICEABLE, Analysed, GaveWay
from partproof.analysis.buckling.stability import stability_of
from partproof.analysis.gaps import closing_of
from partproof.analysis.limits import limits_of
from partproof.analysis.linear import Analysis
from partproof.analysis.notch_yield import notch_strain_of, notch_yield_of, weakest_of
from partproof.analysis.reach import SLIGHT, reach_of, taken
from partproof.analysis.softening import evenly_relaxed
from partproof.analysis.stationary_creep import with_stationary_creep
from partproof.analysis.stiffness import mean_lasting_shares, shedding
from partproof.analysis.stress.strength import strength_of, worst_of
from partproof.analysis.turning import turned_limits
from partproof.analysis.whirl import Whirl, spins_of, whirl_of
from partproof.errors import AnalysisError, FreeToMove
from partproof.model.loads import Gravity
from partproof.model.masses import cause_of
from partproof.refine.loop import Refined
from partproof.solve.elastic.second_order import SecondOrder, bound

if TYPE_CHECKING:
    from partproof.analysis.nonlinear.limit_load import Limits

# Of the collapse load: a path is followed no further, since its strain has no bound there.
_SHORT_OF_COLLAPSE = 0.97
# A part whose next term adds more than this to the loads' work collapses sooner than it would on
# its shape as drawn.
_SOFTENS = 0.05


def analysed(study: Analysis, is_softened: bool) -> Analysed | GaveWay:
    """`study` is linear. A part that `is_softened` has had its buckling judged."""
    model, collapse, strongest = study.model, None, dict[str, float]()
    if model.is_nonlinear or model.wants_collapse:
        # Loaded only for the models that need it, since it takes a while.
        from partproof.analysis.nonlinear.factors import factors_of
        from partproof.analysis.nonlinear.load_path import CarriesNothing

        study, collapse, strongest = _beyond_linear(study)
        try:
            refined: Refined[Any] = study.run()
        except CarriesNothing as nothing:
            return GaveWay(model, nothing.collapsed)
    else:
        refined = study.run()
    if collapse:
        refined = dataclasses.replace(refined, tracks={**refined.tracks, **collapse.refined.tracks})
    solved, plan = refined.solved, study.plan
    strengths = {key: strength_of(refined, plan, key) for key in solved.solutions}
    factors = {
        key: factors_of(refined, study, own, strongest.get(key))
        for key, own in strengths.items()
        if model.is_nonlinear
    }
    strengths |= {key: own.strength for key, own in factors.items()}
    found = Analysed(
        refined=refined,
        plan=plan,
        strengths=strengths,
        limits=tuple(limits_of(refined)),
        warming=study.warming(solved.warmth),
        fatigue=worst_of(refined, plan.fatigue, plan.fatigue[0].rule) if plan.fatigue else None,
        factors=factors,
        is_softened=is_softened,
        collapse=collapse,
        whirls={whirl.case: whirl for whirl in _whirls(study, refined)},
        closing=closing_of(study.first, model.required_safety_factor),
    )
    found = dataclasses.replace(found, turned=turned_limits(found, study))
    found = _with_notches(with_stationary_creep(evenly_relaxed(found), study), study)
    if not is_softened:
        found = _with_stability(found, study)
        found = dataclasses.replace(found, stiffness=float(mean_lasting_shares(study.first).min()))
        if found.is_forced:
            found = dataclasses.replace(found, shedding=shedding(study.first, study.first_solves))
    found = dataclasses.replace(found, second_order=_left_out(found, study))
    if not is_softened and study.quality.most_passes > 1:
        found = _with_reach(found, study)
    study.forget()
    return found


def _with_reach(found: Analysed, study: Analysis) -> Analysed:
    order, most = found.second_order, taken(found)
    is_beyond = found.model.required_safety_factor < most < np.inf
    if is_beyond and order.change(most / found.stiffness) > SLIGHT:
        # It may be only the bound.
        order = second_order_of(study)
    change = order.change(most) if is_beyond else 0.0
    return dataclasses.replace(found, reach=reach_of(found, study, order), change_at_limit=change)


def _left_out(found: Analysed, study: Analysis) -> SecondOrder:
    if found.solved.vibration and (found.model.criteria or found.whirls):
        return second_order_of(study)
    if found.model.large_deflection:
        return SecondOrder()
    order = rough_order(study)
    # The bound is of the whole stress, and blind to what a thrust does to a sag or to a swing.
    may_sway = found.swings_under_thrust or any(own.follows_deflection for own in found.limits)
    # A softer part deflects as one under more load does.
    lasting = order.scaled(1 / found.stiffness)
    if may_sway or order.stretch > NOTICEABLE or found.could_turn(lasting):
        return second_order_of(study)
    return order


def _beyond_linear(study: Analysis) -> tuple[Analysis, Limits | None, dict[str, float]]:
    """The analysis to run, the collapse, and its factors if they are the part's strength."""
    from partproof.analysis.nonlinear.limit_load import find_limits
    from partproof.analysis.nonlinear.load_path import PathAnalysis

    model = study.model
    hardens = any(len(m.flow_curve) > 1 for m in study.materials) if model.plasticity else False
    # Hardening and a change of shape can carry a part past that load, or fail it sooner.
    is_strength = model.plasticity and not (hardens or model.large_deflection)
    collapse = find_limits(study) if model.wants_collapse or is_strength else None
    each = collapse.refined.solved.limits if collapse and is_strength else {}
    strongest = {case: own.factor for case, own in each.items()}
    if not model.is_nonlinear:
        return study, collapse, strongest
    short = {case: _SHORT_OF_COLLAPSE * factor for case, factor in strongest.items()}
    given = model, study.body, study.quality, study.solver, study.deadline
    path = PathAnalysis(*given, {case: own for case, own in short.items() if own < 1})
    path.timings, path.moduli, path.known_limit = study.timings, study.moduli, study.known_limit
    path.follows_snaps, path.seeks_buckling = study.follows_snaps, study.seeks_buckling
    return path, collapse, strongest


def _whirls(study: Analysis, refined: Refined[Any]) -> Iterator[Whirl]:
    for case, spin in spins_of(study.model):
        if case not in study.spinning:
            continue
        is_followed = measure.Frequency(case=case) in refined.tracks
        level = refined.solved if is_followed else study.first
        whirl = whirl_of(study.first, level, case, spin, study.spinning[case])
        yield dataclasses.replace(whirl, growth=whirl.growth * _share_that_turns(study, case))


def _share_that_turns(study: Analysis, case: str) -> float:
    """Of the deflection. The sag under its weight stands still, whatever the speed."""
    loads = [load for load in study.cases[case] if not isinstance(cause_of(load), Gravity)]
    if len(loads) == len(study.cases[case]) or study.model.has_contact:
        return 1.0
    states = study.first_solves.solution(loads), study.first.solutions[case]
    turning, whole = (np.abs(own.displacement).max() for own in states)
    return min(float(turning / whole), 1.0)


def _with_notches(found: Analysed, study: Analysis) -> Analysed:
    solved, strengths, model = found.solved, found.strengths, found.model
    if model.local_yield and not model.plasticity:
        found = dataclasses.replace(found, notch_strain=notch_strain_of(solved, study, strengths))
    needed = model.required_safety_factor
    if model.large_deflection and (
        min(found.margins(), default=1) >= 1 or second_order_of(study).softening * needed > _SOFTENS
    ):
        return found
    if model.assembly:
        from partproof.analysis.flank_pressures import has_crushed_flanks

        # No collapse load could save it, and one with contact is dear.
        if has_crushed_flanks(found):
            return found
    section = weakest_of(study, solved, strengths)
    own = notch_yield_of(study, solved, strengths, section, found.collapse) if section else None
    if own is None:
        return dataclasses.replace(found, whole_section=section)
    helps = own.failure or own.factor > (found.worst.safety_factor or 0)
    return dataclasses.replace(found, collapse=own.limits, notch_yield=own if helps else None)


def _with_stability(found: Analysed, study: Analysis) -> Analysed:
    cycle, factors = found.model.cycle, {k: s.least_factor for k, s in found.strengths.items()}
    for key, own in found.factors.items():
        if own.is_least and not found.model.plasticity:
            # It has not yielded, however far the path got.
            factors[key] = max(
                factors[key] or 0, 1 / max(own.strength.usage, own.strength.creep.usage, 1e-9)
            )
        if found.model.large_deflection and not found.model.plasticity and factors[key]:
            # The real part's factor adds the second-order bending itself.
            usage = max(own.strength.usage, own.strength.creep.usage, 1e-9)
            growth = study.screen.growth_in(study.first, key)
            factors[key] = max(factors[key] or 0, growth / usage * (growth > 1))
    if found.notch_yield:
        factors = {k: max(own or 0, found.notch_yield.factor) for k, own in factors.items()}
    fatigue = cycle.required_factor * found.fatigue.usage if cycle and found.fatigue else 0.0
    stability = stability_of(found.refined, study.screen, factors, fatigue)
    return dataclasses.replace(found, stability=tuple(stability))


def rough_order(study: Analysis) -> SecondOrder:
    """A bound from the first mesh, in the worst load case."""
    first, modulus = study.first, max(material.youngs_modulus for material in study.materials)
    each = (first.solutions[key] for key in first.solutions)
    return _worst(bound(first.mesh, own.displacement, own.point_stress, modulus) for own in each)


def second_order_of(study: Analysis) -> SecondOrder:
    """By solving the first mesh, if it has a state at small deflection."""
    try:
        with study.timed("solve"):
            return _worst(study.first_solves.second_order(own) for own in study.cases.values())
    except (AnalysisError, FreeToMove):
        return rough_order(study)


def _worst(orders: Iterator[SecondOrder]) -> SecondOrder:
    return SecondOrder(*map(max, zip(*map(dataclasses.astuple, orders), strict=True)))
