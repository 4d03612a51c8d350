"""Steady conduction, with held temperatures, flux, sources, convection and contacts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from partproof.errors import AnalysisError, require
from partproof.geometry.body import Body
from partproof.materials import Material
from partproof.mesh.elements import Locator
from partproof.model.heat import ABSOLUTE_ZERO, Heat
from partproof.model.model import Model
from partproof.solve.contact.pairing import TOUCHING, find_contacts
from partproof.solve.element import EXTRAPOLATION, STIFFNESS, point_gradients
from partproof.solve.linalg.arrays import Floats, gathered
from partproof.solve.linalg.blocks import Blocks, lower_half
from partproof.solve.linalg.compiled import quiet_blas
from partproof.solve.linalg.conjugate_gradients import ConjugateGradients
from partproof.solve.linalg.multigrid import multigrid
from partproof.solve.patches import place, selected
from partproof.tet_mesh import Mesh

# From per metre, per square metre and per cubic metre to per millimetre.
_LINE, _AREA, _VOLUME = 1e-3, 1e-6, 1e-9
# What conducts as one piece has the resistance of this share of an element.
_PERFECT = 1e-4
# Of all the heat that passes: the most that may go unaccounted for.
_UNBALANCED = 1e-4


@dataclass(frozen=True, eq=False)
class Warmth:
    """Nodal `temperatures` in °C, and the heat in W that enters by each of the model's entries.

    `errors` are each element's share of the error in the flux. Call it for the rise over the
    `reference` at any points.
    """

    mesh: Mesh
    temperatures: Floats
    flows: tuple[float, ...]
    errors: Floats
    reference: float

    @cached_property
    def at_points(self) -> Floats:
        """At the elements' stiffness points."""
        return self.temperatures[self.mesh.tets] @ STIFFNESS.shapes.T

    @cached_property
    def _known(self) -> tuple[KDTree, Floats]:
        mesh = self.mesh
        points = np.vstack(
            [mesh.points, (STIFFNESS.shapes @ mesh.points[mesh.tets]).reshape(-1, 3)]
        )
        return KDTree(points), np.concatenate([self.temperatures, self.at_points.ravel()])

    def at(self, points: Floats) -> Floats:
        tree, known = self._known
        gaps, nearest = tree.query(points)
        found, elsewhere = known[nearest], gaps > 1e-9 * np.ptp(self.mesh.points)
        if elsewhere.any():
            tets, weights = Locator(self.mesh).find_all(points[elsewhere])
            found[elsewhere] = (weights * self.temperatures[self.mesh.tets[tets]]).sum(axis=1)
        return found

    def __call__(self, x: Floats, y: Floats, z: Floats) -> Floats:
        return self.at(np.column_stack([x, y, z])) - self.reference


def _assembled(nodes: np.ndarray, matrices: Floats, count: int) -> sparse.csr_array:
    width = nodes.shape[1]
    places = np.repeat(nodes, width, axis=1).ravel(), np.tile(nodes, width).ravel()
    return sparse.csr_array((matrices.ravel(), places), (count, count))


def _across_contacts(model: Model, body: Body, mesh: Mesh, of_solids: Floats) -> sparse.csr_array:
    """Faces that touch as drawn conduct, whatever the loads do to them."""
    total, touching = sparse.csr_array((len(mesh.points),) * 2), TOUCHING * body.diagonal
    for one in find_contacts(model, body, mesh, 0.01 * body.diagonal) if body.twins else ():
        if one.owner is None:
            areas = one.basis.areas * (one.terms.bonded | (one.gaps - one.overlap <= touching))
            perfect = (
                of_solids[np.array(one.solids) - 1].min() / _PERFECT / areas.max() ** 0.5
                if areas.any()
                else 0.0
            )
            given = one.terms.conductance
            jumps = one.basis.inverse @ one.relative
            total += (
                jumps.T
                @ sparse.diags_array(areas * (perfect if given is None else given * _AREA))
                @ jumps
            )
    total.eliminate_zeros()
    return total


def _terms(heat: Heat, mesh: Mesh, volumes: Floats) -> tuple[Floats, sparse.csr_array]:
    """The heat that enters at the nodes is the first, less the second times the temperatures."""
    count = len(mesh.points)
    none = sparse.csr_array((count, count))
    if heat.kind == "source":
        solids = int(mesh.tet_solids.max())
        require(
            heat.solid is None or 1 <= heat.solid <= solids,
            f"a source is in solid {heat.solid}, and the part has {solids}.",
        )
        own = (mesh.tet_solids == heat.solid) | (heat.solid is None)
        nodes, shares, unit = mesh.tets[own], volumes[own] @ STIFFNESS.shapes, _VOLUME
    else:
        patch = selected(mesh, heat.faces)
        nodes, shares, unit = patch.nodes, patch.areas @ patch.shapes, _AREA
    spread = np.bincount(nodes.ravel(), shares.ravel(), count).astype(float)
    if heat.kind == "convection":
        film = heat.coefficient * _AREA
        products = np.einsum("fq,qa,qb->fab", film * patch.areas, patch.shapes, patch.shapes)
        return film * heat.value * spread, _assembled(nodes, products, count)
    if heat.kind == "temperature":
        return 0 * spread, none
    return heat.value * spread * (1 / spread.sum() if heat.total else unit), none


def _require_levels(mesh: Mesh, matrix: sparse.csr_array, levelled: np.ndarray) -> None:
    groups = connected_components(matrix, directed=False)[1]
    adrift = np.unique(mesh.tet_solids[~np.isin(groups[mesh.tets[:, 0]], groups[levelled])])
    require(
        not len(adrift),
        f"nothing fixes the temperature of solid {', '.join(map(str, adrift))}: it touches no "
        "solid that has a held temperature or convection. Give it one of its own.",
    )


@quiet_blas()
def conduct(model: Model, body: Body, mesh: Mesh, materials: Sequence[Material]) -> Warmth:
    count, (slopes, volumes) = len(mesh.points), point_gradients(mesh)
    of_solids = _LINE * np.array([m.need("conductivity", "heat conduction") for m in materials])
    weights = of_solids[mesh.tet_solids - 1, None] * volumes
    matrices = (weights[..., None, None] * slopes @ slopes.swapaxes(2, 3)).sum(axis=1)
    within = _assembled(mesh.tets, matrices, count) + _across_contacts(model, body, mesh, of_solids)
    terms = [_terms(heat, mesh, volumes) for heat in model.heat]
    matrix, entering = sum((m for _, m in terms), within), np.sum([f for f, _ in terms], axis=0)

    holder, levelled, given = np.full(count, -1), np.zeros(count, bool), np.zeros(count)
    for index, heat in enumerate(model.heat):
        if heat.sets_level:
            facets = mesh.facets[mesh.facets_of(heat.faces)]
            levelled[facets] = True
            if heat.kind == "temperature":
                twice = (holder[facets] >= 0).all(axis=1) & (given[facets] != heat.value).all(
                    axis=1
                )
                require(not twice.any(), f"faces {heat.faces} are held at two temperatures.")
                holder[facets], given[facets] = index, heat.value
    _require_levels(mesh, matrix, levelled)
    # From a level near the answer, so that small differences keep their digits.
    level = next(heat.value for heat in model.heat if heat.sets_level)
    start, free = np.where(holder < 0, level, given), sparse.diags_array(1.0 * (holder < 0))
    held = free @ matrix @ free + sparse.diags_array((holder >= 0) * matrix.diagonal())
    half = lower_half(Blocks.of(held.tocsr().tobsr((1, 1))))
    regions = np.zeros(count, int)
    inverse = multigrid(half, mesh.points, mesh.tets, lambda p: np.ones((len(p), 1, 1)), regions)
    iteration = ConjugateGradients(half, np.empty((0, count)), inverse)
    temperatures = (
        start + iteration.solve(free @ (entering - matrix @ start), np.empty(0), 1e-10)[0]
    )

    coldest = int(temperatures.argmin())
    require(
        temperatures[coldest] > ABSOLUTE_ZERO,
        f"more heat is drawn out at {place(mesh.points[coldest])} than can reach it, even at "
        "absolute zero. Check the sign and the unit of each flux and source.",
    )
    lacking = matrix @ temperatures - entering
    flows = tuple(
        float((brought - taken @ temperatures).sum() + lacking[holder == index].sum())
        for index, (brought, taken) in enumerate(terms)
    )
    noise = 1e-12 * float(matrix.diagonal() @ np.abs(temperatures))
    if abs(sum(flows)) > _UNBALANCED * sum(map(abs, flows)) + noise:
        raise AnalysisError(
            f"the heat does not balance: {sum(flows):.3g} W is left over. Check for "
            "conductivities or coefficients that are far too large or too small."
        )
    errors = _errors(mesh, slopes, weights, temperatures)
    return Warmth(mesh, temperatures, flows, errors, model.reference_temperature)


def _errors(mesh: Mesh, slopes: Floats, weights: Floats, temperatures: Floats) -> Floats:
    """Zienkiewicz and Zhu's estimate, solid by solid."""
    gradients = np.einsum("eqni,en->eqi", slopes, temperatures[mesh.tets] - temperatures.mean())
    errors = np.zeros(len(mesh.tets))
    if np.ptp(temperatures) < 1e-9 * (1 + np.abs(temperatures).max()):
        return errors
    for solid in np.unique(mesh.tet_solids):
        own, count = mesh.tet_solids == solid, len(mesh.points)
        tets, raw = mesh.tets[own], EXTRAPOLATION @ gradients[own]
        sharers = np.bincount(tets.ravel(), minlength=count).clip(1)
        gaps = STIFFNESS.shapes @ ((gathered(tets, raw, count) / sharers[:, None])[tets] - raw)
        errors[own] = np.einsum("eq,eqi,eqi->e", weights[own], gaps, gaps)
    return errors / np.einsum("eq,eqi,eqi->", weights, gradients, gradients)
