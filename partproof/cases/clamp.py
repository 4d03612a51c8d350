"""The whole clamp: screw, guide rods, platens, mould and rod, under the clamp and side forces."""

from functools import cached_property

from partproof import measure
from partproof.analytic import stress
from partproof.analytic.formula import quantity
from partproof.analytic.members import beams, sections
from partproof.analytic.members.held_blocks import Bar, HeldBlock
from partproof.cases.framework.base import Case
from partproof.cases.framework.parameters import choice, material_choice, number
from partproof.cases.published.injection_assembly_figures import clamp_figures
from partproof.cases.shared.theses import INJECTION_PRESS
from partproof.errors import require
from partproof.findings import Published
from partproof.geometry.solids.clamp_solid import Platens, clamp
from partproof.materials import Material
from partproof.model.checks import HANDBOOK, Check, Criterion
from partproof.model.contacts import Contact
from partproof.model.loads import Force
from partproof.model.model import Model
from partproof.model.supports import Fixed, Pivot, Support, Symmetry
from partproof.units import INCH, LBF

_REDESIGN = {"screw_diameter": 1.75 * INCH, "rod_diameter": 1.75 * INCH}
# The most that a bar's inertia may be of the mould's, for the mould to count as rigid.
_RIGID = 0.1


class Clamp(Case):
    """Mould between a screw and a rod, on guide rods."""

    name = "clamp"
    source = INJECTION_PRESS
    presets = {
        "open": {"mould": "open"},
        "redesign": {"mould": "open", **_REDESIGN},
        "parted": {"mould": "parted", **_REDESIGN},
    }

    mould: str = choice(
        "bonded",
        ("bonded", "parted", "open"),
        "one piece; two halves in contact; or the screw's half alone",
    )
    screw_diameter: float = number(0.5 * INCH, "mm", "root diameter of the screw")
    screw_overhang: float = number(5.875 * INCH, "mm", "from the nut to the mould's parting plane")
    rod_diameter: float = number(0.875 * INCH, "mm", "diameter of the rod")
    rod_overhang: float = number(7.4679 * INCH, "mm", "from the rod's bearing to that plane")
    guide_diameter: float = number(0.3125 * INCH, "mm", "two guide rods beside each of them")
    guide_spacing: float = number(3 * INCH, "mm", "centres of the guide rods", assumed=True)
    width: float = number(4 * INCH, "mm", "width of the platens and the mould, along x")
    height: float = number(2.875 * INCH, "mm", "their height, along y and the side force")
    depth: float = number(2.075 * INCH, "mm", "a platen with its half of the mould")
    axial_force: float = number(3308.23 * LBF, "N", "clamp force")
    side_force: float = number(
        3308.23 * LBF, "N", "force on the mould, in its parting plane", minimum=0
    )
    friction: float = number(0.15, "", "in the parting plane", assumed=True, minimum=0, maximum=1)
    material: Material = material_choice("SAE 1018 thesis", assumed=True, bar=lambda c: c.thickest)
    required_factor: float = number(2, "", "least safety factor on the nominal stresses")

    @property
    def thickest(self) -> float:
        return max(self.screw_diameter, self.rod_diameter)

    def validate(self) -> None:
        for name, least, fault in (
            ("screw_overhang", 1.1 * self.depth, "leaves no screw behind the platen"),
            ("rod_overhang", 1.1 * self.depth, "leaves no rod behind the platen"),
            ("height", 1.1 * max(self.thickest, self.guide_diameter), "does not cover the bars"),
            (
                "guide_spacing",
                self.thickest + 1.5 * self.guide_diameter,
                "crowds the screw or the rod",
            ),
            ("width", self.guide_spacing + 1.5 * self.guide_diameter, "does not cover the guides"),
        ):
            size = getattr(self, name)
            require(
                size >= least, f"{name} {size:g} mm {fault}; it must be at least {least:.4g} mm."
            )

    @cached_property
    def bars(self) -> dict[str, Bar]:
        screw = Bar(self.screw_diameter, self.screw_overhang - self.depth, self.depth, 1)
        rod = Bar(self.rod_diameter, self.rod_overhang - self.depth, self.depth, -1)
        return {"screw": screw} if self.mould == "open" else {"screw": screw, "rod": rod}

    def guide(self, beside: Bar) -> Bar:
        return beside._replace(diameter=self.guide_diameter)

    @cached_property
    def block(self) -> HeldBlock:
        bars = [each for bar in self.bars.values() for each in (bar, *[self.guide(bar)] * 2)]
        elastic = (self.material.youngs_modulus, self.material.poissons_ratio)
        return HeldBlock(bars, *elastic, self.side_force)

    def bar_stress(self, bar: Bar, moment: float, axial_force: float) -> float:
        return beams.combined_stress(
            stress.axial_stress(axial_force, sections.circle_area(bar.diameter)),
            stress.bending_stress(moment, bar.diameter / 2, sections.circle_inertia(bar.diameter)),
        )

    def values(self) -> dict[str, float]:
        block, screw = self.block, self.bars["screw"]
        stresses = {
            f"{name}_stress": self.bar_stress(bar, block.largest_moment(bar), self.axial_force)
            for name, bar in self.bars.items()
        }
        # The guides slide, and take none of the clamp force.
        guides = map(self.guide, self.bars.values())
        stresses["guide_stress"] = max(
            self.bar_stress(g, block.largest_moment(g), 0) for g in guides
        )
        strength = self.material.need("yield_strength", "the safety factor")
        inertia = sum(sections.circle_inertia(bar.diameter) for bar in block.bars[:3])
        values = {
            "joint_inertia": quantity(inertia, "mm^4"),
            "screw_moment": quantity(block.moment(screw), "N*mm"),
            **stresses,
            "deflection": quantity(block.motion()[0], "mm"),
            "yield_factor": stress.safety_factor(strength, max(stresses.values())),
        }
        if self.mould != "open":
            moment = abs(sum(block.moment(bar, self.screw_overhang) for bar in block.bars[:3]))
            values["parting_moment"] = quantity(moment, "N*mm")
            # Past the section's kern, one edge of the parting plane lifts.
            values["sealed_moment"] = quantity(self.axial_force * self.height / 6, "N*mm")
        return values

    def gapes(self) -> bool:
        values = self.values()
        return values.get("parting_moment", 0) > values.get("sealed_moment", 0)

    def criteria(self) -> list[Criterion]:
        factor, least = self.values()["yield_factor"], self.required_factor
        return [Criterion("yield in the bars", factor, minimum=least, is_factor=True)]

    def warnings(self) -> list[str]:
        if not self.gapes():
            return []
        return [
            "The side force opens one edge of the parting plane, so the bars carry more than in "
            "the sums, which take the mould as one piece. The FEA of mould=parted finds how much."
        ]

    @classmethod
    def published(cls) -> list[Published]:
        return clamp_figures(
            *(cls.make({}, preset).values() for preset in (None, "open", "redesign"))
        )

    def beyond_beam_theory(self) -> str:
        if any(bar.length < 2 * bar.diameter for bar in self.bars.values()):
            return "a bar is under 2 diameters long"
        mould = sections.rectangle_inertia(self.width, self.height)
        if sections.circle_inertia(self.thickest) > _RIGID * mould:
            return "the mould is not rigid beside the bars"
        return "the parting plane opens" if self.mould == "parted" and self.gapes() else ""

    def checks(self) -> list[Check]:
        screw, nut, beyond = self.bars["screw"], -self.screw_overhang, self.beyond_beam_theory()
        along = min(screw.diameter, screw.length / 2)
        found = [
            Check(
                "compression on the screw's axis",
                measure.Stress((0, 0, nut + screw.length / 2), "zz"),
                -self.bar_stress(screw, 0, self.axial_force),
                method="F/A",
                out_of_range="the screw is under 2 diameters long"
                * (screw.length < 2 * screw.diameter),
            )
        ]
        shared = {
            "compression a diameter from the nut": (
                measure.Stress((0, -screw.diameter / 2, nut + along), "zz"),
                -self.bar_stress(screw, self.block.moment(screw, along), self.axial_force),
            ),
            "deflection of the mould": (
                measure.Deflection((0, 0, 0), "-y"),
                self.block.motion()[0],
            ),
        }
        return found + [
            Check(
                name,
                fea,
                by_hand,
                method="a rigid mould on Timoshenko beams",
                tolerance=HANDBOOK,
                tolerance_reason="a rigid mould, and half-spaces where the bars meet it",
                out_of_range=beyond,
            )
            for name, (fea, by_hand) in shared.items()
            if self.side_force
        ]

    def model(self) -> Model:
        platens = Platens(
            self.width, self.height, self.depth, self.guide_diameter, self.guide_spacing
        )
        closed, parted = self.mould != "open", self.mould == "parted"
        rod = (self.rod_diameter, self.rod_overhang) if closed else None
        sliding = [f"{name}'s guide" for name in self.bars] + ["rod's end"] * closed
        supports: list[Support] = [Symmetry("cut"), Fixed("screw's end")]
        supports += [
            Pivot(end, along=way, about=axis) for end in sliding for way, axis in ("yx", "xy")
        ]
        share = (0, -self.side_force / 2 / len(self.bars), 0)
        loads = [
            Force(f"{name}'s block", share, (self.width / 4, 0, 0))
            for name in self.bars
            if self.side_force
        ]
        loads.append(Force("rod's end" if closed else "parting", (0, 0, -self.axial_force / 2)))
        return Model(
            clamp(platens, (self.screw_diameter, self.screw_overhang), rod, parted),
            self.material,
            supports,
            loads,
            assembly=parted,
            contacts=[Contact(friction=self.friction)] * parted,
            checks=self.checks(),
        )


if __name__ == "__main__":
    Clamp.main()
