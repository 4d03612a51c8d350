"""The run chooses the analysis: where an assumption could change the answer, it goes without it."""

import contextlib
import copy
import dataclasses
import math
from collections import defaultdict

from partproof import progress
from partproof.analysis.analysed import Analysed, GaveWay
from partproof.analysis.as_given import analysed, rough_order, second_order_of
from partproof.analysis.cycle_ends import as_assembled, ends_of
from partproof.analysis.duty.duty import counted
from partproof.analysis.duty.running import under_duty
from partproof.analysis.inertia_relief import relieved
from partproof.analysis.linear import Analysis, Unseated
from partproof.analysis.printing.orientation import analysed_as_printed
from partproof.analysis.softening import (
    crept_metal,
    eased_by_heat,
    equally_warm,
    relaxed_as,
    softened_model,
    softening_matters,
)
from partproof.analysis.stiffness import Moduli, lasting_moduli
from partproof.analysis.turning import ENDLESS, led_round, turning_of, without_steady
from partproof.analysis.variants import analysed_in_full
from partproof.analysis.vibration.weights import with_weights
from partproof.deadline import Deadline, within
from partproof.errors import AnalysisError, FreeToMove, InputError
from partproof.geometry.body import Body
from partproof.mesh import mesher
from partproof.model.contacts import Contact
from partproof.model.masses import carried
from partproof.model.model import Model
from partproof.model.supports import Frictionless
from partproof.refine.elastic.cached_solves import CachedSolves
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.elastic.temperatures import is_warmed
from partproof.refine.loop import QUALITIES, Quality
from partproof.tet_mesh import Mesh

# Of the budget: what a further analysis has, though the ones before it have used all.
_OVERTIME = 0.25
# Stretch that adds this share to the stress leaves a linear solution not worth refining.
_STRETCHES_FAR = 0.3
# A margin that lets a first mesh do, though that may read a notch at half its stress.
_CLEAR = 2.0
# Of the stress: more than two meshes differ by in a fit.
_WORSE = 1.02


class Run:
    """The analyses of one solid, which share a time budget."""

    def __init__(self, body: Body, quality: str, solver: str, deadline: Deadline) -> None:
        self._body, self._quality, self._solver = body, QUALITIES[quality], solver
        self._deadline, self._is_first = deadline, True
        self.timings: dict[str, float] = defaultdict(float)

    def analyse(self, model: Model) -> Analysed | GaveWay:
        """With its combinations, slings and fits spelt out, and its layers laid."""
        found = analysed_as_printed(self, model, self._body)
        if isinstance(found, GaveWay):
            return found
        may_turn = model.vibrations and not found.has_surely_failed
        if may_turn and (weighed := with_weights(model, self._body)):
            found = dataclasses.replace(found, weighed=(weighed, self._weighed(weighed)))
        return dataclasses.replace(found, typed=model)

    def _weighed(self, model: Model) -> Analysed | GaveWay | str:
        progress.say("Solving again with the steady forces as weights")
        try:
            return analysed_as_printed(self, model, self._body)
        except (AnalysisError, InputError) as error:
            return str(error)

    def as_laid(self, model: Model) -> Analysed | GaveWay:
        """The same, of a model that has no layers, or has them laid already."""
        if model.vibrations:
            from partproof.analysis.vibration.running import under_vibration

            return under_vibration(self, model)
        found = analysed_in_full(self, model, self._body)
        return found if isinstance(found, GaveWay) else dataclasses.replace(found, typed=model)

    def as_spelt(self, model: Model) -> Analysed | GaveWay:
        """Under the loads as they are typed, and then at the ends of their cycle."""
        if model.cycle and (model.cycle.history or model.cycle.rotating):
            return under_duty(self, model, self._body)
        cycle = counted(model)
        is_timed = model.inertia_relief or (cycle and cycle.duty.timeline.times is not None)
        hertz, model = self._lowest_frequency(model) if is_timed else None, self._relieved(model)
        found = self._lasting(model)
        if isinstance(found, Analysed) and hertz:
            found = dataclasses.replace(found, lowest_frequency=hertz)
        if isinstance(found, GaveWay) or found.has_surely_failed:
            return found
        ends = {
            how: self._further(held, how)
            for how, held in ends_of(model)
            if not self._is_clear(held, found)
        }
        if (bare := as_assembled(model, found)) and self._is_worse(bare, found):
            ends["as it is assembled"] = self._further(bare, "as it is assembled")
        turns = turning_of(model, found)
        if turns and (rough := self.rough(without_steady(turns))) and not rough.path:
            # However high its steady stress, so slight a swing tires nothing.
            turns = None if (rough.worst.safety_factor or math.inf) > ENDLESS else turns
        turning = self._further(led_round(turns, found), "as it turns") if turns else None
        return dataclasses.replace(found, ends=ends, turning=turning)

    def hasty(self) -> "Run":
        """One whose analyses end at their first mesh."""
        run = copy.copy(self)
        run._quality = dataclasses.replace(self._quality, most_passes=1)
        return run

    def rough(self, model: Model) -> Analysed | None:
        """On the first mesh alone, if that can be solved as it is."""
        study = self.study(model, None, dataclasses.replace(self._quality, most_passes=1))
        try:
            rough = analysed(study, False)
        except (AnalysisError, InputError, Unseated):
            return None
        return rough if isinstance(rough, Analysed) else None

    def first_mesh(self, model: Model) -> SolvedMesh | None:
        """Its solutions alone, on the mesh that a refinement would begin with."""
        study = self.study(self._relieved(model.replace(mesh_size=None)), None)
        study.seeks_buckling = False
        try:
            return study.first
        except (AnalysisError, Unseated):
            return None

    def _first_mesh_alone(self, model: Model) -> Mesh:
        study = Analysis(model, self._body, self._quality, self._solver)
        study.timings = self.timings
        with study.timed("mesh"):
            return mesher.mesh_body(self._body, study.first_sizing(), mesher.MOST_DOFS)

    def _relieved(self, model: Model) -> Model:
        if not model.inertia_relief:
            return model
        materials = model.materials(len(self._body.volumes))
        return relieved(model, self._first_mesh_alone(model), materials)

    def _lowest_frequency(self, model: Model) -> float | None:
        """Unloaded, and not of a part in contact."""
        materials = model.materials(len(self._body.volumes))
        if model.has_contact or model.fits or not all(own.density for own in materials):
            return None
        loads = next(iter(model.all_load_cases().values()))
        bare = model.replace(mesh_size=None, masses=carried(model.masses, loads), free=True)
        solves = CachedSolves(self._first_mesh_alone(bare), materials, bare, self._solver)
        try:
            return float(solves.frequencies((), 1).values[0])
        except AnalysisError:
            return None

    def _is_worse(self, bare: Model, typed: Analysed) -> bool:
        """A state that the first mesh cannot solve may well be."""
        rough = self.rough(bare)
        return rough is None or rough.worst.usage > _WORSE * typed.worst.usage

    def _is_clear(self, held: Model, typed: Analysed) -> bool:
        """Whether the first mesh shows a plain, linear state that is far from every limit."""
        if typed.path or typed.grips or typed.whirls or is_warmed(held):
            return False
        rough = self.rough(held)
        if rough is None or rough.closing or rough.could_turn(rough.lasting_order):
            return False
        lifts = any(own.lacking for own in rough.solved.tested.seated.values())
        least = min([*rough.margins(), rough.buckling_margin])
        return not lifts and least * rough.stiffness > _CLEAR

    def _further(self, model: Model, how: str) -> Analysed | GaveWay | str:
        progress.say(f"Solving again {how}")
        try:
            return self._lasting(model)
        except (AnalysisError, InputError) as error:
            return str(error)

    def _lasting(self, model: Model) -> Analysed | GaveWay:
        """As new, and then with the modulus that heat and creep leave, if that could matter."""
        found = self._chosen(model)
        if isinstance(found, Analysed) and (warm := eased_by_heat(found)):
            progress.say("Solving again with the modulus at its temperature")
            found = self._chosen(model.replace(material=warm))
            if isinstance(found, Analysed):
                found = dataclasses.replace(found, is_as_warm=True)
        if isinstance(found, GaveWay):
            return found
        if plastic := _for_its_set(found):
            found = dataclasses.replace(found, yielded=self._further(plastic, "with plasticity"))
        if crept := crept_metal(found):
            progress.say("Solving again with the stress that creep leaves")
            with contextlib.suppress(AnalysisError, FreeToMove):
                found = relaxed_as(found, [self._chosen(*crept)], 1.0)
        if not softening_matters(found):
            return found
        progress.say("Solving again with the stiffness that heat and creep leave")
        moduli = lasting_moduli(found.plan.materials, model.duration)
        try:
            limit = min(found.margins(), default=math.inf) * model.required_safety_factor
            each = (softened_model(found, own) for own in equally_warm(model))
            later = [self._chosen(own, moduli, limit) for own in each]
        except (AnalysisError, FreeToMove) as error:
            return dataclasses.replace(found, unsolved=str(error))
        found = dataclasses.replace(found, softened=tuple(later))
        return found if model.local_yield is False else relaxed_as(found, later, 0.5)

    def study(
        self, model: Model, moduli: Moduli | None, quality: Quality | None = None
    ) -> Analysis:
        """With `moduli`, it is of the softened part."""
        deadline = self._deadline
        if not self._is_first:
            deadline = Deadline(max(deadline.left(), _OVERTIME * deadline.budget))
        study = Analysis(model, self._body, quality or self._quality, self._solver, deadline)
        study.timings, study.seeks_buckling, self._is_first = self.timings, not moduli, False
        study.moduli = moduli if is_warmed(model) else None
        return study

    def _chosen(
        self, model: Model, moduli: Moduli | None = None, known_limit: float = math.inf
    ) -> Analysed | GaveWay:
        try:
            return self._deflected(model, moduli, known_limit)
        except Unseated:
            progress.say("Solving the floor as a contact")
            supports = [
                Contact(own.faces, name=own.name) if isinstance(own, Frictionless) else own
                for own in model.supports
            ]
            return self._deflected(model.replace(supports=supports), moduli, known_limit)

    def _deflected(
        self, model: Model, moduli: Moduli | None, known_limit: float
    ) -> Analysed | GaveWay:
        study, small, is_softened = self.study(model, moduli), None, moduli is not None
        study.known_limit = known_limit
        # The solids of a fit have been meshed as one.
        if model.large_deflection is not None or (model.fits and not model.is_nonlinear):
            return analysed(study, is_softened)
        if not _stretches_far(study):
            small = analysed(study, is_softened)
            if isinstance(small, GaveWay) or not small.could_turn(small.second_order):
                return small
        progress.say("Solving again at large deflection")
        large = self.study(model.replace(large_deflection=True), moduli)
        large.follows_snaps, large.known_limit = False, known_limit
        try:
            with within(large.deadline.left(1 + _OVERTIME)):
                return analysed(large, is_softened)
        except (AnalysisError, FreeToMove) as error:
            small = small or analysed(study, is_softened)
            return (
                small
                if isinstance(small, GaveWay)
                else dataclasses.replace(small, unsolved=str(error))
            )


def _stretches_far(study: Analysis) -> bool:
    """Whether the first mesh already shows that stretch decides."""
    model = study.model
    if model.is_nonlinear or model.wants_collapse:
        return False
    required, first = model.required_safety_factor, study.first
    if rough_order(study).stretch * required < _STRETCHES_FAR:
        return False
    strength = min(material.yield_strength or 0 for material in study.materials)
    peak = max(own.von_mises[first.depth >= 1].max(initial=0) for own in first.solutions.values())
    # A first mesh reads low, and by no means to a tenth.
    factor, stretch = strength / (peak + 1e-300), second_order_of(study).stretch
    return stretch * min(required, factor) > _STRETCHES_FAR and factor < required * (1 + stretch)


def _for_its_set(found: Analysed) -> Model | None:
    """With plasticity, if a notch yields by so much that it could pass a limit."""
    near = [
        own.criterion
        for own in found.limits
        if own.may_set and 1 <= own.factor < 1 + found.notch_set
    ]
    if not near or min(found.margins()) < 1 or found.model.plasticity is not None:
        return None
    if any(material.is_brittle for material in found.plan.materials):
        return None
    return found.model.with_only(found.model.all_load_cases(), plasticity=True, criteria=near)
