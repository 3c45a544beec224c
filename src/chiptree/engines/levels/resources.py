"""What a search may use. None of it changes the answer."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from chiptree.core.checks import checked_path, require_scheduler
from chiptree.core.integers import integer
from chiptree.runtime.machine import cores, memory_bound

_INTERPRETER = 256 * 2**20  # Python, Numba and their buffers
_LEAST_ROOM = 2**25  # bytes for planning, and later for the steps, however little memory was given


@dataclass(frozen=True)
class Resources:
    """Bytes of memory, threads, the most states in a shard, and a Dask scheduler or None."""

    memory: int
    threads: int
    shard_size: int | None
    scheduler: Any

    @classmethod
    def of(
        cls, memory: Any = None, threads: Any = None, scheduler: Any = None, shard_size: Any = None
    ) -> Self:
        require_scheduler(scheduler)
        return cls(
            memory_bound(memory),
            cores() if threads is None else integer(threads, "threads", 1),
            None if shard_size is None else integer(shard_size, "the shard size", 64),
            scheduler,
        )

    @property
    def for_data(self) -> int:
        """The bytes left for tables and levels."""
        return max(self.memory - _INTERPRETER, self.memory // 8)

    @property
    def for_planning(self) -> int:
        """The bytes left for firing vectors, before any state is made."""
        return max(self.for_data, _LEAST_ROOM)

    def shares(self, planned: int) -> tuple[int, int]:
        """Divide what the plans leave into the bytes for the threads' steps, and those for the levels."""
        left = max(0, self.for_data - planned)
        steps = max(left // 2, _LEAST_ROOM - min(planned, _LEAST_ROOM // 2))
        return steps, max(left - steps, left // 8)

    def __getstate__(self) -> dict[str, object]:
        """Leave a connection to a cluster behind."""
        return vars(self) | {"scheduler": None}


def checkpoint_folder(checkpoint: object) -> Path | None:
    return None if checkpoint is None else checked_path(checkpoint, "checkpoint").absolute()
