"""The vertical injection press: every part's load from the ram's force."""

from partproof.analytic.formula import quantity
from partproof.analytic.joints import bolts
from partproof.analytic.members import cylinders
from partproof.cases.chamber import Chamber
from partproof.cases.clamp import Clamp
from partproof.cases.clamp_rod import ClampRod
from partproof.cases.fixed_platen import FixedPlaten
from partproof.cases.frame import OF_THE_PLATE, Frame
from partproof.cases.framework.base import Case, Machine
from partproof.cases.framework.parameters import choice, number
from partproof.cases.lead_screw import LeadScrew
from partproof.cases.moving_platen import MovingPlaten
from partproof.cases.nozzle import Nozzle
from partproof.cases.plunger import Plunger
from partproof.cases.published import injection_frame_figures
from partproof.cases.shared.theses import INJECTION_PRESS
from partproof.cases.support_plate import SupportPlate
from partproof.cases.tie_column import TieColumn
from partproof.errors import require
from partproof.findings import Published
from partproof.units import INCH, LBF


class InjectionPress(Machine):
    """Vertical plunger injection press."""

    name = "injection-press"
    source = INJECTION_PRESS
    presets = {
        "redesign": {"clamp": "redesign"},
        "shared-side-load": {"side_share": 0.5},
    }

    force: float = number(3308.23 * LBF, "N", "force of the ram")
    clamp_share: float = number(1, "", "force along the clamp, over the ram's")
    side_share: float = number(
        1, "", "force across each half of the clamp, over the ram's", minimum=0, maximum=1
    )
    clamp: str = choice("as-drawn", ("as-drawn", "redesign"), "size of the screw and the rod")
    plug_length: float = number(2.2021 * INCH, "mm", "length of plastic ahead of the plunger")
    plug_friction: float = number(0.15, "", "its friction on the bore", minimum=0, maximum=1)

    @property
    def chamber(self) -> Chamber:
        return self.part("chamber", Chamber, force=self.force)

    @property
    def cylinder_plate(self) -> SupportPlate:
        return self.part("cylinder-plate", SupportPlate, force=self.force)

    def values(self) -> dict[str, float]:
        bore, plate = self.chamber.inner_radius, self.cylinder_plate
        through = cylinders.force_through_plug(
            self.force, self.plug_friction, self.plug_length, 2 * bore
        )
        # The arms run from a column to the nearest bolt, and to the chamber's axis.
        column, bolt = plate.bent.outer, plate.bent.inner
        upper_x, upper_y = (self.force / 4 * arm for arm in (column.y - bolt.y, column.x - bolt.x))
        return {
            "pressure": cylinders.piston_pressure(self.force, bore),
            "clamp_force": quantity(self.clamp_share * self.force, "N"),
            "side_force": quantity(self.side_share * self.force, "N"),
            "force_through_melt": through,
            "column_force": quantity(self.force / 4, "N"),
            "upper_column_moment_x": quantity(abs(upper_x), "N*mm"),
            "upper_column_moment_y": quantity(abs(upper_y), "N*mm"),
            "column_moment_x": quantity(abs(upper_x - through * column.y), "N*mm"),
            "column_moment_y": quantity(abs(upper_y - through * column.x), "N*mm"),
        }

    @classmethod
    def published(cls) -> list[Published]:
        press = cls()
        return injection_frame_figures.load_figures(press.values(), press.force)

    def injection_unit(self) -> dict[str, Case]:
        chamber = self.chamber
        plunger = self.part("plunger", Plunger, force=self.force)
        require(
            plunger.diameter <= 2 * chamber.inner_radius,
            f"plunger.diameter {plunger.diameter:g} mm does not enter the chamber; it must be at "
            f"most twice chamber.inner_radius, {2 * chamber.inner_radius:g} mm.",
        )
        nozzle = self.part(
            "nozzle",
            Nozzle,
            force=chamber.piston_force,
            inner_radius=chamber.inner_radius,
            chamber_length=chamber.length,
            chamber_outer_radius=chamber.outer_radius,
        )
        return {"chamber": chamber, "nozzle": nozzle, "plunger": plunger}

    def clamp_unit(self, values: dict[str, float]) -> dict[str, Case]:
        loads = {"axial_force": values["clamp_force"], "side_force": values["side_force"]}
        preset = "redesign" if self.clamp == "redesign" else None
        screw = self.part("lead-screw", LeadScrew, preset, **loads)
        rod = self.part("clamp-rod", ClampRod, preset, **loads)
        one_beam = self.part(
            "screw-and-rod",
            ClampRod,
            None,
            diameter=min(screw.root_diameter, rod.diameter),
            overhang=screw.overhang,
            far_span=rod.overhang,
            material=min(screw.material, rod.material, key=lambda m: m.yield_strength or 0),
            required_factor=3,
            **loads,
        )
        platen = self.part("fixed-platen", FixedPlaten, None, **loads)
        return {
            "lead-screw": screw,
            "clamp-rod": rod,
            "screw-and-rod": one_beam,
            "fixed-platen": platen,
            "moving-platen": self.part("moving-platen", MovingPlaten, None, **loads),
            "clamp": self.whole_clamp(screw, rod, platen),
        }

    def whole_clamp(self, screw: LeadScrew, rod: ClampRod, platen: FixedPlaten) -> Clamp:
        """The platens and the mould are fitted to bars that the drawn ones would not take."""
        thickest, guides = max(screw.root_diameter, rod.diameter), 2 * Clamp.guide_diameter
        spacing = max(Clamp.guide_spacing, thickest + guides)
        return self.part(
            "clamp",
            Clamp,
            screw_diameter=screw.root_diameter,
            screw_overhang=screw.overhang,
            rod_diameter=rod.diameter,
            rod_overhang=rod.overhang,
            guide_spacing=spacing,
            width=max(platen.width, spacing + guides),
            height=max(platen.height, 1.1 * thickest),
            depth=min(Clamp.depth, screw.overhang / 2, rod.overhang / 2),
            axial_force=screw.axial_force,
            side_force=screw.side_force,
            material=min(screw.material, rod.material, key=lambda m: m.yield_strength or 0),
        )

    def frame(self, values: dict[str, float]) -> dict[str, Case]:
        upper = self.cylinder_plate
        column = self.part(
            "tie-column",
            TieColumn,
            axial_force=values["column_force"],
            # The chamber plate relieves the column only below itself.
            moment_x=max(values["column_moment_x"], values["upper_column_moment_x"]),
            moment_y=max(values["column_moment_y"], values["upper_column_moment_y"]),
        )
        # Both plates stand on the same four columns.
        plan = {key: getattr(upper, key) for key in ("width", "height", "pad_width", "pad_height")}
        lower = self.part("chamber-plate", SupportPlate, "chamber-plate", force=self.force, **plan)
        whole = self.whole_frame(column, upper, lower)
        return {
            "tie-column": column,
            "cylinder-plate": upper,
            "chamber-plate": lower,
            "frame": whole,
        }

    def whole_frame(self, column: TieColumn, upper: SupportPlate, lower: SupportPlate) -> Frame:
        """Its screws are the largest that pass the column's holes and fit on its neck."""
        room = min(column.hole_spacing, column.flat_width - column.hole_spacing, upper.thickness)
        fitting = [
            name
            for name, size in bolts.SIZES.items()
            if size.hole <= column.hole_diameter and bolts.WASHERS[name] <= room
        ]
        return self.part(
            "frame",
            Frame,
            "bonded",
            **{name: getattr(upper, name) for name in OF_THE_PLATE},
            plate_spacing=column.neck_spacing,
            chamber_diameter=lower.hole_diameter,
            column_diameter=column.diameter,
            neck_thickness=column.neck_thickness,
            screw=fitting[-1] if fitting else "M3",
            screw_spacing=column.hole_spacing,
            force=self.force,
            material=min(column.material, upper.material, key=lambda m: m.yield_strength or 0),
        )

    def parts(self) -> dict[str, Case]:
        values = self.values()
        return {**self.injection_unit(), **self.clamp_unit(values), **self.frame(values)}


if __name__ == "__main__":
    InjectionPress.main()
