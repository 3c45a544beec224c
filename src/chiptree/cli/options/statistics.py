"""Options that name statistics."""

import re
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.core.integers import excerpt

Samples = Annotated[
    int | None,
    typer.Option(
        metavar="COUNT", callback=opt.at_least(1, "samples"), help="Estimate from this many uniform samples."
    ),
]


def statistic_names(words: list[str]) -> list[str]:
    """Split what was typed into names, and check them before any work is done."""
    names = re.split(r"[\s,]+", " ".join(words).strip())
    known = ct.named_statistics()
    for name in names:
        if name.replace("_", "-") not in known:
            raise ct.InputError(f"there is no statistic '{excerpt(name)}'; choose from {', '.join(known)}")
    return names
