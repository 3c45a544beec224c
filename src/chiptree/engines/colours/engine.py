"""The engine of two colours, and the stable colourings that it finds.

A firing sends its red chips to the first targets, whichever they are. So the numbers of red chips make a game
of their own, and each of its plays lifts to a labeled play. All t are played at once.
"""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array, Mask
from chiptree.engines.colours.step import Merger, distinct, pack, unpack, words_for
from chiptree.engines.levels.level import Level
from chiptree.engines.levels.planned import KeptLevels, PlannedEngine
from chiptree.engines.levels.plans import Plan, Step, needed_vectors
from chiptree.engines.levels.problem import Firings, NumberedMove, Problem, Setup, changed
from chiptree.engines.levels.resources import Resources
from chiptree.engines.levels.stepper import LastMove
from chiptree.engines.levels.weights import Residues, WeighedLevel, as_plans, require_total, weighed_levels

_INSTEAD = "Use fewer chips, or look at random plays (`random_plays`)"


class Weights(NamedTuple):
    """A protocol, its weighed levels, and enough primes for them."""

    protocol: str
    levels: list[WeighedLevel]
    residues: Residues


class ColourEngine(PlannedEngine):
    """Plays with t red chips, for some t at once."""

    name = "colours"
    instead = _INSTEAD

    def __init__(
        self,
        problem: Problem,
        resources: Resources,
        plans: Iterable[Plan],
        sizes: Sequence[int],
        weights: Weights | None = None,
    ) -> None:
        """``sizes`` lists the t."""
        self._sizes, self._weights = sizes, weights
        self._residues = weights.residues if weights else None
        super().__init__(problem, resources, partial(Merger, self._residues), plans)

    @property
    def words(self) -> int:
        """Those of a state, and of its weight."""
        return words_for(self.problem.chips) + (self._residues.lanes if self._residues else 0)

    def identity(self) -> dict[str, Any]:
        return {
            "engine": self.name,
            "reds": list(self._sizes),
            "protocol": self._weights.protocol if self._weights else None,
            "primes": self._residues.primes if self._residues else None,
        }

    def start(self) -> tuple[int, Array]:
        """Colour the start for each t, with weight 1."""
        vertices, start = len(self.problem.targets), np.array(self.problem.start, np.int64)
        reds = np.array([np.bincount(start[:t], minlength=vertices) for t in self._sizes])
        rows = np.ones((len(reds), self.words), np.int64)
        rows[:, : words_for(start.size)] = pack(reds, tuple(self.problem.heights((0,) * vertices)))
        return len(rows), distinct(rows, self._residues)

    def _cost(self, move: LastMove) -> int:
        return self.words

    def _weighed(self, move: LastMove, level: Level, firings: Firings) -> LastMove:
        if self._weights is None:
            return move
        return move._replace(factor=self._weights.levels[level.number + 1][firings].factors[move.vertex])


def stable_colourings(
    game: Setup, plans: Sequence[Plan], resources: Resources, checkpoint: Path | None
) -> Mask:
    """Return the stable colourings for every t, as rows that mark the red places."""
    engine = ColourEngine(game.problem, resources, plans, _needed_sizes(game.problem))
    return _stable(game, engine, checkpoint)[0]


def weighed_colourings(
    game: Setup, protocol: str, resources: Resources, checkpoint: Path | None
) -> tuple[Mask, Any, int]:
    """Return the stable colourings, the weight of each, and the total of the weights for any one t."""
    problem = game.problem
    levels = weighed_levels(problem, protocol, _INSTEAD)
    total = levels[-1][problem.final].total
    weights = Weights(protocol, levels, Residues.up_to(total))
    engine = ColourEngine(problem, resources, as_plans(levels), _needed_sizes(problem), weights)
    red, lanes = _stable(game, engine, checkpoint)
    values, sizes = weights.residues.values(lanes), red.sum(axis=1)
    for t in range(problem.chips + 1):
        require_total(values[sizes == t].sum(), total)
    return red, values, total


def _needed_sizes(problem: Problem) -> range:
    """List the t to play. A mirror, with the colours exchanged, gives the upper half from the lower."""
    return range((problem.chips // 2 if problem.mirror else problem.chips) + 1)


def _stable(game: Setup, engine: ColourEngine, checkpoint: Path | None) -> tuple[Mask, Array]:
    """Run an engine to the end. Return the red places of each stable state, and the words of its weight."""
    problem = game.problem
    with engine.last_level(checkpoint, game.identity() if checkpoint else {}) as last:
        rows = last.whole(problem.final)
    limits.require(len(rows) * problem.chips, limits.ARRAY, "the colourings have {} chips", _INSTEAD)
    heights = tuple(problem.heights(problem.final))
    reds, weights = unpack(rows, heights), rows[:, words_for(problem.chips) :]
    if problem.mirror:
        lower = 2 * reds.sum(axis=1, dtype=np.int64) < problem.chips
        blues = np.array(heights, np.uint8) - reds[lower]
        reds, weights = np.vstack([reds, blues[:, problem.mirror]]), np.vstack([weights, weights[lower]])
    resting = problem.resting
    below_on_vertex = np.arange(resting.size) - np.searchsorted(resting, resting)
    return reds[:, resting] > below_on_vertex, weights


class Lifter:
    """Keeps the levels for one t, and turns any of its stable colourings into a labeled play."""

    def __init__(self, problem: Problem, resources: Resources, t: int, plans: Sequence[Plan] | None) -> None:
        self._problem, self._plans, self.t = problem, plans or needed_vectors(problem), t
        self._levels = KeptLevels(ColourEngine(problem, resources, self._plans, [t]))

    def moves_to(self, red: Mask) -> list[NumberedMove]:
        """Return the moves of a play that leaves the t smallest chips on the marked places."""
        problem = self._problem
        reds: Array = np.bincount(problem.resting[red], minlength=len(problem.targets))
        firings, coloured = problem.final, []
        for plan, level in zip(reversed(self._plans), self._levels.backwards(), strict=True):
            vertex, sent, reds = self._last_move(plan[firings], level, firings, reds)
            firings = changed(firings, vertex, -1)
            coloured.append((vertex, sent))
        return self._labeled(coloured[::-1])

    def _last_move(self, step: Step, before: Level, firings: Firings, reds: Array) -> tuple[int, int, Array]:
        """Find a vertex, how many red chips it sent, and the state of the level before in which it did."""
        for vertex in step.last:
            targets, heights = self._problem.targets[vertex], self._problem.moved(step.heights, vertex, -1)
            source = before.whole(changed(firings, vertex, -1))
            for sent in range(len(targets) + 1):
                earlier = reds - np.bincount(np.array(targets[:sent], np.int64), minlength=reds.size)
                earlier[vertex] += sent
                fits = (earlier >= 0).all() and (earlier <= heights).all()
                can_send = sent <= earlier[vertex] <= sent + heights[vertex] - len(targets)
                if fits and can_send and (source == pack(earlier[None], heights)).all(axis=1).any():
                    return vertex, sent, earlier
        raise AssertionError("a state of a level has no predecessor")

    def _labeled(self, coloured: list[tuple[int, int]]) -> list[NumberedMove]:
        """Choose chips for each move: the smallest of the pile are red, and the largest are not."""
        piles: list[list[int]] = [[] for _ in self._problem.targets]
        for chip, vertex in enumerate(self._problem.start):
            piles[vertex].append(chip)
        moves = []
        for vertex, sent in coloured:
            targets, pile = self._problem.targets[vertex], sorted(piles[vertex])
            first_blue = len(pile) - (len(targets) - sent)
            chips, piles[vertex] = (*pile[:sent], *pile[first_blue:]), pile[sent:first_blue]
            for chip, target in zip(chips, targets, strict=True):
                piles[target].append(chip)
            moves.append((vertex, chips))
        return moves
