"""The verdict on a moulding. Its figures are held to their references by `partproof verify`."""

import json
import math
import random

import cadquery as cq
import numpy as np
import pytest

import partproof as pp
from partproof.cli import main


def plate(length=100, width=20, gap=2):
    return cq.Workplane().box(length, width, gap, centered=False)


def filled(part, gates=None, forms=(), **moulding):
    gates = [pp.Gate(faces="<X")] if gates is None else gates
    model = pp.Model(part, moulding=pp.Moulding(**moulding), gates=gates, forms=forms)
    return pp.run(model, quality="draft")


def slit_pressure(viscosity, flow, length, width, gap):
    return 12e-6 * viscosity * flow * length / ((width - 0.63 * gap) * gap**3)


@pytest.mark.parametrize("seed", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_strip_of_any_size_and_place_has_the_pressure_of_a_slit(seed):
    rng = random.Random(seed)
    gap = rng.uniform(0.5, 4)
    length, width = gap * rng.uniform(30, 80), gap * rng.uniform(6, 15)
    part = plate(length, width, gap).rotate((0, 0, 0), (1, 0, 0), 30).translate((5e3, -70, 9))
    result = filled(part, viscosity=300, fill_time=2)
    exact = slit_pressure(300, length * width * gap / 2, length, width, gap)
    assert result.moulding.pressure == pytest.approx(exact, rel=0.03)
    assert result.moulding.fill_time == pytest.approx(2, rel=1e-3)
    assert (result.answer, result.check("pressure").verdict) == ("Fills", "agrees")
    assert not (result.moulding.weld_lines or result.moulding.air_traps)


def test_at_a_set_pressure_a_strip_fills_in_half_the_time_of_its_last_flow():
    found = filled(plate(), viscosity=500, pressure="20 MPa").moulding
    last_flow = 20 / slit_pressure(500, 1, 100, 20, 2)
    assert found.fill_time == pytest.approx(4000 / last_flow / 2, rel=0.04)


def test_a_machine_with_half_the_pressure_fills_half_the_strip():
    needed = slit_pressure(500, 4000, 100, 20, 2)
    result = filled(plate(), viscosity=500, fill_time=1, most_pressure=needed / 2)
    assert result.moulding.filled == pytest.approx(0.5, abs=0.03)
    assert (result.outcome, result.answer, result.passed) == ("fails", "Does not fill", False)
    assert "short shot" in str(result)


def test_a_slow_thin_strip_freezes_at_any_pressure_that_a_machine_has():
    result = filled(plate(200, 10, 0.5), plastic="POM", pressure=10)
    assert result.outcome == "fails" and result.moulding.filled < 0.5


def test_a_thin_tab_in_the_last_per_cent_of_the_part_is_not_passed():
    tab = plate(60, 4, 0.12).translate((60, 13, 0))
    result = filled(plate(60, 30, 3).union(tab), plastic="POM", fill_time=2, most_pressure=60)
    assert result.outcome == "fails" and 0.98 < result.moulding.filled < 1


def test_a_pressure_within_what_the_data_leave_open_is_undecided():
    needed = filled(plate(), plastic="POM", fill_time=1).moulding.pressure
    for share in (0.9, 1.1):
        result = filled(plate(), plastic="POM", fill_time=1, most_pressure=share * needed)
        assert (result.outcome, result.passed) == ("undecided", False)
        assert "viscosity" in result.doubts[0]


def test_a_clamp_must_hold_the_packing_pressure_too():
    """In filling the mean pressure is half the gate's."""
    filling = slit_pressure(500, 4000, 100, 20, 2) * 2000 / 2
    result = filled(plate(), viscosity=500, fill_time=1, most_clamp_force=1.2 * filling)
    assert result.moulding.clamp_force == pytest.approx(filling, rel=0.04)
    assert result.outcome == "fails"


def test_a_longer_runner_starves_its_gate_as_two_resistances_would():
    """With x filled from one end and 100 - x from the other, both have seen the same ∫p dt."""
    tube = 8e-6 * 500 * 30 / (math.pi * 2**4)
    per_mm = slit_pressure(500, 1, 1, 20, 2)
    gates = [pp.Gate(faces="<X", runner_diameter=4, runner_length=30), pp.Gate(faces=">X")]
    found = filled(plate(), gates, viscosity=500, fill_time=1).moulding
    meeting = per_mm * 100**2 / 2 / (tube + per_mm * 100)
    assert np.mean(found.weld_lines[0], axis=0)[0] == pytest.approx(meeting, abs=3)


def test_with_no_gate_the_middle_is_found():
    result = filled(plate(100, 30), [], viscosity=500)
    (x, y, _), said = result.moulding.gates[0], " ".join(result.notes)
    assert math.hypot(x - 50, y - 15) < 6 and "No gate was given" in said


def test_a_rod_cools_as_bessel_says():
    rod = cq.Workplane("YZ").circle(3).extrude(40)
    found = filled(rod, plastic="POM").moulding
    exact = 3**2 / (2.4048**2 * 0.155 / 2.652) * math.log(1.602 * 125 / 50)
    assert found.cooling_time == pytest.approx(exact, rel=0.04)


def test_a_thick_boss_sinks_and_a_block_is_too_chunky():
    boss = cq.Workplane(origin=(40, 15, 0)).circle(4).extrude(10)
    found = filled(plate(80, 30).union(boss), plastic="PP").moulding
    assert len(found.sinks) == 1 and math.dist(found.sinks[0][:2], (40, 15)) < 5
    block = filled(plate(20, 15, 12), [pp.Gate((10, 7, 12), 3)], plastic="PP")
    assert "too chunky" in block.warnings[0] and block.answer == "Fills, with warnings"


def test_a_hole_along_the_flow_shrinks_out_of_round():
    """In an even flow that is by the difference of the two shrinkages."""
    part = plate(100, 60).cut(cq.Workplane().center(50, 30).circle(6).extrude(2))
    forms = [pp.Form("hole", {"holes": 12}), pp.Form("back", "<Z")]
    hole, back = filled(part, None, forms, plastic="POM", shrinkage=[0.03, 0.01]).moulding.forms
    assert (hole.kind, back.kind) == ("out-of-round", "flatness")
    assert 0.5 < hole.deviation / (0.02 * 6) < 1.5 and 0.01 < hole.shrinkage < 0.03


@pytest.mark.slow
def test_the_window_shows_slow_fills_cold_and_hot_melts_easy():
    result = filled(plate(), plastic="POM", fill_time=2, window=True)
    rows = next(table for table in result.tables if table.title == "Process window").rows
    assert rows[0][-1] == "good" and rows[4][-1] in ("cold front", "short shot")
    assert rows[0][2] > rows[5][2] > rows[10][2]


@pytest.fixture
def step(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cq.exporters.export(plate(60), "plate.step")
    cq.exporters.export(plate(10).add(plate(10).translate((30, 0, 0))), "two.step")


def status_of(*words):
    with pytest.raises(SystemExit) as stop:
        main(list(words))
    return stop.value.code


def test_fill_writes_a_folder_that_opens_whole(step, capsys):
    flags = "--plastic", "abs", "--gate", "10,10,2", "--quality", "draft", "--out", "out", "--json"
    assert status_of("fill", "plate.step", *flags, "--strict") == 0
    printed, result = json.loads(capsys.readouterr().out), pp.load("out")
    assert printed["moulding"]["gates"] == [[10, 10, 2]] and "--gate=10,10,2" in result.command
    assert result.to_dict() == printed
    assert np.nanmax(result.filling.extra["fill_time"]) == pytest.approx(
        result.moulding.fill_time, rel=0.01
    )
    assert "30 %" in str(result) and "Warp is an estimate" in str(result)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("plate.step --plastic PP --gate 10,10,9", "off the part"),
        ("plate.step --plastic PP --gate 10,10", "X,Y,Z"),
        ("plate.step --plastic PP --melt-temperature 100", "does not flow"),
        ("plate.step --plastic PP --flow-rate 2", "its unit"),
        ("plate.step --plastic cheese", "unknown plastic"),
        ("plate.step", "--plastic"),
        ("two.step --plastic PP", "solid"),
        ("key --plastic PP", "no solid"),
    ],
)
def test_bad_input_exits_2_with_its_cause(step, capsys, words, cause):
    assert status_of("fill", *words.split(), "--no-pictures") == 2
    assert cause in capsys.readouterr().err


def test_a_sweep_moves_a_gate(step, tmp_path):
    text = "part.step = 'plate.step'\nmoulding.viscosity = 500\n"
    text += "gate = [{ at = [5, 10, 2], diameter = 2 }]"
    (tmp_path / "mould.toml").write_text(text)
    flags = "--vary", "gate.1.at.x=5,30", "--quality", "draft", "--out", "out"
    assert status_of("sweep", "mould.toml", *flags) == 0
    at_an_end, in_the_middle = json.loads((tmp_path / "out/sweep.json").read_text())["points"]
    assert (
        at_an_end["figures"]["moulding.pressure"]
        > 1.5 * in_the_middle["figures"]["moulding.pressure"]
    )


@pytest.mark.parametrize(
    "places", [pytest.param([(40, 25)], marks=pytest.mark.slow), [(20, 25), (60, 25)]]
)
def test_by_hand_a_tub_needs_the_same_pressure_with_one_gate_or_two(places):
    """ABS is slow long before it freezes, and the last corners are fed by few of the walls."""
    tub = plate(80, 50, 25).cut(plate(76, 46, 25).translate((2, 2, 2)))
    result = filled(tub, [pp.Gate((x, y, 0), 2) for x, y in places], plastic="ABS")
    assert result.check("pressure").analytic == pytest.approx(result.moulding.pressure, rel=0.2)


@pytest.mark.parametrize(
    ("places", "melt"),
    [
        ([(0, 5, 2), (60, 5, 2)], {"plastic": "ABS"}),
        pytest.param([(15, 5, 4), (45, 5, 4)], {"plastic": "ABS"}, marks=pytest.mark.slow),
    ],
    ids=["at the ends", "on top"],
)
def test_by_hand_a_short_bar_with_two_gates_needs_the_same_pressure(places, melt):
    result = filled(plate(60, 10, 4), [pp.Gate(at, 2) for at in places], **melt)
    assert result.check("pressure").analytic == pytest.approx(result.moulding.pressure, rel=0.2)


def test_by_hand_a_stout_bar_has_the_pressure_of_its_rectangular_duct():
    """Shah and London give f Re = 15.548 for sides of two to one. Its hydraulic diameter is 8."""
    check = filled(plate(40, 12, 6), viscosity=500, fill_time=1).check("pressure")
    assert check.analytic == pytest.approx(2 * 15.548 * 500e-6 * 40 * 40 / 8**2, rel=0.1)


def test_at_a_set_pressure_the_time_is_what_is_checked_by_hand():
    check = filled(plate(), viscosity=500, pressure="20 MPa").check("fill time")
    exact = 4000 * slit_pressure(500, 1, 100, 20, 2) / 20 / 2
    assert check.analytic == pytest.approx(exact, rel=0.1) and check.verdict == "agrees"


def test_even_a_small_hole_has_a_weld_behind_it():
    part = plate(100, 40).cut(cq.Workplane().center(40, 20).circle(1.5).extrude(2))
    (line,) = filled(part, viscosity=500).moulding.weld_lines
    assert np.mean(line, axis=0)[:2] == pytest.approx((42.5, 20), abs=1.5)
