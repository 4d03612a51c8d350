"""How a part is printed, and what the other directions would give."""

import dataclasses
from collections.abc import Callable, Iterator

import numpy as np

from partproof.analysis.analysed import Analysed
from partproof.analysis.printing.laying import printed_solids
from partproof.findings import Table
from partproof.materials.layers import has_layers
from partproof.result import PrintDirection, PrintedResult, Result
from partproof.solve.elastic.infill import filling_of
from partproof.solve.elastic.mass import checked_volumes
from partproof.units.display import direction

_NOTE = (
    "The best comes first: one with no flat face to stand on must be a quarter stronger for that. "
    "An estimate is from the stress of the direction that was solved."
)


def with_printing(
    result: Result, found: Analysed, least_factor: Callable[[Analysed], float | None]
) -> Result:
    """`least_factor` is that of all the failure modes of an analysis."""
    if (printing := found.printing) is None:
        return result
    solved = printing.best or found
    assert solved.printing is not None
    directions = solved.printing.directions
    if solved.printing.up is not None:
        first = printing.directions[0].up
        taken, tires = solved.printing.taken, bool(solved.shaken)
        directions = tuple(_beside(taken, least_factor(solved), directions, tires))
        directions = tuple(sorted(directions, key=lambda own: own.up != first))
    given = (found.typed or found.model).printed
    skin = (*given.skin, given.infill) if given and not given.is_solid else ()
    printed = PrintedResult(printing.up, directions, *skin)
    solids = printed_solids(found.plan.materials)
    if len(solids) < len(found.plan.materials) == len(found.solved.body.whole_volumes):
        printed = dataclasses.replace(printed, solids=solids)
    has_choice = any(map(has_layers, found.plan.materials))
    tables = (*result.tables, *[_table(directions)] * has_choice)
    return _with_its_mass(dataclasses.replace(result, printed=printed, tables=tables), found)


def _beside(
    taken: PrintDirection, factor: float | None, directions: tuple[PrintDirection, ...], tires: bool
) -> Iterator[PrintDirection]:
    """Fatigue under a vibration, which the estimates leave out, lowers them all alike.

    Another such mode, as a limit on a force, is no worse for weaker layers, and only caps those.
    """
    share = min(factor / taken.factor, 1) if factor and taken.factor else 1
    for own in directions:
        if own is taken:
            yield dataclasses.replace(own, factor=factor, is_solved=True)
        elif own.factor and factor and not tires:
            yield dataclasses.replace(own, factor=max(share * own.factor, min(own.factor, factor)))
        else:
            yield dataclasses.replace(own, factor=own.factor and share * own.factor)


def _table(directions: tuple[PrintDirection, ...]) -> Table:
    columns = (("up", ""), ("least factor", ""), ("stands on", "mm^2"), ("by", ""))
    rows = tuple(
        (
            direction(own.up),
            own.factor,
            own.base or None,
            "solving" if own.is_solved else "estimate",
        )
        for own in directions
    )
    return Table("Directions to print it in", columns, rows, _NOTE)


def _with_its_mass(result: Result, found: Analysed) -> Result:
    """Less what the infill leaves empty."""
    mesh, materials = found.solved.mesh, found.plan.materials
    if (filling := filling_of(mesh, materials)) is None or result.mass is None:
        return result
    volumes = checked_volumes(mesh)
    whole, left = (
        np.bincount(mesh.tet_solids - 1, own) for own in (volumes, volumes * filling.mass)
    )
    densities = [own.density for own in materials]
    share = float(left @ densities / (whole @ densities))
    each = left / whole if len(left) == len(result.solids) else [share] * len(result.solids)
    solids = tuple(
        dataclasses.replace(own, mass=own.mass and float(own.mass * kept))
        for own, kept in zip(result.solids, each, strict=True)
    )
    return dataclasses.replace(result, mass=share * result.mass, solids=solids)
