"""Make the diagram of one firing vector from those of its sources."""

from collections.abc import Callable, Sequence
from math import comb
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.diagrams import kernels
from chiptree.engines.diagrams.kernels import LIMB_BITS, Firing, Source
from chiptree.engines.diagrams.packed import packed_room, unpacked
from chiptree.engines.diagrams.pieces import Piece, Pieces
from chiptree.engines.diagrams.store import (
    FULL,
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
from chiptree.engines.levels.by_vector import NoRoomError
from chiptree.runtime.executor import Job, Threads, on_threads
from chiptree.runtime.jit import aligned, as_python, compiled

NARROW_NODES = 2 ** (31 - LETTER_BITS)  # up to so many, an edge takes 32 bits

_MOST_NODES = 2**31 - 1
_BETWEEN_CHECKS = 2**17  # nodes
_LEAST_ROOM = 512
_WORTH_SHARING = 2**18  # images of nodes; a smaller store fits the cache of one core
_MARGIN = 1.2  # over the guessed size of a store


class Move(NamedTuple):
    """The last move from one source. A vector's letters number its occupied vertices, in reading order."""

    letter: int
    height: int
    targets: tuple[int, ...]
    renamed: tuple[int, ...]


class Recipe(NamedTuple):
    """The last moves of a vector, the number of states in the source of each, and how to run the kernels."""

    moves: Sequence[Move]
    states: Sequence[int]
    chips: int
    compiled: bool
    threads: int = 1


class Workspace:
    """The memory in which one thread makes diagrams. It is kept from one step to the next."""

    def __init__(self, allowance: int, check: Callable[[], None] | None = None) -> None:
        """Allow so many bytes. ``check`` is called now and then, and may raise to give the step up."""
        self._allowance, self._check = allowance, check
        self._buffers: dict[str, Array] = {}
        self._compiled, self._diagram_bytes = False, 0
        self._counts = aligned(np.zeros(32, np.int64))  # on a cache line of their own, for threads write them
        # What the last step made for each node of its sources; the next one is likely to be similar.
        self._nodes_made, self._edges_made, self._unions_made = 1.5, 6.0, 1.0

    @property
    def taken(self) -> int:
        """The bytes of the buffers, and of the last step's sources and result."""
        return self._diagram_bytes + sum(buffer.size for buffer in self._buffers.values())

    def step(self, recipe: Recipe, *packed: Array) -> tuple[int, Array]:
        """Make each move in its source. Return the number of states of the union, and its packed diagram."""
        moves, self._compiled = recipe.moves, recipe.compiled
        self._diagram_bytes = sum(each.nbytes for each in packed)
        sources = [unpacked(each) for each in packed]
        given = sum(source.degrees.size for source in sources)
        store = self._empty_store(given, recipe.chips)
        store, root = self._image(store, moves[0], sources[0], recipe)
        for move, source in zip(moves[1:], sources[1:], strict=True):
            store, image = self._image(store, move, source, recipe)
            while (joined := self._run(kernels.union, store, root, image)) == FULL:
                store = self._grown(store)
            root = joined
        nodes, unions = int(store.counts[NODES]), int(store.counts[UNIONS])
        self._nodes_made, self._unions_made = nodes / given, unions / given
        self._edges_made = int(store.first[nodes]) / given
        result = self._compacted(store, root)
        ways = [comb(move.height, len(move.targets)) for move in moves]
        most = sum(map(mul, ways, recipe.states))
        return self._count(unpacked(result), most), result

    def _image(self, store: Store, move: Move, source: Source, recipe: Recipe) -> tuple[Store, int]:
        """Fire a vertex in all states of a source. Return the store, which may have grown, and the root."""
        nodes, width = source.degrees.size, kernels.image_count(move.height, len(move.targets))
        unread, images = (
            self._buffer("unread", nodes, np.uint8),
            self._buffer("scratch", nodes * width, np.int32),
        )
        unread[0] = images[0] = 0
        firing = Firing(
            move.letter, move.height, np.array(move.targets), np.array(move.renamed), unread, images
        )
        if recipe.threads > 1 and images.size >= _WORTH_SHARING:
            with on_threads(recipe.threads) as team:
                store = self._fire_together(team, store, firing, *self._by_depth(source, recipe.chips))
        else:
            store = self._fire_alone(store, firing, source, _BETWEEN_CHECKS // width)
        return store, int(images[(nodes - 1) * width])

    def _fire_alone(self, store: Store, firing: Firing, source: Source, at_once: int) -> Store:
        """Make the images of the nodes in their order."""
        node, edge, nodes = 1, 0, source.degrees.size
        while node < nodes:
            stop = min(nodes, node + at_once)
            node, edge = self._run(kernels.fire, source, firing, store, node, edge, stop)
            if node < stop:
                store = self._grown(store)
            if self._check:
                self._check()
        return store

    def _fire_together(
        self, team: Threads, store: Store, firing: Firing, source: Source, layers: list[Piece]
    ) -> Store:
        """Make the images a layer at a time. Those of a layer need only those of the one below."""

        def work(thread: int, pieces: Pieces, store: Store) -> None:
            """Take pieces until none is left, or the store is full."""
            drafts, partners, frames = map(np.empty_like, (store.drafts, store.partners, store.frames))
            store = store._replace(shared=True, drafts=drafts, partners=partners, frames=frames)
            while piece := pieces.take(thread):
                node, edge = self._run(kernels.fire, source, firing, store, *piece)
                team.require_running()
                if self._check:
                    self._check()
                if node < piece.stop:
                    pieces.put_back(thread, Piece(node, edge, piece.stop))
                    return

        for layer in layers:
            pieces = Pieces(source.degrees, layer, team.workers)
            while pieces:
                threads = range(min(team.workers, len(pieces)))
                team.results([Job(work, (thread, pieces, store)) for thread in threads])
                if pieces:  # no thread is at work now, so the store can move
                    store = self._grown(store)
        return store

    def _by_depth(self, source: Source, chips: int) -> tuple[Source, list[Piece]]:
        """Copy a diagram layer by layer, from the bottom. Also return the layers above node 0."""
        degrees = self._buffer("sorted degrees", source.degrees.size, np.uint8)
        layered = Source(degrees, self._buffer("sorted edges", source.edges.size, source.edges.dtype))
        numbers = self._buffer("numbers", degrees.size, np.int32)
        nodes_at, edges_at = np.zeros((2, chips + 2), np.int64)
        self._run(kernels.sort_by_depth, source, numbers, nodes_at, edges_at, layered)
        node_stops, edge_stops = nodes_at.tolist(), edges_at.tolist()
        return layered, [Piece(node_stops[i], edge_stops[i], node_stops[i + 1]) for i in range(chips)]

    def _compacted(self, store: Store, root: int) -> Array:
        """Pack the nodes under the root. The others were only steps on the way."""
        numbers = self._buffer("scratch", root + 1, np.int32)
        numbers.fill(0)
        nodes, edges = self._run(kernels.mark, store, root, numbers)
        wide = nodes >= NARROW_NODES
        self._diagram_bytes += nodes + edges * (8 if wide else 4)
        self._require_room(0)
        result = packed_room(nodes, edges, wide)
        self._run(kernels.copy_marked, store, root, numbers, unpacked(result))
        return result

    def _count(self, diagram: Source, most: int) -> int:
        """Count the words of a diagram exactly, given a bound."""
        limbs = -(-most.bit_length() // LIMB_BITS)
        counts = self._buffer("edges", diagram.degrees.size * limbs, np.int64)  # the store is done with
        self._run(kernels.count_words, diagram, limbs, counts)
        return sum(digit << (LIMB_BITS * limb) for limb, digit in enumerate(counts[-limbs:].tolist()))

    def _empty_store(self, given: int, chips: int) -> Store:
        """Make a store for sources with so many nodes. It holds node 0 alone."""
        guesses = (min(made, 12) * given for made in (self._nodes_made, self._edges_made, self._unions_made))
        nodes, edges, unions = (int(_MARGIN * guess) + _LEAST_ROOM for guess in guesses)
        first, stored, table, near = self._node_tables(nodes, 2 * edges, None)
        first[:2] = 0
        drafts = self._buffer("drafts", LETTERS * (chips + 2), np.int64)
        partners = self._buffer("partners", drafts.size, np.int64)
        frames = self._buffer("frames", kernels.FRAME * (chips + 2), np.int64)
        counts = self._counts
        counts[NODES], counts[UNIONS] = 1, 0
        return Store(
            first, stored, table, near, self._union_table(unions), counts, False, drafts, partners, frames
        )

    def _grown(self, store: Store) -> Store:
        """Double whatever has run out."""
        if self._check:
            self._check()
        nodes, unions = int(store.counts[NODES]), int(store.counts[UNIONS])
        if unions >= room_for_unions(store.unions.size):
            self._buffers["old"] = self._buffers.pop("unions")
            grown = store._replace(unions=self._union_table(unions + 1))
            self._run(copy_unions, store.unions, grown.unions)
            del self._buffers["old"]
            return grown
        edges = max(store.edges.size, 2 * int(store.first[nodes]) + LETTERS)
        if nodes + 2 <= store.first.size and edges < 2**31:  # only the edges have, so the table can stay
            used = store.edges[: store.first[nodes]]
            return store._replace(edges=self._buffer("edges", edges, used.dtype, used))
        first, stored, table, near = self._node_tables(nodes + 2, edges, store)
        grown = store._replace(first=first, edges=stored, table=table, near=near)
        self._run(refill_table, grown)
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
        first = self._buffer("first", nodes + 1, kind, old_first)
        stored = self._buffer("edges", edges, kind, old_edges)
        near = self._buffer("near", NEAR * nodes, np.int64, old_near)
        table = self._buffer("table", slots, kind)
        table.fill(0)
        return first, stored, table, near

    def _union_table(self, unions: int) -> Array:
        """Make an empty table with room for so many unions."""
        table = self._buffer("unions", 3 * _slots_for(unions), np.int32)
        table.fill(0)
        return table

    def _buffer(self, name: str, length: int, kind: Any, start: Array | None = None) -> Array:
        """Return an array in the named buffer, which is enlarged if need be. ``start`` lies in it already."""
        size = length * np.dtype(kind).itemsize
        fits = name in self._buffers and self._buffers[name].size >= size
        if not fits or (start is not None and start.dtype != kind):
            self._buffers.pop(name, None)
            self._require_room(size + (0 if start is None else start.nbytes))
            self._buffers[name] = np.empty(size, np.uint8)
            if start is not None:
                self._buffers[name].view(kind)[: start.size] = start
        array: Array = self._buffers[name][:size].view(kind)
        return array

    def _require_room(self, more: int) -> None:
        """Refuse to take more bytes than are allowed."""
        if self.taken + more > self._allowance:
            raise NoRoomError(self.taken + more)

    def _run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        """Run a kernel compiled, or as plain Python."""
        return (compiled(kernel, allocates=False) if self._compiled else as_python(kernel))(*arguments)


def _slots_for(entries: int) -> int:
    """Return the least power of 2 of which so many entries fill at most five eighths."""
    return 1 << (8 * entries // 5).bit_length()
