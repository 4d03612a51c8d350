import copy
import dataclasses
import json
import math
import re
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import partproof as pp
from partproof import measure
from partproof.errors import InputError
from partproof.inputs import model_file
from partproof.inputs.model_file import read_model
from partproof.model import loads, supports
from partproof.model.masses import Relief
from partproof.model.vibration import Inertia

PLAIN = """\
format = 1
[part]
step = "bracket.step"
[material]
youngs_modulus = "210 GPa"
poissons_ratio = 0.3
density = "7850 kg/m^3"
yield_strength = "235 MPa"

[[support]]
kind = "fixed"
faces = ">Z"

[[load]]
kind = "force"
faces = { near = [100, 25, 6] }
value = [0, 0, "-1 kN"]

[[probe]]
name = "tip"
at = [100, 25, 6]

[[section]]
name = "arm"
at = [40, 25, 6]
normal = [1, 0, 0]

[mesh]
size = "2.6 mm"
"""
EVERYTHING = """\
name = "rig"
part = { step = "bracket.step", bond = true }
material = [{ solid = 2, name = "a36", density = "8 g/cm3" }, { solid = 1, name = "POM" }]
support = [
    { kind = "fixed", faces = [1, 2], name = "Wall" },
    { kind = "frictionless", faces = { plane = "x", at = "1 in" } },
    { kind = "pin", faces = 3, slides = true, turns = false, tight = true },
    { kind = "displacement", edges = "|Z", z = "-1 mm" },
    { kind = "pivot", faces = 4, along = "yz", about = "x" },
    { kind = "spring", faces = 9, stiffness = [0, "2 kN/mm", "500 N/m"] },
]
load = [
    { kind = "force", faces = 5, value = [0, "1 kN", 0], at = [0, 0, "1 m"], case = "lift" },
    { kind = "moment", faces = 5, value = ["2 Nm", 0, 0], case = "Lift" },
    { kind = "pressure", faces = 6, value = "10 bar", case = "run" },
    { kind = "bearing", faces = 7, value = [5, 0, 0], case = "run" },
    { kind = "gravity", value = [0, 0, "-9.81 m/s^2"], case = ["lift", "run"] },
    { kind = "spin", value = "50 Hz", axis = "y", at = [1, 2, 3], case = "run" },
    { kind = "temperature", value = "50 °C", case = "main" },
]
section = [{ name = "Neck", at = [0, 0, 0], normal = "x" }]
probe = [{ at = [1, 1, 1] }]
check = [
    { name = "pull", measure = "reaction", support = "wall", analytic = "1 kN", case = "LIFT" },
    { measure = "section stress", section = "neck", analytic = 5, tolerance = "5 %" },
]
criterion = [{ name = "sag", measure = "deflection", at = [1, 1, 1], maximum = "0.01 in" }]
profile = [{ name = "wall", start = [0, 0, 0], end = [1, 0, 0], component = "yy" }]
idealised = [{ faces = 5, reach = 2 }]
fit = [{ faces = 8, overlap = "20 um" }]
moulding = { plastic = "pom", flow_rate = "8 cm^3/s", melt_temperature = "419 °F", opens = "y" }
gate = [{ at = [0, 0, 1], diameter = "2 mm" }, { faces = 4 }]
form = [{ name = "seat", faces = 2 }]
weld = [{ faces = [3, 4], fat_class = 90 }]
fatigue = { low = -1, criterion = "Soderberg", endurance_limit = "120 MPa" }
[analysis]
frequencies = 3
buckling_modes = 2
required_safety_factor = 1.5
free = true
local_yield = true
duration = "2 h"
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    for name in ("bracket.step", "cad/bracket.step", "new/t.STP", "Pièces 2/upper arm.step"):
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).touch()
    return folder


@pytest.fixture(scope="module")
def read(folder):
    def read(text, settings=None, encoding="utf-8"):
        (folder / "model.toml").write_bytes(text.encode(encoding))
        return read_model(folder / "model.toml", settings)

    return read


def test_a_model_file_says_what_the_python_says(read, folder):
    assert read(PLAIN) == pp.Model(
        folder / "bracket.step",
        pp.Material(youngs_modulus=210e3, poissons_ratio=0.3, density=7850, yield_strength=235),
        [pp.Fixed(">Z")],
        [pp.Force({"near": (100, 25, 6)}, (0, 0, -1000))],
        name="model",
        probes=[pp.Probe("tip", (100, 25, 6))],
        sections=[pp.Section("arm", (40, 25, 6), "x")],
        mesh_size=2.6,
    )


def test_every_table_reaches_the_model(read, folder):
    weight = pp.Gravity((0, 0, -9810))
    assert read(EVERYTHING) == pp.Model(
        pp.Step(folder / "bracket.step", bond=True),
        ["POM", pp.material("ASTM A36", density=8000)],
        [
            pp.Fixed([1, 2], name="Wall"),
            pp.Frictionless({"plane": "x", "at": 25.4}),
            pp.Pin(3, slides=True, turns=False, tight=True),
            pp.Displacement(edges="|Z", z=-1),
            pp.Pivot(4, along="yz", about="x"),
            pp.Spring(9, (0, 2000, 0.5)),
        ],
        [pp.Temperature(50)],
        name="rig",
        load_cases={
            "lift": [pp.Force(5, (0, 1000, 0), (0, 0, 1000)), pp.Moment(5, (2000, 0, 0)), weight],
            "run": [
                pp.Pressure(6, 1),
                pp.Bearing(7, (5, 0, 0)),
                weight,
                pp.Spin(3000, "y", (1, 2, 3)),
            ],
        },
        sections=[pp.Section("Neck", (0, 0, 0), "x")],
        probes=[pp.Probe("probe 1", (1, 1, 1))],
        checks=[
            pp.Check("pull", measure.Reaction("Wall", case="lift"), 1000),
            pp.Check("check 2", measure.SectionStress("Neck"), 5, tolerance=0.05),
        ],
        criteria=[pp.Criterion("sag", measure.Deflection((1, 1, 1)), maximum=0.254)],
        profiles=[pp.Profile("wall", (0, 0, 0), (1, 0, 0), "yy", method="")],
        idealised=[pp.Idealised(5, 2)],
        fits=[pp.Fit(8, 0.02)],
        cycle=pp.Cycle(low=-1, criterion="soderberg", endurance_limit=120),
        frequencies=3,
        buckling_modes=2,
        required_safety_factor=1.5,
        free=True,
        welds=[pp.Weld([3, 4], 90)],
        local_yield=True,
        duration=7200,
        moulding=pp.Moulding("Delrin 500P", flow_rate=8000, melt_temperature="419 °F", opens="y"),
        gates=[pp.Gate((0, 0, 1), 2), pp.Gate(faces=4)],
        forms=[pp.Form("seat", 2)],
    )


ASSEMBLY = """
part = { step = "bracket.step", assembly = true }
material = "S235"
support = [{ kind = "contact", faces = "<Z", against = { plane = "z", at = 10 }, friction = 0.2 }]
load = [{ kind = "force", faces = 2, value = [1, 0, 0] }]
contact = [{ solids = [2, 1], interference = "40 µm" }]
bolt = [{ faces = { holes = "9 mm" }, size = "M8", grade = "10.9", torque = "25 N*m" }]
heat = [{ kind = "convection", faces = 3, value = "212 °F", coefficient = 10 }]

[analysis]
large_deflection = true
plasticity = true
limit_load = true
reference_temperature = "30 degC"
"""


def test_contacts_bolts_and_heat_reach_the_model(read):
    model = read(ASSEMBLY)
    assert model.supports == (pp.Contact("<Z", {"plane": "z", "at": 10}, 0.2),)
    assert (model.contacts[0].solids, model.contacts[0].interference) == (
        (1, 2),
        pytest.approx(0.04),
    )
    assert model.bolts == (pp.Bolt({"holes": 9}, "M8", "10.9", torque=25_000),)
    assert (model.heat[0].value, model.reference_temperature) == pytest.approx((100, 30))
    assert model.assembly and model.large_deflection and model.plasticity and model.limit_load


def test_blocks_of_cycles_and_a_steady_load_are_read(read):
    text = PLAIN + '[[load]]\nkind = "pressure"\nfaces = 2\nvalue = 3\nsteady = true\n'
    blocks = "blocks = [[-1, 1, 1e5], { high = 2, cycles = 500 }]"
    model = read(f'{text}[fatigue]\nfinish = "Hot rolled"\n{blocks}\n')
    assert [load.steady for load in model.loads] == [None, True]
    assert model.cycle == pp.Cycle(finish="hot-rolled", blocks=[(-1, 1, 1e5), (0, 2, 500)])
    with pytest.raises(InputError, match="steady"):
        read(text.replace("steady = true", 'steady = "sometimes"'))


def test_a_liquid_is_read_and_its_level_can_be_set(read):
    text = PLAIN + '[[load]]\nkind = "hydrostatic"\nfaces = 2\ndensity = "0.9 g/cm^3"\n'
    model = read(text + "surface = [0, 0, 50]\n", {"load.2.surface.z": "1 m"})
    assert model.loads[1] == pp.Hydrostatic(2, 900, (0, 0, 1000))
    with pytest.raises(InputError, match="load 2: surface is missing"):
        read(text)
    with pytest.raises(InputError, match="load 2: unknown key 'value'"):
        read(text + "value = 3\n")


def test_the_file_keeps_up_with_the_model(read):
    typed = {*loads.Load.__subclasses__(), *loads._MayWeigh.__subclasses__(), pp.Hydrostatic}
    typed -= {loads._MayWeigh, Inertia, Relief}  # A run adds the last two.
    assert set(model_file.LOADS.values()) == typed
    kinds = {*supports.Support.__subclasses__(), *supports.Symmetry.__subclasses__()}
    assert set(model_file.SUPPORTS.values()) == kinds
    said = [read(PLAIN), read(EVERYTHING), read(ASSEMBLY)]
    joints = "[[lug]]\nfaces = 2\n[[combination]]\nfactors = { main = 1.5 }\n"
    said.append(read(PLAIN + joints, {"material": ["S235", {"name": "C45", "solid": 3}]}))
    said += [read(PLAIN, {"analysis.code": "AISC"}), read(PLAIN, {"analysis.gamma_m2": 1.1})]
    service = '[[mass]]\nfaces = ">X"\nvalue = "1 kg"\n[report]\nproject = "p"\n'
    service += '[[vibration]]\nkind = "random"\nalong = "z"\nspectrum = "GEVS"\n'
    printed = {"material": {"name": "PETG"}, "printed": {"up": "z"}}
    said += [read(PLAIN + service), read(PLAIN, printed)]
    said.append(read(PLAIN, {"support": [], "analysis.inertia_relief": True}))
    for field in dataclasses.fields(pp.Model):
        assert any(getattr(m, field.name) not in (field.default, {}) for m in said), field.name


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_typed_on_windows_gives_the_same_model(read, encoding):
    typed = PLAIN.replace("235 MPa", "235 N/mm²").replace("kg/m^3", "kg/m3").replace("kN", "KN")
    typed = typed.replace('"fixed"', '"Fixed"').replace("[[load]]", "[[Load]]")
    typed = typed.replace("youngs_modulus =", "Youngs-Modulus =").replace("near", "NEAR")
    assert read(typed.replace("\n", "\r\n"), encoding=encoding) == read(PLAIN)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r'"cad\bracket.step"', "cad/bracket.step"),
        (r'"cad\\bracket.step"', "cad/bracket.step"),
        (r"'cad\bracket.step'", "cad/bracket.step"),
        (r'".\new\t.stp"', "new/t.STP"),
        (r'"pièces 2\upper arm.STEP"', "Pièces 2/upper arm.step"),
        (r'"Pi\u00e8ces 2\\upper arm.step"', "Pièces 2/upper arm.step"),
    ],
)
def test_backslashes_in_a_path_separate_folders(read, folder, typed, meant):
    assert read(PLAIN.replace('"bracket.step"', typed)).part.path.samefile(folder / meant)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2\nnew_key = 1", "newer than this partproof"),
        ("[[support]]", "[[suport]]", "Did you mean 'support'"),
        ("youngs_modulus", "young_modulus", "[material]: unknown key 'young_modulus'. Did you"),
        ('faces = ">Z"', 'face = ">Z"', "support 1: unknown key 'face'. Did you mean 'faces'"),
        ('kind = "force"', 'knd = "force"', "Did you mean 'kind'"),
        ('kind = "force"', 'kind = "forse"', "Did you mean 'force'"),
        ('kind = "force"', "", "load 1: kind is missing"),
        ('faces = ">Z"', "", "support 1: faces is missing"),
        ('kind = "fixed"', 'kind = "fixed"\nKind = "pin"', "kind is given twice"),
        ('kind = "fixed"', 'kind = "pin"\nslides = "no"', "must be true or false"),
        ('"-1 kN"', '"-1 MPa"', "load 1: force value = '-1 MPa' is a stress or a pressure, but a"),
        ('"-1 kN"', "-1,500", "needs three components"),
        ('"2.6 mm"', '"1,500 mm"', "ambiguous"),
        ('"2.6 mm"', "nan", "not a finite number"),
        ('"2.6 mm"', "2.6 mm", "line 29, is not valid TOML"),
        ('"2.6 mm"', "2.6 mm", "A value with a unit goes in quotes"),
        ("0.3", "0,3", "decimal point"),
        ('"fixed"', "“fixed”", "Retype the curly quotes"),
        ("0.3", "−0.3", "plain minus sign"),
        ("youngs_modulus =", "youngs_modulus\u00a0=", "no-break"),
        ('"fixed"', "fixed", "Text goes in quotes"),
        ('size = "2.6 mm"', "frequencies = 3", "belongs under [analysis]"),
        ('"210 GPa"', "210e9", "a bare number is in MPa"),
        ('"210 GPa"', "210", "youngs_modulus is 210 MPa, below the yield_strength"),
        ('"7850 kg/m^3"', "7.85e-9", "a bare number is in kg/m^3"),
        ('"7850 kg/m^3"', "7.85", "a bare number is in kg/m^3"),
        ("0.3", "0.3\nthermal_expansion = 12", "a bare number is in 1/K"),
        ("poissons_ratio = 0.3", 'name = "S253"', "unknown material 'S253'"),
        ("poissons_ratio = 0.3", "", "poissons_ratio is missing"),
        ("bracket.step", "brackt.step", 'Did you mean "bracket.step"'),
        ('.step"', '.step"\nsolid = 1\nbond = true', "only one of the two"),
        ("[[probe]]", '[[load]]\nkind = "gravity"\ncase = "idle"\n[[probe]]', "load 1 has no case"),
        ('"fixed"', "0x" + "f" * 5000, "a number too long"),
        (PLAIN, "# nothing yet", "the file is empty"),
        (PLAIN, "a = " + "[" * 5000, "too deeply nested"),
    ],
    ids=lambda text: text[:20],
)
def test_a_mistake_is_refused_with_its_place_and_remedy(read, old, new, message):
    with pytest.raises(InputError, match=r"^model\.toml") as refusal:
        read(PLAIN.replace(old, new))
    assert message in str(refusal.value)


def test_settings_change_values_of_the_file(read):
    changes = {
        "mesh.size": "1/8 in",
        "load.1.value.z": "-2 kN",
        "Probe.Tip.at": "[1 mm, 2 mm, 3 cm]",
    }
    model = read(PLAIN, {**changes, "material": "S355", "material.density": 8000.0})
    assert model.mesh_size == 3.175
    assert model.loads[0].value == (0, 0, -2000)
    assert model.probes[0].at == (1, 2, 30)
    assert model.material == pp.material("S355", density=8000)
    assert read(PLAIN, {"analysis.frequencies": 2.0}).frequencies == 2


@pytest.mark.parametrize("name", ["length", "load.2.value", "load.1.value.w", "mesh.sise", "fit.1"])
def test_a_setting_that_names_nothing_is_refused(read, name):
    with pytest.raises(InputError, match=re.escape(name.split(".")[0])):
        read(PLAIN, {name: "1"})


def toml_of(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{toml_of(k)} = {toml_of(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml_of, value)) + "]"
    return repr(value) if isinstance(value, float) else json.dumps(value, ensure_ascii=False)


def places_in(value, path=()):
    keys = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for key in keys:
        yield (*path, key)
        yield from places_in(value[key], (*path, key))


DOCUMENTS = [tomllib.loads(text) for text in (PLAIN, EVERYTHING)]
PLACES = [(document, path) for document in DOCUMENTS for path in places_in(document)]
WORDS = st.sampled_from(sorted({*re.findall(r"\w+", PLAIN + EVERYTHING), *model_file.MEASURES}))
VALUES = st.recursive(
    st.one_of(WORDS, st.text(max_size=8), st.integers(), st.floats(), st.booleans()),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=2),
    max_leaves=4,
)


def read_or_refused(read, text, settings=None):
    try:
        model = read(text, settings)
    except InputError as refusal:
        assert str(refusal).startswith("model.toml")
    else:
        assert math.isfinite(model.required_safety_factor)


@settings(max_examples=400)
@given(st.sampled_from(PLACES), st.none() | WORDS, st.none() | VALUES)
def test_any_value_anywhere_gives_a_model_or_a_refusal(read, place, new_key, value):
    holder = document = copy.deepcopy(place[0])
    *steps, key = place[1]
    for step in steps:
        holder = holder[step]
    if value is None:
        del holder[key]
    else:
        holder[new_key if new_key and isinstance(holder, dict) else key] = value
    read_or_refused(read, "\n".join(f"{toml_of(k)} = {toml_of(v)}" for k, v in document.items()))


@settings(max_examples=200)
@given(st.integers(0, len(PLAIN)), st.integers(0, 12), st.text(max_size=4))
def test_any_slip_of_the_keys_gives_a_model_or_a_refusal(read, start, length, typed):
    read_or_refused(read, PLAIN[:start] + typed + PLAIN[start + length :])


@settings(max_examples=200)
@given(st.sampled_from(PLACES), st.lists(WORDS, max_size=1), VALUES.map(toml_of))
def test_any_setting_gives_a_model_or_a_refusal(read, place, extra, value):
    steps = [str(step + 1) if isinstance(step, int) else step for step in place[1]]
    read_or_refused(read, EVERYTHING, {".".join([*steps, *extra]): value})


def test_a_setting_refuses_a_number_that_is_another_entrys_name(read):
    text = PLAIN.replace('"tip"', '"2"') + '[[probe]]\nname = "3"\nat = [1, 1, 1]\n'
    with pytest.raises(InputError, match="number of one probe and the name of another"):
        read(text, {"probe.2.at.x": "5"})
    assert read(text, {"probe.3.at.x": "5"}).probes[1].at == (5, 1, 1)


def test_a_property_that_is_set_outlasts_a_material_that_is_set_after_it(read):
    settings = {"material.yield_strength": "200", "material": "S355"}
    assert read(PLAIN, settings).material.yield_strength == 200
