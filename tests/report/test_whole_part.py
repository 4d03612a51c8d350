from dataclasses import replace

import numpy as np
import pytest

from partproof.findings import Marker
from partproof.mesh.elements import straight_volumes
from partproof.report.pictures.whole_part import whole_field


def cut_at(result, *groups, **more):
    """The bar of 40 by 20 by 10 mm with a symmetry support on each group of its faces."""
    cuts = (Marker("support", "symmetry", "", faces, (0, 0, 0)) for faces in groups)
    return replace(result, markers=(*cuts, *result.markers), **more)


def extent(result):
    points = whole_field(result, result.field).mesh.points
    return [*points.min(axis=0).round(9), *points.max(axis=0).round(9)]


def test_a_quarter_is_shown_whole_with_no_face_left_inside(bar):
    quarter = cut_at(bar, (3, 6))
    mesh = whole_field(quarter, quarter.field).mesh
    assert extent(quarter) == [0, -20, 0, 40, 20, 20]
    volumes = straight_volumes(mesh.points, mesh.tets)
    assert volumes.min() > 0
    assert volumes.sum() == pytest.approx(40 * 40 * 20)
    a, b, c = mesh.points[mesh.facets[:, :3]].transpose(1, 0, 2)
    assert (a * np.cross(b - a, c - a)).sum() / 6 == pytest.approx(40 * 40 * 20)


def test_the_mirror_image_carries_the_field_that_the_whole_part_has(bar):
    def fields(points):
        x, y, z = points.T
        even, odd = np.column_stack([x * y * y, x * y, z]), np.column_stack([x * y, x + 1, y * z])
        return even, np.column_stack([x, y * y, z, x * y, y * z, x * z]), odd

    moved, stress, sway = fields(bar.field.mesh.points)
    extra = {"mode_1": sway, "mode_2": moved}
    half = cut_at(
        bar, (3,), field=replace(bar.field, displacement=moved, stress=stress, extra=extra)
    )
    whole = whole_field(half, half.field)
    moved, stress, sway = fields(whole.mesh.points)
    assert whole.mesh.points[:, 1].min() == -20
    assert whole.displacement == pytest.approx(moved)
    assert whole.stress == pytest.approx(stress)
    assert whole.extra["mode_1"] == pytest.approx(sway)
    assert whole.extra["mode_2"] == pytest.approx(moved)


@pytest.mark.parametrize(("degrees", "copies"), [(30, 12), (60, 6), (50, 1)])
def test_a_sector_goes_round_once_if_it_fits_a_turn(bar, degrees, copies):
    x, y, z = bar.field.mesh.points.T
    angle = np.radians(degrees) * y / 20
    points = np.column_stack([(x + 10) * np.cos(angle), (x + 10) * np.sin(angle), z])
    field = replace(bar.field, mesh=replace(bar.field.mesh, points=points))
    sector = cut_at(bar, (3, 4), field=field)
    assert len(whole_field(sector, field).mesh.points) == copies * len(points)


def test_a_known_whole_is_not_doubled_on_the_face_that_it_stands_on(bar):
    assert extent(cut_at(bar, (3,), (5,), volume=2 * 8000)) == [0, -20, 0, 40, 20, 10]


def test_a_slice_and_a_floor_are_no_mirrors(bar):
    assert extent(cut_at(bar, (3, 4))) == [0, 0, 0, 40, 20, 10]
    standing = replace(bar, markers=bar.markers[1:])
    assert extent(cut_at(standing, (5,))) == [0, 0, 0, 40, 20, 10]
