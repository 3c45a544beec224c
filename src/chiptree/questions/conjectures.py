"""Try a conjecture on every member of a family, or on every strategy in a range."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from math import factorial
from typing import Any, SupportsIndex

from chiptree.core import limits
from chiptree.core.checks import wrong_type
from chiptree.core.errors import InputError
from chiptree.core.integers import described
from chiptree.core.results import (
    Report,
    Result,
    renumbered,
)
from chiptree.families.conditions import verdict_of
from chiptree.families.statistics import name_of
from chiptree.game.configuration import Configuration
from chiptree.game.plays import Play
from chiptree.questions.families import FamilyLike, as_family
from chiptree.runtime.progress import tracked
from chiptree.strategies.family import Strategies

_ARITIES = range(2, 5)
_LENGTHS = range(1, 7)
_FIRST_CHIPS = 2**25  # in the first members of a family that is too large to try whole


@dataclass(frozen=True)
class Verdict(Result):
    """The result of a check: how many cases held, and the smallest that did not, if any.

    Made by `check_conjecture` and `verify`. It is true exactly when the statement holds in every case that
    was tried.

    Attributes
    ----------
    id
        The number of the paper's statement, the name of its example, or ``"conjecture"``.
    subject
        What was checked, in words; for a conjecture, the name of the predicate.
    cases
        How many cases held, before the counter-example if there is one.
    counterexample
        The first case that failed, in the order in which they were tried, as a dict; or None.
    """

    id: str
    subject: str
    cases: int
    counterexample: dict[str, Any] | None

    @property
    def holds(self) -> bool:
        """Whether no case failed."""
        return self.counterexample is None

    def __bool__(self) -> bool:
        return self.holds

    def _report(self, first_chip: int) -> Report:
        fields = {"id": self.id, "holds": self.holds, "cases": self.cases, "subject": self.subject}
        example = self.counterexample and {
            name: _shown(name, value, first_chip) for name, value in self.counterexample.items()
        }
        return Report(fields | {"counterexample": example}, fields | (example or {}))

    def __repr__(self) -> str:
        example = described(self.counterexample, width=1000)
        return (
            f"Verdict(id={self.id!r}, subject={self.subject!r}, cases={self.cases}, counterexample={example})"
        )


def _shown(name: str, value: Any, first_chip: int) -> object:
    """Give one entry of a counter-example as it is written: chips renumbered, and a play by its moves."""
    if isinstance(value, Play):
        return tuple((value.start.board.name(v), renumbered(chips, first_chip)) for v, chips in value.moves)
    are_chips = isinstance(value, Configuration) or (name == "chips" and isinstance(value, tuple))
    return renumbered(value, first_chip) if are_chips else value


def check_conjecture(
    predicate: Callable[..., object],
    family: FamilyLike | None = None,
    *,
    k: SupportsIndex | Iterable[SupportsIndex] = _ARITIES,
    n: SupportsIndex | Iterable[SupportsIndex] = _LENGTHS,
) -> Verdict:
    """Try a predicate on every member of a family, or on every strategy in a range, until it fails.

    Parameters
    ----------
    predicate
        With a family, a function of a member; without one, a function of k and w. It returns True or False.
    family
        A `Family`, a list of distinct configurations, or one configuration. It is tried in its own order.
    k, n
        Without a family, the values to try. The cases come by increasing k^n, then k, then w.

    Returns
    -------
    Verdict
        Its counter-example has the key ``configuration``, or the keys ``k`` and ``w``.

    Raises
    ------
    TooLargeError
        If the cases are too many to try, and none of the first 2^18 fails.

    Examples
    --------
    >>> from chiptree import Line, reachable
    >>> check_conjecture(lambda c: c[0] == 0, reachable(Line(), 3)).counterexample
    {'configuration': (1, 0, 2)}
    >>> check_conjecture(lambda k, w: w == w.inverse()).counterexample
    {'k': 2, 'w': Permutation('231')}
    """
    if not callable(predicate):
        raise wrong_type("the first argument", "the predicate, a function", predicate)
    first_few = limits.FIRST_CASES
    if family is None:
        total, cases = _strategies(k, n)
    elif k is not _ARITIES or n is not _LENGTHS:
        raise InputError("give a family, or k and n, but not both")
    else:
        members = as_family(family, repeats=True)
        total = members.count
        cases = ({"configuration": member} for member in members)
        first_few = max(1, min(first_few, _FIRST_CHIPS // max(members.chips.size, 1)))
    tried = total if total <= limits.ENUMERATED_CALLS else min(total, first_few)
    subject = name_of(predicate) if hasattr(predicate, "__name__") else ""
    for held, case in enumerate(tracked(islice(cases, tried), "Checking", tried)):
        if not verdict_of(predicate, tuple(case.values()), partial(_spelled, case)):
            return Verdict("conjecture", subject, held, case)
    instead = f"It holds in the first {tried:,}. Try a part, such as family.samples(1000)."
    limits.require(total, limits.ENUMERATED_CALLS, "that is {} cases", instead)
    return Verdict("conjecture", subject, total, None)


def _strategies(k: Any, n: Any) -> tuple[int, Iterator[dict[str, Any]]]:
    """Count the strategies for some values of k and n, and list them from the fewest chips up."""
    arities, lengths = (list(each) if isinstance(each, Iterable) else [each] for each in (k, n))
    sizes = {limits.tree_size(arity, length) for arity in arities for length in lengths}
    if not sizes:
        raise InputError("the range of k or of n is empty, so there is nothing to check")
    ordered = sorted(sizes, key=lambda size: (size[0] ** size[1], size))
    cases = ({"k": size[0], "w": c.strategy} for size in ordered for c in Strategies(*size))
    return sum(factorial(length) for _, length in sizes), cases


def _spelled(case: dict[str, Any]) -> str:
    return ", ".join(f"{name}={described(value, str)}" for name, value in case.items())
