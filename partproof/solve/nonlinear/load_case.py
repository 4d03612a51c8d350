"""One load case, followed in the order that the real part meets it.

Fits come first, then the bolts' preload, the temperature, the steady loads, and the rest.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from partproof.errors import NoConvergence
from partproof.model.loads import Load
from partproof.model.supports import moves
from partproof.solve.elastic.nodal_loads import resultant
from partproof.solve.elastic.tensors import von_mises
from partproof.solve.linalg.arrays import Floats
from partproof.solve.linalg.compiled import quiet_blas
from partproof.solve.nonlinear.equations import Equations
from partproof.solve.nonlinear.fields import PathSolution, forces_of, solution_of
from partproof.solve.nonlinear.loading import LoadFactors, Loading
from partproof.solve.nonlinear.path import LoadStep, follow, leap, locked, require_held
from partproof.solve.nonlinear.sliding import grip
from partproof.solve.nonlinear.state import State, at_rest

ASSEMBLED = LoadFactors(1.0, 1.0)
# Of the way: a curve of fewer steps says little.
_CHARTED = 0.25


@dataclass(frozen=True, eq=False)
class Mark:
    """A point of the path: the multiple of the loads, the deflection, and each support's force."""

    multiple: float
    deflection: float
    reactions: Floats


@dataclass(frozen=True)
class Collapsed:
    """The part gave way, as `cause` says, under this `share` of the load factor `stage`."""

    stage: str
    share: float
    cause: str


@quiet_blas()
def assembled(equations: Equations) -> tuple[State, Collapsed | None]:
    nothing = Loading(equations.mesh, equations.model, equations.materials, ())
    state, bolted = at_rest(equations), bool(equations.fasteners.lines)
    for stage, acts in (("overlap", equations.contacts.is_fitted), ("preload", bolted)):
        demand = state.demand._replace(**{stage: 1.0})
        load_step = (
            follow(equations, nothing, state, demand) if acts else LoadStep(state.at(demand))
        )
        if load_step.share < 1:
            return load_step.end, Collapsed(stage, load_step.share, load_step.cause)
        state = load_step.end
    return locked(equations, state) if bolted else state, None


class LoadCase:
    """Followed to `multiple` times its loads. `prepared` is the state before the last stage.

    `worst` is the state of the highest stress on the way, and `unstable` the multiple at which the
    part first snapped or buckled. It starts from the end of a `coarser` mesh's path, if it can.
    """

    @quiet_blas()
    def __init__(
        self,
        equations: Equations,
        start: State,
        loads: Sequence[Load],
        multiple: float = 1.0,
        coarser: LoadCase | None = None,
    ) -> None:
        model, solids = equations.model, equations.solids
        self.equations, self.start, self.multiple = equations, start, multiple
        self.loading = loading = Loading(
            equations.mesh, model, equations.materials, loads, solids.yields
        )
        self.free_motions = require_held(equations, loading)
        self.is_driven = any(map(moves, model.supports))
        self.marks: list[Mark] = []
        self.collapsed: Collapsed | None = None
        self.unstable: float | None = None
        self.worst, self._highest, self._longest = start, 0.0, 1.0 if solids.is_linear else _CHARTED
        kinds = {one.is_steady for one in loading.applied}
        stages = {"warmth": loading.thermal_strain is not None, "steady": True in kinds}
        self.prepared, self.end, self._stage = start, start, "service"
        is_late = False
        for stage, acts in (stages | {"service": False in kinds or self.is_driven}).items():
            demand = self.end.demand._replace(**{stage: 1.0 if stage == "warmth" else multiple})
            demand = demand._replace(warmth=1.0) if is_late and acts else demand
            if not acts:
                self.end = self.end.at(demand)
                self.prepared = self.end.at(demand._replace(service=0.0))
                continue
            self.marks, self._stage = [], stage
            self._mark(self.end)
            try:
                load_step = self._leapt(demand, coarser) or self._followed(self.end, demand)
            except NoConvergence:
                # Faces that heat alone leaves grazing may not settle until the loads press them.
                if stage != "warmth" or model.cycle or not (False in kinds or self.is_driven):
                    raise
                is_late = True
                continue
            self.end = load_step.end
            if load_step.share < 1:
                self.collapsed = Collapsed(
                    stage, load_step.share * getattr(demand, stage), load_step.cause
                )
                break
            if stage != "service":
                self.prepared = self.end
        self._scaled = {0.0: start, multiple: self.end} if not self.collapsed else {0.0: start}
        self.marks_in = len(self.marks)

    def _followed(self, start: State, demand: LoadFactors) -> LoadStep:
        load_step = follow(self.equations, self.loading, start, demand, self._mark, self._longest)
        if load_step.unstable is not None and self.unstable is None:
            self.unstable = getattr(load_step.unstable, self._stage)
        return load_step

    def _leapt(self, demand: LoadFactors, coarser: LoadCase | None) -> LoadStep | None:
        """An elastic part that touches nothing ends where it ends, whatever its path.

        The coarser mesh has shown that nothing happens on the way, and gives the curve's points.
        """
        equations, spread = self.equations, self.equations.mesh.prolongation
        if coarser is None or spread is None or spread.shape[1] != len(coarser.end.moved):
            return None
        remembers = equations.solids.yields or len(equations.contacts) or equations.fasteners.lines
        is_eventful = coarser.collapsed or coarser.unstable or coarser.worst is not coarser.end
        if remembers or is_eventful or self.is_driven or demand != coarser.end.demand:
            return None
        end = leap(equations, self.loading, self.end, demand, spread @ coarser.end.moved)
        if end is None:
            return None
        self.marks += coarser.marks[1 : coarser.marks_in - 1]
        self._mark(end)
        return LoadStep(end)

    def _mark(self, state: State) -> None:
        equations = self.equations
        if (highest := float(von_mises(state.strained.stress).max())) > self._highest:
            self.worst, self._highest = state, highest
        supports = forces_of(equations, self.loading, state).supports
        reactions = np.reshape(
            [resultant(equations.mesh.points, f).force for f in supports], (-1, 3)
        )
        moved = equations.of_mesh(state.moved - self.start.moved)
        multiple = getattr(state.demand, self._stage)
        self.marks.append(Mark(multiple, float(np.linalg.norm(moved, axis=1).max()), reactions))

    @cached_property
    @quiet_blas()
    def unloaded(self) -> State:
        """With the loads taken off again, and cold. The way back joins the `marks`."""
        was, self._longest = self.unstable, self._longest if self.equations.solids.large else 1.0
        state = self._followed(self.end, ASSEMBLED).end
        self.unstable = was
        return state

    @quiet_blas()
    def scaled(self, multiple: float) -> LoadStep:
        """With all that acts in service so many times as large. The leg's share is of that."""
        equations, start = self.equations, max(m for m in self._scaled if m <= multiple)
        has_one_branch = not len(equations.contacts) and self.unstable is None
        is_elastic = equations.solids.is_linear or (has_one_branch and not equations.solids.yields)
        if is_elastic and not equations.contacts.friction.any():
            # With nothing that remembers the path, a state above serves as well.
            start = min(self._scaled, key=lambda known: abs(known - multiple))
        load_step = LoadStep(self._scaled[start])
        if start != multiple:
            demand = LoadFactors(1.0, 1.0, multiple, multiple, multiple)
            load_step = follow(equations, self.loading, load_step.end, demand)
        self._scaled[start + load_step.share * (multiple - start)] = load_step.end
        return load_step

    @quiet_blas()
    def cycled(self, multiples: Sequence[float]) -> tuple[dict[float, State], Collapsed | None]:
        """The state at each multiple of the loads that swing, once friction has been to and fro."""
        contacts, found = self.equations.contacts, dict[float, State]()
        order = sorted(multiples, key=lambda multiple: abs(multiple - self.end.demand.service))
        has_friction = bool(contacts.friction.any())
        state, known = self.end, {0.0: self.prepared, self.end.demand.service: self.end}
        for multiple in order + order[:-1] * has_friction:
            if not has_friction and multiple in known:
                state = known[multiple]
            elif multiple != state.demand.service:
                demand = state.demand._replace(service=multiple)
                load_step = follow(self.equations, self.loading, state, demand)
                if load_step.share < 1:
                    found |= {m: load_step.end for m in order if m not in found}
                    share = load_step.end.demand.service / multiple if multiple else 0.0
                    return found, Collapsed("service", max(share, 0.0), load_step.cause)
                state = load_step.end
            found[multiple] = state
        return found, None

    def sliding(self) -> tuple[float, str]:
        """The factor against sliding at the end, and the motion, if only friction resists one."""
        equations, contacts, end = self.equations, self.equations.contacts, self.end
        placed = contacts.placed(end.moved, end.demand.overlap)
        now = dataclasses.replace(
            end.pressing, bounds=contacts.friction * end.pressing.normal_forces
        )
        loads = equations.padded(self.loading.forces(end.demand))
        factor, motion = grip(
            equations, placed, now, contacts.bonded, loads, bool(equations.model.bolts)
        )
        return factor, "" if motion is None else equations.loose.name(motion)

    @quiet_blas()
    def solution(self, state: State) -> PathSolution:
        return solution_of(self.equations, self.loading, state)
