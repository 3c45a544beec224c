"""Which chips land where, in any family, and how likely that is under a protocol."""

import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board
from chiptree.core.lazy import LazySequence
from chiptree.core.table import Table
from chiptree.engines.colours.engine import weighed_colourings
from chiptree.engines.levels.problem import Setup
from chiptree.engines.levels.resources import Resources, checkpoint_folder
from chiptree.engines.levels.weights import checked_protocol
from chiptree.families.family import count_landings
from chiptree.game.configuration import Places
from chiptree.game.state import State
from chiptree.questions.families import FamilyLike, as_family


@dataclass(frozen=True, repr=False, eq=False)
class LandingTable(Table):
    """A `Table` with a row for each place, in reading order, and a column for each chip, from the smallest.

    Made by `landing_counts` and `landing_chances`. It equals any table with the same cells.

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
    return LandingTable(columns, rows, members.board, members.places, members.chips, title, members.count)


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
    protocol, resources = checked_protocol(protocol), Resources.of(memory, threads, scheduler)
    game = Setup.of(board, chips)
    red, weights, total = weighed_colourings(game, protocol, resources, checkpoint_folder(checkpoint))
    sizes, rows = red.sum(axis=1), []
    for place in red.T:
        is_red = np.zeros(
            game.problem.chips + 1, object
        )  # by t, the weight of having one of t smallest chips
        np.add.at(is_red, sizes[place], weights[place])
        rows.append(tuple(Fraction(weight, total) for weight in np.diff(is_red)))
    site, labels = game.frame
    title = f"Random play of {labels.size} chips on the {board}, by {protocol}"
    columns = tuple(map(str, labels))
    return LandingTable(columns, tuple(rows), board, site.places, labels, title, protocol=protocol)
