"""The permutations w of 1..n that define strategies."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Self, SupportsIndex, overload

from chiptree.core import limits, seeds
from chiptree.core.checks import several
from chiptree.core.digits import from_mixed, to_mixed
from chiptree.core.errors import InputError
from chiptree.core.integers import below, brief, factorial, integer
from chiptree.core.lazy import abbreviated
from chiptree.permutations import lehmer, notation, statistics

PermutationLike = str | Iterable[SupportsIndex]

_SHOWN = 256  # entries in a repr


class Permutation(tuple[int, ...]):
    """A permutation of 1..n in one-line notation. It is a tuple, so ``w[0]`` is the paper's w_1.

    ``v * w`` composes, the right factor first: it takes i to v(w(i)).

    Parameters
    ----------
    entries
        The integers 1..n in some order: a sequence, or text such as ``"231"`` or ``"2,3,1"``. From n=10 text
        needs separators.

    Raises
    ------
    InputError
        If the entries are no permutation of 1..n, or look like cycle notation.

    Examples
    --------
    >>> w = Permutation("45312")
    >>> w.lehmer_code, w.support, w.rank
    ((3, 3, 2, 0, 0), (1, 2, 3), 94)
    >>> print(w.inverse(), Permutation([1, 2, 4, 3]).reverse_complement())
    45312 2134
    >>> Permutation("213") * Permutation("132")
    Permutation('231')
    """

    __slots__ = ()

    def __new__(cls, entries: PermutationLike) -> Self:
        """Read and check the entries, unless they are a permutation already."""
        return entries if isinstance(entries, cls) else cls._trusted(notation.parse(entries))

    @classmethod
    def _trusted(cls, entries: Iterable[int]) -> Self:
        """Make one of entries that are known to be right."""
        return tuple.__new__(cls, entries)

    @classmethod
    def identity(cls, n: SupportsIndex) -> Self:
        """Make the permutation that moves nothing.

        Parameters
        ----------
        n
            The length, at least 0.

        Returns
        -------
        Permutation
            1, 2, ..., n.
        """
        return cls._trusted(range(1, _length(n) + 1))

    @classmethod
    def reversal(cls, n: SupportsIndex) -> Self:
        """Make the decreasing permutation, whose strategy gives `digit_reversal`.

        Parameters
        ----------
        n
            The length, at least 0.

        Returns
        -------
        Permutation
            n, ..., 2, 1.
        """
        return cls._trusted(range(_length(n), 0, -1))

    @classmethod
    def random(cls, n: SupportsIndex, *, seed: seeds.Seed = None) -> Self:
        """Draw one of the n! permutations uniformly.

        Parameters
        ----------
        n
            The length, at least 0.
        seed
            The same seed gives the same permutation.

        Returns
        -------
        Permutation
            A permutation of 1..n.
        """
        entries = list(cls.identity(n))
        seeds.generator(seed).shuffle(entries)
        return cls._trusted(entries)

    @classmethod
    def from_lehmer_code(cls, code: Iterable[SupportsIndex]) -> Self:
        """Invert `lehmer_code`.

        Parameters
        ----------
        code
            c_1, ..., c_n, with each c_i in 0..n-i.

        Returns
        -------
        Permutation
            The w in which c_i smaller entries lie to the right of w_i.

        Examples
        --------
        >>> Permutation.from_lehmer_code([3, 3, 2, 0, 0])
        Permutation('45312')
        """
        entries = [integer(entry, "an entry of a Lehmer code") for entry in several(code, "a Lehmer code")]
        for i, entry in enumerate(entries, 1):
            if not 0 <= entry <= len(entries) - i:
                raise InputError(
                    f"entry {i} of the Lehmer code is {brief(entry)}; it must lie in 0..{len(entries) - i}"
                )
        return cls._trusted(lehmer.decode(entries))

    @classmethod
    def unrank(cls, n: SupportsIndex, rank: SupportsIndex) -> Self:
        """Invert `rank`.

        Parameters
        ----------
        n
            The length, at least 0.
        rank
            From 0 to n! - 1.

        Returns
        -------
        Permutation
            The one that has so many before it in the lexicographic order of S_n.

        Examples
        --------
        >>> Permutation.unrank(5, 94)
        Permutation('45312')
        """
        n = _length(n)
        return cls._trusted(lehmer.decode(to_mixed(below(rank, factorial(n), "rank"), range(n, 0, -1))))

    @classmethod
    def valleys(cls, n: SupportsIndex) -> Iterator[Self]:
        """List the 2^(n-1) permutations that fall to 1 and then rise.

        Parameters
        ----------
        n
            The length. For 0 there is just the empty permutation.

        Yields
        ------
        Permutation
            Each valley, by the position of 1 from the left.

        Examples
        --------
        >>> [str(w) for w in Permutation.valleys(3)]
        ['123', '312', '213', '321']
        """
        n = _length(n)
        for length in range(max(n, 1)):
            for falling in combinations(range(n, 1, -1), length):
                yield cls._trusted([*falling, *sorted(set(range(1, n + 1)).difference(falling))])

    @property
    def lehmer_code(self) -> tuple[int, ...]:
        """For each entry, how many smaller entries lie to its right."""
        return lehmer.encode(self)

    @property
    def support(self) -> tuple[int, ...]:
        """The positions, from 1, where the Lehmer code is not 0."""
        return tuple(i for i, entry in enumerate(self.lehmer_code, 1) if entry)

    @property
    def rank(self) -> int:
        """The place of w in the lexicographic order of S_n, from 0."""
        return from_mixed(self.lehmer_code, range(len(self), 0, -1))

    @property
    def increasing_tail(self) -> tuple[int, ...]:
        """The longest suffix that increases."""
        return self[max((i for i in range(1, len(self)) if self[i - 1] > self[i]), default=0) :]

    @property
    def decreasing_tail(self) -> tuple[int, ...]:
        """The longest suffix that decreases."""
        return self[max((i for i in range(1, len(self)) if self[i - 1] < self[i]), default=0) :]

    @property
    def is_valley(self) -> bool:
        """Whether w falls to 1 and then rises."""
        return not any(a < b > c for a, b, c in zip(self, self[1:], self[2:], strict=False))

    @property
    def cycle_lengths(self) -> tuple[int, ...]:
        """The lengths of the cycles, longest first."""
        return tuple(sorted(statistics.cycle_lengths([entry - 1 for entry in self]), reverse=True))

    def inverse(self) -> Self:
        """Swap positions and entries.

        Returns
        -------
        Permutation
            The inverse, which has i in position w_i; both count from 1.

        Examples
        --------
        >>> Permutation("231").inverse()
        Permutation('312')
        """
        return self._trusted(i + 1 for i in sorted(range(len(self)), key=self.__getitem__))

    def reverse_complement(self) -> Self:
        """Return the paper's B(w): reverse w, then subtract each entry from n+1.

        The configurations of strategies are in the lexicographic order of B(w) (Theorem 3.3).

        Returns
        -------
        Permutation
            Its i-th entry, from 1, is n+1 - w_(n+1-i).

        Examples
        --------
        >>> Permutation("2341").reverse_complement()
        Permutation('4123')
        """
        return self._trusted(len(self) + 1 - entry for entry in reversed(self))

    def dominates(self, other: PermutationLike) -> bool:
        """Tell whether each entry of the Lehmer code is at least that of another permutation.

        Parameters
        ----------
        other
            A permutation of the same length.

        Returns
        -------
        bool
            If true, the configuration of w has at least as many inversions as that of the other.

        Examples
        --------
        >>> Permutation("45312").dominates("34125"), Permutation("213").dominates("132")
        (True, False)
        """
        other = Permutation(other)
        if len(other) != len(self):
            raise InputError(
                f"domination compares permutations of one length, not {len(self)} and {len(other)}"
            )
        return all(a >= b for a, b in zip(self.lehmer_code, other.lehmer_code, strict=True))

    @overload  # type: ignore[override]
    def __mul__(self, other: "Permutation") -> "Permutation": ...
    @overload
    def __mul__(self, other: SupportsIndex) -> tuple[int, ...]: ...
    def __mul__(self, other: "Permutation | SupportsIndex") -> tuple[int, ...]:
        """Compose, the right factor first: ``(v * w)`` takes i to v(w(i)). An integer repeats the tuple."""
        if not isinstance(other, Permutation):
            return tuple(self) * other
        if len(other) != len(self):
            raise InputError(f"only permutations of one length compose, not {len(self)} and {len(other)}")
        return self._trusted(self[entry - 1] for entry in other)

    def __str__(self) -> str:
        """Write the one-line notation in full."""
        return notation.one_line_notation(self)

    def __repr__(self) -> str:
        """Write the one-line notation, without its middle if it is very long."""
        return f"Permutation('{self if len(self) <= _SHOWN else abbreviated(self, ',')}')"


def as_pattern(entries: PermutationLike) -> Permutation:
    """Read a permutation that serves as a pattern, and call it one in an error."""
    return unchecked_permutation(notation.parse(entries, "pattern"))


def unchecked_permutation(entries: Iterable[int]) -> Permutation:
    """Make a permutation of entries that are known to be 1..n in some order."""
    return Permutation._trusted(entries)


def _length(n: SupportsIndex) -> int:
    """Check n against the limits on the length of a strategy."""
    return limits.tree_size(2, n)[1]
