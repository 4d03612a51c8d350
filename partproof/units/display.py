"""How every number and unit is written, in the terminal, the report and the pictures."""

import math
import re
from collections.abc import Sequence
from decimal import ROUND_DOWN, Decimal

from partproof.units import UnitSystem, in_system

MISSING = "–"
_FIGURE = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]?\d+)?"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float | None, digits: int = 4) -> str:
    """`digits` significant figures, but every digit before the point: 295.7, 42,882, 1.2e-05."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e9:
        return re.sub(r"\.?0*e", "e", f"{value:.{digits - 1}e}")
    places = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def roughly(value: float | None) -> str:
    """Two significant figures, even before the point: 30,000."""
    return number(None if value is None else float(f"{value:.2g}"))


def factor(value: float | None) -> str:
    """A safety factor, rounded down so that 0.999 never reads as 1."""
    if value is None or not math.isfinite(value) or value == 0:
        return number(value)
    exact = Decimal(f"{value:.7g}")
    return number(float(exact.quantize(Decimal(1).scaleb(exact.adjusted() - 2), ROUND_DOWN)))


def percent(fraction: float | None, *, signed: bool = False) -> str:
    if fraction is None or not math.isfinite(fraction):
        return MISSING
    size = abs(100 * fraction)
    if size < 0.01:
        return "<0.01 %"
    sign = "-" if fraction < 0 else "+" * signed
    return f"{sign}{number(round(size, 2), 2 if size < 10 else 3)} %"


def unit_text(unit: str, units: UnitSystem = "si") -> str:
    """A standard unit as the reader sees it: "N*mm" is N·mm, or lbf·in."""
    shown = in_system(1.0, unit, units)[1].replace("**", "^")
    return re.sub(r"\^(-?\d+)(?![.\d])", lambda m: m[1].translate(_RAISED), shown).replace("*", "·")


def bare(value: float | None, unit: str, units: UnitSystem = "si", digits: int = 4) -> str:
    """The number alone, for a column whose heading has the unit."""
    return number(None if value is None else in_system(value, unit, units)[0], digits)


def amount(value: float | None, unit: str, units: UnitSystem = "si", digits: int = 4) -> str:
    """A number in its standard unit, with the unit, in the reader's system."""
    text = bare(value, unit, units, digits)
    return text if text == MISSING else f"{text} {unit_text(unit, units)}".rstrip()


def vector(values: Sequence[float] | None, unit: str, units: UnitSystem = "si") -> str:
    """A point or a vector. Round-off beside the largest component reads as 0."""
    if values is None:
        return MISSING
    # At the origin there is no larger one, and no length means anything under a picometre.
    noise = max(1e-6 * max(abs(value) for value in values), 1e-9 * (unit == "mm"))
    parts = [bare(value * (abs(value) > noise), unit, units).replace(",", "") for value in values]
    return f"({', '.join(parts)}) {unit_text(unit, units)}".rstrip()


def with_conversions(text: str, units: UnitSystem) -> str:
    """A sentence written in mm, N and MPa, with each figure also in the reader's units."""

    def both(match: re.Match[str]) -> str:
        values = [float(x.replace(",", "")) for x in re.findall(_FIGURE, match[1])]
        if len(values) == 1:
            return f"{match[0]} [{amount(values[0], match[2], units, 3)}]"
        return f"{match[0]} [{vector(values, match[2], units)}]"

    figures = rf"(?<![\w.,/])({_FIGURE}|\({_FIGURE}, {_FIGURE}, {_FIGURE}\))"
    pattern = rf"{figures} (mm|MPa|N)(?![\w^/*·]| m+\b)"
    return text if units == "si" else re.sub(pattern, both, text)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def place(at: Sequence[float]) -> str:
    """A point within a sentence, which `with_conversions` can show in other units."""
    return "({:.4g}, {:.4g}, {:.4g}) mm".format(*(round(x, 6) + 0.0 for x in at))


def direction(way: Sequence[float]) -> str:
    """A unit vector as a model file gives it: "z", "-x" or three numbers."""
    for axis, share in zip("xyz", way, strict=True):
        if abs(share) > 1 - 1e-9:
            return "-" * (share < 0) + axis
    return "[{:g}, {:g}, {:g}]".format(*(round(x, 4) + 0.0 for x in way))


def period(seconds: float) -> str:
    units = (("years", 365.25 * 86400), ("days", 86400), ("h", 3600), ("min", 60))
    unit, size = next((pair for pair in units if seconds >= 2 * pair[1]), ("s", 1))
    return f"{seconds / size:.3g} {unit}"
