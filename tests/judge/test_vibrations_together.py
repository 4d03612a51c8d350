"""An unbalance under a second vibration, and on the part that turns with it."""

import math

import cadquery as cq
import numpy as np
import pytest
import rainflow

import partproof as pp
from partproof import Cycle, Fixed, Mass, Model, Spin, Vibration
from tests.judge.small_models import mode, run

# In MPa at the root, for a newton at the tip; and in rad/s, 1500 rpm.
PER_NEWTON, SPEED = 100 / (math.pi * 10**3 / 32), 50 * math.pi
STEEL = pp.material("S355", ultimate_strength=470)


def rod(*vibrations, loads=(), **keys):
    part = cq.Workplane("YZ").circle(5).extrude(100)
    keys = {"mesh_size": 6, "cycle": Cycle(endurance_limit=100), "vibrations": vibrations} | keys
    return Model(part, STEEL, [Fixed("<X")], loads, **keys)


def motor(stress, **keys):
    value = f"{1e3 * stress / PER_NEWTON / SPEED**2} kg*mm"
    return Vibration("unbalance", faces=">X", value=value, axis="x", speed=1500, **keys)


def test_a_sine_and_an_unbalance_crack_it_with_the_sum_of_their_amplitudes():
    sine = Vibration("sine", faces=">X", along="z", value=70 / PER_NEWTON, frequency=7)
    result = run(rod(motor(70), sine))
    assert result.fatigue_factor == pytest.approx(100 / 140, rel=0.04)
    assert mode(result, "fatigue").state == "missed"


@pytest.mark.parametrize(
    ("stress", "rms", "band"),
    [(80, 18, (10, 40)), (80, 18, (2, 6)), (50, 25, (100, 200)), (1, 40, (10, 40))],
)
def test_noise_on_an_unbalance_tires_it_as_the_count_of_their_sum_does(stress, rms, band):
    """By the rainflow library, on Basquin's line from 0.9 Su and on Haibach's below it."""
    seconds, rate, hours = 100, 16 * max(band[1], 25), 100
    hertz = np.fft.rfftfreq(seconds * rate, 1 / rate)
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(len(hertz)))
    noise = np.fft.irfft(phases * (hertz >= band[0]) * (hertz <= band[1]))
    series = rms * noise / noise.std() + stress * np.sin(SPEED * np.arange(len(noise)) / rate)
    ranges, counts = np.array(rainflow.count_cycles(series)).T
    slope = 3 / math.log10(0.9 * 470 / 100)

    def damage(multiple):
        ratios = multiple * ranges / 200
        each = ratios ** np.where(ratios < 1, 2 * slope - 1, slope) / 1e6
        return counts @ each * 3600 * hours / seconds

    level, lasts = (rms / PER_NEWTON) ** 2 / (band[1] - band[0]), {"duration": f"{hours} h"}
    road = Vibration("random", faces=">X", along="z", spectrum=[(f, level) for f in band], **lasts)
    factor = run(rod(motor(stress, **lasts), road)).fatigue_factor
    # Their peaks are taken to meet, which errs on the safe side.
    assert damage(0.97 * factor) < 1 < damage(1.2 * factor)


@pytest.mark.parametrize(
    "turning", [{"loads": [Spin(1500, "-x")]}, {"cycle": Cycle(rotating="x", speed=1500)}]
)
def test_an_unbalance_on_the_part_that_turns_with_it_is_refused(turning):
    with pytest.raises(pp.InputError, match="turns with its unbalance"):
        rod(motor(130), **turning)


def test_as_a_mass_off_the_axis_it_is_a_steady_load():
    radius = 130 / PER_NEWTON / SPEED**2 / 0.2e-3
    rotor = Mass(">X", "0.2 kg", at=(100, 0, radius))
    result = run(rod(loads=[Spin(1500, "x")], masses=[rotor], cycle=None))
    assert result.safety_factor == pytest.approx(355 / 130, rel=0.05)
    assert mode(result, "fatigue").state != "missed"
