"""A part on rubber mounts, far above their resonance: the dampers pass on most of the force."""

import math

import numpy as np
import pytest
from scipy import signal

from partproof import Criterion, Mass, Model, Probe, Spring, Vibration
from partproof.measure import Deflection, Reaction
from partproof.verify.contacts import block
from tests.judge.small_models import run

# 10 kg with the pad, at 10 Hz. The pad's section is 1600 mm², and half of it lies over the probe.
TONNES, OMEGA, DAMPING, G = 0.01 + 0.1256e-3, 20 * math.pi, 0.15, 9806.65
SHARE = (TONNES - 0.0628e-3) / TONNES / 1600


def under_a_sine():
    stroke = 5 * G / OMEGA**2 / abs(1 - 5**2 + 2j * DAMPING * 5)
    return stroke, stroke * OMEGA**2 * abs(1 + 2j * DAMPING * 5)


def under_a_pulse():
    times, poles = np.linspace(0, 0.06, 3001), [1, 2 * DAMPING * OMEGA, OMEGA**2]
    pulse = 5 * G * np.sin(math.pi * times / 0.004) * (times < 0.004)
    return [abs(signal.lsim((own, poles), pulse, times)[1]).max() for own in ([1], poles[1:])]


@pytest.mark.parametrize(
    ("kind", "keys", "by_hand"),
    [("sine", {"frequency": 50}, under_a_sine), ("shock", {"duration": "4 ms"}, under_a_pulse)],
)
def test_the_part_carries_the_force_of_spring_and_damper(kind, keys, by_hand):
    model = Model(
        block((-20, 20), (-20, 20), (0, 10)),
        "S355",
        [Spring("<Z", TONNES * OMEGA**2, name="mounts")],
        masses=[Mass(">Z", 10)],
        vibrations=[Vibration(kind, along="z", value="5 g", damping=DAMPING, **keys)],
        probes=[Probe("middle", (0, 0, 5))],
        criteria=[
            Criterion("force", Reaction("mounts", "z"), minimum=-1e3, maximum=1e3),
            Criterion("stroke", Deflection((0, 0, 5)), maximum=9),
        ],
        mesh_size=20,
    )
    result, (stroke, acceleration) = run(model), by_hand()
    (found,), limits = result.vibrations, {own.name: abs(own.value) for own in result.criteria}
    strokes = found.displacement, found.probes["middle"].displacement, limits["stroke"]
    assert strokes == pytest.approx([stroke] * 3, rel=0.01)
    forces = found.probes["middle"].von_mises / SHARE, limits["force"]
    assert forces == pytest.approx([TONNES * acceleration] * 2, rel=0.01)
