"""The press thesis's FEA of the whole clamp and of the whole frame."""

from collections.abc import Mapping

from partproof.cases.framework.base import Numbers
from partproof.cases.published.printed import NEEDS_A_RUN, printed
from partproof.findings import Published
from partproof.units import INCH

_LOST = "Its mould, its base and the guides' spacing are lost. Our nominal stress is shown."


def clamp_figures(closed: Numbers, open_: Numbers, redesign: Numbers) -> list[Published]:
    return [
        printed(
            "inertia of the screw and its guides", "4.0042e-3", "in^4", closed["joint_inertia"]
        ),
        printed("open: screw, by the thesis's FEA", "1.337e6", "psi", open_["screw_stress"], _LOST),
        printed(
            "closed: screw, by the thesis's FEA", "1.391e5", "psi", closed["screw_stress"], _LOST
        ),
        printed(
            "closed: screw, by the thesis's sums",
            "387,091",
            "psi",
            closed["screw_stress"],
            note="It shares the moment of its wrongly solved beam, 6200 lbf·in, with the guides.",
        ),
        printed(
            "redesign: screw, by the thesis's FEA", "39,630", "psi", redesign["screw_stress"], _LOST
        ),
        printed(
            "open, with no guides: large deflection by the thesis's FEA",
            "2.233",
            "in",
            None,
            note="Elastic at thirty times the yield strength. The screw collapses under 6 % of "
            f"the load; with its guides it would move {open_['deflection'] / INCH:.2f} in.",
        ),
    ]


def frame_figures(by_hand: Numbers, by_fea: Mapping[str, float | None]) -> list[Published]:
    """`by_fea` is empty without a run."""
    note = "Its model is lost, and its colours are read off a picture. " + (
        "Ours is on the cylinder plate's top." if by_fea else NEEDS_A_RUN
    )
    return [
        printed("cylinder plate by hand", "2,465", "psi", by_hand["crossed_beams_stress"]),
        *(
            printed(f"by the thesis's FEA, {where}", figure, "psi", by_fea.get(key), note)
            for where, figure, key in (
                ("least away from holes", "800", "least"),
                ("most away from holes", "1,500", "most"),
                ("at holes, from", "2,200", "hole"),
                ("at holes, to", "6,000", "hole"),
            )
        ),
    ]
