"""What acts on a part."""

import contextlib
import copy
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

from partproof.errors import InputError, require
from partproof.model.fields import (
    NO_INPUT,
    Converting,
    converted,
    direction,
    number,
    number_or_function,
    selection,
    vector,
)
from partproof.model.flags import require_flags
from partproof.units import Amount, to_vector
from partproof.units.series import read_list, unit_in


@dataclass(frozen=True)
class Load(Converting):
    """Base of all loads. `steady` says whether a load cycle leaves it as it is.

    The report lists it by its `name`, and by its `number` in a model file.
    """

    steady: bool | None = field(default=None, kw_only=True, repr=False)
    name: str = field(default="", kw_only=True, repr=False)
    number: int = field(default=0, kw_only=True, repr=False, compare=False, metadata=NO_INPUT)

    def __post_init__(self) -> None:
        vars(self)["_typed_unit"] = unit_of(vars(self).get("value"))
        super().__post_init__()
        require_flags(self, "steady")
        require(isinstance(self.name, str), f"a load's name is {self.name!r}; it must be text.")

    @property
    def typed_unit(self) -> str:
        """The unit that its value was given in; "" for a bare number."""
        return vars(self)["_typed_unit"]

    def _times(self, multiple: float) -> Self:
        """The load that strains the part so many times as much."""
        scaled, value = copy.copy(self), vars(self)["value"]
        if callable(value):
            vars(scaled)["value"] = lambda x, y, z: multiple * value(x, y, z)
        elif isinstance(value, Weight):
            vars(scaled)["value"] = Weight.of([multiple * x for x in value], value.typed)
        elif isinstance(value, tuple):
            vars(scaled)["value"] = tuple(multiple * x for x in value)
        else:
            vars(scaled)["value"] = multiple * value
        return scaled


def unit_of(given: Any) -> str:
    items = list(given) if isinstance(given, list | tuple) else [given]
    if isinstance(given, str) and unit_in(given) is None:
        with contextlib.suppress(InputError):
            items = read_list(given, None, "value")
    return next(filter(None, (unit_in(own) for own in items if isinstance(own, str))), "")


class Weight(tuple[float, ...]):
    """A force in N that was `typed` in kg. A factor on the force leaves the mass as it is."""

    typed: tuple[float, ...]

    @classmethod
    def of(cls, force: Iterable[float], typed: Iterable[float]) -> Self:
        weight = cls(force)
        weight.typed = tuple(typed)
        return weight

    @property
    def mass(self) -> float:
        return math.hypot(*self.typed)

    def __repr__(self) -> str:
        return f"{tuple(self)} of {self.mass:g} kg"


def _force(given: Amount, name: str) -> tuple[float, ...]:
    force = to_vector(given, "N", name)
    if isinstance(given, Weight):
        return given
    with contextlib.suppress(InputError):
        if (masses := to_vector(given, "kg", name)) != force:
            # A bare number beside it is in N.
            return Weight.of(force, (m * (m != f) for m, f in zip(masses, force, strict=True)))
    return force


@dataclass(frozen=True)
class _MayWeigh(Load):
    """One that is `massless` is no weight, so no mass of it vibrates with the part."""

    massless: bool = field(default=False, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        require_flags(self, "massless")
        value = vars(self)["value"]
        require(
            not (self.massless and isinstance(value, Weight) and value.mass),
            "a load is massless, and typed as a mass. Type it in N, or leave `massless` out.",
        )


@dataclass(frozen=True)
class Force(_MayWeigh):
    """A total force spread over faces; `at` applies it from a remote point, adding no stiffness."""

    faces: Any = selection()
    value: Amount = converted(_force)
    at: Amount = vector("mm", None)


@dataclass(frozen=True)
class Moment(Load):
    """A total moment, as a traction that grows linearly from the faces' centroid."""

    faces: Any = selection()
    value: Amount = vector("N*mm")


@dataclass(frozen=True)
class Pressure(Load):
    """Positive into the faces. `value` may be a function of x, y and z in mm that gives MPa."""

    faces: Any = selection()
    value: Amount = number_or_function("MPa")


@dataclass(frozen=True)
class Bearing(_MayWeigh):
    """A radial force on a bore or a journal, as a cosine pressure on the half it presses on."""

    faces: Any = selection()
    value: Amount = converted(_force)


@dataclass(frozen=True)
class Gravity(Load):
    """The part's own weight under this acceleration."""

    value: Amount = vector("mm/s^2", (0, 0, -9806.65))

    def __post_init__(self) -> None:
        super().__post_init__()
        size = math.hypot(*self.value)
        require(
            not 9.7 < size <= 10,
            f"gravity is {size:g} mm/s^2, a thousandth of the Earth's: a bare number is in "
            'mm/s^2. Write the unit, as in "-9.81 m/s^2".',
        )


@dataclass(frozen=True)
class Spin(Load):
    """Steady rotation about `axis` through the point `at`."""

    value: Amount = number("rpm")
    axis: Amount = direction("z")
    at: Amount = vector("mm", (0, 0, 0))

    def _times(self, multiple: float) -> Self:
        return super()._times(math.sqrt(abs(multiple)))


@dataclass(frozen=True)
class Temperature(Load):
    """A rise above the stress-free temperature; may be a function of x, y and z in mm."""

    value: Amount = number_or_function("K")
