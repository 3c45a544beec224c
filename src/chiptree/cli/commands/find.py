"""chiptree find: find the strategies that give a value, a descent set or a configuration."""

import re
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.files import one_configuration
from chiptree.cli.output.destination import Destination
from chiptree.core import limits
from chiptree.core.integers import exact_log, parse_integer
from chiptree.core.results import Report
from chiptree.runtime.progress import tracked


def find(
    *,
    n: opt.MaybeN = None,
    k: opt.K = None,
    inversions: Annotated[str | None, typer.Option(metavar="M", help="Exactly this many inversions.")] = None,
    descents: Annotated[str | None, typer.Option(metavar="M", help="Exactly this many descents.")] = None,
    descent_set: Annotated[
        str | None, typer.Option(metavar="SET", help="Exactly these descents: 2,4,6.")
    ] = None,
    configuration: Annotated[
        str | None, typer.Option(metavar="CHIPS", help="This configuration, or @FILE.")
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="List every such strategy.")] = False,
    limit: Annotated[int | None, typer.Option(metavar="L", min=0, help="List at most this many.")] = None,
    count: Annotated[bool, typer.Option(help="Count them; a witness alone is cheaper.")] = True,
    out: Destination,
) -> None:
    """Find the strategies that give a value, a descent set or a configuration.

    \b
    Examples:
      chiptree find -n 100 --inversions 2^150
      chiptree find -n 3 --descent-set 2,4,6 --all
      chiptree find --configuration 0,4,1,5,2,6,3,7
    """
    if [inversions, descents, descent_set, configuration].count(None) != 3:
        raise ct.InputError("give exactly one of --inversions, --descents, --descent-set and --configuration")
    if configuration is not None:
        out.send(_recovered(k, n, configuration))
        return
    if n is None:
        raise ct.InputError("say how many layers fire, as in -n 4")
    k = opt.arity(k)
    places = None if descent_set is None else re.findall(r"[^\s,{}()\[\]]+", descent_set)
    found = ct.find_strategies(
        k,
        n,
        inversions=opt.number(inversions, "--inversions"),
        descents=opt.number(descents, "--descents"),
        descent_set=None if places is None else [parse_integer(place, "a descent") for place in places],
    )
    counted = {"count": found.count} if count else {}
    fields = {"k": k, "n": n, "count": counted.get("count"), "strategy": found.witness}
    if not every and limit is None:
        out.send(Report(fields, counted | {"strategy": found.witness if found else "none"}))
        return
    chosen = found[:limit]
    instead = "Take the first few with --limit."
    limits.require(chosen.size, limits.VALUES, "that is {} strategies to list", instead)
    listed = tracked(chosen, "Listing", chosen.size)
    out.send(
        Report(
            fields | {"strategies": listed},
            table=lambda: ct.Table(("strategy",), [(w,) for w in listed]),
            text=(f"{w}\n" for w in listed),
        )
    )


def _recovered(k: int | None, n: int | None, configuration: str) -> Report:
    """Report the strategy that gives a configuration, or the reason why none does."""
    read = one_configuration(configuration, k)
    k = read.k
    (chips,) = read.configurations
    if read.board != ct.Tree(k) or exact_log(chips.size, k) is None:
        raise ct.InputError(f"that configuration lies on the {read.board}, and not on the leaves of a tree")
    if n not in (None, found := exact_log(chips.size, k)):
        raise ct.InputError(f"the configuration has n={found}, but -n says {n}")
    try:
        answer = {"count": 1, "strategy": ct.recover_strategy(k, chips + read.first_chip)}
        shown = answer
    except ct.NoStrategyError as reason:
        answer = {"count": 0, "strategy": None, "reason": str(reason)}
        shown = answer | {"strategy": "none"}
    return Report({"k": k, "n": found} | answer, shown)
