"""A sheet as the page shows it: a card for each entry, and what stands in the way of a run."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import Any

from partproof.app.box_units import for_the_page
from partproof.app.edits import WHILE_PARTED
from partproof.app.forms import SINGLE, kind_key
from partproof.app.layout import SOLIDS, Layout, name_of
from partproof.app.sheet import TAGS, Entry, Sheet
from partproof.app.toml_edits import as_toml
from partproof.errors import InputError
from partproof.geometry.freedom import open_motions
from partproof.inputs.model_file import SUPPORTS
from partproof.inputs.toml_tables import build, kind_of, listed, meant
from partproof.model.supports import Fixed
from partproof.report.pictures.marker_colours import colours_of
from partproof.units import UnitSystem, to_vector
from partproof.units.display import amount, counted


def card_of(entry: Entry, sheet: Sheet, layout: Layout, units: UnitSystem) -> dict[str, Any]:
    form, values = entry.form, entry.values
    is_one_of_several = form.table == "material" and len(sheet.of(form.table)) > 1
    missing, (blamed, problem) = _missing(entry, sheet), sheet.blamed()
    is_bonded = values.get("bonded") is True
    inputs = [
        box
        for box in form.inputs
        if not (is_bonded and box.key in WHILE_PARTED and box.key not in values)
    ]
    # These have a box only where they mean something.
    if not (sheet.of("fatigue") or "steady" in values or _spins(sheet)):
        inputs = [box for box in inputs if box.key != "steady"]
    if not (sheet.of("vibration") or "massless" in values):
        inputs = [box for box in inputs if box.key != "massless"]
    if form.table == "material" and not (sheet.has_exceptions and "solid" in values):
        inputs = [box for box in inputs if box.key != "solid"]
    boxes = [
        {**box.shown(values.get(box.key), units), "missing": box.label in missing} for box in inputs
    ]
    for box in (box for box in boxes if box["key"] == "case" and sheet.of("combination")):
        box.pop("isFolded", None)
    error = problem if blamed == entry.id and not missing else ""
    for box in boxes:
        is_named = problem.startswith((f"{box['key']} is ", f"{box['key']} = "))
        if is_named and box["key"] in values and (error or not (blamed or entry.tag)):
            box["error"], error = problem, ""
        box |= {key: for_the_page(box[key], units) for key in ("hint", "error") if key in box}
    shown = {kind_key(form.table), "faces", "solids", *(box.key for box in inputs)}
    card: dict[str, Any] = {
        "id": entry.id,
        "table": form.table,
        "kind": form.kind,
        "tag": entry.tag,
        "title": form.title + _whose(entry, sheet) * is_one_of_several,
        "meaning": form.meaning,
        "boxes": boxes,
        "changed": len(values),
        "also": [f"{key} = {as_toml(value)}" for key, value in values.items() if key not in shown],
        "canRemove": bool(entry.tag) or form.table in SINGLE or is_one_of_several,
        "error": error,
    }
    if entry.tag:
        role = "support" if form.table == "support" else "load"
        kind = "contact" if form.kind == "contact" else form.table
        card["paint"], card["ink"] = colours_of(
            role, "contact" if kind in ("gate", "weld", "lug", "criterion") else kind
        )
    card |= _place(entry, layout, units)
    said = ("meaning", "error", "lost", "doubt")
    return card | {key: for_the_page(card[key], units) for key in said if key in card}


def _spins(sheet: Sheet) -> bool:
    return any(load.form.kind == "spin" for load in sheet.of("load"))


def _whose(entry: Entry, sheet: Sheet) -> str:
    if sheet.has_exceptions and "solid" not in entry.values:
        return " of the other solids"
    solids = listed(entry.solid)
    return f" of solid{'s' * (len(solids) > 1)} {', '.join(map(str, solids))}"


def _place(entry: Entry, layout: Layout, units: UnitSystem) -> dict[str, Any]:
    values, drawing, found = entry.values, layout.drawing, layout.of(entry)
    place: dict[str, Any] = {}
    if drawing and entry.form.table in ("contact", *["weld"] * ("faces" not in values)):
        pair = values.get("solids")
        shared = (f for f in drawing.faces.values() if len(f.solids) == 2)
        place["faces"] = [f.id for f in shared if pair in (None, [*f.solids], [*f.solids[::-1]])]
        place["where"] = f"solids {as_toml(pair)}" if pair else "all solids"
    if "faces" in values:
        place |= {"selection": as_toml(values["faces"]), "where": "…"}
    if found and drawing and layout.can_pick:
        place |= {"faces": found.faces, "at": found.at, "lost": found.lost}
        place["doubt"] = layout.doubts.get(name_of(entry), "")
        place["where"] = described(found.faces, layout, units) or "a round patch" * (not found.lost)
        # To keep a point that has left its face is to pick that face anew.
        look = layout.looks.get(name_of(entry))
        place["isStray"] = getattr(look, "is_stray", False) and not found.patched
    with contextlib.suppress(InputError):
        if "at" in values and entry.form.table != "heat":
            place["at"] = to_vector(values["at"], "mm", "at")
    return place


def described(faces: Sequence[int], layout: Layout, units: UnitSystem) -> str:
    """As in "4 holes Ø9 mm, 1 face"."""
    assert layout.drawing is not None
    holes = [hole for hole in layout.drawing.holes if set(hole.faces) <= set(faces)]
    sizes = [amount(hole.diameter, "mm", units) for hole in holes]
    rest = len(faces) - sum(len(hole.faces) for hole in holes)
    words = [f"{counted(sizes.count(size), 'hole')} Ø{size}" for size in dict.fromkeys(sizes)]
    return ", ".join(words + [counted(rest, "face")] * bool(rest))


def other_tables(sheet: Sheet) -> list[str]:
    """What the file holds and the page has no card for."""
    known = ("format", "name", "part", "built_in", "preset", "parameters", *TAGS)
    unshown = {key: own for key, own in sheet.content.items() if not meant(key, known)}
    criteria = [] if sheet.is_case else listed(sheet.table("criterion") or [])
    unshown |= {"criterion": rest} if (rest := criteria[len(sheet.of("criterion")) :]) else {}
    return [
        counted(len(own), key) if own == listed(own) else f"[{key}]" for key, own in unshown.items()
    ]


def obstacles(sheet: Sheet, layout: Layout) -> Iterator[str]:
    """What must be done before a run, the most pressing first."""
    if not sheet.is_case and layout.fits(sheet):
        if layout.problem:
            yield layout.problem
        elif not layout.can_pick:
            yield "The file holds several solids: choose which to analyse."
        for entry in sheet.entries:
            if (found := layout.of(entry)) and found.lost:
                yield f"{entry.tag} has lost its faces: pick them again."
            elif found and layout.doubts.get(name_of(entry)):
                yield f"{entry.tag} may be on other faces now: look at it, and keep or change them."
        for name in layout.unshown_doubts(sheet):
            yield f"The faces {name} in the file may be others now: keep or change them."
        if layout.doubts.get(SOLIDS) and sheet.names_solids:
            yield "The solids may have other numbers now: look at their materials and contacts."
    acts = getattr(sheet.target, "does_something", bool)() or sheet.is_case or not sheet.entries
    if not acts and not any(map(sheet.of, ("load", "moulding", "heat", "bolt", "vibration"))):
        if not sheet.of("support"):
            yield "Click the faces where the part is held."
        elif sheet.of("mass"):
            yield "Add Own weight, so that the mass weighs something."
        elif all(entry.form.kind != "displacement" for entry in sheet.of("support")):
            yield "Click the faces that carry a load."
    for entry in sorted(sheet.entries, key=lambda entry: not entry.tag):
        for label in _missing(entry, sheet):
            yield f"Give {entry.tag} its {label}." if entry.tag else f"Choose a {label}."
    if sheet.problem:
        blamed, problem = sheet.blamed()
        yield (
            f"{sheet.entry(blamed).tag or sheet.entry(blamed).form.title}: {problem}"
            if blamed
            else problem
        )


def _missing(entry: Entry, sheet: Sheet) -> list[str]:
    """The labels of its empty boxes, unless the model can do without them."""
    only_moulded = sheet.of("moulding") and not (sheet.of("load") or sheet.of("support"))
    if sheet.target or (
        entry.form.table == "material" and (entry.values.keys() - {"solid"} or only_moulded)
    ):
        return []
    return [box.label for box in entry.form.inputs if box.needed and box.key not in entry.values]


def freedom(sheet: Sheet, layout: Layout) -> dict[str, str] | None:
    """What can still move, in words."""
    if sheet.is_case or not (layout.can_pick and layout.fits(sheet) and layout.drawing):
        return None
    if sheet.of("moulding") and not (sheet.of("support") or sheet.of("load")):
        return None
    held, pushing = [], []
    for entry in sheet.of("support"):
        found = layout.of(entry)
        if found is None and "edges" in entry.values:
            return {
                "tone": "plain",
                "text": f"{entry.tag} is on edges; the run says what can move.",
            }
        if found and (faces := (*found.faces, *found.patched)):
            # The file's reader says what is wrong with such a support.
            with contextlib.suppress(InputError, TypeError):
                held.append((build(*kind_of(entry.values, SUPPORTS, "kind")), faces))
                pushing += [entry.tag] * (entry.form.kind in ("contact", "frictionless"))
    bolted = [own.faces for e in sheet.of("bolt") if (own := layout.of(e)) and pushing]
    motions = open_motions(layout.drawing, [*held, *((Fixed(1), faces) for faces in bolted)])
    if motions and any(own.values.get("inertia_relief") is True for own in sheet.of("analysis")):
        return {"tone": "good", "text": "Where nothing holds it, it accelerates under its loads."}
    if len(motions) == 6:
        return {"tone": "doubt", "text": "Nothing holds the part yet."}
    if motions:
        listed_motions = " and ".join(filter(None, [", ".join(motions[:-1]), motions[-1]]))
        text = f"It can still {listed_motions}. That is fine only if no load drives it that way."
        return {"tone": "doubt", "text": text}
    text = "It is held in every direction"
    text += f", as long as it is pressed onto {' and '.join(pushing)}" * bool(
        pushing and not bolted
    )
    if getattr(sheet.part, "assembly", False):
        text += ". That counts the solids as one; the run says if one is loose"
    return {"tone": "good", "text": f"{text}."}
