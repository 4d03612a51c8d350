"""Each remedy is applied, and the part run again. The bar's figures are M / W."""

import dataclasses
import functools
import math

import cadquery as cq
import pytest

import partproof
from partproof import Bolt, Contact, Criterion, Cycle, Fixed, Force, Model, Printed, Weld, measure
from partproof.model.loads import Gravity, Moment, Spin, Temperature
from partproof.model.supports import Displacement, Pivot, Symmetry
from partproof.report.files.result_json import result_from
from partproof.report.text.terminal import as_text

LENGTH, WIDTH = 100, 20


def run(model):
    return partproof.run(model, quality="draft")


def bar(load="-1.2 kN", thickness=10, material="S235", **more):
    part = cq.Workplane().box(LENGTH, WIDTH, thickness)
    more = {"required_safety_factor": 1.5, **more}
    return Model(part, material, [Fixed("<X")], [Force(">X", [0, 0, load])], **more)


def stepped(radius):
    part = cq.Workplane("XZ").polyline([(0, 0), (60, 0), (60, 8), (15, 8), (15, 30), (0, 30)])
    part = part.close().extrude(8).edges("|Y")
    part = part.edges(cq.NearestToPointSelector((15, 0, 8))).fillet(radius)
    return Model(part, "S355", [Fixed("<X")], [Force(">X", [0, 0, -270])])


def tee(throat):
    base = cq.Workplane().box(80, 60, 15).translate((0, 0, -7.5))
    stem = cq.Workplane().box(60, 16, 40).translate((0, 0, 20))
    loads = [Force(">Z", [0, 0, 125e3])]
    return Model([base, stem], "S355", [Fixed("<Z")], loads, welds=[Weld(throat=throat)])


@functools.cache
def weak_bar():
    return run(bar())


def of_kind(result, kind):
    found = [own for own in result.remedies if own.kind == kind]
    assert found, result.remedies
    return found


def factor_of(result, name):
    return next(own.factor for own in result.failure_modes if own.name == name)


def lightened(model, multiple):
    return model.replace(loads=[load._times(multiple) for load in model.loads])


def test_a_bar_takes_its_section_s_load_in_the_unit_that_was_typed():
    newtons = 235 * WIDTH * 10**2 / 6 / LENGTH / 1.5
    result = weak_bar()
    assert result.load_multiple * 1200 == pytest.approx(newtons, rel=0.05)
    said, unit = result.load_capacity.rpartition(": ")[2].removesuffix(".").split()
    assert (float(said), unit) == (pytest.approx(newtons / 1000, rel=0.05), "kN")


def test_a_part_that_holds_says_how_many_kilograms_it_takes_and_needs_no_remedy():
    result = run(bar("-20 kg"))
    assert result.outcome == "holds" and not result.remedies
    assert result.load_multiple * 20 == pytest.approx(522.2 / 9.80665, rel=0.05)
    assert " kg." in result.load_capacity
    assert result.load_capacity in " ".join(as_text(result).split())


def test_less_load_and_another_steel_give_their_stated_factors():
    (load,), materials = of_kind(weak_bar(), "load"), of_kind(weak_bar(), "material")
    applied = [(load, lightened(bar(), load.value))]
    applied += [(own, bar(material=own.value)) for own in materials]
    assert not load.estimate and not materials[0].estimate
    for remedy, model in applied:
        result = run(model)
        assert result.outcome == "holds", remedy
        assert result.least_factor == pytest.approx(remedy.factor, rel=0.05), remedy
        assert ("estimate" in remedy.text) == remedy.estimate


def test_the_thickness_needed_is_that_of_beam_theory():
    (remedy,) = of_kind(weak_bar(), "thickness")
    needed = (6 * 1200 * LENGTH * 1.5 / (WIDTH * 235)) ** 0.5
    assert needed <= remedy.value <= 1.15 * needed
    assert remedy.estimate and "from 10 mm" in remedy.text


def test_no_steel_is_offered_against_a_sag():
    sag = Criterion("sag", measure.Deflection([LENGTH / 2, 0, 0]), maximum=0.1)
    beam = 100 * LENGTH**3 / (3 * 210e3 * WIDTH * 10**3 / 12)
    result = run(bar(-100, criteria=[dataclasses.replace(sag, maximum=beam / 2)]))
    assert result.governing == "sag" and result.load_multiple == pytest.approx(0.5, rel=0.03)
    assert {own.kind for own in result.remedies} == {"thickness", "load"}
    assert of_kind(result, "thickness")[0].value == pytest.approx(10 * 2 ** (1 / 3), rel=0.08)


def test_a_shelf_that_sags_under_its_own_weight_gets_heavier_as_it_is_thickened():
    sag = Criterion("sag", measure.Deflection([300, 0, 0]), maximum=0.5)
    shelf = cq.Workplane().box(600, 40, 3)
    result = run(Model(shelf, "S235", [Fixed("<X")], [Gravity()], criteria=[sag]))
    needed = (1.5 * 7850e-12 * 9807 * 600**4 / (210e3 * 0.5)) ** 0.5
    assert needed <= of_kind(result, "thickness")[0].value <= 1.1 * needed


def test_a_spinning_disc_is_not_thickened_and_a_denser_metal_is_stressed_more():
    disc = cq.Workplane().circle(100).circle(20).extrude(8)
    hub = Pivot({"holes": 40}, along="xyz", about="z")
    result = run(Model(disc, "6061-T6", [hub], [Spin(40e3)], mesh_size=14, local_yield=False))
    assert result.governing == "yield"
    assert "thickness" not in {own.kind for own in result.remedies}
    for remedy in of_kind(result, "material"):
        new = partproof.material(remedy.value)
        ratio, spin = new.poissons_ratio, 40e3 * math.pi / 30
        hoop = new.density * 1e-12 * spin**2 * ((3 + ratio) * 100**2 + (1 - ratio) * 20**2) / 4
        assert remedy.factor == pytest.approx(new.yield_strength / hoop, rel=0.15), remedy


@pytest.mark.parametrize("more", [[], [Gravity()]])
def test_a_bar_that_cannot_expand_is_offered_materials_by_their_expansion(more):
    walls = [Symmetry(own) for own in ("<X", ">X", "<Y", "<Z")]
    result = run(Model(cq.Workplane().box(60, 10, 10), "S235", walls, [Temperature(120), *more]))
    assert "thickness" not in {own.kind for own in result.remedies}
    for remedy in of_kind(result, "material"):
        new = partproof.material(remedy.value)
        stress = new.youngs_modulus * new.thermal_expansion * 120
        assert new.yield_strength * new.strength_left(140) / stress >= 1, remedy


def test_a_spring_that_is_bent_by_a_travel_is_not_thickened_for_having_weight():
    held = [Fixed("<X"), Displacement(">X", z=-0.4)]
    result = run(Model(cq.Workplane().box(30, 6, 2), "S235", held, [Gravity()], local_yield=False))
    assert result.governing == "yield"
    assert "thickness" not in {own.kind for own in result.remedies}


def test_a_warm_bar_that_is_free_to_expand_is_thickened_for_its_force():
    held = [Symmetry(own) for own in ("<X", "<Y", "<Z")]
    loads = [Force(">X", [30e3, 0, 0]), Temperature(30)]
    result = run(Model(cq.Workplane().box(60, 10, 10), "S235", held, loads))
    needed = 30e3 / (235 * partproof.material("S235").strength_left(50)) / 10
    # The plane below it is a mirror, so the wall is twice what is drawn.
    assert needed <= of_kind(result, "thickness")[0].value / 2 <= 1.1 * needed


def test_a_wall_is_sized_for_every_mode_that_it_is_said_to_mend():
    result = run(bar(-700, cycle=Cycle(-1, 1), required_safety_factor=2.5))
    (remedy,) = of_kind(result, "thickness")
    assert {own.name for own in result.failure_modes if own.state == "missed"} == {
        "yield",
        "fatigue",
    }
    assert remedy.value >= (6 * 700 * LENGTH * 2.5 / (WIDTH * 235)) ** 0.5
    assert "does not mend" not in remedy.text


@pytest.mark.slow
def test_a_creeping_arm_holds_at_its_multiple_though_one_mesh_showed_it_to_fail():
    arm = Model(cq.Workplane().box(50, 15, 5), "PA66", [Fixed("<X")], [Force(">X", [0, 0, -98])])
    arm = arm.replace(required_safety_factor=1.5)
    multiple = run(arm).load_multiple
    assert 1 <= run(lightened(arm, multiple)).least_factor / 1.5 <= 1.2


def test_a_shaft_with_a_keyway_is_told_its_diameter():
    keyway = cq.Workplane().workplane(offset=6).center(25, 0).slot2D(20, 6).extrude(10)
    shaft = cq.Workplane("YZ").circle(10).extrude(50).cut(keyway.faces("<Z").edges().fillet(0.3))
    result = run(
        Model(shaft, "C45", [Fixed("<X")], [Moment(">X", [7e4, 7e4, 0])], cycle=Cycle(-1, 1))
    )
    (remedy,) = of_kind(result, "thickness")
    assert "diameter" in remedy.text and "from 20 mm" in remedy.text
    assert remedy.value == pytest.approx(20 / result.fatigue_factor ** (1 / 3), rel=0.2)


def test_the_mass_of_a_drawn_half_is_not_passed_off_as_the_whole_part_s():
    half = run(bar(-100).replace(supports=[Fixed("<X"), Symmetry("<Y")]))
    assert "mass as solved" in as_text(half) and "as solved" not in as_text(weak_bar())


def test_less_load_gives_its_stated_factor_in_fatigue():
    model = stepped(3).replace(cycle=Cycle(-1, 1))
    model = lightened(model, 1.3)
    result = run(model)
    (remedy,) = of_kind(result, "load")
    assert result.governing == "fatigue"
    again = run(lightened(model, remedy.value))
    assert factor_of(again, "fatigue") == pytest.approx(remedy.factor, rel=0.05)


def test_a_cycle_s_peak_counts_though_the_run_ends_before_it():
    result = run(bar(-3000, cycle=Cycle(1.9, 2)))
    assert result.load_multiple * 3000 * 2 < 1.05 * 522.2


def test_a_larger_fillet_mends_a_part_that_tires():
    def tiring(radius):
        return lightened(stepped(radius).replace(material="S690Q", cycle=Cycle(-1, 1)), 0.75)

    result = run(tiring(0.5))
    (remedy,) = of_kind(result, "fillet")
    assert result.governing == "fatigue" and remedy.estimate
    assert 1 <= remedy.factor <= 1.1 * run(tiring(remedy.value)).fatigue_factor


def test_a_larger_weld_gives_its_stated_factor():
    result = run(tee(2))
    (remedy,) = of_kind(result, "weld")
    assert result.governing == "weld"
    again = run(tee(remedy.value))
    assert factor_of(again, "weld") == pytest.approx(remedy.factor, rel=0.05)
    assert factor_of(again, "weld") >= 1


@pytest.mark.slow
def test_a_larger_bolt_is_offered_for_one_that_breaks():
    plate = cq.Workplane().box(40, 40, 20).faces(">Z").workplane().hole(6.6)
    bolts, loads = [Bolt({"holes": 6.6}, "M6", "4.6")], [Force("|Z and >Z", [0, 0, 7000])]
    result = run(Model(plate, "S355", [Contact("<Z", friction=0.2)], loads, bolts=bolts))
    assert result.governing == "bolt"
    assert all(own.estimate and own.factor >= 1 for own in of_kind(result, "bolt"))


def test_a_bar_that_is_printed_upright_is_told_to_lie_down():
    def printed(up):
        return run(bar(-50, material="PETG", printed=Printed(up), duration="1 min", mesh_size=8))

    result = printed("x")
    (remedy,) = of_kind(result, "direction")
    assert result.governing == "layers" and remedy.value.lstrip("-") in "yz"
    assert printed(remedy.value).least_factor == pytest.approx(remedy.factor, rel=0.1)


def test_remedies_are_printed_and_stored():
    result = weak_bar()
    assert "What to change" in as_text(result)
    assert result_from(result.to_dict()).remedies == result.remedies
    assert {"kind", "text", "factor"} <= result.to_dict()["remedies"][0].keys()


def test_a_part_by_formula_has_its_load_multiple():
    result = partproof.calc("key")
    assert result.load_multiple == pytest.approx(
        result.least_factor / result.governing_mode.required
    )


@pytest.mark.parametrize(
    ("typed", "unit"),
    [([0, 0, "-2 kN"], "kN"), ("[0, 0, -30] lbf", "lbf"), ("0, 0, 3 kg", "kg"), ([0, 0, 5], "")],
)
def test_a_load_remembers_its_unit(typed, unit):
    assert Force(">X", typed).typed_unit == unit
