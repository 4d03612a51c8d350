"""A free body whose elements shrink by different amounts, and in different directions."""

import math

import numpy as np

from partproof.materials import Material
from partproof.solve.elastic import integrals
from partproof.solve.elastic.active_set import AS_GIVEN
from partproof.solve.elastic.balance import FreeMotions
from partproof.solve.elastic.bodies import separate
from partproof.solve.elastic.modes import flexibility_of
from partproof.solve.elastic.restraint import Restraint
from partproof.solve.elastic.system import IN_PASSING, System
from partproof.solve.elastic.tensors import tensor, von_mises
from partproof.solve.heat.conduction import Conduction
from partproof.solve.linalg.arrays import Floats, gathered
from partproof.solve.linalg.compiled import quiet_blas
from partproof.solve.linalg.lanczos import expected_solves, largest_modes

_ROWS, _COLUMNS = (0, 1, 2, 0, 1, 0), (0, 1, 2, 1, 2, 2)
# Most parts are far from buckling, which shows within so many solves.
_QUICK_SEARCH = 8


class _FreeBody:
    def __init__(self, elements: Conduction, material: Material) -> None:
        self.elements, self.mesh = elements, elements.mesh
        self.lame, bodies = integrals.lame_constants(self.mesh, [material]), separate(self.mesh, ())
        restraint = Restraint(bodies, (), (), AS_GIVEN)
        self.free = FreeMotions(restraint, [material])
        self.system = System(bodies, restraint, self.lame, "fast")

    def strained(self, strains: Floats) -> tuple[Floats, Floats]:
        """The displacement, and the stress at the stiffness points."""
        elements, mesh, (first, shear) = (
            self.elements,
            self.mesh,
            self.lame.T[..., None, None, None],
        )
        held = first * np.einsum("eqii->eq", strains)[..., None, None] * np.eye(3)
        held += 2 * shear * strains
        forces = np.einsum("eq,eqni->eni", elements.point_volumes, elements.slopes @ held)
        forces = self.free.balanced(gathered(mesh.tets, forces, len(mesh.points)).ravel())
        state = self.system.solve(forces, np.zeros(mesh.dofs), np.zeros(0), None, IN_PASSING)
        moved = self.free.removed_from(state.displacement).reshape(-1, 3)
        return moved, state.stress - held[..., _ROWS, _COLUMNS]

    def work(self, stress: Floats, strains: Floats) -> float:
        return float(
            np.einsum("eq,eqij,eqij->", self.elements.point_volumes, tensor(stress), strains)
        )


@quiet_blas()
def shrunk(
    elements: Conduction, material: Material, strains: Floats
) -> tuple[Floats, Floats, float]:
    """Under `strains` (elements, 4, 3, 3): the displacement, the elements' locked stress, and the
    factor on that stress at which the body buckles, if that is under 1.

    It then takes its first mode, by as much as makes its energy least (Koiter's method).
    """
    body = _FreeBody(elements, material)
    moved, stress = body.strained(strains)
    flexibility = flexibility_of(body.system, body.free, expected_solves(1), _QUICK_SEARCH)
    softening = -integrals.stress_stiffness(body.mesh, stress)
    rates, shapes = largest_modes(flexibility, softening, 1, 1.0, 0.0, rough=True)
    if not len(rates):
        return moved, von_mises(stress.mean(axis=1)), math.inf

    # It goes the way that it leans already.
    shape = shapes[0] * math.copysign(1, np.sum(moved * shapes[0]))
    slopes = elements.slopes.swapaxes(2, 3) @ shape[body.mesh.tets][:, None]
    stretch = slopes @ slopes.swapaxes(2, 3) / 2
    drawn_in, eased = body.strained(-stretch)
    square = -body.work(stress, stretch) * (1 - 1 / rates[0]) / body.work(eased, stretch)
    moved = moved + math.sqrt(square) * shape + square * drawn_in
    return moved, von_mises((stress + square * eased).mean(axis=1)), float(1 / rates[0])
