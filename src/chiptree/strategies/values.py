"""The values that the inversions and the descents take, as increasing streams."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Set
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, islice
from typing import SupportsIndex

from chiptree.core import limits
from chiptree.core.digits import from_digits
from chiptree.core.integers import brief
from chiptree.families.closed_forms import formulas
from chiptree.strategies import power_sums
from chiptree.strategies.inverse import find_strategies

_HASHED = 2**16  # values


@dataclass(frozen=True, repr=False, eq=False)
class ValueSet(ABC):
    """Integers in increasing order, perhaps infinitely many. Iterate over it, or test with ``in``.

    Made by `inversion_values` and `descent_values`. A test with ``in`` does not list the values.

    Attributes
    ----------
    k
        The number of children of a vertex.
    n
        The length of the strategies; None for the infinite set that covers every n.
    size_at_most
        An upper bound on the number of values; None if there are infinitely many.

    Examples
    --------
    >>> from itertools import islice
    >>> list(islice(inversion_values(3), 8))
    [0, 1, 3, 4, 5, 9, 10, 12]
    """

    k: int
    n: int | None
    _unit: Fraction

    @abstractmethod
    def _multiples(self) -> Iterator[int]:
        """Yield the values as multiples of the unit, in increasing order."""

    @abstractmethod
    def _occurs(self, multiple: int, n: int) -> bool:
        """Tell whether some strategy of length n gives this multiple of the unit."""

    @abstractmethod
    def _length_at_most(self, n: int) -> int:
        """Bound the number of values for one n, without listing them."""

    @abstractmethod
    def _greatest(self, n: int) -> int:
        """Return the greatest multiple for one n."""

    @property
    def size_at_most(self) -> int | None:
        """An upper bound on the number of values; None if there are infinitely many."""
        return None if self.n is None else self._length_at_most(self.n)

    def _definition(self) -> tuple[object, ...]:
        """The first five values fix the statistic, k and the unit, and the greatest then fixes n."""
        return *islice(self, 5), None if self.n is None else self._greatest(self.n) * self._unit

    def __eq__(self, other: object) -> bool:
        """Compare by value: with a set, with an increasing sequence, or with other values."""
        if isinstance(other, ValueSet):
            return self._definition() == other._definition()
        if not isinstance(other, Set | list | tuple | range):
            return NotImplemented
        values = list(islice(self, len(other) + 1))
        return set(values) == other if isinstance(other, Set) else values == list(other)

    def __hash__(self) -> int:
        """Hash as the frozenset of the values does, unless they are very many."""
        values = frozenset(islice(self, _HASHED + 1))
        return hash(values if len(values) <= _HASHED else self._definition())

    def __iter__(self) -> Iterator[int]:
        """Yield the values in increasing order, perhaps for ever."""
        top, bottom = self._unit.as_integer_ratio()
        return (multiple * top // bottom for multiple in self._multiples())

    def __contains__(self, value: object) -> bool:
        """Decide whether one number occurs, without listing the smaller ones."""
        if not hasattr(value, "__index__"):
            return False
        multiple, rest = divmod(value.__index__() * self._unit.denominator, self._unit.numerator)
        # The values for n begin those for n + 1, so any n whose greatest value is large enough decides.
        enough = multiple.bit_length() // (self.k.bit_length() - 1) + 3
        return not rest and self._occurs(multiple, enough if self.n is None else min(self.n, enough))

    def __repr__(self) -> str:
        """Show the first 16 values as a set."""
        terms = [brief(term) for term in islice(self, 17)]
        return "{" + ", ".join(terms[:16] + ["..."] * (len(terms) > 16)) + "}"


class _Inversions(ValueSet):
    """The inversion counts, as multiples of (k-1)^2 k^n / 4."""

    def _multiples(self) -> Iterator[int]:
        """Extend the values layer by layer, by adding what one more entry of the code can give."""
        k, known = self.k, [0]
        yield 0
        for m in count(1) if self.n is None else range(1, self.n):
            shifts = [(k**m - k**e) // (k - 1) for e in range(m)]
            greatest = known[-1]  # whatever else this layer gives is known already (Proposition 4.6)
            fresh = sorted({value + shift for shift in shifts for value in known if value + shift > greatest})
            yield from fresh
            known += fresh

    def _occurs(self, multiple: int, n: int) -> bool:
        """Try to write the matching sum as n powers of k; one solution decides."""
        digits = power_sums.digits_to_split(self.k, n, multiple)
        return digits is not None and power_sums.one_solution(self.k, digits) is not None

    def _length_at_most(self, n: int) -> int:
        """Take the bound that has a closed form."""
        return formulas.inversion_values_at_most(self.k, n)

    def _greatest(self, n: int) -> int:
        """That of digit reversal."""
        return formulas.greatest_units(self.k, n)


class _Descents(ValueSet):
    """The descent counts, as multiples of k-1."""

    def _multiples(self) -> Iterator[int]:
        """Count through the supports in binary, and read each in base k (Theorem 5.3)."""
        for support in count() if self.n is None else range(self._length_at_most(self.n)):
            yield from_digits([int(bit) for bit in f"{support:b}"], self.k)

    def _occurs(self, multiple: int, n: int) -> bool:
        """Look for a strategy with so many descents."""
        return bool(find_strategies(self.k, n, descents=multiple * (self.k - 1)))

    def _length_at_most(self, n: int) -> int:
        """There is exactly one value for each support, a subset of 1..n-1."""
        return 1 << max(n - 1, 0)

    def _greatest(self, n: int) -> int:
        """That of the full support."""
        return formulas.repunit(self.k, max(n - 1, 0))


def inversion_values(k: SupportsIndex, n: SupportsIndex | None = None, *, scaled: bool = False) -> ValueSet:
    """Return A(k,n), the inversion counts of the stable configurations of all F_w.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    n
        The length of w. Without it, return the limit of A'(k,n), which is always scaled; each A'(k,n) begins
        the next (Proposition 4.6).
    scaled
        Return A'(k,n), which is A(k,n) in units of (k-1)^2 k^n / 4.

    Returns
    -------
    ValueSet
        The distinct values, in increasing order.

    Examples
    --------
    >>> inversion_values(3, 3), 10**30 in inversion_values(3)
    ({0, 27, 81, 108, 135}, False)
    """
    k, layers = limits.tree_size(k, 0 if n is None else n)
    unit = Fraction(1) if scaled or n is None else formulas.inversion_unit(k, layers)
    return _Inversions(k, None if n is None else layers, unit)


def descent_values(k: SupportsIndex, n: SupportsIndex | None = None, *, scaled: bool = False) -> ValueSet:
    """Return the descent counts of the stable configurations of all F_w.

    By Theorem 5.3, for n >= 1 they are the numbers of at most n-1 digits in base k, each 0 or k-1.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    n
        The length of w. Without it, return the counts that occur for any n.
    scaled
        Divide them by k-1.

    Returns
    -------
    ValueSet
        The distinct values, in increasing order.

    Examples
    --------
    >>> descent_values(3, 3)
    {0, 2, 6, 8}
    """
    k, layers = limits.tree_size(k, 0 if n is None else n)
    return _Descents(k, None if n is None else layers, Fraction(1 if scaled else k - 1))
