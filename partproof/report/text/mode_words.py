"""A failure mode and its criterion, in words and figures."""

from partproof.findings import BENT, REAL, WHOLE_SECTION, CriterionResult, FailureMode
from partproof.result import Result
from partproof.units import UnitSystem
from partproof.units.display import amount, factor, number, vector

# Of a strength's factor: a real part that keeps this much has hardly buckled.
_LITTLE_SOONER = 0.9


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


def shown_limits(criterion: CriterionResult, units: UnitSystem, *, signs: bool = False) -> str:
    least, most = ("≥", "≤") if signs else ("at least", "at most")
    low, high = (amount(x, criterion.unit, units) for x in (criterion.minimum, criterion.maximum))
    if criterion.minimum is None:
        return "no limit" if criterion.maximum is None else f"{most} {high}"
    return f"{least} {low}" if criterion.maximum is None else f"{low} to {high}"


def criterion_of(result: Result, mode: FailureMode) -> CriterionResult | None:
    return next((own for own in result.criteria if own.name == mode.criterion), None)


def limit_of(result: Result, mode: FailureMode) -> CriterionResult | None:
    """The mode's criterion, if that bounds a quantity and not a factor."""
    own = criterion_of(result, mode)
    return own if own and not own.is_factor else None


def named_case(load_case: str) -> str:
    return "" if load_case in ("", "main") else f"load case {load_case}"


def _hastened(result: Result, mode: FailureMode) -> str:
    """The way that a stocky part fails, if its buckling curve takes only a little off that."""
    near = (
        own
        for own in result.failure_modes
        if mode.criterion == REAL and own.name in ("yield", "creep", "fracture")
        if own.factor and _LITTLE_SOONER * own.factor < (mode.factor or 0)
    )
    first = min(near, key=lambda own: own.factor or 0, default=None)
    return first.name if first else ""


def headline(result: Result, mode: FailureMode, part: str = "") -> str:
    """The mode that governs, its factor and what is required."""
    has = f"factor {factor(mode.factor)}"
    if mode.name != mode.criterion:
        subject = mode.name + " of a whole section" * (mode.criterion == WHOLE_SECTION)
        subject = "yield with second-order bending" if mode.criterion == BENT else subject
        if hastened := _hastened(result, mode):
            subject = f"{hastened}, a little sooner for a real part's bow or dents,"
        subject = "parting of the layers" if mode.name == "layers" else subject
    elif limit_of(result, mode):
        subject = f"the limit on {mode.name}"
    else:
        # A requirement by its own name, which may or may not call itself a factor.
        subject = f"the {'factor for ' * ('factor' not in mode.name)}{mode.name}"
        has = factor(mode.factor)
    subject = f"In {part}, {subject}" if part else subject[0].upper() + subject[1:]
    return f"{subject} governs: {has}, where {number(mode.required)} is required."


def what_and_where(result: Result, mode: FailureMode, units: UnitSystem) -> str:
    """The stress that decides, or the limit's value and bound, with the place and the load case."""
    places = [f"at {vector(mode.at, 'mm', units)}"] if mode.at else []
    if case := named_case(mode.load_case):
        places.append(f"in {case}")
    where = " ".join(places)
    if limit := limit_of(result, mode):
        subject = "It" if limit.name == mode.name else f"The {limit.name}"
        value = f"{shown_value(limit, units)} {where}".rstrip()
        return f"{subject} is {value}{',' * bool(where)} and must be {shown_limits(limit, units)}."
    if mode.stress is not None:
        past = ", past yield," * (mode.name == "yield" and (mode.factor or 0) < 1)
        stress = amount(mode.stress, "MPa", units)
        return f"The stress that decides is {stress}{past} {where}".rstrip(", ") + "."
    if mode.name != mode.criterion:
        return f"That is the {mode.criterion}{f', {where}' * bool(where)}."
    return f"It is worst {where}." * bool(where)


def pin_label(result: Result, mode: FailureMode, units: UnitSystem) -> str:
    """For a picture, which may be of another load case."""
    if limit := limit_of(result, mode):
        figure = shown_value(limit, units)
    elif mode.stress is not None:
        figure = amount(mode.stress, "MPa", units)
    else:
        figure = f"factor {factor(mode.factor)}"
    case = named_case(mode.load_case) if mode.load_case != result.load_case else ""
    return f"{mode.name}: {figure}" + f" in {case}" * bool(case)


def safety_factor_name(result: Result) -> str:
    """What `safety_factor` guards against."""
    modes = {mode.name: mode for mode in result.failure_modes if mode.state != "does not apply"}
    rated = {name for name, mode in modes.items() if mode.factor is not None}
    if "yield" in modes and modes["yield"].criterion in (WHOLE_SECTION, ""):
        way = "first yield"
    elif "yield" not in modes and "collapse" in rated:
        way = "collapse or plastic strain"
    else:
        way = " or ".join(name for name in ("yield", "fracture") if name in rated) or "yield"
    way += " or the layers parting" * ("layers" in rated)
    return f"safety factor against {way}"
