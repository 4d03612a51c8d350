"""The ten-node tetrahedron as tables, taken from scikit-fem."""

from dataclasses import dataclass

import numpy as np
from skfem import ElementTetP2
from skfem.quadrature import get_quadrature_tet

from partproof.solve.linalg.arrays import Floats
from partproof.tet_mesh import Mesh

STIFFNESS_ORDER = 2


@dataclass(frozen=True, eq=False)
class Rule:
    """Local `points` (q, 3) with `weights`, `shapes` (q, 10) and their `slopes` (q, 10, 3)."""

    points: Floats
    weights: Floats
    shapes: Floats
    slopes: Floats


def _rule(order: int) -> Rule:
    points, weights = get_quadrature_tet(order)
    shapes, slopes = zip(*(ElementTetP2().lbasis(points, node) for node in range(10)), strict=True)
    by_point = np.array(shapes).T.copy(), np.array(slopes).transpose(2, 0, 1).copy()
    return Rule(points.T.copy(), weights, *by_point)


def _linear(points: Floats) -> Floats:
    return np.column_stack([np.ones(len(points)), points])


STIFFNESS = _rule(STIFFNESS_ORDER)
MASS = _rule(5)
# Values at the ten nodes of the linear field through the four stiffness points.
EXTRAPOLATION = _linear(ElementTetP2.doflocs) @ np.linalg.inv(_linear(STIFFNESS.points))
# The mass matrix of a straight element of unit mass.
UNIT_MASS = 6 * MASS.shapes.T @ (MASS.weights[:, None] * MASS.shapes)


def point_gradients(mesh: Mesh) -> tuple[Floats, Floats]:
    """The shape functions' gradients (elements, 4, 10, 3), and the volumes of those points."""
    places = mesh.points[mesh.tets] - mesh.points[mesh.tets[:, :1]]
    jacobians = places.transpose(0, 2, 1)[:, None] @ STIFFNESS.slopes
    return STIFFNESS.slopes @ np.linalg.inv(jacobians), np.linalg.det(jacobians) * STIFFNESS.weights


def at_nodes(mesh: Mesh, values: Floats) -> Floats:
    """A scalar at the stiffness points, carried out to the nodes and averaged there."""
    sums = np.bincount(mesh.tets.ravel(), (values @ EXTRAPOLATION.T).ravel(), len(mesh.points))
    return sums / np.bincount(mesh.tets.ravel(), minlength=len(mesh.points))
