"""Which edits a solved part asks for.

Moving a face outward stiffens a region by the strain energy on that face over the energy in the
region: 3 / t for a plate in bending, 1 / t for one in tension. That rate picks the face, and sizes
the move. It only has to be roughly right, since every solid is run.
"""

import math
from collections.abc import Collection, Iterator
from functools import cached_property

import numpy as np

from partproof.findings import BENT, FailureMode, HotSpot
from partproof.geometry.editing.edit import Edit
from partproof.judge.remedies.shortfall import stock_size
from partproof.mesh.blends import is_blend
from partproof.mesh.elements import Floats
from partproof.result import Result
from partproof.solve.elastic.tensors import von_mises
from partproof.study.improving.sides import Side, Sides
from partproof.tet_mesh import TET_EDGES
from partproof.units import Vector

# In mean walls: the region round a spot.
_REGION = 1.5
# A side counts if its rate is this share of the best one's.
_USEFUL = 0.15
# What a side's merit is multiplied by if it bounds a slot, and if it moves for another spot.
_IN_A_SLOT, _MOVING = 0.6, 3.0
_PARALLEL = -0.995
# Of a slot, the most that one side takes. Of a wall, the most that one step adds, and takes.
_OF_THE_GAP, _MOST_ADDED, _MOST_TAKEN = 0.3, 1.2, 0.5
# Spots within this share of the highest are mended with it, as on a part with two ears.
_TWIN = 0.75
# In walls: a fillet under the first radius is enlarged to the second.
_TIGHT, _AMPLE = 0.3, 0.5
_RAYS = 200
# Four Gauss points of a tetrahedron, and a ten-node one's shape functions there.
_GAUSS = 0.1381966 + 0.4472136 * np.eye(4)
_SHAPES = np.hstack([_GAUSS * (2 * _GAUSS - 1), 4 * _GAUSS[:, TET_EDGES].prod(axis=2)])


class Proposals:
    """`banned` are the sides and the fillets that have been tried, by a point on each."""

    def __init__(self, result: Result, sides: Sides) -> None:
        assert result.field is not None
        self.result, self.field, self.sides = result, result.field, sides
        self.mesh, self.wall = result.field.mesh, sides.body.wall

    def stronger(self, gain: float, banned: Collection[Vector], by_fillet: bool) -> list[Edit]:
        """For `gain` times the governing factor. Fillets weigh least, so they go first."""
        if by_fillet and (fillets := [e for e in self._fillets() if e.on[0] not in banned]):
            return fillets
        open_to_us = [
            own for own in self.sides.every if self.sides.point_on(own.faces[0]) not in banned
        ]
        moves: dict[Side, tuple[float, int, float]] = {}
        for at, share in self._spots():
            weights = self._rates(at)
            rates = {side: float(weights[side.facets].sum()) for side in open_to_us}
            wanted = 3 * ((gain * share) ** (1 / 3 if at is None else 1 / 2) - 1)
            wanted -= sum(rates[side] * move[0] for side, move in moves.items())
            ranked = self._ranked(rates, weights, moves)
            for best in ranked[:2]:
                if wanted < 0.02:
                    break
                # Two legs that share a load are thickened alike.
                alike = [
                    row
                    for row in ranked
                    if row is best or (at is None and self._is_twin(best, row[0], rates))
                ]
                each = wanted / sum(rates[row[0]] for row in alike)
                for side, facet, wall, room in alike:
                    size, facet, wall = moves.get(side, (0.0, facet, wall))
                    more = min(each, room - size)
                    moves[side], wanted = (size + more, facet, wall), wanted - more * rates[side]
        return [
            self.sides.moved(side, stock_size(size), facet, wall)
            for side, (size, facet, wall) in moves.items()
            if size > 0.02 * wall
        ]

    def _is_twin(
        self, row: tuple[Side, int, float, float], other: Side, rates: dict[Side, float]
    ) -> bool:
        """Of one size and as hard worked, and not the back of the same wall."""
        side, facet = row[:2]
        is_alike = math.isclose(side.area, other.area, rel_tol=0.02)
        is_alike &= rates[other] > _TWIN * rates[side]
        return is_alike and self.sides.walls.behind(np.array([facet]))[1][0] not in other.facets

    def _ranked(
        self, rates: dict[Side, float], weights: Floats, moving: Collection[Side]
    ) -> list[tuple[Side, int, float, float]]:
        """The best first, each with its most telling facet, the wall behind that, and its room."""
        least, rows = _USEFUL * max(rates.values(), default=0), []
        for side, rate in rates.items():
            if rate < least or rate <= 0:
                continue
            facets = side.facets[np.argsort(-weights[side.facets])[:_RAYS]]
            depths, exits = self.sides.walls.behind(facets[:15])
            middle = int(np.argsort(depths)[len(depths) // 2])
            facing = (self.sides.normals[facets[:15]] * self.sides.normals[exits]).sum(axis=1)
            gap = float(np.quantile(self.sides.gaps.behind(facets)[0], 0.2, method="lower"))
            merit = rate / math.sqrt(side.area) * (_IN_A_SLOT if gap < 4 * self.wall else 1)
            is_wall = np.median(facing) < _PARALLEL and depths[middle] ** 2 < side.area
            merit *= _MOVING * (side in moving) or 1
            wall = min(float(depths[middle]), self.sides.body.diagonal)
            room = min(
                _OF_THE_GAP * gap, _MOST_ADDED * min(wall / (1 + side.is_round), 2 * self.wall)
            )
            rows.append((side.is_round or is_wall, merit, (side, int(facets[middle]), wall, room)))
        # A face with none parallel behind it, as a gear's flank, is likelier to have a purpose.
        rows = [row for row in rows if row[0]] or rows
        return [row[2] for row in sorted(rows, key=lambda row: -row[1])]

    @cached_property
    def _mode(self) -> FailureMode:
        """Bending by compression is worst where the stress is, and not where the part sways."""
        first = self.result.governing_mode
        assert first is not None
        stressed = [m for m in self.result.failure_modes if m.stress and m.state == "missed"]
        if first.name == "buckling" and stressed:
            return min(stressed, key=lambda mode: mode.factor or 0)
        return first

    def _spots(self) -> Iterator[tuple[Vector | None, float]]:
        """With their share of the worst one's stress. A limit is of the whole part, as None, and
        so is the deflection that a compression acts on."""
        mode = self._mode
        is_limit = any(c.name == mode.name and not c.is_factor for c in self.result.criteria)
        if is_limit or mode.criterion == BENT or mode.at is None:
            yield None, 1.0
            return
        yield mode.at, 1.0
        yield from ((own.at, share) for own, share in self._twins(mode.at))

    def _twins(self, at: Vector) -> Iterator[tuple[HotSpot, float]]:
        spots = self.result.hot_spots
        near = [_judged(own) for own in spots if math.dist(own.at, at) < _REGION * self.wall]
        for own in spots if any(near) else ():
            if (share := _judged(own) / max(near)) > _TWIN:
                yield own, min(share, 1.0)

    @cached_property
    def _energy(self) -> tuple[Floats, Floats, Floats]:
        """Points in the volume with their share of it, and that of each facet's middle nodes."""
        field, mesh = self.field, self.mesh
        corners = mesh.points[mesh.tets[:, :4]]
        most = float(field.von_mises[~field.singular].max(initial=0)) or math.inf
        inside = von_mises(_SHAPES @ field.stress[mesh.tets]).clip(max=most) ** 2
        outside = field.von_mises[mesh.facets[:, 3:]].clip(max=most) ** 2
        return (
            _GAUSS @ corners,
            inside * self._volumes[:, None] / 4,
            outside * self.sides.areas[:, None] / 3,
        )

    def _rates(self, at: Vector | None) -> Floats:
        """For each facet, per mm that it moves."""
        points, inside, outside = self._energy
        if at is not None:

            def weights(where: Floats, centre: Floats) -> Floats:
                return np.exp(-(((where - centre) / (_REGION * self.wall)) ** 2).sum(axis=2))

            # About the spot itself, the face that it happens to lie on would always win.
            near = weights(points, np.array(at)) * self._volumes[:, None] + 1e-300
            centre = np.average(points.reshape(-1, 3), axis=0, weights=near.ravel())
            inside = inside * weights(points, centre)
            outside = outside * weights(self.mesh.points[self.mesh.facets[:, 3:]], centre)
        return outside.sum(axis=1) / (inside.sum() + 1e-300)

    @cached_property
    def _volumes(self) -> Floats:
        corners = self.mesh.points[self.mesh.tets[:, :4]]
        return np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6

    def _fillets(self) -> Iterator[Edit]:
        """A notch that may yield is no matter, nor a sharp corner unless it tires or breaks."""
        mode, body = self._mode, self.sides.body
        advised = [own.value for own in self.result.remedies if own.kind == "fillet"]
        may_crack = mode.name in ("fatigue", "fracture")
        is_peak = mode.name in ("yield", "creep") and self.result.section_factor is None
        if mode.at is None or not (may_crack or is_peak):
            return
        done: set[int] = set()
        for spot, _ in self._twins(mode.at):
            gaps = np.linalg.norm(self.sides.centres - spot.at, axis=1)
            wall = min(
                float(np.median(self.sides.walls.behind(np.argsort(gaps)[:30])[0])), 2 * self.wall
            )
            size = float(advised[0] or 0) if advised else stock_size(_AMPLE * wall)
            faces = [body.faces[n] for n in spot.faces if n not in done | self.sides.kept]
            blends = [own for own in faces if own.concave and is_blend(own)]
            if blends and spot.status != "singular":
                if (radius := blends[0].radius) < (size if advised else _TIGHT * wall):
                    done.update(chain := self._chain(blends[0].id))
                    yield Edit(
                        "fillet", tuple(map(self.sides.point_on, chain)), size, radius, spot.at
                    )
            elif may_crack and faces and "corner" in spot.reason:
                yield Edit("fillet", (spot.at,), size, 0.0, spot.at)

    def _chain(self, first: int) -> list[int]:
        """The blends of one radius that run on from one another."""
        faces, chain = self.sides.body.faces, [first]
        for number in chain:
            for own in (faces[n] for n in sorted(self.sides.neighbours[number]) if n not in chain):
                is_alike = math.isclose(own.radius, faces[first].radius, rel_tol=0.02)
                chain += [own.id] * (own.concave and is_blend(own) and is_alike)
        return chain

    def lighter(self, spare: float, thinnest: float, banned: Collection[Vector]) -> list[Edit]:
        """The walls that save most, if the stress may grow `spare` times."""
        field, mesh, rows = self.field, self.mesh, []
        judged = max(map(_judged, self.result.hot_spots), default=0.0) or field.von_mises.max()
        usage = (field.von_mises[mesh.facets].max(axis=1) / judged).clip(max=1) / spare
        for side in self.sides.every:
            is_plain = (side.normal or side.is_round) and not side.is_spline
            if not is_plain or self.sides.point_on(side.faces[0]) in banned:
                continue
            facets = side.facets[:: len(side.facets) // _RAYS + 1]
            depths, exits = self.sides.walls.behind(facets)
            met = np.isfinite(depths)
            facets, exits, depths = facets[met], exits[met], depths[met]
            widest = max(self.sides.body.faces[n].width for n in side.faces)
            # The end of a bar is no side of a wall.
            if not len(depths) or (side.normal and np.median(depths) > 2 * widest):
                continue
            is_bar = side.is_round and np.isin(mesh.facet_faces[exits], side.faces).mean() > 0.5
            left = np.maximum(usage[facets], usage[exits]) ** (1 / (2 + is_bar))
            room = np.minimum(depths * (1 - left.clip(1 - _MOST_TAKEN)), depths - thinnest)
            own = int(np.argsort(room)[len(room) // 20])
            size = math.floor(10 * room[own] / (1 + is_bar)) / 10
            if size > 0.03 * depths[own]:
                edit = self.sides.moved(side, -size, int(facets[own]), float(depths[own]))
                rows.append((size * side.area, side, set(mesh.facet_faces[exits].tolist()), edit))
        chosen: list[tuple[float, Side, set[int], Edit]] = []
        for row in sorted(rows, key=lambda row: -row[0]):
            # Two sides of one wall, or of one section, would both spend its margin.
            touched = row[2].union(*(self.sides.neighbours[n] for n in row[1].faces))
            is_apart = all(
                touched.isdisjoint(o[1].faces) and o[2].isdisjoint(row[1].faces) for o in chosen
            )
            chosen += [row] * (
                is_apart and len(chosen) < 4 and row[0] > 0.01 * self.sides.body.volumes[0]
            )
        return [row[3] for row in chosen]


def _judged(spot: HotSpot) -> float:
    return (spot.structural_stress or 0.0) if spot.status == "singular" else spot.von_mises
