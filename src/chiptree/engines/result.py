"""What a search leaves: the family of stable configurations, and a way back to the plays."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.distribution import Distribution
from chiptree.core.results import Report, Result
from chiptree.engines.diagrams.diagram import Diagram
from chiptree.engines.diagrams.engine import Tracer
from chiptree.engines.diagrams.family import DiagramFamily, count_by
from chiptree.engines.levels.problem import Setup
from chiptree.engines.levels.resources import Resources
from chiptree.families.family import BLOCK, frame_of
from chiptree.families.statistics import named_statistics
from chiptree.game.configuration import Configuration, relative_order
from chiptree.game.plays import Play, start_fields

_SORTED = 2**20  # configurations


class Figures(NamedTuple):
    """What a search passed through, and by which engine."""

    states: int
    widest_level: int
    move_count: int
    engine: str


class Witnesses:
    """Finds plays for stable configurations. The first one costs a search, which serves all the others."""

    def __init__(self, game: Setup, stable: Diagram, resources: Resources) -> None:
        self._game, self._stable, self._resources = game, stable, resources

    @cached_property
    def _tracer(self) -> Tracer:
        """The levels of the search."""
        return Tracer(self._game.problem, self._resources)

    def __call__(self, member: Configuration) -> Play | None:
        """Return a play that ends in a configuration, or None."""
        word = np.argsort(relative_order(member))
        if self._stable.rank(word) is None:
            return None
        state = self._game.problem.resting[word]
        return self._game.play_of(self._tracer.moves_to(state.tolist()))

    def __getstate__(self) -> dict[str, object]:
        """Leave the levels behind."""
        return {"_game": self._game, "_stable": self._stable, "_resources": self._resources}


def stable_family(game: Setup, diagram: Diagram, resources: Resources) -> DiagramFamily:
    return DiagramFamily(game.frame, diagram, game.about, Witnesses(game, diagram, resources))


class SearchResult(DiagramFamily, Result):
    """The `Family` of stable configurations that a search found, with the figures of the search.

    Made by `exhaustive_search`. Its members are tuples of chips in the board's reading order.

    Attributes
    ----------
    states
        The number of states that legal play can pass through, the first and the stable ones included.
    widest_level
        The most states that lie the same number of moves from the start.
    move_count
        The length of every play.
    engine
        Which engine searched.

    Examples
    --------
    >>> from chiptree import Line, exhaustive_search
    >>> found = exhaustive_search(Line(), 5)
    >>> found.count, found.states, found.widest_level, found.move_count
    (12, 56, 14, 5)
    """

    def __init__(self, game: Setup, diagram: Diagram, resources: Resources, figures: Figures) -> None:
        super().__init__(game.frame, diagram, game.about, Witnesses(game, diagram, resources))
        self._figures = figures

    @property
    def engine(self) -> str:
        """Which engine searched: ``"states"`` or ``"diagrams"``."""
        return self._figures.engine

    @property
    def states(self) -> int:
        """The number of states that legal play can pass through, the first and the stable ones included."""
        return self._figures.states

    @property
    def widest_level(self) -> int:
        """The most states that lie the same number of moves from the start."""
        return self._figures.widest_level

    @property
    def move_count(self) -> int:
        """The length of every play."""
        return self._figures.move_count

    def configurations(self) -> Iterator[Configuration]:
        """List all the stable configurations, sorted if they are not too many.

        Returns
        -------
        Iterator
            Each `Configuration` once: in lexicographic order if there are at most 2^20, and otherwise in the
            family's own order.
        """
        return (member for rows in self.sorted_blocks() for member in frame_of(self).members(rows))

    def sorted_blocks(self) -> Iterator[Array]:
        """List what `configurations` yields as the rows of arrays.

        Returns
        -------
        Iterator
            Arrays as from `blocks`.
        """
        if not 1 < self.count <= _SORTED:
            return self.blocks()
        rows = np.concatenate([block.astype(np.uint8) for block in self.blocks()])
        order, step = np.lexsort(rows.T[::-1]), BLOCK // rows.shape[1]
        return (rows[order[start : start + step]].astype(np.int32) for start in range(0, len(rows), step))

    def inversions(self) -> Distribution:
        """Count the configurations by their inversions in reading order.

        Returns
        -------
        Distribution
            From each number of pairs of chips with the larger first, to how many configurations have it.

        Examples
        --------
        >>> from chiptree import Line, exhaustive_search
        >>> exhaustive_search(Line(), 5).inversions()
        <Distribution of inversions: {0: 1, 1: 4, 2: 7}>
        """
        counts = count_by(self, [named_statistics()["inversions"]])
        assert counts is not None
        return Distribution(("inversions",), self.about, counts)

    def _report(self, first_chip: int) -> Report:
        """Give the figures of the search, and not the members."""
        assert self.board is not None
        names = list(map(self.board.name, self.places))
        about = {"board": self.board.saved_form(self.places), "chips": self.chips.size, "places": names}
        about |= start_fields(frame_of(self).site.starts, first_chip)
        figures = {
            "count": self.count,
            "moves": self.move_count,
            "states": self.states,
            "widest_level": self.widest_level,
        }
        return Report({"engine": self.engine} | figures, figures, about=about)

    def __repr__(self) -> str:
        return f"<SearchResult: {self.count:,} {self.about}>"
