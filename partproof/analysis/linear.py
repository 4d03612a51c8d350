"""A model's solid, meshed and solved until its figures settle."""

import contextlib
import dataclasses
import math
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from partproof import measure, progress
from partproof.analysis import margins
from partproof.analysis.buckling.screen import Screen
from partproof.analysis.limits import in_load_cases, in_states, leaves_of
from partproof.analysis.points import check_points
from partproof.analysis.stiffness import WHOLE, Moduli, element_shares, with_moduli
from partproof.analysis.stress.endurance import endurance_of
from partproof.analysis.stress.hot_spots import lesser_spots_request
from partproof.analysis.stress.peak_patch import could_hold_the_peak, spots_to_solve_again
from partproof.analysis.stress.plan import Plan, margin_to_limits, peak_measures
from partproof.analysis.stress.usage import Usage
from partproof.analysis.targets import of_other_instants, targets_of
from partproof.analysis.whirl import CLEAR, FOLLOWED, SOUGHT, spins_of
from partproof.deadline import NEVER, Deadline, spend
from partproof.errors import AnalysisError
from partproof.findings import Pass
from partproof.geometry.body import Body
from partproof.materials.layers import infill_of
from partproof.mesh import mesher
from partproof.mesh.elements import Locator
from partproof.mesh.size_field import SizeField
from partproof.model.loads import Load, Temperature
from partproof.model.model import Model
from partproof.model.supports import Frictionless
from partproof.refine.convergence import Reading, Track
from partproof.refine.elastic.assumptions import Assumptions
from partproof.refine.elastic.cached_solves import CachedSolves, Solves
from partproof.refine.elastic.cubic_patch import with_cubic_patch
from partproof.refine.elastic.cut_places import cuts_of
from partproof.refine.elastic.cycling_part import CyclingParts
from partproof.refine.elastic.fit_opening import OPENING_ERROR, FitOpening
from partproof.refine.elastic.linearisation import Linearised
from partproof.refine.elastic.readings import LargestDisplacement, read
from partproof.refine.elastic.singular_edges import singular_edges
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.surface_fit import surface_fitted
from partproof.refine.elastic.wall_cuts import WallCuts
from partproof.refine.elastic.zone_reach import find_zones
from partproof.refine.loop import REFINING_SHARE, Quality, Refined, refine
from partproof.refine.size_request import SizeRequest
from partproof.refine.zones import Zones
from partproof.solve.elastic.one_sided import OneSided
from partproof.solve.elastic.seats import is_loose
from partproof.solve.elastic.solution import Modes, Solution
from partproof.solve.heat.steady import Warmth, conduct
from partproof.tet_mesh import Mesh

# A first mesh only has to find the hot spots; a finer one costs more than the pass it saves.
_FIRST_ELEMENTS = 1500
# More keep a very thin wall's elements in shape, and delay the first figures.
_MOST_FIRST_ELEMENTS = 12_000
# A floor's pull, as a share of the forces, that matters if only a fine mesh has shown it.
HARMLESS_PULL = 0.01
# The counts of modes that are tried, until they reach past a spin.
_MODES_OF_A_SPIN = (3, 8, 20)
# In targets, and at most: the error allowed with an infill. A skin that cuts through elements
# settles slowly, and the foam that stands for the infill is far rougher than this.
_WITH_INFILL, _ROUGHEST = 8.0, 0.12
# The work of an element outside the equation solver, in the budget's seconds.
_SOLVING = 2e-5


class Unseated(Exception):
    """Linear solves cannot tell where the part rests on a floor that only pushes."""


class Analysis:
    """Linear elasticity, as the loop over meshes takes it."""

    level: type[SolvedMesh] = SolvedMesh
    refining_share = REFINING_SHARE
    # The state past a snap decides nothing, and is dear: it is found only if the model asks.
    follows_snaps = True
    seeks_buckling = True
    # Whether its levels are only the steady states of a vibration, with nothing to be read of them.
    is_bare = False
    # The multiple of the loads that is known to fail the part in some other state.
    known_limit = math.inf
    # Where they differ from the materials' own, place by place.
    moduli: Moduli | None = None

    def __init__(
        self, model: Model, body: Body, quality: Quality, solver: str, deadline: Deadline = NEVER
    ) -> None:
        self.deadline = deadline
        self.materials = model.materials(len(body.volumes))
        self._has_infill = any(infill_of(own) < 1 for own in self.materials)
        if self._has_infill:
            quality = dataclasses.replace(
                quality, target=min(_WITH_INFILL * quality.target, _ROUGHEST)
            )
        self.model, self.body, self.quality, self.solver = model, body, quality, solver
        self.cases = model.all_load_cases()
        targets = targets_of(model, len(self.materials), quality)
        # A collapse is found on meshes of its own.
        self.of_collapse = {m: t for m, t in targets.items() if isinstance(m, measure.LimitFactor)}
        self.targets = {m: t for m, t in targets.items() if m not in self.of_collapse}
        self.timings: dict[str, float] = defaultdict(float)
        self.screen = Screen(self.timed, deadline)
        self._assumptions = Assumptions(model)
        self._zones: Zones | None = None
        self._cuts: WallCuts | None = None
        self._linearised: dict[str, Linearised] = {}
        self._last: dict[str, Solution] = {}
        self._cycling = CyclingParts(model)
        self._meshes = 0
        self.plan: Plan
        # What has solved the first mesh, and the modes there of each load case that spins.
        self.first_solves: Solves
        self.last_solves: Solves
        self.spinning: dict[str, Modes] = {}
        # The peaks on which only the static safety factor rests.
        self._own_peaks: set[measure.Measure] = set()
        # A strength that is missing is better said before the solve than after.
        for material in self.materials if model.cycle else ():
            endurance_of(model.cycle, material, body.wall)  # type: ignore[arg-type]

    def first_sizing(self) -> SizeField:
        with self.timed("mesh"):
            size = self.model.mesh_size or self._first_size()
            return mesher.first_sizing(self.body, size, "all" if self.model.mesh_size else "cheap")

    @cached_property
    def first(self) -> SolvedMesh:
        return self._first(self.first_sizing())

    def run(self) -> Refined[SolvedMesh]:
        first = self.first
        self._follow_spins(first)
        for criterion in self.model.criteria:
            for figure in in_states(criterion, first):
                if figure not in self.of_collapse:
                    self.targets.setdefault(figure, self.quality.target)
        for key in (key for key in first.solutions if key not in self.cases):
            further = (
                *peak_measures(self.model, len(self.materials), key),
                LargestDisplacement(case=key),
            )
            self.targets |= dict.fromkeys(further, self.quality.target)
        self.targets |= dict.fromkeys(map(FitOpening, first.tested.gripping), OPENING_ERROR)
        self.plan = Plan(first)
        self.materials = tuple(self.plan.materials)
        self.targets |= self.plan.targets(self.quality.target)
        plain = (m for own in self.plan.static.values() for m in own)
        self._own_peaks = {m for m in plain if self.model.cycle is None} - self.asked
        spared = of_other_instants(first, self.plan, self.quality.target)
        self.targets |= {m: t for m, t in spared.items() if m not in self.asked}
        single_mesh = self.model.mesh_size is not None
        limits = single_mesh, self.deadline, self.refining_share
        if is_large := first.mesh.dofs > margins.LARGE_DOFS:
            self.first_solves.forget()
        with contextlib.nullcontext() if is_large else self.screen.looking_ahead():
            return refine(self, first, self._allowed(), self.quality, *limits)

    @cached_property
    def asked(self) -> set[measure.Measure]:
        """The measures of the model's own checks and criteria."""
        cases = (m for own in self.model.criteria for m in in_load_cases(own, self.model))
        return {*self.model.measures(), *(leaf for m in cases for leaf in leaves_of(m))}

    def _follow_spins(self, first: SolvedMesh) -> None:
        """The frequencies that lie near a spin have to settle, too."""
        for case, spin in spins_of(self.model):
            hertz, solves = abs(spin.value) / 60, to_vibrate(self.first_solves, first, case)
            # The resonance is then left open.
            with self.timed("solve"), contextlib.suppress(AnalysisError):
                for count in _MODES_OF_A_SPIN:
                    modes = self.spinning[case] = solves.frequencies(self.cases[case], count)
                    if modes.values[-1] > SOUGHT * hertz or modes.values[0] > CLEAR * hertz:
                        break
                if modes.values[0] < CLEAR * hertz:
                    count = min(int((modes.values < FOLLOWED * hertz).sum()) + 1, len(modes.values))
                    for number in range(1, count + 1):
                        own = measure.Frequency(number, case=case)
                        self.targets.setdefault(own, self.quality.target)
                    if case not in first.vibration or count > len(first.vibration[case].values):
                        first.vibration[case] = modes  # type: ignore[index]

    def forget(self) -> None:
        """Gives back the factors' memory, before a further analysis takes as much."""
        self.first_solves.forget()

    def _allowed(self) -> dict[measure.Measure, float]:
        return self.targets

    def _first(self, sizing: SizeField) -> SolvedMesh:
        return self.solve(sizing, mesher.MOST_DOFS)

    def read(self, measure: measure.Measure, level: SolvedMesh) -> Reading:
        own = dataclasses.replace(read(measure, level), price=level.mesh.dofs / margins.DEAR_DOFS)
        could_turn = isinstance(measure, Usage) and own.sharing > self.plan.margin(
            measure, own.value
        )
        return own.with_sharing_counted() if could_turn and own.value > 0 else own

    def margin(self, figure: measure.Measure, reading: Reading) -> float:
        target = self.quality.target
        if isinstance(figure, measure.Frequency) and not self.spinning:
            return margins.of_frequency(figure, reading, self.model, target)
        if isinstance(figure, measure.PeakStress) and figure in self._own_peaks:
            own = [self.materials[figure.solid - 1]] if figure.solid else self.materials
            return margin_to_limits(reading.value, own, self.model)
        if isinstance(figure, Usage):
            return margins.of_usage(figure, reading, self.plan, target)
        return margins.of_shown(figure, reading, target)

    def lesser_request(
        self, level: SolvedMesh, previous: SolvedMesh | None, target: float
    ) -> SizeRequest:
        return lesser_spots_request(level, previous, target)

    def summary(self, level: SolvedMesh, tracks: Mapping[measure.Measure, Track]) -> Pass:
        peaks = [
            tracks[peak].value
            for case in level.solutions
            for peak in peak_measures(self.model, len(self.materials), case)
        ]
        moved = max(tracks[LargestDisplacement(case=case)].value for case in level.solutions)
        highest = max(filter(math.isfinite, peaks), default=None)
        return Pass(level.mesh.dofs, len(level.mesh.tets), highest, moved)

    def _first_size(self) -> float:
        body = self.body
        # Elements much wider than a wall is thick bend too stiffly and solve slowly.
        size = min(mesher.size_for(body, _FIRST_ELEMENTS), body.diagonal / 6, 6 * body.wall)
        return max(size, mesher.size_for(body, _MOST_FIRST_ELEMENTS))

    def _modes(self, kind: type, case: str | None = None) -> int:
        """How many modes of a kind are read, in one load case."""
        first = next(iter(self.cases))
        asked = [m for m in (*self.targets, *self.asked) if isinstance(m, kind)]
        return max((m.mode for m in asked if case in (None, m.case or first)), default=0)  # type: ignore[attr-defined]

    @contextlib.contextmanager
    def timed(self, name: str) -> Iterator[None]:
        start = time.perf_counter()
        try:
            yield
        finally:
            self.timings[name] += time.perf_counter() - start

    def solve(
        self, sizing: SizeField, most_dofs: int, coarser: SolvedMesh | None = None
    ) -> SolvedMesh:
        model, self._meshes = self.model, self._meshes + 1
        progress.say(f"Mesh {self._meshes}: meshing")
        with self.timed("mesh"):
            if coarser is None:
                mesh = mesher.mesh_body(self.body, sizing, most_dofs)
            else:
                matters = partial(could_hold_the_peak, coarser)
                mesh = mesher.finer_mesh(self.body, sizing, most_dofs, coarser, matters)
        spend(_SOLVING * len(mesh.tets) * len(self.cases))
        locator = Locator(mesh)
        if self._zones is None:
            check_points(model, self.body, locator, sizing.largest)
        progress.say(f"Mesh {self._meshes}: solving {mesh.dofs:,} unknowns")
        with self.timed("solve"):
            warmth = conduct(model, self.body, mesh, self.materials) if model.heat else None
            mesh = with_moduli(mesh, model, warmth, self.moduli) if self.moduli else mesh
            solutions, solves, more = self._solutions(mesh, warmth, self.warming(warmth))
            buckling = {
                case: self._to_buckle(solves, case, more).buckling(loads, count)
                for case, loads in self.cases.items()
                if (count := self._modes(measure.BucklingFactor, case))
            }
        if self._zones is None:
            self._zones = self._find_zones(mesh, solutions)
            if not self.is_bare:
                self._cuts = cuts_of(model, self.body, mesh, self._zones, solutions.values())
        solved = self.level(
            self.body,
            self._zones,
            sizing,
            mesh,
            locator,
            model,
            self.materials,
            solutions,
            {},
            buckling,
            cuts=self._cuts,
            coarser=self._linearised,
            warmth=warmth,
            expects_patch=not (
                self.is_bare or model.is_nonlinear or more.get("cycling") or self._has_infill
            ),
            **more,
        )
        if "first" not in vars(self):
            self.first_solves = solves
        if self.is_bare:
            self.last_solves = solves
            return solved
        with self.timed("solve"):
            for case, loads in self.cases.items():
                if count := self._modes(measure.Frequency, case):
                    own = to_vibrate(solves, solved, case).frequencies(loads, count)
                    solved.vibration[case] = own  # type: ignore[index]
        solutions |= {case: surface_fitted(solved, case) for case in solutions}
        if coarser is not None and solved.expects_patch:
            with self.timed("solve"):
                solved = self._with_cubic_patch(solved, solves)
        self._offer(solved, solves)
        # Under a cycle a cut may govern by its range, though its stress is low in every solution.
        if self._cuts is not None and model.cycle is None:
            self._linearised = {key: solved.across_cuts(own) for key, own in solutions.items()}
        return solved

    def _with_cubic_patch(self, solved: SolvedMesh, solves: Solves) -> SolvedMesh:
        assert isinstance(solves, CachedSolves)
        spots = spots_to_solve_again(solved, self.targets)
        loads = {**self.cases, **solved.tested.loads}

        def enrich(key: str, *where: Any) -> Any:
            return solves.cubic_stress(key, loads[key], solved.solutions[key], *where)

        return with_cubic_patch(solved, spots, enrich) if len(spots.tops) else solved

    def _to_buckle(self, solves: Solves, case: str, more: Mapping[str, Any]) -> Solves:
        """A limit on a buckling factor is read on loose pins. A check's formula has tight ones."""
        figures = (own for each in self.model.criteria for own in in_load_cases(each, self.model))
        is_limited = any(
            isinstance(m, measure.BucklingFactor) for f in figures for m in leaves_of(f)
        )
        if is_limited and "tested" in more and isinstance(solves, CachedSolves):
            return solves.on_seats(seats) if (seats := more["tested"].seats_of(case)) else solves
        return solves

    def warming(self, warmth: Warmth | None) -> tuple[Load, ...]:
        expands = any(material.thermal_expansion is not None for material in self.materials)
        return (Temperature(warmth),) if warmth and expands else ()

    def _solutions(
        self, mesh: Mesh, warmth: Warmth | None, warming: Sequence[Load]
    ) -> tuple[dict[str, Solution], Solves, dict[str, Any]]:
        """The solutions by their keys, what has the modes, and further fields of the level."""
        solves = CachedSolves(mesh, self.materials, self.model, self.solver, warming)
        solutions = {c: solves.solution(ls, self._last.get(c)) for c, ls in self.cases.items()}
        self._last = dict(solutions)
        tested = self._assumptions.tested(solves, solutions)
        solutions |= tested.solutions
        pulls = any(share > HARMLESS_PULL for share in tested.untested.values())
        if pulls or not all(own.settled for own in tested.seated.values()):
            model = self.model
            if not model.fits and any(isinstance(own, Frictionless) for own in model.supports):
                raise Unseated
        cycling = self._cycling.of(solves, solutions, tested)
        return solutions, solves, {"tested": tested, "cycling": cycling}

    def _find_zones(self, mesh: Mesh, solutions: Mapping[str, Solution]) -> Zones:
        causes = singular_edges(self.model, self.body, self.materials, list(solutions.values()))
        return find_zones(self.model, self.body, mesh, causes)

    def _offer(self, solved: SolvedMesh, solves: Solves) -> None:
        if self.seeks_buckling:
            self.screen.offer(solved, solves)


def to_vibrate(solves: Solves, level: SolvedMesh, case: str) -> Solves:
    """With the modulus that heat leaves, and free to tilt on loose pins."""
    model = level.model
    if isinstance(solves, CachedSolves) and any(map(is_loose, model.supports)):
        solves = solves.on_seats(OneSided(level.mesh, model.supports, model.fits).unloaded_seats())
    if (shares := element_shares(level, case, lasts=False)).min() > WHOLE:
        return solves
    return solves.on(dataclasses.replace(level.mesh, stiffness=shares))
