"""How a statistic is distributed over a family, by the cheapest exact way."""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import Any, SupportsIndex

from chiptree.core import limits, seeds
from chiptree.core.checks import require_scheduler
from chiptree.core.distribution import Distribution, Moments
from chiptree.core.errors import InputError, TooLargeError
from chiptree.core.integers import integer
from chiptree.engines.diagrams.family import count_by
from chiptree.families.closed_forms import over_strategies
from chiptree.families.family import Family, unlisted
from chiptree.families.statistic import Statistic
from chiptree.families.statistics import Measure, MeasureLike, measures_of, name_of, named_statistics
from chiptree.outcomes.family import Outcomes
from chiptree.questions.families import FamilyLike, as_diagram, as_family
from chiptree.questions.tally import is_feasible, tally_all, tally_sample
from chiptree.strategies.family import Strategies

_SAMPLES = 10_000
_SAMPLE_CHIPS = 2**26


def distribution(
    family: FamilyLike,
    statistic: MeasureLike | Iterable[MeasureLike],
    *,
    samples: SupportsIndex | None = None,
    seed: seeds.Seed = None,
    scheduler: Any = None,
) -> Distribution:
    """Count the members of a family by the value of a statistic, or of several together.

    It takes a closed form if there is one, or one pass over a family that is held as a diagram. Otherwise it
    goes by enumeration on all cores; your own function may then run in other processes.

    Parameters
    ----------
    family
        A `Family`, a list of distinct configurations, or one configuration.
    statistic
        One of `named_statistics` by its name, a `Statistic`, or a function from a member to an integer;
        or a list of these.
    samples
        Count only this many uniform members. The result has ``is_estimate`` set. `Outcomes` that
        are too many to enumerate are sampled without being asked.
    seed
        Makes a sample repeatable.
    scheduler
        The address of a Dask scheduler, or a ``Client``, on which an enumeration runs.

    Returns
    -------
    Distribution
        From each value, or tuple of values, to the number of members that have it.

    Examples
    --------
    >>> distribution(Strategies(2, 3), "inversions")
    <Distribution of inversions: {0: 1, 2: 1, 4: 1, 6: 2, 8: 1}>
    """
    members = as_family(family)
    measures = measures_of(statistic)
    seeds.settle(seed)  # a bad seed or scheduler is refused, even where a formula needs neither
    require_scheduler(scheduler)
    if samples is not None and scheduler is not None:
        raise InputError("`samples=` are drawn on this machine; drop `scheduler=`")
    if samples is None and isinstance(members, Outcomes) and _needs_estimate(members, measures, seed):
        samples = max(10, min(_SAMPLES, _SAMPLE_CHIPS // members.chips.size))
    if samples is None:
        return _exact(members, measures, scheduler)
    seed = seeds.settle(seed)
    counts = tally_sample(members, measures, integer(samples, "samples", 1), seed)
    return Distribution(tuple(map(name_of, measures)), members.about, dict(sorted(counts.items())), seed)


def moments(family: FamilyLike, statistic: MeasureLike, *, scheduler: Any = None) -> Moments:
    """Find the exact mean, variance, least and greatest value, without listing the values if possible.

    Parameters
    ----------
    family
        A `Family`, a list of distinct configurations, or one configuration.
    statistic
        One statistic, as for `distribution`.
    scheduler
        The address of a Dask scheduler, or a ``Client``, on which an enumeration runs.

    Returns
    -------
    Moments
        Those of a uniformly drawn member. They are never an estimate.

    Examples
    --------
    >>> moments(Strategies(2, 3), "inversions")
    Moments(mean=13/3, variance=65/9, least=0, greatest=8)
    """
    members = as_family(family)
    measure = one_measure(statistic, "moments")
    require_scheduler(scheduler)
    if isinstance(members, Strategies) and isinstance(measure, Statistic) and measure.moments_over_strategies:
        bits = members.n * members.k.bit_length()
        instead = "Use a smaller k or n for moments."
        limits.require(bits, limits.MOMENT_BITS, "a chip has about {} bits", instead)
        return measure.moments_over_strategies(members.k, members.n)
    return _exact(members, (measure,), scheduler).moments


def one_measure(statistic: MeasureLike, question: str) -> Measure:
    measure, *others = measures_of(statistic)
    if others:
        raise InputError(f"{question} belong to one statistic; ask for each by itself")
    return measure


def _needs_estimate(outcomes: Outcomes, measures: tuple[Measure, ...], seed: seeds.Seed) -> bool:
    """Tell whether outcomes are to be sampled without being asked. A seed shows that a sample is expected."""
    if _closed_form(outcomes, measures) or is_feasible(outcomes, measures):
        return False
    one_gain = len(measures) == 1 and isinstance(measures[0], Statistic) and measures[0].gain is not None
    return seed is not None or not one_gain or unlisted(outcomes) is outcomes


def _by_diagram(family: Family, measures: tuple[Measure, ...]) -> dict[Any, int] | None:
    """Count in one pass over a diagram, if the family is one and the statistics allow it."""
    statistics = [measure for measure in measures if isinstance(measure, Statistic)]
    held = as_diagram(family) if len(statistics) == len(measures) else None
    try:
        return None if held is None else count_by(held, statistics)
    except TooLargeError:
        if not is_feasible(family, measures):
            raise
    return None


def _exact(family: Family, measures: tuple[Measure, ...], scheduler: Any) -> Distribution:
    closed_form = _closed_form(family, measures)
    counts = closed_form() if closed_form else _by_diagram(family, measures)
    if counts is None:
        counts = dict(tally_all(family, measures, scheduler))
    if any(a > b for a, b in pairwise(counts)):
        counts = dict(sorted(counts.items()))
    return Distribution(tuple(map(name_of, measures)), family.about, counts)


def _closed_form(family: Family, measures: tuple[Measure, ...]) -> Callable[[], dict[Any, int]] | None:
    if not isinstance(family, Strategies | Outcomes):
        return None
    formula: Callable[[int, int], dict[Any, int]] | None = None
    pair = named_statistics()["inversions"], named_statistics()["descents"]
    match measures:
        case (Statistic() as statistic,):
            formula = statistic.over_outcomes if isinstance(family, Outcomes) else statistic.over_strategies
        case _ if isinstance(family, Strategies) and measures == pair:
            formula = over_strategies.inversions_and_descents
        case _ if isinstance(family, Strategies) and measures == pair[::-1]:
            formula = over_strategies.descents_and_inversions
    return formula and partial(formula, family.k, family.n)
