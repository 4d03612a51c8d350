"""A meshed part on its supports: assembled once, then solved for loads, frequencies, buckling."""

import weakref
from collections.abc import Iterable, Sequence

import numpy as np
from scipy import sparse

from partproof.errors import choose
from partproof.materials import Material
from partproof.model.checks import Fit
from partproof.model.loads import Load
from partproof.model.masses import Mass
from partproof.model.supports import Support
from partproof.solve.elastic import integrals, mass, modes
from partproof.solve.elastic.active_set import AS_GIVEN, ActiveSet
from partproof.solve.elastic.balance import FreeMotions, check_equilibrium
from partproof.solve.elastic.bodies import separate
from partproof.solve.elastic.infill_stress import with_infill
from partproof.solve.elastic.nodal_loads import (
    is_warmed,
    mechanical_loads,
    resultant,
    thermal_strain_at,
    total,
)
from partproof.solve.elastic.recovery import LoadedFacets, recover
from partproof.solve.elastic.restraint import Restraint
from partproof.solve.elastic.second_order import SecondOrder, second_order
from partproof.solve.elastic.solid_stress import SolidStress
from partproof.solve.elastic.solution import Buckling, Distributed, Modes, Solution
from partproof.solve.elastic.system import EXACTLY, State, System
from partproof.solve.elastic.tensors import von_mises
from partproof.solve.elastic.tractions import known_tractions
from partproof.solve.element import STIFFNESS
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.solve.linalg.compiled import quiet_blas
from partproof.solve.patches import Traction
from partproof.tet_mesh import Mesh

SOLVERS = ("fast", "reference")


class Structure:
    """`materials` has one entry for each solid. `free` says that open motions are meant.

    The `warming` acts in every load case. The `masses` count in the frequencies.
    """

    @quiet_blas()
    def __init__(
        self,
        mesh: Mesh,
        materials: Sequence[Material],
        supports: Sequence[Support],
        fits: Sequence[Fit] = (),
        solver: str = "fast",
        free: bool = False,
        seating: ActiveSet = AS_GIVEN,
        warming: Sequence[Load] = (),
        masses: Sequence[Mass] = (),
        is_slow: bool = False,
    ) -> None:
        self._warming = warming
        solver = choose(solver, SOLVERS, "solver")
        self.mesh, self.materials = mesh, tuple(materials)
        self.supports, self.fits, self.seating = tuple(supports), tuple(fits), seating
        self._meant_free = free or not supports
        self._bodies = separate(mesh, fits)
        self._mesh = self._bodies.mesh
        self._volumes = mass.checked_volumes(self._mesh)
        self._lame = integrals.lame_constants(mesh, materials)
        self._restraint = Restraint(self._bodies, supports, fits, seating)
        self._free = FreeMotions(self._restraint, materials)
        self._system = System(self._bodies, self._restraint, self._lame, solver, is_slow)
        self.held = modes.Held(
            self._bodies,
            self.materials,
            self.supports,
            self.fits,
            solver,
            self._system,
            self._free,
            seats=seating.seats,
            masses=masses,
        )
        self._loaded: weakref.WeakKeyDictionary[Solution, modes.Loaded]
        self._loaded = weakref.WeakKeyDictionary()

    @quiet_blas()
    def solve(
        self, loads: Sequence[Load], tolerance: float = EXACTLY, start: Floats | None = None
    ) -> Solution:
        """One load case, from a displacement at the `start`. Travels and fits act in all cases."""
        mesh, restraint, loads = self._mesh, self._restraint, (*loads, *self._warming)
        nodal = mechanical_loads(mesh, self.materials, self.supports, loads)
        self._free.require_balance(nodal)
        applied = sum((load.forces for load in nodal), np.zeros_like(mesh.points))
        carried = self._free.balanced(applied.ravel())
        strain = None
        if is_warmed(loads):
            points = STIFFNESS.shapes @ mesh.points[mesh.tets]
            strain = thermal_strain_at(points, mesh.tet_solids, self.materials, loads)

        start = None if start is None else start[self._bodies.source].ravel()
        imposed = restraint.prescribed, restraint.mean_values, strain
        state = self._system.solve(carried, *imposed, tolerance, start)
        moved = self._free.removed_from(state.displacement).reshape(-1, 3)
        holding = restraint.reactions(
            state.internal - carried, state.mean_forces, state.displacement
        )
        each = holding[: len(self.supports)]
        reactions = sum(each, np.zeros(mesh.dofs)).reshape(-1, 3)
        # Rounding alone leaves stress of this size in a part that is only moved or evenly warmed.
        sizes = np.cbrt(self._volumes)
        noise = 1e-10 * np.abs(moved).max() * self._lame[:, 1] / sizes
        check_equilibrium(mesh.points, nodal, carried, reactions, 0.01 * noise @ sizes**2)

        tractions = [load.traction for load in nodal if load.traction]
        facets, boundary = self._loaded_facets(state, loads, tractions, holding)
        pulls = [load.acceleration for load in nodal if load.acceleration is not None]
        recovered = recover(self.mesh, self._lame, self._volumes, state.stress, boundary)
        recovered = with_infill(recovered, self.mesh, self.materials, state.stress)
        stress, equivalent = worst_side(recovered.stress.values())
        solution = Solution(
            mesh=self.mesh,
            displacement=moved[: len(self.mesh.points)],
            stress=stress,
            von_mises=equivalent,
            element_error=recovered.error,
            element_energy=recovered.energy,
            loads=self._bodies.summed(applied),
            reactions=self._bodies.summed(reactions),
            requested=total([load.requested for load in nodal]),
            applied=resultant(mesh.points, applied),
            reaction=resultant(mesh.points, reactions),
            support_reactions=tuple(resultant(mesh.points, forces) for forces in each),
            solid_stress=SolidStress(recovered.stress.items()) if len(recovered.stress) > 1 else {},
            free_motions=self._free.names,
            warnings=self._warnings(),
            method="direct" if self._system.iteration.is_direct else "multigrid",
            iterations=state.iterations,
            point_stress=state.stress,
            holding=tuple(sparse.csr_array(forces[None]) for forces in holding),
            copies_moved=moved[len(self.mesh.points) :],
            distributed=Distributed(facets, boundary.traction, np.sum(pulls, 0) if pulls else None),
        )
        stressed = carried.any() or equivalent.max() > noise.max()
        self._loaded[solution] = modes.Loaded(loads, moved, state.stress * stressed)
        return solution

    def _loaded_facets(
        self,
        state: State,
        loads: Sequence[Load],
        applied: Sequence[Traction],
        holding: Sequence[Floats],
    ) -> tuple[Indices, LoadedFacets]:
        """Their nodes with the copies, and the facets as the given mesh numbers them."""
        means = zip(self._restraint.means, state.mean_forces, strict=True)
        tractions = [*applied, *(mean.traction.scaled(force) for mean, force in means)]
        holders: list[Support | Fit] = [*self.supports, *self.fits]
        pieces = known_tractions(self._bodies, holders, holding, tractions, self.seating)
        nodes, elements, traction = map(np.concatenate, zip(*pieces, strict=True))
        thermal_strain = np.zeros(nodes.shape)
        if is_warmed(loads):
            solids = self.mesh.tet_solids[elements]
            thermal_strain = thermal_strain_at(
                self._mesh.points[nodes], solids, self.materials, loads
            )
        moved = state.displacement.reshape(-1, 3)[nodes]
        given = self._bodies.source[nodes]
        return nodes, LoadedFacets(given, elements, moved, thermal_strain, traction)

    def _warnings(self) -> tuple[str, ...]:
        if self._meant_free or not self._free.names:
            return ()
        return (
            f"The supports leave the part free to {' and to '.join(self._free.names)}. The loads "
            "are balanced, so the stresses hold, and that motion is left out of the displacements. "
            "Add a support if it is not meant; if it is, set free to true.",
        )

    @quiet_blas()
    def frequencies(self, count: int, under: Solution | None = None) -> Modes:
        """The lowest in Hz, without rigid motions: unloaded, or `under` one of its solutions."""
        return modes.frequencies(self.held, count, self._loaded[under] if under else None)

    @quiet_blas()
    def second_order(self, solution: Solution) -> SecondOrder:
        return second_order(self.held, self._loaded[solution])

    @quiet_blas()
    def buckling(self, solution: Solution, count: int, below: float = np.inf) -> Buckling:
        """The lowest positive multiples of one of this structure's solutions that buckle it.

        Only those `below` a limit are given, and finding that there are none is quick.
        """
        return modes.buckling(self.held, self._loaded[solution], solution.reactions, count, below)


def worst_side(fields: Iterable[Floats]) -> tuple[Floats, Floats]:
    """At each node the stress of the solid with the highest von Mises, and that value."""
    worst = next(others := iter(fields)).copy()
    equivalent = np.nan_to_num(von_mises(worst), nan=-1.0)
    for field in others:
        nodes = np.flatnonzero(~np.isnan(field[:, 0]))
        own = von_mises(field[nodes])
        higher = own > equivalent[nodes]
        worst[nodes[higher]], equivalent[nodes[higher]] = field[nodes[higher]], own[higher]
    return worst, equivalent
