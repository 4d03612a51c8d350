"""What the page can add to a model file, and which keys of each it shows."""

import functools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from partproof.analytic.fatigue import SURFACE_FINISHES
from partproof.analytic.joints.bolt_sizes import GRADES, SERIES
from partproof.app.inputs import (
    Amount,
    Arrow,
    Choice,
    Input,
    Option,
    Override,
    Point,
    Switch,
    TableName,
)
from partproof.app.list_inputs import Angles, Blocks, Factors, Names, Solids
from partproof.app.vibration_forms import VIBRATIONS
from partproof.inputs.toml_tables import field_names
from partproof.materials import Material, listed
from partproof.materials.plastics import plastic, plastic_names
from partproof.model.model import CODES
from partproof.model.printed import BEST, USUAL_WALLS
from partproof.model.title_block import Report
from partproof.model.welds import PENETRATIONS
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


def _value(label: str, unit: str, kind: type[Amount] = Amount, **more: Any) -> tuple[Input]:
    return (kind("value", label, needed=True, unit=unit, **more),)


_FRICTION = Amount("friction", "friction", hint="0.15 for dry steel on steel")
_FIT = Input("fit", "or fit", hint="Of ISO 286, as H7/p6")
_NAME = Input("name", "name", is_extra=True)
_STEADY = Override("steady", "stays steady", is_extra=True)
_MASSLESS = Switch("massless", "is no weight", is_extra=True)
_OF_ANY = {
    "load": (_NAME, Names("case", "load case", "main", is_extra=True), _STEADY),
    "support": (_NAME,),
    "mass": (_NAME,),
    "vibration": (_NAME,),
}
_WAYS = ("x", "-x", "y", "-y", "z", "-z")
_AXES = named(_WAYS)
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
    Form(
        "bolt",
        "",
        "Bolt",
        "One in each hole or slot. It clamps an assembly, or holds the part on a resting face.",
        (
            Choice("size", "size", options=size_options, needed=True),
            Choice("grade", "grade", options=named(GRADES), default="8.8"),
            Amount("preload", "preload", unit="N", default="by VDI 2230"),
            Amount("torque", "or torque", unit="N*mm"),
            Amount("engagement", "tapped thread", unit="mm", default="from the hole"),
            Override("slip_critical", "must not slip"),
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
        (
            _FRICTION,
            Amount("interference", "interference", unit="mm"),
            _FIT,
            Switch("bonded", "bonded"),
        ),
        "solids",
        "Join",
        {"friction": 0.15},
    ),
    Form(
        "weld",
        "",
        "Weld",
        "The beads that the faces are or border. With no face picked, all round every joint.",
        (
            Amount("throat", "throat", unit="mm", default="as drawn"),
            Amount("leg", "or leg", unit="mm"),
            Choice("penetration", "penetration", "partial", options=named(PENETRATIONS)),
            Amount("fat_class", "class of its toes", unit="MPa", default="the joint's"),
        ),
        "seams",
        "Join",
    ),
    Form(
        "lug",
        "",
        "Lug",
        "The pin of a bore, and its use. A loaded bore near an edge is checked without this too.",
        (
            Amount("pin", "pin", unit="mm", default="fills the hole"),
            Amount("design_factor", "design factor", default=2, hint="3 for rough use"),
            Switch("turns", "turns under load"),
            Choice("pin_material", "pin of", options=or_else("not judged", material_options)),
            Amount("cheek", "fork's cheek", unit="mm", default="half the eye"),
            Amount("gap", "gap beside it", unit="mm", default=0),
        ),
        "round",
        "Join",
    ),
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
    Form(
        "gate",
        "",
        "Gate",
        "Where the melt enters: at the point that was clicked last.",
        (Amount("diameter", "diameter", "auto", unit="mm"), Point("at", "at", unit="mm")),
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
            Choice("plastic", "plastic", options=plastic_options, needed=True),
            Amount("melt_temperature", "melt", unit="degC", default="the plastic's"),
            Amount("mould_temperature", "mould", unit="degC", default="the plastic's"),
            Amount("fill_time", "fill time", unit="s", default="to suit the wall"),
            Amount("packing_pressure", "packing", unit="MPa", default="80 % of filling"),
            Amount("packing_time", "packed for", unit="s", default="until the gate freezes"),
            Amount("core_temperature", "core", unit="degC", default="the mould's"),
        ),
        "nothing",
        "Mould",
    ),
    Form(
        "printed",
        "",
        "Printed",
        "How it lies on the printer, and how it is filled.",
        (
            Choice("up", "up", options=or_else("the worst", named((BEST, *_WAYS)))),
            Amount("infill", "infill", default="solid", hint="As 20 %"),
            Amount("walls", "walls", unit="mm", default=USUAL_WALLS),
            Amount("top_and_bottom", "top and bottom", unit="mm", default="as the walls"),
        ),
        "nothing",
        "Print",
        {"up": BEST},
    ),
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
