"""One state of the model file, read as far as it can be, since it may be half made."""

import contextlib
import functools
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from partproof import api
from partproof.app.case_forms import heading_of, parameters_of
from partproof.app.form import Form
from partproof.app.forms import FORMS, form_of, kind_key
from partproof.cad.part import Part, Whole
from partproof.cad.step import Step
from partproof.cases import catalogue
from partproof.cases.framework.base import Case, Machine
from partproof.errors import PartproofError, choose
from partproof.inputs import case_file, toml_text
from partproof.inputs.digest import digest_of_target
from partproof.inputs.model_file import model_from
from partproof.inputs.toml_tables import build, listed, meant, split
from partproof.model.model import Model
from partproof.paths import locate
from partproof.result import MachineResult, Result

# The tables that have cards, in the page's order, with the letter of their tags.
TAGS = {
    "material": "",
    "printed": "",
    "support": "S",
    "bolt": "B",
    "contact": "C",
    "weld": "W",
    "lug": "P",
    "load": "L",
    "mass": "M",
    "vibration": "V",
    "combination": "K",
    "heat": "H",
}
TAGS |= {"moulding": "", "gate": "G", "fatigue": "", "criterion": "R", "analysis": "", "report": ""}


@dataclass(frozen=True)
class Entry:
    """One table of the file, with its keys spelt as the manual spells them."""

    form: Form
    index: int
    values: Mapping[str, Any]

    @property
    def id(self) -> str:
        is_of_a_machine = self.form.table == "parameters" and self.form.kind
        return f"{self.form.table} {self.form.kind if is_of_a_machine else self.index + 1}"

    @property
    def solid(self) -> Any:
        """Of one of several materials."""
        return self.values.get("solid", self.index + 1)

    @property
    def tag(self) -> str:
        letter = TAGS.get(self.form.table)
        return f"{letter}{self.index + 1}" if letter else ""


@dataclass
class Sheet:
    """`target` is what can be run, unless there is a `problem`."""

    path: Path
    text: str
    content: Mapping[str, Any] = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    cad_file: Path | None = None
    cad_stamp: tuple[int, ...] = ()
    part: Part | None = None
    target: Model | Case | None = None
    by_hand: Result | MachineResult | None = None
    problem: str = ""

    @property
    def key(self) -> tuple[str, tuple[int, ...]]:
        """The same for as long as a run would give the same figures."""
        inputs = split(self.content, ["report"])[1] if self.target else self.content
        return repr(inputs), self.cad_stamp

    @property
    def title_block(self) -> dict[str, str]:
        if isinstance(self.target, Model):
            return self.target.report.entries()
        return self.target.title_block.entries() if self.target else {}

    @functools.cached_property
    def digest(self) -> str:
        """The `inputs_digest` of a result of it; empty if it cannot be run."""
        with contextlib.suppress(PartproofError, OSError):
            return digest_of_target(self.target) if self.target else ""
        return ""

    @property
    def is_case(self) -> bool:
        return case_file.is_case(self.content)

    @property
    def names_solids(self) -> bool:
        """Whether anything goes by a solid's number."""
        numbered = (e for e in self.entries if "solid" in e.values or "solids" in e.values)
        return len(self.of("material")) > 1 or any(numbered)

    @property
    def has_exceptions(self) -> bool:
        """Whether one material serves the solids that the others do not name."""
        own = self.of("material")
        return len(own) > 1 and sum("solid" not in entry.values for entry in own) == 1

    def table(self, name: str) -> Any:
        return next((value for key, value in self.content.items() if meant(key, [name])), None)

    def of(self, table: str) -> list[Entry]:
        return [entry for entry in self.entries if entry.form.table == table]

    def entry(self, name: str) -> Entry:
        entries = {entry.id: entry for entry in self.entries}
        return entries[choose(name, entries, "entry")]

    def cad_has_changed(self) -> bool:
        return _stamp(self.cad_file) != self.cad_stamp

    def blamed(self) -> tuple[str, str]:
        """The entry that the problem lies in, if it names one, and the rest of its words."""
        text = self.problem.removeprefix(f"{self.path.name}: ")
        place = re.match(r"\[(\w+)\]: |(\w+ \d+): ", text)
        name = (place[2] or f"{place[1]} 1") if place else ""
        known = place and any(entry.id == name for entry in self.entries)
        return (name, text[place.end() :]) if place and known else ("", text)


def read_sheet(path: Path, text: str) -> Sheet:
    sheet = Sheet(path, text)
    try:
        sheet.content = toml_text.parse(text, path.name)
        (_read_case if sheet.is_case else _read_model)(sheet)
    except PartproofError as error:
        sheet.problem = str(error)
    except ArithmeticError:
        sheet.problem = "a value is too large or too small to compute with; check its unit."
    return sheet


def _read_case(sheet: Sheet) -> None:
    kind, preset = catalogue.find(sheet.table(case_file.KEY)), sheet.table("preset")
    usual = kind.make({}, preset)
    given = sheet.table("parameters")
    given = case_file.dotted(given) if isinstance(given, Mapping) else {}
    case = usual
    try:
        case = case_file.case_from(sheet.content, sheet.path, {})
    finally:
        # The parts of a machine start from the values that it works out for them.
        parts = case.members if isinstance(case, Machine) else {}
        sheet.entries = [Entry(heading_of(kind), 0, {"preset": preset} if preset else {})]
        for label, part in parts.items():
            own = {
                k: v for k, v in given.items() if "." in k and meant(k.partition(".")[0], [label])
            }
            given = {key: value for key, value in given.items() if key not in own}
            sheet.entries.append(_entry(parameters_of(part, label), 0, own))
        sheet.entries.insert(1, _entry(parameters_of(usual), 0, given))
        sheet.entries += _entries(sheet, ["report"])
    model = None if isinstance(case, Machine) else case.model()
    sheet.part, sheet.by_hand = Whole(model.part) if model else None, api.calc(case)
    sheet.target = case


def _read_model(sheet: Sheet) -> None:
    sheet.entries = list(_entries(sheet, TAGS))
    own, rest = split(sheet.table("part") or {}, ["step"])
    if "step" in own:
        # A file that is missing now is watched for, since CAD deletes it to save it.
        sheet.cad_file = sheet.path.parent / str(own["step"])
        sheet.cad_file = locate(str(own["step"]), beside=sheet.path.parent)
        sheet.cad_stamp = _stamp(sheet.cad_file)
        sheet.part = build(Step, rest, path=sheet.cad_file)
    sheet.target = model_from(sheet.content, sheet.path)


def _entries(sheet: Sheet, tables: Iterable[str]) -> Iterator[Entry]:
    """Of the criteria, only those whose measure has a form."""
    for table in tables:
        given = sheet.table(table)
        if given is None:
            given = [{}] if table in ("material", "analysis", "report") else []
        for index, values in enumerate(listed(given)):
            values = values if isinstance(values, Mapping) else {"name": values}
            kind = str(next((v for key, v in values.items() if meant(key, [kind_key(table)])), ""))
            known = meant(kind, [form.kind for form in FORMS if form.table == table])
            if known or table != "criterion":
                yield _entry(form_of(table, known or kind), index, values)


def _entry(form: Form, index: int, values: Mapping[str, Any]) -> Entry:
    known = [
        kind_key(form.table),
        "faces",
        "edges",
        "solids",
        "solid",
        "at",
        "name",
        *(box.key for box in form.inputs),
    ]
    return Entry(form, index, {meant(key, known) or key: value for key, value in values.items()})


def _stamp(path: Path | None) -> tuple[int, ...]:
    with contextlib.suppress(OSError, ValueError):
        if path is not None:
            status = path.stat()
            return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino
    return ()
