import math

import cadquery as cq
import pytest

import partproof as pp

BEAM = cq.Workplane().box(100, 20, 10, centered=False)
MIDDLE = pp.Section("middle", [50, 10, 5], "x")


def section_of(solid, supports, loads, section=MIDDLE):
    model = pp.Model(solid, "S235", supports, loads, sections=[section])
    return pp.run(model, quality="draft").check(section.name)


def test_pull_and_bending_about_both_axes_add_up():
    check = section_of(BEAM, [pp.Fixed("<X")], [pp.Force(">X", [2000, 40, -100])])
    by_hand = 2000 / 200 + 40 * 50 / (10 * 20**2 / 6) + 100 * 50 / (20 * 10**2 / 6)
    assert (check.verdict, check.analytic) == ("agrees", pytest.approx(by_hand, rel=1e-6))
    assert check.details["concentration_factor"][0] == pytest.approx(1, abs=0.03)


def test_a_pressure_across_the_cut_counts_on_the_free_side_only():
    flipped = pp.Section("middle", [40, 10, 5], [1, 0, 0])
    check = section_of(BEAM, [pp.Fixed(">X")], [pp.Pressure(">Z", 0.1)], flipped)
    assert check.verdict == "agrees"
    assert check.analytic == pytest.approx(2 * 40**2 / 2 / (20 * 10**2 / 6), rel=0.005)


def test_a_short_loaded_overhang_has_its_exact_moment():
    near_tip = pp.Section("middle", [85, 10, 5], "x")
    check = section_of(BEAM, [pp.Fixed("<X")], [pp.Pressure(">Z", 1)], near_tip)
    assert check.details["bending_moment"][0] == pytest.approx(20 * 15**2 / 2, rel=0.002)


def test_a_cut_through_a_hole_takes_both_ligaments_and_finds_petersons_factor():
    plate = cq.Workplane().box(120, 40, 2).faces(">Z").hole(10)
    pulls = [pp.Force(">X", [600, 0, 0]), pp.Force("<X", [-600, 0, 0])]
    model = pp.Model(plate, "S235", [], pulls, sections=[pp.Section("net", [0, 10, 0], "x")])
    check = pp.run(model).check("net")
    assert (check.verdict, check.analytic) == ("agrees", pytest.approx(600 / 60))
    assert check.details["concentration_factor"][0] == pytest.approx(2.43, rel=0.03)


def test_one_leg_of_a_u_is_cut_alone():
    slot = cq.Workplane().box(100, 20, 10, centered=False).translate((10, 10, 0))
    fork = cq.Workplane().box(100, 40, 10, centered=False).cut(slot)
    held, pushed = {"near": [100, 35, 5]}, {"near": [100, 5, 5]}
    leg = pp.Section("leg", [60, 5, 5], "x")
    check = section_of(fork, [pp.Fixed(held)], [pp.Force(pushed, [0, 10, 0])], leg)
    assert (check.verdict, check.analytic) == ("agrees", pytest.approx(10 * 40 / (10**3 / 6)))


def test_a_tilted_tube_has_its_own_area_and_inertia():
    tube = cq.Workplane().circle(10).circle(7).extrude(90).rotate((0, 0, 0), (1, 0, 0), 30)
    axis = [0, -math.sin(math.pi / 6), math.cos(math.pi / 6)]
    tip = {"near": [8.5, 90 * axis[1], 90 * axis[2]]}
    cut = pp.Section("tube", [45 * x for x in axis], axis)
    check = section_of(tube, [pp.Fixed({"near": [8.5, 0, 0]})], [pp.Force(tip, [100, 0, 0])], cut)
    by_hand = 100 * 45 * 10 / (math.pi / 4 * (10**4 - 7**4))
    assert (check.verdict, check.analytic) == ("agrees", pytest.approx(by_hand, rel=1e-3))


def test_a_beam_clamped_at_both_ends_leans_on_the_reactions_and_says_so():
    check = section_of(BEAM, [pp.Fixed("<X"), pp.Fixed(">X")], [pp.Pressure(">Z", 1)])
    assert (check.verdict, check.leans_on_reactions) == ("agrees", True)
    assert "reactions" in check.note
    assert check.details["bending_moment"][0] == pytest.approx(20 * 100**2 / 24, rel=0.03)


def test_a_simply_supported_beam_takes_its_reactions_from_statics():
    ends = [pp.Pivot("<X", about="x"), pp.Pivot(">X", along="yz")]
    check = section_of(BEAM, ends, [pp.Pressure(">Z", 1)], pp.Section("cut", [30, 0, 0], "x"))
    assert (check.verdict, check.leans_on_reactions) == ("agrees", False)
    assert check.details["bending_moment"][0] == pytest.approx(20 * 30 * 70 / 2, rel=0.002)


def test_a_torque_and_a_bending_moment_give_the_shafts_equivalent_stress():
    shaft = cq.Workplane("YZ").circle(10).extrude(100)
    check = section_of(shaft, [pp.Fixed("<X")], [pp.Moment(">X", [1e5, 0, 6e4])])
    by_hand = 32 / (math.pi * 20**3) * math.sqrt(6e4**2 + 0.75 * 1e5**2)
    assert (check.verdict, check.analytic) == ("agrees", pytest.approx(by_hand, rel=1e-3))
    assert "not round" not in check.note


def test_where_the_moment_vanishes_the_mean_shear_is_checked():
    check = section_of(BEAM, [pp.Fixed("<X")], [pp.Force(">X", [0, 1000, 0], at=[50, 10, 5])])
    by_hand = math.sqrt(3) * 1000 / 200
    assert (check.verdict, check.analytic) == ("agrees", pytest.approx(by_hand, rel=1e-6))


def test_a_half_model_is_checked_as_the_whole_and_by_statics_alone():
    half = (
        cq.Workplane("YZ")
        .circle(10)
        .extrude(100)
        .intersect(BEAM.translate((0, 0, -10)).union(BEAM))
    )
    supports = [pp.Fixed("<X"), pp.Symmetry({"plane": "y", "at": 0})]
    check = section_of(half, supports, [pp.Force(">X", [0, 0, 500])])
    assert (check.verdict, check.leans_on_reactions) == ("agrees", False)
    assert check.analytic == pytest.approx(32 * 1000 * 50 / (math.pi * 20**3), rel=1e-3)


def test_with_no_check_given_sections_are_placed_and_the_verdict_says_what_they_prove():
    model = pp.Model(BEAM, "S235", [pp.Fixed("<X")], [pp.Force(">X", [0, 0, -50])])
    result = pp.run(model, quality="draft")
    by_hand = [check for check in result.checks if check.is_by_hand]
    assert [(c.verdict, c.scope, c.automatic) for c in by_hand] == [
        ("agrees", "equilibrium", True)
    ] * 2
    for check in by_hand:
        arm = 100 - check.details["at_x"][0]
        assert check.analytic == pytest.approx(50 * arm / (20 * 10**2 / 6), rel=1e-6)
    assert result.check("section at the hot spot").details["at_x"][0] < 15
    assert "equilibrium only" in str(result)


def test_a_plane_that_misses_the_part_is_refused():
    with pytest.raises(pp.InputError, match="misses the part"):
        section_of(BEAM, [pp.Fixed("<X")], [pp.Gravity()], pp.Section("off", [500, 0, 0], "x"))


def test_statics_on_the_drawn_shape_casts_no_doubt_on_a_column_that_has_bowed():
    # At a fifth of Euler's load, the secant formula adds 31 % to the moment at the foot.
    post = cq.Workplane().box(4, 8, 150, centered=(True, True, False))
    push = pp.Force(">Z", [0, 0, -200], at=[2, 0, 150])
    foot = pp.Section("foot", at=[0, 0, 20], normal=[0, 0, 1])
    model = pp.Model(post, "S355", [pp.Fixed("<Z")], [push], sections=[foot], large_deflection=True)
    result = pp.run(model, quality="draft")
    assert (result.outcome, result.check("foot").verdict) == ("holds", "out-of-range")
