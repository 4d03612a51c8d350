"""The field of a half or a sector, mirrored until it covers the whole part."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from partproof.findings import Marker
from partproof.mesh.elements import straight_volumes
from partproof.report.pictures.outer_surface import Floats, Indices, unit_vectors
from partproof.result import Field, Result
from partproof.tet_mesh import Mesh

# Past this many nodes in all, drawing the copies would take longer than solving the part.
_MOST_NODES = 1_500_000
# Of the part's size: how far a node of a flat face may lie from its plane.
_FLAT = 1e-4
# Straight elements miss this share of a curved part's volume.
_VOLUME_SLACK = 0.15
# A mirror image is wound the other way; these orders of the nodes wind it back.
_TET_BACKWARD, _FACET_BACKWARD = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8], [0, 2, 1, 5, 4, 3]
_TENSOR = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])
_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


@dataclass(frozen=True, eq=False)
class _Mirror:
    """The part lies behind it: `normal` points out, and `offset` is along that."""

    normal: Floats
    offset: float
    facets: Indices


@dataclass(frozen=True, eq=False)
class _Copy:
    """It is at `turn` x + `shift`, after reflections in the `mirrors`."""

    turn: Floats
    shift: Floats
    mirrors: tuple[_Mirror, ...]


def whole_field(result: Result, field: Field) -> Field:
    """The field itself, unless planes of symmetry cut it from a larger part.

    The analysed piece keeps its place and its node numbers; the copies follow it.
    """
    mirrors = _mirrors(result, field.mesh) if field is result.field else []
    copies = _copies(mirrors)
    if len(copies) == 1 or len(copies) * len(field.mesh.points) > _MOST_NODES:
        return field

    def repeated(values: Floats) -> Floats:
        if values.ndim == 1:
            return np.tile(values, len(copies))
        signs = {mirror: _parity(values, field.mesh, mirror) for mirror in mirrors}
        return np.vstack(
            [math.prod(map(signs.__getitem__, c.mirrors)) * values @ c.turn.T for c in copies]
        )

    def turned(copy: _Copy) -> Floats:
        rows, columns = copy.turn[_ROWS], copy.turn[_COLUMNS]
        shares = np.einsum("ai,aj,ijk->ka", rows, columns, np.eye(6)[_TENSOR])
        return field.stress @ shares

    return Field(
        mesh=_mirrored(field.mesh, mirrors, copies),
        displacement=np.vstack([field.displacement @ copy.turn.T for copy in copies]),
        stress=np.vstack([turned(copy) for copy in copies]),
        von_mises=repeated(field.von_mises),
        singular=np.tile(field.singular, len(copies)),
        extra={name: repeated(values) for name, values in field.extra.items()},
    )


def _parity(motion: Floats, mesh: Mesh, mirror: _Mirror) -> int:
    """A mode that crosses the plane is the opposite of its mirror image."""
    on_plane = motion[mesh.facets[mirror.facets].ravel()]
    across = np.abs(on_plane @ mirror.normal).sum()
    return -1 if across > 0.5 * np.linalg.norm(on_plane, axis=1).sum() else 1


def _mirrors(result: Result, mesh: Mesh) -> list[_Mirror]:
    supports = [marker for marker in result.markers if marker.role == "support"]
    groups = [list(_planes(mesh, marker)) for marker in supports if marker.kind == "symmetry"]
    if not groups:
        return []
    solved = float(np.abs(straight_volumes(mesh.points, mesh.tets)).sum())
    times = (result.volume or solved) / solved
    every = [plane for group in groups for plane in group]

    def is_floor(plane: _Mirror) -> bool:
        """Whether the part is pressed onto it, with nothing else to stand on."""
        pushed = np.array(result.reaction or (0.0, 0.0, 0.0))
        alone = all(marker.kind in ("symmetry", "pivot") for marker in supports)
        wrapped = all(m.kind == "pressure" for m in result.markers if m.role == "load")
        borne = -pushed @ plane.normal > 0.5 * np.linalg.norm(pushed) > 0
        return bool(alone and borne and not (wrapped and len(every) > 1))

    chosen: list[_Mirror] = []
    for group in groups:
        # No finite part has two facing mirrors.
        group = [p for p in group if all(p.normal @ other.normal > _FLAT - 1 for other in every)]
        if times > 1 + 2 * _VOLUME_SLACK:
            # The whole is known, and its volume says how many copies make it.
            if len(_copies([*chosen, *group])) > times * (1 + _VOLUME_SLACK):
                continue
        else:
            group = [plane for plane in group if not is_floor(plane)]
        if all(itertools.starmap(_closes, itertools.combinations([*chosen, *group], 2))):
            chosen += group
    return chosen


def _planes(mesh: Mesh, marker: Marker) -> Iterator[_Mirror]:
    """Its flat faces that have the whole model on one side."""
    slack = _FLAT * float(np.linalg.norm(np.ptp(mesh.points, axis=0)))
    for face in marker.faces:
        own = np.flatnonzero(mesh.facet_faces == face)
        if not len(own):
            continue
        a, b, c = mesh.points[mesh.facets[own, :3]].transpose(1, 0, 2)
        normal = unit_vectors(np.cross(b - a, c - a).sum(axis=0))
        heights = mesh.points @ normal
        on_face = heights[mesh.facets[own]]
        if normal.any() and heights.max() - on_face.min() < slack:
            yield _Mirror(normal, float(on_face.mean()), own)


def _closes(one: _Mirror, other: _Mirror) -> bool:
    """Whether they are one plane, or a whole number of their sectors makes half a turn."""
    angle = math.acos(np.clip(-one.normal @ other.normal, -1, 1))
    return angle > 0.01 and abs(math.pi / angle - round(math.pi / angle)) < 0.01


def _copies(mirrors: Sequence[_Mirror], most: int = 400) -> list[_Copy]:
    copies = [_Copy(np.eye(3), np.zeros(3), ())]
    for copy in copies:
        for mirror in mirrors:
            turn = copy.turn @ (np.eye(3) - 2 * np.outer(mirror.normal, mirror.normal))
            if len(copies) < most and all(abs(turn - c.turn).max() > 0.01 for c in copies):
                shift = copy.shift + copy.turn @ (2 * mirror.offset * mirror.normal)
                copies.append(_Copy(turn, shift, (*copy.mirrors, mirror)))
    return copies


def _mirrored(mesh: Mesh, mirrors: Sequence[_Mirror], copies: Sequence[_Copy]) -> Mesh:
    kept = np.delete(np.arange(len(mesh.facets)), np.concatenate([m.facets for m in mirrors]))

    def cells(nodes: Indices, backward: list[int]) -> Any:
        wound = (nodes[:, backward] if len(copy.mirrors) % 2 else nodes for copy in copies)
        return np.vstack([own + index * len(mesh.points) for index, own in enumerate(wound)])

    owners = mesh.facet_tets[kept] + len(mesh.tets) * np.arange(len(copies))[:, None]
    return Mesh(
        points=np.vstack([mesh.points @ copy.turn.T + copy.shift for copy in copies]),
        tets=cells(mesh.tets, _TET_BACKWARD),
        tet_solids=np.tile(mesh.tet_solids, len(copies)),
        facets=cells(mesh.facets[kept], _FACET_BACKWARD),
        facet_faces=np.tile(mesh.facet_faces[kept], len(copies)),
        facet_tets=owners.ravel().astype(np.int32),
    )
