"""Foresee a search from its levels so far: stop it if it is hopeless, and say so if it takes long."""

import shutil
import time
from math import exp, log
from pathlib import Path

from chiptree.core.errors import TooLargeError
from chiptree.engines.levels.level import Level
from chiptree.runtime import progress

INSTEAD = "Use fewer chips, or ask `count_bounds` or `forced_order`, which reach further"

_WATCHED_FROM = 2**23  # bytes in a level; the growth of smaller ones says little
_SPAN = 4  # levels over which the growth is measured
_A_VECTOR = 1000  # bytes that Python takes for each firing vector
_QUIET_FOR = 10  # seconds before a search says how long it takes
_LONG = 30  # seconds that are worth announcing


class Growth:
    """Foresee the widest level from the last few.

    Sizes grow like a power of the level's number, whose exponent falls and is 0 at the widest level. The
    estimate lets the present exponent fall evenly to 0 at the middle of the game. On the boards that chiptree
    ships, that is at most six times too much, and often far too little; so an eighth of it is a low estimate.
    """

    def __init__(self, levels: int, memory: int, folder: Path, instead: str) -> None:
        """A level may fill the memory, and the disk of the folder. ``instead`` ends the error."""
        self._levels, self._memory, self._folder, self._instead = levels, memory, folder, instead
        self._totals: list[int] = []
        self._largest: list[int] = []

    def require_hope(self, level: Level, at_once: int, allowed: int) -> None:
        """Note the size of a level, and give up if a later one will not fit.

        ``at_once`` is the most bytes that one task has needed, of those ``allowed``.
        """
        sizes = [8 * level.words * shard.count for shard in level]
        self._totals.append(sum(sizes) + _A_VECTOR * len(level.shards))
        self._largest.append(max(sizes))
        if self._totals[-1] < _WATCHED_FROM or len(self._totals) <= _SPAN:
            return
        factor = _still_to_grow(self._totals, level.number, self._levels)
        task_factor = min(factor, _still_to_grow(self._largest, level.number, self._levels))
        room = (
            self._memory
            + _free_space(self._folder)
            + (level.path.stat().st_size if level.path.exists() else 0)
        )
        if factor > 1 and self._totals[-1] * factor > room:
            trouble = f"a level would pass {in_bytes(self._totals[-1] * factor)}"
            limit = f"the memory and the free disk have {in_bytes(room)}"
        elif task_factor > 1 and at_once * task_factor > allowed:
            trouble = f"one task would need {in_bytes(at_once * task_factor)}"
            limit = f"`memory=` leaves it {in_bytes(allowed)}"
        else:
            return
        size, ratio = in_bytes(self._totals[-1]), self._totals[-1] / self._totals[-2]
        raise TooLargeError(
            f"the search is hopeless: level {level.number} of {self._levels} takes {size}, {ratio:.2f} times "
            f"the one before. By a low estimate, {trouble}, and {limit}. {self._instead}"
        )


class Pace:
    """Estimate the time that is left, whenever the time spent has doubled.

    The estimate lets the time of a level fall evenly to 0 by the end of the game. It is low while the levels
    still grow fast.
    """

    def __init__(self, levels: int) -> None:
        self._levels = levels
        self._begun = self._last = time.monotonic()
        self._quiet_for: float = _QUIET_FOR
        self._left = 0.0

    def finished(self, number: int) -> None:
        """Hear that the level with a number is made."""
        now = time.monotonic()
        spent, left = now - self._begun, (now - self._last) * (self._levels - number) / 2
        is_sudden = left > 10 * self._left  # as after a wait for the compiler
        self._last, self._left = now, left
        if spent >= self._quiet_for and left >= _LONG and not is_sudden:
            self._quiet_for = 2 * spent
            progress.notice(
                f"level {number} of {self._levels} is done. The rest takes about {in_time(left)}. "
                "That is a rough estimate, and far too low if the levels still grow"
            )


def _still_to_grow(sizes: list[int], number: int, levels: int) -> float:
    """Estimate, from below, the factor between the last size, that of a level's number, and the greatest."""
    now, middle = number + 1, levels / 2 + 1
    exponent = min(log(sizes[-1] / sizes[-1 - back]) / log(now / (now - back)) for back in (1, _SPAN))
    if exponent <= 0 or now >= middle:
        return 1
    growth = exponent * (middle / (middle - now) * log(middle / now) - 1)
    return max(1, exp(min(growth, 200)) / 8)


def _free_space(folder: Path) -> int:
    return shutil.disk_usage(folder).free


def in_bytes(size: float) -> str:
    """Write a size with two digits or so.

    >>> in_bytes(3 * 2**29), in_bytes(2**70)
    ('1.5 GiB', '1.2e+21 bytes')
    """
    for unit in "KiB", "MiB", "GiB", "TiB", "PiB":
        size /= 1024
        if size < 1000:
            return f"{size:.1f} {unit}" if size < 10 else f"{size:.0f} {unit}"
    return f"{size * 1024**5:.1e} bytes"


def in_time(seconds: float) -> str:
    """Write a duration in the largest unit of which it has two.

    >>> in_time(45), in_time(7000), in_time(10**6)
    ('45 seconds', '117 minutes', '12 days')
    """
    for unit, length in ("days", 86_400), ("hours", 3600), ("minutes", 60):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:.0f} seconds"
