"""What the members of a family share: their chips, the places that those fill, and where they started."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from chiptree.boards.fragment import Fragment
from chiptree.boards.registry import stands_for
from chiptree.core.arrays import Array
from chiptree.core.errors import EndlessGameError, InputError, OutOfRangeError
from chiptree.core.integers import below, brief, integer
from chiptree.core.lazy import Integers, is_sequence, length
from chiptree.game.configuration import Configuration, Places, Site, distinct_chips, held
from chiptree.game.state import State, heights, state_on
from chiptree.game.unlabeled import resting_places
from chiptree.permutations.arrays import checked, first_value


class Frame(NamedTuple):
    """Inside chiptree a member is a *row*: its chips renumbered 0..N-1. A frame translates between them."""

    site: Site
    chips: Integers

    @classmethod
    def numbered(cls, site: Site) -> "Frame":
        """Put the chips 0, 1, 2, ... on a site."""
        return cls(site, Integers(range(length(site.places))))

    @classmethod
    def of_patterns(cls, size: int) -> "Frame":
        """Put the chips 0, 1, 2, ... on no board."""
        return cls.numbered(Site.at_rest(None, size))

    @property
    def size(self) -> int:
        return self.chips.size

    @property
    def about(self) -> str:
        """What any members are, in words."""
        about = f"configurations of {self.size} chips"
        return about if self.site.board is None else f"{about} on the {self.site.board}"

    @property
    def from_zero(self) -> bool:
        """Whether the chips are 0..N-1, so that a member is its own row."""
        return not self.chips or self.chips[-1] == self.size - 1

    @property
    def starts(self) -> list[State]:
        """The states from which a play is sought. One whose chips come to rest elsewhere is left out."""
        board = self.site.board
        if board is None:
            return []
        starts = self.site.starts or [State(board, {board.root: self.chips})]
        return [start for start in starts if _rests_on(start, self.site.places)]

    def joined(self, other: "Frame") -> "Frame":
        """Add the starts of a frame on the `same_places`, or on no board. It is this one if none is added."""
        board = self.site.board
        if board is None or other.site.board is None:
            return other if other.site.board is not None else self
        if isinstance(board, Fragment) and not isinstance(other.site.board, Fragment):
            return other.joined(self)  # the other starts may lie beyond the fragment
        if self.site.starts == other.site.starts:
            return self
        own = self.starts
        added = [start for start in map(partial(state_on, board), other.starts) if start not in own]
        return Frame(replace(self.site, starts=(*own, *added)), self.chips) if added else self

    def require_fit(self, other: "Frame", is_union: bool) -> None:
        """Refuse a frame with other chips; for a union, also one on other places."""
        if self.chips != other.chips:
            raise InputError(f"the families have different chips: {self.chips} and {other.chips}")
        on_boards = self.site.board is not None and other.site.board is not None
        if is_union and on_boards and not same_places(self.site, other.site):
            raise InputError(
                f"a union needs the same places on one board, not {self.site.describe()} and "
                f"{other.site.describe()}; move the members of one over with `family_of`"
            )

    def members(self, rows: Array) -> Iterator[Configuration]:
        site, chips = self.site, self.chips.numbers
        if self.from_zero:
            return (held(row, site) for row in rows.tolist())
        return (held([chips[number] for number in row], site) for row in rows.tolist())

    def member(self, row: Array) -> Configuration:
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
        return InputError(f"the configuration has {brief(size)} chips, and the game has {brief(self.size)}")


def same_places(one: Site, other: Site) -> bool:
    """Tell whether two sites are one. A board that has been through a file keeps only its names."""
    if one.board == other.board or one.board is None or other.board is None:
        return one == other
    if not (stands_for(one.board, other.board) or stands_for(other.board, one.board)):
        return False
    return list(map(one.board.name, one.places)) == list(map(other.board.name, other.places))


def no_start(frame: Frame) -> InputError:
    """Make the error for a play that is asked of a frame without `Frame.starts`."""
    if frame.site.board is None:
        return InputError(
            "these configurations lie on no board, so no play ends in them; give `board=`, or, if they are "
            "patterns, ask the family that was restricted"
        )
    return InputError(
        "no play from the root leaves chips on these places; give `family_of` the state that they "
        "started from"
    )


def _rests_on(start: State, places: Places) -> bool:
    """Tell whether the chips of a state come to rest on some places."""
    try:
        return places == resting_places(start.board, heights(start))
    except EndlessGameError:
        return False
