"""Numbers the nodes so that neighbours lie close in memory and threads never meet."""

from dataclasses import dataclass

import numpy as np

from partproof.mesh.places import CURVE_BITS, along_curve
from partproof.solve.linalg.arrays import Floats, Indices
from partproof.solve.linalg.blocks import Blocks, Stages
from partproof.solve.linalg.compiled import thread_count

# In elements, and up to 16 pieces. More feed more threads, and leave more nodes between pieces.
_SMALLEST_PIECE = 2000
_MOST_HALVINGS = 4


@dataclass(frozen=True, eq=False)
class Ordering:
    """The old numbers of the `nodes` and `elements` in their new order, and each node's `rank`."""

    nodes: Indices
    rank: Indices
    elements: Indices
    stages: Stages


def _halved(centres: Floats, halvings: int) -> Indices:
    """Each element's piece, after cutting every piece across its widest spread, repeatedly."""
    pieces = [np.arange(len(centres))]
    for _ in range(halvings):
        halves = []
        for piece in pieces:
            widest = centres[piece[::16]].std(axis=0).argmax()
            order = np.argpartition(centres[piece, widest], len(piece) // 2)
            halves += np.array_split(piece[order], 2)
        pieces = halves
    numbers = np.empty(len(centres), int)
    for number, piece in enumerate(pieces):
        numbers[piece] = number
    return numbers


def dissect(points: Floats, tets: Indices, source: Indices, ties: Blocks | None = None) -> Ordering:
    """Nested dissection: two halves, each ordered likewise, and then the nodes between them.

    Nodes with one `source` stay together, and a row of `ties` counts as an element.
    The order does not depend on the number of threads,
    and so neither does any digit of the result.
    """
    halvings = int(np.clip(np.log2(len(tets) / _SMALLEST_PIECE), 0, _MOST_HALVINGS))
    pieces = _halved(np.ones(4) @ points.take(tets[:, :4], axis=0), halvings)
    lowest, highest = np.full(len(points), 2**halvings), np.zeros(len(points), int)
    touched, by = source.take(tets).ravel(), np.repeat(pieces, 10)
    np.minimum.at(lowest, touched, by)
    np.maximum.at(highest, touched, by)
    if ties is not None and ties.nodes:
        least = np.minimum.reduceat(lowest[ties.columns], ties.starts[:-1].astype(int))
        by = least.clip(max=2**halvings - 1)[ties.rows]
        np.minimum.at(lowest, ties.columns, by)
        np.maximum.at(highest, ties.columns, by)
    height = np.frexp(lowest ^ highest)[1][source]
    last_piece = highest[source] | (1 << height) - 1
    places = last_piece * (halvings + 1) + height
    nodes = np.argsort(places << 3 * CURVE_BITS | along_curve(points), kind="stable")
    rank = np.empty(len(points), np.int32)
    rank[nodes] = np.arange(len(points))

    ends = np.cumsum(np.bincount(places, minlength=2**halvings * (halvings + 1)))
    ends = np.concatenate([[0], ends]).tolist()
    first = max(0, halvings - (thread_count() - 1).bit_length())
    stages = []
    for level in range(first, halvings + 1):
        ranges = []
        for piece in range(0, 2**halvings, 2**level):
            place = (piece + 2**level - 1) * (halvings + 1) + level
            start = piece * (halvings + 1) if level == first else place
            ranges.append((ends[start], ends[place + 1]))
        stages.append(tuple(ranges))
    return Ordering(nodes, rank, np.argsort(rank[tets[:, 4]], kind="stable"), tuple(stages))
