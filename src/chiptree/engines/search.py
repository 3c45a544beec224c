"""Every stable configuration of the labeled game, on any board."""

import errno
import os
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from chiptree.boards.board import Board, Vertex, checked_board, distinct_names
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.checks import checked_path
from chiptree.core.distribution import Distribution
from chiptree.core.errors import CheckpointError
from chiptree.core.integers import integer
from chiptree.core.lazy import Integers
from chiptree.engines.checkpoint import Checkpoint, claimed
from chiptree.engines.diagrams.diagram import Diagram, combined
from chiptree.engines.diagrams.family import DiagramFamily
from chiptree.engines.problem import Problem, prepare, require_searchable
from chiptree.engines.resources import Resources
from chiptree.engines.states import witness
from chiptree.engines.states.levels import Level
from chiptree.families.family import BLOCK, frame_of
from chiptree.families.frame import Frame
from chiptree.families.statistic import values_of_rows
from chiptree.families.statistics import named_statistics
from chiptree.game.configuration import Configuration, Site, relative_order
from chiptree.game.plays import Play, replay
from chiptree.game.state import State, starting_state
from chiptree.game.unlabeled import play_unlabeled
from chiptree.permutations import ballot_words
from chiptree.runtime.cluster import executor_for
from chiptree.runtime.machine import cores, memory_bound

_SORTED = 2**20  # configurations


class Figures(NamedTuple):
    """What a search passed through."""

    states: int
    widest_level: int
    move_count: int


class SearchResult(DiagramFamily):
    """The `Family` of stable configurations that a search found, with the figures of the search.

    Made by `exhaustive_search`. Its members are tuples of chips in the board's reading order. Its `witness`
    searches a second time, and keeps every level.

    Attributes
    ----------
    count
        The number of stable configurations.
    states
        The number of states that legal play can pass through, the first and the stable ones included.
    widest_level
        The most states that lie the same number of moves from the start.
    move_count
        The length of every play.

    Examples
    --------
    >>> from chiptree import Line
    >>> found = exhaustive_search(Line(), 5)
    >>> found.count, found.states, found.widest_level, found.move_count
    (12, 56, 14, 5)
    """

    def __init__(self, frame: Frame, diagram: Diagram, figures: Figures, witnesses: "Witnesses") -> None:
        """Keep what the search found."""
        about = f"stable configurations of {frame.size} chips on the {frame.site.board}"
        super().__init__(frame, diagram, about, witnesses)
        self._figures = figures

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
        >>> from chiptree import Line
        >>> exhaustive_search(Line(), 5).inversions()
        <Distribution of inversions: {0: 1, 1: 4, 2: 7}>
        """
        counts: Counter[int] = Counter()
        for rows in self.blocks():
            counts.update(values_of_rows(named_statistics()["inversions"], rows).tolist())
        return Distribution(("inversions",), self.about, dict(sorted(counts.items())))

    def __repr__(self) -> str:
        """Say how many were found, and of what."""
        return f"<SearchResult: {self.count:,} {self.about}>"


@dataclass(frozen=True)
class Witnesses:
    """Finds a play for a stable configuration, by searching again and keeping every level."""

    start: State
    problem: Problem
    vertices: tuple[Vertex, ...]
    resources: Resources

    def __call__(self, member: Configuration) -> Play:
        """Return a play that ends in a member."""
        from chiptree.engines.states import engine

        places = self.problem.resting[np.argsort(relative_order(member))]
        with (
            tempfile.TemporaryDirectory(prefix="chiptree-") as folder,
            executor_for(self.resources.scheduler, self.resources.threads) as executor,
        ):
            levels = list(
                engine.levels(self.problem, self.resources, executor, Path(folder), None, keep=True)
            )
            moves = witness.trace_back(self.problem, levels, places)
        labels = sorted(member)
        return replay(
            self.start, [(self.vertices[v], [labels[chip] for chip in chips]) for v, chips in moves]
        )


def exhaustive_search(
    board: Board,
    chips: SupportsIndex | State,
    *,
    memory: str | SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    threads: SupportsIndex | None = None,
    scheduler: Any = None,
    symmetry: bool = True,
    shard_size: SupportsIndex | None = None,
) -> SearchResult:
    """Find every stable configuration that legal play reaches.

    It makes every legal move from every state. Every play has the same length (Theorem 1.1), so the states
    fall into levels, of which two are held at a time. No option changes the answer.

    Parameters
    ----------
    board
        Any board.
    chips
        How many chips, numbered from 0, start on the root; or a `State` on this board to start from.
    memory
        A bound such as ``"1G"``, or bytes; by default half of the machine's. What does not fit goes to disk.
    checkpoint
        A folder that keeps the last whole level. The same call resumes from it.
    threads
        How many to use; by default one for each core.
    scheduler
        The address of a Dask scheduler, or a ``Client``; needs the ``cluster`` extra.
    symmetry, shard_size
        Whether to store only one of two mirror images, and the most states in a shard, at least 64. Vary them
        to confirm a result.

    Returns
    -------
    SearchResult
        The family of stable configurations, each with its chips in the board's reading order.

    Raises
    ------
    EndlessGameError
        If the game is found never to end.
    TooLargeError
        If the chips, the moves of a play or the states of a level are known beforehand to be too many.
    CheckpointError
        If the checkpoint is damaged, in use or from another problem, or if the disk is full.
    ClusterError
        If the cluster cannot be reached, or has lost work beyond repair.

    Examples
    --------
    >>> from chiptree import Line
    >>> list(exhaustive_search(Line(), 3).configurations())
    [(0, 1, 2), (0, 2, 1), (1, 0, 2)]
    """
    from chiptree.engines.states import engine

    resources = Resources(
        memory_bound(memory),
        cores() if threads is None else integer(threads, "threads", 1),
        None if shard_size is None else integer(shard_size, "the shard size", 64),
        scheduler,
    )
    if not isinstance(chips, State):
        play_unlabeled(checked_board(board), integer(chips, "the number of chips", 0))
        require_searchable(integer(chips, "the number of chips"))
    start = starting_state(board, chips)
    problem, vertices = prepare(start, symmetry)
    instead = "Use fewer chips; on the directed tree, `Outcomes` needs no search."
    limits.require(_first_wave(problem), limits.SEARCHED_WIDTH, "one level would pass {} states", instead)
    with tempfile.TemporaryDirectory(prefix="chiptree-") as scratch:
        folder = Path(scratch) if checkpoint is None else checked_path(checkpoint, "checkpoint").absolute()
        store = None if checkpoint is None else Checkpoint(folder, _identity(board, problem, vertices))
        try:
            with (
                claimed(folder) if store else nullcontext(),
                executor_for(scheduler, resources.threads) as executor,
            ):
                *_, last = engine.levels(problem, resources, executor, folder, store, keep=False)
                diagram = _diagram_of(problem, last)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                raise
            cure = (
                "Make room and run the same search to resume"
                if store
                else "Use `checkpoint=` on a larger disk"
            )
            raise CheckpointError(f"there is no space left for {folder}. {cure}") from None
    site = Site(board, tuple(vertices[number] for number in problem.resting), start)
    frame = Frame(site, Integers(tuple(sorted(start.configuration))))
    figures = Figures(
        last.states_before + diagram.count, max(last.widest_before, diagram.count), problem.levels
    )
    return SearchResult(frame, diagram, figures, Witnesses(start, problem, vertices, resources))


def _diagram_of(problem: Problem, last: Level) -> Diagram:
    """Gather the stable states, with their mirror images, into one diagram."""
    diagram, step = Diagram(problem.chips, (), is_empty=True), 4 * BLOCK // max(problem.chips, 1)
    for states in last.read(problem.final):
        for start in range(0, len(states), step):
            places = problem.unpack(states[start : start + step])
            if problem.mirror:
                places = np.concatenate([places, problem.reflect(places)])
            words = np.argsort(np.argsort(places, axis=1, kind="stable"), axis=1)
            diagram = combined(diagram, Diagram.of_words(words), np.logical_or)
    return diagram


def _first_wave(problem: Problem) -> int:
    """Count the ways for each vertex in turn to fire what it first receives. Real levels grow far wider."""
    ways, received = 1, dict(Counter(problem.start))
    waiting = list(received)
    for vertex in waiting:
        targets = problem.targets[vertex]
        if targets and len(set(targets)) == len(targets) and (times := received[vertex] // len(targets)):
            ways *= ballot_words.count(len(targets), times)
            for target in targets:
                if target not in received:
                    received[target] = times
                    waiting.append(target)
    return ways


def _identity(board: Board, problem: Problem, vertices: tuple[Vertex, ...]) -> dict[str, Any]:
    """Say which problem a checkpoint belongs to."""
    identity = {
        "board": board.saved_form(vertices),
        "chips": problem.chips,
        "symmetry": problem.mirror is not None,
        "vertices": list(distinct_names(board, vertices).values()),
        "bits": problem.bits,
        "words": problem.words,
    }
    if any(vertices[number] != board.root for number in problem.start):
        identity["start"] = problem.start
    return identity
