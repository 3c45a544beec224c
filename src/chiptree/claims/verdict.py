"""Run a check over its cases, smallest first."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import factorial
from typing import Any, NamedTuple, SupportsIndex

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.permutations.permutation import Permutation
from chiptree.runtime.progress import tracked
from chiptree.strategies.family import Strategies


class Case(NamedTuple):
    """What play shows and what is claimed, for one choice of parameters."""

    where: dict[str, Any]
    observed: object
    claimed: object


@dataclass(frozen=True)
class Verdict:
    """The result of a check: how many cases held, and the smallest that did not, if any.

    It is true exactly when the statement holds.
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


def judge(name: str, subject: str, cases: Iterable[Case]) -> Verdict:
    """Stop at the first case that fails."""
    held = 0
    for where, observed, claimed in cases:
        if observed != claimed:
            return Verdict(name, subject, held, {**where, "observed": observed, "claimed": claimed})
        held += 1
    return Verdict(name, subject, held, None)


def check_conjecture(
    predicate: Callable[[int, Permutation], object],
    *,
    k: SupportsIndex | Iterable[SupportsIndex] = range(2, 5),
    n: SupportsIndex | Iterable[SupportsIndex] = range(1, 7),
) -> Verdict:
    """Try ``predicate(k, w)`` for every w, by increasing k^n, then k, then w.

    >>> check_conjecture(lambda k, w: w == w.inverse()).counterexample
    {'k': 2, 'w': Permutation('231')}
    """
    arities, lengths = (list(v) if isinstance(v, Iterable) else [v] for v in (k, n))
    sizes = sorted(
        {limits.tree_size(a, b) for a in arities for b in lengths}, key=lambda s: (s[0] ** s[1], s)
    )
    if not sizes:
        raise InputError("the range of k or of n is empty, so there is nothing to check")
    total = sum(factorial(length) for _, length in sizes)
    limits.require(total, limits.ENUMERATED_CALLS, "the range has {} cases", "Use a smaller n.")

    def cases() -> Iterator[tuple[int, Permutation]]:
        return ((size[0], c.strategy) for size in sizes for c in Strategies(*size))

    subject = getattr(predicate, "__name__", "").strip("<>")
    for held, (arity, w) in enumerate(tracked(cases(), "Checking", total)):
        try:
            answer = predicate(arity, w)
        except Exception as error:
            error.add_note(f"while checking k={arity}, w={w}")
            raise
        if answer is None:
            raise InputError(
                f"the predicate returned None for k={arity}, w={w}; it must return True or False"
            )
        if not answer:
            return Verdict("conjecture", subject, held, {"k": arity, "w": w})
    return Verdict("conjecture", subject, total, None)
