"""The fields of one load case."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from partproof.tet_mesh import Mesh


@dataclass(frozen=True, eq=False)
class Resultant:
    """A force, and its moment about the origin."""

    force: NDArray[np.float64]
    moment: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Distributed:
    """The loads before they became nodal forces, by the nodes with their copies.

    `traction` (f, 6, 3) is at the nodes of the `facets` on which it is known, free ones too.
    """

    facets: NDArray[np.integer]
    traction: NDArray[np.float64]
    acceleration: NDArray[np.float64] | None

    def scaled(self, factor: float) -> "Distributed":
        acceleration = None if self.acceleration is None else factor * self.acceleration
        return Distributed(self.facets, factor * self.traction, acceleration)


@dataclass(frozen=True, eq=False)
class Solution:
    """Nodal displacement (n, 3) and recovered stress (n, 6: xx, yy, zz, xy, yz, xz).

    On a joint between solids, `stress` is that of the side with the higher von Mises; with
    several solids, `solid_stress` has each one's own, NaN at nodes outside it. `element_error`
    is the strain energy of each element's stress error, and `element_energy` that of its stress.
    `loads` are the nodal forces (n, 3) of the mechanical loads, and `reactions` those of all the
    supports. `support_reactions` follows the order of the supports. `holding` has a row of nodal
    forces for each support and then each fit. It goes on over the copies of nodes that a fit's far
    side has, whose displacements are `copies_moved`.
    """

    mesh: Mesh
    displacement: NDArray[np.float64]
    stress: NDArray[np.float64]
    von_mises: NDArray[np.float64]
    element_error: NDArray[np.float64]
    element_energy: NDArray[np.float64]
    loads: NDArray[np.float64]
    reactions: NDArray[np.float64]
    requested: Resultant
    applied: Resultant
    reaction: Resultant
    support_reactions: tuple[Resultant, ...]
    solid_stress: Mapping[int, NDArray[np.float64]] = field(default_factory=dict)
    free_motions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    method: str = ""
    iterations: int = 0
    holding: tuple[sparse.csr_array, ...] = ()
    copies_moved: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 3)))
    # Each element's own stress (elements, 4, 6) at its stiffness points, before any smoothing.
    point_stress: NDArray[np.float64] = field(default_factory=lambda: np.empty((0, 4, 6)))
    distributed: Distributed | None = None

    def forces_of(self, owner: int) -> NDArray[np.float64]:
        return self.holding[owner].toarray().reshape(-1, 3)

    def stress_in(self, solid: int | None) -> NDArray[np.float64]:
        return self.stress if solid is None else self.solid_stress.get(solid, self.stress)


@dataclass(frozen=True, eq=False)
class Modes:
    """Frequencies in Hz or buckling factors, lowest first, with shapes (modes, n, 3).

    `planes` has the name and the role of each plane that the model slides on. Unless `is_whole`,
    the whole part could not be built from them, and only the symmetric modes were found.
    """

    values: NDArray[np.float64]
    shapes: NDArray[np.float64]
    planes: tuple[tuple[str, str], ...] = ()
    is_whole: bool = True
    # Each element's share (modes, elements) of the error in a mode's strain energy.
    errors: NDArray[np.float32] = field(
        default_factory=lambda: np.empty((0, 0), np.float32), kw_only=True
    )


@dataclass(frozen=True, eq=False)
class Buckle:
    """One way to buckle, with its own nodal `stress` (n, 6) to any scale.

    `compression` is the load's mean over the sections that buckle. `by_bending` is the share of
    the drive that comes from bending or shear instead. The mode is antisymmetric about the planes
    `crossed`, and `is_supposed` if one of those may be a floor. `steadied` is the share by
    which the sag before it buckles stiffens the mode: of a beam, about (I₂ + G J / E) / 2 I₁.
    `slack` is 0 if the load pulls on all the fibres that the mode bends, 0.25 if it only shears
    them, and about 0.6 in a bent beam.
    """

    factor: float
    stress: NDArray[np.float32]
    compression: float
    by_bending: float
    crossed: tuple[str, ...]
    is_supposed: bool
    steadied: float = 0.0
    slack: float = 1.0


@dataclass(frozen=True, eq=False)
class Buckling(Modes):
    """At λ times the loads, second-order theory adds the stress Σ λ² terms / (1 - λ rates)."""

    cut_faces: tuple[int, ...] = ()
    buckles: tuple[Buckle, ...] = ()
    rates: NDArray[np.float64] = field(default_factory=lambda: np.empty(0))
    terms: NDArray[np.float32] = field(default_factory=lambda: np.empty((0, 0, 6), np.float32))

    def below(self, limit: float) -> "Buckling":
        kept, buckles = self.values < limit, tuple(b for b in self.buckles if b.factor < limit)
        return replace(self, values=self.values[kept], shapes=self.shapes[kept], buckles=buckles)

    def scaled(self, factor: float) -> "Buckling":
        """For loads that are so many times larger."""
        buckles = (
            replace(b, factor=b.factor / factor, compression=b.compression * factor)
            for b in self.buckles
        )
        return replace(
            self,
            values=self.values / factor,
            buckles=tuple(buckles),
            rates=self.rates * factor,
            terms=self.terms * np.float32(factor**2),
        )
