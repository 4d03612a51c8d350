"""For each key of a model file: a small model in which it counts, and another value for it."""

import copy
from typing import Any, NamedTuple

from partproof.cad.kernel import cq


def box(x, y, z, at=(0, 0, 0)):
    return cq.Workplane().box(x, y, z, centered=False).translate(at)


def several(*parts):
    return cq.Workplane(obj=cq.Compound.makeCompound([part.val() for part in parts]))


def hole(x):
    return cq.Workplane().center(x, 8).circle(3.3).extrude(6)


SOLIDS = {
    "bar": lambda: box(30, 10, 10),
    "longer": lambda: box(40, 10, 10),
    "step": lambda: box(15, 10, 20).union(box(30, 10, 10)),
    "strap": lambda: box(48, 16, 6).cut(hole(12)).cut(hole(34)),
    "faceted": lambda: box(30, 16, 6).cut(cq.Workplane().center(15, 8).polygon(24, 8).extrude(6)),
    "stack": lambda: several(*(box(10, 10, 10 + n, (0, 0, z)) for n, z in enumerate((0, 10, 21)))),
    "tapped": lambda: several(
        box(16, 16, 6).cut(hole(8)),
        box(16, 16, 8, (0, 0, -8)).cut(cq.Workplane().center(8, 8).circle(2.5).extrude(-8)),
    ),
    "hub": lambda: several(
        cq.Workplane().circle(5).extrude(8),
        cq.Workplane().workplane(offset=3).circle(9).circle(5).extrude(5),
    ),
    "plate": lambda: box(20, 12, 2),
}
LEFT, RIGHT = {"holes": 6.6, "near": [12, 8, 3]}, {"holes": 6.6, "near": [34, 8, 3]}
LOWER, UPPER = {"plane": "z", "at": 10}, {"plane": "z", "at": 21}


def changed(model, **tables):
    """Keys are laid over a table's, and entries go after a list's."""
    model = copy.deepcopy(model)
    for name, given in tables.items():
        own = model.get(name)
        model[name] = given if own is None else own + given if type(own) is list else own | given
    return model


BARE = {"part": {"step": "bar.step"}, "material": {"name": "S235"}, "mesh": {"size": 10}}
WALL = {"kind": "fixed", "faces": "<X", "name": "wall"}
TIP = {"kind": "force", "faces": ">X", "value": [-200, 50, -300]}
HELD = changed(BARE, support=[WALL])
BAR = changed(HELD, load=[TIP])
STRAP = changed(BAR, part={"step": "strap.step"})
STEPPED = changed(BAR, part={"step": "step.step"})
CYCLED = changed(BAR, fatigue={"low": -0.5})
PATH = changed(BAR, analysis={"large_deflection": True})
STRETCHED = changed(
    BARE,
    support=[
        {"kind": "symmetry", "faces": ["<X", "<Y", "<Z"]},
        {"kind": "displacement", "faces": ">X", "x": 0.3},
    ],
    analysis={"plasticity": True},
)
COOLED = {"kind": "temperature", "faces": "<X", "value": 20}
WARM = changed(BAR, heat=[COOLED, {"kind": "flux", "faces": ">X", "value": "20 W"}])
FLOOR = changed(
    BARE,
    support=[WALL],
    load=[{"kind": "pressure", "faces": ">Z", "value": 20}],
)
STACK = changed(
    BARE,
    part={"step": "stack.step"},
    support=[{"kind": "fixed", "faces": "<Z", "name": "wall"}],
    load=[{"kind": "force", "faces": ">Z", "value": [10, 0, -1000]}],
)
BONDED = changed(STACK, part={"bond": True})
CLAMPED = changed(
    BARE,
    part={"step": "stack.step"},
    support=[
        {"kind": "fixed", "faces": "<Z", "name": "wall"},
        {"kind": "displacement", "faces": ">Z", "x": 0, "y": 0, "z": -0.01},
    ],
    heat=[
        {"kind": "temperature", "faces": "<Z", "value": 20},
        {"kind": "temperature", "faces": ">Z", "value": 30},
    ],
)
ASSEMBLY = changed(CLAMPED, part={"assembly": True})
ON_A_BASE = changed(
    BARE,
    part={"step": "strap.step"},
    support=[{"kind": "contact", "faces": "<Z", "friction": 0.3}],
    load=[
        {"kind": "force", "faces": ">X", "value": [0, 0, 50]},
        {"kind": "temperature", "value": 30},
    ],
)
BOLT = {"faces": LEFT, "size": "M6"}
BOLTED = changed(ON_A_BASE, bolt=[BOLT | {"faces": [LEFT, RIGHT], "preload": 1000}])
RESTING = changed(
    FLOOR,
    support=[
        {"kind": "contact", "faces": "<Z", "friction": 0.1, "name": "floor"},
        {"kind": "contact", "faces": ">X", "name": "end"},
    ],
)
PLASTIC = changed(BAR, material={"name": "Delrin 100PE"})
IRON = changed(STEPPED, material={"name": "EN-GJL-250"})
OWN = BAR | {"material": {"youngs_modulus": 2e5, "poissons_ratio": 0.3, "ultimate_strength": 400}}
MOULD = {"part": {"step": "plate.step"}}
GATE = {"at": [0, 6, 1], "diameter": 1.5}
RESIN = changed(MOULD, moulding={"viscosity": 100})
GATED = changed(MOULD, gate=[GATE])
SHRUNK = changed(RESIN, gate=[GATE], moulding={"shrinkage": [0.01, 0.02]})


class Row(NamedTuple):
    before: dict[str, Any]
    after: dict[str, Any]


ROWS: dict[str, Row] = {}


def table(model, name, /, **others):
    for key, value in others.items():
        ROWS[f"{name}.{key}"] = Row(model, changed(model, **{name: {key: value}}))


def entry(model, place, given, /, **others):
    """`place` is a list's name, and perhaps the kind of the entry."""
    name, _, kind = place.partition(".")
    if name == "measure":
        name, given = "criterion", {"measure": kind, "maximum": 1e9, **given}
    elif kind:
        given = {"kind": kind, **given}
    for key, value in others.items():
        pair = (changed(model, **{name: [own]}) for own in (given, given | {key: value}))
        ROWS[f"{place}.{key}"] = Row(*pair)


def measure(model, kind, given, /, **others):
    """Each is also read in a second load case, and once unloaded."""
    entry(model, f"measure.{kind}", given, **others)
    first = [load | {"case": ["first", "second"]} for load in model.get("load", [])]
    more = {"kind": "gravity", "value": [-3e8, 0, -1e8], "case": "second"}
    own = {"kind": "gravity", "case": "first"}
    cases = model | {"load": [own, *first, more]}
    entry(cases, f"measure.{kind}", given | {"case": "first"}, case="second")
    on_a_path = changed(model, analysis={"large_deflection": True})
    entry(on_a_path, f"measure.{kind}", given, unloaded=True)


ROWS["name"] = Row(BAR, BAR | {"name": "another"})
table(BAR, "part", step="longer.step")
table(changed(STACK, part={"solid": 1}), "part", solid=2)
table(changed(BAR, part={"step": "faceted.step"}), "part", round_polygons=False)
ROWS["part.bond"] = Row(changed(STACK, part={"solid": 1}), BONDED)
ROWS["part.assembly"] = Row(changed(CLAMPED, part={"bond": True}), ASSEMBLY)
table(BAR, "mesh", size=5)
table(BAR, "report", project="Hoist", part_number=41, revision="B", author="me", checker="you")

table(BAR, "material", name="S355", youngs_modulus=1e5, poissons_ratio=0.2, density=5000)
table(BAR, "material", yield_strength=200, thickness=120, source="a mill certificate")
table(CYCLED, "material", ultimate_strength=300, endurance_limit=100)
table(changed(CYCLED, fatigue={"cycles": 1e5}), "material", endurance_cycles=1e7)
table(changed(STEPPED, fatigue={}), "material", critical_distance=2)
table(changed(OWN, fatigue={}, material={"yield_strength": 300}), "material", family="aluminium")
table(changed(OWN, material={"yield_strength": 300}), "material", brittle=True)
table(IRON, "material", fracture_toughness="2 MPa*m^0.5", compressive_strength=260)
table(PLASTIC, "material", lasting_strength=10, creep_modulus=300)
table(PLASTIC, "printed", up="z")
table(changed(PLASTIC, printed={"up": "z"}), "printed", infill=0.3)
table(changed(PLASTIC, printed={"up": "z", "infill": 0.3}), "printed", walls=2, top_and_bottom=2)
table(PLASTIC, "material", modulus_across=1500, layer_shear_modulus=400)
table(PLASTIC, "material", strength_across=20, layer_shear_strength=5)
table(WARM, "material", conductivity=100, thermal_expansion=2e-5, highest_temperature=21)
table(STRETCHED, "material", tangent_modulus=2000, curve=[[0.002, 235], [0.1, 500]])
table(STRETCHED, "material", permissible_strain=0.002, elongation=0.004)
ROWS["material.solid"] = Row(
    *(
        BONDED
        | {"material": [{"name": name, "solid": n} for name, n in zip(names, order, strict=True)]}
        for names in [("S235", "6061-T6", "S235")]
        for order in ((1, 2, 3), (2, 1, 3))
    )
)

table(BAR, "analysis", frequencies=1, buckling_modes=1, required_safety_factor=10)
table(BAR, "analysis", limit_load=True)
table(changed(BAR, analysis={"large_deflection": False}), "analysis", large_deflection=True)
table(changed(STRETCHED, analysis={"plasticity": False}), "analysis", plasticity=True)
table(changed(STRAP, analysis={"local_yield": False}), "analysis", local_yield=True)
table(PLASTIC, "analysis", duration="1 min")
table(WARM, "analysis", reference_temperature=-20)
SLIDING = changed(BARE, support=[{"kind": "symmetry", "faces": "<X"}])
table(changed(SLIDING, load=[TIP | {"value": [100, 0, 0]}]), "analysis", free=True)

BALANCED = changed(
    BARE, load=[TIP | {"value": [90, 0, 0]}, TIP | {"faces": "<X", "value": [-90, 0, 0]}]
)
table(BALANCED, "analysis", inertia_relief=True)
table(CYCLED, "fatigue", low=-1, high=2, criterion="soderberg", theory="max_shear")
table(CYCLED, "fatigue", endurance_limit=50, required_factor=9, finish="forged", cycles=1e4)
table(CYCLED, "fatigue", survival="90 %")
table(changed(BAR, fatigue={}), "fatigue", blocks=[[-3, 3, 1e5]])
table(changed(BAR, fatigue={}), "fatigue", history=[0, 2, -1, 1], rotating="x")
table(changed(BAR, fatigue={"rotating": "x"}), "fatigue", speed=600)
WELDED = changed(STEPPED, fatigue={"low": -1})
entry(WELDED, "weld", {"faces": "<X", "fat_class": 36}, faces={"near": [15, 5, 15]}, fat_class=12)
SEAM = {"solids": [1, 2], "throat": 3}
table(changed(BONDED, weld=[SEAM]), "analysis", code="AISC", gamma_m2=2)
entry(BONDED, "weld", SEAM, solids=[2, 3], throat=4, filler_strength=200, softened_strength=100)
entry(BONDED, "weld", {}, leg=4, penetration="full")

LOADED = changed(BARE, load=[TIP])
entry(LOADED, "support.fixed", {"faces": "<X"}, faces="<Z", name="root")
entry(BAR, "support.symmetry", {"faces": "<Y"}, faces="<Z", name="cut")
entry(FLOOR, "support.frictionless", {"faces": "<Z"}, faces="<Y", name="floor")
PINNED = {"faces": RIGHT}
entry(STRAP, "support.pin", PINNED, faces=LEFT, slides=True, turns=False, tight=True, name="axle")
MOVED = {"faces": ">Z", "y": 0}
entry(BAR, "support.displacement", MOVED, faces="<Z", x=0, z=0, edges=">X and |Z", name="stop")
entry(BAR, "support.displacement", {"faces": ">X", "y": 0}, y=0.01)
PIVOT = {"faces": ">X", "along": "yz"}
entry(
    FLOOR, "support.pivot", PIVOT, faces="<Z", along="y", about="y", moved=[0, 0, 0.1], name="end"
)
entry(
    BAR, "support.spring", {"faces": ">X", "stiffness": 1e4}, faces="<Z", stiffness=10, name="bed"
)
SEAT = {"faces": "<Z", "friction": 0.1}
entry(FLOOR, "support.contact", SEAT, faces="<Y", friction=0.5, name="floor", clearance=0.01)
entry(FLOOR, "support.contact", SEAT, against={"plane": "z", "at": -0.01})
entry(FLOOR, "support.contact", {"faces": ">X"}, interference=0.01)

for kind, given, others in (
    (
        "force",
        {"faces": ">Z", "value": [0, 0, 90]},
        {"faces": ">Y", "value": [0, 9, 0], "at": [60, 0, 0]},
    ),
    ("moment", {"faces": ">X", "value": [900, 0, 0]}, {"faces": ">Z", "value": [0, 900, 0]}),
    ("pressure", {"faces": ">Z", "value": 1}, {"faces": ">Y", "value": 2}),
    (
        "hydrostatic",
        {"faces": ">Z", "density": 1000, "surface": [0, 0, 1e5]},
        {"faces": ">Y", "density": 2000, "surface": [0, 0, 2e5], "gravity": [0, 0, -2e4]},
    ),
    ("bearing", {"faces": RIGHT, "value": [500, 0, 0]}, {"faces": LEFT, "value": [0, 500, 0]}),
    ("gravity", {"value": [0, 0, -1e7]}, {"value": [0, 1e7, 0]}),
    ("spin", {"value": 20_000}, {"value": 30_000, "axis": "x", "at": [-50, 0, 0]}),
    ("temperature", {"value": 20}, {"value": 40}),
):
    model = STRAP if kind == "bearing" else BAR
    entry(model, f"load.{kind}", given, name="wind", **others)
    cycled = changed(model, fatigue={"low": -1})
    entry(cycled, f"load.{kind}", given | {"steady": False}, steady=True)
    cases = model | {"load": [TIP | {"case": "first"}]}
    entry(cases, f"load.{kind}", given | {"case": "first"}, case="second")

RIDING, SHAKEN = {"faces": ">X", "value": 1}, changed(BAR, analysis={"frequencies": 1})
entry(SHAKEN, "mass", RIDING, faces=">Z", value=2, at=[60, 5, 5], inertia=900, name="motor")
TUGGED = BAR | {"load": [TIP | {"massless": True}]}
SINE = {"kind": "sine", "along": "z", "value": "900 g", "frequency": 500}
entry(
    TUGGED,
    "vibration",
    SINE,
    along="y",
    value="500 g",
    frequency=900,
    duration=10,
    name="table",
)
entry(TUGGED, "vibration", SINE | {"frequency": [5, 9000]}, damping="4 %")
ROTOR = {"kind": "unbalance", "faces": ">X", "value": 1, "axis": "x", "speed": 3000}
entry(TUGGED, "vibration", ROTOR, faces=">Z", at=[90, 5, 5], axis="z", speed=[600, 6000])
PULSE = {"kind": "shock", "along": "z", "value": "900 g", "duration": "1 ms"}
entry(TUGGED, "vibration", PULSE, shape="rectangle", repeats=1e5)
NOISE = {"kind": "random", "along": "z", "spectrum": [[20, 1], [2000, 1]]}
entry(TUGGED, "vibration", NOISE, spectrum="GEVS")
entry(TUGGED, "vibration", NOISE, kind="shock")
JOLTED = changed(HELD, part={"step": "strap.step"}, vibration=[PULSE | {"duration": "11 ms"}])
JOLTED = {table: own for table, own in JOLTED.items() if table != "mesh"}
for kind in ("force", "bearing"):
    entry(JOLTED, f"load.{kind}", {"faces": RIGHT, "value": [0, -20, 0]}, massless=True)
SLING = {"faces": RIGHT, "value": 2000, "angles": [0, 15], "along": "x"}
entry(STRAP, "load.sling", SLING, faces=LEFT, value=900, angles=[0, 30], along="y", towards="z")
entry(changed(STRAP, fatigue={"low": -1}), "load.sling", SLING | {"steady": False}, steady=True)
TWO_CASES = STRAP | {"load": [TIP | {"case": "first"}]}
entry(TWO_CASES, "load.sling", SLING | {"case": "first"}, case="second", name="leg")
SUM = {"name": "ultimate", "factors": {"first": 1.5}}
entry(changed(TWO_CASES, fatigue={}), "combination", SUM, name="storm", factored=False)
entry(TWO_CASES, "combination", SUM, factors={"first": 2})
PULLED = changed(STRAP, load=[{"kind": "bearing", "faces": [LEFT, RIGHT], "value": [900, 0, 0]}])
EYE = {"faces": RIGHT, "pin": 6}
entry(PULLED, "lug", EYE, faces=LEFT, pin=5, design_factor=3, turns=True, replaceable=True)
entry(PULLED, "lug", EYE, pin_material="S235")
entry(PULLED, "lug", EYE | {"pin_material": "S235"}, cheek=6, gap=2)
entry(STRAP, "support.contact", {"faces": RIGHT, "friction": 0.1}, fit="H7/s6")
HUB = changed(BARE, part={"step": "hub.step", "assembly": True})
HUB = changed(HUB, support=[{"kind": "fixed", "faces": "<Z"}], mesh={"size": 5})
entry(HUB, "contact", {"friction": 0.1, "fit": "H7/s6"}, fit="H7/u6")
EXCEPTION = BONDED | {"material": ["S235", {"name": "6061-T6", "solid": 2}]}

JOINT = {"solids": [1, 2], "friction": 0.3}
RUBBING = changed(ASSEMBLY, contact=[{"friction": 0.2}])
entry(RUBBING, "contact", JOINT, friction=0.01, name="seat", solids=[2, 3], conductance=500)
entry(RUBBING, "contact", JOINT, interference=0.002, clearance=0.002)
entry(RUBBING, "contact", {"solids": [1, 2]}, bonded=True)
entry(RUBBING, "contact", {"faces": LOWER, "conductance": 500}, faces=UPPER)
entry(ON_A_BASE, "bolt", BOLT, faces=RIGHT, size="M5", grade="4.6", preload=900, torque="1 N*m")
entry(ON_A_BASE, "bolt", BOLT, washer=10, stiffness=5e4, thermal_expansion=2e-5)
SHEARED = changed(ON_A_BASE, load=[{"kind": "force", "faces": ">X", "value": [3000, 0, 0]}])
entry(SHEARED, "bolt", BOLT, slip_critical=True)
TAPPED = changed(STACK, part={"step": "tapped.step", "assembly": True})
entry(TAPPED, "bolt", {"faces": {"holes": 6.6}, "size": "M6"}, engagement=2)
FITTED = changed(CLAMPED, part={"bond": True})
entry(FITTED, "fit", {"faces": LOWER, "overlap": 0.001}, faces=UPPER, overlap=0.005)
entry(
    STRAP, "idealised", {"faces": LEFT, "reach": 1}, faces=RIGHT, reach=8, reason="a pin sits here"
)

SINK = changed(BAR, heat=[COOLED])
AIR = {"kind": "convection", "faces": ">X", "value": 200, "coefficient": 500}
entry(SINK, "heat", AIR, faces=">Z", value=100, coefficient=50)
entry(SINK, "heat", {"kind": "flux", "faces": ">X", "value": 10}, kind="temperature", total=True)
HEATED = changed(BONDED, heat=[COOLED | {"faces": "<Z"}])
entry(HEATED, "heat", {"kind": "source", "value": "5 W"}, solid=1)

POINT, OTHER = [10, 5, 10], [20, 2, 10]
entry(BAR, "probe", {"at": POINT}, at=OTHER, name="gauge")
CUT = {"at": [15, 5, 5], "normal": "x"}
entry(BAR, "section", CUT, at=[20, 5, 5], normal=[1, 0, 0.2], name="waist")
LINE = {"start": [15, 5, 0], "end": [15, 5, 10]}
entry(BAR, "profile", LINE, start=[9, 5, 0], end=[9, 5, 10], component="xx", name="depth")
SAG = {"measure": "deflection", "at": POINT}
CHECK = SAG | {"analytic": 0.003}
entry(BAR, "check", CHECK, measure="stress", analytic=1, tolerance=0.5, binding=False)
entry(BAR, "check", CHECK, name="sag", method="a table", note="by eye", out_of_range="too short")
entry(BAR, "check", CHECK, tolerance_reason="a short beam")
LIMIT = SAG | {"maximum": 1}
entry(BAR, "criterion", LIMIT, measure="stress", minimum=0.5, maximum=1e-5, is_factor=True)
entry(BAR, "criterion", LIMIT, name="sag", note="for the seal")

MIXED = BONDED | {"material": ["S235", "6061-T6", "S235"]}
measure(BAR, "stress", {"at": POINT}, at=OTHER, component="zz")
entry(MIXED, "measure.stress", {"at": [5, 5, 10], "solid": 1}, solid=2)
measure(BAR, "strain", {"at": POINT}, at=OTHER, component="zz")
measure(BAR, "peak_stress", {}, faces=">X", component="zz")
entry(MIXED, "measure.peak_stress", {"solid": 1}, solid=2)
measure(BAR, "mean_stress", {"faces": ">Z"}, faces=">X", component="zz")
entry(MIXED, "measure.mean_stress", {"faces": LOWER, "solid": 1}, solid=2)
CUTS = changed(BAR, section=[CUT | {"name": "a"}, CUT | {"name": "b", "at": [22, 5, 5]}])
measure(CUTS, "section_stress", {"section": "a"}, section="b")
measure(BAR, "deflection", {"at": POINT}, at=OTHER, along="y")
measure(BAR, "mean_deflection", {"faces": ">X"}, faces=">Z", along="y")
PROPPED = changed(BAR, support=[{"kind": "spring", "faces": ">X", "stiffness": 1e4, "name": "bed"}])
measure(PROPPED, "reaction", {"support": "wall"}, support="bed", along="y")
measure(
    changed(PROPPED, analysis=PATH["analysis"]),
    "peak_reaction",
    {"support": "wall"},
    support="bed",
    along="y",
)
TURNING = {"support": "wall", "axis": "y"}
measure(PROPPED, "reaction_moment", TURNING, support="bed", axis="z", at=[9, 0, 0])
measure(BAR, "frequency", {}, mode=3)
measure(BAR, "buckling_factor", {}, mode=3)
measure(BAR, "limit_factor", {})
measure(WARM, "temperature", {"at": POINT}, at=OTHER)
measure(WARM, "heat_flow", {}, heat=2)
measure(RESTING, "contact_pressure", {"contact": "floor"}, contact="end")
measure(RESTING, "contact_area", {"contact": "end"}, contact="floor", stuck=True)
measure(BOLTED, "bolt_force", {}, bolt=2)

table(changed(GATED, moulding={"viscosity": 100}), "moulding", viscosity=300, power_law_index=0.5)
table(
    changed(GATED, moulding={"viscosity": 100}), "moulding", flow_rate=900, fill_time=3, pressure=5
)
table(SHRUNK, "moulding", most_pressure=0.01, most_clamp_force=10, opens="y", shrinkage=0.03)
MELT = changed(GATED, moulding={"plastic": "Delrin 500P"})
table(MELT, "moulding", plastic="ABS", melt_temperature=205, mould_temperature=60)
table(MELT, "moulding", wall_heat_transfer=500, window=True)
table(MELT, "moulding", packing_pressure=60, packing_time=0.2, core_temperature=110)
table(changed(MELT, moulding={"core_temperature": 110}), "moulding", core_faces="<Z")
KNIT = changed(PLASTIC, moulding={"plastic": "POM"}, gate=[{"faces": "<X"}, {"faces": ">X"}])
table(KNIT, "moulding", weld_line_strength=0.5)
entry(RESIN, "gate", GATE, at=[10, 6, 2], diameter=1, length=3)
RUNNER = GATE | {"runner_diameter": 3, "runner_length": 20}
entry(RESIN, "gate", RUNNER, runner_diameter=2, runner_length=60)
entry(RESIN, "gate", {"faces": "<X"}, faces="<Y")
entry(SHRUNK, "form", {"faces": ">Z"}, faces=">X", name="top")

# Keys that one class shares between two places, in the place where they mean nothing.
entry(FLOOR, "support.contact", SEAT, solids=[1, 2], bonded=True, conductance=500)
entry(RUBBING, "contact", JOINT, against={"plane": "z"})
ROWS["material.solid"] = Row(ROWS["material.solid"].after, EXCEPTION)
ROWS["format"] = Row(BAR, BAR | {"format": 2})
