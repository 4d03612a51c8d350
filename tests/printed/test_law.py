"""The law of layers and of infill in the solver, against closed forms and other programs."""

import dataclasses
import shutil

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import simpson

from benchmarks import calculix
from benchmarks import layers as timing
from partproof import Fixed, Force, Gravity, Material, Moment, Pressure, Symmetry, Temperature
from partproof.materials.layers import Laying, least_modulus, without_layers
from partproof.report.files.deck import deck
from partproof.solve.elastic import integrals, reference
from partproof.solve.elastic.cubic import CubicPatch
from partproof.solve.elastic.infill import filling_of
from partproof.solve.elastic.mass import checked_volumes
from partproof.solve.elastic.structure import Structure
from partproof.solve.elastic.tensors import elastic_strain
from partproof.solve.linalg.products import empty_blocks
from partproof.solve.nonlinear.solids import Solids
from tests.solve.meshes import box, in_strips, mapped, mean_over, nearest, tube
from tests.solve.test_tangents import assert_is_slope, noise

# Dry carbon-filled nylon 6.
E, ACROSS, OVER, NU = 4430.0, 2170.0, 800.0, 0.35
NYLON = Material(
    youngs_modulus=E,
    poissons_ratio=NU,
    modulus_across=ACROSS,
    layer_shear_modulus=OVER,
    density=1090,
    thermal_expansion=5e-5,
)
ASKEW = (2 / 7, -3 / 7, 6 / 7)
BAR = box((100, 10, 10), (5, 2, 2), jitter=0.2)
SPARSE = {"walls": 1.2, "top_and_bottom": 0.8, "infill": 0.2}


def laid(up, **skin):
    return dataclasses.replace(NYLON, laying=Laying(up, **skin))


@pytest.mark.parametrize(
    ("degrees", "modulus", "shear"),
    [(0, 4430, 0), (30, 2774, 0.526), (45, 2249, 0.264), (60, 2092, 0.029), (90, 2170, 0)],
)
def test_an_off_axis_bar_stretches_and_shears_as_the_turned_compliance_says(
    degrees, modulus, shear
):
    material = laid((np.sin(np.radians(degrees)), 0, np.cos(np.radians(degrees))))
    pulled = Structure(BAR, [material], []).solve([Pressure(["x0", "x1"], -10)])
    slopes = np.linalg.lstsq(np.c_[BAR.points, np.ones(len(BAR.points))], pulled.displacement)[0]
    assert 10 / slopes[0, 0] == approx(modulus, abs=0.5)
    assert abs(slopes[0, 2] + slopes[2, 0]) / slopes[0, 0] == approx(shear, abs=5e-4)
    assert np.abs(pulled.stress - [10, 0, 0, 0, 0, 0]).max() < 1e-5
    assert elastic_strain(pulled.stress[0], material)[0] == approx(10 / modulus, rel=3e-4)
    assert pulled.element_energy.sum() == approx(1e4 * 10**2 / modulus / 2, rel=3e-4)
    assert least_modulus(NYLON) <= modulus


@pytest.mark.parametrize(
    ("up", "sag"), [((0, 0, 1), 4.556), ((0, 1, 0), 4.523), ((1, 0, 0), 9.259)]
)
def test_a_cantilever_sags_as_high_order_bricks_have_it_however_it_is_printed(up, sag):
    mesh = box((100, 10, 10), (40, 4, 4))
    bent = Structure(mesh, [laid(up)], [Fixed("x0")]).solve([Force("x1", (0, 0, 50))])
    assert mean_over(mesh, "x1", bent.displacement)[2] == approx(sag, rel=3e-3)
    assert bent.stress[nearest(mesh, (20, 5, 0)), 0] == approx(24.0, rel=0.01)


def force_in_an_endless_plate(x, y, along, across):
    """Lekhnitskii's, through a unit thickness and up to a constant, under a unit pull along x."""
    terms = [1 / along, 0, 1 / OVER - 2 * NU / E, 0, 1 / across]
    roots = np.array([root for root in np.roots(terms) if root.imag > 0])[:, None]
    z = x + roots * y
    circle = z * (1 + np.sqrt(1 - 5**2 * (1 + roots**2) / z**2)) / (5 * (1 - 1j * roots))
    potentials = -5j / (2 * (roots - roots[::-1]) * circle)
    return np.array([y + 2 * (roots * potentials).real.sum(0), -2 * potentials.real.sum(0), 0 * x])


@pytest.mark.parametrize(
    ("up", "moduli", "beside", "ahead"),
    [((0, 1, 0), (E, ACROSS), 3.774, -0.700), ((1, 0, 0), (ACROSS, E), 2.941, -1.429)],
)
def test_a_hole_in_a_plate_has_lekhnitskiis_hoop_stresses(up, moduli, beside, ahead):
    """An eighth of 200 x 200 x 2. His stress is the mean through an endless plate's thickness.

    So the edges get the forces that such a plate has there. Under an even pull the hole is felt
    at them, which adds under 1 % to the peak, and 3 % to the stress on the load's axis.
    """

    def place(r, t, z):
        x, y = np.cos(t * np.pi / 2), np.sin(t * np.pi / 2)
        radius = 5 * (20 / np.maximum(x, y)) ** r**1.5
        return radius * x, radius * y, z

    mesh = in_strips(mapped(place, (20, 24, 2), "rtz"), "r1", 24)
    structure = Structure(mesh, [laid(up)], [Symmetry(["t0", "t1", "z0"])])

    def hoops(loads):
        stress, depths = structure.solve(loads).stress, np.linspace(0, 1, 5)
        return [
            simpson([stress[nearest(mesh, (*at, z)), axis] for z in depths], x=depths)
            for axis, at in enumerate([(0, 5), (5, 0)])
        ]

    forces = np.diff(force_in_an_endless_plate(*place(1, np.linspace(0, 1, 25), 0)[:2], *moduli))
    edges = [Force(f"r1 {n}", tuple(force)) for n, force in enumerate(forces.T)]
    evenly = [Pressure(f"r1 {n}", -1) for n in range(12)]
    assert hoops(edges) == approx([beside, ahead], rel=0.025)
    assert hoops(evenly)[0] == approx(beside, rel=0.025)


def test_layers_take_the_solver_little_more_work_than_an_isotropic_solid():
    """Each iteration costs the same in both. `benchmarks.layers` has the clock's ratio."""
    mesh, plain = timing.meshed(4000), without_layers(NYLON, E)
    steps = [timing.solved(mesh, own)[1] for own in (plain, laid(ASKEW))]
    assert 0 < steps[1] <= 1.3 * steps[0]


def test_an_upright_column_vibrates_and_buckles_by_the_modulus_across_its_layers():
    structure = Structure(box((200, 5, 5), (20, 1, 1)), [laid((1, 0, 0))], [Fixed("x0")])
    stiffness = ACROSS * 5**4 / 12
    hertz = 1.8751**2 / (2 * np.pi * 200**2) * np.sqrt(stiffness / (1090e-12 * 25))
    assert structure.frequencies(1).values[0] == approx(hertz, rel=0.01)
    pushed = structure.solve([Force("x1", (-1, 0, 0))])
    assert structure.buckling(pushed, 1).values[0] == approx(np.pi**2 * stiffness / 400**2, 0.01)


@pytest.mark.parametrize("skin", [{}, SPARSE], ids=["solid", "infill"])
def test_the_fast_matrix_is_that_of_scikit_fem(skin):
    mesh = tube(10, 20, 6, (1, 8, 1), jitter=0.1)
    lame, way = integrals.lame_constants(mesh, [laid(ASKEW, **skin)]), noise(mesh.points.shape, 1)
    fast, slow = (
        own.stiffness(mesh.points, mesh.tets, lame) @ way for own in (integrals, reference)
    )
    forces = integrals.stress_and_forces(mesh, lame, way.ravel())[1].reshape(-1, 3)
    assert np.abs(fast - slow).max() < 1e-10 * np.abs(slow).max()
    assert np.abs(forces - slow).max() < 1e-10 * np.abs(slow).max()


@pytest.mark.parametrize("skin", [{}, SPARSE], ids=["solid", "infill"])
@pytest.mark.parametrize("large", [False, True], ids=["small", "large"])
def test_the_tangent_is_the_slope_of_the_forces(large, skin):
    solids = Solids(BAR, integrals.lame_constants(BAR, [laid(ASKEW, **skin)]), large)
    turn = np.array([[0.6, -0.8, 0], [0.8, 0.6, 0], [0, 0, 1]]) if large else np.eye(3)
    moved = (BAR.points + 0.05 * noise(BAR.points.shape, 4)) @ turn.T - BAR.points
    now, matrix = solids.strained(moved, None, None), empty_blocks(BAR.tets, len(moved))
    solids.add_tangent(matrix, BAR.tets, now, now.response)
    assert_is_slope(
        lambda way: matrix @ way, lambda at: solids.strained(at, None, None).forces, moved
    )
    slight, warm = 1e-7 * noise(moved.shape, 5), 1e-8 * noise(solids.volumes.shape, 6)
    linear = integrals.stress_and_forces(BAR, solids.lame, slight.ravel(), warm)[0]
    assert np.abs(solids.strained(slight, warm, None).stress - linear).max() < 1e-5 * linear.max()


def test_cubic_elements_keep_the_exact_stress_of_a_bar_that_is_warmed_and_bent():
    """An even moment gives any anisotropic bar the beam's stress, and even warmth none."""
    material, bend = laid(ASKEW), [Moment("x1", (0, 1000, 0)), Moment("x0", (0, -1000, 0))]
    mesh = box((100, 10, 10), (8, 1, 1))
    solution = Structure(mesh, [material], []).solve([*bend, Temperature(30)])
    every, lame = np.arange(len(mesh.tets)), integrals.lame_constants(mesh, [material])
    patch = CubicPatch(mesh, lame, 0.0 * every, every, np.empty((0, 6), int))
    expected = np.zeros((len(every), 10, 6))
    expected[..., 0] = 1000 * (mesh.points[mesh.tets, 2] - 5) / (1e4 / 12)
    middle = np.abs(mesh.points[mesh.tets, 0].mean(axis=1) - 50) < 20
    assert np.abs(patch.stress(solution)[0] - expected)[middle].max() < 0.01


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
@pytest.mark.parametrize("up", [ASKEW, (0, 0, 1), None])
def test_calculix_solves_the_exported_deck_alike(tmp_path, up):
    mesh, held = tube(10, 20, 6, (2, 16, 2), jitter=0.15), [Fixed("r0")]
    loads = [Force("r1", (300, 400, 90)), Gravity((0, 1e7, 0)), Temperature(lambda x, y, z: x / 9)]
    (tmp_path / "model.inp").write_text(deck(mesh, [laid(up)], held, loads), "ascii")
    calculix.run(tmp_path)
    ours = Structure(mesh, [laid(up)], held).solve(loads).displacement
    assert np.abs(ours - calculix.read(tmp_path, "DISP")).max() < 1e-3 * np.abs(ours).max()


@pytest.mark.parametrize("across", [1, 2, 5])
def test_a_skin_bends_as_its_section_says_though_the_elements_are_thicker(across):
    """Walls of 1.2 beside a top and a bottom of 0.8 leave a core of 7.6 by 8.4."""
    mesh, material = box((100, 10, 10), (10, across, across)), laid((0, 0, 1), **SPARSE)
    bend = [Moment("x1", (0, 1000, 0)), Moment("x0", (0, -1000, 0))]
    bent = Structure(mesh, [material], []).solve(bend)
    inertia = (1e4 - (1 - 0.2**2) * 7.6 * 8.4**3) / 12
    left, middle, right = (bent.displacement[nearest(mesh, (x, 0, 0)), 2] for x in (30, 50, 70))
    assert abs(left - 2 * middle + right) / 20**2 == approx(1000 / (E * inertia), rel=0.03)
    assert bent.stress[nearest(mesh, (50, 5, 10)), 0] == approx(1000 * 5 / inertia, rel=0.03)
    plastic = filling_of(mesh, [material]).mass @ checked_volumes(mesh)
    assert plastic == approx(1e4 - 0.8 * 97.6 * 7.6 * 8.4, rel=0.02)
