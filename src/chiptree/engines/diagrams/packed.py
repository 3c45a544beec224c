"""The diagram of one firing vector as a single array, which a level can store, spill or send.

The array has 64-bit words. The first three are the number of nodes, the number of edges, and the bytes of one
edge. Then come the nodes' degrees, a byte each, and from the next whole word the edges.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.diagrams.diagram import Diagram, Layer
from chiptree.engines.diagrams.kernels import FlatDiagram
from chiptree.engines.diagrams.store import LETTER_BITS, LETTERS

_HEADER = 3


def packed_room(nodes: int, edges: int, wide: bool) -> Array:
    """Make the array for a diagram, with its header and with zeros in its padding."""
    edge_bytes = 8 if wide else 4
    degree_words = _words(nodes)
    room = np.empty((_HEADER + degree_words + _words(edges * edge_bytes), 1), np.int64)
    room[-1] = room[_HEADER + degree_words - 1] = 0
    room[:_HEADER, 0] = nodes, edges, edge_bytes
    return room


def unpacked(packed: Array) -> FlatDiagram:
    """View the degrees and the edges."""
    words = packed.ravel()
    if not words.flags.behaved:  # it may have come read-only, or at any address
        words = words.copy()
    nodes, edges, edge_bytes = words[:_HEADER].tolist()
    degrees = words[_HEADER:].view(np.uint8)[:nodes]
    return FlatDiagram(degrees, words[_HEADER + _words(nodes) :].view(f"i{edge_bytes}")[:edges])


def one_word(letters: list[int]) -> Array:
    """Pack the diagram of a single word."""
    packed = packed_room(len(letters) + 1, len(letters), wide=False)
    degrees, edges = unpacked(packed)
    degrees[0], degrees[1:] = 0, 1
    edges[:] = [child * LETTERS + letter for child, letter in enumerate(reversed(letters))]
    return packed


def by_places(packed: Array, piles: Sequence[int]) -> Diagram:
    """Turn the diagram of stable states into that of a family. ``piles`` has the chips on each letter.

    The i-th chip to go to a vertex takes the i-th of its places. A node knows how many have gone to each.
    """
    whole = _as_layer(unpacked(packed))
    nodes = np.array([whole.nodes - 1])
    next_place = (np.cumsum(piles) - piles).astype(np.uint8).reshape(1, -1)
    layers = []
    for _ in range(sum(piles)):
        parent, edges = whole.edges_of(nodes)
        letter = whole.letter[edges]
        children, entering, child = np.unique(whole.child[edges], return_index=True, return_inverse=True)
        layers.append(Layer.of_edges(nodes.size, parent, next_place[parent, letter], child))
        nodes, next_place = children, next_place[parent[entering]]
        next_place[np.arange(nodes.size), letter[entering]] += 1
    return Diagram(sum(piles), tuple(layers))


def chips_fired(
    packed: Array, state: Sequence[int], letters: Mapping[int, int], vertex: int, targets: Sequence[int]
) -> tuple[int, ...] | None:
    """Find chips whose firing from a vertex turns some word of a diagram into a state, or return None.

    Read the state chip by chip: each either lay where it lies now, or was the next to be sent.
    """
    degrees, edges = unpacked(packed)
    ends = np.cumsum(degrees, dtype=np.int64)
    paths: dict[tuple[int, int], tuple[int, ...]] = {(degrees.size - 1, 0): ()}  # by node and chips sent
    for chip, place in enumerate(state):
        longer = {}
        for (node, sent), fired in paths.items():
            own = edges[ends[node] - degrees[node] : ends[node]].tolist()
            children = {edge % LETTERS: edge // LETTERS for edge in own}
            if letters.get(place) in children:
                longer[children[letters[place]], sent] = fired
            if sent < len(targets) and place == targets[sent] and letters[vertex] in children:
                longer[children[letters[vertex]], sent + 1] = (*fired, chip)
        paths = longer
    return paths.get((0, len(targets)))


def _as_layer(source: FlatDiagram) -> Layer:
    """View all nodes of a packed diagram as if they were one layer."""
    first = np.concatenate([[0], np.cumsum(source.degrees, dtype=np.int64)])
    return Layer(first, source.edges & (LETTERS - 1), source.edges >> LETTER_BITS)


def _words(size: int) -> int:
    """Count the words that hold so many bytes."""
    return -(-size // 8)
