"""The load that a part takes ends where an assumption of its solution does."""

import math

import cadquery as cq

from partproof import Fixed, Force, Model
from partproof.model.loads import Pressure, Spin
from partproof.verify.contacts import block
from tests.judge.small_models import run

HELD, MODULUS = [Fixed("<X")], 210e3


def test_a_strut_under_a_slight_load_takes_less_than_euler_s():
    result = run(Model(block((0, 200), (0, 10), (0, 4)), "S235", HELD, [Force(">X", [-5, 0, 0])]))
    euler = math.pi**2 * MODULUS * 10 * 4**3 / 12 / (2 * 200) ** 2
    assert result.outcome == "holds" and "buckle" in result.load_capacity
    assert 0.5 * euler < 5 * result.load_multiple < euler


def test_a_fork_takes_the_load_at_which_its_tines_meet():
    fork = block((0, 70), (0, 10), (0, 6.5)).cut(block((10, 70), (0, 10), (3, 3.5)))
    result = run(Model(fork, "S235", HELD, [Force({"near": [70, 5, 5]}, [0, 0, -5])]))
    closes = 3 * MODULUS * 10 * 3**3 / 12 * 0.5 / 60**3
    assert 0.85 * closes < 5 * result.load_multiple < closes
    assert "faces meet" in result.load_capacity


def test_a_shaft_is_not_told_to_spin_past_its_critical_speed():
    shaft = cq.Workplane("YZ").circle(5).extrude(200)
    result = run(Model(shaft, "S235", HELD, [Spin(1000, axis="x")]))
    critical = 30 / math.pi * 3.516 / 0.2**2 * math.sqrt(210e9 / 7850) * 0.0025
    assert 0.7 * critical < 1000 * result.load_multiple**0.5 < critical / 1.2


def test_a_shallow_arch_holds_under_the_load_that_it_is_said_to_take():
    arch = cq.Workplane("XZ").threePointArc((50, 2), (100, 0)).lineTo(100, 1)
    arch = arch.threePointArc((50, 3), (0, 1)).close().extrude(6)

    def under(pressure):
        loads = [Pressure({"near": [50, -3, 3]}, pressure)]
        return run(Model(arch, "S690Q", [Fixed(["<X", ">X"])], loads))

    multiple = under(0.002).load_multiple
    assert multiple > 10 and under(0.002 * multiple).outcome == "holds"
