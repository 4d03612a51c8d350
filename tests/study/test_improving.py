"""`improve` and `compare`, on bars whose right thickness is that of M / W."""

import json
import math
import tomllib

import cadquery as cq
import pytest

import partproof
from partproof.cli import main
from partproof.errors import InputError
from partproof.model.selection import select
from partproof.study.improving.model_text import carried_over

MODEL = """\
# A shelf's arm.
[part]
step = "{step}"
[material]
name = "{material}"
[[support]]
kind = "fixed"
faces = {held}
[[load]]
kind = "force"
faces = {loaded}
value = [0, 0, {load}]
[analysis]
local_yield = false
{more}"""


def write(folder, part, load, held='"<X"', loaded='">X"', more="", material="S235"):
    cq.exporters.export(part, str(folder / "arm.step"))
    given = {"held": held, "loaded": loaded, "more": more, "material": material}
    (folder / "arm.toml").write_text(MODEL.format(step="arm.step", load=load, **given))
    return folder / "arm.toml"


def bar(thickness=6):
    return cq.Workplane().box(80, 20, thickness)


def needed(load):
    return math.sqrt(6 * load * 80 / (20 * 235))


def improve(file, **more):
    return partproof.improve(file, quality="draft", pictures=False, **more)


def bounds(folder):
    solid = cq.importers.importStep(str(folder / "part.step")).val()
    assert solid.isValid() and len(solid.Solids()) == 1
    return solid.BoundingBox()


@pytest.fixture(scope="module")
def mended(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mended")
    # By their numbers, which the new solid need not keep.
    file = write(folder, bar(), -600, held=1, loaded=2)
    before = {own: own.read_bytes() for own in folder.iterdir()}
    found = improve(file, keep="<Z", out=folder / "new")
    assert all(own.read_bytes() == data for own, data in before.items())
    return found, folder


def test_a_weak_bar_gets_the_thickness_of_beam_theory_and_keeps_its_named_face(mended):
    found, folder = mended
    box = bounds(folder / "new")
    assert (found.original.outcome, found.result.outcome) == ("fails", "holds")
    assert needed(600) <= box.zlen <= 1.1 * needed(600)
    assert (box.zmin, box.xlen, box.ylen) == pytest.approx((-3, 80, 20))


def test_the_new_model_holds_and_loads_the_same_faces(mended):
    found, folder = mended
    again = partproof.run(folder / "new" / "model.toml", quality="draft")
    assert again.outcome == "holds"
    assert [own.at[0] for own in again.markers] == pytest.approx([-40, 40])
    stored = partproof.load(folder / "new")
    assert stored.inputs_digest == again.inputs_digest
    assert not any("out of date" in warning for warning in stored.warnings)
    assert "# A shelf's arm." in found.model


def test_its_own_files_are_not_overwritten_once_they_are_inputs_or_edited(mended, tmp_path):
    _, folder = mended
    with pytest.raises(InputError, match="is an input of this run"):
        improve(folder / "new" / "model.toml", out=folder / "new")
    (tmp_path / "model.toml").write_text("mine")
    with pytest.raises(InputError, match=r"model\.toml is not from an earlier run"):
        improve(folder / "arm.toml", out=tmp_path)
    assert (tmp_path / "model.toml").read_text() == "mine"


def test_compare_gives_the_factors_the_mass_and_what_changed(mended, tmp_path, capsys):
    found, folder = mended
    other = (folder / "arm.toml").read_text().replace("S235", "S275").replace("-600", "-500")
    (folder / "other.toml").write_text(other)
    for name in ("arm", "other"):
        partproof.run(folder / f"{name}.toml", quality="draft", out=tmp_path / name, pictures=False)
    words = ["compare", str(tmp_path / "arm"), str(tmp_path / "other"), "--no-pictures", "--json"]
    with pytest.raises(SystemExit) as stop:
        main([*words, "--out", str(tmp_path / "both")])
    said = json.loads(capsys.readouterr().out)
    assert stop.value.code == 0 and "S275" in (tmp_path / "both" / "comparison.html").read_text()
    assert said["changes"] == {
        "material": ["S235", "S275"],
        "load.1.value": ["[0, 0, -600]", "[0, 0, -500]"],
    }
    one, two = said["factors"]["yield"]
    assert two / one == pytest.approx(275 / 235 * 600 / 500, rel=0.02)
    assert said["mass"] == pytest.approx([80 * 20 * 6 * 7850e-9] * 2)
    assert "the solid's volume" in partproof.compare(found.original, found.result).changes


def test_compare_lists_a_set_value_once(tmp_path):
    file = write(tmp_path, bar(), -600)
    for name, more in (("a", []), ("b", ["--set", "load.1.value.z=-500"])):
        words = ["run", str(file), "--quality", "draft", "--no-pictures", *more]
        with pytest.raises(SystemExit):
            main([*words, "--out", str(tmp_path / name)])
    assert list(partproof.compare(tmp_path / "a", tmp_path / "b").changes) == ["load.1.value"]


def test_a_slot_and_a_nut_s_pocket_keep_their_size(tmp_path):
    slot = cq.Workplane().center(-24, 5).rect(20, 4).extrude(9, both=True)
    pocket = cq.Workplane().center(-30, -4).polygon(6, 9.2).extrude(9)
    part = bar().cut(slot).cut(pocket)
    # With both broad faces kept, the slot's and the pocket's are the most telling that are left.
    found = improve(write(tmp_path, part, -260), keep=[">Z", "<Z"], out=tmp_path / "new")
    assert (found.original.outcome, found.result.outcome) == ("fails", "holds")
    new = cq.importers.importStep(str(tmp_path / "new" / "part.step")).val()
    assert new.intersect(slot.union(pocket).val()).Volume() < 1e-3


def test_a_bar_with_margin_is_thinned(tmp_path):
    found = improve(write(tmp_path, bar(10), -400), out=tmp_path / "new")
    assert found.result.outcome == "holds"
    assert needed(400) <= bounds(tmp_path / "new").zlen <= 1.15 * needed(400)


def test_with_every_face_kept_it_says_so_and_writes_no_solid(tmp_path):
    found = improve(write(tmp_path, bar(), -600), keep="%PLANE", out=tmp_path / "new")
    assert not found.found and "No solid was found" in str(found) and "kept" in found.reason
    assert not (tmp_path / "new" / "part.step").exists()
    assert json.loads((tmp_path / "new" / "improvement.json").read_text())["found"] is False


def test_what_has_no_plain_solid_is_refused_by_name(tmp_path):
    with pytest.raises(InputError, match="partproof size"):
        improve("chamber")
    two = cq.Workplane().add(bar().val()).add(bar().translate((0, 0, 6)).val())
    file = write(tmp_path, two, -600)
    file.write_text(file.read_text().replace("[material]", "bond = true\n[material]"))
    with pytest.raises(InputError, match="one solid"):
        improve(file)


def test_a_model_s_text_keeps_its_patches_and_finds_its_history(tmp_path):
    (tmp_path / "loads.csv").write_text("main\n0\n1\n")
    patch = {"near": [1, 2, 3], "radius": 4}
    given = {"held": '"<X"', "loaded": "[3, { near = [1, 2, 3], radius = 4 }]", "material": "S235"}
    text = MODEL.format(
        step=r"cad\arm.step", load=1, more='[fatigue]\nhistory = "loads.csv"', **given
    )
    text = text.replace("[material]", "solid = 2\n[material]")
    new = tomllib.loads(
        carried_over(text, tmp_path, "arm", {("faces", select([3, patch], "")): (7, 8)})
    )
    assert new["part"] == {"step": "part.step"} and new["name"] == "arm"
    assert (new["support"][0]["faces"], new["load"][0]["faces"]) == ("<X", [7, 8, patch])
    assert (tmp_path / "loads.csv").samefile(new["fatigue"]["history"])


@pytest.mark.slow
def test_a_corner_that_tires_gets_a_fillet(tmp_path):
    step = cq.Workplane("XZ").polyline([(0, 0), (60, 0), (60, 8), (15, 8), (15, 30), (0, 30)])
    more = "[fatigue]\nlow = -1"
    found = improve(write(tmp_path, step.close().extrude(8), -200, more=more, material="S690Q"))
    assert (found.original.governing, found.result.outcome) == ("fatigue", "holds")
    assert "Add a fillet" in found.edits[0]
    assert found.result.volume < 1.05 * found.original.volume


@pytest.mark.slow
def test_a_sagging_half_gets_the_thickness_that_its_limit_needs(tmp_path):
    beam = 2 * 50 * 80**3 / (3 * 210e3 * 40 * 6**3 / 12)
    more = '[[support]]\nkind = "symmetry"\nfaces = "<Y"\n[[criterion]]\nmeasure = "deflection"\n'
    more += f"at = [40, 0, 0]\nmaximum = {beam / 2:.4f}"
    found = improve(write(tmp_path, bar(), -50, more=more), out=tmp_path / "new")
    box = bounds(tmp_path / "new")
    assert found.result.outcome == "holds" and box.ymin == pytest.approx(-10)
    assert box.zlen == pytest.approx(6 * 2 ** (1 / 3), rel=0.06)


@pytest.mark.slow
def test_the_angle_holds_with_less_mass_than_its_revision(tmp_path):
    def angle(t, r):
        outline = [(0, 0), (90, 0), (90, t), (t, t), (t, 70), (0, 70)]
        part = cq.Workplane("XZ").polyline(outline).close().extrude(25, both=True).edges("|Y")
        part = part.edges(cq.NearestToPointSelector((t, 0, t))).fillet(r)
        return part.cut(cq.Workplane().center(75, 0).circle(5.5).extrude(20, both=True))

    file = write(tmp_path, angle(6, 2), -1500, loaded="{ holes = 11 }")
    file.write_text(file.read_text().replace("local_yield = false", "required_safety_factor = 1.5"))
    found = partproof.improve(file)
    assert found.result.outcome == "holds" and found.result.volume < angle(10, 6).val().Volume()


def test_a_spline_is_swept_along_the_faces_that_are_held(tmp_path):
    top = [(40, 5), (15, 5.3), (-15, 6.4), (-40, 6)]
    outline = cq.Workplane("XZ").moveTo(-40, 0).lineTo(40, 0).lineTo(*top[0]).spline(top)
    part = outline.close().extrude(10, both=True)
    found = improve(write(tmp_path, part, -600), keep="%PLANE", out=tmp_path / "new")
    assert (found.original.outcome, found.result.outcome) == ("fails", "holds")
    box = bounds(tmp_path / "new")
    assert (box.xlen, box.ylen, box.zmin) == pytest.approx((80, 20, 0), abs=1e-3)
    root = 6 + (found.result.volume - found.original.volume) / (80 * 20)
    assert needed(600) <= root <= 1.15 * needed(600)
