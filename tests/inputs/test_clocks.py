"""A history's time is found under any heading, since one with none is taken to be slow."""

import math

import pytest

import partproof as pp
from partproof.inputs.history_file import read_history
from partproof.verify.contacts import block


def logged(tmp_path, heading, stamps):
    rows = (f"{stamp};{n % 3},5" for n, stamp in enumerate(stamps))
    (file := tmp_path / "log.csv").write_text("\n".join([f"{heading};main [kN]", *rows]))
    return read_history(file, ["main"])


@pytest.mark.parametrize(
    ("heading", "stamp", "seconds"),
    [
        ("Time since start (s)", lambda n: 2 * n, 40),
        ("Logger time", lambda n: 2 * n, 40),
        ("Laufzeit [ms]", lambda n: 5 * n, 0.1),
        ("Datum;Uhrzeit", lambda n: f"01.03.2024;10:00:0{n // 10},{n % 10}00", 2),
        ("Time", lambda n: f"{(59 + (50 + n) // 60) % 60:02}:{(50 + n) % 60:02},0", 20),
        ("Recorded", lambda n: f"01.03.2024 10:{n:02}", 1200),
    ],
)
def test_the_clock_is_found(tmp_path, heading, stamp, seconds):
    history = logged(tmp_path, heading, map(stamp, range(21)))
    assert history.times[-1] == pytest.approx(seconds)
    assert list(history.columns) == ["main"]


def test_a_channel_in_seconds_is_no_clock(tmp_path):
    assert logged(tmp_path, "Dwell (s)", [3, 2, 4, 3]).times is None


def test_hours_that_may_be_minutes_are_refused(tmp_path):
    with pytest.raises(pp.InputError, match="do not show how long it lasts"):
        logged(tmp_path, "Time", ["12:05", "12:06", "12:07"])


def test_a_history_at_the_frequency_of_a_carried_mass_is_too_fast(tmp_path):
    """The arm has 66 Hz with its 3 kg, by Rayleigh."""
    rows = (f"{n / 1320:.6f},{math.sin(math.pi * n / 10):.3f}" for n in range(200))
    (file := tmp_path / "log.csv").write_text("\n".join(["Time since start (s),main", *rows]))
    model = pp.Model(
        block((0, 100), (-5, 5), (-5, 5)),
        "S355",
        [pp.Fixed("<X")],
        [pp.Force(">X", (0, 0, 50))],
        masses=[pp.Mass(">X", 3)],
        cycle=pp.Cycle(history=file),
    )
    result = pp.run(model, quality="draft", time_budget=900)
    assert result.outcome == "undecided"
    assert "changes so fast" in str(result.to_dict())
