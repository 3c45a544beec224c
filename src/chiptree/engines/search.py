"""Every stable configuration of the labeled game, on any board."""

import errno
import os
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board, Vertex, checked_board
from chiptree.boards.registry import describe
from chiptree.core.arrays import Array
from chiptree.core.distribution import Distribution
from chiptree.core.errors import CheckpointError, InputError
from chiptree.core.integers import integer
from chiptree.engines.checkpoint import Checkpoint, claimed
from chiptree.engines.problem import Problem, prepare
from chiptree.engines.states import engine, witness
from chiptree.engines.states.levels import Level, LevelWriter, Shard
from chiptree.game.plays import Play, replay
from chiptree.game.state import State
from chiptree.permutations.arrays import Values, checked, first_value
from chiptree.questions.enumeration import STATISTICS
from chiptree.runtime import workers
from chiptree.runtime.machine import cores, memory_bound

_BLOCK = 2**18  # chips unpacked at a time
_SORTED = 2**20  # configurations


class SearchResult:
    """The stable configurations that `exhaustive_search` found.

    All have the same number of chips on each vertex, so each is given by its chips in reading order.
    """

    def __init__(
        self,
        board: Board,
        problem: Problem,
        vertices: tuple[Vertex, ...],
        last: Level,
        resources: engine.Resources,
    ) -> None:
        self._board, self._problem, self._vertices, self._last = board, problem, vertices, last
        self._resources = resources
        self._scratch: object = None  # keeps the folder of a last level that is too large for memory

    @property
    def count(self) -> int:
        """The number of stable configurations."""
        return self._last.represented

    @property
    def states(self) -> int:
        """The number of states that legal play can pass through, the first and the stable ones included."""
        return self._last.states_before + self.count

    @property
    def widest_level(self) -> int:
        """The most states that lie the same number of moves from the start."""
        return max(self._last.widest_before, self.count)

    @property
    def move_count(self) -> int:
        """The length of every play."""
        return self._problem.levels

    @property
    def places(self) -> tuple[Vertex, ...]:
        """The vertex of each entry of a configuration."""
        return tuple(self._vertices[number] for number in self._numbers())

    def configurations(self) -> Iterator[tuple[int, ...]]:
        """Yield them all; in lexicographic order if there are at most 2^20."""
        return (tuple(row) for block in self._blocks() for row in block.tolist())

    def inversions(self) -> Distribution:
        """Count the configurations by their inversions in reading order."""
        counts: Counter[int] = Counter()
        for block in self._unsorted():
            counts.update(STATISTICS["inversions"](block).tolist())
        return Distribution(("inversions",), self._about(), dict(sorted(counts.items())))

    def witness(self, configuration: Values) -> Play | None:
        """Return a play that ends in a configuration, or None. This searches again, keeping every level."""
        if (places := self._places(configuration)) is None:
            return None
        with (
            tempfile.TemporaryDirectory(prefix="chiptree-") as folder,
            workers.connected(self._resources.scheduler) as client,
        ):
            levels = list(
                engine.levels(self._problem, self._resources, client, Path(folder), None, keep=True)
            )
            moves = witness.trace_back(self._problem, levels, places)
        return replay(
            State.initial(self._board, self._problem.chips),
            [(self._vertices[v], chips) for v, chips in moves],
        )

    def __contains__(self, configuration: object) -> bool:
        try:
            return self._places(configuration) is not None  # type: ignore[arg-type]
        except InputError:
            return False

    def __repr__(self) -> str:
        return f"<SearchResult: {self.count:,} {self._about()}>"

    def __getstate__(self) -> dict[str, object]:
        resources = replace(self._resources, scheduler=None)
        return vars(self) | {
            "_last": _copied(self._last, self._last.path, 2**62),
            "_resources": resources,
            "_scratch": None,
        }

    def _about(self) -> str:
        return f"stable configurations of {self._problem.chips} chips on the {self._board}"

    def _numbers(self) -> Array:
        (firings,) = self._last.shards
        return np.repeat(np.arange(len(firings)), self._problem.heights(firings))

    def _places(self, configuration: Values) -> Array | None:
        """Return each chip's vertex if the configuration was found."""
        chips = require_chips(configuration, self._problem.chips)
        places, (firings,) = self._numbers()[np.argsort(chips)], self._last.shards
        in_order = np.array_equal(
            np.argsort(places, kind="stable"), chips
        )  # a pile is read in increasing order
        return (
            places
            if in_order and witness.stored(self._problem, self._last, firings, places[None]).size
            else None
        )

    def _unsorted(self) -> Iterator[Array]:
        problem, step = self._problem, _BLOCK // max(self._problem.chips, 1)
        for states in self._last.read(*self._last.shards):
            for start in range(0, len(states), step):
                places = problem.unpack(states[start : start + step])
                if problem.mirror:
                    images = problem.reflect(places)
                    places = np.concatenate([places, images[(images != places).any(axis=1)]])
                yield np.argsort(places, axis=1, kind="stable").astype(np.int16)

    def _blocks(self) -> Iterator[Array]:
        if not 1 < self.count <= _SORTED:
            return self._unsorted()
        rows = np.concatenate([block.astype(np.uint8) for block in self._unsorted()])
        order, step = np.lexsort(rows.T[::-1]), _BLOCK // self._problem.chips
        return (rows[order[start : start + step]].astype(np.int16) for start in range(0, len(rows), step))


def exhaustive_search(
    board: Board,
    chips: SupportsIndex,
    *,
    memory: str | SupportsIndex | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    threads: SupportsIndex | None = None,
    scheduler: Any = None,
    symmetry: bool = True,
    shard_size: SupportsIndex | None = None,
) -> SearchResult:
    """Find every stable configuration that legal play reaches from ``chips`` chips on the root.

    Parameters
    ----------
    memory
        A bound such as ``"1G"``, or bytes; by default half of the machine's. What does not fit goes to disk.
    checkpoint
        A folder that keeps the last whole level. The same call resumes from it.
    scheduler
        The address of a Dask scheduler, or a ``Client``; needs the ``cluster`` extra.
    symmetry, shard_size
        Whether to store only one of two mirror images, and the most states in a shard. Vary them to
        confirm a result.

    >>> from chiptree import Line
    >>> list(exhaustive_search(Line(), 3).configurations())
    [(0, 1, 2), (0, 2, 1), (1, 0, 2)]
    """
    resources = engine.Resources(
        memory_bound(memory),
        cores() if threads is None else integer(threads, "threads", 1),
        None if shard_size is None else integer(shard_size, "the shard size", 64),
        scheduler,
    )
    problem, vertices = prepare(checked_board(board), integer(chips, "the number of chips", 0), symmetry)
    scratch = tempfile.TemporaryDirectory(prefix="chiptree-")
    folder = Path(scratch.name if checkpoint is None else checkpoint).absolute()
    store = None if checkpoint is None else Checkpoint(folder, _identity(board, problem, vertices))
    try:
        with claimed(folder) if store else nullcontext(), workers.connected(scheduler) as client:
            *_, last = engine.levels(problem, resources, client, folder, store, keep=False)
            last = _copied(last, Path(scratch.name, "result.bin"), resources.for_states // 2 - last.resident)
    except BaseException as error:
        scratch.cleanup()
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            cure = (
                "Make room and run the same search to resume"
                if store
                else "Use --checkpoint on a larger disk"
            )
            raise CheckpointError(f"there is no space left for {folder}. {cure}") from None
        raise
    result = SearchResult(board, problem, vertices, last, resources)
    if last.path.exists():
        result._scratch = scratch
    else:
        scratch.cleanup()
    return result


def require_chips(configuration: Values, chips: int) -> Array:
    """Check a configuration of so many chips, and number it from 0."""
    array = checked(configuration)
    if array.size != chips:
        raise InputError(f"the configuration has {array.size} chips, and the game has {chips}")
    return array - first_value(array)


def _identity(board: Board, problem: Problem, vertices: tuple[Vertex, ...]) -> dict[str, Any]:
    return {
        "board": describe(board),
        "chips": problem.chips,
        "symmetry": problem.mirror is not None,
        "vertices": [board.name(vertex) for vertex in vertices],
        "bits": problem.bits,
        "words": problem.words,
    }


def _copied(level: Level, path: Path, budget: int) -> Level:
    """Copy a level out of a checkpoint or a cluster, so that the result outlives them."""
    copy = replace(level, path=path, shards={})
    with LevelWriter(copy, budget, durable=False) as writer:
        for shard in level:
            for i, states in enumerate(level.pieces(shard)):
                writer.store(Shard(shard.firings, len(states), 0 if i else shard.represented), states)
    return copy
