"""One mesh's solves. Loads that differ from earlier ones only in size are scaled, not solved."""

import contextlib
import dataclasses
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import numpy as np

from partproof import cache, deadline
from partproof.materials import Material
from partproof.model.loads import Load, Spin
from partproof.model.masses import carried, cause_of
from partproof.model.model import Model
from partproof.model.supports import Support
from partproof.solve.elastic.active_set import AS_GIVEN, ActiveSet
from partproof.solve.elastic.law import law_of
from partproof.solve.elastic.one_sided import OneSided, Seated
from partproof.solve.elastic.seats import Seat
from partproof.solve.elastic.second_order import SecondOrder
from partproof.solve.elastic.solid_stress import SolidStress
from partproof.solve.elastic.solution import Buckling, Modes, Resultant, Solution
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.tet_mesh import Mesh

if TYPE_CHECKING:
    from partproof.solve.elastic.cubic import CubicPatch
    from partproof.solve.elastic.modes import Held
    from partproof.solve.elastic.structure import Structure

T = TypeVar("T")
# A larger field would push many meshes out of the cache.
_MOST_CACHED_DOFS = 300_000
# Iterations that cost as much as a thin wall's factor.
_SLOW = 60


class Solves(Protocol):
    """Elastic solutions at small deflection, and their modes."""

    def on(self, mesh: Mesh) -> "Solves": ...

    def forget(self) -> None:
        """Gives back the memory of the factor, which is made again if it is needed."""

    def solution(self, loads: Sequence[Load]) -> Solution: ...

    def buckling(self, loads: Sequence[Load], count: int, below: float = ...) -> Buckling: ...

    def frequencies(self, loads: Sequence[Load], count: int) -> Modes: ...

    def second_order(self, loads: Sequence[Load]) -> SecondOrder: ...

    def held(self, loads: Sequence[Load]) -> contextlib.AbstractContextManager["Held"]: ...


class CachedSolves:
    def __init__(
        self,
        mesh: Mesh,
        materials: Sequence[Material],
        model: Model,
        solver: str,
        warming: Sequence[Load] = (),
        seating: ActiveSet = AS_GIVEN,
    ) -> None:
        self._warming, self._seating, self._is_slow = warming, seating, False
        self.mesh, self.materials, self.model, self.solver = mesh, materials, model, solver
        # Each keeps its loads alive, so that no later ones get the same id.
        self._solved: dict[int, tuple[Sequence[Load], Solution]] = {}
        self._patch: tuple[str, CubicPatch] | None = None
        self._buckled: dict[tuple[int, int, float], tuple[Sequence[Load], Buckling]] = {}

    @cached_property
    def _structure(self) -> "Structure":
        free = self.model.free or not self._seating.as_given
        return self.structure(self._seating, self.model.supports, free)

    def forget(self) -> None:
        vars(self).pop("_structure", None)
        # A structure finds modes only about its own solutions.
        self._solved.clear()

    def on(self, mesh: Mesh) -> "CachedSolves":
        given = self.model, self.solver, self._warming, self._seating
        return CachedSolves(mesh, self.materials, *given)

    def on_seats(self, seats: Sequence[Seat]) -> "CachedSolves":
        """With loose pins that press as these seats do."""
        given = self.mesh, self.materials, self.model, self.solver, self._warming
        return CachedSolves(*given, ActiveSet(tuple(seats)))

    def _solve(
        self, structure: "Structure", loads: Sequence[Load], like: Solution | None
    ) -> Solution:
        """`like` is a solution on this mesh or the one before."""
        from partproof.solve.elastic.system import EXACTLY, IN_PASSING

        spread, start = self.mesh.prolongation, None
        if like and like.mesh is self.mesh:
            start = like.displacement
        elif like and spread is not None and spread.shape[1] == len(like.displacement):
            start = spread @ like.displacement
        return structure.solve(loads, EXACTLY if self.model.mesh_size else IN_PASSING, start)

    def _note(self, like: Solution | None) -> None:
        self._is_slow |= bool(like and (like.method == "direct" or like.iterations > _SLOW))

    def _fresh(self, loads: Sequence[Load], coarser: Solution | None = None) -> Solution:
        self._note(coarser)
        if id(loads) not in self._solved:
            self._solved[id(loads)] = loads, self._solve(self._structure, loads, coarser)
        return self._solved[id(loads)][1]

    def solution(self, loads: Sequence[Load], coarser: Solution | None = None) -> Solution:
        """It starts from that on the `coarser` mesh, if this one was split from it."""

        def bare() -> Solution:
            return dataclasses.replace(self._fresh(loads, coarser), mesh=None)  # type: ignore[arg-type]

        stored, factor = self._recalled("solution", loads, bare)
        return dataclasses.replace(
            stored if factor == 1 else _scaled(stored, factor), mesh=self.mesh
        )

    def structure(
        self, seating: ActiveSet, supports: Sequence[Support], free: bool = True
    ) -> "Structure":
        from partproof.solve.elastic.structure import Structure

        given = self.mesh, self.materials, supports, self.model.fits, self.solver
        return Structure(*given, free, seating, self._warming, self.model.masses, self._is_slow)

    def seated(self, loads: Sequence[Load], one_sided: OneSided, coarser: Seated | None) -> Seated:
        """On supports that only push. Where they touch does not depend on the loads' size."""

        last = coarser.solution if coarser else None

        def solve(seating: ActiveSet) -> Solution:
            nonlocal last
            self._note(last)
            last = self._solve(self.structure(seating, self.model.supports), loads, last)
            return last

        def bare() -> Seated:
            self._note(given := self.solution(loads))
            found = one_sided.seated(given, solve, coarser)
            solution = dataclasses.replace(found.solution, mesh=None)  # type: ignore[arg-type]
            return dataclasses.replace(found, solution=solution)

        stored, factor = self._recalled("seated", loads, bare)
        return dataclasses.replace(
            stored,
            solution=dataclasses.replace(_scaled(stored.solution, factor), mesh=self.mesh),
            lacking={owner: factor * pull for owner, pull in stored.lacking.items()},
        )

    def buckling(self, loads: Sequence[Load], count: int, below: float = math.inf) -> Buckling:
        """The lowest factors; none, and quickly, if they are all well above `below`."""
        # The limit goes into the cache's key as a load, in coarse steps, so that it can be shared.
        size = self._size(loads)
        limit = 4.0 ** math.ceil(math.log(below * size, 4)) if below < math.inf else below

        def make() -> Buckling:
            return self._structure.buckling(self._fresh(loads), count, limit / size)

        if (key := (id(loads), count, limit)) not in self._buckled:
            modes, factor = self._recalled(f"buckling {count} {limit}", loads, make)
            self._buckled[key] = loads, modes.scaled(factor)
        return self._buckled[key][1]

    def frequencies(self, loads: Sequence[Load], count: int) -> Modes:
        def make() -> Modes:
            return self._structure.frequencies(count, self._fresh(loads))

        what = f"frequencies {count} {self._size(loads):.11e} {carried(self.model.masses, loads)}"
        return self._recalled(what, loads, make)[0]

    def held(self, loads: Sequence[Load]) -> contextlib.AbstractContextManager["Held"]:
        return contextlib.nullcontext(self._structure.held)

    def second_order(self, loads: Sequence[Load]) -> SecondOrder:
        def make() -> SecondOrder:
            return self._structure.second_order(self._fresh(loads))

        stored, factor = self._recalled("second order", loads, make)
        return stored.scaled(factor)

    def cubic_stress(
        self, key: str, loads: Sequence[Load], solution: Solution, elements: Indices
    ) -> tuple[Floats, Floats]:
        """As `CubicPatch.stress` gives it. All load cases share the last patch's matrix."""
        name = cache.digest(elements.tobytes())

        def make() -> tuple[Floats, Floats]:
            from partproof.solve.elastic.cubic import patch_of

            if self._patch is None or self._patch[0] != name:
                self._patch = name, patch_of(self.mesh, self.materials, self.model, elements)
            return self._patch[1].stress(solution)

        (stress, weights), factor = self._recalled(f"cubic {key} {name}", loads, make)
        return factor * stress, weights

    def _recalled(self, what: str, loads: Sequence[Load], make: Callable[[], T]) -> tuple[T, float]:
        """The value for loads of this pattern, and how many times larger these loads are."""
        values: list[Any] = [load.value for load in loads]  # type: ignore[attr-defined]
        single = self.model.mesh_size is not None or bool(self._warming or self._seating.seats)
        single = single or self.mesh.stiffness is not None
        if single or self.mesh.dofs > _MOST_CACHED_DOFS or any(map(callable, values)):
            return make(), 1.0
        size = self._size(loads)
        pattern = [
            (
                type(load).__name__,
                {key: own for key, own in vars(load).items() if not key.startswith("_")}
                | {"value": [f"{x / size:.11e}" for x in np.ravel(value)]},
            )
            for load, value in zip(loads, values, strict=True)
        ]
        key = cache.digest(self._identity, what, repr(pattern))
        began = deadline.spent()
        stored_size, value, work = cache.cached(
            key, lambda: (size, make(), deadline.spent() - began)
        )
        # What is recalled costs the budget as much, so that the cache changes no answer.
        deadline.spend(began + work - deadline.spent())
        return value, size / stored_size

    def _size(self, loads: Sequence[Load]) -> float:
        """The largest of the loads' values; or 1, if the field is not in proportion to them."""
        values: list[Any] = [load.value for load in loads]  # type: ignore[attr-defined]
        spins = any(isinstance(cause_of(load), Spin) for load in loads)
        if spins or self.model.is_strained_by_supports() or any(map(callable, values)):
            return 1.0
        return max((float(np.abs(value).max()) for value in values), default=0.0) or 1.0

    @cached_property
    def _identity(self) -> str:
        mesh, model = self.mesh, self.model
        elastic = [
            (law_of(m).tolist(), m.density, m.thermal_expansion, m.laying) for m in self.materials
        ]
        held = (model.supports, model.fits, model.free, self.solver, mesh.face_sets, mesh.edge_sets)
        arrays = (mesh.points, mesh.tets, mesh.tet_solids, mesh.facets, mesh.facet_faces)
        code = cache.code_digest("scikit-fem", "solve", "model")
        return cache.digest(code, repr(elastic), repr(held), *(array.tobytes() for array in arrays))


def _scaled(solution: Solution, factor: float) -> Solution:
    def times(resultant: Resultant) -> Resultant:
        return Resultant(factor * resultant.force, factor * resultant.moment)

    return dataclasses.replace(
        solution,
        displacement=factor * solution.displacement,
        stress=factor * solution.stress,
        von_mises=factor * solution.von_mises,
        solid_stress=SolidStress((n, factor * own) for n, own in solution.solid_stress.items()),
        element_error=factor**2 * solution.element_error,
        element_energy=factor**2 * solution.element_energy,
        point_stress=factor * solution.point_stress,
        loads=factor * solution.loads,
        reactions=factor * solution.reactions,
        requested=times(solution.requested),
        applied=times(solution.applied),
        reaction=times(solution.reaction),
        support_reactions=tuple(map(times, solution.support_reactions)),
        holding=tuple(factor * forces for forces in solution.holding),
        copies_moved=factor * solution.copies_moved,
        distributed=solution.distributed and solution.distributed.scaled(factor),
    )
