"""Benchmarks of contact and friction. Plane strain is a slab between two planes of symmetry."""

from math import degrees, pi, sqrt

import cadquery as cq

from partproof import (
    Check,
    Contact,
    Displacement,
    Fixed,
    Force,
    Idealised,
    Material,
    Model,
    Pivot,
    Pressure,
    Spring,
    Symmetry,
    measure,
)
from partproof.measure import ContactArea, ContactPressure, Derived

STEEL = Material(youngs_modulus=210_000, poissons_ratio=0.3)
SLAB = ["<Z", ">Z"]


def block(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> cq.Workplane:
    sizes, corner = zip(*((high - low, low) for low, high in (x, y, z)), strict=True)
    return cq.Workplane().box(*sizes, centered=False).translate(corner)


def _disc(radius: float, thickness: float, centre: tuple[float, float] = (0, 0)) -> cq.Workplane:
    return cq.Workplane().center(*centre).circle(radius).extrude(thickness)


def patch_test() -> list[Model]:
    """An even pressure across unlike meshes, and across matching ones under a smaller block."""
    gap, source = 0.001, "Code_Aster SSNP121"
    upper = block((-1, 1), (-1, 1), (1 + gap, 2 + gap)).rotate((0, 0, 0), (0, 0, 1), 90)
    sunk = measure.Deflection((0.3, 0.2, 1 - 1e-9), "-z")
    unlike = Model(
        [block((-1, 1), (-1, 1), (0, 1)), upper],
        Material(youngs_modulus=2, poissons_ratio=0),
        supports=[Fixed("<Z"), Displacement(">Z", 0, 0, -0.1 - gap)],
        assembly=True,
        checks=[
            Check("unlike: pressure", ContactPressure(), 0.1, method=source, tolerance=0.002),
            Check("unlike: displacement", sunk, 0.05, method=source, tolerance=0.002),
        ],
    )
    matching = Model(
        [block((0, 4), (0, 4), (0, 1)), block((0, 2), (0, 3), (1, 2))],
        STEEL,
        supports=[Symmetry(["<X", "<Y", "<Z"])],
        loads=[Pressure([">Z", {"near": (3, 3, 1)}], 100)],
        assembly=True,
        checks=[
            Check("matching: pressure", ContactPressure(), 100, method="Taylor", tolerance=1e-6)
        ],
    )
    return [unlike, matching]


def roller() -> Model:
    """A steel roller on an aluminium block, held by the contact alone."""
    thickness, source = 5, "NAFEMS R0094"
    half = _disc(50, thickness, (0, 50)).intersect(block((0, 50), (0, 99.5), (0, thickness)))
    width = Derived(lambda area: area / thickness, [ContactArea()], "mm")
    sunk = measure.Deflection((0, -1e-6, 0), "-y")
    return Model(
        [half, block((0, 100), (-200, 0), (0, thickness))],
        [STEEL, Material(youngs_modulus=70_000, poissons_ratio=0.3)],
        supports=[Fixed("<Y"), Symmetry(["<X", *SLAB])],
        loads=[Force(">Y", (0, -17_500 * thickness, 0))],
        assembly=True,
        checks=[
            Check("pressure", ContactPressure(), 3585.37, method=source, tolerance=0.02),
            Check("half-width", width, 6.21, method=source, tolerance=0.03),
            Check("sinking", sunk, 1.2825, method="plane FE model", tolerance=0.01),
        ],
    )


def sphere_on_plane(scale: float = 1.0) -> Model:
    """An eighth of a ball on a rigid floor. `scale` changes every length."""
    radius, source = 8 * scale, "Hertz; Ansys VM63"
    ball = cq.Workplane().sphere(radius).translate((0, 0, radius))
    patch = Derived(lambda area: sqrt(4 * area / pi), [ContactArea()], "mm")
    return Model(
        ball.intersect(block((0, 2 * radius), (0, 2 * radius), (0, radius))),
        Material(youngs_modulus=1000, poissons_ratio=0.3),
        supports=[Contact("%SPHERE", {"plane": "z", "at": 0}), Symmetry(["<X", "<Y"])],
        loads=[Force(">Z", (0, 0, -15 * pi * scale**2))],
        checks=[
            Check("pressure", ContactPressure(), 88.29, method=source, tolerance=0.03),
            Check("radius", patch, 1.0096 * scale, method=source, tolerance=0.03),
        ],
    )


def sliding_block() -> Model:
    """Code_Aster's SSNV128: its base lifts, slips and sticks."""
    moved = {0: 0.02860, 1.25: 0.02723, 5: 0.02287, 7.5: 0.01981, 11.25: 0.01541}
    source = "plane FE model"
    return Model(
        block((0, 40), (0, 40), (0, 4)),
        Material(youngs_modulus=130_000, poissons_ratio=0.2),
        supports=[Contact("<Y", friction=1), Symmetry([">X", *SLAB])],
        loads=[Pressure(">Y", 50), Pressure("<X", 150)],
        checks=[
            Check(f"at {x:g}", measure.Deflection((x, 0, 2), "x"), u, method=source, tolerance=0.01)
            for x, u in moved.items()
        ],
    )


def partial_slip() -> Model:
    """Two half cylinders, pressed and then pushed sideways."""
    t, source = 0.4, "Cattaneo and Mindlin"
    halves = [_disc(8, t, (0, y)).intersect(block((-9, 9), (-8, 8), (0, t))) for y in (-8, 8)]
    stuck = Derived(lambda area: area / t / 2, [ContactArea(stuck=True)], "mm")
    shear = measure.Stress((0, 0, t / 2), "xy", solid=1)
    return Model(
        halves,
        Material(youngs_modulus=200, poissons_ratio=0.3),
        supports=[Fixed("<Y"), Symmetry(SLAB), Pivot(">Y", along=(), about="z")],
        loads=[Force(">Y", (0, -10 * t, 0), steady=True), Force(">Y", (0.93622 * t, 0, 0))],
        assembly=True,
        contacts=[Contact(friction=0.2)],
        checks=[
            Check("pressure", ContactPressure(), 9.351, method=source, tolerance=0.02),
            Check("stuck half-width", stuck, 0.4965, method=source, tolerance=0.05),
            Check("shear at the middle", shear, 0.506, method=source, tolerance=0.05),
        ],
    )


def pin_in_hole() -> Model:
    """A pin with 0.01 mm of play in a wide plate, loaded at its middle."""
    t, source = 4, "Persson"
    side = block((0, 250), (-250, 250), (0, t))
    plate = _disc(250, t).cut(_disc(10, t)).intersect(side)
    pin = _disc(9.99, t).cut(_disc(0.5, t)).intersect(side)
    cases = {"light": (1153.8, 50.4, 0.8059), "heavy": (4615.4, 69.7, 0.6508)}
    core, checks = {"near": (0.5, 0, t / 2)}, []
    for case, (load, angle, share) in cases.items():
        arc = Derived(lambda area: degrees(area / t / 10), [ContactArea(case=case)], "deg")
        pressure = ContactPressure(case=case)
        checks += [
            Check(f"{case}: pressure", pressure, share * load / 10, method=source, tolerance=0.02),
            Check(f"{case}: half-angle", arc, angle, method=source, tolerance=round(2 / angle, 3)),
        ]
    return Model(
        [plate, pin],
        STEEL,
        supports=[Fixed({"near": (250, 0, t / 2)}), Symmetry(["<X", *SLAB])],
        load_cases={case: [Force(core, (0, -q * t / 2, 0))] for case, (q, *_) in cases.items()},
        assembly=True,
        idealised=[Idealised(core, 3)],
        checks=checks,
    )


def shrink_fit() -> list[Model]:
    """A shaft in a hub: its pressure, and with friction the torque at which it is turned."""
    whole = [_disc(25, 40), _disc(50, 40).cut(_disc(25, 40))]
    hoop = measure.Stress((25, 0, 20), "yy", solid=2)
    pressed = Model(
        [solid.intersect(block((0, 50), (0, 50), (0, 40))) for solid in whole],
        STEEL,
        supports=[Symmetry(["<X", "<Y"])],
        assembly=True,
        contacts=[Contact(interference=0.04)],
        checks=[
            Check("pressure", ContactPressure(), 63.0, method="Lamé", tolerance=0.005),
            Check("hoop stress", hoop, 105.0, method="Lamé", tolerance=0.005),
        ],
    )
    spots = [{"near": (x, 0, 40), "radius": 8} for x in (12, -12)]
    turning = [
        Pivot(spot, "y", moved=(0, y, 0)) for spot, y in zip(spots, (0.3, -0.3), strict=True)
    ]
    torque = measure.ReactionMoment("hub", "-z")
    turned = Model(
        whole,
        STEEL,
        supports=[Pivot({"near": (50, 0, 20)}, about="z", name="hub"), *turning],
        assembly=True,
        contacts=[Contact(friction=0.15, interference=0.04)],
        idealised=[Idealised(spots, 12)],
        checks=[Check("slip torque", torque, 1.484e6, method="Lamé and Coulomb", tolerance=0.03)],
    )
    return [pressed, turned]


def sliding_wedge() -> list[Model]:
    """NAFEMS's wedge, pushed up a slope of a tenth against a spring, with three frictions."""
    wedge = cq.Workplane().polyline([(0, 0), (100, 10), (100, 20), (0, 20)]).close().extrude(50)
    slid = measure.MeanDeflection("<X", "x")
    return [
        Model(
            wedge,
            STEEL,
            supports=[Contact({"near": (50, 5, 25)}, friction=mu), Spring("<X", (k, 0, 0))],
            loads=[Force(">Y", (0, -3058, 0)), Force("<X", (1500, 0, 0))],
            checks=[
                Check(f"travel, μ = {mu:g}", slid, 0.1, method="NAFEMS R0081", tolerance=0.005)
            ],
        )
        for mu, k in ((0, 11_940), (0.1, 8820), (0.2, 5639))
    ]
