"""Integration over a mesh's curved facets, straight from their nodes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from partproof.tet_mesh import Mesh

# The six-point rule of degree 4 on the unit triangle, whose area is 1/2.
_A, _B = 0.445948490915965, 0.091576213509771
_POINTS = np.array([p for c in (_A, _B) for p in ((c, c), (1 - 2 * c, c), (c, 1 - 2 * c))])
_WEIGHTS = np.repeat([0.223381589678011, 0.109951743655322], 3) / 2


def divided_rule(cuts: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """That rule on each of cuts² small triangles, for what has kinks or ends within a facet."""
    small = [(i, j, 1) for i in range(cuts) for j in range(cuts - i)]
    small += [(i, j, -1) for i in range(1, cuts) for j in range(1, cuts + 1 - i)]
    points = [(np.array((i, j)) + sense * _POINTS) / cuts for i, j, sense in small]
    return np.vstack(points), np.tile(_WEIGHTS, cuts**2) / cuts**2


FINE_POINTS, FINE_WEIGHTS = divided_rule(4)


def triangle_shapes(local: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The six shape functions (q, 6) and their derivatives (q, 2, 6) at local points (q, 2)."""
    r, s = local.T
    t, zero = 1 - r - s, np.zeros_like(r)
    values = [t * (2 * t - 1), r * (2 * r - 1), s * (2 * s - 1), 4 * r * t, 4 * r * s, 4 * s * t]
    by_r = [1 - 4 * t, 4 * r - 1, zero, 4 * (t - r), 4 * s, -4 * s]
    by_s = [1 - 4 * t, zero, 4 * s - 1, -4 * r, 4 * r, 4 * (t - s)]
    return np.array(values).T, np.array([by_r, by_s]).transpose(2, 0, 1)


@dataclass(frozen=True, eq=False)
class Surface:
    """Quadrature points of f facets: `points` and outward `normals` (f, q, 3), `areas` (f, q)."""

    nodes: NDArray[np.int32]
    shapes: NDArray[np.float64]
    points: NDArray[np.float64]
    normals: NDArray[np.float64]
    areas: NDArray[np.float64]

    def sample(self, nodal: NDArray[np.float64]) -> NDArray[np.float64]:
        """A nodal field at the quadrature points."""
        return np.einsum("qn,fn...->fq...", self.shapes, nodal[self.nodes])

    def mean(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """The area mean of values at the quadrature points."""
        return np.einsum("fq,fq...->...", self.areas, values) / self.areas.sum()


def surface(mesh: Mesh, facets: NDArray[np.integer] | slice = slice(None)) -> Surface:
    return triangles(mesh.points, mesh.facets[facets])


def triangles(points: NDArray[np.float64], nodes: NDArray[np.int32]) -> Surface:
    """Any six-node triangles among the points."""
    shapes, derivatives = triangle_shapes(_POINTS)
    corners = points[nodes]
    by_r, by_s = derivatives[:, 0] @ corners, derivatives[:, 1] @ corners
    normals = np.cross(by_r, by_s)
    size = np.linalg.norm(normals, axis=-1)
    unit = normals / np.maximum(size, 1e-300)[..., None]
    return Surface(nodes, shapes, shapes @ corners, unit, size * _WEIGHTS)
