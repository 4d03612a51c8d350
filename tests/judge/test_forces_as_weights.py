"""A steady force beside a vibration may be a weight; and what the supports bear at its peaks."""

import re

import pytest

import partproof as pp
from partproof import Force, Gravity, Mass
from partproof.analysis.vibration.weights import added_masses, with_weights
from partproof.pipeline import body_of
from partproof.report.text import load_tables
from tests.judge.small_models import mode, run
from tests.judge.test_vibration import TONNES, G, arm, shock, sine

DOWN = (0, 0, -29.42)


def loaded(vibration, *loads, **keys):
    return arm(vibration, loads=loads, **{"masses": [], "mesh_size": None} | keys)


def test_a_force_whose_mass_would_fail_the_part_leaves_it_open_until_it_is_declared():
    # 3 kg at 1.7 times 30 g bend the root by 900 MPa, and their weight alone by 18.
    result = run(loaded(shock(30), Force(">X", DOWN)))
    assert (result.outcome, mode(result, "yield").state) == ("undecided", "open")
    assert re.search(r"weight of 3.*fails.*\[\[mass\]\].*massless = true", result.doubts[0])
    assert run(loaded(shock(30), Force(">X", DOWN, massless=True))).outcome == "holds"


def test_a_part_that_holds_with_that_mass_too_holds():
    assert run(loaded(shock(2), Force(">X", DOWN))).outcome == "holds"


def test_a_resonance_that_the_mass_would_move_away_is_no_sure_failure():
    # Bare, the arm rings at 835 Hz; with 3 kg, at 66.
    result = run(loaded(sine(60, (800, 870)), Force(">X", DOWN)))
    assert (result.outcome, result.answer) == ("undecided", "Appears not to hold")
    assert "the part holds" in result.doubts[0]


@pytest.mark.parametrize(
    ("loads", "keys", "kg"),
    [
        ([Force(">X", (0, -29.42, 0))], {}, 3),
        ([Force(">X", (500, 0, 0))], {}, 0),
        ([Force(">X", (0, 500, -29.42)), Gravity()], {}, 3),
        ([Force(">X", (0, 0, 500)), Gravity()], {}, 0),
        ([Force(">X", (0, 0, "-3 kg"))], {}, 0),
        ([Force(">X", DOWN)], {"masses": [Mass(">X", 3)]}, 0),
        ([Force(">X", DOWN)], {"masses": [Mass(">X", 0.1)]}, 3),
        ([Force(">X", DOWN)], {"cycle": pp.Cycle(-1, 1)}, 0),
        ([], {"load_cases": {"full": [Force(">X", DOWN)]}}, 3),
    ],
)
def test_only_what_could_hang_from_the_part_is_tried_as_a_mass(loads, keys, kg):
    model = loaded(shock(30), *loads, **keys)
    other = with_weights(model, body_of(model))
    assert (sum(added_masses(model, other).values()) if other else 0) == pytest.approx(kg, rel=1e-3)


def test_a_mass_cannot_be_massless():
    with pytest.raises(pp.InputError, match="massless"):
        Force(">X", (0, 0, "-3 kg"), massless=True)


def test_the_reactions_have_the_peaks_of_a_shock():
    result = run(arm(shock(5), loads=[Gravity()]))
    # The half-sine's spectrum, at 0.73 cycles in the pulse and 2 % of damping.
    weight, swing = G * 3.0785e-3, 5 * 1.71 * G * TONNES
    lifts = sorted(own.force[2] for own in result.reactions)
    assert lifts == pytest.approx([weight - swing, weight, weight + swing], rel=0.03)
    assert "Size anchors by the rows at a peak" in str(load_tables.reactions(result))
