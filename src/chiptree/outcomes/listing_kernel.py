"""List consecutive outcomes."""

import numpy as np

from chiptree.core.arrays import Array


def list_outcomes(k: int, words: Array, endings: Array, out: Array) -> None:
    """Fill the rows of ``out`` from the outcome with these words on, and leave ``words`` at the next one.

    Row i of ``words`` holds the words of layer i + 1 side by side. The last layer has no choice, and no row.
    Each turn of the words fills one row of ``out`` for each row of ``endings``, which rearranges the chips.
    """
    # The words turn like an odometer, and only the vertices that turned are dealt again.
    layers, size = words.shape
    piles = np.empty((layers + 1, size), np.int32)
    piles[0] = np.arange(size)
    widths = size // k ** np.arange(layers + 1)
    counts = np.empty(k, np.int64)
    layer = start = 0
    for row in range(0, out.shape[0], endings.shape[0]):
        while layer < layers:
            for child in range(k):
                counts[child] = start + child * widths[layer + 1]
            for j in range(start, start + widths[layer]):
                letter = np.uint64(words[np.uint64(layer), np.uint64(j)])
                piles[np.uint64(layer + 1), np.uint64(counts[letter])] = piles[np.uint64(layer), np.uint64(j)]
                counts[letter] += 1
            start += widths[layer]
            if start == size:
                layer, start = layer + 1, 0
        for i in range(endings.shape[0]):
            for j in range(size):
                out[np.uint64(row + i), j] = piles[layers, endings[i, j]]
        turned = False
        while not turned and (layer or start):
            if start == 0:
                layer, start = layer - 1, size
            stop, part = start, widths[layer + 1]
            start -= widths[layer]
            for child in range(k):
                counts[child] = part
            j = stop
            while not turned and j > start:  # find the last letter that can be raised
                j -= 1
                old = words[np.uint64(layer), np.uint64(j)]
                counts[np.uint64(old)] -= 1
                for child in range(old + 1, k):
                    if counts[np.uint64(child)] < counts[np.uint64(child - 1)]:
                        words[np.uint64(layer), np.uint64(j)] = child
                        counts[np.uint64(child)] += 1
                        j, turned = j + 1, True
                        break
            child = 0
            while j < stop:  # and finish in the least way
                while counts[np.uint64(child)] == part:
                    child += 1
                words[np.uint64(layer), np.uint64(j)] = child
                counts[np.uint64(child)] += 1
                j += 1
