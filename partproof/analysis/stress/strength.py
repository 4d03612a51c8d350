"""The safety factor of each load case, from its peaks and the structural stress of its corners."""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from partproof.analysis.stress.failure_rules import Rule, Static, is_of_layers
from partproof.analysis.stress.hot_spots import (
    lesser_spots,
    singular_spots,
    spot_at,
    with_structural,
)
from partproof.analysis.stress.plan import Plan, peak_measures
from partproof.analysis.stress.usage import Usage, UsageReading, share_of_value
from partproof.findings import HotSpot
from partproof.materials.layers import weakest_share
from partproof.measure import Measure
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.temperatures import is_warmed
from partproof.refine.loop import Refined
from partproof.units import Vector


@dataclass(frozen=True)
class Worst:
    """The highest of several usages. `error` is the share by which any of them could exceed it."""

    usage: float = 0.0
    error: float = 0.0
    measure: Measure | None = None
    at: Vector = (0.0, 0.0, 0.0)
    solid: int = 1

    @property
    def factor(self) -> float:
        return 1 / self.usage if self.usage > 0 else math.inf


def worst_of(refined: Refined[SolvedMesh], measures: Sequence[Measure], rule: Rule) -> Worst:
    found = []
    for measure in measures:
        track = refined.tracks[measure]
        reading = track.reading
        if not reading.value > 0:
            continue
        error = max(share_of_value(track.error, reading), reading.sharing)
        if isinstance(reading, UsageReading):
            usage, at, solid = reading.value, reading.top.at, reading.top.solid
        else:
            assert isinstance(rule, Static) and reading.maximum is not None
            at, solids = reading.maximum.at, refined.solved.mesh.tet_solids
            solid = vars(measure)["solid"] or int(solids[refined.solved.locator.find(at).tet])
            # Solids of one material differ in strength by their thickness; the weakest counts.
            own = [solid] if vars(measure)["solid"] else range(1, len(rule.materials) + 1)
            usage = reading.value / min(map(rule.strength, own))
        found.append(Worst(usage, error, measure, tuple(at.tolist()), solid))
    worst = max(found, key=lambda item: item.usage, default=Worst())
    most = max((item.usage * (1 + item.error) for item in found), default=0.0)
    return dataclasses.replace(worst, error=most / worst.usage - 1 if found else 0.0)


@dataclass(frozen=True)
class Strength:
    """One load case. Usages are stress over strength, or the stress if there is no strength.

    `by_solid` has the worst of each solid, or of all under None. `unjudged` are the singular spots
    with no section to cut, by their usage a short way off. `creep` is against the strength that
    lasts, and nil where nothing creeps.

    Where stress is not in proportion to the loads, `multiple` is the safety factor that solves have
    found, with its `error`, and `lasting` that against creep. `failure` is what it guards against,
    if that is no stress.
    """

    case: str
    spots: tuple[HotSpot, ...]
    peak: HotSpot | None
    worst: Worst
    structural: Worst
    by_solid: Mapping[int | None, Worst]
    rated: bool
    brittle: bool
    unjudged: Mapping[HotSpot, float]
    creep: Worst
    multiple: float | None = None
    error: float = 0.0
    lasting: float | None = None
    failure: str = ""
    # The share of the stress that `creep` has kept, where the rest relaxes.
    unrelaxed: float = 1.0
    # The share of the elastic peak that is left in `creep`, once a metal has spread it.
    stationary: float = 1.0
    # Of a print: the same by the plastic alone and by the layers alone, as the stress has them.
    apart: tuple["Strength", ...] = ()

    @property
    def without_layers(self) -> "Strength":
        return self._only(self.apart[0]) if self.apart else self

    @property
    def of_layers(self) -> "Strength":
        return self._only(self.apart[1])

    def _only(self, part: "Strength") -> "Strength":
        """What solves have found of the first to fail holds for the other in proportion."""
        creep = dataclasses.replace(part.creep, usage=part.creep.usage * self.unrelaxed)
        return dataclasses.replace(
            part,
            creep=creep,
            multiple=self.multiple and self.multiple * self.usage / (part.usage + 1e-300),
            lasting=self.lasting and self.lasting * self.creep.usage / (creep.usage + 1e-300),
            error=self.error,
            failure=self.failure,
            unrelaxed=self.unrelaxed,
        )

    def relaxed(self, share: float) -> "Strength":
        creep = dataclasses.replace(self.creep, usage=self.creep.usage * share)
        lasting = self.lasting and self.lasting / share
        return dataclasses.replace(self, creep=creep, lasting=lasting, unrelaxed=share)

    @property
    def usage(self) -> float:
        return self.worst.usage

    @property
    def by_stress(self) -> float | None:
        return self.worst.factor if self.rated and self.usage > 0 else None

    @property
    def safety_factor(self) -> float | None:
        return self.by_stress if self.multiple is None else self.multiple

    @property
    def creep_factor(self) -> float | None:
        if not (self.rated and self.creep.usage > 0):
            return None
        # A part that may yield keeps that share of its collapse load.
        shared = (self.multiple or 0) * self.usage if self.failure else 1
        return self.lasting or shared / self.creep.usage

    @property
    def least_factor(self) -> float | None:
        return min(filter(None, [self.safety_factor, self.creep_factor]), default=None)

    @property
    def severity(self) -> float:
        return self.usage if self.multiple is None else 1 / (self.multiple + 1e-300)


def creep_of(
    refined: Refined[SolvedMesh], plan: Plan, case: str, counts: Callable[[Measure], bool] = bool
) -> Worst:
    model, rule = refined.solved.model, plan.rules[case]
    measures = list(filter(counts, plan.static[case]))
    if is_warmed(model):
        return worst_of(refined, list(filter(counts, plan.lasting.get(case, ()))), rule)
    found = [Worst()]
    for solid in {vars(measure)["solid"] for measure in measures}:
        if (share := float(plan.materials[(solid or 1) - 1].lasting_share(model.duration))) < 1:
            own = worst_of(refined, [m for m in measures if vars(m)["solid"] == solid], rule)
            found.append(dataclasses.replace(own, usage=own.usage / share))
    return max(found, key=lambda worst: worst.usage)


def strength_of(refined: Refined[SolvedMesh], plan: Plan, case: str) -> Strength:
    solved, rule = refined.solved, plan.rules[case]
    peaks = []
    for measure in peak_measures(solved.model, len(solved.materials), case):
        track = refined.tracks[measure]
        if (top := track.reading.maximum) is not None and top.value > 0:
            spot = spot_at(
                solved, case, top, "converged" if track.settled else "unconverged", track.error
            )
            spot = dataclasses.replace(spot, solid=measure.solid or spot.solid)
            peaks.append(with_structural(spot, solved, refined.previous, case))
    peak = max(peaks, key=lambda spot: spot.von_mises, default=None)
    listed = {spot.at for spot in peaks}
    lesser = lesser_spots(solved, refined.previous, case, refined.target)
    singular = singular_spots(solved, refined.previous, case, peak.von_mises if peak else 0.0)
    spots = [*peaks, *(spot for spot in lesser if spot.at not in listed), *singular]

    unjudged = {
        spot: (spot.stress_at_distance or 0)
        / (rule.strength(spot.solid) * weakest_share(plan.materials[spot.solid - 1]))
        for spot in singular
        if spot.structural_stress is None
    }

    def by(counts: Callable[[Measure], bool]) -> Strength:
        measures = list(filter(counts, plan.static[case]))
        worst = worst_of(refined, measures, rule)
        sections = [m for m in measures if isinstance(m, Usage) and m.where == "sections"]
        solids = dict.fromkeys(vars(measure)["solid"] for measure in measures)
        return Strength(
            case,
            tuple(sorted(spots, key=lambda spot: -spot.von_mises)),
            peak,
            worst,
            worst_of(refined, sections, rule),
            {
                n: worst_of(refined, [m for m in measures if vars(m)["solid"] == n], rule)
                for n in solids
            },
            rule.rated,
            rule.brittle[worst.solid - 1],
            unjudged,
            creep_of(refined, plan, case, counts),
        )

    if not any(map(is_of_layers, plan.static[case])):
        return by(bool)
    apart = by(lambda measure: not is_of_layers(measure)), by(is_of_layers)
    return dataclasses.replace(by(bool), apart=apart)
