"""Answer a question about a whole family by the cheapest exact way."""

from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex

from chiptree.core import limits, seeds
from chiptree.core.distribution import Distribution, Moments
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, excerpt, integer
from chiptree.families.closed_forms import over_outcomes, over_strategies, strategy_moments
from chiptree.families.family import Family
from chiptree.outcomes.family import Outcomes
from chiptree.questions import enumeration
from chiptree.questions.enumeration import Statistic, checked_statistics, enumerate_all, enumerate_sample
from chiptree.strategies.family import Strategies

_SAMPLES = 10_000
_SAMPLE_CHIPS = 2**26

_PRODUCTS: dict[tuple[object, ...], Callable[[int, int], dict[Any, int]]] = {
    (Strategies, "inversions"): over_strategies.inversions,
    (Strategies, "descents"): over_strategies.descents,
    (Strategies, "major-index"): over_strategies.major_index,
    (Strategies, "fixed-points"): over_strategies.fixed_points,
    (Strategies, "inversions", "descents"): over_strategies.inversions_and_descents,
    (Outcomes, "inversions"): over_outcomes.inversions,
    (Outcomes, "descents"): over_outcomes.descents,
    (Strategies, "descents", "inversions"): lambda k, n: dict(
        sorted(((d, i), count) for (i, d), count in over_strategies.inversions_and_descents(k, n).items())
    ),
}
_MOMENTS: dict[tuple[object, ...], Callable[[int, int], Moments]] = {
    (Strategies, "inversions"): strategy_moments.inversions,
    (Strategies, "descents"): strategy_moments.descents,
    (Strategies, "major-index"): strategy_moments.major_index,
    (Strategies, "fixed-points"): strategy_moments.fixed_points,
}


def distribution(
    family: Family[Any],
    statistic: Statistic | Iterable[Statistic],
    *,
    samples: SupportsIndex | None = None,
    seed: seeds.Seed = None,
    scheduler: Any = None,
) -> Distribution:
    """Count the members of a family by the value of a statistic, or of several together.

    Parameters
    ----------
    statistic
        ``inversions``, ``descents``, ``major-index``, ``fixed-points``, ``longest-increasing``,
        ``longest-decreasing``, or a function from a member to an integer. Without a closed form it goes
        by enumeration on all cores; a function may then run in other processes.
    samples
        Count only this many uniform members. The result has ``is_estimate`` set. Outcomes that
        are too many to enumerate are sampled without being asked.
    scheduler
        The address of a Dask scheduler, or a ``Client``, on which an enumeration runs.

    >>> distribution(Strategies(2, 3), "inversions")
    <Distribution of inversions: {0: 1, 2: 1, 4: 1, 6: 2, 8: 1}>
    """
    statistics = checked_statistics(statistic)
    names = tuple(
        s if isinstance(s, str) else getattr(s, "__name__", "value").strip("<>") for s in statistics
    )
    product = _PRODUCTS.get(_key(family, statistics))
    about = f"{type(family).__name__.lower()}, k = {brief(family.k)}, n = {family.n}"
    if (
        samples is None
        and not product
        and isinstance(family, Outcomes)
        and not enumeration.feasible(family, statistics)
    ):
        samples = max(10, min(_SAMPLES, _SAMPLE_CHIPS // family._chips))
    if samples is not None:
        seed = seeds.settle(seed)
        counts = enumerate_sample(family, statistics, integer(samples, "samples", 1), seed)
        return Distribution(names, about, dict(sorted(counts.items())), seed)
    if product:
        return Distribution(names, about, product(family.k, family.n))
    return Distribution(names, about, dict(sorted(enumerate_all(family, statistics, scheduler).items())))


def moments(family: Family[Any], statistic: Statistic, *, scheduler: Any = None) -> Moments:
    """Return the exact mean, variance, least and greatest value, without listing the values if possible.

    >>> moments(Strategies(2, 3), "inversions")
    Moments(mean=13/3, variance=65/9, least=0, greatest=8)
    """
    statistics = checked_statistics(statistic)
    key = _key(family, statistics)
    if closed := _MOMENTS.get(key):
        bits = family.n * family.k.bit_length()
        limits.require(
            bits, limits.MOMENT_BITS, "a chip has about {} bits", "Use a smaller k or n for moments."
        )
        return closed(family.k, family.n)
    if key not in _PRODUCTS:
        enumeration.require_feasible(family, statistics)
    return distribution(family, statistics, scheduler=scheduler).moments


def _key(family: Family[Any], statistics: tuple[Statistic, ...]) -> tuple[object, ...]:
    if not isinstance(family, Family):
        raise InputError(
            f"the first argument is a family, such as Strategies(k, n), not {excerpt(repr(family))}"
        )
    return (type(family), *(s if isinstance(s, str) else None for s in statistics))
