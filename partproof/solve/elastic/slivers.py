"""Elements of next to no volume, whose own stress means nothing."""

import numpy as np
from scipy import sparse

from partproof.solve.linalg.arrays import Floats
from partproof.tet_mesh import Mesh

# Volume over the longest edge cubed: 0.12 in a regular element, 0.002 in one 100 times as wide as
# it is thick.
_FLAT = 1e-4
# Of the volume round its corners. The elements of a foil or a wire are flat too, but all alike.
_NEGLIGIBLE = 1e-3


def without_slivers(mesh: Mesh, stress: Floats) -> Floats:
    """The stress (elements, points, 6), with each sliver given the mean of the solid around it.

    A sliver lies where a drawing's faces almost meet. It stores no energy, so the solve leaves its
    strain almost free, and under that stress it would buckle by itself.
    """
    corners = mesh.points[mesh.tets[:, :4]]
    volumes = np.abs(np.linalg.det(corners[:, 1:] - corners[:, :1])) / 6
    first, second = np.triu_indices(4, 1)
    longest = np.linalg.norm(corners[:, first] - corners[:, second], axis=2).max(axis=1)
    flat = np.flatnonzero(volumes < _FLAT * longest**3)
    if not flat.size:
        return stress
    own = mesh.tets[:, :4] + len(mesh.points) * (mesh.tet_solids[:, None].astype(int) - 1)
    at_corners = sparse.csr_array((np.ones(own.size), (np.arange(own.size) // 4, own.ravel())))
    touching = (at_corners[flat] @ at_corners.T).sign()
    around = touching @ volumes
    means = touching @ (volumes[:, None] * stress.mean(axis=1)) / around[:, None]
    is_sliver, mended = volumes[flat] < _NEGLIGIBLE * around, stress.copy()
    mended[flat[is_sliver]] = means[is_sliver, None]
    return mended
