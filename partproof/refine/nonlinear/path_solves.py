"""One mesh's load paths."""

from __future__ import annotations

import contextlib
import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from partproof.errors import FreeToMove
from partproof.geometry.body import Body
from partproof.materials import Material
from partproof.model.loads import Load
from partproof.model.model import Model
from partproof.model.supports import travel_of
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.temperatures import LEAST_SHARE, hottest, is_warmed
from partproof.solve.elastic import modes
from partproof.solve.elastic.seats import Seat
from partproof.solve.elastic.second_order import SecondOrder, second_order
from partproof.solve.elastic.solution import Buckling, Modes
from partproof.solve.element import STIFFNESS
from partproof.solve.heat.steady import Warmth
from partproof.solve.linalg.compiled import quiet_blas
from partproof.solve.nonlinear.equations import Equations
from partproof.solve.nonlinear.fields import PathSolution
from partproof.solve.nonlinear.linearised import held_as_in
from partproof.solve.nonlinear.load_case import Collapsed, LoadCase, assembled
from partproof.solve.plastic.flow import Flow
from partproof.tet_mesh import Mesh

# Of the part's size: how far apart faces are first looked at, and at most.
_FIRST_REACH, _FURTHEST = 0.03, 0.5


@dataclass(frozen=True)
class Problem:
    """A model as it is to be solved, which may be simpler than the model says."""

    model: Model
    body: Body
    materials: Sequence[Material]
    solver: str
    warming: Sequence[Load] = ()
    warmth: Warmth | None = None
    large: bool = False
    yields: bool = False
    hardens: bool = True
    exacting: bool = False
    seats: Sequence[Seat] = ()
    follows_snaps: bool = True

    @property
    def first_reach(self) -> float:
        travels = (math.hypot(*travel_of(support)) for support in self.model.supports)
        return _FIRST_REACH * self.body.diagonal + 2 * max(travels, default=0.0)

    def elastic(self) -> Problem:
        """At small deflection."""
        return dataclasses.replace(self, large=False, yields=False)

    @quiet_blas()
    def equations(self, mesh: Mesh, reach: float) -> Equations:
        given = self.model, self.body, mesh, self.materials
        direct = self.solver == "reference"
        equations = Equations(*given, reach, self.large, direct, self.yields, self.seats)
        equations.exacting, equations.follows_snaps = self.exacting, self.follows_snaps
        if self.yields:
            solids, shares = equations.solids, np.ones((len(mesh.tets), 4))
            for solid, material in enumerate(self.materials if is_warmed(self.model) else (), 1):
                own = mesh.tet_solids == solid
                points = (STIFFNESS.shapes @ mesh.points[mesh.tets[own]]).reshape(-1, 3)
                celsius = hottest(self.model, self.warmth, solid, points).reshape(-1, 4)
                shares[own] = material.strength_left(celsius).clip(LEAST_SHARE)
            curves = [m.flow_curve[: None if self.hardens else 1] for m in self.materials]
            solids.let_flow(Flow(solids.lame, solids.volumes, mesh.tet_solids, curves, shares))
        return equations


class PathSolves:
    """Faces are looked at further and further apart, until all that could touch are known."""

    def __init__(self, problem: Problem, mesh: Mesh, reach: float = 0.0) -> None:
        self.problem, self.mesh = problem, mesh
        self._build(max(reach, problem.first_reach))
        # Each keeps its loads alive, so that no later ones get the same id.
        self._cases: dict[int, tuple[Sequence[Load], LoadCase]] = {}
        self._buckled: dict[tuple[int, int, float], Buckling] = {}

    def _build(self, reach: float) -> None:
        self.equations = self.problem.equations(self.mesh, reach)
        self.assembled, self.collapsed = assembled(self.equations)

    def forget(self) -> None:
        self.equations.solver.forget()

    def on(self, mesh: Mesh) -> PathSolves:
        return PathSolves(self.problem, mesh, self.equations.reach)

    def case(
        self, loads: Sequence[Load], multiple: float = 1.0, coarser: LoadCase | None = None
    ) -> LoadCase:
        if id(loads) not in self._cases:
            self._cases[id(loads)] = loads, self._followed(loads, multiple, coarser)
        return self._cases[id(loads)][1]

    def _followed(
        self, loads: Sequence[Load], multiple: float, coarser: LoadCase | None
    ) -> LoadCase:
        model, furthest = self.problem.model, _FURTHEST * self.problem.body.diagonal
        may_meet = model.assembly or any(getattr(s, "against", None) for s in model.supports)
        if self.collapsed:
            return LoadCase(self.equations, self.assembled, (), 0.0)
        while True:
            reach = self.equations.reach
            is_last = not may_meet or reach >= furthest
            try:
                acting = (*loads, *self.problem.warming)
                case = LoadCase(self.equations, self.assembled, acting, multiple, coarser)
            except FreeToMove:
                if is_last:
                    raise
                self._build(furthest)
                continue
            needed = 2 * max((mark.deflection for mark in case.marks), default=0.0)
            if case.collapsed and case.collapsed.cause != "collapse" and not case.collapsed.share:
                needed = furthest
            if is_last or needed <= reach:
                return case
            self._build(min(2 * needed, furthest))

    def solution(self, loads: Sequence[Load]) -> PathSolution:
        case = self.case(loads)
        return case.solution(case.end)

    @contextlib.contextmanager
    def _about(self, loads: Sequence[Load]) -> Iterator[tuple[modes.Held, modes.Loaded]]:
        """Small motions about the loaded state, with what touches kept in touch."""
        case, solution = self.case(loads), self.solution(loads)
        with quiet_blas(), held_as_in(case.equations, case.end) as held:
            yield held, modes.Loaded(loads, solution.displacement, solution.point_stress)

    @contextlib.contextmanager
    def held(self, loads: Sequence[Load]) -> Iterator[modes.Held]:
        with self._about(loads) as (held, _):
            yield held

    def buckling(self, loads: Sequence[Load], count: int, below: float = math.inf) -> Buckling:
        if (key := (id(loads), count, below)) not in self._buckled:
            reactions = self.solution(loads).reactions
            with self._about(loads) as (held, loaded):
                self._buckled[key] = modes.buckling(held, loaded, reactions, count, below)
        return self._buckled[key]

    def frequencies(self, loads: Sequence[Load], count: int) -> Modes:
        with self._about(loads) as (held, loaded):
            carrying = dataclasses.replace(held, masses=self.problem.model.masses)
            return modes.frequencies(carrying, count, loaded)

    def second_order(self, loads: Sequence[Load]) -> SecondOrder:
        with self._about(loads) as (held, loaded):
            return second_order(held, loaded)


@dataclass(frozen=True, eq=False)
class PathMesh(SolvedMesh):
    """`collapsed` has the load cases under which the part gave way.

    `paths` are large, and are emptied once a finer mesh stands for this one. `unstable` stays.
    """

    paths: dict[str, LoadCase] = field(default_factory=dict, kw_only=True)
    unstable: Mapping[str, float | None] = field(default_factory=dict, kw_only=True)
    collapsed: Mapping[str, Collapsed] = field(default_factory=dict, kw_only=True)
    _unloaded: dict[str, SolvedMesh] = field(default_factory=dict, init=False)

    def path_solution(self, case: str | None) -> PathSolution:
        solution = self.solutions[self.case_of(case)]
        assert isinstance(solution, PathSolution)
        return solution

    def unloaded(self, case: str | None) -> SolvedMesh:
        if (case := self.load_case_of(self.case_of(case))) not in self._unloaded:
            path = self.paths[case]
            self._unloaded[case] = self.showing(case, path.solution(path.unloaded))
        return self._unloaded[case]
