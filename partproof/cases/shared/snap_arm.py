"""What a lone snap arm and the holder's arms share: parameters, hand calculation and checks."""

import dataclasses
from functools import cached_property

from partproof import measure
from partproof.analytic.formula import quantity
from partproof.analytic.joints import snap_fits
from partproof.analytic.joints.snap_arms import Arc, Arm, Flat
from partproof.analytic.stress import safety_factor
from partproof.cases.framework.base import Case
from partproof.cases.framework.parameters import choice, material_choice, number
from partproof.errors import require
from partproof.materials import Material, library
from partproof.model.checks import HANDBOOK, Check
from partproof.model.supports import Fixed, Pivot, Support

# Length over depth. Less would admit stubbier arms, whose root beam theory gets wrong.
LEAST_SLENDERNESS = 5


class SnapArm(Case):
    """A cantilever arm with a hook, deflected by its undercut."""

    length: float = number(70.4, "mm", "from the base to the middle of the hook's crest")
    thickness: float = number(3, "mm", "thickness of the arm at its root")
    deflection: float = number(6, "mm", "undercut: how far the hook is pushed aside")
    section: str = choice("ring", ("ring", "rectangle", "trapezoid"), "shape of the arm's section")
    inner_radius: float = number(33, "mm", "ring section: radius of the face with the hook")
    angle: float = number(15, "deg", "ring section: angle that it spans", maximum=120)
    width: float = number(9, "mm", "rectangle, trapezoid: width at the hook's face", assumed=True)
    back_width: float = number(6, "mm", "trapezoid: width at the other face", assumed=True)
    thickness_ratio: float = number(
        1, "", "thickness at the hook over that at the root", minimum=0.25, maximum=1
    )
    width_ratio: float = number(
        1, "", "width at the hook over that at the root", minimum=0.2, maximum=1
    )
    fillet: float = number(1.8, "mm", "radius of the root fillets, front and back")
    base_thickness: float = number(5, "mm", "thickness of the base")
    land: float = number(1, "mm", "length of the hook's crest", assumed=True)
    lead_angle: float = number(25, "deg", "ramp that is pushed in", minimum=5, maximum=80)
    return_angle: float = number(30, "deg", "ramp that is pulled out", minimum=5, maximum=90)
    friction: float = number(0.2, "", "coefficient of friction", minimum=0, maximum=2)
    material: Material = material_choice("Celcon M15HP")

    def hook_height(self) -> float:
        return self.deflection

    @cached_property
    def arm(self) -> Arm:
        back_width = self.back_width if self.section == "trapezoid" else self.width
        root = (
            Arc(0, self.thickness, self.inner_radius, self.angle)
            if self.section == "ring"
            else Flat(0, self.thickness, self.width, back_width)
        )
        hook = (self.hook_height(), self.land, self.lead_angle, self.return_angle)
        tapers = (self.thickness_ratio, self.width_ratio)
        return Arm(root, self.length, *hook, self.fillet, self.base_thickness, *tapers)

    @cached_property
    def strained_material(self) -> Material:
        """The material with its secant modulus, if it has one, as the elastic modulus."""
        given, listed = self.material, library().get(self.material.name)
        modulus = given.secant_modulus or given.youngs_modulus
        if listed is not None and listed.secant_modulus == modulus:
            # Only Young's modulus can have been overridden, and the secant one follows it.
            modulus *= given.youngs_modulus / listed.youngs_modulus
        return dataclasses.replace(given, youngs_modulus=modulus)

    def validate(self) -> None:
        arm, thickness = self.arm, self.thickness
        for name, least, most in (
            ("fillet", 0.02, 5),
            ("land", 0.02, 5),
            ("base_thickness", 0.2, 20),
        ):
            require(
                least <= getattr(self, name) / thickness <= most,
                f"{name} {getattr(self, name):g} mm is out of proportion to an arm of "
                f"thickness {thickness:g} mm; it must be from {least * thickness:g} to "
                f"{most * thickness:g} mm.",
            )
        needed = self.length - arm.levels()[0] + self.fillet + thickness
        require(
            self.length >= needed,
            f"length {self.length:g} mm leaves no arm between the fillet and the hook's return "
            f"ramp; it must be at least {needed:.4g} mm, or reduce deflection or raise "
            "return_angle.",
        )
        require(
            self.land < self.length / 4,
            f"land {self.land:g} mm is too long; it must be under {self.length / 4:g} mm.",
        )
        least_radius = 1.25 * max(arm.hook, self.fillet)
        require(
            self.section != "ring" or self.inner_radius >= least_radius,
            f"inner_radius {self.inner_radius:g} mm leaves no room for the hook and the fillet; "
            f"it must be at least {least_radius:.4g} mm, or reduce deflection.",
        )
        # The sloping sides run on across the fillet, and must leave a tenth of the narrow face.
        ratio = 1 + 0.9 * thickness / self.fillet
        narrowest, widest = self.width / ratio, self.width * ratio
        require(
            self.section != "trapezoid" or narrowest <= self.back_width <= widest,
            f"back_width {self.back_width:g} mm makes the sides meet inside the fillet; it must "
            f"be from {narrowest:.3g} to {widest:.3g} mm, or reduce fillet.",
        )
        steepest = snap_fits.locking_angle(self.friction) - self.hook_turn
        require(
            self.lead_angle < steepest,
            f"lead_angle {self.lead_angle:g} degrees locks as the arm bends, so nothing can be "
            f"pushed in; it must be under {steepest:.3g}, or reduce friction or deflection.",
        )

    @property
    def self_locking(self) -> bool:
        return self.return_angle >= snap_fits.locking_angle(self.friction)

    @cached_property
    def flexibility(self) -> float:
        return self.arm.flexibility(self.material.poissons_ratio)

    @cached_property
    def hook_turn(self) -> float:
        return self.arm.hook_turn(self.deflection)

    def force(self, flexibility: float | None = None) -> float:
        if flexibility is None:
            flexibility = self.flexibility
        stiffness = (self.strained_material.youngs_modulus, self.arm.root.inertia())
        return snap_fits.deflection_force(*stiffness, self.deflection, self.length, flexibility)

    def strain(self, force: float, height: float, fibre: float | None = None) -> float:
        """Bending strain at a height: the greatest, or at a distance from the neutral axis."""
        modulus = self.strained_material.youngs_modulus
        z = (
            self.arm.modulus(height)
            if fibre is None
            else self.arm.section(height).inertia() / fibre
        )
        return snap_fits.bending_strain(force, self.length - height, modulus, z)

    def fillet_stress(self, force: float) -> float:
        """The wall's notch acts in its middle; an arc's corners shed load as they near the base."""
        section, modulus = self.arm.section(self.fillet), self.strained_material.youngs_modulus
        factor = snap_fits.fillet_factor(section.thickness, self.fillet)
        middle = self.strain(force, self.fillet, section.middle_fibre())
        return max(
            snap_fits.fillet_stress(factor, modulus, middle),
            snap_fits.fillet_stress(1, modulus, self.strain(force, self.fillet)),
        )

    def arm_values(self) -> dict[str, float]:
        """One arm's forces and stress. The `bent` forces count the hook's rotation."""
        force, turn = self.force(), self.hook_turn
        strain = self.strain(force, self.arm.weakest_height())
        along_arm = quantity(self.strained_material.youngs_modulus * strain, "MPa")
        stress = max(self.fillet_stress(force), along_arm)
        values = {
            "deflection_force": force,
            "strain": strain,
            "peak_stress": stress,
            "hook_rotation": quantity(turn, "deg"),
            "locking_angle": snap_fits.locking_angle(self.friction),
        }
        ramps = {"push_in_force": (self.lead_angle, turn)}
        if not self.self_locking:
            ramps["pull_out_force"] = (self.return_angle, -turn)
        for name, (angle, change) in ramps.items():
            values[name] = snap_fits.ramp_force(force, angle, self.friction)
            values[f"bent_{name}"] = self._greatest_ramp_force(force, angle, change)
        if self.material.yield_strength is not None:
            values["yield_factor"] = safety_factor(self.material.yield_strength, stress)
        return values

    def _greatest_ramp_force(self, force: float, angle: float, turn: float) -> float:
        """Over the stroke: a return ramp that flattens as the arm bends peaks before the crest."""
        shares = [step / 50 for step in range(1, 50)]
        return max(
            snap_fits.ramp_force(force, angle, self.friction, turn),
            *(snap_fits.ramp_force(s * force, angle, self.friction, s * turn) for s in shares),
        )

    def beyond_beam_theory(self) -> str:
        root, span = self.arm.root, self.arm.levels()[0]
        depth = sum(root.fibres())
        if span < LEAST_SLENDERNESS * depth:
            return (
                f"below its hook the arm is {span / depth:.2g} times as long as its section is "
                f"deep, and beam theory needs {LEAST_SLENDERNESS}"
            )
        if root.mean_width > span * (0.6 if self.section == "ring" else 1):
            return "the arm is so wide for its length that it is a plate or a shell"
        if self.lost_rise() > 0.3:
            return "the arc narrows so fast that its sections do not stay plane"
        return ""

    def lost_rise(self) -> float:
        """The share of the inertia that is an arc's rise, times the share of width tapered away."""
        return (1 - self.arm.root.flat_share()) * (1 - self.width_ratio)

    def beyond_fillet_factor(self) -> str:
        if self.fillet < 0.0999 * self.thickness:
            return "the fillet is under a tenth of the thickness"
        if self.arm.root.flat_share() < 0.75:
            return "a deep arc peaks at its corners, where a flat bar's factor does not hold"
        return ""

    def warnings(self) -> list[str]:
        found = []
        if self.self_locking:
            found.append(
                f"The hook is self-locking: from {snap_fits.locking_angle(self.friction):.3g} "
                "degrees no pull releases it, so there is no pull-out force."
            )
        if why := self.beyond_beam_theory():
            found.append(f"The arm's closed-form values are rough: {why}.")
        elif why := self.beyond_fillet_factor():
            found.append(f"The arm's peak stress by hand is rough, and may be low: {why}.")
        if not 25 <= self.lead_angle <= 35:
            found.append(f"lead_angle is {self.lead_angle:g} degrees; the design rule is 25 to 35.")
        if self.fillet < 0.595 * self.thickness:
            found.append(
                f"fillet is {self.fillet:g} mm; the design rule is 0.6 of the thickness, "
                f"{0.6 * self.thickness:.3g} mm."
            )
        return found

    def arm_supports(self) -> list[Support]:
        return [
            Fixed("underside"),
            Pivot("crest", along="x", moved=(self.deflection, 0, 0), name="hook"),
        ]

    def arm_checks(self, front: float = 0.0) -> list[Check]:
        """Beam theory against the half of an arm whose front is at x = `front`."""
        force, beyond = self.force(), self.beyond_beam_theory()
        height, fibre, fea_strain = self.strain_gauge(front)
        lagging = ""
        if self.lost_rise() > 0.03:
            lagging = "an arc's corners lag behind beam theory where it narrows"
        return [
            Check(
                "deflection force",
                WHOLE_FORCE,
                force,
                method="beam theory on the exact section, with root, shear and width",
                out_of_range=beyond,
            ),
            Check(
                "strain half-way up the arm",
                fea_strain,
                self.strain(force, height, fibre),
                method="beam theory on the exact section",
                out_of_range=beyond or lagging,
            ),
            Check(
                "stress in the root fillet",
                measure.PeakStress("fillet"),
                self.fillet_stress(force),
                method="beam theory with Roark's factor for a stepped flat bar",
                tolerance=HANDBOOK,
                out_of_range=beyond or self.beyond_fillet_factor(),
            ),
        ]

    def strain_gauge(self, front: float = 0.0) -> tuple[float, float, measure.Measure]:
        """Height, fibre and measure at the front corner, far from both the fillet and the hook."""
        height = (self.fillet + self.arm.levels()[0]) / 2
        section = self.arm.section(height)
        (x, y), _ = section.corners()
        return height, section.fibres()[0], measure.Strain((front + x, y, height), "zz")


def both_halves(force: float) -> float:
    return 2 * force


WHOLE_FORCE = measure.Derived(both_halves, [measure.Reaction("hook", "x")], "N")
