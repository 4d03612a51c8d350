"""A verdict that would turn if the steady forces were weights, and their masses vibrated too."""

import dataclasses
import math
from collections.abc import Callable, Mapping

from partproof.analysis.analysed import Analysed, GaveWay
from partproof.analysis.vibration.weights import added_masses
from partproof.judge.assessment import Assessment, Doubt, Judged
from partproof.judge.verdict import with_verdict
from partproof.model.loads import Load
from partproof.result import Result
from partproof.units.display import amount, number

_REMEDY = (
    "If it is a weight, type it in kg or as a [[mass]]. If it is none, as the pull of a spring or "
    "a cable, give it massless = true."
)


def with_weights_in_doubt(
    typed: Judged, found: Analysed, judge: Callable[[Analysed | GaveWay], Judged]
) -> Judged:
    assert found.typed is not None and found.weighed is not None
    model, weighed = found.weighed
    subject, mine = _subject(added_masses(found.typed, model)), with_verdict(*typed)
    other = None if isinstance(weighed, str) else with_verdict(*judge(weighed))
    if other and other.outcome == mine.outcome != "undecided":
        text = f"{subject} The part {mine.outcome} either way; the figures leave that mass out."
        basis = (*typed.result.basis, text)
        return typed._replace(result=dataclasses.replace(typed.result, basis=basis))
    effect = _effect(other) if other else f"could not be solved: {weighed}"
    text = f"{subject} With that mass vibrating too, the part {effect} {_REMEDY}"
    if mine.outcome == "fails":
        if not (other and other.outcome == "holds"):
            return typed
        missed = (own.name for own in mine.failure_modes if own.state == "missed")
        doubts = (Assessment(name, doubts=(Doubt(text, rise=math.inf),)) for name in missed)
        return typed._replace(assessments=(*typed.assessments, *doubts))
    states = {own.name: own.state for own in mine.failure_modes}
    worse = [
        Assessment(own.name, doubts=(Doubt(text),))
        for own in (other.failure_modes if other else ())
        if own.state == "missed" or own.state == "open" != states.get(own.name)
    ]
    if worse or mine.outcome == "undecided":
        return typed._replace(assessments=(*typed.assessments, *worse))
    return typed._replace(doubts=(*typed.doubts, Doubt(text)))


def _subject(masses: Mapping[Load, float]) -> str:
    each: dict[str, None] = {}
    for load, mass in masses.items():
        size = amount(math.hypot(*vars(load)["value"]), "N")
        name = repr(load.name) if load.name else f"of {size}"
        each[f"{name} may be the weight of {number(mass, 2)} kg"] = None
    return f"The force {', and the force '.join(each)}."


def _effect(other: Result) -> str:
    words = {"holds": "holds", "fails": "fails", "undecided": "is not proven"}[other.outcome]
    if other.least_factor is None:
        return f"{words}."
    return f"{words}, with a factor of {number(other.least_factor, 2)} in {other.governing}."
