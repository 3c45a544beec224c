"""The hash of a long tuple of small integers, without making the tuple.

CPython mixes the hashes of the entries one after another, as xxHash does. `hash_as_tuple` checks that on a
short tuple before it relies on it.
"""

from collections.abc import Iterable

import numpy as np

from chiptree.core.arrays import Array
from chiptree.runtime.jit import compiled

_PRIME_1 = np.uint64(11400714785074694791)
_PRIME_2 = np.uint64(14029467366897019727)
_PRIME_5 = 2870177450012600261
_LENGTH_MASK = _PRIME_5 ^ 3527539


def hash_as_tuple(blocks: Iterable[Array]) -> int:
    """Return ``hash(tuple(...))`` of the non-negative entries of the blocks, each below 2^31."""
    if _mixed([np.arange(5)]) == hash(tuple(range(5))):
        return _mixed(blocks)
    return hash(tuple(entry for block in blocks for entry in block.tolist()))


def _mixed(blocks: Iterable[Array]) -> int:
    """Mix the entries, and then their number."""
    state, size = _PRIME_5, 0
    for block in blocks:
        state = int(compiled(_mix)(np.uint64(state), block))
        size += block.size
    unsigned = (state + (size ^ _LENGTH_MASK)) % 2**64
    signed = unsigned - 2**64 if unsigned >= 2**63 else unsigned
    return 1546275796 if signed == -1 else signed


def _mix(state: np.uint64, entries: Array) -> np.uint64:
    """Add each entry, rotate by 31 bits, and multiply."""
    for entry in entries:
        state += np.uint64(entry) * _PRIME_2
        state = (state << np.uint64(31)) | (state >> np.uint64(33))
        state *= _PRIME_1
    return state
