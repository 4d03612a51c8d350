"""What large deflection could add to a limit's figure, however small that figure is.

A linear solution has none of a taut beam's pull on its anchors, or of a bent arm's drawing in.
"""

import contextlib

import numpy as np

from partproof import measure
from partproof.analysis.limits import OF_STRESS
from partproof.materials.layers import least_modulus
from partproof.measure import Measure
from partproof.refine.elastic.readings import read, stress_level
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.solve.elastic.second_order import SecondOrder


def drift_of(figure: Measure, solved: SolvedMesh, order: SecondOrder) -> float:
    """In the figure's unit, and in the solution where it is most."""
    if isinstance(figure, measure.Derived):
        return _of_derived(figure, solved, order)
    if isinstance(figure, measure.Unloaded):
        # An elastic part that rubs on nothing comes back all the way.
        keeps = solved.model.plasticity or solved.model.has_contact
        return drift_of(figure.of, solved, order) if keeps else 0.0
    return max(_in(key, figure, solved, order) for key in solved.solutions)


def _in(key: str, figure: Measure, solved: SolvedMesh, order: SecondOrder) -> float:
    solution, body = solved.solutions[key], solved.body
    moved = solution.displacement
    if isinstance(figure, measure.Deflection | measure.MeanDeflection):
        across = np.cross(moved, figure.along) if figure.along else 0 * moved
        drawn_in = order.rotation * float(np.linalg.norm(across, axis=1).max())
        return drawn_in + order.sway * float(np.linalg.norm(moved, axis=1).max())
    stress = stress_level(solved, key)
    if isinstance(figure, OF_STRESS):
        return order.change(1) * stress
    if isinstance(figure, measure.Strain):
        return order.change(1) * stress / min(map(least_modulus, solved.materials))
    if not isinstance(figure, measure.Reaction | measure.ReactionMoment):
        return 0.0
    pull = order.stretch * stress * sum(body.volumes) / body.diagonal
    if isinstance(figure, measure.Reaction):
        return pull
    forces = max(np.linalg.norm(own.force) for own in solution.support_reactions)
    return float((pull + forces) * np.linalg.norm(np.ptp(moved, axis=0)))


def _of_derived(figure: measure.Derived, solved: SolvedMesh, order: SecondOrder) -> float:
    values, drift = [read(part, solved).value for part in figure.of], 0.0
    for index, part in enumerate(figure.of):
        more = drift_of(part, solved, order)
        with contextlib.suppress(ArithmeticError, ValueError):
            nudged = (value + more * (n == index) for n, value in enumerate(values))
            drift += abs(figure.function(*nudged) - figure.function(*values))
    return drift
