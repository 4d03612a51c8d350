"""The wall and the fillet that a part would need, by how their stress scales. All are estimates."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.analysis.stress.usage import Usage
from partproof.cad.face import Face
from partproof.findings import FailureMode, Remedy
from partproof.judge.remedies.shortfall import OF_STRESS, Shortfall, stock_size
from partproof.judge.remedies.wall import REACH, Wall, WallFinder
from partproof.mesh.blends import is_blend
from partproof.units.display import number, place

# Past so many times the present size, scaling says little.
_MOST_GROWTH = 5.0
# Walls within this share are one size of stock; and so many lesser spots are looked at.
_SAME_WALL, _MOST_SPOTS = 0.05, 6
# K_t = 1 + 0.3 sqrt(t / r): a stepped bar in bending, within a fifth (Peterson; from memory).
_SHOULDER = 0.3


def reshaped(short: Shortfall) -> Iterator[Remedy]:
    if (found := short.found) is None or not found.is_forced:
        return
    name = short.mode.name
    sags = any(own.is_deflection and own.criterion.name == name for own in found.limits)
    if not (sags or name in (*OF_STRESS, "buckling", "lug")):
        return
    peak = short.result.peak
    at = peak.at if peak and (sags or short.mode.at is None) else short.mode.at
    walls = WallFinder(found, short.mode.load_case)
    if at is not None and (wall := walls.at(at)):
        yield from _thicker(short, wall, sags, _like_walls(short, found, walls, wall))
        yield from _rounder(short, found, wall) if name in OF_STRESS else ()


def _like_walls(
    short: Shortfall, found: Analysed, walls: WallFinder, wall: Wall
) -> list[tuple[float, Wall]]:
    """The factor at each lesser spot in a wall of the same size, which may gain less from it."""
    mode = short.mode
    if mode.name not in ("yield", "fracture") or not mode.stress or found.notch_yield:
        return []
    stresses = (
        (own.structural_stress if own.status == "singular" else own.von_mises, own.at)
        for own in short.result.hot_spots
        if math.dist(own.at, wall.at) > REACH * wall.thickness
    )
    factors = sorted((short.factor * max(mode.stress / s, 1), at) for s, at in stresses if s)
    return [
        (factor, own)
        for factor, at in factors[:_MOST_SPOTS]
        if factor < short.aim and (own := walls.at(at))
        if math.isclose(own.thickness, wall.thickness, rel_tol=_SAME_WALL)
    ]


def _gain(short: Shortfall, wall: Wall, times: float, sags: bool) -> float:
    """The times that the factor grows, in a wall so many times as thick."""
    name = short.mode.name
    bending = {"buckling": 1.0, "lug": 0.0}.get(name, wall.bending)
    applied, own_mass, imposed = short.origins
    area = times ** (1 + wall.is_round)
    # A sag goes by the energy, of which a linear stress has a third of an even one's.
    share = bending**2 / (bending**2 + 3 * (1 - bending) ** 2) if sags else bending
    # Once it is thicker than it is wide, a strut buckles the other way.
    depth = min(times, max(wall.width / wall.thickness, 1))
    depth = depth if name == "buckling" and not wall.is_round else times
    forced = (applied / area + own_mass) * (1 - share + share / depth ** (1 + sags))
    if wall.bore and name in OF_STRESS:
        then, now = (_held(wall.bore, t, name) for t in (times * wall.thickness, wall.thickness))
        forced = applied * now / then + own_mass
    # Bent as far as before, a thicker wall is strained more.
    return 1 / (forced + imposed * (1 if sags else 1 - bending + bending * times))


def _held(bore: Face, thickness: float, mode: str) -> float:
    """In proportion to the pressure that a vessel holds: by Lamé, or once all of it yields."""
    ratio = 1 + thickness / bore.radius
    return math.log(ratio) if mode == "collapse" else 1 - ratio ** -(2 + (bore.kind == "sphere"))


def _thicker(
    short: Shortfall, wall: Wall, sags: bool, alike: Sequence[tuple[float, Wall]]
) -> Iterator[Remedy]:
    spots = [(short.factor, wall), *alike]
    beside = _missed_beside(short, wall, (*OF_STRESS, "buckling"))

    def factor(times: float) -> float:
        return min(now * _gain(short, own, times, sags) for now, own in spots)

    def mended(times: float) -> list[str]:
        gain = _gain(short, wall, times, False)
        return [own.name for own in beside if gain >= short.gain_for(own)]

    enough = [k for k in np.geomspace(1, _MOST_GROWTH, 200) if factor(k) >= short.aim]
    if not enough:
        return
    size = stock_size(wall.thickness * max(enough, key=lambda times: len(mended(times))))
    what = "Raise the diameter" if wall.is_round else "Thicken the wall"
    where = place(wall.at) + ", and the others of its size," * bool(alike)
    yield short.remedy(
        "thickness",
        f"{what} at {where} from {number(wall.thickness, 3)} mm to {size:g} mm"
        f"{', on the outside' * bool(wall.bore)}"
        f"{', half of it on each side of the symmetry' * wall.is_halved}.",
        factor(size / wall.thickness),
        size,
        mended=mended(size / wall.thickness),
    )


def _missed_beside(short: Shortfall, wall: Wall, names: Sequence[str]) -> list[FailureMode]:
    """The other modes that are missed in the same wall. Buckling is placed where it sways most."""
    return [
        own
        for own in short.others()
        if own.name in names
        and own.factor
        and (
            "buckling" in (own.name, short.mode.name)
            or math.dist(own.at or wall.at, wall.at) < REACH * wall.thickness
        )
    ]


def _rounder(short: Shortfall, found: Analysed, wall: Wall) -> Iterator[Remedy]:
    if (notch := _notch(short, found, wall)) is None:
        return
    radius, sharpness, depth = notch

    def factor(new: float) -> float:
        # The stress at a depth d under a notch is that at the root of one 8 d blunter.
        then, now = (1 + sharpness / math.sqrt(r + 8 * depth) for r in (new, radius))
        return short.factor * now / then

    sizes = np.linspace(radius, 2 * wall.thickness, 200)
    if (size := next((stock_size(r) for r in sizes if factor(r) >= short.aim), None)) is None:
        return
    what = f"Round the corner at {place(wall.at)} with a fillet of {size:g} mm."
    if radius:
        what = f"Enlarge the fillet at {place(wall.at)} from {number(radius, 3)} mm to {size:g} mm."
    # No fillet helps a section that yields as a whole.
    is_notch = (short.result.section_factor or math.inf) >= short.result.required_safety_factor
    beside = _missed_beside(short, wall, OF_STRESS) * is_notch
    mended = [own.name for own in beside if factor(size) / short.factor >= short.gain_for(own)]
    yield short.remedy("fillet", what, factor(size), size, mended=mended)


def _notch(short: Shortfall, found: Analysed, wall: Wall) -> tuple[float, float, float] | None:
    """The radius r of the one that governs, its (K_t - 1) sqrt(r), and the depth that is judged."""
    worst = (short.mode.name == "fatigue" and found.fatigue) or found.worst.worst
    own, depth, usual = worst.measure, 0.0, _SHOULDER * math.sqrt(wall.thickness)
    if found.notch_yield or (isinstance(own, Usage) and own.where == "sections"):
        return None
    if isinstance(own, Usage):
        depth = float(own.rule.depths[worst.solid - 1])
    for spot in short.result.hot_spots:
        faces = [found.solved.mesh.faces[n] for n in spot.faces]
        radii = [face.radius for face in faces if face.concave and is_blend(face)]
        if radii and spot.status != "singular" and math.dist(spot.at, wall.at) < wall.thickness:
            concentration = spot.von_mises / (spot.structural_stress or wall.behind or math.inf)
            measured = min((concentration - 1) * math.sqrt(min(radii)), 2 * usual)
            return min(radii), measured if measured > 0 else usual, depth
    return (0.0, usual, depth) if depth and vars(own)["where"] == "notches" else None
