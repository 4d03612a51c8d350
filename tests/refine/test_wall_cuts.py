"""Each cut through a wall, and not only the highest, reads what it should."""

import cadquery as cq
import numpy as np
import pytest

import partproof as pp
from partproof.refine.elastic import solved_mesh
from partproof.refine.elastic.linearisation import linearised
from partproof.solve.elastic.tensors import von_mises

STEEL = pp.Material(youngs_modulus=210_000, poissons_ratio=0.3, yield_strength=300)


@pytest.fixture
def solve(monkeypatch):
    """Gives a model's cuts, and each of its meshes with its stress."""
    seen = []

    def watched(cuts, level, stress, coarser):
        seen.append((cuts, (level, stress)))
        return linearised(cuts, level, stress, coarser)

    def solve(model):
        seen.clear()
        pp.run(model, quality="draft")
        return seen[0][0], [solved for _, solved in seen]

    monkeypatch.setenv("PARTPROOF_CACHE", "off")
    monkeypatch.setattr(solved_mesh, "linearised", watched)
    return solve


def rod(diameter, start, end):
    return cq.Workplane().workplane(offset=start).circle(diameter / 2).extrude(end - start)


def test_the_cuts_round_a_boss_start_on_its_true_circle_and_read_alike(solve):
    solid = rod(40, 0, 3.5).union(rod(13, 0, 20))
    rim, pull = pp.Fixed({"near": [20, 0, 1.7]}), pp.Force(">Z", [0, 0, 1000])
    cuts, _ = solve(pp.Model(solid, STEEL, [rim], [pull]))
    _, (fine, *_) = solve(pp.Model(solid, STEEL, [rim], [pull], mesh_size=1))
    radii = np.hypot(*cuts.stations.at[cuts.station, :2].T)
    down = (radii < 7) & (cuts.axes[:, 2, 2] < -0.99)
    assert down.sum() > 20
    assert radii[down] == pytest.approx(6.5, abs=1e-6)
    stress = cuts.highest(np.abs(linearised(cuts, *fine).stress[:, 0]))[down]
    assert stress == pytest.approx(stress.mean(), rel=0.02)


def test_a_window_with_large_elements_on_its_rim_is_read_within_its_stated_error(solve):
    # A band that takes a torque ends on the thin lips of two keyways, over a coarse core.
    shaft = rod(25, 0, 16).union(rod(25, 16, 24), clean=False).union(rod(25, 24, 40), clean=False)
    for side in (1, -1):
        floor = cq.Workplane("XZ").workplane(offset=8.5 * side).center(0, 21)
        shaft = shaft.cut(floor.slot2D(28, 8, 90).extrude(10 * side), clean=False)
    band = [{"near": [x, 0, 20]} for x in (-12.5, 12.5)]
    given = shaft, STEEL, [pp.Fixed("<Z")], [pp.Moment(band, [0, 0, 1e5])]
    cuts, (coarse, *_) = solve(pp.Model(*given))
    _, (fine, *_) = solve(pp.Model(*given, mesh_size=1.5))
    first, last = linearised(cuts, *coarse), linearised(cuts, *fine)
    read, true = (cuts.highest(von_mises(own.stress)) for own in (first, last))
    matter = first.ragged & np.isfinite(last.error) & (true > 0.3 * true.max())
    assert matter.any()
    assert np.isfinite(first.error[matter]).all()
    assert (np.abs(read - true) <= first.error * read + last.error * true)[matter].all()


def test_no_cut_chips_the_tip_of_a_wedge(solve):
    outline = [(0, 0), (40, 0), (40, 20), (20, 20)]
    solid = cq.Workplane().polyline(outline).close().extrude(40)
    model = pp.Model(solid, STEEL, [pp.Fixed("<Z")], [pp.Force(">Z", [0, 500, 0])])
    cuts, _ = solve(model)
    across = (np.abs(cuts.axes[:, 0, 2]) > 0.99) & (cuts.whole == 0)
    near_the_tip = np.linalg.norm(cuts.origins, axis=1) < 3
    assert (np.linalg.norm(cuts.stations.at, axis=1) < 3).any()
    assert not (across & near_the_tip).any()
