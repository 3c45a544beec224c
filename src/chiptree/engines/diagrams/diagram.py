"""A set of words of one length, as the paths through a layered automaton.

A layer has nodes, and from each node edges with distinct letters, in increasing order, to nodes of the next
layer. The first layer has one node, and the edges of the last all lead to node 0. In a *reduced* diagram
every node lies on a path, and no two nodes have the same words after them. Every operation here takes whole
layers at a time, through NumPy.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array, Mask

NONE = -1  # in place of a node

_STORED_EDGE = 24  # bytes for an edge of a layer that is made, and for its reduced copy
_WORKING_EDGE = 80  # bytes for an edge that leaves either node of a pair, in the layer in the making


class Layer(NamedTuple):
    """The edges ``first[i]`` to ``first[i + 1] - 1`` leave node i."""

    first: Array
    letter: Array
    child: Array

    @classmethod
    def of_edges(cls, nodes: int, parent: Array, letter: Array, child: Array) -> "Layer":
        """Gather edges that are sorted by their parent, and then by their letter."""
        first = np.searchsorted(parent, np.arange(nodes + 1))
        return cls(first, letter.astype(np.int32), child.astype(np.int32))

    @property
    def nodes(self) -> int:
        return self.first.size - 1

    @property
    def parent(self) -> Array:
        """The node that each edge leaves."""
        return np.repeat(np.arange(self.nodes), np.diff(self.first))

    def edges_of(self, nodes: Array) -> tuple[Array, Array]:
        """List the edges of some nodes: for each, the index of its node among those, and its own number."""
        starts = self.first[nodes]
        degrees = self.first[nodes + 1] - starts
        owner = np.repeat(np.arange(nodes.size), degrees)
        edges_before = np.cumsum(degrees) - degrees
        return owner, np.arange(owner.size) + (starts - edges_before)[owner]

    def edge_with(self, nodes: Array, letters: Array) -> Array:
        """Find the edge with each letter from each node; `NONE` if there is none, or no node."""
        keys, sought = (self.parent << 32) + self.letter, (nodes.astype(np.int64) << 32) + letters
        edges = np.searchsorted(keys, sought) % keys.size
        return np.where(keys[edges] == sought, edges, NONE)

    def follow(self, nodes: Array, letters: Array) -> Array:
        """Step from each node by its letter; `NONE` where that leads nowhere."""
        edges = self.edge_with(nodes, letters)
        return np.where(edges == NONE, NONE, self.child[edges])


@dataclass(frozen=True, eq=False)
class Diagram:
    """A reduced diagram. Its words are in lexicographic order. The empty set has no layers."""

    length: int
    layers: tuple[Layer, ...]
    is_empty: bool = False

    @classmethod
    def of_words(cls, words: Array) -> "Diagram":
        """Hold the rows of an array."""
        count, length = words.shape
        if not count or not length:
            return cls(length, (), is_empty=not count)
        words = words[np.lexsort(words.T[::-1])]
        layers, node = [], np.zeros(count, np.int64)  # the tree of the prefixes
        fresh = np.arange(count) == 0
        for letters in np.ascontiguousarray(words.T):
            fresh[1:] |= letters[1:] != letters[:-1]
            child = np.cumsum(fresh) - 1
            layers.append(Layer.of_edges(int(node[-1]) + 1, node[fresh], letters[fresh], child[fresh]))
            node = child
        return reduced(layers, np.ones(node[-1] + 1, bool))

    @property
    def count(self) -> int:
        return 0 if self.is_empty else int(self.words_below[0][0])

    @cached_property
    def words_below(self) -> list[Array]:
        """For each layer, and for the end, the number of ways to go on from each node."""
        counts: list[Array] = [np.ones(1, np.int64)]
        for layer in reversed(self.layers):
            counts.append(np.add.reduceat(_summable(counts[-1][layer.child]), layer.first[:-1]))
        return counts[::-1]

    @cached_property
    def _words_before(self) -> list[Array]:
        """For each edge, the ways to go on by the earlier edges of its layer, whatever node they leave."""
        before: list[Array] = []
        for layer, below in zip(self.layers, self.words_below[1:], strict=True):
            by_edge = _summable(below[layer.child])
            before.append(np.cumsum(by_edge) - by_edge)
        return before

    def words_at(self, ranks: Array) -> Array:
        """Return, as rows, the words with these ranks."""
        words = np.empty((self.length, len(ranks)), np.int32)
        nodes: Array = np.zeros(len(ranks), np.int64)
        for letters, layer, before in zip(words, self.layers, self._words_before, strict=True):
            targets = before[layer.first[nodes]] + ranks.astype(before.dtype)
            edges = np.searchsorted(before, targets, "right") - 1
            letters[:] = layer.letter[edges]
            nodes, ranks = layer.child[edges], targets - before[edges]
        return words.T

    def words_between(self, start: int, stop: int) -> Array:
        """Return, as rows, the words with consecutive ranks.

        Their prefixes form a tree: follow every edge, and cut off what lies outside the ranks at both ends.
        """
        nodes: Array = np.zeros(1, np.int64)
        before, after = start, self.count - stop  # the words under those nodes that are not wanted
        words = np.empty((self.length, stop - start), np.int32)
        for letters, layer, below in zip(words, self.layers, self.words_below[1:], strict=True):
            _, edges = layer.edges_of(nodes)
            sizes = below[layer.child[edges]]
            first, last = 0, edges.size - 1
            while sizes[first] <= before:
                before, first = before - int(sizes[first]), first + 1
            while sizes[last] <= after:
                after, last = after - int(sizes[last]), last - 1
            edges, sizes = edges[first : last + 1], sizes[first : last + 1]
            sizes[0] -= before
            sizes[-1] -= after
            letters[:] = np.repeat(layer.letter[edges], sizes.astype(np.int64))
            nodes = layer.child[edges]
        return words.T

    def rank(self, word: Array) -> int | None:
        """Count the words before one; None if it is not in the set."""
        rank = node = 0
        for letter, layer, before in zip(word, self.layers, self._words_before, strict=False):
            start, stop = layer.first[node : node + 2]
            edge = start + np.searchsorted(layer.letter[start:stop], letter)
            if edge == stop or layer.letter[edge] != letter:
                return None
            rank += int(before[edge] - before[start])
            node = int(layer.child[edge])
        return None if self.is_empty else rank

    def has(self, words: Array) -> Mask:
        nodes: Array = np.full(len(words), NONE if self.is_empty else 0)
        for letters, layer in zip(words.T, self.layers, strict=False):
            nodes = layer.follow(nodes, letters)
        return np.asarray(nodes != NONE)


def reduced(layers: Sequence[Layer], accepted: Mask, check: Callable[[], None] | None = None) -> Diagram:
    """Reduce the diagram of the paths that end in an accepted node. The first node must reach all others.

    ``check`` is called before each layer, and may raise to give the work up.
    """
    renamed: Array = np.where(accepted, 0, NONE)
    result = []
    for layer in reversed(layers):
        if check:
            check()
        child = renamed[layer.child]
        alive = child != NONE
        if not alive.any():
            return Diagram(len(layers), (), is_empty=True)
        pruned = Layer.of_edges(layer.nodes, layer.parent[alive], layer.letter[alive], child[alive])
        renamed, representatives = _equal_nodes(pruned)
        owner, edges = pruned.edges_of(representatives)
        result.append(Layer.of_edges(representatives.size, owner, pruned.letter[edges], pruned.child[edges]))
    return Diagram(len(layers), tuple(result[::-1]), is_empty=not accepted.any())


def combined(
    first: Diagram,
    second: Diagram,
    keep: Callable[[Mask, Mask], Mask],
    check: Callable[[], None] | None = None,
    memory: int | None = None,
) -> Diagram:
    """Walk two diagrams together. ``keep`` says which words stay, from whether each of the two has them.

    ``check`` is as for `reduced`. A walk that would take more than ``memory`` bytes is refused.
    """
    if first.is_empty or second.is_empty:
        there = np.array([not first.is_empty]), np.array([not second.is_empty])
        whole = second if first.is_empty else first
        return whole if keep(*there)[0] else Diagram(first.length, (), is_empty=True)
    keeps_lone = [bool(keep(np.array([own]), np.array([not own]))[0]) for own in (True, False)]
    left: Array = np.zeros(1, np.int64)
    right = left
    layers, stored = [], sum(layer.child.size for layer in (*first.layers, *second.layers))
    for one, other in zip(first.layers, second.layers, strict=True):
        if check:
            check()
        if memory is not None:
            edges = _edge_count(one, left) + _edge_count(other, right)
            needed = _STORED_EDGE * stored + _WORKING_EDGE * edges
            limits.require(needed, memory, "the two diagrams need {} bytes together", "Raise `memory=`.")
        parent, letter = _letters_of_pairs(one, left, other, right)
        left_child, right_child = one.follow(left[parent], letter), other.follow(right[parent], letter)
        useful = ((right_child != NONE) | keeps_lone[0]) & ((left_child != NONE) | keeps_lone[1])
        nodes = left.size
        child, (left, right) = distinct_states(left_child[useful], right_child[useful])
        layers.append(Layer.of_edges(nodes, parent[useful], letter[useful], child))
        stored += child.size
    return reduced(layers, keep(left != NONE, right != NONE), check)


def distinct_states(*parts: Array) -> tuple[Array, list[Array]]:
    """Number the distinct tuples of entries. Return each tuple's number, and the distinct ones by parts."""
    numbers: Array = np.zeros(len(parts[0]), np.int64)
    for part in parts:
        numbers, representatives = _refined(numbers, part)
    instead = "Filter the family in smaller steps, or by fewer values."
    limits.require(representatives.size, limits.LAYER_NODES, "one layer would have {} nodes", instead)
    return numbers, [part[representatives] for part in parts]


def _refined(classes: Array, values: Any) -> tuple[Array, Array]:
    """Split classes by a value. Return each entry's class, numbered from 0, and one entry of each."""
    if values.size and (values.dtype == object or not -(2**30) < values.min() <= values.max() < 2**30):
        values = np.unique(values, return_inverse=True)[1]
    keys = (classes.astype(np.int64) << 32) + values
    distinct, numbers = np.unique(keys, return_inverse=True)  # asking for indices would slow its sort
    representatives = np.empty(distinct.size, np.int64)
    representatives[numbers] = np.arange(numbers.size)
    return numbers, representatives


def _equal_nodes(layer: Layer) -> tuple[Array, Array]:
    """Number the nodes so that equal ones share a number, and one without edges has `NONE`.

    Nodes are told apart by their first edges, then by their second ones, and so on. Also return one node
    for each number.
    """
    kinds, _ = _refined(layer.child, layer.letter)
    degrees = np.diff(layer.first)
    classes = np.full(layer.nodes, NONE, np.int64)
    used = 0
    for i in range(int(degrees.max())):
        longer = np.flatnonzero(degrees > i)
        split, representatives = _refined(classes[longer] + 1, kinds[layer.first[longer] + i])
        classes[longer] = used + split
        used += representatives.size
    live = np.flatnonzero(degrees)
    _, representatives, classes[live] = np.unique(classes[live], return_index=True, return_inverse=True)
    return classes, live[representatives]


def _edge_count(layer: Layer, nodes: Array) -> int:
    """Count the edges of some nodes, of which `NONE` has none."""
    return int(np.diff(layer.first)[nodes[nodes != NONE]].sum())


def _letters_of_pairs(one: Layer, left: Array, other: Layer, right: Array) -> tuple[Array, Array]:
    """List, in order, each pair of nodes with each letter that either of the two has."""
    keys = []
    for layer, nodes in (one, left), (other, right):
        present = np.flatnonzero(nodes != NONE)
        owner, edges = layer.edges_of(nodes[present])
        keys.append((present[owner] << 32) + layer.letter[edges])
    merged = np.sort(np.concatenate(keys), kind="stable")  # which only has to merge the two
    distinct = merged[np.diff(merged, prepend=-1) != 0]
    return distinct >> 32, distinct & (2**32 - 1)


def _summable(counts: Array) -> Array:
    """Hold counts as int64 if their sum fits, and otherwise as Python's integers."""
    fits = counts.sum(dtype=object if counts.dtype == object else float) < 2**62
    return counts.astype(np.int64 if fits else object)
