"""Vibration: against published beams and one degree of freedom, and the verdicts that follow."""

import math

import numpy as np
import pytest

import partproof as pp
from partproof import Criterion, Fixed, Force, Mass, Model, Probe, Symmetry, Vibration
from partproof.analysis.vibration import tipping
from partproof.inputs.spectrum_file import read_spectrum
from partproof.measure import Deflection, Reaction
from partproof.verify import vibration as nafems
from partproof.verify.contacts import block
from tests.judge.small_models import mode, run

G = 9806.65
# The arm is 100 x 10 x 10 of steel with 3 kg at its tip: in N/mm, tonnes and Hz, by Rayleigh.
STIFFNESS, TONNES = 3 * 210e3 * 1e4 / 12 / 100**3, 3e-3 + 0.236 * 78.5e-6
HERTZ = math.sqrt(STIFFNESS / TONNES) / (2 * math.pi)
slow = pytest.mark.slow


def arm(*vibrations, half=False, loads=(), material="S355", **keys):
    part = block((0, 100), (0 if half else -5, 5), (-5, 5))
    held = [Fixed("<X", name="wall"), *[Symmetry("<Y")] * half]
    keys = {"mesh_size": 8, "masses": [Mass(">X", 1.5 if half else 3)]} | keys
    return Model(part, material, held, loads, vibrations=vibrations, **keys)


def sine(g, hertz=(5, 200), along="z", **keys):
    return Vibration("sine", along=along, value=f"{g} g", frequency=hertz, **keys)


def shock(g, **keys):
    return Vibration("shock", along="z", value=f"{g} g", duration="11 ms", **keys)


def rotor(unbalance, hertz):
    return Vibration("unbalance", faces=">X", value=f"{unbalance} g*mm", axis="x", speed=60 * hertz)


def test_the_nafems_beam_answers_as_another_solid_model_of_it_does():
    result = run(nafems.deep_beam(nafems.SINE, nafems.NOISE, nafems.STEP))
    axis, below = ([own.probes[name] for own in result.vibrations] for name in ("axis", "below"))
    found = (axis[0].frequency, axis[0].displacement, below[0].von_mises)
    found += (axis[1].displacement, below[1].von_mises)
    found += (axis[2].displacement, axis[2].time, below[2].von_mises)
    assert found == pytest.approx((42.69, 13.34, 244.1, 21.8, 400, 1.030, 0.0116, 18.77), rel=0.01)
    densities = axis[1].peak_densities[0], below[1].peak_densities[1]
    assert densities == pytest.approx((177.9, 59_570), rel=0.02)


def test_a_response_spectrum_bends_biggs_s_beam():
    inch, psi = 25.4, 6.894757e-3
    steel = pp.Material(
        youngs_modulus=30e6 * psi, poissons_ratio=0.3, density=0.0098 * 4.448222e12 / inch**4
    )
    spectrum = [(f, 0.44 * inch * (2 * math.pi * f) ** 2 / G) for f in (1, 10)] + [(10.01, 1e-9)]
    model = Model(
        block((0, 120 * inch), (0, 0.72885 * inch), (-7 * inch, 7 * inch)),
        steel,
        [pp.Displacement("<X", z=0), Symmetry([">X", "<Y"])],
        vibrations=[Vibration("shock", along="z", spectrum=spectrum)],
        probes=[Probe("middle", (120 * inch, 0, -7 * inch))],
        mesh_size=120,
    )
    (found,) = run(model).vibrations
    at = found.probes["middle"]
    figures = found.frequency, at.displacement / inch, at.von_mises / psi
    assert figures == pytest.approx((6.0979, 0.56, 20_158), rel=0.015)


def test_each_kind_moves_a_tip_mass_as_one_degree_of_freedom(tmp_path):
    noise = Vibration("random", along="z", spectrum=[(10, 0.01), (500, 0.01)], duration="1 h")
    result = run(arm(sine(0.2), noise, shock(10), rotor(300, 25)))
    weight, ratio = G * TONNES / STIFFNESS, 25 / HERTZ
    expected = (
        0.2 * weight * 25,
        weight * math.sqrt(math.pi / 2 * HERTZ * 25 * 0.01),
        # The half-sine's spectrum, at 0.73 cycles in the pulse and 2 % of damping.
        10 * weight * 1.71,
        300e-6 * (2 * math.pi * 25) ** 2 / STIFFNESS / (1 - ratio**2),
    )
    assert [own.displacement for own in result.vibrations] == pytest.approx(expected, rel=0.02)
    assert [own.verdict for own in result.checks[:4]] == ["agrees"] * 4
    assert len(result.charts) == 4
    result.save(tmp_path / "out", pictures=False, units="us")
    assert '"swings": true' in (tmp_path / "out" / "report.html").read_text("utf-8")


@pytest.mark.parametrize("along", ["z", "y"])
def test_a_half_answers_as_the_whole_in_its_plane_and_across_it(along):
    whole, half = (run(arm(sine(0.2, along=along), half=own)) for own in (False, True))
    assert half.max_displacement == pytest.approx(whole.max_displacement, rel=0.01)
    assert half.safety_factor == pytest.approx(whole.safety_factor, rel=0.04)


def test_the_steady_stress_adds_and_a_limit_is_read_at_its_worst():
    limits = [
        Criterion("sag", Deflection((100, 0, 0)), maximum=0.5),
        Criterion("hold", Reaction("wall", "z"), minimum=-1e3, maximum=1e3),
    ]
    pull = Force(">X", (0, 0, -150), massless=True)
    result = run(arm(sine(0.2), loads=[pull], criteria=limits))
    force, values = 150 + 0.2 * 25 * G * TONNES, {c.name: c.value for c in result.criteria}
    assert values["sag"] == pytest.approx(force / STIFFNESS, rel=0.02)
    assert abs(values["hold"]) == pytest.approx(force, rel=0.02)
    assert (mode(result, "sag").state, result.outcome) == ("missed", "fails")
    assert mode(result, "yield").stress == pytest.approx(force * 100 / (1000 / 6), rel=0.12)


@pytest.mark.parametrize(
    ("unbalance", "share", "state"), [(3000, 0.4, "met"), (3000, 0.88, "missed"), (5, 0.88, "met")]
)
def test_a_rotor_near_a_mode_must_bear_meeting_it(unbalance, share, state):
    assert mode(run(arm(rotor(unbalance, share * HERTZ))), "resonance").state == state


def test_an_answer_that_rests_on_the_assumed_damping_says_so():
    assumed, given = (run(arm(sine(0.25, **keys))) for keys in ({}, {"damping": "2 %"}))
    assert 1 < assumed.fatigue_factor < 2
    assert [any("damping" in w for w in own.warnings) for own in (assumed, given)] == [True, False]


def test_a_random_load_cracks_it_at_the_life_that_is_given():
    def shaken(**keys):
        return run(arm(Vibration("random", along="z", spectrum="NAVMAT", **keys)))

    untimed = shaken()
    assert mode(untimed, "fatigue").state == "open"
    assert shaken(duration=untimed.vibrations[0].life).fatigue_factor == pytest.approx(1, rel=0.02)


@slow
def test_a_shock_that_yields_fails_and_one_that_repeats_tires():
    assert run(arm(shock(30)), mesh_size=None).outcome == "fails"
    once, often = (run(arm(shock(8, **keys)), mesh_size=None) for keys in ({}, {"repeats": 1e7}))
    assert (once.outcome, often.outcome, often.governing) == ("holds", "fails", "fatigue")


@slow
def test_tension_raises_the_frequency_of_its_own_load_case():
    cases = {"slack": [Force(">X", (1, 0, 0))], "pushed": [Force(">X", (-10e3, 0, 0))]}
    (found,) = run(arm(sine(0.05), load_cases=cases)).vibrations
    euler = math.pi**2 * 210e3 * 1e4 / 12 / 200**2
    assert found.frequency == pytest.approx(HERTZ * math.sqrt(1 - 10e3 / euler), rel=0.02)


@slow
def test_a_weld_is_judged_as_under_the_load_cycle_that_a_slow_sine_is():
    part = [block((-10, 0), (-20, 20), (-20, 20)), block((0, 60), (-10, 10), (-3, 3))]
    bonded = Model(part, "S235", [Fixed("<X")], welds=[pp.Weld(throat=3)], mesh_size=6)
    slowly = Vibration("sine", faces=">X", along="z", value=100, frequency=1)
    shaken = run(bonded, vibrations=[slowly])
    cycled = run(bonded, loads=[Force(">X", (0, 0, 100))], cycle=pp.Cycle(-1, 1))
    for name in ("weld", "fatigue", "yield"):
        assert mode(shaken, name).factor == pytest.approx(mode(cycled, name).factor, rel=0.05)


@slow
def test_a_block_on_a_floor_slides_when_the_shock_passes_its_friction():
    def slip(g):
        held = [pp.Contact("<Z", friction=0.3)]
        jolt = Vibration("shock", along="x", value=f"{g} g", duration="50 ms")
        part = block((0, 40), (0, 40), (0, 10))
        return mode(run(Model(part, "S235", held, [pp.Gravity()], vibrations=[jolt])), "slip")

    assert (slip(0.2).state, slip(0.5).state) == ("met", "missed")


def test_a_floor_that_would_have_to_pull_does_not_hold_the_motion():
    resting = run(
        arm(shock(5), loads=[pp.Gravity()]),
        supports=[Fixed("<X"), pp.Frictionless("<Z")],
        mesh_size=12,
    )
    assert resting.vibrations[0].frequency == pytest.approx(HERTZ, rel=0.02)


def test_a_spectrum_is_read_from_a_table(tmp_path):
    (tmp_path / "road.csv").write_text("Frequency [Hz];ASD [g²/Hz]\n10;0,01\n500;0,01\n", "utf-8")
    each = [tmp_path / "road.csv", np.array([[10, 0.01], [500, 0.01]])]
    read, typed = (run(arm(Vibration("random", along="z", spectrum=own))) for own in each)
    assert read.vibrations[0].von_mises == pytest.approx(typed.vibrations[0].von_mises)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Vibration("sine", along="z", value=2, frequency=50), '"2 g"'),
        (lambda: Vibration("shock", along="z", value="30 g", duration=11), '"11 ms"'),
        (lambda: Vibration("random", along="z", spectrum="lorry"), "spectrum"),
        (lambda: Vibration("random", along="z", spectrum=[(50, 1), (20, 1)]), "must rise"),
        (lambda: Vibration("unbalance", faces=1, value=1, axis="x"), "needs `speed`"),
        (lambda: sine(1, damping=2), "damping is 200 %"),
        (lambda: sine(1, speed=100), "takes no `speed`"),
        (lambda: sine(1, faces=">X"), "is an acceleration"),
        (lambda: run(arm(sine(1, along=(0, 1, 1)), half=True)), "Model the whole part"),
        (lambda: run(arm(sine(1)), supports=[], free=True), "would not be shaken"),
    ],
)
def test_a_vibration_that_cannot_be_meant_is_refused(make, words):
    with pytest.raises(pp.InputError, match=words):
        make()


@pytest.mark.parametrize(
    ("heading", "metres"),
    [
        ("PSD [(m/s²)²/Hz]", 1),
        ("PSD ((m/s^2)^2/Hz)", 1),
        ("PSD (m/s²)²/Hz", 1),
        ("(m/s2)2/Hz", 1),
        ("ASD in (m/s²)²/Hz", 1),
        ("ASD (m²/s³)", 1),
        ("ASD (m^2/s^4/Hz)", 1),
        ("PSD [(in/s^2)^2/Hz]", 0.0254),
        ("PSD [(g)^2/Hz]", G / 1000),
    ],
)
def test_a_spectrum_may_be_of_any_acceleration_squared(tmp_path, heading, metres):
    (tmp_path / "psd.csv").write_text(f"Frequency [Hz];{heading}\n10;0,5\n500;2,0E-03\n", "cp1252")
    read = read_spectrum(Vibration("random", along="z", spectrum=tmp_path / "psd.csv"))
    levels = np.array([0.5, 0.002]) * (1000 * metres / G) ** 2
    assert [level for _, level in read.spectrum] == pytest.approx(levels)


def test_a_half_under_its_weight_may_be_shaken_across_its_mirror():
    """The figures are those of twenty beam elements, with the mass on a rigid arm."""
    bar, held = block((0, 200), (0, 10), (-5, 5)), [Fixed("<X"), Symmetry("<Y")]
    keys = {
        "masses": [Mass(">X", "1 kg", at=[200, 0, 40])],
        "vibrations": [Vibration("shock", along="y", value="10 g", duration="11 ms")],
        "probes": [Probe("side", [50, 10, 0])],
    }
    result = run(Model(bar, "S355", held, [pp.Gravity()], **keys))
    assert result.outcome == "holds"
    assert result.vibrations[0].probes["side"].von_mises == pytest.approx(88.1, rel=0.06)


@pytest.mark.parametrize("loads", [[], [Force(">X", [1, 0, 0])]], ids=["alone", "pulled"])
def test_a_half_of_a_thin_web_that_is_shaken_across_its_mirror_does_not_hold(loads, monkeypatch):
    """The whole tips at 4.013 √(EI GJ)/L² = 39 N (Timoshenko and Gere); the shock gives 100."""
    web = block((0, 300), (0, 20), (-0.5, 0.5))
    shock = Vibration("shock", along="y", value="50 g", duration="200 ms")
    held, masses = [Fixed("<X"), Symmetry("<Y")], [Mass(">X", "0.1 kg")]
    model = Model(
        web,
        "S355",
        held,
        loads,
        masses=masses,
        vibrations=[shock],
        probes=[Probe("edge", [50, 20, 0])],
    )
    factors, least = [], tipping.least_factor
    monkeypatch.setattr(tipping, "least_factor", lambda s: factors.append(least(s)) or factors[0])
    result = pp.run(model, quality="draft")
    # The force of the shock, at the tip, that gives the moment at the root.
    force = result.vibrations[0].probes["edge"].von_mises * 40**2 / 6 / 250
    # The formula lets the root warp, and a clamp does not.
    assert 39 / force < factors[0] < 1.2 * 39 / force
    assert result.outcome != "holds"
    assert mode(result, "buckling").state == "open"
