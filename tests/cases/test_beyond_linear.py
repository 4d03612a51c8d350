"""The parts' analyses past linear elasticity: insertion, burst, heater and collapse."""

import math
import random

import pytest
from pytest import approx

import partproof
from partproof.analytic.members import plastic_hinges

SLOW = pytest.mark.slow


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(seed, marks=SLOW) for seed in range(quick, quick + slow))]


def test_a_slender_arm_with_a_small_hook_rides_as_the_handbook_says():
    sizes = {"section": "rectangle", "thickness": 1, "length": 200, "land": 0.1, "fillet": 0.6}
    case = partproof.case("snap-fit", "insertion", **sizes, deflection=0.3, rim_radius=0.05)
    # The rim leaves the ramp when its own curve still has r (1 - cos α) to give.
    side = 3 * 2380 * (9 / 12) / 200**3
    for name, angle in (("insertion_force", 25), ("removal_force", 30)):
        lean = math.radians(angle)
        force = side * (0.3 - 0.05 * (1 - math.cos(lean))) * math.tan(lean + math.atan(0.2))
        assert case.values()[name] == approx(force, rel=0.02)


def test_a_self_locking_hook_is_stopped_on_its_crest():
    case = partproof.case("snap-fit", "insertion", return_angle=90)
    assert "removal_force" not in case.values()
    assert [check.name for check in case.model().checks] == ["force in", "force in by the thesis"]


@SLOW
def test_the_arm_rides_over_the_rim_with_the_forces_of_beam_theory():
    result = partproof.run(partproof.case("snap-fit", "insertion"))
    assert [result.check(f"force {way}").verdict for way in ("in", "out")] == ["agrees"] * 2
    assert result.check("force out by the thesis").verdict == "disagrees"
    assert any("no bow or dents" in line for line in result.basis)
    assert "Force against travel" in [chart.title for chart in result.charts]


@SLOW
@pytest.mark.parametrize("seed", [0, 1])
def test_any_flat_arm_rides_with_the_forces_of_beam_theory(seed):
    draw = random.Random(seed).uniform
    hook = draw(1.5, 3)
    case = partproof.case(
        "snap-fit",
        "insertion",
        section=("rectangle", "trapezoid")[seed],
        length=draw(40, 60),
        deflection=hook,
        rim_radius=hook * draw(0.7, 1),
        lead_angle=draw(25, 35),
        return_angle=(draw(30, 45), 90)[seed],
        friction=draw(0.05, 0.3),
    )
    checks = [check for check in partproof.run(case, quality="draft").checks if check.binding]
    assert checks
    assert all(check.fea == approx(check.analytic, rel=0.05) for check in checks)


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_any_closed_tube_bursts_at_two_k_ln_b_over_a(seed, assert_proven):
    draw = random.Random(seed).uniform
    inner, ratio = draw(2, 60), draw(1.3, 3)
    sizes = {"inner_radius": inner, "outer_radius": ratio * inner, "pressure": 40}
    case = partproof.case("chamber", "burst", **sizes, **{"material.yield_strength": 300})
    result = partproof.run(case, quality="draft")
    assert_proven(result)
    assert 40 * result.limit_factor == approx(2 * 300 / 3**0.5 * math.log(ratio), rel=0.01)


@pytest.mark.parametrize("seed", seeds(1, 2))
def test_any_heated_tube_conducts_as_wall_and_film_in_series(seed, assert_proven):
    draw = random.Random(seed).uniform
    inner, ratio, film, melt = draw(4, 30), draw(1.5, 3), draw(300, 5000), draw(150, 280)
    sizes = {"inner_radius": inner, "outer_radius": ratio * inner, "length": 3 * ratio * inner}
    case = partproof.case(
        "chamber", "heated", **sizes, pressure=30, film_coefficient=film, melt_temperature=melt
    )
    result = partproof.run(case, quality="draft")
    assert_proven(result)
    # In SI units, for a metre of a steel of 45 W/(m K).
    per_metre = 2 * math.pi * (300 - melt) / (math.log(ratio) / 45 + 1000 / (inner * film))
    assert result.check("heater's power").fea == approx(per_metre * case.length / 1000, rel=0.01)


def test_the_chamber_that_holds_cold_yields_at_its_working_temperature():
    cold, hot = (partproof.calc(partproof.case("chamber", preset)) for preset in (None, "heated"))
    assert (cold.holds, hot.holds) == (True, False)


def test_a_round_bars_hinge_is_that_of_its_stress_blocks():
    factor = plastic_hinges.round_collapse_factor
    assert factor(250, 20, 0, 1) == approx(250 * 20**3 / 6)
    assert factor(250, 20, 1, 0) == approx(250 * math.pi * 10**2)
    # Strips across the bar, in tension beyond 4 mm from its centre and compressed elsewhere.
    heights = [(n + 0.5) / 100 - 10 for n in range(2000)]
    strips = [(y, math.copysign(250, 4 - y) * 2 * math.sqrt(100 - y * y) / 100) for y in heights]
    force, moment = sum(f for _, f in strips), -sum(y * f for y, f in strips)
    assert factor(250, 20, force / 3, moment / 3) == approx(3, rel=1e-3)


@SLOW
@pytest.mark.parametrize("seed", [0, 1])
def test_any_screw_collapses_a_little_above_its_plastic_moment(seed):
    draw = random.Random(seed).uniform
    diameter = draw(12, 50)
    case = partproof.case(
        "lead-screw",
        "collapse",
        diameter=diameter,
        pitch=diameter / draw(5, 8),
        overhang=diameter * draw(8, 14),
        axial_force=diameter**2 * draw(5, 60),
        side_force=diameter**2 * draw(0.5, 2),
    )
    check = partproof.run(case).check("collapse factor")
    assert check.verdict == "agrees"
    assert check.fea > check.analytic


@pytest.mark.parametrize(
    ("name", "preset", "settings", "words"),
    [
        ("snap-fit", "insertion", {"rim_radius": 20}, "rim_radius 20 mm .* from 1 to 6 mm"),
        ("snap-fit", "insertion", {"lead_angle": 70}, "lead_angle 70 .* reduce"),
        ("chamber", "burst", {"ends": "open"}, "set ends=closed"),
        ("chamber", "heated", {"melt_temperature": 300}, "no heat flows"),
    ],
)
def test_an_analysis_that_cannot_be_made_is_refused(name, preset, settings, words):
    with pytest.raises(partproof.InputError, match=words):
        partproof.case(name, preset, **settings)
