"""Find a vertex at which a permutation breaks the ballot condition.

Nothing is sorted. List each chip's leaf, smallest chip first; dealing that list to the children keeps it in
order, and reads the ballot word on the way. A child's lead over the next must never be negative, and an OR
of the leads is negative just when one of them is, so the test needs no branch.

A vertex has the leaves from ``start`` on, and each child ``part`` of them. Indices are unsigned to spare the
test for a negative one.
"""

import numpy as np
from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part

_POINT = 31  # binary places of a reciprocal


def first_violation(chips: Array, k: int, room: Array) -> tuple[int, int]:
    """Return the first index and the size of the highest, leftmost such subtree; (0, 0) if there is none.

    ``room`` is two rows of scratch, as long as the chips.
    """
    size = chips.size
    leaves = room[0]
    dealt = room[1]
    for leaf in range(size):
        leaves[uint64(chips[leaf])] = leaf
    received = np.empty(k + 1, np.int64)
    width = size  # the leaves under each vertex of this layer
    while width > 1:
        part = width // k
        reciprocal = (1 << _POINT) // part
        for start in range(0, size, width):
            if k == 2:
                is_ballot = _deal_to_two(leaves, dealt, start, part)
            else:
                is_ballot = _deal_to_many(leaves, dealt, start, part, reciprocal, received)
            if not is_ballot:
                return start, width
        leaves, dealt = dealt, leaves
        width = part
    return 0, 0


@kernel_part
def _deal_to_two(leaves: Array, dealt: Array, start: int, part: int) -> bool:
    """Deal a vertex's leaves to its two children, and tell whether that spells a ballot word."""
    middle = start + part
    left = start  # where each child's next leaf goes
    right = middle
    leads = 0
    for j in range(start, middle + part):
        leaf = leaves[uint64(j)]
        goes_right = int(leaf >= middle)
        place = left + ((right - left) & -goes_right)  # right or left, without a branch
        dealt[uint64(place)] = leaf
        left += 1 - goes_right
        right += goes_right
        leads |= (left - start) - (right - middle)
    return leads >= 0


@kernel_part
def _deal_to_many(
    leaves: Array, dealt: Array, start: int, part: int, reciprocal: int, received: Array
) -> bool:
    """Deal a vertex's leaves to its k children, and tell whether that spells a ballot word.

    ``received`` is scratch: entry c + 1 counts for child c, and entry 0 for a full child before the first.
    """
    k = received.size - 1
    received[0] = part
    for child in range(k):
        received[uint64(child + 1)] = 0
    leads = 0
    for j in range(start, start + k * part):
        leaf = leaves[uint64(j)]
        child = _quotient(int(leaf) - start, part, reciprocal)
        place = received[uint64(child + 1)]
        dealt[uint64(start + child * part + place)] = leaf
        received[uint64(child + 1)] = place + 1
        leads |= received[uint64(child)] - (place + 1)
    return leads >= 0


@kernel_part
def _quotient(number: int, divisor: int, reciprocal: int) -> int:
    """Return ``number // divisor`` by multiplying, which is faster than dividing."""
    estimate = (number * reciprocal) >> _POINT  # the quotient, or one less
    remainder = number - estimate * divisor
    return estimate + int(remainder >= divisor)
