"""Sequences for the OEIS: the values of a statistic, or a quantity over a range of chips."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, SupportsIndex

from chiptree.boards.board import Board, checked_board
from chiptree.boards.line import Line
from chiptree.boards.undirected_tree import UndirectedTree
from chiptree.core import limits
from chiptree.core.checks import instance, one_of
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal, integer
from chiptree.core.lazy import length
from chiptree.core.results import Fields, Report, Result
from chiptree.core.table import Table, csv_lines
from chiptree.game.unlabeled import play_unlabeled
from chiptree.questions.families import reachable
from chiptree.runtime.progress import tracked
from chiptree.strategies.values import descent_values, inversion_values

_OF_STRATEGIES = {("inversions", 3): "A381462", ("inversions", 4): "A381463", ("descents", 3): "A005836"}
# By the quantity, the board, the chips of the first term, and their step.
_OF_GAMES: dict[tuple[str, Board, int, int], str] = {
    ("count", Line(), 1, 2): "A282901",
    ("root-firings", UndirectedTree(2), 2, 2): "A376116",
    ("firings", UndirectedTree(2), 2, 2): "A376131",
    ("root-firings", UndirectedTree(3), 3, 3): "A378724",
    ("firings", UndirectedTree(3), 3, 3): "A378726",
}
_QUANTITIES: dict[str, Callable[..., int]] = {
    "count": lambda board, chips, **options: reachable(board, chips, **options).count,
    "firings": lambda board, chips: play_unlabeled(board, chips).move_count,
    "root-firings": lambda board, chips: play_unlabeled(board, chips).firings_at(board.root),
}


@dataclass(frozen=True, repr=False, eq=False)
class Terms(Result):
    """The terms of a sequence, which are found as you iterate over them. As text, it is an OEIS b-file.

    Made by `strategy_sequence` and `game_sequence`.

    Attributes
    ----------
    offset
        The index of the first term.
    oeis
        The number of the OEIS entry, if chiptree knows it. Otherwise None.
    """

    offset: int
    oeis: str | None
    _about: Fields
    _source: Callable[[], Iterable[int]]
    _most: int

    def first(self, count: SupportsIndex) -> "Terms":
        """Keep the first terms, such as those before a game that is too large.

        Parameters
        ----------
        count
            How many, at most.

        Returns
        -------
        Terms
            No game is played twice.
        """
        return replace(self, _most=min(self._most, integer(count, "count", 0)))

    def __iter__(self) -> Iterator[int]:
        return tracked(islice(self._source(), self._most), "Terms", self._most)

    def _report(self, first_chip: int) -> Report:
        about = dict(self._about)
        if "chips" in about:
            about["chips"] = about["chips"][: self._most]
        rows = enumerate(self, self.offset)
        return Report(
            {"oeis": self.oeis, "offset": self.offset, "terms": (term for _, term in rows)},
            table=lambda: Table(("n", "a(n)"), list(rows)),
            about=about,
            text=(f"{decimal(index)} {decimal(term)}\n" for index, term in rows),
            csv=csv_lines(("n", "a(n)"), rows),
        )

    def __repr__(self) -> str:
        return f"<Terms: up to {self._most:,}, from the index {self.offset}>"


def strategy_sequence(
    statistic: str,
    k: SupportsIndex = 2,
    n: SupportsIndex | None = None,
    *,
    scaled: bool = False,
    terms: SupportsIndex | None = None,
    offset: SupportsIndex = 1,
) -> Terms:
    """List the values that the strategies give a statistic, in increasing order.

    Parameters
    ----------
    statistic
        ``"inversions"`` or ``"descents"``.
    k, n, scaled
        As for `inversion_values` and `descent_values`.
    terms
        How many. By default 100; with n, all.
    offset
        The index of the first term.

    Returns
    -------
    Terms
        `write_result` makes a b-file of them.

    Examples
    --------
    >>> list(strategy_sequence("inversions", 3, terms=5))
    [0, 1, 3, 4, 5]
    """
    of_inversions = one_of(statistic, ("inversions", "descents"), "the statistic") == "inversions"
    values = (inversion_values if of_inversions else descent_values)(k, n, scaled=scaled)
    most = 100 if terms is None else integer(terms, "`terms=`", 0)
    if (bound := values.size_at_most) is not None:
        most = bound if terms is None else min(most, bound)
    instead = "Ask for fewer (`terms=`), or test one with `find_strategies`."
    limits.require(most, limits.VALUES, "that is up to {} terms", instead)
    entry = _OF_STRATEGIES.get((statistic, values.k)) if n is None and (scaled or of_inversions) else None
    return Terms(integer(offset, "the offset"), entry, {"k": values.k, "n": values.n}, values.__iter__, most)


def game_sequence(
    quantity: str, board: Board, chips: range, *, offset: SupportsIndex | None = None, **options: Any
) -> Terms:
    """Find a quantity of the game for each number of chips in a range.

    Parameters
    ----------
    quantity
        ``"count"``, of the stable configurations; ``"firings"``, in all; or ``"root-firings"``.
    board
        Any board.
    chips
        How many start on the root: an increasing ``range``.
    offset
        The index of the first term; by default ``chips.start // chips.step``.
    **options
        For ``"count"``: those of `reachable`.

    Returns
    -------
    Terms
        Each game is played when its term is first asked for, and is refused then if it is too large.

    Examples
    --------
    >>> list(game_sequence("count", Line(), range(1, 8, 2)))
    [1, 3, 12, 54]
    """
    find = _QUANTITIES[one_of(quantity, list(_QUANTITIES), "the quantity")]
    if not instance(chips, range, "chips") or chips.start < 0 or chips.step < 0:
        raise InputError("the range of chips must start at 0 or above, and increase")
    if options and quantity != "count":
        raise InputError(f"only the count is searched for, so only it takes the option {min(options)}")
    limits.require(length(chips), limits.VALUES, "that is {} terms", "Take a shorter range.")
    about = {"quantity": quantity, "board": checked_board(board).saved_form(()), "chips": chips}
    known: list[int] = []

    def terms() -> Iterator[int]:
        for index, count in enumerate(chips):
            if index == len(known):
                known.append(find(board, count, **options))
            yield known[index]

    first = chips.start // chips.step if offset is None else integer(offset, "the offset")
    entries = (entry for key, entry in _OF_GAMES.items() if key == (quantity, board, chips.start, chips.step))
    return Terms(first, next(entries, None), about, terms, len(chips))
