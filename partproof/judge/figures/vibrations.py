"""A result with its vibrations: their rows, table and charts, and the field at their extremes."""

import dataclasses
import math
from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from partproof import measure
from partproof.analysis.analysed import Analysed
from partproof.analysis.vibration.shaken import Shaken
from partproof.analytic.spectra import root_mean_square
from partproof.findings import Chart, Marker, ProbeMotion, SupportReaction, Table, VibrationResult
from partproof.judge.checks.one_freedom import one_freedom_check
from partproof.judge.figures.description import reactions_of
from partproof.judge.figures.field import covers_singular_spots
from partproof.judge.figures.markers import centre_of
from partproof.judge.figures.welds import with_welds
from partproof.judge.modes.fatigue import factor_field
from partproof.mesh.elements import Floats, Locator
from partproof.model.checks import Probe
from partproof.model.vibration import Vibration
from partproof.refine.convergence import Track
from partproof.refine.dynamic.readings import Alone, at_a_probe
from partproof.refine.elastic.readings import LargestDisplacement
from partproof.result import GOVERNING_MODE, Field, Result
from partproof.solve.dynamics.response import Response
from partproof.units import STANDARD_GRAVITY
from partproof.units.display import number, period

# More draw a smoother curve, and lengthen result.json.
_MOST_POINTS = 400
# Of the mean square: a spectrum is drawn as far as it has this.
_DRAWN = 0.999
_COLUMNS = (
    ("vibration", ""),
    ("frequency", "Hz"),
    ("von Mises", "MPa"),
    ("motion", "mm"),
    ("life", ""),
    ("damping", ""),
)
_MOVING = (
    "The moving part alone, relative to the supports: its peaks, or RMS under a random load. "
    "The frequency is that of the highest stress."
)
_STEADY = (
    "The other checks, the load balance, the probes, the deck, and the tables of bolts, lugs and "
    "fused joints are of the steady loads alone."
)


def with_vibrations(result: Result, each: Sequence[Shaken]) -> Result:
    """Each vibration is given in the load cases where its stress is highest."""
    worst = {
        name: max(each, key=lambda own, name=name: _peak(own, name).value)  # type: ignore[misc]
        for name in each[0].level.motions
    }
    rows = [_row(own, name, each) for name, own in worst.items()]
    cells = tuple(
        (own.name, own.frequency, own.von_mises, own.displacement, _life(own, worst), _percent(own))
        for own in rows
    )
    checks = [
        dataclasses.replace(c, scope="other") if c.scope == "peak" else c for c in result.checks
    ]
    shown = max(each, key=lambda own: own.found.worst.usage)
    markers = tuple(_marker(shown, own, n) for n, own in enumerate(shown.found.model.vibrations, 1))
    fatigue = [own.found.fatigue.factor for own in each if own.found.fatigue]
    factors = [own.found.worst.safety_factor for own in each] + [result.safety_factor]
    return dataclasses.replace(
        _at_its_extremes(result, shown, max(rows, key=lambda own: own.von_mises).name),
        vibrations=tuple(rows),
        reactions=(*result.reactions, *_reactions_at_peaks(each)),
        safety_factor=min(filter(None, factors), default=None),
        fatigue_factor=min(filter(None, [*fatigue, result.fatigue_factor]), default=None),
        checks=(*(one_freedom_check(own, name) for name, own in worst.items()), *checks),
        converged=all(t.settled or t.reading.singular for own in each for t in _tracks(own))
        and (result.converged or len(result.passes) < 2),
        tables=(
            Table("Vibration", _COLUMNS, cells, _MOVING),
            *_probe_table(rows),
            *_tables(result, shown),
        ),
        charts=(*(_chart(own, name) for name, own in worst.items()), *result.charts),
        markers=(*result.markers, *markers),
        loads=(*result.loads, *markers),
        notes=(*result.notes, *[_STEADY] * (result.peak is not None)),
    )


def _reactions_at_peaks(each: Sequence[Shaken]) -> list[SupportReaction]:
    """None unless all are solved, since some would pass for the highest."""
    solved = [own.static for own in each if isinstance(own.static, Analysed)]
    rows = (dataclasses.replace(row, is_at_a_peak=True) for o in solved for row in reactions_of(o))
    return list(rows) if len(solved) == len(each) else []


def _tracks(shaken: Shaken) -> list[Track]:
    return list(shaken.found.refined.tracks.values())


def _peak(shaken: Shaken, name: str) -> Track:
    return shaken.found.refined.tracks[Alone(measure.PeakStress(case=name))]


def governing_shape(shaken: Shaken, name: str) -> int:
    """The shape that makes the most of a motion's highest stress."""
    motion, spot = shaken.level.motions[name], shaken.level.hot_spots[name]
    stress = motion.response.of(motion.mixes).sizes * np.linalg.norm(
        motion.projection @ spot, axis=1
    )
    return int(np.argmax(stress * np.where(motion.basis.is_mode, 1, 1e-9)))


def growth_at_half_damping(shaken: Shaken, name: str) -> float:
    motion, spot = shaken.level.motions[name], shaken.level.hot_spots[name]
    halved = motion.varied(damping=motion.vibration.damping_ratio / 2)
    return max(halved.peak(spot) / (motion.response.peak(spot) + 1e-300), 1.0)


def error_of_stiffness(shaken: Shaken, name: str) -> float:
    """What a mesh that is too stiff does to the stress, by moving the frequencies."""
    return shaken.level.sensitivity(name) * shaken.level.stiffness_error(name)


def _row(shaken: Shaken, name: str, each: Sequence[Shaken]) -> VibrationResult:
    level, tracks, peak = shaken.level, shaken.found.refined.tracks, _peak(shaken, name)
    motion, top = level.motions[name], peak.reading.maximum
    vibration, response = motion.vibration, motion.response
    natural = float(motion.basis.hertz[governing_shape(shaken, name)])
    worst = float(response.at[response.curve(level.hot_spots[name]).argmax()])
    life = min(own.lives.get(name, math.inf) for own in each)
    return VibrationResult(
        kind=vibration.kind,
        name=name,
        frequency=worst if vibration.kind in ("unbalance", "sine") else natural,
        von_mises=peak.value if top else float(level.alone.solutions[name].von_mises.max()),
        displacement=tracks[Alone(LargestDisplacement(case=name))].value,
        life=life if math.isfinite(life) else None,
        probes={own.name: _probe(shaken, name, own) for own in shaken.found.model.probes},
        at=tuple(top.at.tolist()) if top else None,
        error=min(max(peak.error, error_of_stiffness(shaken, name)), 1.0),
        natural_frequency=natural,
        natural_frequencies=_excited(shaken, name),
        damping=vibration.damping_ratio,
        growth_at_half_damping=growth_at_half_damping(shaken, name),
    )


def _excited(shaken: Shaken, name: str) -> tuple[float, ...]:
    motion = shaken.level.motions[name]
    stress = motion.response.of(motion.mixes).sizes * motion.basis.weights
    return tuple(
        sorted(motion.basis.hertz[motion.basis.is_mode & (stress > 0.01 * stress.max())].tolist())
    )


def _probe(shaken: Shaken, name: str, probe: Probe) -> ProbeMotion:
    motion = shaken.level.motions[name]
    response, travel, vibration = motion.response, motion.travel.response, motion.vibration
    moved, stress = (
        at_a_probe(kind(probe.at), shaken.level, name)
        for kind in (measure.Deflection, measure.Stress)
    )
    found = ProbeMotion(travel.peak(moved), response.peak(stress))
    if response.bands is not None:
        densities = (float(_density(*own).max()) for own in ((travel, moved), (response, stress)))
        return dataclasses.replace(found, peak_densities=tuple(densities))  # type: ignore[arg-type]
    worst = float(travel.at[travel.curve(moved).argmax()])
    if vibration.kind != "shock":
        return dataclasses.replace(found, frequency=worst)
    return found if response.is_summed else dataclasses.replace(found, time=worst)


def _density(response: Response, values: Floats) -> Floats:
    assert response.bands is not None
    return response.curve(values) ** 2 / response.bands


def _percent(row: VibrationResult) -> str:
    return f"{100 * row.damping:g} %"


def _life(row: VibrationResult, worst: dict[str, Shaken]) -> str | None:
    if row.name not in worst[row.name].lives:
        return None
    return life_words(row.kind, row.life or math.inf)


def life_words(kind: str, life: float) -> str:
    if life > (1e12 if kind == "shock" else 3e10):
        return "endless"
    return f"{number(life, 2)} shocks" if kind == "shock" else period(float(f"{life:.2g}"))


def _probe_table(rows: Sequence[VibrationResult]) -> list[Table]:
    cells = tuple(
        (own.name, name, probe.von_mises, probe.displacement)
        for own in rows
        for name, probe in own.probes.items()
    )
    columns = (_COLUMNS[0], ("probe", ""), *_COLUMNS[2:4])
    return [Table("Vibration at the probes", columns, cells)] * bool(cells)


def _welded(shaken: Shaken) -> Result:
    bare = Result(case="")
    return with_welds(bare, shaken.found) if shaken.found.model.welds else bare


def _tables(result: Result, shown: Shaken) -> list[Table]:
    """The welds' are those at the extremes."""
    own = {table.title: table for table in _welded(shown).tables}
    return [*(table for table in result.tables if table.title not in own), *own.values()]


def _chart(shaken: Shaken, name: str) -> Chart:
    motion, spot = shaken.level.motions[name], shaken.level.hot_spots[name]
    response, kind = motion.response, motion.vibration.kind
    x, y, note = (
        response.at,
        response.curve(spot),
        "Where its stress is highest, with nothing steady.",
    )
    axes = ("frequency", "Hz"), ("von Mises", "MPa")
    if response.bands is not None:
        last = int(np.searchsorted(np.cumsum(y**2), _DRAWN * (y @ y))) + 2
        x, y = x[:last], _density(response, spot)[:last]
        axes = axes[0], ("density of the mean square", "MPa^2/Hz")
    elif response.is_summed:
        # A response spectrum gives each mode a peak, and no time.
        order = np.argsort(motion.basis.hertz)[: max(int(motion.basis.is_mode.sum()), 2)]
        x = motion.basis.hertz[order]
        y = (response.of(motion.mixes).sizes * np.linalg.norm(motion.projection @ spot, axis=1))[
            order
        ]
    elif kind == "shock":
        x, y = 1e3 * x, response.rows @ spot @ np.linalg.svd(response.rows @ spot, False)[2][0]
        y, axes = y * np.sign(y[np.abs(y).argmax()]), (("time", "ms"), ("signed von Mises", "MPa"))
    else:
        if x[0] == x[-1]:
            around = motion.over(x[0] / 4, 1.25 * x[0])
            x, y = around.at, around.curve(spot)
            note += f" As given: {described(motion.vibration)}."
        if kind == "unbalance":
            x, y = 60 * x[: len(x) // 2], y.reshape(2, -1).max(axis=0)
            axes = ("speed", "rpm"), axes[1]
    runs = np.array_split(np.arange(len(x)), min(len(x), _MOST_POINTS))
    kept = [run[np.abs(y[run]).argmax()] for run in runs]
    return Chart(
        f"Stress under {name}",
        *axes,
        tuple(x[kept].tolist()),
        {name: tuple(y[kept].tolist())},
        note,
    )


def _marker(shaken: Shaken, own: Vibration, count: int) -> Marker:
    body = shaken.level.body
    faces = () if own.faces is None else body.face_sets[own.faces]
    value, unit = own.value, "kg*mm" if own.kind == "unbalance" else "N" if faces else "mm/s^2"
    return Marker(
        "load",
        own.kind,
        described(own),
        faces,
        own.at or centre_of(own, body),
        own.along or own.axis,
        value and float(value),
        unit if value else "",
        name=own.name,
        tag=f"V{count}",
        cases=tuple(shaken.found.model.all_load_cases()),
        is_remote=bool(own.at and faces),
    )


def described(own: Vibration) -> str:
    def between(ends: Sequence[float], unit: str) -> str:
        return f"{' to '.join(dict.fromkeys(number(end, 5) for end in ends))} {unit}"

    lasting = f" for {period(own.duration)}" if own.duration else ""
    if own.kind == "unbalance":
        return f"at {between(own.speed, 'rpm')}{lasting}"
    if own.spectrum is not None:
        unit = "g" if own.faces is None else "N"
        size = (
            f"{number(root_mean_square(own.spectrum), 3)} {unit} RMS"
            if own.kind == "random"
            else "a response spectrum"
        )
        return f"{size} from {between(own.band, 'Hz')}{lasting}"
    size = f"{number(own.value / STANDARD_GRAVITY)} g " * (own.faces is None)
    if own.kind == "sine":
        return f"{size}at {between(own.band, 'Hz')}{lasting}"
    return f"{size}{own.pulse} of {number(1e3 * own.duration)} ms"


def _at_its_extremes(result: Result, shaken: Shaken, leading: str) -> Result:
    """The field, the peak and the meshes are those of the state that is stressed most."""
    found, level = shaken.found, shaken.level
    worst = found.worst
    solution, nodes = level.solutions[worst.case], len(level.mesh.points)
    mode = level.motions[leading].basis.shapes[governing_shape(shaken, leading)][:nodes]
    extra = {
        GOVERNING_MODE: mode / np.linalg.norm(mode, axis=1).max(),
        "moving_stress": np.max([own.von_mises for own in level.alone.solutions.values()], axis=0),
        **_carried_over(result.field, level.mesh.points),
    }
    if found.plan.fatigue:
        own = factor_field(found.plan.fatigue[0].rule, level)
        extra["fatigue_factor"] = np.minimum(own, extra.get("fatigue_factor", own))
    structural = max(own.structural.usage for own in found.strengths.values())
    travel = found.refined.tracks[Alone(LargestDisplacement(case=leading))]
    return dataclasses.replace(
        result,
        hot_spots=worst.spots,
        peak=worst.peak,
        structural_factor=1 / structural if worst.rated and structural > 0 else None,
        covers_singular_spots=result.covers_singular_spots and covers_singular_spots(found),
        max_displacement=found.refined.passes[-1].max_displacement,
        displacement_error=travel.error if math.isfinite(travel.error) else None,
        load_case=level.load_case_of(worst.case),
        assumption=level.assumption_of(worst.case),
        mesh={"dofs": level.mesh.dofs, "elements": len(level.mesh.tets)},
        passes=found.refined.passes,
        welds=_welded(shaken).welds or result.welds,
        field=Field(
            level.mesh,
            solution.displacement,
            solution.stress,
            solution.von_mises,
            level.depth < 1,
            extra,
        ),
    )


def _carried_over(field: Field | None, points: Floats) -> dict[str, Floats]:
    """What the steady analysis shows, on another mesh. A state is that of the nearest node."""
    if field is None or not field.extra:
        return {}
    nearest = KDTree(field.mesh.points).query(points)[1]
    tets, weights = Locator(field.mesh).find_all(points)
    return {
        name: own[nearest]
        if name.startswith("contact")
        else np.einsum("pn,pn...->p...", weights, own[field.mesh.tets[tets]])
        for name, own in field.extra.items()
    }
