from dataclasses import replace

import numpy as np
import pytest

from partproof.report.pictures.camera import best_view
from partproof.report.pictures.outer_surface import cut_face, outer_facets, outer_surface, thinned
from partproof.report.pictures.quantities import quantity


def area_vectors(shell, mesh):
    a, b, c = shell.blend(mesh.points)[shell.triangles].transpose(1, 0, 2)
    return np.cross(b - a, c - a) / 2


def length(segments, shell, mesh):
    ends = shell.blend(mesh.points)[segments]
    return np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).sum()


@pytest.mark.parametrize("most", [1, 400, 10_000])
def test_the_skin_of_a_box_has_its_area_its_edges_and_its_field(bar, most):
    mesh = bar.field.mesh
    shell = outer_surface(mesh, most)
    areas = area_vectors(shell, mesh)
    assert (areas * shell.normals[shell.triangles[:, 0]]).sum() == pytest.approx(2800)
    # Each of the twelve edges outlines two faces.
    assert length(shell.edges, shell, mesh) == pytest.approx(2 * 4 * (40 + 20 + 10))
    assert shell.sample(bar.field.von_mises) == pytest.approx(2.5 * shell.blend(mesh.points)[:, 0])


@pytest.mark.parametrize("x", [15.0, 16.3])
def test_a_cut_through_a_cavity_is_a_frame_that_faces_the_viewer(hollow_cube, x):
    mesh = hollow_cube.field.mesh
    face = cut_face(mesh, np.array([x, 0, 0]), np.array([1.0, 0, 0]))
    assert area_vectors(face, mesh).sum(axis=0) == pytest.approx([30**2 - 10**2, 0, 0], abs=1e-6)
    assert length(face.edges, face, mesh) == pytest.approx(4 * 30 + 4 * 10)
    assert cut_face(mesh, np.array([31.0, 0, 0]), np.array([1.0, 0, 0])) is None


def test_a_joint_between_solids_is_not_part_of_the_skin(bar):
    mesh = bar.field.mesh
    sides = mesh.tets[:, [0, 2, 1, 6, 5, 4]]
    joint = sides[(mesh.points[sides, 0] == 20).all(axis=1)]
    solids = 1 + (mesh.points[mesh.tets, 0].mean(axis=1) > 20)
    joined = replace(mesh, facets=np.concatenate([mesh.facets, joint]), tet_solids=solids)
    assert len(joint) > 0
    assert outer_facets(joined).tolist() == list(range(len(mesh.facets)))


def test_thinning_keeps_the_peak(hollow_cube):
    field = hollow_cube.field
    shell = outer_surface(field.mesh, 100_000)
    thin = thinned(shell, shell.blend(field.mesh.points), shell.sample(field.von_mises), 500)
    assert 100 < len(thin.nodes) <= 500
    assert thin.sample(field.von_mises).max() == pytest.approx(100)


@pytest.mark.parametrize(
    ("peak", "outward"),
    [((13.3, 20, 4.1), (0, 1, 0)), ((20, 10, 0), (0, 0, -1)), ((0, 0, 1.7), (-1, -1, 0))],
)
def test_the_camera_faces_a_peak_on_the_outside_be_it_at_a_node_or_not(bar, peak, outward):
    view = best_view(bar.field.mesh, peak)
    assert not view.is_cut
    assert view.axes[2] @ outward > 0.25
    assert np.linalg.det(view.axes) == pytest.approx(1)


@pytest.mark.parametrize("peak", [(10, 15, 15), (5, 5, 5)], ids=["in a cavity", "in the material"])
def test_a_hidden_peak_is_cut_open_toward_the_camera(hollow_cube, peak):
    view = best_view(hollow_cube.field.mesh, peak)
    assert view.is_cut
    assert view.origin == pytest.approx(peak)
    assert view.axes[2] @ view.cut > 0.5


def test_a_singular_spot_does_not_stretch_the_colour_scale(bar):
    at_root = bar.field.mesh.points[:, 0] == 0
    field = replace(
        bar.field, von_mises=np.where(at_root, 5000, bar.field.von_mises), singular=at_root
    )
    stress = quantity(field, "von_mises", "si")
    assert (stress.low, stress.high, stress.values.max()) == (0, 100, 5000)


def test_z_is_up_even_on_a_tall_part(make_bar):
    mesh = make_bar((4, 2, 2)).field.mesh
    right, up, _ = best_view(replace(mesh, points=mesh.points * (0.1, 0.2, 30)), None).axes
    assert right[2] == pytest.approx(0)
    assert up[2] > 0
