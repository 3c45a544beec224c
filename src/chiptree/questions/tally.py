"""Distributions without a closed form: visit every member of a family, or a sample."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np

from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.errors import TooLargeError
from chiptree.core.integers import described, integer
from chiptree.families.enumeration import has_long_strategies, require_enumerable, row_length, visit
from chiptree.families.family import Family
from chiptree.families.statistic import Statistic, values_of_rows
from chiptree.families.statistics import Measure
from chiptree.game.configuration import Configuration
from chiptree.outcomes.family import Outcomes
from chiptree.runtime.progress import task, tracked

_INSTEAD = "Estimate it from a sample (`samples=`), or choose a statistic with a closed form."


def tally_all(family: Family, measures: Sequence[Measure], scheduler: Any) -> Counter[Any]:
    """Count the members by their values."""
    require_countable(family)
    by_members = goes_by_members(family, measures)
    function = partial(_tally_members_at if by_members else _tally_rows_at, measures)
    counts: Counter[Any] = Counter()
    for _, found in visit(family, function, by_members=by_members, instead=_INSTEAD, scheduler=scheduler):
        counts.update(found)
    return counts


def is_feasible(family: Family, measures: Sequence[Measure]) -> bool:
    """Tell whether `tally_all` would accept the request."""
    try:
        require_countable(family)
        require_enumerable(family, goes_by_members(family, measures), _INSTEAD)
    except TooLargeError:
        return False
    return True


def tally_sample(family: Family, measures: Sequence[Measure], count: int, seed: int) -> Counter[Any]:
    """Count uniformly drawn members by their values."""
    statistics = [measure for measure in measures if isinstance(measure, Statistic)]
    if statistics and not (all(each.of_strategy for each in statistics) and has_long_strategies(family)):
        work = count * row_length(family)
        limits.require(work, limits.SAMPLED_CHIPS, "the sample would hold {} chips", "Take fewer `samples=`.")
    if goes_by_members(family, measures):
        return _tally_members(measures, tracked(family.samples(count, seed=seed), "Sampling", count))
    counts: Counter[Any] = Counter()
    with task("Sampling", count) as advance:
        for rows in family.sample_blocks(count, seed=seed):
            counts.update(_tally_rows(statistics, rows))
            advance(len(rows))
    return counts


def require_countable(family: Family) -> None:
    """Spare the work of a very long count."""
    if isinstance(family, Outcomes) and family.n > 1:
        limits.require(family.chips.size, 1024, "that enumerates the outcomes of {} chips", _INSTEAD)


def goes_by_members(family: Family, measures: Sequence[Measure]) -> bool:
    """Tell whether to visit the members one by one: for a user's function, or to use closed forms."""
    statistics = [measure for measure in measures if isinstance(measure, Statistic)]
    if len(statistics) < len(measures):
        return True
    return all(statistic.of_strategy for statistic in statistics) and has_long_strategies(family)


def _tally_rows_at(statistics: Sequence[Any], family: Family, ranks: range) -> Counter[Any]:
    counts: Counter[Any] = Counter()
    for rows in family.blocks(ranks.start, ranks.stop):
        counts.update(_tally_rows(statistics, rows))
    return counts


def _tally_rows(statistics: Sequence[Statistic], rows: Array) -> dict[Any, int]:
    columns = [values_of_rows(statistic, rows) for statistic in statistics]
    if len(columns) > 1:
        return Counter(zip(*(column.tolist() for column in columns), strict=True))
    (column,) = columns
    if column.dtype != object and column.min() >= 0 and column.max() < len(rows):  # quicker than sorting
        return {value: times for value, times in enumerate(np.bincount(column).tolist()) if times}
    values, times = np.unique(column, return_counts=True)
    return dict(zip(values.tolist(), times.tolist(), strict=True))


def _tally_members_at(measures: Sequence[Measure], family: Family, ranks: range) -> Counter[Any]:
    return _tally_members(measures, family[ranks.start : ranks.stop])


def _tally_members(measures: Sequence[Measure], members: Iterable[Configuration]) -> Counter[Any]:
    values = (tuple(value_of(measure, member) for measure in measures) for member in members)
    return Counter(values if len(measures) > 1 else (value for (value,) in values))


def value_of(measure: Measure, member: Configuration) -> int:
    """Apply a statistic or a user's function, and check that it gives an integer."""
    try:
        value = measure(member)
    except Exception as error:
        error.add_note(f"for the member {described(member)}. A function of many rows belongs in a Statistic")
        raise
    return integer(int(value) if isinstance(value, bool | np.bool_) else value, "the value of a statistic")
