"""Stress read where it is finite beside a notch: across the wall, or a short way under the root."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from partproof.analytic.critical_distance import (
    opening_exponent,
    opening_over_flank,
    sliding_exponent,
    tearing_exponent,
)
from partproof.materials.layers import infill_of, up_of
from partproof.mesh.elements import Floats
from partproof.refine.elastic.linearisation import finer_rims, finer_windows
from partproof.refine.elastic.singular_edges import supported_faces
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.stations import along_edges
from partproof.refine.size_request import Nodes, SizeRequest
from partproof.solve.elastic.solution import Solution
from partproof.solve.elastic.tensors import tensor
from partproof.solve.patches import unit

# Directions from a sharp edge, as shares of its angle: a crack may start along any.
_FAN = np.arange(1, 6) / 6
# Stress is read this many elements from an edge. Nearer is noisier; further needs a finer mesh.
_ELEMENTS = 1.7
# The error of a reading so near an edge, and that of carrying it in over the whole zone's reach.
_NOISE, _CARRYING = 0.02, 0.15
# In skins of a print: further along a face from a corner, the skin's bending has died away.
_ALONG_SKIN = 2.0
# The faces of a corner that is keener than this show little of what opens it.
_KEENEST = np.radians(300)
_EXPONENTS = opening_exponent, sliding_exponent, tearing_exponent
_ROWS, _COLUMNS = (0, 1, 2, 0, 1, 0), (0, 1, 2, 1, 2, 2)


@dataclass(frozen=True, eq=False)
class Samples:
    """Arrays over the points. `error` is a share of the stress, and `wall` the thickness there.

    `request(chosen, errors)` asks for a mesh on which the chosen points have those errors.
    """

    at: Floats
    solids: Nodes
    places: Nodes
    wall: Floats
    error: Floats
    stress: Callable[[Solution], Floats]
    request: Callable[[Nodes, Floats], SizeRequest]


def across_walls(solved: SolvedMesh) -> Samples:
    """The structural stress. It is zero, with an infinite error, where a cut missed the part."""
    cuts = solved.cuts
    assert cuts is not None
    own, read = cuts.owners, solved.across_cuts(next(iter(solved.solutions.values())))

    def request(chosen: Nodes, errors: Floats) -> SizeRequest:
        allowed = np.full(len(cuts), np.inf)
        np.minimum.at(allowed, own[chosen], errors)
        needy = np.flatnonzero(np.isfinite(allowed))
        request = finer_windows(cuts, needy, solved, allowed[needy])
        ragged = needy[read.ragged[needy]]
        return request | finer_rims(cuts, ragged, solved) if len(ragged) else request

    def stress(solution: Solution) -> Floats:
        found = solved.across_cuts(solution).stress
        # Only layers mind which axes a stress is in.
        if not any(map(up_of, solved.materials)):
            return found
        return (cuts.axes[own].swapaxes(1, 2) @ tensor(found) @ cuts.axes[own])[:, _ROWS, _COLUMNS]

    return Samples(
        cuts.origins[own] + np.einsum("pk,pki->pi", cuts.points, cuts.axes[own, 1:]),
        cuts.solids[own],
        cuts.stations.places[cuts.station[own]],
        (cuts.wall * (1 + cuts.mirrored[:, 1, 1]))[own],
        read.error[own],
        stress,
        request,
    )


def at_points(solved: SolvedMesh, points: Floats) -> tuple[Nodes, Callable[[Solution], Floats]]:
    """The solid of each point, and how to read a solution's stress there."""
    return in_elements(solved, *solved.locator.find_all(points))


def in_elements(
    solved: SolvedMesh, tets: Nodes, weights: Floats
) -> tuple[Nodes, Callable[[Solution], Floats]]:
    """The same, of points that have been located."""
    solids, nodes = solved.mesh.tet_solids[tets], solved.mesh.tets[tets]

    def stress(solution: Solution) -> Floats:
        found = np.empty((len(tets), 6))
        for solid in np.unique(solids).tolist():
            own = solids == solid
            nodal = solution.stress_in(solid)[nodes[own]]
            if solid in solved.insides:
                # The skin's, since only the strain runs on smoothly into the core.
                nodal = nodal / solved.insides[solid].stiffness[nodes[own], None]
            found[own] = np.einsum("pn,pnk->pk", weights[own], nodal)
        return found

    return solids, stress


def _skins(solved: SolvedMesh) -> Floats:
    """Of each solid, the thinnest; infinite unless it has an infill."""
    layings = (own.laying if infill_of(own) < 1 else None for own in solved.materials)
    return np.array([min(own.walls, own.top_and_bottom) if own else np.inf for own in layings])


def under_edges(solved: SolvedMesh, places: Sequence[int], depths: Floats) -> Samples:
    """The stress at each solid's depth from the sharp corners of these places.

    Where the mesh is too coarse for that, it is read further off and carried in by the power law
    that holds at every corner. Under a print's skin lies its core, so that is read on the faces.
    """
    zones, mesh = solved.zones, solved.mesh
    edges = {edge: index for index in places for edge in zones.places[index].along.tolist()}
    stations = along_edges(solved.body, mesh, edges)
    on_edges = np.concatenate([mesh.edge_nodes[edge] for edge in edges])
    nodes = on_edges[KDTree(mesh.points[on_edges]).query(stations.at)[1]]
    # The largest element there carries the edge's own wild stress furthest.
    largest = np.zeros(len(mesh.points))
    np.maximum.at(largest, mesh.tets, solved.element_sizes[:, None])
    size, reach = largest[nodes], zones.locate(stations.at)[1]

    # Beside a mirror the corner is half of one twice as wide.
    mirrored = np.isin(stations.faces, list(supported_faces(solved.model, solved.body)[1]))
    angle = stations.angle
    whole = np.minimum(angle * np.where(mirrored.sum(axis=1) == 1, 2, 1), 2 * np.pi)
    skins = _skins(solved)[stations.solids[:, 0] - 1]
    on_faces = np.isfinite(skins) & (whole < _KEENEST) & (np.ptp(stations.solids, axis=1) == 0)
    reach = np.where(on_faces, np.minimum(reach, _ALONG_SKIN * skins), reach)
    wanted = np.minimum(depths[stations.solids[:, 0] - 1], reach)
    wanted = np.where(wanted > 0, wanted, reach)
    read = np.clip(_ELEMENTS * size, wanted, reach)
    error = _NOISE * (_ELEMENTS * size / read) ** 2 + _CARRYING * (read - wanted) / reach

    def ray(shares: Floats | float) -> Floats:
        turn = np.minimum(shares * whole, angle)
        return stations.into(0, np.where(mirrored[:, 0], angle - turn, turn))

    rays = [ray(np.where(on_faces, (share > 0.5) & (whole == angle), share)) for share in _FAN]
    counts = np.concatenate([~on_faces | (share != 0.5) for share in _FAN])
    solids, stress = at_points(solved, np.vstack([stations.at + read[:, None] * r for r in rays]))

    own = np.tile(np.arange(len(stations)), len(_FAN))
    tangents = unit(np.cross(stations.away[:, 0], stations.normals[:, 0]))
    poissons = np.array([material.poissons_ratio for material in solved.materials])
    opening, sliding, tearing = ((read / wanted) ** exponent(whole) for exponent in _EXPONENTS)
    opening *= np.where(on_faces, opening_over_flank(whole.clip(max=_KEENEST)), 1)
    carrying = _Carrying(
        tangents,
        np.cross(tangents, ray(0.5)),
        poissons[stations.solids[:, 0] - 1],
        opening,
        np.where(whole > angle, opening, sliding),
        tearing,
    )

    def request(chosen: Nodes, errors: Floats) -> SizeRequest:
        at = own[chosen]
        spare = (errors - _NOISE).clip(0.25 * _NOISE)
        ratios = (wanted[at] + spare * reach[at] / _CARRYING).clip(None, reach[at])
        ratios /= _ELEMENTS * size[at]
        return SizeRequest(nodes[at][ratios < 0.9], 0.8 * ratios[ratios < 0.9].clip(0.25))

    return Samples(
        stations.at[own],
        solids,
        stations.places[own],
        4 * reach[own],
        error.clip(0, 1)[own],
        lambda solution: carrying(counts[:, None] * stress(solution)),
        request,
    )


@dataclass(frozen=True, eq=False)
class _Carrying:
    """For each station: its edge, the normal of its bisector, and how much each mode grows."""

    tangents: Floats
    across: Floats
    poissons: Floats
    opening: Floats
    sliding: Floats
    tearing: Floats

    def __call__(self, stress: Floats) -> Floats:
        """From the fans' stresses, ray after ray. What only runs along an edge does not grow."""
        whole = tensor(stress).reshape(len(_FAN), -1, 3, 3)
        along = self.tangents[:, :, None] * self.tangents[:, None]
        mirror = np.eye(3) - 2 * self.across[:, :, None] * self.across[:, None]
        plane = np.eye(3) - along
        in_plane, shear = plane @ whole @ plane, plane @ whole @ along
        in_plane += (self.poissons * np.einsum("rnii->rn", in_plane))[..., None, None] * along
        symmetric = (in_plane + mirror @ in_plane[::-1] @ mirror) / 2
        parts = symmetric, in_plane - symmetric, shear + shear.swapaxes(2, 3)
        for part, growth in zip(parts, (self.opening, self.sliding, self.tearing), strict=True):
            whole = whole + (growth - 1)[:, None, None] * part
        return whole.reshape(-1, 3, 3)[:, _ROWS, _COLUMNS]
