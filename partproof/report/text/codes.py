"""The codes and handbooks that a result cites, and what each was used for.

It is an index of the result's own words, so a new check that names its code is listed unasked.
"""

import re
from collections.abc import Iterator

from partproof.findings import Table
from partproof.report.text.result_tables import text_table
from partproof.result import Result

_CITED = re.compile(
    r"\b(?:(?:EN|ISO|DIN|VDI|AISC|AGMA|BS) \d{2,5}(?:-\d{1,2})*|ASTM [A-Z]\d+|ASME [A-Z]+[-\d.]*\d"
    r"|MIL-STD-\d+|IIW|FKM|GEVS|Shigley|Peterson|Roark)\b"
)
_SUBJECTS = {
    "EN 1990": "basis of structural design",
    "EN 1993-1-1": "steel structures",
    "EN 1993-1-5": "steel plates",
    "EN 1993-1-6": "steel shells",
    "EN 1993-1-8": "steel joints",
    "EN 1993-1-9": "fatigue of steel",
    "EN 1999-1-1": "aluminium structures",
    "AISC 360": "steel buildings",
    "ASME BTH-1": "lifting devices below the hook",
    "ASME VIII-2": "pressure vessels, by analysis",
    "VDI 2230": "bolted joints",
    "IIW": "fatigue of welds",
    "FKM": "strength of machine parts",
    "ISO 281": "life of rolling bearings",
    "ISO 286": "limits and fits",
    "ISO 6336": "strength of gears",
    "DIN 6892": "parallel keys",
    **dict.fromkeys(("Shigley", "Peterson", "Roark"), "a handbook"),
}
_MOST_USES = 4


def applied(result: Result) -> Table:
    # A code is named for what it judges; only if for nothing, then for the steps that cite it.
    uses = _index(_verdicts(result), result)
    uses |= {code: own for code, own in _index(_steps(result), result).items() if code not in uses}
    rows = [
        (code + f", {_SUBJECTS[code]}" if code in _SUBJECTS else code, _listed(list(own)))
        for code, own in uses.items()
    ]
    plain = [
        mode.name
        for mode in result.failure_modes
        if mode.factor is not None
        and not any(mode.name in use for own in uses.values() for use in own)
    ]
    if plain and not _CITED.search(result.title):
        rows.append(("no code: the factor or limit that the model requires", ", ".join(plain)))
    data = ((entry.get("name"), str(entry.get("source"))) for entry in result.materials)
    for name, source in dict.fromkeys(data):
        if cited := ", ".join(dict.fromkeys(_CITED.findall(source))):
            rows.append((cited, f"the data of {name}"))
    note = "Only the checks named here are made, and not all that a code may ask for."
    return text_table("Codes applied", "Code or source|Applied to", rows, note * bool(uses))


def _listed(uses: list[str]) -> str:
    more = len(uses) - _MOST_USES
    return "; ".join(uses[:_MOST_USES]) + f"; and {more} more" * (more > 0)


def _index(words: Iterator[tuple[str, str]], result: Result) -> dict[str, dict[str, None]]:
    uses: dict[str, dict[str, None]] = {}
    # A material such as ASTM A36 is named after a standard, which judges nothing.
    names = {code for own in result.materials for code in _CITED.findall(str(own.get("name")))}
    for use, text in words:
        for code in (own for own in _CITED.findall(text) if own not in names):
            uses.setdefault(code, {})[use] = None
    return uses


def _verdicts(result: Result) -> Iterator[tuple[str, str]]:
    """Each thing that was judged, with what is said of it."""
    modes = [mode for mode in result.failure_modes if mode.state != "does not apply"]
    yield from ((mode.name, f"{mode.criterion} {mode.basis}") for mode in modes)
    yield "the method", result.title
    shown = {mode.criterion for mode in modes}
    yield from ((c.name, f"{c.name} {c.note}") for c in result.criteria if c.name not in shown)
    for table in result.tables:
        yield table.title.partition(", by")[0].lower(), table.title


def _steps(result: Result) -> Iterator[tuple[str, str]]:
    for name, steps in result.working.items():
        yield from ((name.replace("_", " "), f"{s.get('title')} {s.get('note')}") for s in steps)
    for check in result.checks:
        said = (f"{step.get('title')} {step.get('note')}" for step in check.working)
        yield f"the check of {check.name}", " ".join([check.method, *said])
