"""What the page can add to a model file, and which keys of each it shows."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from partproof.analytic.joints.bolts import GRADES, SIZES
from partproof.app.inputs import Input, Option
from partproof.cases.framework.base import Case
from partproof.materials import Material, library
from partproof.materials.plastics import plastic_names
from partproof.units.display import amount


@dataclass(frozen=True)
class Form:
    """A kind of entry of a `table`, offered under its `group` when what it `takes` is picked."""

    table: str
    kind: str
    title: str
    meaning: str = ""
    inputs: tuple[Input, ...] = ()
    takes: Literal["faces", "round", "holes", "solids", "point", "nothing"] = "faces"
    group: str = ""
    starts_with: Mapping[str, Any] = field(default_factory=dict)


@functools.cache
def material_options() -> list[Option]:
    def label(entry: Material) -> str:
        strength = entry.yield_strength or entry.ultimate_strength
        return f"{entry.name} ({amount(strength, 'MPa')})" if strength else entry.name

    entries = {entry.name: entry for entry in library().values()}
    return [(name, label(entry), entry.family) for name, entry in entries.items()]


def _choice(key: str, label: str, names: Any, **more: Any) -> Input:
    return Input(key, label, "choice", options=lambda: [(n, n, "") for n in names()], **more)


def _value(label: str, unit: str, kind: Any = "amount", **more: Any) -> tuple[Input]:
    return (Input("value", label, kind, unit, needed=True, **more),)


def _switch(key: str, label: str, default: bool = False) -> Input:
    return Input(key, label, "switch", default=default)


_FRICTION = Input("friction", "friction", default=0, hint="0.15 for dry steel on steel")
_hold = functools.partial(Form, "support", group="Hold")
_load = functools.partial(Form, "load", group="Load")
_heat = functools.partial(Form, "heat", group="Heat")
FORMS = (
    _hold("fixed", "Fixed", "No point of the faces moves: welded, or clamped hard."),
    _hold(
        "pin",
        "Pin",
        "On a rigid pin or shaft.",
        (
            _switch("turns", "free to turn", default=True),
            _switch("slides", "free to slide along it"),
            _switch("tight", "pressed in"),
        ),
        "round",
    ),
    _hold(
        "contact",
        "Resting",
        "On something rigid that only pushes: it may lift off, and be bolted down.",
        (_FRICTION,),
        starts_with={"friction": 0.15},
    ),
    _hold("frictionless", "Sliding", "On a smooth, rigid floor or wall."),
    _hold(
        "symmetry",
        "Symmetry",
        "Where the part was cut in half. Give the half its share of the load.",
    ),
    _hold(
        "spring",
        "Spring",
        "On an even bed of springs.",
        (Input("stiffness", "stiffness", unit="N/mm", needed=True),),
    ),
    _hold(
        "displacement",
        "Moved",
        "Moved by a set distance; a direction left empty stays free.",
        tuple(Input(axis, f"along {axis}", unit="mm") for axis in "xyz"),
    ),
    _hold(
        "pivot",
        "Pivot",
        "Held at its middle, and free to tilt.",
        (Input("along", "holds", "text", default="xyz"),),
    ),
    _load(
        "force", "Force", "A total force, spread over the faces.", _value("force", "N", "vector")
    ),
    _load(
        "bearing",
        "Bearing load",
        "A pin or a shaft presses on one side of the bore.",
        _value("force", "N", "vector"),
        "round",
    ),
    _load("pressure", "Pressure", "Positive into the faces.", _value("pressure", "MPa")),
    _load("moment", "Moment", "By the right-hand rule.", _value("moment", "N*mm", "vector")),
    _load(
        "gravity",
        "Own weight",
        "Gravity, or any other acceleration.",
        (Input("value", "gravity", "vector", "mm/s^2", "9.81 m/s^2"),),
        "nothing",
        starts_with={"value": [0, 0, "-9.81 m/s^2"]},
    ),
    _load(
        "spin",
        "Spin",
        "Steady rotation.",
        (
            *_value("speed", "rpm"),
            _choice("axis", "about", lambda: "xyz", default="z"),
            Input("at", "through", "point", "mm", [0, 0, 0]),
        ),
        "nothing",
    ),
    _load("temperature", "Warming", "The same rise all through.", _value("rise", "K"), "nothing"),
    Form(
        "bolt",
        "",
        "Bolt",
        "One in each hole. It clamps an assembly, or holds the part on a resting face.",
        (
            _choice("size", "size", lambda: SIZES, needed=True),
            _choice("grade", "grade", lambda: GRADES, default="8.8"),
            Input("preload", "preload", unit="N", default="by VDI 2230"),
            Input("torque", "or torque", unit="N*mm"),
        ),
        "holes",
        "Join",
        {"grade": "8.8"},
    ),
    Form(
        "contact",
        "",
        "Contact",
        "How two solids touch. Without one, they slide with no friction.",
        (_FRICTION, Input("interference", "interference", unit="mm"), _switch("bonded", "bonded")),
        "solids",
        "Join",
        {"friction": 0.15},
    ),
    _heat("temperature", "Held at", "A held temperature.", _value("temperature", "degC")),
    _heat("flux", "Heat in", "In W, or in W/m².", _value("power", "W/m^2", other_unit="W")),
    _heat(
        "convection",
        "Convection",
        "To a fluid; still air takes about 10 W/(m²·K).",
        (
            *_value("fluid at", "degC"),
            Input("coefficient", "coefficient", unit="W/(m^2*K)", needed=True),
        ),
    ),
    Form(
        "gate",
        "",
        "Gate",
        "Where the melt enters: at the point that was clicked last.",
        (Input("diameter", "diameter", "text", default="auto"),),
        "point",
        "Mould",
        {"diameter": "auto"},
    ),
    Form(
        "moulding",
        "",
        "Moulding",
        "Fills the part with a plastic. With no gate, the best place is found.",
        (
            _choice("plastic", "plastic", plastic_names, needed=True),
            Input("melt_temperature", "melt", unit="degC", default="the plastic's"),
            Input("mould_temperature", "mould", unit="degC", default="the plastic's"),
            Input("fill_time", "fill time", unit="s", default="to suit the wall"),
        ),
        "nothing",
        "Mould",
    ),
    Form(
        "material",
        "",
        "Material",
        inputs=(Input("name", "material", "choice", needed=True, options=material_options),),
    ),
    Form(
        "analysis",
        "",
        "Analysis",
        inputs=(
            Input("required_safety_factor", "factor required", default=1),
            Input(
                "duration", "load lasts", unit="s", default="years", hint="For a plastic: as in 2 h"
            ),
            Input("frequencies", "frequencies", default=0),
            _switch("local_yield", "fillets may yield"),
            _switch("large_deflection", "large deflection"),
            _switch("plasticity", "plasticity"),
            _switch("limit_load", "load at collapse"),
        ),
    ),
)


def form_of(table: str, kind: str) -> Form:
    """A kind that the page does not know has a form with no boxes."""
    known = (form for form in FORMS if form.table == table and form.kind in ("", kind))
    return next(known, Form(table, kind, kind.capitalize() or table.capitalize()))


def forms_of_case(kind: type[Case], preset: str | None) -> tuple[Form, Form]:
    """Its preset and its parameters, whose defaults are the preset's."""
    usual, inputs = kind.make({}, preset), []
    for name, parameter in kind.declared().items():
        default, hint = parameter.show(getattr(usual, name)), parameter.meaning
        box: dict[str, Any] = {"type": "text" if isinstance(default, str) else "amount"}
        if isinstance(getattr(usual, name), Material):
            box = {"type": "choice", "options": material_options}
        elif parameter.options:
            box = {
                "type": "choice",
                "options": functools.partial(list, [(n, n, "") for n in parameter.options]),
            }
        hint = "" if hint == name else hint + " (assumed)" * parameter.assumed
        inputs.append(
            Input(
                name, name.replace("_", " "), unit=parameter.unit, default=default, hint=hint, **box
            )
        )
    presets = [("", "none", ""), *((name, name, "") for name in kind.presets)]
    chosen = (Input("preset", "preset", "choice", options=lambda: presets),) * bool(kind.presets)
    return (
        Form("", "", kind.name, kind.title(), chosen),
        Form("parameters", "", "Parameters", inputs=tuple(inputs)),
    )
