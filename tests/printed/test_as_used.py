"""Prints as a workshop states them: hollow with sharp corners, knocked, or pushed aside."""

import cadquery as cq
import numpy as np
import pytest
from pytest import approx

import partproof as pp
from partproof import Fixed, Force, Model, Printed, Symmetry
from partproof.analytic.critical_distance import opening_over_flank
from partproof.verify.contacts import block
from tests.judge.small_models import mode, run

SLICE = [Symmetry("<Y"), Symmetry(">Y")]


def test_the_stress_under_a_corner_is_a_known_multiple_of_that_beside_it():
    """Lazzarin and Tovo's field for a square corner has λ = 0.5445 and χ = 1.841."""
    assert opening_over_flank(np.radians([180, 270])) == approx([1, 2.383 / 1.909], rel=1e-3)


@pytest.mark.parametrize(("infill", "stress"), [(0.25, 4.21), (0.5, 2.97)])
def test_a_hollow_corner_has_the_stress_of_its_skin(infill, stress):
    """By four-node squares of 0.025 in plane strain, with the skin drawn, 0.14 under the corner."""
    part = block((0, 6), (0, 2), (0, 20)).union(block((0, 20), (0, 2), (0, 6)))
    model = Model(part, "PETG", [Fixed(">Z"), *SLICE], [Force(">X", (0, 0, -0.6))])
    result = run(model, printed=Printed("y", infill=infill))
    assert stress < mode(result, "fracture").stress < 1.4 * stress


@pytest.mark.slow
def test_a_hollow_notch_is_as_strong_when_it_is_halved():
    def fracture(outline):
        part = cq.Workplane("XZ").polyline(outline).close().extrude(2)
        model = Model(part, "PETG", [Symmetry("<X"), *SLICE], [Force(">X", (5, 0, 0))], free=True)
        return mode(run(model, printed=Printed("y", infill=0.3)), "fracture")

    half = [(0, 0), (20, 0), (20, 10), (4, 10), (0, 6)]
    whole = [(-20, 0), *half[1:], (-4, 10), (-20, 10)]
    one, other = fracture(half), fracture(whole)
    assert one.factor == approx(other.factor, rel=one.error + other.error)


def test_a_light_shelf_bracket_with_an_infill_holds():
    """Its hollow section has 1.3 MPa, and PETG keeps 11.3 for ten years."""
    holes = cq.Workplane("YZ").pushPoints([(10, 18), (10, 32)]).circle(2.25).extrude(6)
    part = block((0, 6), (0, 20), (0, 40)).union(block((0, 40), (0, 20), (0, 6)))
    loads = [Force(">X", (0, 0, "-0.3 kg"))]
    model = Model(part.cut(holes), "PETG", [Fixed({"holes": 4.5})], loads)
    assert run(model, printed=Printed("y", infill=0.25)).outcome == "holds"


def test_a_shock_is_too_short_for_creep():
    """One mass at 47 Hz gains 1.7, so M/W is 7.2 MPa, against 17 across the layers and 34 along."""
    model = Model(
        block((0, 10), (0, 10), (0, 60)),
        "PETG",
        [Fixed("<Z")],
        masses=[pp.Mass(">Z", "0.2 kg")],
        vibrations=[pp.Vibration("shock", along="x", value="6 g", duration="17 ms")],
    )
    result = run(model, printed=Printed("z"))
    assert result.outcome == "holds"
    assert result.least_factor == approx(17 / 7.2, rel=0.06)
    assert result.printed.directions[0].factor == approx(34 / 7.2, rel=0.06)


def test_weak_layers_do_not_worsen_a_limit_on_a_force():
    """3 E I δ / L³ is 0.8 N at the stiffest, and upright the layers have 5.1 of their 17 MPa."""
    model = Model(
        block((0, 30), (0, 6), (0, 2)),
        "PETG",
        [Fixed("<X"), pp.Displacement(">X", z=-1, name="catch")],
        criteria=[pp.Criterion("push", pp.measure.Reaction("catch", "-z"), maximum=1.5)],
        duration="10 s",
    )
    result = run(model, printed=Printed("y"), mesh_size=2, large_deflection=False)
    assert [own.factor for own in result.printed.directions] == approx([1.5 / 0.8] * 3, rel=0.1)


@pytest.mark.parametrize(
    ("part", "load", "factor"),
    [
        (
            cq.Workplane().circle(10).circle(8).extrude(60),
            pp.Moment(">Z", (0, 0, 3100)),
            0.6 * 17 / (3100 * 10 / (np.pi / 2 * (10**4 - 8**4))),
        ),
        (cq.Workplane().box(10, 10, 80), Force(">Z", (12, 0, 0)), 17 / (12 * 80 / (10**3 / 6))),
    ],
    ids=["twisted tube", "bent post"],
)
def test_a_stocky_upright_print_is_governed_by_its_layers_and_not_by_buckling(part, load, factor):
    """By T r / J and M / W, on the third of the layers' strength that lasts."""
    model = Model(part, "PETG", [Fixed("<Z")], [load], printed=Printed("z"))
    result = pp.run(model, quality="draft")
    assert (result.governing, mode(result, "buckling").state) == ("layers", "met")
    assert result.least_factor == approx(factor * 11.3 / 34, rel=0.02)


@pytest.mark.parametrize(
    ("sizes", "load", "governing"),
    [
        ((12, 4, 60), (10, 0, 0), "layers"),
        pytest.param((4, 4, 100), (0, 0, -5), "buckling", marks=pytest.mark.slow),
    ],
    ids=["bent blade", "slender strut"],
)
def test_with_no_direction_buckling_governs_only_what_buckles_before_its_layers_part(
    sizes, load, governing
):
    """The layers keep 5.6 MPa. The blade has 6.25. The strut has 0.3, at twice Euler's load."""
    model = Model(cq.Workplane().box(*sizes), "PETG", [Fixed("<Z")], [Force(">Z", load)])
    result = run(model, mesh_size=4, large_deflection=False)
    assert (result.outcome, result.governing) == ("fails", governing)
    assert ("Parting of the layers governs" in str(result)) == (governing == "layers")
    assert (mode(result, "buckling").state == "missed") == (governing == "buckling")


def test_a_push_that_reverses_is_laid_along_the_layers():
    """On its face the pad has the largest base, and 12 MPa across its layers for 40 along."""
    strengths = {"yield_strength": 40, "ultimate_strength": 40, "strength_across": 12}
    filament = pp.Material(
        youngs_modulus=2000,
        poissons_ratio=0.35,
        family="plastic",
        endurance_limit=10,
        endurance_cycles=1e6,
        **strengths,
    )
    loads, pad = [pp.Pressure(">Z", 3), pp.Pressure("<Z", 3)], block((0, 20), (0, 20), (0, 8))
    model = Model(pad, filament, loads=loads, free=True, cycle=pp.Cycle(low=-1, high=1))
    result = run(model, printed=Printed("best"))
    flat = next(own for own in result.printed.directions if own.up[2])
    assert result.outcome == "holds" and result.printed.up[2] == 0
    assert flat.factor / result.least_factor == approx(12 / 40, rel=0.02)


def test_layers_that_a_reversed_push_would_part_are_not_met():
    """13 MPa, against their 11."""
    loads, strut = [pp.Pressure(">Z", 13), pp.Pressure("<Z", 13)], block((0, 8), (0, 8), (0, 20))
    model = Model(strut, "ASA", loads=loads, free=True, cycle=pp.Cycle(low=-1, high=1), duration=1)
    result = run(model, printed=Printed("z"))
    assert result.outcome == "fails" and mode(result, "layers").state != "met"
