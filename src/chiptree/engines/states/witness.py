"""Find a play that ends in a given state, by undoing moves through the stored levels."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.problem import Firings, NumberedMove, Problem, changed
from chiptree.engines.states.levels import Level


def trace_back(problem: Problem, levels: Sequence[Level], places: Array) -> list[NumberedMove]:
    """Return the moves, first to last. ``places`` has each chip's vertex in a state of the last level."""
    (firings,), moves = levels[-1].shards, []
    for level in reversed(levels[:-1]):
        move, firings, places = next(_predecessors(problem, level, firings, places))
        moves.append(move)
    return moves[::-1]


def stored(problem: Problem, level: Level, firings: Firings, candidates: Array) -> Array:
    """Return the indices of those rows of places that the level has, as they are or mirrored."""
    forms, image = [], problem.reflect_firings(firings)
    if image is None or firings <= image:
        forms.append(problem.pack(candidates))
    if image is not None and image <= firings:
        forms.append(problem.pack(problem.reflect(candidates)))
    wanted = np.concatenate(forms)
    present: set[tuple[int, ...]] = set()
    for states in level.read(min(firings, image or firings)):
        for start in range(0, len(states), 2**18):
            run = states[start : start + 2**18]
            present.update(map(tuple, run[np.isin(run[:, 0], wanted[:, 0])].tolist()))
    return np.flatnonzero([tuple(row) in present for row in wanted.tolist()]) % len(candidates)


def _predecessors(
    problem: Problem, level: Level, firings: Firings, places: Array
) -> Iterator[tuple[NumberedMove, Firings, Array]]:
    """Yield each move that leads here from a stored state, with that state and its firing vector."""
    for vertex in np.flatnonzero(firings).tolist():
        before = changed(firings, vertex, -1)
        if before not in level.shards and problem.reflect_firings(before) not in level.shards:
            continue
        fired: list[tuple[int, ...]] = [()]
        for target in problem.targets[vertex]:
            pile = np.flatnonzero(places == target).tolist()
            fired = [(*chips, chip) for chips, chip in product(fired, pile) if not chips or chips[-1] < chip]
        if fired:
            candidates = np.tile(places, (len(fired), 1))
            np.put_along_axis(candidates, np.array(fired), vertex, axis=1)
            for i in stored(problem, level, before, candidates):
                yield (vertex, fired[i]), before, candidates[i]
