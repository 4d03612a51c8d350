"""The mesh and its fields as mesh.msh and result.vtu, and back."""

from pathlib import Path

import meshio
import numpy as np
from numpy.typing import NDArray

from partproof.report.pictures.quantities import PRINCIPALS, principal_stresses
from partproof.result import Field
from partproof.tet_mesh import TET_SIDES, Mesh

_OWN_ARRAYS = ("displacement", "stress", "von_mises", "singular", *PRINCIPALS)


def write_field(field: Field, msh: Path, vtu: Path) -> None:
    mesh = field.mesh
    tags = [mesh.facet_faces.astype(np.int32), mesh.tet_solids.astype(np.int32)]
    cells = [("triangle6", mesh.facets), ("tetra10", mesh.tets)]
    tagged = meshio.Mesh(
        mesh.points, cells, cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags}
    )
    meshio.gmsh.write(msh, tagged, fmt_version="2.2", binary=True)
    arrays = {
        **field.extra,
        "displacement": field.displacement,
        "stress": field.stress,
        "von_mises": field.von_mises,
        **dict(zip(PRINCIPALS, principal_stresses(field.stress).T, strict=True)),
        "singular": field.singular.astype(np.uint8),
    }
    solved = meshio.Mesh(mesh.points, cells[1:], arrays, {"solid": tags[1:]})
    # Compressing saves a quarter of the size, and takes five times as long.
    meshio.vtu.write(vtu, solved, compression=None)


def read_field(msh: Path, vtu: Path) -> Field:
    """Raises whatever the readers raise on a damaged file."""
    tagged, solved = meshio.gmsh.read(msh), meshio.vtu.read(vtu)
    tets = solved.cells_dict["tetra10"].astype(np.int32)
    if not np.array_equal(tagged.cells_dict["tetra10"], tets):
        raise ValueError("they are of different meshes")
    facets = tagged.cells_dict["triangle6"].astype(np.int32)
    tags = tagged.cell_data_dict["gmsh:geometrical"]
    mesh = Mesh(
        points=solved.points,
        tets=tets,
        tet_solids=tags["tetra10"].astype(np.int32),
        facets=facets,
        facet_faces=tags["triangle6"].astype(np.int32),
        facet_tets=_owners(facets, tets),
    )
    arrays = solved.point_data
    return Field(
        mesh=mesh,
        displacement=arrays["displacement"],
        stress=arrays["stress"],
        von_mises=arrays["von_mises"],
        singular=arrays.get("singular", np.zeros(len(mesh.points))).astype(bool),
        extra={name: array for name, array in arrays.items() if name not in _OWN_ARRAYS},
    )


def _owners(facets: NDArray[np.int32], tets: NDArray[np.int32]) -> NDArray[np.int32]:
    """The element that each facet is an outward side of."""

    def keys(sides: NDArray[np.int32]) -> NDArray[np.int64]:
        # A side's least mid-node and the next in its winding name it, and tell front from back.
        middles = sides[:, 3:].astype(np.int64)
        first, rows = middles.argmin(axis=1), np.arange(len(sides))
        return middles[rows, first] << 32 | middles[rows, (first + 1) % 3]

    sides = keys(tets[:, TET_SIDES].reshape(-1, 6))
    order = np.argsort(sides)
    return (order[np.searchsorted(sides, keys(facets), sorter=order)] // 4).astype(np.int32)
