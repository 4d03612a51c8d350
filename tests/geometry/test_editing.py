"""Edits of a solid with no history. Each volume is that of the same part drawn anew."""

import math

import cadquery as cq
import pytest

from partproof.cad.step import Step
from partproof.geometry.editing.edit import Edit
from partproof.geometry.editing.rebuild import rebuilt
from partproof.model.selection import select

UP = (0, 0, 1)


@pytest.fixture
def edit(tmp_path):
    def make(part, edits, *faces):
        cq.exporters.export(part, str(tmp_path / "old.step"))
        named = [("faces", select(own, "faces")) for own in faces]
        made = rebuilt(Step(tmp_path / "old.step"), edits, named)
        (tmp_path / "new.step").write_bytes(made.step)
        solid = made.step and cq.importers.importStep(str(tmp_path / "new.step")).val()
        return made, solid

    return make


def wall(on, size, was, normal=UP, rim=(), radii=()):
    return Edit("wall", (on,), size, was, on, normal, tuple(rim), tuple(radii) or (0.0,) * len(rim))


def angle(leg=6, radius=2, hole_at=None):
    outline = [(0, 0), (60, 0), (60, leg), (6, leg), (6, 40), (0, 40)]
    part = cq.Workplane("XZ").polyline(outline).close().extrude(10, both=True)
    if radius:
        part = part.edges("|Y").edges(cq.NearestToPointSelector((6, 0, leg))).fillet(radius)
    if hole_at:
        part = part.cut(cq.Workplane("YZ").center(0, hole_at).circle(2).extrude(7))
    return part.cut(cq.Workplane().center(50, 0).circle(3).extrude(30))


def shaft(waist):
    radii = [(0, 0), (0, 15), (20, 15), (20, waist), (60, waist), (60, 15), (80, 15), (80, 0)]
    part = cq.Workplane().polyline(radii).close().revolve(360, (0, 0, 0), (1, 0, 0))
    roots = [own for own in part.edges("%CIRCLE").vals() if math.isclose(own.radius(), waist)]
    return part.newObject(roots).fillet(2)


SAG = 2 * (1 - math.sqrt(0.5))
ON_THE_FILLET = (6 + SAG, 0, 6 + SAG)


def assert_same(solid, drawn):
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(drawn.val().Volume(), rel=1e-6)
    assert solid.Area() == pytest.approx(drawn.val().Area(), rel=1e-6)


@pytest.mark.parametrize("size", [3, -2])
def test_a_leg_moves_with_its_fillet(edit, size):
    _, solid = edit(angle(), [wall((30, 0, 6), size, 6, rim=[ON_THE_FILLET])], "<X")
    assert_same(solid, angle(6 + size))


@pytest.mark.parametrize("size", [3, -2])
def test_a_plate_moves_with_its_rounds(edit, size):
    def plate(thickness):
        part = cq.Workplane().box(40, 20, thickness, centered=(True, True, False))
        return part.faces(">Z").edges("|X").fillet(2)

    rim = [(0, side * (10 - SAG), 8 - SAG) for side in (1, -1)]
    _, solid = edit(plate(8), [wall((0, 0, 8), size, 8, rim=rim)], "<X")
    assert_same(solid, plate(8 + size))


@pytest.mark.parametrize("size", [3, -2])
def test_a_shaft_s_waist_keeps_its_fillets(edit, size):
    rim = [(20 + SAG, 0, 8 + SAG), (60 - SAG, 0, 8 + SAG)]
    _, solid = edit(shaft(8), [wall((40, 0, 8), size, 16, None, rim, (2, 2))], "<X")
    assert_same(solid, shaft(8 + size))


@pytest.mark.parametrize(("was", "on"), [(2, ON_THE_FILLET), (0, (6, 0, 6))])
def test_a_fillet_is_enlarged_or_added(edit, was, on):
    _, solid = edit(angle(radius=was), [Edit("fillet", (on,), 5, was, on)], "<X")
    assert_same(solid, angle(radius=5))


def test_a_hole_is_neither_covered_nor_cut(edit):
    made, _ = edit(angle(hole_at=11), [wall((30, 0, 6), 4, 6, rim=[ON_THE_FILLET])], "<X")
    assert not made.step and "hole" in next(iter(made.refused.values()))


def test_a_loaded_face_is_not_moved(edit):
    made, _ = edit(angle(), [wall((30, 0, 0), 2, 6, (0, 0, -1))], "<Z")
    assert not made.step and "must stay" in next(iter(made.refused.values()))


def test_a_selector_that_would_pick_another_face_is_renumbered(edit):
    part = (
        cq.Workplane().box(20, 10, 10).union(cq.Workplane().box(20, 10, 8).translate((20, 0, -1)))
    )
    made, solid = edit(part, [wall((20, 0, 3), 4, 8)], ">Z", "<X")
    ((named, numbers),) = made.renumbered.items()
    assert str(named[1]) == ">Z"
    assert [solid.Faces()[n - 1].Center().toTuple() for n in numbers] == [pytest.approx((0, 0, 5))]


def test_the_wall_behind_a_counterbore_s_floor_may_grow(edit):
    def plate(under):
        part = cq.Workplane().workplane(offset=-under).rect(30, 20).extrude(6 + under)
        part = part.cut(cq.Workplane().circle(1.5).extrude(9, both=True))
        return part.cut(cq.Workplane().workplane(offset=2).circle(3).extrude(9))

    _, solid = edit(plate(0), [wall((10, 0, 0), 3, 6, normal=(0, 0, -1))])
    assert_same(solid, plate(3))
