"""A load case's factors, each from solves at the multiples of the loads that reach it."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from partproof import progress
from partproof.analysis.linear import Analysis
from partproof.analysis.nonlinear import bolt_usage as bolts
from partproof.analysis.nonlinear.load_path import DEAR_DOFS, ON_THE_WAY
from partproof.analysis.nonlinear.multiples import Multiple, Search
from partproof.analysis.stiffness import lasting_shares, softened
from partproof.analysis.stress.strength import Strength, Worst, creep_of, worst_of
from partproof.deadline import within
from partproof.refine.convergence import Track
from partproof.refine.elastic.readings import read
from partproof.refine.elastic.surface_fit import surface_fitted
from partproof.refine.loop import Refined
from partproof.refine.nonlinear.path_solves import PathMesh
from partproof.solve.nonlinear.fields import PathSolution

_STRENGTH, _CREEP, _STRAIN = "strength", "creep", "strain"
# In required factors: how far the loads are raised. Past yield or at large deflection each solve is
# a long path, to a state that nobody means the part to reach.
_MOST, _MOST_DEFLECTED, _MOST_YIELDED = 50.0, 5.0, 2.0
# Strain runs away once a section has yielded, so the loads are raised in small steps.
_YIELDED_GROWTH = 1.2
# A tight joint's stress hardly rises until it opens, so its slope says little.
_BOLTED_GROWTH = 4.0
_SHORT_OF_SLIDING = 0.9
# Of the time budget.
_SEARCHING_SHARE, _OVERTIME = 0.88, 0.25


@dataclass(frozen=True)
class Factors:
    """`strength` has the real factors. The part gives way at `ceiling`, as `cause` says."""

    strength: Strength
    of_bolts: Mapping[str, Multiple] = field(default_factory=dict)
    is_least: bool = False
    ceiling: float = math.inf
    cause: str = ""
    failure: str = ""


def strain_usage(level: PathMesh, solution: PathSolution) -> float:
    """The highest plastic strain clear of singular spots, over what its material is allowed."""
    mesh, strain, usage = level.mesh, solution.plastic_strain, 0.0
    assert strain is not None
    for solid, material in enumerate(level.materials, 1):
        nodes = mesh.tets[mesh.tet_solids == solid]
        highest = float((strain * (level.depth >= 1))[nodes].max())
        usage = max(usage, highest / material.strain_limit)
    return usage


def preload_shares(level: PathMesh, case: str) -> list[float]:
    lasting = softened(level.materials, lasting_shares(level, case))
    return bolts.least_shares(
        level.path_solution(case).clampings, level.mesh, level.materials, lasting
    )


class _Solver:
    """The usages of one load case at any multiple, on the last mesh."""

    def __init__(self, refined: Refined[PathMesh], analysis: Analysis, case: str) -> None:
        self._refined, self._plan, self._case = refined, analysis.plan, case
        self.level, self.path = refined.solved, refined.solved.paths[case]
        self.cause, self.errors = "", dict[float, float]()
        self._assembled = self.path.solution(self.path.start)

    def usages(self, multiple: float, solution: PathSolution) -> dict[str, float]:
        level, case, plan = self.level, self._case, self._plan
        found = bolts.usages(level, solution.clampings, self._assembled.clampings)
        if level.model.plasticity:
            return found | {_STRAIN: strain_usage(level, solution)}
        measures, refined = plan.static[case], self._refined
        if not solution.von_mises.any():
            return found | {_STRENGTH: 0.0, _CREEP: 0.0}
        if solution is not level.solutions[case]:
            level = level.showing(case, solution)
            level.solutions[case] = surface_fitted(level, case)  # type: ignore[index]
            tracks = {
                measure: Track(refined.target)
                for measure in (*measures, *plan.lasting.get(case, ()))
            }
            for measure, track in tracks.items():
                track.record(read(measure, level), level, None)
            refined = dataclasses.replace(refined, solved=level, tracks=tracks)
        worst, creep = (
            worst_of(refined, measures, plan.rules[case]),
            creep_of(refined, plan, case).usage,
        )
        self.errors[multiple] = worst.error
        return found | {_STRENGTH: worst.usage, _CREEP: creep}

    def known(self) -> dict[float, dict[str, float]]:
        given = {0.0: self._assembled, 1.0: self.level.path_solution(self._case)}
        return {multiple: self.usages(multiple, own) for multiple, own in given.items()}

    def __call__(self, multiple: float) -> tuple[float, dict[str, float]]:
        progress.say(f"Solving at {multiple:.3g} times the loads")
        load_step = self.path.scaled(multiple)
        carried, self.cause = load_step.end.demand.service, self.cause or load_step.cause
        if load_step.unstable is not None and self.path.unstable is None:
            self.path.unstable = load_step.unstable.service
        carried = multiple if load_step.share == 1 else carried
        return carried, self.usages(carried, self.path.solution(load_step.end))


def factors_of(
    refined: Refined[PathMesh], analysis: Analysis, strength: Strength, limit: float | None
) -> Factors:
    """`limit` is the multiple at which the part collapses, if that is known and is its strength."""
    level, model, key = refined.solved, refined.solved.model, strength.case
    required, case = model.required_safety_factor, level.load_case_of(key)
    path, solution = level.paths[case], level.path_solution(key)
    if level.collapsed or path.multiple < 1:
        return Factors(_with(strength, limit, "collapse") if limit is not None else strength)
    # A travel that is given, past something that it snaps over, has no multiple that means
    # anything.
    as_it_is = key != case or not path.marks or (path.is_driven and model.large_deflection)
    if as_it_is or f"{case}, {ON_THE_WAY}" in level.solutions:
        assembled = path.solution(path.start).clampings if model.bolts else ()
        of_bolts = bolts.by_ratio(level, solution.clampings, assembled) if key == case else {}
        if model.plasticity and (usage := strain_usage(level, solution)) > 0:
            # Where it is strained at all, it has at least come through.
            strength = _with(strength, max(1 / usage, 0.0), "plastic strain")
        return Factors(strength, of_bolts)

    solver = _Solver(refined, analysis, case)
    known, own = solver.known(), _STRAIN if model.plasticity else _STRENGTH
    if not strength.rated:
        known = {m: usages | {_STRENGTH: 0.0, _CREEP: 0.0} for m, usages in known.items()}
    of_joints = bolts.needed(solution.clampings, preload_shares(level, case), required)
    needed = {name: of_joints.get(name, float(required)) for name in known[0.0]}
    most = required * (_MOST_DEFLECTED if model.large_deflection else _MOST)
    if model.plasticity:
        # Nothing is solved beyond a collapse that is known.
        most = required * _MOST_YIELDED if limit is None else 1.0
        needed = needed if limit is None else {n: min(m, 0.97 * limit) for n, m in needed.items()}
    if path.equations.contacts.is_fitted:
        # A fit's grip does not grow with the loads, and has a factor of its own.
        most = min(most, _SHORT_OF_SLIDING * path.sliding()[0])
    growth = _YIELDED_GROWTH if model.plasticity else _BOLTED_GROWTH if model.bolts else math.inf
    of_bolts_only = [name for name in needed if name not in (_STRENGTH, _CREEP, _STRAIN)]
    search = Search(solver, known, needed, bolts.stopping(of_bolts_only), most, growth)
    sought = [[own]] * strength.rated + [[_CREEP]] * (known[1.0].get(_CREEP, 0) > 0)
    # Each multiple is then a long path, so only the limit that comes first is solved for.
    is_dear = level.mesh.dofs > DEAR_DOFS and not (model.plasticity or model.has_contact)
    if is_dear:
        sought = [[name for group in sought for name in group]]
        search.stop_at(analysis.known_limit)
    # The verdict cannot do without the first few solves, whatever the budget.
    spare = max(analysis.deadline.left(_SEARCHING_SHARE), _OVERTIME * analysis.deadline.budget)
    with analysis.timed("solve"), within(spare):
        found = search.run([*sought, of_bolts_only])
    if is_dear:
        found |= {name: search.foreseen(name, most) for name in sought[0]}
    first = found[own]
    if model.plasticity:
        value = first.value if first.reached or limit is None else limit
        # A stress that is still elastic shows more than the solves that were made.
        if (
            not first.reached
            and limit is None
            and not (model.large_deflection or model.has_contact)
        ):
            value = max(value, min(1 / strength.usage, search.ceiling))
        strength = _with(strength, value, "plastic strain" if first.reached else "collapse")
    elif strength.rated and strength.usage > 0:
        nearest = min(solver.errors, key=lambda multiple: abs(multiple - first.value))
        error = max(solver.errors[nearest], strength.worst.error) * min(first.sensitivity, 10)
        creep = found[_CREEP].value if known[1.0][_CREEP] > 0 else None
        strength = dataclasses.replace(strength, multiple=first.value, error=error, lasting=creep)
    is_least = not first.reached and strength.rated and limit is None
    of_bolts = {name: found[name] for name in of_bolts_only}
    return Factors(strength, of_bolts, is_least, search.ceiling, solver.cause, search.failure)


def _with(strength: Strength, multiple: float, failure: str) -> Strength:
    """For a part that may yield, so that its stress sets no factor."""
    return dataclasses.replace(
        strength, multiple=multiple, error=0.0, failure=failure, structural=Worst(), unjudged={}
    )
