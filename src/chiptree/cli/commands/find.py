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
from chiptree.runtime.progress import tracked


def find(
    n: Annotated[
        int | None, typer.Option("-n", metavar="N", help="Layers that fire; there are k^n chips.")
    ] = None,
    k: opt.MaybeK = None,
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
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Find the strategies that give a value, a descent set or a configuration.

    \b
    Examples:
      chiptree find -n 100 --inversions 2^150
      chiptree find -n 3 --descent-set 2,4,6 --all
      chiptree find --configuration 0,4,1,5,2,6,3,7
    """
    out = Destination(form, output)
    if [inversions, descents, descent_set, configuration].count(None) != 3:
        raise ct.InputError("give exactly one of --inversions, --descents, --descent-set and --configuration")
    if configuration is not None:
        _send_recovered(out, k, n, configuration)
        return
    if n is None:
        raise ct.InputError("say how many layers fire, as in -n 4")
    k = 2 if k is None else k
    places = None if descent_set is None else re.findall(r"[^\s,{}()\[\]]+", descent_set)
    found = ct.find_strategies(
        k,
        n,
        inversions=None if inversions is None else parse_integer(inversions, "--inversions"),
        descents=None if descents is None else parse_integer(descents, "--descents"),
        descent_set=None if places is None else [parse_integer(place, "a descent") for place in places],
    )
    fields: dict[str, object] = {
        "k": k,
        "n": n,
        "count": found.count if count else None,
        "strategy": found.witness,
    }
    if every or limit is not None:
        _send_matches(out, fields, found, limit)
    else:
        out.record(
            fields,
            ({"count": found.count} if count else {}) | {"strategy": found.witness if found else "none"},
        )


def _send_recovered(out: Destination, k: int | None, n: int | None, configuration: str) -> None:
    """Report the strategy that gives a configuration, or the reason why none does."""
    read = one_configuration(configuration, k)
    k, (chips,) = read.k, read.configurations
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
    out.record({"k": k, "n": found} | answer, shown)


def _send_matches(out: Destination, fields: dict[str, object], found: ct.Matches, limit: int | None) -> None:
    """List the strategies that were found, up to a limit, as they come."""
    chosen = found[:limit]
    limits.require(
        chosen.size, limits.VALUES, "that is {} strategies to list", "Take the first few with --limit."
    )
    listed = tracked(chosen, "Listing", chosen.size)
    out.send(
        fields | {"strategies": listed},
        lambda: ct.Table(("strategy",), [(w,) for w in listed]),
        text=lambda: (f"{w}\n" for w in listed),
    )
