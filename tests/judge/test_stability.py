"""Verdicts on parts in compression, against Timoshenko's loads and Eurocode 3 worked by hand."""

import math
import re

import cadquery as cq
import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import partproof as pp
from partproof.judge.modes.buckling import BENT, PERFECT, REAL

E, NU, YIELD = 210_000, 0.3, 235
STEEL = pp.Material(youngs_modulus=E, poissons_ratio=NU, yield_strength=YIELD, density=7850)
OUTCOMES = ["fails", "undecided", "holds"]
slow = pytest.mark.slow


def block(x, y, z):
    return cq.Workplane().box(x, y, z, centered=False)


def plane(axis):
    return {"plane": axis, "at": 0}


def run(part, supports, loads, material=STEEL, **more):
    return pp.run(pp.Model(part, material, supports, loads, **more), quality="draft")


def row(result, name):
    return next(criterion for criterion in result.criteria if criterion.name == name)


def curve_c(squash, euler):
    """EN 1993-1-1, equation 6.49: the load that a real column carries."""
    slenderness = math.sqrt(squash / euler)
    phi = (1 + 0.49 * (slenderness - 0.2) + slenderness**2) / 2
    return squash * min(1 / (phi + math.sqrt(phi**2 - slenderness**2)), 1)


# A post 12 x 10 x 300, clamped at its foot, whose section is free to spread there.
POST, FOOT = block(12, 10, 300), [pp.Symmetry("<Z"), pp.Pivot("<Z", along="xy", about="z")]
POST_EULER = math.pi**2 * E * 1000 / 600**2


def push(force):
    return [pp.Force(">Z", [0, 0, -force])]


def test_a_column_below_both_yield_and_eulers_load_fails_unasked():
    squash, euler = YIELD * math.pi * 8**2, math.pi**3 * E * 16**4 / 64 / 360**2
    ends = [pp.Pivot("<Z", about="z"), pp.Pivot(">Z", along="xy")]
    result = run(cq.Workplane().circle(8).extrude(360), ends, push(0.8 * squash))
    assert result.outcome == "fails"
    assert result.safety_factor > 1
    assert row(result, PERFECT).value == approx(euler / (0.8 * squash), rel=0.01)
    assert row(result, REAL).value == approx(curve_c(squash, euler) / (0.8 * squash), rel=0.02)
    assert "column is not straight" in row(result, REAL).note


def test_a_post_loaded_off_its_axis_yields_by_the_secant_formula():
    force, offset = 0.35 * POST_EULER, 17

    def stress(load):
        return load / 120 + load * offset / 200 / math.cos(
            math.sqrt(load / POST_EULER) * math.pi / 2
        )

    result = run(POST, FOOT, [pp.Force(">Z", [0, 0, -force], at=[6, 5 + offset, 300])])
    yields = brentq(lambda load: stress(load) - YIELD, 0, 0.9 * POST_EULER)
    assert result.safety_factor > 1.1
    assert result.outcome == "fails"
    assert row(result, BENT).value == approx(yields / force, rel=0.02)


def test_a_long_tube_under_outer_pressure_collapses_below_bresses_pressure():
    bresse = E * 2**3 / (4 * (1 - NU**2) * 60**3)
    tube = cq.Workplane().circle(61).circle(59).extrude(10)
    outside = [pp.Pressure({"near": [61, 0, 5]}, 0.8 * bresse)]
    result = run(tube, [pp.Symmetry(["<Z", ">Z"])], outside, free=True)
    assert result.outcome == "fails"
    assert row(result, PERFECT).value == approx(1 / 0.8, rel=0.03)
    assert row(result, REAL).value == approx(0.65 / 0.8, rel=0.03)
    assert "shell" in row(result, REAL).note


def test_the_load_case_that_buckles_is_named_though_another_is_more_stressed():
    result = run(POST, FOOT, push(-3 * POST_EULER), load_cases={"pushed": push(2 * POST_EULER)})
    assert result.outcome == "fails"
    assert row(result, PERFECT).value == approx(0.5, rel=0.01)
    assert "'pushed'" in row(result, PERFECT).note


def test_a_tie_buckles_when_its_cycle_reverses():
    cycle = pp.Cycle(-0.5, 1, criterion="soderberg", endurance_limit=150)
    result = run(POST, FOOT, push(-2.5 * POST_EULER), cycle=cycle)
    assert result.fatigue_factor > 1
    assert result.outcome == "fails"
    assert row(result, PERFECT).value == approx(0.8, rel=0.01)
    assert "cycle at -0.5" in row(result, PERFECT).note


def test_a_part_in_tension_is_not_searched():
    said = []
    model = pp.Model(POST, STEEL, FOOT, push(-10_000))
    assert pp.run(model, quality="draft", progress=said.append).outcome == "holds"
    assert not any("buckling" in step for step in said)


def test_a_stocky_block_near_yield_holds():
    result = run(block(20, 20, 30), [pp.Symmetry(["<X", "<Y", "<Z"])], [pp.Pressure(">Z", 220)])
    assert result.outcome == "holds"
    assert result.least_factor == approx(YIELD / 220, rel=0.005)


@slow
def test_fatigue_is_in_doubt_where_second_order_bending_uses_up_its_margin():
    force = 0.3 * POST_EULER
    highest = force / 120 + force * 5 / 200
    cycle = pp.Cycle(0, 1, criterion="soderberg", endurance_limit=0.7 * highest)
    loads = [pp.Force(">Z", [0, 0, -force], at=[6, 10, 300])]
    result = run(POST, FOOT, loads, cycle=cycle, large_deflection=False)
    assert result.fatigue_factor > 1.05
    assert result.outcome == "undecided"
    assert any("second-order" in doubt for doubt in result.doubts)


@slow
def test_a_plastic_post_creeps_until_it_buckles_unless_the_load_is_brief():
    force = 0.65 * POST_EULER * pp.material("POM").youngs_modulus / E
    lasting = run(POST, FOOT, push(force), "POM")
    assert lasting.outcome == "fails"
    assert "creeps" in row(lasting, REAL).note
    assert run(POST, FOOT, push(force), "POM", duration="1 s").outcome == "holds"


def stacked(lower, upper, materials, force):
    solids = [block(12, 10, lower), block(12, 10, upper).translate((0, 0, lower))]
    return run(solids, FOOT, push(force), materials)


def test_a_plastic_cap_does_not_soften_a_steel_post():
    euler = POST_EULER * (300 / 603) ** 2
    result = stacked(600, 3, [STEEL, "POM"], euler / 2)
    assert result.outcome == "holds"
    assert row(result, REAL).value == approx(curve_c(120 * YIELD, euler) / (euler / 2), rel=0.05)


@slow
def test_a_shorter_post_crushes_its_plastic_cap_before_it_buckles():
    force = 1.2 * 120 * pp.material("POM").lasting_strength
    assert force < curve_c(120 * YIELD, POST_EULER)
    result = stacked(300, 3, [STEEL, "POM"], force)
    assert result.outcome == "fails"
    assert row(result, "safety factor against creep rupture").value < 1 / 1.2


@slow
@pytest.mark.parametrize(("lower", "is_steel_below"), [(270, True), (150, True), (40, False)])
def test_a_post_of_steel_and_plastic_creeps_as_a_stepped_column_does(lower, is_steel_below):
    """Euler's equation in each piece, with k² = P / EI, gives tan k₁l₁ tan k₂l₂ = k₂ / k₁."""
    plastic, order = pp.material("POM"), 1 if is_steel_below else -1

    def critical(modulus):
        def excess(load):
            below, above = (math.sqrt(load / own / 1000) for own in (E, modulus)[::order])
            a, b = below * lower, above * (300 - lower)
            return below * math.sin(a) * math.sin(b) - above * math.cos(a) * math.cos(b)

        past = next(load for load in np.geomspace(1, POST_EULER, 200) if excess(load) > 0)
        return brentq(excess, 1, past)

    at_once = critical(plastic.youngs_modulus)
    in_time = critical(plastic.youngs_modulus * plastic.creep_stiffness())
    result = stacked(lower, 300 - lower, [STEEL, plastic][::order], at_once / 2)
    kept = re.search(r"to (\d+)% of its stiffness", row(result, REAL).note)[1]
    assert int(kept) / 100 == approx(in_time / at_once, rel=0.05)


@slow
def test_a_quarter_of_a_plate_buckles_in_two_half_waves_and_keeps_winters_share():
    ideal = 4 * math.pi**2 * E / (12 * (1 - NU**2)) * (1.5 / 100) ** 2
    slenderness = math.sqrt(YIELD / ideal)
    winter = YIELD * (slenderness - 0.22) / slenderness**2
    edges = [pp.Symmetry(["<X", "<Y"]), pp.Displacement([">X", ">Y"], z=0)]
    result = run(block(100, 50, 1.5), edges, [pp.Pressure(">X", 180)])
    assert result.outcome == "fails"
    assert row(result, PERFECT).value == approx(ideal / 180, rel=0.03)
    assert "antisymmetric about x = 0" in row(result, PERFECT).note
    assert row(result, REAL).value == approx(winter / 180, rel=0.03)


@slow
def test_half_a_deep_cantilever_tips_over():
    inertia, torsion = 60 * 3**3 / 12, 60 * 3**3 / 3 * (1 - 0.63 * 3 / 60)
    prandtl = 4.013 * math.sqrt(E * inertia * E / (2 + 2 * NU) * torsion) / 500**2
    held = [pp.Fixed("<X"), pp.Symmetry("<Y")]
    result = run(block(500, 1.5, 60), held, [pp.Force(">X", [0, 0, -prandtl / 2])])
    assert result.outcome == "fails"
    # The clamp also stops the root's warping, which Prandtl's load leaves out.
    assert 1 < row(result, PERFECT).value < 1.1
    assert "tips sideways" in row(result, REAL).note


def thin_cylinder(material, quality="draft"):
    """A quarter, clamped at its foot, under 170 MPa."""
    wall = cq.Workplane().circle(100.25).circle(99.75).extrude(60).intersect(block(200, 200, 60))
    held = [pp.Fixed("<Z"), pp.Symmetry([plane("x"), plane("y")]), pp.Displacement(">Z", x=0, y=0)]
    model = pp.Model(wall, material, held, [pp.Pressure(">Z", 170)])
    return pp.run(model, quality=quality, time_budget="10 min")


@slow
def test_a_thin_cylinder_yields_at_its_clamp_before_it_buckles():
    """The clamp stops the wall's swelling, and so bends it, as thin-shell theory gives."""
    # A draft settles the structural stress to 6 % only.
    result = thin_cylinder(STEEL, "normal")
    at_clamp = 170 * (1 + NU * math.sqrt(3 / (1 - NU**2)))
    assert result.outcome == "fails"
    assert row(result, PERFECT).value == approx(0.605 * E * 0.5 / 100 / 170, rel=0.05)
    assert result.structural_factor == approx(YIELD / at_clamp, rel=0.03)


@slow
def test_a_quarter_of_a_thin_cylinder_fails_at_a_quarter_of_its_classical_load():
    """A wall that does not swell. By EN 1993-1-6: α = 0.337, a slenderness of 0.623, χ = 0.647."""
    result = thin_cylinder(pp.Material(youngs_modulus=E, poissons_ratio=0, yield_strength=YIELD))
    assert result.outcome == "fails"
    assert row(result, PERFECT).value == approx(E / math.sqrt(3) * 0.5 / 100 / 170, rel=0.05)
    assert row(result, REAL).value == approx(0.647 * YIELD / 170, rel=0.03)


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(n, marks=slow) for n in range(2, 16))])
def test_a_piece_of_a_strut_gets_no_better_verdict_than_the_whole(seed):
    random = np.random.default_rng(seed)
    thickness = random.uniform(4, 12)
    width, length = thickness * random.uniform(1.1, 3), thickness * random.uniform(12, 35)
    pinned, cuts = random.random() < 0.5, ["y", "xy", "yz", "xyz"][seed % 4]
    pinned |= "z" in cuts
    euler = math.pi**2 * E * width * thickness**3 / 12 / (length * (2 - pinned)) ** 2
    carried = curve_c(YIELD * width * thickness, euler)
    factor = random.uniform(0.6, 0.92) if random.random() < 0.6 else random.uniform(1.08, 1.6)

    def judged(cut):
        sizes = [
            n / (1 + (a in cut)) for a, n in zip("xyz", (width, thickness, length), strict=True)
        ]
        free = "".join(axis for axis in "xy" if axis not in cut)
        supports = [pp.Symmetry(f"<{axis.upper()}") for axis in cut]
        if not pinned:
            supports += [FOOT[0], pp.Pivot("<Z", along=free or "xy", about=None if cut else "z")]
        else:
            supports.append(pp.Pivot(">Z", along=free or "xy"))
            if "z" not in cut:
                supports.append(pp.Pivot("<Z", along=free + "z", about=None if cut else "z"))
        stress = carried / factor / (width * thickness)
        return run(block(*sizes), supports, [pp.Pressure(">Z", stress)], frequencies=1)

    whole, piece = judged(""), judged(cuts)
    assert OUTCOMES.index(piece.outcome) <= OUTCOMES.index(whole.outcome)
    assert (piece.outcome == "fails") == (factor < 1)
    assert piece.least_factor == approx(whole.least_factor, rel=0.02)
    assert piece.least_factor == approx(factor, rel=0.03)
    assert piece.frequencies[0] < 1.01 * whole.frequencies[0]


@pytest.mark.slow
def test_a_strip_that_hangs_taut_does_not_tip():
    # Linear theory bends it by 1,900 MPa. As a tie it carries under a fifth of that.
    strip = cq.Workplane().box(100, 3, 2, centered=False)
    supports = [pp.Pivot("<X", along="xz", about="x"), pp.Symmetry(["<Y", ">X"])]
    model = pp.Model(strip, "7075-T6", supports, [pp.Pressure(">Z", 0.25)])
    assert pp.run(model, quality="draft").outcome == "holds"


@pytest.mark.slow
def test_an_eccentric_post_is_not_bent_twice_at_large_deflection():
    post = cq.Workplane().box(60, 4, 3, centered=False)
    load = pp.Force(">X", [-310, 0, 0], at=[60, 3.2, 1.5])
    model = pp.Model(post, "7075-T6", [pp.Fixed("<X"), pp.Symmetry("<Z")], [load])
    small, large = (
        pp.run(model.replace(large_deflection=own), quality="draft") for own in (False, True)
    )
    assert large.least_factor == pytest.approx(small.least_factor, rel=0.05)


def test_a_first_mesh_too_large_to_keep_its_factor_buckles_at_eulers_load(monkeypatch):
    monkeypatch.setenv("PARTPROOF_CACHE", "off")
    monkeypatch.setattr("partproof.analysis.margins.LARGE_DOFS", 0)
    strut = cq.Workplane().box(4, 6, 200)
    model = pp.Model(strut, "S235", [pp.Fixed("<Z")], [pp.Force(">Z", [0, 0, -500])])
    result = pp.run(model, quality="draft")
    assert (result.outcome, result.governing) == ("fails", "buckling")
    euler = math.pi**2 * 210_000 * 32 / 400**2
    assert row(result, PERFECT).value == approx(euler / 500, rel=0.03)
