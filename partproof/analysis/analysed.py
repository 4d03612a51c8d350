"""All that has been solved of a model, for the failure modes to be judged from."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from partproof.analysis.buckling.stability import Stability
from partproof.analysis.drift import drift_of
from partproof.analysis.gaps import Closing
from partproof.analysis.limits import Limit
from partproof.analysis.notch_yield import NotchStrain, NotchYield
from partproof.analysis.statics.whole_section import WholeSection
from partproof.analysis.stress.plan import Plan
from partproof.analysis.stress.strength import Strength, Worst
from partproof.analysis.whirl import Whirl
from partproof.geometry.body import Body
from partproof.materials import Material
from partproof.model.loads import Load
from partproof.model.model import Model
from partproof.refine.elastic.solved_mesh import SolvedMesh
from partproof.refine.loop import Refined
from partproof.result import PrintDirection
from partproof.solve.elastic.active_set import ActiveSet
from partproof.solve.elastic.second_order import SecondOrder
from partproof.tet_mesh import Mesh
from partproof.units import Vector

if TYPE_CHECKING:
    from partproof.analysis.nonlinear.factors import Factors
    from partproof.analysis.nonlinear.limit_load import Limits
    from partproof.analysis.vibration.shaken import Shaken
    from partproof.refine.nonlinear.path_solves import PathMesh
    from partproof.solve.nonlinear.load_case import Collapsed

# An estimate of what large deflection changes counts so many times, since it is one term of a
# series. Under the second figure, it is lost in the mesh error.
OF_ESTIMATE, _NEGLIGIBLE = 2.0, 0.01
# An arch snaps where the next term adds a quarter to the loads' work. A third of that is tested.
_MAY_SNAP = 0.08
# Stretch that adds this share to the stress makes the figures rough, whatever the answer.
NOTICEABLE = 0.3
# A margin under which a part has clearly failed.
_FAR_GONE = 0.5


@dataclass(frozen=True, eq=False)
class SolvedAs:
    """The problem behind the field that is shown, for another program to solve."""

    model: Model
    body: Body
    mesh: Mesh
    materials: tuple[Material, ...]
    loads: tuple[Load, ...]
    seating: ActiveSet
    # How far apart faces were looked at for contact.
    reach: float = 0.0


@dataclass(frozen=True, eq=False)
class GaveWay:
    """A part that carries none of its loads, and so has no field."""

    model: Model
    collapsed: Collapsed


@dataclass(frozen=True, eq=False)
class Printing:
    """With no `up` the part is at its worst, and `best` is it in the first of the `directions`."""

    up: Vector | None
    directions: tuple[PrintDirection, ...]
    best: Analysed | None = None

    @property
    def taken(self) -> PrintDirection:
        return next(own for own in self.directions if own.up == self.up)


@dataclass(frozen=True, eq=False, kw_only=True)
class Analysed:
    """Keys are those of the solutions: a load case, perhaps with an assumption."""

    refined: Refined[SolvedMesh]
    plan: Plan
    strengths: Mapping[str, Strength]
    limits: tuple[Limit, ...]
    warming: tuple[Load, ...] = ()
    fatigue: Worst | None = None
    # Empty if only a load path could test it.
    stability: tuple[Stability, ...] = ()
    # Of a load path.
    factors: Mapping[str, Factors] = field(default_factory=dict)
    collapse: Limits | None = None
    notch_yield: NotchYield | None = None
    # One that yields too, so that the notch may not.
    whole_section: WholeSection | None = None
    # Of the notches that `local_yield` lets yield.
    notch_strain: NotchStrain | None = None
    whirls: Mapping[str, Whirl] = field(default_factory=dict)
    # By a limit's name, its least factor as the part turns under loads that stand still.
    turned: Mapping[str, float] = field(default_factory=dict)
    closing: Closing | None = None
    # In Hz, of a first mesh: found where the loads are taken to change slowly beside it.
    lowest_frequency: float | None = None
    # What small deflection has left out, and why large deflection could not be solved.
    second_order: SecondOrder = field(default_factory=SecondOrder)
    unsolved: str = ""
    # By what would end it, the multiple of the loads that it is good for, if that is short of its
    # limits; and the share by which large deflection would change the stress at those.
    reach: Mapping[str, float] = field(default_factory=dict)
    change_at_limit: float = 0.0
    # The least share of a modulus that heat and creep leave, and the part with what they leave,
    # once for each set of load cases that are equally warm.
    stiffness: float = 1.0
    softened: tuple[Analysed | GaveWay, ...] = ()
    # By a solid's number, how many times its stress may grow as a metal beside it creeps.
    shedding: Mapping[int, float] = field(default_factory=dict)
    # Whether its materials have the modulus of their temperature, in place of the listed one.
    is_as_warm: bool = False
    is_softened: bool = False
    # Its limits with plasticity, where what a notch yields by could pass one.
    yielded: Analysed | GaveWay | str | None = None
    # By words for them: the part held at an end of its cycle or as it is assembled, or why that
    # could not be solved.
    ends: Mapping[str, Analysed | GaveWay | str] = field(default_factory=dict)
    # The user's own model, with its shorthands.
    typed: Model | None = None
    # The same with no load factors, for what is judged without them.
    in_service: Analysed | GaveWay | str | None = None
    # The same of a spinning part, with its loads across the axis reversed.
    turning: Analysed | GaveWay | str | None = None
    printing: Printing | None = None
    # Under its vibrations, for each set of load cases; or why that could not be solved.
    shaken: tuple[Shaken | str, ...] = ()
    # The model with the forces that may be weights typed as such, and its analysis or failure.
    weighed: tuple[Model, Analysed | GaveWay | str] | None = None

    @property
    def solved(self) -> SolvedMesh:
        return self.refined.solved

    @property
    def model(self) -> Model:
        """As it was solved, which may be a fuller analysis than the user's model asks for."""
        return self.solved.model

    @property
    def path(self) -> PathMesh | None:
        return self.solved if self.factors else None  # type: ignore[return-value]

    @property
    def worst(self) -> Strength:
        return max(self.strengths.values(), key=lambda strength: strength.severity)

    @property
    def is_forced(self) -> bool:
        return any(solution.loads.any() for solution in self.solved.solutions.values())

    @property
    def grips(self) -> bool:
        """Whether anything is held by an interference."""
        paths = self.path.paths.values() if self.path else ()
        return bool(self.model.fits) or any(path.equations.contacts.is_fitted for path in paths)

    @property
    def notch(self) -> NotchStrain | None:
        """The strain at a notch that may yield, whether the run or the user has let it."""
        return self.notch_yield.strain if self.notch_yield else self.notch_strain

    @property
    def notch_set(self) -> float:
        """The most that a yielded notch adds to a deflection, as a share. By Neuber's rule its
        strain goes as the stress's square, and a thick cylinder's bore grows faster still."""
        return max(self.notch.first_yield**-3 - 1, 0.0) if self.notch else 0.0

    def margins(self) -> Iterator[float]:
        """Each factor that the stress or the deflection sets, over what is required of it."""
        required, cycle = self.model.required_safety_factor, self.model.cycle
        factors = [own.least_factor for own in self.strengths.values()]
        factors = [self.notch_yield.factor] if self.notch_yield else factors
        yield from (factor / required for factor in factors if factor)
        yield from (limit.factor for limit in self.limits if limit.follows_deflection)
        yield from self.plan.welding.margins(self.refined.tracks)
        yield from [self.fatigue.factor / cycle.required_factor] if self.fatigue and cycle else ()

    @property
    def may_be_stopped(self) -> bool:
        """Whether faces meet before it fails. Under a force, such a stop can save it."""
        least = min(self.margins(), default=math.inf) * self.model.required_safety_factor
        return self.is_forced and self.closing is not None and self.closing.multiple < least

    @property
    def has_surely_failed(self) -> bool:
        """So far, and with so little in doubt, that nothing more is worth solving."""
        worst = [own.worst for own in self.strengths.values()] + [self.fatigue or Worst()]
        error = max([own.error for own in worst] + [own.track.error for own in self.limits])
        least = min(self.margins(), default=1)
        is_open = self.may_be_stopped or self.could_turn(self.lasting_order)
        return least < min(_FAR_GONE, 1 - error) and not is_open

    @property
    def buckling_margin(self) -> float:
        least = min((own.found.factors.least for own in self.stability), default=math.inf)
        return least / self.model.required_safety_factor

    @property
    def lasting_order(self) -> SecondOrder:
        """Under a force, a softer part deflects as one under more load does."""
        return self.second_order.scaled(1 / self.stiffness if self.is_forced else 1)

    def spread(self, order: SecondOrder) -> tuple[float, float]:
        """The shares by which large deflection could make a factor fall, and rise."""
        required = self.model.required_safety_factor
        # A rise takes place under the loads that the linear solution allows.
        fall = order.change(required)
        rise = order.change(required * min([1.0, *self.margins()]))
        if order.softening * required > _MAY_SNAP:
            fall = math.inf
        rise = max([rise, *(self._sway_in(own, order) for own in self.limits if own.factor < 1)])
        # Stretch cannot save a part that buckles.
        rise *= self.buckling_margin >= 1
        return (
            OF_ESTIMATE * fall * (fall > _NEGLIGIBLE),
            (OF_ESTIMATE * rise + rise**2) * (rise > _NEGLIGIBLE),
        )

    def whole_sway(self, order: SecondOrder) -> float:
        """Its first term is that of a geometric series, whose ratio is one over Euler's factor."""
        perfect = min((own.found.factors.perfect for own in self.stability), default=math.inf)
        times = max(OF_ESTIMATE, 1 / max(1 - 1 / perfect, _NEGLIGIBLE))
        return times * order.sway * (order.sway > _NEGLIGIBLE)

    @property
    def swings_under_thrust(self) -> bool:
        """Whether a stress that does not swing may add to a swing's bending, or hold it back."""
        is_slender = any(own.found.buckling for own in self.stability)
        has_steady = bool(self.solved.cycling) or len(self.model.all_load_cases()) > 1
        return self.fatigue is not None and (has_steady or is_slender)

    def _sway_turns_fatigue(self, order: SecondOrder) -> bool:
        cycle, share = self.model.cycle, 1 + self.whole_sway(order)
        if not (cycle and self.fatigue and self.swings_under_thrust) or self.buckling_margin < 1:
            return False
        margin = self.fatigue.factor / cycle.required_factor
        return 1 / share < margin < share and min(self.margins()) >= min(margin, 1)

    def _sway_in(self, limit: Limit, order: SecondOrder) -> float:
        """As a share of its figure: a pull holds a sag back, and a thrust adds to a travel."""
        if not limit.follows_deflection or limit.factor > min(self.margins()):
            return 0.0
        drift = drift_of(limit.figure, self.solved, SecondOrder(sway=order.sway))
        return min(drift / (abs(limit.track.value) + 1e-300), 1 / _NEGLIGIBLE)

    def could_turn(self, order: SecondOrder) -> bool:
        """Whether large deflection could change the answer, either way."""
        if self.model.large_deflection:
            return False
        if self._sway_turns_fatigue(order):
            return True
        fall, rise = self.spread(order)
        least = min([*self.margins(), self.buckling_margin])
        drifts = (self.may_drift_past(own, order) for own in self.limits)
        if least < 1:
            # A part that may yield is not failed by a buckling factor that stops at first yield.
            is_sound = self.model.plasticity and min(self.margins(), default=1) >= 1
            return least * (1 + rise) >= 1 or bool(is_sound and any(drifts))
        return least < 1 + fall or any(drifts)

    def may_drift_past(self, limit: Limit, order: SecondOrder) -> bool:
        if self.model.large_deflection or not limit.follows_deflection:
            return False
        summed = dataclasses.replace(order, sway=self.whole_sway(order))
        drift = drift_of(limit.figure, self.solved, summed)
        return 0 < limit.room < drift and drift > _NEGLIGIBLE * abs(limit.track.value)

    def solved_as(self) -> SolvedAs:
        solved, key = self.solved, self.worst.case
        case = solved.load_case_of(key)
        loads = (*solved.tested.loads.get(key, self.model.all_load_cases()[case]), *self.warming)
        reach = self.path.paths[case].equations.reach if self.path else 0.0
        given = self.model, solved.body, solved.mesh, tuple(self.plan.materials), loads
        return SolvedAs(*given, solved.tested.seating_of(key), reach)
