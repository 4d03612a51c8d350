"""What a plane cut carries, from the nodal forces of the elements that it crosses.

Stresses integrated through a singular corner converge slowly. Nodal forces are in equilibrium on
any mesh, so their work on a rigid motion of the cut gives its force and moment exactly (Dong's way
to a structural stress). A cut's own axes are its normal z, s along the edge, and d into the wall.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from partproof.solve.element import STIFFNESS
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.solve.linalg.compiled import kernel, lean_kernel, on_ranges, thread_count
from partproof.tet_mesh import LOCAL_NODES, TET_EDGES, TET_EIGHTHS, Mesh

# Outline points kept of a whole section: enough to find a circle's top fibre within 0.3 %.
OUTLINE = 48
# How far a section may reach and still count whole: in half widths along s, and walls along d.
_WIDEST, _DEEPEST = 2.0, 3.0
WINDOW, WHOLE, TRIED, OUTLINED = range(4)


class Planes(NamedTuple):
    """`axes` (n, 3, 3) has the rows z, s and d. `seeds` (n, k) are nodes near each origin.

    A cut is taken in one of four `ways`: weighted by a WINDOW that fades out at `half_width`;
    WHOLE; only TRIED, to see that it is compact; or whole and OUTLINED.
    """

    origins: Floats
    axes: Floats
    wall: Floats
    half_width: Floats
    ways: Indices
    groups: Indices
    seeds: Indices

    def only(self, chosen: Indices) -> "Planes":
        return Planes._make(array[chosen] for array in self)


class Carried(NamedTuple):
    """Integrals over each cut, with its window's weight.

    `inertia` (n, 3, 3) is that of the products of 1, s and d. `work` (n, 4, 3) is that of 1, s and
    d times the stresses zz, zs, zd and ss. `size` is the mean size of its elements, and `first`
    the lowest-numbered, or -1 if the cut missed the part or is too large to count whole. `highest`
    is the highest von Mises stress in the elements that it gives any weight. On a large element at
    the window's rim the weight dips below zero: `cancelled` is what that takes from the integral of
    (d - wall / 2)².
    """

    inertia: Floats
    work: Floats
    size: Floats
    first: Indices
    outline: Floats
    highest: Floats
    cancelled: Floats


def carried(mesh: Mesh, groups: Indices, stress: Floats, planes: Planes) -> Carried:
    """From the `stress` at the stiffness points. A cut stays within elements of its own group."""
    count, tets = len(planes.origins), np.ascontiguousarray(mesh.tets, np.int32)
    starts = np.arange(0, tets.size + 1, 10)
    around = sparse.csr_array((np.ones(tets.size, bool), tets.ravel(), starts)).tocsc()
    turns = np.linspace(0, 2 * np.pi, OUTLINE, endpoint=False)
    out = Carried(
        np.zeros((count, 3, 3)),
        np.zeros((count, 4, 3)),
        np.zeros(count),
        np.full(count, -1),
        np.zeros((count, OUTLINE, 2)),
        np.zeros(count),
        np.zeros(count),
    )
    to_linear = np.linalg.inv(np.column_stack([np.ones(4), STIFFNESS.points]))
    given = (
        (np.ascontiguousarray(mesh.points, float), tets, groups.astype(np.int64), stress),
        (around.indptr.astype(np.int64), around.indices.astype(np.int64)),
        (STIFFNESS.slopes, STIFFNESS.weights, to_linear, np.array([np.cos(turns), np.sin(turns)])),
        tuple(np.ascontiguousarray(a, float if a.dtype == float else np.int64) for a in planes),
        tuple(out),
    )
    # Neighbouring cuts cost alike, so the threads take them in turn.
    threads = thread_count()
    on_ranges(_carry, [(thread, count) for thread in range(threads)], threads, len(tets), given)
    return out


@lean_kernel
def _window(s: float, d: float, wall: float, half_width: float) -> float:
    beyond = min(max(abs(d / wall - 0.5) - 0.75, 0.0), 1.0)
    return (np.cos(np.pi / 2 * min(abs(s) / half_width, 1.0)) * np.cos(np.pi / 2 * beyond)) ** 2


@lean_kernel
def _place(points: Floats, nodes: Indices, origin: Floats, axes: Floats, at: Floats) -> bool:
    """Fills `at` (10, 3) with z, s and d of an element's nodes; says whether the plane cuts it."""
    ahead = 0
    for n in range(10):
        for a in range(3):
            at[n, a] = 0.0
            for i in range(3):
                at[n, a] += axes[a, i] * (points[nodes[n], i] - origin[i])
        ahead += at[n, 0] > 0
    return 0 < ahead < 10


@lean_kernel
def _span(at: Floats, axis: int) -> tuple[float, float]:
    low = high = at[0, axis]
    for n in range(1, 10):
        low, high = min(low, at[n, axis]), max(high, at[n, axis])
    return low, high


@lean_kernel
def _along(stress: Floats, u: Floats, v0: float, v1: float, v2: float) -> float:
    """u σ v, for a stress stored as xx, yy, zz, xy, yz, xz."""
    return (
        u[0] * (stress[0] * v0 + stress[3] * v1 + stress[5] * v2)
        + u[1] * (stress[3] * v0 + stress[1] * v1 + stress[4] * v2)
        + u[2] * (stress[5] * v0 + stress[4] * v1 + stress[2] * v2)
    )


@lean_kernel
def _add_work(
    at: Floats, own: Floats, weight: Floats, slopes: Floats, weights: Floats, work: Floats
) -> None:
    """`own` (4, 3, 3) is the element's stress in the cut's axes, `weight` its nodes' window."""
    # The share of the element ahead of the plane, from where the plane parts its nodes.
    ahead = total = 1e-300
    for n in range(10):
        ahead, total = ahead + max(at[n, 0], 0.0), total + abs(at[n, 0])
    for q in range(4):
        a = b = c = d = e = f = g = h = i = 0.0
        for n in range(10):
            z, s, t = _three(at[n])
            u, v, w = _three(slopes[q, n])
            a, b, c = a + z * u, b + z * v, c + z * w
            d, e, f = d + s * u, e + s * v, f + s * w
            g, h, i = g + t * u, h + t * v, i + t * w
        sign = np.sign(a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g))
        for n in range(10):
            u, v, w = _three(slopes[q, n])
            scale = sign * weights[q] * weight[n] * ((at[n, 0] > 0) - ahead / total)
            by_z = scale * (u * (e * i - f * h) + v * (f * g - d * i) + w * (d * h - e * g))
            by_s = scale * (u * (c * h - b * i) + v * (a * i - c * g) + w * (b * g - a * h))
            by_d = scale * (u * (b * f - c * e) + v * (c * d - a * f) + w * (a * e - b * d))
            for k in range(3):
                force = own[q, k, 0] * by_z + own[q, k, 1] * by_s + own[q, k, 2] * by_d
                work[k, 0] += force
                work[k, 1] += force * at[n, 1]
                work[k, 2] += force * at[n, 2]
                if k:
                    work[0, k] -= force * at[n, 0]


@lean_kernel
def _three(row: Floats) -> tuple[float, float, float]:
    return row[0], row[1], row[2]


@lean_kernel
def _triangles(at: Floats, out: Floats) -> int:
    """Fills `out` with the corners, in the element's own frame, of the plane's triangles in it."""
    count = 0
    for eighth in TET_EIGHTHS:
        found = 0
        # Going through the pairs in this order leaves a quadrilateral's diagonal in the middle.
        for a in eighth:
            for b in eighth:
                if at[a, 0] <= 0 < at[b, 0]:
                    share = at[a, 0] / (at[a, 0] - at[b, 0])
                    for i in range(3):
                        point = LOCAL_NODES[a, i] + share * (LOCAL_NODES[b, i] - LOCAL_NODES[a, i])
                        if found < 3:
                            out[count, found, i] = point
                        if found:
                            out[count + 1, found - 1, i] = point
                    found += 1
        count += max(found - 2, 0)
    return count


@lean_kernel
def _six_nodes(corners: Floats, nodal: Floats, out: Floats) -> None:
    """The columns of `nodal` (10, k) at a triangle's corners, and then at its sides' middles."""
    for p in range(6):
        a, b = p % 3, (p + p // 3) % 3
        u, v, w = _three(corners[a])
        u, v, w = (u + corners[b, 0]) / 2, (v + corners[b, 1]) / 2, (w + corners[b, 2]) / 2
        share = (1 - u - v - w, u, v, w)
        for k in range(nodal.shape[1]):
            value = 0.0
            for n in range(4):
                value += share[n] * (2 * share[n] - 1) * nodal[n, k]
            for n in range(6):
                value += 4 * share[TET_EDGES[n, 0]] * share[TET_EDGES[n, 1]] * nodal[4 + n, k]
            out[p, k] = value


@lean_kernel
def _add_triangle(six: Floats, wall: float, inertia: Floats, work: Floats) -> tuple[float, float]:
    """`six` has s, d, the window and the stress ss on a curved triangle.

    Gives its weighted area, and the second moment that it cancels.
    """
    total = cancelled = 0.0
    for a in range(3):
        # The point two thirds of the way to corner a.
        b, c = (a + 1) % 3, (a + 2) % 3
        ab, bc, ca = 3 + a, 3 + b, 3 + c
        s, d, weight, stress = (
            _inner(six[:, 0], a, b, c),
            _inner(six[:, 1], a, b, c),
            _inner(six[:, 2], a, b, c),
            _inner(six[:, 3], a, b, c),
        )
        s_b = -5 * six[a, 0] - six[b, 0] + 6 * six[ab, 0] + 2 * six[bc, 0] - 2 * six[ca, 0]
        d_b = -5 * six[a, 1] - six[b, 1] + 6 * six[ab, 1] + 2 * six[bc, 1] - 2 * six[ca, 1]
        s_c = -5 * six[a, 0] - six[c, 0] + 6 * six[ca, 0] + 2 * six[bc, 0] - 2 * six[ab, 0]
        d_c = -5 * six[a, 1] - six[c, 1] + 6 * six[ca, 1] + 2 * six[bc, 1] - 2 * six[ab, 1]
        area, terms = weight * abs(s_b * d_c - s_c * d_b) / 54, (1.0, s, d)
        total += area
        cancelled -= min(area, 0.0) * (d - wall / 2) ** 2
        for i in range(3):
            work[3, i] += area * terms[i] * stress
            for j in range(3):
                inertia[i, j] += area * terms[i] * terms[j]
    return total, cancelled


@lean_kernel
def _inner(six: Floats, a: int, b: int, c: int) -> float:
    return (2 * six[a] - six[b] - six[c] + 4 * (six[3 + a] + six[3 + c]) + six[3 + b]) / 9


@lean_kernel
def _turned(stress: Floats, axes: Floats, to_linear: Floats, own: Floats, nodal: Floats) -> float:
    """Fills `own` with an element's stress in the cut's axes, and `nodal` with its part along s.

    Gives its highest von Mises stress.
    """
    highest = 0.0
    for q in range(4):
        squares, mean = 0.0, (stress[q, 0] + stress[q, 1] + stress[q, 2]) / 3
        for i in range(3):
            squares += 1.5 * (stress[q, i] - mean) ** 2 + 3 * stress[q, 3 + i] ** 2
            for j in range(i + 1):
                own[q, i, j] = own[q, j, i] = _along(stress[q], axes[i], *_three(axes[j]))
        highest = max(highest, squares)
        for n in range(10):
            share = to_linear[0, q]
            for i in range(3):
                share += LOCAL_NODES[n, i] * to_linear[1 + i, q]
            nodal[n, 3] += share * own[q, 1, 1]
    return np.sqrt(highest)


@lean_kernel
def _widen(six: Floats, rays: Floats, furthest: Floats, outline: Floats) -> None:
    """Keeps the point that lies furthest along each ray."""
    for p in range(6):
        s, d = six[p, 0], six[p, 1]
        for r in range(OUTLINE):
            if s * rays[0, r] + d * rays[1, r] > furthest[r]:
                furthest[r] = s * rays[0, r] + d * rays[1, r]
                outline[r, 0], outline[r, 1] = s, d


@kernel
def _carry(start: int, stop: int, step: int, elements: int, given: tuple[Any, ...]) -> None:
    lists = np.full(elements, -1), np.empty(elements, np.int64)
    of_element = np.empty((10, 3)), np.empty((10, 4)), np.empty((4, 3, 3))
    of_cut = np.empty((18, 3, 3)), np.empty((6, 4)), np.empty(OUTLINE)
    _walk(start, stop, step, (*lists, *of_element, *of_cut), *given)


@lean_kernel
def _walk(
    start: int,
    stop: int,
    step: int,
    scratch: tuple[Indices, Indices, Floats, Floats, Floats, Floats, Floats, Floats],
    solved: tuple[Floats, Indices, Indices, Floats],
    around: tuple[Indices, Indices],
    tables: tuple[Floats, Floats, Floats, Floats],
    planes: tuple[Floats, Floats, Floats, Floats, Indices, Indices, Indices],
    out: tuple[Floats, Floats, Floats, Indices, Floats, Floats, Floats],
) -> None:
    """Each cut from its seeds, from element to element."""
    points, tets, groups, stress = solved
    starts, members = around
    slopes, weights, to_linear, rays = tables
    origins, frames, walls, widths, ways, own_groups, seeds = planes
    inertia, work, size, first, outline, highest, cancelled = out
    seen, queue, at, nodal, own, corners, six, furthest = scratch
    for c in range(start, stop, step):
        axes, wall, width, way, waiting = frames[c], walls[c], widths[c], ways[c], 0
        whole = way != WINDOW
        for node in seeds[c]:
            for e in members[starts[node] : starts[node + 1]]:
                fresh = seen[e] != c and groups[e] == own_groups[c]
                if fresh and _place(points, tets[e], origins[c], axes, at):
                    low, high = _span(at, 2)
                    if high > min(0.01 * wall, 0.2 * (high - low)) and low < 0.5 * wall:
                        seen[e], queue[waiting], waiting = c, e, waiting + 1
        lowest, compact, done = len(tets), waiting > 0, 0
        furthest[:] = -np.inf
        while done < waiting:
            e, done = queue[done], done + 1
            _place(points, tets[e], origins[c], axes, at)
            (left, right), (low, high) = _span(at, 1), _span(at, 2)
            if not whole and (max(left, -right) > width or max(low - wall, -high) > 1.25 * wall):
                continue
            for n in range(10):
                nodal[n, 0], nodal[n, 1], nodal[n, 3] = at[n, 1], at[n, 2], 0.0
                nodal[n, 2] = 1.0 if whole else _window(at[n, 1], at[n, 2], wall, width)
            if way == TRIED:
                if max(right, -left) > _WIDEST * width or max(high, -low) > _DEEPEST * wall:
                    for k in range(_triangles(at, corners)):
                        _six_nodes(corners[k], nodal, six)
                        for p in range(6):
                            s, d = abs(six[p, 0]), abs(six[p, 1])
                            compact &= s < _WIDEST * width and d < _DEEPEST * wall
            elif _span(nodal, 2)[1] > 0:
                highest[c] = max(highest[c], _turned(stress[e], axes, to_linear, own, nodal))
                _add_work(at, own, nodal[:, 2], slopes, weights, work[c])
                for k in range(_triangles(at, corners)):
                    _six_nodes(corners[k], nodal, six)
                    area, lost = _add_triangle(six, wall, inertia[c], work[c])
                    size[c] += area * (right - left)
                    cancelled[c] += lost
                    if way == OUTLINED:
                        _widen(six, rays, furthest, outline[c])
            if not compact:
                break
            lowest = min(lowest, e)
            for n in range(6):
                ahead = int(at[TET_EDGES[n, 0], 0] > 0) + int(at[TET_EDGES[n, 1], 0] > 0)
                if 0 < ahead + int(at[4 + n, 0] > 0) < 3:
                    for other in members[starts[tets[e, 4 + n]] : starts[tets[e, 4 + n] + 1]]:
                        if seen[other] != c and groups[other] == own_groups[c]:
                            seen[other], queue[waiting], waiting = c, other, waiting + 1
        if compact and way == TRIED:
            first[c] = lowest
        elif compact and inertia[c, 0, 0] > 0:
            first[c], size[c] = lowest, size[c] / inertia[c, 0, 0]
