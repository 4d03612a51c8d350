"""How a part is moulded: the plastic, the machine's settings, and the gates."""

import itertools
from dataclasses import KW_ONLY, dataclass
from typing import Any

from partproof.errors import require
from partproof.materials.plastics import plastic as to_plastic
from partproof.model.fields import Converting, converted, direction, number, selection, vector
from partproof.model.flags import require_flags
from partproof.units import Amount, to_number

AUTO = "auto"
# In MPa: what an ordinary machine can give.
USUAL_MOST_PRESSURE = 140.0
# Of the filling pressure: what a machine usually packs with.
USUAL_PACKING = 0.8
_USUAL_HEAT_TRANSFER = 5000.0


def _positive(unit: str, default: Any = None) -> Any:
    def convert(given: Any, name: str) -> float:
        value = to_number(given, unit, name)
        require(value > 0, f"{name} is {value:g} {unit}; it must be above zero.")
        return value

    return converted(convert, default)


def _pressure(given: Any, name: str) -> tuple[tuple[float, float], ...]:
    """Times and pressures; a single pressure lasts from the start."""
    rows = given if isinstance(given, list | tuple) else [(0, given)]
    advice = (
        f'{name} is {given!r}; give "20 MPa", or rising times with pressures: [[0, 1], [0.1, 8]].'
    )
    require(bool(rows) and all(isinstance(r, list | tuple) and len(r) == 2 for r in rows), advice)
    history = tuple((to_number(t, "s", name), to_number(p, "MPa", name)) for t, p in rows)
    rises = all(a[0] < b[0] for a, b in itertools.pairwise(history))
    require(rises and min(p for _, p in history) >= 0 and history[-1][1] > 0, advice)
    return history


def _shrinkage(given: Any, name: str) -> tuple[float, ...]:
    pair = given if isinstance(given, list | tuple) else (given, given)
    shares = tuple(to_number(share, "", name) for share in pair)
    require(
        len(shares) == 2 and all(0 <= share <= 0.1 for share in shares),
        f'{name} is {given!r}; give up to "10 %", or one along the flow and one across it.',
    )
    return shares


def _diameter(given: Any, name: str) -> float | str:
    if isinstance(given, str) and given.strip().casefold() == AUTO:
        return AUTO
    value = to_number(given, "mm", name)
    require(value > 0, f"{name} is {value:g} mm; it must be above zero.")
    return value


@dataclass(frozen=True)
class Moulding(Converting):
    """A `plastic` from the library; or a `viscosity`, for a melt that neither cools nor shrinks.

    With a `power_law_index`, that viscosity is the one at a shear rate of 1/s. The melt comes at a
    `flow_rate`, in a `fill_time` or at a `pressure`; left out, in a time that suits the wall.
    `most_pressure` and `most_clamp_force` are the machine's, and it `opens` along that direction.
    The full mould is held at `packing_pressure` for `packing_time`, or until its gates freeze. Its
    core may have a `core_temperature` of its own, on `core_faces` or else on those that it can
    form as it opens. A weld line keeps the share `weld_line_strength` of the material's.
    `window` also tries other melt temperatures and fill times.
    """

    plastic: Any = converted(lambda given, _: to_plastic(given), None)
    _: KW_ONLY
    viscosity: Amount = _positive("Pa*s")
    power_law_index: Amount = _positive("", 1.0)
    melt_temperature: Amount = number("degC", None)
    mould_temperature: Amount = number("degC", None)
    core_temperature: Amount = number("degC", None)
    core_faces: Any = selection(None)
    flow_rate: Amount = _positive("mm^3/s")
    fill_time: Amount = _positive("s")
    pressure: Any = converted(_pressure, None)
    packing_pressure: Amount = _positive("MPa")
    packing_time: Amount = _positive("s")
    most_pressure: Amount = _positive("MPa")
    most_clamp_force: Amount = _positive("N")
    opens: Amount = direction("z")
    wall_heat_transfer: Amount = _positive("W/(m^2*K)", _USUAL_HEAT_TRANSFER)
    shrinkage: Any = converted(_shrinkage, None)
    weld_line_strength: Amount = _positive("")
    window: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            (self.plastic is None) != (self.viscosity is None),
            'give a plastic, such as "Delrin 500P", or else a viscosity, but not both.',
        )
        require_flags(self, "window")
        given = [key for key in ("flow_rate", "fill_time", "pressure") if getattr(self, key)]
        require(len(given) < 2, f"{' and '.join(given)} each set the speed; give only one.")
        index = self.power_law_index
        require(0.1 <= index <= 1, f"power_law_index is {index:g}; a melt's is from 0.1 to 1.")
        highest = max((pressure for _, pressure in self.pressure or ()), default=0)
        require(
            highest <= (self.most_pressure or highest),
            f"the pressure of {highest:g} MPa is above the machine's most_pressure; lower it.",
        )
        most = self.most_pressure or USUAL_MOST_PRESSURE
        require(
            (self.packing_pressure or 0) <= most,
            f"packing_pressure is {self.packing_pressure or 0:g} MPa, above the machine's "
            f"{most:g}. Lower it, or give a higher most_pressure.",
        )
        require(
            (self.weld_line_strength or 0) <= 1,
            f'weld_line_strength is {self.weld_line_strength or 0:g}; give a share, as "80 %".',
        )
        require(
            self.core_faces is None or self.core_temperature is not None,
            "core_faces are those at the core_temperature; give that too.",
        )
        if self.plastic is None:
            of_heat = {
                "melt_temperature": self.melt_temperature is not None,
                "mould_temperature": self.mould_temperature is not None,
                "core_temperature": self.core_temperature is not None,
                "packing_pressure": self.packing_pressure is not None,
                "packing_time": self.packing_time is not None,
                "wall_heat_transfer": self.wall_heat_transfer != _USUAL_HEAT_TRANSFER,
                "window": self.window,
            }
            for key, is_given in of_heat.items():
                require(not is_given, f"{key} needs a plastic; a viscosity is isothermal.")
        else:
            require(index == 1, "power_law_index goes with a viscosity; a plastic has its own.")
            self._check_temperatures()

    def _check_temperatures(self) -> None:
        plastic, melt = self.plastic, self.temperatures[0]
        require(
            melt > plastic.no_flow_temperature,
            f"melt_temperature is {melt:g} °C, and {plastic.name} does not flow below "
            f"{plastic.no_flow_temperature:g} °C. It is usually {plastic.melt_temperature:g} °C.",
        )
        require(
            melt < plastic.hottest_melt + 60,
            f"melt_temperature is {melt:g} °C, at which {plastic.name} decomposes. It is usually "
            f"{plastic.melt_temperature:g} °C; a bare number is in °C.",
        )
        coolest = min(plastic.ejection_temperature, plastic.no_flow_temperature)
        for key, mould in zip(("mould_temperature", "core_temperature"), self.halves, strict=True):
            require(
                -50 <= mould < coolest < melt and plastic.ejection_temperature < melt,
                f"{key} is {mould:g} °C, and {plastic.name} must cool from {melt:g} to "
                f"{coolest:g} °C in it. It is usually {plastic.mould_temperature:g} °C.",
            )

    def _or_usual(self, key: str) -> float:
        return float(getattr(self.plastic if vars(self)[key] is None else self, key))

    @property
    def halves(self) -> tuple[float, float]:
        """The temperatures of the mould's cavity and of its core."""
        cavity = self._or_usual("mould_temperature")
        return cavity, cavity if self.core_temperature is None else self.core_temperature

    @property
    def temperatures(self) -> tuple[float, float]:
        """Of the melt, and the mean of the mould's: as given, or the plastic's usual ones."""
        return self._or_usual("melt_temperature"), sum(self.halves) / 2


@dataclass(frozen=True)
class Gate(Converting):
    """A point gate `at` the surface, of some `diameter` or "auto"; or a film gate on `faces`.

    The melt first passes a runner of `runner_diameter` and `runner_length`, and then a point
    gate's own `length`.
    """

    at: Amount = vector("mm", None)
    diameter: Amount = converted(_diameter, None)
    _: KW_ONLY
    faces: Any = selection(None)
    length: Amount = _positive("mm")
    runner_diameter: Amount = _positive("mm")
    runner_length: Amount = _positive("mm")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            (self.at is None) != (self.faces is None),
            "a gate takes a place `at` with a `diameter`, or else `faces` for a film gate.",
        )
        require(
            self.at is None or self.diameter is not None,
            'the gate has no diameter, and a point takes endless pressure. Give one, or "auto".',
        )
        require(
            self.faces is None or (self.diameter is None and self.length is None),
            "a film gate is its faces, and takes no diameter or length.",
        )
        require(
            (self.runner_diameter is None) == (self.runner_length is None),
            "a runner needs both runner_diameter and runner_length.",
        )


@dataclass(frozen=True)
class Form(Converting):
    """Faces whose form after shrinking is wanted: flatness if they are flat, or else roundness."""

    name: str
    faces: Any = selection()
