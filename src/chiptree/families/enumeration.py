"""Visit every member of a family: by rows on threads, or one by one in processes."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from chiptree.core import limits
from chiptree.families.family import BLOCK, Family
from chiptree.runtime.cluster import executor_for
from chiptree.runtime.executor import Job
from chiptree.runtime.progress import task

R = TypeVar("R")

_MOST_SHARDS = 2**14
_SHORT = 256  # chips; the row of a longer member costs more than a closed form


def require_enumerable(family: Family, by_members: bool, instead: str) -> None:
    if by_members:
        limits.require(family.count, limits.ENUMERATED_CALLS, "enumeration would visit {} members", instead)
    else:
        work = family.count * row_length(family)
        limits.require(work, limits.ENUMERATED_CHIPS, "enumeration would visit {} chips", instead)


def row_length(family: Family) -> int:
    """Count the chips of a member, and refuse more than an array holds."""
    chips, instead = family.chips.size, "Choose a statistic with a closed form."
    limits.require(chips, limits.ARRAY, "each configuration has {} chips", instead)
    return chips


def has_long_strategies(family: Family) -> bool:
    """Tell whether the members are lazy configurations, so long that closed forms beat their rows."""
    return family.chips.size > _SHORT and not isinstance(next(iter(family), ()), tuple)


def visit(
    family: Family,
    function: Callable[[Family, range], R],
    *,
    by_members: bool,
    instead: str,
    scheduler: Any = None,
) -> Iterator[tuple[int, R]]:
    """Apply a function to consecutive ranges of ranks. Yield each one's start and result, as they finish."""
    require_enumerable(family, by_members, instead)
    count = family.count
    step = count // 256 if by_members else BLOCK // max(row_length(family), 1)
    step = max(1, step, -(-count // _MOST_SHARDS))
    shards = [range(start, min(start + step, count)) for start in range(0, count, step)]
    with executor_for(scheduler, python=by_members) as executor, task("Enumerating", count) as advance:
        for number, result in executor.run([Job(function, (family, ranks)) for ranks in shards]):
            yield shards[number].start, result
            advance(len(shards[number]))
