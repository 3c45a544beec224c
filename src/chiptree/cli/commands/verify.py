"""chiptree verify: check the paper against move-by-move play."""

from collections.abc import Sequence
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.output.destination import Destination
from chiptree.core.results import Report
from chiptree.core.table import cell_text


def verify(
    *,
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID", help="Statements, such as 4.1.  [default: all]")
    ] = None,
    max_k: Annotated[int, typer.Option(metavar="K", min=0, help="The largest k to play.")] = 5,
    max_n: Annotated[int, typer.Option(metavar="N", min=0, help="The largest n to play.")] = 6,
    max_chips: Annotated[int, typer.Option(metavar="C", min=0, help="The largest k^n to play.")] = 256,
    errata: Annotated[
        bool, typer.Option("--errata", help="Show the evidence for the misprints instead.")
    ] = False,
    out: Destination,
) -> None:
    """Check the paper against move-by-move play. A failure gives exit status 1.

    \b
    Examples:
      chiptree verify 4.1 5.3 --max-k 7 --max-n 3 --max-chips 400
      chiptree verify --errata
    """
    if errata:
        slips = ct.errata()
        out.send(_errata(slips))
        passed = all(slip.confirmed for slip in slips)
    else:
        bounds = {"max_k": max_k, "max_n": max_n, "max_chips": max_chips}
        verdicts = ct.verify(ids or None, **bounds)
        out.send(_verdicts(verdicts), about=bounds)
        passed = all(verdicts)
    if not passed:
        raise typer.Exit(1)


def _verdicts(verdicts: Sequence[ct.Verdict]) -> Report:
    """Give a table, and then the smallest counter-example of each failure."""
    table = ct.Table(
        ("id", "holds", "cases", "subject"), [(v.id, v.holds, v.cases, v.subject) for v in verdicts]
    )
    text = [table.to_text()]
    for v in verdicts:
        if v.counterexample:
            spelled = ", ".join(f"{name} = {cell_text(value)}" for name, value in v.counterexample.items())
            text.append(f"\n{v.id} fails. Smallest counter-example: {spelled}\n")
    claims = (v.to_dict() for v in verdicts if v.id[0].isdigit())
    examples = (v.to_dict() for v in verdicts if not v.id[0].isdigit())
    return Report({"claims": claims, "examples": examples}, table=table, text=text)


def _errata(slips: Sequence[ct.Erratum]) -> Report:
    text = ["A few lines of the paper appear to be misprinted. None of them affects a theorem.\n"]
    for slip in slips:
        text.append(f"\n{slip.where}\n  printed    {slip.printed}\n  suggested  {slip.suggested}\n")
        text.append(f"  evidence   {slip.evidence}{'' if slip.confirmed else ' (NOT CONFIRMED)'}\n")
    fields = {"errata": (slip._asdict() for slip in slips)}
    return Report(fields, table=ct.Table(ct.Erratum._fields, slips), text=text)
