"""The theses' mould studies, and the gearbox's housings."""

import itertools
import random
import re
from pathlib import Path

import pytest

import partproof as pp


def test_the_holder_fills_its_arms_last_at_the_pressure_of_a_disc_and_three_slits():
    """By hand: 3.8 MPa for the base and 27.6 to 33.4 for an arm, with no side walls."""
    result = pp.run("holder-filling", quality="draft")
    assert 28 < result.moulding.pressure < 42 and result.check("pressure").verdict == "agrees"
    field = result.filling
    assert field.mesh.points[field.extra["fill_time"].argmax(), 2] > 80
    figures = {figure.name: figure.recomputed for figure in result.published}
    assert figures["upright can: pressure"] == result.moulding.pressure
    assert figures["upright can: deepest sink"] == max(result.moulding.sink_depths)
    assert figures["upright can: warp at an arm's tip"] == result.moulding.deflection
    assert figures["inverted can: pressure"] is None


@pytest.mark.parametrize(
    ("page", "printed"),
    [
        ("can-holder", {"deepest sink": "0.3796", "warp at an arm's tip": "3.161"}),
        ("mirror-gearbox", {"a face moves in": "0.0481", "seal's flatness inside": "0.2095"}),
    ],
)
def test_the_pages_set_our_sink_and_warp_beside_the_theses(page, printed):
    text = (Path(__file__).parents[2] / f"docs/machines/{page}.md").read_text(encoding="utf-8")
    for name, figure in printed.items():
        assert re.search(rf"{name} \| {figure} mm \| [\d.]+ mm \|", text)


@pytest.mark.parametrize(
    "name", ["holder-filling", "gear-filling", "lower-housing", "upper-housing"]
)
def test_every_printed_figure_is_recomputed_or_says_why_not(name):
    assert all(figure.note for figure in pp.calc(name).published)


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
def test_the_housings_and_shafts_enclose_the_gears_and_touch_none(seed):
    rng = random.Random(seed)
    module = rng.choice([0.4, 0.8, 1]) if seed else 0.5
    sizes = {"module": module, "face_width": 10 * module, "worm_diameter": 10.2 * module}
    teeth = {"pinion_teeth": rng.randint(20, 26), "ring_teeth": rng.randint(80, 96)} if seed else {}
    assembly = pp.case("mirror-gearbox", **sizes, **teeth).assembly().build().solid
    solids = {child.name: child.obj for child in assembly.children}
    housings = [solids.pop(f"{name}-housing").val() for name in ("lower", "upper")]
    assert {"pinion-shaft", "planet-shaft"} <= set(solids)
    assert all(housing.isValid() and len(housing.Solids()) == 1 for housing in housings)
    boxes = [solids[name].BoundingBox() for name in ("worm", "wheel", "pinion", "planet", "ring")]
    heights = min(box.zmin for box in boxes), max(box.zmax for box in boxes)
    assert (
        housings[0].BoundingBox().zmin < heights[0] and heights[1] < housings[1].BoundingBox().zmin
    )
    for one, other in [
        housings,
        *itertools.product(housings[:1], [solids["ring"], solids["worm"]]),
    ]:
        assert one.intersect(other).Volume() < 1e-6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "settings", "welds"),
    [
        ("upper-housing", {"gates": 3, "wall": 2.4}, 3),
        ("lower-housing", {"gates": "two", "wall": 1.6}, 1),
        ("gear-filling", {"gear": "planet", "gates": 2}, 2),
    ],
)
def test_a_part_with_other_gates_fills_and_welds_between_them(name, settings, welds):
    result = pp.run(pp.case(name, **settings), quality="draft")
    assert result.outcome == "holds" and len(result.moulding.weld_lines) >= welds
    assert 0.019 <= result.moulding.shrinkage <= 0.022


@pytest.mark.parametrize("settings", [{"wall": 9}, {"bush": 8}, {"ring_teeth": 50}, {"screw": 12}])
def test_a_housing_that_cannot_be_built_is_refused(settings):
    with pytest.raises(pp.InputError, match=next(iter(settings))):
        pp.case("lower-housing", **settings)
