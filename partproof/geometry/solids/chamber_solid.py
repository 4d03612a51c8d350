"""A thick tube."""

from partproof.cad.kernel import cq
from partproof.cad.part import NamedSolid, builder
from partproof.geometry.solids.revolved import turned


@builder
def chamber(
    inner_radius: float, outer_radius: float, length: float, stretch: float = 0
) -> NamedSolid:
    """A tube along z from z = 0. The quarter with x, y >= 0 is analysed, or a `stretch` of it."""

    def wall(height: float) -> "cq.Workplane":
        start = cq.Workplane("XZ").moveTo(inner_radius, 0)
        return start.rect(outer_radius - inner_radius, height, False)

    top = stretch or length
    bore, outside = (radius * 0.5**0.5 for radius in (inner_radius, outer_radius))
    return NamedSolid(
        turned(wall(top), 90),
        faces={
            "bore": {"near": (bore, bore, top / 2)},
            "outside": {"near": (outside, outside, top / 2)},
            "base": {"plane": "z", "at": 0},
            "top": {"plane": "z", "at": top},
            "cuts": [{"plane": "x", "at": 0}, {"plane": "y", "at": 0}],
        },
        whole=turned(wall(length)),
        notes=(f"A quarter{' of a slice' if stretch else ''} is analysed, by symmetry.",),
    )
