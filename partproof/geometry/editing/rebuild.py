"""Edits made on a part, each checked; and the model's selections followed to the new solid."""

import contextlib
import functools
import itertools
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import cadquery as cq
import numpy as np
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_IN

from partproof.cad.face import Hole
from partproof.cad.mass_properties import volume
from partproof.cad.step import Step
from partproof.errors import AnalysisError, InputError
from partproof.geometry.axes import Floats
from partproof.geometry.body import Body
from partproof.geometry.editing.edit import Edit, Rebuilt
from partproof.geometry.editing.fillets import filleted
from partproof.geometry.editing.locating import Skin
from partproof.geometry.editing.walls import SQUARE, merged, ways_to_move
from partproof.geometry.picking import FacePicker, Picker
from partproof.geometry.survey import as_drawn, step_bytes
from partproof.model.selection import Round, Selection

# Of a face that must stay, the least that is left: beside a thicker wall, and beside a fillet or
# a thinner wall, which take a strip of it.
_LEFT, _LEFT_BESIDE = 0.9, 0.4
# Of the part's size: how far a round patch's point may be from its face.
_FAR = 0.25
Named = tuple[str, Selection]


class _Drawn:
    """A STEP file's solid, with its faces numbered as the user sees them."""

    def __init__(self, part: Step) -> None:
        self.body, owners = as_drawn(part.build())
        self.solid: cq.Solid = next(iter(owners))
        self.skin = Skin(self.solid)
        self._pickers = {
            "faces": FacePicker(self.skin.faces, {}, self.body, joins=True),
            "edges": Picker("edge", self.solid.Edges(), {}, self.body),
        }

    def pick(self, named: Named) -> tuple[int, ...]:
        return self._pickers[named[0]].pick(named[1])

    def faces_of(self, named: Named) -> set[int]:
        """With those that its edges bound, and that its round patches lie on."""
        if named[0] == "edges":
            return {face for n in self.pick(named) for face in self.body.edges[n].faces}
        patches = (own.point for own in named[1].items if isinstance(own, Round))
        return {*self.pick(named), *(n for at in patches for n in self.skin.nearest(at, _FAR))}


def rebuilt(part: Step, edits: Sequence[Edit], selections: Sequence[Named]) -> Rebuilt:
    """Raises AnalysisError if the new solid is unsound, or a selection is lost on it."""
    old = _Drawn(part)
    kept = {n for named in selections for n in old.faces_of(named)}
    kept |= {n for hole in old.body.holes for n in hole.faces}
    rows = [np.hstack(old.skin.samples(n)) for n in sorted(kept)]
    is_void = _void_test(old.solid)
    # What lies behind a counterbore's floor is no way into it.
    lines = (line for hole in old.body.holes for line in _mouths(hole))
    mouths = [at for line in lines for at in itertools.takewhile(is_void, line)]
    pairs = zip(old.solid.Edges(), old.body.edges.values(), strict=True)
    picked = [set(old.pick(named)) for named in selections if named[0] == "faces"]
    # Where the user has split a face, to hold or load a piece of it.
    seams = [
        edge
        for edge, facts in pairs
        if abs(facts.angle - 180) < 1
        and any(own & set(facts.faces) and set(facts.faces) - own for own in picked)
    ]
    solid, made, refused = old.solid, [], {}
    for edit in edits:
        try:
            solid = _edited(solid, edit, rows, mouths, seams)
            made.append(edit)
        except ValueError as error:
            refused[edit] = str(error)
    if refused and not made:
        return Rebuilt(b"", (), refused, {})
    step = step_bytes(solid)
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "part.step").write_bytes(step)
        new = _Drawn(Step(file, round_polygons=part.round_polygons))
    is_healed = any("invalid solid" in note for note in new.body.notes)
    if is_healed or not new.solid.isValid() or abs(volume(new.solid) / volume(solid) - 1) > 1e-3:
        raise AnalysisError("the solid is not valid once it is written as STEP")
    return Rebuilt(step, tuple(made), refused, dict(_renumbered(old, new, selections, made)))


def _edited(
    solid: cq.Solid,
    edit: Edit,
    kept: Sequence[Floats],
    mouths: Sequence[Floats],
    seams: Sequence[cq.Edge],
) -> cq.Solid:
    """Raises ValueError with why the last way failed."""
    why = ""
    least = _LEFT if edit.kind == "wall" and edit.size > 0 else _LEFT_BESIDE
    ways = ways_to_move(solid, edit, kept)
    for way in ways if edit.kind == "wall" else [functools.partial(filleted, solid, edit)]:
        try:
            new = merged(way(), seams)
        except Exception as error:  # The kernel's errors have no common class.
            why = str(error) if type(error) is ValueError else "the CAD kernel could not do it"
            continue
        after = Skin(new)
        if (volume(new) > volume(solid)) != (edit.size > 0):
            why = "the CAD kernel made no valid solid of it"
        elif any(
            np.mean([bool(after.at(row[:3])) for row in own] or [True]) < least for own in kept
        ):
            why = "it would change a face that must stay"
        elif not all(map(_void_test(new), mouths)):
            why = "it would cover a hole"
        else:
            return new
    raise ValueError(why)


def _mouths(hole: Hole) -> Iterator[Floats]:
    """Rows of points that lead away from both its ends, where a bolt or a pin comes in."""
    axis, plane = np.array(hole.axis), cq.Plane((0, 0, 0), normal=hole.axis)
    x, y = np.array(plane.xDir.toTuple()), np.array(plane.yDir.toTuple())
    beyond = hole.diameter * np.array([0.02, 0.3, 0.7])
    for along in (-beyond, hole.length + beyond):
        for side in (x, y, -x, -y):
            yield hole.origin + along[:, None] * axis + 0.45 * hole.diameter * side


def _void_test(solid: cq.Solid) -> Callable[[Floats], bool]:
    classifier = BRepClass3d_SolidClassifier(solid.wrapped)

    def is_void(point: Floats) -> bool:
        classifier.Perform(gp_Pnt(*point), 1e-6)
        return classifier.State() != TopAbs_IN

    return is_void


def _renumbered(
    old: _Drawn, new: _Drawn, selections: Sequence[Named], made: Sequence[Edit]
) -> Iterator[tuple[Named, tuple[int, ...]]]:
    for named in selections:
        before = old.pick(named)
        if named[0] == "edges":
            meant = _edges(old.body, new, before)
        else:
            meant = _faces(old, new, before, made)
        with contextlib.suppress(InputError):
            if new.pick(named) == meant:
                continue
        yield named, meant


def _faces(
    old: _Drawn, new: _Drawn, before: Sequence[int], made: Sequence[Edit]
) -> tuple[int, ...]:
    """Where those faces are now, with what they have grown by."""

    def was_another(number: int) -> bool:
        hosts = (old.skin.at(point) for point in new.skin.samples(number)[0])
        return any(host and host not in before for host in hosts)

    each = [{new.skin.at(point) for point in old.skin.samples(n)[0]} - {None} for n in before]
    found = {n for own in each for n in own if n}
    if not all(each) or any(map(was_another, found)):
        raise AnalysisError("a held or loaded face would be lost, or joined to another")
    # A spline and the strip that lengthens it stay two faces.
    for normal in [own.normal for own in made if own.normal and own.size > 0] * 2:
        for number in _strips(new.body, found, np.array(normal)):
            is_drawn_out = (np.abs(new.skin.samples(number)[1] @ normal) < SQUARE).all()
            found |= {number} if is_drawn_out and not was_another(number) else set()
    return tuple(sorted(found))


def _strips(body: Body, faces: set[int], way: Floats) -> list[int]:
    """The faces that go on from these without a kink, across an edge that does not run that way."""
    return [
        other
        for edge in body.edges.values()
        if abs(edge.angle - 180) < 1 and np.ptp(edge.points @ way) < 0.9 * edge.length
        for other in set(edge.faces) - faces
        if faces.intersection(edge.faces)
    ]


def _edges(old: Body, new: _Drawn, before: Sequence[int]) -> tuple[int, ...]:
    edges: Mapping[int, cq.Edge] = dict(enumerate(new.solid.Edges(), 1))
    found = set()
    for points in (old.edges[n].points for n in before):
        middle = points.mean(axis=0) if len(points) == 2 else points[len(points) // 2]
        vertex = cq.Vertex.makeVertex(*middle)
        gap, number = min((edge.distance(vertex), n) for n, edge in edges.items())
        if gap > 1e-4 * old.diagonal:
            raise AnalysisError("a held edge would be lost")
        found.add(number)
    return tuple(sorted(found))
