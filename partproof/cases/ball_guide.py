"""Loose balls that carry a slider on flat guides."""

import math

from partproof import measure
from partproof.analytic import hertz
from partproof.analytic.drives import bearings
from partproof.analytic.formula import quantity
from partproof.analytic.stress import safety_factor
from partproof.cases.framework.base import Case, static_strength
from partproof.cases.framework.parameters import count, material_choice, number
from partproof.cases.published.printed import printed
from partproof.cases.shared.theses import CAN_CRUSHER
from partproof.findings import Published
from partproof.geometry.solids.ball_guide_solid import SECTOR, ball_on_guide
from partproof.materials import Material
from partproof.model.checks import Check, Criterion
from partproof.model.loads import Force
from partproof.model.model import Model
from partproof.model.supports import Displacement, Symmetry
from partproof.units import KGF

# Contact over ball, in width. Hertz takes it as small; a higher limit warns less and errs more.
WIDEST_CONTACT = 0.2
# A ball's contact first yields, below the surface, at this many times the yield strength.
FIRST_YIELD = 1.6


class BallGuide(Case):
    """Balls between flat or V-shaped guides (Hertz)."""

    name = "ball-guide"
    source = CAN_CRUSHER

    force: float = number(40 * KGF, "N", "force that presses the guides together")
    ball_diameter: float = number(6, "mm", "diameter of a ball")
    balls: int = count(14, "balls that share the force")
    allowable_pressure: float = number(198 * KGF, "MPa", "Hertz pressure allowed for the life")
    specific_load: float = number(0.1 * KGF, "MPa", "load allowed on a ball's cross-section")
    groove_angle: float = number(
        180, "deg", "angle of a V groove; 180 is flat", assumed=True, minimum=60, maximum=180
    )
    material: Material = material_choice("Ck45", "balls; a steel counts as hardened", assumed=True)
    guide_material: Material = material_choice("Ck45", "guides, likewise", assumed=True)
    hardened_yield: float = number(
        1800, "MPa", "yield strength of a hardened steel, for the FEA", assumed=True
    )

    def allowed_pressure(self) -> float:
        """The default is for hardened steel. Anything else must not yield."""
        if not self.is_default("allowable_pressure"):
            return self.allowable_pressure
        soft = (each for each in (self.material, self.guide_material) if each.kind != "steel")
        yielding = (FIRST_YIELD * (static_strength(each) or math.inf) for each in soft)
        return min([self.allowable_pressure, *yielding])

    def values(self) -> dict[str, float]:
        ball, guide, radius = self.material, self.guide_material, self.ball_diameter / 2
        modulus = hertz.contact_modulus(
            ball.youngs_modulus, ball.poissons_ratio, guide.youngs_modulus, guide.poissons_ratio
        )
        # A ball touches a V groove twice, each time aslant.
        flanks = (
            1 if self.groove_angle == 180 else 2 * math.sin(math.radians(self.groove_angle / 2))
        )
        force = self.force / (self.balls * flanks)
        pressure = hertz.point_contact_pressure(force, radius, modulus)
        allowed = hertz.point_contact_force(self.allowed_pressure(), radius, modulus)
        return {
            "contact_force": quantity(force, "N"),
            "contact_radius": hertz.point_contact_radius(force, radius, modulus),
            "contact_pressure": pressure,
            "pressure_factor": safety_factor(self.allowed_pressure(), pressure),
            "load_factor": quantity(allowed / force, ""),
            "balls_by_specific_load": bearings.balls_by_specific_load(
                self.force, self.ball_diameter, self.specific_load
            ),
            "least_balls": quantity(math.ceil(self.force / (allowed * flanks)), ""),
        }

    def criteria(self) -> list[Criterion]:
        values = self.values()
        return [
            Criterion(
                "contact load factor",
                values["load_factor"],
                minimum=1,
                is_factor=True,
                note=f"The allowable Hertz pressure needs {values['least_balls']:g} balls or more.",
            )
        ]

    def warnings(self) -> list[str]:
        found = self.limits_left_behind("material", "allowable_pressure")
        found = found or self.limits_left_behind("guide_material", "allowable_pressure")
        share = 2 * self.values()["contact_radius"] / self.ball_diameter
        if share > WIDEST_CONTACT:
            found.append(
                f"The contact is {share:.0%} as wide as the ball, and Hertz's formulas hold to "
                f"about {WIDEST_CONTACT:.0%}. Use more balls or larger ones."
            )
        return found

    @classmethod
    def published(cls) -> list[Published]:
        case = cls()
        values = case.values()
        return [
            printed(
                "least number of balls",
                "14",
                "",
                math.ceil(values["balls_by_specific_load"]),
                note=f"Error: the formula gives {values['balls_by_specific_load']:.2f}, which the "
                "thesis rounds down.",
            ),
            printed(
                "Hertz limit, against the pressure on 14 balls",
                "198",
                "kgf/mm^2",
                values["contact_pressure"],
                note="The specific load was read off a chart and is a little too high: 14 balls "
                f"exceed the limit, and Hertz's formula needs {values['least_balls']:g}. The "
                "parts list buys 20.",
            ),
        ]

    def hardened(self, given: Material) -> Material:
        if given.kind != "steel":
            return given
        return Material(
            name=f"{given.name}, hardened",
            youngs_modulus=given.youngs_modulus,
            poissons_ratio=given.poissons_ratio,
            density=given.density,
            yield_strength=self.hardened_yield,
        )

    def model(self) -> Model:
        values, share = self.values(), SECTOR / 360
        radius = measure.Derived(
            lambda area: math.sqrt(area / share / math.pi), [measure.ContactArea()], "mm"
        )
        wide = 2 * values["contact_radius"] > WIDEST_CONTACT * self.ball_diameter
        return Model(
            ball_on_guide(self.ball_diameter / 2),
            [self.hardened(self.material), self.hardened(self.guide_material)],
            supports=[Symmetry("cuts"), Displacement("underside", z=0)],
            loads=[Force("equator", (0, 0, -share * values["contact_force"]))],
            checks=[
                Check(
                    name,
                    fea,
                    values[name.replace(" ", "_")],
                    method="Hertz",
                    tolerance_reason="half-spaces, for a contact up to a fifth of the ball",
                    out_of_range="the contact is too wide for the ball" if wide else "",
                )
                for name, fea in (
                    ("contact pressure", measure.ContactPressure()),
                    ("contact radius", radius),
                )
            ],
            assembly=True,
        )


if __name__ == "__main__":
    BallGuide.main()
