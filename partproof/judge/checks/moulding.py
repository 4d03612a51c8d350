"""Pressure, clamp force and cooling time, each beside its hand calculation."""

import dataclasses
import math
from collections.abc import Iterator, Mapping

import numpy as np
from scipy.optimize import brentq
from scipy.spatial import KDTree

from partproof.analysis.moulding.filling import Figure, Filled
from partproof.analysis.moulding.flow_path import FlowPath, LaidFlat
from partproof.analysis.moulding.gating import nearest_on_surface
from partproof.analytic import injection, melt_flow
from partproof.findings import PATH_TABLE, CheckResult, Table
from partproof.judge.checks.comparison import confirm
from partproof.measure import Measure
from partproof.mesh.elements import Floats
from partproof.mesh.surface import surface
from partproof.model.checks import Check
from partproof.refine.convergence import Track
from partproof.solve.flow.filling import SWITCH_OVER
from partproof.solve.flow.melt import Melt

# The formulas' own accuracy.
_PATH = 0.3, "one path of slits and tubes, with a cooled skin"
_CLAMP = 0.4, "the same path's pressures on the part's outline"
_SLAB = 0.25, "a slab, or a rod, as thick as the thickest place"
# In walls. Along a shorter path the melt jets and stretches, and neither method has that.
CHUNKY_BELOW = 4.0
_BALLS_TRIED = 60
# At a set pressure: the stages of the filling, and the times that each may take, in s.
_STAGES, _TIMES = 12, np.geomspace(1e-5, 100, 30).tolist()


class ByHand:
    """The flow path as the mould becomes full, with its `flow` and the `drops` along it.

    At a set pressure it has a `time` too, which is endless if the melt freezes.
    """

    def __init__(self, level: Filled, melt: Melt) -> None:
        self._level, laid = level, LaidFlat(level.cavity, level.inlets)
        self.length, self.path, self.flow = (
            laid.length,
            laid.path(SWITCH_OVER),
            level.drive.flow_rate,
        )
        if level.drive.pressure:
            self._stages = [laid.path((stage + 0.5) / _STAGES) for stage in range(_STAGES)]
            self.time, self.flow = self.time_and_flow(melt)
        self.drops = self.path.drops(melt, self.flow)

    def pressure(self, path: FlowPath, melt: Melt, flow: float) -> float:
        """The gates share the flow alike."""
        inlets = self._level.inlets
        feeding = np.mean([inlet.loss(melt, flow / len(inlets)) for inlet in inlets])
        return sum(path.drops(melt, flow)) + float(feeding)

    def time_and_flow(self, melt: Melt) -> tuple[float, float]:
        """Each stage goes at the fastest flow that the pressure of its time can drive."""
        volume, drive, time = self._level.body.volumes[0] / _STAGES, self._level.drive, 0.0

        def lack(step: float, path: FlowPath, start: float) -> float:
            return self.pressure(path, melt, volume / step) - drive.pressure_at(start + step / 2)

        step = _TIMES[0]
        for path in self._stages:
            slow = next((own for own in _TIMES if lack(own, path, time) < 0), None)
            if slow is None:
                return math.inf, volume / step
            step = brentq(lack, 1e-6 * slow, slow, (path, time), rtol=1e-3)
            time += step
        return time, volume / step


def hand_checks(
    level: Filled, melt: Melt, hand: ByHand, tracks: Mapping[Measure, Track]
) -> Iterator[CheckResult]:
    def checked(
        name: str,
        unit: str,
        value: float | None,
        method: str,
        accuracy: tuple[float, str],
        outside: str,
    ) -> CheckResult:
        track = tracks[Figure(name)]
        check = Check(
            name.replace("_", " "),
            Figure(name),
            value,
            method=method,
            tolerance=accuracy[0],
            tolerance_reason=accuracy[1],
            out_of_range=outside,
        )
        result = confirm(check, track.value, track.error)
        return dataclasses.replace(
            result, unit=unit, scope="moulding", history=tuple(track.history)
        )

    along, outside = "slits, discs and tubes from the gates to the last front", ""
    if level.fill.stopped:
        outside = "The mould does not fill."
    elif hand.length < CHUNKY_BELOW * level.cavity.wall():
        outside = "The part is too chunky for slits and tubes."
    if not level.drive.pressure:
        pressure = hand.pressure(hand.path, melt, hand.flow)
        yield checked("pressure", "MPa", pressure, along, _PATH, outside)
    elif math.isfinite(slower := hand.time_and_flow(melt.stiffer(1 + _PATH[0]))[0]):
        accuracy = slower / hand.time - 1, f"what {_PATH[0]:.0%} of the pressure changes it by"
        yield checked("fill_time", "s", hand.time, along, accuracy, outside)
    else:
        outside = outside or "By hand the melt is too near freezing for its time to be known."
        yield checked("fill_time", "s", None, along, _PATH, outside)
    force = level.shadow.force(hand.path.pressures(hand.drops))
    yield checked("clamp_force", "N", force, "that path's pressure on the outline", _CLAMP, outside)
    if melt.heat is not None:
        yield checked("cooling_time", "s", *_cooling(level), _SLAB, "")


def _cooling(level: Filled) -> tuple[float, str]:
    """The time and the method. A junction of walls lies between a slab and a rod."""
    plastic, (melt, mould), cavity = (
        level.moulding.plastic,
        level.moulding.temperatures,
        level.cavity,
    )
    centre, radius = _largest_ball(level)
    given = 2 * radius, plastic.diffusivity, melt, mould, plastic.ejection_temperature
    slab, rod = injection.cooling_time(*given), melt_flow.rod_cooling_time(*given)
    near = np.linalg.norm(cavity.points - centre, axis=1)
    roundness = float(cavity.roundness[near <= max(radius / 2, near.min())].mean())
    if 0.1 < roundness < 0.9:
        return 1 / (
            (1 - roundness) / slab + roundness / rod
        ), f"between a slab and a rod of {2 * radius:.3g} mm"
    return (
        (rod, f"a rod of {2 * radius:.3g} mm")
        if roundness > 0.5
        else (slab, f"a slab of {2 * radius:.3g} mm")
    )


def _largest_ball(level: Filled) -> tuple[Floats, float]:
    """That fits in the part: its centre and its radius."""
    mesh = level.mesh
    clear = KDTree(surface(mesh).points.reshape(-1, 3)).query(mesh.points)[0]
    clear[mesh.facets] = 0
    tried = mesh.points[np.argsort(-clear)[:_BALLS_TRIED]]
    radii = [np.linalg.norm(nearest_on_surface(level.cavity, point) - point) for point in tried]
    return tried[np.argmax(radii)], float(max(radii))


def path_table(hand: ByHand) -> Table:
    starts = np.cumsum([0, *(own.length for own in hand.path.stretches)]).tolist()
    rows = tuple(
        ("tube" if own.is_tube else "slit", start, own.length, own.size, own.area, drop)
        for own, start, drop in zip(hand.path.stretches, starts[:-1], hand.drops, strict=True)
    )
    lengths = (("from the gate", "mm"), ("length", "mm"), ("gap or radius", "mm"))
    columns = (("as a", ""), *lengths, ("section", "mm^2"), ("loss", "MPa"))
    return Table(
        PATH_TABLE, columns, rows, f"With {SWITCH_OVER:.0%} full. A disc is a slit that widens."
    )
