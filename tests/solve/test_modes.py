import math

import numpy as np
import pytest
from pytest import approx

from partproof import Displacement, Fixed, Force, Pivot, Pressure, Symmetry, Temperature
from partproof.solve.elastic.structure import Structure
from tests.solve.meshes import EXPANSION, NU, RHO, STEEL, E, box, nearest, tube

BEAM = box((200, 3, 2), (50, 1, 1))
INERTIA = 3 * 2**3 / 12
EULER = math.pi**2 * E * INERTIA / 200**2
PINNED = [Pivot("x0", about="x"), Pivot("x1", along="yz")]


@pytest.mark.parametrize(
    ("supports", "roots"),
    [([Fixed("x0")], (1.8751, 4.6941)), ([], (4.7300, 7.8532)), (PINNED, (math.pi, 2 * math.pi))],
)
def test_a_beam_vibrates_at_the_frequencies_of_beam_theory(supports, roots):
    first, second = np.square(roots) / (2 * math.pi * 200**2) * math.sqrt(E * INERTIA / (RHO * 6))
    modes = Structure(BEAM, [STEEL], supports).frequencies(3)
    assert modes.values == approx([first, 1.5 * first, second], rel=0.006)
    assert np.abs(modes.shapes[0, :, 2]).max() == approx(1, abs=1e-3)


@pytest.mark.parametrize("count", [2, 4])
def test_a_square_beam_has_each_frequency_twice(count):
    values = (
        Structure(box((100, 2, 2), (30, 1, 1)), [STEEL], [Fixed("x0")]).frequencies(count).values
    )
    assert values[1::2] == approx(values[::2], rel=0.002)


def test_a_search_below_a_limit_gives_only_the_factors_below_it():
    structure = Structure(BEAM, [STEEL], PINNED)
    solution = structure.solve([Force("x1", (-EULER, 0, 0))])
    assert structure.buckling(solution, 3, below=3).values == approx([1, 2.25], rel=0.008)
    assert structure.buckling(solution, 1, below=1.02).values == approx([1], rel=0.008)
    assert len(structure.buckling(solution, 1, below=0.9).values) == 0


def test_a_deep_cantilever_tips_over_at_prandtls_load():
    structure = Structure(box((600, 1, 10), (300, 1, 4)), [STEEL], [Fixed("x0")])
    modes = structure.buckling(structure.solve([Force("x1", (0, 0, 1))]), 1)
    load = 4.013 * math.sqrt(E * 10 / 12 * STEEL.shear_modulus * 0.312 * 10) / 600**2
    assert modes.values == approx([load], rel=0.03)


@pytest.mark.parametrize(("supports", "ratio"), [([Fixed("x0")], 0.25), (PINNED, 1.0)])
def test_a_column_buckles_at_eulers_load(supports, ratio):
    structure = Structure(BEAM, [STEEL], supports)
    modes = structure.buckling(structure.solve([Force("x1", (-10, 0, 0))]), 2)
    assert 10 * modes.values == approx(ratio * EULER * np.array([1, 2.25]), rel=0.008)


def test_a_warmed_bar_between_pivots_buckles():
    structure = Structure(BEAM, [STEEL], [Pivot("x0", about="x"), Pivot("x1")])
    modes = structure.buckling(structure.solve([Temperature(1)]), 1)
    assert modes.values == approx([EULER / (6 * E * EXPANSION)], rel=0.005)


@pytest.mark.parametrize("loads", [[Force("x1", (10, 0, 0))], [], [Temperature(10)]])
def test_nothing_buckles_without_compression(loads):
    structure = Structure(BEAM, [STEEL], [Symmetry(["x0", "y0", "z0"])])
    assert len(structure.buckling(structure.solve(loads), 2).values) == 0


@pytest.mark.parametrize(
    "mirrors",
    [[Symmetry("z0")], [Displacement("z0", z=0)], [Symmetry("y0"), Symmetry("z0")]],
    ids=["half", "by displacement", "quarter"],
)
def test_a_piece_of_a_beam_has_the_modes_of_the_whole(mirrors):
    piece = box((200, 3 / len(mirrors), 1), (50, 1, 1))
    structure = Structure(piece, [STEEL], [Fixed("x0"), *mirrors])
    solution = structure.solve([Pressure("x1", EULER / 6)])
    assert structure.buckling(solution, 2).values == approx([1 / 4, 2.25 / 4], rel=0.008)
    first, second = np.square([1.8751, 4.6941]) * math.sqrt(E * INERTIA / (RHO * 6)) / 200**2
    assert 2 * math.pi * structure.frequencies(3).values == approx(
        [first, 1.5 * first, second], rel=0.006
    )


@pytest.mark.parametrize(
    ("supports", "ratio"),
    [
        ([Pivot("x0", along="xy"), Pivot("x1", along="y")], 1),
        ([Pivot("x0", along="xy", about="z")], 1 / 4),
        ([Symmetry("x0"), Pivot("x0", along="y")], 1 / 4),
        ([Pivot("x0", along="xy", about="z"), Pivot("x1", along="y", about="z")], 1),
    ],
    ids=["pinned", "clamped", "on a floor", "clamped in the mirror plane only"],
)
def test_pivots_hold_what_the_half_model_left_to_its_mirror(supports, ratio):
    structure = Structure(box((200, 3, 1), (50, 1, 1)), [STEEL], [Symmetry("z0"), *supports])
    solution = structure.solve([Force("x1", (-EULER / 2, 0, 0))])
    assert structure.buckling(solution, 1).values == approx([ratio], rel=0.008)


def test_a_quarter_of_a_pinned_strut_need_not_hold_its_foot_sideways():
    supports = [Symmetry(["y0", "z0"]), Pivot("x0", along="x"), Pivot("x1", along="yz")]
    structure = Structure(box((200, 1.5, 1), (50, 1, 1)), [STEEL], supports)
    solution = structure.solve([Force("x1", (-EULER / 4, 0, 0))])
    first = math.pi / (2 * 200**2) * math.sqrt(E * INERTIA / (RHO * 6))
    assert structure.buckling(solution, 1).values == approx([1], rel=0.008)
    assert structure.frequencies(1).values == approx([first], rel=0.006)


def test_half_the_length_of_a_beam_has_its_even_frequencies_too():
    half = box((100, 3, 2), (25, 1, 1))
    supports = [Pivot("x0", along="yz", about="x"), Symmetry("x1")]
    first = math.pi / (2 * 200**2) * math.sqrt(E * INERTIA / (RHO * 6))
    values = Structure(half, [STEEL], supports).frequencies(3).values
    assert values == approx([first, 1.5 * first, 4 * first], rel=0.006)


def ring(degrees):
    mesh = tube(49.25, 50.75, 3, (1, degrees // 3, 1), degrees)
    cuts = [Symmetry(["t0", "t1"])] if degrees < 360 else []
    structure = Structure(mesh, [STEEL], [Symmetry(["z0", "z1"]), *cuts], free=True)
    return structure.buckling(structure.solve([Pressure("r1", 1)]), 3)


@pytest.mark.parametrize("degrees", [360, 180, 90, 60, 45, 30, 15])
def test_any_sector_of_a_long_tube_collapses_at_bresses_pressure(degrees):
    unit = E * 1.5**3 / (12 * (1 - NU**2) * 50**3)
    modes = ring(degrees)
    assert modes.is_whole
    assert modes.values == approx(unit * np.array([3, 3, 8]), rel=0.02)


def test_a_sector_that_does_not_make_up_a_whole_says_so():
    assert not ring(51).is_whole


def test_a_force_on_a_rigid_arm_buckles_a_post_sooner():
    """With an arm as long as the post, kL tan kL = 1 (Timoshenko and Gere)."""
    structure = Structure(BEAM, [STEEL], [Fixed("x0")])
    solution = structure.solve([Force("x1", (-EULER, 0, 0), at=(400, 1.5, 1))])
    assert structure.buckling(solution, 1).values == approx([(0.86033 / math.pi) ** 2], rel=0.008)


def test_second_order_stress_follows_the_secant_formula():
    structure = Structure(BEAM, [STEEL], [Fixed("x0")])
    force, offset = 0.6 * EULER / 4, 5
    solution = structure.solve([Force("x1", (-force, 0, 0), at=(200, 1.5, 1 + offset))])
    modes, node = structure.buckling(solution, 1), nearest(BEAM, (20, 1.5, 2))
    stress = solution.stress[node, 0] + modes.terms[:, node, 0] @ (1 / (1 - modes.rates))
    angle = math.pi / 2 * math.sqrt(0.6)
    moment = force * offset * math.cos(angle / 10) / math.cos(angle)
    assert -stress == approx(force / 6 + moment / INERTIA, rel=0.01)
