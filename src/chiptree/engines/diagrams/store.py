"""The nodes of diagrams in the making, and the unions of them that are known. For kernels only.

A node stands for a set of words, and is given by its edges: for each letter that a word can start with, the
node of what can follow. Node 0 holds the empty word. An edge is one integer, ``child * LETTERS + letter``,
and the children of a node come before it.

Several threads may share a store. Nothing in its two hash tables is ever changed or removed, so they are read
without a lock. A thread that adds to one takes the lock, looks again, writes the entry, and publishes its
key last. A union beside a node is one integer, written without the lock: if it is overwritten, that union is
merely worked out again.
"""

from typing import NamedTuple

from chiptree.core.arrays import Array
from chiptree.runtime.atomics import lock, publish, published, unlock
from chiptree.runtime.jit import kernel_part

LETTER_BITS = 8
LETTERS = 1 << LETTER_BITS
FULL = -1  # in place of a node, when the store has no room for it
UNKNOWN = -1  # in place of a node that a table does not have
NEAR = 4  # unions kept beside a node
NODES, UNIONS, LOCK = range(3)  # the entries of ``Store.counts``

_SPREAD = 1327217885  # 2^31 over the golden ratio
_LOW_HALF = 0xFFFFFFFF


class Store(NamedTuple):
    """Nodes, no two of them equal. The edges of node i are ``edges[first[i] : first[i + 1]]``."""

    first: Array
    edges: Array
    table: Array  # an open hash table of ``node * LETTERS + tag``, or 0; its length is a power of 2
    near: Array  # for each node, NEAR times ``earlier node * 2^32 + their union``; most unions are found here
    unions: Array  # an open hash table of the others, as triples: two nodes and their union
    counts: Array  # of the nodes, and of the unions in the table; and the lock
    shared: bool  # whether other threads use it too. Each has the next three arrays to itself
    drafts: Array  # the edges of nodes under construction, LETTERS for each depth of a union
    partners: Array  # beside each edge of a draft
    frames: Array


@kernel_part
def edge_of(letter: int, child: int) -> int:
    """Pack an edge."""
    return (child << LETTER_BITS) | letter


@kernel_part
def split(edge: int) -> tuple[int, int]:
    """Return the letter and the child of an edge."""
    return edge & (LETTERS - 1), edge >> LETTER_BITS


@kernel_part
def drafted_node(store: Store, start: int, stop: int) -> int:
    """Return the node whose edges are ``drafts[start:stop]``, making it if there is none; or `FULL`."""
    slot, tag = _slot_and_tag(store.drafts, start, stop, len(store.table))
    node, slot = _equal_node(store, start, stop, slot, tag)
    if node != UNKNOWN:
        return node
    if store.shared:
        lock(store.counts, LOCK)
        node, slot = _equal_node(store, start, stop, slot, tag)
    if node == UNKNOWN:
        node = _added_node(store, start, stop, slot, tag)
    if store.shared:
        unlock(store.counts, LOCK)
    return node


@kernel_part
def _equal_node(store: Store, start: int, stop: int, slot: int, tag: int) -> tuple[int, int]:
    """Seek a draft in the table, from a slot on. Return its node, or else `UNKNOWN` and the free slot."""
    first, edges, table, drafts = store.first, store.edges, store.table, store.drafts
    while True:
        entry = published(table, slot)
        if not entry:
            return UNKNOWN, slot
        entry_tag, node = split(entry)
        if entry_tag == tag and first[node + 1] - first[node] == stop - start:
            offset, i = first[node] - start, start
            while i < stop and edges[offset + i] == drafts[i]:
                i += 1
            if i == stop:
                return node, slot
        slot = (slot + 1) & (len(table) - 1)


@kernel_part
def _added_node(store: Store, start: int, stop: int, slot: int, tag: int) -> int:
    """Make a draft the next node, and enter it in a free slot; or return `FULL`."""
    first, node = store.first, int(store.counts[NODES])
    offset = first[node] - start
    if node + 2 > len(first) or offset + stop >= len(store.edges):
        return FULL
    for i in range(start, stop):
        store.edges[offset + i] = store.drafts[i]
    first[node + 1] = offset + stop
    for i in range(NEAR * node, NEAR * (node + 1)):
        store.near[i] = 0
    store.counts[NODES] = node + 1
    publish(store.table, slot, edge_of(tag, node))
    return node


def refill_table(store: Store) -> None:
    """Enter every node into an empty table."""
    table = store.table
    for node in range(1, store.counts[NODES]):
        slot, tag = _slot_and_tag(store.edges, store.first[node], store.first[node + 1], len(table))
        while table[slot]:
            slot = (slot + 1) & (len(table) - 1)
        table[slot] = edge_of(tag, node)


@kernel_part
def known_union(store: Store, one: int, other: int) -> int:
    """Return the union of two nodes if it takes no work, and otherwise `UNKNOWN`."""
    if one == other:
        return one
    low, high = min(one, other), max(one, other)
    entry = 0
    for i in range(NEAR):
        entry = published(store.near, NEAR * high + i)
        if entry >> 32 == low:
            return entry & _LOW_HALF
    if not entry:  # there is still room, so the table was not needed
        return UNKNOWN
    return _union_in_table(store.unions, low, high)[0]


@kernel_part
def remember_union(store: Store, one: int, other: int, result: int) -> bool:
    """Keep a union beside the later of its two nodes, or else in the table. False if that is full too."""
    low, high = min(one, other), max(one, other)
    for i in range(NEAR * high, NEAR * (high + 1)):
        if not published(store.near, i):
            publish(store.near, i, (low << 32) | result)
            return True
    if store.shared:
        lock(store.counts, LOCK)
    has_room = bool(store.counts[UNIONS] < room_for_unions(len(store.unions)))
    if has_room:
        _enter_union(store.unions, low, high, result)
        store.counts[UNIONS] += 1
    if store.shared:
        unlock(store.counts, LOCK)
    return has_room


@kernel_part
def room_for_unions(table_length: int) -> int:
    """Fill at most five eighths of the table's triples, so that probing stays short."""
    return 5 * (table_length // 3) // 8


@kernel_part
def _union_in_table(unions: Array, low: int, high: int) -> tuple[int, int]:
    """Seek a pair of nodes. Return their union, or else `UNKNOWN` and where a free triple starts."""
    last = len(unions) // 3 - 1
    slot = (_mixed(_mixed(0, low), high) >> 24) & last
    while True:
        key = published(unions, 3 * slot)
        if not key:
            return UNKNOWN, 3 * slot
        if key == high and unions[3 * slot + 1] == low:
            return int(unions[3 * slot + 2]), 3 * slot
        slot = (slot + 1) & last


@kernel_part
def _enter_union(unions: Array, low: int, high: int, result: int) -> None:
    """Put a union into its table, unless another thread has."""
    known, at = _union_in_table(unions, low, high)
    if known == UNKNOWN:
        unions[at + 1], unions[at + 2] = low, result
        publish(unions, at, high)


def copy_unions(old: Array, unions: Array) -> None:
    """Enter the unions of one table into a larger one."""
    for at in range(0, len(old), 3):
        if old[at]:
            _enter_union(unions, old[at + 1], old[at], old[at + 2])


@kernel_part
def _slot_and_tag(edges: Array, start: int, stop: int, slots: int) -> tuple[int, int]:
    """Hash edges to a slot, and to a few more bits, which spare most comparisons with other nodes."""
    mixed = 0
    for i in range(start, stop):
        mixed = _mixed(mixed, edges[i])
    return (mixed >> 24) & (slots - 1), (mixed >> 16) & (LETTERS - 1)


@kernel_part
def _mixed(mixed: int, value: int) -> int:
    """Fold a value into a hash. No step passes 63 bits."""
    return (((mixed >> 31) ^ mixed ^ value) & _LOW_HALF) * _SPREAD
