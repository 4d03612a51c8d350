"""What a thrust or a pull does to bending, by Timoshenko; and what it cannot do."""

import math

import cadquery as cq
import pytest
from pytest import approx

import partproof as pp
from partproof.measure import Deflection
from partproof.report.text.mode_words import headline
from partproof.verify.contacts import block
from tests.judge.small_models import arm, mode, run

# A strip 10 x 4 between walls 300 apart, or its half between guides.
RIGIDITY = 210_000 * 10 * 4**3 / 12
EULER = 4 * math.pi**2 * RIGIDITY / 300**2
QUARTER = [pp.Symmetry({"plane": "x", "at": 0}), pp.Symmetry({"plane": "y", "at": 0})]


def angle(rise):
    return math.pi / 2 * math.sqrt(210_000 * 12e-6 * abs(rise) * 40 / EULER)


def guided(force, rise, **keys):
    ends = [pp.Symmetry("<X"), pp.Symmetry(">X"), pp.Pivot("<X", along="yz", about="x")]
    loads = [pp.Force(">X", (0, 0, force)), pp.Temperature(rise)]
    return pp.Model(block((0, 150), (-5, 5), (-2, 2)), "S355", ends, loads, **keys)


@pytest.mark.parametrize(("rise", "limit", "outcome"), [(20, 1.3, "fails"), (-45, 0.75, "holds")])
def test_a_limit_on_a_sag_feels_the_thrust_or_the_pull_of_heat(rise, limit, outcome):
    linear, u = 10 * 150**3 / (12 * RIGIDITY), angle(rise)
    growth = 3 * (math.tan(u) - u if rise > 0 else u - math.tanh(u)) / u**3
    most = pp.Criterion("sag", Deflection((150, 0, 0)), maximum=limit * linear)
    result = run(guided(10, rise, criteria=[most]))
    assert result.outcome == outcome
    assert mode(result, "sag").factor == approx(limit / growth, rel=0.03)


def test_a_steady_thrust_widens_a_swing_that_is_small_beside_it():
    amplitude, u = 4 * 75 / (10 * 4**2 / 6), angle(22)
    result = run(guided(4, 22, cycle=pp.Cycle(-1, 1, endurance_limit=16)))
    assert result.outcome == "fails"
    assert result.fatigue_factor == approx(16 / amplitude * u / math.tan(u), rel=0.05)


def test_a_square_bar_does_not_tip_sideways():
    """M / W is 19.8 MPa, and two fifths of 55.8 last."""
    result = run(arm("POM", -33))
    assert result.outcome == "holds"
    assert "tips" not in mode(result, "buckling").basis
    assert headline(result, result.governing_mode).startswith("Creep")


def test_a_thick_disc_that_is_squeezed_round_its_rim_is_not_bent():
    disc = cq.Workplane().circle(30).extrude(6).intersect(block((0, 31), (0, 31), (0, 6)))
    supports = [*QUARTER, pp.Pivot("%CYLINDER", along="z")]
    result = run(pp.Model(disc, "6061-T6", supports, [pp.Pressure("%CYLINDER", 230)]))
    assert (result.outcome, result.governing) == ("holds", "yield")
    assert result.least_factor == approx(241.3 / 230, rel=0.01)
