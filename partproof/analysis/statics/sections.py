"""A section's nominal stress by statics, beside the same figure from the FEA's stress on it."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from partproof import measure
from partproof.analysis.statics.internal_forces import InternalForces, Statics
from partproof.analysis.statics.nominal import Nominal, nominal_stress
from partproof.analysis.statics.support_wrenches import wrenches
from partproof.analysis.statics.whole_part import summed_over, whole_shape
from partproof.findings import CheckResult
from partproof.geometry.body import Cut
from partproof.model.checks import BEAM_THEORY, Check
from partproof.model.model import Model
from partproof.refine.convergence import Reading
from partproof.refine.elastic.readings import SMALL, read, stress_level
from partproof.refine.elastic.section_cut import PlaneCut, named_cut, section_reading
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.solve.elastic.tensors import component, tensor, von_mises

SECTION_TOLERANCE = BEAM_THEORY
# Of the part's size: a deflection that changes no lever by as much as the tolerance.
_BARELY = 0.01
LEANS = "Statics alone cannot give the forces here, so the check leans on the FEA's reactions."


@dataclass(frozen=True)
class NominalStress(measure.Measure):
    """The nominal stress of the forces that the FEA's stress on a named section adds up to."""

    standard_unit = "MPa"
    section: str


@dataclass(frozen=True, eq=False)
class CheckedSection:
    """`areas` are the cut as the hand calculation has it: from the CAD, or else from the mesh."""

    statics: Statics
    cut: PlaneCut
    areas: Sequence[Cut]

    @cached_property
    def forces(self) -> InternalForces:
        return self.statics.across(self.cut)

    @cached_property
    def shape(self) -> Cut:
        return whole_shape(self.areas, self.forces.images)

    @cached_property
    def by_hand(self) -> Nominal:
        return nominal_stress(self.shape, self.cut.normal, self.forces)

    @cached_property
    def by_fea(self) -> float:
        cut, at, images = self.cut, self.forces.at, self.forces.images
        traction = tensor(cut.stress(self.statics.solved, self.statics.case)) @ cut.normal
        forces = cut.surface.sample(traction) * cut.surface.areas[..., None]
        wrench = summed_over(images) @ wrenches(cut.surface.points - at, forces).sum(axis=0)
        shape = dataclasses.replace(whole_shape([cut.shape], images), outline=self.shape.outline)
        carried = InternalForces(wrench[:3], wrench[3:], at, images)
        return float(nominal_stress(shape, cut.normal, carried).stress)

    @cached_property
    def obstacle(self) -> str:
        """Why the check would prove nothing."""
        solved, case = self.statics.solved, self.statics.case
        solids = np.unique(solved.mesh.tet_solids[self.cut.elements])
        if abs(self.cut.shape.area / sum(area.area for area in self.areas) - 1) > 0.1:
            return "The plane lies on a face of the part; move it a little."
        if solved.model.large_deflection and self._has_moved():
            return "The part has moved too far for statics on its shape as drawn."
        if len({solved.materials[solid - 1].youngs_modulus for solid in solids}) > 1:
            return "The cut crosses materials of different stiffness, where N/A + My/I fails."
        if self.by_hand.stress <= 0.2 * SMALL * stress_level(solved, case):
            return "The cut carries next to no force or moment, so statics says nothing."
        return ""

    def _has_moved(self) -> bool:
        """A slight bow gives a thrust a lever, which a slender section feels."""
        solved, forces, stress = self.statics.solved, self.forces, self.by_hand.stress
        moved = solved.solutions[self.statics.case].displacement
        levers = np.diag(np.ptp(moved, axis=0))
        moments = forces.moment + np.cross(np.vstack([levers, -levers]), forces.force)
        bowed = (dataclasses.replace(forces, moment=own) for own in moments)
        most = max(
            abs(nominal_stress(self.shape, self.cut.normal, f).stress - stress) for f in bowed
        )
        is_far = np.abs(moved).max() > _BARELY * solved.body.diagonal
        return bool(is_far or most > SECTION_TOLERANCE * stress)

    def reading(self) -> Reading:
        solved, case = self.statics.solved, self.statics.case
        return section_reading(
            solved, self.cut, case, self.by_fea, SMALL * stress_level(solved, case)
        )

    def described(self, name: str) -> tuple[Check, dict[str, tuple[float, str]]]:
        """The check, and the figures behind it."""
        solved, cut, hand = self.statics.solved, self.cut, self.by_hand
        stress, with_shear = (
            cut.stress(solved, self.statics.case),
            hand.is_sheared or hand.is_twisted,
        )
        values = von_mises(stress) if with_shear else np.abs(component(stress, tuple(cut.normal)))
        details, notes = {**hand.figures, "peak": (float(values.max()), "MPa")}, []
        if not self.obstacle:
            ratio = float(values.max() / hand.stress)
            details["concentration_factor"] = (ratio, "")
            kind = "von Mises" if with_shear else "normal"
            notes.append(f"The highest {kind} stress on the cut is {ratio:.2f} times this.")
            if solved.depth[cut.nearest[values.argmax()]] < 1:
                notes.append("That peak is beside a singular spot, and depends on the mesh.")
            if hand.is_twisted and not self._is_round():
                notes.append("The section is not round, so T r/Ip is not its true shear stress.")
            if len(self.forces.images) > 1:
                notes.append("The section is taken whole, with its mirror images.")
            notes += [LEANS] * self.forces.leans_on_reactions
        terms = "N/A, V/A" if hand.is_sheared else "N/A + My/I"
        source = "the FEA's reactions" if self.forces.leans_on_reactions else "statics"
        check = Check(
            name,
            NominalStress(name),
            None if self.obstacle else hand.stress,
            method=f"{source} and {terms}" + ", with T r/Ip" * hand.is_twisted,
            tolerance=SECTION_TOLERANCE,
            out_of_range=self.obstacle,
            note=" ".join(notes),
        )
        return check, details

    def labelled(self, result: CheckResult, details: dict[str, tuple[float, str]]) -> CheckResult:
        leans = self.forces.leans_on_reactions
        return dataclasses.replace(
            result, details=details, scope="equilibrium", leans_on_reactions=leans
        )

    def _is_round(self) -> bool:
        """A ring of this area and outer radius has the greatest polar inertia that there is."""
        shape = self.shape
        outer = float(((shape.outline - shape.centre) ** 2).sum(axis=1).max())
        return np.trace(shape.spread) > 0.99 * shape.area * (outer - shape.area / (2 * math.pi))


def named_section(solved: SolvedMesh, name: str, case: str) -> CheckedSection:
    return CheckedSection(Statics(solved, case), *named_cut(solved, name))


@read.register
def _(measure: NominalStress, solved: SolvedMesh) -> Reading:
    return named_section(solved, measure.section, solved.case_of(measure.case)).reading()


def unread_sections(model: Model) -> list[str]:
    """A section that the model checks by a formula of its own needs no second check."""
    own = {m.section for m in model.measures() if isinstance(m, measure.SectionStress)}
    return [section.name for section in model.sections if section.name not in own]


def section_targets(model: Model, case: str) -> list[tuple[measure.Measure, float]]:
    """What the model's sections need to have settled, each with its tolerance."""
    return [(NominalStress(name, case=case), SECTION_TOLERANCE) for name in unread_sections(model)]
