"""The clamp's lead screw: an Acme screw that overhangs its nut, compressed and bent."""

from math import cos, pi, radians

from partproof import measure
from partproof.analytic import concentration, stress
from partproof.analytic.formula import quantity
from partproof.analytic.joints import threads
from partproof.analytic.members import beams, plastic_hinges
from partproof.cases.framework.base import Case
from partproof.cases.framework.parameters import choice, count, material_choice, number
from partproof.cases.published import injection_clamp_figures
from partproof.cases.shared.round_bar import BentBar
from partproof.cases.shared.theses import INJECTION_PRESS
from partproof.errors import require
from partproof.findings import Published
from partproof.geometry.solids.lead_screw_solid import lead_screw
from partproof.materials import Material
from partproof.model.checks import HANDBOOK, Check, Criterion
from partproof.model.loads import Force
from partproof.model.model import Model
from partproof.model.supports import Pivot, Symmetry
from partproof.units import INCH, LBF


class LeadScrew(Case):
    """Overhanging Acme screw under axial and side load."""

    name = "lead-screw"
    source = INJECTION_PRESS
    presets = {
        "redesign": {"diameter": 2 * INCH, "pitch": INCH / 4},
        "oversize": {"diameter": 2.75 * INCH, "pitch": INCH / 3},
        "short": {"diameter": 1.5 * INCH, "pitch": INCH / 4, "overhang": 3 * INCH},
        "shortest": {"diameter": 1.125 * INCH, "pitch": INCH / 5, "overhang": 2 * INCH},
        "collapse": {"analysis": "collapse"},
    }

    diameter: float = number(0.625 * INCH, "mm", "major diameter of the thread")
    pitch: float = number(0.125 * INCH, "mm", "pitch of the thread")
    starts: int = count(1, "number of thread starts", maximum=8)
    overhang: float = number(5.875 * INCH, "mm", "distance from the nut to the side force")
    fillet_ratio: float = number(
        0.5,
        "",
        "radius of the root fillet at the nut, over the thread's depth",
        assumed=True,
        minimum=0.1,
        maximum=0.9,
    )
    axial_force: float = number(3308.23 * LBF, "N", "compression along the screw")
    side_force: float = number(3308.23 * LBF, "N", "force across the screw", minimum=0)
    friction: float = number(0.15, "", "friction between screw and nut", minimum=0, maximum=1)
    loaded_threads: float = number(1, "", "threads taken to share the axial force", minimum=1)
    material: Material = material_choice("SAE 1018 thesis", assumed=True, bar=lambda c: c.diameter)
    required_factor: float = number(2, "", "least safety factor on the nominal stresses")
    analysis: str = choice("elastic", ("elastic", "collapse"), "also find the collapse load")

    @property
    def root_diameter(self) -> float:
        return threads.acme_root_diameter(self.diameter, self.pitch)

    @property
    def fillet(self) -> float:
        return self.fillet_ratio * self.pitch / 2

    @property
    def bar(self) -> BentBar:
        loads = (self.axial_force, self.side_force)
        return BentBar(self.root_diameter, self.overhang, *loads, self.material)

    def validate(self) -> None:
        require(
            self.pitch <= self.diameter / 2,
            f"pitch {self.pitch:g} mm cuts away most of a screw of diameter {self.diameter:g} mm; "
            f"it must be at most {self.diameter / 2:g} mm.",
        )
        require(
            self.overhang >= self.pitch,
            f"overhang {self.overhang:g} mm is less than one thread; it must be at least the "
            f"pitch, {self.pitch:g} mm.",
        )
        circle = pi * threads.acme_pitch_diameter(self.diameter, self.pitch)
        jams_at = circle * cos(radians(threads.ACME_FLANK_ANGLE)) / (self.starts * self.pitch)
        require(
            self.friction < jams_at,
            f"friction {self.friction:g} jams a thread this steep; it must be below "
            f"{jams_at:.3g}, or starts fewer.",
        )

    def root_stress(self) -> float:
        """The compressive peak in the fillet at the nut."""
        nominal, shoulder = self.bar.values(), (self.diameter, self.root_diameter, self.fillet)
        axial, bending = (
            stress.concentrated_stress(concentration.shoulder_factor(load, *shoulder), nominal[key])
            for load, key in (("tension", "axial_stress"), ("bending", "bending_stress"))
        )
        return beams.combined_stress(axial, bending)

    def collapse_factor(self) -> float:
        strength = self.material.need("yield_strength", "the collapse load")
        loads = (self.axial_force, self.bar.values()["bending_moment"])
        return plastic_hinges.round_collapse_factor(strength, self.root_diameter, *loads)

    def values(self) -> dict[str, float]:
        lead = quantity(self.starts * self.pitch, "mm")
        pitch_diameter = threads.acme_pitch_diameter(self.diameter, self.pitch)
        helix = (lead, pitch_diameter, threads.ACME_FLANK_ANGLE)
        torque = threads.raising_torque(self.axial_force, *helix, self.friction)
        sheared = threads.stripping_area(
            self.root_diameter, threads.ACME_SCREW_FULLNESS, self.pitch, self.loaded_threads
        )
        stripping = threads.stripping_stress(self.axial_force, sheared)
        return {
            "root_diameter": self.root_diameter,
            "pitch_diameter": pitch_diameter,
            "self_locking_friction": threads.self_locking_friction(*helix),
            "torque": torque,
            "efficiency": threads.screw_efficiency(self.axial_force, lead, torque),
            **self.bar.values(),
            "root_stress": self.root_stress(),
            "collapse_factor": self.collapse_factor(),
            "stripping_stress": stripping,
            "stripping_factor": threads.shear_yield_factor(self.material.yield_strength, stripping),
        }

    def criteria(self) -> list[Criterion]:
        values = self.values()
        return [
            *self.bar.criteria(self.required_factor),
            Criterion("thread stripping", values["stripping_factor"], minimum=1, is_factor=True),
            Criterion(
                "friction needed to self-lock",
                values["self_locking_friction"],
                maximum=self.friction,
            ),
        ]

    def warnings(self) -> list[str]:
        return self.bar.warnings()

    @classmethod
    def published(cls) -> list[Published]:
        screw = cls()
        eased = screw.replace(side_force=screw.side_force / 2).values()
        redesigns = [cls.make({}, preset).values() for preset in ("redesign", "short", "shortest")]
        # The thesis rounds this root diameter to 2.417 in.
        redesigns.append(cls.make({"pitch": 0.333 * INCH}, "oversize").values())
        return [
            *injection_clamp_figures.lead_screw_figures(
                screw.numbers(), screw.root_diameter, eased
            ),
            *injection_clamp_figures.redesigned_screw_figures(*redesigns),
        ]

    def collapse_check(self) -> Check:
        return Check(
            "collapse factor",
            measure.LimitFactor(),
            self.collapse_factor(),
            method="plastic moment of the core, with the axial force",
            tolerance=HANDBOOK,
            tolerance_reason="a hinge at the nut, which pushes it up to half a diameter away",
            out_of_range=self.bar.too_short(diameters=6),
        )

    def model(self) -> Model:
        bar, collapse = self.bar, self.analysis == "collapse"
        at_root = measure.PeakStress("fillet", "min_principal")
        peak = measure.Derived(abs, [at_root], "MPa")
        return Model(
            lead_screw(self.diameter, self.pitch, self.starts, self.overhang, self.fillet),
            self.material,
            supports=[Symmetry("cut"), Pivot("base", along="xz", about="y")],
            loads=[Force("tip", (self.side_force / 2, 0, -self.axial_force / 2))],
            checks=[
                bar.fibre_check(),
                Check(
                    "compression in the root fillet",
                    peak,
                    self.root_stress(),
                    method="F/A + Mc/I with Peterson's shoulder factors",
                    tolerance=HANDBOOK,
                    out_of_range=bar.too_short(),
                ),
                Check(
                    "compression at the nut",
                    peak,
                    bar.values()["combined_stress"],
                    method="F/A + Mc/I on the root diameter (thesis)",
                    binding=False,
                    note="A nominal stress: it leaves out the concentration in the thread's root.",
                ),
                *([self.collapse_check()] if collapse else []),
            ],
            profiles=[bar.fibre_profile()],
            limit_load=collapse,
        )


if __name__ == "__main__":
    LeadScrew.main()
