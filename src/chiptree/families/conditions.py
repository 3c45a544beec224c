"""What a filter asks of a member."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import comb
from typing import Any

import numpy as np

from chiptree.core.arrays import Array, Mask
from chiptree.core.checks import wrong_type
from chiptree.core.errors import InputError
from chiptree.core.integers import described, integer
from chiptree.families.statistic import Statistic, values_of_rows
from chiptree.game.configuration import Configuration, relative_order
from chiptree.permutations.patience_kernel import longest_increasing
from chiptree.permutations.permutation import Permutation
from chiptree.permutations.row_kernels import contains_pattern
from chiptree.runtime.jit import sized


class RowCondition(ABC):
    """A property that a configuration has or lacks, by the order of its chips alone."""

    @abstractmethod
    def on_rows(self, rows: Array) -> Mask:
        """Test the rows of an array."""

    def on_member(self, member: Configuration) -> bool:
        return bool(self.on_rows(relative_order(member).reshape(1, -1))[0])

    @property
    def spares_strategies(self) -> bool:
        """Whether `on_member` tests the configuration of a strategy without listing its chips."""
        return False


@dataclass(frozen=True)
class HasValue(RowCondition):
    """A statistic takes one of some values."""

    statistic: Statistic
    values: range | frozenset[int]

    @classmethod
    def of(cls, statistic: Statistic, wanted: object) -> "HasValue":
        """Take one value, a range, or any other collection of values."""
        if isinstance(wanted, range):
            return cls(statistic, wanted if wanted.step > 0 else wanted[::-1])
        if isinstance(wanted, str) or not (isinstance(wanted, Iterable) or hasattr(wanted, "__index__")):
            raise wrong_type(statistic.name, "an integer, a range or a set of integers", wanted)
        listed = wanted if isinstance(wanted, Iterable) else [wanted]
        return cls(statistic, frozenset(integer(value, f"a value of {statistic.name}") for value in listed))

    def accepts(self, values: Array) -> Mask:
        distinct, which = np.unique(values, return_inverse=True)
        return np.array([value in self.values for value in distinct.tolist()], bool)[which]

    def on_rows(self, rows: Array) -> Mask:
        return self.accepts(values_of_rows(self.statistic, rows))

    def on_member(self, member: Configuration) -> bool:
        """Compute the statistic, by a closed form if there is one."""
        return self.statistic(member) in self.values

    @property
    def spares_strategies(self) -> bool:
        """Whether the statistic has a closed form."""
        return self.statistic.of_strategy is not None


@dataclass(frozen=True)
class HasPattern(RowCondition):
    """Some chips lie in the relative order of a pattern; or, if not ``wanted``, none do."""

    pattern: Permutation
    wanted: bool

    @property
    def direction(self) -> int:
        """1 if the pattern increases, -1 if it decreases, and otherwise 0."""
        entries = list(self.pattern)
        return 1 if entries == sorted(entries) else -1 if entries == sorted(entries, reverse=True) else 0

    def on_rows(self, rows: Array) -> Mask:
        """Sort by patience for a monotone pattern, and otherwise backtrack."""
        if self.direction:
            found = sized(longest_increasing, 4 * rows.size)(rows, self.direction) >= len(self.pattern)
        else:
            steps = len(rows) * comb(rows.shape[1], min(len(self.pattern), 3))
            found = sized(contains_pattern, steps)(rows, self._nearest(-1), self._nearest(1))
        return np.asarray(found == self.wanted)

    def _nearest(self, side: int) -> Array:
        """For each entry, find the earlier one that is nearest to it in value on one side; -1 for none."""
        positions = []
        for i, entry in enumerate(self.pattern):
            gaps = [(side * (earlier - entry), j) for j, earlier in enumerate(self.pattern[:i])]
            positions.append(min(((gap, j) for gap, j in gaps if gap > 0), default=(0, -1))[1])
        return np.array(positions, np.int64)


@dataclass(frozen=True)
class HasChip(RowCondition):
    """A chip, numbered from 0, lies at one of some indices."""

    chip: int
    indices: Sequence[int]

    def on_rows(self, rows: Array) -> Mask:
        return np.asarray((rows[:, list(self.indices)] == self.chip).any(axis=1))

    def on_member(self, member: Any) -> bool:
        """A lazy configuration finds a chip at once."""
        if isinstance(member, tuple):
            return super().on_member(member)  # type: ignore[arg-type]
        return member.index(self.chip) in self.indices

    @property
    def spares_strategies(self) -> bool:
        """A strategy tells where a chip goes."""
        return True


@dataclass(frozen=True)
class Satisfies:
    """The user's function is true of the member. It needs the member itself, and not its row."""

    predicate: Callable[[Any], object]

    def on_member(self, member: Configuration) -> bool:
        return verdict_of(self.predicate, (member,), lambda: described(member))


Condition = RowCondition | Satisfies


def verdict_of(
    predicate: Callable[..., object], arguments: tuple[object, ...], case: Callable[[], str]
) -> bool:
    """Call a user's predicate. If it fails, or forgets to answer, say on which case."""
    try:
        answer = predicate(*arguments)
        if answer is not None:
            return bool(answer)
    except Exception as error:
        error.add_note(f"while checking {case()}")
        raise
    raise InputError(f"the predicate returned None for {case()}; it must return True or False")
