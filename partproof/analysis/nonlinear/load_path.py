"""A model with contact, large deflection or plasticity, meshed and solved until it settles."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from partproof import measure, progress
from partproof.analysis.linear import Analysis
from partproof.analysis.stress.plan import sized_materials
from partproof.analysis.stress.usage import Usage
from partproof.deadline import Deadline, OutOfTime, within
from partproof.errors import FreeToMove, NoConvergence
from partproof.geometry.body import Body
from partproof.mesh import mesher
from partproof.mesh.size_field import SizeField
from partproof.model.cycle import blocks_of
from partproof.model.loads import Load
from partproof.model.model import Model
from partproof.model.supports import moves
from partproof.refine.convergence import Reading
from partproof.refine.elastic.cached_solves import CachedSolves, Solves
from partproof.refine.elastic.readings import LargestDisplacement
from partproof.refine.elastic.singular_edges import singular_edges
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.temperatures import is_warmed
from partproof.refine.elastic.zone_reach import find_zones
from partproof.refine.loop import Quality
from partproof.refine.nonlinear.contact_zones import bolt_places, contact_edges
from partproof.refine.nonlinear.flanks import with_flank_zones
from partproof.refine.nonlinear.patches import patches_of
from partproof.refine.nonlinear.path_solves import PathMesh, PathSolves, Problem
from partproof.refine.nonlinear.readings import PlasticStrain
from partproof.refine.size_request import SizeRequest
from partproof.refine.zones import Zones
from partproof.solve.elastic.solution import Solution
from partproof.solve.elastic.tensors import von_mises
from partproof.solve.heat.steady import Warmth
from partproof.solve.nonlinear.fields import PathSolution
from partproof.solve.nonlinear.load_case import Collapsed, LoadCase
from partproof.tet_mesh import Mesh

AS_ASSEMBLED, ON_THE_WAY = "as assembled", "on the way"
# Meshes, and unknowns, that may be spent on finding the patches; and their share of the time.
_MOST_SEEDINGS, _MOST_SEEDED_DOFS, _SEEDING_SHARE = 6, 400_000, 0.5
# In the quality's targets: the error of a patch's pressure, and of a plastic strain.
_OF_PRESSURE, _OF_STRAIN = 2.0, 10.0
# The same for any figure of a ride. Each further mesh of one costs some sixty steps.
_OF_A_RIDE = 3.0
# A stress on the way that is this much above the last is judged as well.
_HIGHER = 1.03
# Of the highest stress in any load case: the least that a case's own error is measured by.
_LESSER = 0.3
# A figure at half of the governing usage may be off by so many targets. A lesser one may be off by
# the second figure, or by what `_LESSER` allows if that is more.
_EASING, _MOST_EASE = 6.0, 8.0
# A path on so many unknowns takes some five seconds.
DEAR_DOFS = 60_000
# In targets: the margin of a pressure that nobody asked for, on such a mesh.
_SHOWN_PRESSURE = 18.0
# A figure that is asked for more closely than this would see where the iterations stop.
_EXACTING = 1e-3
# One state stands for another, in a search for buckling, if their strain energies are this close.
_ALIKE = 0.25
# The price of such a mesh, which takes dozens of solves.
_DEAR_PRICE = 3.4


class CarriesNothing(Exception):
    """The part slides or tips under any share of its loads, so there is no field to refine."""

    def __init__(self, collapsed: Collapsed) -> None:
        self.collapsed = collapsed


def _is_meant_to_snap(model: Model) -> bool:
    """Whether a travel leads it past a round shape or another solid."""
    shapes = (getattr(support, "against", None) for support in model.supports)
    rides = model.assembly or any(shape and shape.kind != "plane" for shape in shapes)
    return rides and any(map(moves, model.supports))


def buckles(path: LoadCase) -> bool:
    return path.unstable is not None and not _is_meant_to_snap(path.equations.model)


def _ease(figure: measure.Measure, level: SolvedMesh) -> float:
    """How many times the target a figure may be off: that of a solid or a state that is far from
    governing costs a whole path to settle, and decides nothing."""
    case = figure.rule.keys[0] if isinstance(figure, Usage) else level.case_of(figure.case)
    mesh, clear, usages = level.mesh, level.depth >= 1, dict[tuple[str, int], float]()
    are_rated = all(m.yield_strength and not m.is_brittle for m in level.materials)
    for solid, material in enumerate(level.materials, 1):
        nodes = mesh.tets[mesh.tet_solids == solid, :4]
        tops = {
            key: float((own.von_mises * clear)[nodes].max()) for key, own in level.solutions.items()
        }
        strength = (
            material.yield_strength
            if are_rated and not is_warmed(level.model)
            else max(tops.values())
        )
        usages |= {(key, solid): top / (strength + 1e-300) for key, top in tops.items()}
    chosen = vars(figure).get("solid")
    own = max(u for (key, solid), u in usages.items() if key == case and chosen in (None, solid))
    share = own / (max(usages.values()) + 1e-300) + 1e-12
    return max(1.0, _LESSER / share, min(_MOST_EASE, _EASING * (1 / share - 1)))


def _stands_for(states: Mapping[str, Solution], solved: SolvedMesh) -> bool:
    """Whether each load case's state is as strained as its path, at the end and on the way."""
    energies = {case: own.element_energy.sum() for case, own in states.items()}
    return all(
        math.isclose(energies[solved.load_case_of(key)], own.element_energy.sum(), rel_tol=_ALIKE)
        for key, own in solved.solutions.items()
        if not key.endswith(AS_ASSEMBLED)
    )


class PathAnalysis(Analysis):
    """A load case in `ceilings` is followed only to that multiple, since it collapses beyond."""

    level = PathMesh
    # The factors take further paths on the last mesh.
    refining_share = 0.6

    def __init__(
        self,
        model: Model,
        body: Body,
        quality: Quality,
        solver: str,
        deadline: Deadline,
        ceilings: Mapping[str, float],
    ) -> None:
        super().__init__(model, body, quality, solver, deadline)
        self._ceilings, self._on_the_way = ceilings, dict[str, bool]()
        self._solves: PathSolves | None = None
        self._paths: dict[str, LoadCase] = {}
        self._cycle_touches: list[Any] = []
        self._is_fitted: bool | None = None
        self._has_no_small_state = False

    def solve(
        self, sizing: SizeField, most_dofs: int, coarser: SolvedMesh | None = None
    ) -> SolvedMesh:
        self._paths = coarser.paths if isinstance(coarser, PathMesh) else {}
        finer = super().solve(sizing, most_dofs, coarser)
        self._paths.clear()
        return finer

    def forget(self) -> None:
        super().forget()
        if self._solves is not None:
            self._solves.forget()

    def _allowed(self) -> dict[measure.Measure, float]:
        return {
            m: target * (_OF_A_RIDE if self._rides else 1) for m, target in self.targets.items()
        }

    def _first(self, sizing: SizeField) -> SolvedMesh:
        """A contact smaller than an element cannot be seen, so it is looked for first."""
        level = super()._first(sizing)
        for _ in range(_MOST_SEEDINGS if self.model.mesh_size is None else 0):
            seeds = [p.seeds() for _, p in self._patches(level) if not p.is_seen]
            if not seeds:
                break
            progress.say("Looking for where the faces touch")
            sizing = level.sizing.refined(*map(np.concatenate, zip(*seeds, strict=True)))
            try:
                with within(self.deadline.left(_SEEDING_SHARE)):
                    level = self.solve(sizing, _MOST_SEEDED_DOFS, level)
            except (OutOfTime, mesher.TooLarge, mesher.Unmeshable, NoConvergence):
                break
        for case, patch in self._patches(level):
            pressure = measure.ContactPressure(contact=patch.touch.face.name, case=case)
            self.targets.setdefault(pressure, _OF_PRESSURE * self.quality.target)
        for key in level.solutions if self.model.plasticity else ():
            self.targets[PlasticStrain(case=key)] = _OF_STRAIN * self.quality.target
        return level

    def _patches(self, level: SolvedMesh) -> list[tuple[str, Any]]:
        assert isinstance(level, PathMesh)
        cases = [case for case in self.cases if case not in level.collapsed]
        return [(c, p) for c in cases for p in patches_of(level, level.path_solution(c).touches)]

    def _solutions(
        self, mesh: Mesh, warmth: Warmth | None, warming: Sequence[Load]
    ) -> tuple[dict[str, Solution], Solves, dict[str, Any]]:
        model, reach = self.model, 0.0
        if self._solves is not None:
            reach = self._solves.equations.reach
            self._solves.forget()
        elif model.plasticity:
            self.materials = tuple(sized_materials(model, self.body, mesh)[0])
        given = model, self.body, self.materials, self.solver, warming, warmth
        exacting = min(self.targets.values()) < _EXACTING
        problem = Problem(
            *given, bool(model.large_deflection), bool(model.plasticity), exacting=exacting
        )
        follows = self.follows_snaps or _is_meant_to_snap(model)
        problem = dataclasses.replace(problem, follows_snaps=follows)
        solves = self._solves = PathSolves(problem, mesh, reach)
        paths = {
            case: solves.case(loads, self._ceilings.get(case, 1.0), self._paths.get(case))
            for case, loads in self.cases.items()
        }
        collapsed = {
            c: found for c, p in paths.items() if (found := solves.collapsed or p.collapsed)
        }
        for case, found in collapsed.items():
            if not paths[case].end.strained.stress.any():
                raise CarriesNothing(found)
        solutions: dict[str, Solution] = {c: path.solution(path.end) for c, path in paths.items()}
        for case, path in paths.items():
            if self._is_worse_on_the_way(case, path):
                solutions[f"{case}, {ON_THE_WAY}"] = path.solution(path.worst)
        first, path = next(iter(paths.items()))
        # A preload is judged with the loads, by the multiple of them that the part takes.
        if self._is_fitted is None:
            self._is_fitted = bool(path.equations.contacts.is_fitted and path.marks)
        if self._is_fitted and not model.bolts:
            solutions[f"{first}, {AS_ASSEMBLED}"] = path.solution(path.start)
        states: dict[tuple[str, float], Solution] = {}
        if model.cycle is not None:
            multiples = sorted({m for block in blocks_of(model.cycle) for m in block.stations})
            # A range of stress stands for one of strain, which yielding would hide.
            elastic = dataclasses.replace(problem, yields=False)
            swung = PathSolves(elastic, mesh, reach) if model.plasticity else solves
            for case, loads in self.cases.items():
                ends, gave_way = swung.case(loads).cycled(multiples)
                states |= {(case, m): swung.case(loads).solution(end) for m, end in ends.items()}
                collapsed |= {case: gave_way} if gave_way and case not in collapsed else {}
            if (key := f"{first}, {AS_ASSEMBLED}") in solutions:
                states |= {(key, multiple): solutions[key] for multiple in multiples}
            self._cycle_touches = [t for s in states.values() for t in s.touches]  # type: ignore[attr-defined]
        more: dict[str, Any] = {"paths": paths, "collapsed": collapsed, "states": states}
        more["unstable"] = {case: path.unstable for case, path in paths.items()}
        return solutions, self._for_modes(solves), more

    def _is_worse_on_the_way(self, case: str, path: LoadCase) -> bool:
        """The first mesh decides, so that the same solutions are followed on all."""
        solids = path.equations.solids
        snaps = solids.large and path.is_driven and len(path.equations.contacts) > 0
        if snaps and not path.collapsed:
            assert path.unloaded is not None  # It may be strained more on its way back.
        last, worst = (von_mises(s.strained.stress).max() for s in (path.end, path.worst))
        return self._on_the_way.setdefault(
            case, snaps or bool(solids.large and worst > _HIGHER * last)
        )

    @property
    def _rides(self) -> bool:
        """Whether a travel may lead it past something, which no small deflection stands for."""
        model = self.model
        return bool(
            model.large_deflection and model.has_contact and any(map(moves, model.supports))
        )

    def _for_modes(self, solves: PathSolves) -> Solves:
        model, problem = self.model, solves.problem
        if not model.has_contact:
            return CachedSolves(solves.mesh, self.materials, model, self.solver, problem.warming)
        wanted = self._modes(measure.Frequency) or self._modes(measure.BucklingFactor)
        searched = not (self._has_no_small_state or self.screen.is_offered)
        if (problem.large or problem.yields) and (wanted or searched):
            return PathSolves(problem.elastic(), solves.mesh, solves.equations.reach)
        return solves

    def _offer(self, solved: SolvedMesh, solves: Solves) -> None:
        """Buckling is looked for about the elastic state."""
        assert isinstance(solved, PathMesh)
        is_done = self.screen.is_offered or self._has_no_small_state or not self.seeks_buckling
        if is_done or solved.collapsed:
            return
        # A ride is tried once, and only if it ends as strained as it has been.
        self._has_no_small_state = self._rides
        if self._rides and not _stands_for(solved.solutions, solved):
            return
        if self.model.large_deflection or self.model.plasticity:
            try:
                elastic = {case: solves.solution(loads) for case, loads in self.cases.items()}
            except (FreeToMove, NoConvergence):
                # Only its change of shape holds it, and the path tests that for stability.
                return
            if self._rides and not _stands_for(elastic, solved):
                return
            solved = dataclasses.replace(solved, solutions=elastic, _nodal_errors={})
        self.screen.offer(solved, solves)

    def _find_zones(self, mesh: Mesh, solutions: Mapping[str, Solution]) -> Zones:
        model, body = self.model, self.body
        assert self._solves is not None
        touches = [t for s in solutions.values() if isinstance(s, PathSolution) for t in s.touches]
        causes = contact_edges(model, body, mesh, [*touches, *self._cycle_touches])
        causes |= singular_edges(model, body, self.materials, list(solutions.values()))
        causes, flanks = with_flank_zones(causes, model, body, mesh, self.materials, touches)
        zones = find_zones(model, body, mesh, causes)
        more = bolt_places(self._solves.equations.fasteners.lines)
        return Zones([*zones.places, *flanks, *more], zones.notches)

    def read(self, figure: measure.Measure, level: SolvedMesh) -> Reading:
        assert isinstance(level, PathMesh)
        reading = super().read(figure, level)
        reading = dataclasses.replace(reading, price=_DEAR_PRICE * self._is_dear)
        if level.collapsed or self._ceilings:
            # Short of a collapse no figure is the part's, and none is worth a finer mesh.
            return dataclasses.replace(reading, singular=True, request=lambda _: SizeRequest())
        is_own = isinstance(figure, Usage | measure.PeakStress) and figure not in self.asked
        has_buckled = any(map(buckles, level.paths.values()))
        if has_buckled and (
            is_own or isinstance(figure, LargestDisplacement | measure.ContactPressure)
        ):
            # It has failed on the way, whatever the stress in the shape that it fell into.
            return dataclasses.replace(reading, singular=True, request=lambda _: SizeRequest())
        if is_own and self.model.cycle is None:
            reading = dataclasses.replace(reading, scale=reading.scale * _ease(figure, level))
        if is_own and self.model.plasticity and figure not in self.plan.fatigue:
            strain = level.path_solution(figure.case).plastic_strain
            if strain is not None and strain[level.depth >= 1].any():
                # A stress that has reached yield says nothing more; the strain does.
                eased = {"error_estimate": 0.0, "around": None, "scale": 3 * reading.scale}
                return dataclasses.replace(reading, **eased)  # type: ignore[arg-type]
        return reading

    @property
    def _is_dear(self) -> bool:
        return self._solves is not None and self._solves.mesh.dofs > DEAR_DOFS

    def margin(self, figure: measure.Measure, reading: Reading) -> float:
        is_shown = isinstance(figure, measure.ContactPressure) and figure not in self.asked
        if is_shown and self._is_dear:
            return _SHOWN_PRESSURE * self.quality.target
        return super().margin(figure, reading)

    def lesser_request(
        self, level: SolvedMesh, previous: SolvedMesh | None, target: float
    ) -> SizeRequest:
        # A further mesh costs a whole path, which spots that decide nothing are not worth.
        return SizeRequest()
