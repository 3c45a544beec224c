"""Fire a vertex in every state of a diagram at once.

A state is a word: the vertex of chip 0, of chip 1, and so on. A node stands for a set of words, and is given
by its edges: for each letter that a word can start with, the node of what can follow. Node 0 holds the empty
word. An edge is one integer, ``child * LETTERS + letter``, and the children of a node come before it.

All words of a node have the same letters. So a node knows how many chips of the firing vertex are still to
be read, and its images can be tabulated from the bottom up, with no memo to look them up in.

The kernels run as plain Python too, on memoryviews.
"""

from typing import NamedTuple

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part, prefetch

LETTER_BITS = 8
LETTERS = 1 << LETTER_BITS
FULL = -1  # in place of a node, when the store has no room for it
LIMB_BITS = 54  # a sum of LETTERS limbs and a carry fits in 63 bits
ALONE = -1  # in place of a partner
NEAR = 4  # unions kept beside a node
FRAME = 4  # integers that a paused union keeps

_SPREAD = 1327217885  # 2^31 over the golden ratio
_LOW_HALF = 0xFFFFFFFF


class Store(NamedTuple):
    """Nodes, no two of them equal. The edges of node i are ``edges[first[i] : first[i + 1]]``."""

    first: Array
    edges: Array
    table: Array  # an open hash table of ``node * LETTERS + tag``, or 0; its length is a power of 2
    near: Array  # for each node, NEAR pairs of an earlier node and their union; most unions are found here
    unions: Array  # an open hash table of the others, as triples: two nodes and their union
    drafts: Array  # the edges of nodes under construction, LETTERS for each depth of a union
    partners: Array  # beside each edge of a draft
    frames: Array
    counts: Array  # of the nodes, and of the unions


class Source(NamedTuple):
    """A diagram: how many edges each node has, and all edges, node by node. The last node is its root."""

    degrees: Array
    edges: Array


class Firing(NamedTuple):
    """A vertex that holds ``height`` chips, and tables with room for each node of the source."""

    letter: int
    height: int
    targets: Array  # as letters of the result
    renamed: Array  # for each letter of the source, that of the result
    unread: Array  # for each node, how many chips on the vertex its words have
    images: Array  # for each node, ``image_count`` nodes of the store


@kernel_part
def image_count(height: int, degree: int) -> int:
    """Bound how many values the number of chips that were sent can have at one node."""
    return min(degree, height - degree) + 1


@kernel_part
def room_for_unions(table_length: int) -> int:
    """Fill at most five eighths of the table's triples, so that probing stays short."""
    return 5 * (table_length // 3) // 8


def fire(source: Source, firing: Firing, store: Store, node: int, edge: int, stop: int) -> tuple[int, int]:
    """Tabulate the images of the nodes from ``node``, whose edges start at ``edge``, to ``stop``.

    The image of a node, given that ``sent`` of the smaller chips have left the vertex, is the set of its
    words after the rest have left in every way. Return where to go on; that is before ``stop`` if the store
    is full.
    """
    degree = len(firing.targets)
    width = image_count(firing.height, degree)
    while node < stop:
        end = edge + source.degrees[node]
        letter, child = _split(source.edges[edge])
        unread = firing.unread[child] + (letter == firing.letter)
        firing.unread[node] = unread
        fewest_sent = max(0, degree - unread)
        for sent in range(fewest_sent, min(degree, firing.height - unread) + 1):
            image = _image(source.edges, edge, end, firing, unread, sent, store)
            if image == FULL:
                return node, edge
            firing.images[node * width + sent - fewest_sent] = image
        node, edge = node + 1, end
    return node, edge


@kernel_part
def _image(edges: Array, start: int, end: int, firing: Firing, unread: int, sent: int, store: Store) -> int:
    """Make one image of one node. Its first chip stays, or if it is on the vertex, it may be sent next."""
    degree = len(firing.targets)
    width = image_count(firing.height, degree)
    fewest_sent, fewest_after_vertex = max(0, degree - unread), max(0, degree - unread + 1)
    drafts, length, moved = store.drafts, 0, FULL
    for i in range(start, end):
        letter, child = _split(edges[i])
        column = sent - fewest_sent
        if letter == firing.letter:
            column = sent - fewest_after_vertex
            if sent < degree:
                moved = firing.images[child * width + column + 1]
            if column < 0:  # every chip that is left on the vertex must be sent
                continue
        drafts[length] = _edge(firing.renamed[letter], firing.images[child * width + column])
        length += 1
    if moved == FULL:
        return _node(store, 0, length)
    target = firing.targets[sent]
    place = 0
    while place < length and _split(drafts[place])[0] < target:
        place += 1
    if place < length and _split(drafts[place])[0] == target:
        moved = _union(store, _split(drafts[place])[1], moved)
        if moved == FULL:
            return FULL
    else:
        for i in range(length, place, -1):
            drafts[i] = drafts[i - 1]
        length += 1
    drafts[place] = _edge(target, moved)
    return _node(store, 0, length)


def union(store: Store, one: int, other: int) -> int:
    """Return the node with the words of two nodes, or `FULL`."""
    return _union(store, one, other)


@kernel_part
def _union(store: Store, one: int, other: int) -> int:
    """Merge the edges of two nodes. Where both have a letter, pause to take the union of the two children."""
    result = _known_union(store, one, other)
    if result != FULL:
        return result
    drafts, partners, frames = store.drafts, store.partners, store.frames
    depth, at = 1, LETTERS
    end = _merge(store, one, other, at)
    while True:
        while at < end and partners[at] == ALONE:
            at += 1
        if at < end:
            child = _split(drafts[at])[1]
            result = _known_union(store, child, partners[at])
            if result == FULL:
                _pause(frames, depth, one, other, at, end)
                one, other = child, partners[at]
                depth += 1
                at = depth * LETTERS
                end = _merge(store, one, other, at)
                continue
        else:
            result = _node(store, depth * LETTERS, end)
            if result == FULL or store.counts[1] >= room_for_unions(len(store.unions)):
                return FULL
            _remember_union(store, one, other, result)
            depth -= 1
            if depth == 0:
                return result
            one, other, at, end = _resumed(frames, depth)
        drafts[at] = _edge(_split(drafts[at])[0], result)
        at += 1


@kernel_part
def _merge(store: Store, one: int, other: int, at: int) -> int:
    """Draft the edges of two nodes in the order of their letters, from ``at``, and return the draft's end.

    Where both have a letter, with different children, note the second child as the edge's partner. The time
    goes to looking such pairs up, so ask for the memory of them all now.
    """
    first, edges, drafts, partners = store.first, store.edges, store.drafts, store.partners
    i, j, i_end, j_end = first[one], first[other], first[one + 1], first[other + 1]
    while i < i_end or j < j_end:
        letter, child = _split(edges[i])
        other_letter, other_child = _split(edges[j])
        letter = letter if i < i_end else LETTERS
        other_letter = other_letter if j < j_end else LETTERS
        drafts[at] = edges[i] if letter <= other_letter else edges[j]
        partners[at] = other_child if (letter == other_letter) & (child != other_child) else ALONE
        prefetch(store.near, 2 * NEAR * max(child, other_child))
        i += letter <= other_letter
        j += other_letter <= letter
        at += 1
    return at


@kernel_part
def _pause(frames: Array, depth: int, one: int, other: int, at: int, end: int) -> None:
    """Keep how far a union has got."""
    base = FRAME * depth
    frames[base], frames[base + 1], frames[base + 2], frames[base + 3] = one, other, at, end


@kernel_part
def _resumed(frames: Array, depth: int) -> tuple[int, int, int, int]:
    """Return what `_pause` kept."""
    base = FRAME * depth
    return frames[base], frames[base + 1], frames[base + 2], frames[base + 3]


@kernel_part
def _append(drafts: Array, at: int, edges: Array, start: int, stop: int) -> int:
    """Copy edges to a draft, and return its end."""
    for i in range(start, stop):
        drafts[at] = edges[i]
        at += 1
    return at


@kernel_part
def _home_slot(unions: Array, one: int, other: int) -> int:
    """Hash a pair of nodes to the triple at which the search for it starts."""
    return (_mixed(_mixed(0, min(one, other)), max(one, other)) >> 24) & (len(unions) // 3 - 1)


@kernel_part
def _union_slot(unions: Array, one: int, other: int) -> int:
    """Find where the table of unions has a pair of nodes, or else where it would go."""
    low, high, last = min(one, other), max(one, other), len(unions) // 3 - 1
    slot = _home_slot(unions, one, other)
    while unions[3 * slot] and (unions[3 * slot] != high or unions[3 * slot + 1] != low):
        slot = (slot + 1) & last
    return 3 * slot


@kernel_part
def _known_union(store: Store, one: int, other: int) -> int:
    """Return the union of two nodes if it takes no work, and otherwise `FULL`."""
    if one == other:
        return one
    low, base = min(one, other), 2 * NEAR * max(one, other)
    for i in range(NEAR):
        if store.near[base + 2 * i] == low:
            return int(store.near[base + 2 * i + 1])
    if not store.near[base + 2 * (NEAR - 1)]:  # there is still room, so the table was not needed
        return FULL
    slot = _union_slot(store.unions, one, other)
    return store.unions[slot + 2] if store.unions[slot] else FULL


@kernel_part
def _enter_union(unions: Array, one: int, other: int, result: int) -> None:
    """Put a union into its table."""
    slot = _union_slot(unions, one, other)
    unions[slot], unions[slot + 1], unions[slot + 2] = max(one, other), min(one, other), result


@kernel_part
def _remember_union(store: Store, one: int, other: int, result: int) -> None:
    """Keep a union beside the later of its two nodes, or if there is no room, in the table."""
    base = 2 * NEAR * max(one, other)
    for i in range(base, base + 2 * NEAR, 2):
        if not store.near[i]:
            store.near[i], store.near[i + 1] = min(one, other), result
            return
    _enter_union(store.unions, one, other, result)
    store.counts[1] += 1


def copy_unions(old: Array, unions: Array) -> None:
    """Enter the unions of one table into a larger one."""
    for slot in range(0, len(old), 3):
        if old[slot]:
            _enter_union(unions, old[slot], old[slot + 1], old[slot + 2])


@kernel_part
def _node(store: Store, start: int, stop: int) -> int:
    """Return the node whose edges are ``drafts[start:stop]``, making it if there is none; or `FULL`."""
    first, edges, table, drafts = store.first, store.edges, store.table, store.drafts
    slot, tag = _slot_and_tag(drafts, start, stop, len(table))
    while table[slot]:
        entry_tag, node = _split(table[slot])
        if entry_tag == tag and first[node + 1] - first[node] == stop - start:
            offset, i = first[node] - start, start
            while i < stop and edges[offset + i] == drafts[i]:
                i += 1
            if i == stop:
                return node
        slot = (slot + 1) & (len(table) - 1)
    node = int(store.counts[0])
    if node + 2 > len(first) or first[node] + (stop - start) >= len(edges):
        return FULL
    first[node + 1] = _append(edges, first[node], drafts, start, stop)
    for i in range(2 * NEAR * node, 2 * NEAR * (node + 1)):
        store.near[i] = 0
    table[slot] = _edge(tag, node)
    store.counts[0] = node + 1
    return node


def refill_table(store: Store) -> None:
    """Enter every node into an empty table."""
    table = store.table
    for node in range(1, store.counts[0]):
        slot, tag = _slot_and_tag(store.edges, store.first[node], store.first[node + 1], len(table))
        while table[slot]:
            slot = (slot + 1) & (len(table) - 1)
        table[slot] = _edge(tag, node)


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


@kernel_part
def _edge(letter: int, child: int) -> int:
    """Pack an edge."""
    return (child << LETTER_BITS) | letter


@kernel_part
def _split(edge: int) -> tuple[int, int]:
    """Return the letter and the child of an edge."""
    return edge & (LETTERS - 1), edge >> LETTER_BITS


def mark(store: Store, root: int, numbers: Array) -> tuple[int, int]:
    """Mark the nodes under a root with 1 in ``numbers``. Count them, node 0 too, and their edges."""
    first, nodes, edge_count = store.first, 1, 0
    numbers[root] = 1
    for node in range(root, 0, -1):
        if numbers[node]:
            nodes += 1
            edge_count += first[node + 1] - first[node]
            for i in range(first[node], first[node + 1]):
                numbers[_split(store.edges[i])[1]] = 1
    return nodes, edge_count


def copy_marked(store: Store, root: int, numbers: Array, out: Source) -> None:
    """Number the marked nodes in their order, and write them out."""
    first, made, at = store.first, 1, 0
    numbers[0] = out.degrees[0] = 0
    for node in range(1, root + 1):
        if numbers[node]:
            numbers[node] = made
            out.degrees[made] = first[node + 1] - first[node]
            made += 1
            for i in range(first[node], first[node + 1]):
                letter, child = _split(store.edges[i])
                out.edges[at] = _edge(letter, numbers[child])
                at += 1


def count_words(source: Source, limbs: int, counts: Array) -> None:
    """Count the words of each node, in ``limbs`` digits of `LIMB_BITS` bits each, the lowest first."""
    for limb in range(limbs):
        counts[limb] = limb == 0
    start = 0
    for node in range(1, len(source.degrees)):
        stop, carry = start + source.degrees[node], 0
        for limb in range(limbs):
            total = carry
            for i in range(start, stop):
                total += counts[_split(source.edges[i])[1] * limbs + limb]
            counts[node * limbs + limb] = total & ((1 << LIMB_BITS) - 1)
            carry = total >> LIMB_BITS
        start = stop
