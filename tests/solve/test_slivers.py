import math

import numpy as np
from pytest import approx

from partproof import Fixed, Force
from partproof.solve.elastic import modes
from partproof.solve.elastic.slivers import without_slivers
from partproof.solve.elastic.structure import Structure
from tests.solve.meshes import STEEL, E, box, mapped


def test_the_stray_stress_of_slivers_along_its_edge_leaves_a_post_with_eulers_load():
    def place(x, y, z):
        return 40 * x, *(np.interp(t, [0, 2 / 3, 1], [0, n - 1e-4, n]) for t, n in ((y, 4), (z, 3)))

    mesh, euler = mapped(place, (10, 3, 3), "xyz"), math.pi**2 * E * 9 / 80**2
    structure, loads = Structure(mesh, [STEEL], [Fixed("x0")]), [Force("x1", (-euler, 0, 0))]
    solution = structure.solve(loads)
    on_edge = (mesh.points[mesh.tets, 1:] > (3.99, 2.99)).all(axis=(1, 2))
    stray = solution.point_stress * np.where(on_edge, 1e5, 1)[:, None, None]
    loaded = modes.Loaded(loads, solution.displacement, stray)
    found = modes.buckling(structure.held, loaded, solution.reactions, 1, math.inf)
    assert found.values == approx([1], rel=0.015)


def test_a_foil_keeps_its_own_stress_however_flat_its_elements():
    foil = box((100, 100, 0.002), (5, 5, 1))
    stress = np.random.default_rng(0).standard_normal((len(foil.tets), 4, 6))
    assert (without_slivers(foil, stress) == stress).all()
