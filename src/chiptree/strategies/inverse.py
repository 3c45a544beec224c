"""Which strategies give this value, this descent set, or this configuration?"""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.checks import several
from chiptree.core.digits import from_digits, from_mixed, to_digits, to_mixed
from chiptree.core.errors import InputError, NoStrategyError
from chiptree.core.integers import arity, exact_log, excerpt, integer, power, product
from chiptree.core.lazy import LazyList
from chiptree.families.closed_forms import formulas
from chiptree.permutations.arrays import Values, chips_from_zero
from chiptree.permutations.permutation import Permutation, unchecked_permutation
from chiptree.strategies import power_sums
from chiptree.strategies.configuration import StableConfiguration
from chiptree.strategies.descent_set import DescentSet, last_nonzero


class Matches(LazyList[Permutation]):
    """The strategies that were found: a lazy list of `Permutation`, in a fixed but unspecified order.

    Made by `find_strategies`. It is true if there is any. Neither that test nor ``in`` needs a count.

    Attributes
    ----------
    count
        How many there are.
    witness
        One of them, or None. It is found without counting.
    """

    @property
    def count(self) -> int:
        """How many there are."""
        return self.size

    @property
    @abstractmethod
    def witness(self) -> Permutation | None:
        """One of them, or None. It is found without counting."""

    @abstractmethod
    def _fits(self, code: Sequence[int]) -> bool:
        """Tell whether the strategy with this Lehmer code has what was asked for."""

    @abstractmethod
    def _rank(self, code: Sequence[int]) -> int:
        """Return the index of a strategy that fits."""

    def _find(self, value: Any) -> int | None:
        return self._rank(Permutation(value).lehmer_code) if value in self else None

    def _summary(self) -> str | None:
        """Finding a long strategy by its index takes a count."""
        return "the strategies that were found" if self.witness and len(self.witness) > 20 else None

    def __contains__(self, strategy: object) -> bool:
        """Test a strategy by its Lehmer code, without counting."""
        try:
            return self._fits(Permutation(strategy).lehmer_code) and bool(self)  # type: ignore[arg-type]
        except InputError:
            return False

    def __bool__(self) -> bool:
        """Tell whether there is any, without counting."""
        return self.witness is not None

    def __repr__(self) -> str:
        """Show one of them, since the count may be slow."""
        return f"<Matches: {excerpt(str(self.witness))} and any others>" if self else "<Matches: none>"


@dataclass(frozen=True, repr=False, eq=False)
class _WithInversions(Matches):
    """The w with so many inversions. Each is a way to write the number ``digits`` as n powers of k."""

    k: int
    digits: tuple[int, ...]

    @cached_property
    def witness(self) -> Permutation | None:
        """The strategy of the one solution that is sure to be feasible if any is."""
        exponents = power_sums.one_solution(self.k, list(self.digits))
        return None if exponents is None else _from_exponents(exponents)

    @property
    def size(self) -> int:
        """The number of solutions. They are counted only if there is one."""
        return self._solutions.count if self else 0

    def _fits(self, code: Sequence[int]) -> bool:
        """Add up the powers of k that the code stands for, and compare the sum."""
        powers = [1 - coefficient for coefficient in formulas.inversion_coefficients(code)]
        return len(code) == len(self.digits) and from_digits(powers, self.k) == from_digits(
            self.digits[::-1], self.k
        )

    def _rank(self, code: Sequence[int]) -> int:
        """Rank the exponents of the code."""
        return self._solutions.rank([m - entry for m, entry in enumerate(reversed(code))])

    @cached_property
    def _solutions(self) -> power_sums.Solutions:
        """The ways to write the sum, prepared once for counting and ranking."""
        return power_sums.Solutions(self.k, list(self.digits))

    def _item(self, index: int) -> Permutation:
        """Unrank the exponents, and turn them into a strategy."""
        return _from_exponents(self._solutions.unrank(index))


@dataclass(frozen=True, repr=False, eq=False)
class _WithSupport(Matches):
    """The w whose Lehmer code has a given support, which is what fixes the descents (Theorem 5.1)."""

    supported: tuple[bool, ...]

    @property
    def witness(self) -> Permutation | None:
        """The strategy whose code is 1 on the support; None if the support holds the last position."""
        return (
            None if self.supported[-1:] == (True,) else Permutation.from_lehmer_code(map(int, self.supported))
        )

    @cached_property
    def size(self) -> int:
        """The product of n-i over the support, since the entries of a code are independent."""
        return product(self._choices())

    def _fits(self, code: Sequence[int]) -> bool:
        """Compare where the code is not 0."""
        return tuple(map(bool, code)) == self.supported

    def _rank(self, code: Sequence[int]) -> int:
        """Read the entries of the code, less 1 on the support, as mixed digits."""
        return from_mixed([max(entry - 1, 0) for entry in code], self._choices())

    def _choices(self) -> list[int]:
        """Count the values that each entry of the code can take: n-i on the support, and 1 elsewhere."""
        return [len(self.supported) - i if inside else 1 for i, inside in enumerate(self.supported, 1)]

    def _item(self, index: int) -> Permutation:
        """Write the index in mixed digits, and add 1 on the support to get the code."""
        return Permutation.from_lehmer_code(
            map(int.__add__, to_mixed(index, self._choices()), self.supported)
        )


_NONE = _WithSupport((True,))  # the last entry of a code is always 0


def find_strategies(
    k: SupportsIndex,
    n: SupportsIndex,
    *,
    inversions: SupportsIndex | None = None,
    descents: SupportsIndex | None = None,
    descent_set: Iterable[SupportsIndex] | None = None,
) -> Matches:
    """Find the w whose configuration has exactly this many inversions or descents, or this descent set.

    Give exactly one of the three. The n! strategies are not enumerated.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    n
        The length of w.
    inversions
        The number of pairs of chips with the larger on the left.
    descents
        The number of chips that exceed the next.
    descent_set
        Each i, from 1, such that the i-th chip exceeds the next.

    Returns
    -------
    Matches
        The permutations w of 1..n, as a lazy list. It is empty if there is none.

    Examples
    --------
    >>> found = find_strategies(2, 3, inversions=6)
    >>> found.count, sorted(map(str, found))
    (2, ['231', '312'])
    >>> sorted(map(str, find_strategies(2, 3, descent_set=[4])))
    ['213', '312']
    """
    k, n = limits.tree_size(k, n)
    if [inversions is None, descents is None, descent_set is None].count(False) != 1:
        raise InputError("give exactly one of inversions, descents and descent_set")
    if inversions is not None:
        units, rest = divmod(4 * integer(inversions, "inversions"), (k - 1) ** 2 * power(k, n))
        digits = None if rest else power_sums.digits_to_split(k, n, units)
        return _NONE if digits is None else _WithInversions(k, tuple(digits))
    if descents is not None:
        return _with_descent_count(k, n, integer(descents, "descents"))
    if isinstance(descent_set, DescentSet) and (descent_set.k, len(descent_set.supported)) == (k, n):
        return _WithSupport(descent_set.supported)
    assert descent_set is not None
    return _with_descent_set(
        k, n, {integer(place, "a descent") for place in several(descent_set, "descent_set")}
    )


def recover_strategy(k: SupportsIndex, configuration: Values) -> Permutation:
    """Find the w whose F_w gives a configuration. There is at most one.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    configuration
        The k^n chips on the leaves, from left to right. They may be numbered from 0 or from 1.

    Returns
    -------
    Permutation
        The strategy, a permutation of 1..n.

    Raises
    ------
    NoStrategyError
        If no strategy gives the configuration. The message gives the reason.
    InputError
        If the configuration is no permutation, or its length is no power of k.

    Examples
    --------
    >>> recover_strategy(2, [0, 4, 1, 5, 2, 6, 3, 7])
    Permutation('231')
    """
    k = arity(k)
    if isinstance(configuration, StableConfiguration) and (w := with_arity(k, configuration)) is not None:
        return w
    return strategy_of(k, *chips_from_zero(k, configuration))


def with_arity(k: int, c: StableConfiguration) -> Permutation | None:
    """Return the w that gives the same chips on the k-ary tree, if any, without listing them."""
    if k == c.k:
        return c.strategy
    if (n := exact_log(c.size, k)) is None:
        return None
    exponents = [exact_log(c[power(k, n - i)], k) for i in range(1, n + 1)]
    w = [n - exponent for exponent in exponents if exponent is not None]
    return Permutation(w) if len(w) == n and StableConfiguration(k, w) == c else None


def strategy_of(k: int, chips: Array, n: int, first_chip: int) -> Permutation:
    """Read w off the chips at the indices k^(n-i), which are k^(n-w_i), and compare the rest."""
    entries = []
    for i in range(1, n + 1):
        chip = int(chips[k ** (n - i)])
        if (exponent := exact_log(chip, k)) is None:
            kind = f"one more than a power of {k}" if first_chip else f"a power of {k}"
            raise NoStrategyError(
                f"every F_w leaves {kind} at index {k ** (n - i)}, but chip {chip + first_chip} is there"
            )
        entries.append(n - exponent)
    c, start = StableConfiguration(k, unchecked_permutation(entries)), 0
    for expected in c.chunks():
        if (wrong := np.flatnonzero(expected != chips[start : start + expected.size])).size:
            index = start + int(wrong[0])
            raise NoStrategyError(
                f"the chips at the indices that are powers of {k} fit only w = {c.strategy}, which leaves "
                f"chip {c[index] + first_chip} at index {index}, not chip {chips[index] + first_chip}"
            )
        start += expected.size
    return c.strategy


def _with_descent_count(k: int, n: int, count: int) -> Matches:
    """By Theorem 5.3 the digits of the count, lowest first, are k-1 on the support and 0 elsewhere."""
    if not 0 <= count < power(k, n):
        return _NONE
    digits = to_digits(count, k, n)[::-1]
    return _WithSupport(tuple(map(bool, digits))) if set(digits) <= {0, k - 1} else _NONE


def _with_descent_set(k: int, n: int, places: set[int]) -> Matches:
    """Each descent names an entry of the support (Theorem 5.1); the set must hold all that these give."""
    chips = power(k, n)
    if not all(0 < place < chips for place in places):
        return _NONE
    support = {last_nonzero(to_digits(place, k, n)) for place in places}
    supported = tuple(i in support for i in range(n))
    return _WithSupport(supported) if formulas.descent_count(k, supported) == len(places) else _NONE


def _from_exponents(exponents: Sequence[int]) -> Permutation:
    """Build the w whose code has the entry m - e_m at m places from its end."""
    return Permutation.from_lehmer_code([m - e for m, e in enumerate(exponents)][::-1])
