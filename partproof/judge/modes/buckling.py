"""Whether the part buckles, or is bent by its compression, before it yields."""

import math
from collections.abc import Iterator

from partproof.analysis.analysed import Analysed
from partproof.analysis.buckling.bounds import may_buckle
from partproof.analysis.buckling.lasting import least_stiffness, secant_stiffness
from partproof.analysis.buckling.real_factors import Collapse, Factors
from partproof.analysis.buckling.screen import BUCKLING_MARGIN, Found
from partproof.analysis.buckling.stability import Stability
from partproof.analysis.stiffness import WHOLE, hot_shares
from partproof.analytic.members.buckling_curves import TIPPING
from partproof.findings import BENT, REAL, CriterionResult
from partproof.judge import giving_way
from partproof.judge.assessment import Assessment, Doubt
from partproof.judge.criteria import factor_criterion
from partproof.judge.giving_way import PATH_ERROR
from partproof.judge.mirror_planes import WHOLE_PART, plane_notes
from partproof.materials.layers import has_layers

NAME = "buckling"
PERFECT = "buckling factor by FEA"
# A perfect part's factor that nobody asked for is of no interest above this.
_SHOWN_BELOW = 10.0
# A factor that is met is listed if it takes more than this share off the safety factor.
_WORTH_LISTING = 0.01
# Of a factor from the first mesh alone, which has been shown to be well clear of its limit.
_ROUGH = 0.2
_BY_CREEP = (
    "The hot metal goes on straining, and may in time buckle by creep. Give a short duration, "
    "stiffen what is in compression, or lower the stress or the heat."
)
_AS_DRAWN = "Stability was tested along the path, for the part as drawn: with no bow or dents."


def assess(found: Analysed) -> Assessment:
    required = found.model.required_safety_factor
    rows: dict[str, CriterionResult] = {}
    warnings, doubts, notes = [], [], []
    for own in found.stability:
        loading, modes = own.loading, own.found.buckling
        prefix, listed = _prefix(found, own), list(_criteria(found, own))
        for new in (row for row in listed if not _is_of_layers(found, own, row)):
            rows[new.name] = min(rows.get(new.name, new), new, key=lambda row: row.value or 0)
        doubts += [Doubt(prefix + doubt) for doubt in _doubts(own.found, required)]
        factors = own.found.factors
        secant = secant_stiffness(found.solved, loading.case, factors.stiffness)
        if factors.perfect * secant < required <= factors.least:
            doubts.append(Doubt(prefix + _BY_CREEP))
        if modes and (listed or own.is_asked):
            notes += plane_notes(modes, "buckling")
        if (perfect := factors.perfect) < BUCKLING_MARGIN:
            warnings.append(
                f"{prefix}Buckling risk: a perfect part buckles at {perfect:.3g} times these "
                "loads, and a real one sooner. Stiffen or shorten what is in compression."
            )
    as_drawn = list(_only_as_drawn(found))
    return Assessment(
        NAME,
        (
            *(rows[name] for name in (PERFECT, BENT, REAL) if name in rows),
            *_instability(found),
            *giving_way.criteria(found, NAME),
        ),
        (*doubts, *map(Doubt, as_drawn if found.is_forced else ())),
        tuple(() if found.is_forced else as_drawn),
        _reason(found),
        warnings=(*warnings, *_snaps(found)),
        notes=tuple(dict.fromkeys(notes)),
    )


def of_layers(found: Analysed) -> Iterator[CriterionResult]:
    """A bow or second-order bending that only hastens the parting of a print's layers."""
    for own in found.stability:
        yield from (row for row in _criteria(found, own) if _is_of_layers(found, own, row))


def _is_of_layers(found: Analysed, own: Stability, row: CriterionResult) -> bool:
    """Whether they part before the plastic fails, and before the part can buckle elastically."""
    strength, factors = found.strengths[own.loading.case], own.found.factors
    if row.name == PERFECT or not (strength.apart and all(map(has_layers, found.plan.materials))):
        return False
    dented = factors.real.kind.curve.alpha if factors.real and factors.real.kind.curve else 1
    plastic = strength.without_layers.least_factor or math.inf
    elastic = dented * factors.stiffness * factors.perfect
    return (strength.of_layers.least_factor or math.inf) < min(plastic, elastic)


def _prefix(found: Analysed, own: Stability) -> str:
    case = f"Load case {own.loading.case!r}: " * (len(found.model.all_load_cases()) > 1)
    is_loose = bool(own.loading.seats) and not own.is_asked
    return case + "On loose pins, which let it tilt: " * is_loose


def _reason(found: Analysed) -> str:
    perfect = min((own.found.factors.perfect for own in found.stability), default=math.inf)
    if math.isfinite(perfect):
        return (
            f"A perfect part buckles at {perfect:.3g} times the loads, and a real one yields first."
        )
    return "Nothing is slender enough for the compression in it."


def _criteria(found: Analysed, own: Stability) -> Iterator[CriterionResult]:
    every = [each.least_factor for each in found.strengths.values()] * (not found.notch_yield)
    every += [each.loading.yield_factor for each in found.stability]
    strength = min(filter(None, every), default=math.inf)
    model, case = found.model, own.loading.case
    hot = float(hot_shares(found.solved, case).min()) if found.is_forced else 1.0
    # What lasts has been solved place by place, and is no more than what heat leaves at once.
    hot = max(hot, own.found.factors.stiffness)
    for name, value, note in _rows(
        own.found, own.is_asked, strength, model.required_safety_factor, hot
    ):
        # The path has that bending in it already, or may yield for it.
        if name != BENT or not (model.large_deflection or model.plasticity):
            # A finer mesh only lowers a factor.
            error = _ROUGH if own.found.error is None else own.found.error
            error *= value >= model.required_safety_factor or own.found.error is not None
            # A real factor moves by less than the ideal one, the further it is below that.
            error *= min(value / (hot * own.found.factors.perfect), 1)
            yield factor_criterion(
                name,
                value,
                model.required_safety_factor,
                error,
                at=own.found.at,
                case=case,
                note=_prefix(found, own) + note,
            )


def _instability(found: Analysed) -> Iterator[CriterionResult]:
    if found.path is None:
        return
    from partproof.analysis.nonlinear.load_path import buckles

    model, paths = found.model, found.path.paths
    for case, path in sorted(paths.items(), key=lambda item: item[1].unstable or math.inf)[:1]:
        if path.unstable is not None and buckles(path):
            note = (
                "There the part snaps or buckles. Any state beyond is the one that it falls into."
            )
            # A coarse mesh is too stiff, so the last change is the least that may remain.
            before = getattr(found.refined.previous, "unstable", {}).get(case)
            change = abs(before / path.unstable - 1) if before and path.unstable else 0
            yield factor_criterion(
                "factor against instability",
                path.unstable,
                model.required_safety_factor,
                PATH_ERROR + change * (path.unstable >= model.required_safety_factor),
                case=case,
                note=note,
            )


def _snaps(found: Analysed) -> Iterator[str]:
    for path in found.path.paths.values() if found.path else ():
        if path.unstable is not None and path.unstable <= 1 and path.equations.follows_snaps:
            yield (
                f"The part is unstable at {path.unstable:.0%} of the "
                f"{'travel' if path.is_driven else 'loads'}: it buckles or snaps there. The "
                "figures are those of the state that it falls into."
            )


def _only_as_drawn(found: Analysed) -> Iterator[str]:
    """Where a real part might buckle sooner than the path has shown."""
    if (level := found.path) is None or found.stability or found.is_softened or level.collapsed:
        return
    needed = BUCKLING_MARGIN * found.model.required_safety_factor
    if any(may_buckle(level, key, needed / least_stiffness(level, key)) for key in level.solutions):
        yield (
            _AS_DRAWN
            + (
                " A real strut or wall gives way sooner, so run any that is in compression as "
                "a model of its own, under the forces found here."
            )
            * found.is_forced
        )


def _rows(
    found: Found, asked: bool, strength: float, required: float, hot: float
) -> Iterator[tuple[str, float, str]]:
    """The name, value and reason of each factor that is worth a line.

    `hot` is the share of the modulus that the temperature leaves at once.
    """
    factors, real = found.factors, found.factors.real
    if found.buckling is None or real is None:
        return

    def lowers(value: float, other: float) -> bool:
        return value < (1 - _WORTH_LISTING) * other or value < required <= other

    rough = "" if asked or found.error is not None else " From the first mesh."
    lasting = factors.stiffness * factors.perfect
    bends = lowers(factors.bent, min(strength, lasting))
    gives_way = lowers(
        real.factor, min(strength, factors.perfect, factors.bent if bends else math.inf)
    )
    shown_below = min(max(BUCKLING_MARGIN * required, strength), _SHOWN_BELOW * required)
    if asked or bends or gives_way or factors.perfect < shown_below:
        crossed = " and ".join(found.buckling.buckles[0].crossed)
        mode = f", in a mode that is antisymmetric about {crossed}" if crossed else ""
        note = f"A perfect part buckles at {hot * factors.perfect:.3g} times the loads{mode}."
        yield PERFECT, hot * factors.perfect, note + rough
    if bends:
        note = (
            "The compression acts on the part's own deflection and bends it further, so it yields "
            f"at {factors.bent:.3g} times the loads."
        )
        yield BENT, factors.bent, note + _creep(factors) + rough
    if gives_way:
        yield REAL, real.factor, _why(real) + _creep(factors) + rough


def _why(collapse: Collapse) -> str:
    if collapse.kind.curve:
        cause, source = "A real shell has dents, and collapses", "EN 1993-1-6"
    elif collapse.kind.name == "plate":
        cause, source = "A real plate is not flat, and gives way", "EN 1993-1-5"
    elif collapse.source == TIPPING.source:
        cause, source = "A real beam is not straight, and tips sideways", collapse.source
    else:
        cause, source = "A real column is not straight, and gives way", collapse.source
    return (
        f"{cause} at {collapse.factor:.3g} times the loads ({source}), where a perfect, elastic "
        f"one buckles at {collapse.buckle.factor:.3g}."
    )


def _creep(factors: Factors) -> str:
    if factors.stiffness > WHOLE:
        return ""
    return (
        f" It softens or creeps under a lasting load, to {factors.stiffness:.0%} of its stiffness."
    )


def _doubts(found: Found, required: float) -> Iterator[str]:
    factors, least = found.factors, found.factors.least
    if least < required:
        return
    if found.buckling and not found.buckling.is_whole:
        yield (
            "The buckling factor is known only for the symmetric modes: the mirror images of this "
            f"sector are too many, or do not close up into one part. {WHOLE_PART}"
        )
    if factors.supposed and factors.supposed.factor < required:
        planes = " and ".join(factors.supposed.buckle.crossed)
        yield (
            f"The buckling factor is {factors.supposed.factor:.3g} if the symmetry at {planes} is "
            "a cut through a larger part. If it is a floor, make that support frictionless; "
            "if it is a cut, the part fails."
        )
    # What a factor may still move by is unknown, but hardly over a few times its last change.
    if found.failure and (found.error is None or least * (1 - 3 * found.error) < required):
        figure = f"is {least:.3g} at most" if math.isfinite(least) else "could not be found"
        yield (
            f"The part is slender and in compression, and its buckling factor {figure}: "
            f"{found.failure} Model a smaller piece by symmetry, or stiffen the part."
        )
