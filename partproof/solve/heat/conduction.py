"""One unknown to a node, with the outer faces held at zero: a steady source, and cooling."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from partproof.solve.element import STIFFNESS, UNIT_MASS, point_gradients
from partproof.solve.linalg.arrays import Floats
from partproof.solve.linalg.scalar import ScalarSystem
from partproof.tet_mesh import Mesh

# Steps in the time that the thickest place takes to cool by a factor of e. More follow the thin
# places more closely, and each costs two substitutions.
_STEPS = 10
# Alexander's two stages share one matrix, and damp what the mesh cannot resolve.
_STAGE = 1 - math.sqrt(0.5)


class Conduction:
    """For a unit conductivity and heat capacity. `slopes` are (elements, points, 10, 3)."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.slopes, self.point_volumes = point_gradients(mesh)
        self.volumes = self.point_volumes.sum(axis=1)
        weighted = self.point_volumes[..., None, None] * self.slopes
        self._system = ScalarSystem(mesh.tets, len(mesh.points))
        self._conductance = self._system.assembled(
            (weighted @ self.slopes.swapaxes(2, 3)).sum(axis=1)
        )
        shares = self.point_volumes @ STIFFNESS.shapes
        self._contents = np.bincount(mesh.tets.ravel(), shares.ravel()).astype(float)

    def steady(self, held: NDArray[np.bool_]) -> Floats:
        """The field of a unit source all over, which is zero at the `held` nodes."""
        return self._system.inverse(self._conductance, held)(self._contents)

    def times_to_cool(self, held: NDArray[np.bool_], share: float, slowest: float) -> Floats:
        """When each node has fallen from one to `share`. `slowest` is about the time constant."""
        step = slowest / _STEPS
        capacity: sparse.csr_array = self._system.assembled(self.volumes[:, None, None] * UNIT_MASS)
        matrix = capacity.copy()
        matrix.data += _STAGE * step * self._conductance.data
        inverse = self._system.inverse(matrix, held)
        heat, before, times = self._contents, np.ones(len(held)), np.zeros(len(held))
        for count in range(100 * _STEPS):
            first = capacity @ inverse(heat)
            after = inverse(heat + (1 - _STAGE) / _STAGE * (first - heat))
            warm = (before > share) & ~held
            # Between steps the fall is taken as exponential.
            fall = np.log(before[warm] / after[warm].clip(1e-3 * share))
            times[warm] = step * (
                count + (np.log(before[warm] / share) / fall.clip(1e-9)).clip(0, 1)
            )
            if after.max() <= share:
                break
            heat, before = capacity @ after, after
        return times
