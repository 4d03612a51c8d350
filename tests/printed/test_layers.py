"""The verdict on a printed part: its layers, its direction and its infill."""

import math

import cadquery as cq
import numpy as np
import pytest
from pytest import approx

import partproof as pp
from partproof import Fixed, Force, InputError, Model, Pressure, Printed, Symmetry
from partproof.analytic.layer_strength import layer_usage
from partproof.findings import REAL
from partproof.materials import layers
from partproof.verify.contacts import block
from tests.judge.small_models import EIGHTH, arm, bar, mode, run, sag_limit

# Dry carbon-filled nylon 6.
NYLON = pp.Material(
    youngs_modulus=4430,
    poissons_ratio=0.35,
    yield_strength=102,
    modulus_across=2170,
    layer_shear_modulus=800,
    strength_across=48,
    layer_shear_strength=29,
    density=1090,
    thermal_expansion=5e-5,
)
BRIEF = {"duration": "1 min"}


def pulled(stress, degrees, material=NYLON, **keys):
    """A free bar along x, at an angle to its layers."""
    up = (math.sin(math.radians(degrees)), 0, math.cos(math.radians(degrees)))
    part, ends = block((0, 30), (0, 10), (0, 10)), Pressure(["<X", ">X"], -stress)
    return Model(part, material, [], [ends], printed=Printed(up), mesh_size=10, **BRIEF | keys)


@pytest.mark.parametrize(
    ("degrees", "tension", "compression"),
    [(0, 102, 102), (30, 63.2, 67.0), (45, 49.6, 58.0), (60, 46.3, 67.0), (90, 48, 102)],
)
def test_an_off_axis_bar_has_the_strength_of_the_weaker_rule(degrees, tension, compression):
    for sense, strength in ((1, tension), (-1, compression)):
        result = run(pulled(10 * sense, degrees), large_deflection=False)
        assert 10 * result.safety_factor == approx(strength, abs=0.05)
        weaker = "yield" if strength == 102 else "layers"
        # Under a push, a column's bow parts the layers sooner still.
        bowed = [own.value for own in result.criteria if own.name == REAL and weaker == "layers"]
        assert mode(result, weaker).factor == approx(min([result.safety_factor, *bowed]))
        assert 10 * mode(result, "yield").factor == approx(102)


def test_the_worst_plane_is_no_better_than_any_and_as_bad_as_one():
    random = np.random.default_rng(3)
    stress, ups = random.normal(size=(40, 6)), random.normal(size=(6000, 3))
    for strengths in ((48, 29), (20, 25), (30, 5)):
        each = [layer_usage(stress, up / np.linalg.norm(up), *strengths) for up in ups]
        share = np.max(each, axis=0) / layer_usage(stress, None, *strengths)
        assert share.min() > 0.99 and share.max() < 1 + 1e-9


@pytest.mark.parametrize(
    ("up", "governing", "far_stress"),
    [("y", "yield", 27.0), pytest.param("x", "layers", 16.3, marks=pytest.mark.slow)],
)
def test_a_plate_with_a_hole_fails_where_lekhnitskiis_stress_has_it(up, governing, far_stress):
    part = block((0, 100), (0, 100), (0, 1)).cut(cq.Workplane().circle(5).extrude(1).val())
    result = pp.run(Model(part, NYLON, EIGHTH, [Pressure(">X", -1)], printed=Printed(up), **BRIEF))
    assert result.governing == governing
    assert result.least_factor == approx(far_stress, rel=0.025)
    assert mode(result, "layers").factor == approx(36.3 if up == "y" else 16.3, rel=0.025)


def test_an_upright_cantilever_fails_by_its_layers_where_a_flat_one_holds():
    """The root has 54 MPa by the beam formula."""
    model = arm(NYLON, 90, **BRIEF, large_deflection=False)
    flat, upright = (run(model, printed=Printed(up)) for up in "zx")
    assert (flat.outcome, mode(flat, "yield").factor) == ("holds", approx(102 / 54, rel=0.05))
    assert (upright.outcome, upright.governing) == ("fails", "layers")
    assert upright.least_factor == approx(48 / 54, rel=0.05)
    assert upright.printed.directions[0].up[0] == 0
    assert upright.printed.directions[0].factor > 1.5
    assert "it would have about" in str(upright).replace("\n", " ").replace("  ", "")


def test_with_no_direction_the_worst_is_taken_and_the_best_is_solved_too():
    result = run(bar(10, NYLON, **BRIEF))
    assert result.printed.up is None
    # The least of the strengths of the off-axis bar, near 64 degrees.
    assert (result.governing, result.least_factor) == ("layers", approx(4.62, abs=0.01))
    assert result.max_displacement == approx(10 * 30 / 2090, rel=0.02)
    best = result.printed.directions[0]
    assert (best.up[0], best.is_solved, best.factor) == (0, True, approx(10.2, rel=1e-4))
    assert best.base == approx(600)


def test_time_and_heat_take_the_same_share_of_the_layers_as_of_the_plastic():
    petg, warm = pp.material("PETG"), pp.Temperature(20)
    model = bar(1, "PETG", printed=Printed("x"))
    assert mode(run(model, duration="10 years"), "layers").factor == approx(17 * 11.3 / 34)
    hot = run(model, loads=[*model.loads, warm], duration="1 year")
    assert mode(hot, "layers").factor == approx(17 * petg.lasting_share("1 year", 40))
    assert mode(hot, "creep").factor == approx(2 * mode(hot, "layers").factor)


def test_the_layers_tire_sooner_by_their_share_of_the_strength():
    model = bar(1, "PETG", cycle=pp.Cycle(low=-1), mesh_size=10)
    flat, upright = (mode(run(model, printed=Printed(up)), "fatigue").factor for up in "zx")
    assert upright == approx(flat * 17 / 34, rel=1e-3)


def test_the_best_direction_stands_on_a_flat_face_of_a_part_that_is_drawn_askew():
    part = block((0, 40), (0, 10), (0, 4)).rotate((0, 0, 0), (0, 1, 0), -30)
    ends = Pressure(["<X", ">X"], -5)
    result = run(Model(part, "PLA", [], [ends], printed=Printed("best"), **BRIEF))
    assert np.abs(result.printed.up) == approx([0.5, 0, math.sqrt(0.75)], abs=1e-6)
    assert (result.outcome, result.least_factor) == ("holds", approx(35 / 5))
    assert result.printed.directions[0].base == approx(400)


@pytest.mark.parametrize("half", [False, True], ids=["whole", "half"])
def test_a_skin_round_an_infill_carries_what_its_section_does(half):
    part = block((0, 100), (0 if half else -5, 5), (-5, 5))
    held, force = [Fixed("<X"), *[Symmetry("<Y")] * half], Force(">X", (0, 0, 10 / (1 + half)))
    model = Model(part, NYLON, held, [force], probes=[pp.Probe("skin", (20, 2, -5))], **BRIEF)
    result = run(model, printed=Printed("z", "1.2 mm", infill="20 %"), criteria=sag_limit(9))
    inertia = (10**4 - 0.96 * 7.6**4) / 12
    assert mode(result, "sag").factor == approx(9 / (1e7 / (3 * 4430 * inertia)), rel=0.05)
    assert result.probes["skin"].von_mises == approx(800 * 5 / inertia, rel=0.05)
    assert result.safety_factor == approx(102 / (1000 * 5 / inertia), rel=0.12)
    plastic = (10**4 - 0.8 * 97.6 * 7.6**2) / (1 + half)
    assert result.mass == approx(plastic * 1090e-9, rel=0.03)


def test_a_skin_that_may_wrinkle_leaves_buckling_open():
    """A core of 5 % holds a wide skin up to 0.5 (0.05^4 / 2.7)^(1/3) = 0.0066 of its modulus."""
    part, skin = block((0, 40), (0, 40), (0, 40)), Printed("z", 0.5, infill=0.05)
    for strain, wrinkles in ((0.004, False), (0.008, True)):
        held = [*EIGHTH, pp.Displacement(">X", x=-40 * strain)]
        squeezed = Model(part, "PLA", held, printed=skin, mesh_size=14, **BRIEF)
        assert ("wrinkle" in mode(run(squeezed), "buckling").basis) == wrinkles


def test_a_travel_on_a_print_of_no_direction_is_also_solved_at_its_stiffest():
    moved = [*EIGHTH, pp.Displacement(">X", x=0.03, name="grip")]
    limit = pp.Criterion("force", pp.measure.Reaction("grip"), maximum=80)
    result = run(bar(1, NYLON, **BRIEF), supports=moved, loads=[], criteria=[limit])
    assert mode(result, "force").factor == approx(80 / (4430 * 0.001 * 25))
    assert result.outcome == "fails"


def test_a_plastic_with_no_figures_across_has_half_its_strength_there():
    own = pp.Material(youngs_modulus=2000, poissons_ratio=0.35, yield_strength=40)
    assert mode(run(pulled(10, 90, own)), "layers").factor == approx(2)


@pytest.mark.parametrize("name", ["PLA", "PETG", "ABS", "ASA", "PC printed", "PA-CF", "Matte PLA"])
def test_a_filament_has_at_most_half_its_strength_across_the_layers(name):
    made = pp.material(name)
    assert made.strength_across <= made.yield_strength / 2
    assert made.modulus_across < made.youngs_modulus


def test_the_figures_across_follow_an_override_down_and_a_formula_takes_the_weakest():
    weak = pp.material("PETG", yield_strength=17, youngs_modulus=905)
    assert (weak.strength_across, weak.modulus_across) == (8.5, 770)
    assert pp.material("PETG", yield_strength=50).strength_across == 17
    assert layers.at_its_weakest(NYLON).yield_strength == approx(46.2, abs=0.05)
    assert pp.case("plunger", material="PLA").material.yield_strength < 12.2


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Printed("upright"), "no direction"),
        (lambda: Printed("z", infill=20), "a fraction"),
        (lambda: Printed("z", infill=0), "draw the part hollow"),
        (lambda: Printed("z", walls=1.2), "Add the infill"),
        (lambda: bar(1, NYLON, plasticity=True), "part with no warning"),
        (lambda: bar(1, printed=Printed("z", infill=0.2)), "only say which way"),
        (lambda: run(bar(1, NYLON, printed=Printed((1, 1, 0)))), "askew to the plane of symmetry"),
        (lambda: pp.material("PLA", modulus_across=2.06), "out of all proportion"),
        (lambda: pp.material("PLA", modulus_across="9 GPa"), "no material"),
    ],
)
def test_what_cannot_be_printed_so_is_refused_by_name(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_a_part_that_is_only_shaken_is_laid_by_the_stress_of_that():
    """Its largest flat face is its end, on which it would stand with its layers across the arm."""
    part = block((0, 2), (-15, 15), (-15, 15)).union(block((0, 60), (-3, 3), (-2, 2)))
    shake = pp.Vibration(kind="sine", along="z", value="2 g", frequency=[5, 500], damping="2 %")
    model = Model(part, "PETG", [Fixed("<X")], vibrations=[shake], mesh_size=8)
    best, upright = (run(model, printed=Printed(up)) for up in ("best", "x"))
    assert best.printed.up[0] == 0
    assert best.least_factor > 1.25 * upright.least_factor
