"""List consecutive outcomes.

The ballot words of the vertices turn like the wheels of an odometer, and only the vertices that turned are
dealt again. A vertex is given by its layer, and by the range ``start:stop`` that its word and its chips take
up in that layer's row. Indices are unsigned to spare the test for a negative one.
"""

import numpy as np
from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part


def list_outcomes(k: int, words: Array, tails: Array, out: Array) -> None:
    """Fill the rows of ``out`` from the outcome with these words on, and leave ``words`` at the next one.

    Row i of ``words`` holds the words of layer i + 1 side by side. The last layer has no choice, and no row.
    Each turn of the words fills one row of ``out`` for each row of ``tails``, which rearranges the chips.
    """
    layers, size = words.shape
    piles = np.empty((layers + 1, size), np.int32)
    for j in range(size):
        piles[0, j] = j
    widths = np.empty(layers + 1, np.int64)  # the chips on a vertex of each layer
    widths[0] = size
    for layer in range(layers):
        widths[layer + 1] = widths[layer] // k
    scratch = np.empty(k, np.int64)
    layer = 0  # with start, the first vertex that is still to be dealt
    start = 0
    for row in range(0, out.shape[0], tails.shape[0]):
        # Go forward through the vertices, dealing each.
        while layer < layers:
            stop = start + widths[layer]
            _deal(words, layer, start, stop, widths[layer + 1], piles, scratch)
            start = stop
            if start == size:
                layer += 1
                start = 0

        for i in range(tails.shape[0]):
            for j in range(size):
                out[uint64(row + i), j] = piles[layers, tails[i, j]]

        # Go back through them, turning each word, until one does not wrap around.
        wrapped = True
        while wrapped and (layer > 0 or start > 0):
            if start == 0:
                layer -= 1
                start = size
            stop = start
            start = stop - widths[layer]
            part = widths[layer + 1]
            kept = _raise_last_letter(words, layer, start, stop, part, scratch)
            _finish_least(words, layer, kept, stop, part, scratch)
            wrapped = kept == start


@kernel_part
def _deal(words: Array, layer: int, start: int, stop: int, part: int, piles: Array, places: Array) -> None:
    """Hand each of a vertex's chips to the child that its word names. Each child gets ``part`` of them."""
    for child in range(places.size):
        places[child] = start + child * part
    for j in range(start, stop):
        letter = uint64(words[uint64(layer), uint64(j)])
        piles[uint64(layer + 1), uint64(places[letter])] = piles[uint64(layer), uint64(j)]
        places[letter] += 1


@kernel_part
def _raise_last_letter(words: Array, layer: int, start: int, stop: int, part: int, counts: Array) -> int:
    """Raise the last letter of a ballot word that can be raised, by as little as possible.

    Return the position after it, or ``start`` if there is none. ``counts`` is left with how often each
    letter occurs before that position.
    """
    k = counts.size
    for letter in range(k):
        counts[letter] = part
    j = stop
    while j > start:
        j -= 1
        old = words[uint64(layer), uint64(j)]
        counts[uint64(old)] -= 1
        for letter in range(old + 1, k):
            if counts[uint64(letter)] < counts[uint64(letter - 1)]:
                words[uint64(layer), uint64(j)] = letter
                counts[uint64(letter)] += 1
                return j + 1
    return start


@kernel_part
def _finish_least(words: Array, layer: int, start: int, stop: int, part: int, counts: Array) -> None:
    """Fill ``start:stop`` in increasing order, so that every letter occurs ``part`` times in the word."""
    letter = 0
    for j in range(start, stop):
        while counts[uint64(letter)] == part:
            letter += 1
        words[uint64(layer), uint64(j)] = letter
        counts[uint64(letter)] += 1
