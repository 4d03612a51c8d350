"""The rows that a result is made of. All are plain data in mm, N and MPa."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from partproof.units import Vector

Verdict = Literal["agrees", "disagrees", "out-of-range", "unconverged"]
Scope = Literal["peak", "equilibrium", "moulding", "other"]
Outcome = Literal["holds", "fails", "undecided"]
State = Literal["met", "missed", "open", "does not apply"]
RemedyKind = Literal["load", "material", "thickness", "fillet", "weld", "bolt", "direction"]
Status = Literal["converged", "singular", "unconverged"]
# The formula calls behind a number, inputs first, as analytic.working writes them.
Working = tuple[Mapping[str, Any], ...]
# Tables that only the report has room for.
SEAM_TABLE = "Where the seams lie, and what their joints carry"
PATH_TABLE = "The longest flow path, by hand"
BENT = "safety factor for second-order bending"
REAL = "buckling factor of the real part"
# The criterion of yield where a notch may yield.
WHOLE_SECTION = "safety factor against yield of a whole section"


@dataclass(frozen=True)
class ParameterInfo:
    """What a parameter means. `origin` is "published", "assumed", "default" or "given"."""

    unit: str
    meaning: str
    origin: str


@dataclass(frozen=True)
class CheckResult:
    """FEA against formula. `difference` is (fea - analytic) / |analytic|.

    `history` holds the FEA value on each mesh, and `details` further figures as (value, unit).
    `scope` is what agreement would prove. An `automatic` check is one that partproof chose.
    Unless it `is_by_hand`, `analytic` is the figure of a second discretisation.
    """

    name: str
    method: str
    unit: str
    fea: float | None
    fea_error: float | None
    analytic: float | None
    tolerance: float
    verdict: Verdict
    binding: bool
    note: str
    difference: float | None = None
    tolerance_reason: str = ""
    history: tuple[float, ...] = ()
    working: Working = ()
    details: Mapping[str, tuple[float, str]] | None = None
    scope: Scope = "other"
    automatic: bool = False
    leans_on_reactions: bool = False
    is_by_hand: bool = True


@dataclass(frozen=True)
class CriterionResult:
    """A design requirement and whether it is met. `error` is the value's mesh error, a fraction.

    `stress` is the one that sets a factor, `at` its place.
    """

    name: str
    value: float | None
    minimum: float | None
    maximum: float | None
    unit: str
    met: bool
    is_factor: bool = False
    note: str = ""
    error: float | None = None
    at: Vector | None = None
    load_case: str = ""
    stress: float | None = None


@dataclass(frozen=True)
class FailureMode:
    """One way to fail, by the `criterion` of it that decides.

    `factor` must reach `required`; that of a limit is the limit over the value. A mode that is
    ruled out with no figure has none. `basis` says what the state rests on, and ends with the
    `doubts` that leave it open.
    """

    name: str
    state: State
    factor: float | None = None
    error: float | None = None
    at: Vector | None = None
    load_case: str = ""
    basis: str = ""
    required: float | None = None
    stress: float | None = None
    criterion: str = ""
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Remedy:
    """A change, and the `factor` that the governing mode would then have.

    `value` is what to set: a multiple of the loads, a size in mm, or a name.
    """

    kind: RemedyKind
    text: str
    factor: float
    estimate: bool = True
    value: float | str | None = None


@dataclass(frozen=True)
class Published:
    """A printed figure beside its recomputation; `as_printed` has the source's digits and unit."""

    name: str
    printed: float
    recomputed: float | None
    unit: str
    note: str
    as_printed: str = ""
    reproduced: bool = False


@dataclass(frozen=True)
class HotSpot:
    """A region of high stress, by its highest point.

    A singular spot has no finite peak: `von_mises` is then only this mesh's value, and
    `stress_at_distance` is the stress `distance` away from it. `structural_stress` is what the
    section there carries, with the notch's own peak left out.
    """

    von_mises: float
    at: Vector
    status: Status
    error: float | None
    faces: tuple[int, ...] = ()
    solid: int = 1
    reason: str = ""
    remedy: str = ""
    distance: float | None = None
    stress_at_distance: float | None = None
    structural_stress: float | None = None
    structural_error: float | None = None


@dataclass(frozen=True)
class ProbeResult:
    displacement: Vector
    stress: Mapping[str, float]
    von_mises: float
    at: Vector = (0.0, 0.0, 0.0)
    error: float | None = None
    temperature: float | None = None


@dataclass(frozen=True)
class ProbeMotion:
    """`frequency` or `time` is that of the largest motion. A random load has the highest densities
    of the two mean squares, in mm²/Hz and MPa²/Hz."""

    displacement: float
    von_mises: float
    frequency: float | None = None
    time: float | None = None
    peak_densities: tuple[float, float] | None = None


@dataclass(frozen=True)
class VibrationResult:
    """The moving part alone: its highest values, and their RMS under a random load.

    `life` is in seconds, or in shocks; None if it has no end, or is not judged. The natural
    frequencies are those of the mode that makes most of the stress, and of all that take part.
    """

    kind: str
    name: str
    frequency: float
    von_mises: float
    displacement: float
    life: float | None
    probes: Mapping[str, ProbeMotion]
    at: Vector | None
    error: float
    natural_frequency: float
    natural_frequencies: tuple[float, ...]
    damping: float
    growth_at_half_damping: float


@dataclass(frozen=True)
class ContactResult:
    """`force` is that on the first of its `solids`; a rigid support has only the one.

    `slip` is the furthest that a place in touch has slid, and `stuck_area` what has not.
    """

    name: str
    solids: tuple[int, ...]
    force: Vector
    area: float
    peak_pressure: float
    slip: float
    stuck_area: float = 0.0
    friction: float = 0.0


@dataclass(frozen=True)
class BoltResult:
    """`at` is under its head. At `factor` times the loads it first slips, opens or fails.

    `shear` is what its joint passes at it, in one plane. The code's resistances over that are
    `bearing_factor`, of the plates, and `shear_factor`; friction alone carries `slip_factor`.
    """

    at: Vector
    preload: float
    force: float
    clamp_force: float
    opens: bool
    slips: bool
    factor: float | None
    size: str = ""
    grade: str = ""
    shear: float = 0.0
    bearing_factor: float | None = None
    shear_factor: float | None = None
    slip_factor: float | None = None


@dataclass(frozen=True, kw_only=True)
class LugResult:
    """`allowed` has the loads of ASME BTH-1, by way of failing; a pushed lug has only bearing.

    The metal is `ahead` of the hole and `beside` it, as the `force` of that load case points.
    """

    at: Vector
    allowed: Mapping[str, float | None]
    factor: float
    force: float
    load_case: str
    design_factor: float
    hole: float
    pin: float
    thickness: float
    ahead: float
    beside: float


@dataclass(frozen=True)
class WeldResult:
    """One seam. `at` is its worst place, and `life` that of its root, None if without end.

    `kind` is "fillet", "groove", "full", or "fused" where no weld is named. `path` has its runs as
    points with their use: x, y, z and the share of the allowed load.
    """

    at: Vector
    length: float
    throat: float | None
    mean_force_per_length: float
    force_per_length: float
    factor: float | None
    throat_needed: float | None
    life: float | None = None
    fatigue_factor: float | None = None
    # Of the worst slice, as elasticity has it; `force_per_length` is evened out, as a bead does.
    slice_force_per_length: float = 0.0
    kind: str = "fillet"
    solids: tuple[int, ...] = ()
    load_case: str = ""
    path: tuple[tuple[tuple[float, float, float, float], ...], ...] = ()


@dataclass(frozen=True)
class FormResult:
    """How far faces stray from flat or round, from peak to valley; and a round one's shrinkage."""

    name: str
    kind: str
    deviation: float
    shrinkage: float | None = None


@dataclass(frozen=True, kw_only=True)
class MouldingResult:
    """`pressure` and `clamp_force` are those as the mould becomes full, or as the melt stops.

    `shrinkage` is the even share of every length, and `warp` the most that any place moves besides.
    `deflection` is the most that one moves in all. `packing_time` is how long the packing acted,
    and `volumetric_shrinkage` the mean. Each of the `sinks` has one of the `sink_depths`.
    `mesh_error` and `data_spread` are shares of the pressure. `nodes` are those of each mesh.
    """

    filled: float
    fill_time: float
    pressure: float
    clamp_force: float
    cooling_time: float | None = None
    shrinkage: float | None = None
    warp: float | None = None
    deflection: float | None = None
    packing_pressure: float | None = None
    packing_time: float | None = None
    volumetric_shrinkage: float | None = None
    gates: tuple[Vector, ...] = ()
    weld_lines: tuple[tuple[Vector, ...], ...] = ()
    air_traps: tuple[Vector, ...] = ()
    sinks: tuple[Vector, ...] = ()
    sink_depths: tuple[float, ...] = ()
    forms: tuple[FormResult, ...] = ()
    plastic: str = ""
    melt_temperature: float | None = None
    mould_temperature: float | None = None
    core_temperature: float | None = None
    injected: float = 0.0
    wall: float = 0.0
    flow_length: float = 0.0
    locked_stress: float | None = None
    mesh_error: float | None = None
    data_spread: float = 0.0
    nodes: tuple[int, ...] = ()


@dataclass(frozen=True)
class Pass:
    """One mesh of the refinement."""

    dofs: int
    elements: int
    peak: float | None
    max_displacement: float


@dataclass(frozen=True)
class Marker:
    """A support or a load, for the picture. `vector` is its direction, if it has one.

    `tag` is its mark, as on the page. A load acts in its `cases`, and from a point off its faces if
    it `is_remote`.
    """

    role: Literal["support", "load"]
    kind: str
    label: str
    faces: tuple[int, ...]
    at: Vector
    vector: Vector | None = None
    value: float | None = None
    unit: str = ""
    tag: str = ""
    name: str = ""
    cases: tuple[str, ...] = ()
    is_remote: bool = False


@dataclass(frozen=True)
class SupportReaction:
    """What the support of that number exerts on the part. `moment` is about its centre, `at`."""

    support: int
    name: str
    load_case: str
    force: Vector
    moment: Vector
    at: Vector
    # Whether it has a vibration's peak on top of the steady loads.
    is_at_a_peak: bool = False


@dataclass(frozen=True)
class Feature:
    """A round place. `size` is a diameter, or an inside radius; a cylinder starts `at` one end."""

    kind: Literal["hole", "blind hole", "counterbore", "half round", "outside", "inside radius"]
    size: float
    at: Vector
    axis: Vector | None = None
    length: float | None = None


@dataclass(frozen=True)
class SolidResult:
    name: str
    material: str
    volume: float
    mass: float | None


@dataclass(frozen=True)
class Table:
    """`columns` are (heading, unit) pairs; cells are numbers, text or None."""

    title: str
    columns: tuple[tuple[str, str], ...]
    rows: tuple[tuple[float | str | None, ...], ...]
    note: str = ""


@dataclass(frozen=True)
class Chart:
    """Named curves over a common x. The axes are (label, unit) pairs."""

    title: str
    x_axis: tuple[str, str]
    y_axis: tuple[str, str]
    x: tuple[float, ...]
    curves: Mapping[str, tuple[float, ...]]
    note: str = ""
