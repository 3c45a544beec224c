"""Lehmer codes in O(n log n) steps, with a Fenwick tree over the values."""

from collections.abc import Sequence


def encode(entries: Sequence[int]) -> tuple[int, ...]:
    """Count the smaller entries to the right of each entry; the entries lie in 1..n."""
    n = len(entries)
    seen = [0] * (n + 1)
    code = []
    for entry in reversed(entries):
        smaller, node = 0, entry - 1
        while node:
            smaller += seen[node]
            node &= node - 1
        code.append(smaller)
        while entry <= n:
            seen[entry] += 1
            entry += entry & -entry
    return tuple(reversed(code))


def decode(code: Sequence[int]) -> list[int]:
    """Return the permutation of 1..n with this code; the inverse of `encode`."""
    n = len(code)
    unused = [node & -node for node in range(n + 1)]
    entries = []
    for skip in code:
        node, step = 0, 1 << n.bit_length()
        while step := step >> 1:
            if node + step <= n:
                if unused[node + step] <= skip:
                    node += step
                    skip -= unused[node]
                else:
                    unused[node + step] -= 1
        entries.append(node + 1)
    return entries
