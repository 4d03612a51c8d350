"""A printed part's result folder: its 3MF and STL, its picture, and its result read again."""

import json

import cadquery as cq
import lib3mf
import meshio
import numpy as np
import pytest
from pytest import approx

import partproof as pp
from partproof.geometry.closed_surface import shells_of
from partproof.geometry.survey import step_bytes
from tests.judge.small_models import bar, run

HOOK = """
[part]
step = "hook.step"
[material]
name = "PETG"
[[support]]
kind = "fixed"
faces = [{ near = [8, 0, 40], radius = 5 }, { near = [8, 0, 68], radius = 5 }]
[[support]]
kind = "frictionless"
faces = "<X"
[[load]]
kind = "force"
faces = { near = [38, 0, 12], radius = 6 }
value = [0, 0, "-8 kg"]
[analysis]
duration = "5 years"
"""


def hook():
    outline = [(0, 0), (58, 0), (58, 28), (50, 28), (50, 12), (8, 12), (8, 80), (0, 80)]
    made = cq.Workplane("XZ").polyline(outline).close().extrude(12.5, both=True)
    for x, radius in ((8, 8), (50, 4)):
        made = made.edges("|Y").edges(cq.NearestToPointSelector((x, 0, 12))).fillet(radius)
    holes = cq.Workplane("YZ").pushPoints([(0, 40), (0, 68)]).circle(2.5).extrude(10, both=True)
    return made.cut(holes).val()


def volume_of(corners):
    return np.linalg.det(corners).sum() / 6


def meshes_in(path):
    """The corners of each object's triangles, as the consortium's own reader has them."""
    model = lib3mf.get_wrapper().CreateModel()
    reader = model.QueryReader("3mf")
    reader.SetStrictModeActive(True)
    reader.ReadFromFile(str(path))
    objects, found = model.GetMeshObjects(), []
    assert model.GetUnit() == lib3mf.ModelUnit.MilliMeter
    while objects.MoveNext():
        mesh = objects.GetCurrentMeshObject()
        assert mesh.IsManifoldAndOriented()
        points = np.array([list(own.Coordinates) for own in mesh.GetVertices()])
        found.append(points[[list(own.Indices) for own in mesh.GetTriangleIndices()]])
    return found


def test_a_hook_names_its_best_direction_and_is_exported_lying_so(tmp_path):
    hook().exportStep(str(tmp_path / "hook.step"))
    (tmp_path / "hook.toml").write_text(HOOK)
    result = pp.run(tmp_path / "hook.toml", quality="draft", out=tmp_path / "out")
    best = json.loads((tmp_path / "out/result.json").read_text())["printed"]["directions"][0]
    # On its side, all of its bending runs along the layers, where PETG is twice as strong.
    assert (best["up"], best["is_solved"]) == ([0, 1, 0], True)
    assert (result.governing, best["factor"] / result.least_factor) == ("layers", approx(2, 0.15))
    assert "with y up, the best, it has" in " ".join(str(result).split())
    assert "The best way to print it" in (tmp_path / "out/report.html").read_text()
    assert pp.load(tmp_path / "out").printed == result.printed

    (corners,), stl = meshes_in(tmp_path / "out/part.3mf"), meshio.read(tmp_path / "out/part.stl")
    for own in (corners, stl.points[stl.cells[0].data].astype(float)):
        assert volume_of(own) == approx(hook().Volume(), rel=1e-3)
        assert own.min(axis=(0, 1)) == approx([0, 0, 0], abs=1e-5)
        assert own.max(axis=(0, 1)) == approx([58, 80, 25], abs=1e-4)


@pytest.mark.parametrize(("up", "height"), [(None, 5), ("-x", 30)])
def test_a_steel_part_is_exported_too(tmp_path, up, height):
    model = bar(10, mesh_size=10, name='a <bar> & "more"', printed=up and pp.Printed(up))
    run(model).save(tmp_path, pictures=False)
    (corners,) = meshes_in(tmp_path / "part.3mf")
    assert (volume_of(corners), corners[..., 2].max()) == approx((750, height))


@pytest.mark.parametrize("name", ["part.3mf", "part.stl"])
def test_the_users_own_file_of_that_name_is_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(pp.InputError, match=name):
        pp.run(bar(10), out=tmp_path)
    assert (tmp_path / name).read_text() == "mine"


def test_poles_seams_tips_and_cavities_are_closed_far_from_the_origin():
    solids = [
        cq.Solid.makeSphere(5, angleDegrees1=-90),
        cq.Solid.makeTorus(9, 2),
        cq.Solid.makeCone(4, 0, 9),
        cq.Workplane().box(9, 9, 9).cut(cq.Workplane().sphere(3)).val(),
    ]
    far = [own.translate((50 * n + 9000, 0, -7000)) for n, own in enumerate(solids)]
    for shell, solid in zip(shells_of(step_bytes(cq.Compound.makeCompound(far))), far, strict=True):
        corners = (shell.points - shell.points.mean(axis=0))[shell.triangles]
        assert shell.is_closed
        assert volume_of(corners) == approx(solid.Volume(), rel=0.005)


def test_a_print_lies_on_the_bed_without_its_steel_pin(tmp_path):
    pin = cq.Workplane().box(4, 4, 16).translate((12, 0, 0))
    model = pp.Model(
        [pin.val(), cq.Workplane().box(40, 10, 6).cut(pin).val()],
        ["S235", "PETG"],
        [pp.Fixed("<X")],
        [pp.Force(">Z", (0, 2, 0))],
        printed=pp.Printed("z"),
        mesh_size=6,
    )
    result = run(model).save(tmp_path, pictures=False)
    (corners,) = meshes_in(tmp_path / "part.3mf")
    assert (volume_of(corners), corners[..., 2].max()) == approx((384 * 6, 6))
    assert result.printed.directions[0].base == approx(384)
    assert pp.load(tmp_path).printed.solids == (2,)
