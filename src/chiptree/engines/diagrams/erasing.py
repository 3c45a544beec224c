"""Erase letters from all words of a diagram. What is left of a member's word is the word of a pattern."""

from collections.abc import Sequence

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array, Mask
from chiptree.engines.diagrams.diagram import NONE, Diagram, Layer, reduced

_INSTEAD = "Filter the family first, or take other places."


def with_letters(diagram: Diagram, letters: Sequence[int]) -> Diagram:
    """Keep only some letters of every word, and call them 0, 1, 2, ... in the order given.

    This is the subset construction. A new node is a set of old ones: all those at which a word can stand
    just after it has shown a given sequence of kept letters. The old nodes are numbered through all layers.
    """
    if diagram.is_empty:
        return Diagram(len(letters), (), is_empty=True)
    renamed = np.full(diagram.length, NONE)
    renamed[list(letters)] = np.arange(len(letters))
    sets, layers = [np.zeros(1, np.int64)], []
    for _ in letters:
        parent, letter, node = _next_letters(diagram, renamed, sets)
        new_edge = _changes(parent, letter)
        numbers: dict[bytes, int] = {}
        reached = np.split(node, np.flatnonzero(new_edge)[1:])
        child = np.array([numbers.setdefault(nodes.tobytes(), len(numbers)) for nodes in reached])
        layers.append(Layer.of_edges(len(sets), parent[new_edge], letter[new_edge], child))
        sets = [np.frombuffer(nodes, np.int64) for nodes in numbers]
        total = sum(layer.child.size for layer in layers)
        limits.require(total, limits.FILTER_EDGES, "the diagram of the patterns has over {} edges", _INSTEAD)
    return reduced(layers, np.ones(len(sets), bool))


def _next_letters(diagram: Diagram, renamed: Array, sets: Sequence[Array]) -> list[Array]:
    """Go from each set of nodes past erased letters, and then past one that is kept.

    Return the distinct triples of a set's number, that letter and the node after it, as sorted columns.
    """
    members = np.concatenate(sets)
    owners = np.repeat(np.arange(len(sets)), list(map(len, sets)))
    node: Array = np.empty(0, np.int64)  # those of this layer that an erased letter has led to
    owner = node  # for each, the number of the set from which it came
    found, followed, first = [], 0, 0
    for layer in diagram.layers:
        here = (first <= members) & (members < first + layer.nodes)
        owner, node = _distinct(np.append(owner, owners[here]), np.append(node, members[here] - first))
        followed += int(np.diff(layer.first)[node].sum())
        limits.require(
            followed, limits.LAYER_NODES, "one layer of the patterns takes over {} steps", _INSTEAD
        )
        which, edges = layer.edges_of(node)
        owner, letter, node = owner[which], renamed[layer.letter[edges]], layer.child[edges].astype(np.int64)
        kept = letter != NONE
        first += layer.nodes
        found.append((owner[kept], letter[kept], first + node[kept]))
        owner, node = owner[~kept], node[~kept]
    return _distinct(*map(np.concatenate, zip(*found, strict=True)))


def _distinct(*columns: Array) -> list[Array]:
    """Sort the rows of a table that is given by its columns, and drop those that repeat."""
    order = np.lexsort(columns[::-1])
    fresh = order[_changes(*(column[order] for column in columns))]
    return [column[fresh] for column in columns]


def _changes(*columns: Array) -> Mask:
    """Mark each row that differs from the one before it. No entry is negative."""
    return np.asarray(np.any([np.diff(column, prepend=-1) for column in columns], axis=0))
