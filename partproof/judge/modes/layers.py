"""The layers of a print parting, at once or in time; and its skin buckling over the infill."""

import dataclasses
import math
from collections.abc import Iterator

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.analysis.printing.skin import wrinkling_of
from partproof.analysis.stress.failure_rules import is_of_layers
from partproof.analysis.stress.strength import Strength, Worst
from partproof.findings import CriterionResult
from partproof.judge.assessment import Assessment, Doubt, does_not_apply
from partproof.judge.criteria import factor_criterion
from partproof.judge.modes import buckling
from partproof.judge.strength import unknown_notches
from partproof.judge.verdict import NO_STRENGTH
from partproof.materials import layers
from partproof.units.display import direction, period, place

NAME = "layers"
# Of the highest usage: what a solver's tolerance leaves in layers that carry nothing.
_ROUND_OFF = 1e-5
_BEFORE_BUCKLING = "The layers part before it can buckle."
AT_ONCE, IN_TIME = (f"safety factor against the layers parting{s}" for s in ("", " in time"))


def without_layers(found: Analysed) -> Analysed:
    """For the modes of the plastic itself."""
    if not any(map(layers.has_layers, found.plan.materials)):
        return found
    strengths = {key: own.without_layers for key, own in found.strengths.items()}
    return dataclasses.replace(found, strengths=strengths)


def assess(found: Analysed) -> Assessment:
    if not any(map(layers.has_layers, found.plan.materials)):
        return does_not_apply(NAME, "The part is not printed in layers.")
    if not found.worst.rated:
        return Assessment(NAME, doubts=(Doubt(NO_STRENGTH),))
    each = [own.of_layers for own in found.strengths.values()]
    if not (each := [own for own in each if own.usage > _ROUND_OFF * found.worst.usage]):
        if unsolved := tuple(_if_reversed(found)):
            return Assessment(NAME, doubts=unsolved)
        return Assessment(NAME, reason="Nothing pulls or shears the layers.")
    first = min(each, key=lambda own: own.safety_factor or 0)
    rows = [_criterion(found, AT_ONCE, first, first.worst, first.safety_factor or 0)]
    if creeping := [own for own in each if own.creep_factor is not None]:
        first = min(creeping, key=lambda own: own.creep_factor or 0)
        rows.append(_criterion(found, IN_TIME, first, first.creep, first.creep_factor or 0))
    # Of each name the least, which comes last.
    hastened = sorted(buckling.of_layers(found), key=lambda row: -(row.value or 0))
    for row in {row.name: row for row in hastened}.values():
        rows.append(dataclasses.replace(row, note=f"{_BEFORE_BUCKLING} {row.note}"))
    measures = [m for own in found.plan.static.values() for m in own if is_of_layers(m)]
    required = found.model.required_safety_factor
    doubts = unknown_notches(found.refined, measures, required, "parting of the layers")
    return Assessment(
        NAME, tuple(rows), (*doubts, *_if_reversed(found)), tuple(_basis(found, first))
    )


def _if_reversed(found: Analysed) -> Iterator[Doubt]:
    """A part that is far gone is not solved at the other end of its cycle."""
    if (cycle := found.model.cycle) and cycle.reverses and found.has_surely_failed:
        yield Doubt(
            "The layers with the loads reversed, when a push on them is a pull: the part fails "
            "before that is solved. Mend what fails, and run it again."
        )


def _left(found: Analysed, case: str, worst: Worst, lasts: bool) -> float:
    material = found.plan.materials[worst.solid - 1]
    celsius = np.max(found.solved.celsius(worst.solid, np.array([worst.at]), [case]))
    duration = found.model.duration
    return float(
        material.lasting_share(duration, celsius) if lasts else material.strength_left(celsius)
    )


def _criterion(
    found: Analysed, name: str, strength: Strength, worst: Worst, factor: float
) -> CriterionResult:
    """Its stress is the pull across the layers that would be as bad."""
    across = layers.strengths_across(found.plan.materials[worst.solid - 1])[0]
    return factor_criterion(
        name,
        factor,
        found.model.required_safety_factor,
        max(worst.error, strength.error),
        at=worst.at,
        case=strength.case,
        stress=worst.usage * across * _left(found, strength.case, worst, name == IN_TIME),
    )


def _basis(found: Analysed, strength: Strength) -> Iterator[str]:
    worst = strength.creep if strength.creep.usage > 0 else strength.worst
    material, duration = found.plan.materials[worst.solid - 1], found.model.duration
    (across, shear), up = layers.strengths_across(material), layers.up_of(material)
    yield (
        f"Printed with {direction(up)} up."
        if up
        else "No direction is given to print it in, so each place is taken to lie at its worst."
    )
    text = f"The layers of {material.name} part at {across:.3g} MPa, or {shear:.3g} MPa of shear"
    if (left := _left(found, strength.case, worst, strength.creep.usage > 0)) < 1:
        time = "years" if duration is None else period(duration)
        text += f", and keep {left:.0%} of that{f' over {time}' * (strength.creep.usage > 0)}"
    yield f"{text}."
    yield from material.data_notes


def of_infill(found: Analysed) -> Iterator[Assessment]:
    """What it leaves in doubt of other modes."""
    if all(layers.infill_of(own) == 1 for own in found.plan.materials):
        return
    factor, at = (math.inf, None) if found.is_softened else wrinkling_of(found.solved)
    if at and factor < found.model.required_safety_factor:
        text = (
            f"The skin at {place(at)} may wrinkle over the infill, at about {factor:.2g} times the "
            "loads. Give it more infill, or a thicker skin."
        )
        yield Assessment(buckling.NAME, doubts=(Doubt(text),))
    if found.model.bolts:
        text = (
            "The bearing and the thread of a bolt are those of solid plastic, and this part has an "
            "infill. Print it solid, or judge the plastic round the bolt by a test."
        )
        yield Assessment("bolt", doubts=(Doubt(text),))
