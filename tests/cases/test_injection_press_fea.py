"""The press's parts by FEA: through the machine, and each at seeded random dimensions."""

import math
import random

import pytest

import partproof
from partproof.cases import catalogue
from partproof.units import INCH


def random_nozzle(rng):
    bore = rng.uniform(4, 12)
    outer, orifice = bore * rng.uniform(1.8, 3.5), bore * rng.uniform(0.4, 0.9)
    return {
        "inner_radius": bore,
        "outer_radius": outer,
        "barrel_length": outer * rng.uniform(1.5, 2.5),
        "cone_angle": rng.uniform(25, 70),
        "blend_radius": orifice * rng.uniform(0.7, 1.5),
        "orifice_diameter": orifice,
        "land_length": orifice * rng.uniform(1.8, 3),
        "tip_radius": outer * rng.uniform(0.8, 1.2),
        "tip_diameter": outer * rng.uniform(0.7, 0.9),
        "chamber_length": rng.choice([0, 3 * outer]),
        "chamber_outer_radius": outer * rng.choice([1, 1.3]),
    }


def random_plunger(rng):
    diameter = rng.uniform(6, 25)
    ends = rng.choice(["fixed-fixed", "fixed-pinned", "pinned-pinned", "fixed-free"])
    return {"diameter": diameter, "length": diameter * rng.uniform(7, 25), "ends": ends}


def random_lead_screw(rng):
    diameter = rng.uniform(12, 60)
    return {
        "diameter": diameter,
        "pitch": diameter * rng.uniform(0.14, 0.25),
        "starts": rng.choice([1, 2]),
        "overhang": diameter * rng.uniform(2.5, 8),
        "fillet_ratio": rng.uniform(0.4, 0.9),
        "side_force": rng.uniform(500, 5000),
    }


def random_clamp_rod(rng):
    diameter = rng.uniform(10, 50)
    return {
        "diameter": diameter,
        "overhang": diameter * rng.uniform(4, 12),
        "far_span": rng.choice([0, diameter * rng.uniform(4, 12)]),
        "side_force": rng.uniform(500, 5000),
    }


def random_platen(rng):
    height = rng.uniform(60, 200)
    width, hole = height * rng.uniform(0.8, 1.45), height * rng.uniform(0.13, 0.25)
    return {
        "width": width,
        "height": height,
        "thickness": height * rng.uniform(0.1, 0.19),
        "hole_diameter": hole,
        "seat_diameter": hole * rng.uniform(1.4, 1.9),
        "screw_diameter": height * rng.uniform(0.07, 0.11),
        "screw_spacing_x": width * rng.uniform(0.6, 0.75),
        "screw_spacing_y": height * rng.uniform(0.6, 0.75),
        "side_force": rng.uniform(0, 15_000),
    }


def random_tie_column(rng):
    diameter = rng.uniform(30, 80)
    thickness, bore = diameter * rng.uniform(0.3, 0.5), diameter * rng.uniform(0.15, 0.21)
    return {
        "diameter": diameter,
        "length": 8 * diameter,
        "neck_spacing": 3 * diameter,
        "neck_thickness": thickness,
        "neck_length": diameter * rng.uniform(1, 1.5),
        "fillet_radius": diameter * rng.uniform(0.12, 0.18),
        "hole_diameter": bore * rng.uniform(0.55, 0.7),
        "hole_spacing": diameter * rng.uniform(0.42, 0.55),
        "counterbore_diameter": bore,
        "counterbore_depth": thickness * rng.uniform(0.3, 0.5),
        "axial_force": rng.uniform(0, 10_000),
        "moment_y": rng.uniform(0, 100_000),
    }


def random_support_plate(rng):
    height, loaded_at = rng.uniform(120, 300), rng.choice(["bolts", "centre"])
    width = height * rng.uniform(0.8, 1.3)
    hole, bolt = height * rng.uniform(0.1, 0.22), height * rng.uniform(0.045, 0.06)
    return {
        "width": width,
        "height": height,
        "thickness": height * rng.uniform(0.08, 0.16),
        "pad_width": width * rng.uniform(0.1, 0.2),
        "pad_height": height * rng.uniform(0.08, 0.14),
        "hole_diameter": hole,
        "bolt_diameter": bolt,
        "bolt_spacing_x": width * rng.uniform(0.35, 0.65),
        "bolt_spacing_y": height * rng.uniform(0.35, 0.55),
        "loaded_at": loaded_at,
        "seat_diameter": 2 * bolt if loaded_at == "bolts" else 1.4 * hole,
        "thread_pitch": hole / 10,
    }


RANDOM = {
    "nozzle": random_nozzle,
    "plunger": random_plunger,
    "lead-screw": random_lead_screw,
    "clamp-rod": random_clamp_rod,
    "fixed-platen": random_platen,
    "moving-platen": random_platen,
    "tie-column": random_tie_column,
    "support-plate": random_support_plate,
}


def random_case(name, seed):
    return catalogue.find(name).make(RANDOM[name](random.Random(f"{name} {seed}")))


@pytest.fixture(scope="module")
def press():
    return partproof.run("injection-press")


@pytest.mark.parametrize("label", catalogue.find("injection-press")().parts())
def test_every_part_of_the_press_is_proven(press, label, assert_proven):
    part = press.part(label)
    assert_proven(part)
    assert part.covers_singular_spots
    assert part.step.startswith(b"ISO-10303-21")


def test_the_clamp_fails_and_the_rest_of_the_press_holds(press):
    assert [part.label for part in press.parts[:3]] == ["lead-screw", "screw-and-rod", "clamp-rod"]
    failing = {part.label for part in press.parts[3:] if not part.holds}
    assert failing == {"clamp", "fixed-platen", "moving-platen"}


def test_the_screw_as_drawn_is_reported_far_past_yield(press):
    screw = press.part("lead-screw")
    assert screw.safety_factor < 54_000 / 1.6e6
    assert any("far past yield" in warning for warning in screw.warnings)


def test_the_screws_solid_carries_its_thread(press):
    # A thread of even tooth and gap fills about the cylinder of its pitch diameter.
    expected = math.pi / 4 * 0.5625**2 * (5.875 + 0.625) * INCH**3
    assert press.part("lead-screw").volume == pytest.approx(expected, rel=0.02)


def test_the_nozzle_peaks_at_its_throat(press):
    shape = catalogue.find("nozzle")().shape
    x, y, z = press.part("nozzle").peak.at
    assert (math.hypot(x, y), z) == pytest.approx((1.5, shape.land_start), abs=1)


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("plunger", "factor to first yield or buckling"),
        ("lead-screw", "compression at the nut"),
        ("screw-and-rod", "reaction at the near end, as printed"),
        ("fixed-platen", "largest stress by the clamp force"),
        ("tie-column", "largest stress in the neck"),
        ("cylinder-plate", "largest stress"),
    ],
)
def test_an_unsound_thesis_method_disagrees_without_binding(press, label, name):
    check = press.part(label).check(name)
    assert (check.verdict, check.binding) == ("disagrees", False)
    assert check.note


def test_a_short_rod_is_outside_beam_theorys_range():
    result = partproof.run(partproof.case("clamp-rod", overhang=60), quality="draft")
    assert result.check("deflection under the load").verdict == "out-of-range"
    assert result.check("stress a diameter from the support").verdict == "agrees"


@pytest.mark.parametrize("name", RANDOM)
def test_a_part_is_proven_at_random_dimensions(name, assert_proven):
    assert_proven(partproof.run(random_case(name, 0), quality="draft"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("name", RANDOM)
def test_a_part_is_proven_at_more_random_dimensions(name, seed, assert_proven):
    assert_proven(partproof.run(random_case(name, seed)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "preset"),
    [(name, preset) for name in RANDOM for preset in (None, *catalogue.find(name).presets)],
)
def test_a_part_is_proven_at_every_preset(name, preset, assert_proven):
    assert_proven(partproof.run(partproof.case(name, preset)))


def test_a_thin_walled_nozzle_is_held_to_lame_at_its_peak_and_a_thick_one_is_not():
    thin = partproof.case("nozzle", outer_radius=7, tip_diameter=9, force=3000)
    check = partproof.run(thin, quality="draft").check("peak stress")
    assert (check.binding, check.verdict) == (True, "agrees")
    assert "throat" in partproof.case("nozzle").peak_out_of_range()


def test_the_tie_columns_peak_is_bound_by_the_hole_factors():
    result = partproof.run("tie-column", quality="draft")
    check = result.check("stress at the counterbore")
    assert (check.binding, check.verdict) == (True, "agrees")
    assert check.fea == pytest.approx(result.peak.von_mises, rel=0.05)
    assert "deep" in partproof.case("tie-column", counterbore_depth=1).check_out_of_range()
