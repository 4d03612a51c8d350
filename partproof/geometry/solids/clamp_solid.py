"""The press's clamp: two halves of a mould, each on a platen with a bar and two guide rods."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from partproof.cad.kernel import cq
from partproof.cad.part import NamedSolid, builder


@dataclass(frozen=True)
class Platens:
    """A platen with its half of the mould is a block, `depth` deep, with guides beside its bar."""

    width: float
    height: float
    depth: float
    guide_diameter: float
    guide_spacing: float


def _side(platens: Platens, diameter: float, overhang: float, sense: int) -> cq.Solid:
    """From the parting plane, z = 0, to the bar's end at z = `sense` times `overhang`."""
    block = cq.Workplane().rect(platens.width, platens.height).extrude(sense * platens.depth)
    guides = [(x * platens.guide_spacing / 2, platens.guide_diameter) for x in (-1, 1)]
    bars = [
        cq.Solid.makeCylinder(size / 2, overhang, (x, 0, 0), (0, 0, sense))
        for x, size in ((0, diameter), *guides)
    ]
    # A seam in the plane of symmetry leaves the half no extra edge.
    bars[0] = bars[0].rotate((0, 0, 0), (0, 0, 1), 90)
    return block.val().fuse(*bars).clean().Solids()[0]


@builder
def clamp(
    platens: Platens, screw: tuple[float, float], rod: tuple[float, float] | None, parted: bool
) -> NamedSolid:
    """`screw` and `rod` are a diameter and an overhang. The half with x >= 0 is analysed."""
    bars = {"screw": (*screw, -1)} | ({"rod": (*rod, 1)} if rod else {})
    sides = [_side(platens, *bar) for bar in bars.values()]
    reach = platens.width + platens.height + max(overhang for _, overhang, _ in bars.values())
    kept = cq.Solid.makeBox(reach, 2 * reach, 2 * reach, (0, -reach, -reach))
    faces: dict[str, Any] = {"cut": {"plane": "x", "at": 0}}
    for name, (diameter, overhang, sense) in bars.items():
        top = (platens.width / 4, platens.height / 2, sense * platens.depth / 2)
        faces[f"{name}'s end"] = {"near": (diameter / 4, 0, sense * overhang)}
        faces[f"{name}'s guide"] = {"near": (platens.guide_spacing / 2, 0, sense * overhang)}
        faces[f"{name}'s block"] = {"near": top}
    if not rod:
        faces["parting"] = {"plane": "z", "at": 0}
    return NamedSolid(
        [side.intersect(kept).Solids()[0] for side in sides],
        faces=faces,
        whole=sides,
        notes=(
            "Half is analysed, by symmetry. The threads are left out, and each platen is one piece "
            "with its bars and its half of the mould.",
        ),
        assembly=parted,
    )
