"""The snap arm: a cantilever with a hook, deflected by its undercut."""

from math import hypot, isclose, radians, tan

from partproof import measure
from partproof.analytic import hertz
from partproof.analytic.formula import quantity
from partproof.analytic.joints import snap_fits, snap_insertion
from partproof.analytic.members import sections
from partproof.cases.framework.base import yield_by_hand
from partproof.cases.framework.parameters import choice, number
from partproof.cases.published import can_holder_figures
from partproof.cases.shared.snap_arm import LEAST_SLENDERNESS, WHOLE_FORCE, SnapArm, both_halves
from partproof.cases.shared.theses import CAN_HOLDER
from partproof.errors import require
from partproof.findings import Published
from partproof.geometry.solids.snap_fit_solid import hook_side, riding_arm, snap_fit
from partproof.model.checks import HANDBOOK, Check, Criterion, Idealised
from partproof.model.contacts import Contact
from partproof.model.model import Model
from partproof.model.supports import Displacement, Symmetry

# The ring section's angle -> Z / r2³, as the thesis read it off a chart for radii of 33 and 36.
CHART_READINGS = {15.0: 0.0003, 30.0: 0.0006, 45.0: 0.0009}
NO_READING = "the chart was read at 15, 30 and 45 degrees, for radii as 33 to 36 only"
# Beam theory, and a tangent that triples the error of the hook's rotation.
RIDING = 0.05


class SnapFit(SnapArm):
    """Cantilever snap fit."""

    name = "snap-fit"
    source = CAN_HOLDER
    presets = {
        "15-degrees": {},
        "30-degrees": {"angle": 30},
        "45-degrees": {"angle": 45},
        "inverted-can": {"length": 79, "deflection": 1.5, "return_angle": 25},
        "insertion": {"analysis": "insertion"},
    }

    analysis: str = choice(
        "deflection", ("deflection", "insertion"), "push the crest aside, or ride over the rim"
    )
    rim_radius: float = number(3, "mm", "insertion: radius of the can's rim", assumed=True)

    def validate(self) -> None:
        super().validate()
        if self.analysis != "insertion":
            return
        least, most = self.deflection / 6, self.deflection
        require(
            least <= self.rim_radius <= most,
            f"rim_radius {self.rim_radius:g} mm does not suit a hook of {self.deflection:g} mm; "
            f"it must be from {least:.3g} to {most:.3g} mm.",
        )
        require(
            self.ride(inward=True) is not None,
            f"lead_angle {self.lead_angle:g} degrees jams the hook on the rim; reduce it, or "
            "friction.",
        )

    def ride(self, inward: bool) -> float | None:
        """The most force over the rim, or None if the hook does not pass."""
        if self.self_locking and not inward:
            return None
        elastic = (self.strained_material.youngs_modulus, self.material.poissons_ratio)
        return snap_insertion.ramp_peak(self.arm, *elastic, self.rim_radius, self.friction, inward)

    def rim_pressure(self, axial_force: float) -> float:
        """Hertz's, on a ramp, under the most force along the arm and across it together."""
        modulus = self.strained_material.youngs_modulus / (1 - self.material.poissons_ratio**2)
        force, width = hypot(axial_force, self.force()), 2 * hook_side(self.arm)
        return hertz.line_contact_pressure(force, width, self.rim_radius, modulus)

    def values(self) -> dict[str, float]:
        values, arm = self.arm_values(), self.arm
        modulus = self.strained_material.youngs_modulus
        simple_force = self.force(arm.bending_flexibility())
        values |= {
            "secant_modulus": quantity(modulus, "MPa"),
            "inertia": arm.root.inertia(),
            "section_modulus": arm.modulus(0),
            "clamped_beam_force": simple_force,
            "clamped_beam_strain": self.strain(simple_force, 0),
            "peak_strain": quantity(values["peak_stress"] / modulus, ""),
        }
        if self.analysis == "insertion":
            ridden = {"insertion_force": self.ride(True), "removal_force": self.ride(False)}
            values |= {name: force for name, force in ridden.items() if force is not None}
            values["rim_pressure"] = self.rim_pressure(max(force or 0 for force in ridden.values()))
        if (permissible := self.permissible_strain()) is not None:
            values["permissible_strain"] = quantity(permissible, "")
            values["permissible_deflection"] = snap_fits.permissible_deflection(
                self.deflection, permissible, values["peak_strain"]
            )
        return values

    def permissible_strain(self) -> float | None:
        """The material's own figure, or else the strain at which the linear stress yields."""
        material = self.strained_material
        if material.permissible_strain is None and material.yield_strength is not None:
            return material.yield_strength / material.youngs_modulus
        return material.permissible_strain

    def criteria(self) -> list[Criterion]:
        slenderness = self.length / self.thickness
        values = self.values()
        found = yield_by_hand(self.material, values["peak_stress"])
        found.append(Criterion("length over thickness", slenderness, minimum=LEAST_SLENDERNESS))
        if (permissible := self.permissible_strain()) is not None:
            found.append(Criterion("peak strain", values["peak_strain"], maximum=permissible))
        if "rim_pressure" in values and (strength := self.material.yield_strength):
            found.append(
                Criterion("pressure under the rim", values["rim_pressure"], maximum=strength)
            )
        return found

    def thesis_strain(self) -> float:
        return snap_fits.flat_strain(self.thickness, self.deflection, self.length)

    def thesis_modulus(self) -> float | None:
        """The section modulus as the thesis finds it; None where it read no chart."""
        if self.section != "ring":
            back_width = self.width if self.section == "rectangle" else self.back_width
            return sections.trapezoid_modulus(self.width, back_width, self.thickness)
        outer = self.inner_radius + self.thickness
        if self.angle in CHART_READINGS and isclose(self.inner_radius / outer, 33 / 36):
            return CHART_READINGS[self.angle] * outer**3
        return None

    def thesis_force(self) -> float | None:
        section_modulus, modulus = self.thesis_modulus(), self.strained_material.youngs_modulus
        if section_modulus is None:
            return None
        strain = self.thesis_strain()
        return snap_fits.force_from_strain(section_modulus, modulus, strain, self.length)

    @classmethod
    def published(cls) -> list[Published]:
        arms = {}
        for preset in can_holder_figures.ARMS:
            case = cls.make({}, preset)
            modulus = case.thesis_modulus()
            assert modulus is not None, "the thesis read its chart for each of its own arms"
            arms[preset] = can_holder_figures.WorkedArm(
                case.numbers(), case.arm, case.thesis_strain(), modulus
            )
        uniform, thinning = (cls(section="rectangle", thickness_ratio=r).arm for r in (1.0, 0.5))
        built = cls()
        fillet_stress = built.fillet_stress(built.force())
        return can_holder_figures.snap_fit_figures(arms, uniform, thinning, fillet_stress)

    def insertion_checks(self, way: str, along: str, ours: float, angle: float) -> list[Check]:
        fea = measure.Derived(both_halves, [measure.PeakReaction("root", along)], "N")
        force = self.thesis_force()
        return [
            Check(
                f"force {way}",
                fea,
                ours,
                method="beam theory on the turned ramp, with the axial force's moment",
                tolerance=RIDING,
                tolerance_reason="beam theory, through the tangent of a turned ramp",
                out_of_range=self.beyond_beam_theory(),
            ),
            Check(
                f"force {way} by the thesis",
                fea,
                force and snap_fits.ramp_force(force, angle, self.friction),
                method="F tan(α + atan μ) (thesis)",
                tolerance=HANDBOOK,
                tolerance_reason="a chart read to one digit",
                binding=False,
                out_of_range="" if force else NO_READING,
                note="It keeps the ramp at its drawn angle, though the hook turns with the arm.",
            ),
        ]

    def insertion_model(self) -> Model:
        """The root is pushed along z, past a rim that just clears the arm's front."""
        (foot, _, _, tip), rim, values = self.arm.levels(), self.rim_radius, self.values()
        start, end = tip + rim * tan(radians(self.lead_angle / 2)), self.length
        checks = self.insertion_checks("in", "z", values["insertion_force"], self.lead_angle)
        # A hook that would not come out again is stopped on its crest.
        if "removal_force" in values:
            end = foot - rim * tan(radians(self.return_angle / 2))
            checks += self.insertion_checks("out", "-z", values["removal_force"], self.return_angle)
        bead = {"cylinder": "y", "at": (-rim, 0, start), "radius": rim}
        return Model(
            riding_arm(self.arm, rim / 2),
            self.strained_material,
            supports=[
                Displacement("underside", x=0, y=0, z=start - end, name="root"),
                Contact("ramps", against=bead, friction=self.friction, name="rim"),
                Symmetry("cut"),
            ],
            idealised=[
                Idealised(
                    "ramps",
                    rim / 2,
                    "the contact is narrower than the mesh; its pressure is Hertz's rim_pressure",
                )
            ],
            checks=checks,
            large_deflection=True,
        )

    def model(self) -> Model:
        if self.analysis == "insertion":
            return self.insertion_model()
        height, _, fea_strain = self.strain_gauge()
        force, unfit, no_reading = self.thesis_force(), self.beyond_beam_theory(), ""
        if min(self.thickness_ratio, self.width_ratio) < 1 or self.section == "trapezoid":
            unfit = "the thesis's strain formula is for a uniform arm of constant thickness"
        if force is None:
            no_reading = NO_READING
        is_ring = self.section == "ring"
        thesis = [
            Check(
                "deflection force by the thesis",
                WHOLE_FORCE,
                force,
                method=f"flat-section strain{', Z from a chart' if is_ring else ''} (thesis)",
                tolerance=HANDBOOK,
                tolerance_reason="a chart read to one digit" if is_ring else "a rigid root",
                binding=False,
                out_of_range=unfit or no_reading,
                note="It takes the section as flat and the root as rigid. A wide arc is deeper "
                "than it is thick, and far stiffer.",
            ),
            Check(
                "strain half-way up by the thesis",
                fea_strain,
                self.thesis_strain() * (1 - height / self.length),
                method="1.5 d y / L², falling to zero at the hook (thesis)",
                binding=False,
                out_of_range=unfit,
                note="It puts the farthest fibre at half the thickness; an arc's corners lie "
                "further out.",
            ),
        ]
        return Model(
            snap_fit(self.arm),
            self.strained_material,
            supports=[*self.arm_supports(), Symmetry("cut")],
            checks=[*self.arm_checks(), *thesis],
        )


if __name__ == "__main__":
    SnapFit.main()
