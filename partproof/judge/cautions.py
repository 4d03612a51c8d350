"""Warnings: where linear elasticity stops being true."""

from collections.abc import Iterator, Sequence

import numpy as np

from partproof.findings import HotSpot
from partproof.geometry.body import Body
from partproof.materials import Material
from partproof.model.model import Model
from partproof.solve.elastic.solution import Solution
from partproof.units import Vector

# Below this factor the warning calls the figures meaningless; higher would say so of a near miss.
_FAR_PAST_YIELD = 0.5
# Of the part's size, and as a strain. Less warns of springs that work; more misses a wrong unit.
_LARGE_DEFLECTION = 0.1
_LARGE_STRAIN = 0.05


def place(at: Vector) -> str:
    return "({:.4g}, {:.4g}, {:.4g}) mm".format(*(round(x, 6) + 0.0 for x in at))


def _sags_between_supports(solution: Solution) -> bool:
    """Whether supports lie on opposite sides of the place that moves most, across its path."""
    points, forces = solution.mesh.points, np.linalg.norm(solution.reactions, axis=1)
    top = (solution.displacement**2).sum(axis=1).argmax()
    path = solution.displacement[top] / np.linalg.norm(solution.displacement[top])
    # Only a reaction along the path bears the load; a plane of symmetry gives none.
    bearing = np.abs(solution.reactions @ path) > 1e-3 * forces.max()
    ways = (points[bearing] - points[top])[:: bearing.sum() // 300 + 1]
    ways -= np.outer(ways @ path, path)
    ways /= np.linalg.norm(ways, axis=1, keepdims=True) + 1e-300
    return bool((ways @ ways.T).min(initial=1) < -0.8)


def cautions(
    model: Model,
    body: Body,
    materials: Sequence[Material],
    solution: Solution,
    peak: HotSpot | None,
    factor: float | None,
    brittle: bool,
) -> Iterator[str]:
    moved = np.linalg.norm(solution.displacement, axis=1).max()
    if model.plasticity:
        pass
    elif factor is not None and factor < 1 and brittle:
        yield f"The stress is {1 / factor:.3g} times the ultimate strength: the part breaks."
    elif factor is not None and factor < _FAR_PAST_YIELD:
        yield (
            f"The stress is far past yield: {1 / factor:.3g} times the yield strength. Linear "
            "elasticity means nothing there; the part bends for good or breaks long before this "
            "load. Make it larger or reduce the load; limit_load = true finds what it carries."
        )
    elif factor is not None and factor < 1:
        yield (
            f"The stress is past yield, at {1 / factor:.3g} times the yield strength. The real "
            "stress is lower than shown and the part deforms for good: plasticity = true finds by "
            "how much."
        )
    stiffest = max(material.youngs_modulus for material in materials)
    if factor is None and peak and peak.von_mises > _LARGE_STRAIN * stiffest:
        yield (
            f"The strain reaches {peak.von_mises / stiffest:.0%}, which is past the "
            "linear range of most materials. Check the units of the loads and the modulus."
        )
    if model.large_deflection:
        return
    if moved > _LARGE_DEFLECTION * body.diagonal:
        yield (
            f"Large deflection: the part moves {moved / body.diagonal:.0%} of its size. A linear "
            "analysis holds only while the shape barely changes; set large_deflection = true."
        )
    elif moved > body.wall / 2 and _sags_between_supports(solution):
        yield (
            f"Large deflection between supports: the part moves {moved / body.wall:.2g} times its "
            "wall thickness. It then stretches as it bends, which a linear analysis leaves out; "
            "set large_deflection = true."
        )
