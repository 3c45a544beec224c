"""Questions that a family's diagram answers in one pass over its layers.

Layer c places chip c, and an edge's letter is the index that the chip takes. Every word has each index once,
so a node knows which indices the smaller chips have filled.
"""

from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from chiptree.core import limits
from chiptree.core.arrays import Array, Mask
from chiptree.engines.diagrams.diagram import Diagram, Layer, distinct_states, reduced
from chiptree.families.statistic import Placement, Statistic, one_integer_each

Gains = list[Array]  # for each layer, what each edge adds to a statistic

_EDGES = 2**16  # shown to a statistic at a time
_SHORT_SUMS = 2**61  # sums up to this, and their differences, fit an int64


class Span(NamedTuple):
    """For each node of a layer, the least and the greatest that the rest of a word can add."""

    least: Array
    greatest: Array


def filled_indices(diagram: Diagram) -> Iterator[Mask]:
    """Yield, for each layer and for the end, a row for each node that marks the indices that are taken."""
    filled = np.zeros((1, diagram.length), bool)
    yield filled
    for layer in diagram.layers:
        entering = np.unique(layer.child, return_index=True)[1]
        filled = filled[layer.parent[entering]]
        filled[np.arange(entering.size), layer.letter[entering]] = True
        yield filled


def gains_of(diagram: Diagram, statistic: Statistic) -> Gains:
    """Ask a statistic what each edge adds."""
    assert statistic.gain is not None
    gains = []
    for chip, (layer, filled) in enumerate(zip(diagram.layers, filled_indices(diagram), strict=False)):
        parent, parts = layer.parent, []
        for start in range(0, parent.size, _EDGES):
            some = slice(start, start + _EDGES)
            placement = Placement(chip, layer.letter[some].astype(np.int64), filled[parent[some]])
            gained = statistic.gain(placement)
            parts.append(one_integer_each(gained, placement.place.size, f"gain of {statistic.name}", "way"))
        gains.append(np.concatenate(parts))
    reach = sum(max(-int(gain.min()), int(gain.max())) for gain in gains)  # no sum of gains lies further out
    return [gain.astype(np.int64 if reach < _SHORT_SUMS else object) for gain in gains]


def spans_of(diagram: Diagram, gains: Gains) -> list[Span]:
    """Find the span of every node, from the end up."""
    nothing = np.zeros(1, gains[0].dtype if gains else np.int64)
    spans = [Span(nothing, nothing)]
    for layer, gain in zip(reversed(diagram.layers), reversed(gains), strict=True):
        least = np.minimum.reduceat(gain + spans[-1].least[layer.child], layer.first[:-1])
        greatest = np.maximum.reduceat(gain + spans[-1].greatest[layer.child], layer.first[:-1])
        spans.append(Span(least, greatest))
    return spans[::-1]


def extreme_word(diagram: Diagram, gains: Gains, best: Sequence[Array]) -> Array:
    """Return the first word whose gains add up to ``best[0]``, given the best for every node."""
    node, word = 0, []
    for layer, gain, here, below in zip(diagram.layers, gains, best, best[1:], strict=False):
        edges = range(layer.first[node], layer.first[node + 1])
        edge = next(edge for edge in edges if gain[edge] + below[layer.child[edge]] == here[node])
        word.append(layer.letter[edge])
        node = int(layer.child[edge])
    return np.array(word, np.int64)


def joint_counts(diagram: Diagram, all_gains: Sequence[Gains]) -> dict[tuple[int, ...], int]:
    """Count the words by the sums of several gains.

    The counts under a node are the coefficients of a polynomial. Each is packed into one long integer, a
    fixed number of bytes for each coefficient, so that an edge costs one shift and one addition.
    """
    all_spans = [spans_of(diagram, gains) for gains in all_gains]
    lows = [int(spans[0].least[0]) for spans in all_spans]
    sizes = [int(spans[0].greatest[0]) - low + 1 for spans, low in zip(all_spans, lows, strict=True)]
    strides = [prod(sizes[i + 1 :]) for i in range(len(sizes))]
    width = -(-diagram.count.bit_length() // 8)
    instead = "Ask for fewer statistics, for the `extremes`, or for an estimate (`samples=`)."
    limits.require(prod(sizes), limits.VALUES, "the distribution spans {} values", instead)
    packed = np.array([1], object)
    for depth, layer in reversed(list(enumerate(diagram.layers))):
        shifts = longest = 0
        for gains, spans, stride in zip(all_gains, all_spans, strides, strict=True):
            here, below = spans[depth], spans[depth + 1]
            above_least = gains[depth] + below.least[layer.child] - here.least[layer.parent]
            shifts += stride * above_least
            longest += stride * int((here.greatest - here.least).sum())
        limits.require(width * longest, limits.PASS_BYTES, "one layer of counts takes {} bytes", instead)
        packed = _sum_shifted(layer, packed, 8 * width * np.asarray(shifts))
    data = int(packed[0]).to_bytes(width * prod(sizes), "little")
    counts = [int.from_bytes(data[start : start + width], "little") for start in range(0, len(data), width)]
    return {
        tuple(
            low + index // stride % size for low, size, stride in zip(lows, sizes, strides, strict=True)
        ): count
        for index, count in enumerate(counts)
        if count
    }


def _sum_shifted(layer: Layer, below: Any, shifts: Array) -> Any:
    """For each node, add up its children's integers, each shifted by the bits of its edge."""
    sums, degrees = np.zeros(layer.nodes, object), np.diff(layer.first)
    for i in range(int(degrees.max())):  # the i-th edges of all nodes at once
        nodes = np.flatnonzero(degrees > i)
        edges = layer.first[nodes] + i
        sums[nodes] += below[layer.child[edges]] << shifts[edges].astype(object)
    return sums


def landing_table(diagram: Diagram) -> Array:
    """Count the words that put each chip, in a column, at each index, in a row."""
    kind = np.int64 if diagram.count < 2**63 else object
    table, above = np.zeros((diagram.length, diagram.length), kind), np.ones(1, kind)
    for chip, layer in enumerate(diagram.layers):
        below, arriving = diagram.words_below[chip + 1].astype(kind), above[layer.parent]
        np.add.at(table[:, chip], layer.letter, arriving * below[layer.child])
        above = np.zeros(below.size, kind)
        np.add.at(above, layer.child, arriving)
    return table


def placing(diagram: Diagram, chip: int, indices: Sequence[int]) -> Diagram:
    """Keep the words that put a chip at one of some indices."""

    def advance(depth: int, edges: Array, _: list[Array]) -> tuple[Mask, list[Array]]:
        """Drop the chip's other edges."""
        letters = diagram.layers[depth].letter[edges]
        return np.isin(letters, list(indices)) | (depth != chip), []

    return _with_state(diagram, [], advance)


def with_sum(diagram: Diagram, gains: Gains, values: range | frozenset[int]) -> Diagram:
    """Keep the words whose gains add up to one of some values, by carrying the sum beside each node."""
    spans = spans_of(diagram, gains)
    any_wanted = _meeting(values, int(spans[0].least[0]), int(spans[0].greatest[0]), gains[0].dtype)

    def advance(depth: int, edges: Array, sums: list[Array]) -> tuple[Mask, list[Array]]:
        """Add the gain, and drop an edge after which no wanted value can be reached."""
        total, child = sums[0] + gains[depth][edges], diagram.layers[depth].child[edges]
        low, high = total + spans[depth + 1].least[child], total + spans[depth + 1].greatest[child]
        return any_wanted(low, high), [total]

    return _with_state(diagram, [np.zeros(1, gains[0].dtype)], advance)


def _meeting(
    values: range | frozenset[int], least: int, greatest: int, kind: DTypeLike
) -> Callable[[Array, Array], Mask]:
    """Return the test of which intervals [low, high] within [least, greatest] hold one of the values."""
    if isinstance(values, range):  # which increases, and may be far too long to list
        first = values.start if values.start >= least else least + (values.start - least) % values.step
        last, step = min(values.stop - 1, greatest), values.step
        if first + step <= last:

            def in_progression(low: Array, high: Array) -> Mask:
                """Find the first value from ``low`` on."""
                following = np.maximum(low + (first - low) % step, first)
                return np.asarray(following <= np.minimum(high, last), bool)

            return in_progression
        values = frozenset([first] if first <= last else [])
    wanted = np.array(sorted(value for value in values if least <= value <= greatest), kind)
    return lambda low, high: np.searchsorted(wanted, low, "left") < np.searchsorted(wanted, high, "right")


def avoiding_monotone(diagram: Diagram, size: int, direction: int) -> Diagram:
    """Keep the words with no increasing (1) or decreasing (-1) subsequence of ``size`` letters.

    A permutation has such a subsequence exactly when its inverse does. Beside each node go the tops of the
    piles of patience sorting. Only the letters that are still to come are compared with them, so a top is
    held as the number of those that lie below it, which makes many states equal.
    """
    letters_below = []
    for layer, filled in zip(diagram.layers, filled_indices(diagram), strict=False):
        free_up_to = np.cumsum(~filled, axis=1, dtype=np.int16)
        smaller = free_up_to[layer.parent, layer.letter] - 1
        letters_below.append(smaller if direction > 0 else free_up_to[0, -1] - 1 - smaller)

    def advance(depth: int, edges: Array, tops: list[Array]) -> tuple[Mask, list[Array]]:
        """Lay the letter on the first pile whose top is larger. There must be one."""
        letter = letters_below[depth][edges]
        unplaced, after = np.ones(edges.size, bool), []
        for top in tops:
            larger = top > letter
            after.append(np.where(larger & unplaced, letter, top - larger))
            unplaced &= ~larger
        if after:  # a letter to come that exceeds the last top would find no pile
            unplaced |= after[-1] < diagram.length - depth - 1
        return ~unplaced, after

    return _with_state(diagram, [np.full(1, diagram.length, np.int16)] * (size - 1), advance)


def _with_state(
    diagram: Diagram,
    start: list[Array],
    advance: Callable[[int, Array, list[Array]], tuple[Mask, list[Array]]],
) -> Diagram:
    """Walk a diagram with a state beside each node. ``advance`` says which edges stay, and their states."""
    nodes: Array = np.zeros(1, np.int64)
    state, layers = start, []
    for depth, layer in enumerate(diagram.layers):
        parent, edges = layer.edges_of(nodes)
        kept, after = advance(depth, edges, [part[parent] for part in state])
        count, edges = nodes.size, edges[kept]
        child, (nodes, *state) = distinct_states(layer.child[edges], *(part[kept] for part in after))
        layers.append(Layer.of_edges(count, parent[kept], layer.letter[edges], child))
        total = sum(each.letter.size for each in layers)
        limits.require(
            total, limits.FILTER_EDGES, "the filter's diagram has over {} edges", "Filter by less."
        )
    return reduced(layers, np.ones(nodes.size, bool))
