"""One key of a model file as a box to fill in: what the box shows, and what is written from it."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from partproof.app.toml_edits import as_toml
from partproof.errors import InputError, require
from partproof.inputs.toml_tables import meant
from partproof.units import UnitSystem, Vector, in_system, to_direction, to_number, to_vector
from partproof.units.display import amount

# A value, its label, and the heading that it stands under.
Option = tuple[str, str, str]
_BARE_NUMBER = re.compile(r"[-+]?[\d\s.,/]*\d\.?([eE][-+]?\d+)?")


@dataclass(frozen=True)
class Input:
    """An empty box leaves the key out: it then has its `default`, unless it is `needed`.

    A vector is typed as a size and a direction. An amount may be in its `other_unit` instead.
    """

    key: str
    label: str
    type: Literal["amount", "vector", "point", "choice", "switch", "text"] = "amount"
    unit: str = ""
    default: Any = ""
    needed: bool = False
    options: Callable[[], Sequence[Option]] = tuple
    other_unit: str = ""
    hint: str = ""

    def shown(self, given: Any, units: UnitSystem) -> dict[str, Any]:
        box = {key: getattr(self, key) for key in ("key", "label", "type", "hint")}
        is_number = type(self.default) in (int, float)
        usual = amount(self.default, self.unit, units, 5) if is_number else self._text(self.default)
        usual = usual or in_system(1.0, self.unit, units)[1]
        box |= {"placeholder": usual}
        if self.type == "switch":
            return {**box, "value": self.default is True if given is None else given is True}
        box["value"] = self._text(given)
        if self.type == "choice":
            options, value = (
                list(self.options()),
                self._text(self.default if given is None else given),
            )
            known = meant(value, [option[0] for option in options])
            options += [] if known else [(value, value or "Choose…", "")]
            return {**box, "value": known or value, "options": options}
        try:
            if given is not None and self.type == "vector":
                box["value"], box["direction"] = self._size_and_direction(given)
            if given is not None and self.type in ("amount", "vector"):
                box["echo"] = amount(*self._measured(box["value"]), units)
        except InputError as error:
            box["error"] = str(error)
        return box

    def written(self, typed: Any, direction: Any, units: UnitSystem) -> Any:
        """The value for the file. A bare number is given the unit that the page shows."""
        if self.type == "switch":
            return None if bool(typed) == (self.default is True) else bool(typed)
        text = " ".join(str(typed).split())
        if not text or self.type in ("choice", "text"):
            return text or None
        if self.type == "point":
            parts = [self._with_unit(part, units) for part in _components(text)]
            to_vector(parts, self.unit, self.label)
            return parts
        text = self._with_unit(text, units)
        size = self._measured(text)[0]
        if self.type == "amount":
            return (
                (int(size) if size.is_integer() else size) if _BARE_NUMBER.fullmatch(text) else text
            )
        require(size > 0, "Give a size above zero, with no sign: the direction is chosen below.")
        named = not isinstance(direction, str) or len(_components(direction)) == 1
        along = to_direction(direction if named else _components(direction), "the direction")
        if max(map(abs, along)) > 1 - 1e-12:
            return ["-" * (x < 0) + text.lstrip("+ ") if abs(x) > 0.5 else 0 for x in along]
        size, unit = in_system(size, self.unit, units)
        return [f"{size * x:.7g} {unit}" if abs(x) > 1e-9 else 0 for x in along]

    def _text(self, given: Any) -> str:
        if isinstance(given, list) and self.type == "point":
            return ", ".join(map(self._text, given))
        if type(given) in (int, float):
            return f"{given:.10g} {self.unit}".strip()
        return "" if given is None else given if isinstance(given, str) else as_toml(given)

    def _with_unit(self, text: str, units: UnitSystem) -> str:
        bare = self.unit and _BARE_NUMBER.fullmatch(text)
        return f"{text} {in_system(1.0, self.unit, units)[1]}" if bare else text

    def _measured(self, text: str) -> tuple[float, str]:
        try:
            return to_number(text, self.unit, self.label), self.unit
        except InputError:
            if not self.other_unit:
                raise
            return to_number(text, self.other_unit, self.label), self.other_unit

    def _size_and_direction(self, given: Any) -> tuple[str, Vector | None]:
        vector = to_vector(given, self.unit, self.label)
        size, acting = math.hypot(*vector), [own for own, x in zip(given, vector, strict=True) if x]
        text = (
            self._text(acting[0]).lstrip("-−+ ") if len(acting) == 1 else f"{size:.6g} {self.unit}"
        )
        return text, to_direction(vector, self.label) if size else None


def _components(text: str) -> list[str]:
    inner = text.strip("[]() ")
    return [
        part.strip() for part in inner.split(";" if ";" in inner else "," if "," in inner else None)
    ]
