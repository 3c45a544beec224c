"""Check the paper by running it."""

from collections.abc import Iterable
from typing import SupportsIndex

from chiptree.claims.cases import judge
from chiptree.claims.evidence import Evidence
from chiptree.claims.examples import EXAMPLES
from chiptree.claims.statements import STATEMENTS
from chiptree.core.checks import several
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt, integer
from chiptree.questions.conjectures import Verdict
from chiptree.runtime.progress import tracked


def verify(
    ids: str | Iterable[str] | None = None,
    *,
    max_k: SupportsIndex = 5,
    max_n: SupportsIndex = 6,
    max_chips: SupportsIndex = 256,
) -> tuple[Verdict, ...]:
    """Check statements and examples of the paper against move-by-move play; by default all of them.

    The range is every w for every k >= 2 and n >= 1 within all three bounds. A worked example with a k and n
    of its own is checked whatever the range.

    Parameters
    ----------
    ids
        The number of a statement, such as ``"4.1"``, or the name of an example, such as ``"table-1"``; or a
        list of these.
    max_k, max_n
        The greatest k and the greatest n, each at least 2.
    max_chips
        The greatest k^n, at least 4.

    Returns
    -------
    tuple
        A `Verdict` for each id, in the order given.

    Raises
    ------
    InputError
        If an id is unknown. The message lists them all.
    TooLargeError
        If the range takes too many moves.

    Examples
    --------
    >>> verify("5.3", max_chips=8)
    (Verdict(id='5.3', subject='the number of descents', cases=12, counterexample=None),)
    """
    checks = STATEMENTS | EXAMPLES
    wanted = (
        list(checks)
        if ids is None
        else [ids]
        if isinstance(ids, str)
        else list(map(str, several(ids, "ids")))
    )
    for name in wanted:
        if name not in checks:
            raise InputError(
                f"there is no statement or example '{excerpt(name)}'; choose from {', '.join(checks)}"
            )
    # The least range in which every check has a case.
    evidence = Evidence(
        integer(max_k, "max_k", 2), integer(max_n, "max_n", 2), integer(max_chips, "max_chips", 4)
    )
    chosen = [(name, *checks[name]) for name in wanted]
    return tuple(
        judge(name, subject, check(evidence))
        for name, subject, check in tracked(chosen, "Checking", len(chosen))
    )
