"""The model as a CalculiX input deck, to have the result checked by another program."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike

from partproof.judge.examination import SolvedAs
from partproof.materials import Material
from partproof.model.checks import Fit
from partproof.model.loads import Load
from partproof.model.supports import Support
from partproof.solve.elastic.balance import FreeMotions
from partproof.solve.elastic.bodies import separate
from partproof.solve.elastic.elimination import Equations, eliminated
from partproof.solve.elastic.nodal_loads import is_warmed, mechanical_loads, temperatures
from partproof.solve.elastic.restraint import Restraint
from partproof.solve.elastic.seating import AS_GIVEN, Seating
from partproof.solve.elastic.spring_beds import SpringBed
from partproof.tet_mesh import Mesh

# CalculiX reads the first 20 characters of a number and silently drops the rest.
_REAL = "%.12e"


def _lines(form: str, *columns: ArrayLike) -> str:
    table = np.column_stack(columns)
    return (form + "\n") * len(table) % tuple(table.ravel().tolist())


def _on_unknowns(unknowns: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, ...]:
    return unknowns // 3 + 1, unknowns % 3 + 1, values


def _solids(mesh: Mesh, materials: Sequence[Material], warmed: bool) -> Iterator[str]:
    for solid, material in enumerate(materials, 1):
        own = np.flatnonzero(mesh.tet_solids == solid)
        yield f"*ELEMENT, TYPE=C3D10, ELSET=SOLID{solid}\n"
        yield _lines(",".join(["%d"] * 11), own + 1, mesh.tets[own] + 1)
        label = " ".join(material.name.encode("ascii", "replace").decode().split())[:100]
        yield f"** {label}\n*MATERIAL, NAME=MATERIAL{solid}\n*ELASTIC\n"
        yield f"{_REAL},{_REAL}\n" % (material.youngs_modulus, material.poissons_ratio)
        if material.density is not None:
            yield f"*DENSITY\n{_REAL}\n" % (material.density * 1e-12)
        if warmed:
            expansion = material.need("thermal_expansion", "a temperature load")
            yield f"*EXPANSION, ZERO=0\n{_REAL}\n" % expansion
        yield f"*SOLID SECTION, ELSET=SOLID{solid}, MATERIAL=MATERIAL{solid}\n"


def _springs(beds: Sequence[SpringBed], node: int, element: int) -> Iterator[str]:
    """Each point of a bed is a new node on grounded springs, tied to the nodes of its facet.

    The new nodes and elements are numbered after `node` and `element`.
    """
    for bed in beds:
        tied, weights = bed.stretches.indices.reshape(-1, 6), bed.stretches.data.reshape(-1, 6)
        own = node + 1 + np.arange(len(tied))
        node += len(own)
        yield "*NODE\n" + _lines("%d,0,0,0", own)
        for idle in np.flatnonzero(bed.stiffness.diagonal() == 0) + 1:
            yield "*BOUNDARY\n" + _lines(f"%d,{idle}", own)
        for axis in np.flatnonzero(bed.stiffness.diagonal()) + 1:
            name = f"ELSET=SPRING{bed.owner + 1}{'XYZ'[axis - 1]}"
            yield f"*ELEMENT, TYPE=SPRING1, {name}\n"
            yield _lines("%d,%d", element + 1 + np.arange(len(own)), own)
            element += len(own)
            yield f"*SPRING, {name}\n{axis}\n{_REAL}\n" % bed.stiffness[axis - 1, axis - 1]
            terms = np.dstack([tied + 1, weights]).reshape(len(own), -1)
            yield "*EQUATION\n" + _lines(
                f"7\n%d,{axis},-1" + f"\n%d,{axis},{_REAL}" * 6, own, terms
            )


def _holds(groups: Sequence[Equations], unit_node: int) -> Iterator[str]:
    """An equation's right-hand side is a multiple of `unit_node`, which is moved by 1."""
    boundary, equations, needs_unit = [], [], False
    for group in groups:
        starts, others, weights = group.others.indptr, group.others.indices, group.others.data
        alone = np.diff(starts) == 0
        nodes, axes, values = _on_unknowns(group.dependent[alone], group.values[alone])
        boundary.append(_lines(f"%d,%d,%d,{_REAL}", nodes, axes, axes, values))
        for row in np.flatnonzero(~alone):
            span = slice(starts[row], starts[row + 1])
            terms = [(group.dependent[row], 1.0), *zip(others[span], weights[span], strict=True)]
            if group.values[row]:
                terms.append((3 * (unit_node - 1), -group.values[row]))
                needs_unit = True
            equations.append(f"{len(terms)}\n")
            equations += [f"%d,%d,{_REAL}\n" % (u // 3 + 1, u % 3 + 1, w) for u, w in terms]
    if needs_unit:
        yield f"*NODE\n{unit_node},0,0,0\n"
        boundary.append(f"{unit_node},1,1,1\n")
    if equations:
        yield from ("*EQUATION\n", *equations)
    yield "*STEP\n*STATIC\n"
    if any(boundary):
        yield from ("*BOUNDARY\n", *boundary)


def deck(
    mesh: Mesh,
    materials: Sequence[Material],
    supports: Sequence[Support],
    loads: Sequence[Load],
    fits: Sequence[Fit] = (),
    seating: Seating = AS_GIVEN,
) -> str:
    """One static step. Nodes and elements keep the mesh's order, counted from 1."""
    bodies = separate(mesh, fits)
    parted, restraint = bodies.mesh, Restraint(bodies, supports, fits, seating)
    free = FreeMotions(restraint, materials)
    nodal = mechanical_loads(parted, materials, supports, loads)
    forces = sum((load.forces.ravel() for load in nodal), np.zeros(parted.dofs))
    forces = free.balanced(forces)
    loaded = np.flatnonzero(forces)
    warmed = is_warmed(loads)
    numbers = np.arange(1, len(parted.points) + 1)

    text = ["*HEADING\npartproof model, in mm, N, MPa, tonne and s\n"]
    if free.names:
        text.append(
            "** The part is free to move. Single nodes stop it here and carry no force, so the\n"
            "** displacements differ from partproof's by a rigid motion.\n"
        )
    text += ["*NODE, NSET=NALL\n", _lines(f"%d,{_REAL},{_REAL},{_REAL}", numbers, parted.points)]
    text += _solids(parted, materials, warmed)
    if warmed:
        text.append("*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL,0\n")
    text += _springs(restraint.beds, len(numbers) + 1, len(parted.tets))
    text += _holds(eliminated(restraint, restraint.anchors(free.fields)), len(numbers) + 1)
    if len(loaded):
        text += ["*CLOAD\n", _lines(f"%d,%d,{_REAL}", *_on_unknowns(loaded, forces[loaded]))]
    if warmed:
        text += [
            "*TEMPERATURE\n",
            _lines(f"%d,{_REAL}", numbers, temperatures(parted.points, loads)),
        ]
    text.append("*NODE FILE\nU\n*EL FILE\nS\n*END STEP\n")
    return "".join(text)


def deck_of(solved: SolvedAs) -> str:
    model = solved.model
    given = solved.mesh, solved.materials, model.supports, solved.loads
    return deck(*given, model.fits, solved.seating)
