"""Ballot words: which child each chip of a vertex goes to, the smallest chip first.

A word has m of each letter 0..k-1, and no prefix has more of a letter than of the one before it.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from math import prod

from chiptree.core.integers import factorial, product


@cache
def count(k: int, m: int) -> int:
    """Count the words: the standard Young tableaux of a k by m rectangle, by the hook length formula."""
    if m == 1:
        return 1
    from flint import fmpz

    return int(fmpz(factorial(k * m)) // product([fmpz(i + 1).rising(m) for i in range(k)]))


def rank(k: int, word: Sequence[int]) -> int:
    """Return the place of a word in lexicographic order."""
    m = len(word) // k
    left, ways = [m] * k, count(k, m)
    before = 0
    for letter in word:
        for option, share in _options(left, ways):
            if option == letter:
                break
            before += share
        left[letter] -= 1
        ways = share
    return before


def unrank(k: int, m: int, place: int) -> list[int]:
    """Invert `rank`."""
    left, ways = [m] * k, count(k, m)
    word = []
    for _ in range(k * m):
        for letter, share in _options(left, ways):
            if place < share:
                word.append(letter)
                break
            place -= share
        left[word[-1]] -= 1
        ways = share
    return word


def through(k: int, m: int, letter: int, occurrence: int, position: int) -> list[int]:
    """Make a word with the given occurrence of a letter at the given position, both counted from 0.

    What must come earlier goes first and what must come later goes last; the rest fills the gap.
    """
    earlier = [a for a in range(letter + 1) for _ in range(occurrence + 1)][:-1]
    later = [a for a in range(letter, k) for _ in range(occurrence, m)][1:]
    free = [
        a for a in range(k) if a != letter for _ in range(m - occurrence - 1 if a < letter else occurrence)
    ]
    gap = position - len(earlier)
    return [*earlier, *free[:gap], letter, *free[gap:], *later]


def _options(left: list[int], ways: int) -> Iterator[tuple[int, int]]:
    """Share the ways to finish a word among its possible next letters, as a ratio of hook lengths."""
    hooks = [remaining + letter for letter, remaining in enumerate(left)]
    for letter, hook in enumerate(hooks):
        if left[letter] > (left[letter - 1] if letter else 0):
            gaps = [hook - other for other in hooks if other != hook]
            yield letter, ways * (hook * prod(gap - 1 for gap in gaps)) // (sum(left) * prod(gaps))
