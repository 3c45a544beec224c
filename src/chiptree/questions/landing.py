"""Which chips land where, in any family, and how likely that is under a protocol."""

import os
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal
from chiptree.core.lazy import LazySequence
from chiptree.core.results import Report, Result
from chiptree.core.table import Table
from chiptree.engines.colours.engine import weighed_colourings
from chiptree.engines.levels.problem import Setup
from chiptree.engines.levels.resources import Resources, checkpoint_folder
from chiptree.engines.levels.weights import checked_protocol
from chiptree.families.family import count_landings, frame_of
from chiptree.game.configuration import Places
from chiptree.game.plays import start_fields
from chiptree.game.state import State
from chiptree.outcomes.family import Outcomes
from chiptree.questions.families import FamilyLike, as_family
from chiptree.questions.fields import place_fields, place_name
from chiptree.questions.order import ForcedOrder
from chiptree.runtime.progress import tracked
from chiptree.strategies.family import Strategies


@dataclass(frozen=True, repr=False, eq=False)
class LandingTable(Table, Result):
    """A `Table` with a row for each place, in reading order, and a column for each chip, from the smallest.

    Made by `landing_counts` and `landing_chances`. It equals any table with the same cells; `to_table`
    adds the columns that name the places.

    Attributes
    ----------
    board, places
        The board, or None for a list that lies on none; and the vertex of each row.
    chips
        The chip of each column.
    title
        What was counted or played, in words, for a heading.
    count
        The number of members, if the cells count them. Otherwise None.
    protocol
        How the play is drawn, if the cells are chances. Otherwise None.
    """

    board: Board | None
    places: Places
    chips: LazySequence[int]
    title: str
    count: int | None = None
    protocol: str | None = None
    _starts: tuple[State, ...] = ()

    def _report(self, first_chip: int) -> Report:
        fields: dict[str, object]
        if self.protocol is None:
            fields = {"count": self.count, "counts": iter(self.rows)}
        else:
            fields = {"protocol": self.protocol, "probabilities": iter(self.rows)}
        columns = ("index", "vertex", *(f"chip {decimal(chip + first_chip)}" for chip in self.chips))
        rows = [(i, place_name(self.board, place), *self.rows[i]) for i, place in enumerate(self.places)]
        about = place_fields(self.board, self.places) | start_fields(self._starts, first_chip)
        return Report({"first_chip": first_chip} | fields, table=Table(columns, rows), about=about)


@dataclass(frozen=True, repr=False)
class LandingRanges(Result):
    """The smallest and the largest chip that can lie at each place. Made by `landing_ranges`.

    Attributes
    ----------
    board, places
        The board, or None for a list that lies on none; and the vertex of each place.
    ranges
        For each place, those two chips. Not all between them need land there.
    heading
        What the table calls a vertex.
    """

    board: Board | None
    places: Places
    ranges: tuple[tuple[int, int], ...]
    heading: str = "vertex"
    _starts: tuple[State, ...] = field(default=(), compare=False)

    def _report(self, first_chip: int) -> Report:
        ranges = [(low + first_chip, high + first_chip) for low, high in self.ranges]
        rows = [(i, place_name(self.board, place), *ranges[i]) for i, place in enumerate(self.places)]
        table = Table(("index", self.heading, "smallest", "largest"), rows)
        about = place_fields(self.board, self.places) | start_fields(self._starts, first_chip)
        return Report({"first_chip": first_chip, "ranges": iter(ranges)}, table=table, about=about)

    def __repr__(self) -> str:
        return repr(self.to_table())


def landing_ranges(family: FamilyLike | ForcedOrder) -> LandingRanges:
    """Find the smallest and the largest chip that some member has at each place.

    Parameters
    ----------
    family
        A `Family`, a list of configurations, or one configuration. Or the `ForcedOrder` of a game, which
        reaches further than its family does.

    Returns
    -------
    LandingRanges
        A pair of chips for each place, in reading order.

    Examples
    --------
    >>> landing_ranges(Outcomes(2, 2)).ranges
    ((0, 0), (1, 2), (1, 2), (3, 3))
    """
    if isinstance(family, ForcedOrder):
        return LandingRanges(family.board, family.places, family.ranges, _starts=(family.start,))
    members = as_family(family, repeats=True)
    size = members.chips.size
    instead = "Ask about one with `Family.chips_reaching`."
    limits.require(size, limits.LISTED_LEAVES, "there are {} leaves", instead)
    if not members:
        raise InputError("the family is empty, so no chip lands anywhere")
    if isinstance(members, Strategies | Outcomes):
        ends = tuple(members.chips_reaching(leaf).ends for leaf in tracked(members.places, "Leaves", size))
        return LandingRanges(members.board, members.places, ends, "leaf")
    present = map(np.flatnonzero, count_landings(members))
    ends = tuple((members.chips[numbers[0]], members.chips[numbers[-1]]) for numbers in present)
    return LandingRanges(members.board, members.places, ends, _starts=frame_of(members).site.starts)


def landing_counts(family: FamilyLike) -> LandingTable:
    """Count the members that have each chip at each place.

    Parameters
    ----------
    family
        A `Family`, a list of distinct configurations, or one configuration.

    Returns
    -------
    LandingTable
        A row for each place, in reading order, and a column for each chip, from the smallest.

    Examples
    --------
    >>> from chiptree import Line, reachable
    >>> landing_counts(reachable(Line(), 3)).rows[0]
    (2, 1, 0)
    """
    members = as_family(family)
    rows = tuple(map(tuple, count_landings(members).tolist()))
    columns = tuple(map(str, members.chips))
    title = members.about[0].upper() + members.about[1:]
    site, chips = frame_of(members)
    return LandingTable(
        columns, rows, site.board, site.places, chips, title, members.count, None, site.starts
    )


def landing_chances(
    board: Board,
    chips: SupportsIndex | State,
    protocol: str = "moves",
    *,
    memory: str | SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    threads: SupportsIndex | None = None,
    scheduler: Any = None,
) -> LandingTable:
    """Find the exact chance that random play leaves each chip at each place.

    It plays the game with two colours, and so reaches further than `chances`.

    Parameters
    ----------
    board
        Any board.
    chips
        How many chips start on the root, or a `State` to start from.
    protocol
        How the play is drawn, as for `chances`.
    memory, checkpoint, threads, scheduler
        As for `exhaustive_search`.

    Returns
    -------
    LandingTable
        A row for each place, in reading order, and a column for each chip, from the smallest. Each cell is a
        `Fraction`.

    Examples
    --------
    >>> from chiptree import Line
    >>> landing_chances(Line(), 3)
    0    1    2
    2/3  1/3  0
    1/3  1/3  1/3
    0    1/3  2/3
    """
    protocol = checked_protocol(protocol)
    resources = Resources.of(memory, threads, scheduler)
    game = Setup.of(board, chips)
    red, weights, total = weighed_colourings(game, protocol, resources, checkpoint_folder(checkpoint))
    sizes = red.sum(axis=1)
    rows = []
    for place in red.T:
        is_red = np.zeros(
            game.problem.chips + 1, object
        )  # by t, the weight of having one of t smallest chips
        np.add.at(is_red, sizes[place], weights[place])
        rows.append(tuple(Fraction(weight, total) for weight in np.diff(is_red)))
    site, labels = game.frame
    piles = "" if game.starts_on_root else ", from given piles"
    title = f"Random play of {labels.size} chips on the {board}{piles}, by {protocol}"
    columns = tuple(map(str, labels))
    return LandingTable(columns, tuple(rows), board, site.places, labels, title, None, protocol, site.starts)
