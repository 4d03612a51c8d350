"""A rule's highest usage as a measure, so that the loop over meshes settles it like any other."""

import dataclasses
import math
import weakref
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from scipy.spatial import KDTree

from partproof.analysis.stress.failure_rules import Rule, StressOf
from partproof.analytic.critical_distance import unresolved_under_a_notch
from partproof.measure import Measure
from partproof.mesh.elements import Floats, Locator
from partproof.refine.convergence import Reading
from partproof.refine.elastic.cut_places import ROUNDED
from partproof.refine.elastic.readings import read
from partproof.refine.elastic.samples import Samples, across_walls, in_elements, under_edges
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.zone_reach import hollow_faces
from partproof.refine.energy_error import surroundings
from partproof.refine.maxima import TESTING_RATIO, maximum_of, outside_zones
from partproof.refine.size_request import Nodes, SizeRequest
from partproof.solve.linalg.arrays import Marks

# On the stress under a rounded notch, for the scatter of the method. At a sharp one, taking the
# worst direction gives as much. More would make small fillets worse than none.
_MARGIN = 1.1
# In depths: under a blunter notch the stress has fallen by less than the margin.
_BLUNT = 25
# The error allowed below the top, as a share of how far below.
_SLACK = 0.25
# On a large mesh only what could govern is refined, since thin walls have thousands of cuts.
_SLACK_IF_LARGE, _LARGE_DOFS = 0.9, 80_000
# The most that elements under a notch shrink by at once.
_LEAST_RATIO = 0.3
# In errors of the whole stiffness: one load path is further off than the mean of all.
_OF_A_PATH = 2.0
_NONE = Reading(0.0, 1.0, 0.0, lambda _: SizeRequest())


@dataclass(frozen=True)
class Usage(Measure):
    """Over the field clear of singular `places`, across their walls, or under their edges.

    With `local_yield` the field leaves out the rounded notches of ductile solids, too.
    """

    rule: Rule
    where: Literal["field", "sections", "notches"]
    places: tuple[int, ...] = ()
    solid: int | None = None
    local_yield: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Spot:
    """Where a usage is highest. `error` is a share of it, and `stress` gives one row."""

    usage: float
    error: float
    at: Floats
    solid: int
    stress: StressOf
    under: bool = False


@dataclass(frozen=True, eq=False)
class UsageReading(Reading):
    """`spots` goes by the singular place; the field's top has no place of its own."""

    spots: Mapping[int, Spot] = field(default_factory=dict, kw_only=True)

    @property
    def top(self) -> Spot:
        return max(self.spots.values(), key=lambda spot: spot.usage)


def sharing_error(solved: SolvedMesh) -> float:
    """What a cut's force may be off by, since the stiffness decides how a load divides.

    A small mesh is refined all over, which removes it. A large one is not, unless it has to be.
    """
    return _OF_A_PATH * float(solved.energy_errors.sum()) * (solved.mesh.dofs > _LARGE_DOFS)


def usage_at(
    rule: Rule, solved: SolvedMesh, solids: Nodes, stress_of: StressOf, under: bool
) -> Floats:
    usage = np.zeros(len(solids))
    for solid in np.unique(solids).tolist():
        own = solids == solid
        usage[own] = rule.usage(solved, lambda s, own=own: stress_of(s)[own], solid, under)  # type: ignore[misc]
    return usage


_fields: weakref.WeakKeyDictionary[SolvedMesh, dict[Rule, tuple[Floats, Floats]]]
_fields = weakref.WeakKeyDictionary()


def usage_field(rule: Rule, solved: SolvedMesh) -> Floats:
    """(solids, nodes), with -inf at the nodes outside each solid."""
    return _field_of(rule, solved)[0]


def _field_of(rule: Rule, solved: SolvedMesh) -> tuple[Floats, Floats]:
    """With the share of it at each node that a coarse mesh under a notch may have added."""
    known = _fields.setdefault(solved, {})
    if rule not in known:
        usage = np.full((len(solved.materials), len(solved.mesh.points)), -np.inf)
        error = np.zeros(usage.shape[1])
        for solid, row in enumerate(usage, 1):
            own = np.isfinite(solved.solutions[rule.keys[0]].stress_in(solid)[:, 0])
            stress_of = lambda s, own=own, solid=solid: s.stress_in(solid)[own]  # noqa: E731
            row[own] = rule.in_the_field(solved, stress_of, solid, solved.depth[own] >= 1)
            _relieve(rule, solved, solid, row, error)
            row /= rule.share_left(solved, solid, solved.mesh.points)
            row /= solved.insides[solid].strength if solid in solved.insides else 1
        known[rule] = usage, error
    return known[rule]


def tight_notches(solved: SolvedMesh, depth: float) -> list[int]:
    faces = solved.body.faces
    return [number for number in hollow_faces(solved.body) if faces[number].radius < _BLUNT * depth]


def _depth(rule: Rule, solved: SolvedMesh, solid: int) -> float:
    return float(min(rule.depths[solid - 1], solved.body.wall / 8))


class _Roots(NamedTuple):
    """The points under some notches' nodes, located; and which stands for each node `near`.

    `error` is the share by which the mesh may misread the stress at each of those points.
    """

    tets: Nodes
    weights: Floats
    near: Nodes
    nearest: Nodes
    error: Floats


# Every rule and every instant of a mesh has the same ones.
_roots: weakref.WeakKeyDictionary[Locator, dict[tuple[int, float], _Roots | None]]
_roots = weakref.WeakKeyDictionary()


def _roots_of(solved: SolvedMesh, in_solid: Marks, depth: float) -> _Roots | None:
    mesh = solved.mesh
    chosen = np.flatnonzero(np.isin(mesh.facet_faces, tight_notches(solved, depth)))
    chosen = chosen[in_solid[mesh.facets[chosen]].all(axis=1)]
    if not len(chosen):
        return None
    facets = mesh.facets[chosen]
    a, b, c = mesh.points[facets[:, :3]].transpose(1, 0, 2)
    nodes, local = np.unique(facets, return_inverse=True)
    normals = np.zeros((len(nodes), 3))
    np.add.at(normals, local.reshape(-1, 6), np.cross(b - a, c - a)[:, None])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True) + 1e-300
    gaps, nearest = KDTree(mesh.points[nodes]).query(mesh.points, distance_upper_bound=depth)
    near = np.flatnonzero(np.isfinite(gaps))
    radii = np.empty(len(nodes))
    own = [solved.body.faces[number].radius for number in mesh.facet_faces[chosen].tolist()]
    radii[local.reshape(-1, 6)] = np.c_[own]
    error = unresolved_under_a_notch(radii, depth, solved.node_sizes[nodes])
    located = solved.locator.find_all(mesh.points[nodes] - depth * normals)
    return _Roots(*located, near, nearest[near], error)


def _relieve(rule: Rule, solved: SolvedMesh, solid: int, usage: Floats, error: Floats) -> None:
    """What lies nearer to a tight notch's root than the rule's depth counts as at that depth."""
    depth, known = _depth(rule, solved, solid), _roots.setdefault(solved.locator, {})
    if (solid, depth) not in known:
        known[solid, depth] = _roots_of(solved, usage != -np.inf, depth)
    # Under a skin there is no solid plastic to share the load.
    if (roots := known[solid, depth]) is None or solid in solved.insides:
        return
    under = _MARGIN * usage_at(rule, solved, *in_elements(solved, roots.tets, roots.weights), True)
    own, under = usage[roots.near], under[roots.nearest]
    usage[roots.near] = relieved = np.minimum(own, under)
    # A coarse element reads too high under the root, which counts as far as that sets the usage.
    least = np.minimum(own, under / (1 + roots.error[roots.nearest]))
    error[roots.near] = np.maximum(error[roots.near], 1 - (least + 1e-300) / (relieved + 1e-300))


def _is_under_a_notch(rule: Rule, solved: SolvedMesh, solid: int, at: Floats) -> bool:
    depth = _depth(rule, solved, solid)
    root = solved.mesh.points[solved.nodes_on(tight_notches(solved, depth))]
    return bool(np.linalg.norm(root - at, axis=1).min(initial=np.inf) < 2 * depth)


def _level(rule: Rule, solved: SolvedMesh) -> float:
    """The usage of the field, against which a lesser one's error is of little account."""
    own = float(usage_field(rule, solved)[:, solved.depth >= 1].max(initial=0))
    return max(own, _level(rule.beside, solved)) if rule.beside else own


@read.register
def _(measure: Usage, solved: SolvedMesh) -> Reading:
    if measure.where == "field":
        return _of_field(measure, solved)
    if measure.where == "sections":
        reading = _of_samples(measure, solved, across_walls(solved))
        return dataclasses.replace(reading, sharing=sharing_error(solved))
    return _of_samples(measure, solved, under_edges(solved, measure.places, measure.rule.depths))


def _of_samples(measure: Usage, solved: SolvedMesh, samples: Samples) -> Reading:
    rule, under = measure.rule, measure.where == "notches"
    counts = np.isin(samples.places, measure.places) & np.isfinite(samples.error)
    counts &= (samples.solids == measure.solid) | (measure.solid is None)
    chosen = np.flatnonzero(counts)
    if not len(chosen):
        return _NONE
    known: dict[int, Floats] = {}

    def stress_of(solution: object) -> Floats:
        if id(solution) not in known:
            known[id(solution)] = samples.stress(solution)[chosen]  # type: ignore[arg-type]
        return known[id(solution)]

    usage = usage_at(rule, solved, samples.solids[chosen], stress_of, under)
    usage /= rule.for_walls(samples.wall[chosen])
    for solid in np.unique(samples.solids[chosen]).tolist():
        own = samples.solids[chosen] == solid
        usage[own] /= rule.share_left(solved, solid, samples.at[chosen[own]])
    errors, gaps = samples.error[chosen] * usage, usage.max() - usage
    scale = max(float(usage.max()), _level(rule, solved))

    def request(target: float) -> SizeRequest:
        slack = _SLACK_IF_LARGE if solved.mesh.dofs > _LARGE_DOFS else _SLACK
        allowed = slack * gaps + 0.7 * target * scale
        needy = errors > allowed
        return samples.request(chosen[needy], allowed[needy] / usage[needy])

    def spot(place: int) -> Spot:
        own = np.flatnonzero(samples.places[chosen] == place)
        top = own[usage[own].argmax()]
        error = ((usage + errors)[own].max() - usage[top]) / (usage[top] + 1e-300)
        at, solid = samples.at[chosen[top]], int(samples.solids[chosen[top]])
        return Spot(
            float(usage[top]), float(error), at, solid, lambda s: stress_of(s)[[top]], under
        )

    spots = {place: spot(place) for place in np.unique(samples.places[chosen]).tolist()}
    estimate = float((errors - gaps).max())
    return UsageReading(float(usage.max()), scale, estimate, request, spots=spots)


def _of_field(measure: Usage, solved: SolvedMesh) -> Reading:
    rule, by_solid = measure.rule, usage_field(measure.rule, solved).copy()
    if measure.local_yield:
        by_solid[np.ix_(np.array(measure.local_yield) - 1, _beside_notches(solved))] = -np.inf
    usage = by_solid[measure.solid - 1] if measure.solid else by_solid.max(axis=0)
    stress = np.max([solved.solutions[key].von_mises for key in rule.keys], axis=0)
    error = np.max([solved.nodal_error(key) for key in rule.keys], axis=0)
    # Where the stress is next to nothing, its error is taken at the field's own rate.
    floor = 0.05 * stress[solved.depth >= 1].max(initial=0) + 1e-300
    error = error * usage.clip(0) / stress.clip(floor)
    top = maximum_of(solved, outside_zones(solved, usage), error)
    if top is None or top.value <= 0:
        return _NONE
    scale = max(top.value, 0.3 * _level(rule, solved))
    solid = measure.solid or int(by_solid[:, top.node].argmax()) + 1
    if _is_under_a_notch(rule, solved, solid, top.at):
        # As at the foot of a singular spot, the top lies only where the relief ends.
        top = dataclasses.replace(top, at_a_foot=True)
    key = max(rule.keys, key=lambda key: solved.solutions[key].von_mises[top.node])
    solution = solved.solutions[key]
    errors = solved.element_error(key, top.node)
    around = surroundings(solved, errors, solution.element_energy, top.at)
    # This errs high, so the top can fall no further than to the highest place that is sure.
    unresolved = _field_of(rule, solved)[1]
    sure = (usage.clip(0) * (1 - unresolved))[solved.depth >= 1].max(initial=0)
    excess = float(np.clip(1 - sure / top.value, 0, unresolved[top.node]))
    estimate = max(top.error_estimate, max(around.pollution, excess) * top.value)

    def request(target: float) -> SizeRequest:
        allowed = target * scale / top.value
        # Those that would take the top's place once it is resolved.
        is_next = (usage > (1 - excess + allowed) * top.value) & (solved.depth >= 1)
        coarse = np.flatnonzero(is_next & (unresolved > allowed))
        ratios = (allowed / unresolved[coarse]).clip(_LEAST_RATIO, TESTING_RATIO)
        return top.request(solved, allowed) | SizeRequest(coarse, ratios)

    spot = Spot(
        top.value, estimate / top.value, top.at, solid, lambda s: s.stress_in(solid)[[top.node]]
    )
    return UsageReading(
        top.value,
        scale,
        estimate,
        request,
        maximum=top,
        around=around,
        spots={ROUNDED: spot},
    )


def _beside_notches(solved: SolvedMesh) -> Nodes:
    """The nodes within a quarter of the wall of a rounded notch whose section is cut."""
    if solved.cuts is None:
        return np.empty(0, int)
    stations, walls, points = solved.cuts.stations, solved.cuts.station_walls, solved.mesh.points
    cut = (stations.places == ROUNDED) & np.isfinite(walls)
    if not cut.any():
        return np.empty(0, int)
    on_faces = points[solved.nodes_on(np.unique(stations.faces[cut]).tolist())]
    reach = walls[cut][KDTree(stations.at[cut]).query(on_faces)[1]] / 4
    reach = np.minimum(reach, 0.06 * solved.body.diagonal)
    gaps, nearest = KDTree(on_faces).query(points)
    return np.flatnonzero(gaps < reach[nearest])


def share_of_value(error: float, reading: Reading) -> float:
    """A track's error, which is a share of its scale, as a share of the figure itself."""
    return error * reading.scale / reading.value if reading.value > 0 else math.inf
