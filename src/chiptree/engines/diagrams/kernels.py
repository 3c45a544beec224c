"""Fire a vertex in every state of a diagram at once.

A state is a word: the vertex of chip 0, of chip 1, and so on. A set of them is a node of a `Store`.

All words of a node have the same letters. So a node knows how many chips of the firing vertex are still to
be read, and its images can be tabulated from the bottom up, with no memo to look them up in.

The kernels run as plain Python too, on memoryviews.
"""

from typing import NamedTuple

from chiptree.core.arrays import Array
from chiptree.engines.diagrams.store import (
    FULL,
    LETTERS,
    NEAR,
    UNKNOWN,
    Store,
    drafted_node,
    edge_of,
    known_union,
    remember_union,
    split,
)
from chiptree.runtime.jit import kernel_part, prefetch

LIMB_BITS = 54  # a sum of LETTERS limbs and a carry fits in 63 bits
ALONE = -1  # in place of a partner
FRAME = 4  # integers that a paused union keeps


class FlatDiagram(NamedTuple):
    """A diagram: how many edges each node has, and all edges, node by node. The last node is its root."""

    degrees: Array
    edges: Array


class LetterFiring(NamedTuple):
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


def fire(
    source: FlatDiagram, firing: LetterFiring, store: Store, node: int, edge: int, stop: int
) -> tuple[int, int]:
    """Tabulate the images of the nodes from ``node``, whose edges start at ``edge``, to ``stop``.

    The image of a node, given that ``sent`` of the smaller chips have left the vertex, is the set of its
    words after the rest have left in every way. Return where to go on; that is before ``stop`` if the store
    is full.
    """
    degree = len(firing.targets)
    width = image_count(firing.height, degree)
    while node < stop:
        end = edge + source.degrees[node]
        letter, child = split(source.edges[edge])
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
def _image(
    edges: Array, start: int, end: int, firing: LetterFiring, unread: int, sent: int, store: Store
) -> int:
    """Make one image of one node. Its first chip stays, or if it is on the vertex, it may be sent next."""
    degree = len(firing.targets)
    width = image_count(firing.height, degree)
    fewest_sent, fewest_after_vertex = max(0, degree - unread), max(0, degree - unread + 1)
    drafts, length, moved = store.drafts, 0, FULL
    for i in range(start, end):
        letter, child = split(edges[i])
        column = sent - fewest_sent
        if letter == firing.letter:
            column = sent - fewest_after_vertex
            if sent < degree:
                moved = firing.images[child * width + column + 1]
            if column < 0:  # every chip that is left on the vertex must be sent
                continue
        drafts[length] = edge_of(firing.renamed[letter], firing.images[child * width + column])
        length += 1
    if moved == FULL:
        return drafted_node(store, 0, length)
    target = firing.targets[sent]
    place = 0
    while place < length and split(drafts[place])[0] < target:
        place += 1
    if place < length and split(drafts[place])[0] == target:
        moved = _union(store, split(drafts[place])[1], moved)
        if moved == FULL:
            return FULL
    else:
        for i in range(length, place, -1):
            drafts[i] = drafts[i - 1]
        length += 1
    drafts[place] = edge_of(target, moved)
    return drafted_node(store, 0, length)


def union(store: Store, one: int, other: int) -> int:
    """Return the node with the words of two nodes, or `FULL`."""
    return _union(store, one, other)


@kernel_part
def _union(store: Store, one: int, other: int) -> int:
    """Merge the edges of two nodes. Where both have a letter, pause to take the union of the two children."""
    result = known_union(store, one, other)
    if result != UNKNOWN:
        return result
    drafts, partners, frames = store.drafts, store.partners, store.frames
    depth, at = 1, LETTERS
    end = _merge(store, one, other, at)
    while True:
        while at < end and partners[at] == ALONE:
            at += 1
        if at < end:
            child = split(drafts[at])[1]
            result = known_union(store, child, partners[at])
            if result == UNKNOWN:
                _pause(frames, depth, one, other, at, end)
                one, other = child, partners[at]
                depth += 1
                at = depth * LETTERS
                end = _merge(store, one, other, at)
                continue
        else:
            result = drafted_node(store, depth * LETTERS, end)
            if result == FULL or not remember_union(store, one, other, result):
                return FULL
            depth -= 1
            if depth == 0:
                return result
            one, other, at, end = _resumed(frames, depth)
        drafts[at] = edge_of(split(drafts[at])[0], result)
        at += 1


@kernel_part
def _merge(store: Store, one: int, other: int, at: int) -> int:
    """Draft the edges of two nodes in the order of their letters, from ``at``, and return the draft's end.

    Where both have a letter, with different children, note the second child as the edge's partner. The time
    goes to looking such pairs up, so ask for the memory of them all now.
    """
    first, edges, drafts, partners = store.first, store.edges, store.drafts, store.partners
    i, i_end = first[one], first[one + 1]
    j, j_end = first[other], first[other + 1]
    while i < i_end or j < j_end:
        letter, child = split(edges[i])
        other_letter, other_child = split(edges[j])
        letter = letter if i < i_end else LETTERS
        other_letter = other_letter if j < j_end else LETTERS
        drafts[at] = edges[i] if letter <= other_letter else edges[j]
        partners[at] = other_child if (letter == other_letter) & (child != other_child) else ALONE
        prefetch(store.near, NEAR * max(child, other_child))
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
    base = FRAME * depth
    return frames[base], frames[base + 1], frames[base + 2], frames[base + 3]


def mark(store: Store, root: int, numbers: Array) -> tuple[int, int]:
    """Mark the nodes under a root with 1 in ``numbers``. Count them, node 0 too, and their edges."""
    first, nodes, edge_count = store.first, 1, 0
    numbers[root] = 1
    for node in range(root, 0, -1):
        if numbers[node]:
            nodes += 1
            edge_count += first[node + 1] - first[node]
            for i in range(first[node], first[node + 1]):
                numbers[split(store.edges[i])[1]] = 1
    return nodes, edge_count


def copy_marked(store: Store, root: int, numbers: Array, out: FlatDiagram) -> None:
    """Number the marked nodes in their order, and write them out."""
    first, made, at = store.first, 1, 0
    numbers[0] = out.degrees[0] = 0
    for node in range(1, root + 1):
        if numbers[node]:
            numbers[node] = made
            out.degrees[made] = first[node + 1] - first[node]
            made += 1
            for i in range(first[node], first[node + 1]):
                letter, child = split(store.edges[i])
                out.edges[at] = edge_of(letter, numbers[child])
                at += 1


def sort_by_depth(
    source: FlatDiagram, numbers: Array, nodes_at: Array, edges_at: Array, out: FlatDiagram
) -> None:
    """Write a diagram out with its nodes in the order of the length of their words.

    ``nodes_at`` and ``edges_at`` start as zeros, and end as where the nodes and edges of each length stop.
    """
    depths = numbers  # a node's number takes the place of its depth
    depths[0], nodes_at[1], edge = 0, 1, 0
    for node in range(1, len(source.degrees)):
        depths[node] = depths[split(source.edges[edge])[1]] + 1
        nodes_at[depths[node] + 1] += 1
        edges_at[depths[node] + 1] += source.degrees[node]
        edge += source.degrees[node]
    for depth in range(1, len(nodes_at)):  # now they say where each depth starts
        nodes_at[depth] += nodes_at[depth - 1]
        edges_at[depth] += edges_at[depth - 1]
    edge = 0
    for node in range(len(source.degrees)):
        depth, degree = depths[node], source.degrees[node]
        numbers[node] = nodes_at[depth]
        out.degrees[numbers[node]] = degree
        for i in range(degree):
            letter, child = split(source.edges[edge + i])
            out.edges[edges_at[depth] + i] = edge_of(letter, numbers[child])
        nodes_at[depth] += 1
        edges_at[depth] += degree
        edge += degree


def count_words(source: FlatDiagram, limbs: int, counts: Array) -> None:
    """Count the words of each node, in ``limbs`` digits of `LIMB_BITS` bits each, the lowest first."""
    for limb in range(limbs):
        counts[limb] = limb == 0
    start = 0
    for node in range(1, len(source.degrees)):
        stop, carry = start + source.degrees[node], 0
        for limb in range(limbs):
            total = carry
            for i in range(start, stop):
                total += counts[split(source.edges[i])[1] * limbs + limb]
            counts[node * limbs + limb] = total & ((1 << LIMB_BITS) - 1)
            carry = total >> LIMB_BITS
        start = stop
