"""Involute gears as solids, built from their outline with no booleans.

A gear lies along z, with a tooth centred on +x at z = 0.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from math import atan2, cos, degrees, dist, hypot, pi, sin
from typing import TypeAlias

from partproof.analytic.gearing import gear_profile
from partproof.analytic.gearing.gear_profile import Point, polar
from partproof.analytic.gearing.gears import Gear
from partproof.cad.kernel import cq
from partproof.cad.part import NamedSolid, builder

# In modules. A narrower flat between two fillets would only make slivers, so they run together.
NARROWEST_LAND = 0.04
# In modules: the rim kept behind a lone tooth, and to each side of its middle.
RIM_KEPT = 1.8
_Curve: TypeAlias = Callable[[float], Point]


def turned(point: Point, angle: float) -> Point:
    x, y = point
    return x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)


def _spline(curve: _Curve, spans: int) -> cq.Edge:
    """A spline through a curve from 0 to 1 with its end tangents, so that joints are smooth."""
    points = [curve(i / spans) for i in range(spans + 1)]
    ends = [(points[0], curve(1e-4)), (curve(1 - 1e-4), points[-1])]
    tangents = [cq.Vector(b[0] - a[0], b[1] - a[1]).normalized() for a, b in ends]
    lengths = itertools.accumulate(map(dist, points, points[1:]), initial=0.0)
    return cq.Edge.makeSpline(
        [cq.Vector(*point) for point in points], tangents, parameters=list(lengths), scale=False
    )


def _arc(radius: float, start: float, end: float) -> cq.Edge:
    angles = (start, (start + end) / 2, end)
    return cq.Edge.makeThreePointArc(*(cq.Vector(*polar(radius, angle)) for angle in angles))


def _foot_angle(gear: Gear) -> float:
    """The angle from a tooth's centre line at which its fillet leaves the root circle."""
    if gear_profile.root_land(gear) * gear.helix_cosine < NARROWEST_LAND * gear.module:
        return pi / gear.teeth
    return gear_profile.fillet(gear, 0).angle


def _flank(gear: Gear, breaks: Sequence[float] = ()) -> list[cq.Edge]:
    """The +y flank from root to tip; the involute is broken at the radii in `breaks`."""
    end, foot = gear_profile.form_tilt(gear), _foot_angle(gear)
    widening = foot - gear_profile.fillet(gear, 0).angle

    def fillet(share: float) -> Point:
        cut = gear_profile.fillet(gear, share * end)
        return polar(cut.radius, cut.angle + widening * (1 - share) ** 3)

    def involute(low: float, high: float) -> _Curve:
        first, last, base = gear.roll(low), gear.roll(high), gear.base_diameter / 2
        return lambda share: gear_profile.involute_point(
            gear, hypot(base, first + share * (last - first))
        )

    radii = [gear_profile.form_radius(gear), *breaks, gear.tip_diameter / 2]
    stretches = [_spline(involute(*ends), 12) for ends in itertools.pairwise(radii)]
    return [_spline(fillet, 16), *stretches]


def _tooth(gear: Gear, breaks: Sequence[float] = ()) -> list[cq.Edge]:
    tip = gear.half_angle(gear.tip_diameter / 2)
    lower = [edge.mirror("XZ") for edge in _flank(gear)]
    return [*lower, _arc(gear.tip_diameter / 2, -tip, tip), *reversed(_flank(gear, breaks))]


def outline(gear: Gear, teeth: Iterable[int], breaks: Sequence[float] = ()) -> cq.Wire:
    """The root circle with the numbered teeth on it. Tooth 0's +y flank is broken at `breaks`."""
    numbers, pitch, foot = sorted(teeth), 2 * pi / gear.teeth, _foot_angle(gear)
    plain, edges = _tooth(gear), []
    for number, following in itertools.pairwise([*numbers, numbers[0] + gear.teeth]):
        tooth = _tooth(gear, breaks) if number == 0 else plain
        edges += [edge.rotate((0, 0, 0), (0, 0, 1), degrees(number * pitch)) for edge in tooth]
        start, end = number * pitch + foot, following * pitch - foot
        if end - start > 1e-9:
            edges.append(_arc(gear.root_diameter / 2, start, end))
    return cq.Wire.assembleEdges(edges)


def extruded(gear: Gear, teeth: cq.Wire, rim_diameter: float, low: float, high: float) -> cq.Solid:
    """An outline of straight teeth from z = low to high, with a bore or a ring's outside."""
    rim = [cq.Wire.makeCircle(rim_diameter / 2, (0, 0, 0), (0, 0, 1))] if rim_diameter else []
    outer, *holes = [*rim, teeth] if gear.internal else [teeth, *rim]
    solid = cq.Solid.extrudeLinear(outer, holes, (0, 0, high - low))
    return solid.translate((0, 0, low))


def straight_gear(gear: Gear, face_width: float, rim_diameter: float) -> cq.Solid:
    """A whole spur or ring gear, centred on z = 0."""
    teeth = outline(gear, range(round(gear.teeth)))
    return extruded(gear, teeth, rim_diameter, -face_width / 2, face_width / 2)


@builder
def whole_gear(gear: Gear, face_width: float, rim_diameter: float) -> NamedSolid:
    """A spur or ring gear with all its teeth. "flank" is the +y involute of the tooth on +x."""
    pitch_point = gear_profile.involute_point(gear, gear.pitch_diameter / 2)
    return NamedSolid(
        straight_gear(gear, face_width, rim_diameter),
        faces={
            "rim": {"near": (-rim_diameter / 2, 0, 0)},
            "flank": {"near": (*pitch_point, 0)},
        },
    )


def fillet_middle(gear: Gear) -> Point:
    return gear_profile.fillet(gear, gear_profile.form_tilt(gear) / 2).point


@builder
def loaded_gear(
    gear: Gear, face_width: float, rim_diameter: float, strip: tuple[float, float], depth: float
) -> NamedSolid:
    """Three teeth on the gear's whole body, from the mid-plane to z = depth.

    The middle tooth has a strip for the load between two radii, root side first.
    """
    on_strip = gear_profile.involute_point(gear, sum(strip) / 2)
    notes = [
        "The loaded tooth and its two neighbours are analysed on the gear's whole body, over half "
        "the face width, by symmetry."
    ]
    if depth < face_width / 2:
        notes.append(f"The face is cut to {2 * depth:g} mm, at the same load to a millimetre.")
    return NamedSolid(
        extruded(gear, outline(gear, (-1, 0, 1), strip), rim_diameter, 0, depth),
        faces={
            "rim": {"near": (-rim_diameter / 2, 0, depth / 2)},
            "middle": {"plane": "z", "at": 0},
            "strip": {"near": (*on_strip, depth / 2)},
            "fillet": {"near": (*fillet_middle(gear), depth / 2)},
        },
        whole=straight_gear(gear, face_width, rim_diameter),
        notes=tuple(notes),
    )


def _lone_tooth(gear: Gear, thickness: float) -> tuple[cq.Solid, cq.Vector]:
    """The tooth on +x with a block of its rim, and the middle of that block's back."""
    module, root = gear.module, gear.root_diameter / 2
    back = max(root - RIM_KEPT * module, 0.4 * root)
    size = (gear.tip_diameter / 2 + module - back, 2 * RIM_KEPT * module, thickness)
    block = cq.Solid.makeBox(*size, (back, -RIM_KEPT * module, 0))
    tooth = extruded(gear, outline(gear, [0]), 0, -thickness, 2 * thickness).intersect(block)
    return tooth.Solids()[0], cq.Vector(back, 0, thickness / 2)


def flank_normal(gear: Gear, radius: float) -> Point:
    """Out of the +y flank of the tooth on +x."""
    angle = gear_profile.load_angle(gear, radius)
    return sin(angle), cos(angle)


@builder
def touching_teeth(
    gear: Gear, mate: Gear, radii: tuple[float, float], thickness: float, whole: tuple[float, float]
) -> NamedSolid:
    """A slice of a tooth of each, touching at these radii. `whole` is the gear's face and bore."""
    (tooth, back), (other, other_back) = (_lone_tooth(each, thickness) for each in (gear, mate))
    own, mates = (gear, radii[0]), (mate, radii[1])
    turn = pi + atan2(*reversed(flank_normal(*own))) - atan2(*reversed(flank_normal(*mates)))
    shift = cq.Vector(*gear_profile.involute_point(*own))
    shift -= cq.Vector(*turned(gear_profile.involute_point(*mates), turn))
    other_back = cq.Vector(*turned((other_back.x, 0), turn), other_back.z) + shift
    return NamedSolid(
        [tooth, other.rotate((0, 0, 0), (0, 0, 1), degrees(turn)).translate(shift)],
        faces={
            "rim": {"near": back.toTuple()},
            "mate's rim": {"near": other_back.toTuple()},
            "sides": [{"plane": "z", "at": 0}, {"plane": "z", "at": thickness}],
        },
        whole=straight_gear(gear, *whole),
        notes=("A slice of one tooth of each gear is analysed, in plane strain.",),
        assembly=True,
    )
