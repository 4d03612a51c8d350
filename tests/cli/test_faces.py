import itertools
import math
import re
import tomllib
from pathlib import Path
from unittest import mock

import cadquery as cq
import numpy as np
import pytest

from partproof.cad.step import Step
from partproof.geometry.face_list import list_faces
from partproof.geometry.patterns import layout_of
from partproof.geometry.prepare import prepare
from partproof.inputs.model_file import read_model
from partproof.model.selection import select
from partproof.report.pictures import lettering, numbered_faces

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_faces_are_listed_in_millimetres_and_drawn(cli):
    content = cli("faces", EXAMPLES / "bracket.step", "--json").json
    fillet = 64 * (1 - math.pi / 4)
    assert content["volume"] == pytest.approx(50 * (1200 + 576 + fillet) - 12 * 36 * math.pi)
    assert (content["unit"], content["solids"]) == ("mm", 1)
    assert [face["id"] for face in content["faces"]] == list(range(1, 11))
    (hole,) = (face for face in content["faces"] if face["radius"] == pytest.approx(6))
    assert (hole["kind"], hole["area"]) == ("cylinder", pytest.approx(144 * math.pi))
    assert hole["centre"] == pytest.approx([80, 25, 6])
    assert Path("results/bracket/faces.png").read_bytes().startswith(b"\x89PNG")
    assert "inside radius 6 along z" in cli("faces", EXAMPLES / "bracket.step", "--no-pictures").out


def test_several_solids_are_listed_to_choose_from(cli):
    done = cli("faces", EXAMPLES / "bimetal.step", "--no-pictures")
    assert "2 solids" in done.out
    assert "z 2 to 4" in done.out
    assert "--solid N or --bond" in done.out


@pytest.mark.parametrize(
    ("flags", "key", "count"),
    [
        (["--solid", 2], "solid = 2", 6),
        (["--bond"], "bond = true", 11),
        (["--assembly"], "assembly = true", 11),
    ],
)
def test_the_numbers_are_those_that_a_model_file_uses(cli, flags, key, count):
    step = EXAMPLES / "bimetal.step"
    listed = cli("faces", step, *flags, "--json", "--no-pictures").json["faces"]
    Path("model.toml").write_text(f"material = 'S235'\n[part]\nstep = '{step}'\n{key}")
    body = prepare(read_model("model.toml").part)
    assert len(listed) == count
    assert {f["id"]: tuple(f["centre"]) for f in listed} == {
        number: face.centre for number, face in body.faces.items()
    }


@pytest.fixture(scope="module")
def flange(tmp_path_factory):
    """Two bolt circles, a grid and a bore; and 44 slots, which bring it to over 200 faces."""
    disc = cq.Workplane().circle(100).extrude(8)
    for tool in (
        cq.Workplane().polarArray(70, 0, 360, 8).circle(4.5),
        cq.Workplane().polarArray(55, 10, 360, 5).circle(4.5),
        cq.Workplane().rarray(30, 50, 3, 2).circle(2),
        cq.Workplane().circle(12),
        cq.Workplane().polarArray(90, 0, 360, 44).rect(9, 4),
    ):
        disc = disc.cut(tool.extrude(8))
    path = tmp_path_factory.mktemp("flange") / "flange.step"
    disc.val().exportStep(str(path))
    return path


def test_holes_and_like_faces_are_grouped_with_their_patterns(cli, flange):
    content = cli("faces", flange, "--json", "--no-pictures").json
    layouts = {
        (round(h["diameter"]), h["layout"]["kind"], *h["layout"]["counts"]): h["layout"]["sizes"]
        for h in content["holes"]
        if h["layout"]
    }
    assert layouts == {
        (4, "grid", 3, 2): pytest.approx([30, 50]),
        (9, "circle", 8): pytest.approx([140]),
        (9, "circle", 5): pytest.approx([110]),
    }
    assert len(content["holes"]) == 20
    assert sorted(len(pattern["faces"]) for pattern in content["patterns"]) == [44, 44, 88]
    short, full = (cli("faces", flange, "--no-pictures", *flag).out for flag in ([], ["--all"]))
    assert len(short.splitlines()) < 30 < 199 < len(full.splitlines())


@pytest.mark.parametrize("units", ["si", "us"])
def test_what_the_table_prints_for_holes_selects_them(cli, flange, units):
    out = cli("faces", flange, "--no-pictures", "--units", units).out
    rows = re.findall(r"   (\d[\d, -]*?)\s+(\{ holes.*\})", out)
    assert len(rows) == 2
    for numbers, selector in rows:
        both = [
            select(given, "faces") for given in (numbers, tomllib.loads(f"a = {selector}")["a"])
        ]
        assert len(set(prepare(Step(flange), both).face_sets.values())) == 1


def test_scattered_points_and_a_grid_with_one_missing_have_no_layout():
    grid = np.array([(x, y, 0.0) for x in (0, 10, 20) for y in (0, 15)])
    assert layout_of(grid[1:]) is None
    assert layout_of(np.random.default_rng(0).normal(size=(7, 3))) is None


def labels_drawn(listing):
    real = lettering.Sheet.label_at
    with mock.patch.object(lettering.Sheet, "label_at", autospec=True, side_effect=real) as spy:
        drawing = listing.points, listing.triangles, listing.labels
        numbered_faces.numbered_faces(*drawing, "flange")
    return [(id(call.args[0]), *call.args[2:5]) for call in spy.call_args_list]


@pytest.mark.slow
def test_two_hundred_faces_are_numbered_with_no_label_on_another(flange):
    labels = labels_drawn(list_faces(Step(flange)).listings[0])
    assert len({text for _, _, text, _ in labels}) > 180
    for (sheet, at, *one), (other_sheet, other_at, *other) in itertools.combinations(labels, 2):
        reach = lettering.label_reach(*one) + lettering.label_reach(*other)
        assert sheet != other_sheet or (abs(at - other_at) > reach).any()


def test_a_solid_is_chosen_by_its_name(cli):
    parts = cq.Assembly(name="pair").add(cq.Solid.makeBox(1, 2, 3), name="base")
    parts.add(cq.Solid.makeBox(4, 5, 6), name="cover").export("pair.step")
    assert "cover" in cli("faces", "pair.step", "--no-pictures").out
    content = cli("faces", "pair.step", "--solid", "Cover", "--json", "--no-pictures").json
    assert content["volumes"] == [{"solid": 2, "name": "cover", "volume": pytest.approx(120)}]
