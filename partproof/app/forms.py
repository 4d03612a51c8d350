"""What the page can add to a model file, and which keys of each it shows."""

import functools
from dataclasses import replace
from typing import Any

from partproof.analytic.fatigue import SURFACE_FINISHES
from partproof.app.form import Form, material_options, named, or_else
from partproof.app.inputs import (
    Amount,
    Arrow,
    Choice,
    Input,
    Override,
    Point,
    Switch,
    TableName,
)
from partproof.app.joint_forms import FRICTION, JOINTS
from partproof.app.list_inputs import Angles, Blocks, Factors, Names, Solids
from partproof.app.process_forms import PROCESSES, WAYS
from partproof.app.vibration_forms import VIBRATIONS
from partproof.inputs.toml_tables import field_names
from partproof.model.model import CODES
from partproof.model.title_block import Report


def _value(label: str, unit: str, kind: type[Amount] = Amount, **more: Any) -> tuple[Input]:
    return (kind("value", label, needed=True, unit=unit, **more),)


_NAME = Input("name", "name", is_extra=True)
_STEADY = Override("steady", "stays steady", is_extra=True)
_MASSLESS = Switch("massless", "is no weight", is_extra=True)
_OF_ANY = {
    "load": (_NAME, Names("case", "load case", "main", is_extra=True), _STEADY),
    "support": (_NAME,),
    "mass": (_NAME,),
    "vibration": (_NAME,),
}
_AXES = named(WAYS)
_hold = functools.partial(Form, "support", group="Hold")
_load = functools.partial(Form, "load", group="Load")
_heat = functools.partial(Form, "heat", group="Heat")
_FORMS = (
    _hold("fixed", "Fixed", "No point of the faces moves: welded, or clamped hard."),
    _hold(
        "pin",
        "Pin",
        "On a rigid pin or shaft.",
        (
            Switch("turns", "free to turn", default=True),
            Switch("slides", "free to slide along it"),
            Switch("tight", "pressed in"),
        ),
        "round",
    ),
    _hold(
        "contact",
        "Resting",
        "On something rigid that only pushes: it may lift off, and be bolted down.",
        (FRICTION,),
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
        (Amount("stiffness", "stiffness", unit="N/mm", needed=True),),
    ),
    _hold(
        "displacement",
        "Moved",
        "Moved by a set distance; a direction left empty stays free.",
        tuple(Amount(axis, f"along {axis}", unit="mm") for axis in "xyz"),
    ),
    _hold(
        "pivot",
        "Pivot",
        "Held at its middle, and free to tilt.",
        (
            Input("along", "holds", default="xyz"),
            Choice("about", "and turning about", options=or_else("no axis", named("xyz"))),
        ),
    ),
    _load(
        "force",
        "Force",
        "A total force, spread over the faces.",
        (
            *_value("force", "N", Arrow),
            Point("at", "acts from", "the faces", is_extra=True, unit="mm"),
            _MASSLESS,
        ),
    ),
    _load(
        "bearing",
        "Bearing load",
        "A pin or a shaft presses on one side of the bore.",
        (*_value("force", "N", Arrow), _MASSLESS),
        "round",
    ),
    _load(
        "sling",
        "Sling",
        "A force at any angle in a range. On a bore it leans in the plane of the lug.",
        (
            *_value("force", "N"),
            Angles("angles", "angles", needed=True, hint="In degrees, as 0 to 45"),
            Choice("along", "from", "z", options=_AXES),
            Choice("towards", "towards", options=or_else("the lug's plane", _AXES)),
        ),
        starts_with={"angles": [0, 45]},
    ),
    _load("pressure", "Pressure", "Positive into the faces.", _value("pressure", "MPa")),
    _load("moment", "Moment", "By the right-hand rule.", _value("moment", "N*mm", Arrow)),
    _load(
        "gravity",
        "Own weight",
        "Gravity, or any other acceleration.",
        (Arrow("value", "gravity", [0, 0, "-9.80665 m/s^2"], unit="mm/s^2", typed_in="m/s^2"),),
        "nothing",
        starts_with={"value": [0, 0, "-9.81 m/s^2"]},
    ),
    _load(
        "spin",
        "Spin",
        "Steady rotation.",
        (
            *_value("speed", "rpm"),
            Choice("axis", "about", "z", options=named("xyz")),
            Point("at", "through", [0, 0, 0], unit="mm"),
        ),
        "nothing",
    ),
    _load("temperature", "Warming", "The same rise all through.", _value("rise", "K"), "nothing"),
    Form(
        "mass",
        "",
        "Mass",
        "A body that the faces carry. It counts in own weight, spin and vibration.",
        (
            *_value("mass", "kg"),
            Point("at", "its centre", "the faces'", unit="mm"),
            Point("inertia", "inertia", [0, 0, 0], unit="kg*mm^2", hint="About x, y and z"),
        ),
        group="Load",
    ),
    *(
        Form(
            "vibration",
            kind,
            title,
            meaning,
            boxes,
            "faces" if kind == "unbalance" else "nothing",
            "Load",
            first,
        )
        for kind, (title, meaning, boxes, first) in VIBRATIONS.items()
    ),
    *JOINTS,
    Form(
        "combination",
        "",
        "Combination",
        "A sum of load cases, each times its factor. Each load's card names its case.",
        (
            Input("name", "name", needed=True),
            Factors("factors", "factors", needed=True, hint="As dead = 1.35, live = 1.5"),
            Switch("factored", "fatigue and deflection go without them", default=True),
        ),
        "nothing",
        "Load",
    ),
    Form(
        "fatigue",
        "",
        "Load cycle",
        "The loads swing between two multiples of their size, and fatigue is judged.",
        (
            Amount("low", "from", default=0, hint="-1 if they reverse"),
            Amount("high", "to", default=1),
            Amount("cycles", "cycles", default="without end"),
            Choice("finish", "finish", "machined", options=named(SURFACE_FINISHES)),
            Blocks("blocks", "or blocks", hint="As -1, 1, 1e5; 0, 2, 500", is_extra=True),
            TableName("history", "or history", hint="A CSV file beside the model, as loads.csv"),
            Choice("rotating", "or it turns about", options=or_else("no axis", named("xyz"))),
            Amount("speed", "speed", unit="rpm"),
            Amount("required_factor", "factor required", default=1, is_extra=True),
        ),
        "nothing",
        "Load",
    ),
    Form(
        "criterion",
        "deflection",
        "Deflection",
        "The most that the point that was clicked last may move.",
        (Amount("maximum", "at most", unit="mm", needed=True), Point("at", "at", unit="mm"), _NAME),
        "point",
        "Limit",
    ),
    Form(
        "criterion",
        "frequency",
        "Least frequency",
        "The lowest that the first natural frequency may be.",
        (Amount("minimum", "at least", unit="Hz", needed=True), _NAME),
        "nothing",
        "Limit",
    ),
    _heat("temperature", "Held at", "A held temperature.", _value("temperature", "degC")),
    _heat(
        "flux",
        "Heat in",
        "In all; or for each area, if you type W/m².",
        _value("power", "W/m^2", other_unit="W"),
    ),
    _heat(
        "convection",
        "Convection",
        "To a fluid; still air takes about 10 W/(m²·K).",
        (
            *_value("fluid at", "degC"),
            Amount("coefficient", "coefficient", unit="W/(m^2*K)", needed=True),
        ),
    ),
    *PROCESSES,
    Form(
        "material",
        "",
        "Material",
        inputs=(
            Choice("name", "material", needed=True, options=material_options),
            Solids("solid", "solids", hint="The solids that it is for, as 2, 3"),
        ),
    ),
    Form(
        "analysis",
        "",
        "Analysis",
        inputs=(
            Amount("required_safety_factor", "factor required", default=1),
            Amount(
                "duration",
                "load lasts",
                "10 years",
                hint="For a plastic; or type 2 h",
                unit="s",
                typed_in="years",
            ),
            Amount("frequencies", "frequencies", default=0),
            Override("local_yield", "fillets may yield"),
            Override("large_deflection", "large deflection"),
            Override("plasticity", "plasticity"),
            Switch("inertia_relief", "free to accelerate"),
            Switch("limit_load", "load at collapse"),
            Choice("code", "joints by", "EN", options=named(CODES)),
        ),
    ),
    Form(
        "report",
        "",
        "Title block",
        inputs=tuple(Input(key, key.replace("_", " ")) for key in field_names(Report)),
    ),
)
FORMS = tuple(replace(form, inputs=(*form.inputs, *_OF_ANY.get(form.table, ()))) for form in _FORMS)
# The tables that a file has once at most.
SINGLE = ("moulding", "printed", "fatigue")


def kind_key(table: str) -> str:
    return "measure" if table == "criterion" else "kind"


def form_of(table: str, kind: str) -> Form:
    """A kind that the page does not know has a form with no boxes."""
    known = (form for form in FORMS if form.table == table and form.kind in ("", kind))
    return next(known, Form(table, kind, kind.capitalize() or table.capitalize()))
