"""Sequences that compute their entries on demand, and may be longer than ``len()`` allows."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Generic, SupportsIndex, TypeVar, overload

from chiptree.core import limits
from chiptree.core.errors import InputError, TooLargeError
from chiptree.core.integers import below, brief, described, integer

T = TypeVar("T", covariant=True)

_PROBES = 64  # places at which two long sequences are compared before they are walked


class LazySequence(ABC, Generic[T]):
    """An immutable sequence of distinct entries, each computed when it is asked for.

    It has indexing, slices, iteration and ``in``. A slice is lazy too. Its length is `size`, since ``len()``
    stops at 2^63.

    Examples
    --------
    >>> from chiptree import digit_reversal
    >>> descents = digit_reversal(2, 100).descent_set
    >>> descents.size == 2**99 - 1, descents[:3], 7 in descents
    (True, [2, 4, 6], False)
    """

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of entries, however large."""

    @property
    def ends(self) -> tuple[T, T]:
        """The first and the last entry."""
        return self[0], self[-1]

    def index(self, value: Any, /) -> int:
        """Find an entry.

        Parameters
        ----------
        value
            One of the entries; anything else is an `InputError`.

        Returns
        -------
        int
            Its index, from 0.
        """
        if (index := self._find(value)) is None:
            raise InputError(f"{described(value, width=60)} is not among the entries")
        return index

    @abstractmethod
    def _item(self, index: int) -> T:
        """Compute the entry at an index that is known to be in range."""

    def _items(self, indices: range) -> Iterator[T]:
        """Compute several entries. A subclass may know a quicker way than one by one."""
        return map(self._item, indices)

    @abstractmethod
    def _find(self, value: object) -> int | None:
        """Return the index of a value, or None if it is no entry."""

    def _lies_at(self, value: object, indices: range) -> bool:
        """Tell whether a value is the entry at one of these indices."""
        index = self._find(value)
        return index is not None and index in indices

    def _definition(self) -> object:
        """Return a short value that only sequences with the same entries share."""
        if is_dataclass(self):
            return type(self), [getattr(self, field.name) for field in fields(self)]
        return object()

    def _summary(self) -> str | None:
        """Describe the sequence if its entries are too slow to compute, or too long, for a ``repr``."""
        return None

    @overload
    def __getitem__(self, index: SupportsIndex) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> "LazySequence[T]": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "T | LazySequence[T]":
        """Compute an entry, or take a lazy slice."""
        if isinstance(index, slice):
            whole, indices = _source(self)
            try:
                return Slice(whole, indices[index])
            except (TypeError, ValueError) as error:
                raise InputError(str(error)) from None
        index = integer(index, "an index")
        if -self.size <= index < 0:
            index += self.size
        return self._item(below(index, self.size, "index"))

    def __iter__(self) -> Iterator[T]:
        return self._items(range(self.size))

    def __reversed__(self) -> Iterator[T]:
        return self._items(range(self.size)[::-1])

    def __contains__(self, value: object) -> bool:
        """Test a value without walking the entries."""
        return self._find(value) is not None

    def __bool__(self) -> bool:
        return self.size > 0

    def __len__(self) -> int:
        """Return `size` where Python allows it."""
        if self.size > sys.maxsize:
            raise TooLargeError(
                f"{brief(self.size)} entries are too many for len() or a list; use .size or a slice"
            )
        return self.size

    def __repr__(self) -> str:
        """Show the entries, those at both ends, or a summary."""
        summary = self._summary()
        return f"[{abbreviated(self, ', ')}]" if summary is None else f"<{summary}>"


class LazyList(LazySequence[T]):
    """A lazy sequence that equals any other sequence with the same entries."""

    def __eq__(self, other: object) -> bool:
        """Compare by value."""
        return same_entries(self, other) if is_sequence(other) else NotImplemented


class Increasing(LazyList[int]):
    """A lazy list of increasing integers. It also equals the set of them."""

    @abstractmethod
    def __contains__(self, value: object) -> bool:
        """Test a value directly."""

    def _find(self, value: Any) -> int | None:
        """Bisect."""
        if value not in self:
            return None
        low, high = 0, self.size - 1
        while low < high:
            middle = (low + high) // 2
            if self._item(middle) < value:
                low = middle + 1
            else:
                high = middle
        return low

    def _lies_at(self, value: Any, indices: range) -> bool:
        """Between two indices, it is enough to compare with the entries at both."""
        if not indices or abs(indices.step) > 1:
            return super()._lies_at(value, indices)
        first, last = sorted((indices[0], indices[-1]))
        return value in self and bool(self._item(first) <= value <= self._item(last))

    def __eq__(self, other: object) -> bool:
        """Compare by value, with a set too."""
        if isinstance(other, Set):
            return len(other) == self.size and all(value in self for value in other)
        return super().__eq__(other)


@dataclass(frozen=True, repr=False, eq=False)
class Integers(Increasing):
    """Increasing integers that are at hand already: a tuple, or a range of any length."""

    numbers: Sequence[int]

    @property
    def size(self) -> int:
        return length(self.numbers)

    def _item(self, index: int) -> int:
        return self.numbers[index]

    def _definition(self) -> object:
        """The numbers define themselves."""
        return self.numbers

    def __contains__(self, value: object) -> bool:
        return hasattr(value, "__index__") and value.__index__() in self.numbers


@dataclass(frozen=True, repr=False, eq=False)
class Slice(LazyList[T]):
    """The entries of a lazy sequence at a range of indices."""

    whole: LazySequence[T]
    indices: range

    @property
    def size(self) -> int:
        return length(self.indices)

    def _item(self, index: int) -> T:
        return self.whole._item(self.indices[index])

    def _items(self, indices: range) -> Iterator[T]:
        """Ask the whole sequence for all at once."""
        start, step = self.indices.start, self.indices.step
        return self.whole._items(
            range(start + indices.start * step, start + indices.stop * step, indices.step * step)
        )

    def _find(self, value: object) -> int | None:
        """Find the value in the whole sequence, and translate its index."""
        index = self.whole._find(value)
        return self.indices.index(index) if index is not None and index in self.indices else None

    def _summary(self) -> str | None:
        """A slice is as slow to show as its whole."""
        summary = self.whole._summary()
        return summary and f"{brief(self.size)} entries of {summary}"

    def __contains__(self, value: object) -> bool:
        """Test a value without walking the entries."""
        return self.whole._lies_at(value, self.indices)


def is_sequence(value: object) -> bool:
    """Tell whether a value is a sequence, lazy or not, and no text."""
    return isinstance(value, LazySequence | Sequence) and not isinstance(value, str | bytes | bytearray)


def length(entries: Sequence[Any] | LazySequence[Any]) -> int:
    """Measure a sequence, even one that is too long for ``len()``."""
    if isinstance(entries, range):
        return max(0, -((entries.start - entries.stop) // entries.step))
    return entries.size if isinstance(entries, LazySequence) else len(entries)


def same_entries(first: Any, second: Any) -> bool:
    """Compare two sequences by value. Where both are lazy, do not walk them if that can be avoided."""
    size = length(first)
    if size != length(second):
        return False
    if _same_definition(first, second):
        return True
    if size > limits.WALKED and not any(isinstance(each, list | tuple) for each in (first, second)):
        powers = [1 << size.bit_length() * i // _PROBES for i in range(_PROBES)]
        spread = [size * i // (_PROBES + 1) for i in range(_PROBES + 1)]
        if any(first[index] != second[index] for index in (*powers, *spread, size - 1)):
            return False
        instead = "They agree wherever they were tried; compare a shorter slice."
        limits.require(size, limits.WALKED, "comparing these sequences walks {} entries", instead)
    return all(a == b for a, b in zip(first, second, strict=True))


def abbreviated(entries: Any, separator: str, most: int = 32, shift: int = 0) -> str:
    """Join the entries of a sequence, or only those at both ends when there are more than ``most``."""

    def shown(part: Any) -> list[str]:
        return [brief(entry + shift) if isinstance(entry, int) else described(entry, str) for entry in part]

    size = length(entries)
    if size <= most:
        return separator.join(shown(entries))
    ends = 8 if size < 10**15 else 2
    return separator.join([*shown(entries[:ends]), "...", *shown(entries[-ends:])])


def _source(entries: Any) -> tuple[Any, range]:
    """Return the sequence that these entries are taken from, and their indices in it."""
    if isinstance(entries, Slice):
        return entries.whole, entries.indices
    return entries, range(length(entries))


def _same_definition(first: Any, second: Any) -> bool:
    """Tell whether two sequences are the same part of one thing, and so equal without a look."""
    (one, indices), (other, other_indices) = _source(first), _source(second)
    if indices != other_indices:
        return False
    return one is other or _definition(one) == _definition(other)


def _definition(entries: Any) -> object:
    """Return what defines a lazy sequence or a range; for any other, something that equals nothing."""
    if isinstance(entries, LazySequence):
        return entries._definition()
    return entries if isinstance(entries, range) else object()
