"""chiptree list: list the stable configurations of a family, in its order."""

from typing import Annotated

import typer

from chiptree.cli.options import common as opt
from chiptree.cli.options.families import Choice
from chiptree.cli.output.destination import FORMS, Destination
from chiptree.cli.output.results import require_writable, send_members
from chiptree.core.integers import decimal, integer, parse_integer

_TERMINAL_MEMBERS = 1000


@opt.takes_options
def list(
    choice: Choice,
    limit: Annotated[str | None, typer.Option(metavar="L", help="List at most this many.")] = None,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """List the stable configurations of a family, in its order.

    \b
    Examples:
      chiptree list --board line --chips 5
      chiptree list -n 4 --where longest-decreasing=6 -o long.csv
      chiptree list --board undirected-tree -k 4 --chips 21 --place 10@root --limit 3
    """
    out = Destination(form, output, (*FORMS, "npy"))
    most = None if limit is None else integer(parse_integer(limit, "--limit"), "--limit", 0)
    chosen = choice.chosen("outcomes")
    total = chosen.family.count
    listed = total if most is None else min(most, total)
    if out.terminal and out.form == "text" and most is None:
        listed = min(listed, _TERMINAL_MEMBERS)
    require_writable(chosen.family, listed, "Take the first few with --limit, or filter them.")
    send_members(out, chosen, {"count": total}, chosen.family.blocks(0, listed), listed)
    if listed < total:
        opt.note(f"these are the first {listed:,} of {decimal(total) if total < 10**100 else 'very many'}")
