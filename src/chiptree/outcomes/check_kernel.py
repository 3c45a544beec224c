"""Find a vertex at which a permutation breaks the ballot condition."""

import numpy as np

from chiptree.core.arrays import Array


def first_violation(chips: Array, k: int, room: Array) -> tuple[int, int]:
    """Return the first index and the size of the highest, leftmost such subtree; (0, 0) if there is none.

    ``room`` is two rows of scratch, as long as the chips.
    """
    # Nothing is sorted. List each chip's leaf, smallest chip first; dealing that list to the children
    # keeps it in order, and reads the ballot word on the way.
    size = chips.size
    leaves, dealt = room[0], room[1]
    for index in range(size):
        leaves[np.uint64(chips[index])] = index
    filled = np.empty(k + 1, np.int64)
    width = size
    while width > 1:
        part = width // k
        reciprocal = (1 << 31) // part
        for start in range(0, size, width):
            slack = 0
            if k == 2:
                left, right = start, start + part
                for j in range(start, start + width):
                    leaf = leaves[np.uint64(j)]
                    goes_right = int(leaf >= start + part)
                    dealt[np.uint64(left + (right - left & -goes_right))] = leaf
                    left, right = left + 1 - goes_right, right + goes_right
                    slack |= left + part - right
            else:
                filled[:] = 0
                filled[0] = part
                for j in range(start, start + width):
                    leaf = leaves[np.uint64(j)]
                    child = (int(leaf) - start) * reciprocal >> 31  # the quotient, or one less
                    child += int(leaf - start - child * part >= part)
                    place = filled[np.uint64(child + 1)]
                    dealt[np.uint64(start + child * part + place)] = leaf
                    filled[np.uint64(child + 1)] = place + 1
                    slack |= filled[np.uint64(child)] - place - 1
            if slack < 0:
                return start, width
        leaves, dealt, width = dealt, leaves, part
    return 0, 0
