"""A ball on a flat guide."""

from math import cos, radians, sin

from partproof.cad.kernel import cq
from partproof.cad.part import NamedSolid, builder
from partproof.geometry.solids.revolved import turned

# In degrees. A narrower sector has fewer elements, but ill-shaped ones along its axis.
SECTOR = 30


@builder
def ball_on_guide(radius: float) -> NamedSolid:
    """They touch at the origin. A sector of the ball's lower half and of the guide is analysed."""
    slant = radius * 0.5**0.5
    ball = (
        cq.Workplane("XZ")
        .moveTo(0, 0)
        .threePointArc((slant, radius - slant), (radius, radius))
        .lineTo(0, radius)
        .close()
    )
    guide = cq.Workplane("XZ").moveTo(0, -radius).rect(radius, radius, False)
    sides = [
        {"near": (radius / 3 * cos(angle), radius / 3 * sin(angle), height)}
        for angle in (0, radians(SECTOR))
        for height in (radius / 2, -radius / 2)
    ]
    whole = cq.Solid.makeSphere(radius, (0, 0, radius), angleDegrees1=-90)
    return NamedSolid(
        [turned(ball, SECTOR), turned(guide, SECTOR)],
        faces={
            "equator": {"plane": "z", "at": radius},
            "underside": {"plane": "z", "at": -radius},
            "cuts": sides,
        },
        whole=whole,
        mates=(turned(guide),),
        notes=(f"One contact is analysed, as a sector of {SECTOR}° of half a ball and its guide.",),
        assembly=True,
    )
