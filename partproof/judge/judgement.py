"""An analysis as a result with its figures and hand checks, and an assessment of each mode."""

import dataclasses
from collections.abc import Iterator

from partproof.analysis.analysed import Analysed, GaveWay
from partproof.analysis.duty.duty import counted
from partproof.judge import assumptions, giving_way
from partproof.judge.assessment import Assessment, Doubt, Judged, does_not_apply
from partproof.judge.checks.second_proof import checks_of
from partproof.judge.duty_doubts import with_unsolved_instants
from partproof.judge.figures.counted import with_counted
from partproof.judge.figures.field import figures_of
from partproof.judge.figures.free_body import with_acceleration
from partproof.judge.figures.heat import with_heat
from partproof.judge.figures.lugs import with_lugs
from partproof.judge.figures.printing import with_printing
from partproof.judge.figures.shorthands import with_shorthands
from partproof.judge.figures.welds import with_welds
from partproof.judge.in_service import with_service
from partproof.judge.modes import (
    buckling,
    collapse,
    creep,
    fatigue,
    fracture,
    layers,
    limits,
    lug,
    resonance,
    slip,
    temperature,
    weld,
    yielding,
)
from partproof.judge.verdict import with_verdict
from partproof.judge.weights import with_weights_in_doubt
from partproof.result import Result

# Those that the stiffness bears on, which are judged again once heat and creep have lowered it.
_OF_STIFFNESS = ("yield", "collapse", "fracture", "buckling", "creep", "slip", "layers")


def judged(base: Result, found: Analysed | GaveWay) -> Judged:
    """`base` holds any closed-form results."""
    if isinstance(found, GaveWay):
        from partproof.judge.figures.load_path import analysis_of

        figures = {"analysis": analysis_of(found.model), "carried": 0.0}
        required = found.model.required_safety_factor
        result = dataclasses.replace(base, **figures, required_safety_factor=required)  # type: ignore[arg-type]
        return Judged(result, (_gave_way(found),))
    result = _figures(base, found)
    modes, doubts = _in_time(found)
    # Statics on the shape as drawn says little of one that has deflected far.
    checks = () if found.model.large_deflection else result.checks
    peak = result.peak.von_mises if result.peak else 0.0
    disagreeing = list(assumptions.doubts_of_checks(checks, peak))
    doubts += disagreeing
    for how, held in found.ends.items():
        if isinstance(held, str):
            doubts.append(Doubt(f"{how.capitalize()}, the part could not be solved: {held}"))
            continue
        there, doubted = _in_time(held)
        modes += (_at_end(own, how) for own in there if own.name != fatigue.NAME)
        if isinstance(held, Analysed) and held.has_surely_failed:
            # What may save it in another state does not in this one.
            doubts = [dataclasses.replace(own, rise=0.0) for own in doubts]
        doubts += doubted
    warnings = (
        *result.warnings,
        *assumptions.warnings_of(found),
        *(own.text for own in disagreeing),
    )
    if isinstance(found.in_service, str):
        doubts.append(Doubt(f"Without its load factors, it was not solved: {found.in_service}"))
    whole = Judged(dataclasses.replace(result, warnings=warnings), tuple(modes), tuple(doubts))
    whole = _in_service(base, whole, found.in_service)
    if found.shaken:
        from partproof.judge.shaking import with_shaking

        whole = with_shaking(whole, found, _in_time)
    if found.weighed:
        whole = with_weights_in_doubt(whole, found, lambda own: judged(base, own))

    def least_factor(own: Analysed) -> float | None:
        return with_verdict(*(whole if own is found else judged(base, own))).least_factor

    return whole._replace(result=with_printing(whole.result, found, least_factor))


def _in_service(base: Result, factored: Judged, serving: Analysed | GaveWay | str | None) -> Judged:
    if isinstance(serving, GaveWay):
        return factored._replace(assessments=(*factored.assessments, _gave_way(serving)))
    if not isinstance(serving, Analysed) or not (serving.model.cycle or serving.model.criteria):
        return factored
    return with_service(factored, judged(base, serving), {c.name for c in serving.model.criteria})


def _in_time(found: Analysed | GaveWay) -> tuple[list[Assessment], list[Doubt]]:
    """As new, and once heat and creep have softened it."""
    if isinstance(found, GaveWay):
        return [_gave_way(found)], []
    each = _assessments(found)
    modes = [own for own in each if own.name in _OF_STIFFNESS or not found.is_softened]
    modes += limits.assess(found)
    modes += limits.assess(found.yielded) if isinstance(found.yielded, Analysed) else ()
    modes = [with_unsolved_instants(found, own) for own in modes]
    doubts = list(assumptions.doubts_of(found))
    for later, doubted in map(_in_time, found.softened):
        modes += later
        doubts += doubted
    return modes, doubts


def _at_end(assessment: Assessment, how: str) -> Assessment:
    criteria = tuple(
        dataclasses.replace(own, note=f"{how.capitalize()}. {own.note}".strip())
        for own in assessment.criteria
    )
    return dataclasses.replace(assessment, criteria=criteria, warnings=(), notes=())


def _gave_way(found: GaveWay) -> Assessment:
    return Assessment(
        giving_way.mode_of(found.collapsed.cause), (giving_way.carried(found.collapsed),)
    )


def _assessments(found: Analysed) -> Iterator[Assessment]:
    plastic = layers.without_layers(found)
    for mode in (
        yielding,
        collapse,
        fracture,
        fatigue,
        buckling,
        creep,
        temperature,
        resonance,
        slip,
    ):
        yield mode.assess(plastic if mode in (yielding, collapse, fracture, creep) else found)
    if found.model.bolts:
        # What only a load path has is loaded only for one, since that takes a while.
        from partproof.judge.modes import bolt

        yield bolt.assess(found)
    else:
        yield does_not_apply("bolt", "The model has no bolt.")
    yield weld.assess(found)
    yield lug.assess(found)
    yield layers.assess(found)
    yield from layers.of_infill(found)
    if found.model.assembly:
        from partproof.judge.modes import key

        yield from key.assess(found)
    yield does_not_apply("filling", "The model has no moulding.")


def _figures(base: Result, found: Analysed) -> Result:
    worst, result = found.worst, figures_of(base, found)
    checks = checks_of(found.refined, worst.case, worst.spots, worst.peak)
    result = with_welds(dataclasses.replace(result, checks=tuple(checks)), found)
    if found.path or found.collapse:
        from partproof.judge.figures.load_path import with_collapse, with_path

        result = with_path(result, found, found.path) if found.path else result
        result = with_collapse(result, found, found.collapse) if found.collapse else result
    if found.model.assembly:
        from partproof.judge.modes.key import with_flanks

        result = with_flanks(result, found)
    result = with_acceleration(with_lugs(result, found), found)
    result = with_counted(result, found, cycle) if (cycle := counted(found.model)) else result
    result = with_shorthands(result, found.typed, found.solved.body) if found.typed else result
    return with_heat(result, found.solved) if found.model.heat else result
