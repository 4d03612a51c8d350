import runpy
from pathlib import Path

import pytest

from partproof.cad.step import Step

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def run_example(cli):
    def run(name, *flags):
        quick = ("--quality", "draft", "--no-pictures")
        done = cli("run", EXAMPLES / name, "--json", "--strict", *quick, *flags)
        assert done.status == 0, done.err
        assert {check["verdict"] for check in done.json["checks"]} == {"agrees"}
        return done.json

    return run


def test_the_cantilever_script_runs_under_plain_python(capsys):
    runpy.run_path(str(EXAMPLES / "cantilever.py"), run_name="__main__")
    assert "agrees" in capsys.readouterr().out


def test_the_parametric_plate_meets_howland_s_factor(run_example):
    settings = ("--set", "width=2 in", "--set", "hole=1 in", "--set", "force=8 kN")
    result = run_example("plate_with_hole.py", *settings)
    assert (result["parameters"]["width"], result["parameters"]["hole"]) == (50.8, 25.4)
    # Howland's solution for a hole of half the width is 2.16 on the net section.
    assert result["peak"]["von_mises"] == pytest.approx(2.16 * 8000 / (25.4 * 4), rel=0.03)


def test_the_bracket_s_section_carries_the_moment_of_its_load(run_example):
    result = run_example("bracket.toml", "--set", "load.1.value.z=-500 N")
    assert result["checks"][0]["analytic"] == pytest.approx(500 * 60 / (50 * 12**2 / 6))
    assert result["reaction"] == pytest.approx([0, 0, 500], abs=0.01)
    assert result["probes"]["tip"]["displacement"][2] < 0
    assert Path("results/bracket/model.inp").exists()


def test_the_bolted_bracket_pries_on_its_wall(cli):
    example = EXAMPLES / "bolted_bracket.toml"
    assert len(example.read_text().splitlines()) < 25
    result = cli("run", example, "--json", "--quality", "draft", "--no-pictures").json
    assert result["outcome"] == "holds"
    assert result["reaction"] == pytest.approx([0, 0, 1500], abs=5)
    forces = [bolt["force"] for bolt in result["bolts"]]
    assert result["contacts"][0]["force"][0] == pytest.approx(sum(forces), rel=0.01)


def test_the_bimetal_bends_as_timoshenko_says(run_example):
    result = run_example("bimetal.toml")
    steel, aluminium = 210_000 / 0.7, 68_900 / 0.67
    curvature = 12 * 11.6e-6 * 50 / (2 * (14 + steel / aluminium + aluminium / steel))
    outer_face = curvature * 2 * (aluminium - 5 * steel) / 12
    assert result["checks"][0]["analytic"] == pytest.approx(outer_face, rel=1e-4)


def test_the_step_files_are_what_their_script_writes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(EXAMPLES / "make_step_files.py"))
    for name, options in (("bracket.step", {}), ("bimetal.step", {"solid": 2})):
        made, kept = (Step(home / name, **options).build().solid for home in (tmp_path, EXAMPLES))
        assert made.Volume() == pytest.approx(kept.Volume())
        assert made.Center().toTuple() == pytest.approx(kept.Center().toTuple(), abs=1e-6)
