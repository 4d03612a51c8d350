"""Dual mortar on six-node triangles, with Popp's change of basis (α = 1/5).

An even pressure puts no force on such a triangle's corners, so they could not tell whether they are
pressed. In the changed basis every node stands for an area above zero.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from partproof.mesh.surface import divided_rule, triangle_shapes
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.solve.patches import unit

_ALPHA = 0.2
# A facet's nodal values, from its coefficients in the changed basis.
_CHANGE = np.eye(6)
_CHANGE[3:] = np.hstack(
    [_ALPHA * (np.eye(3) + np.roll(np.eye(3), 1, axis=1)), (1 - 2 * _ALPHA) * np.eye(3)]
)
NODES = np.array([(0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)])
# Places that stand for a facet in the search, and how many of the nearest are tried.
_MARKS = np.array([(2, 2), (1, 1), (4, 1), (1, 4), (1, 2.5), (2.5, 1), (2.5, 2.5)]) / 6
_TRIED = 5
# The other side's kinks are sampled, not clipped. With the fewest cuts of a facet an even pressure
# comes out within about 0.3 %; a face of few facets can afford more.
_SAMPLES, _CUTS = 40_000, (4, 10)
# The cosine by which two faces must face each other.
FACING = 0.5


def at_local(places: Floats, local: Floats) -> tuple[Floats, Floats]:
    """The points (f, q, 3) of facets (f, 6, 3), and their normals, as long as twice the area."""
    shapes, slopes = triangle_shapes(local)
    relative = places - places[:, :1]
    return shapes @ places, np.cross(slopes[:, 0] @ relative, slopes[:, 1] @ relative)


class Basis:
    """Of some facets. `change` gives nodal values from coefficients, and `inverse` the reverse."""

    def __init__(self, points: Floats, facets: Indices, sampled: bool = False) -> None:
        cuts = int(np.clip(np.sqrt(_SAMPLES / 6 / len(facets)), *_CUTS)) if sampled else 2
        self.rule, weights = divided_rule(cuts)
        self.nodes, local = np.unique(facets, return_inverse=True)
        self.local, count = local.reshape(-1, 6), len(self.nodes)
        self.samples, normals = at_local(points[facets], self.rule)
        self.normals = unit(normals)
        self.weights = np.linalg.norm(normals, axis=-1) * weights
        self._shapes = triangle_shapes(self.rule)[0] @ _CHANGE
        self._shares = self.weights @ self._shapes
        self.areas = np.bincount(self.local.ravel(), self._shares.ravel()).astype(float)
        middles, first = np.unique(self.local[:, 3:], return_index=True)
        ends = self.local[:, [(0, 1), (1, 2), (2, 0)]].reshape(-1, 2)[first]
        places = np.repeat(middles, 2), ends.ravel()
        sides = sparse.csr_array((np.full(ends.size, _ALPHA), places), (count, count))
        own = np.ones(count)
        own[middles] = 1 - 2 * _ALPHA
        self.change = (sparse.diags_array(own) + sides).tocsr()
        self.inverse = (sparse.diags_array(1 / own) - sides / (1 - 2 * _ALPHA)).tocsr()

    def projection(self, facets: Indices, local: Floats, nodes: int) -> sparse.csr_array:
        """The other side's field at our nodes. Each sample is at `local` in its `facets`."""
        count, samples = self.weights.shape
        products = np.einsum("fq,qa,qb->fab", self.weights, self._shapes, self._shapes)
        duals = self._shares[..., None] * np.linalg.solve(products, self._shapes.T[None])
        duals *= self.weights[:, None]
        each = np.arange(0, 6 * count * samples + 1, 6)
        rows = np.repeat(self.local, samples, axis=0).ravel()
        ours = sparse.csr_array((duals.transpose(0, 2, 1).ravel(), rows, each))
        shapes = triangle_shapes(local.reshape(-1, 2))[0]
        theirs = sparse.csr_array((shapes.ravel(), facets.ravel(), each), (len(each) - 1, nodes))
        return (self.change @ sparse.diags_array(1 / self.areas) @ (ours.T @ theirs)).tocsr()


@dataclass(frozen=True, eq=False)
class Feet:
    """The nearest places on some facets. `beyond` is how far past a facet's rim, in its size."""

    facets: Indices
    local: Floats
    gaps: Floats
    normals: Floats
    beyond: Floats


class Opposite:
    """Facets (f, 6, 3) on which the feet of points are found."""

    def __init__(self, places: Floats) -> None:
        self._places = places
        marks, normals = at_local(places, _MARKS)
        self._normals = unit(normals[:, 0])
        # A normal counts as a length, so that the back of a thin wall is not taken for its front.
        self._lever = float(np.median(np.linalg.norm(normals[:, 0], axis=1))) ** 0.5
        self._tree = KDTree(np.dstack([marks, self._lever * unit(normals)]).reshape(-1, 6))
        self._duals = np.linalg.pinv(places[:, 1:3] - places[:, :1])

    def feet(self, points: Floats, outward: Floats) -> Feet:
        """For points of a surface with these normals."""
        keys = np.hstack([points, -self._lever * outward])
        tried = self._tree.query(keys, range(1, _TRIED + 1))[1] // len(_MARKS)
        least, best = np.full(len(points), np.inf), tried[:, 0].copy()
        for own in tried.T:
            corners = self._places[own, :3]
            weights = _barycentric(self._flat(points, own)).clip(0)
            foot = np.einsum("pk,pki->pi", weights / weights.sum(axis=1, keepdims=True), corners)
            away = np.einsum("pi,pi->p", self._normals[own], outward) > -FACING / 2
            distance = np.where(away, np.inf, np.linalg.norm(points - foot, axis=1))
            best, least = np.where(distance < least, own, best), np.minimum(distance, least)
        places, local = self._places[best] - points[:, None], self._flat(points, best).clip(-1, 2)
        for _ in range(3):
            shapes, slopes = triangle_shapes(local)
            miss, (a, b) = np.einsum("pn,pni->pi", shapes, places), (slopes @ places).swapaxes(0, 1)
            normal = np.cross(a, b)
            size = np.einsum("pi,pi->p", normal, normal) + 1e-300
            steps = [np.einsum("pi,pi->p", np.cross(*v), normal) for v in ((miss, b), (a, miss))]
            local = (local - np.column_stack(steps) / size[:, None]).clip(-1, 2)
        normal = unit(normal)
        gaps = -np.einsum("pi,pi->p", miss, normal)
        beyond = -_barycentric(local).min(axis=1)
        facing = np.einsum("pi,pi->p", normal, outward) < -FACING
        return Feet(best, local, gaps, normal, np.where(facing, beyond, np.inf))

    def _flat(self, points: Floats, facets: Indices) -> Floats:
        return np.einsum("pi,pik->pk", points - self._places[facets, 0], self._duals[facets])


def _barycentric(local: Floats) -> Floats:
    return np.column_stack([1 - local.sum(axis=1), local])
