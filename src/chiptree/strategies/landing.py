"""Which chips reach a vertex, and where a chip lands, under some F_w (Propositions 3.1 and 3.2)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from chiptree.core import limits
from chiptree.core.digits import digits_if_any, from_digits
from chiptree.core.integers import brief, factorial, power, product
from chiptree.core.lazy import Increasing
from chiptree.permutations.permutation import Permutation, unchecked_permutation


@dataclass(frozen=True, repr=False, eq=False)
class Containing(Increasing):
    """The numbers of n digits in base k that have all of ``digits`` (sorted) among theirs, increasing."""

    k: int
    n: int
    digits: tuple[int, ...]

    @cached_property
    def size(self) -> int:
        """The number of ways to fill n places so that all the needed digits occur."""
        return self._ways(Counter(self.digits), self.n)

    def __contains__(self, value: object) -> bool:
        """Compare the digits of a number with the needed ones, as multisets."""
        digits = digits_if_any(value, self.k, self.n)
        return digits is not None and Counter(self.digits) <= Counter(digits)

    @property
    def ends(self) -> tuple[int, int]:
        """The least entry, which is padded with 0s, and the greatest, which is padded with k-1."""
        free = self.n - len(self.digits)
        return from_digits(self.digits, self.k), from_digits((self.k - 1,) * free + self.digits[::-1], self.k)

    def _summary(self) -> str | None:
        """Finding an entry takes a count for each of its digits, so only short ones are shown."""
        if self.n * min(self.k, self.n) <= 64:
            return None
        return f"the numbers of {self.n} digits in base {brief(self.k)} with given digits"

    def _item(self, index: int) -> int:
        """Choose the digits from the left, by counting the ways to go on from each."""
        if index in (0, self.size - 1):
            return self.ends[index > 0]
        needed, ways, chosen = Counter(self.digits), self.size, []
        for places in range(self.n, 0, -1):
            for digits, share in self._runs(needed, places, ways):
                if index < (digits.stop - digits.start) * share:
                    break
                index -= (digits.stop - digits.start) * share
            chosen.append(digits[index // share])
            needed = needed - Counter(chosen[-1:])
            ways, index = share, index % share
        return from_digits(chosen, self.k)

    def _runs(self, needed: Counter[int], places: int, ways: int) -> Iterator[tuple[range, int]]:
        """Yield runs of next digits, in order, with the ways to go on from each digit of the run."""
        tight, start = needed.total() == places, 0
        spare = 0 if tight else self._ways(needed, places - 1)
        for digit, count in needed.items():
            yield range(start, digit), spare
            share = ways * count // places if tight else self._ways(needed - Counter([digit]), places - 1)
            yield range(digit, start := digit + 1), share
        yield range(start, self.k), spare

    def _ways(self, needed: Counter[int], places: int) -> int:
        """Multiply the exponential generating functions of the digits, each from its least count on."""
        from flint import fmpq, fmpq_poly, fmpz

        free = places - needed.total()
        if not needed:
            return power(self.k, places)
        limits.require(
            free, limits.FACTORED_LAYERS, "counting over {} free digits", "Test one chip with `in`."
        )
        series = fmpq_poly([fmpq(power(self.k - len(needed), j), factorial(j)) for j in range(free + 1)])
        for count in needed.values():
            series = (
                series * fmpq_poly([fmpq(1, fmpz(count + 1).rising(j)) for j in range(free + 1)])
            ).truncate(free + 1)
        return int(
            (series[free] * factorial(places) / product([factorial(count) for count in needed.values()])).p
        )


def witness(digits: Sequence[int], path: Sequence[int]) -> Permutation | None:
    """Return a w that sends the chip with these digits down this path, or None."""
    if sorted(digits) != sorted(child - 1 for child in path):
        return None
    places, layers = (sorted(range(len(path)), key=order.__getitem__) for order in (digits, path))
    return unchecked_permutation(place + 1 for _, place in sorted(zip(layers, places, strict=True)))
