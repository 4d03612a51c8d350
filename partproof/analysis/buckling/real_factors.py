"""One load case on one mesh: the multiples of its loads at which the real part gives way."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from partproof.analysis.buckling.lasting import lasting_strengths
from partproof.analysis.buckling.mode_kinds import Kind, kind_of
from partproof.analytic.layer_strength import layer_usage
from partproof.analytic.members import buckling_curves as curves
from partproof.materials import Material
from partproof.materials.layers import has_layers, strengths_across, up_of, weakest_share
from partproof.mesh.elements import Floats
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.solve.elastic.solution import Buckle
from partproof.solve.elastic.tensors import von_mises
from partproof.solve.linalg.arrays import Indices

# A mode takes part where its stress reaches this share of its highest.
_TAKES_PART = 0.2
# Nodes among which a peak of the final mesh is looked for on another: about one element's.
_NEAR = 10
# Tipping comes to count in a print above the standard's limit, and not below it: the layers' low
# shear modulus would else have a square bar tip before they part.
_PRINT_TIPS_FROM = (0.4, 0.45)
# A beam that is as stiff sideways as in its plane cannot tip (EN 1993-1-1, 6.3.2.1), though it has
# an eigenvalue. Its sag steadies a round or square one by 0.75, and one of 1 : 1.5 by 0.3.
_TOO_STEADY_TO_TIP = (0.45, 0.65)
# A beam tips by the bow of its compressed side. A ring that pressure inside might roll over has no
# such side. The upper figure is a flat bar's whose pull is 0.6 of its bending stress.
_TOO_TAUT_TO_TIP = (0.04, 0.08)


@dataclass(frozen=True, eq=False)
class Collapse:
    """The real part's `factor` in one mode. `source` names a member's buckling curve."""

    factor: float
    buckle: Buckle
    kind: Kind
    source: str = ""


@dataclass(frozen=True, eq=False)
class Factors:
    """`bent` is for first yield with second-order bending. `supposed` needs a floor to be a cut.

    `stiffness` is the share of the modulus that lasts, which all but `perfect` allow for.
    Under the loads as they are, second-order bending multiplies the highest stress by `growth`.
    """

    perfect: float = math.inf
    bent: float = math.inf
    real: Collapse | None = None
    supposed: Collapse | None = None
    stiffness: float = 1.0
    growth: float = 1.0

    @property
    def least(self) -> float:
        return min(self.perfect, self.bent, self.real.factor if self.real else math.inf)


def _equivalent(solved: SolvedMesh, nodes: Indices) -> Callable[[Floats], Floats]:
    """Von Mises at these nodes; in a print, the pull at its worst angle that is as bad.

    A print's `lasting_strengths` are for that pull. A stress along the layers uses less of them.
    """
    mesh, prints = solved.mesh, []
    for solid, material in enumerate(solved.materials, 1):
        along = material.yield_strength or material.ultimate_strength
        if along and has_layers(material):
            alone = ~np.isin(nodes, mesh.tets[mesh.tet_solids != solid])
            prints.append((alone, material, along))

    def of(stress: Floats) -> Floats:
        found = von_mises(stress)
        for own, material, along in prints:
            parting = layer_usage(stress[own], up_of(material), *strengths_across(material))
            found[own] = weakest_share(material) * np.maximum(found[own], along * parting)
        return found

    return of


class _Usage:
    """Stress over strength at the surface nodes, made to agree with the safety factor.

    A stress that the safety factor leaves out, at a singular spot say, is scaled down to the
    highest that it covers. Its growth is scaled alike, so a clamped root still counts.
    """

    def __init__(
        self, solved: SolvedMesh, final: SolvedMesh, case: str, factor: float, stiffness: float
    ) -> None:
        self.nodes = nodes = np.unique(solved.mesh.facets)
        self.most, self.strengths = 1 / factor, lasting_strengths(solved)[nodes]
        stress, found = solved.solutions[case].stress[nodes], solved.buckling[case]
        self.equivalent = _equivalent(solved, nodes)
        linear = self.equivalent(stress) / self.strengths + 1e-300
        self.linear = np.minimum(linear, self.most)
        # This mesh may be too coarse for the notch that sets the safety factor.
        own = final.solutions[case]
        peaks = own.von_mises
        if any(map(has_layers, final.materials)):
            peaks = _equivalent(final, np.arange(len(peaks)))(own.stress)
        covered = np.minimum(peaks / lasting_strengths(final), self.most)
        peak = final.mesh.points[(covered * np.where(final.depth < 1, 0.97, 1)).argmax()]
        near = np.argsort(np.linalg.norm(solved.mesh.points[nodes] - peak, axis=1))[:_NEAR]
        self.linear[near[linear[near].argmax()]] = self.most
        scale = (self.linear / linear / self.strengths)[:, None]
        self._stress, self._terms = scale * stress, scale * found.terms[:, nodes]
        self.stiffness = stiffness
        self._rates = found.rates / self.stiffness

    def at(self, factor: float) -> Floats:
        growth = factor**2 / self.stiffness / (1 - factor * self._rates)
        return self.equivalent(factor * self._stress + np.tensordot(growth, self._terms, 1))

    def first_yield(self, below: float, more: Callable[[float], Floats | float]) -> float:
        """The multiple of the loads at which this usage and `more` reach 1, or else `below`."""

        def excess(factor: float) -> float:
            return float((self.at(factor) + more(factor)).max() - 1)

        below = min(below, 1 / self.most, 1 / self._rates.max(initial=1e-300))
        top = below * (1 - 1e-6)
        # Most runs never get here, and this import is a fiftieth of their time.
        from scipy.optimize import brentq

        return below if excess(top) <= 0 else float(brentq(excess, 0, top, rtol=1e-6))


def factors_of(
    solved: SolvedMesh, final: SolvedMesh, case: str, yield_factor: float | None, stiffness: float
) -> Factors:
    """`solved` has the case's buckling, of whose factors creep leaves the share `stiffness`.

    `yield_factor` is the `final` mesh's lasting one.
    """
    found = solved.buckling[case]
    if not found.buckles:
        return Factors()
    rated = yield_factor and np.isfinite(lasting_strengths(solved)).all()
    usage = _Usage(solved, final, case, yield_factor, stiffness) if yield_factor and rated else None
    perfect, collapses = float(min(found.values, default=math.inf)), []
    for buckle in found.buckles:
        kind = kind_of(solved, case, buckle)
        ideal, source = stiffness * buckle.factor, ""
        if usage is None:
            factor = ideal * (kind.curve.alpha if kind.curve else 1)
        elif kind.name == "member":
            factor, source = _bowed(solved, usage, buckle, ideal)
        else:
            factor = _dented(solved, usage, buckle, kind, ideal)
        collapses.append(Collapse(float(factor), buckle, kind, source))

    def first(supposed: bool) -> Collapse | None:
        own = (c for c in collapses if c.buckle.is_supposed == supposed)
        return min(own, key=lambda collapse: collapse.factor, default=None)

    bent, growth = math.inf, 1.0
    if usage:
        bent = usage.first_yield(stiffness * perfect, lambda _: 0.0)
        growth = float(usage.at(1).max() / usage.most) if bent > 1 else math.inf
    return Factors(perfect, bent, first(False), first(True), stiffness, growth)


def _dented(solved: SolvedMesh, usage: _Usage, buckle: Buckle, kind: Kind, ideal: float) -> float:
    """A plate or a shell, by its curve.

    In a print that is for the plastic, and again for the layers, to which a dent matters only by
    the share of its stress that they carry. An upright tube's dents bend it mostly along them.
    """
    stress = buckle.stress[usage.nodes].astype(float)
    sizes = von_mises(stress)
    strength = usage.strengths[sizes.argmax()]
    reduction = kind.curve.reduction if kind.curve else curves.plate_reduction

    def gives_way(squashes: float, share: float = 1.0) -> float:
        return min(ideal, squashes * reduction(math.sqrt(share * squashes / ideal)))

    squashes = 1 / min(kind.membrane / strength + 1e-300, usage.most)
    material = _material_at(solved, usage.nodes[sizes.argmax()])
    if not has_layers(material):
        return gives_way(squashes)
    harms = np.maximum(usage.equivalent(stress), usage.equivalent(-stress))
    share = min(float(harms @ sizes / (sizes @ sizes)), 1.0)
    along = strength / weakest_share(material) / (kind.membrane + 1e-100)
    return min(gives_way(max(along, squashes)), gives_way(squashes, share))


def _material_at(solved: SolvedMesh, node: int) -> Material:
    return solved.materials[solved.mesh.tet_solids[(solved.mesh.tets == node).any(axis=1)][0] - 1]


def _bowed(solved: SolvedMesh, usage: _Usage, buckle: Buckle, ideal: float) -> tuple[float, str]:
    """First yield of a member that is bowed in the mode's shape (Perry; EN 1993-1-1, 5.3.2).

    The bow is sized by the compression alone, and adds to the second-order stress where the mode
    bends. Where bending drives the mode, it is sized by the highest stress and adds to that, which
    is the standard's general method (6.3.4).
    """
    shape = von_mises(buckle.stress[usage.nodes]) / usage.strengths
    clear = solved.depth[usage.nodes] >= 1
    critical = (shape * clear if clear.any() else shape).argmax()
    shape = np.minimum(shape / shape[critical], 1)
    takes_part = shape > _TAKES_PART
    tips = buckle.by_bending * float(np.interp(buckle.steadied, _TOO_STEADY_TO_TIP, (1, 0)))
    tips *= float(np.interp(buckle.slack, _TOO_TAUT_TO_TIP, (0, 1)))
    pressed = min(buckle.compression / usage.strengths[critical], usage.most)
    direct = pressed + tips * (usage.linear[takes_part].max() - pressed)
    shape += tips * (1 - shape) * takes_part
    slenderness = 1 / math.sqrt(direct * ideal + 1e-300)
    material = _material_at(solved, usage.nodes[critical])
    column = curves.column_curve(material.kind, slenderness)
    as_column = (1 - tips) * column.bow_ratio(slenderness)
    bow = direct * (as_column + tips * curves.tipping_bow_ratio(slenderness)) * shape
    if has_layers(material):
        # Where it is too stocky to tip, its bending adds nothing to a column's bow either.
        counts = float(np.interp(slenderness, _PRINT_TIPS_FROM, (0, 1)))
        bow = counts * bow + (1 - counts) * min(pressed, direct) * as_column * shape
    factor = usage.first_yield(ideal, lambda factor: bow * factor / (1 - factor / ideal))
    return factor, (curves.TIPPING if tips > 0.5 else column).source
