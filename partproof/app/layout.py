"""Where a sheet's entries lie on the part, and what became of them at a new export."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from partproof.app.sheet import Entry, Sheet
from partproof.errors import PartproofError
from partproof.geometry.drawing import Drawing, drawing_of
from partproof.geometry.pointing import Found, find

# Of the part's size: a point farther from its face was not put there by a click on this part.
_ON_FACE = 2e-3
# A face whose area changes by more than this factor may well be another face.
_SAME_AREA = 1.5


@dataclass(frozen=True)
class Placed:
    """A selection on the part. `was` is how it looked when the user last saw or confirmed it."""

    found: Found
    was: tuple[Any, ...]
    doubt: str = ""


@dataclass(frozen=True)
class Layout:
    """`source` is the part, and the state of its file, that were drawn or that have a `problem`."""

    source: Any = None
    drawing: Drawing | None = None
    placed: Mapping[str, Placed] = field(default_factory=dict)
    problem: str = ""

    def of(self, entry: Entry) -> Placed | None:
        return self.placed.get(repr(entry.values.get("faces")))

    def fits(self, sheet: Sheet) -> bool:
        """Whether it is of this sheet's part, with every selection looked for."""
        if self.source != _source(sheet):
            return False
        return not self.can_pick or _selections(sheet).keys() <= self.placed.keys()

    @property
    def can_pick(self) -> bool:
        return not self.problem and self.drawing is not None and bool(self.drawing.faces)

    def confirmed(self, selection: Any) -> "Layout":
        """Without the doubt of a selection that the user has just made."""
        placed = {key: own for key, own in self.placed.items() if key != repr(selection)}
        return dataclasses.replace(self, placed=placed)


def laid_out(sheet: Sheet, before: Layout) -> Layout:
    """A part that cannot be read leaves the last drawing, and what was known of its selections."""
    source, wanted = _source(sheet), _selections(sheet)
    if sheet.part is None:
        return dataclasses.replace(before, source=source, problem=sheet.problem or "no solid")
    is_new = source != before.source
    try:
        drawing = drawing_of(sheet.part) if is_new else before.drawing
        assert drawing is not None
        kept = {} if is_new else dict(before.placed)
        if not drawing.faces:
            return Layout(source, drawing, before.placed)
        asked = [key for key in wanted if key not in kept]
        for key, found in zip(asked, find(sheet.part, [wanted[key] for key in asked]), strict=True):
            kept[key] = _placed(found, drawing, before.placed.get(key))
    except PartproofError as error:
        return dataclasses.replace(before, source=source, problem=str(error))
    return Layout(source, drawing, kept)


def _source(sheet: Sheet) -> Any:
    return (
        sheet.part and sheet.part.fingerprint() if sheet.is_case else sheet.part
    ), sheet.cad_stamp


def _selections(sheet: Sheet) -> dict[str, Any]:
    given = (entry.values["faces"] for entry in sheet.entries if "faces" in entry.values)
    return {repr(selection): selection for selection in given}


def _placed(found: Found, drawing: Drawing, before: Placed | None) -> Placed:
    was = before.was if before else ()
    if found.lost:
        return Placed(found, was)
    faces = [drawing.faces[number] for number in (*found.faces, *found.patched)]
    pieces = {next((own for own in drawing.wholes if f.id in own), (f.id,)) for f in faces}
    # A plane's axis is its outward normal; that of a bore may point either way.
    axes = ((f.kind, np.array(f.axis or (0, 0, 0))) for f in faces)
    kinds = {(kind, *(a if kind == "plane" else abs(a)).round(2).tolist()) for kind, a in axes}
    now = len(pieces), kinds, sum(face.area for face in faces), found.off
    change = _change(was, now, drawing.diagonal) if was else ""
    if before and not was:
        change = "could not be found before"
    return Placed(found, was if change else now, change)


def _change(was: tuple[Any, ...], now: tuple[Any, ...], size: float) -> str:
    if was[0] != now[0]:
        return f"takes {now[0]} where it took {was[0]}"
    if was[1] != now[1]:
        return "takes a face of another shape or direction"
    if now[3] > was[3] + _ON_FACE * size:
        return f"lies {now[3]:.3g} mm off the nearest face, and takes that one"
    if not 1 / _SAME_AREA < now[2] / was[2] < _SAME_AREA:
        return f"takes {now[2] / was[2]:.2g} times the area"
    return ""


def stray_point(placed: Placed, drawing: Drawing) -> bool:
    return placed.found.off > _ON_FACE * drawing.diagonal
