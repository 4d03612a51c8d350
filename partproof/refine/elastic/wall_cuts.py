"""The sections through the wall at each station, for its structural stress.

Each face of a corner is cut square to itself and in line with the other face. A compact section is
taken whole, which gives N/A + M/W. A wide one is taken over about one and a half walls along the
edge, so that the load which crowds into one place is not spread over the rest.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from partproof.cad.face import Face
from partproof.geometry.body import Body
from partproof.mesh.elements import Floats
from partproof.mesh.walls import Walls
from partproof.refine.elastic.stations import Stations
from partproof.refine.size_request import Nodes
from partproof.solve.elastic.cut_forces import OUTLINED, TRIED, Planes, carried
from partproof.solve.patches import unit
from partproof.tet_mesh import Mesh

# The window fades out at this many walls, or radii of the cut's turning. A narrower one is nearer
# to a single line through the wall, and needs a finer mesh.
_WALLS, _RADII = 1.5, 1.2
# Directions this close are one, and a corner flatter than the last has no cut in line with a face.
_SAME, _IN_LINE = np.radians(8), np.radians(225)
# The cosine from which a wall counts as running straight into a mirror.
_SQUARE = 0.99
# A wall that thins so fast along the edge ends within its window.
_TAPER = 1 / _WALLS
# Of another wall. A thinner one may be a fin, which bends by itself.
_LIKE = 0.75


@dataclass(frozen=True, eq=False)
class WallCuts:
    """Arrays over the cuts. Stress is read at `points` (s, d), which belong to the cuts `owners`.

    `groups` numbers the solids; a cut runs on through those of one number.
    """

    stations: Stations
    station: Nodes
    solids: Nodes
    origins: Floats
    axes: Floats
    wall: Floats
    half_width: Floats
    whole: Nodes
    points: Floats
    owners: Nodes
    groups: Nodes
    # The thinnest cut at each station; infinite where there is none.
    station_walls: Floats
    # Projects (s, d) onto the directions across which the section goes on as a mirror image.
    mirrored: Floats

    def __len__(self) -> int:
        return len(self.station)

    def highest(self, at_points: Floats) -> Floats:
        """For each cut, the highest of the values at its points."""
        highest = np.zeros(len(self))
        np.maximum.at(highest, self.owners, at_points)
        return highest


def _directions(
    stations: Stations, body: Body, held: Collection[int]
) -> Iterator[tuple[Nodes, int, Floats]]:
    """Stations, the face whose side of them is cut, and the cut's angle from that face."""
    angle = stations.angle
    # A plane can run along a held face, unless that curves away into the material.
    followed = [n for n in held if body.faces[n].kind == "plane" or body.faces[n].concave]
    for side in (0, 1):
        along = angle < np.pi / 2 + _SAME
        in_line = angle > _IN_LINE
        square = ~along & ~(in_line & (np.abs(angle - 1.5 * np.pi) < _SAME))
        if side:
            same = stations.solids[:, 0] == stations.solids[:, 1]
            square &= ~(same & (np.abs(angle - np.pi) < _SAME))
        along &= np.isin(stations.faces[:, 1 - side], followed)
        yield np.flatnonzero(along), side, angle
        yield np.flatnonzero(in_line), side, angle - np.pi
        yield np.flatnonzero(square), side, np.full(len(angle), np.pi / 2)


def wall_cuts(
    stations: Stations,
    body: Body,
    mesh: Mesh,
    held: Collection[int],
    mirrors: Sequence[Face],
    groups: Nodes,
) -> WallCuts:
    """`held` are the supported and loaded faces. `mesh` is the first, which measures the walls."""
    rows = []
    for chosen, side, angle in _directions(stations, body, held):
        sine, cosine = np.sin(angle)[:, None], np.cos(angle)[:, None]
        normal = sine * stations.away[:, side] + cosine * stations.normals[:, side]
        # A cut in the other face's plane takes that plane exactly, or it would stray from it.
        other = stations.normals[:, 1 - side]
        match = np.einsum("ni,ni->n", normal, other)[:, None]
        normal = np.where(np.abs(match) > np.cos(_SAME / 4), np.sign(match) * other, normal)
        along = unit(np.cross(stations.into(side, angle), normal))
        axes = np.stack([normal, along, np.cross(normal, along)], axis=1)
        turn = sine * stations.bend[:, side, 1] + cosine * stations.bend[:, side, 0]
        turning = np.abs(np.einsum("ni,ni->n", turn, along))
        rows.append((chosen, stations.solids[chosen, side], axes[chosen], turning[chosen]))
    station, solids, axes, turning = map(np.concatenate, zip(*rows, strict=True))

    # A hair to the wall's own side, so that the plane parts the nodes that lie in it from the rest.
    origins = stations.at[station] + 1e-4 * body.wall * axes[:, 0]
    walls, starts = Walls(mesh), origins + 1e-3 * body.wall * (axes[:, 0] + axes[:, 2])
    wall = walls.cast(starts, axes[:, 2])[0]
    kept = np.flatnonzero(np.isfinite(wall) & (wall > body.wall / 100))
    station, solids, starts = station[kept], solids[kept], starts[kept]
    origins, axes, wall = origins[kept], axes[kept], wall[kept]
    half_width = np.minimum(_WALLS * wall, _RADII / turning[kept].clip(1e-12))
    station_walls = np.full(len(stations), np.inf)
    np.minimum.at(station_walls, station, wall)

    seeds = seeds_near(mesh, origins)
    ways = np.full(len(wall), TRIED)
    planes = Planes(origins, axes, wall, half_width, ways, groups[solids], seeds)
    unstressed = mesh, groups[mesh.tet_solids], np.zeros((len(mesh.tets), 4, 6))
    tried = carried(*unstressed, planes)
    whole = tried.first >= 0

    # One cut stands for all that take the same section, or nearly the same window.
    step = 2 ** np.floor(np.log2(half_width / 3))[:, None]
    window = np.column_stack([np.round(origins / step), np.round(8 * axes[:, 2]), step])
    level = np.round(np.einsum("ni,ni->n", origins, axes[:, 0]) / (0.02 * body.wall))
    section = np.column_stack([tried.first, level, np.zeros((len(wall), 5))])
    edges = np.where(whole, 0, stations.edges[station])
    keys = np.column_stack([stations.places[station], edges, solids, np.round(8 * axes[:, 0])])
    keys = np.hstack([keys, np.where(whole[:, None], section, window)]) + 0.0
    kept = np.sort(np.unique(keys, axis=0, return_index=True)[1])
    kept = kept[~_is_of_a_whole(origins[kept], axes[kept], wall[kept], solids[kept], whole[kept])]
    thin = kept[~whole[kept] & (wall[kept] < body.wall / 2)]
    kept = np.setdiff1d(kept, thin[_is_a_tip(walls, starts[thin], axes[thin], wall[thin])])

    compact = kept[whole[kept]]
    ways[compact] = OUTLINED
    outlines = dict(zip(compact, carried(*unstressed, planes.only(compact)).outline, strict=True))
    points = [
        np.unique(outlines[c], axis=0) if whole[c] else np.array([(0, 0), (0, wall[c])])
        for c in kept
    ]
    owners = np.repeat(np.arange(len(kept)), [len(own) for own in points])
    return WallCuts(
        stations,
        *(a[kept] for a in (station, solids, origins, axes, wall, half_width, whole.astype(int))),  # type: ignore[arg-type]
        points=np.tile(np.vstack([np.empty((0, 2)), *points]), (2, 1)),  # type: ignore[misc]
        owners=np.tile(owners, 2),
        groups=groups,
        station_walls=station_walls,
        mirrored=np.array(
            [
                _mirrored(origins[c], axes[c], own, bool(whole[c]), mirrors)
                for c, own in zip(kept, points, strict=True)
            ]
        ).reshape(-1, 2, 2),
    )


def _is_of_a_whole(
    origins: Floats, axes: Floats, wall: Floats, solids: Nodes, whole: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """The windows on a section that a station close by, on a like wall, takes whole.

    On a section that is only just compact, chance would decide which way it is read.
    """
    windows, compact = np.flatnonzero(~whole), np.flatnonzero(whole)
    found = np.zeros(len(wall), bool)
    if len(windows) and len(compact):
        count = range(1, min(len(compact), 8) + 1)
        gaps, nearest = KDTree(origins[compact]).query(origins[windows], count)
        own, other = windows[:, None], compact[nearest]
        is_parallel = np.abs((axes[own, 0] * axes[other, 0]).sum(axis=2)) > np.cos(_SAME / 4)
        apart = np.abs(((origins[own] - origins[other]) * axes[own, 0]).sum(axis=2))
        is_like = (wall[own] > _LIKE * wall[other]) & (solids[own] == solids[other])
        is_near = (gaps < _WALLS * wall[own]) & (apart < 0.01 * wall[own])
        found[windows] = (is_parallel & is_like & is_near).any(axis=1)
    return found


def _is_a_tip(walls: Walls, starts: Floats, axes: Floats, wall: Floats) -> NDArray[np.bool_]:
    """Whether each cut only chips the tip of a wedge, whose stress is that of the corner itself.

    The nearer to the tip a station happened to lie, the higher it would read.
    """
    step = wall[:, None] / 2 * axes[:, 1]
    beside = np.sort([walls.cast(starts + own, axes[:, 2])[0] for own in (-step, step)], axis=0)
    thinner, thicker = beside / wall - 1
    return np.asarray((thinner < -_TAPER / 2) & (thicker > _TAPER / 2) & np.isfinite(thicker))


def _mirrored(
    origin: Floats, axes: Floats, outline: Floats, whole: bool, mirrors: Sequence[Face]
) -> Floats:
    """Half a section has a moment of its own, which the other half cancels."""
    normals, reach = [], 1e-3 * np.abs(outline).max()
    for face in mirrors:
        normal = axes @ np.array(face.axis)
        gaps = np.dot(origin - face.centre, face.axis) + outline @ normal[1:]  # type: ignore[arg-type]
        ends_on_it = np.abs(gaps).min() < reach if whole else abs(gaps[-1]) < reach
        if ends_on_it and abs(normal[0]) < 0.01 and (whole or abs(normal[2]) > _SQUARE):
            normals.append(normal[1:] if whole else (0.0, 1.0))
    across = np.reshape(normals, (-1, 2))
    return np.linalg.pinv(across, rcond=0.01) @ across if normals else np.zeros((2, 2))


def seeds_near(mesh: Mesh, origins: Floats) -> Nodes:
    nodes = np.unique(mesh.facets)
    return nodes[KDTree(mesh.points[nodes]).query(origins, 4)[1]]
