"""Large deflection, plasticity, collapse and heat: their limit cases and their verdicts."""

import dataclasses
import math

import cadquery as cq
import numpy as np
import pytest

import partproof as pp
from partproof import Contact, Fixed, Force, Heat, InputError, Material, Model, Probe, Symmetry
from partproof.errors import NoConvergence
from partproof.refine.loop import QUALITIES
from partproof.refine.nonlinear.path_solves import PathSolves
from partproof.solve.nonlinear import load_case
from partproof.solve.nonlinear.path import leap
from partproof.verify.contacts import block

BEAM = block((0, 60), (0, 10), (0, 6))
STEEL = Material(youngs_modulus=200_000, poissons_ratio=0.3, yield_strength=200)


def bar(force, material=STEEL, **more):
    """100 mm² and 30 mm long, in plain tension."""
    supports, load = [Symmetry(["<X", "<Y", "<Z"])], Force(">X", (force, 0, 0))
    return Model(block((0, 30), (0, 10), (0, 10)), material, supports, [load], **more)


def l_bracket(**more):
    outline = [(0, 0), (60, 0), (60, 8), (8, 8), (8, 70), (0, 70)]
    part = cq.Workplane("XZ").polyline(outline).close().extrude(15, both=True)
    return Model(part, "S235", [Fixed(">Z")], [Force(">X", (0, 0, -1000))], **more)


@pytest.mark.parametrize(
    "keys",
    [
        {"large_deflection": True},
        {"plasticity": True},
        {"large_deflection": True, "plasticity": True},
        {"supports": [Fixed("<X"), Contact(">Z", {"plane": "z", "at": 6.5})]},
    ],
    ids=["large", "plastic", "both", "contact"],
)
def test_a_small_load_gives_the_linear_result(keys):
    tip, root = Probe("tip", (60, 5, 3)), Probe("root", (15, 5, 6))
    loads = [Force(">X", (0, 0, -5))]
    model = Model(BEAM, STEEL, [Fixed("<X")], loads, probes=[tip, root], mesh_size=8)
    linear, other = (pp.run(own).probes for own in (model, model.replace(**keys)))
    assert other["tip"].displacement[2] == pytest.approx(linear["tip"].displacement[2], rel=1e-3)
    assert other["root"].von_mises == pytest.approx(linear["root"].von_mises, rel=1e-3)


def test_a_bar_follows_its_curve_and_keeps_its_plastic_strain():
    material = Material(
        youngs_modulus=200_000, poissons_ratio=0.3, yield_strength=200, tangent_modulus=2000
    )
    result = pp.run(bar(24_000, material, plasticity=True, mesh_size=15))
    plastic = 40 / 2000 - 40 / 200_000
    assert result.plastic_strain == pytest.approx(plastic, rel=1e-3)
    assert result.permanent_set == pytest.approx(plastic * math.hypot(30, 5, 5), rel=1e-3)
    assert result.residual_stress < 0.5


def test_a_load_past_collapse_fails_with_the_share_that_was_carried():
    result = pp.run(bar(25_000, plasticity=True), quality="draft")
    assert result.outcome == "fails"
    assert result.carried == pytest.approx(200 * 100 / 25_000, rel=0.01)


@pytest.mark.parametrize(
    ("part", "axis", "plastic"),
    [
        (cq.Workplane("YZ").circle(5).extrude(20), 0, 2 * math.pi * 5**3 / 3 * 200 / 3**0.5),
        (block((0, 30), (0, 5), (0, 10)), 1, 200 * 5 * 10**2 / 4),
    ],
    ids=["twisted", "bent"],
)
def test_a_moment_collapses_the_section_and_not_the_face_that_it_is_put_on(part, axis, plastic):
    moment, held = pp.Moment(">X", np.eye(3)[axis] * 10_000), (Fixed, Symmetry)[axis]("<X")
    result = pp.run(Model(part, STEEL, [held], [moment], limit_load=True, mesh_size=2.5))
    assert 10_000 * result.limit_factor == pytest.approx(plastic, rel=0.01)


def strut(share, **more):
    """Under this share of Euler's load, far from a stop."""
    euler = math.pi**2 * 200_000 * 6 * 4**3 / 12 / (2 * 60) ** 2
    supports = [Fixed("<X"), Contact(">Z", {"plane": "z", "at": 6})]
    given = block((0, 60), (0, 6), (0, 4)), STEEL, supports, [Force(">X", (-share * euler, 0, 0))]
    return Model(*given, large_deflection=True, mesh_size=6, **more)


def test_a_strut_beside_a_stop_is_judged_as_a_real_column():
    """Its slenderness is 1.05, at which EN 1993's curve c leaves 0.56 of Euler's load."""
    result = pp.run(strut(0.75), quality="draft")
    (real,) = (c for c in result.criteria if c.name == "buckling factor of the real part")
    assert result.outcome == "fails" and real.value == pytest.approx(0.56 / 0.75, rel=0.05)


@pytest.mark.parametrize("gap", [0, 20])
def test_a_strut_that_a_travel_presses_on_a_wall_is_judged_as_a_real_column(gap):
    """Twice as long, guided at both ends, and shortened as by 0.75 of Euler's load."""
    shortening = 0.75 * math.pi**2 * 4**2 / 12 / 120
    led = pp.Displacement("<X", x=gap + shortening, y=0, z=0)
    given = (
        block((0, 120), (0, 6), (0, 4)),
        STEEL,
        [led, Contact(">X", {"plane": "x", "at": 120 + gap})],
    )
    result = pp.run(Model(*given, [], large_deflection=True, mesh_size=6), quality="draft")
    (real,) = (c for c in result.criteria if c.name == "buckling factor of the real part")
    assert result.outcome == "fails" and real.value == pytest.approx(0.56 / 0.75, rel=0.05)
    assert not any("as drawn" in said for said in (*result.warnings, *result.basis))


def test_a_strut_that_cannot_be_judged_as_a_real_column_says_so(monkeypatch):
    def cannot(*_):
        raise NoConvergence("at small deflection")

    monkeypatch.setattr(PathSolves, "solution", cannot)
    slender, at_rest = (pp.run(strut(share), quality="draft") for share in (0.75, 1e-4))
    assert any("no bow or dents" in doubt for doubt in slender.doubts)
    assert not any("no bow or dents" in doubt for doubt in at_rest.doubts)


def test_a_step_that_is_well_foreseen_is_tested_for_stability_all_the_same():
    result = pp.run(strut(1.25), quality="draft")
    (unstable,) = (c for c in result.criteria if c.name == "factor against instability")
    assert unstable.value == pytest.approx(1 / 1.25, rel=0.03)


@pytest.mark.slow
def test_a_column_past_euler_s_load_is_not_left_straight():
    euler = math.pi**2 * 200_000 * 4 * 2**3 / 12 / (2 * 100) ** 2
    part, load = block((0, 100), (0, 4), (0, 2)), Force(">X", (-1.1 * euler, 0, 0))
    model = Model(part, STEEL, [Fixed("<X")], [load], large_deflection=True, mesh_size=4)
    result = pp.run(model)
    assert result.outcome == "fails" and result.max_displacement > 30
    (unstable,) = (c for c in result.criteria if c.name == "factor against instability")
    assert unstable.value == pytest.approx(1 / 1.1, rel=0.02)


@pytest.mark.slow
def test_the_collapse_of_a_sharp_bracket_settles(monkeypatch):
    normal = pp.run(l_bracket(limit_load=True), time_budget="15 min")
    # Left to itself, `fine` would end on the same mesh.
    monkeypatch.setattr("partproof.analysis.nonlinear.limit_load._ALLOWED", 0.05)
    monkeypatch.setitem(QUALITIES, "fine", dataclasses.replace(QUALITIES["fine"], most_passes=4))
    fine = pp.run(l_bracket(limit_load=True), quality="fine")
    assert normal.limit_factor != pytest.approx(fine.limit_factor, rel=1e-6)
    assert normal.limit_factor == pytest.approx(fine.limit_factor, rel=0.02)
    # The upright is a hinge under 1000 N x 56 mm: free to thin, or in plane strain.
    hinge = 235 * 30 * 8**2 / 4 / 56_000
    assert hinge < normal.limit_factor < 2 / math.sqrt(3) * hinge


def test_heat_through_a_bar_is_fourier_s():
    material = Material(
        youngs_modulus=200_000, poissons_ratio=0.3, thermal_expansion=12e-6, conductivity=50
    )
    heat = [Heat("temperature", "<X", 20), Heat("flux", ">X", "10 W")]
    result = pp.run(bar(100, material, heat=heat), quality="draft")
    assert result.highest_temperature == pytest.approx(20 + 10 * 0.03 / (50 * 1e-4), rel=1e-6)


def test_a_steel_that_holds_cold_fails_hot():
    cold = bar(14_000, "S235")
    hot = cold.replace(heat=[Heat("temperature", "<X", 600)])
    assert [pp.run(m, quality="draft").outcome for m in (cold, hot)] == ["holds", "fails"]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (
            lambda: bar(1, Material(youngs_modulus=1e3, poissons_ratio=0.3), plasticity=True),
            "yield",
        ),
        (
            lambda: bar(
                1,
                Material(youngs_modulus=1e3, poissons_ratio=0.3, curve=[(0, 20), (0.1, 15)]),
                plasticity=True,
            ),
            "falls",
        ),
        (lambda: bar(1, "S235", heat=[Heat("flux", ">X", "10 W")]), "convection"),
        (lambda: bar(1, "S235", heat=[Heat("convection", ">X", 20)]), "coefficient"),
    ],
)
def test_bad_input_is_refused_with_its_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        pp.run(make())


def test_a_finer_mesh_that_starts_at_the_coarser_ones_end_follows_the_elastica(monkeypatch):
    leaps = []

    def watched(*given):
        leaps.append(leap(*given))
        return leaps[-1]

    monkeypatch.setattr(load_case, "leap", watched)
    spring = Material(youngs_modulus=200_000, poissons_ratio=0, yield_strength=4000)
    # Mattiasson (1981): under P L² / E I = 1 the tip falls by 0.30172 L.
    load = Force(">X", (0, 0, -200_000 * 4 / 12 / 60**2))
    strip = block((0, 60), (0, 4), (0, 1))
    tip = Probe("tip", (60, 2, 0.5))
    model = Model(strip, spring, [Fixed("<X")], [load], probes=[tip], large_deflection=True)
    result = pp.run(model, quality="draft")
    assert leaps and all(leaps)
    assert result.probes["tip"].displacement[2] == pytest.approx(-0.30172 * 60, rel=0.005)
