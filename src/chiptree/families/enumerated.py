"""Families that are filtered and combined by visiting their members, and the families that this gives."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from operator import and_, or_, sub
from typing import Any

import numpy as np

from chiptree.core import limits, seeds
from chiptree.core.arrays import Array, Mask
from chiptree.core.errors import InputError
from chiptree.families.conditions import Condition, RowCondition
from chiptree.families.enumeration import has_long_strategies, visit
from chiptree.families.family import BLOCK, Family, Operation, frame_of, has_rows, narrowed, play_to, unlisted
from chiptree.families.frame import Frame, no_start
from chiptree.game.configuration import Configuration, require_increasing_piles
from chiptree.game.plays import Play, play_on

FindWitness = Callable[[Configuration], Play | None]

_INSTEAD = "Use a smaller family, or look at some `samples` of it."
_RANKED = 10_000  # members that are quick to rank one by one
_OPERATORS: dict[Operation, Callable[[Family, Family], Family]] = {"&": and_, "|": or_, "-": sub}


class Enumerable(Family):
    """A family that answers by enumeration whatever it has no better way to answer."""

    _all_reachable = False  # whether it is known that a play ends in every member

    def _narrowed(self, conditions: Sequence[Condition]) -> Family:
        """Test every member, unless they are very many and there is another way."""
        if (other_form := self._better_form()) is not None:
            return narrowed(other_form, conditions)
        on_rows = [condition for condition in conditions if isinstance(condition, RowCondition)]
        if len(on_rows) < len(conditions):
            by_members = True
        else:
            by_members = all(each.spares_strategies for each in on_rows) and has_long_strategies(self)
        test = partial(_test_members, conditions) if by_members else partial(_test_rows, on_rows)
        kept, count = {}, 0
        for start, ranks in visit(self, test, by_members=by_members, instead=_INSTEAD):
            kept[start] = ranks
            count += ranks.size
            limits.require(count, limits.KEPT_MEMBERS, "at least {} members pass", "Ask for fewer.")
        return self._part(np.concatenate([np.empty(0, np.int64), *(kept[start] for start in sorted(kept))]))

    def _combined(self, operation: Operation, other: Family) -> Family:
        """Visit the members of the smaller family where that is enough."""
        few_to_look_up = operation == "&" and other.count * 1000 < self.count
        other_form = None if few_to_look_up and other.count <= _RANKED else self._better_form()
        if other_form is not None:
            return _OPERATORS[operation](other_form, other)
        if operation == "|":
            return self._union(other)
        if few_to_look_up:
            limits.require(
                other.count, limits.VALUES, "that looks up {} members", "Filter the families first."
            )
            return self._part(sorted(self.rank(member) for member in other if member in self))
        return self._narrowed([InFamily(other, wanted=operation == "&")])

    def _restricted(self, places: Sequence[int]) -> Family:
        """Visit every member, unless they are very many and there is another way."""
        if (other_form := self._better_form()) is not None:
            return other_form.restricted(places)
        by_members = has_long_strategies(self)
        if by_members:
            limits.require(self.count * len(places), limits.WALKED, "that looks up {} chips", _INSTEAD)
        find = partial(_patterns_of_members if by_members else _patterns_of_rows, places)
        parts: list[Array] = [np.empty((0, len(places)), np.int32)]
        for _, patterns in visit(self, find, by_members=by_members, instead=_INSTEAD):
            parts.append(patterns)
            if sum(map(len, parts)) > 2 * len(parts[0]):  # so that no pattern is sorted often
                parts = [_distinct(np.concatenate(parts))]
                limits.require(
                    parts[0].size, limits.OUTCOME_CHIPS, "the patterns have over {} chips", _INSTEAD
                )
        return Listed(Frame.of_patterns(len(places)), np.concatenate(parts), None)

    def _better_form(self) -> Family | None:
        """Return the same set as a diagram, if it has one and its members are slow to list."""
        if self.count * self.chips.size <= limits.QUICK_TO_LIST:
            return None
        other_form = unlisted(self)
        return None if other_form is self else other_form

    def _union(self, other: Family) -> Family:
        """Return the larger family if it has all members, and otherwise list them."""
        if other <= self and _needs_no_start_of(self, other):
            return self
        if other.board is not None and self <= other and _needs_no_start_of(other, self):
            return other
        if (other.board is not None or self.board is None) and self.count * 1000 < other.count:
            return other | self  # the larger one may be a diagram
        chips = (self.count + other.count) * self.chips.size
        limits.require(chips, limits.ARRAY, "the union would list {} chips", "Filter the families first.")
        rows = np.concatenate([all_rows(self), all_rows(other)])
        frame = frame_of(self).joined(frame_of(other))
        return Listed(frame, rows, EitherWitness(frame, (self, other)))

    def _part(self, ranks: Sequence[int] | Array) -> Family:
        """Keep the members with these increasing ranks."""
        return Subfamily(self, ranks)

    def _landing_counts(self) -> Array:
        """Count by enumeration, once."""
        return self._enumerated_landings

    @cached_property
    def _enumerated_landings(self) -> Array:
        size = require_landing_table(self)
        parts = visit(self, _count_landings, by_members=False, instead=_INSTEAD)
        return sum((counts for _, counts in parts), np.zeros((size, size), np.int64))


class Subfamily(Enumerable):
    """Some members of a family, kept by their ranks. They stay what they are in the whole."""

    def __init__(self, whole: Family, ranks: Sequence[int] | Array) -> None:
        """Take increasing ranks."""
        self._whole = whole
        self._ranks: Array = np.asarray(ranks, np.int64 if whole.count < 2**63 else object)

    @property
    def size(self) -> int:
        return self._ranks.size

    @property
    def about(self) -> str:
        return f"chosen {self._whole.about.removeprefix('chosen ')}"

    def rank(self, member: Any) -> int:
        """Rank the member in the whole, and look that up."""
        whole_rank = self._whole.rank(member)
        index = bisect_left(self._ranks, whole_rank)
        if index == self.size or self._ranks[index] != whole_rank:
            raise InputError(f"that is not among the {self.about}")
        return index

    @property
    def _frame(self) -> Frame:
        return frame_of(self._whole)

    def _part(self, ranks: Sequence[int] | Array) -> Family:
        """Refer to the whole, and not to this part of it."""
        return Subfamily(self._whole, self._ranks[np.asarray(ranks, np.int64)])

    def _item(self, index: int) -> Configuration:
        return self._whole.unrank(self._ranks[index])

    def _items(self, indices: range) -> Iterator[Configuration]:
        """Keep lazy members lazy."""
        if self and not isinstance(self._item(0), tuple):
            return map(self._item, indices)
        return super()._items(indices)

    def _samples(self, count: int, seed: int) -> Iterator[Configuration]:
        """Keep lazy members lazy."""
        rng = seeds.generator(seed)
        return (self._item(rng.randrange(self.size)) for _ in range(count))

    def _rows(self, start: int, stop: int) -> Array:
        """Build the stretches of the whole in which the ranks lie close, and pick from those."""
        ranks, rows = self._ranks[start:stop], []
        worth_a_jump = max(1, BLOCK // 8 // max(self.chips.size, 1))
        for close in np.split(ranks, np.flatnonzero(np.diff(ranks) > worth_a_jump) + 1):
            offsets, passed = (close - close[0]).astype(np.int64), 0
            for block in self._whole.blocks(close[0], close[-1] + 1):
                low, high = np.searchsorted(offsets, [passed, passed + len(block)])
                rows.append(block[offsets[low:high] - passed])
                passed += len(block)
        return np.concatenate(rows)

    def _has_rows(self, rows: Array) -> Mask:
        """Look the rows up among the members' own."""
        return has_rows(self._listed, rows)

    @cached_property
    def _listed(self) -> Family:
        """The members as a list of rows."""
        chips = self.size * self.chips.size
        limits.require(chips, limits.ARRAY, "comparing would list {} chips", "Filter the family further.")
        return Listed(self._frame, all_rows(self), None)

    def _witness(self, member: Any) -> Play | None:
        return play_to(self._whole, member)


class Listed(Enumerable):
    """Configurations that are held as the rows of an array, in lexicographic order."""

    def __init__(self, frame: Frame, rows: Array, find_witness: FindWitness | None) -> None:
        """Sort the rows, and drop those that repeat."""
        self._own_frame, self._find_witness = frame, find_witness
        require_increasing_piles(frame.site, rows)
        self._keys, kept = np.unique(_sort_keys(rows), return_index=True)
        self._table = rows[kept].astype(np.int32)

    @property
    def size(self) -> int:
        return len(self._table)

    @property
    def about(self) -> str:
        return self._own_frame.about

    def rank(self, member: Any) -> int:
        row = self._own_frame.row_of(member).reshape(1, -1)
        if not self._has_rows(row)[0]:
            raise InputError(f"that is not among the {self.about}")
        return int(np.searchsorted(self._keys, _sort_keys(row))[0])

    @property
    def _frame(self) -> Frame:
        return self._own_frame

    def _rows(self, start: int, stop: int) -> Array:
        return self._table[start:stop].copy()

    def _has_rows(self, rows: Array) -> Mask:
        """Bisect for all at once."""
        if not self.size:
            return np.zeros(len(rows), bool)
        keys = _sort_keys(rows)
        return np.asarray(self._keys[np.searchsorted(self._keys, keys) % self.size] == keys)

    def _witness(self, member: Any) -> Play | None:
        if self._find_witness is None:
            raise no_start(self._own_frame)
        return self._find_witness(self._own_frame.member(self._own_frame.row_of(member)))


@dataclass(frozen=True)
class InFamily(RowCondition):
    """The configuration is a member of a family; or, if not ``wanted``, it is none."""

    family: Family
    wanted: bool

    def on_rows(self, rows: Array) -> Mask:
        return np.asarray(has_rows(self.family, rows) == self.wanted)

    def on_member(self, member: Configuration) -> bool:
        return (member in self.family) == self.wanted

    @property
    def spares_strategies(self) -> bool:
        """A family of lazy members compares them by their strategies."""
        return True


@dataclass(frozen=True)
class EitherWitness:
    """Finds a play for a member of a union, from the start of either part."""

    frame: Frame
    parts: tuple[Family, Family]

    def __call__(self, member: Configuration) -> Play | None:
        """Ask first the part that has the member, which spares the other a search."""
        board, parts = self.frame.site.board, [part for part in self.parts if frame_of(part).starts]
        if board is None or not parts:
            raise no_start(self.frame)
        for part in sorted(parts, key=lambda part: member not in part):
            if (played := play_to(part, member)) is not None:
                return play_on(board, played)
        return None


def all_rows(family: Family) -> Array:
    """List every member as a row of one array, which has its width even if there is none."""
    return np.concatenate([np.empty((0, family.chips.size), np.int32), *family.blocks()])


def whole_and_ranks(family: Family) -> tuple[Family, Array | None]:
    """Return the family of which this one is a part, and its ranks there; or itself, and None."""
    if not isinstance(family, Subfamily):
        return family, None
    whole, outer = whole_and_ranks(family._whole)
    return whole, family._ranks if outer is None else outer[family._ranks]


def require_landing_table(family: Family) -> int:
    """Return the number of chips, and refuse too many for a table of chip against place."""
    size, instead = family.chips.size, "Ask about one chip or one vertex of `Outcomes` or `Strategies`."
    limits.require(size * size, limits.LANDING_CELLS, "the table of chip against place has {} cells", instead)
    return size


def _needs_no_start_of(family: Family, other: Family) -> bool:
    """Tell whether a family finds a play for each of its members that its union with another would."""
    if isinstance(family, Enumerable) and family._all_reachable:
        return True
    frame = frame_of(family)
    return frame.joined(frame_of(other)) is frame


def _sort_keys(rows: Array) -> Any:
    """View each row as one string of bytes, so that the strings sort as the rows do."""
    padded = np.zeros((len(rows), rows.shape[1] + 1), ">u1" if rows.shape[1] <= 256 else ">u4")
    padded[:, 1:] = rows  # the first column keeps an empty row from being an empty string
    return padded.view(f"V{padded.shape[1] * padded.itemsize}").ravel()


def _distinct(rows: Array) -> Array:
    return rows[np.unique(_sort_keys(rows), return_index=True)[1]]


def _patterns(chips: Array) -> Array:
    """Renumber each row 0, 1, 2, ... by size, and keep the distinct ones."""
    return _distinct(chips.argsort().argsort().astype(np.int32))


def _patterns_of_rows(places: Sequence[int], family: Family, ranks: range) -> Array:
    blocks = family.blocks(ranks.start, ranks.stop)
    return np.concatenate([_patterns(rows[:, list(places)]) for rows in blocks])


def _patterns_of_members(places: Sequence[int], family: Family, ranks: range) -> Array:
    """Ask lazy members for these chips alone."""
    members = family[ranks.start : ranks.stop]
    return _patterns(np.array([[member[place] for place in places] for member in members], object))


def _test_rows(conditions: Sequence[RowCondition], family: Family, ranks: range) -> Array:
    """Return those of the ranks whose rows meet all conditions."""
    passed, start = [], ranks.start
    for block in family.blocks(ranks.start, ranks.stop):
        rows, kept = block, np.arange(start, start + len(block))
        for condition in conditions:
            meets = condition.on_rows(rows)
            rows, kept = rows[meets], kept[meets]
        passed.append(kept)
        start += len(block)
    return np.concatenate(passed)


def _test_members(conditions: Sequence[Condition], family: Family, ranks: range) -> Array:
    """Return those of the ranks whose members meet all conditions."""
    members = zip(ranks, family[ranks.start : ranks.stop], strict=True)
    passed = [rank for rank, member in members if all(each.on_member(member) for each in conditions)]
    return np.array(passed, np.int64)


def _count_landings(family: Family, ranks: range) -> Array:
    """Count some members by chip and index."""
    size = family.chips.size
    counts = np.zeros(size * size, np.int64)
    for rows in family.blocks(ranks.start, ranks.stop):
        counts += np.bincount((np.arange(size) * size + rows).ravel(), minlength=size * size)
    return counts.reshape(size, size)
