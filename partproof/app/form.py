"""A kind of entry that the page offers, and the lists that its boxes choose from."""

import functools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from partproof.analytic.joints.bolt_sizes import SERIES
from partproof.app.inputs import (
    Input,
    Option,
)
from partproof.materials import Material, listed
from partproof.materials.plastics import plastic, plastic_names
from partproof.units import UnitSystem
from partproof.units.display import amount


@dataclass(frozen=True)
class Form:
    """A kind of entry of a `table`, offered under its `group` when what it `takes` is picked."""

    table: str
    kind: str
    title: str
    meaning: str = ""
    inputs: tuple[Input, ...] = ()
    takes: Literal["faces", "seams", "round", "holes", "solids", "point", "nothing"] = "faces"
    group: str = ""
    starts_with: Mapping[str, Any] = field(default_factory=dict)


@functools.cache
def material_options(units: UnitSystem) -> list[Option]:
    def label(entry: Material) -> str:
        strength = entry.yield_strength or entry.ultimate_strength
        return f"{entry.name} ({amount(strength, 'MPa', units, 3)})" if strength else entry.name

    return [(entry.name, label(entry), entry.family) for entry in listed()]


def plastic_options(_: UnitSystem) -> list[Option]:
    families = {name: plastic(name).family for name in plastic_names()}
    return [(n, n if n == family else f"{family}: {n}", family) for n, family in families.items()]


def size_options(_: UnitSystem) -> list[Option]:
    return [(name, name, series) for series, sizes in SERIES.items() for name in sizes]


def named(names: Iterable[str]) -> Callable[[UnitSystem], list[Option]]:
    return lambda _: [(name, name, "") for name in names]


def or_else(
    label: str, options: Callable[[UnitSystem], list[Option]]
) -> Callable[[UnitSystem], list[Option]]:
    """With a first option that leaves the key out."""
    return lambda units: [("", label, ""), *options(units)]
