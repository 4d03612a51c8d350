"""The supports, the loads of every case, and what each support gives back."""

import math
from collections import Counter
from collections.abc import Sequence

from partproof.cad.face import ranges
from partproof.findings import Marker, Table
from partproof.report.text.part_tables import is_cut_in_part, without_gaps
from partproof.report.text.result_tables import NOTE, sentences, text_table
from partproof.result import Result
from partproof.units import UnitSystem
from partproof.units.display import MISSING, amount, bare, unit_text, vector, with_conversions

# As on the page's cards.
_LETTERS = {"bolt": "B", "heat": "H", "fit": "F", "mass": "M", "vibration": "V"}
# A share of the greatest reaction that is only the solver's noise.
_NOISE = 1e-4
_MEANINGS = {
    "fixed": "No point of the faces moves.",
    "symmetry": "The faces slide without friction, as on a plane of symmetry.",
    "frictionless": "The faces rest on something rigid and smooth, which only pushes.",
    "contact": "The faces rest on something rigid, which only pushes and rubs.",
    "bolt": "A bolt in each of these holes; the size is its preload.",
    "pin": "The faces are held radially by a rigid pin.",
    "pivot": "Only the mean motion of the faces is held; they may deform.",
    "spring": "An even bed of springs that push and pull; the size is that of them all.",
    "hydrostatic": "The pressure of a liquid of this density; the direction is down.",
    "bearing": "A cosine pressure on the side that the force presses on.",
    "mass": "A rigid body that moves with the faces, and stiffens nothing.",
    "fit": "The size is the overlap along the normal of the faces.",
}


def tagged(result: Result) -> list[tuple[str, Marker]]:
    """The supports, and the loads of all cases, as S1, S2, L1 and so on."""
    counts: Counter[str] = Counter()
    found, listed = [], {load.kind for load in result.loads}
    others = (m for m in result.markers if not (listed and (m.cases or m.kind in listed)))
    for marker in (*result.loads, *others):
        letter = _LETTERS.get(marker.kind, marker.role[0].upper())
        counts[letter] += 1
        found.append((marker.tag or f"{letter}{counts[letter]}", marker))
    return sorted(found, key=lambda pair: pair[1].role == "load")


def load_cases(result: Result) -> list[str]:
    return list(dict.fromkeys(case for load in result.loads for case in load.cases))


def _direction(along: Sequence[float] | None) -> str:
    if not along or not (size := math.hypot(*along)):
        return MISSING
    axes = zip("xyz", along, strict=True)
    names = (f"{'+' if x > 0 else '−'}{name}" for name, x in axes if abs(x) > 0.999999 * size)
    return next(names, vector([round(x / size, 3) for x in along], ""))


def size_of(marker: Marker, units: UnitSystem) -> str:
    if marker.unit == "mm/s^2" and marker.value:
        return f"{amount(marker.value / 9806.65, '', digits=3)} g"
    return amount(marker.value, marker.unit, units)


def _kind(marker: Marker) -> str:
    more = marker.label.removeprefix(marker.name).removeprefix("; ")
    return marker.kind + f" ({more})" * (more not in ("", marker.kind))


def supports(result: Result, units: UnitSystem = "si") -> Table:
    rows = [
        (
            tag,
            m.name or MISSING,
            _kind(m),
            size_of(m, units),
            _direction(m.vector),
            ranges(m.faces) or MISSING,
            vector(m.at, "mm", units),
            _MEANINGS.get(m.kind, ""),
        )
        for tag, m in tagged(result)
        if m.role == "support"
    ]
    return without_gaps("Supports", f"Mark|Name|Kind|Size|Direction|Faces|Centre|{NOTE}", rows)


def loads(result: Result, units: UnitSystem = "si") -> Table:
    has_cases = load_cases(result) not in ([], ["main"])
    rows = []
    for tag, m in (pair for pair in tagged(result) if pair[1].role == "load"):
        varies = m.value is None and m.kind in ("pressure", "temperature")
        remote = "It acts at that point, and the faces take its moment too." * m.is_remote
        rows.append(
            (
                tag,
                m.name or MISSING,
                _kind(m),
                "a function of place" if varies else size_of(m, units),
                _direction(m.vector),
                ranges(m.faces) or "the body",
                vector(m.at, "mm", units) if m.faces or m.kind == "spin" else MISSING,
                (", ".join(m.cases) or "all") * has_cases,
                sentences(remote, _MEANINGS.get(m.kind, "")),
            )
        )
    headings = f"Mark|Name|Kind|Size|Direction|On faces|At|Load cases|{NOTE}"
    return without_gaps("Loads", headings, rows)


def settings(result: Result, units: UnitSystem = "si") -> Table:
    rows = ((name, with_conversions(text, units)) for name, text in result.settings.items())
    return text_table("Analysis", "Setting|Value", rows)


def _of_vibration(result: Result) -> str:
    if not any(own.is_at_a_peak for own in result.reactions):
        return "They are of the steady loads, and leave out the vibration: size no anchor by them"
    return (
        "Size anchors by the rows at a peak, which add the vibration at the instants that strain "
        "the part most; a lesser component may be higher at another. The other rows leave it out"
    )


def reactions(result: Result, units: UnitSystem = "si", *, narrow: bool = False) -> Table:
    """If `narrow`, a row's note has its moment."""
    known = result.reactions
    lever = math.dist(*result.bounds) if result.bounds else 1.0
    sizes = [x for own in known for x in (*own.force, *(m / lever for m in own.moment))]
    # Where the loads balance each other, every reaction is noise.
    sizes += [load.value or 0.0 for load in result.loads if load.unit == "N"]
    noise = max(_NOISE * max(map(abs, sizes), default=0.0), 1e-6)
    has_cases = any(own.load_case != "main" for own in known)
    rows = []
    for own in known:
        force = [x * (abs(x) > noise) for x in own.force]
        moment = [x * (abs(x) > noise * lever) for x in own.moment]
        moments = [f"Moment {vector(moment, 'N*mm', units)}" * any(moment)]
        rows.append(
            (
                f"S{own.support} {own.name}".strip(),
                own.load_case * has_cases,
                *(bare(x, "N", units) for x in force),
                *(moments if narrow else [bare(x, "N*mm", units) for x in moment]),
            )
        )
    headings = [f"F{axis} ({unit_text('N', units)})" for axis in "xyz"]
    headings += [NOTE] if narrow else [f"M{axis} ({unit_text('N*mm', units)})" for axis in "xyz"]
    note = sentences(
        "What each support exerts on the part; moments are about the support's centre",
        _of_vibration(result) * bool(result.vibrations),
        "They are those of the piece that was solved" * is_cut_in_part(result),
        "A face that is bolted down has its bolts' forces in its own"
        * bool(result.bolts and any(m.kind == "contact" for m in result.markers)),
    )
    return without_gaps("Reactions", "|".join(["Support", "Load case", *headings]), rows, note)
