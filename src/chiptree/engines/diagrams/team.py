"""Let several threads fire a vertex in one diagram: they share a store, and the nodes of each layer."""

import threading
from collections import deque
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.diagrams import kernels
from chiptree.engines.diagrams.kernels import FlatDiagram, LetterFiring
from chiptree.engines.diagrams.store import Store
from chiptree.engines.diagrams.workspace import Workspace
from chiptree.engines.levels.stepper import Stepper
from chiptree.runtime.executor import Job, on_threads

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


def fire_together(
    stepper: Stepper, room: Workspace, store: Store, firing: LetterFiring, source: FlatDiagram, threads: int
) -> Store:
    """Make the images a layer at a time. Those of a layer need only those of the one below."""
    source, layers = _by_depth(stepper, room, source, stepper.problem.chips)

    def work(thread: int, pieces: Pieces, store: Store) -> None:
        """Take pieces until none is left, or the store is full."""
        drafts, partners, frames = map(np.empty_like, (store.drafts, store.partners, store.frames))
        store = store._replace(shared=True, drafts=drafts, partners=partners, frames=frames)
        while piece := pieces.take(thread):
            node, edge = stepper.run(kernels.fire, source, firing, store, *piece)
            team.require_running()
            stepper.go_on()
            if node < piece.stop:
                pieces.put_back(thread, Piece(node, edge, piece.stop))
                return

    with on_threads(threads) as team:
        for layer in layers:
            pieces = Pieces(source.degrees, layer, team.workers)
            while pieces:
                busy = range(min(team.workers, len(pieces)))
                team.results([Job(work, (thread, pieces, store)) for thread in busy])
                if pieces:  # no thread is at work now, so the store can move
                    store = room.grown(store)
    return store


def _by_depth(
    stepper: Stepper, room: Workspace, source: FlatDiagram, chips: int
) -> tuple[FlatDiagram, list[Piece]]:
    """Copy a diagram layer by layer, from the bottom. Also return the layers above node 0."""
    degrees = room.buffer("sorted degrees", source.degrees.size, np.uint8)
    layered = FlatDiagram(degrees, room.buffer("sorted edges", source.edges.size, source.edges.dtype))
    numbers = room.buffer("numbers", degrees.size, np.int32)
    nodes_at, edges_at = np.zeros((2, chips + 2), np.int64)
    stepper.run(kernels.sort_by_depth, source, numbers, nodes_at, edges_at, layered)
    node_stops, edge_stops = nodes_at.tolist(), edges_at.tolist()
    return layered, [Piece(node_stops[i], edge_stops[i], node_stops[i + 1]) for i in range(chips)]
