"""The search: edit, run, and go on from whatever is better."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from partproof import paths, progress
from partproof.api import run
from partproof.cad.process import cad
from partproof.errors import PartproofError
from partproof.geometry.editing.edit import Edit, Rebuilt, in_words
from partproof.geometry.prepare import prepare
from partproof.inputs.model_file import read_model
from partproof.model.model import Model
from partproof.model.selection import Selection
from partproof.pipeline import body_of
from partproof.result import Result
from partproof.study.improving import model_text
from partproof.study.improving.proposals import Proposals
from partproof.study.improving.sides import Sides
from partproof.units import Vector
from partproof.worker import by_name

# No wall mends these, or none that can be told from the stress.
NOT_OF_THE_SHAPE = ("weld", "bolt", "key", "slip", "temperature", "resonance", "filling")
# Solids that are run, and sets of edits that the kernel is asked for.
MOST_RUNS, _MOST_ASKED = 6, 14
# Runs that may go to making lighter what already holds.
_MOST_TRIMS = 2
# The margin that is aimed at, and that above which a lighter part is looked for.
_AIM, _TO_SPARE = 1.07, 1.15
# Of the mass: a smaller saving is not worth a run.
_WORTH = 0.015
# Of the first solid's mean wall: none is thinned below it.
_THINNEST = 0.4
# For each edit, and for the files. One takes seconds, but the kernel may also never return.
_CAD_SECONDS = 30


@dataclass(frozen=True)
class Trial:
    """One solid that was tried. Its `outcome` is a run's, or "not made" for the `reason` given."""

    edits: tuple[str, ...]
    outcome: str
    governing: str = ""
    factor: float | None = None
    mass: float | None = None
    reason: str = ""


@dataclass(eq=False)
class Design:
    """A solid that has been run, with all the `edits` that led to it.

    `keep` are the faces that the user has named, and `banned` has a point on each side or fillet
    that an edit has been tried on in vain.
    """

    file: Path
    text: str
    model: Model
    result: Result
    keep: tuple[Selection, ...]
    edits: tuple[Edit, ...] = ()
    banned: set[Vector] = field(default_factory=set)

    @property
    def holds(self) -> bool:
        return self.result.outcome == "holds"

    @property
    def volume(self) -> float:
        return self.result.volume or math.inf

    @cached_property
    def margin(self) -> float:
        """The least of factor over requirement. A whole section tells more than first yield."""
        margins = {
            mode.name: mode.factor / (mode.required or 1)
            for mode in self.result.failure_modes
            if mode.factor is not None
        }
        if "yield" in margins and (section := self.result.section_factor):
            whole = section / self.result.required_safety_factor
            margins["yield"] = max(margins["yield"], whole) if whole < 1 else margins["yield"]
        return max(min(margins.values(), default=1.0), 0.05)

    @cached_property
    def proposals(self) -> Proposals:
        assert self.result.field is not None
        body = body_of(self.model)
        kept = {n for faces in body.face_sets.values() for n in faces}
        kept |= named_faces(self.model, self.keep)
        kept |= {n for own in body.edge_sets.values() for e in own for n in body.edges[e].faces}
        return Proposals(self.result, Sides(body, self.result.field.mesh, kept))


class Search:
    """The files of each trial are written under `scratch`."""

    def __init__(self, first: Design, scratch: Path, quality: str) -> None:
        self.first, self._scratch, self._quality = first, scratch, quality
        self.trials: list[Trial] = []
        self._runs = 0

    @property
    def _may_go_on(self) -> bool:
        return self._runs < MOST_RUNS and len(self.trials) < _MOST_ASKED

    def mended(self) -> Design | None:
        now, boost = self.first, 1.0
        while self._may_go_on and can_be_mended(now.result):
            gain = max(_AIM / now.margin, _AIM)
            by_fillet = not any(own.kind == "fillet" for own in now.edits[-1:])
            if not (edits := now.proposals.stronger(gain**boost, now.banned, by_fillet)):
                break
            if (new := self._tried(now, edits)) is None:
                continue
            if new.holds:
                return self._trimmed(now, new)
            if not _is_better(new, now):
                now.banned.update(own.on[0] for own in edits)
                continue
            # Where the same spot still governs, the rates have promised too much.
            got = math.log(max(new.margin / now.margin, 1.01)) / math.log(gain**boost)
            is_again = _is_same_spot(new, now) and edits[0].kind == "wall"
            now, boost = new, min(max(1 / got, 1.0), 2.5) if is_again else 1.0
        return None

    def _trimmed(self, weak: Design, best: Design) -> Design:
        """With less of the last edits, by false position on the logarithm of the margin."""
        edits, low, high = best.edits[len(weak.edits) :], (0.0, weak.margin), (1.0, best.margin)
        for _ in range(_MOST_TRIMS):
            if not (self._may_go_on and high[1] > _TO_SPARE and low[1] < _AIM):
                break
            part = math.log(_AIM / low[1]) / math.log(high[1] / low[1])
            share = low[0] + max(part, 0.25) * (high[0] - low[0])
            if (1 - share / high[0]) * (best.volume - weak.volume) < _WORTH * best.volume:
                break
            if (new := self._tried(weak, [_scaled(own, share) for own in edits])) is None:
                break
            if new.holds:
                best, high = min(best, new, key=lambda own: own.volume), (share, new.margin)
            else:
                low = share, min(new.margin, 1.0)
        return best

    def thinned(self) -> Design | None:
        """The first solid itself, written anew, if nothing lighter holds."""
        best, share = self.first, 1.0
        thinnest = _THINNEST * best.proposals.wall
        while self._may_go_on and best.margin > _TO_SPARE and best.result.governing:
            if not (edits := best.proposals.lighter(best.margin / _AIM, thinnest, best.banned)):
                break
            if (new := self._tried(best, [_scaled(own, share) for own in edits])) is None:
                continue
            if new.holds and new.volume < best.volume:
                best, share = new, 1.0
            elif share == 1:
                share = 0.5
            else:
                best.banned.update(own.on[0] for own in edits)
                share = 1.0
        if best is self.first and (same := self._tried(best, [])):
            return same if same.holds else None
        return None if best is self.first else best

    def _tried(self, base: Design, edits: Sequence[Edit]) -> Design | None:
        """None if no solid came of them; those at fault are then banned."""
        number = len(self.trials) + 1
        progress.say(f"Trial {number}: {'; '.join(map(str, edits)) or 'the solid as it is'}")
        named = [*model_text.selections_in(base.text), *(("faces", own) for own in base.keep)]
        given = "partproof.geometry.editing.rebuild", "rebuilt", base.model.part, edits, named
        try:
            made: Rebuilt = cad.call(by_name, *given, timeout=_CAD_SECONDS * (len(edits) + 1))
            for edit, why in made.refused.items():
                self._refuse(base, [edit], why)
            if not made.step:
                return None
            edits, self._runs = made.made, self._runs + 1
            with progress.prefixed(f"Trial {number}"):
                new = self._run(base, made, self._scratch / str(number))
        except (PartproofError, RuntimeError, ValueError) as error:
            self._refuse(base, edits, str(error).splitlines()[0])
            return None
        result = new.result
        said = in_words(new.edits)
        self.trials.append(
            Trial(said, result.outcome, result.governing, result.least_factor, result.mass)
        )
        return new

    def _refuse(self, base: Design, edits: Sequence[Edit], why: str) -> None:
        base.banned.update(own.on[0] for own in edits)
        self.trials.append(Trial(in_words((*base.edits, *edits)), "not made", reason=why))

    def _run(self, base: Design, made: Rebuilt, folder: Path) -> Design:
        """From the very files that are handed back."""
        text = model_text.carried_over(
            base.text, base.file.parent, base.model.name, made.renumbered
        )
        folder.mkdir()
        (folder / model_text.STEP).write_bytes(made.step)
        (file := folder / model_text.MODEL).write_bytes(text.encode())
        with paths.recording({}):
            result = dataclasses.replace(run(file, quality=self._quality), step=made.step)
            model = read_model(file)
        keep = tuple(Selection(made.renumbered.get(("faces", own), own.items)) for own in base.keep)
        return Design(file, text, model, result, keep, (*base.edits, *made.made))


def named_faces(model: Model, keep: Sequence[Selection]) -> set[int]:
    """By the numbers of the run, whose round patches are faces too."""
    if not keep:
        return set()
    body = prepare(model.part, (*model.selections("faces"), *keep))
    return {number for own in keep for number in body.face_sets[own]}


def can_be_mended(result: Result) -> bool:
    """Whether a wall or a fillet bears on all that is missed, and on something that is open."""
    unmet = [own for own in result.failure_modes if own.state in ("missed", "open")]
    if result.field is None or result.governing_mode is None:
        return False
    if any(own.state == "missed" and own.name in NOT_OF_THE_SHAPE for own in unmet):
        return False
    return any(own.factor is not None and own.name not in NOT_OF_THE_SHAPE for own in unmet)


def _is_same_spot(new: Design, old: Design) -> bool:
    places = [own.result.governing_mode and own.result.governing_mode.at for own in (new, old)]
    here, there = places
    return not (here and there) or math.dist(here, there) < 2 * old.proposals.wall


def _is_better(new: Design, old: Design) -> bool:
    """A spot that is mended may uncover another as bad."""
    return new.margin > old.margin * (1.03 if _is_same_spot(new, old) else 0.97)


def _scaled(edit: Edit, share: float) -> Edit:
    start = edit.was if edit.kind == "fillet" else 0.0
    size = start + share * (edit.size - start)
    return dataclasses.replace(edit, size=round(size, 1 if abs(size) > 0.5 else 2))
