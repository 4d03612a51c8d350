"""Bolts as ties: a beam between two stiff ends, each of which bears on the part through a bed.

An end has two nodes of its own: its slide, and its turn times the bolt's diameter. Its bed is as
soft as VDI 2230 has a head, a nut or a tapped hole, and the shank has the rest of the resilience.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from partproof.analytic.joints.bolts import BOLT_MODULUS
from partproof.errors import require
from partproof.mesh.surface import FINE_POINTS, FINE_WEIGHTS, triangle_shapes
from partproof.solve.contact.bolt_lines import BoltLine, End
from partproof.solve.contact.mortar import at_local
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.solve.linalg.blocks import Blocks
from partproof.solve.linalg.ties import block_rows, stacked
from partproof.solve.patches import place
from partproof.tet_mesh import Mesh

_HATS = np.column_stack([1 - FINE_POINTS.sum(axis=1), FINE_POINTS])
# A washer's stiffness along its face, as a share of that across. More would keep the part under it
# from spreading, as only a weld does.
_SIDEWAYS = 0.1
# The most of a bolt's resilience that one end may have, and the least of a washer that must bear.
_MOST_AT_AN_END, _LEAST_BORNE = 0.3, 0.25


@dataclass(frozen=True, eq=False)
class Shank:
    """What a bolt carries. `bending` is the larger of the moments at its ends."""

    force: float
    across: Floats
    bending: Floats

    @property
    def shear(self) -> float:
        return float(np.linalg.norm(self.across))


def _crossing(arms: Floats) -> Floats:
    """The matrices that give turn × arm."""
    return np.cross(np.eye(3), arms[..., None, :]).swapaxes(-1, -2)


class Fasteners:
    """`points` are the places of the nodes that follow the mesh's, and `bearers` a node under each.

    The first rows of `ties` are the shanks', two each: its stretch and shear, and its bend.
    """

    def __init__(self, lines: Sequence[BoltLine], mesh: Mesh) -> None:
        self.lines, self._mesh = lines, mesh
        ends = [(line, end) for line in lines for end in (line.head, line.foot) if end.faces]
        self.nodes = len(mesh.points) + 2 * len(ends)
        self.points = np.repeat(
            np.reshape([line.at(end) for line, end in ends], (-1, 3)), 2, axis=0
        )
        self.scales = np.array([line.size.diameter for line, _ in ends])
        self._first = {
            (id(line), end): len(mesh.points) + 2 * n for n, (line, end) in enumerate(ends)
        }
        self.axes = np.reshape([line.axis for line in lines], (-1, 3))
        self.preloads = np.array([line.preload for line in lines])
        self.axial = np.array(
            [1 / (ln.resilience - _of_end(ln, ln.head) - _of_end(ln, ln.foot)) for ln in lines]
        )
        parts = [self._shank(line) for line in lines]
        beds = [self._bed(line, end) for line, end in ends]
        parts += [bed[:2] for bed in beds]
        self.ties = stacked([ties for ties, _ in parts], self.nodes)
        self._springs = np.concatenate([np.empty((0, 3, 3)), *(springs for _, springs in parts)])
        self.facets = np.concatenate([np.empty(0, int), *(bed[2] for bed in beds)])
        self.bearers = np.array([mesh.facets[bed[2][0], 0] for bed in beds], int)
        bases = [
            -1 if ln.foot.owner is None else ln.foot.owner
            for ln in (*lines, *(ln for ln, _ in ends))
        ]
        # The support that each tie leads to, or -1 between solids.
        self.owners = np.repeat(np.array(bases, int), [ties.nodes for ties, _ in parts])
        self._stretched = 2 * np.arange(len(lines))

    def _shank(self, line: BoltLine) -> tuple[Blocks, Floats]:
        scale, entries = line.size.diameter, []
        half = _crossing(line.grip / 2 / scale * line.axis)
        for end, sign in ((line.head, 1), (line.foot, -1)):
            if (node := self._first.get((id(line), end))) is not None:
                same = sign * np.eye(3)
                entries += [(0, node, same), (0, node + 1, -half), (1, node + 1, same)]
        rows, columns, blocks = map(np.array, zip(*entries, strict=True))
        along, length = np.outer(line.axis, line.axis), line.grip + scale
        rigidity = BOLT_MODULUS * math.pi / 64 * line.diameters[1] ** 4
        # A round shank twists 1 + ν times as easily as it bends.
        springs = [
            12 * rigidity / length**3 * (np.eye(3) - along),
            rigidity / length / scale**2 * (np.eye(3) - along + along / 1.3),
        ]
        return block_rows(rows, columns, blocks, (2, self.nodes)), np.array(springs)

    def _bed(self, line: BoltLine, end: End) -> tuple[Blocks, Floats, Indices]:
        """A tie for each corner of the facets under the end, on the mean motion round it."""
        mesh, centre = self._mesh, line.at(end)
        facets = np.flatnonzero(np.isin(mesh.facet_faces, end.faces))
        points, normals = at_local(mesh.points[mesh.facets[facets]], FINE_POINTS)
        areas = np.linalg.norm(normals, axis=-1) * FINE_WEIGHTS
        if end.kind == "thread":
            inside = end.engaged + (points - centre) @ line.axis
        else:
            inside = line.washer / 2 - np.linalg.norm(points - centre, axis=-1)
        # The rim is blurred over one sample, so that the area does not jump from mesh to mesh.
        areas *= (0.5 + inside / np.sqrt(areas.mean(axis=1, keepdims=True))).clip(0, 1)
        ring = math.pi / 4 * (line.washer**2 - line.hole**2)
        require(
            end.kind == "thread" or areas.sum() > _LEAST_BORNE * ring,
            f"the washer of {line.washer:g} mm at {place(centre)} has next to nothing to bear on. "
            "Give the bolt a `washer` that fits the face round its hole.",
        )
        facets, areas = facets[areas.any(axis=1)], areas[areas.any(axis=1)]
        nodes = mesh.facets[facets]
        corners = np.unique(nodes[:, :3], return_inverse=True)[1].reshape(-1, 3)
        products = np.einsum("fq,qa,qb->fab", areas, _HATS, triangle_shapes(FINE_POINTS)[0])
        places = np.repeat(corners, 6, axis=1).ravel(), np.tile(nodes, 3).ravel()
        means = sparse.csr_array((products.ravel(), places), (corners.max() + 1, len(mesh.points)))
        shares = means.sum(axis=1)
        means = (sparse.diags_array(1 / shares) @ means).tocoo()
        own, node = np.arange(len(shares)), self._first[id(line), end]
        turns = _crossing((means @ mesh.points - centre) / line.size.diameter)
        ties = block_rows(
            np.concatenate([means.row, own, own]),
            np.concatenate([means.col, np.full(len(own), node), np.full(len(own), node + 1)]),
            np.concatenate([means.data[:, None, None] * np.eye(3), turns * 0 - np.eye(3), -turns]),
            (len(own), self.nodes),
        )
        along = np.outer(line.axis, line.axis)
        spring = (along + _SIDEWAYS * (np.eye(3) - along)) / _of_end(line, end)
        return ties, (shares / shares.sum())[:, None, None] * spring, facets

    def stretches(self, moved: Floats) -> Floats:
        """Of the shanks, from what the ties measure."""
        return np.einsum("ni,ni->n", moved[self._stretched], self.axes)

    def tensions(self, moved: Floats, tightened: float, slack: Floats | None) -> Floats:
        """A share of the preload; or once locked, what the stretch past `slack` gives."""
        if slack is None:
            return tightened * self.preloads
        return (self.axial * (self.stretches(moved) - slack)).clip(0)

    def forces(self, moved: Floats, tensions: Floats) -> Floats:
        forces = -np.einsum("nij,nj->ni", self._springs, moved)
        forces[self._stretched] -= tensions[:, None] * self.axes
        return forces

    def springs(self, moved: Floats, slack: Floats | None) -> Floats:
        springs = self._springs.copy()
        if slack is not None:
            taut = self.axial * (self.stretches(moved) >= slack)
            springs[self._stretched] += np.einsum("n,ni,nj->nij", taut, self.axes, self.axes)
        return springs

    def shanks(self, forces: Floats) -> list[Shank]:
        found = []
        for line, pull, bend in zip(self.lines, forces[::2], forces[1::2], strict=False):
            force = -float(pull @ line.axis)
            middle = line.size.diameter * (bend - bend @ line.axis * line.axis)
            of_shear = line.grip / 2 * np.cross(line.axis, pull)
            bending = max(middle + of_shear, middle - of_shear, key=np.linalg.norm)
            found.append(Shank(force, pull + force * line.axis, bending))
        return found


def _of_end(line: BoltLine, end: End) -> float:
    """The resilience of an end's bed."""
    if not end.faces:
        return 0.0
    diameter = line.size.diameter
    length = (0.5 if end is line.head else line.nut) * diameter
    own = length / (BOLT_MODULUS * math.pi / 4 * diameter**2)
    return min(own, _MOST_AT_AN_END * line.resilience)
