"""The arrays in which one thread makes diagrams. They grow as needed, and serve one step after another."""

from typing import Any

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.diagrams import kernels
from chiptree.engines.diagrams.store import (
    LETTER_BITS,
    LETTERS,
    NEAR,
    NODES,
    UNIONS,
    Store,
    copy_unions,
    refill_table,
    room_for_unions,
)
from chiptree.engines.levels.stepper import NoRoomError, Stepper
from chiptree.runtime.jit import aligned

NARROW_NODES = 2 ** (31 - LETTER_BITS)  # up to so many, an edge takes 32 bits

_MOST_NODES = 2**31 - 1
_LEAST_ROOM = 512
_MARGIN = 1.2  # over the guessed size of a store


class Workspace:
    """Named buffers, whose bytes count against a stepper's allowance."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._buffers: dict[str, Array] = {}
        self._counts = aligned(np.zeros(32, np.int64))  # on a cache line of their own, for threads write them
        # What the last step made for each node of its sources; the next one is likely to be similar.
        self._nodes_made, self._edges_made, self._unions_made = 1.5, 6.0, 1.0

    @property
    def size(self) -> int:
        """The bytes of all buffers."""
        return sum(buffer.size for buffer in self._buffers.values())

    def learn_from(self, store: Store, given: int) -> None:
        """Note how large a store became for sources with so many nodes."""
        nodes = int(store.counts[NODES])
        self._nodes_made = nodes / given
        self._edges_made = int(store.first[nodes]) / given
        self._unions_made = int(store.counts[UNIONS]) / given

    def empty_store(self, given: int, chips: int) -> Store:
        """Make a store for sources with so many nodes. It holds node 0 alone."""
        guesses = (min(made, 12) * given for made in (self._nodes_made, self._edges_made, self._unions_made))
        nodes, edges, unions = (int(_MARGIN * guess) + _LEAST_ROOM for guess in guesses)
        first, stored, table, near = self._node_tables(nodes, 2 * edges, None)
        first[:2] = 0
        drafts = self.buffer("drafts", LETTERS * (chips + 2), np.int64)
        partners = self.buffer("partners", drafts.size, np.int64)
        frames = self.buffer("frames", kernels.FRAME * (chips + 2), np.int64)
        counts = self._counts
        counts[NODES], counts[UNIONS] = 1, 0
        return Store(
            first, stored, table, near, self._union_table(unions), counts, False, drafts, partners, frames
        )

    def grown(self, store: Store) -> Store:
        """Double whatever has run out."""
        self._stepper.go_on()
        nodes, unions = int(store.counts[NODES]), int(store.counts[UNIONS])
        if unions >= room_for_unions(store.unions.size):
            old = self._buffers.pop("unions")  # it counts as taken until it has been copied
            grown = store._replace(unions=self._union_table(unions + 1))
            self._stepper.run(copy_unions, store.unions, grown.unions)
            self._stepper.take(-old.size)
            return grown
        edges = max(store.edges.size, 2 * int(store.first[nodes]) + LETTERS)
        if nodes + 2 <= store.first.size and edges < 2**31:  # only the edges have, so the table can stay
            used = store.edges[: store.first[nodes]]
            return store._replace(edges=self.buffer("edges", edges, used.dtype, used))
        first, stored, table, near = self._node_tables(nodes + 2, edges, store)
        grown = store._replace(first=first, edges=stored, table=table, near=near)
        self._stepper.run(refill_table, grown)
        return grown

    def _node_tables(self, nodes: int, edges: int, old: Store | None) -> tuple[Array, Array, Array, Array]:
        """Make room for at least so many nodes and edges, with those of an old store, and an empty table."""
        slots = _slots_for(nodes)
        nodes = 5 * slots // 8
        if nodes > _MOST_NODES:
            raise NoRoomError(64 * nodes)
        kind = np.int32 if nodes < NARROW_NODES and edges < 2**31 else np.int64
        old_first = old_edges = old_near = None
        if old is not None:
            old_first = old.first[: old.counts[NODES] + 1]
            old_edges, old_near = old.edges[: old_first[-1]], old.near[: NEAR * old.counts[NODES]]
        first = self.buffer("first", nodes + 1, kind, old_first)
        stored = self.buffer("edges", edges, kind, old_edges)
        near = self.buffer("near", NEAR * nodes, np.int64, old_near)
        table = self.buffer("table", slots, kind)
        table.fill(0)
        return first, stored, table, near

    def _union_table(self, unions: int) -> Array:
        table = self.buffer("unions", 3 * _slots_for(unions), np.int32)
        table.fill(0)
        return table

    def buffer(self, name: str, length: int, kind: Any, start: Array | None = None) -> Array:
        """Return an array in the named buffer, which is enlarged if need be. ``start`` lies in it already."""
        size = length * np.dtype(kind).itemsize
        fits = name in self._buffers and self._buffers[name].size >= size
        if not fits or (start is not None and start.dtype != kind):
            freed = self._buffers.pop(name).size if name in self._buffers else 0
            copied = 0 if start is None else start.nbytes
            self._stepper.take(size + copied - freed)
            self._buffers[name] = np.empty(size, np.uint8)
            if start is not None:
                self._buffers[name].view(kind)[: start.size] = start
            self._stepper.take(-copied)
        array: Array = self._buffers[name][:size].view(kind)
        return array


def _slots_for(entries: int) -> int:
    """Return the least power of 2 of which so many entries fill at most five eighths."""
    return 1 << (8 * entries // 5).bit_length()
