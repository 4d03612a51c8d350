"""The error of a stress that is read under a notch's root covers what the mesh misses there."""

import cadquery as cq
import numpy as np
import pytest

import partproof as pp
from partproof.analytic.critical_distance import unresolved_under_a_notch
from partproof.verify.contacts import block
from tests.judge.small_models import EIGHTH, mode, run


def test_an_element_deeper_than_the_point_that_is_read_has_an_error():
    # At radius 0.3 Neuber's curve has 0.655 at a depth of 0.1, and its chord to 0.3 has 0.816.
    errors = unresolved_under_a_notch(np.full(3, 0.3), 0.1, np.array([0.05, 0.1, 0.3]))
    assert errors == pytest.approx([0, 0, (0.816 / 0.655 - 1) / 2], abs=1e-3)


def test_the_error_of_a_fatigue_factor_covers_kirsch_s_stress_under_a_pinhole():
    radius, depth = 0.3, 0.05
    part = block((0, 8), (0, 6), (0, 1)).cut(cq.Workplane().circle(radius).extrude(1).val())
    # With no contraction, the plane solution is exact.
    steel = pp.material("S355", poissons_ratio=0.0, critical_distance=2 * depth)
    cycle = pp.Cycle(-1, 1, endurance_limit=100)
    model = pp.Model(part, steel, EIGHTH, [pp.Force(">X", (40 * 6, 0, 0))], cycle=cycle)
    found, ratio = mode(run(model), "fatigue"), radius / (radius + depth)
    # The method adds a tenth for its scatter.
    stress = 1.1 * 40 * (1 + ratio**2 / 2 + 1.5 * ratio**4)
    assert found.factor == pytest.approx(100 / stress, rel=found.error)
