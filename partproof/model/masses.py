"""Bodies that a part carries, and that are not drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from partproof.errors import InputError, require
from partproof.model.fields import Converting, converted, number, selection, vector
from partproof.model.loads import Bearing, Force, Load, Moment, Weight, unit_of
from partproof.units import Amount, to_number, to_vector


def _inertia(given: Any, name: str) -> tuple[float, ...]:
    try:
        return (to_number(given, "kg*mm^2", name),) * 3
    except InputError:
        return to_vector(given, "kg*mm^2", name)


@dataclass(frozen=True)
class Mass(Converting):
    """A rigid body that moves with the mean shift and turn of its faces, and stiffens nothing.

    Its centre is `at`, or else that of the faces. `inertia` has its moments of inertia about x, y
    and z through that centre, or one for all three. A halved model takes half of each.
    """

    faces: Any = selection()
    value: Amount = number("kg")
    at: Amount = vector("mm", None)
    inertia: Amount = converted(_inertia, (0, 0, 0))
    name: str = ""

    def __post_init__(self) -> None:
        vars(self)["_typed_unit"] = unit_of(self.value)
        super().__post_init__()
        require(self.value > 0, f'mass value is {self.value:g} kg; give one such as "3 kg".')
        require(
            min(self.inertia) >= 0,
            f"mass inertia is {min(self.inertia):g} kg*mm^2; it cannot be below zero.",
        )

    @property
    def typed_unit(self) -> str:
        return vars(self)["_typed_unit"]


@dataclass(frozen=True)
class InertialForce(Force):
    """What a gravity or a spin, its `cause`, puts on a mass. It swings as that does."""

    cause: Load | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class InertialBearing(Bearing):
    """The same, through a pin."""

    cause: Load | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class InertialMoment(Moment):
    """What a spin puts on a mass about its own centre.

    `virial` is the sum of force times arm, as nine terms, which resists a tilt as in a gyroscope.
    """

    cause: Load | None = field(default=None, kw_only=True)
    virial: tuple[float, ...] = field(default=(0.0,) * 9, kw_only=True)

    def _times(self, multiple: float) -> Self:
        scaled = super()._times(multiple)
        vars(scaled)["virial"] = tuple(multiple * term for term in self.virial)
        return scaled


@dataclass(frozen=True)
class Relief(Load):
    """What a free part feels as it accelerates: the pull at `at`, and then the angular one."""

    value: tuple[float, ...]
    at: tuple[float, ...]
    cause: Load | None = field(default=None, kw_only=True)


def cause_of(load: Load) -> Load:
    return getattr(load, "cause", None) or load


def typed_mass(load: Load) -> Mass | None:
    """That of a force which was typed as one."""
    if isinstance(load, Force | Bearing) and isinstance(load.value, Weight) and load.value.mass:
        return Mass(load.faces, load.value.mass, getattr(load, "at", None))
    return None


def carried(masses: Sequence[Mass], loads: Sequence[Load]) -> list[Mass]:
    """A model's own masses, and those that the loads of a case were typed as."""
    return [*masses, *filter(None, map(typed_mass, loads))]
