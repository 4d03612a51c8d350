"""The verdict in plain words."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from partproof.findings import CheckResult, CriterionResult
from partproof.judge.verdict import (
    ANSWERS,
    Tone,
    Toned,
    binding_checks,
    has_fea,
    members_of,
    own_warnings,
    stress_checks,
    toned_answer,
)
from partproof.report.text import moulding_words
from partproof.report.text.proof_words import what_is_proved
from partproof.result import NOTHING_ASKED, ONE_MESH, MachineResult, Result
from partproof.units import UnitSystem
from partproof.units.display import (
    amount,
    counted,
    factor,
    number,
    percent,
    vector,
    with_conversions,
)


@dataclass(frozen=True)
class Verdict:
    """`answer` is a few words, `reason` the figures behind it, `trust` how far they hold."""

    answer: Toned
    reason: str
    trust: tuple[Toned, ...]


def verdict_of(result: Result | MachineResult, units: UnitSystem = "si") -> Verdict:
    if isinstance(result, MachineResult):
        return _machine_verdict(result, units)
    trust = _trust_in_fea(result, units) if has_fea(result) else _trust_in_formulas(result)
    reasons = list(_reasons(result, units))
    if result.moulding:
        own = moulding_words.trust(result, units)
        trust = (
            itertools.chain(trust, own)
            if has_fea(result)
            else itertools.chain(own, _caveats(result))
        )
        others = [c for c in result.criteria if c.name != "share filled"]
        reasons = reasons if has_fea(result) else list(_unmet(others, units))
        reasons += moulding_words.reasons(result.moulding, units)
    doubts = (
        Toned(with_conversions(doubt, units), "doubt")
        for doubt in result.doubts
        if doubt not in (ONE_MESH, NOTHING_ASKED)
    )
    return Verdict(toned_answer(result), " ".join(reasons), (*trust, *doubts))


def shown_value(criterion: CriterionResult, units: UnitSystem) -> str:
    """A criterion's value, with digits enough to tell it from a limit that it misses."""
    if criterion.is_factor:
        return factor(criterion.value)
    limits = [limit for limit in (criterion.minimum, criterion.maximum) if limit is not None]
    for digits in range(4, 11):
        text = amount(criterion.value, criterion.unit, units, digits)
        if criterion.met or all(text != amount(x, criterion.unit, units, digits) for x in limits):
            break
    return text


def shown_limits(criterion: CriterionResult, units: UnitSystem) -> str:
    low, high = (amount(x, criterion.unit, units) for x in (criterion.minimum, criterion.maximum))
    if criterion.minimum is None:
        return "no limit" if criterion.maximum is None else f"at most {high}"
    return f"at least {low}" if criterion.maximum is None else f"{low} to {high}"


def static_failure(result: Result) -> str:
    """What `safety_factor` guards against."""
    names = (c.name for c in result.criteria if c.value == result.safety_factor)
    others = {
        f"safety factor against {way}": way for way in ("fracture", "collapse", "plastic strain")
    }
    first = next((name for name in names if name.startswith("safety factor against")), "")
    return others.get(first, "yield")


def governing(result: Result) -> str:
    """The way of failing that has the least factor."""
    least = result.least_factor
    if least is None:
        return ""
    if least == result.safety_factor:
        return static_failure(result)
    name = next(c.name for c in result.criteria if c.is_factor and c.value == least)
    return re.sub(r"^(safety )?factor (against|on|for) | (safety )?factor\b", "", name)


def _least(result: Result) -> str:
    """The least factor, what it guards against, and what is required of it."""
    least = result.least_factor
    needed = [c.minimum for c in result.criteria if c.is_factor and c.value == least and c.minimum]
    required = f", where {number(max(needed))} is required" if needed else ""
    return f"{factor(least)} for {governing(result)}{required}"


def _unmet(
    criteria: Sequence[CriterionResult], units: UnitSystem, where: str = ""
) -> Iterator[str]:
    for criterion in criteria:
        if not criterion.met:
            yield (
                f"Not met{where}: {criterion.name} is {shown_value(criterion, units)} "
                f"and must be {shown_limits(criterion, units)}."
            )


def _reasons(result: Result, units: UnitSystem) -> Iterator[str]:
    least = result.least_factor
    told = (least, result.safety_factor)
    others = tuple(c for c in result.criteria if not (c.is_factor and c.value in told))
    # A failure is followed by its cause, never by a factor that is met.
    factors_pass = all(c.met for c in result.criteria if c not in others)
    if factors_pass:
        yield from _unmet(others, units)
    if least is not None and math.isfinite(least) and least != result.safety_factor:
        yield f"The least safety factor is {_least(result)}."
    if result.safety_factor is not None:
        yield (
            f"The safety factor against {static_failure(result)} is "
            f"{factor(result.safety_factor)}, where {number(result.required_safety_factor)} is "
            "required."
        )
    if not factors_pass:
        yield from _unmet(others, units)
    if result.peak is not None:
        case = f" in load case {result.load_case}" if result.load_case not in ("", "main") else ""
        case += f", {result.assumption}" * bool(result.assumption)
        yield (
            f"The stress peaks at {amount(result.peak.von_mises, 'MPa', units)} (von Mises) "
            f"at {vector(result.peak.at, 'mm', units)}{case}."
        )
    if has_fea(result):
        yield from _why_no_factor(result)
    elif not result.criteria:
        yield "These are hand calculations, with no requirement to hold them against."
    elif result.holds:
        count = len(result.criteria)
        few = {1: "Its one requirement is met.", 2: "Both requirements are met."}
        yield few.get(count, f"All {count} requirements are met.")


def _why_no_factor(result: Result) -> Iterator[str]:
    if result.safety_factor is not None:
        return
    if result.peak is None:
        yield "There is no safety factor, since no stress peak could be measured."
    else:
        yield "There is no safety factor against yield."


def _trust_in_formulas(result: Result) -> Iterator[Toned]:
    if result.carried is not None:
        yield from (Toned(c.note, "bad") for c in result.criteria if not c.met and c.note)
    elif result.has_model:
        yield Toned("The stress field is not computed here: `partproof run` adds it.")
    elif result.criteria:
        yield Toned("No FEA checks these figures; only the listed requirements are judged.")
    yield from _caveats(result)


def _trust_in_fea(result: Result, units: UnitSystem) -> Iterator[Toned]:
    yield _convergence(result)
    yield from _hand_checks(result)
    yield from what_is_proved(result, units)
    yield from (Toned(with_conversions(text, units)) for text in result.basis)
    yield from _singular_spots(result, units)
    if (result.safety_factor or 1) < 1 and static_failure(result) == "yield":
        yield Toned(
            "The stress is past yield, where an elastic analysis no longer describes the part.",
            "bad",
        )
    yield from _caveats(result)


def _convergence(result: Result) -> Toned:
    if result.carried is not None:
        return Toned(f"It gives way at {result.carried:.0%}; the field is from just before.", "bad")
    error = result.peak.error if result.peak else None
    meshes = f"{len(result.passes)} meshes"
    if len(result.passes) < 2:
        return Toned("One mesh cannot show that the figures have settled.", "doubt")
    if error is None:
        return Toned(f"The mesh error of the peak is unknown after {meshes}.", "doubt")
    if not result.converged:
        remedy = "" if result.quality == "fine" else " Run it at a finer quality."
        return Toned(
            f"The figures had not all settled after {meshes}; the peak's mesh error is "
            f"estimated at {percent(error)}.{remedy}",
            "doubt",
        )
    draft = ", at draft quality" if result.quality == "draft" else ""
    return Toned(
        f"The peak settled over {meshes}{draft}; its mesh error is estimated at {percent(error)}.",
        "good",
    )


def _hand_checks(result: Result) -> Iterator[Toned]:
    agreeing, binding = (
        binding_checks(result, "agrees"),
        [c for c in stress_checks(result) if c.binding],
    )
    if agreeing:
        gap = max((abs(c.difference) for c in agreeing if c.difference is not None), default=None)
        within = "" if gap is None else f" (largest difference {percent(gap)})"
        if len(binding) == 1:
            yield Toned(f"The hand calculation of {binding[0].name} agrees{within}.", "good")
        else:
            verb = "agrees" if len(agreeing) == 1 else "agree"
            yield Toned(f"{len(agreeing)} of {len(binding)} hand checks {verb}{within}.", "good")
    elif not binding:
        yield Toned("No hand calculation confirms the FEA. A section check gives one.", "doubt")
    for check in binding_checks(result, "disagrees"):
        yield Toned(
            f"FEA and formula disagree on {check.name}: {percent(check.difference, signed=True)}, "
            f"where {percent(check.tolerance)} is allowed.",
            "bad",
        )
    if unsettled := binding_checks(result, "unconverged"):
        yield Toned(f"The FEA had not settled for {_names(unsettled)}.", "doubt")
    if outside := binding_checks(result, "out-of-range"):
        tone: Tone = "plain" if agreeing else "doubt"
        yield Toned(f"No formula applies here for {_names(outside)}.", tone)
    given = [check for check in result.checks if not check.automatic]
    if shown := [c for c in given if not c.binding and c.verdict == "disagrees"]:
        yield Toned(f"Disagreeing, but shown for comparison only: {_names(shown)}.")


def _singular_spots(result: Result, units: UnitSystem) -> Iterator[Toned]:
    spots = [spot for spot in result.hot_spots if spot.status == "singular"]
    if not result.covers_singular_spots:
        text = "The safety factor does not cover a singular spot"
        if uncut := [spot for spot in spots if spot.structural_stress is None]:
            worst = max(uncut, key=lambda spot: spot.stress_at_distance or 0)
            text += (
                f" at {vector(worst.at, 'mm', units)}: {amount(worst.distance, 'mm', units, 3)} "
                f"from it the stress is still {amount(worst.stress_at_distance, 'MPa', units)}"
            )
        yield Toned(f"{text}.", "doubt")
    elif stresses := [spot.structural_stress for spot in spots if spot.structural_stress]:
        one, most = len(spots) == 1, amount(max(stresses), "MPa", units)
        yields = f" {'It' if one else 'They'} may yield locally, which a ductile part survives."
        yield Toned(
            f"The factor covers {counted(len(spots), 'singular spot')} by the stress that the "
            f"section carries, {'up to ' * (not one)}{most}."
            + yields
            * (static_failure(result) == "yield" and result.safety_factor is not None)
        )
    elif spots:
        yield Toned(
            f"The peak leaves out {counted(len(spots), 'singular spot')}, where stress depends on "
            "the mesh; a short way off, it is below the peak."
        )


def _caveats(result: Result) -> Iterator[Toned]:
    if assumed := sum(info.origin == "assumed" for info in result.parameter_info.values()):
        yield Toned(f"It rests on {counted(assumed, 'assumed input')}.")
    if warnings := own_warnings(result):
        yield Toned(f"Read the {counted(len(warnings), 'warning').removeprefix('1 ')}.", "doubt")


def _names(checks: Sequence[CheckResult]) -> str:
    names = [check.name for check in checks]
    return "; ".join(names if len(names) <= 3 else [*names[:2], f"{len(names) - 2} more"])


def _machine_verdict(machine: MachineResult, units: UnitSystem) -> Verdict:
    groups: dict[Toned, list[str]] = {}
    for label, part in members_of(machine):
        groups.setdefault(toned_answer(part), []).append(label)
    trust = tuple(
        Toned(f"{answer}: {', '.join(groups[answer])}.", answer.tone)
        for answer in sorted(groups, key=ANSWERS.index)
    )
    return Verdict(toned_answer(machine), " ".join(_machine_reasons(machine, units)), trust)


def _machine_reasons(machine: MachineResult, units: UnitSystem) -> Iterator[str]:
    rated = [part for part in machine.parts if part.least_factor is not None]
    weakest = min(rated, key=lambda part: part.least_factor or 0, default=None)
    least = weakest.least_factor if weakest else None
    if not weakest or all(c.met for c in weakest.criteria if c.is_factor and c.value == least):
        for part in machine.parts:
            yield from _unmet(part.criteria, units, f" in {part.label}")
    if weakest:
        yield f"The weakest part is {weakest.label}: its safety factor is {_least(weakest)}."
    yield from _unmet(machine.summary.criteria, units)
    if not any(has_fea(part) for part in machine.parts):
        yield "These are hand calculations; no FEA checks them."
