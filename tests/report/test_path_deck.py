"""CalculiX solves the deck of a nonlinear model, on the mesh that partproof solved."""

import dataclasses
import shutil

import pytest

import partproof as pp
from benchmarks import calculix, nonlinear
from benchmarks.nonlinear import STEEL, by_calculix, by_partproof, gap, meshed
from partproof.cad.kernel import cq
from partproof.report.files.deck import deck_of

pytestmark = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")

# CalculiX's contact is a penalty at the faces' points, and partproof's is exact in the mean.
IN_CONTACT, APART = 0.03, 0.005


def box(x, y, z, at=(0, 0, 0)):
    return cq.Workplane().box(x, y, z, centered=False).translate(at)


def both(model, folder, unknowns=1000):
    solved = meshed(model, unknowns)
    ours = by_partproof(solved)
    return ours, by_calculix(deck_of(dataclasses.replace(solved, reach=ours.reach)), folder)


def strap(z=0):
    return box(40, 20, 6, (0, 0, z)).cut(cq.Workplane().center(22, 10).circle(3.3).extrude(20))


def test_a_prised_bolt_carries_what_calculix_finds(tmp_path):
    supports, bolts = (
        [pp.Contact("<Z", friction=0.2)],
        [pp.Bolt({"holes": 6.6}, "M6", preload=2000)],
    )
    model = pp.Model(strap(), STEEL, supports, [pp.Force(">X", (0, 0, 1400))], bolts=bolts)
    ours, theirs = both(model, tmp_path)
    assert theirs.bolts > 1.2 * 2000
    assert ours.bolts == pytest.approx(theirs.bolts, rel=IN_CONTACT)
    assert gap(ours.moved, theirs.moved) < IN_CONTACT


def block_on_a_floor(friction):
    """NAFEMS's pressed and pushed plate: the pushed end slips, and the other sticks."""
    supports = [pp.Contact("<Y", friction=friction), pp.Symmetry([">X", "<Z", ">Z"])]
    loads = [pp.Pressure(">Y", 50), pp.Pressure("<X", 150)]
    return pp.Model(box(40, 40, 6), STEEL, supports, loads)


def test_friction_holds_a_block_back_as_in_calculix(tmp_path):
    ours, theirs = both(block_on_a_floor(1.0), tmp_path)
    smooth = by_partproof(meshed(block_on_a_floor(0.0), 1000))
    assert gap(ours.moved, theirs.moved) < IN_CONTACT
    assert gap(smooth.moved, theirs.moved) > 5 * IN_CONTACT


def stack(upper, **terms):
    supports, loads = [pp.Fixed("<Z")], [pp.Force(">Z", (100, 0, -1000))]
    parts, contacts = [box(20, 20, 10), upper], [pp.Contact(**terms)]
    return pp.Model(parts, STEEL, supports, loads, assembly=True, contacts=contacts)


def across_a_gap():
    supports, loads = [pp.Fixed("<X")], [pp.Pressure(">Z", 2)]
    parts = [box(50, 10, 4), box(40, 6, 3, (0, 2, 4.2))]
    return pp.Model(parts, STEEL, supports, loads, assembly=True)


def ring(inner, outer):
    section = cq.Workplane("XZ").moveTo(inner, 0).rect(outer - inner, 4, centered=False)
    return section.revolve(90, (0, 0, 0), (0, 1, 0))


def fit():
    supports, contacts = [pp.Symmetry(["<X", "<Y", "<Z"])], [pp.Contact(interference=0.02)]
    parts = [ring(6, 10), ring(10, 15)]
    return pp.Model(parts, STEEL, supports, [], assembly=True, contacts=contacts)


def lap():
    bolts = [pp.Bolt({"holes": 6.6}, "M6", preload=5000)]
    lower = box(50, 20, 6, (-10, 0, 0)).cut(cq.Workplane().center(22, 10).circle(3.3).extrude(6))
    given = [lower, strap(6)], STEEL, [pp.Fixed("<X")], [pp.Force(">Z", (300, 0, -100))]
    return pp.Model(*given, assembly=True, contacts=[pp.Contact(friction=0.2)], bolts=bolts)


def lug(**pin):
    part = box(40, 30, 5, (-15, -15, 0)).cut(cq.Workplane().circle(6).extrude(5))
    supports = [pp.Pin({"holes": 12}, **pin), pp.Displacement(">X", y=0)]
    return pp.Model(part, STEEL, supports, [pp.Force(">X", (5000, 0, 0))], large_deflection=True)


def on_a_shape(**shape):
    supports = [pp.Contact("<Z", shape), pp.Symmetry(["<X", "<Y"])]
    return pp.Model(box(6, 6, 6), STEEL, supports, [pp.Force(">Z", (0, 0, -40_000))])


def warm_bolt():
    supports, bolts = [pp.Contact("<Z")], [pp.Bolt({"holes": 6.6}, "M6", preload=2000)]
    return pp.Model(strap(), "6061-T6", supports, [pp.Temperature(80)], bolts=bolts)


TOUCHING = {
    "like meshes": lambda: stack(box(10, 10, 8, (5, 5, 10)), friction=0.3),
    "a gap": across_a_gap,
    "bonded": lambda: stack(box(10, 10, 8, (5, 5, 10.001)), bonded=True),
    "a fit": fit,
    "a lap joint": lap,
    "a loose pin": lug,
    "a tight pin": lambda: lug(tight=True),
    "a cylinder": lambda: on_a_shape(cylinder="y", at=(0, 0, -100), radius=100),
    "a sphere": lambda: on_a_shape(sphere=(0, 0, -100), radius=100),
    "a warm bolt": warm_bolt,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", TOUCHING)
def test_what_touches_moves_as_in_calculix(name, tmp_path):
    ours, theirs = both(TOUCHING[name](), tmp_path, 2500)
    assert ours.bolts == pytest.approx(theirs.bolts, rel=IN_CONTACT)
    assert gap(ours.moved, theirs.moved) < IN_CONTACT


@pytest.mark.slow
def test_a_ball_sinks_on_a_plane_as_in_calculix(tmp_path):
    """The two ways of meeting the plane agree only once the patch is a few elements wide."""
    ours, theirs = both(nonlinear.hertz(), tmp_path, 10_000)
    assert gap(ours.moved, theirs.moved) < IN_CONTACT


def blown():
    given = box(100, 6, 2), STEEL, [pp.Fixed("<X")], [pp.Pressure("<Z", 0.7)]
    return pp.Model(*given, large_deflection=True)


@pytest.mark.slow
@pytest.mark.parametrize("model", [nonlinear.bent, blown, nonlinear.plastic])
def test_a_part_bends_far_and_yields_as_in_calculix(model, tmp_path):
    ours, theirs = both(model(), tmp_path, 8000)
    assert gap(ours.moved, theirs.moved) < APART


@pytest.mark.slow
@pytest.mark.parametrize("large", [False, True])
def test_the_deck_of_a_run_carries_its_field_of_heat(large, tmp_path):
    heat = [pp.Heat("temperature", "<X", 120), pp.Heat("convection", ">Z", 20, 2000)]
    given = box(40, 10, 10), "S235", [pp.Symmetry(["<X", "<Y", "<Z"])], []
    result = pp.run(pp.Model(*given, heat=heat, large_deflection=large), quality="draft")
    (tmp_path / "model.inp").write_text(result.deck(), "ascii")
    calculix.run(tmp_path)
    assert gap(result.field.displacement, calculix.read(tmp_path, "DISP")) < APART
