"""How far large deflection would change a linear solution: the next term of its series.

With Green's strain, u = λ u₁ + λ² u₂ + ..., and u₂ takes two linear solves: one for the stretch
that rotation brings, and one for the loads acting on the deflected shape.
"""

import math
from dataclasses import astuple, dataclass

import numpy as np

from partproof.solve.elastic import integrals, law
from partproof.solve.elastic.modes import Held, Loaded
from partproof.solve.elastic.softening import Softening
from partproof.solve.elastic.tensors import COLUMNS, ROWS, tensor, von_mises
from partproof.solve.element import point_gradients
from partproof.solve.linalg.arrays import Floats, gathered
from partproof.tet_mesh import Mesh

# Elements in which a bound looks for the largest rotation.
_SAMPLE = 3000
# A link that seems only to swing has no stress for its stretch to be a share of. From this strain
# on, the share is one that no margin outlasts.
_STRAINED, _ALL = 2e-5, 1e100


@dataclass(frozen=True)
class SecondOrder:
    """Under the loads as they are. `stretch` and `lever` are shares of the stress.

    `softening` is the share that u₂ adds to the loads' work: an arch snaps where it is a quarter.
    `sway` is the share of the largest displacement that the lever adds. A beam-column has much of
    that and little `lever`, since most of its stress is the thrust.
    """

    stretch: float = 0.0
    lever: float = 0.0
    softening: float = 0.0
    rotation: float = 0.0
    sway: float = 0.0

    def scaled(self, multiple: float) -> "SecondOrder":
        return SecondOrder(*(multiple * term for term in astuple(self)))

    def change(self, multiple: float) -> float:
        """The share by which the stress may be off, under so many times the loads."""
        return (self.stretch + self.lever) * multiple + (self.rotation * multiple) ** 2 / 2


def bound(mesh: Mesh, displacement: Floats, stress: Floats, modulus: float) -> SecondOrder:
    """With no solve: as if the largest rotation were held back everywhere."""
    every = len(mesh.tets) // _SAMPLE + 1
    corners = mesh.tets[::every, :4]
    edges, moves = (
        own[corners[:, 1:]] - own[corners[:, :1]] for own in (mesh.points, displacement)
    )
    rotation = _largest_rotation(np.linalg.pinv(edges) @ moves)
    squares = von_mises(stress[::every]) ** 2
    weights = np.abs(np.linalg.det(edges))[:, None] * squares
    level = math.sqrt(np.vdot(weights, squares) / weights.sum()) if weights.any() else 0.0
    most = modulus * rotation**2 / 2 / (level + 1 / _ALL)
    return SecondOrder(most, 0.0, most, rotation)


def second_order(held: Held, loaded: Loaded) -> SecondOrder:
    mesh, stress, moved = held.bodies.mesh, loaded.stress, loaded.displacement
    if not moved.any():
        return SecondOrder()
    lame, (gradients, volumes) = (
        integrals.lame_constants(mesh, held.materials),
        point_gradients(mesh),
    )
    slopes = gradients.swapaxes(2, 3) @ moved[mesh.tets][:, None]
    strain = slopes @ slopes.swapaxes(2, 3) / 2
    locked = law.times(lame, strain)
    if (points := law.points_of(lame)) is not None:
        locked = np.einsum("eqr,erij->eqij", points.swapaxes(1, 2) @ points, locked)
    forces = (volumes[..., None, None] * gradients @ locked).sum(axis=1)

    def under(load: Floats) -> tuple[Floats, Floats]:
        more = np.ascontiguousarray(held.system.deflected(held.free.balanced(load.ravel())))
        return more.reshape(-1, 3), integrals.stress_and_forces(mesh, lame, more)[0]

    stretch = locked[..., ROWS, COLUMNS] - under(gathered(mesh.tets, forces, len(moved)))[1]
    # An element cannot shed all of that strain as the part does, but it sheds its mean.
    mean = stretch.mean(axis=1, keepdims=True)
    if not stress.any():
        is_strained = (von_mises(mean) > _STRAINED * lame[:, 1:2]).any()
        return SecondOrder(_ALL * is_strained)
    swayed, lever = under(
        Softening(mesh, held.supports, loaded.loads, stress, held.materials)(moved)
    )
    sway = float(np.linalg.norm(swayed, axis=1).max() / np.linalg.norm(moved, axis=1).max())
    squares = von_mises(stress) ** 2

    def share(more: Floats) -> float:
        """Over the whole part, or where the stress is high, whichever is more."""
        added = von_mises(more) ** 2
        ratios = ((w * added).sum() / (w * squares).sum() for w in (volumes, volumes * squares))
        return math.sqrt(max(ratios))

    weighted = volumes[..., None, None] * tensor(stress)
    spin = (slopes - slopes.swapaxes(2, 3)) / 2
    # A thermal stress does no work, so its energy of distortion stands in.
    work = max(abs(np.vdot(weighted, slopes)), (volumes * squares / (3 * lame[:, 1:2])).sum())
    softening = -1.5 * np.vdot(weighted, spin @ spin.swapaxes(2, 3)) / work
    return SecondOrder(share(mean), share(lever), float(softening), _largest_rotation(slopes), sway)


def _largest_rotation(slopes: Floats) -> float:
    spin = slopes - slopes.swapaxes(-1, -2)
    # A sliver's own slope says little.
    return float(np.quantile(np.sqrt((spin**2).sum(axis=(-1, -2)) / 8), 0.99))
