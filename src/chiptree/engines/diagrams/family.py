"""A family that is held as a diagram, and so answers without listing its members.

The word of a member lists the index of its smallest chip, then that of the next, and so on: it is the
inverse of the member's row.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from chiptree.core import limits, seeds
from chiptree.core.arrays import Array, Mask
from chiptree.core.errors import InputError
from chiptree.core.integers import described
from chiptree.engines.diagrams import passes
from chiptree.engines.diagrams.diagram import Diagram, combined
from chiptree.engines.diagrams.erasing import with_letters
from chiptree.families.conditions import Condition, HasChip, HasPattern, HasValue
from chiptree.families.enumerated import EitherWitness, Enumerable, FindWitness, InFamily
from chiptree.families.family import BLOCK, Family, Operation, frame_of, unlisted
from chiptree.families.frame import Frame, no_start
from chiptree.families.statistic import ShippedStatistic, Statistic, values_of_rows
from chiptree.game.configuration import Configuration
from chiptree.game.plays import Play

_KEEP = {"&": np.logical_and, "|": np.logical_or, "-": np.greater}
_CHECKED_GAINS = 32  # members on which a user's gain is compared with the statistic itself


class DiagramFamily(Enumerable):
    """Members are ordered by the index of their smallest chip, then by that of the next, and so on."""

    def __init__(self, frame: Frame, diagram: Diagram, about: str, find_witness: FindWitness | None) -> None:
        self._own_frame, self._diagram = frame, diagram
        self._about, self._find_witness = about, find_witness

    @property
    def size(self) -> int:
        return self._diagram.count

    @property
    def about(self) -> str:
        return self._about

    def rank(self, member: Any) -> int:
        """Follow the member's word through the diagram."""
        rank = self._diagram.rank(np.argsort(self._own_frame.row_of(member)))
        if rank is None:
            raise InputError(f"that is not among the {self.about}")
        return rank

    @property
    def _frame(self) -> Frame:
        return self._own_frame

    def _rows(self, start: int, stop: int) -> Array:
        """List consecutive words."""
        return inverted(self._diagram.words_between(start, stop))

    def _has_rows(self, rows: Array) -> Mask:
        """Follow all words at once."""
        return self._diagram.has(inverted(rows))

    def _sample_blocks(self, count: int, seed: int) -> Iterator[Array]:
        """Draw uniform ranks, and unrank them."""
        step = max(1, BLOCK // max(self._diagram.length, 1))
        rng = np.random.default_rng(seed) if self.size < 2**63 else seeds.generator(seed)
        for done in range(0, count, step):
            wanted = min(step, count - done)
            if isinstance(rng, np.random.Generator):
                ranks = rng.integers(self.size, size=wanted)
            else:
                ranks = np.array([rng.randrange(self.size) for _ in range(wanted)], object)
            yield inverted(self._diagram.words_at(ranks))

    def _witness(self, member: Any) -> Play | None:
        if self._find_witness is None:
            raise no_start(self._own_frame)
        return self._find_witness(self._own_frame.member(self._own_frame.row_of(member)))

    def _landing_counts(self) -> Array:
        """Pass over the diagram, once."""
        return self._landing_table

    @cached_property
    def _landing_table(self) -> Array:
        return passes.landing_table(self._diagram)

    def _narrowed(self, conditions: Sequence[Condition]) -> Family:
        """Meet what conditions the diagram can, cheapest first. Test the members left for the others."""
        diagram, others = self._diagram, []
        for condition in sorted(conditions, key=_expense):
            narrowed = _narrow(diagram, condition)
            if narrowed is None:
                others.append(condition)
            else:
                diagram = narrowed
        family = self._with(diagram)
        return super(DiagramFamily, family)._narrowed(others) if others else family

    def _part(self, ranks: Sequence[int] | Array) -> Family:
        """Make a diagram of the members with these ranks."""
        ranks = np.asarray(ranks, np.int64 if self.size < 2**63 else object)
        step = max(1, 4 * BLOCK // max(self._diagram.length, 1))
        blocks = (self._diagram.words_at(ranks[start : start + step]) for start in range(0, len(ranks), step))
        return self._with(_gathered(self._diagram.length, blocks))

    def _combined(self, operation: Operation, other: Family) -> Family:
        """Walk the two diagrams together."""
        only_look_up = operation != "|" and not isinstance(other, DiagramFamily) and self.count < other.count
        if only_look_up and _is_quick_to_list(self._diagram):
            return self._narrowed([InFamily(other, wanted=operation == "&")])
        diagram = combined(self._diagram, diagram_of(other), _KEEP[operation])
        if operation != "|":
            return self._with(diagram)
        frame = self._own_frame.joined(frame_of(other))
        return DiagramFamily(frame, diagram, frame.about, EitherWitness(frame, (self, other)))

    def _restricted(self, places: Sequence[int]) -> Family:
        """Erase the other places from every word."""
        frame = Frame.of_patterns(len(places))
        return DiagramFamily(frame, with_letters(self._diagram, places), frame.about, None)

    def _with(self, diagram: Diagram) -> "DiagramFamily":
        """Make the family of some of the members."""
        about = f"chosen {self._about.removeprefix('chosen ')}"
        return DiagramFamily(self._own_frame, diagram, about, self._find_witness)


def diagram_of(family: Family) -> Diagram:
    """Return the diagram of any family, listing its members if there is no other way."""
    if isinstance(held := unlisted(family), DiagramFamily):
        return held._diagram
    size, instead = family.chips.size, "Filter that family first."
    limits.require(family.count * size, limits.ARRAY, "one of the families would list {} chips", instead)
    return _gathered(size, (inverted(rows) for rows in family.blocks()))


def count_by(family: DiagramFamily, statistics: Sequence[Statistic]) -> dict[Any, int] | None:
    """Count the members by the values of statistics, in increasing order; None if that needs their rows."""
    diagram = family._diagram
    if diagram.is_empty:
        return {}
    if all(statistic.gain for statistic in statistics):
        counts = passes.joint_counts(diagram, [_checked_gains(diagram, each) for each in statistics])
        return counts if len(statistics) > 1 else {value: count for (value,), count in counts.items()}
    if len(statistics) == 1 and _monotone(statistics[0]) and not _is_quick_to_list(diagram):
        at_most = [0, *(part.count for part in _by_longest(diagram, _monotone(statistics[0])))]
        return {value: high - low for value, (low, high) in enumerate(pairwise(at_most), 1) if high > low}
    return None


def extreme_members(
    family: DiagramFamily, statistic: Statistic
) -> tuple[Configuration, Configuration] | None:
    """Find the first members with the least and the greatest value; None if that needs their rows."""
    diagram = family._diagram
    if statistic.gain:
        gains = _checked_gains(diagram, statistic)
        least, greatest = zip(*passes.spans_of(diagram, gains), strict=True)
        words = [passes.extreme_word(diagram, gains, best) for best in (least, greatest)]
    elif _monotone(statistic) and not _is_quick_to_list(diagram):
        parts = [part for part in _by_longest(diagram, _monotone(statistic)) if not part.is_empty]
        longest = combined(diagram, parts[-2], _KEEP["-"]) if len(parts) > 1 else diagram
        words = [part.words_between(0, 1)[0] for part in (parts[0], longest)]
    else:
        return None
    first, second = frame_of(family).members(inverted(np.array(words)))
    return first, second


def inverted(rows: Array) -> Array:
    """Invert the permutation in each row: turn rows into words, or words into rows."""
    inverses = np.empty(rows.shape, np.int32)
    np.put_along_axis(inverses, rows, np.arange(rows.shape[1], dtype=np.int32)[None], axis=1)
    return inverses


def _gathered(length: int, blocks: Iterator[Array]) -> Diagram:
    """Make one diagram of the words in many arrays, joining those of about one size."""
    parts: list[tuple[int, Diagram]] = []
    for words in blocks:
        joined, diagram = 1, Diagram.of_words(words)
        while parts and parts[-1][0] == joined:
            joined, diagram = 2 * joined, combined(parts.pop()[1], diagram, np.logical_or)
        parts.append((joined, diagram))
    result = Diagram(length, (), is_empty=True)
    for _, diagram in reversed(parts):
        result = combined(diagram, result, np.logical_or)
    return result


def _expense(condition: Condition) -> int:
    """Order conditions, so that the dear ones meet a diagram that is smaller already."""
    if isinstance(condition, HasChip):
        return 0
    return 1 if isinstance(condition, HasValue) and condition.statistic.gain else 2


def _narrow(diagram: Diagram, condition: Condition) -> Diagram | None:
    """Keep the words that meet a condition; None if that takes, or is quicker by, a look at each."""
    if diagram.is_empty:
        return diagram
    if not diagram.length:
        return None
    if isinstance(condition, HasChip):
        return passes.placing(diagram, condition.chip, condition.indices)
    if isinstance(condition, HasValue) and condition.statistic.gain:
        return passes.with_sum(diagram, _checked_gains(diagram, condition.statistic), condition.values)
    if _is_quick_to_list(diagram):
        return None
    if isinstance(condition, HasPattern) and condition.direction and condition.pattern:
        avoiding = passes.avoiding_monotone(diagram, len(condition.pattern), condition.direction)
        return combined(diagram, avoiding, _KEEP["-"]) if condition.wanted else avoiding
    if isinstance(condition, HasValue) and (direction := _monotone(condition.statistic)):
        return _with_longest(diagram, direction, condition.values)
    return None


def _with_longest(diagram: Diagram, direction: int, values: range | frozenset[int]) -> Diagram:
    """Keep the words whose longest monotone subsequence has one of some lengths."""

    def at_most(longest: int) -> Diagram:
        """Keep the words whose subsequences are no longer."""
        return (
            diagram
            if longest == diagram.length
            else passes.avoiding_monotone(diagram, longest + 1, direction)
        )

    kept = Diagram(diagram.length, (), is_empty=True)
    for wanted, run in groupby(range(1, diagram.length + 1), values.__contains__):
        if wanted:
            lengths = list(run)
            part = combined(at_most(lengths[-1]), at_most(lengths[0] - 1), _KEEP["-"])
            kept = combined(kept, part, _KEEP["|"])
    return kept


def _by_longest(diagram: Diagram, direction: int) -> Iterator[Diagram]:
    """Yield the words whose longest monotone subsequence has at most 1, 2, ... letters, until that is all."""
    for longest in range(1, diagram.length + 1):
        yield (part := passes.avoiding_monotone(diagram, longest + 1, direction))
        if part.count == diagram.count:
            return


def _monotone(statistic: Statistic) -> int:
    """Return 1 for the longest increasing subsequence, -1 for the longest decreasing one, and otherwise 0."""
    return statistic.direction if isinstance(statistic, ShippedStatistic) else 0


def _is_quick_to_list(diagram: Diagram) -> bool:
    return diagram.count * diagram.length <= limits.QUICK_TO_LIST


def _checked_gains(diagram: Diagram, statistic: Statistic) -> passes.Gains:
    """Find a statistic's gains. A user's must add up to its values, on a spread of the members."""
    gains = passes.gains_of(diagram, statistic)
    if not isinstance(statistic, ShippedStatistic):
        ranks = [diagram.count * i // _CHECKED_GAINS for i in range(_CHECKED_GAINS)]
        words = diagram.words_at(np.array(ranks, object))
        nodes: Array = np.zeros(len(words), np.int64)
        sums = np.zeros(len(words), object)
        for layer, gain, letters in zip(diagram.layers, gains, words.T, strict=True):
            edges = layer.edge_with(nodes, letters)
            nodes, sums = layer.child[edges], sums + gain[edges]
        rows = inverted(words)
        for row, total, value in zip(rows.tolist(), sums, values_of_rows(statistic, rows), strict=True):
            if total != value:
                raise InputError(
                    f"the gains of {statistic.name} add up to {total} for {described(row)}, "
                    f"but of_rows gives {value}"
                )
    return gains
