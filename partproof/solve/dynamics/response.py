"""How far some shapes move under a vibration, and the worst this makes of any linear figure."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from partproof.analytic.spectra import level_at, pulse_response
from partproof.model.vibration import Vibration
from partproof.solve.linalg.arrays import Floats

_SWEPT = 200
# In half widths of a resonance: where a sweep is read about each, and where a spectrum is.
_ABOUT_A_PEAK = np.array(
    [0, *(s * x for x in (0.06, 0.15, 0.3, 0.5, 0.8, 1.3, 2, 4) for s in (1, -1))]
)
_UNDER_A_PEAK = np.sinh(np.linspace(-5, 5, 121))
# Instants in a period, periods that a mode is followed for at most, and the modes that are.
_IN_A_PERIOD, _PERIODS, _FOLLOWED = 40, 12, 10
# Of the response: what may be lost in fewer shapes, and in fewer rows; and the tries of that.
_OF_SHAPES, _OF_ROWS, _DIRECTIONS = 2e-3, 1e-3, 600
# Numbers at once: more leave the processor's cache.
_BATCH = 200_000
_PHASES = np.arange(16) * np.pi / 16


class Extreme(NamedTuple):
    """For each point: how much of each shape it is worst under, and at what frequency or time."""

    mix: Floats
    at: Floats


@dataclass(frozen=True, eq=False)
class Response:
    """The amplitudes of the shapes, in `rows` for the frequencies or times `at`.

    Either each row is a state that the part reaches, in any phase and in both senses; or if
    `is_summed`, their squares add up to the mean square, each over its width of `bands`.
    """

    at: Floats
    rows: NDArray[np.inexact]
    is_summed: bool = False
    bands: Floats | None = None

    def of(self, projection: Floats) -> Self:
        return replace(self, rows=self.rows @ projection)

    @cached_property
    def sizes(self) -> Floats:
        """The most, or the RMS, of each shape."""
        return np.linalg.norm(self.rows, 2 if self.is_summed else np.inf, axis=0)

    def principal_shapes(self, weights: Floats) -> Floats:
        """The fewest orthonormal mixes (mixes, shapes) of the weighted shapes that span it."""
        rows = self.rows * weights
        real = np.vstack([rows.real, rows.imag])
        mixes = np.linalg.eigh(real.T @ real)[1].T[::-1]
        squares = np.abs(rows @ mixes.T) ** 2
        tails = np.cumsum(squares[:, ::-1], axis=1)[:, ::-1]
        lost = tails.sum(axis=0) if self.is_summed else tails.max(axis=0)
        return mixes[: max(np.count_nonzero(lost > _OF_SHAPES**2 * lost[0]), 1)]

    def thinned(self) -> Self:
        """With only the rows that are the furthest out in some direction."""
        if self.is_summed:
            return self
        count = self.rows.shape[1]
        directions = np.random.default_rng(0).standard_normal((count, _DIRECTIONS))
        directions[:, ::2] /= self.sizes.clip(1e-300)[:, None] / self.sizes.max(initial=1e-300)
        reaches = np.abs(self.rows @ np.hstack([np.eye(count), directions]))
        is_enough = reaches >= (1 - _OF_ROWS) * reaches.max(axis=0)
        kept, is_met = [], np.zeros(reaches.shape[1], bool)
        while not is_met.all():
            kept.append(int(reaches[:, is_met.argmin()].argmax()))
            is_met |= is_enough[kept[-1]]
        return replace(self, at=self.at[kept], rows=self.rows[kept])

    def curve(self, values: Floats) -> Floats:
        """The size in each row of one point's `values` (shapes, components)."""
        moving = self.rows @ values
        if self.is_summed:
            return np.linalg.norm(moving, axis=1)
        return np.sqrt(_peak_squared(moving.real.T[None], moving.imag.T[None])[0])

    def peak(self, values: Floats) -> float:
        """The most of that, or its RMS."""
        return float(np.linalg.norm(self.curve(values), 2 if self.is_summed else np.inf))

    def moment(self, order: int) -> Floats:
        """The shapes' covariance, with each band times this power of its frequency."""
        return ((self.rows.conj().T * self.at**order) @ self.rows).real

    def extreme(self, values: Floats, steady: Floats | None = None, bias: float = 0.0) -> Extreme:
        """Where the norm of `values` (points, shapes, components) is greatest.

        That is with the `steady` ones added in either sense, and times the frequency to the power
        of `bias`. If the rows are summed, it is the likeliest state, scaled to the RMS.
        """
        if self.is_summed:
            return self._likeliest(values)
        step = max(_BATCH // (len(self.at) * values.shape[2]), 1)
        spans = [slice(start, start + step) for start in range(0, max(len(values), 1), step)]
        found = [
            self._greatest(values[s], steady if steady is None else steady[s], bias) for s in spans
        ]
        mix, at = map(np.concatenate, zip(*found, strict=True))
        return Extreme(_in_one_sense(mix), at)

    def _greatest(self, values: Floats, steady: Floats | None, bias: float) -> Extreme:
        points, count, parts = values.shape
        flat = values.swapaxes(1, 2).reshape(-1, count).astype(float)

        def times(rows: Floats) -> Floats:
            return (flat @ np.ascontiguousarray(rows.T)).reshape(points, parts, len(rows))

        a = times(self.rows.real)
        b = times(self.rows.imag) if np.iscomplexobj(self.rows) else None
        squares = _dots(a, a) if b is None else _peak_squared(a, b)
        if steady is not None:
            along = [np.einsum("pc,pck->pk", steady, own) for own in (a, b) if own is not None]
            squares += 2 * np.sqrt(sum(own**2 for own in along))
        rows = (squares * self.at ** (2 * bias) if bias else squares).argmax(axis=1)
        if b is None:
            return Extreme(self.rows[rows].real, self.at[rows])
        a, b = (own[np.arange(points), :, rows, None] for own in (a, b))
        phase = np.arctan2(2 * _dots(a, b), _dots(a, a) - _dots(b, b)) / 2
        if steady is not None:
            phases = phase + _PHASES
            moving = a * np.cos(phases)[:, None] + b * np.sin(phases)[:, None]
            squares = _dots(moving, moving) + 2 * np.abs(np.einsum("pc,pck->pk", steady, moving))
            phase = np.take_along_axis(phases, squares.argmax(axis=1)[:, None], axis=1)
        return Extreme((self.rows[rows] * np.exp(-1j * phase)).real, self.at[rows])

    def _likeliest(self, values: Floats) -> Extreme:
        """Segalman's mean square, in the shape that a few power iterations find."""
        variances, ways = np.linalg.eigh(self.moment(0))
        factor = (ways * np.sqrt(variances.clip(0))).T
        each = factor @ values
        squares = (each**2).sum(axis=2)
        pattern = each[np.arange(len(each)), squares.argmax(axis=1)]
        for _ in range(2):
            shares = np.einsum("pnc,pc->pn", each, pattern)
            shares /= np.linalg.norm(shares, axis=1, keepdims=True) + 1e-300
            pattern = np.einsum("pn,pnc->pc", shares, each)
        scale = np.sqrt(squares.sum(axis=1) / ((pattern**2).sum(axis=1) + 1e-300))
        return Extreme(_in_one_sense(scale[:, None] * shares @ factor), np.zeros(len(values)))

    def moments(self, values: Floats) -> Floats:
        """m0, m1, m2 and m4 of each point's spectrum."""
        return np.array([(self.moment(n) @ values * values).sum(axis=(1, 2)) for n in (0, 1, 2, 4)])


def _dots(a: Floats, b: Floats) -> Floats:
    return np.einsum("pck,pck->pk", a, b)


def _peak_squared(a: Floats, b: Floats) -> Floats:
    """Of the norm of a cos + b sin: the long half axis of that ellipse."""
    p, s = _dots(a, a), _dots(b, b)
    return (p + s) / 2 + np.sqrt((p - s) ** 2 / 4 + _dots(a, b) ** 2)


def _in_one_sense(mix: Floats) -> Floats:
    """So that neighbours agree, and a field can be read between them."""
    leading = np.take_along_axis(mix, np.abs(mix).argmax(axis=1)[:, None], axis=1)
    return np.where(leading < 0, -mix, mix)


def response_of(
    vibration: Vibration,
    hertz: Floats,
    shares: Floats,
    damping: float | None = None,
    with_damper: bool = False,
) -> Response:
    """Of shapes of unit mass, on which its unit loads do the work `shares` (shapes, loads).

    `with_damper`, the amplitudes are those that would carry the damping force too. A response
    spectrum has that already.
    """
    damping = damping or vibration.damping_ratio
    static = shares.T / (2 * np.pi * hertz) ** 2
    if vibration.kind == "shock" and vibration.spectrum is None:
        return _to_a_pulse(vibration, hertz, static[0], damping, with_damper)
    if vibration.kind == "shock":
        return _to_a_shock_spectrum(vibration, hertz, static[0], damping)
    is_random, (low, high) = vibration.kind == "random", vibration.band
    near = np.outer(hertz, 1 + damping * (_UNDER_A_PEAK if is_random else _ABOUT_A_PEAK))
    swept = np.geomspace(low or min(high, hertz.min()) / 20, high, _SWEPT * (1 + 4 * is_random))
    corners = [f for f, _ in vibration.spectrum or ()]
    at = np.unique(np.concatenate([swept, near.ravel(), corners]).clip(swept[0], high))
    ratios = at[:, None] / hertz
    gains = (1 + with_damper * 2j * damping * ratios) / (1 - ratios**2 + 2j * damping * ratios)
    if is_random:
        bands = np.convolve(np.diff(at), [0.5, 0.5])
        levels = vibration.unit_load * np.sqrt(level_at(vibration.spectrum, at) * bands)
        return Response(at, levels[:, None] * gains * static[0], True, bands)
    if vibration.kind == "sine":
        return Response(at, vibration.value * gains * static[0])
    # It may turn either way, and a mirror image does turn the other.
    forces = unbalance_force(vibration, at)[:, None] * gains
    rows = np.vstack([forces * (static[0] + sense * static[1]) for sense in (1j, -1j)])
    return Response(np.tile(at, 2), rows)


def unbalance_force(vibration: Vibration, hertz: Floats) -> Floats:
    return 1e-3 * vibration.value * (2 * np.pi * hertz) ** 2


def _to_a_pulse(
    vibration: Vibration, hertz: Floats, static: Floats, damping: float, with_damper: bool
) -> Response:
    """Modes are followed as they ring, since two that beat may be worst long after the pulse."""
    length = vibration.duration
    stirred = np.abs(static) * hertz * np.minimum(hertz * length, 1)
    periods = min(1 + 1 / (2 * np.pi * damping), _PERIODS)
    ring = np.arange(int(_IN_A_PERIOD * periods)) / _IN_A_PERIOD
    ring = np.outer(ring, 1 / hertz[np.argsort(-stirred)[:_FOLLOWED]]).ravel()
    times = np.unique(np.concatenate([np.linspace(0, length, 200), ring, length + ring]))
    moved = pulse_response(vibration.pulse, length, hertz, damping, times, with_damper)
    return Response(times, vibration.value * moved * static)


def _to_a_shock_spectrum(
    vibration: Vibration, hertz: Floats, static: Floats, damping: float
) -> Response:
    """By the complete quadratic combination. What lies past the spectrum moves as one with it."""
    peaks = vibration.unit_load * level_at(vibration.spectrum, hertz) * static
    r, is_rigid = hertz[:, None] / hertz, hertz > vibration.band[1]
    alike = 8 * damping**2 * (1 + r) * r**1.5
    alike /= (1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2
    alike = np.where(is_rigid[:, None] | is_rigid, is_rigid[:, None] & is_rigid, alike)
    variances, ways = np.linalg.eigh(alike)
    rows = (ways * np.sqrt(variances.clip(0))).T * peaks
    return Response(hertz[np.abs(ways).argmax(axis=0)], rows, True)
