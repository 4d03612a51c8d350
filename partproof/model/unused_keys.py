"""Keys that the rest of a model leaves with no effect, where that would mislead."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from partproof import measure
from partproof.errors import require
from partproof.model.loads import Gravity, Spin, Temperature
from partproof.model.selection import Selection
from partproof.model.slings import Sling
from partproof.model.supports import Fixed, Frictionless, Spring, moves, travel_of

if TYPE_CHECKING:
    from partproof.model.model import Model

ROOM_TEMPERATURE = 20.0
# What only a stress analysis reads: each argument with its name in a model file, and its default.
_OF_STRESS = {
    "probes": ("[[probe]]", ()),
    "sections": ("[[section]]", ()),
    "checks": ("[[check]]", ()),
    "criteria": ("[[criterion]]", ()),
    "profiles": ("[[profile]]", ()),
    "idealised": ("[[idealised]]", ()),
    "lugs": ("[[lug]]", ()),
    "masses": ("[[mass]]", ()),
    "combinations": ("[[combination]]", ()),
    "cycle": ("[fatigue]", None),
    "mesh_size": ("[mesh] size", None),
    "buckling_modes": ("buckling_modes", 0),
    "limit_load": ("limit_load", False),
    "inertia_relief": ("inertia_relief", False),
    "required_safety_factor": ("required_safety_factor", 1),
}
_NOT_OF_A_STATE = (
    measure.Frequency,
    measure.BucklingFactor,
    measure.LimitFactor,
    measure.PeakReaction,
    measure.Temperature,
    measure.HeatFlow,
)


def refuse_unused(model: Model) -> None:
    _of_loads(model)
    _of_the_duty(model)
    _of_a_free_part(model)
    _of_a_rotor(model)
    _of_materials(model)
    _of_measures(model)
    _of_moulding(model)


def refuse_held(model: Model, face_sets: Mapping[Selection, tuple[int, ...]]) -> None:
    """A load, a mass or a spring whose faces are all fixed never reaches the part."""
    refuse_idle_masses(model)
    fixed = {n for held in model.supports if isinstance(held, Fixed) for n in face_sets[held.faces]}
    loads = [load for case in model.all_load_cases().values() for load in case]
    springs = (held for held in model.supports if isinstance(held, Spring))
    for entry in (*loads, *springs, *model.masses, *model.vibrations):
        faces = getattr(entry, "faces", None)
        require(
            faces is None or not fixed.issuperset(face_sets[faces]),
            f"the {type(entry).__name__.lower()} on faces {faces} would not reach the part, since "
            "a fixed support holds all of them. Pick other faces for one of the two.",
        )


def refuse_idle_masses(model: Model) -> None:
    """Not of every model: one that the run makes of another may have lost its loads."""
    loads = (load for case in model.all_load_cases().values() for load in case)
    vibrates = model.frequencies or any(isinstance(m, measure.Frequency) for m in model.measures())
    history = model.cycle and model.cycle.history
    # The lowest frequency tests whether a history is slow.
    is_timed = history and (history.times is not None or not history.columns)
    require(
        not model.masses
        or bool(is_timed or (model.cycle and model.cycle.speed))
        or model.inertia_relief
        or bool(vibrates or model.vibrations)
        or any(isinstance(m, Gravity | Spin) for m in loads),
        "a [[mass]] counts under gravity, under a spin and in vibration, and the model has none of "
        'those. For its weight, add a load of kind "gravity".',
    )


def _of_loads(model: Model) -> None:
    loads = [load for case in model.all_load_cases().values() for load in case]
    require(
        model.cycle is not None or all(load.steady is None or load.steady for load in loads),
        "steady = false says that a load swings, and the model has no load cycle, so fatigue would "
        "not be judged. Add [fatigue], or leave `steady` out.",
    )
    is_warmed = bool(model.heat) or any(isinstance(load, Temperature) for load in loads)
    require(
        is_warmed or model.reference_temperature == ROOM_TEMPERATURE,
        "reference_temperature is that at which the part is free of stress, and nothing warms or "
        "cools it from there. Add [[heat]] or a temperature load, or leave the key out.",
    )
    require(
        model.code == "EN" or not any(lug.replaceable for lug in model.lugs),
        f"`replaceable` is a rule of EN 1993, and the code is {model.code}. Leave one out.",
    )
    require(
        bool(model.heat) or all(contact.conductance is None for contact in model.contacts),
        "a contact has a conductance, and no heat flows. Add [[heat]], or leave the key out.",
    )


def _of_a_free_part(model: Model) -> None:
    rests = any(isinstance(own, Frictionless) for own in model.supports)
    for is_there, what in (
        (model.has_contact or rests, "contact, bolts or a floor: bond the solids"),
        (model.cycle and model.cycle.rotating, "`rotating`: hold the part in its bearings"),
        (model.vibrations, "a [[vibration]]. Give the part its supports"),
    ):
        require(
            not (model.inertia_relief and is_there),
            f"inertia_relief does not go with {what}, or leave that key out.",
        )


def _of_a_rotor(model: Model) -> None:
    """An unbalance stands still in the part that turns with it."""
    loads = (load for case in model.all_load_cases().values() for load in case)
    turns = [(own.axis, abs(own.value)) for own in loads if isinstance(own, Spin) and own.value]
    if model.cycle and model.cycle.rotating and (model.cycle.speed or not turns):
        turns.append((model.cycle.rotating, model.cycle.speed))
    for own in (own for own in model.vibrations if own.kind == "unbalance"):
        for axis, speed in turns:
            is_along = math.isclose(
                abs(sum(a * b for a, b in zip(axis, own.axis, strict=True))), 1, rel_tol=1e-4
            )
            require(
                not is_along
                or bool(speed and not 0.999 * own.speed[0] < speed < 1.001 * own.speed[1]),
                "the part turns with its unbalance, which is then a steady load on it and no "
                "vibration. Give the rotor as a [[mass]] whose `at` lies off the axis, by "
                f"{own.value:g} mm over its mass in kg. The part's spin or `speed` then throws it "
                "outward.",
            )


def _are_parallel(a: Sequence[float], b: Sequence[float]) -> bool:
    return all(a[n - 1] * b[n] == a[n] * b[n - 1] for n in range(3))


def _of_the_duty(model: Model) -> None:
    if (cycle := model.cycle) is None:
        return
    travels = [travel_of(own) for own in model.supports if moves(own)]
    require(
        not cycle.rotating or all(_are_parallel(own, cycle.rotating) for own in travels),
        "a support is moved across the axis, and `rotating` turns only loads. Give the force in "
        "its place; or low = -1 in place of `rotating`, with the turns as the cycles.",
    )
    if not cycle.history:
        return
    loads = [load for case in model.all_load_cases().values() for load in case]
    for is_there, what, remedy in (
        (travels, "a support that is moved", "Give the force in its place"),
        (model.combinations, "a [[combination]]", "It adds the load cases up itself"),
        (any(isinstance(own, Sling) for own in loads), "a sling", "Give a force along each axis"),
        (any(own.case for own in model.measures()), "a measure's `case`", "Each instant is read"),
    ):
        require(not is_there, f"a load history does not go with {what}. {remedy}; leave that out.")


def _of_materials(model: Model) -> None:
    given = model.material if isinstance(model.material, tuple) else [model.material]
    for material in (m for m in (*given, *model.material_of.values()) if m is not None and m.curve):
        require(
            (top := material.curve[-1][1]) >= material.yield_strength,
            f"the curve of {material.name!r} ends at {top:g} MPa, below its yield_strength of "
            f"{material.yield_strength:g} MPa, so none of it would count. Leave one of them out.",
        )


def _of_measures(model: Model) -> None:
    pending = [m.of for m in model.measures() if isinstance(m, measure.Unloaded)]
    while pending:
        own = pending.pop()
        pending += own.of if isinstance(own, measure.Derived) else ()
        require(
            not isinstance(own, _NOT_OF_A_STATE),
            f"the measure {type(own).__name__} cannot be read `unloaded`, which is for what stays "
            "of a stress, a deflection or a force. Leave that key out.",
        )


def _of_moulding(model: Model) -> None:
    if (moulding := model.moulding) is None:
        return
    require(
        not model.forms or moulding.plastic is not None or moulding.shrinkage is not None,
        "a [[form]] is read after shrinking, and a melt with only a viscosity does not shrink. "
        "Give the moulding a shrinkage or a plastic.",
    )
    if model.supports or model.does_something():
        return
    require(
        moulding.weld_line_strength is None,
        "weld_line_strength is for a part under load, and this one is only moulded. Add its "
        "material, supports and loads, or leave that out.",
    )
    for argument, (key, default) in _OF_STRESS.items():
        require(
            getattr(model, argument) == default,
            f"{key} is for a stress analysis, and this part is only moulded. Add its material, "
            "supports and loads, or leave that out.",
        )
