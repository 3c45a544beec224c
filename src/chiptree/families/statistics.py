"""The one table of named statistics. The library, the command and its help all read it.

To add a statistic, add its record here.
"""

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.checks import instance
from chiptree.core.errors import InputError
from chiptree.core.integers import described, power
from chiptree.families.closed_forms import formulas, over_outcomes, over_strategies, strategy_moments
from chiptree.families.statistic import ShippedStatistic, Statistic
from chiptree.permutations.patience_kernel import longest_increasing
from chiptree.permutations.row_kernels import count_cycles
from chiptree.permutations.statistics import count_inversions
from chiptree.runtime.jit import sized

Measure = Statistic | Callable[[Any], object]  # a statistic, or the user's function of a member
MeasureLike = str | Measure


def _inversions(rows: Array) -> Array:
    """Compare whole columns of short rows; count a long row by itself."""
    if rows.shape[1] > 128 or len(rows) == 1:
        return np.array([count_inversions(row) for row in rows], np.int64)
    counts = np.zeros(len(rows), np.int64)
    for i in range(rows.shape[1]):
        counts += (rows[:, :i] > rows[:, i, None]).sum(axis=1)
    return counts


def _indices(rows: Any) -> Array:
    """Number the columns from 0."""
    return np.arange(rows.shape[1])


def _falls(rows: Array) -> Any:
    """Mark each chip that exceeds the next."""
    return rows[:, :-1] > rows[:, 1:]


_SHIPPED = [
    ShippedStatistic(
        "inversions",
        _inversions,
        "pairs of chips with the larger on the left",
        gain=lambda put: (put.filled & (_indices(put.filled) > put.place[:, None])).sum(axis=1),
        of_strategy=lambda k, w: formulas.inversion_count(k, w.lehmer_code),
        over_strategies=over_strategies.inversions,
        over_outcomes=over_outcomes.inversions,
        moments_over_strategies=strategy_moments.inversions,
    ),
    ShippedStatistic(
        "descents",
        lambda rows: _falls(rows).sum(axis=1),
        "chips that exceed the next",
        gain=lambda put: put.smaller_at(1),
        of_strategy=lambda k, w: formulas.descent_count(k, w.lehmer_code),
        over_strategies=over_strategies.descents,
        over_outcomes=over_outcomes.descents,
        moments_over_strategies=strategy_moments.descents,
    ),
    ShippedStatistic(
        "major-index",
        lambda rows: _falls(rows) @ _indices(rows)[1:],
        "the sum of the positions, from 1, of the descents",
        gain=lambda put: put.smaller_at(1) * (put.place + 1),
        of_strategy=lambda k, w: power(k, len(w)) * formulas.descent_count(k, w.lehmer_code) // 2,
        over_strategies=over_strategies.major_index,
        moments_over_strategies=strategy_moments.major_index,
    ),
    ShippedStatistic(
        "fixed-points",
        lambda rows: (rows == _indices(rows)).sum(axis=1),
        "chips that equal their index",
        gain=lambda put: put.chip == put.place,
        of_strategy=lambda k, w: power(k, len(w.cycle_lengths)),
        over_strategies=over_strategies.fixed_points,
        moments_over_strategies=strategy_moments.fixed_points,
    ),
    ShippedStatistic(
        "longest-increasing",
        lambda rows: sized(longest_increasing, 4 * rows.size)(rows, 1),
        "the length of a longest increasing subsequence",
        direction=1,
    ),
    ShippedStatistic(
        "longest-decreasing",
        lambda rows: sized(longest_increasing, 4 * rows.size)(rows, -1),
        "the length of a longest decreasing subsequence",
        direction=-1,
    ),
    ShippedStatistic(
        "excedances",
        lambda rows: (rows > _indices(rows)).sum(axis=1),
        "chips that exceed their index",
        gain=lambda put: put.chip > put.place,
        of_strategy=lambda k, w: (power(k, len(w)) - power(k, len(w.cycle_lengths))) // 2,
        over_strategies=over_strategies.excedances,
        moments_over_strategies=strategy_moments.excedances,
    ),
    ShippedStatistic(
        "peaks",
        lambda rows: (~_falls(rows)[:, :-1] & _falls(rows)[:, 1:]).sum(axis=1),
        "chips that exceed both neighbours",
        gain=lambda put: put.smaller_at(-1) & put.smaller_at(1),
        # Sibling leaves of the directed tree increase, so there every descent is a peak.
        of_strategy=lambda k, w: formulas.descent_count(k, w.lehmer_code),
        over_strategies=over_strategies.descents,
        over_outcomes=over_outcomes.descents,
        moments_over_strategies=strategy_moments.descents,
    ),
    ShippedStatistic(
        "cycles",
        lambda rows: sized(count_cycles, 4 * rows.size)(rows),
        "cycles of the map from index to chip",
        of_strategy=lambda k, w: sum(formulas.cycle_type(k, w.cycle_lengths).values()),
    ),
]

_registry: dict[str, Statistic] = {statistic.name: statistic for statistic in _SHIPPED}


def named_statistics() -> Mapping[str, Statistic]:
    """Return the statistics that every question knows by name.

    Returns
    -------
    Mapping
        From each name to its `Statistic`: chiptree's own, and then those that were registered.

    Examples
    --------
    >>> named_statistics()["peaks"]([0, 2, 1, 3])
    1
    """
    return MappingProxyType(_registry)


def register_statistic(statistic: Statistic) -> Statistic:
    """Make a statistic known by its name, as in ``family.where(name=3)``.

    Parameters
    ----------
    statistic
        It replaces an earlier one of yours with that name. The names of chiptree's own are refused.

    Returns
    -------
    Statistic
        The same statistic.

    Examples
    --------
    >>> from chiptree import Outcomes
    >>> second = register_statistic(Statistic("second-chip", lambda rows: rows[:, 1]))
    >>> list(Outcomes(2, 2).where(second_chip=2))
    [(0, 2, 1, 3)]
    """
    name = instance(statistic, Statistic, "the statistic").name
    if isinstance(_registry.get(name), ShippedStatistic):
        raise InputError(f"chiptree has a statistic '{name}' already; choose another name")
    _registry[name] = statistic
    return statistic


def measures_of(given: MeasureLike | Iterable[MeasureLike]) -> tuple[Measure, ...]:
    """Take one statistic or several: names, in which _ may stand for -, records, or functions."""
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not listed:
        raise InputError(f"name a statistic: {', '.join(_registry)}")
    measures = []
    for each in listed:
        measure = _registry.get(each.replace("_", "-")) if isinstance(each, str) else each
        if not callable(measure):
            raise InputError(
                f"there is no statistic {described(each, width=60)}; choose from {', '.join(_registry)}"
            )
        measures.append(measure)
    return tuple(measures)


def name_of(measure: Measure) -> str:
    """Name a statistic or a function, for a heading."""
    return (
        measure.name if isinstance(measure, Statistic) else getattr(measure, "__name__", "value").strip("<>")
    )
