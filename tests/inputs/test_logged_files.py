"""The stamps, signs and lines that loggers and analysers write."""

from datetime import datetime, timedelta

import numpy as np
import pytest

import partproof as pp
from partproof.inputs.history_file import read_history
from partproof.inputs.spectrum_file import read_spectrum
from partproof.solve.dynamics.response import response_of
from partproof.verify.contacts import block


def logged(tmp_path, stamps):
    rows = (f"{stamp},{n % 3}" for n, stamp in enumerate(stamps))
    (file := tmp_path / "log.csv").write_text("\n".join(["timestamp,F", *rows]))
    return read_history(file, ["main"]).times


@pytest.mark.parametrize("in_a_second", [1, 10**3, 10**6, 10**9])
def test_unix_time_is_read_in_its_own_unit(tmp_path, in_a_second):
    times = logged(tmp_path, [(1_709_287_200 + 2 * n) * in_a_second for n in range(9)])
    assert times == pytest.approx(2 * np.arange(9))


@pytest.mark.parametrize("form", ["%H:%M:%S", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p"])
@pytest.mark.parametrize(("count", "step"), [(21, 1), (4500, 60)])
def test_a_log_runs_on_past_midnight(tmp_path, form, count, step):
    start = datetime(2024, 3, 1, 23, 59, 50)
    stamps = [(start + timedelta(seconds=n * step)).strftime(form) for n in range(count)]
    assert logged(tmp_path, stamps)[-1] == (count - 1) * step


def cube(tmp_path, load, heading, rows):
    (file := tmp_path / "log.csv").write_text("\n".join([heading, *map(str, rows)]), "utf-8")
    held, cycle = [pp.Symmetry(["<X", "<Y", "<Z"])], pp.Cycle(history=file)
    part = block((0, 5), (0, 5), (0, 5))
    return pp.run(pp.Model(part, "S355", held, [load], cycle=cycle, mesh_size=5))


def test_a_sign_that_is_given_twice_is_refused(tmp_path):
    with pytest.raises(pp.InputError, match="two signs would cancel"):
        cube(tmp_path, pp.Force(">Z", (0, 0, -2000)), "Fz (kN)", [0.1, -2, -1])


def test_a_thermometer_s_reading_is_not_taken_for_a_rise(tmp_path):
    with pytest.raises(pp.InputError, match="is a rise above"):
        cube(tmp_path, pp.Temperature(80), "temp (°C)", [20, -40, 20])


def test_an_analyser_s_lines_keep_their_mean_square(tmp_path):
    """From 0 Hz, with a tone in one line and nothing in some: the sum of level times spacing."""
    levels = np.full(201, 1e-4)
    levels[0], levels[50], levels[150:] = 3, 0.5, 0
    rows = (f"{n / 2},{own}" for n, own in enumerate(levels))
    (file := tmp_path / "psd.csv").write_text("\n".join(["Frequency (Hz),PSD (g^2/Hz)", *rows]))
    read = read_spectrum(pp.Vibration("random", along="z", spectrum=file))
    stiff = np.array([1e5])
    felt = response_of(read, stiff, (2 * np.pi * stiff[None]) ** 2).sizes[0] / 9806.65
    assert felt**2 == pytest.approx(levels[1:].sum() / 2, rel=1e-3)
