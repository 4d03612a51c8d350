"""A steady force may be a weight, whose mass would vibrate with the part."""

import dataclasses
import math

import numpy as np

from partproof.geometry.body import Body
from partproof.model.loads import Bearing, Force, Gravity, Load, Weight
from partproof.model.masses import typed_mass
from partproof.model.model import Model
from partproof.solve.linalg.arrays import Floats
from partproof.solve.patches import SAME_DIRECTION

_G = math.hypot(*Gravity().value)
# 9.81 and 10 m/s² both stand for the Earth's gravity.
_ROUNDED = 0.025


def with_weights(model: Model, body: Body) -> Model | None:
    """With each force that may be a weight typed as one; None if there is no such force."""
    down = _downward(model)

    def weighed(load: Load) -> Load:
        if not (isinstance(load, Force | Bearing) and _may_have_mass(load, model, body)):
            return load
        force = np.array(load.value)
        weight = force * _upright_axes(model) if down is None else max(force @ down, 0) * down
        if np.linalg.norm(weight) <= SAME_DIRECTION * np.linalg.norm(force):
            return load
        return dataclasses.replace(load, value=Weight.of(load.value, (1e3 * weight / _G).tolist()))

    loads = [weighed(own) for own in model.loads]
    cases = {case: [weighed(own) for own in each] for case, each in model.load_cases.items()}
    other = model.replace(loads=loads, load_cases=cases)
    return other if added_masses(model, other) else None


def added_masses(typed: Model, weighed: Model) -> dict[Load, float]:
    """In kg, by the force as it was typed."""
    before, after = (
        [load for case in own.all_load_cases().values() for load in case]
        for own in (typed, weighed)
    )
    pairs = zip(before, after, strict=True)
    return {old: vars(new)["value"].mass for old, new in pairs if new is not old}


def _may_have_mass(load: Force | Bearing, model: Model, body: Body) -> bool:
    reverses = model.cycle and model.cycle.reverses and not load.steady
    if load.massless or typed_mass(load) or reverses:
        return False
    # Where no gravity weighs a [[mass]], its weight is typed beside it.
    faces = body.face_sets[load.faces]
    riding = sum(own.value for own in model.masses if body.face_sets[own.faces] == faces)
    is_its_weight = math.isclose(1e-3 * riding * _G, math.hypot(*load.value), rel_tol=_ROUNDED)
    return not is_its_weight or _downward(model) is not None


def _downward(model: Model) -> Floats | None:
    """If the model has the Earth's gravity, and in one direction."""
    loads = (load for case in model.all_load_cases().values() for load in case)
    pulls = {own.value for own in loads if isinstance(own, Gravity)}
    pulls = {own for own in pulls if math.isclose(math.hypot(*own), _G, rel_tol=_ROUNDED)}
    return np.array(*pulls) / math.hypot(*next(iter(pulls))) if len(pulls) == 1 else None


def _upright_axes(model: Model) -> Floats:
    """Parts are drawn with y or z upward; x counts too if the supports shake along it."""
    shaken = (own.along for own in model.vibrations if own.faces is None)
    return np.array([any(abs(own[0]) > SAME_DIRECTION for own in shaken), 1, 1])
