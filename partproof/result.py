"""What a run gives back. Field names are the keys of result.json, and are never renamed."""

from __future__ import annotations

import dataclasses
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

from partproof.errors import choose
from partproof.findings import (
    BoltResult,
    Chart,
    CheckResult,
    ContactResult,
    CriterionResult,
    FailureMode,
    Feature,
    HotSpot,
    LugResult,
    Marker,
    MouldingResult,
    Outcome,
    ParameterInfo,
    Pass,
    ProbeResult,
    Published,
    Remedy,
    SolidResult,
    SupportReaction,
    Table,
    VibrationResult,
    WeldResult,
    Working,
)
from partproof.units import UnitSystem, Vector

if TYPE_CHECKING:
    from collections.abc import Callable

    import numpy as np
    from numpy.typing import NDArray

    from partproof.tet_mesh import Mesh

FORMAT = 1
UNITS = {"length": "mm", "force": "N", "stress": "MPa", "mass": "kg", "frequency": "Hz"}
_NOT_IN_JSON = {"json": False}
ONE_MESH = (
    "The stress: one mesh cannot show that it has settled. Leave the mesh size out, to have the "
    "mesh refined."
)
# In a field, the shape of the mode that makes most of a vibration's stress.
GOVERNING_MODE = "governing_mode"
NO_EFFECT = "has no effect with the other settings as they are"
NOTHING_ASKED = "Whether it holds: there is no load or requirement to judge it by. Give it one."


@dataclass(frozen=True, eq=False)
class Field:
    """Nodal results on the last mesh. `stress` columns are xx, yy, zz, xy, yz, xz.

    `singular` marks the nodes whose stress depends on the mesh. `extra` holds further point data,
    such as "fatigue_factor", "mode_1" and "buckling_mode_1".
    """

    mesh: Mesh
    displacement: NDArray[np.float64]
    stress: NDArray[np.float64]
    von_mises: NDArray[np.float64]
    singular: NDArray[np.bool_]
    extra: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)


@dataclass(frozen=True)
class PrintDirection:
    """The least `factor` with this direction `up`, and the flat area that the part then stands on.

    Unless it `is_solved`, the factor is an estimate from the stress of another direction.
    """

    up: Vector
    factor: float | None
    base: float = 0.0
    is_solved: bool = False


@dataclass(frozen=True)
class PrintedResult:
    """`up` is None if the worst was taken. The best of the `directions` comes first.

    `solids` are the numbers of those that are printed, if some are not.
    """

    up: Vector | None
    directions: tuple[PrintDirection, ...]
    walls: float | None = None
    top_and_bottom: float | None = None
    infill: float | None = None
    solids: tuple[int, ...] = ()

    @property
    def lying(self) -> Vector:
        """The direction that is up in its files and its picture."""
        return self.up or self.directions[0].up


class _Shown:
    """How results print, plot and save; the work is in `report`, imported when first needed."""

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json."""
        raise NotImplementedError

    def save(
        self,
        folder: str | os.PathLike[str],
        *,
        pictures: bool = True,
        units: UnitSystem = "si",
        pdf: bool = False,
    ) -> Self:
        """Write the result folder, whole or not at all. Gives the result as it was written."""
        from partproof.report.files.folder import save

        return save(self, folder, pictures=pictures, units=units, pdf=pdf)  # type: ignore

    def plot(self, **options: Any) -> None:
        """Open the field in a pyvista window."""
        from partproof.report.pictures.viewer import show

        show(self, **options)  # type: ignore[arg-type]

    def __str__(self) -> str:
        from partproof.report.text.terminal import as_text

        return as_text(self)  # type: ignore[arg-type]

    def __repr__(self) -> str:
        """The verdict alone, since pytest shows only so much of a failing `result.passed`."""
        from partproof.report.text.verdict_words import in_a_line

        return f"<{in_a_line(self)}>"  # type: ignore[arg-type]

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        from partproof.report.html.notebook import as_html

        return as_html(self)  # type: ignore[arg-type]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(_Shown):
    """One part's results. A closed-form part, or `calc`, leaves the FEA's fields empty.

    `peak` is the highest hot spot that is not singular. `safety_factor` is strength over stress
    where that ratio is least, of the peaks and the singular spots' structural stress. With several
    load cases, the FEA's fields are those of `load_case`, the one with the least factor.
    """

    case: str
    label: str = ""
    title: str = ""
    source: str = ""
    parameters: Mapping[str, float | str] = field(default_factory=dict)
    parameter_info: Mapping[str, ParameterInfo] = field(default_factory=dict)
    values: Mapping[str, float] = field(default_factory=dict)
    value_units: Mapping[str, str] = field(default_factory=dict)
    working: Mapping[str, Working] = field(default_factory=dict)
    published: tuple[Published, ...] = ()
    criteria: tuple[CriterionResult, ...] = ()
    tables: tuple[Table, ...] = ()
    charts: tuple[Chart, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    # The verdict, which `judge.verdict` sets. Each doubt names a figure and what would settle it.
    outcome: Outcome = "undecided"
    answer: str = "Not judged"
    doubts: tuple[str, ...] = ()
    failure_modes: tuple[FailureMode, ...] = ()
    # The name of the mode that decides, and its factor.
    governing: str = ""
    least_factor: float | None = None
    # Of the loads, what the part takes with its required factor; and that in the user's units.
    load_multiple: float | None = None
    load_capacity: str = ""
    remedies: tuple[Remedy, ...] = ()
    # What the factors rest on: which stress governs, and how each strength was arrived at.
    basis: tuple[str, ...] = ()

    # Whether the part has an FEA at all; under `calc` it has not been run.
    has_model: bool = False
    checks: tuple[CheckResult, ...] = ()
    hot_spots: tuple[HotSpot, ...] = ()
    peak: HotSpot | None = None
    safety_factor: float | None = None
    required_safety_factor: float = 1.0
    structural_factor: float | None = None
    # Of the weakest whole section that was found, where first yield is missed or close.
    section_factor: float | None = None
    fatigue_factor: float | None = None
    fatigue_life: float | None = None
    fatigue_life_unit: str = "cycles"
    fatigue_hours: float | None = None
    fatigue_damage: float | None = None
    # False when a singular spot that carries stress could not be judged.
    covers_singular_spots: bool = True
    converged: bool = True
    max_displacement: float | None = None
    displacement_error: float | None = None
    # With the modulus that heat and creep leave; None if they take nothing.
    lasting_displacement: float | None = None
    # How many times the load may go on and off, where a notch yields under it.
    load_applications: float | None = None
    volume: float | None = None
    mass: float | None = None
    materials: tuple[Mapping[str, Any], ...] = ()
    probes: Mapping[str, ProbeResult] = field(default_factory=dict)
    frequencies: tuple[float, ...] = ()
    buckling_factors: tuple[float, ...] = ()
    requested: Vector | None = None
    applied: Vector | None = None
    reaction: Vector | None = None
    # With inertia relief: of the centre of mass in mm/s^2, and in rad/s^2.
    acceleration: Vector | None = None
    angular_acceleration: Vector | None = None
    markers: tuple[Marker, ...] = ()
    # As the user gave them, in every load case; `markers` has those of `load_case`, as solved.
    loads: tuple[Marker, ...] = ()
    # What else the model asks for, as its load cycle, in words.
    settings: Mapping[str, str] = field(default_factory=dict)
    reactions: tuple[SupportReaction, ...] = ()
    # Of what was solved: the least and the greatest corner, and the round places.
    bounds: tuple[Vector, Vector] | None = None
    features: tuple[Feature, ...] = ()
    solids: tuple[SolidResult, ...] = ()
    load_case: str = ""
    # How the supports of the field shown differ from the model's, as "on loose pins".
    assumption: str = ""
    mesh: Mapping[str, int] | None = None
    passes: tuple[Pass, ...] = ()
    quality: str = ""
    solver: str = ""
    timings: Mapping[str, float] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)
    command: str = ""
    # The entries of its title block.
    report: Mapping[str, str] = field(default_factory=dict)
    inputs_digest: str = ""
    # The values that the model gives, by name.
    inputs: Mapping[str, str] = field(default_factory=dict)
    # Each file's SHA-256 by its full name, the model file or script first.
    input_files: Mapping[str, str] = field(default_factory=dict)
    moulding: MouldingResult | None = None
    printed: PrintedResult | None = None
    # As "Analysis with contact and plasticity"; empty if it is linear.
    analysis: str = ""
    contacts: tuple[ContactResult, ...] = ()
    bolts: tuple[BoltResult, ...] = ()
    welds: tuple[WeldResult, ...] = ()
    lugs: tuple[LugResult, ...] = ()
    vibrations: tuple[VibrationResult, ...] = ()
    limit_factor: float | None = None
    # The share of the loads under which the part gave way; None if it carried them all.
    carried: float | None = None
    plastic_strain: float | None = None
    permanent_set: float | None = None
    residual_stress: float | None = None
    highest_temperature: float | None = None

    field: Field | None = dataclasses.field(default=None, metadata=_NOT_IN_JSON)
    # The mould's own mesh. Its displacement is the warp, and `extra` has its other fields.
    filling: Field | None = dataclasses.field(default=None, metadata=_NOT_IN_JSON)
    step: bytes | None = dataclasses.field(default=None, metadata=_NOT_IN_JSON)
    # Writes the CalculiX deck; called only when the result is saved.
    deck: Callable[[], str] | None = dataclasses.field(default=None, metadata=_NOT_IN_JSON)

    @property
    def governing_mode(self) -> FailureMode | None:
        return next((mode for mode in self.failure_modes if mode.name == self.governing), None)

    @property
    def holds(self) -> bool | None:
        """Whether every design criterion is met; None when there is none to judge by."""
        return all(criterion.met for criterion in self.criteria) if self.criteria else None

    @property
    def proven(self) -> bool:
        """Whether the field converged, no binding check disagrees, and no figure is in doubt."""
        return self.converged and self._checks_pass and not self._in_doubt

    @property
    def _checks_pass(self) -> bool:
        return not any(c.binding and c.verdict in ("disagrees", "unconverged") for c in self.checks)

    @property
    def _in_doubt(self) -> bool:
        return not {ONE_MESH, NOTHING_ASKED}.issuperset(self.doubts)

    @property
    def passed(self) -> bool:
        """What `--strict` asks for. A model that asks for one mesh is not failed for getting it."""
        settled = self.converged or len(self.passes) < 2
        return self.outcome != "fails" and settled and not self._in_doubt

    def check(self, name: str) -> CheckResult:
        """The check of that name."""
        checks = {check.name: check for check in self.checks}
        return checks[choose(name, checks, "check")]

    def to_dict(self) -> dict[str, Any]:
        judged = {key: getattr(self, key) for key in ("holds", "proven")}
        return {"format": FORMAT, **to_plain(self), **to_plain(judged), "units": UNITS}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MachineResult(_Shown):
    """A machine's own figures in `summary`, and its parts, the weakest first."""

    machine: str
    summary: Result
    parts: tuple[Result, ...]
    assembly: bytes | None = None
    outcome: Outcome = "undecided"
    answer: str = "Not judged"
    doubts: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        return all(result.passed for result in (self.summary, *self.parts))

    @property
    def inputs_digest(self) -> str:
        return self.summary.inputs_digest

    def part(self, label: str) -> Result:
        """The part of that label."""
        parts = {part.label: part for part in self.parts}
        return parts[choose(label, parts, "part")]

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "machine": self.machine,
            "inputs_digest": self.inputs_digest,
            "outcome": self.outcome,
            "answer": self.answer,
            "doubts": list(self.doubts),
            "parts": [part.to_dict() for part in self.parts],
            "summary": self.summary.to_dict(),
        }


def to_plain(value: Any) -> Any:
    """Lists, dicts, text and finite numbers only, as strict JSON needs; infinity becomes None."""
    if dataclasses.is_dataclass(value):
        kept = (f.name for f in dataclasses.fields(value) if f.metadata.get("json", True))
        return {name: to_plain(getattr(value, name)) for name in kept}
    if isinstance(value, Mapping):
        return {str(key): to_plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return to_plain(value.tolist())
    if isinstance(value, list | tuple):
        return [to_plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value
