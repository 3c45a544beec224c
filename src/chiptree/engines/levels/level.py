"""The states after so many moves, in shards that lie in memory, in a file or on a cluster."""

import threading
import zlib
from collections.abc import Iterator
from contextvars import copy_context
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import CheckpointError
from chiptree.engines.levels.problem import Firings
from chiptree.runtime import progress
from chiptree.runtime.cluster import Cluster, fetched
from chiptree.runtime.machine import flush_to_disk, is_in_memory

_READ = 2**16  # states read from a file at once


@dataclass
class Shard:
    """Distinct states of one firing vector: in memory, in the file or on a cluster, unless only counted.

    ``count`` is the rows of their array, and ``represented`` the states that those stand for.
    """

    firings: Firings
    count: int
    represented: int
    states: Array | None = None
    offset: int | None = None
    crc32: int = 0
    future: Any = None


@dataclass
class Level:
    """All shards of one level, and the figures of the search up to it."""

    number: int
    words: int
    path: Path
    shards: dict[Firings, list[Shard]] = field(default_factory=dict)
    states_before: int = 0
    widest_before: int = 0
    has_spilled: bool = False  # whether this level or an earlier one went to the temporary folder

    def __iter__(self) -> Iterator[Shard]:
        """Yield the shards of every firing vector."""
        return (shard for shards in self.shards.values() for shard in shards)

    @property
    def represented(self) -> int:
        """Its states, mirror images included."""
        return sum(shard.represented for shard in self)

    @property
    def resident(self) -> int:
        """The bytes that it holds in memory."""
        return sum(shard.states.nbytes for shard in self if shard.states is not None)

    def following(self) -> "Level":
        width = self.represented
        path = self.path.with_name(file_name(self.number + 1))
        return Level(
            self.number + 1,
            self.words,
            path,
            states_before=self.states_before + width,
            widest_before=max(self.widest_before, width),
            has_spilled=self.has_spilled,
        )

    def add(self, shard: Shard) -> None:
        self.shards.setdefault(shard.firings, []).append(shard)

    def read(self, firings: Firings) -> Iterator[Array]:
        """Yield the states of a firing vector, in arrays."""
        return (states for shard in self.shards.get(firings, ()) for states in self.pieces(shard))

    def shard(self, firings: Firings) -> Shard:
        """Return the shard of a firing vector that has only one."""
        (shard,) = self.shards[firings]
        return shard

    def whole(self, firings: Firings) -> Array:
        """Return the one shard of a firing vector as a single array."""
        shard = self.shard(firings)
        return next(self.pieces(shard, shard.count))

    def send_to(self, cluster: Cluster) -> None:
        """Put on the workers what they do not hold yet: the start, or a level from a checkpoint."""
        for shard in self:
            if shard.future is None and (shard.states is not None or shard.offset is not None):
                shard.future = cluster.hold(next(self.pieces(shard, shard.count)), small=self.number == 0)

    def leave_cluster(self) -> None:
        """Forget the workers' copies. Dask would remake a lost one by going through every level before it."""
        for shard in self:
            shard.future = None

    def pieces(self, shard: Shard, rows: int = _READ) -> Iterator[Array]:
        """Yield the states of a shard, from the nearest place."""
        if shard.states is not None:
            yield shard.states
        elif shard.offset is None:
            yield fetched(shard.future)
        else:
            with self.path.open("rb") as file:
                file.seek(shard.offset)
                for start in range(0, shard.count, rows):
                    states = np.empty((min(rows, shard.count - start), self.words), "<i8")
                    if file.readinto(states.data) != states.nbytes:
                        raise CheckpointError(f"{self.path} is damaged: it is cut short")
                    yield states


def file_name(number: int) -> str:
    return f"level-{number}.bin"


class LevelWriter:
    """Keep a level's shards in memory up to a budget, and the rest, or with ``durable`` all, in its file."""

    def __init__(self, level: Level, budget: int, durable: bool, local: bool = False) -> None:
        """Open no file yet, since the shards may all fit in the budget of memory."""
        self.level, self._budget, self.durable = level, budget, durable
        self._fetches = durable or local  # whether a cluster's shards are copied here too
        self._file: BinaryIO | None = None
        self._lock = threading.Lock()
        self._context = copy_context()  # through which any thread reaches the caller's listener

    def store(self, shard: Shard, states: Array) -> None:
        """Copy the states, so the caller may reuse their memory. Any thread may call this."""
        self._store(shard, states, copy=True)

    def keep(self, shard: Shard, states: Array | None) -> None:
        """Take an array over; or with None, only count the shard. Any thread may call this."""
        if states is not None:
            self._store(shard, states, copy=False)
            return
        with self._lock:
            self.level.add(shard)

    def adopt(self, shard: Shard) -> None:
        """Take in a shard that lies on a cluster."""
        self.keep(shard, fetched(shard.future) if shard.future and self._fetches else None)

    def _store(self, shard: Shard, states: Array, copy: bool) -> None:
        """Keep the states in memory, in the file, or in both."""
        with self._lock:
            fits = shard.future is None and states.nbytes <= self._budget
            self._budget -= states.nbytes * fits
            self.level.add(shard)
        if fits:
            shard.states = states.copy() if copy else states
        if self.durable or not fits:
            data = states.astype("<i8", copy=False).data
            shard.crc32 = zlib.crc32(data) if self.durable else 0
            with self._lock:
                self._file = self._file or self._new_file()
                shard.offset = self._file.tell()
                self._file.write(data)

    def _new_file(self) -> BinaryIO:
        """Open the level's file. At the first spill of a search, say if that saves no memory."""
        if not self.durable and not self.level.has_spilled:
            self.level.has_spilled = True
            if is_in_memory(folder := self.level.path.parent):
                self._context.run(
                    progress.caution,
                    f"what does not fit in `memory=` goes to {folder}, which is itself held in memory. "
                    "Set TMPDIR to a folder on a disk",
                )
        return self.level.path.open("wb")

    def __enter__(self) -> "LevelWriter":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        """Finish the file; after a failure, give its space back."""
        whole = False
        try:
            if self._file:
                with self._file:
                    self._file.flush()
                    if self.durable and not failure:
                        flush_to_disk(self._file.fileno())
            whole = not failure
        finally:
            if not whole:
                self.level.path.unlink(missing_ok=True)
