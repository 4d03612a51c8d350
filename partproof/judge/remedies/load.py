"""The multiple of its loads that a part takes, and the loads that this makes."""

import math
from collections.abc import Iterator, Sequence

from partproof.analysis.analysed import Analysed
from partproof.analysis.reach import BUCKLING, CONTACT, DEFLECTION, SLIGHT, WHIRL
from partproof.errors import InputError
from partproof.findings import CriterionResult, Remedy
from partproof.judge.assessment import Assessment
from partproof.judge.figures.markers import UNITS
from partproof.judge.remedies.shortfall import (
    Shortfall,
    is_proportional,
    rounded_down,
    unseen_peak,
)
from partproof.judge.verdict import factor_of
from partproof.model.checks import Criterion
from partproof.model.loads import Gravity, Load, Spin
from partproof.model.masses import Mass, typed_mass
from partproof.model.model import Model
from partproof.model.slings import Sling
from partproof.model.supports import moves
from partproof.result import Result
from partproof.units import to_number
from partproof.units.display import number, unit_text

# Less load does nothing for these.
_NOT_OF_LOAD = ("resonance", "temperature", "filling")
# Not buckling, whose factor a run finds only as closely as its margin needs.
_IN_PROPORTION = ("yield", "fracture", "fatigue", "creep", "weld", "weld line", "lug")
_MOST_LISTED = 4
# Of the stress: with more from its own mass, lighter bodies alone do not give the factor.
_OWN_MASS = 0.03
# Of the factor against yield: a buckling factor above this says nothing new.
_TELLING = 0.99
_BEYOND = {
    BUCKLING: "Under more it may buckle.",
    CONTACT: "Under more, two of its faces meet.",
    DEFLECTION: "Under more it deflects too far for this solution: run it with that load.",
    WHIRL: "Any faster, it may near a critical speed.",
}


def margins_of(
    result: Result, assessments: Sequence[Assessment], found: Analysed | None
) -> dict[str, float]:
    """By its name, the multiple of the loads at which each mode would just be met."""
    owners = {own.name: mode.name for mode in assessments for own in mode.criteria}
    limits = {
        own.criterion.name
        for state in ((found, found.in_service) if found else ())
        for own in (state.limits if isinstance(state, Analysed) else ())
        if own.follows_deflection and _is_a_most(own.criterion)
    }
    peak, margins = unseen_peak(found) if found else 1.0, dict[str, float]()
    for criterion in result.criteria:
        name, factor = owners.get(criterion.name, criterion.name), factor_of(criterion)
        grows = criterion.is_factor or criterion.name in limits
        if grows and name not in _NOT_OF_LOAD and factor is not None and math.isfinite(factor):
            margin = factor / _required(criterion) / (1 if "fatigue" in criterion.name else peak)
            margins[name] = min(margins.get(name, math.inf), margin)
    if found and (rough := _rough_buckling(found) / peak) < margins.get("buckling", math.inf):
        margins["buckling"] = rough
    for name, multiple in found.reach.items() if found and margins else ():
        margin = multiple / result.required_safety_factor / peak
        if margin < margins.get(name, math.inf):
            margins[name] = margin
    if result.carried is not None and margins:
        least = min(margins, key=margins.__getitem__)
        margins[least] = min(margins[least], result.carried / result.required_safety_factor)
    return margins


def _rough_buckling(found: Analysed) -> float:
    """The margin that a finer mesh could leave, where the verdict needed only the first."""
    factors = [
        own.found.at_least
        for own in found.stability * (found.model.mesh_size is None)
        if own.found.at_least < _TELLING * (own.loading.yield_factor or math.inf)
    ]
    return min(factors, default=math.inf) / found.model.required_safety_factor


def _is_a_most(criterion: Criterion) -> bool:
    return (criterion.minimum or 0) <= 0 <= (criterion.maximum or 0)


def _required(criterion: CriterionResult) -> float:
    return (criterion.minimum or 1.0) if criterion.is_factor else 1.0


def capacity(
    result: Result, margins: dict[str, float], model: Model | None, found: Analysed | None
) -> str:
    """The sentence that says how much it takes."""
    name = min(margins, key=margins.__getitem__)
    if (multiple := margins[name]) <= 0:
        return "It carries none of its loads."
    multiple = rounded_down(multiple)
    is_exact = found is not None and is_proportional(found) and unseen_peak(found) == 1
    is_exact &= name in (*_IN_PROPORTION, "collapse", "buckling")
    is_exact &= not (name == "buckling" and found and math.isfinite(_rough_buckling(found)))
    reach = found.reach if found else {}
    is_exact &= name not in reach and not (found and found.change_at_limit > SLIGHT)
    loads = _listed(model, multiple)
    how = "at least " if name in reach else "about " * (not is_exact)
    text = f"With the factor required, it takes {how}{number(multiple)} "
    text += f"times {_what_acts(model)}{loads and ': '}{loads}{' (an estimate)' * (not is_exact)}."
    left = [
        own.name
        for own in result.failure_modes
        if own.name not in margins and own.state in ("missed", "open")
    ]
    left += [own for own in reach if math.isnan(reach[own]) and own not in left]
    text += f" {_BEYOND[name]}" if name in reach else ""
    return text + f" That leaves out: {', '.join(left)}." * bool(left)


def less_load(short: Shortfall, margins: dict[str, float], model: Model | None) -> Iterator[Remedy]:
    least = min(margins.values(), default=0.0)
    if short.mode.name not in margins or least <= 0 or model is None or not _acts(model):
        return
    multiple = rounded_down(least * short.required / short.aim)
    loads = _listed(model, multiple)
    is_exact = short.is_firm and short.mode.name in _IN_PROPORTION
    yield short.remedy(
        "load",
        f"Lower {_what_acts(model)} to {number(100 * multiple)} %{loads and ': '}{loads}.",
        short.factor / multiple,
        multiple,
        exact=is_exact and not (_goes_by_mass(model) and short.origins.own_mass > _OWN_MASS),
        mended=list(margins),
    )


def _loads(model: Model | None) -> list[tuple[str, Load]]:
    cases = model.all_load_cases() if model else {}
    return [(case * (len(cases) > 1), load) for case, loads in cases.items() for load in loads]


def _acts(model: Model) -> bool:
    return bool(_loads(model) or model.vibrations) or _travels(model)


def _travels(model: Model | None) -> bool:
    return model is not None and any(map(moves, model.supports))


def _what_acts(model: Model | None) -> str:
    named = ["loads"] * bool(_loads(model)) + ["travels"] * _travels(model)
    named += ["vibration"] * bool(model and model.vibrations)
    named += ["rise in temperature"] * bool(model and model.heat)
    return f"the {' and '.join(named or ['loads'])}"


def _goes_by_mass(model: Model) -> bool:
    """Whether bodies are weighed. Their force is mass times field, so only one of the two grows."""
    return any(
        (isinstance(field, Gravity) and model.masses)
        or (isinstance(field, Gravity | Spin) and any(map(typed_mass, loads)))
        for loads in model.all_load_cases().values()
        for field in loads
    )


def _listed(model: Model | None, multiple: float) -> str:
    if model is None or model.vibrations:
        return ""
    given: list[tuple[str, Load | Mass]] = [*_loads(model)]
    if by_mass := _goes_by_mass(model):
        given = [own for own in given if not isinstance(own[1], Gravity | Spin)]
        given = [*(("", mass) for mass in model.masses), *given]
    sizes = [
        f"{size}{case and ' in '}{case}" for case, load in given if (size := _size(load, multiple))
    ]
    more = len(sizes) - _MOST_LISTED
    listed = ", ".join(sizes[:_MOST_LISTED]) + f" and {more} more" * (more > 0)
    return listed + ", with the part's own mass in proportion" * by_mass


def _size(load: Load | Mass, multiple: float) -> str:
    """In the unit that it was typed in. One that is a function of place has no size."""
    value = vars(load)["value"]
    unit = "N" if isinstance(load, Sling) else UNITS.get(type(load))
    if unit is None or callable(value):
        return ""
    size = math.hypot(*value) if isinstance(value, tuple) else abs(value)
    size *= math.sqrt(multiple) if isinstance(load, Spin) else multiple
    if not size:
        return ""
    if typed := load.typed_unit:
        try:
            size /= to_number(f"1 {typed}", unit, "the load")
        except InputError:
            typed = ""
    elif isinstance(load, Gravity):
        size, typed = size / math.hypot(*Gravity().value), "g"
    return f"{number(rounded_down(size))} {typed or unit_text(unit)}"
