"""The stiffness that a load takes away: by its stress, by turning with a wall, by its lever."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from partproof.materials import Material
from partproof.mesh.surface import triangle_shapes
from partproof.model.hydrostatic import Head
from partproof.model.loads import Force, Load, Pressure
from partproof.model.masses import InertialMoment
from partproof.model.supports import Support
from partproof.solve import patches
from partproof.solve.elastic import integrals
from partproof.solve.elastic.nodal_loads import evaluated
from partproof.solve.elastic.slivers import without_slivers
from partproof.solve.elastic.tensors import tensor
from partproof.solve.element import point_gradients
from partproof.solve.linalg.arrays import Floats, Indices, gathered
from partproof.tet_mesh import Mesh

# A pressure wraps the part if its net force is under this share of all that it pushes.
_WRAPS = 0.1
# Poisson's ratio, above which a pressure far past the shear modulus strains little.
_RUBBER = 0.47
# Where a facet's nodes lie in the unit triangle.
_NODES = np.array([(0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)])


class Softening:
    """Call it with a displacement (n, 3) for the forces with which the load then drives it on.

    `following` is the net force of the pressures that turn with the wall. Given `materials`, the
    mean stress in rubber does no work on a strain, as in a fluid; else a pad would seem to buckle
    once its pressure reached the shear modulus.
    """

    def __init__(
        self,
        mesh: Mesh,
        supports: Sequence[Support],
        loads: Sequence[Load],
        stress: Floats,
        materials: Sequence[Material] = (),
    ) -> None:
        stress = without_slivers(mesh, stress)
        self._mesh, self._stress, self._of_rubber = mesh, stress, None
        if (is_rubber := np.array([m.poissons_ratio > _RUBBER for m in materials])).any():
            mean = stress[..., :3].mean(axis=(1, 2)) * is_rubber[mesh.tet_solids - 1]
            self._of_rubber = np.column_stack([0 * mean, mean])
        self._of_stress = -integrals.stress_stiffness(mesh, stress)
        self._follower, self.following = sparse.csr_array((mesh.dofs,) * 2), np.zeros(3)
        for patch, pressure in _following_pressures(mesh, supports, loads):
            self._follower += _pressure_matrix(mesh, patch, pressure, _rise(mesh, patch, loads))
            self.following -= np.einsum("fq,fqi->i", pressure * patch.areas, patch.normals)
        self._of_pressure = _symmetric(self._follower)
        self._levers = [
            _lever(mesh, load) for load in loads if isinstance(load, Force) and load.at is not None
        ]
        self._levers += [
            _against_turning(
                mesh, patches.selected(mesh, own.faces), np.reshape(own.virial, (3, 3))
            )
            for own in loads
            if isinstance(own, InertialMoment)
        ]

    def __call__(self, moved: Floats) -> Floats:
        forces = self._of_stress @ moved + (self._of_pressure @ moved.ravel()).reshape(-1, 3)
        if self._of_rubber is not None:
            own = np.ascontiguousarray(moved)
            forces += integrals.stress_and_forces(self._mesh, self._of_rubber, own)[1].reshape(
                -1, 3
            )
        return self._with_levers(forces, moved)

    def drive(self, moved: Floats) -> Floats:
        """The forces that bend a part further once the load itself has moved it so.

        Only its turning counts: a block that is merely squashed is not bent. And the pressure's
        change is the true one, since made symmetric it has a line load along a free rim.
        """
        mesh, (gradients, volumes) = self._mesh, point_gradients(self._mesh)
        slopes = gradients.swapaxes(2, 3) @ moved[mesh.tets][:, None]
        turned = tensor(self._stress) @ (slopes - slopes.swapaxes(2, 3)) / 2
        each = (volumes[..., None, None] * gradients @ turned).sum(axis=1)
        pushed = (self._follower @ moved.ravel()).reshape(-1, 3)
        return self._with_levers(pushed - gathered(mesh.tets, each, len(moved)), moved)

    def _with_levers(self, forces: Floats, moved: Floats) -> Floats:
        for turns, moments in self._levers:
            forces += (moments @ (turns @ moved.ravel()) @ turns).reshape(-1, 3)
        return forces


def pressure_stiffness(
    mesh: Mesh, supports: Sequence[Support], loads: Sequence[Load]
) -> sparse.csr_array:
    """What the pressures that turn with the wall take away."""
    each = _following_pressures(mesh, supports, loads)
    matrices = (_pressure_matrix(mesh, p, pressure, _rise(mesh, p, loads)) for p, pressure in each)
    return _symmetric(sum(matrices, sparse.csr_array((mesh.dofs,) * 2)))


def _symmetric(matrix: sparse.csr_array) -> sparse.csr_array:
    return (matrix + matrix.T) / 2


def _following_pressures(
    mesh: Mesh, supports: Sequence[Support], loads: Sequence[Load]
) -> Iterator[tuple[patches.Patch, Floats]]:
    """Each connected patch on which the pressure is a fluid's, with its values.

    On a flat face or a free end, a pressure is more likely a way to spread a force. There it
    keeps its direction, which gives a column the lower load.
    """
    pressures = [load for load in loads if isinstance(load, Pressure)]
    if not pressures:
        return
    facets = np.unique(np.concatenate([mesh.facets_of(load.faces) for load in pressures]))
    held = [mesh.facets[mesh.facets_of(s.faces)].ravel() for s in supports if s.faces is not None]
    supported = np.concatenate([np.empty(0, int), *held])
    for own in _connected(mesh, facets):
        patch = patches.Patch.of(mesh, own)
        if np.ptp(patch.normals, axis=(0, 1)).max() < patches.SAME_DIRECTION:
            continue
        pressure = np.zeros(patch.areas.shape)
        for load in pressures:
            on = np.isin(own, mesh.facets_of(load.faces))
            if on.any():
                pressure[on] += evaluated(load.value, patch.points[on], "pressure")
        middles, sharers = np.unique(patch.nodes[:, 3:], return_counts=True)
        rim = middles[sharers == 1]
        forces = -(pressure * patch.areas)[..., None] * patch.normals
        net, centre = forces.sum(axis=(0, 1)), patch.mean(patch.points)
        squeezes = np.sum(forces * (patch.points - centre)) < 0
        mirrors = np.reshape(patches.mirror_normals(mesh, supports, patch.nodes), (-1, 3))
        net -= np.linalg.pinv(mirrors, patches.SAME_DIRECTION) @ mirrors @ net
        wraps = np.linalg.norm(net) < _WRAPS * np.abs(pressure * patch.areas).sum()
        if np.isin(rim, supported).all() or (squeezes and (wraps or _rests(mesh, supports, rim))):
            yield patch, pressure


def _rests(mesh: Mesh, supports: Sequence[Support], nodes: Indices) -> bool:
    """Whether a support other than a plane of symmetry holds some of these nodes."""
    return any(
        np.isin(mesh.facets[mesh.facets_of(support.faces)], nodes).any()
        and not patches.mirror_normals(mesh, [support], nodes)
        for support in supports
        if support.faces is not None
    )


def _connected(mesh: Mesh, facets: Indices) -> list[Indices]:
    middles = mesh.facets[facets, 3:]
    places = np.repeat(np.arange(len(facets)), 3), middles.ravel()
    touching = sparse.csr_array((np.ones(middles.size), places))
    count, labels = connected_components(touching @ touching.T, directed=False)
    return [facets[labels == label] for label in range(count)]


def _rise(mesh: Mesh, patch: patches.Patch, loads: Sequence[Load]) -> Floats:
    """The gradient (f, q, 3) of the liquids' pressure: a wall that sinks is pressed harder."""
    rise = np.zeros(patch.points.shape)
    for load in loads:
        if isinstance(load, Pressure) and isinstance(head := load.value, Head):
            on = np.isin(patch.facets, mesh.facets_of(load.faces))
            rise[on[:, None] & (evaluated(head, patch.points, "pressure") > 0)] += head.weight
    return rise


def _pressure_matrix(
    mesh: Mesh, patch: patches.Patch, pressure: Floats, rise: Floats
) -> sparse.csr_array:
    """The change of -p n dA = -p x_r × x_s with the displacement.

    It is symmetric only where the patch is closed or its rim is held.
    """
    slopes = triangle_shapes(patch.shapes @ _NODES)[1]
    by_r, by_s = (slopes[:, k] @ mesh.points[patch.nodes] for k in (0, 1))
    weights = pressure * patch.areas / np.linalg.norm(np.cross(by_r, by_s), axis=-1)
    turning = by_s[:, :, None] * slopes[:, 0, :, None] - by_r[:, :, None] * slopes[:, 1, :, None]
    axes = np.einsum("fq,qa,fqbi->fabi", weights, patch.shapes, turning, optimize=True)
    blocks = np.cross(np.eye(3), axes[..., None, :])
    if rise.any():
        pushed = patch.areas[..., None] * patch.normals
        terms = patch.shapes, patch.shapes, pushed, rise
        blocks -= np.einsum("qa,qb,fqi,fqj->fabij", *terms, optimize=True)
    unknowns = 3 * patch.nodes[..., None] + np.arange(3)
    rows = np.broadcast_to(unknowns[:, :, None, :, None], blocks.shape).ravel()
    columns = np.broadcast_to(unknowns[:, None, :, None, :], blocks.shape).ravel()
    return sparse.csr_array((blocks.ravel(), (rows, columns)), (mesh.dofs,) * 2)


def _lever(mesh: Mesh, load: Force) -> tuple[Floats, Floats]:
    """Rows that measure the faces' mean turn, and the moment that a turn frees.

    A force from a remote point swings with the faces, as on a rigid arm. The traction that
    stands for it has the same moment, but not the same height.
    """
    patch, force = patches.selected(mesh, load.faces), np.array(load.value)
    centre = patch.mean(patch.points)
    arm = np.array(load.at) - centre
    spread = patches.linear_traction(patch, force, np.cross(arm, force)).values
    missed = np.outer(force, arm) - np.einsum(
        "fq,fqi,fqj->ij", patch.areas, spread, patch.points - centre
    )
    return _against_turning(mesh, patch, missed)


def _against_turning(mesh: Mesh, patch: patches.Patch, virial: Floats) -> tuple[Floats, Floats]:
    """Of forces that keep their directions, on arms that turn with the patch."""
    turns = [
        patches.linear_traction(patch, np.zeros(3), axis).nodal_forces(len(mesh.points)).ravel()
        for axis in np.eye(3)
    ]
    return np.array(turns), (virial + virial.T) / 2 - np.trace(virial) * np.eye(3)
