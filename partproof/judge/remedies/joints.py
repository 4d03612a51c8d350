"""A larger weld, and a larger or a stronger bolt."""

from collections.abc import Iterator

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.analysis.welds.rows import seams_of
from partproof.analytic.joints.bolt_sizes import SERIES, SIZES, grade_of
from partproof.findings import Remedy
from partproof.judge.modes.weld import ROOT, THROAT
from partproof.judge.remedies.shortfall import Shortfall, stock_size
from partproof.units.display import number

# Of the plate: a thicker throat than this is no fillet weld.
_MOST_THROAT = 2.0
# The grades that follow one another in a catalogue.
_GRADES = (
    ("4.6", "4.8", "5.6", "5.8", "6.8", "8.8", "10.9", "12.9"),
    ("SAE 2", "SAE 5", "SAE 8"),
    ("A325", "A490"),
    ("A2-50", "A2-70", "A2-80"),
    ("A4-50", "A4-70", "A4-80"),
)
_SELDOM_STOCKED = ("4.8", "5.6", "5.8", "6.8")
# Words of the criteria that the plate decides, and of those that the preload does.
_OF_THE_PLATE, _OF_PRELOAD = ("bearing", "punching", "thread"), ("joint", "sliding")
# And of those that AISC 360 takes on the shank's area.
_BY_CODE = ("shearing", "breaking in tension")


def larger_weld(short: Shortfall) -> Iterator[Remedy]:
    """One throat for every weld that has less, since their forces do not turn on it."""
    if (found := short.found) is None or short.mode.criterion not in (THROAT, ROOT):
        return
    seams = seams_of(found.plan.welding.on(found.solved), found.solved)
    joints = {id(own.loaded): own.loaded for own in seams if own.entry >= 0}.values()
    pieces = {
        key: np.concatenate(
            [own.pieces for own in seams if id(own.loaded) == key and own.entry >= 0]
        )
        for key in map(id, joints)
    }

    def factor(throat: float) -> float:
        uses = []
        for loaded in joints:
            sizes = np.maximum(loaded.sizes, throat)
            if short.mode.criterion == ROOT:
                each = [loaded.tiring(np.nan_to_num(sizes, nan=1)).usage + 0 * sizes]
            else:
                each = [loaded.throats.usage(d, sizes, left) for d, left in loaded.steady.values()]
            uses.append(np.nan_to_num(np.array(each)[:, pieces[id(loaded)]]).max())
        return 1 / max(*uses, 1e-9)

    needed = max(own.highest(own.loaded.needed) or 0.0 for own in seams if own.entry >= 0)
    size = stock_size(needed * short.aim / short.required)
    thickest = max(float(np.max(own.joint.plate)) for own in joints)
    if not 0 < size <= _MOST_THROAT * thickest or (gained := factor(size)) < short.required:
        text = 'Weld it right through, with penetration = "full"; the parts then govern.'
        if rest := _least_of_the_rest(short):
            yield short.remedy("weld", text, rest, "full")
        return
    is_drawn = any(own.joint.seams.drawn.any() for own in joints)
    yield short.remedy(
        "weld",
        f"Give each weld a throat of at least {size:g} mm{', and draw it so' * is_drawn}."
        + _then_governs(short, gained),
        gained,
        size,
        exact=short.is_firm and not (is_drawn or found.model.cycle or found.plan.welding.in_bands),
    )


def _least_of_the_rest(short: Shortfall) -> float | None:
    others = (own for own in short.result.failure_modes if own.name != short.mode.name)
    return min((own.factor for own in others if own.factor), default=None)


def _then_governs(short: Shortfall, factor: float) -> str:
    rest = _least_of_the_rest(short)
    return f" Another mode then governs, at {number(rest, 3)}." if rest and rest < factor else ""


def larger_bolt(short: Shortfall) -> Iterator[Remedy]:
    found, criterion = short.found, short.mode.criterion
    is_of_bolts = short.mode.name == "bolt" or (short.mode.name == "slip" and "joint" in criterion)
    if found is None or not is_of_bolts or not short.result.bolts:
        return
    size, grade = _governing_bolt(short)
    by_preload = any(word in criterion for word in _OF_PRELOAD)
    tightened = ", tightened in full" * (by_preload and _has_a_preload(found))

    def factor(new_size: str, new_grade: str) -> float:
        old, new = SIZES[size], SIZES[new_size]
        if any(word in criterion for word in _OF_THE_PLATE):
            return short.factor * new.diameter / old.diameter
        key = "proof" if by_preload or "yield" in criterion else "ultimate"
        strengths = grade_of(new_grade, new.diameter), grade_of(grade, old.diameter)
        stronger = getattr(strengths[0], key) / getattr(strengths[1], key)
        if found.model.code != "EN" and any(word in criterion for word in _BY_CODE):
            return short.factor * (new.diameter / old.diameter) ** 2 * stronger
        if "shearing" in criterion:
            # EN 1993-1-8 gives the hardest grades a smaller share of their strength in shear.
            stronger *= strengths[0].shear / strengths[1].shear
        return short.factor * new.area / old.area * (1 if "fatigue" in criterion else stronger)

    series = next(list(own) for own in SERIES.values() if size in own)
    ladder = next(own for own in _GRADES if grade in own)
    larger = [(own, grade) for own in series[series.index(size) + 1 :]]
    stronger = [
        (size, own) for own in ladder[ladder.index(grade) + 1 :] if own not in _SELDOM_STOCKED
    ]
    for choices in (stronger, larger):
        for new in [own for own in choices if factor(*own) >= short.aim][:1]:
            holes = f", in holes of {SIZES[new[0]].hole:.3g} mm" * (new[0] != size)
            text = f"Use {' '.join(new)} bolts for the {size} {grade}{holes}{tightened}."
            yield short.remedy("bolt", text, factor(*new), " ".join(new), mended=("bolt", "slip"))


def _governing_bolt(short: Shortfall) -> tuple[str, str]:
    at = np.array(short.mode.at or short.result.bolts[0].at)
    bolt = min(short.result.bolts, key=lambda own: float(np.linalg.norm(at - own.at)))
    return bolt.size, bolt.grade


def _has_a_preload(found: Analysed) -> bool:
    return any(own.preload is not None or own.torque is not None for own in found.model.bolts)
