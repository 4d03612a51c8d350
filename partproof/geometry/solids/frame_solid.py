"""The press's frame: two plates that are let into four columns and screwed to them."""

from __future__ import annotations

from dataclasses import dataclass

from partproof.analytic.joints import bolts
from partproof.cad.kernel import cq
from partproof.cad.part import NamedSolid, builder

# In the screw's diameters: the tap drill, and the depth of the tapped hole.
TAP_DRILL, TAPPED_DEPTH = 0.85, 2.0


@dataclass(frozen=True)
class Layout:
    """The plates' middles are at z = 0 and `spacing`. A neck lies flush in each plate's corner."""

    width: float
    height: float
    thickness: float
    spacing: float
    chamber_hole: float
    ram_hole: float
    bolt_hole: float
    bolt_at: tuple[float, float]
    column: float
    neck: float
    screw: str
    screw_spacing: float
    bolted: bool

    @property
    def axis(self) -> tuple[float, float]:
        """Of the column at +x, +y. Its neck is a little narrower than the bar."""
        return self.width / 2 - 0.475 * self.column, (self.height - self.neck) / 2

    @property
    def stub(self) -> float:
        """From a plate's middle to the column's nearer end."""
        return (self.thickness + self.column) / 2

    def screws(self, z: float) -> list[tuple[float, float, float]]:
        """Where they cross the joint. A frame that is not `bolted` is bonded, and has none."""
        (x, y), sides = self.axis, (-1, 1) * self.bolted
        return [(x + side * self.screw_spacing / 2, y - self.neck / 2, z) for side in sides]


def _column(layout: Layout) -> cq.Solid:
    (x, y), size, thickness = layout.axis, layout.column, layout.thickness
    bar = cq.Solid.makeCylinder(size / 2, layout.spacing + 2 * layout.stub, (0, 0, -layout.stub))
    bar = bar.rotate((0, 0, 0), (0, 0, 1), 90).translate((x, y, 0))
    cutters, hole = [], bolts.SIZES[layout.screw].hole
    for z in (0, layout.spacing):
        for start in (y + layout.neck / 2, y - layout.neck / 2 - size):
            corner = (x - size, start, z - thickness / 2)
            cutters.append(cq.Solid.makeBox(2 * size, size, thickness, corner))
        cutters += [
            cq.Solid.makeCylinder(hole / 2, layout.neck, at, (0, 1, 0)) for at in layout.screws(z)
        ]
    return bar.cut(*cutters).clean().Solids()[0]


def _fourfold(shapes: list[cq.Shape]) -> list[cq.Shape]:
    half = [*shapes, *(shape.mirror("YZ") for shape in shapes)]
    return [*half, *(shape.mirror("XZ") for shape in half)]


def _plate(layout: Layout, z: float, holes: list[tuple[float, float, float]]) -> cq.Solid:
    """`holes` are x, y and diameter: the centre's, and any that each quarter has."""
    (x, y), thickness, screw = layout.axis, layout.thickness, bolts.SIZES[layout.screw].diameter
    low, size = z - thickness / 2, layout.column
    plate = cq.Solid.makeBox(
        layout.width, layout.height, thickness, (-layout.width / 2, -layout.height / 2, low)
    )
    notch = cq.Solid.makeBox(2 * size, size, thickness, (x - 0.6 * size, y - layout.neck / 2, low))
    centre, *drills = (cq.Solid.makeCylinder(d / 2, thickness, (*at, low)) for *at, d in holes)
    taps = [
        cq.Solid.makeCylinder(TAP_DRILL * screw / 2, TAPPED_DEPTH * screw, at, (0, -1, 0))
        for at in layout.screws(z)
    ]
    return plate.cut(centre, *_fourfold([notch, *drills, *taps])).Solids()[0]


@builder
def frame(layout: Layout) -> NamedSolid:
    """The quarter with x, y >= 0 is analysed: the column, the lower plate and the upper."""
    (bolt_x, bolt_y), top = layout.bolt_at, layout.spacing
    column, plates = (
        _column(layout),
        [
            _plate(layout, 0, [(0, 0, layout.chamber_hole)]),
            _plate(layout, top, [(0, 0, layout.ram_hole), (bolt_x, bolt_y, layout.bolt_hole)]),
        ],
    )
    quarter = cq.Solid.makeBox(
        layout.width, layout.height, top + 2 * layout.stub, (0, 0, -layout.stub)
    )
    thread, hole = layout.chamber_hole / 8**0.5, bolts.SIZES[layout.screw].hole
    screws = [
        {"near": (x, y + layout.neck / 2, z + hole / 2)}
        for x, y, z in (*layout.screws(0), *layout.screws(top))
    ]
    return NamedSolid(
        [column, *(plate.intersect(quarter).Solids()[0] for plate in plates)],
        faces={
            "cuts": [{"plane": "x", "at": 0}, {"plane": "y", "at": 0}],
            "foot": {"plane": "z", "at": -layout.stub},
            "chamber's thread": {"near": (thread, thread, 0)},
            "cylinder's bolt": {"near": (bolt_x + layout.bolt_hole / 2, bolt_y, top)},
            **({"screws": screws} if screws else {}),
        },
        whole=[*_fourfold([column]), *plates],
        notes=(
            "A quarter is analysed, by symmetry. The columns' feet and counterbores are left out.",
        ),
        assembly=layout.bolted,
    )
