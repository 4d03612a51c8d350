"""Natural frequencies and buckling factors of the whole part, and the bending that a load feeds."""

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator

from partproof.materials import Material
from partproof.model.checks import Fit
from partproof.model.loads import Load
from partproof.model.masses import Mass, carried
from partproof.model.supports import Support
from partproof.solve.elastic import integrals, mass
from partproof.solve.elastic.balance import FreeMotions
from partproof.solve.elastic.bodies import Bodies
from partproof.solve.elastic.mirrors import Plane, planes_of
from partproof.solve.elastic.point_masses import Tie, tied_forces, ties_of, ties_on
from partproof.solve.elastic.recovery import LoadedFacets, recover
from partproof.solve.elastic.restraint import Restraint
from partproof.solve.elastic.seats import Seat
from partproof.solve.elastic.slivers import without_slivers
from partproof.solve.elastic.softening import Softening
from partproof.solve.elastic.solution import Buckle, Buckling, Modes
from partproof.solve.elastic.symmetry_classes import Piece, families_of, piece_of, restraint_of
from partproof.solve.elastic.system import System
from partproof.solve.elastic.tensors import tensor, von_mises
from partproof.solve.element import EXTRAPOLATION, STIFFNESS
from partproof.solve.linalg.arrays import Floats, gathered
from partproof.solve.linalg.lanczos import expected_solves, largest_modes, modes_excited
from partproof.solve.linalg.shifted import Indefinite, inverse_less

# Buckling at over this many times the load that buckles the part in reverse is not looked for.
_FARTHEST_BUCKLING = 1000
# Solves before a search may factorise: fewer waste factors, more waste iterations.
_QUICK_SEARCH = 8
# No search ends sooner.
_FEWEST_SOLVES = 4
# A stockier member may fail first though it buckles later, so this many modes are judged, up to
# this multiple of the lowest factor. More of either costs solves and rarely changes the answer.
_JUDGED_MODES, _JUDGED_RANGE = 4, 2.5
# Solves spent on second-order bending; a column's is within 0.1 % after three.
_SECOND_ORDER_STEPS = 6
# Each solve of a loaded part takes about so many of the unloaded one.
_SOLVES_UNDER_LOAD = 3
# Of the von Mises stress: the pull that makes a fibre taut. Round a pressed hole it is over 0.57.
_TAUT = 0.25

Operator = Callable[[Floats], Floats]


class Solvable(Protocol):
    restraint: Restraint

    def prepare_for(self, solves: int) -> None: ...

    def deflected(self, load: Floats) -> Floats: ...


class Balancing(Protocol):
    def balanced(self, load: Floats) -> Floats: ...

    def removed_from(self, displacement: Floats) -> Floats: ...


@dataclass(frozen=True, eq=False)
class Held:
    """A structure on its supports, as the modes need it."""

    bodies: Bodies
    materials: Sequence[Material]
    supports: Sequence[Support]
    fits: Sequence[Fit]
    solver: str
    system: Solvable
    free: Balancing
    # For another family's supports, where the structure is more than its elements.
    rebuilt: Callable[[Restraint], tuple[Solvable, Balancing]] | None = None
    seats: Sequence[Seat] = ()
    masses: Sequence[Mass] = ()

    def piece(self, planes: Sequence[Plane]) -> Piece | None:
        piece = piece_of(self.bodies, self.supports, self.fits, planes, self.seats)
        return None if self.rebuilt and piece and len(piece.nodes) > 1 else piece

    @property
    def nodes(self) -> int:
        """How many the mesh had before its bodies were parted."""
        return int(self.bodies.source.max()) + 1


@dataclass(frozen=True, eq=False)
class Loaded:
    """Loads, with the displacement of the parted bodies and the stress at the stiffness points."""

    loads: Sequence[Load]
    displacement: Floats
    stress: Floats


@dataclass(frozen=True, eq=False)
class _Mode:
    """`value` falls as the frequency or the factor rises."""

    value: float
    shape: Floats
    crossed: tuple[Plane, ...] = ()

    @property
    def is_supposed(self) -> bool:
        return any(plane.role == "either" for plane in self.crossed)


def frequencies(held: Held, count: int, loaded: Loaded | None = None) -> Modes:
    """As the load stiffens or softens the part. If it buckles it, the first is zero."""
    mesh, softening = held.bodies.mesh, None
    if loaded is not None and loaded.stress.any():
        softening = Softening(mesh, held.supports, loaded.loads, loaded.stress, held.materials)
    density = mass.densities(mesh, held.materials, "a natural frequency")
    inertia = mass.mass_matrix(mesh, mass.point_masses(mesh, density))
    planes = planes_of(mesh, held.supports)
    piece, masses = held.piece(planes), carried(held.masses, loaded.loads if loaded else ())

    def tied(crossed: Sequence[Plane]) -> list[Tie]:
        if piece is None:
            return ties_of(mesh, masses, planes)
        return list(ties_on(piece, mesh, masses, planes, crossed))

    try:
        found = _search(held, piece, inertia.dot, count, softening=softening, tied=tied)[:count]
    except Indefinite:
        unloaded = frequencies(replace(held, masses=masses), count)
        return replace(unloaded, values=np.append(0.0, unloaded.values[1:]))
    values = 1 / (2 * np.pi * np.sqrt([mode.value for mode in found]))
    shapes, errors = _shapes(held, found), _errors(held, found)
    return Modes(values, shapes, _roles(planes), piece is not None, errors=errors)


def buckling(held: Held, loaded: Loaded, reactions: Floats, count: int, below: float) -> Buckling:
    mesh, stress = held.bodies.mesh, loaded.stress
    softening = Softening(mesh, held.supports, loaded.loads, stress, held.materials)
    reactions = np.pad(reactions, ((0, len(mesh.points) - held.nodes), (0, 0)))
    planes = planes_of(mesh, held.supports, reactions, softening.following)
    piece = held.piece(planes)
    found = _search(held, piece, softening, count, 1 / below, buckles=True) if stress.any() else []
    sure = [mode for mode in found if not mode.is_supposed]
    judged = sure[:_JUDGED_MODES] + [mode for mode in found if mode.is_supposed][:1]
    rates, terms = np.empty(0), np.empty((0, held.nodes, 6))
    if sure:
        flexibility = flexibility_of(held.system, held.free, _SECOND_ORDER_STEPS, 0)
        matrix = _operator(lambda flat: softening(flat.reshape(-1, 3)).ravel(), mesh.dofs)
        drive = softening.drive(loaded.displacement).ravel()
        rates, parts, is_mode = modes_excited(flexibility, matrix, drive, _SECOND_ORDER_STEPS)
        terms = np.array([_at_nodes(held, _stress_of(held, part)) for part in parts])
        # Of two equal modes, as a round bar has, this is the one that the load bends it into.
        if is_mode and rates[0] > sure[0].value / _JUDGED_RANGE:
            judged.append(_Mode(rates[0], parts[0].reshape(-1, 3)))
    return Buckling(
        1 / np.array([mode.value for mode in sure[:count]]),
        _shapes(held, sure[:count]),
        _roles(planes),
        piece is not None,
        tuple(face for plane in planes for face in plane.faces),
        tuple(_buckle(held, mode, loaded) for mode in judged),
        rates,
        terms.astype(np.float32),
    )


def _roles(planes: Sequence[Plane]) -> tuple[tuple[str, str], ...]:
    return tuple((plane.name, plane.role) for plane in planes)


def _shapes(held: Held, modes: Sequence[_Mode]) -> Floats:
    shapes = [m.shape[: held.nodes] / np.linalg.norm(m.shape, axis=1).max() for m in modes]
    return np.reshape(shapes, (-1, held.nodes, 3))


def _errors(held: Held, modes: Sequence[_Mode]) -> NDArray[np.float32]:
    mesh, errors = held.bodies.mesh, []
    is_free = held.bodies.opposite == mesh.facet_tets
    for support in (own for own in held.supports if own.faces is not None):
        is_free[mesh.facets_of(support.faces)] = False
    nodes, lame = mesh.facets[is_free], integrals.lame_constants(mesh, held.materials)
    none, volumes = (np.zeros(nodes.shape), np.zeros((*nodes.shape, 3))), mass.checked_volumes(mesh)
    for mode in modes:
        skin = LoadedFacets(nodes, mesh.facet_tets[is_free], mode.shape[nodes], *none)
        found = recover(mesh, lame, volumes, _stress_of(held, mode.shape), skin)
        errors.append(found.error / found.energy.sum())
    return np.reshape(errors, (-1, len(mesh.tets))).astype(np.float32)


def _operator(times: Operator, size: int) -> LinearOperator:
    return LinearOperator((size, size), times, dtype=float)


def flexibility_of(system: Solvable, free: Balancing, solves: int, wait: int) -> Operator:
    """It factorises after `wait` solves, if `solves` more will repay that."""
    done = itertools.count()

    def flexibility(load: Floats) -> Floats:
        if (step := next(done)) in (0, wait):
            system.prepare_for(solves if step == wait else _FEWEST_SOLVES)
        return free.removed_from(system.deflected(free.balanced(load)))

    return flexibility


def _systems(
    held: Held, piece: Piece | None
) -> Iterator[tuple[tuple[Plane, ...], Solvable, Balancing]]:
    for crossed in families_of(piece) if piece else [()]:
        if piece is None or (not crossed and len(piece.nodes) == 1):
            yield crossed, held.system, held.free
        else:
            yield crossed, *family_of(held, piece, crossed)


def family_of(held: Held, piece: Piece, crossed: tuple[Plane, ...]) -> tuple[Solvable, Balancing]:
    """Held for the motions that are antisymmetric about the `crossed` planes."""
    restraint = restraint_of(piece, crossed, held.supports, held.fits)
    if held.rebuilt:
        return held.rebuilt(restraint)
    lame = integrals.lame_constants(piece.bodies.mesh, held.materials)
    system = System(piece.bodies, restraint, lame, held.solver)
    return system, FreeMotions(restraint, held.materials)


def _search(
    held: Held,
    piece: Piece | None,
    matrix: Operator,
    count: int,
    least: float = 0.0,
    buckles: bool = False,
    softening: Operator | None = None,
    tied: Callable[[Sequence[Plane]], list[Tie]] | None = None,
) -> list[_Mode]:
    """The leading modes of every family, in order; at least `count` if so many exceed `least`.

    The masses that are `tied` in each family add to the `matrix`.
    """

    def copies(flat: Floats) -> Floats:
        return piece.on_copies(flat) if piece else flat.reshape(1, -1, 3)

    def times(flat: Floats, matrix: Operator = matrix, ties: Sequence[Tie] = ()) -> Floats:
        forces = [matrix(copy) for copy in copies(flat)]
        total = piece.gathered(forces) if piece else forces[0].ravel()
        return total + tied_forces(ties, flat.reshape(-1, 3)).ravel() if ties else total

    found: list[_Mode] = []
    share, spare = (1 / _FARTHEST_BUCKLING, _JUDGED_MODES - 1) if buckles else (0.0, 0)
    rough = least > 0
    for crossed, system, free in _systems(held, piece) if count else ():
        ties = tied(crossed) if tied else []
        if ties and isinstance(free, FreeMotions) and free.names:
            free = FreeMotions(system.restraint, held.materials, ties)
        # A search with a limit mostly ends too early to repay a factorisation.
        solves = expected_solves(count) * (_SOLVES_UNDER_LOAD if softening else 1)
        flexibility = flexibility_of(system, free, solves, _QUICK_SEARCH * (least > 0))
        if softening:
            flexibility = inverse_less(flexibility, functools.partial(times, matrix=softening))
        operator = _operator(functools.partial(times, ties=ties), system.restraint.mesh.dofs)
        values, shapes = largest_modes(flexibility, operator, count, least, share, 1, spare, rough)
        for value, shape in zip(values, shapes, strict=True):
            found.append(_Mode(float(value), max(copies(shape), key=np.linalg.norm), crossed))
        found.sort(key=lambda mode: -mode.value)
        sure = [mode.value for mode in found if not mode.is_supposed]
        if len(sure) >= count:
            least = max(
                least, min(sure[count - 1], sure[0] / _JUDGED_RANGE if buckles else math.inf)
            )
    return found


def _stress_of(held: Held, displacement: Floats) -> Floats:
    mesh = held.bodies.mesh
    lame = integrals.lame_constants(mesh, held.materials)
    return integrals.stress_and_forces(mesh, lame, np.ascontiguousarray(displacement))[0]


def _at_nodes(held: Held, stress: Floats) -> Floats:
    tets = held.bodies.source[held.bodies.mesh.tets]
    sharers = np.bincount(tets.ravel(), minlength=held.nodes)
    halves = np.split(EXTRAPOLATION @ without_slivers(held.bodies.mesh, stress), 2, axis=-1)
    return np.hstack([gathered(tets, half, held.nodes) for half in halves]) / sharers[:, None]


def _buckle(held: Held, mode: _Mode, loaded: Loaded) -> Buckle:
    mesh, load_stress = held.bodies.mesh, loaded.stress
    stress, volumes = _stress_of(held, mode.shape), mass.point_volumes(mesh, STIFFNESS)
    places = mesh.points[mesh.tets] - mesh.points[mesh.tets[:, :1]]
    local = STIFFNESS.slopes.transpose(0, 2, 1)
    # slopes[element, point, i, j] is the derivative of component j along i.
    slopes, sagged = (
        np.linalg.solve(local @ places[:, None], local @ own[mesh.tets][:, None])
        for own in (mode.shape, loaded.displacement)
    )
    turning = volumes * ((slopes - slopes.swapaxes(2, 3)) ** 2).sum(axis=(2, 3)) / 8
    work = -np.sum(volumes[..., None, None] * slopes * (tensor(load_stress) @ slopes))
    # In a mean over sections bending cancels. Weights keep it to where the mode bends or turns.
    squeeze, bending = -load_stress[..., :3].sum(axis=-1), volumes * von_mises(stress) ** 2
    compression = max(np.average(squeeze, weights=weights) for weights in (bending, turning))
    # Squeezing from several sides at once does not bring yield nearer.
    equivalent = math.sqrt(np.average(von_mises(load_stress) ** 2, weights=bending))
    by_bending = 1 - np.sum(squeeze * turning) / work if work > 0 else 0.0
    # The initial-displacement stiffness, which an eigenvalue leaves out, over the elastic one.
    weighted = volumes[..., None, None] * tensor(stress)
    by_sag = 2 * np.vdot(weighted, sagged @ slopes.swapaxes(2, 3)) / np.vdot(weighted, slopes)
    return Buckle(
        1 / mode.value,
        _at_nodes(held, stress).astype(np.float32),
        float(np.clip(compression, 0, equivalent)),
        float(np.clip(by_bending, 0, 1)),
        tuple(plane.name for plane in mode.crossed),
        mode.is_supposed,
        float(by_sag / mode.value),
        _slack(stress, load_stress, np.sqrt(bending * turning)),
    )


def _slack(stress: Floats, load_stress: Floats, weights: Floats) -> float:
    """How far the load falls short of pulling taut the fibres that a mode's `stress` acts along."""
    fibres, sizes = tensor(stress) @ tensor(stress), von_mises(load_stress)
    pull = (fibres * tensor(load_stress)).sum(axis=(2, 3)) / (
        np.einsum("eqii->eq", fibres) + 1e-300
    )
    return float(
        np.vdot(weights, (_TAUT * sizes - pull).clip(0)) / (np.vdot(weights, sizes) + 1e-300)
    )
