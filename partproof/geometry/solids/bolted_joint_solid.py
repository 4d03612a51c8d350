"""The plates round one bolt."""

from partproof.cad.kernel import cq
from partproof.cad.part import NamedSolid, builder


@builder
def clamped_plates(
    outer: float, upper: tuple[float, float], lower: tuple[float, float]
) -> NamedSolid:
    """Two rings that meet at z = 0, each given by its hole's diameter and its thickness."""

    def ring(hole: float, height: float) -> "cq.Solid":
        return cq.Workplane().circle(outer / 2).circle(hole / 2).extrude(height).val()

    return NamedSolid(
        [ring(*upper), ring(lower[0], -lower[1])],
        faces={
            "hole": {"near": (upper[0] / 2, 0, upper[1] / 2)},
            "upper rim": {"near": (outer / 2, 0, upper[1] / 2)},
            "lower rim": {"near": (outer / 2, 0, -lower[1] / 2)},
        },
        notes=(
            "The plates round one bolt are analysed, with its share of the loads on their rims.",
        ),
        assembly=True,
    )
