"""An external spur gear in mesh with another."""

from partproof import measure
from partproof.analytic import hertz
from partproof.analytic.formula import quantity
from partproof.analytic.gearing import gear_profile, gears
from partproof.analytic.gearing.gear_pairs import Pair, radius_at
from partproof.cases.framework.parameters import choice, number
from partproof.cases.published.mirror_gearbox_figures import DIAMETERS, spur_figures
from partproof.cases.shared import gear_limits
from partproof.cases.shared.straight_teeth import StraightTeeth
from partproof.findings import Published
from partproof.geometry.solids.gears_solid import flank_normal, touching_teeth
from partproof.model.checks import Check
from partproof.model.loads import Force
from partproof.model.model import Model
from partproof.model.supports import Fixed, Pivot, Symmetry


class SpurGear(StraightTeeth):
    """Spur gear: root stress and flank pressure."""

    name = "spur-gear"
    labels = ("gear", "mate")
    presets = {
        "pinion": {},
        "planet": {"teeth": 36, "mate_teeth": 24, "torque": 27},
        "flank": {"analysis": "flank"},
    }

    bore_diameter: float = number(3, "mm", "diameter of the bore", assumed=True)
    analysis: str = choice(
        "root", ("root", "flank"), "the FEA: the root's stress, or a pair of teeth in contact"
    )

    def pair(self) -> Pair:
        return Pair(self.cut(self.teeth, shift=self.shift), self.mate())

    def rim(self) -> tuple[float, float]:
        return gear_limits.rim_under(self.pair().gear, self.bore_diameter), self.bore_diameter

    def validate(self) -> None:
        super().validate()
        gear_limits.check_bore(self.pair().gear, self.bore_diameter)

    def geometry_values(self) -> dict[str, float]:
        gear, angle = self.pair().gear, self.pressure_angle
        spanned = gear.spanned_teeth
        return {
            **super().geometry_values(),
            "spanned_teeth": quantity(spanned, ""),
            "span": gears.span(self.module, self.teeth, spanned, gear.thickness, angle),
            "least_shift": gears.least_shift(self.teeth, self.dedendum, self.cutter_radius, angle),
        }

    @classmethod
    def published(cls) -> list[Published]:
        pinion = cls()
        return spur_figures(
            pinion.numbers(),
            pinion.pair(),
            pinion.thesis_lewis_distance(),
            pinion.allowed_root_stress(),
            {name: cls.make({}, name).geometry_values() for name in DIAMETERS},
        )

    def flank_model(self) -> Model:
        """The mate is pushed along the line of action, at the worse end of single contact."""
        pair, values = self.pair(), self.values()
        force, line = values["normal_force"], pair.line_of_action
        roll = max(pair.single_contact, key=lambda roll: self.flank_pressure(force, roll))
        radii = radius_at(pair.gear, roll), radius_at(pair.mate, line - roll)
        curvature = hertz.contact_radius(roll, line - roll)
        half_width = hertz.line_contact_half_width(
            force, self.face_width, curvature, self.contact_modulus()
        )
        # Thinner than the contact is wide, so that few elements span it.
        thickness = max(half_width, self.module / 40)
        (x, y), share = flank_normal(pair.gear, radii[0]), force * thickness / self.face_width
        touch = (*gear_profile.involute_point(pair.gear, radii[0]), thickness / 2)
        to_tips = min(
            each.tip_diameter / 2 - radius
            for each, radius in zip((pair.gear, pair.mate), radii, strict=True)
        )
        wide = half_width > min(to_tips / 3, self.module / 10)
        return Model(
            touching_teeth(
                pair.gear, pair.mate, radii, thickness, (self.face_width, self.bore_diameter)
            ),
            list(self.materials()),
            supports=[
                Fixed("rim"),
                Symmetry("sides"),
                Pivot("mate's rim", along=[(y, -x, 0)], about="z"),
            ],
            loads=[Force("mate's rim", (-share * x, -share * y, 0), at=touch)],
            assembly=True,
            checks=[
                Check(
                    "flank pressure",
                    measure.ContactPressure(),
                    values["flank_pressure"],
                    method="Hertz, for cylinders with the flanks' curvatures",
                    tolerance_reason="half-spaces, for a contact that is narrow beside the tooth",
                    out_of_range="the contact is wide for the tooth, or near a tip" if wide else "",
                )
            ],
        )

    def model(self) -> Model:
        if self.analysis == "flank":
            return self.flank_model()
        return self.tooth_model(self.standard_check())


if __name__ == "__main__":
    SpurGear.main()
