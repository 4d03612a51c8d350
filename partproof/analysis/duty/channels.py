"""Which of a model's loads follow which column of its history, and which stand as it turns."""

import dataclasses
import math
from collections.abc import Iterator, Sequence

import numpy as np

from partproof.analysis.duty.duty import Duty, Term
from partproof.analysis.duty.timeline import Timeline
from partproof.analysis.duty.turned_loads import DIRECTED, Turning, axis_of, is_across
from partproof.analysis.mass_loads import loads_on_masses
from partproof.analysis.whirl import spins_of
from partproof.errors import InputError, choose, require
from partproof.geometry.body import Body
from partproof.model.cycle import Cycle
from partproof.model.history import History
from partproof.model.hydrostatic import Hydrostatic
from partproof.model.loads import Bearing, Force, Gravity, Load, Moment, Pressure, Spin, Temperature
from partproof.model.masses import cause_of, typed_mass
from partproof.model.model import Model
from partproof.model.supports import Frictionless
from partproof.solve.elastic.seats import is_loose
from partproof.solve.linalg.arrays import Floats
from partproof.units import to_number

_UNITS = {Force: "N", Bearing: "N", Moment: "N*mm", Pressure: "MPa", Gravity: "mm/s^2"}
_UNITS |= {Temperature: "K"}
# In the size of some faces: how far from the axis their centre is, if they surround it.
_ALL_ROUND = 0.1
# A column that reaches so many times as far one way has a sign of its own.
_ONE_SIDED = 1.5
_STAY = (Gravity, Spin, Temperature)


def duty_of(model: Model, body: Body) -> Duty:
    """Of a model whose cycle has a history, or is rotating."""
    cycle = model.cycle
    assert cycle is not None
    spin = _spin_of(model, cycle, body) if cycle.rotating else None
    speed = abs(spin.value) or None if spin else None
    if cycle.history:
        terms, rows, names = _measured(model, cycle.history, body)
        timeline = Timeline(rows, names, cycle.history.times, speed=speed)
        require(
            not spin or (speed is not None and timeline.seconds is not None),
            "a part that turns under a history needs its `speed`, and a column of time in that.",
        )
    else:
        terms, timeline = by_cases(model, speed)
    timeline = dataclasses.replace(timeline, needed=cycle.cycles, duration=model.duration)
    if spin:
        turning = Turning.of(spin, model, body)
        terms = [_as_it_turns(own, turning) for own in terms]
        terms += [Term(own, None) for own in _spun(model, spin, body)]
    duty = Duty(terms, timeline, bends_of(model, terms))
    require(
        duty.width > 0,
        "nothing swings: no column of the history changes, and no load stands still as the part "
        "turns. Leave [fatigue] out, or `steady` off the loads that swing.",
    )
    return duty


def by_cases(model: Model, speed: float | None) -> tuple[list[Term], Timeline]:
    """Each load case is a channel that is on for one turn."""
    cases = model.all_load_cases()
    terms = [Term(load, n) for n, loads in enumerate(cases.values()) for load in loads]
    return terms, Timeline(np.eye(len(cases)), list(cases), cases=list(cases), speed=speed)


def bends_of(model: Model, terms: Sequence[Term]) -> int:
    if model.is_nonlinear or model.fits or any(isinstance(s, Frictionless) for s in model.supports):
        return 2
    moving = [own for own in terms if own.turning or own.channel is not None]
    pushes = (
        isinstance(own.load, Bearing) or (own.turning and isinstance(own.load, Pressure))
        for own in moving
    )
    return int(any(pushes) or any(map(is_loose, model.supports)))


def _spin_of(model: Model, cycle: Cycle, body: Body) -> Spin:
    spins = [spin for _, spin in spins_of(model)]
    for own in spins:
        require(
            not is_across(cycle.rotating, own),
            "the part is `rotating` about one axis, and has a spin about another; make them one.",
        )
        require(
            cycle.speed is None or math.isclose(cycle.speed, abs(own.value), rel_tol=1e-3),
            f"the part turns at a speed of {cycle.speed or 0:g} rpm, and has a spin of "
            f"{abs(own.value):g} rpm. Leave one of them out.",
        )
    if spins:
        return max(spins, key=lambda own: abs(own.value))
    return Spin(cycle.speed or 0, cycle.rotating, axis_of(model, body, cycle.rotating).tolist())


def _spun(model: Model, spin: Spin, body: Body) -> list[Load]:
    """A speed is a spin too, and is held against the critical speeds."""
    is_known = all(own.density for own in model.materials(len(body.volumes)))
    if not (spin.value and is_known) or any(spins_of(model)):
        return []
    return [spin, *loads_on_masses(model, body, [(spin, 1.0)])]


def _as_it_turns(term: Term, turning: Turning) -> Term:
    load = term.load
    if load.steady or isinstance(cause_of(load), Spin):
        return term
    if isinstance(load, Pressure):
        is_partial = turning.is_a_belt(load)
        if not (callable(load.value) or is_partial):
            return term
        is_partial |= turning.offset_of(load) > _ALL_ROUND
        return term._replace(turning=turning, is_reversed=is_partial)
    if not isinstance(load, DIRECTED):
        return term
    if not isinstance(cause_of(load), Gravity):
        require(
            turning.offset_of(load) < 1,
            f"the {type(load).__name__.lower()} on faces {vars(load)['faces']} stands still, and "
            "those faces go round the axis. Put it on faces that surround the axis, with `at` for "
            "where a force acts; or say steady = true, if it turns with the part.",
        )
    return term._replace(turning=turning)


def _measured(model: Model, history: History, body: Body) -> tuple[list[Term], Floats, list[str]]:
    """The terms, the multiples of their channels, and the channels' names."""
    cases = {
        case: [_weighed(own) for own in loads if cause_of(own) is own]
        for case, loads in model.all_load_cases().items()
    }
    headings, terms, steady = _headings(history, cases), [], list[Load]()
    columns: list[Floats] = []
    for case, loads in cases.items():
        scaled = _scaled(loads) if case in headings else []
        if case in headings:
            require(bool(scaled), f"all loads of {case!r} are steady, so its column has no effect.")
            terms += [Term(own, len(columns)) for own in scaled]
            columns.append(_multiples(history, headings[case], scaled))
        # A load that several cases name acts once.
        steady += [own for own in loads if own not in scaled and own not in steady]
    terms += [Term(own, None) for own in steady]
    names = [case for case in cases if case in headings]
    return [*terms, *_on_masses(model, body, terms)], np.column_stack(columns), names


def _weighed(load: Load) -> Load:
    """A liquid keeps the gravity of its own load case."""
    return dataclasses.replace(load, gravity=load.down) if isinstance(load, Hydrostatic) else load


def _stays(load: Load) -> bool:
    return isinstance(load, _STAY) if load.steady is None else load.steady


def _scaled(loads: Sequence[Load]) -> list[Load]:
    """Weight, spin and heat are, only where the column would else scale nothing."""
    return [own for own in loads if not _stays(own)] or [own for own in loads if not own.steady]


def _headings(history: History, cases: dict[str, list[Load]]) -> dict[str, str]:
    """The column of each load case that has one."""
    found = {}
    for heading in history.columns:
        try:
            found[choose(heading, cases, "load case")] = heading
        except InputError:
            continue
    swinging = [case for case, loads in cases.items() if not all(map(_stays, loads))]
    if not found and len(history.columns) == 1 and len(swinging or cases) == 1:
        return dict(zip(swinging or cases, history.columns, strict=True))
    missing = [case for case in swinging or ([] if found else cases) if case not in found]
    require(
        not missing,
        f"{history.name} has no column for the load case {next(iter(missing), '')!r}; it has "
        f"{', '.join(map(repr, history.columns))}. Give each load its column as `case`.",
    )
    unused = [heading for heading in history.columns if heading not in found.values()]
    require(not unused, f"the history has {unused}, and no load has such a `case`.")
    return found


def _multiples(history: History, heading: str, loads: Sequence[Load]) -> Floats:
    """A column in a load's own unit is its size, along the direction that it was typed with."""
    values, unit, load = history.columns[heading], history.units.get(heading, ""), loads[0]
    require(
        values.min() >= 0 or not any(isinstance(own, Spin | Hydrostatic) for own in loads),
        f"{heading!r} falls below zero in {history.name}, and a spin or a liquid cannot reverse.",
    )
    try:
        return values * to_number(f"1 {unit}", "", heading)
    except InputError:
        value = vars(load)["value"]
    require(
        len(loads) == 1 and type(load) in _UNITS and not callable(value) and bool(np.any(value)),
        f"{heading!r} is in {unit} in {history.name}, which needs a load case of one plain load. "
        "Give multiples of the load case, with no unit.",
    )
    require(
        not isinstance(load, Temperature) or unit.lower() in ("k", "kelvin"),
        f"{heading!r} is in {unit} in {history.name}, and a temperature load is a rise above the "
        "temperature at which the part is free of stress. Take that off, and head the column in K.",
    )
    require(
        max(np.ravel(value), key=abs) > 0 or -values.min() <= _ONE_SIDED * max(values.max(), 0),
        f"{heading!r} is mostly below zero in {history.name}, and its load is typed below zero "
        "too, so the two signs would cancel. Type the load above zero, and let the column have "
        "the sign of the axis.",
    )
    size = float(np.linalg.norm(value)) if isinstance(value, tuple) else abs(value)
    name = f"the unit of {heading!r} in {history.name}"
    return values * to_number(f"1 {unit}", _UNITS[type(load)], name) / size


def _on_masses(model: Model, body: Body, terms: Sequence[Term]) -> Iterator[Term]:
    """A weight has its own g already, but none of a gravity that another channel scales."""
    for channel in dict.fromkeys(own.channel for own in terms):
        own = [
            t.load
            for t in terms
            if t.channel == channel or (channel is None and typed_mass(t.load))
        ]
        others = (typed_mass(t.load) for t in terms if channel not in (None, t.channel))
        carrying = model.replace(masses=[*model.masses, *filter(None, others)])
        for load in loads_on_masses(carrying, body, [(load, 1.0) for load in own]):
            yield Term(load, channel)
