"""Buckling that nobody asked for: ruled out cheaply, or else solved until the verdict is sure."""

import contextlib
import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass

import numpy as np

from partproof import progress
from partproof.analysis.buckling.bounds import may_buckle
from partproof.analysis.buckling.lasting import (
    lasting_buckling,
    lasting_strengths,
    least_stiffness,
    secant_stiffness,
)
from partproof.analysis.buckling.real_factors import Factors, factors_of
from partproof.deadline import NEVER, Deadline, within
from partproof.errors import AnalysisError
from partproof.mesh import mesher
from partproof.mesh.elements import Locator
from partproof.mesh.size_field import STEP
from partproof.model.loads import Load
from partproof.refine.elastic.cached_solves import CachedSolves, Solves
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.solve.elastic.seats import Seat
from partproof.solve.elastic.solution import Buckling
from partproof.solve.elastic.tensors import tensor, von_mises
from partproof.solve.linalg.compiled import alongside
from partproof.units import Vector

# Real parts are not straight, and buckle well before the ideal load.
BUCKLING_MARGIN = 3.0
# In required factors. A thin sphere fails at a seventh of its ideal load, and a first mesh may be
# twice too stiff; above the second figure, second-order bending adds under 1 %.
_SEARCHED_BELOW, _NEVER_ABOVE = 16.0, 100.0
# In required factors: below this a first mesh, which is too stiff, could hide a failure.
_COULD_DECIDE = {"member": 1.5, "plate": 2.0, "shell": 3.0}
# More meshes, or larger ones, would settle a thinner shell at the cost of minutes.
_MOST_MESHES, _MOST_DOFS = 5, 500_000
# A factor that is missed may settle to this many times the quality's target.
_LOOSEST = 5
# One that is met has settled once its margin is this many times its last change. A thin wall's
# factor falls slowly at first, so fewer would trade wrong answers for quicker ones.
_CHANGES_IN_HAND = 8
# Unknowns times families of modes, above which a miss on the first mesh is not solved again.
# Nor is a mesh of so many searched at all, for a part that fails anyway.
_WORTH_REPEATING = 100_000
# Of the time budget. The rest is for the files.
_SEARCHING_SHARE = 0.9
# Of the budget again: the stresses may have used all of it, and this decides as much.
_OVERTIME = 0.15
# The places at which a mode's compression is read.
_PLACES = 600
# Of the linear compression: two meshes alone may differ by as much as this leaves out.
_TAUT = 0.8


@dataclass(frozen=True, eq=False)
class Loading:
    """A load case. `yield_factor` is the lasting one.

    With `seats`, its pins are loose, and let the part tilt on them.
    """

    case: str
    loads: Sequence[Load]
    yield_factor: float | None
    seats: Sequence[Seat] = ()


@dataclass(frozen=True, eq=False)
class Found:
    """`error` is the factors' last change from mesh to mesh; None if one mesh had to do."""

    factors: Factors = dataclasses.field(default_factory=Factors)
    buckling: Buckling | None = None
    error: float | None = None
    failure: str = ""
    # Where the first mode moves most.
    at: Vector | None = None
    # Of a first mesh alone: the least factor, if it is as much too stiff as one can be.
    at_least: float = math.inf

    @classmethod
    def on(cls, solved: SolvedMesh, case: str, factors: Factors, error: float | None) -> "Found":
        modes, at = solved.buckling[case], None
        if len(modes.shapes):
            at = tuple(solved.mesh.points[(modes.shapes[0] ** 2).sum(axis=1).argmax()].tolist())
        return cls(factors, modes, error, at=at)


def _margin(used: float) -> float:
    """The less strength there is in hand, the less bending it takes to use that up."""
    return min(BUCKLING_MARGIN / (1 - used), _NEVER_ABOVE) if used < 1 else BUCKLING_MARGIN


def harmless_factor(used: float) -> float:
    """In required factors: an ideal one on a first mesh, above which no search is made."""
    return max(_margin(used), _SEARCHED_BELOW)


class Screen:
    """Keeps the first mesh, on which a search starts once the safety factor is known."""

    def __init__(
        self, timed: Callable[[str], AbstractContextManager[None]], deadline: Deadline = NEVER
    ) -> None:
        self._timed, self._deadline = timed, deadline
        self._first: tuple[SolvedMesh, Solves] | None = None

    @property
    def is_offered(self) -> bool:
        return self._first is not None

    def offer(self, solved: SolvedMesh, solves: Solves) -> None:
        self._first = self._first or (solved, solves)

    def growth_in(self, deflected: SolvedMesh, key: str) -> float:
        """Of the peak on the first mesh: as that is `deflected`, over what it is as drawn."""
        if self._first is None or key not in self._first[0].solutions:
            return 1.0
        linear = self._first[0]
        now, before = (
            own.solutions[key].von_mises[own.depth >= 1].max(initial=1e-300)
            for own in (deflected, linear)
        )
        return float(now / before)

    @contextlib.contextmanager
    def looking_ahead(self) -> Iterator[None]:
        """Meanwhile solves, on another core, what a search is likely to begin with."""
        is_linear = self._first is not None and isinstance(self._first[1], CachedSolves)
        with alongside(self._look_ahead) if is_linear else contextlib.nullcontext():
            yield

    def _look_ahead(self) -> None:
        assert self._first is not None
        first, solves = self._first
        for case, loads in first.model.all_load_cases().items():
            needed = first.model.required_safety_factor / least_stiffness(first, case)
            usage = first.solutions[case].von_mises / lasting_strengths(first)
            used = float(usage[first.depth >= 1].max(initial=0))
            if (
                case in first.buckling
                or first.tested.seats_of(case)
                or (used > 1 and first.mesh.dofs > _WORTH_REPEATING)
            ):
                continue
            margin = _margin(used * first.model.required_safety_factor)
            if may_buckle(first, case, margin * needed):
                # The search will meet the same error, and report it.
                with contextlib.suppress(AnalysisError):
                    solves.buckling(loads, 1, max(margin, _SEARCHED_BELOW) * needed)

    def factors(
        self, solved: SolvedMesh, final: SolvedMesh, loading: Loading, stiffer: float = 1.0
    ) -> Factors:
        """From the buckling that `solved` has, allowing for creep and for a `stiffer` mesh."""
        assert self._first is not None
        case = loading.case
        buckling, stiffness = lasting_buckling(solved, case, self._first[1], loading.loads)
        if final.model.large_deflection and solved is not final:
            buckling = buckling.scaled(_share_as_deflected(solved, final, case, buckling))
        crept = dataclasses.replace(solved, buckling={case: buckling})
        return factors_of(crept, final, case, loading.yield_factor, stiffness / stiffer)

    def _at_least(
        self, first: SolvedMesh, final: SolvedMesh, loading: Loading, factors: Factors
    ) -> float:
        if factors.real is None:
            return factors.least
        return self.factors(first, final, loading, _COULD_DECIDE[factors.real.kind.name]).least

    def _start(self, final: SolvedMesh, loading: Loading) -> tuple[SolvedMesh, Solves]:
        assert self._first is not None
        first, solves = self._first
        own = {loading.case: first.solutions[loading.case]}
        if loading.seats and isinstance(solves, CachedSolves):
            solves = solves.on_seats(loading.seats)
        return dataclasses.replace(first, materials=final.materials, solutions=own), solves

    def _time_left(self) -> float:
        return max(self._deadline.left(_SEARCHING_SHARE), _OVERTIME * self._deadline.budget)

    def ruled_out_to(self, final: SolvedMesh, loading: Loading, most: float) -> float:
        """The multiple of the loads that the first mesh shows it to stand, looking up to `most`.

        It is for a case in which `search` has met no mode, and NaN where that did not look.
        """
        required, case = final.model.required_safety_factor, loading.case
        needed = most / secant_stiffness(final, case, least_stiffness(final, case))
        with self._timed("buckling_screen"):
            first, solves = self._start(final, loading)
            fails_anyway = _fails_anyway(first, loading)
            if most <= required and not fails_anyway:
                return math.inf
            if not may_buckle(first, case, BUCKLING_MARGIN * needed):
                return math.inf
            if fails_anyway:
                return math.nan
            try:
                with within(self._time_left()):
                    solved = next(_meshes(first, solves, loading, _SEARCHED_BELOW * needed))
                    factors = self.factors(solved, final, loading)
                    return max(self._at_least(solved, final, loading, factors), required)
            except AnalysisError:
                return required

    def search(self, final: SolvedMesh, loading: Loading, target: float, fatigue: float) -> Found:
        """`fatigue` is the share of the fatigue strength that is used."""
        case, factor = loading.case, loading.yield_factor
        required = final.model.required_safety_factor
        used = required / factor if factor else 0.0
        margin = _margin(max(used, fatigue if fatigue < 1 else 0.0))
        needed = required / secant_stiffness(final, case, least_stiffness(final, case))
        with self._timed("buckling_screen"):
            first, solves = self._start(final, loading)
            if _fails_anyway(first, loading) or not may_buckle(first, case, margin * needed):
                return Found()
            progress.say("Looking for a buckling risk")
            below, found = max(margin, _SEARCHED_BELOW) * needed, Found()
            # Failing to rule out buckling is reported; it must not cost the stresses.
            try:
                with within(self._time_left()):
                    for solved in _meshes(first, solves, loading, below):
                        factors = self.factors(solved, final, loading)
                        change = _change(found.factors, factors) if found.buckling else None
                        before, found = found.factors, Found.on(solved, case, factors, change)
                        if change is None:
                            least = self._at_least(solved, final, loading, factors)
                            found = dataclasses.replace(found, at_least=least)
                        cost = solved.mesh.dofs * 2 ** len(solved.buckling[case].planes)
                        if used > 1 or (factors.least < required and cost > _WORTH_REPEATING):
                            return found
                        is_clear = change is None and factors.real and not factors.supposed
                        if _is_settled(found, before, required, target) or (
                            is_clear and found.at_least > required
                        ):
                            return found
            except (AnalysisError, mesher.TooLarge) as error:
                return dataclasses.replace(found, failure=str(error))
        if final.model.mesh_size is not None:
            return found
        return dataclasses.replace(found, failure="the finest mesh allowed is too coarse for it.")


def _fails_anyway(first: SolvedMesh, loading: Loading) -> bool:
    yields = (loading.yield_factor or math.inf) < first.model.required_safety_factor
    return yields and first.mesh.dofs > _WORTH_REPEATING


def _share_as_deflected(
    linear: SolvedMesh, final: SolvedMesh, case: str, buckling: Buckling
) -> float:
    """What large deflection leaves of the linear compression where the modes bend, at most.

    A strip that hangs taut has little of the bending that would tip it.
    """
    shares = []
    for buckle in buckling.buckles:
        weights = von_mises(buckle.stress.astype(float)) ** 2
        nodes = np.searchsorted(
            weights.cumsum(), (np.arange(_PLACES) + 0.5) / _PLACES * weights.sum()
        )
        tets, shapes = final.locator.find_all(linear.mesh.points[nodes])
        real = np.einsum("pn,pnc->pc", shapes, final.solutions[case].stress[final.mesh.tets[tets]])
        now, before = (
            (-np.linalg.eigvalsh(tensor(own))[:, 0]).clip(0).sum()
            for own in (real, linear.solutions[case].stress[nodes])
        )
        shares.append(now / before if before else 1.0)
    share = max(shares, default=1.0)
    return max(float(share), 1 / _NEVER_ABOVE) if share < _TAUT else 1.0


def _meshes(
    solved: SolvedMesh, solves: Solves, loading: Loading, below: float
) -> Iterator[SolvedMesh]:
    """The first mesh with its buckling, and then ones that are finer all over."""
    model, case, loads = solved.model, loading.case, loading.loads
    for number in range(1 if model.mesh_size is not None else _MOST_MESHES):
        if number:
            sizing = solved.sizing.scaled(STEP**-2)
            mesh = mesher.finer_mesh(solved.body, sizing, _MOST_DOFS)
            progress.say(f"Converging the buckling factor: {mesh.dofs:,} unknowns")
            solves = solves.on(mesh)
            solved = dataclasses.replace(
                solved,
                sizing=sizing,
                mesh=mesh,
                locator=Locator(mesh),
                solutions={case: solves.solution(loads)},
            )
        buckling = solves.buckling(loads, 1, below)
        if number and not buckling.is_whole:
            return
        solved = dataclasses.replace(solved, buckling={case: buckling.below(below)})
        yield solved


def _change(before: Factors, now: Factors) -> float:
    pairs = zip(_leasts(before), _leasts(now), strict=True)
    return max((abs(a / b - 1) for a, b in pairs if math.isfinite(b)), default=0.0)


def _leasts(factors: Factors) -> tuple[float, float]:
    return factors.least, factors.supposed.factor if factors.supposed else math.inf


def _is_settled(found: Found, before: Factors, required: float, target: float) -> bool:
    factors = found.factors
    if found.buckling and not found.buckling.is_whole:
        return True
    if found.error is None:
        collapses = filter(None, (factors.real, factors.supposed))
        return all(c.factor > _COULD_DECIDE[c.kind.name] * required for c in collapses)
    distance = abs(min(_leasts(factors)) / required - 1)
    # A finer mesh only lowers a factor, so one that is missed needs no more than its first digits.
    if factors.least < required:
        return found.error <= min(max(distance, target), _LOOSEST * target)
    closely = max(distance / _CHANGES_IN_HAND, target)
    # Once the ideal factor stays, what still moves is scatter at the notches, which no mesh cures.
    is_scatter = abs(before.perfect / factors.perfect - 1) <= closely and not factors.supposed
    return found.error <= (max(distance / 2, closely) if is_scatter else closely)
