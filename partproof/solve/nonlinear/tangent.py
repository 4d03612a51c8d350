"""The tangent stiffness of the elements, for any deformation and any state of flow."""

from __future__ import annotations

import numpy as np

from partproof.solve.linalg.arrays import Arrays, Floats, Indices
from partproof.solve.linalg.compiled import kernel, lean_kernel


@lean_kernel
def _applied(first: Floats, second: Floats, vectors: Floats, out: Floats) -> None:
    """`first second` times each of ten vectors."""
    for i in range(3):
        x = y = z = 0.0
        for k in range(3):
            x += first[i, k] * second[k, 0]
            y += first[i, k] * second[k, 1]
            z += first[i, k] * second[k, 2]
        for n in range(10):
            out[n, i] = x * vectors[n, 0] + y * vectors[n, 1] + z * vectors[n, 2]


@kernel
def add_tangent(
    start: int,
    stop: int,
    tets: Indices,
    gradients: Floats,
    volumes: Floats,
    tensors: Floats,
    moduli: Floats,
    matrix: Arrays,
) -> None:
    """Adds every element's share to the rows from `start` to `stop`, and to no other.

    `tensors` (4, elements, 4, 3, 3) are the deformation gradient, the stress, and the two normals
    of the flow. `moduli` (4, elements, 4) are the shear, what flow takes off it, the swing's, and
    the bulk modulus.
    """
    starts, columns, blocks = matrix
    place, same = np.empty(len(starts), np.uint32), np.eye(3)
    turned, stressed = np.empty((10, 3)), np.empty((10, 3))
    normal, toward, mean = np.empty((10, 3)), np.empty((10, 3)), np.empty((10, 3))
    stretch, own = np.empty((3, 3)), np.empty((10, 10, 3, 3))
    for e in range(len(tets)):
        nodes = tets[e]
        wanted = False
        for a in range(10):
            wanted |= start <= nodes[a] < stop
        if not wanted:
            continue
        whole = volumes[e, 0] + volumes[e, 1] + volumes[e, 2] + volumes[e, 3]
        own[:], mean[:] = 0.0, 0.0
        for q in range(4):
            _applied(tensors[0, e, q], same, gradients[e, q], turned)
            for a in range(10):
                for i in range(3):
                    mean[a, i] += volumes[e, q] / whole * turned[a, i]
        for q in range(4):
            deformed, slopes, volume = tensors[0, e, q], gradients[e, q], volumes[e, q]
            shear, lost = volume * moduli[0, e, q], volume * moduli[1, e, q] / 2
            swing, bulk = volume * moduli[2, e, q], volume * moduli[3, e, q]
            _applied(deformed, same, slopes, turned)
            _applied(same, tensors[1, e, q], slopes, stressed)
            _applied(deformed, tensors[2, e, q], slopes, normal)
            _applied(deformed, tensors[3, e, q], slopes, toward)
            for i in range(3):
                for j in range(3):
                    stretch[i, j] = 0.0
                    for k in range(3):
                        stretch[i, j] += deformed[i, k] * deformed[j, k]
            for a in range(10):
                for b in range(10):
                    if nodes[b] > nodes[a]:
                        continue
                    both = geometric = 0.0
                    for k in range(3):
                        both += shear * slopes[a, k] * slopes[b, k]
                        geometric += volume * slopes[a, k] * stressed[b, k]
                    for i in range(3):
                        own[a, b, i, i] += geometric
                        swung = swing * (turned[a, i] - mean[a, i])
                        for j in range(3):
                            own[a, b, i, j] += (
                                shear * turned[b, i] * turned[a, j]
                                + (swung - 2 / 3 * shear * turned[a, i]) * turned[b, j]
                                + (bulk * mean[a, i] - swung) * mean[b, j]
                                + both * stretch[i, j]
                                - lost * (normal[a, i] * toward[b, j] + toward[a, i] * normal[b, j])
                            )
        for a in range(10):
            row = nodes[a]
            if start <= row < stop:
                for k in range(starts[row], starts[row + 1]):
                    place[columns[k]] = k
                for b in range(10):
                    if nodes[b] <= row:
                        for i in range(3):
                            for j in range(3):
                                blocks[place[nodes[b]], i, j] += own[a, b, i, j]
