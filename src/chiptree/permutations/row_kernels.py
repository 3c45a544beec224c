"""Kernels that look at many permutations of 0..N-1, given as the rows of an array."""

import numpy as np

from chiptree.core.arrays import Array, Mask


def count_cycles(rows: Array) -> Array:
    cycles = np.zeros(rows.shape[0], np.int64)
    unseen = np.empty(rows.shape[1], np.bool_)
    for row in range(rows.shape[0]):
        unseen[:] = True
        for start in range(rows.shape[1]):
            cycles[row] += unseen[start]
            entry = start
            while unseen[entry]:
                unseen[entry] = False
                entry = rows[row, entry]
    return cycles


def contains_pattern(rows: Array, next_below: Array, next_above: Array) -> Mask:
    """Tell which rows contain a pattern, by matching its entries from the left and backtracking.

    An entry of the pattern need only be compared with two of those before it: the nearest smaller one,
    whose position is in ``next_below``, and the nearest larger one, in ``next_above``. -1 stands for none.
    """
    size, wanted = rows.shape[1], next_below.size
    found = np.zeros(rows.shape[0], np.bool_)
    chosen = np.empty(wanted, np.int64)  # the index of the chip that plays each entry
    for row in range(rows.shape[0]):
        matched = index = 0
        while 0 <= matched < wanted:
            below, above = next_below[matched], next_above[matched]
            low = rows[row, chosen[below]] if below >= 0 else -1
            high = rows[row, chosen[above]] if above >= 0 else size
            last = size - (wanted - matched)  # leave room for the rest of the pattern
            while index <= last and not low < rows[row, index] < high:
                index += 1
            if index <= last:
                chosen[matched] = index
                matched += 1
            else:
                matched -= 1
                index = chosen[matched]
            index += 1
        found[row] = matched == wanted
    return found
