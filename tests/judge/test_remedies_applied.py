"""What a remedy says is done to the letter, on parts whose right figure is a handbook's."""

import math
import re

import cadquery as cq
import numpy as np
import pytest

import partproof as pp
from partproof import Bolt, Contact, Criterion, Fixed, Force, Model, Symmetry
from partproof.measure import Deflection
from partproof.model.loads import Gravity, Moment, Pressure
from partproof.model.masses import Mass
from tests.judge.small_models import mode, run

BAR = cq.Workplane().box(100, 20, 10)
# At its tip, by M / W.
YIELDS_AT = 235 * 20 * 10**2 / 6 / 100


def remedies(model, kind, **changes):
    return [own for own in run(model, local_yield=False, **changes).remedies if own.kind == kind]


@pytest.mark.parametrize(
    ("loads", "masses", "unit", "right"),
    [
        ([Force(">X", [0, 0, "-20 kg"]), Gravity([0, 0, -5 * 9807])], [], "kg", 1 / 5),
        ([Gravity()], [Mass(">X", "220 lb")], "lb", 1 / 0.4536),
    ],
)
def test_a_body_is_told_its_mass_under_the_same_gravity(loads, masses, unit, right):
    said = run(Model(BAR, "S235", [Fixed("<X")], loads, masses=masses), local_yield=False)
    ((size, typed),) = re.findall(r"([\d.]+) ([^\s,]+)", said.load_capacity.partition(": ")[2])
    assert (float(size), typed) == (pytest.approx(right * YIELDS_AT / 9.807, rel=0.03), unit)


@pytest.mark.parametrize("held", [["<X", "<Y", "<Z"], ["<X", "<Y"]])
def test_a_thick_cylinder_gets_the_wall_of_lame_and_no_more_length(held):
    ring = cq.Workplane().circle(20).circle(10).extrude(5)
    ring = ring.intersect(cq.Workplane().box(30, 30, 30, centered=False))
    bore = Pressure({"near": [7.07, 7.07, 2]}, 110)
    (remedy,) = remedies(Model(ring, "S235", [Symmetry(held)], [bore]), "thickness")
    squared = (1 + remedy.value / 10) ** 2
    von_mises = 110 * math.sqrt(3 * squared**2 + 1) / (squared - 1)
    assert "from 10 mm" in remedy.text
    assert remedy.factor == pytest.approx(235 / von_mises, rel=0.05)


def test_a_wall_that_a_mirror_halves_is_given_whole():
    eighth = cq.Workplane().box(30, 10, 2, centered=False)
    model = Model(eighth, "S235", [Symmetry(["<X", "<Y", "<Z"])], [Force(">X", [6000, 0, 0])])
    (remedy,) = remedies(model, "thickness")
    assert "from 4 mm" in remedy.text
    assert remedy.factor == pytest.approx(235 * 20 * remedy.value / 24000, rel=0.02)


def test_a_square_strut_that_is_thickened_one_way_buckles_the_other():
    strut = cq.Workplane().box(400, 10.2, 10)
    result = run(Model(strut, "S235", [Fixed("<X")], [Force(">X", [-3500, 0, 0])]), mesh_size=10)
    (remedy,) = (own for own in result.remedies if own.kind == "thickness")
    by_euler = remedy.value * 10.2**3 / (10.2 * 10**3)
    assert remedy.factor / mode(result, "buckling").factor == pytest.approx(by_euler, rel=0.03)


def test_a_tube_s_wall_is_sized_for_its_root_too_though_its_lip_governs():
    def tube(wall):
        part = cq.Workplane("YZ").rect(30, 30).rect(30 - 2 * wall, 30 - 2 * wall).extrude(150)
        return Model(part, "S235", [Fixed("<X")], [Force(">X", [0, 0, -4000])])

    (remedy,) = remedies(tube(2), "thickness")
    assert "on the inside" in remedy.text
    again = run(tube(remedy.value), local_yield=False).safety_factor
    assert again > 1 and remedy.factor == pytest.approx(again, rel=0.08)


def test_a_square_bar_in_torsion_gains_as_a_rectangle_does():
    model = Model(
        cq.Workplane().box(50, 10, 10), "S235", [Fixed("<X")], [Moment(">X", [5e4, 0, 0])]
    )
    result = run(model, local_yield=False)
    (remedy,) = (own for own in result.remedies if own.kind == "thickness")
    # Saint-Venant's coefficients, for sides as 1.5, 2 and 2.5 to 1. A square's is 0.208.
    modulus = np.interp(remedy.value, (15, 20, 25), (0.231, 0.246, 0.258)) * remedy.value
    assert remedy.factor / result.safety_factor == pytest.approx(modulus / 2.08, rel=0.03)


def test_a_wall_is_sized_for_the_load_case_that_gains_least_from_it():
    cases = {"down": [Force(">X", [0, 0, -780])], "side": [Force(">X", [0, 870, 0])]}
    model = Model(cq.Workplane().box(100, 12, 10), "S235", [Fixed("<X")], load_cases=cases)
    (remedy,) = remedies(model, "thickness")
    assert remedy.factor == pytest.approx(235 * remedy.value * 12**2 / 6 / 87e3, rel=0.05)


def test_a_sag_is_mended_where_it_is_made_and_not_where_the_stress_peaks():
    part = (
        cq.Workplane().box(130, 20, 10).union(cq.Workplane().box(20, 20, 3).translate((75, 0, 0)))
    )
    sag = Criterion("sag", Deflection([85, 0, 0]), maximum=0.6)
    model = Model(part, "S355", [Fixed("<X")], [Force(">X", [0, 0, -300])], criteria=[sag])
    (remedy,) = remedies(model, "thickness")
    beam = 4 * 300 / (210e3 * 20) * ((150**3 - 20**3) / remedy.value**3 + 20**3 / 3**3)
    assert "from 10 mm" in remedy.text and remedy.factor == pytest.approx(0.6 / beam, rel=0.06)


def test_a_wall_that_leaves_another_one_failing_says_so():
    part = cq.Workplane().box(60, 10, 10).union(cq.Workplane().box(40, 10, 6).translate((50, 0, 0)))
    (remedy,) = remedies(
        Model(part, "S235", [Fixed("<X")], [Force(">X", [0, 0, -500])]), "thickness"
    )
    assert "from 6 mm" in remedy.text and "not enough" in remedy.text
    assert remedy.factor == pytest.approx(235 * 10**3 / 6 / (500 * 100), rel=0.08)


def test_a_stocky_strut_is_offered_a_stronger_steel_that_holds():
    model = Model(
        cq.Workplane().box(45, 10, 10), "S235", [Fixed("<X")], [Force(">X", [-3e4, 0, 0])]
    )
    first, *_ = remedies(model, "material")
    assert run(model, material=first.value, local_yield=False).outcome == "holds"


def test_a_harder_bolt_in_shear_has_the_resistance_of_en_1993():
    plate = cq.Workplane().box(30, 30, 8).faces(">Z").workplane().hole(6.6)
    held, bolts = [Contact("<Z", friction=0.2)], [Bolt({"holes": 6.6}, "M6", "8.8")]
    model = Model(plate, "S355", held, [Force(">X", [9000, 0, 0])], bolts=bolts)
    offered = {own.value: own.factor for own in run(model, mesh_size=5).remedies}
    # Table 3.4: 0.5 of the ultimate strength for 10.9 and 12.9, and 0.6 for 8.8.
    right = {"M6 12.9": 0.5 * 1200 * 20.1, "M8 8.8": 0.6 * 800 * 36.6}
    assert "M8 8.8" in offered and "M6 10.9" not in offered
    for name in right.keys() & offered.keys():
        assert offered[name] == pytest.approx(right[name] / 1.25 / 9000, rel=0.03)


def drilled(x):
    return BAR.faces(">Z").workplane().center(x, 0).cboreHole(4, 8, 3)


def test_compare_sees_a_hole_that_has_moved_though_the_volume_stays(tmp_path):
    def result(part, force):
        return run(Model(part, "S235", [Fixed("<X")], [Force(">X", [0, 0, force])]), mesh_size=10)

    def saved(x):
        cq.exporters.export(drilled(x), str(tmp_path / "bar.step"))
        return pp.Step(tmp_path / "bar.step")

    for drawn, key in ((drilled, "part"), (saved, "part.step")):
        part = drawn(-30)
        one, same, other = result(part, -10), result(part, -20), result(drawn(30), -20)
        assert list(pp.compare(one, same).changes) == ["load.1.value"]
        assert list(pp.compare(one, other).changes) == [key, "load.1.value"]
