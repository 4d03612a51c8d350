"""Conjugate gradients, which turn to a direct solve when that has become the cheaper way."""

import numpy as np

from partproof import deadline, progress
from partproof.solve.linalg.arrays import Floats
from partproof.solve.linalg.blocks import SymmetricBlocks
from partproof.solve.linalg.direct import Factor, IllConditioned, Plan
from partproof.solve.linalg.multigrid import Level

# Also how often the rate is judged: sooner misreads a slow start, later wastes a stalled run.
_USUAL_ITERATIONS = 20
# No factorisation costs less than this many iterations, so its price is not even asked for.
_CHEAPEST_FACTOR = 60
# In bytes. A larger factor must repay its memory too. More saves time, and takes a laptop's all.
_FREE_MEMORY = 0.9e9
# With multigrid, and with a factor. More may still converge, but delay the fallback or the refusal.
_MOST_ITERATIONS, _MOST_REFINEMENTS = 3000, 50


def is_small(plan: Plan) -> bool:
    return plan.memory < _FREE_MEMORY and plan.fits()


class ConjugateGradients:
    """Solves `matrix x = rhs + rowsᵀ multipliers` subject to `rows x = values`.

    The few rows are eliminated inside the preconditioner, so every iterate satisfies them.
    """

    def __init__(
        self,
        matrix: SymmetricBlocks,
        rows: Floats,
        inverse: Level | Factor,
        plan: Plan | None = None,
    ) -> None:
        self.matrix, self.rows, self._plan = matrix, rows, plan
        self.iterations = 0
        self._use(inverse)

    @property
    def is_direct(self) -> bool:
        return isinstance(self._inverse, Factor)

    def _use(self, inverse: Level | Factor) -> None:
        self._inverse = inverse
        responses = [inverse(row.reshape(-1, self.matrix.size)) for row in self.rows]
        self._responses = np.reshape(responses, self.rows.shape)
        self._inverse_schur = np.linalg.inv(self.rows @ self._responses.T)

    def prepare_for(self, solves: int) -> None:
        """Factorises, if this many solves will repay it."""
        self._factorise_if_cheaper(self.iterations or _USUAL_ITERATIONS, solves)

    def _factorise_if_cheaper(self, iterations: float, solves: int = 1) -> bool:
        if self.is_direct or solves * iterations < _CHEAPEST_FACTOR:
            return False
        plan = self._plan = self._plan or Plan(self.matrix)
        iterating = solves * iterations * (self._inverse.work + 2 * self.matrix.blocks.size)
        price = plan.factor_work * max(1, plan.memory / _FREE_MEMORY)
        if price + 2 * solves * plan.solve_work > iterating or not plan.fits():
            return False
        self._factorise()
        return True

    def _factorise(self) -> None:
        progress.say(f"Factorising {self.matrix.unknowns:,} unknowns")
        self._use(Factor(self._plan or Plan(self.matrix)))

    def solve(
        self, rhs: Floats, values: Floats, tolerance: float, start: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """The solution and the rows' multipliers, to a relative error in the energy norm."""
        x = np.zeros_like(rhs) if start is None else start.copy()
        x += self._inverse_schur @ (values - self.rows @ x) @ self._responses
        residual = rhs - self._times(x) if x.any() else rhs.copy()
        multipliers = np.zeros(len(self.rows))
        direction, history = np.zeros_like(x), []
        self.iterations = 0
        while True:
            deadline.check()
            step = self._inverse(residual.reshape(-1, self.matrix.size)).ravel()
            if len(self.rows):
                change = self._inverse_schur @ (self.rows @ step)
                step -= change @ self._responses
                residual -= change @ self.rows
                multipliers -= change
            error = float(residual @ step)
            goal = tolerance**2 * float(abs(x @ rhs) + abs(multipliers @ values))
            if abs(error) <= goal or (len(self.rows) and abs(error) <= self._noise(change)):
                return x, multipliers
            history.append(error)
            if self._gives_way(history, goal):
                x, multipliers = self.solve(rhs, values, tolerance)
                self.iterations += len(history)
                return x, multipliers
            direction *= error / history[-2] if len(history) > 1 else 0.0
            direction += step
            product = self._times(direction)
            length = error / float(direction @ product)
            x += length * direction
            product *= length
            residual -= product
            self.iterations += 1
            # A factor leaves only rounding, which shows without a second substitution.
            if self.is_direct and residual @ residual <= tolerance**2 * (rhs @ rhs):
                return x, multipliers

    def _noise(self, change: Floats) -> float:
        """The error left by rounding when the rows take the whole right-hand side."""
        return 1e-24 * float(change @ np.linalg.solve(self._inverse_schur, change))

    def _times(self, vector: Floats) -> Floats:
        return (self.matrix @ vector.reshape(-1, self.matrix.size)).ravel()

    def _gives_way(self, history: list[float], goal: float) -> bool:
        """Whether the iteration has just been given up for a direct solve."""
        count = len(history)
        limit = _MOST_REFINEMENTS if self.is_direct else _MOST_ITERATIONS
        if count >= limit or not 0 < history[-1] < np.inf:
            if self.is_direct:
                raise IllConditioned
            self._factorise()
            return True
        if count % _USUAL_ITERATIONS or goal == 0:
            return False
        rate = np.log(history[count // 2] / history[-1]) / (count / 2)
        remaining = np.log(history[-1] / goal) / max(rate, 1e-3)
        return self._factorise_if_cheaper(remaining)
