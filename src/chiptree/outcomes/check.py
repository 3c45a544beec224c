"""Is a permutation an outcome? Exactly when the sorted chips of sibling subtrees increase entry by entry."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, SupportsIndex

import numpy as np

from chiptree.boards.tree import Leaves, Tree
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError, NoStrategyError
from chiptree.core.integers import arity, power
from chiptree.game.plays import Play, run
from chiptree.game.state import Game, Move, State
from chiptree.outcomes.check_kernel import first_violation
from chiptree.permutations.arrays import Values, chips_from_zero
from chiptree.permutations.permutation import Permutation
from chiptree.runtime.jit import sized
from chiptree.runtime.progress import tracked
from chiptree.strategies.inverse import strategy_of


class Obstruction(NamedTuple):
    """Two chips that show a permutation to be no outcome.

    Below ``vertex``, the ``place``-th smallest chip under ``child`` exceeds that under the next child.

    Attributes
    ----------
    vertex
        The children, each 1..k, that lead to it from the root.
    child
        The left one of two neighbouring children, from 1.
    place
        The position, from 1, among the sorted chips under each of the two.
    chips
        The larger chip, under ``child``, and the smaller, under the next; numbered as they were given.
    """

    vertex: tuple[int, ...]
    child: int
    place: int
    chips: tuple[int, int]


@dataclass(frozen=True, eq=False)
class OutcomeCheck:
    """Whether a permutation is an outcome, and why. It is true exactly when the configuration is reachable.

    Made by `check_outcome`.

    Attributes
    ----------
    k, n
        The tree is k-ary, and there are k^n chips.
    first_chip
        0 or 1: the number of the smallest chip, as the configuration was given.
    reachable
        Whether some legal play ends in the configuration.
    obstruction, reason
        An `Obstruction`, and the same in words; None if the configuration is reachable.
    strategy
        The w whose F_w gives the configuration, or None.
    """

    k: int
    n: int
    first_chip: int
    obstruction: Obstruction | None
    _chips: Array = field(repr=False)

    @property
    def reachable(self) -> bool:
        """Whether some legal play ends in the configuration."""
        return self.obstruction is None

    @property
    def reason(self) -> str | None:
        """The obstruction in words."""
        if self.obstruction is None:
            return None
        vertex, child, place, (larger, smaller) = self.obstruction
        return (
            f"at vertex {Tree(self.k).name(vertex)}, the chips under child {child} have {larger} in place "
            f"{place} when sorted, which exceeds {smaller} in that place under child {child + 1}"
        )

    @cached_property
    def strategy(self) -> Permutation | None:
        """The w whose F_w gives the configuration, if there is one."""
        try:
            return strategy_of(self.k, self._chips, self.n, self.first_chip)
        except NoStrategyError:
            return None

    def witness(self) -> Play:
        """Find a play that ends in the configuration.

        Layer by layer, each vertex fires the i-th smallest chips of its k subtrees together.

        Returns
        -------
        Play
            From all chips on the root, with the chips numbered from 0.

        Raises
        ------
        InputError
            If the configuration is not reachable.
        TooLargeError
            If the play has too many moves to record.

        Examples
        --------
        >>> check_outcome(2, [0, 2, 1, 3]).witness().moves[0]
        Move(vertex=(), chips=(0, 1))
        """
        if not self.reachable:
            raise InputError(f"no play gives this configuration: {self.reason}")
        length = require_playable(self.k, self.n)
        return run(
            Game(State.initial(Tree(self.k), self._chips.size)), tracked(self._moves(), "Playing", length)
        )

    def _moves(self) -> Iterator[Move]:
        """Fire the i-th smallest chips of the k subtrees together."""
        for depth in range(self.n):
            subtrees = np.sort(self._chips.reshape(self.k**depth, self.k, -1))
            for vertex, fired in zip(Leaves(self.k, depth), subtrees, strict=True):
                yield from (Move(vertex, tuple(chips)) for chips in fired.T.tolist())

    def __eq__(self, other: object) -> bool:
        """Two checks are equal when they judged the same chips, numbered alike, on the same tree."""
        if not isinstance(other, OutcomeCheck):
            return NotImplemented
        alike = (self.k, self.first_chip) == (other.k, other.first_chip)
        return alike and np.array_equal(self._chips, other._chips)

    def __hash__(self) -> int:
        return hash((self.k, self.n, self.first_chip, self.obstruction))

    def __bool__(self) -> bool:
        """Be true exactly when the configuration is reachable."""
        return self.reachable


def check_outcome(k: SupportsIndex, configuration: Values) -> OutcomeCheck:
    """Decide whether legal play from k^n chips on the root of the directed tree can end in a permutation.

    It can exactly when, at every vertex, the sorted chips of the k subtrees increase entry by entry from left
    to right.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    configuration
        The chips on the leaves from left to right: a permutation of k^n chips, numbered from 0 or from 1.

    Returns
    -------
    OutcomeCheck
        True if it can, and then it gives a witness. Otherwise it names an obstruction at a highest vertex
        that has one.

    Raises
    ------
    InputError
        If the configuration is no permutation, or its length is no power of k.

    Examples
    --------
    >>> check_outcome(2, [0, 3, 1, 2]).obstruction
    Obstruction(vertex=(), child=1, place=2, chips=(3, 2))
    >>> check_outcome(2, [1, 3, 2, 4]).strategy
    Permutation('21')
    """
    k = arity(k)
    chips, n, first = chips_from_zero(k, configuration)
    room = np.empty((2, chips.size), np.int32)  # NumPy asks for huge pages, and Numba does not
    start, width = sized(first_violation, 2 * n * chips.size)(chips, k, room) if n else (0, 0)
    room[0] = chips
    obstruction = None
    if width:
        subtrees = np.sort(chips[start : start + width].reshape(k, -1))
        child, place = map(int, np.argwhere(subtrees[:-1] > subtrees[1:])[0])
        vertex = tuple(start // k**e % k + 1 for e in reversed(range(n)) if k**e >= width)
        pair = int(subtrees[child, place]) + first, int(subtrees[child + 1, place]) + first
        obstruction = Obstruction(vertex, child + 1, place + 1, pair)
    return OutcomeCheck(k, n, first, obstruction, room[0])


def play_to_outcome(k: int, n: int, configuration: Values) -> Play | None:
    """Find a play that ends in an order of k^n chips; None if it is no outcome."""
    require_playable(k, n)
    checked = check_outcome(k, configuration)
    return checked.witness() if checked.reachable else None


def require_playable(k: int, n: int) -> int:
    """Return the length of a play from k^n chips, or refuse one that is too long to record."""
    length = n * power(k, n) // k
    limits.require(length, limits.MOVES, "the play takes {} moves", "Use a smaller n for a move list.")
    return length
