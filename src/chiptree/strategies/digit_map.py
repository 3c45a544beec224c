"""Sequences made by moving the digits of the index to other places."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.digits import digits_if_any, from_digits, to_digits
from chiptree.core.integers import brief, power
from chiptree.core.lazy import LazyList

_BLOCK = 2**14  # entries that stay in the cache
_CHUNK = 2**17


@dataclass(frozen=True, repr=False, eq=False)
class DigitMap(LazyList[int]):
    """Entry j is ``template`` with the i-th digit of j written at ``places[i]``, from 0 on the left.

    The template has 0 at those places.
    """

    k: int
    template: tuple[int, ...]
    places: tuple[int, ...]

    @cached_property
    def size(self) -> int:
        """The number of ways to choose the digits that move."""
        return power(self.k, len(self.places))

    @cached_property
    def bound(self) -> int:
        """A number above every entry."""
        return power(self.k, len(self.template))

    def _item(self, index: int) -> int:
        """Write the digits of the index into the template."""
        digits = list(self.template)
        for place, digit in zip(self.places, to_digits(index, self.k, len(self.places)), strict=True):
            digits[place] = digit
        return from_digits(digits, self.k)

    def _items(self, indices: range) -> Iterator[int]:
        """List many entries by whole blocks."""
        return self.entries(indices)

    def _find(self, value: object) -> int | None:
        """Move the digits back."""
        return self.index_of(value)

    def _definition(self) -> object:
        """If the digits of the index stay at the end and in order, the entries are a range."""
        if self.places == tuple(range(len(self.template) - len(self.places), len(self.template))):
            return range(self._item(0), self._item(0) + self.size)
        return super()._definition()

    def _summary(self) -> str | None:
        """Very long entries take too long to write."""
        return f"{brief(self.k)}^{len(self.places)} chips" if len(self.template) > 20_000 else None

    def entries(self, indices: range) -> Iterator[int]:
        """Yield the entries at some indices."""
        if indices.step != 1 or not indices[64:]:
            return map(self._item, indices)
        return (entry for chunk in self.chunks(indices.start, indices.stop) for entry in chunk.tolist())

    def index_of(self, value: object) -> int | None:
        """Return the index of a value, or None if it is no entry."""
        if (digits := digits_if_any(value, self.k, len(self.template))) is None:
            return None
        moved = [digits[place] for place in self.places]
        for place in self.places:
            digits[place] = 0
        return from_digits(moved, self.k) if tuple(digits) == self.template else None

    def to_array(self, dtype: Any) -> Array:
        """Build all entries, as shifted copies of one block that stays in the cache."""
        out = np.empty(self.size, dtype)
        low = self._low_digits(_BLOCK)
        if low == 0 and self.places:  # k is larger than a block
            start = 0
            for chunk in self._progressions(0, self.size, dtype):
                out[start : start + chunk.size] = chunk
                start += chunk.size
            return out
        block = self._sums(self.places[len(self.places) - low :], dtype)
        shifts = self._sums(self.places[: len(self.places) - low], dtype) + out.dtype.type(self._item(0))
        np.add(shifts[:, None], block, out=out.reshape(-1, block.size))
        return out

    def chunks(self, start: int, stop: int) -> Iterator[Array]:
        """Yield a run of entries in bounded arrays: of int64, or of Python's integers if they are long."""
        dtype = np.int64 if self.bound < 2**63 else object
        low = self._low_digits(_CHUNK if dtype is np.int64 else 256)
        if low == 0 and self.places:
            yield from self._progressions(start, stop, dtype)
            return
        block = self._sums(self.places[len(self.places) - low :], dtype)
        for base in range(start - start % block.size, stop, block.size):
            yield block[max(start - base, 0) : min(stop - base, block.size)] + self._item(base)

    def _progressions(self, start: int, stop: int, dtype: Any) -> Iterator[Array]:
        """For a large k: while only the last digit changes, the entries rise in equal steps."""
        step = self._weight(self.places[-1])
        while start < stop:
            length = min(stop - start, self.k - start % self.k, _CHUNK)
            yield np.arange(length, dtype=dtype) * step + self._item(start)
            start += length

    def _low_digits(self, most: int) -> int:
        """Count the last digits of the index that together take at most so many values."""
        count = 0
        while count < len(self.places) and self.k ** (count + 1) <= most:
            count += 1
        return count

    def _weight(self, place: int) -> int:
        """Return what a digit 1 is worth at a place, counted from 0 on the left."""
        return power(self.k, len(self.template) - 1 - place)

    def _sums(self, places: Sequence[int], dtype: Any) -> Array:
        """List what the digits at these places can add up to, in the order of the index."""
        sums = np.zeros(1, dtype)
        for place in reversed(places):
            sums = np.add.outer(np.arange(self.k, dtype=dtype) * self._weight(place), sums).ravel()
        return sums
