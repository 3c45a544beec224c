"""The least and the greatest value of a statistic, each with a member that has it."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from chiptree.boards.tree import Tree
from chiptree.core.checks import require_scheduler
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, described
from chiptree.core.results import Report, Result, renumbered, without_none
from chiptree.engines.diagrams.family import extreme_members
from chiptree.families.enumeration import visit
from chiptree.families.family import Family
from chiptree.families.statistic import Statistic, values_of_rows
from chiptree.families.statistics import Measure, MeasureLike, named_statistics
from chiptree.game.configuration import Configuration, site_of
from chiptree.outcomes.family import Outcomes
from chiptree.outcomes.longest import longest_decreasing_outcome
from chiptree.permutations.permutation import Permutation
from chiptree.questions.distributions import moments, one_measure
from chiptree.questions.families import FamilyLike, as_diagram, as_family
from chiptree.questions.fields import LISTED, site_fields
from chiptree.questions.tally import goes_by_members, require_countable, value_of
from chiptree.strategies.configuration import StableConfiguration
from chiptree.strategies.family import Strategies

_Pair = tuple[Configuration, Configuration]

_INSTEAD = "Choose a statistic with a closed form, or look at an estimate from `distribution`."


@dataclass(frozen=True, repr=False)
class Extremes(Result):
    """The exact least and greatest value of a statistic over a family. Made by `extremes`.

    Attributes
    ----------
    least, greatest
        The values.
    least_witness, greatest_witness
        A member that has each.
    """

    least: int
    greatest: int
    least_witness: Configuration
    greatest_witness: Configuration

    def _report(self, first_chip: int) -> Report:
        """A witness that is too long to list is given by its strategy alone."""
        cells: dict[str, object] = {}
        for end, member in ("least", self.least_witness), ("greatest", self.greatest_witness):
            cells[end] = getattr(self, end)
            cells[f"{end}_witness"] = renumbered(member, first_chip) if member.size <= LISTED else None
            cells[f"{end}_strategy"] = getattr(member, "strategy", None)
        about = site_fields(site_of(self.least_witness), first_chip)
        return Report({"first_chip": first_chip} | cells, without_none(cells), about=about)

    def __repr__(self) -> str:
        ends = (self.least, self.least_witness), (self.greatest, self.greatest_witness)
        least, greatest = (f"{brief(value)} at {described(member)}" for value, member in ends)
        return f"<Extremes: least {least}, greatest {greatest}>"


def extremes(family: FamilyLike, statistic: MeasureLike, *, scheduler: Any = None) -> Extremes:
    """Find the least and the greatest value of a statistic, and a member with each.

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
    Extremes
        They are exact, and never an estimate.

    Examples
    --------
    >>> extremes(Outcomes(2, 6), "longest-decreasing").greatest
    20
    """
    members = as_family(family)
    measure = one_measure(statistic, "extremes")
    require_scheduler(scheduler)
    if not members:
        raise InputError("the family is empty, so it has no extremes")
    pair = _without_listing(members, measure) if isinstance(measure, Statistic) else None
    least, greatest = pair or _by_enumeration(members, measure, scheduler)
    return Extremes(value_of(measure, least), value_of(measure, greatest), least, greatest)


def _without_listing(family: Family, statistic: Statistic) -> _Pair | None:
    """Find the two members by a formula or in a diagram, if there is such a way."""
    if isinstance(family, Strategies) and statistic.moments_over_strategies and statistic.of_strategy:
        return _among_strategies(family, statistic)
    if isinstance(family, Outcomes) and (pair := _among_outcomes(family, statistic)):
        return pair
    held = as_diagram(family)
    return None if held is None else extreme_members(held, statistic)


def _among_strategies(family: Strategies, statistic: Statistic) -> _Pair | None:
    """The moments give the values. Try the identity, the reversal and a long cycle as their witnesses."""
    known = moments(family, statistic)
    identity = Permutation.identity(family.n)
    candidates = [
        StableConfiguration(family.k, w) for w in (identity, identity[::-1], identity[1:] + identity[:1])
    ]
    by_value = {statistic(member): member for member in reversed(candidates)}
    found = known.least in by_value and known.greatest in by_value
    return (by_value[known.least], by_value[known.greatest]) if found else None


def _among_outcomes(family: Outcomes, statistic: Statistic) -> _Pair | None:
    """Digit reversal gives every vertex its most inversions and descents, and the identity gives none."""
    k = family.k
    n = family.n
    named = named_statistics()
    identity = StableConfiguration(k, Permutation.identity(n))
    if statistic in (named["inversions"], named["descents"], named["peaks"]):
        return identity, StableConfiguration(k, Permutation.reversal(n))
    if statistic is named["longest-decreasing"] and k == 2:
        longest = Configuration(longest_decreasing_outcome(n), Tree(2))
        return Configuration(identity, Tree(2)), longest
    return None


def _by_enumeration(family: Family, measure: Measure, scheduler: Any) -> _Pair:
    """Visit every member, and take the first with each extreme."""
    require_countable(family)
    by_members = goes_by_members(family, [measure])
    function = partial(_extreme_ranks, measure, by_members)
    parts = visit(family, function, by_members=by_members, instead=_INSTEAD, scheduler=scheduler)
    lows, highs = zip(*(part for _, part in parts), strict=True)
    return family.unrank(min(lows)[1]), family.unrank(min(highs)[1])


def _extreme_ranks(measure: Any, by_members: bool, family: Family, ranks: range) -> list[tuple[int, int]]:
    """Among some ranks, return (value, rank) for the least value, and (-value, rank) for the greatest."""
    if by_members:
        values = np.array([value_of(measure, member) for member in family[ranks.start : ranks.stop]], object)
    else:
        values = np.concatenate(
            [values_of_rows(measure, rows) for rows in family.blocks(ranks.start, ranks.stop)]
        )
    low = int(np.argmin(values))
    high = int(np.argmax(values))
    return [(int(values[low]), ranks[low]), (-int(values[high]), ranks[high])]
