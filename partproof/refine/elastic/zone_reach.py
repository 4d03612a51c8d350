"""The zone around each singular place, inside which stress says more of the mesh than the part.

A zone reaches a quarter of the wall's thickness. It is smaller beside a narrow face, a hole or a
fillet, so that it cannot swallow a real peak, and never depends on the stress.
"""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from partproof.geometry.body import Body, Edge
from partproof.mesh.elements import Floats
from partproof.mesh.walls import Walls
from partproof.model.model import Model
from partproof.refine.elastic.singular_edges import CONE_TIP, REENTRANT, SHARP_CORNER, SPECK
from partproof.refine.zones import Cause, SingularPlace, Zones
from partproof.tet_mesh import Mesh

# More rays gauge a wall of varying thickness better, and each is tried on every facet.
_RAYS_PER_FACE = 5
# Along an edge. Fewer scallop the zone's rim; more slow every search for the nearest.
_SAMPLES_PER_REACH = 5
_MOST_SAMPLES = 20_000
# The widest speck, of the wall and in mm. More would take the smallest real fillets for such.
_SPECK_OF_WALL, _SPECK_MM = 0.01, 0.02
# In widths of a speck. Less lets it show as a notch; more hides real ones beside it.
_SPECK_REACH = 40


def find_zones(model: Model, body: Body, mesh: Mesh, causes: Mapping[int, Cause]) -> Zones:
    gauge = _Gauge(body, mesh)
    places = []
    for numbers in _connected(body, causes):
        edges = [body.edges[number] for number in numbers]
        points, reach = zip(*(gauge.along(edge, causes[edge.id]) for edge in edges), strict=True)
        faces = tuple(sorted({face for edge in edges for face in edge.faces}))
        cause, along = causes[numbers[0]], np.repeat(numbers, list(map(len, points)))
        places.append(
            SingularPlace(cause, faces, np.vstack(points), np.concatenate(reach), along=along)
        )
    for face in body.faces.values():
        if face.apex is not None and face.concave:
            places.append(
                SingularPlace(CONE_TIP, (face.id,), np.array([face.apex]), np.r_[face.width / 2])
            )
    for patch in model.idealised:
        faces = body.face_sets[patch.faces]
        rims = [_spread(e, patch.reach) for e in body.edges.values() if set(e.faces) & set(faces)]
        nodes = np.unique(mesh.facets[mesh.facets_of(patch.faces)])
        spread = np.vstack([*rims, mesh.points[nodes]])
        cause = Cause(patch.reason, "Judge it by the closed-form result for that place.")
        places.append(SingularPlace(cause, faces, spread, np.full(len(spread), patch.reach), True))
    return Zones([*places, *_specks(body)], _notches(body, causes))


def _specks(body: Body) -> Iterator[SingularPlace]:
    """Where edges end a hair apart: a speck of a face, or a corner that CAD left open.

    Elements that are fine enough to see it find a crack or cross each other.
    """
    edges = list(body.edges.values())
    ends = np.vstack([np.empty((0, 3)), *(edge.points[[0, -1]] for edge in edges)])
    widest = min(_SPECK_OF_WALL * body.wall, _SPECK_MM)
    pairs = KDTree(ends).query_pairs(widest, output_type="ndarray")
    gaps = np.linalg.norm(ends[pairs[:, 0]] - ends[pairs[:, 1]], axis=1)
    kept = gaps > widest / 20
    if body.twins:  # A clearance between two solids is meant.
        solids = np.array([body.faces[edge.faces[0]].solids[0] for edge in edges])[pairs // 2]
        kept &= solids[:, 0] == solids[:, 1]
    pairs, gaps = pairs[kept], gaps[kept]
    if len(pairs):
        faces = tuple(sorted({face for end in pairs.ravel() for face in edges[end // 2].faces}))
        reach = (_SPECK_REACH * gaps).clip(body.wall / 20, body.wall / 4)
        yield SingularPlace(SPECK, faces, ends[pairs[:, 0]], reach, spared=True)


def hollow_faces(body: Body) -> list[int]:
    """Holes, grooves and inside fillets."""
    return [
        face.id
        for face in body.faces.values()
        if face.concave and face.radius < body.diagonal and len(face.solids) == 1 and not face.apex
    ]


def _notches(body: Body, causes: Mapping[int, Cause]) -> dict[int, set[int]]:
    """Each hollow face, with the singular edges that border it or end on its border."""
    edges = list(body.edges.values())
    touching: dict[int, set[int]] = {face: set() for face in hollow_faces(body)}
    if edges:
        ends = KDTree(np.vstack([edge.points[[0, -1]] for edge in edges]))
        for number in causes:
            near = ends.query_ball_point(body.edges[number].points[[0, -1]], 1e-5 * body.diagonal)
            for face in {face for end in (*near[0], *near[1]) for face in edges[end // 2].faces}:
                touching.get(face, set()).add(number)
    return touching


def _connected(body: Body, causes: Mapping[int, Cause]) -> list[list[int]]:
    numbers = sorted(causes)
    if not numbers:
        return []
    ends = np.vstack([body.edges[number].points[[0, -1]] for number in numbers])
    pairs = KDTree(ends).query_pairs(1e-5 * body.diagonal, output_type="ndarray") // 2
    pairs = pairs[[causes[numbers[a]] == causes[numbers[b]] for a, b in pairs]].reshape(-1, 2)
    graph = coo_array((np.ones(len(pairs)), pairs.T), shape=(len(numbers),) * 2)
    count, labels = connected_components(graph, directed=False)
    return [[numbers[i] for i in np.flatnonzero(labels == label)] for label in range(count)]


def _spread(edge: Edge, reach: float) -> Floats:
    """Points along the edge, close enough together to stand for it."""
    run = np.r_[0, np.linalg.norm(np.diff(edge.points, axis=0), axis=1).cumsum()]
    count = min(int(_SAMPLES_PER_REACH * run[-1] / reach) + 2, _MOST_SAMPLES)
    steps = np.linspace(0, run[-1], count)
    return np.column_stack([np.interp(steps, run, axis) for axis in edge.points.T])


class _Gauge:
    """Sets the reach along an edge, from the walls and hollows of the first mesh."""

    def __init__(self, body: Body, mesh: Mesh) -> None:
        self.body, self.mesh, self.walls = body, mesh, Walls(mesh)
        radii = np.array([0, *(f.radius if f.concave else np.inf for f in body.faces.values())])
        hollow = np.flatnonzero(radii[mesh.facet_faces] < body.diagonal)
        self.hollows = KDTree(mesh.points[mesh.facets[hollow]].reshape(-1, 3))
        self.hollow_radii = np.repeat(radii[mesh.facet_faces[hollow]], 6)

    def along(self, edge: Edge, cause: Cause) -> tuple[Floats, Floats]:
        diagonal, wall = self.body.diagonal, self._wall(edge)
        width = min(self.body.faces[number].width for number in edge.faces)
        # On a thin sheet a quarter of the wall would cost a mesh far finer than the answer needs.
        reach = min(max(wall / 4, min(wall, diagonal / 200)), width, 0.06 * diagonal)
        least = min(wall / 20, 0.02 * diagonal, max(width, self.body.wall / 20))
        if cause is SHARP_CORNER and edge.angle > REENTRANT:
            reach *= np.clip((edge.angle - 180) / 45, 0.25, 1)
        points = _spread(edge, max(reach / 2, least))
        reaches = np.full(len(points), reach)
        if self.hollows.n:
            distance, nearest = self.hollows.query(points)
            reaches = np.minimum(reaches, (distance + self.hollow_radii[nearest]) / 2)
        return points, reaches.clip(least)

    def _wall(self, edge: Edge) -> float:
        """The least thickness behind the edge's faces, beside the edge."""
        mesh, facets = self.mesh, self.walls.facets
        touching = np.isin(mesh.facets[facets, 3:], mesh.edge_nodes[edge.id]).any(axis=1)
        walls = [self.body.diagonal]
        for face in edge.faces:
            beside = np.flatnonzero(touching & (mesh.facet_faces[facets] == face))
            if len(beside):
                depths, _ = self.walls.behind(beside[:: len(beside) // _RAYS_PER_FACE + 1])
                walls.append(float(np.median(depths)))
        return min(walls)
