"""Judge a list of configurations: which are reachable, why the others are not, and what the list lacks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board
from chiptree.boards.tree import Tree
from chiptree.core.arrays import Array
from chiptree.core.checks import instance, several
from chiptree.core.errors import InputError
from chiptree.core.integers import arity, below
from chiptree.core.results import Block, Report, Result, without_none
from chiptree.core.table import Table
from chiptree.families.family import Family, frame_of
from chiptree.families.statistic import Statistic, values_of_rows
from chiptree.families.statistics import measures_of
from chiptree.game.plays import Play
from chiptree.game.state import State
from chiptree.outcomes.check import Obstruction, OutcomeCheck, check_outcome
from chiptree.permutations.arrays import checked, first_value, integer_array
from chiptree.questions.families import family_of, reachable
from chiptree.questions.fields import site_fields
from chiptree.runtime.progress import tracked

Row = dict[str, Any]

_BATCH = 512  # chips
_ALWAYS = [
    "inversions",
    "descents",
    "major-index",
    "fixed-points",
    "longest-increasing",
    "longest-decreasing",
]


@dataclass(frozen=True, repr=False, eq=False)
class ListCheck(Result):
    """Which configurations of a list are reachable. It is true exactly when all are.

    Made by `check_configurations`.

    Attributes
    ----------
    family
        All that legal play reaches on the board. None if no board was given.
    witness_files
        For the table: the file in which the witness of each was saved, if any were.
    """

    family: Family | None
    _k: int
    _configurations: Sequence[Array]
    _rows: Sequence[Row]
    witness_files: Sequence[str | None] = ()

    @property
    def reachable(self) -> tuple[bool, ...]:
        """For each configuration, whether some legal play ends in it."""
        return tuple(row["reachable"] for row in self._rows)

    @property
    def reasons(self) -> tuple[str | None, ...]:
        """For each configuration, why no play ends in it, or None. The chips are numbered from 0."""
        return tuple(row["reason"] for row in self._numbered(0))

    @cached_property
    def missing(self) -> Family:
        """The reachable configurations that the list lacks. It needs a board."""
        if self.family is None:
            raise InputError("to find what is missing, give `board=`")
        reached = [_member(self.family, chips) for chips in self._reached()]
        return self.family - family_of(reached) if reached else self.family

    def witness(self, index: SupportsIndex) -> Play | None:
        """Find a legal play that ends in one of the configurations.

        Parameters
        ----------
        index
            Its index in the list, from 0.

        Returns
        -------
        Play or None
            None if it is not reachable.
        """
        index = below(index, len(self._rows), "configuration")
        if not self._rows[index]["reachable"]:
            return None
        chips = self._configurations[index]
        if self.family is None:
            return check_outcome(self._k, chips).witness()
        return self.family.witness(_member(self.family, chips))

    def _reached(self) -> list[Array]:
        return [chips for chips, wanted in zip(self._configurations, self.reachable, strict=True) if wanted]

    def _numbered(self, first_chip: int) -> Iterator[Row]:
        """Put each obstruction in words, with the chips numbered as they are shown."""
        files = self.witness_files or [None] * len(self._rows)
        for chips, row, file in zip(self._configurations, self._rows, files, strict=True):
            row = row | {"witness": file}
            if found := row.get("obstruction"):
                shown = _shifted(found, first_chip)
                row["reason"] = OutcomeCheck(self._k, row["n"], first_chip, shown, chips).reason
                row["obstruction"] = shown._asdict() | {"vertex": Tree(self._k).name(shown.vertex)}
            yield row

    def _report(self, first_chip: int) -> Report:
        rows = list(self._numbered(first_chip))
        about = (
            {"k": self._k, "first_chip": first_chip} if self.family is None else {"first_chip": first_chip}
        )
        hidden = ("obstruction",) if self.witness_files else ("obstruction", "witness")
        keys = [key for key in rows[0] if key not in hidden]
        table = Table((*about, *keys), [(*about.values(), *map(row.get, keys)) for row in rows])
        numbered = [(number, *row) for number, row in enumerate(table.rows, 1)]
        text: list[Block] = [Table(("configuration", *table.columns), numbered)]
        if len(rows) == 1:
            cells = about | {key: rows[0][key] for key in keys}
            if "strategy" in cells and cells["strategy"] is None:
                cells["strategy"] = "none"
            text = [without_none(cells)]
        fields = {}
        if (family := self.family) is not None:
            unreachable = self.reachable.count(False)
            missing = family.count - len({chips.tobytes() for chips in self._reached()})
            fields = site_fields(family, first_chip)
            fields |= {"count": family.count, "unreachable": unreachable, "missing": missing}
            totals = {"unreachable in the file": unreachable, "missing from the file": missing}
            text += ["\n", {"reachable in all": family.count} | totals]
        return Report(fields | {"results": iter(rows)}, table=table, about=about, text=text)

    def __bool__(self) -> bool:
        return all(self.reachable)

    def __repr__(self) -> str:
        return f"<ListCheck: {sum(self.reachable):,} of {len(self._rows):,} configurations are reachable>"


def check_configurations(
    configurations: Iterable[Any],
    board: Board | State | None = None,
    *,
    k: SupportsIndex | None = None,
    statistics: Iterable[str | Statistic] = (),
    **options: Any,
) -> ListCheck:
    """Tell of each configuration in a list whether legal play can end in it.

    Parameters
    ----------
    configurations
        Each a permutation of 0..N-1 or of 1..N, in reading order.
    board
        They are compared with all that play from its root reaches, and so must have one length. Without a
        board, each has k^n chips, and is judged on the directed tree by `check_outcome`, with no search.
        A `State` gives another start; its chips are taken as 0..N-1, in their order.
    k
        Without a board: the children of a vertex, by default 2.
    statistics
        For the table, beside the six that it always has.
    **options
        With a board: those of `reachable`.

    Returns
    -------
    ListCheck
        The answers, their reasons, and what is missing.

    Examples
    --------
    >>> from chiptree import Line
    >>> found = check_configurations([[0, 2, 1], [2, 1, 0]], Line())
    >>> found.reachable, list(found.missing)
    ((True, False), [(0, 1, 2), (1, 0, 2)])
    """
    if board is not None and k is not None:
        raise InputError("give a board or k, but not both")
    if board is None and options:
        raise InputError(f"the option {min(options)} is for a search, and so goes with a board")
    k = arity(2 if k is None else k)
    measures = measures_of([*_ALWAYS, *several(statistics, "statistics")])
    known = [instance(each, Statistic, "a statistic") for each in measures]
    wanted = {each.name.replace("-", "_"): each for each in known}
    listed = [integer_array(chips) for chips in several(configurations, "configurations")]
    if not listed:
        raise InputError("there is no configuration in the list")
    if board is None:
        family = None
    else:
        sizes = sorted({chips.size for chips in listed})
        if len(sizes) > 1:
            raise InputError(
                f"this mixes configurations of {sizes[0]} and {sizes[-1]} chips; check each size by itself"
            )
        listed = [checked(chips).astype(np.int64) for chips in listed]
        if isinstance(board, State) and (size := len(board.configuration)) != sizes[0]:
            raise InputError(f"a configuration has {sizes[0]} chips, and the start has {size}")
        game = (board.board, board) if isinstance(board, State) else (board, sizes[0])
        family = reachable(*game, **options)
        shared = frame_of(family).site.shared()
    judged = [
        _on_tree(k, chips) if family is None else _on_board(family, shared, chips)
        for chips in tracked(listed, "Checking", len(listed))
    ]
    listed = [chips - 1 if first_value(chips) else chips for chips in listed]
    measured = tracked(_statistics(listed, wanted), "Statistics", len(listed))
    rows = [answer | values | why for (answer, why), values in zip(judged, measured, strict=True)]
    return ListCheck(family, k, listed, rows)


def _statistics(listed: list[Array], wanted: dict[str, Statistic]) -> Iterator[Row]:
    """Measure each configuration. Short neighbours of one length are measured together."""
    for size, neighbours in groupby(listed, len):
        while batch := list(islice(neighbours, 1 + _BATCH // (size + 1))):
            rows = np.stack(batch) if len(batch) > 1 else batch[0].reshape(1, -1)
            columns = [values_of_rows(statistic, rows).tolist() for statistic in wanted.values()]
            yield from (dict(zip(wanted, values, strict=True)) for values in zip(*columns, strict=True))


def _on_tree(k: int, chips: Array) -> tuple[Row, Row]:
    """Return the answer, and why it is so. The chips of an obstruction are numbered from 0."""
    found = check_outcome(k, chips)
    if obstruction := found.obstruction:
        obstruction = _shifted(obstruction, -found.first_chip)
    answer = {"n": found.n, "reachable": found.reachable, "strategy": found.strategy}
    return answer, {"reason": None, "obstruction": obstruction}


def _shifted(obstruction: Obstruction, shift: int) -> Obstruction:
    larger, smaller = obstruction.chips
    return obstruction._replace(chips=(larger + shift, smaller + shift))


def _member(family: Family, numbers: Array) -> Any:
    """Give the chips 0..N-1 the names that they have in a family."""
    return numbers if frame_of(family).from_zero else frame_of(family).member(numbers)


def _on_board(family: Family, shared: list[int], chips: Array) -> tuple[Row, Row]:
    """Return the same from the family. Each of the places ``shared`` lies on one vertex with the next."""
    is_member = _member(family, chips - first_value(chips)) in family
    reason = None if is_member else "no legal play ends in it"
    if falls := [i for i in shared if chips[i] > chips[i + 1]]:
        reason = f"the indices {falls[0]} and {falls[0] + 1} share a vertex, so the smaller chip comes first"
    return {"reachable": is_member}, {"reason": reason}
