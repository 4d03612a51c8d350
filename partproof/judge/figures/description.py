"""What a checker needs beside the stresses: the part's sizes and solids, and the reactions."""

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.cad.face import Face, Hole
from partproof.findings import Feature, SolidResult, SupportReaction
from partproof.geometry.body import Body
from partproof.geometry.holes import LEAST_SWEEP, ends_of, whole_cylinders
from partproof.judge.figures.markers import centre_of, loads_of
from partproof.model.cycle import Cycle, blocks_of
from partproof.model.model import LEFT_TO_THE_RUN, Model
from partproof.result import Result
from partproof.units.display import amount, number, period


def with_description(result: Result, found: Analysed) -> Result:
    body = found.solved.body
    return dataclasses.replace(
        result,
        bounds=body.bounds,
        features=tuple(_features(body)),
        solids=tuple(_solids(found)),
        loads=loads_of(found.typed or found.model, body),
        settings=dict(_settings(found.typed or found.model)),
        reactions=tuple(reactions_of(found)),
    )


def _settings(model: Model) -> Iterator[tuple[str, str]]:
    yield "safety factor required", number(model.required_safety_factor)
    if model.duration is not None:
        yield "the load lasts", period(model.duration)
    if (cycle := model.cycle) is not None:
        yield "load cycle", _swings(cycle)
        yield "fatigue factor required", number(cycle.required_factor)
    if model.bolts or model.welds or model.lugs:
        yield "joints by", model.code + f", with γM2 = {model.gamma_m2:g}" * (model.code == "EN")
    for key in LEFT_TO_THE_RUN:
        if (given := getattr(model, key)) is not None:
            yield key.replace("_", " "), "on" if given else "off"
    if model.mesh_size is not None:
        yield "one mesh, of size", amount(model.mesh_size, "mm")


def _swings(cycle: Cycle) -> str:
    if history := getattr(cycle, "history", None):
        return f"as in {history.name}"
    if getattr(cycle, "rotating", None):
        return "the part turns under loads that stand still"
    return "; ".join(
        f"from {own.low:g} to {own.high:g} times the loads, "
        + (f"{number(own.cycles)} times" if own.cycles else "without end")
        for own in blocks_of(cycle)
    )


def _plain(values: Any) -> Any:
    return tuple(np.asarray(values, float).tolist())


def _features(body: Body) -> Iterator[Feature]:
    kind: Any
    for hole in body.holes:
        is_step = any(_goes_on_from(hole, other) for other in body.holes)
        kind = "hole" if hole.through else "counterbore" if is_step else "blind hole"
        yield Feature(kind, hole.diameter, _plain(hole.origin), _plain(hole.axis), hole.length)
    outer = [face for face in body.faces.values() if len(face.solids) == 1]
    bored = {face for hole in body.holes for face in hole.faces}
    for group in whole_cylinders(face for face in outer if face.id not in bored):
        sweep, is_hollow = sum(face.sweep for face in group), group[0].concave
        # The end of a slot or a keyway, or a hole that a plane of symmetry halves.
        if abs(sweep - 180) < 5 if is_hollow else sweep > LEAST_SWEEP:
            bored |= {face.id for face in group}
            kind = "half round" if is_hollow else "outside"
            ends, axis = np.vstack([ends_of(face) for face in group]), np.array(group[0].axis)
            start, length = ends[(ends @ axis).argmin()], float(np.ptp(ends @ axis))
            yield Feature(kind, 2 * group[0].radius, _plain(start), _plain(axis), length)
    for face in outer:
        if face.id not in bored and _is_a_fillet(face):
            yield Feature("inside radius", face.radius, _plain(face.centre))


def _goes_on_from(hole: Hole, other: Hole) -> bool:
    """Whether a narrower hole starts in its floor, be that flat or a drill's cone."""
    step = hole.diameter - other.diameter
    if step <= 0 or abs(np.dot(hole.axis, other.axis)) < 0.9999:
        return False
    floor = np.add(hole.origin, np.multiply(hole.length, hole.axis))
    ends = np.add(other.origin, np.outer((0, other.length), other.axis)) - floor
    along = ends @ hole.axis
    aside = np.linalg.norm(ends[0] - along[0] * np.array(hole.axis))
    return bool(aside < step / 2 and -1e-3 * step < along.min() < step / 2)


def _is_a_fillet(face: Face) -> bool:
    return face.concave and face.kind in ("cylinder", "torus")


def _solids(found: Analysed) -> Iterator[SolidResult]:
    """Those of the whole part, where a sector is solved."""
    body, materials = found.solved.body, list(found.plan.materials)
    volumes, labels = body.whole_volumes, body.labels
    if len(volumes) != len(materials):
        if len(set(materials)) > 1:
            return
        materials = materials[:1] * len(volumes)
    if len(labels) != len(volumes):
        labels = tuple(f"solid {n}" for n in range(1, len(volumes) + 1))
    for label, volume, material in zip(labels, volumes, materials, strict=True):
        mass = None if material.density is None else volume * material.density * 1e-9
        yield SolidResult(label, material.name, volume, mass)


def reactions_of(found: Analysed) -> Iterator[SupportReaction]:
    solved, body = found.solved, found.solved.body
    for key, solution in solved.solutions.items():
        pairs = zip(found.model.supports, solution.support_reactions, strict=False)
        for index, (support, own) in enumerate(pairs, 1):
            at = centre_of(support, body)
            moment = own.moment - np.cross(at, own.force)
            yield SupportReaction(index, support.name, key, _plain(own.force), _plain(moment), at)
