"""What the members of a family share: their chips, and the places that those fill."""

from collections.abc import Iterator
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError, OutOfRangeError
from chiptree.core.integers import below, brief, integer
from chiptree.core.lazy import Integers, is_sequence, length
from chiptree.game.configuration import Configuration, Site, distinct_chips, held
from chiptree.permutations.arrays import checked, first_value


class Frame(NamedTuple):
    """Inside chiptree a member is a *row*: its chips renumbered 0..N-1. A frame translates between them."""

    site: Site
    chips: Integers

    @classmethod
    def numbered(cls, site: Site) -> "Frame":
        """Put the chips 0, 1, 2, ... on a site."""
        return cls(site, Integers(range(length(site.places))))

    @property
    def size(self) -> int:
        """The number of chips."""
        return self.chips.size

    @property
    def from_zero(self) -> bool:
        """Whether the chips are 0..N-1, so that a member is its own row."""
        return not self.chips or self.chips[-1] == self.size - 1

    def members(self, rows: Array) -> Iterator[Configuration]:
        """Turn rows into configurations."""
        site, chips = self.site, self.chips.numbers
        if self.from_zero:
            return (held(row, site) for row in rows.tolist())
        return (held([chips[number] for number in row], site) for row in rows.tolist())

    def member(self, row: Array) -> Configuration:
        """Turn one row into a configuration."""
        return next(self.members(row.reshape(1, -1)))

    def row_of(self, candidate: Any) -> Array:
        """Turn these chips, in any order, into a row. Chips 0..N-1 may also be given as 1..N."""
        if is_sequence(candidate) and length(candidate) != self.size:
            raise self._other_size(length(candidate))
        if self.from_zero:
            row = checked(candidate)
            if row.size != self.size:
                raise self._other_size(row.size)
            return row - first_value(row)
        chips = distinct_chips(candidate)
        if len(chips) != self.size:
            raise self._other_size(len(chips))
        return np.array([self.number_of(chip) for chip in chips], np.int64)

    def number_of(self, chip: SupportsIndex) -> int:
        """Count the chips that are smaller than one of them."""
        if self.from_zero:
            return below(chip, self.size, "chip")
        if (label := integer(chip, "a chip")) not in self.chips:
            raise OutOfRangeError(f"there is no chip {brief(label)}: the chips are {self.chips}")
        return self.chips.numbers.index(label)

    def _other_size(self, size: int) -> InputError:
        """Make the error for a configuration that is too short or too long."""
        return InputError(f"the configuration has {brief(size)} chips, and the game has {brief(self.size)}")
