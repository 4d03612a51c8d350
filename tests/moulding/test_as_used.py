"""Mouldings as a designer states them: a flat lid, walls with no draft, a plastic's short name."""

import cadquery as cq
import pytest
from pytest import approx

import partproof as pp
from partproof.verify.contacts import block


@pytest.mark.parametrize(
    ("across", "height"), [(0.012, 3.51), pytest.param(0.005, 0, marks=pytest.mark.slow)]
)
def test_a_lid_domes_if_its_rim_shrinks_far_more_than_its_radius(across, height):
    """By von Kármán's equations for a free disc, on 80 rings with ν = 0.4."""
    model = pp.Model(
        cq.Workplane().circle(40).extrude(1.5),
        moulding=pp.Moulding("PP", shrinkage=(0.004, across)),
        gates=[pp.Gate((0, 0, 1.5), 2)],
        forms=[pp.Form("face", "<Z")],
    )
    result = pp.run(model, quality="draft")
    assert result.moulding.forms[0].deviation == approx(height, rel=0.15, abs=0.02)
    assert ("domes or twists" in " ".join(result.warnings)) == bool(height)


@pytest.mark.parametrize(
    ("opens", "sign"), [("z", 1), pytest.param("-z", -1, marks=pytest.mark.slow)]
)
def test_walls_with_no_draft_curl_towards_the_warm_half(opens, sign):
    """At α ΔT / h, the floor tilts each wall's tip by 0.33 and its own curl adds 0.36."""
    channel = block((0, 30), (0, 24), (0, 24)).cut(block((0, 30), (2, 22), (2, 24)))
    moulding = pp.Moulding("ABS", mould_temperature=35, core_temperature=65, opens=opens)
    model = pp.Model(channel, moulding=moulding, gates=[pp.Gate(faces="<X")])
    field = pp.run(model, quality="draft").filling
    (_, y, z), moved = field.mesh.points.T, field.displacement[:, 1]
    closes = moved[(z > 23.9) & (y < 5)].mean() - moved[(z > 23.9) & (y > 5)].mean()
    assert closes == approx(sign * 1.37, rel=0.2)


@pytest.mark.parametrize(
    ("given", "strength"),
    [({}, 33.4), pytest.param({"strength_across": 20}, 19.9, marks=pytest.mark.slow)],
)
def test_a_moulding_has_no_layers_but_keeps_the_users_own_figure_across(given, strength):
    model = pp.Model(
        block((0, 40), (0, 10), (0, 3)),
        pp.material("ABS", **given),
        loads=[pp.Pressure("<X", -7), pp.Pressure(">X", -7)],
        free=True,
        moulding=pp.Moulding("ABS"),
        gates=[pp.Gate(faces="<X")],
    )
    assert pp.run(model, quality="draft").safety_factor == approx(strength / 7, rel=0.05)
