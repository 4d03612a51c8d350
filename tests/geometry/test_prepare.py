import math
import subprocess
import sys

import cadquery as cq
import numpy as np
import pytest

import partproof
from partproof import InputError, Section
from partproof.cad.part import to_part
from partproof.geometry.prepare import prepare
from partproof.model.selection import select

PLATE = cq.Workplane().box(40, 20, 5, centered=False).faces(">Z").workplane().center(20, 10).hole(8)


def picked(given):
    selection = select(given, "faces")
    body = prepare(to_part(PLATE), [selection])
    return [body.faces[number] for number in body.face_sets[selection]]


def test_exported_step_comes_back_as_one_valid_solid_of_the_same_volume(tmp_path):
    case = partproof.case("chamber", inner_radius=4, outer_radius=9, length=30)
    (tmp_path / "part.step").write_bytes(prepare(case.model().part).step)
    (solid,) = cq.importers.importStep(str(tmp_path / "part.step")).solids().vals()
    assert solid.isValid()
    assert solid.Volume() == pytest.approx(math.pi * (9**2 - 4**2) * 30, rel=1e-9)


@pytest.mark.parametrize("given", [">X", ">x", {"plane": "x", "at": "4 cm"}, {"near": [41, 9, 2]}])
def test_every_form_of_selection_finds_the_end_face(given):
    (face,) = picked(given)
    assert face.centre == pytest.approx((40, 10, 2.5))
    assert face.axis == pytest.approx((1, 0, 0))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("%CONE", "matches no face"),
        ({"plane": "x", "at": 17}, "matches no face"),
        (99, "numbered 1 to 7"),
        ("upper", "not a CadQuery selector"),
        ({"near": [40, 10, 5]}, "equally near"),
        ({"near": [4000, 10, 2]}, "from the nearest face"),
    ],
)
def test_a_selection_that_is_empty_or_ambiguous_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        picked(given)


def test_a_hole_is_concave_and_a_boss_is_not():
    (hole,) = picked("%CYLINDER")
    assert (hole.concave, hole.radius) == (True, pytest.approx(4))
    rod = prepare(to_part(cq.Workplane().circle(3).extrude(9)))
    assert not any(face.concave for face in rod.faces.values())


def test_edge_angles_are_taken_through_the_material():
    corners = [(0, 0), (10, 0), (10, 2), (2, 2), (2, 10), (0, 10)]
    for shape in (
        bracket := cq.Workplane().polyline(corners).close().extrude(3),
        bracket.mirror("XZ"),
    ):
        angles = sorted(round(edge.angle) for edge in prepare(to_part(shape)).edges.values())
        assert angles == [90] * 17 + [270]


def test_a_cut_has_the_area_and_inertia_of_its_rectangle():
    (cut,) = prepare(to_part(PLATE), sections=[Section("a", (5, 0, 0), "x")]).cuts["a"]
    assert cut.area == pytest.approx(100)
    assert np.diag(cut.spread) == pytest.approx([0, 5 * 20**3 / 12, 20 * 5**3 / 12], abs=1e-6)


def test_separate_solids_are_refused_unless_listed():
    blocks = cq.Workplane().pushPoints([(0, 0), (9, 0)]).box(2, 2, 2)
    with pytest.raises(InputError, match="2 separate solids"):
        prepare(to_part(blocks))


def test_bonded_solids_share_the_face_where_they_touch():
    block, post = cq.Workplane().box(9, 9, 2), cq.Workplane(origin=(0, 0, 1)).circle(2).extrude(5)
    (joint,) = (f for f in prepare(to_part([block, post])).faces.values() if f.solids == (1, 2))
    assert joint.area == pytest.approx(4 * math.pi)


def test_the_kernel_loads_without_vtk_and_gets_it_when_it_is_used():
    script = """
import sys
import partproof.cad.lean_import
import cadquery as cq
box = cq.Workplane().box(1, 2, 3).val()
print(round(box.Volume()), sorted({"vtkmodules", "ezdxf", "casadi"} & set(sys.modules)))
print(box.toVtkPolyData().GetBounds())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["6 []", "(-0.5, 0.5, -1.0, 1.0, -1.5, 1.5)"], done.stderr
