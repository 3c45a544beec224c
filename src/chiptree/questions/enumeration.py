"""Distributions without a closed form: visit every member of a family, or a sample."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import InputError, TooLargeError
from chiptree.core.integers import excerpt, integer, power
from chiptree.families.family import Family
from chiptree.outcomes.family import Outcomes
from chiptree.permutations.patience_kernel import longest_increasing
from chiptree.permutations.statistics import count_inversions
from chiptree.runtime import workers
from chiptree.runtime.jit import sized
from chiptree.runtime.progress import task, tracked

Statistic = str | Callable[[Any], object]

_BLOCK = 2**20  # chips built at a time
_MOST_SHARDS = 2**14


def _inversions(rows: Array) -> Array:
    if rows.shape[1] > 128 or len(rows) == 1:
        return np.array([count_inversions(row) for row in rows])
    return sum(
        ((rows[:, :i] > rows[:, i, None]).sum(axis=1) for i in range(rows.shape[1])), np.zeros(len(rows), int)
    )


# Each takes configurations as the rows of an array.
STATISTICS: dict[str, Callable[[Array], Array]] = {
    "inversions": _inversions,
    "descents": lambda rows: (rows[:, :-1] > rows[:, 1:]).sum(axis=1),
    "major-index": lambda rows: (rows[:, :-1] > rows[:, 1:]) @ np.arange(1, rows.shape[1]),
    "fixed-points": lambda rows: (rows == np.arange(rows.shape[1])).sum(axis=1),
    "longest-increasing": lambda rows: sized(longest_increasing, 4 * rows.size)(rows, 1),
    "longest-decreasing": lambda rows: sized(longest_increasing, 4 * rows.size)(rows, -1),
}


def require_feasible(family: Family[Any], statistics: Sequence[Statistic]) -> None:
    """Refuse an enumeration that would take too long."""
    instead = "Estimate it from a sample (--samples), or choose a statistic with a closed form."
    if family.n > 1 and isinstance(family, Outcomes):  # spare the work of a very long count
        limits.require(power(family.k, family.n), 1024, "that enumerates the outcomes of {} chips", instead)
    if _named(statistics):
        work = family.count * _chips(family)
        limits.require(work, limits.ENUMERATED_CHIPS, "enumeration would visit {} chips", instead)
    else:
        limits.require(family.count, limits.ENUMERATED_CALLS, "enumeration would visit {} members", instead)


def feasible(family: Family[Any], statistics: Sequence[Statistic]) -> bool:
    """Tell whether `enumerate_all` would accept the request."""
    try:
        require_feasible(family, statistics)
    except TooLargeError:
        return False
    return True


def enumerate_all(family: Family[Any], statistics: Sequence[Statistic], scheduler: Any) -> Counter[Any]:
    """Count the members by their values."""
    require_feasible(family, statistics)
    named = _named(statistics)
    step = max(1, _BLOCK // _chips(family) if named else family.count // 256)
    step = max(step, -(-family.count // _MOST_SHARDS))
    shards = [range(start, min(start + step, family.count)) for start in range(0, family.count, step)]
    run = workers.on_threads if named else workers.on_processes
    if scheduler is not None:
        run = partial(workers.on_cluster, scheduler=scheduler)
    counts: Counter[Any] = Counter()
    with task("Enumerating", family.count) as advance:
        for found in run(partial(_by_rows if named else _by_members, family, statistics), shards):
            counts.update(found)
            advance(found.total())
    return counts


def enumerate_sample(
    family: Family[Any], statistics: Sequence[Statistic], count: int, seed: int
) -> Counter[Any]:
    """Count uniformly drawn members by their values."""
    if any(isinstance(statistic, str) for statistic in statistics):
        work = count * _chips(family)
        limits.require(
            work, limits.SAMPLED_CHIPS, "the sample would hold {} chips", "Take fewer (--samples)."
        )
    if not _named(statistics):
        return _tally(tracked(family.samples(count, seed=seed), "Sampling", count), statistics)
    counts: Counter[Any] = Counter()
    with task("Sampling", count) as advance:
        for rows in family._sample_blocks(count, seed):
            counts.update(_tally_rows(rows, statistics))
            advance(len(rows))
    return counts


def _named(statistics: Sequence[Statistic]) -> bool:
    return all(isinstance(statistic, str) for statistic in statistics)


def _chips(family: Family[Any]) -> int:
    chips = power(family.k, family.n)
    limits.require(
        chips, limits.ARRAY, "each configuration has {} chips", "Choose a statistic with a closed form."
    )
    return chips


def _by_rows(family: Family[Any], statistics: Sequence[Any], ranks: range) -> Counter[Any]:
    counts: Counter[Any] = Counter()
    step = max(1, _BLOCK // _chips(family))
    for start in ranks[::step]:
        counts.update(_tally_rows(family._rows(start, min(start + step, ranks.stop)), statistics))
    return counts


def _tally_rows(rows: Array, names: Sequence[Any]) -> dict[Any, int]:
    columns = [STATISTICS[name](rows) for name in names]
    if len(columns) > 1:
        return Counter(zip(*(column.tolist() for column in columns), strict=True))
    if columns[0].max() < len(rows):  # counting small values is quicker than sorting them
        return {value: times for value, times in enumerate(np.bincount(columns[0]).tolist()) if times}
    values, times = np.unique(columns[0], return_counts=True)
    return dict(zip(values.tolist(), times.tolist(), strict=True))


def _by_members(family: Family[Any], statistics: Sequence[Statistic], ranks: range) -> Counter[Any]:
    return _tally(family._items(ranks), statistics)


def _tally(members: Iterable[Any], statistics: Sequence[Statistic]) -> Counter[Any]:
    values = (tuple(_value(statistic, member) for statistic in statistics) for member in members)
    return Counter(values if len(statistics) > 1 else (value for (value,) in values))


def _value(statistic: Statistic, member: Any) -> int:
    if isinstance(statistic, str):
        return int(STATISTICS[statistic](np.asarray(member).reshape(1, -1))[0])
    value = statistic(member)
    return integer(bool(value) if isinstance(value, np.bool_) else value, "the value of a statistic")


def checked_statistics(statistic: Statistic | Iterable[Statistic]) -> tuple[Statistic, ...]:
    """Take one statistic or several. Names may use - or _."""
    given = statistic if isinstance(statistic, Iterable) and not isinstance(statistic, str) else [statistic]
    statistics = tuple(each.replace("_", "-") if isinstance(each, str) else each for each in given)
    if not statistics:
        raise InputError(f"name a statistic: {', '.join(STATISTICS)}")
    for each in statistics:
        if not callable(each) and not (isinstance(each, str) and each in STATISTICS):
            raise InputError(
                f"there is no statistic {excerpt(repr(each))}; choose from {', '.join(STATISTICS)}"
            )
    return statistics
