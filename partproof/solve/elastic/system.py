"""The stiffness of a held structure, ready to be solved for any load."""

import contextlib
import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from partproof.errors import AnalysisError
from partproof.solve.elastic import integrals
from partproof.solve.elastic.bodies import Bodies
from partproof.solve.elastic.restraint import Restraint
from partproof.solve.elastic.rigid import OPEN
from partproof.solve.elastic.spring_beds import SpringBed
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.solve.linalg.blocks import Blocks, SymmetricBlocks, lower_half
from partproof.solve.linalg.conjugate_gradients import ConjugateGradients, is_small
from partproof.solve.linalg.direct import Factor, IllConditioned, Plan
from partproof.solve.linalg.multigrid import Level, multigrid, stalls_on
from partproof.solve.linalg.ordering import dissect
from partproof.solve.linalg.products import congruent, project

# The error left in the energy norm. Imposed strains and displacements start from a state with
# far more energy than the answer has, so they are solved further.
_IMPOSED_TOLERANCE, _CORRECTION_TOLERANCE = 1e-11, 1e-4
# For a mesh that is all there is; for one of many, whose reactions then balance to a millionth; and
# within a search for modes, which is off by its square.
EXACTLY, IN_PASSING, FOR_MODES = 1e-8, 1e-7, 1e-4
# The share of the work, or of the displacement, that may stay unsettled. Less costs whole solves.
_ACCURACY = 1e-6
# More let a still more slender part settle, and make a hopeless one wait for its refusal.
_MOST_CORRECTIONS = 20
ILL_CONDITIONED = (
    "the equations are too ill-conditioned to solve: the part is extremely slender, almost free to "
    "move, or of materials too unlike. Check its dimensions, supports and moduli."
)


@contextlib.contextmanager
def _naming_the_causes() -> Iterator[None]:
    try:
        yield
    except IllConditioned:
        raise AnalysisError(ILL_CONDITIONED) from None


def rigid_motions(points: Floats) -> Floats:
    """Three slides and three turns about the origin, as (points, 3, 6)."""
    slides = np.broadcast_to(np.eye(3), (len(points), 3, 3))
    return np.dstack([slides, np.cross(points[:, None], np.eye(3))])


def _unknowns(nodes: Indices) -> Indices:
    return (3 * nodes[:, None] + np.arange(3)).ravel()


def add_springs(matrix: SymmetricBlocks, bed: SpringBed, rank: Indices) -> None:
    """In place: the nodes of a facet share an element, so their blocks exist."""
    shares = (bed.stretches.T @ bed.stretches).tocoo()
    rows, columns = rank[shares.row], rank[shares.col]
    lower = rows >= columns
    numbered = np.arange(len(matrix.columns)), matrix.columns.copy(), matrix.starts
    slots = sparse.csr_array(numbered, (matrix.nodes,) * 2)[rows[lower], columns[lower]]
    matrix.blocks[slots] += shares.data[lower, None, None] * bed.stiffness


def restrained(matrix: SymmetricBlocks, held: sparse.csr_array) -> SymmetricBlocks:
    """(I - H) K (I - H), with springs of the nodes' own stiffness on the held directions."""
    if not held.nnz:
        return matrix
    blocks = held.tobsr((3, 3))
    nodes = np.repeat(np.arange(matrix.nodes), np.diff(blocks.indptr))
    if (blocks.indices != nodes).any():
        free = Blocks.of((sparse.eye_array(held.shape[0], format="csr") - held).tobsr((3, 3)))
        tied = congruent(matrix.whole(), free)
        springs = np.einsum("nii->n", matrix.diagonal) / 3
        holding = held @ sparse.diags_array(np.repeat(springs, 3)) @ held
        tied = lower_half(Blocks.of(tied.as_scipy() + holding.tobsr((3, 3))))
        return dataclasses.replace(tied, stages=matrix.stages)
    diagonals = matrix.starts[nodes + 1] - 1
    springs = np.einsum("nii->n", matrix.blocks[diagonals]) / 3
    slot = np.full(matrix.nodes, -1, np.int32)
    slot[nodes] = np.arange(len(nodes))
    project(matrix.arrays, slot, np.eye(3) - blocks.data)
    matrix.blocks[diagonals] += springs[:, None, None] * blocks.data
    return matrix


@dataclass(frozen=True, eq=False)
class State:
    """`stress` is at the stiffness points, and `internal` are the nodal forces that it balances."""

    displacement: Floats
    mean_forces: Floats
    stress: Floats
    internal: Floats
    iterations: int


class System:
    """Vectors are flat, in the mesh's own order.

    Rigid motions that the nodal holds leave loose are stopped by springs at a few anchors, which
    a balanced load leaves slack. Statics gives the forces of the mean holds that stop those
    motions; only the redundant ones enter the iteration.
    """

    @_naming_the_causes()
    def __init__(
        self, bodies: Bodies, restraint: Restraint, lame: Floats, solver: str, is_slow: bool = False
    ) -> None:
        """The iteration `is_slow` if it has been on a like matrix."""
        self.restraint, self._lame, mesh = restraint, lame, bodies.mesh
        ordering = dissect(mesh.points, mesh.tets, bodies.source)
        self._order, self._rank = _unknowns(ordering.nodes), _unknowns(ordering.rank)
        points = mesh.points.take(ordering.nodes, axis=0)
        tets = ordering.rank.take(mesh.tets.take(ordering.elements, axis=0))
        assemble = integrals.stiffness
        if solver == "reference":
            from partproof.solve.elastic import reference

            assemble = reference.stiffness
        matrix = assemble(points, tets, lame[ordering.elements])
        matrix = dataclasses.replace(matrix, stages=ordering.stages)
        for bed in restraint.beds:
            add_springs(matrix, bed, ordering.rank)
        held = restraint.held.tocoo()
        places = self._rank[held.row], self._rank[held.col]
        matrix = restrained(matrix, sparse.csr_array((held.data, places), held.shape))
        self._anchors = restraint.anchors(restraint.loose_fields)
        for anchor in self._rank[self._anchors]:
            node, axis = divmod(anchor, 3)
            matrix.blocks[matrix.starts[node + 1] - 1, axis, axis] *= 2

        self._means = restraint.released(restraint.mean_rows.T).T
        combinations, sizes, motions = np.linalg.svd(self._means @ restraint.loose_fields.T)
        rank = np.count_nonzero(sizes > OPEN)
        self._statics = motions[:rank].T / sizes[:rank] @ combinations[:, :rank].T
        self._redundant = combinations[:, rank:].T
        inverse: Factor | Level
        is_reference = solver == "reference"
        plan = Plan(matrix) if is_reference or is_slow or stalls_on(points, tets) else None
        if plan and (is_reference or is_small(plan)):
            inverse = Factor(plan)
        else:
            regions = bodies.node_bodies[ordering.nodes]
            inverse = multigrid(matrix, points, tets, rigid_motions, regions)
        rows = np.ascontiguousarray((self._redundant @ self._means)[:, self._order])
        self.iteration = ConjugateGradients(matrix, rows, inverse, plan)

    @_naming_the_causes()
    def prepare_for(self, solves: int) -> None:
        """Factorises, if this many solves will repay it."""
        self.iteration.prepare_for(solves)

    @_naming_the_causes()
    def solve(
        self,
        load: Floats,
        prescribed: Floats,
        means: Floats,
        thermal_strain: Floats | None = None,
        tolerance: float = EXACTLY,
        start: Floats | None = None,
    ) -> State:
        """The load must be balanced on the free motions, whose share of the result is arbitrary.

        In a very slender part, rounding in the matrix is as stiff as the part itself. Forces
        summed from the elements' stresses are free of that, so they judge and correct the answer.
        """
        restraint, mesh = self.restraint, self.restraint.mesh

        def stress_and_forces(displacement: Floats) -> tuple[Floats, Floats]:
            return integrals.stress_and_forces(mesh, self._lame, displacement, thermal_strain)

        def on_springs(displacement: Floats) -> Floats | float:
            return sum(bed.resistance(displacement) for bed in restraint.beds)

        imposed = thermal_strain is not None or prescribed.any()
        tolerance = _IMPOSED_TOLERANCE if imposed else tolerance
        start = None if start is None else self._unanchored(start - prescribed)
        left = load - stress_and_forces(prescribed)[1] - on_springs(prescribed) if imposed else load
        moved, mean_forces, iterations = prescribed.copy(), np.zeros(len(means)), 0
        for _ in range(_MOST_CORRECTIONS):
            change, more = self._step(left, means - restraint.mean_rows @ moved, tolerance, start)
            moved, mean_forces = moved + change, mean_forces + more
            iterations += self.iteration.iterations
            stress, internal = stress_and_forces(moved)
            left = restraint.released(
                load - internal - on_springs(moved) + mean_forces @ self._means
            )
            unsettled = abs(left @ moved) > _ACCURACY * abs(internal @ moved)
            if not unsettled or np.abs(change).max() <= _ACCURACY * np.abs(moved).max():
                return State(moved, mean_forces, stress, internal, iterations)
            tolerance, start = _CORRECTION_TOLERANCE, None
        raise AnalysisError(ILL_CONDITIONED)

    def deflected(self, load: Floats) -> Floats:
        """Roughly, and with no support moved."""
        unmoved = np.zeros(self.restraint.mesh.dofs), np.zeros(len(self.restraint.means))
        return self.solve(load, *unmoved, tolerance=FOR_MODES).displacement

    def _unanchored(self, displacement: Floats) -> Floats:
        """In the solver's order, and moved as a whole until the anchors' springs are slack."""
        loose, anchors = self.restraint.loose_fields, self._anchors
        shift = np.linalg.solve(loose[:, anchors].T, displacement[anchors]) @ loose
        return self.restraint.released(displacement - shift)[self._order]

    def _step(
        self, load: Floats, means: Floats, tolerance: float, start: Floats | None
    ) -> tuple[Floats, Floats]:
        """A displacement that leaves the nodal holds alone, and the mean holds' forces."""
        loose = self.restraint.loose_fields
        load = self.restraint.released(load)
        forces = -(loose @ load) @ self._statics
        load += forces @ self._means
        given = load[self._order], self._redundant @ means, tolerance, start
        x, redundant = self.iteration.solve(*given)
        x = self.restraint.released(x[self._rank])
        x += self._statics @ (means - self._means @ x) @ loose
        return x, forces + redundant @ self._redundant
