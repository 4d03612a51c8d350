"""The hand calculation: slits, discs and tubes in series, from the gates to the front.

It takes only the part's shape from the mesh: distances, volumes and the areas of its walls. The
melt reaches places in the order of their flow ratio: the path's length in wall thicknesses.
Between two such ratios, thick and thin walls have one shear stress, and so make one slit.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from partproof.analytic import melt_flow
from partproof.mesh.elements import Floats
from partproof.mesh.surface import surface
from partproof.solve.element import MASS
from partproof.solve.flow.cavity import Cavity
from partproof.solve.flow.gates import Inlet
from partproof.solve.flow.melt import Heat, Melt
from partproof.solve.linalg.arrays import Indices
from partproof.solve.patches import unit
from partproof.tet_mesh import TET_EDGES, Mesh

# More follow a changing section more closely, and scatter more on a coarse mesh.
_STRETCHES = 14
# Of the path's length. What lies further out of the way is full by then, and carries no flow.
_DETOUR = 0.15
# Perimeter squared over area, midway from a circle's to a square's.
_TUBE_BELOW = (4 * math.pi + 16) / 2
# A section that is less than half as deep as it is wide is no tube, however small its perimeter.
_FLAT_BELOW = 0.5
# Of the wall round about, which its end faces make too thin by less.
_WIDEST = 1.2
# Of the volume: what lies this near behind the front shows where that is.
_FRONT = 0.01
# Times that the walls' volume and area are shared with the neighbours. With fewer, the shortest
# path picks its way through the mesh's scatter, and is too short. Elements that are smaller than
# the wall need more to reach as far, or a section would be thin at its edges and thick between.
_SPREADS = 6
# The skin and the flow within it are found from each other, in so many half steps.
_SKIN_STEPS = 12
# In K. Beyond it no machine has the pressure.
_MOST_WARMED = 80.0


@dataclass(frozen=True)
class Stretch:
    """`size` is a slit's gap or a tube's radius, and `area` that of all its branches.

    The melt has filled the volume `beyond` since it passed here. `aspect` is a slit's gap over its
    width, and nought if it has no side walls. `run` is the length of a channel like this stretch
    that would cool the melt as the way to its middle has (Lighthill's integral).
    """

    run: float
    length: float
    area: float
    size: float
    aspect: float
    is_tube: bool
    beyond: float

    def _within(self, skin: float, flow: float) -> tuple[float, float, float, float]:
        """The speed, size, aspect and shear rate in what a skin so deep leaves open."""
        gap = max(1 - skin / self.size * (1 if self.is_tube else 2), 0.05)
        width = 1 - self.aspect * (1 - gap)
        speed, size = flow / self.area / gap / width, self.size * gap
        aspect = self.aspect * gap / width
        return speed, size, aspect, melt_flow.typical_shear_rate(speed, size, self.is_tube, aspect)

    def _skin(self, melt: Melt, heat: Heat, flow: float, warmed: float) -> float:
        skin = 0.0

        def depth_at(share: float) -> float:
            cooling = heat.diffusivity, self.beyond / flow, self.run, rate, skin
            return max(melt_flow.frozen_depth(share, *cooling) - (1 - share) * heat.film, 0)

        for _ in range(_SKIN_STEPS):
            rate = self._within(skin, flow)[-1]
            temperatures = heat.melt + warmed, heat.no_flow, heat.mould
            skin = (skin + melt_flow.skin_depth(melt.law, *temperatures, depth_at)) / 2
        return skin

    def drop(self, melt: Melt, flow: float, lost: float) -> float:
        """The pressure that is `lost` on the way here has warmed the melt."""
        skin = warmed = 0.0
        if heat := melt.heat:
            warmed = min(lost / heat.capacity, _MOST_WARMED)
            skin = self._skin(melt, heat, flow, warmed)
        speed, size, aspect, rate = self._within(skin, flow)
        viscosity = melt.viscosity(rate, warmed)
        if self.is_tube:
            return melt_flow.tube_pressure(viscosity, speed, self.length, size)
        wide = melt_flow.slit_pressure(viscosity, speed, self.length, size)
        return wide / melt_flow.flow_between_sides(aspect)


@dataclass(frozen=True, eq=False)
class FlowPath:
    """`leaves_at` is how many stretches along it each of the cavity's nodes draws its melt."""

    stretches: Sequence[Stretch]
    leaves_at: Floats

    def drops(self, melt: Melt, flow: float) -> list[float]:
        drops: list[float] = []
        for own in self.stretches:
            drops.append(own.drop(melt, flow, sum(drops)))
        return drops

    def pressures(self, drops: Sequence[float]) -> Floats:
        """At the cavity's nodes."""
        left = sum(drops) - np.cumsum([0, *drops])
        return np.interp(self.leaves_at, range(len(left)), left)


class LaidFlat:
    """A part by its flow ratio from the gates. `length` is the longest flow path, in mm."""

    def __init__(self, cavity: Cavity, inlets: Sequence[Inlet]) -> None:
        mesh, self._cavity = cavity.mesh, cavity
        self._skin = surface(mesh)
        gates = cavity.corners[np.concatenate([inlet.nodes for inlet in inlets])]
        walls = self._walls()
        self._ratio_from = _distances(mesh, walls)
        self._gaps, ratios = walls[mesh.tets].mean(axis=1), self._ratio_from(gates)
        self.length = float(_distances(mesh, np.ones(len(walls)))(gates).max())
        self._ratios, self._inside = ratios[cavity.corners], ratios[mesh.tets] @ MASS.shapes.T
        self._volumes = cavity.volumes[:, None] * MASS.weights / MASS.weights.sum()
        self._on_walls = self._skin.sample(ratios)
        # Paths zigzag from node to node, so their direction is taken over a few elements.
        slopes = cavity.gradient(self._ratios)
        ways = unit(cavity.at_nodes(slopes)[cavity.tets].mean(axis=1))
        self._slopes, ways = np.abs((slopes * ways).sum(axis=1)), ways[mesh.facet_tets]
        # A wall that the melt runs into holds it back no more than the air did.
        across = np.einsum("fqi,fi->fq", self._skin.normals, ways)
        self._wall_areas = self._skin.areas * np.sqrt((1 - across**2).clip(0))
        order = np.argsort(self._inside, axis=None)
        filled = np.cumsum(self._volumes.ravel()[order])
        self._filling = filled / filled[-1], self._inside.ravel()[order]

    def _walls(self) -> Floats:
        """At the mesh's nodes: twice the volume over the area of the walls round about.

        Walls count by how many face their way, so a side wall does not thin the slit beside it.
        """
        cavity, skin = self._cavity, self._skin
        facing = np.einsum("fq,fqi,fqj->fij", skin.areas, skin.normals, skin.normals)
        areas = np.zeros((len(cavity.points), 9))
        np.add.at(areas, cavity.local(cavity.mesh.facets[:, :3]), facing.reshape(-1, 1, 9) / 3)
        outer = np.flatnonzero(areas.any(axis=1))
        nearest = outer[KDTree(cavity.points[outer]).query(cavity.points)[1]]
        both = np.column_stack([np.bincount(nearest, cavity.node_volumes, len(areas)), areas])
        fineness = 2 * cavity.volumes.sum() / skin.areas.sum() / np.median(cavity.sizes)
        for _ in range(round(_SPREADS * max(fineness, 1) ** 2)):
            both = cavity.neighbours @ (both / cavity.neighbours.sum(axis=1)[:, None])
        ways = np.linalg.eigvalsh(both[nearest, 1:].reshape(-1, 3, 3))
        return cavity.on_all_nodes(2 * both[nearest, 0] * ways[:, -1] / (ways**2).sum(axis=1))

    def path(self, share: float) -> FlowPath:
        """When so much of the volume is full."""
        cavity, own = self._cavity, self._ratios
        behind, reached = np.interp([share - _FRONT, share], *self._filling)
        ahead = own >= min(reached, own.max())
        front = (ahead | (own >= behind)) & (cavity.neighbours @ ~ahead > 0)
        to_front = self._ratio_from(cavity.corners[front])[cavity.corners]
        is_on_the_way = ahead | (own + to_front < (1 + _DETOUR) * reached)
        live = is_on_the_way[cavity.tets].sum(axis=1) > 1
        # Shorter stretches near the gate, where a disc's section changes fastest.
        ends = reached * np.linspace(0, 1, _STRETCHES + 1) ** 1.5
        stretches: list[Stretch] = []
        leaves_at, swept = np.zeros(len(own)), 0.0
        for start, end in itertools.pairwise(ends):
            beyond = np.flatnonzero(own >= min(start, own.max()))
            labels = connected_components(cavity.neighbours[beyond][:, beyond])[1]
            branches = np.unique(labels[ahead[beyond]])
            on_path = np.zeros(len(own), bool)
            on_path[beyond[np.isin(labels, branches)]] = True
            elements = live & on_path[cavity.tets].any(axis=1)
            span = max(start, 1e-6 * reached), end
            if new := self._stretch(elements, span, reached, swept, len(branches)):
                along = ((own[on_path] - start) / (end - start)).clip(0, 1)
                leaves_at[on_path] = len(stretches) + along
                swept += new.length * new.area / new.size**2
                stretches.append(new)
        return FlowPath(stretches, leaves_at)

    def _stretch(
        self,
        elements: NDArray[np.bool_],
        span: tuple[float, float],
        reached: float,
        swept: float,
        branches: int,
    ) -> Stretch | None:
        (start, end), inside, on_walls = span, self._inside, self._on_walls
        volumes = (self._volumes * ((inside > start) & (inside <= end))).sum(axis=1) * elements
        here = elements[self._cavity.mesh.facet_tets, None] & (on_walls > start) & (on_walls <= end)
        volume, walls = volumes.sum(), self._wall_areas[here].sum()
        if not (volume > 0 and walls > 0):
            return None
        length = (end - start) * volume / (volumes @ self._slopes)
        normals = self._skin.normals[here]
        facing = np.linalg.eigvalsh(normals.T * self._wall_areas[here] @ normals)[-1] / walls
        # The rectangle of that perimeter, unless the walls face one way, as a disc's do.
        perimeter = walls**2 / (volume * length * branches)
        excess = max(perimeter / 8 - 1, 1)
        aspect = float(np.clip(1 / facing - 1, 0, excess - math.sqrt(excess**2 - 1)))
        is_tube = perimeter < _TUBE_BELOW and aspect > _FLAT_BELOW
        # Round a bend the melt runs into a wall and on, and that wall counts after all.
        round_about = (volumes @ self._gaps) / volume * (1 + aspect**2) / (1 + aspect)
        size = min(2 * volume / walls, _WIDEST * round_about)
        beyond = self._volumes[(inside > (start + end) / 2) & (inside <= reached)].sum()
        size, aspect = (size, 1.0) if is_tube else (size * (1 + aspect), aspect)
        run = swept * size**2 * length / volume + length / 2
        return Stretch(run, length, volume / length, size, aspect, is_tube, beyond)


def _distances(mesh: Mesh, units: Floats) -> Callable[[Indices], Floats]:
    """From some corners to each of the mesh's nodes, by straight lines across its elements.

    They are counted in the `units` of length that the nodes have.
    """
    count, (first, second) = len(mesh.points), np.triu_indices(10, 1)
    pairs = np.sort(np.stack([mesh.tets[:, first].ravel(), mesh.tets[:, second].ravel()]), axis=0)
    one, other = np.divmod(np.unique(pairs[0].astype(np.int64) * count + pairs[1]), count)
    lengths = np.linalg.norm(mesh.points[one] - mesh.points[other], axis=1)
    lengths *= (1 / units[one] + 1 / units[other]) / 2
    graph = sparse.csr_array((lengths, (one, other)), (count, count))

    def distance_from(corners: Indices) -> Floats:
        sources = np.isin(np.arange(count), corners)
        sources[mesh.tets[:, 4:][sources[mesh.tets[:, TET_EDGES]].all(axis=2)]] = True
        return dijkstra(graph, directed=False, indices=np.flatnonzero(sources), min_only=True)

    return distance_from
