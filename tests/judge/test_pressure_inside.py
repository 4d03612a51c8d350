"""Parts with pressure in their bore, against Lamé, Timoshenko's twisted ring and Euler."""

import math

import cadquery as cq
import pytest
from pytest import approx

import partproof as pp
from partproof.judge.modes.buckling import PERFECT

POM = pp.material("POM-C moulded")
E = POM.youngs_modulus * POM.creep_stiffness()


def pressed(outer, inner, width, pressure, supports=(), is_half=False):
    part = cq.Workplane().circle(outer).circle(inner).extrude(width)
    if is_half:
        part = part.intersect(cq.Workplane().box(99, 99, 99, centered=(True, False, False)))
    bore = pp.Pressure({"near": [0, inner, width / 2]}, pressure)
    return pp.run(pp.Model(part, POM, supports, [bore], free=True), quality="draft")


@pytest.mark.parametrize(
    ("outer", "width", "pressure", "is_half"),
    [
        (15, 4, 4, False),
        pytest.param(15, 4, 4, True, marks=pytest.mark.slow),
        pytest.param(22, 5, 8, False, marks=pytest.mark.slow),
    ],
)
def test_a_ring_in_hoop_tension_holds_up_to_lames_stress(outer, width, pressure, is_half):
    hoop = pressure * (outer**2 + 12**2) / (outer**2 - 12**2)
    von_mises = math.sqrt(hoop**2 + hoop * pressure + pressure**2)
    result = pressed(outer, 12, width, pressure, [pp.Symmetry("<Y")] * is_half, is_half)
    assert result.outcome == "holds"
    assert result.least_factor == approx(POM.lasting_strength / von_mises, rel=0.02)


def test_a_thin_washer_dishes_before_it_yields():
    """A section that turns by θ stores E w³ ln(b/a) θ² / 24, and frees p a w (c - a) θ² / 2.

    Both are for a radian, and c = (b - a) / ln(b/a) is the radius about which it turns.
    """
    log = math.log(16 / 12)
    dishes = E * log / (12 * 12 * (4 / log - 12))
    result = pressed(16, 12, 1, 1.2 * dishes)
    assert result.safety_factor > 3
    assert (result.outcome, result.governing) == ("fails", "buckling")
    assert result.least_factor == approx(1 / 1.2, rel=0.03)


@pytest.mark.slow
def test_a_long_tube_between_pivots_squirms_when_the_fluids_thrust_is_eulers_load():
    euler = math.pi**2 * E * math.pi * (4**4 - 3**4) / 4 / 150**2
    ends = [pp.Pivot("<Z", about="z"), pp.Pivot(">Z", along="xy")]
    result = pressed(4, 3, 150, 1.2 * euler / (math.pi * 3**2), ends)
    assert result.safety_factor > 2
    assert (result.outcome, result.governing) == ("fails", "buckling")
    perfect = next(row for row in result.criteria if row.name == PERFECT)
    assert perfect.value == approx(POM.youngs_modulus / E / 1.2, rel=0.04)
