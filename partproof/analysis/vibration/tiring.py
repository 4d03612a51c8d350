"""Fatigue under vibrations, by the strengths and the swings that a load cycle is judged by."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partproof.analysis.stress.failure_rules import Cyclic, Rule, StressOf, WeldFatigue
from partproof.analytic.fatigue_field import FatigueStrength, Swing
from partproof.analytic.fatigue_life import Floats, usage_at_damage_one
from partproof.analytic.vibration import RayleighCurve, damaging_rate
from partproof.model.vibration import UNTIMED, Vibration
from partproof.refine.dynamic.shaken_mesh import ShakenMesh
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.solve.dynamics.motion import Motion, Norm, by_opening, by_von_mises

# In RMS values: hardly a cycle is larger.
_HIGHEST = 8.0
# Half the square of a random cycle's size in RMS values, and the share of the cycles it stands for.
_RAYLEIGH = tuple(zip(*np.polynomial.laguerre.laggauss(6), strict=True))


def spells_of(vibrations: Sequence[Vibration]) -> list[tuple[str, ...]]:
    """The names of those that tire the part together. Miner's sum runs over these."""
    running = tuple(own.name for own in vibrations if own.kind == "unbalance")
    others = [(own.name,) for own in vibrations if own.tires and own.kind != "unbalance"]
    return [running] * bool(running) + others


class Spell(NamedTuple):
    """Cycles at each point: their size, or its RMS; and their `rate` a second, or a shock.

    It `lasts` for so many of those, and with None for ever.
    """

    swing: Swing
    rate: Floats
    lasts: float | None
    is_random: bool


class Meeting(NamedTuple):
    """So many cycles of two motions at once, or with None no end of them.

    Their own spells have counted those already, as the lesser swings `apart`.
    """

    swing: Swing
    cycles: Floats | None
    apart: Sequence[Swing]


@dataclass(frozen=True, eq=False)
class Wear:
    strength: FatigueStrength
    spells: Sequence[Spell]
    meetings: Sequence[Meeting] = ()

    def __post_init__(self) -> None:
        spread = dataclasses.replace(self.strength, curve=RayleighCurve.of(self.strength.curve))
        vars(self)["_spread"] = spread

    def damage(self, multiple: Floats | float, once: bool = False) -> Floats:
        """Miner's sum of the spells that end; or `once`, of one second or shock of each."""
        total, even, counts = np.zeros(len(self.spells[0].rate)), list[Swing](), list[Floats]()
        for own in (own for own in self.spells if once or own.lasts):
            count = own.rate * (1 if once else own.lasts or 0)
            if own.is_random:
                total += vars(self)["_spread"].damage([own.swing], [count], multiple)
            else:
                even, counts = [*even, own.swing], [*counts, count]
        for met in () if once else self.meetings:
            if met.cycles is not None:
                even += [met.swing, *met.apart]
                counts += [met.cycles, *[-met.cycles] * len(met.apart)]
        return total + self.strength.damage(even, counts, multiple) if even else total  # type: ignore[arg-type]

    def usage(self) -> Floats:
        """One over the multiple of all stresses at which it would crack."""
        used = most = np.zeros(len(self.spells[0].rate))
        for own in self.spells:
            endless = self.strength.usage(own.swing, None)
            if own.lasts is None:
                used = np.maximum(used, endless)
            else:
                most = most + 3 * endless * (_HIGHEST if own.is_random else 1)
        for met in self.meetings:
            endless = self.strength.usage(met.swing, None)
            if met.cycles is None:
                used = np.maximum(used, endless)
            else:
                most = np.maximum(most, 3 * endless)
        return np.maximum(used, usage_at_damage_one(self.damage, most)) if most.any() else used


def wear_of(
    rule: Cyclic,
    spells: Sequence[Sequence[str]],
    level: ShakenMesh,
    reading: StressOf,
    norms: Sequence[Norm],
    solid: int = 1,
    under: bool = False,
    life: float | None = None,
) -> Wear:
    """Each point swings as far as any of the `norms` finds, about its worst steady state."""
    strength = dataclasses.replace(rule.strength(solid), strain_life=None)
    states = dict.fromkeys(own.steady for own in level.extremes.values() if own.steady)
    steadies = [reading(own) for own in states]

    def worst(each: Sequence[Floats]) -> tuple[Swing, NDArray[np.intp]]:
        """Of an amplitude by each norm: the swing, and the number of its norm."""
        swings = [rule._swing(s + own, s - own, solid, under) for own in each for s in steadies]
        which = np.argmax([strength.usage(own, None) for own in swings], axis=0)
        return Swing(*(_at(own, which) for own in zip(*swings, strict=True))), which // len(
            steadies
        )

    found, movings, kinds = [], [], []
    for names in spells:
        motions = [level.motions[name] for name in names]
        lasts, given = (life, None) if life else _lasts(motions, rule.cycle.cycles)
        values, slope = [own.values(reading) for own in motions], strength.curve.slope
        each = [_together(motions, values, norm, slope, bool(lasts)) for norm in norms]
        movings.append([moving for moving, _ in each])
        kinds.append(motions[0].vibration.kind)
        swing, which = worst(movings[-1])
        rate = _at([own if given is None else given + 0 * own for _, own in each], which)
        found.append(Spell(swing, rate, lasts, kinds[-1] == "random"))
    meetings = []
    # The unbalances run on under each of the others.
    for n in range(1, len(found)) if kinds[0] == "unbalance" else ():
        for size, count, apart in _met(found[0], found[n], kinds[n] == "shock"):
            pairs = zip(movings[0], movings[n], norms, strict=True)
            swing, _ = worst([_added(a, size[:, None] * b, norm) for a, b, norm in pairs])
            meetings.append(Meeting(swing, count, apart))
    return Wear(strength, found, meetings)


def _at(each: Sequence[Floats], which: NDArray[np.intp]) -> Floats:
    return np.take_along_axis(np.array(each), which[None], axis=0)[0]


def _added(one: Floats, other: Floats, norm: Norm) -> Floats:
    return one + np.copysign(1, (norm(one) * norm(other)).sum(axis=1))[:, None] * other


def _met(
    running: Spell, other: Spell, is_a_shock: bool
) -> Iterator[tuple[Floats, Floats | None, list[Swing]]]:
    """The multiple of the `other` swing, and a meeting's `cycles` and `apart`.

    As rainflow counts two tones, each cycle of the slower has the amplitudes of both. A random
    load that is the faster has several peaks on each crest, of which the highest counts.
    """
    ends = [own.lasts for own in ([other] if is_a_shock else [running, other]) if own.lasts]
    rate = other.rate if is_a_shock else np.minimum(running.rate, other.rate)
    peaks = (other.rate / running.rate.clip(1e-9) / 2).clip(1)
    for half_square, share in _RAYLEIGH if other.is_random else [(0.5, 1.0)]:
        size = np.sqrt(2 * (half_square + other.is_random * np.log(peaks)))
        apart = [running.swing] * bool(running.lasts and not is_a_shock)
        apart += [other.swing._replace(amplitude=size * other.swing.amplitude)] * bool(other.lasts)
        yield size, share * rate * min(ends) if ends else None, apart


def _lasts(motions: Sequence[Motion], cycles: float | None) -> tuple[float | None, float | None]:
    """How long, and at what rate if the `cycles` of [fatigue] stand for a duration."""
    first = motions[0].vibration
    if first.kind == "shock":
        return first.repeats, None
    durations = [own.vibration.duration for own in motions]
    if first.kind == "random" or None not in durations:
        return max(own or UNTIMED for own in durations), None
    return (cycles / first.band[1], first.band[1]) if cycles else (None, None)


def _together(
    motions: Sequence[Motion], values: Sequence[Floats], norm: Norm, slope: float, ends: bool
) -> tuple[Floats, Floats]:
    """The amplitude, and the rate. A sweep is taken to dwell where it harms most."""
    total, rate = np.zeros(values[0].shape[::2]), np.zeros(len(values[0]))
    for motion, own in zip(motions, values, strict=True):
        kind, normed = motion.vibration.kind, norm(own)
        mix, hertz = motion.peaks.extreme(normed, bias=(ends and kind != "shock") / slope)
        if kind == "random":
            hertz = damaging_rate(motion.response.moments(normed), slope)
        elif kind == "shock":
            # Each swing as it rings down does a fixed share of the last one's damage.
            hertz = 0 * hertz - 1 / math.expm1(
                -2 * math.pi * motion.vibration.damping_ratio * slope
            )
        total = _added(total, np.einsum("pn,pnc->pc", mix, own), norm)
        rate = np.maximum(rate, hertz)
    return total, rate


class Tiring(Rule):
    """Under some `spells`, with the strengths of a `cyclic` rule.

    With a `life`, each lasts for that and not for its own duration.
    """

    def __init__(
        self,
        cyclic: Cyclic,
        spells: Sequence[Sequence[str]],
        keys: Sequence[str],
        life: float | None = None,
    ) -> None:
        self.cyclic, self.spells, self.keys, self.depths = cyclic, spells, keys, cyclic.depths
        self.life = life

    @property
    def of_strength(self) -> Rule:
        return self.cyclic

    def wear(self, solved: SolvedMesh, stress_of: StressOf, solid: int, under: bool) -> Wear:
        assert isinstance(solved, ShakenMesh)
        is_weld, is_brittle = (
            isinstance(self.cyclic, WeldFatigue),
            solved.materials[solid - 1].is_brittle,
        )
        norms = [by_von_mises, *[by_opening] * (under or is_weld or is_brittle)]
        return wear_of(self.cyclic, self.spells, solved, stress_of, norms, solid, under, self.life)

    def usage(self, solved: SolvedMesh, stress_of: StressOf, solid: int, under: bool) -> Floats:
        return self.wear(solved, stress_of, solid, under).usage()

    def for_walls(self, walls: Floats) -> Floats:
        return self.cyclic.for_walls(walls)
