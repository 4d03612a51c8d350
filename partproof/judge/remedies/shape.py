"""The wall and the fillet that a part would need, by how their stress scales. All are estimates."""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.analysis.stress.failure_rules import static_strength
from partproof.analysis.stress.usage import Usage
from partproof.findings import FailureMode, Remedy
from partproof.judge.remedies.places import Place, other_places
from partproof.judge.remedies.scaling import gain, stiffening
from partproof.judge.remedies.shortfall import OF_STRESS, Shortfall, stock_size
from partproof.judge.remedies.wall import REACH, Wall, WallFinder
from partproof.mesh.blends import is_blend
from partproof.units.display import number, place

# Past so many times the present size, scaling says little.
_MOST_GROWTH = 5.0
# Of a hollow section's width: past this, more wall inside it adds little but mass.
_MOST_FILLED = 0.5
# K_t = 1 + 0.3 sqrt(t / r): a stepped bar in bending, within a fifth (Peterson; from memory).
_SHOULDER = 0.3


def reshaped(short: Shortfall) -> Iterator[Remedy]:
    if (found := short.found) is None or not found.is_forced:
        return
    name = short.mode.name
    sags = any(own.is_deflection and own.criterion.name == name for own in found.limits)
    if not (sags or name in (*OF_STRESS, "buckling", "lug")):
        return
    walls = functools.cache(lambda case: WallFinder(found, case))
    finder, peak = walls(short.mode.load_case), short.result.peak
    at = peak.at if peak and (sags or short.mode.at is None) else short.mode.at
    wall = finder.at(at) if at is not None else None
    if sags:
        # A sag is made where the energy is, which need not be where the stress peaks.
        spots = finder.strained[len(finder.strained) // 8 :: len(finder.strained) // 4]
        each = filter(None, (wall, *(finder.at(tuple(own.tolist())) for own in spots)))
        offers = (_thicker(short, found, own, [], finder.share_of(own), True) for own in each)
        yield from itertools.islice(itertools.chain.from_iterable(offers), 1)
    elif wall:
        places = other_places(short, found, wall.at, REACH * wall.thickness)
        others = [(own, walls(own.case).at(own.at, wall)) for own in places]
        share = finder.share_of(wall) if name == "buckling" else 1.0
        yield from _thicker(short, found, wall, others, share, False)
        yield from _rounder(short, found, wall, places) if name in OF_STRESS else ()


def _thicker(
    short: Shortfall,
    found: Analysed,
    wall: Wall,
    others: Sequence[tuple[Place, Wall | None]],
    share: float,
    sags: bool,
) -> Iterator[Remedy]:
    """Each of the `others` has its wall of this size, if any. Those have `share` of the energy."""
    name, origins = short.mode.name, short.origins
    alike = [(place, own) for place, own in others if own]
    beside = _missed_beside(short, wall, (*OF_STRESS, "buckling"))

    def grown(own: Wall, times: float, inward: bool, mode: str = name) -> float:
        inward &= 2 * times * own.thickness < own.across < math.inf
        by_shape = gain(own, times, mode, origins, inward)
        if mode == "buckling":
            return 1 / (1 - share + share / by_shape) if mode == name else by_shape
        return by_shape * _strength_left(found, times)

    def factor(times: float, inward: bool) -> float:
        if sags:
            return short.factor * stiffening(wall, times, origins, share, inward)
        spots = [(short.factor, wall), *((place.factor, own) for place, own in alike)]
        return min(now * grown(own, times, inward) for now, own in spots)

    def mended(times: float, inward: bool) -> list[str]:
        return [m.name for m in beside if grown(wall, times, inward, m.name) >= short.gain_for(m)]

    is_hollow = math.isfinite(wall.across) and not (wall.bore or wall.is_round)
    sizes = sorted({stock_size(k * wall.thickness) for k in np.geomspace(1.01, _MOST_GROWTH, 200)})
    for inward in (True, False) if is_hollow else (False,):
        enough = [
            own
            for own in sizes
            if not (inward and _MOST_FILLED * wall.across < 2 * own)
            and factor(own / wall.thickness, inward) >= short.aim
        ]
        if not enough:
            continue
        size = max(enough, key=lambda own: len(mended(own / wall.thickness, inward)))
        what = "Raise the diameter" if wall.is_round else "Thicken the wall"
        is_spread = any(math.dist(own.at, wall.at) > REACH * wall.thickness for _, own in alike)
        where = place(wall.at) + ", and the others of its size," * (is_spread or is_hollow or sags)
        side = ", on the inside" if inward else ", on the outside" * bool(wall.bore or is_hollow)
        text = (
            f"{what} at {where} from {number(wall.thickness, 3)} mm to {size:g} mm{side}"
            f"{', half of it on each side of the symmetry' * wall.is_halved}."
        )
        times, rest = size / wall.thickness, [own for own, like in others if not like]
        text, reached = _short_of(text, factor(times, inward), rest, short)
        yield short.remedy("thickness", text, reached, size, mended=mended(times, inward))
        return


def _strength_left(found: Analysed, times: float) -> float:
    """Thicker stock is weaker."""
    solid = found.worst.worst.solid - 1
    old, (thickness, flat) = found.plan.materials[solid], found.plan.sections[solid]
    now, then = map(static_strength, (old, old.at_thickness(times * thickness, flat=flat)))
    return min(then / now, 1.0) if now and then else 1.0


def _short_of(
    text: str, factor: float, rest: Sequence[Place], short: Shortfall
) -> tuple[str, float]:
    """The `rest` are places that the change does not reach, and which keep their factors."""
    if not rest or (worst := min(rest)).factor >= factor:
        return text, factor
    more = (
        "That alone is not enough" if worst.factor < short.required else "That is only just enough"
    )
    return f"{text} {more}: the stress at {place(worst.at)} then governs.", worst.factor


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


def _rounder(
    short: Shortfall, found: Analysed, wall: Wall, places: Sequence[Place]
) -> Iterator[Remedy]:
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
    rest = [own for own in places if not math.isclose(_fillet_at(found, own), radius, rel_tol=0.01)]
    rest = [own for own in rest if math.dist(own.at, wall.at) > wall.thickness]
    what += " Do the same to the others of its size." * (len(rest) < len(places))
    what, reached = _short_of(what, factor(size), rest, short)
    # No fillet helps a section that yields as a whole.
    is_notch = (short.result.section_factor or math.inf) >= short.result.required_safety_factor
    beside = _missed_beside(short, wall, OF_STRESS) * is_notch
    mended = [own.name for own in beside if factor(size) / short.factor >= short.gain_for(own)]
    yield short.remedy("fillet", what, reached, size, mended=mended)


def _fillet_at(found: Analysed, where: Place) -> float:
    spots = (own for own in found.strengths[where.case].spots if own.at == where.at)
    faces = (found.solved.mesh.faces[n] for own in spots for n in own.faces)
    return min((own.radius for own in faces if own.concave and is_blend(own)), default=math.inf)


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
