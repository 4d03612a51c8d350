"""One vibration on one mesh: the few fields that its motion is a sum of, and its extremes."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import methodcaller

import numpy as np

from partproof.analytic.principal_stress import principal_values
from partproof.model.vibration import Vibration
from partproof.solve.dynamics.basis import Basis
from partproof.solve.dynamics.response import Response, response_of
from partproof.solve.elastic.solution import Solution
from partproof.solve.elastic.structure import worst_side
from partproof.solve.linalg.arrays import Floats

# Rows of figures that are linear in a solution; and what makes of those the ones whose norm counts.
Reading = Callable[[Solution], Floats]
Norm = Callable[[Floats], Floats]

_ROOT = np.sqrt(3)
_DEVIATOR = np.zeros((6, 5))
_DEVIATOR[:3, :2], _DEVIATOR[3:, 2:] = (
    [(_ROOT / 2, 0.5), (-_ROOT / 2, 0.5), (0, -1)],
    _ROOT * np.eye(3),
)
_OPENING = np.column_stack([_DEVIATOR / _ROOT, np.sqrt(2 / 3) * np.array([1, 1, 1, 0, 0, 0])])


def whole(values: Floats) -> Floats:
    return values


def by_von_mises(stress: Floats) -> Floats:
    return stress @ _DEVIATOR


def by_opening(stress: Floats) -> Floats:
    """Its norm is the largest principal stress in a pull and in a shear."""
    return stress @ _OPENING


@dataclass(frozen=True, eq=False)
class Motion:
    """Its `parts` are the `mixes` (parts, shapes) of the basis, and `response` moves those.

    `projection` (shapes, parts) takes another response to them. On mounts, the part carries the
    force of their dampers too: `response` then gives its stress, and `stroke` its displacement.
    """

    vibration: Vibration
    basis: Basis
    mixes: Floats
    projection: Floats
    response: Response
    parts: tuple[Solution, ...]
    stroke: Response | None = None

    @cached_property
    def travel(self) -> "Motion":
        """The one to read displacements from."""
        return dataclasses.replace(self, response=self.stroke, stroke=None) if self.stroke else self

    @cached_property
    def peaks(self) -> Response:
        return self.response.thinned()

    def varied(self, stiffer: float = 1.0, damping: float | None = None) -> Response:
        """With that many times the stiffness, or another damping."""
        basis, vibration = self.basis, self.vibration
        hertz, shares = basis.hertz * stiffer**0.5, basis.shares_of(vibration)
        found = response_of(vibration, hertz, shares, damping, self.stroke is not None)
        return found.of(self.projection)

    def over(self, low: float, high: float) -> Response:
        """Of a sweep over another range, in Hz."""
        return dataclasses.replace(self, vibration=self.vibration.over(low, high)).varied()

    def values(self, reading: Reading) -> Floats:
        return np.stack([reading(part) for part in self.parts], axis=1)

    def swing(self, reading: Reading, norm: Norm, steady: Floats | None = None) -> Floats:
        """Each row as it is at its own worst instant, or at its RMS."""
        values = self.values(reading)
        mix = self.peaks.extreme(norm(values), None if steady is None else norm(steady)).mix
        return np.einsum("pn,pnc->pc", mix, values)

    def scaled(self, ratios: Floats) -> "Motion":
        """With the stress at each node so many times as high."""

        def part(own: Solution) -> Solution:
            sides = {solid: ratios[:, None] * one for solid, one in own.solid_stress.items()}
            return dataclasses.replace(own, stress=ratios[:, None] * own.stress, solid_stress=sides)

        return dataclasses.replace(self, parts=tuple(map(part, self.parts)))


def motion_of(basis: Basis, vibration: Vibration, on_mounts: bool = False) -> Motion:
    given = vibration, basis.hertz, basis.shares_of(vibration)
    response = both = response_of(*given, with_damper=on_mounts)
    if stroke := response_of(*given) if on_mounts else None:
        both = dataclasses.replace(response, rows=np.vstack([response.rows, stroke.rows]))
    weights = basis.weights.clip(1e-300)
    ways = both.principal_shapes(weights)
    mixes, projection = ways / weights, (ways * weights).T
    parts = tuple(map(basis.recovery.solution, basis.moved(mixes)))
    stroke = stroke.of(projection) if stroke else None
    return Motion(vibration, basis, mixes, projection, response.of(projection), parts, stroke)


@dataclass(frozen=True, eq=False)
class Extremes:
    """Motions that act together, each so many `times`, in one `sense` on top of a `steady` state.

    With `by_principal`, the largest principal stress counts where it is worse than von Mises.
    """

    motions: Sequence[Motion]
    times: Sequence[float]
    steady: Solution | None = None
    sense: float = 1.0
    by_principal: bool = False

    @property
    def travel(self) -> "Extremes":
        """Those to read displacements from."""
        return dataclasses.replace(self, motions=[own.travel for own in self.motions])

    def swing(self, reading: Reading, norm: Norm) -> Floats:
        """Nothing ties one motion's phase to another's, so their peaks meet."""
        steady = reading(self.steady) if self.steady else None
        steady = steady if steady is not None and steady.any() else None
        swings = (
            times * own.swing(reading, norm, None if steady is None else steady / times)
            for own, times in zip(self.motions, self.times, strict=True)
        )
        total = next(swings)
        for more in swings:
            total = total + np.copysign(1, (norm(total) * norm(more)).sum(axis=1))[:, None] * more
        return total

    def of(self, reading: Reading, norm: Norm) -> Floats:
        return self._on_steady(reading, self.swing(reading, norm))

    def _on_steady(self, reading: Reading, swing: Floats) -> Floats:
        return self.sense * swing + (reading(self.steady) if self.steady else 0)

    def stress_swing(self, reading: Reading) -> Floats:
        swing = self.swing(reading, by_von_mises)
        if not self.by_principal:
            return swing
        steady, other = reading(self.steady) if self.steady else 0, self.swing(reading, by_opening)
        one, two = (
            np.max(
                [np.abs(principal_values(steady + s * own)).max(axis=1) for s in (1, -1)], axis=0
            )
            for own in (swing, other)
        )
        return np.where((two > one)[:, None], other, swing)

    def stress(self, reading: Reading) -> Floats:
        return self._on_steady(reading, self.stress_swing(reading))

    def solutions(self, senses: Sequence[float]) -> Iterator[Solution]:
        """Each node as it is at its own worst instant. Only what is at the nodes can be read."""
        like = self.steady or self.motions[0].parts[0]
        swings = {}
        for solid in like.solid_stress or [None]:
            own = np.flatnonzero(np.isfinite(like.stress_in(solid)[:, 0]))
            swings[solid] = np.full(like.stress.shape, np.nan)
            swings[solid][own] = self.stress_swing(lambda s, n=solid, own=own: s.stress_in(n)[own])  # type: ignore[misc]
        moved = self.travel.swing(lambda s: s.displacement, whole)
        errors, energies = (self._energy(name) for name in ("element_error", "element_energy"))
        for sense in senses:
            state = dataclasses.replace(self, sense=sense)
            sides = {
                n: state._on_steady(methodcaller("stress_in", n), own) for n, own in swings.items()
            }
            stress, equivalent = worst_side(list(sides.values()))
            yield dataclasses.replace(
                like,
                displacement=state._on_steady(lambda s: s.displacement, moved),
                stress=stress,
                von_mises=equivalent,
                solid_stress=like.solid_stress and sides,  # type: ignore[arg-type]
                element_error=errors,
                element_energy=energies,
                point_stress=np.empty((0, 4, 6)),
            )

    def _energy(self, name: str) -> Floats:
        moving = sum(
            (times * size) ** 2 * getattr(part, name).clip(0)
            for own, times in zip(self.motions, self.times, strict=True)
            for size, part in zip(own.response.sizes, own.parts, strict=True)
        )
        steady = getattr(self.steady, name).clip(0) if self.steady else 0.0
        return (np.sqrt(moving) + np.sqrt(steady)) ** 2
