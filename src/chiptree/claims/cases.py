"""Run a check over its cases, smallest first."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from chiptree.questions.conjectures import Verdict


class Case(NamedTuple):
    """What play shows and what is claimed, for one choice of parameters."""

    where: dict[str, Any]
    observed: object
    claimed: object


def judge(name: str, subject: str, cases: Iterable[Case]) -> Verdict:
    """Stop at the first case that fails."""
    held = 0
    for where, observed, claimed in cases:
        if observed != claimed:
            return Verdict(name, subject, held, {**where, "observed": observed, "claimed": claimed})
        held += 1
    return Verdict(name, subject, held, None)
