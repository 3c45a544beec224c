"""Share the nodes of one layer of a diagram among threads."""

import threading
from collections import deque
from typing import NamedTuple

from chiptree.core.arrays import Array

_PIECES_A_THREAD = 16
_LARGEST_PIECE = 2**12  # nodes


class Piece(NamedTuple):
    """The nodes from ``node``, whose edges start at ``edge``, to ``stop``."""

    node: int
    edge: int
    stop: int


class Pieces:
    """Each thread works through a stretch of its own, and then from the far end of the longest that is left.

    Neighbouring nodes need the same unions, so threads that stay apart repeat little of each other's work.
    """

    def __init__(self, degrees: Array, layer: Piece, threads: int) -> None:
        """Cut a layer up, given the number of edges of every node."""
        size = min(1 + (layer.stop - layer.node) // (_PIECES_A_THREAD * threads), _LARGEST_PIECE)
        pieces, edge = [], layer.edge
        for node in range(layer.node, layer.stop, size):
            pieces.append(Piece(node, edge, min(node + size, layer.stop)))
            edge += int(degrees[node : pieces[-1].stop].sum())
        cuts = [len(pieces) * thread // threads for thread in range(threads + 1)]
        self._stretches = [deque(pieces[cuts[thread] : cuts[thread + 1]]) for thread in range(threads)]
        self._lock = threading.Lock()

    def __len__(self) -> int:
        """Count the pieces that nobody has taken."""
        return sum(map(len, self._stretches))

    def take(self, thread: int) -> Piece | None:
        """Return a thread's next piece, or None if all are taken."""
        with self._lock:
            if self._stretches[thread]:
                return self._stretches[thread].popleft()
            longest = max(self._stretches, key=len)
            return longest.pop() if longest else None

    def put_back(self, thread: int, rest: Piece) -> None:
        """Keep what a thread could not finish."""
        with self._lock:
            self._stretches[thread].appendleft(rest)
