"""How often each value of a statistic occurs."""

from collections.abc import ItemsView, Iterator, Mapping, ValuesView
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import Any

from chiptree.core.display import Displayed
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, decimal, excerpt
from chiptree.core.results import (
    LongTable,
    Report,
    Result,
    estimate_remark,
)
from chiptree.core.table import Expression, Table, cell_text, csv_lines, latex_lines


@dataclass(frozen=True, repr=False)
class Moments(Result):
    """The exact mean, variance, least and greatest value of a statistic over a whole family.

    Those that an estimated `Distribution` gives describe its sample alone.

    Attributes
    ----------
    mean
        The mean for a uniformly drawn member, as a `Fraction`.
    variance
        The mean of the squared distance from the mean, as a `Fraction`. It divides by the number of members,
        not by one less.
    least, greatest
        The extreme values that occur.
    """

    mean: Fraction
    variance: Fraction
    least: int
    greatest: int

    def _report(self, first_chip: int) -> Report:
        return Report(vars(self), vars(self))

    def __repr__(self) -> str:
        shown = [f"{name}={_brief_fraction(Fraction(value))}" for name, value in vars(self).items()]
        return f"Moments({', '.join(shown)})"


class Distribution(Mapping[Any, int], Displayed, Result):
    """An immutable mapping from values, in increasing order, to how often they occur.

    Made by `distribution`. A value is an integer, or a tuple of them for several statistics together. One
    that does not occur is no key.

    Attributes
    ----------
    statistics
        The names of what was counted.
    about
        Whose members were counted, in words.
    total
        The sum of the counts.
    moments
        The `Moments` of the values listed, for a single statistic.
    is_estimate, seed
        Whether the counts are those of a sample, and if so its seed.
    columns
        The headings of the entries of `rows`.

    Examples
    --------
    >>> from chiptree import Strategies, distribution
    >>> found = distribution(Strategies(2, 3), "inversions")
    >>> found[6], found.total, found.moments.mean
    (2, 6, Fraction(13, 3))
    """

    def __init__(
        self, statistics: tuple[str, ...], about: str, counts: dict[Any, int], seed: int | None = None
    ) -> None:
        """Keep counts that are already sorted by value. A seed marks them as those of a sample."""
        self._statistics = statistics
        self._counts = counts
        self._seed = seed
        self._about = about

    @property
    def about(self) -> str:
        """Whose members were counted, in words, for a heading."""
        return self._about

    @property
    def statistics(self) -> tuple[str, ...]:
        """The names of what was counted."""
        return self._statistics

    @property
    def is_estimate(self) -> bool:
        """Whether the counts are those of a sample, not of the whole family."""
        return self._seed is not None

    @property
    def seed(self) -> int | None:
        """The seed of the sample, for an estimate."""
        return self._seed

    @cached_property
    def total(self) -> int:
        """The sum of the counts."""
        return sum(self._counts.values())

    @cached_property
    def moments(self) -> Moments:
        """The mean, variance, least and greatest of the values listed here."""
        if len(self._statistics) > 1:
            raise InputError("moments belong to one statistic; ask for each by itself")
        if not self._counts:
            raise InputError("the family is empty, so it has no moments")
        mean = Fraction(sum(value * count for value, count in self.items()), self.total)
        square = Fraction(sum(value * value * count for value, count in self.items()), self.total)
        return Moments(mean, square - mean**2, next(iter(self._counts)), next(reversed(self._counts)))

    def to_polynomial(self) -> Expression:
        """Write the generating polynomial, in which the coefficient of q^v is the count of the value v.

        Returns
        -------
        Expression
            In q; in q and t for two statistics; and otherwise in q1, q2, ...

        Examples
        --------
        >>> from chiptree import Outcomes, distribution
        >>> distribution(Outcomes(2, 3), "descents").to_polynomial()
        1 + 15*q + 27*q^2 + 13*q^3
        """
        width = len(self._statistics)
        letters = "qt"[:width] if width < 3 else [f"q{i + 1}" for i in range(width)]
        texts = []
        latexes = []
        for *exponents, count in self.rows():
            raised = [(letter, decimal(e)) for letter, e in zip(letters, exponents, strict=True) if e]
            factor = [decimal(count)] if count > 1 or not raised else []
            texts.append("*".join(factor + [x if e == "1" else f"{x}^{e}" for x, e in raised]))
            marked = [(f"q_{{{x[1:]}}}" if width > 2 else x, e) for x, e in raised]
            latexes.append("".join(factor + [x if e == "1" else f"{x}^{{{e}}}" for x, e in marked]))
        return Expression(
            " + ".join(texts) or "0", (" +\n" if len(latexes) > 32 else " + ").join(latexes) or "0"
        )

    @property
    def columns(self) -> tuple[str, ...]:
        """The headings of the entries of `rows`."""
        return (*self._statistics, "count in the sample (estimate)" if self.is_estimate else "count")

    def rows(self) -> Iterator[tuple[int, ...]]:
        """List the values with their counts, as flat tuples.

        Returns
        -------
        Iterator
            Each value, or the values of a joint one, followed by its count; in increasing order.
        """
        if len(self._statistics) == 1:
            return iter(self._counts.items())
        return ((*values, count) for values, count in self._counts.items())

    def items(self) -> ItemsView[Any, int]:
        """Pair each value of the statistic with its count.

        Returns
        -------
        ItemsView
            The pairs ``(value, count)``, by increasing value.
        """
        return self._counts.items()

    def values(self) -> ValuesView[int]:
        """List the counts, which are the values of the mapping. Those of the statistic are its keys.

        Returns
        -------
        ValuesView
            The counts, by increasing value of the statistic.
        """
        return self._counts.values()

    def __getitem__(self, value: Any) -> int:
        """Return how often a value occurs. One that never does is a `KeyError`."""
        return self._counts[value]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._counts)

    def __len__(self) -> int:
        """Count the distinct values; `total` counts the members."""
        return len(self._counts)

    def _report(self, first_chip: int) -> Report:
        def text() -> Iterator[LongTable]:
            joint = range(len(self._statistics))
            greatest = [max((row[i] for row in self.rows()), default=0) for i in joint]
            yield LongTable(self.columns, self.rows(), len(self), greatest)

        def latex() -> Iterator[str]:  # without the remark, since the heading marks an estimate
            yield from latex_lines(self.to_table())

        fields = {"statistics": self._statistics, "estimate": self.is_estimate, "seed": self._seed}
        return Report(
            fields | {"total": self.total, "distribution": iter(self.items())},
            table=lambda: Table(self.columns, list(self.rows())),
            remark=estimate_remark(self.total, "uniform samples", self._seed),
            text=text(),
            csv=csv_lines(self.columns, self.rows()),
            latex=latex(),
            row=lambda: {"total": self.total, "polynomial": self.to_polynomial()},
        )

    def __repr__(self) -> str:
        """Show the first values with their counts, and say so if they are an estimate."""
        shown = [f"{excerpt(cell_text(value))}: {brief(count)}" for value, count in islice(self.items(), 16)]
        more = [f"... {len(self):,} values"] if len(self) > 16 else []
        kind = f"Estimate from {self.total:,} samples" if self.is_estimate else "Distribution"
        return f"<{kind} of {', '.join(self._statistics)}: {{{', '.join(shown + more)}}}>"


def _brief_fraction(number: Fraction) -> str:
    top = brief(number.numerator)
    return top if number.denominator == 1 else f"{top}/{brief(number.denominator)}"
