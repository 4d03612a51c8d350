"""The directions that a part could be printed in, each with the factor that it would have.

One solution serves for all: the stress depends little on the direction, and the strength much.
"""

import copy
import dataclasses
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.analysis.printing.laying import SQUARE, askew_mirrors, printed_solids
from partproof.analysis.stress.failure_rules import Fatigue, LastingLayers, Layers, is_of_layers
from partproof.analytic.layer_strength import layer_usage
from partproof.materials import Material, layers
from partproof.mesh.elements import Floats, straight_volumes
from partproof.refine.elastic.readings import read
from partproof.refine.elastic.singular_edges import mirror_faces
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.result import PrintDirection
from partproof.solve.elastic.tensors import elastic_strain
from partproof.units import Vector

# Of the part's surface: a smaller face is nothing to stand on.
_LEAST_BASE = 0.005
# Each direction costs a reading of the whole field.
_MOST_BASES = 8
# A direction with no face to stand on must be so many times as good, to be worth its supports.
_WORTH_SUPPORTS = 1.25
# Factors within this ratio are alike, for an estimate.
_ALIKE = 1.03
# Layers that hold so many times what the part does are as good as any.
_AMPLE = 2.0
# Directions over a half sphere, some 10 degrees apart, and the nodes that each is tried on.
_SCANNED, _HIGHEST_NODES = 200, 2000
_AXES = ((0.0, 0.0, 1.0), (0.0, 1.0, 0.0), (1.0, 0.0, 0.0))
_SHEAR_TWICE = np.array([1, 1, 1, 2, 2, 2])


def _plain(up: Floats) -> Vector:
    x, y, z = (np.round(up, 9) + 0.0).tolist()
    return x, y, z


def _bases(solved: SolvedMesh) -> dict[Vector, float]:
    """The area that would lie on the bed, the largest first, of all that is printed."""
    body, cuts = solved.body, mirror_faces(solved.model, solved.body)
    mesh, printed, areas = solved.mesh, printed_solids(solved.materials), dict[Vector, float]()
    points = mesh.points[np.intersect1d(mesh.facets, mesh.tets[np.isin(mesh.tet_solids, printed)])]
    mirrors = np.unique(np.round([body.faces[n].axis for n in cuts], 6).reshape(-1, 3), axis=0)
    for face in body.faces.values():
        if face.kind != "plane" or face.id in cuts or np.isin(face.solids, printed).sum() != 1:
            continue
        up = -np.array(face.axis)
        # A joint's normal may be that of the other solid.
        if len(face.solids) > 1 and up @ (points.mean(axis=0) - face.centre) < 0:
            up = -up
        if (points @ up).min() > up @ face.centre - SQUARE * body.diagonal / 10:
            key = next((own for own in areas if math.dist(own, up) < SQUARE), _plain(up))
            areas[key] = areas.get(key, 0) + face.area * 2 ** (np.abs(mirrors @ up) < SQUARE).sum()
    # Of two alike, the one that points along an axis rather than against it.
    order = sorted(areas, key=lambda up: (-float(f"{areas[up]:.5g}"), -sum(up)))
    return {up: float(areas[up]) for up in order if areas[up] > _LEAST_BASE * body.area}


def _strongest_of_all(solved: SolvedMesh, material: Material) -> Vector:
    heights = (np.arange(_SCANNED) + 0.5) / _SCANNED
    turns, radii = np.pi * (3 - 5**0.5) * np.arange(_SCANNED), np.sqrt(1 - heights**2)
    stress = np.vstack([own.stress[solved.depth >= 1] for own in solved.solutions.values()])
    strengths = layers.strengths_across(material)
    stress = stress[np.argsort(-layer_usage(stress, None, *strengths))]
    stress = stress[: _HIGHEST_NODES * 5 : 5]
    each = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), heights])
    return _plain(min(each, key=lambda up: layer_usage(stress, up, *strengths).max(initial=0)))


def _turned(materials: Sequence[Material], up: Vector) -> list[Material]:
    return [
        dataclasses.replace(own, laying=dataclasses.replace(own.laying, up=up))
        if own.laying
        else own
        for own in materials
    ]


def _states(found: Analysed) -> list[Analysed]:
    """Under its steady loads, and at the extremes of any vibration."""
    return [*_steady(found), *(own.found for own in found.shaken if not isinstance(own, str))]


def _steady(found: Analysed) -> list[Analysed]:
    """As loaded, and held at the ends of its cycle."""
    return [found, *(own for own in found.ends.values() if isinstance(own, Analysed))]


def _lasts(state: Analysed, found: Analysed) -> bool:
    return any(state is own for own in _steady(found))


def _in_fatigue(found: Analysed, up: Vector) -> float:
    """What swings may cross other layers than what stays."""
    plan = found.plan
    if not (measures := [own for own in plan.fatigue if isinstance(own.rule, Fatigue)]):
        return math.inf
    rule = copy.copy(measures[0].rule)
    rule.materials = _turned(plan.materials, up)  # type: ignore[attr-defined]
    usage = max(read(dataclasses.replace(own, rule=rule), found.solved).value for own in measures)
    return 1 / usage if usage > 0 else math.inf


def _of_layers(found: Analysed, up: Vector, lasts: bool) -> float:
    """Their factor at once, or at the end of the duration if the load `lasts`."""
    plan, usage, kind = found.plan, 0.0, LastingLayers if lasts else Layers
    for key, measures in plan.static.items():
        rule = kind(key, _turned(plan.materials, up), plan.rules[key].depths)
        for measure in filter(is_of_layers, measures):
            value = read(dataclasses.replace(measure, rule=rule), found.solved).value  # type: ignore[call-arg]
            usage = max(usage, value * (found.strengths[key].unrelaxed if lasts else 1))
    return 1 / usage if usage > 0 else math.inf


def _stiffness(found: Analysed) -> Callable[[Vector], float]:
    """Over that of the part as solved, by the energy of the same stress in the worst load case."""
    mesh, materials = found.solved.mesh, found.plan.materials
    volumes, moments = straight_volumes(mesh.points, mesh.tets), []
    for solution in found.solved.solutions.values():
        weighted = solution.point_stress * np.sqrt(np.abs(volumes))[:, None, None]
        solids = (weighted[mesh.tet_solids == n + 1].reshape(-1, 6) for n in range(len(materials)))
        moments.append([own.T @ own for own in solids])

    def energies(given: Sequence[Material]) -> Floats:
        compliances = [elastic_strain(np.eye(6), own) * _SHEAR_TWICE for own in given]
        return np.einsum("ksij,sij->k", moments, compliances) + 1e-300

    return lambda up: float((energies(materials) / energies(_turned(materials, up))).min())


def _other_factors(found: Analysed) -> tuple[float, float]:
    """The least that the plastic's own strength sets, and the least that its stiffness does."""
    strong = [
        (own.least_factor if _lasts(state, found) else own.safety_factor) or math.inf
        for state in _states(found)
        for own in (each.without_layers for each in state.strengths.values())
    ]
    later = [own for own in found.softened if isinstance(own, Analysed)]
    kept = found.stiffness if found.is_forced and not later else 1.0
    limits = (limit for own in (found, *later) for limit in own.limits)
    stiff = [kept * own.factor for own in limits if own.is_deflection and found.is_forced]
    return min(strong), min([*stiff, found.buckling_margin * found.model.required_safety_factor])


def _candidates(found: Analysed, given: Vector | None) -> Iterator[tuple[Vector, float]]:
    """With the area that each stands on. Upside down, the layers are the same."""
    solved, bases, seen = found.solved, _bases(found.solved), list[Vector]()
    layered = (own for own in found.plan.materials if own.strength_across)
    stressed = max(_states(found), key=lambda own: own.worst.usage).solved
    others = [_strongest_of_all(stressed, own) for own in itertools.islice(layered, 1)]
    for up in filter(None, (given, *list(bases)[: 2 * _MOST_BASES], *_AXES, *others)):
        is_new = all(np.linalg.norm(np.cross(up, own)) > SQUARE for own in seen)
        if is_new and (up == given or not askew_mirrors(solved.model, solved.body, up)):
            seen.append(up)
            yield up, next((a for own, a in bases.items() if math.dist(own, up) < SQUARE), 0.0)


class _Way(NamedTuple):
    up: Vector
    base: float
    factor: float
    stiffness: float
    of_layers: float


def _best_of(ways: list[_Way]) -> _Way:
    """By the factor; of those alike, by the stiffness; then by the layers, and by the base."""
    ample = _AMPLE * max(way.factor for way in ways)
    for key, most in (("factor", math.inf), ("stiffness", math.inf), ("of_layers", ample)):
        top = min(max(getattr(way, key) for way in ways), most)
        ways = [way for way in ways if _ALIKE * getattr(way, key) >= top]
    return max(ways, key=lambda way: float(f"{way.base:.5g}"))


def ranked(found: Analysed, given: Vector | None = None) -> tuple[PrintDirection, ...]:
    """The best first, and the rest by their factors. The `given` direction is among them."""
    (strong, stiff), stiffness = _other_factors(found), _stiffness(found)
    ways = []
    for up, base in _candidates(found, given):
        parting = min(_of_layers(own, up, _lasts(own, found)) for own in _states(found))
        share = stiffness(up)
        factor = min(parting, strong, stiff * share, _in_fatigue(found, up))
        ways.append(_Way(up, base, factor, share, parting))
    flat = max((way.factor for way in ways if way.base), default=0.0)
    worthy = [way for way in ways if way.base or not flat or way.factor > _WORTH_SUPPORTS * flat]
    first = _best_of(worthy)
    shown = [way for way in ways if way in worthy or way.up in (given, *_AXES)]
    return tuple(
        PrintDirection(way.up, way.factor if math.isfinite(way.factor) else None, way.base)
        for way in sorted(shown, key=lambda way: (way is not first, -way.factor))
    )
