"""A finished filling as a Result."""

import dataclasses
from collections.abc import Iterator

import numpy as np

from partproof import progress
from partproof.analysis.moulding import solidifying
from partproof.analysis.moulding.filling import Figure, Filled, Filling
from partproof.analysis.moulding.sinks import sinks
from partproof.analysis.moulding.window import MOST_FRONT_COOLING, coldest_front, process_window
from partproof.findings import Chart, MouldingResult, Table
from partproof.judge.checks import moulding as checks
from partproof.mesh.elements import Floats
from partproof.model.model import Model
from partproof.refine.loop import Refined
from partproof.result import Field, Result
from partproof.solve.flow import marks
from partproof.solve.flow.packing import Packed
from partproof.units.display import place

# Of the volume. Less than this that does not shrink lies only under a gate.
_OVERPACKED = 0.05
# Of the data sheet's shrinkage, whose own range is about that wide.
_FAR_MORE = 1.4


def with_moulding(base: Result, model: Model, filling: Filling, refined: Refined[Filled]) -> Result:
    """`base`, which holds any other results, with the moulding's added."""
    level, melt, plastic = refined.solved, filling.melt, filling.moulding.plastic
    cavity, fill, mesh = level.cavity, level.fill, level.mesh
    solidifying.check_forms(level, model.forms)
    progress.say("Packing, cooling and shrinking")
    hand, packed = checks.ByHand(level, melt), solidifying.packed_of(level, melt)
    after = solidifying.shrink(level, packed)
    sunk, depths = sinks(level, packed) if packed else ((), ())
    gates = np.array([inlet.at for inlet in level.inlets])
    welded = marks.weld_nodes(cavity, fill, level.inlets)
    fields: dict[str, Floats] = {
        "fill_time": fill.arrival,
        "pressure": fill.pressures,
        "weld_lines": welded.astype(float),
    }
    if plastic:
        fields["front_temperature"] = fill.front_temperature
        fields["cooling_time"] = level.behind(level.cooling_times)
    if packed:
        fields["packing_pressure"] = solidifying.through_walls(level, packed.pressures)
        fields["volumetric_shrinkage"] = 100 * solidifying.through_walls(level, packed.shrinkage)
    error = refined.tracks[Figure("fill_time" if level.drive.pressure else "pressure")].error
    found = MouldingResult(
        filled=fill.filled,
        fill_time=fill.time,
        pressure=fill.pressure,
        clamp_force=level.clamp_force,
        cooling_time=level.cooling_time if plastic else None,
        shrinkage=after.shrinkage if after else None,
        warp=float(np.linalg.norm(after.warp, axis=1).max()) if after else None,
        deflection=float(np.linalg.norm(after.moved, axis=1).max()) if after else None,
        packing_pressure=packed.pressure if packed else None,
        packing_time=packed.time if packed else None,
        volumetric_shrinkage=(
            float(np.average(packed.shrinkage, weights=cavity.node_volumes)) if packed else None
        ),
        gates=_places(gates),
        weld_lines=tuple(map(_places, marks.weld_lines(cavity, welded))),
        air_traps=_places(cavity.points[marks.air_traps(cavity, fill, level.shadow.at_outline())]),
        sinks=_places(sunk),
        sink_depths=tuple(map(float, depths)),
        forms=tuple(solidifying.form_of(level, after, form) for form in model.forms if after),
        plastic=plastic.name if plastic else "",
        melt_temperature=melt.heat.melt if melt.heat else None,
        mould_temperature=filling.moulding.halves[0] if plastic else None,
        core_temperature=filling.moulding.core_temperature,
        injected=fill.injected,
        wall=cavity.wall(),
        flow_length=hand.length,
        locked_stress=float(after.stress.max()) if after else None,
        mesh_error=error if refined.previous and not fill.stopped else None,
        data_spread=plastic.spread if plastic else 0.0,
        nodes=tuple(one.dofs for one in refined.passes),
    )
    tables: list[Table] = [checks.path_table(hand)]
    charts = [_history(level)]
    if filling.moulding.window:
        table, chart = process_window(filling)
        tables, charts = [*tables, table], [*charts, chart]
    extra = {name: cavity.on_all_nodes(values) for name, values in fields.items()}
    extra |= {"warp": np.linalg.norm(after.warp, axis=1)} if after else {}
    none = np.zeros(len(mesh.points))
    warp = after.warp if after else np.zeros_like(mesh.points)
    return dataclasses.replace(
        base,
        moulding=found,
        filling=Field(mesh, warp, np.zeros((len(none), 6)), none, none > 0, extra),
        checks=(*base.checks, *checks.hand_checks(level, melt, hand, refined.tracks)),
        tables=(*base.tables, *tables),
        charts=(*base.charts, *charts),
        notes=tuple(
            dict.fromkeys([*base.notes, *level.body.notes, *filling.notes, *_notes(level, found)])
        ),
        warnings=tuple(
            dict.fromkeys(
                [
                    *base.warnings,
                    *_warnings(refined, found),
                    *_of_packing(level, packed),
                    *_of_warp(after),
                ]
            )
        ),
        volume=base.volume or level.body.volumes[0],
        step=base.step or level.body.step,
    )


def _places(points: object) -> tuple[tuple[float, float, float], ...]:
    return tuple(map(tuple, np.reshape(points, (-1, 3)).tolist()))  # type: ignore[call-overload]


def _history(level: Filled) -> Chart:
    times, shares, pressures = level.fill.history.T
    shown = shares <= max(0.98, shares[0])
    curves = {"pressure": tuple(pressures[shown].tolist())}
    axes = ("time", "s"), ("pressure", "MPa")
    return Chart(
        "Pressure while filling", *axes, tuple(times[shown].tolist()), curves, "To 98 % full."
    )


def _notes(level: Filled, found: MouldingResult) -> Iterator[str]:
    if not any(inlet.tubes for inlet in level.inlets):
        yield "The pressure is that at the gate. The nozzle, sprue and runners take more."
    if plastic := level.moulding.plastic:
        yield f"{plastic.name}: {plastic.source}"
        yield f"Its pvT data: {plastic.tait_source}"
        usual = sum(level.moulding.shrinkage or plastic.shrinkage) / 2
        if found.shrinkage and found.shrinkage > _FAR_MORE * usual:
            yield (
                f"Packed at {found.packing_pressure:.3g} MPa it shrinks by {found.shrinkage:.1%}, "
                f"and well packed by the data sheet's {usual:.1%}. Give the real packing_pressure."
            )


def _of_packing(level: Filled, packed: Packed | None) -> Iterator[str]:
    if packed and packed.is_released_early:
        yield (
            f"Packing ends after {packed.time:.3g} s, before the gate has frozen, so the melt "
            "flows back and the part shrinks more. Pack for longer."
        )
    if packed and level.cavity.quantile(packed.shrinkage, _OVERPACKED) < 0:
        yield (
            f"At {packed.pressure:.3g} MPa some of the part is packed larger than its cavity, and "
            "may stick in it. Lower the packing_pressure."
        )


def _of_warp(after: solidifying.Shrunk | None) -> Iterator[str]:
    if after and after.buckling_factor < 1:
        yield (
            f"It shrinks {1 / after.buckling_factor:.2g} times as unevenly as it can without "
            "buckling, so it domes or twists, to either side. Stiffen it with a rim or ribs, or "
            "move the gate."
        )


def _warnings(refined: Refined[Filled], found: MouldingResult) -> Iterator[str]:
    level, plastic = refined.solved, refined.solved.moulding.plastic
    yield from level.body.warnings
    if found.flow_length < checks.CHUNKY_BELOW * found.wall:
        yield (
            f"The part is too chunky for this method: the melt runs {found.flow_length:.3g} mm in "
            f"a wall of {found.wall:.3g} mm. The order of filling is a guide, but jetting and the "
            "loss at the gate, which are left out, set the real pressure."
        )
    if refined.cut_short and found.mesh_error:
        worst = max(track.error for track in refined.tracks.values())
        yield f"The filling still moved by {worst:.0%} on the last mesh. Try a finer quality."
    if found.air_traps:
        more = f" and {len(found.air_traps) - 1} more place(s)" * (len(found.air_traps) > 1)
        yield f"Air is trapped at {place(found.air_traps[0])}{more}. Vent it, or move the gate."
    if plastic and found.melt_temperature > plastic.hottest_melt:
        yield f"{plastic.name} degrades above about {plastic.hottest_melt:g} °C. Lower the melt's."
    front = coldest_front(level.fill)
    if (
        plastic
        and not level.fill.stopped
        and front < level.moulding.temperatures[0] - MOST_FRONT_COOLING
    ):
        yield f"The front cools to {front:.0f} °C, which leaves weak welds. Fill faster."
