"""After filling: how the part is packed, and how it then shrinks and warps."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from partproof.analysis.moulding.filling import Filled
from partproof.analytic.shrinkage import in_length
from partproof.errors import require
from partproof.findings import FormResult
from partproof.geometry.holes import ends_of
from partproof.materials import Material
from partproof.mesh.elements import Floats
from partproof.mesh.surface import surface
from partproof.mesh.walls import Walls
from partproof.model.moulding import USUAL_PACKING, Form
from partproof.solve.elastic.shrinking import shrunk
from partproof.solve.element import STIFFNESS
from partproof.solve.flow.melt import Melt
from partproof.solve.flow.packing import Packed, pack
from partproof.solve.patches import unit
from partproof.tet_mesh import Mesh

# For a melt given by its viscosity alone. Only the locked-in stress depends on the modulus.
_USUAL_PLASTIC = 2500.0, 0.38
# The sine of the least draft that gives a face to one half of the mould.
_DRAFT = 0.004
# Of a facet's side: a ray that starts so far off it misses its own face, though that is curved.
_CLEAR = 0.1


def packed_of(level: Filled, melt: Melt) -> Packed | None:
    moulding, fill = level.moulding, level.fill
    if fill.stopped or not moulding.plastic:
        return None
    return pack(
        level.cavity,
        level.inlets,
        melt,
        moulding.plastic.tait,
        level.freezing_behind,
        (fill.pressures, level.body.volumes[0] / fill.time),
        moulding.packing_pressure or USUAL_PACKING * fill.pressure,
        moulding.packing_time or math.inf,
    )


def through_walls(level: Filled, at_nodes: Floats) -> Floats:
    """One value for the whole thickness, since a wall would bend by what its two sides differ."""
    cavity = level.cavity
    tets, weights = level.locator.find_all(cavity.middles)
    values = cavity.on_all_nodes(cavity.smoothed(at_nodes, 2))[level.mesh.tets[tets]]
    return (values * weights).sum(axis=1)


def _by_packing(level: Filled, packed: Packed | None, sheet: float) -> Floats:
    """What each element shrinks by in length, beyond the data sheet's mean.

    A crystalline wall loses more of its volume in thickness than in length, by a share that its pvT
    data do not tell. So the part keeps the sheet's figure, and only its places differ.
    """
    cavity, moulding = level.cavity, level.moulding
    if packed is None or moulding.shrinkage:
        return np.zeros(len(cavity.tets))
    own = in_length(through_walls(level, packed.as_frozen))[cavity.tets].mean(axis=1)
    return own - (
        np.average(own, weights=cavity.volumes) if moulding.plastic.crystalline else sheet
    )


def _halves(mesh: Mesh, opens: Floats) -> Floats:
    """For each facet: 1 if the core forms it, -1 if the cavity does, and 0 if either may.

    One with no draft belongs to the half that can reach it past the rest of the part. If both can,
    it goes to the other half than the face behind it, as the outside of a box does.
    """
    normals, gaps = unit(surface(mesh).normals.mean(axis=1)), Walls(mesh, gaps=True)
    halves = np.sign(normals @ opens) * (np.abs(normals @ opens) > _DRAFT)
    if not len(upright := np.flatnonzero(halves[gaps.facets] == 0)):
        return halves
    own = gaps.facets[upright]
    corners = mesh.points[mesh.facets[own]]
    clear = _CLEAR * np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1, keepdims=True)
    starts = surface(mesh, own).points.mean(axis=1) + clear * normals[own]
    for half in (1, -1):
        halves[own] += half * np.isfinite(gaps.cast(starts, 0 * starts - half * opens)[0])
    depths, behind = Walls(mesh).behind(upright)
    opposite = -halves[gaps.facets[behind]] * np.isfinite(depths)
    halves[own] = np.where(halves[own] == 0, opposite, halves[own])
    return halves


def _by_cooling(level: Filled) -> Floats | float:
    """At the elements' points: what is warmer as it leaves the mould has further to shrink."""
    moulding, mesh = level.moulding, level.mesh
    if moulding.core_temperature is None:
        return 0.0
    if moulding.core_faces is None:
        halves = _halves(mesh, np.array(moulding.opens))
        on_core, on_cavity = halves > 0, halves < 0
    else:
        on_core = np.isin(mesh.facet_faces, mesh.face_sets[moulding.core_faces])
        on_cavity = ~on_core
        require(bool(on_cavity.any()), "core_faces are all of the part's; leave the cavity some.")
    counts = [
        np.bincount(mesh.facets[own].ravel(), minlength=len(mesh.points)) > 0
        for own in (on_cavity, on_core)
    ]
    sides = np.sum(counts, axis=0)
    walls = moulding.halves @ np.array(counts) / sides.clip(1)
    celsius = level.cavity.conduction.between(sides > 0, walls)[mesh.tets] @ STIFFNESS.shapes.T
    tait, cavity = moulding.plastic.tait, moulding.temperatures[1]
    by_volume = in_length(1 - tait.volume(cavity, 0.0) / tait.volume(celsius, 0.0))
    least = moulding.plastic.least_expansion * (celsius - cavity)
    return np.where(np.abs(least) > np.abs(by_volume), least, by_volume)


@dataclass(frozen=True, eq=False)
class Shrunk:
    """`warp` is what is left of `moved` without the even `shrinkage`. `stress` is the elements'.

    It buckles if its `buckling_factor`, on the differences in its shrinkage, is under 1.
    """

    shrinkage: float
    moved: Floats
    warp: Floats
    stress: Floats
    buckling_factor: float


def shrink(level: Filled, packed: Packed | None) -> Shrunk | None:
    """By packing and cooling, and by the data sheet's difference along and across the flow."""
    moulding, plastic, mesh = level.moulding, level.moulding.plastic, level.mesh
    if level.fill.stopped or not (shares := moulding.shrinkage or (plastic and plastic.shrinkage)):
        return None
    (along, across), cavity = shares, level.cavity
    elastic = (plastic.youngs_modulus, plastic.poissons_ratio) if plastic else _USUAL_PLASTIC
    material = Material(youngs_modulus=elastic[0], poissons_ratio=elastic[1])
    ways = level.fill.ways
    aligned = cavity.at_nodes((ways[:, :, None] * ways[:, None]).reshape(-1, 9))
    aligned = aligned[cavity.tets].mean(axis=1).reshape(-1, 1, 3, 3)
    every_way = np.full((len(mesh.tets), 4), across) + _by_cooling(level)
    every_way += _by_packing(level, packed, (along + across) / 2)[:, None]
    strains = -every_way[..., None, None] * np.eye(3) - (along - across) * aligned
    moved, stress, factor = shrunk(cavity.conduction, material, strains)
    weights = level.node_volumes
    arms = mesh.points - np.average(mesh.points, axis=0, weights=weights)
    moved = moved - np.average(moved, axis=0, weights=weights)
    even = -float(weights @ (moved * arms).sum(axis=1) / (weights @ (arms**2).sum(axis=1)))
    return Shrunk(even, moved, moved + even * arms, stress, factor)


def check_forms(level: Filled, forms: Sequence[Form]) -> None:
    for form in forms:
        faces = [level.body.faces[number] for number in level.body.face_sets[form.faces]]
        kind, axis = faces[0].kind, np.array(faces[0].axis or (0, 0, 0))
        alike = all(f.kind == kind and f.axis and abs(axis @ f.axis) > 0.9999 for f in faces)
        require(
            alike and kind in ("plane", "cylinder"),
            f"the faces of form {form.name!r} are not all flat and parallel, or all round "
            "one axis. Choose such faces; `partproof faces` lists their kinds.",
        )


def form_of(level: Filled, after: Shrunk, form: Form) -> FormResult:
    """From peak to valley about the best plane; or about the best circle at each height."""
    mesh = level.mesh
    face = level.body.faces[mesh.face_sets[form.faces][0]]
    skin, axis = surface(mesh, mesh.facets_of(form.faces)), np.array(face.axis)
    points, weights = skin.points.reshape(-1, 3), np.sqrt(skin.areas.ravel())
    warp, moved = (skin.sample(field).reshape(-1, 3) for field in (after.warp, after.moved))
    arms, ones = (
        points - (face.centre if face.kind == "plane" else ends_of(face)[0]),
        weights * 0 + 1,
    )
    if face.kind == "plane":
        off, terms, shrinkage = warp @ axis, np.column_stack([ones, arms]), None
    else:
        heights = arms @ axis
        radial = arms - heights[:, None] * axis
        outward, radii = unit(radial), np.linalg.norm(radial, axis=1)
        off, circle = (warp * outward).sum(axis=1), np.column_stack([ones, outward])
        terms = np.hstack([circle, heights[:, None] * circle])
        inward = -(moved * outward).sum(axis=1) / radii
        shrinkage = float(np.linalg.lstsq(weights[:, None] * circle, weights * inward, 1e-6)[0][0])
    best = terms @ np.linalg.lstsq(weights[:, None] * terms, weights * off, 1e-6)[0]
    kind = "flatness" if face.kind == "plane" else "out-of-round"
    return FormResult(form.name, kind, float(np.ptp(off - best)), shrinkage)
