"""Where a chip can land under the strategies F_w (Proposition 3.2)."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import SupportsIndex

from chiptree.core import limits
from chiptree.core.digits import from_digits, to_digits
from chiptree.core.integers import below, factorial, power
from chiptree.core.lazy import LazyList, LazySequence


@dataclass(frozen=True, repr=False, eq=False)
class Rearrangements(LazyList[int]):
    """The numbers whose base-k digits are ``digits`` (sorted) in some order, in increasing order."""

    k: int
    digits: tuple[int, ...]

    @cached_property
    def size(self) -> int:
        from flint import fmpz

        repeats = prod(fmpz(factorial(count)) for count in Counter(self.digits).values())
        return int(fmpz(factorial(len(self.digits))) // repeats)

    def __contains__(self, value: object) -> bool:
        n = len(self.digits)
        if not hasattr(value, "__index__") or not 0 <= (number := value.__index__()) < power(self.k, n):
            return False
        return tuple(sorted(to_digits(number, self.k, n))) == self.digits

    def _item(self, index: int) -> int:
        if index in (0, self.size - 1):
            return from_digits(self.digits[::-1] if index else self.digits, self.k)
        left, ways, chosen = Counter(self.digits), self.size, []
        for places in range(len(self.digits), 0, -1):
            for digit, count in left.items():
                if index < (share := ways * count // places):
                    chosen.append(digit)
                    break
                index -= share
            left[chosen[-1]] -= 1
            ways = share
        return from_digits(chosen, self.k)


def landing_places(k: SupportsIndex, n: SupportsIndex, chip: SupportsIndex) -> LazySequence[int]:
    """List, lazily, the indices at which some F_w leaves the chip. Their number is ``.size``.

    >>> places = landing_places(2, 3, 1)
    >>> places, places.size
    ([1, 2, 4], 3)
    """
    k, n = limits.tree_size(k, n)
    return Rearrangements(k, tuple(sorted(to_digits(below(chip, power(k, n), "chip"), k, n))))
