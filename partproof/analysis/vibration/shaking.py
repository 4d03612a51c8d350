"""Load cases that share their modes, meshed and shaken until the figures settle."""

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from partproof import measure, progress
from partproof.analysis.analysed import Analysed
from partproof.analysis.limits import Limit
from partproof.analysis.linear import Analysis, to_vibrate
from partproof.analysis.stress.failure_rules import Cyclic
from partproof.analysis.stress.plan import Plan, margin_to_limits, peak_measures
from partproof.analysis.stress.strength import strength_of, worst_of
from partproof.analysis.stress.usage import Usage
from partproof.analysis.vibration import seams
from partproof.analysis.vibration.tiring import Tiring, spells_of
from partproof.findings import Pass
from partproof.measure import Measure
from partproof.mesh.size_field import SizeField
from partproof.model.checks import Criterion
from partproof.model.masses import carried
from partproof.model.model import Model
from partproof.model.supports import Frictionless
from partproof.model.vibration import Vibration
from partproof.refine.convergence import Reading, Track
from partproof.refine.dynamic.readings import FOLLOWED, Alone, AtItsWorst
from partproof.refine.dynamic.shaken_mesh import ShakenMesh, shaken_mesh
from partproof.refine.elastic.cached_solves import CachedSolves, Solves
from partproof.refine.elastic.cut_places import cuts_of
from partproof.refine.elastic.readings import LargestDisplacement, read
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.wall_cuts import WallCuts
from partproof.refine.loop import Refined, refine
from partproof.refine.size_request import SizeRequest
from partproof.solve.dynamics.basis import Basis, basis_of
from partproof.solve.elastic.softening import Softening

# Of a mode's stiffness: steady stress that changes it by less is left out.
_TAUT = 0.01
# In targets: the margin of a figure that is only shown, once a further mesh is a long wait.
_SHOWN_ONLY, _DEAR_DOFS = 24.0, 50_000

# In targets: the error allowed for each unit of margin, and at most; and the most as a share.
_EASED, _MOST_EASED, _MOST_ERROR = 8.0, 25.0, 0.3


class Taut(Exception):
    """The steady stress changes the modes, so each load case has its own."""


class Hops(Exception):
    """Only its floors hold the part in some way, so it cannot vibrate without them."""


class Shaking:
    """Vibration, as the loop over meshes takes it.

    `study` solves the steady loads. `model` is its model, with what is to be judged. With `lifts`,
    the floors hold nothing of the motion.
    """

    def __init__(self, study: Analysis, model: Model, lifts: bool = False) -> None:
        self.study, self.model, self.lifts = study, model, lifts
        self._case = next(iter(study.cases))
        self._cuts: WallCuts | None = None
        self._is_taut: bool | None = None
        self._read: dict[Measure, Reading] = {}
        self.first = self._level(study.first, study.first_solves)
        self.plan: Plan

    def solve(self, sizing: SizeField, most_dofs: int, coarser: ShakenMesh) -> ShakenMesh:
        steady = self.study.solve(sizing, most_dofs, coarser)
        return self._level(steady, self.study.last_solves)

    def _level(self, steady: SolvedMesh, solves: Solves) -> ShakenMesh:
        progress.say(f"Finding the modes of {steady.mesh.dofs:,} unknowns")
        with self.study.timed("solve"):
            basis = self._basis(steady, solves)
            if is_first := self._is_taut is None:
                self._is_taut = self._is_stiffened(steady, basis)
                if self._is_taut and len(self.study.cases) > 1:
                    raise Taut
                basis = self._basis(steady, solves) if self._is_taut else basis
        self.study.last_solves = self.study.first_solves
        level = shaken_mesh(steady, self.model, basis, self.model.vibrations)
        if is_first:
            shown = [*level.solutions.values(), *level.alone.solutions.values()]
            self._cuts = cuts_of(self.study.model, level.body, level.mesh, level.zones, shown)
        return level.with_cuts(self._cuts)

    def _softening(self, steady: SolvedMesh, case: str) -> Softening | None:
        stress, loads = steady.solutions[case].point_stress, self.study.cases[case]
        given = self.model.supports, loads, stress, steady.materials
        return Softening(steady.parted_mesh, *given) if stress.any() else None

    def _is_stiffened(self, steady: SolvedMesh, basis: Basis) -> bool:
        for case in self.study.cases:
            if softening := self._softening(steady, case):
                modes = zip(basis.shapes[basis.is_mode], basis.hertz[basis.is_mode], strict=True)
                shares = (np.vdot(own, softening(own)) / (2 * np.pi * f) ** 2 for own, f in modes)
                if max(map(abs, shares), default=0) > _TAUT:
                    return True
        return False

    def _basis(self, steady: SolvedMesh, solves: Solves) -> Basis:
        model, loads = self.study.model, self.study.cases[self._case]
        if self.lifts:
            supports = [own for own in model.supports if not isinstance(own, Frictionless)]
            given = steady.mesh, steady.materials, model.replace(supports=supports)
            solves = CachedSolves(*given, self.study.solver)
        touches = getattr(steady.solutions[self._case], "touches", ())
        touched = np.concatenate([own.nodes[own.closed] for own in touches]) if touches else None
        softening = self._softening(steady, self._case) if self._is_taut else None
        with to_vibrate(solves, steady, self._case).held(loads) as held:
            if self.lifts and getattr(held.free, "names", None):
                raise Hops
            masses = carried(model.masses, loads)
            return basis_of(held, steady.mesh, masses, self.model.vibrations, softening, touched)

    def run(self) -> Analysed:
        study, first = self.study, self.first
        self.plan = plan = Plan(first)
        plan.lasting, plan.welding.loaded = {}, seams.Shaken
        spells = spells_of(self.model.vibrations)
        names = {name for spell in spells for name in spell}
        keys = [k for k, s in first.solutions.items() if _names(first, s) & names]
        plan.fatigue = [
            dataclasses.replace(own, rule=Tiring(own.rule, spells, keys))
            for own in plan.fatigue
            if isinstance(own.rule, Cyclic)
        ]
        target = study.quality.target
        targets = dict.fromkeys(self._figures(), target) | plan.targets(target)
        if self.model.mesh_size is None:
            targets |= self._eased(targets)
        limits = self.model.mesh_size is not None, study.deadline
        return self._analysed(refine(self, first, targets, study.quality, *limits))

    def _eased(self, targets: Mapping[Measure, float]) -> dict[Measure, float]:
        """Each mesh costs all the modes, so a large part that is far from its limits has fewer."""
        model, plan = self.model, self.plan
        judged = (own for own in targets if not isinstance(own, Alone | AtItsWorst))
        self._read = {own: self.read(own, self.first) for own in judged}
        used = []
        for own, reading in self._read.items():
            tires = own in plan.fatigue or getattr(own, "of_root", False)
            factor = model.cycle.required_factor if model.cycle and tires else None
            usage = reading.value * (factor or model.required_safety_factor)
            if isinstance(own, measure.PeakStress):
                solids = plan.materials[own.solid - 1 :][:1] if own.solid else plan.materials
                usage /= min(material.yield_strength or math.nan for material in solids)
            used.append(usage)
        most = max(filter(math.isfinite, used), default=1.0)
        share = min(self.first.mesh.dofs / _DEAR_DOFS, 1) ** 2
        times = max(_EASED * share * abs(1 / (most + 1e-300) - 1), 1)
        cap = min(_MOST_EASED * self.study.quality.target, _MOST_ERROR)
        shown = (own for own in targets if isinstance(own, Alone) and not hasattr(own.of, "at"))
        return {m: max(targets[m], min(times * targets[m], cap)) for m in (*self._read, *shown)}

    def _figures(self) -> Iterator[Measure]:
        for key in self.first.solutions:
            yield from peak_measures(self.model, len(self.first.materials), key)
        for name in self.first.motions:
            yield from (Alone(measure.PeakStress(case=name)), Alone(LargestDisplacement(case=name)))
            for probe in self.model.probes:
                yield Alone(measure.Stress(probe.at, case=name))
                yield Alone(measure.Deflection(probe.at, case=name))
        for criterion in self.model.criteria:
            yield from map(AtItsWorst, self._in_states(criterion))

    def _in_states(self, criterion: Criterion) -> Iterator[Measure]:
        assert isinstance(criterion.value, FOLLOWED)
        for key in self.first.solutions:
            if criterion.value.case in (None, self.first.load_case_of(key)):
                yield dataclasses.replace(criterion.value, case=key)

    def _analysed(self, refined: Refined[Any]) -> Analysed:
        plan, limits = self.plan, []
        for criterion in self.model.criteria:
            each = (
                Limit(criterion, str(own.case), own, refined.tracks[AtItsWorst(own)])
                for own in self._in_states(criterion)
            )
            limits.append(min(each, key=lambda limit: (limit.factor, limit.room)))
        return Analysed(
            refined=refined,
            plan=plan,
            strengths={key: strength_of(refined, plan, key) for key in refined.solved.solutions},
            limits=tuple(limits),
            fatigue=worst_of(refined, plan.fatigue, plan.fatigue[0].rule) if plan.fatigue else None,
        )

    def under(self, found: Analysed, vibrations: Sequence[Vibration]) -> Analysed:
        """The last mesh under other vibrations of the same names, which its modes reach."""
        last = found.solved
        assert isinstance(last, ShakenMesh)
        basis = next(iter(last.motions.values())).basis
        level = shaken_mesh(last.steady, self.model, basis, vibrations).with_cuts(self._cuts)
        tracks = {figure: Track(own.asked) for figure, own in found.refined.tracks.items()}
        for figure, track in tracks.items():
            track.record(read(figure, level), level, None)
        return self._analysed(Refined(level, None, tracks, (), found.refined.target))

    def read(self, figure: Measure, level: ShakenMesh) -> Reading:
        if level is self.first and figure in self._read:
            return self._read[figure]
        return dataclasses.replace(read(figure, level), price=level.mesh.dofs / _DEAR_DOFS)

    def margin(self, figure: Measure, reading: Reading) -> float:
        if isinstance(figure, Usage):
            return self.plan.margin(figure, reading.value)
        if isinstance(figure, measure.PeakStress):
            own = (
                self.plan.materials[figure.solid - 1 :][:1] if figure.solid else self.plan.materials
            )
            rated = all(material.yield_strength for material in own)
            return margin_to_limits(reading.value, own, self.model) if rated else math.inf
        is_shown = isinstance(figure, Alone) and not hasattr(figure.of, "at")
        if is_shown and (reading.is_dear or reading.maximum):
            return _SHOWN_ONLY * self.study.quality.target
        return 0.0

    def lesser_request(
        self, level: ShakenMesh, previous: ShakenMesh | None, target: float
    ) -> SizeRequest:
        # A further mesh costs all the modes, which spots that decide nothing are not worth.
        return SizeRequest()

    def summary(self, level: ShakenMesh, tracks: Mapping[Measure, Track]) -> Pass:
        peaks = (own.value for m, own in tracks.items() if isinstance(m, measure.PeakStress))
        moved = max(np.linalg.norm(s.displacement, axis=1).max() for s in level.solutions.values())
        highest = max(filter(math.isfinite, peaks), default=None)
        return Pass(level.mesh.dofs, len(level.mesh.tets), highest, float(moved))


def _names(level: ShakenMesh, solution: Any) -> set[str]:
    return {own.vibration.name for own in level.extremes[solution].motions}
