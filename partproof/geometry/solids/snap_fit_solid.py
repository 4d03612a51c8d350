"""A cantilever snap arm with its hook and root fillet."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from math import ceil, sqrt
from typing import Any

from partproof.analytic.joints.snap_arms import Arc, Arm, Section
from partproof.cad.kernel import cq
from partproof.cad.part import NamedSolid, builder

Z_AXIS = (0, 0, 0), (0, 0, 1)


@builder
def snap_fit(arm: Arm) -> NamedSolid:
    """The arm on a patch of its base, placed as `Arm` describes. The half y >= 0 is analysed."""
    return _halved(with_arms(_patch(arm), arm), arm_faces(arm))


@builder
def riding_arm(arm: Arm, strip: float) -> NamedSolid:
    """The same, to ride over a straight rim. "ramps" are the hook's two ramps and its crest.

    They are ruled into strips at most `strip` long, so that the mesh is fine along the rim's path.
    """
    is_arc = isinstance(arm.root, Arc)
    whole = with_arms(_patch(arm), arm, solid=_straight_hooked(arm) if is_arc else None)
    note = "The rim is taken as straight, and so the hook is made straight across."
    half = _halved(whole, {"underside": {"plane": "z", "at": -arm.base}}, *[note] * is_arc)
    prouds = (0, -arm.hook, -arm.hook, 0)
    corners = [cq.Vector(x, 0, z) for x, z in zip(prouds, arm.levels(), strict=True)]
    across, rulings, middles = cq.Vector(0, whole.BoundingBox().ylen, 0), [], []
    for start, end in pairwise(corners):
        count = ceil((end - start).Length / strip)
        marks = [start + (end - start) * (n / count) for n in range(count + 1)]
        rulings += [cq.Edge.makeLine(at - across, at + across) for at in marks[1:-1]]
        middles += [(one + other) / 2 for one, other in pairwise(marks)]
    ramps = [{"near": (at.x, 0.1 * hook_side(arm), at.z)} for at in middles]
    ruled = half.solid.split(*rulings).Solids()[0]
    return replace(half, solid=ruled, faces={**half.faces, "ramps": ramps})


def hook_side(arm: Arm) -> float:
    """Half the width of a straight hook. On an arc, it keeps to where the arc is nearly flat."""
    crest = arm.section(arm.length, arm.hook)
    side = crest.corners()[0][1]
    if not isinstance(crest, Arc):
        return side
    return min(side, sqrt(crest.radius * min(arm.hook, crest.back) / 2))


def _straight_hooked(arm: Arm) -> cq.Shape:
    foot, low, high, tip = arm.levels()
    heights = (0, high, tip + arm.root.thickness / 2)
    plain = cq.Solid.makeLoft([_wire(z, arm.section(z)) for z in heights], ruled=True)
    # The ramps run on into the arm, so that the two overlap.
    sunk = min(0.1 * arm.section(tip).back / arm.hook, 0.4 * arm.root.thickness / (tip - high))
    corners = [
        (sunk * arm.hook, foot - sunk * (low - foot)),
        (-arm.hook, low),
        (-arm.hook, high),
        (sunk * arm.hook, tip + sunk * (tip - high)),
    ]
    hook = cq.Workplane("XZ").polyline(corners).close().extrude(hook_side(arm), both=True)
    return plain.fuse(hook.val()).clean()


def _patch(arm: Arm) -> cq.Solid:
    footprint, margin = arm.footprint(), max(arm.base, arm.root.thickness)
    (front, front_side), (_, back_side) = footprint.corners()
    side = max(front_side, back_side) + margin
    depth = footprint.back - front + 2 * margin
    return cq.Solid.makeBox(depth, 2 * side, arm.base, (front - margin, -side, -arm.base))


def _halved(whole: cq.Shape, faces: dict[str, Any], *notes: str) -> NamedSolid:
    reach = 2 * whole.BoundingBox().DiagonalLength
    half = whole.intersect(cq.Solid.makeBox(2 * reach, reach, 2 * reach, (-reach, 0, -reach)))
    return NamedSolid(
        half,
        faces={**faces, "cut": {"plane": "y", "at": 0}},
        whole=whole,
        notes=(
            "Half is analysed, by symmetry.",
            "The base is held on its underside; a base that bends as a plate softens the arm.",
            *notes,
        ),
    )


def arm_solid(arm: Arm) -> cq.Shape:
    """The arm above z = 0, without its fillet."""
    stages = [
        cq.Solid.makeLoft([_wire(*below), _wire(*above)], ruled=True)
        for below, above in pairwise(arm.outline())
        if above[0] > below[0]
    ]
    return stages[0].fuse(*stages[1:]).clean()


def with_arms(
    base: cq.Shape, arm: Arm, arms: int = 1, front: float = 0.0, solid: cq.Shape | None = None
) -> cq.Shape:
    """The base with filleted arms round the z axis; the first one's front is at x = `front`."""
    turns = [360 * n / arms for n in range(arms)]
    middles = [(x, 0, 0) for x in (front + arm.root.front, front + arm.root.back)]
    feet = [cq.Vertex.makeVertex(*at).rotate(*Z_AXIS, turn) for at in middles for turn in turns]
    first = (arm_solid(arm) if solid is None else solid).translate((front, 0, 0))
    placed = [first.rotate(*Z_AXIS, turn) for turn in turns]
    (joined,) = base.fuse(*placed).clean().Solids()
    reach = 1e-3 * arm.root.thickness
    roots = [
        e
        for e in joined.Edges()
        if any((e.positionAt(0.5) - f.Center()).Length < reach for f in feet)
    ]
    return joined.fillet(arm.fillet, roots).Solids()[0]


def arm_faces(arm: Arm, front: float = 0.0) -> dict[str, Any]:
    """Names for the faces of an arm whose front is at x = `front`, and of its base."""
    _, low, high, _ = arm.levels()
    slack = 1e-3 * min(arm.land, arm.fillet)

    def is_crest(face: cq.Face) -> bool:
        middle = cq.Vertex.makeVertex(front - arm.hook, 0, arm.length)
        level = all(low - slack < vertex.Z < high + slack for vertex in face.Vertices())
        return level and face.Center().y > slack and face.distance(middle) < slack

    def is_fillet(face: cq.Face) -> bool:
        heights = [vertex.Z for vertex in face.Vertices()]
        rises = abs(min(heights)) < slack and slack < max(heights) < 1.5 * arm.fillet
        on_cut = any(abs(vertex.Y) < slack for vertex in face.Vertices())
        return rises and on_cut and any(face.distance(foot) < 0.6 * arm.fillet for foot in feet)

    feet = [cq.Vertex.makeVertex(front + x, 0, 0) for x in (arm.root.front, arm.root.back)]
    return {"crest": is_crest, "fillet": is_fillet, "underside": {"plane": "z", "at": -arm.base}}


def _wire(height: float, section: Section) -> cq.Wire:
    (front, front_side), (back, back_side) = section.corners()
    path = cq.Workplane(origin=(0, 0, height)).moveTo(front, -front_side).lineTo(back, -back_side)
    if isinstance(section, Arc):
        path = path.threePointArc((section.back, 0), (back, back_side)).lineTo(front, front_side)
        path = path.threePointArc((section.front, 0), (front, -front_side))
    else:
        path = path.lineTo(back, back_side).lineTo(front, front_side)
    return path.close().val()
