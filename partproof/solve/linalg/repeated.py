"""Many solves with one matrix whose values keep changing, as Newton's method needs them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from partproof import deadline
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.solve.linalg.blocks import SymmetricBlocks
from partproof.solve.linalg.direct import Factor, IllConditioned, Plan
from partproof.solve.linalg.multigrid import Level, linear_interpolation, slivers
from partproof.solve.linalg.products import Interpolation

# With an old coarse level, and with a new one before a factor's price is even asked for.
_ON_OLD, _ON_NEW = 12, 25
# A solve this rough tries the old coarse level, whatever has changed, until that has once failed.
_ROUGH = 0.01
# Where no factor fits in memory. More may still converge, but delay the refusal.
_MOST_ITERATIONS = 2000


class NotPositive(Exception):
    """The matrix is not positive definite."""


class _Slow(Exception):
    """The iteration has used up its steps."""


class RepeatedSolver:
    """Conjugate gradients on two levels, or on a whole factor once that has become cheaper.

    Nodes that are in no element stay on both levels.
    """

    def __init__(
        self, matrix: SymmetricBlocks, points: Floats, tets: Indices, direct: bool
    ) -> None:
        self.matrix, self.is_direct, self.iterations = matrix, direct, 0
        kept = np.ones(matrix.nodes, bool)
        kept[tets[:, 4:]] = False
        kept[slivers(points, tets)] = True
        self._spread = linear_interpolation(points, tets, kept)[0]
        self._coarsened: Interpolation | None = None
        self._whole: Plan | None = None
        self._coarse: Plan | None = None
        self._factor: Factor | None = None
        self._is_current, self._old_has_served = False, True

    def changed(self) -> None:
        self._is_current = False

    def forget(self) -> None:
        """Gives back the factor's memory."""
        self._factor, self._is_current = None, False

    def solve(
        self,
        rhs: Floats,
        rows: Floats,
        values: Floats,
        tolerance: float,
        alike: bool = False,
        less: Floats | None = None,
    ) -> tuple[Floats, Floats]:
        """`matrix x = rhs + rowsᵀ multipliers` with `rows x = values`; gives x and the multipliers.

        The error falls to `tolerance` of what it was. `alike` says that the matrix has changed
        little since the last solve. `less` is a diagonal that only the preconditioner is to have.
        """

        def iterated(most: float) -> tuple[Floats, Floats]:
            return self._iterated(self._inverse(), rhs, rows, values, tolerance, int(most), less)

        hopes = self._old_has_served and tolerance >= _ROUGH and not self.is_direct
        if (alike or hopes) and self._factor is not None and not self._is_current:
            try:
                return iterated(min(_ON_OLD, self._price() / 2) if self.is_direct else _ON_OLD)
            except _Slow:
                self._old_has_served = False
        if not self._is_current:
            self._factorise()
        if not self.is_direct:
            try:
                return iterated(_MOST_ITERATIONS)
            except _Slow:
                self.is_direct = True
                self._factorise()
        try:
            return iterated(2 * _ON_NEW)
        except _Slow:
            raise IllConditioned from None

    def _plan(self) -> Plan:
        self._whole = self._whole or Plan(self.matrix)
        return self._whole

    def _price(self) -> float:
        """Of a whole factor, in iterations."""
        plan, sweeps = self._plan(), 2 * self.matrix.blocks.size
        assert self._factor is not None
        each = self._factor.work + sweeps * (1 if self.is_direct else 3)
        return plan.factor_work / each if self.is_direct or plan.fits() else np.inf

    def _factorise(self) -> None:
        self.forget()
        if self.is_direct:
            plan = self._plan()
        else:
            self._coarsened = self._coarsened or Interpolation(self.matrix, self._spread)
            coarse = self._coarsened(self.matrix)
            plan = self._coarse = self._coarse or Plan(coarse)
            plan.matrix = coarse
        try:
            self._factor, self._is_current = Factor(plan), True
        except IllConditioned:
            raise NotPositive from None

    def _inverse(self) -> Callable[[Floats], Floats]:
        assert self._factor is not None
        inverse = self._factor if self.is_direct else Level(self.matrix, self._spread, self._factor)
        return lambda flat: inverse(flat.reshape(-1, 3)).ravel()

    def _iterated(
        self,
        inverse: Callable[[Floats], Floats],
        rhs: Floats,
        rows: Floats,
        values: Floats,
        tolerance: float,
        most: int,
        less: Floats | None,
    ) -> tuple[Floats, Floats]:
        def times(vector: Floats) -> Floats:
            product = (self.matrix @ vector.reshape(-1, 3)).ravel()
            return product if less is None else product - less * vector

        responses = np.reshape([inverse(row) for row in rows], rows.shape)
        inverse_schur = np.linalg.pinv(rows @ responses.T, 1e-14, hermitian=True)
        x = inverse_schur @ values @ responses
        residual = rhs - times(x) if x.any() else rhs.copy()
        multipliers, direction, first, last = np.zeros(len(rows)), np.zeros_like(x), 0.0, np.inf
        for count in range(most + 1):
            deadline.check()
            step = inverse(residual)
            gross = abs(float(residual @ step))
            if len(rows):
                change = inverse_schur @ (rows @ step)
                step -= change @ responses
                residual -= change @ rows
                multipliers -= change
            error = float(residual @ step)
            first = first or max(abs(error), 1e-20 * gross / tolerance**2)
            if abs(error) <= tolerance**2 * first:
                return x, multipliers
            direction = step + error / last * direction
            product = times(direction)
            if not (error > 0 and (curvature := float(direction @ product)) > 0):
                raise NotPositive
            x += error / curvature * direction
            residual -= error / curvature * product
            last, self.iterations = error, self.iterations + 1
            if count >= _ON_NEW and not self.is_direct and count > self._price():
                break
        raise _Slow
