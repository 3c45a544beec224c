"""What the family of strategies and the family of outcomes have in common."""

from dataclasses import dataclass
from functools import cached_property
from typing import SupportsIndex

from chiptree.boards.tree import Leaves, Tree
from chiptree.core import limits
from chiptree.core.integers import brief
from chiptree.families.enumerated import Enumerable
from chiptree.families.family import Family
from chiptree.families.frame import Frame
from chiptree.game.configuration import Site


@dataclass(frozen=True, init=False, repr=False, eq=False)
class TreeFamily(Enumerable):
    """A family with one of k^n chips on each leaf of the directed tree."""

    k: int
    n: int
    _all_reachable = True

    def __init__(self, k: SupportsIndex, n: SupportsIndex) -> None:
        for name, value in zip("kn", limits.tree_size(k, n), strict=True):
            object.__setattr__(self, name, value)

    @property
    def about(self) -> str:
        return f"{type(self).__name__.lower()}, k = {brief(self.k)}, n = {self.n}"

    @cached_property
    def _frame(self) -> Frame:
        """The chips from 0, on the leaves."""
        return Frame.numbered(Site(Tree(self.k), Leaves(self.k, self.n)))

    def __bool__(self) -> bool:
        """The sorted configuration is always a member."""
        return True

    def _is_surely(self, other: Family) -> bool:
        """Two of one kind are equal if their parameters are."""
        alike = isinstance(other, type(self)) or isinstance(self, type(other))
        return alike and isinstance(other, TreeFamily) and (self.k, self.n) == (other.k, other.n)

    def __eq__(self, other: object) -> bool:
        """Two such families compare without a count: they differ, unless they are alike or very small."""
        if not isinstance(other, TreeFamily):
            return super().__eq__(other)
        if self.chips.size <= 4 or max(self.n, other.n) <= 1:
            return self.chips == other.chips and self.count == other.count
        return self._is_surely(other)

    __hash__ = Enumerable.__hash__

    def __repr__(self) -> str:
        return f"{type(self).__name__}(k={brief(self.k)}, n={self.n})"
