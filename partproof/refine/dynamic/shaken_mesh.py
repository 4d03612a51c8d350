"""One mesh under its vibrations. Its solutions are the extremes of each on each steady state."""

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np

from partproof.analytic.vibration import CUSTOMARY_PEAK, likely_peak
from partproof.materials.layers import has_layers
from partproof.mesh.elements import Floats
from partproof.model.model import Model
from partproof.model.supports import Spring
from partproof.model.vibration import UNTIMED, Vibration
from partproof.refine.elastic.assumptions import REVERSED
from partproof.refine.elastic.linearisation import Linearised
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.surface_fit import surface_fitted
from partproof.refine.elastic.wall_cuts import WallCuts
from partproof.solve.dynamics.basis import Basis
from partproof.solve.dynamics.motion import Extremes, Motion, by_von_mises, motion_of
from partproof.solve.elastic.solution import Solution

_OTHER_WAY = " the other way"


@dataclass(frozen=True, eq=False)
class ShakenMesh(SolvedMesh):
    """`alone` has the extremes of each motion by name, with nothing steady; RMS if random."""

    steady: SolvedMesh = field(kw_only=True)
    alone: SolvedMesh = field(kw_only=True)
    motions: Mapping[str, Motion] = field(kw_only=True)
    extremes: Mapping[Solution, Extremes] = field(kw_only=True)

    def across_cuts(self, solution: Solution) -> Linearised:
        if (own := self.extremes.get(solution)) is None:
            return super().across_cuts(solution)
        if (key := id(solution.point_stress)) not in self._linearised:
            stress = own.stress(lambda part: self.across_cuts(part).stress)
            leading = self.across_cuts(own.motions[0].parts[0])
            self._linearised[key] = dataclasses.replace(leading, stress=stress)
        return self._linearised[key]

    def with_cuts(self, cuts: WallCuts | None) -> Self:
        """A motion across a plane of symmetry bends a section that the plane halves."""
        if cuts and any(own.basis.crossing for own in self.motions.values()):
            cuts = dataclasses.replace(cuts, mirrored=0 * cuts.mirrored)
        return self._changed(cuts=cuts)

    def energy_error_shares(self) -> Floats:
        return np.maximum(super().energy_error_shares(), self.alone.energy_error_shares())

    @cached_property
    def hot_spots(self) -> dict[str, Floats]:
        """Each motion's parts (parts, 5) where its stress is highest, as von Mises takes them."""
        return {name: _hot_spot(self.alone, name, own) for name, own in self.motions.items()}

    def sensitivity(self, name: str) -> float:
        """The share by which a motion's stress changes, over that of the part's stiffness."""
        own, spot, step = self.motions[name], self.hot_spots[name], 0.98
        ratio = own.varied(stiffer=step).peak(spot) / (own.varied().peak(spot) + 1e-300)
        return abs(math.log(ratio + 1e-300) / math.log(step))

    def stiffness_error(self, name: str) -> float:
        """The share by which the mesh is too stiff in a motion."""
        own = self.alone.solutions[name]
        return float(self.worth_refining(own.element_error).sum() / own.element_energy.sum())


def _hot_spot(alone: SolvedMesh, name: str, motion: Motion) -> Floats:
    stress = alone.solutions[name]
    node = int(np.argmax(stress.von_mises * np.where(alone.depth >= 1, 1, 1e-9)))
    sides = (
        n for n, own in stress.solid_stress.items() if (own[node] == stress.stress[node]).all()
    )
    solid = next(sides, None)
    return by_von_mises(motion.values(lambda part: part.stress_in(solid)[[node]])[0])


def _with_solutions(level: SolvedMesh, solutions: Mapping[str, Solution]) -> SolvedMesh:
    return level._changed(solutions=solutions, _linearised={})


def shaken_mesh(
    steady: SolvedMesh, model: Model, basis: Basis, vibrations: Sequence[Vibration]
) -> ShakenMesh:
    """`model` is that of the `steady` level, with what is to be judged. Its cuts come later."""
    on_mounts = any(isinstance(own, Spring) for own in model.supports)
    motions = {own.name: motion_of(basis, own, on_mounts) for own in vibrations}
    each = {name: next(Extremes([own], [1]).solutions([1])) for name, own in motions.items()}
    rough = _with_solutions(steady, each)
    alone = _with_solutions(rough, {name: surface_fitted(rough, name) for name in each})
    for name, own in each.items():
        ratios = (alone.solutions[name].von_mises + 1e-300) / (own.von_mises + 1e-300)
        motions[name] = motions[name].scaled(ratios)

    breaks = any(own.is_brittle or has_layers(own) for own in steady.materials)
    times = {
        name: _peak_factor(own, _hot_spot(alone, name, own), breaks)
        for name, own in motions.items()
    }
    solutions, extremes = {}, {}
    for key in (key for key in steady.solutions if REVERSED not in steady.assumption_of(key)):
        state = surface_fitted(steady, key)
        senses = (1, -1) if breaks or model.criteria or state.von_mises.any() else (1,)
        for title, names in events_of(vibrations):
            event = Extremes(
                [motions[n] for n in names], [times[n] for n in names], state, 1, breaks
            )
            for sense, solution in zip(senses, event.solutions(senses), strict=True):
                how = f"{steady.assumption_of(key)} under {title}{_OTHER_WAY * (sense < 0)}"
                solutions[f"{steady.load_case_of(key)}, {how.strip()}"] = solution
                extremes[solution] = dataclasses.replace(event, sense=sense)
    given = steady.body, steady.zones, steady.sizing, steady.mesh, steady.locator
    level = ShakenMesh(
        *(*given, model, steady.materials, solutions, {}, {}),
        warmth=steady.warmth,
        steady=steady,
        alone=alone,
        motions=motions,
        extremes=extremes,
    )
    return level.on_the_mesh_of(rough)


def events_of(vibrations: Sequence[Vibration]) -> Iterator[tuple[str, list[str]]]:
    """The names of those that act together: all unbalances, with each of the others in turn."""
    running = [own.name for own in vibrations if own.kind == "unbalance"]
    others = [[own.name] for own in vibrations if own.kind != "unbalance"]
    for first in others or [[]]:
        yield " and ".join(first + running).replace(", ", " "), first + running


def _peak_factor(motion: Motion, spot: Floats, breaks: bool) -> float:
    """A ductile part sheds the rare peaks of a random load, which count in its fatigue."""
    if motion.vibration.kind != "random":
        return 1.0
    if not breaks:
        return CUSTOMARY_PEAK
    m0, _, m2, _ = motion.response.moments(spot[None])[:, 0]
    return likely_peak(math.sqrt(m2 / (m0 + 1e-300)) * (motion.vibration.duration or UNTIMED))
