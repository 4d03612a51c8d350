"""Benchmarks of steady heat. Those published in US units are given in °F and Btu/h."""

import cadquery as cq

from partproof import Check, Heat, Material, Model
from partproof.measure import Derived, HeatFlow, Temperature
from partproof.verify.contacts import block

_BTU_PER_HOUR, _FOOT, _DEGREE = 0.29307107, 0.3048, 5 / 9


def _conducting(conductivity: float) -> Material:
    return Material(youngs_modulus=200_000, poissons_ratio=0.3, conductivity=conductivity)


def _celsius(fahrenheit: float) -> float:
    return (fahrenheit - 32) * _DEGREE


def _in_fahrenheit(at: tuple[float, float, float]) -> Derived:
    return Derived(lambda celsius: celsius / _DEGREE + 32, [Temperature(at)])


def _per_foot_and_degree(btu_per_hour: float, power: int) -> float:
    return btu_per_hour * _BTU_PER_HOUR / _FOOT**power / _DEGREE


def cooled_plate() -> Model:
    """NAFEMS T4: one edge is hot, and two lose heat."""
    at = Temperature((600, 200, 0))
    return Model(
        block((0, 600), (0, 1000), (0, 50)),
        _conducting(52),
        heat=[Heat("temperature", "<Y", 100), Heat("convection", [">X", ">Y"], 0, 750)],
        checks=[Check("on the cooled edge", at, 18.25, method="NAFEMS T4", tolerance=0.005)],
    )


def fin() -> Model:
    """A square fin with an insulated tip."""
    source, air = "Ansys VM95", (_celsius(0), _per_foot_and_degree(1, 2))
    taken = Derived(lambda watts: watts / _BTU_PER_HOUR, [HeatFlow(1)])
    return Model(
        block((0, 203.2), (0, 25.4), (0, 25.4)),
        _conducting(_per_foot_and_degree(25, 1)),
        heat=[Heat("temperature", "<X", _celsius(100)), Heat("convection", ["|Y", "|Z"], *air)],
        checks=[
            Check(
                "tip, °F",
                _in_fahrenheit((203.2, 12.7, 12.7)),
                68.594,
                method=source,
                tolerance=0.005,
            ),
            Check("heat, Btu/h", taken, 17.504, method=source, tolerance=0.005),
        ],
    )


def heated_wire() -> Model:
    """A wire that makes heat throughout. Its surface may miss by 1 % of the fall within it."""
    source, radius = "Ansys VM58", 0.03125 * _FOOT * 1000
    centre, surface = (_in_fahrenheit((x, 0, 0)) for x in (0, radius))
    fall = Derived(lambda inside, outside: inside - outside, [centre, surface])
    return Model(
        cq.Workplane().circle(radius).extrude(radius),
        _conducting(_per_foot_and_degree(13, 1)),
        heat=[
            Heat("source", value=111_311.7 * _BTU_PER_HOUR / _FOOT**3),
            Heat("convection", "%CYLINDER", _celsius(70), _per_foot_and_degree(5, 2)),
        ],
        checks=[
            Check("surface, °F", surface, 417.849, method=source, tolerance=5e-5),
            Check("centre less surface, °F", fall, 2.0904, method=source, tolerance=0.01),
        ],
    )
