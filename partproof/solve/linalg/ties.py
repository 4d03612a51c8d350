"""Springs that tie any few nodes together: Bᵀ D B, with one 3 x 3 block of D for each row of B."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from partproof.solve.linalg.arrays import Arrays, Floats, Indices
from partproof.solve.linalg.blocks import Blocks, SymmetricBlocks
from partproof.solve.linalg.compiled import in_parallel, kernel


def block_rows(rows: Indices, columns: Indices, blocks: Floats, shape: tuple[int, int]) -> Blocks:
    """From 3 x 3 blocks in any order; those in one place add up."""
    keys, slots = np.unique(rows.astype(np.int64) * shape[1] + columns, return_inverse=True)
    summing = sparse.csr_array((np.ones(len(slots)), (slots, np.arange(len(slots)))))
    summed = (summing @ blocks.reshape(-1, 9)).reshape(-1, 3, 3) if len(slots) else blocks
    starts = np.searchsorted(keys, shape[1] * np.arange(shape[0] + 1)).astype(np.uint32)
    return Blocks(starts, (keys % shape[1]).astype(np.uint32), summed, shape[1])


def stacked(parts: list[Blocks], width: int) -> Blocks:
    counts = np.concatenate([[0], *(np.diff(part.starts) for part in parts)])
    return Blocks(
        np.cumsum(counts).astype(np.uint32),
        np.concatenate([np.empty(0, np.uint32), *(part.columns for part in parts)]),
        np.concatenate([np.empty((0, 3, 3)), *(part.blocks for part in parts)]),
        width,
    )


@kernel
def _add_ties(
    start: int, stop: int, turned: Arrays, ties: Arrays, springs: Floats, out: Arrays
) -> None:
    place, left = np.empty(len(out[0]), np.uint32), np.empty((3, 3))
    for row in range(start, stop):
        if turned[0][row] == turned[0][row + 1]:
            continue
        for k in range(out[0][row], out[0][row + 1]):
            place[out[1][k]] = k
        for k in range(turned[0][row], turned[0][row + 1]):
            tie = turned[1][k]
            if springs[tie, 0, 0] + springs[tie, 1, 1] + springs[tie, 2, 2] == 0:
                continue
            for i in range(3):
                for j in range(3):
                    left[i, j] = 0.0
                    for n in range(3):
                        left[i, j] += turned[2][k, i, n] * springs[tie, n, j]
            for m in range(ties[0][tie], ties[0][tie + 1]):
                if ties[1][m] <= row:
                    slot = place[ties[1][m]]
                    for i in range(3):
                        for j in range(3):
                            for n in range(3):
                                out[2][slot, i, j] += left[i, n] * ties[2][m, n, j]


def add_ties(matrix: SymmetricBlocks, ties: Blocks, springs: Floats) -> None:
    """In place; the matrix has a block for every two nodes of a tie."""
    if ties.nodes:
        given = ties.transposed.arrays, ties.arrays, np.ascontiguousarray(springs), matrix.arrays
        in_parallel(_add_ties, matrix.nodes, *given)
