"""A load case on supports that only push: loose pins, floors, and fits with no overlap.

Each round is a linear solve on the places that are in touch. It then lets go what pulls, takes
back what has sunk in, and turns each pin's pressure to face its reaction.
"""

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from partproof.errors import PartproofError
from partproof.model.checks import Fit
from partproof.model.supports import Frictionless, Support
from partproof.solve.elastic.active_set import AS_GIVEN, ActiveSet, Lifted
from partproof.solve.elastic.bodies import Bodies, separate
from partproof.solve.elastic.interfaces import Interface
from partproof.solve.elastic.seats import Seat, find_seats, is_loose
from partproof.solve.elastic.solution import Solution
from partproof.solve.elastic.tipping import Footing
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.tet_mesh import Mesh

# As shares of all the forces on the part, or of its largest displacement. Less costs further
# rounds; more could overlook a light load that lifts a thin arm of a heavily loaded part.
_NEGLIGIBLE = 1e-4
# Loads on curved faces are out of balance by nearly this share, and that tips nothing.
_UNBALANCED = 1e-3
# A pin's pressure may be out by this share of its force, which is a few degrees of direction.
_MISPLACED = 1e-3
# Each is a solve. More let a slow case settle, and make one that never will wait longer.
_MOST_ROUNDS = 40
# Of the deepest: only what has sunk so far is taken back, since that lifts the rest. A whole patch
# would have to be let go again, ring by ring.
_DEEP = 0.6


@dataclass(frozen=True, eq=False)
class Seated:
    """`solution` is the last that was found, with the supports as in `seating`.

    `lacking` is the least pull in N that would keep the part from coming off its supports, by the
    owner that would have to give it. `opened` is the share of each floor's or fit's area that has
    lifted, and `closed` tells the next mesh which of its points are in touch.
    """

    solution: Solution
    seating: ActiveSet = AS_GIVEN
    settled: bool = False
    lacking: Mapping[int, float] = field(default_factory=dict)
    opened: Mapping[int, float] = field(default_factory=dict)
    closed: Mapping[tuple[int, int], tuple[Floats, NDArray[np.bool_]]] = field(default_factory=dict)


def only_pushes(holder: Support | Fit) -> bool:
    return isinstance(holder, Frictionless) or (isinstance(holder, Fit) and holder.overlap <= 0)


def gross_force(solution: Solution) -> float:
    holding = sum(np.abs(forces.data).sum() for forces in solution.holding)
    return float(max(np.abs(solution.loads).sum(), holding))


class OneSided:
    """One mesh's supports that only push. Each `given` is a solution in which they also pull."""

    def __init__(self, mesh: Mesh, supports: Sequence[Support], fits: Sequence[Fit]) -> None:
        self._mesh, self.supports, self.fits = mesh, supports, fits
        holders: list[Support | Fit] = [*supports, *fits]

        def faces_of(owner: int) -> list[Interface]:
            numbers = mesh.face_sets[holders[owner].faces]
            return [Interface.of(self.bodies, owner, holders[owner], face) for face in numbers]

        self.pins, self.floors = (
            [face for n, holder in enumerate(holders) if wanted(holder) for face in faces_of(n)]
            for wanted in (is_loose, only_pushes)
        )
        self.fits_that_grip = {
            n: faces_of(len(supports) + n) for n, fit in enumerate(fits) if not only_pushes(fit)
        }

    @cached_property
    def bodies(self) -> Bodies:
        return separate(self._mesh, self.fits)

    def pins_bear(self, given: Solution) -> bool:
        radial = sum(np.abs(pin.pushes(given)).sum() for pin in self.pins)
        return bool(radial > _NEGLIGIBLE * gross_force(given))

    def pull_share(self, given: Solution) -> float:
        pull = sum(floor.pull(given) for floor in self.floors)
        return pull and pull / gross_force(given)

    def floors_pull(self, given: Solution) -> bool:
        return self.pull_share(given) > _NEGLIGIBLE

    @cached_property
    def _footing(self) -> Footing:
        seats = find_seats(self.bodies.mesh, self.supports)
        return Footing(self.bodies, self.supports, self.fits, seats, self.floors)

    def unloaded_seats(self) -> list[Seat]:
        return self._footing.unloaded if self.pins else []

    def seated(
        self, given: Solution, solve: Callable[[ActiveSet], Solution], coarser: Seated | None = None
    ) -> Seated:
        """`coarser` is the answer on the mesh before, from which this one starts."""
        scale = gross_force(given)
        seats, lacking = self._footing.stance(given, _UNBALANCED * scale)
        if lacking:
            return Seated(given, settled=True, lacking=lacking)
        lifted: Lifted
        if coarser is not None and coarser.settled and not coarser.seating.as_given:
            lifted = {f.key: _lifted_as_before(f, *coarser.closed[f.key]) for f in self.floors}
            seating = ActiveSet(coarser.seating.seats, lifted)
        else:
            seats = [self._facing(seat, given, scale)[0] or seat for seat in seats]
            seating = ActiveSet(tuple(seats), {f.key: _unpressed(f, given) for f in self.floors})

        found = Seated(given)
        reversals: Counter[int] = Counter()
        for _ in range(_MOST_ROUNDS):
            try:
                solution = solve(seating)
            except PartproofError:  # What is still in touch cannot hold the part.
                break
            seats, pins_settled = self._turned(seating.seats, solution, scale, reversals)
            lifted, floors_settled = self._released(seating.lifted, solution, given, scale)
            found = self._described(solution, seating, pins_settled and floors_settled)
            if found.settled:
                break
            seating = ActiveSet(tuple(seats), lifted)
        return found

    def _load_on(self, seat: Seat, solution: Solution) -> Floats:
        mesh = self.bodies.mesh
        nodes = np.unique(mesh.facets[np.isin(mesh.facet_faces, seat.faces)])
        forces = np.sum([solution.forces_of(owner)[nodes] for owner in seat.owners], axis=0)
        return seat.terms(mesh.points[nodes], forces).sum(axis=0)

    def _facing(self, seat: Seat, solution: Solution, scale: float) -> tuple[Seat | None, bool]:
        """The seat pressed against its reaction, if it can be; and whether it was so already."""
        load = self._load_on(seat, solution)
        if (size := np.linalg.norm(load)) <= _NEGLIGIBLE * scale:
            return seat, True
        turned, misplaced = seat.carrying(self.bodies.mesh, load)
        return turned, turned is not None and bool(misplaced < _MISPLACED * size)

    def _turned(
        self, seats: Sequence[Seat], solution: Solution, scale: float, reversals: Counter[int]
    ) -> tuple[list[Seat], bool]:
        turned, settled = [], True
        loads = [self._load_on(seat, solution) for seat in seats]
        for index, seat in enumerate(seats):
            facing, still = self._facing(seat, solution, scale)
            if facing is None:
                reversals[index] += 2
            elif not still and seat.pressure is not None and loads[index] @ seat.pressure < 0:
                reversals[index] += 1
            turned.append(facing or seat)
            settled &= still
        # A pin that pulls from either side is clear of its bore. One goes at a time, since the
        # others may then be needed.
        if idle := [index for index, count in reversals.items() if count >= 2]:
            least = min(idle, key=lambda index: float(np.linalg.norm(loads[index])))
            turned[least] = turned[least].freed()
            reversals.clear()
        return turned, settled

    def _released(
        self, lifted: Lifted, solution: Solution, given: Solution, scale: float
    ) -> tuple[Lifted, bool]:
        allowed = _NEGLIGIBLE * np.abs(solution.displacement).max()
        now, pull, push, sunk = {}, 0.0, 0.0, False
        for floor in self.floors:
            clear = np.isin(floor.nodes, lifted[floor.key])
            pushes, gaps = floor.pushes(solution) * ~clear, floor.gaps(solution)
            pulls = pushes < -_NEGLIGIBLE * scale / len(pushes) / len(self.floors)
            deep = min(-allowed / 2, _DEEP * gaps[clear].min(initial=0))
            now[floor.key] = floor.nodes[np.where(clear, gaps > deep, pulls)]
            pull, push = pull - pushes[pushes < 0].sum(), push + pushes[pushes > 0].sum()
            sunk |= bool((gaps[clear] < -allowed).any())
        # A part that floats under balanced loads may lie anywhere, so its gaps mean nothing.
        floats = len(solution.free_motions) > len(given.free_motions) and push < _NEGLIGIBLE * scale
        return now, bool(pull <= _NEGLIGIBLE * scale and (floats or not sunk))

    def _described(self, solution: Solution, seating: ActiveSet, settled: bool) -> Seated:
        opened: dict[int, float] = defaultdict(float)
        closed = {}
        for floor in self.floors:
            gaps = floor.gaps(solution)
            clear = np.isin(floor.nodes, seating.lifted[floor.key])
            clear &= np.abs(gaps) > _NEGLIGIBLE * np.abs(solution.displacement).max()
            shares = (floor.to_corners @ clear) / floor.to_corners.sum(axis=1)
            whole = sum(face.areas.sum() for face in self.floors if face.owner == floor.owner)
            opened[floor.owner] += float(floor.areas @ shares / whole)
            closed[floor.key] = floor.points, ~clear
        # Motions that open only here are no news to the user, who has not left them open.
        solution = dataclasses.replace(solution, warnings=())
        return Seated(solution, seating, settled, {}, dict(opened), closed)


def _unpressed(floor: Interface, given: Solution) -> Indices:
    """Letting idle nodes go too saves rounds: the edge of a lifted patch moves slowly outward."""
    pressures = floor.to_corners @ floor.pushes(given) / floor.areas
    idle = pressures <= 0.01 * (floor.areas @ pressures.clip(0)) / floor.areas.sum()
    return floor.nodes[floor.to_corners.T @ ~idle == 0]


def _lifted_as_before(floor: Interface, points: Floats, closed: NDArray[np.bool_]) -> Indices:
    return floor.nodes[~closed[KDTree(points).query(floor.points)[1]]]
