"""What a checker reads in the tables of holes, supports and codes."""

import cadquery as cq
import pytest

import partproof as pp
from partproof.report.text import codes, part_tables
from partproof.units.display import vector


@pytest.fixture(scope="module")
def block():
    part = cq.Workplane().box(60, 20, 10).faces(">Z").workplane().cboreHole(4, 8, 3)
    part = part.faces(">Z").workplane().center(18, 0).hole(6, 5)
    loads = [pp.Force(">X", [0, 0, -10])]
    return pp.run(pp.Model(part, "ASTM A36", [pp.Fixed("<X")], loads, mesh_size=10))


def test_a_counterbore_is_no_blind_hole(block):
    kinds = [row[1] for row in part_tables.round_places(block, "si").rows]
    assert kinds == ["counterbore", "blind hole", "through hole"]


def test_a_material_s_name_is_no_code_that_judges_yield(block):
    uses = {use: code for code, use in codes.applied(block).rows}
    assert uses["yield"].startswith("no code") and uses["the data of ASTM A36"] == "ASTM A36"


def test_round_off_at_the_origin_reads_as_nil():
    assert vector((0, 5.8e-16, -3e-18), "mm", "us") == "(0, 0, 0) in"
