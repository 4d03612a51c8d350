"""Packing, sinks and warp. The ribbed wall's figures are by finite differences, made apart."""

import functools

import cadquery as cq
import numpy as np
import pytest

import partproof as pp
from partproof.analysis.moulding.sinks import still_to_shrink
from partproof.analytic.injection import cooling_time
from partproof.analytic.melt_flow import rod_cooling_time
from partproof.analytic.shrinkage import in_length
from partproof.materials.plastics import plastic, plastic_names
from partproof.mesh.elements import Locator
from partproof.solve.heat.conduction import Conduction

ABS = {"plastic": "Polylac PA-757", "melt_temperature": 240, "mould_temperature": 50}
# By a rib's thickness, on a wall of 2.5 mm as it freezes: its core in °C, and its sink at 10 MPa.
RIBS = {1.0: (142, 1.3e-3), 1.5: (151, 5.0e-3), 2.5: (177, 33.5e-3)}


def plate(length, width, gap):
    return cq.Workplane().box(length, width, gap, centered=False)


def moulded(part, gate=None, forms=(), **moulding):
    gates = [gate or pp.Gate(faces="<X")]
    model = pp.Model(part, moulding=pp.Moulding(**moulding), gates=gates, forms=forms)
    return pp.run(model, quality="draft")


@functools.cache
def ribbed(rib, pressure, time=None):
    part = plate(30, 16, 2.5).union(plate(rib, 16, 10).translate((15 - rib / 2, 0, 0)))
    return moulded(part, **ABS, packing_pressure=pressure, packing_time=time)


def test_abs_shrinks_and_freezes_as_the_worked_example_says():
    own = plastic("Polylac PA-757")
    pressures = np.array([10, 20, 40])
    lengths = in_length(own.tait.shrinkage(own.no_flow_temperature, pressures))
    assert 100 * lengths == pytest.approx([0.88, 0.69, 0.35], abs=0.006)
    assert cooling_time(2.5, own.diffusivity, 240, 50, 135) == pytest.approx(6.31, abs=0.01)


@pytest.mark.parametrize("rib", RIBS)
def test_under_a_rib_the_core_and_its_sink_are_those_of_the_worked_example(rib):
    """Half of a thin slice, on a mesh that is fine enough for its sharp corner."""
    half = plate(7, 0.25, 2.5).union(plate(rib / 2, 0.25, 9))
    pull = pp.Force(">X", (1, 0, 0))
    model = pp.Model(half, "S235", [pp.Fixed("<X")], [pull], mesh_size=0.2)
    mesh, own = pp.run(model, quality="draft").field.mesh, plastic("Polylac PA-757")
    x, y, _ = mesh.points[mesh.facets].mean(axis=1).T
    held = np.zeros(len(mesh.points), bool)
    held[mesh.facets[(x > 1e-6) & (x < 7 - 1e-6) & (y > 1e-6) & (y < 0.25 - 1e-6)]] = True
    steps = Conduction(mesh).cooling(held, 6.31 * own.diffusivity / 2)
    field = next(field for time, field in steps if time > 6.3 * own.diffusivity)
    line = np.linspace((0, 0.1, 0.01), (0, 0.1, 8.99), 450)
    tets, weights = Locator(mesh).find_all(line)
    celsius = 50 + 190 * (field[mesh.tets[tets]] * weights).sum(axis=1)
    assert celsius.max() == pytest.approx(RIBS[rib][0], abs=1)
    assert 9 * still_to_shrink(own.tait, 135, celsius, 10) == pytest.approx(RIBS[rib][1], rel=0.1)


def test_a_sink_deepens_with_the_rib_and_lies_opposite_it():
    found = [ribbed(rib, 10).moulding for rib in RIBS]
    assert all(len(own.sinks) == len(own.sink_depths) == 1 for own in found)
    assert all(own.sinks[0][::2] == pytest.approx((15, 0), abs=0.5) for own in found)
    thin, *others = (own.sink_depths[0] for own in found)
    assert 0 < thin < others[0] / 2
    assert others == pytest.approx([RIBS[1.5][1], RIBS[2.5][1]], rel=0.2)


def test_more_packing_lessens_the_sink_and_the_shrinkage():
    low, high, brief = (ribbed(2.5, *how) for how in ((10,), (40,), (40, 2)))
    for name in ("sink_depths", "volumetric_shrinkage", "shrinkage"):
        weak, strong, cut_short = (getattr(own.moulding, name) for own in (low, high, brief))
        assert strong < weak and strong < cut_short
    assert "before the gate has frozen" in " ".join(brief.warnings) and not high.warnings
    assert high.moulding.packing_time == pytest.approx(6.31, rel=0.1)


def test_at_the_gate_it_shrinks_as_its_pvt_data_say_and_further_off_by_more():
    field = ribbed(2.5, 40).filling
    x, shrinkage = field.mesh.points[:, 0], field.extra["volumetric_shrinkage"]
    assert shrinkage[x < 0.1].mean() == pytest.approx(3 * 0.35, abs=0.12)
    assert shrinkage[x > 25].min() > shrinkage[x < 0.1].max()


@pytest.mark.parametrize(
    ("name", "held"), [("ABS", 40), pytest.param("PC", 80, marks=pytest.mark.slow)]
)
def test_a_plate_shrinks_as_data_sheets_say_only_if_it_is_packed_harder_than_it_fills(name, held):
    """Sheets give 0.4 to 0.7 %, from memory. By default it is between no packing and the gate's."""
    own = plastic(name)
    usual, hard = (
        moulded(plate(60, 60, 2), plastic=name, packing_pressure=given).moulding
        for given in (None, held)
    )
    ends = own.tait.shrinkage(own.no_flow_temperature, np.array([usual.packing_pressure, 0]))
    assert 0.004 < hard.shrinkage < 0.007 < in_length(ends[0]) < usual.shrinkage
    assert usual.shrinkage < in_length(ends[1])


@pytest.mark.slow
def test_a_pin_gate_or_a_thin_runner_leaves_a_thick_wall_less_packed():
    gates = [pp.Gate((15, 10, 4), size, length=2) for size in (3, 0.6)]
    gates.append(pp.Gate((15, 10, 4), 3, length=2, runner_diameter=3, runner_length=10))
    wide, pin, runner = (
        moulded(plate(30, 20, 4), gate, **ABS, packing_pressure=20).moulding for gate in gates
    )
    assert wide.packing_time == pytest.approx(cooling_time(4, 0.1049, 240, 50, 135), rel=0.15)
    assert runner.packing_time == pytest.approx(rod_cooling_time(3, 0.1049, 240, 50, 135), rel=0.15)
    assert (
        min(pin.volumetric_shrinkage, runner.volumetric_shrinkage) > 1.1 * wide.volumetric_shrinkage
    )


def test_a_plain_plate_is_packed_at_four_fifths_and_neither_sinks_nor_bends():
    found = moulded(plate(80, 20, 2), forms=[pp.Form("back", "<Z")], plastic="POM").moulding
    assert found.packing_pressure == pytest.approx(0.8 * found.pressure)
    assert not found.sinks and found.forms[0].deviation < 0.01
    assert 0.020 <= found.shrinkage <= 0.0215


@pytest.mark.parametrize(
    ("faces", "warm_side"), [(None, 1), pytest.param("<Z", -1, marks=pytest.mark.slow)]
)
def test_a_plate_cooled_unevenly_curls_towards_its_warm_side(faces, warm_side):
    """Into a sphere of curvature α ΔT / h, where α is the handbook's for ABS."""
    settings = {**ABS, "mould_temperature": 35, "core_temperature": 65, "core_faces": faces}
    field = moulded(plate(60, 40, 2), **settings).filling
    x, y, _ = (field.mesh.points - (30, 20, 0)).T
    terms = np.column_stack([x**2 / 2, y**2 / 2, x, y, 1 + 0 * x])
    curvatures = np.linalg.lstsq(terms, field.displacement[:, 2])[0][:2]
    expansion = 90e-6
    assert curvatures == pytest.approx([warm_side * expansion * 30 / 2] * 2, rel=0.1)


def test_a_clamp_is_held_against_the_packing_pressure_that_is_given():
    result = moulded(plate(30, 16, 2.5), **ABS, packing_pressure=100, most_clamp_force=40_000)
    force = next(own.value for own in result.criteria if own.name == "clamp force")
    assert force == pytest.approx(100 * 30 * 16, rel=0.01) and result.outcome == "fails"
    assert "may stick" in " ".join(result.warnings)


@pytest.mark.parametrize("name", plastic_names())
def test_each_plastic_s_pvt_data_give_its_melt_s_density_and_a_denser_solid(name):
    """The two sources for polypropylene's melt differ by nearly 5 %."""
    own = plastic(name)
    melt, solid = (1 / own.tait.volume(celsius, 0) for celsius in (own.melt_temperature, 23))
    assert melt == pytest.approx(own.melt_density, rel=0.05) and 1.05 < solid / melt < 1.3


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"packing_pressure": "2000 bar"}, "above the machine's 140"),
        ({"packing_pressure": 90, "most_pressure": 80}, "above the machine's 80"),
        ({"packing_time": 0}, "above zero"),
        ({"core_temperature": 200}, "core_temperature is 200"),
        ({"core_faces": ">Z"}, "give that too"),
        ({"weld_line_strength": 80}, "give a share"),
        ({"plastic": None, "viscosity": 500, "packing_pressure": 9}, "needs a plastic"),
        ({"plastic": {"name": "PP", "tait": [1.2] * 10}}, "m\\^3/kg"),
    ],
)
def test_bad_settings_are_refused_with_their_remedy(settings, words):
    with pytest.raises(pp.InputError, match=words):
        pp.Moulding(**{"plastic": "ABS", **settings})
