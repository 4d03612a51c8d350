"""What to do to a solid, and what comes of it, as plain data."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from partproof.model.selection import Selection
from partproof.units import Vector
from partproof.units.display import number, place


@dataclass(frozen=True)
class Edit:
    """Faces are named by a point `on` each, since their numbers change with every edit.

    A "wall" moves them outward by `size`, or inward if that is negative, along their `normal` if
    they are flat or a spline. It `was` so thick. The faces of its `rim` go along: chamfers, and
    blends whose `radii` are then not 0. A "fillet" gives blends that radius, or corners if it
    `was` 0.
    """

    kind: Literal["wall", "fillet"]
    on: tuple[Vector, ...]
    size: float
    was: float
    at: Vector
    normal: Vector | None = None
    rim: tuple[Vector, ...] = ()
    radii: tuple[float, ...] = ()
    is_round: bool = False

    def __str__(self) -> str:
        where, was = place([round(x, 1) for x in self.at]), f"{number(self.was, 3)} mm"
        if self.kind == "fillet":
            if not self.was:
                return f"Add a fillet of {number(self.size, 3)} mm at {where}"
            return f"Enlarge the fillet at {where} from {was} to {number(self.size, 3)} mm"
        now = f"{number(self.was + self.size * (1 + self.is_round), 3)} mm"
        if self.is_round:
            verb = "Raise" if self.size > 0 else "Lower"
            return f"{verb} the diameter at {where} from {was} to {now}"
        return f"{'Thicken' if self.size > 0 else 'Thin'} the wall at {where} from {was} to {now}"


def in_words(edits: Sequence[Edit]) -> tuple[str, ...]:
    """A wall that has been moved twice, or on both sides, is told of once."""
    told: list[Edit] = []
    for edit in edits:
        same = next((n for n, own in enumerate(told) if _is_one_wall(own, edit)), None)
        if same is None:
            told.append(edit)
        else:
            told[same] = dataclasses.replace(told[same], size=told[same].size + edit.size)
    return tuple(map(str, told))


def _is_one_wall(first: Edit, then: Edit) -> bool:
    if not (first.kind == then.kind == "wall" and first.normal and then.normal):
        return False
    facing = sum(a * b for a, b in zip(first.normal, then.normal, strict=True))
    height = sum(n * (b - a) for n, a, b in zip(first.normal, first.at, then.at, strict=True))
    was = any(
        math.isclose(own, then.was, rel_tol=0.01) for own in (first.was, first.was + first.size)
    )
    is_near = math.dist(first.at, then.at) < 3 * max(first.was, then.was)
    on_its_side = first.size if facing > 0 else -first.was
    return abs(facing) > 0.999 and was and is_near and abs(height - on_its_side) < 0.02 * first.was


@dataclass(frozen=True)
class Rebuilt:
    """The solid as STEP, with the edits that were `made`, and why each of the others was not.

    `renumbered` has the faces or edges of each selection that would now pick others.
    """

    step: bytes
    made: tuple[Edit, ...]
    refused: Mapping[Edit, str]
    renumbered: Mapping[tuple[str, Selection], tuple[int, ...]]
