"""A load path in steps, each as long as its own error allows."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from partproof.errors import FreeToMove, NoConvergence
from partproof.solve.linalg.arrays import Floats
from partproof.solve.nonlinear.equations import Equations
from partproof.solve.nonlinear.loading import LoadFactors, Loading
from partproof.solve.nonlinear.newton import NewtonSolve
from partproof.solve.nonlinear.peak_force import PeakForceSearch
from partproof.solve.nonlinear.state import Failed, Runaway, State, Unstable
from partproof.solve.patches import place
from partproof.solve.plastic.flow import size_of

BUCKLE = "buckle"
# Of a leg: how closely the load is found at which the part gives way, or stops converging.
_SHORTEST, _SHORTEST_TRIED = 1 / 128, 1 / 4096
# One step's error, from how far the flow or the slip turns in it: of the stress, and of friction.
_FLOW_ERROR, _SLIP_ERROR = 2.5e-4, 0.25
# On a first loading, all in one proportion, the flow turns one way only and the errors stay small.
_FIRST_LOADING = 8.0
# The shortest step that each of those asks for.
_OF_FLOW, _OF_SLIP = 1 / 64, 1 / 4
# The most by which a step of large deflection may end further off than it was foreseen. More could
# leap a snap unseen.
_LEAP = 0.5
# Of the loads: the longest step at large deflection.
_LONGEST = 0.25
# Of its largest displacement: a state further than this from a coarser mesh's may have snapped.
_ALIKE = 0.15
# Of a rigid shape's radius: the furthest that a support moves the part past it in one step.
_PAST_A_SHAPE = 0.5
# How much more error a step may have that is not the last: the next one mends it.
_EASED = 4.0


@dataclass(frozen=True, eq=False)
class LoadStep:
    """How far the part got: `share` of the way. If that is not all, it gave way as `cause` says.

    `unstable` is the first state from which it snapped or buckled.
    """

    end: State
    share: float = 1.0
    cause: str = ""
    unstable: LoadFactors | None = None


def require_held(equations: Equations, loading: Loading) -> list[str]:
    """Refuses loads that move a body even with every contact stuck. Names what else is free."""
    loose, contacts, free = equations.loose, equations.contacts, equations.never_held()
    forces = equations.padded(loading.forces(LoadFactors(steady=1, service=1)))
    each = (np.linalg.norm(equations.padded(one.nodal.forces), axis=1) for one in loading.applied)
    gross = sum(each, np.zeros(equations.nodes)) * (3 + 1e3 * equations.restraint.roughness)
    if (motion := loose.driven(free, forces, gross)) is not None:
        rubbing = "Give the contact friction, add" if len(contacts) else "Add"
        raise FreeToMove(
            f"nothing holds the part against its loads, which make it {loose.name(motion)}. "
            f"{rubbing} a support that stops this, or add the loads that balance it."
        )
    return loose.names(free)


def follow(
    equations: Equations,
    loading: Loading,
    start: State,
    demand: LoadFactors,
    seen: Callable[[State], None] = lambda _: None,
    longest: float = 1.0,
) -> LoadStep:
    """From `start` to the `demand`. `seen` is told of the end of each step."""
    longest = min(longest, _longest(equations, start.demand, demand))
    state, done, length, unstable = start, 0.0, longest, None
    # The least share that has been found to give way.
    beyond, cause, damped = np.inf, "", False
    slides, pace = equations.solids.large and len(equations.contacts) > 0, None
    peak_force = PeakForceSearch(equations, loading, start, demand, _EASED)
    has_flowed = start.history is not None and start.history.equivalent.any()
    flow_error = _FLOW_ERROR * (1 if has_flowed else _FIRST_LOADING)
    passed = [(start, 0.0)]
    while done < 1:
        share = min(done + length, (done + beyond) / 2 if not damped else np.inf, 1.0)
        share = 1.0 if share > 1 - 1e-9 else share
        step = NewtonSolve(
            equations, loading, state, start.demand.towards(demand, share), damped=damped
        )
        length = share - done
        if pace is not None and not damped:
            # A support that moved alone would squeeze the part against whatever it touches.
            step.lead(length * pace)
        if share < 1 and not damped and (pace is not None or not len(equations.contacts)):
            step.ease = _EASED
        try:
            reached = step.run()
        except Runaway as runaway:
            if length <= _SHORTEST or damped or _only_scales(state, runaway):
                return LoadStep(state, done, runaway.words, unstable)
            beyond, cause = share, runaway.words
            continue
        except Failed as failure:
            if damped and unstable is not None and _falls(step):
                return LoadStep(state, done, "collapse", unstable)
            if equations.solids.large and length <= _SHORTEST and not damped:
                if isinstance(failure, Unstable):
                    unstable = unstable or state.demand
                    if not equations.follows_snaps:
                        return _last_stable(equations, loading, passed, unstable)
                damped, length = True, 4 * length
                continue
            if length <= _SHORTEST_TRIED or damped:
                raise NoConvergence(_no_convergence(equations, state, demand, failure)) from None
            length /= 2
            continue
        excess, shortest = (0.0, 0.0) if damped else _excess(step, reached, flow_error)
        if excess > 1 and length > 1.01 * shortest:
            length = max(shortest, length * max(0.25, 0.8 / excess**0.5))
            continue
        if excess > 1 and shortest == _SHORTEST and not len(equations.contacts):
            unstable = unstable or (state.demand if excess > 10 else None)
            if unstable is not None and not equations.follows_snaps:
                return _last_stable(equations, loading, passed, unstable)
        pace = (reached.moved - state.moved) / length if slides and not damped else None
        state, done, damped = reached, share, False
        passed = [passed[0], *passed[1:][-2:], (state, done)]
        for one in (*(peak_force.before(state) if slides else ()), state):
            seen(one)
        if beyond - done <= _SHORTEST:
            return LoadStep(state, done, cause, unstable)
        length = max(length * min(2.0, 0.8 / (excess + 1e-9) ** 0.5), min(length, shortest))
        length = min(length, longest)
    return LoadStep(state, 1.0, "", unstable)


def leap(
    equations: Equations, loading: Loading, start: State, demand: LoadFactors, guess: Floats
) -> State | None:
    """To the `demand` in one step, if a stable state lies near the displacement guessed."""
    step = NewtonSolve(equations, loading, start, demand)
    step.lead(equations.released(guess - start.moved))
    try:
        reached = step.run()
    except Failed:
        return None
    return reached if np.abs(reached.moved - guess).max() < _ALIKE * np.abs(guess).max() else None


def _last_stable(
    equations: Equations, loading: Loading, passed: list[tuple[State, float]], unstable: LoadFactors
) -> LoadStep:
    """A step that was not meant to be the last was left rough, and may lie just past the brink."""
    for state, done in reversed(passed[1:]):
        with contextlib.suppress(Failed):
            polished = NewtonSolve(equations, loading, state, state.demand).run()
            return LoadStep(polished, done, BUCKLE, unstable)
    return LoadStep(*passed[0], BUCKLE, unstable)


def _only_scales(state: State, runaway: Runaway) -> bool:
    """With nothing acting before them, a share of the loads slides or tips a body as all do."""
    return runaway.words != "collapse" and not state.strained.stress.any()


def _falls(step: NewtonSolve) -> bool:
    """Whether a damped step has moved the part by a good share of its size."""
    moved = np.abs(step.moved - step.start.moved).max()
    return bool(moved > 0.1 * step.equations.body.diagonal)


def _longest(equations: Equations, start: LoadFactors, end: LoadFactors) -> float:
    if not equations.solids.large or start.service == end.service:
        return 1.0
    restraint = equations.restraint
    travel = max(np.abs(restraint.prescribed).max(), np.abs(restraint.mean_values).max(initial=0))
    travel *= abs(end.service - start.service)
    radii = [one.terms.against.radius for one in equations.contacts.faces if one.terms.against]
    # A short way between two loads takes steps as long as those from no load.
    leg = abs(end.service - start.service) / max(abs(end.service), abs(start.service))
    most = _LONGEST if len(equations.contacts) else min(_LONGEST / min(leg, 1), 1)
    return min(most, _PAST_A_SHAPE * min(radii, default=np.inf) / (travel + 1e-300))


def _excess(step: NewtonSolve, after: State, flow_error: float) -> tuple[float, float]:
    """The step's error over what is allowed, and the shortest step that this error asks for."""
    equations, before, found = step.equations, step.start, [(0.0, 1.0)]
    solids, old, new = equations.solids, before.strained.response, after.strained.response
    if solids.yields and old and new:
        flowed = size_of(new.history.plastic - old.history.plastic) * 2 * solids.flow.shear
        # The flow starts where the stress reaches the yield surface, and is taken as at its end.
        trial = new.normal * (new.radius + flowed)[..., None]
        stood = old.normal * old.radius[..., None]
        elastic = (1 - flowed / (size_of(trial - stood) + 1e-300)).clip(0, 1)
        onset = stood + elastic[..., None] * (trial - stood)
        turn = size_of(onset / (size_of(onset) + 1e-300)[..., None] - new.normal)
        error = np.minimum(flowed, new.radius) * turn / 2
        ratio = np.vdot(solids.volumes, error**2) / (
            np.vdot(solids.volumes, new.radius**2) + 1e-300
        )
        found.append((float(ratio) ** 0.5 / flow_error, _OF_FLOW))
    was, now = before.pressing, after.pressing
    if (slipping := (now.bounds > 0) & ~now.stuck & ~was.stuck & (was.bounds > 0)).any():
        ways = [own.friction_forces[slipping] / own.bounds[slipping, None] for own in (was, now)]
        # A slip that turns right round has stuck between, and is as true in one step as in many.
        turn = np.linalg.norm(np.cross(ways[0], ways[1]), axis=1)
        error = turn @ now.bounds[slipping] / 2 / now.bounds[np.isfinite(now.bounds)].sum()
        found.append((float(error) / _SLIP_ERROR, _OF_SLIP))
    if solids.large and not len(equations.contacts):
        foreseen = np.linalg.norm(step.first_change) + 1e-6 * np.linalg.norm(after.moved) + 1e-300
        leap = np.linalg.norm(after.moved - before.moved) / foreseen - 1
        found.append((float(leap) / _LEAP, _SHORTEST))
    exceeded = [pair for pair in found if pair[0] > 1]
    return min(exceeded, key=lambda pair: pair[1]) if exceeded else max(found)


def _no_convergence(equations: Equations, state: State, aim: LoadFactors, failure: Failed) -> str:
    demand = state.demand
    stages = reversed(LoadFactors._fields)
    stage = next((k for k in stages if getattr(demand, k) != getattr(aim, k)), "service")
    what = {"overlap": "interference", "warmth": "temperature", "preload": "preload"}.get(
        stage, "loads"
    )
    return (
        f"the solve does not converge past {getattr(demand, stage):.0%} of the {what}; it is "
        f"furthest from balance at {place(equations.mesh.points[failure.at])}. That does not show "
        "that the part fails. Look there for a sliver, or a sharp point or edge in contact."
    )


def locked(equations: Equations, state: State) -> State:
    """With each bolt's length fixed as it is tightened."""
    bolts = equations.fasteners
    slack = bolts.stretches(bolts.ties @ state.moved) - bolts.preloads / bolts.axial
    return dataclasses.replace(state, slack=slack)
