"""Sequences that compute their entries on demand, and may be longer than ``len()`` allows."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Generic, SupportsIndex, TypeVar, overload

from chiptree.core.errors import InputError, TooLargeError
from chiptree.core.integers import below, brief, integer

T = TypeVar("T")


class LazySequence(ABC, Generic[T]):
    """An immutable sequence with indexing, slices and iteration. Its length is ``size``."""

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of entries, however large."""

    @abstractmethod
    def _item(self, index: int) -> T:
        """Compute the entry at an index that is known to be in range."""

    @property
    def ends(self) -> tuple[T, T]:
        """The first and the last entry."""
        return self[0], self[-1]

    def _items(self, indices: range) -> Iterator[T]:
        return map(self._item, indices)

    @overload
    def __getitem__(self, index: SupportsIndex) -> T: ...
    @overload
    def __getitem__(self, index: slice) -> "LazySequence[T]": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "T | LazySequence[T]":
        if isinstance(index, slice):
            try:
                return Slice(self, range(self.size)[index])
            except (TypeError, ValueError) as error:
                raise InputError(str(error)) from None
        index = integer(index, "an index")
        return self._item(below(index + self.size if -self.size <= index < 0 else index, self.size, "index"))

    def __iter__(self) -> Iterator[T]:
        return self._items(range(self.size))

    def __reversed__(self) -> Iterator[T]:
        return self._items(range(self.size)[::-1])

    def __bool__(self) -> bool:
        return self.size > 0

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise TooLargeError(
                f"{brief(self.size)} entries are too many for len() or a list; use .size or a slice"
            )
        return self.size

    def __repr__(self) -> str:
        return f"[{abbreviated(self, ', ')}]"


class LazyList(LazySequence[T]):
    """A lazy sequence that equals any list, tuple or range with the same entries."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LazySequence | list | tuple | range):
            return NotImplemented
        if type(other) is type(self) and self._definition() == other._definition():
            return True
        size = other.size if isinstance(other, LazySequence) else len(other)
        return self.size == size and all(a == b for a, b in zip(self, other, strict=True))

    def _definition(self) -> list[object]:
        return [getattr(self, field.name) for field in fields(self)]  # type: ignore[arg-type]


@dataclass(frozen=True, repr=False, eq=False)
class Span(LazyList[int]):
    """A range of any length."""

    numbers: range

    @property
    def size(self) -> int:
        return max(0, -((self.numbers.start - self.numbers.stop) // self.numbers.step))

    def _item(self, index: int) -> int:
        return self.numbers[index]

    def __contains__(self, value: object) -> bool:
        return hasattr(value, "__index__") and value.__index__() in self.numbers


@dataclass(frozen=True, repr=False, eq=False)
class Slice(LazyList[T]):
    """The entries of a lazy sequence at a range of indices."""

    whole: LazySequence[T]
    indices: range

    @property
    def size(self) -> int:
        return Span(self.indices).size

    def _item(self, index: int) -> T:
        return self.whole._item(self.indices[index])

    def _items(self, indices: range) -> Iterator[T]:
        start, step = self.indices.start, self.indices.step
        return self.whole._items(
            range(start + indices.start * step, start + indices.stop * step, indices.step * step)
        )


def abbreviated(entries: LazySequence[T], separator: str, most: int = 32, shift: int = 0) -> str:
    """Join the entries, or only those at both ends when there are more than ``most``."""

    def shown(part: LazySequence[T]) -> list[str]:
        return [brief(entry + shift) if isinstance(entry, int) else str(entry) for entry in part]

    if entries.size <= most:
        return separator.join(shown(entries))
    ends = 8 if entries.size < 10**15 else 2
    return separator.join([*shown(entries[:ends]), "...", *shown(entries[-ends:])])
