"""How far a body that only friction holds is from sliding."""

from __future__ import annotations

import math

import numpy as np

from partproof.solve.contact.contacts import outer
from partproof.solve.nonlinear.equations import Equations
from partproof.solve.nonlinear.loading import Loading
from partproof.solve.nonlinear.newton import State

# Reweighted least squares; the factor is good to a thousandth after half as many.
_PASSES = 60


def sliding_factor(equations: Equations, loading: Loading, state: State) -> tuple[float, str]:
    """Coulomb's limit over what drives the slide, with the pressures as they are; and the motion.

    It is the least, over the rigid motions that only friction resists, of its work over the loads'.
    """
    contacts, loose, now = equations.contacts, equations.loose, state.pressing
    placed = contacts.placed(state.moved, state.demand.overlap)
    across = outer(placed.normals, placed.normals) * (now.pushes != 0)[:, None, None]
    bolted = np.tile(np.eye(3), (equations.fasteners.ties.nodes, 1, 1))
    springs = np.concatenate([np.where(contacts.bonded[:, None, None], np.eye(3), across), bolted])
    free = loose.unheld(equations.ties(placed.ties), springs, equations.rows)[0]
    loads, bounds = equations.padded(loading.forces(state.demand)), contacts.friction * now.pushes
    if not bounds.any() or loose.driven(free, loads, np.linalg.norm(loads, axis=1)) is None:
        return math.inf, ""
    slips = np.tensordot(free.T, loose.crossing(placed.ties), 1)
    works, weights = free.T @ np.tensordot(loose.fields, loads), bounds
    for _ in range(_PASSES):
        resisting = np.einsum("ani,n,bni->ab", slips, weights, slips)
        motion = np.linalg.pinv(resisting, 1e-10, hermitian=True) @ works
        motion /= motion @ works + 1e-300
        sizes = np.linalg.norm(np.tensordot(motion, slips, 1), axis=1)
        weights = bounds / sizes.clip(1e-4 * sizes.max() + 1e-300)
    return (float(bounds @ sizes), loose.name(free @ motion)) if motion.any() else (math.inf, "")
