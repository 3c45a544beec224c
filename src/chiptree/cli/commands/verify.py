"""chiptree verify: check the paper against move-by-move play."""

from collections.abc import Iterator
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.output.destination import Destination
from chiptree.core.table import cell_text


def verify(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="ID", help="Statements, such as 4.1.  [default: all]")
    ] = None,
    max_k: Annotated[int, typer.Option(metavar="K", min=0, help="The largest k to play.")] = 5,
    max_n: Annotated[int, typer.Option(metavar="N", min=0, help="The largest n to play.")] = 6,
    max_chips: Annotated[int, typer.Option(metavar="C", min=0, help="The largest k^n to play.")] = 256,
    errata: Annotated[
        bool, typer.Option("--errata", help="Show the evidence for the misprints instead.")
    ] = False,
    form: opt.Format = None,
    output: opt.Output = None,
) -> None:
    """Check the paper against move-by-move play. A failure gives exit status 1.

    \b
    Examples:
      chiptree verify 4.1 5.3 --max-k 7 --max-n 3 --max-chips 400
      chiptree verify --errata
    """
    out = Destination(form, output)
    if not (
        _send_errata(out)
        if errata
        else _send_verdicts(out, ids, max_k=max_k, max_n=max_n, max_chips=max_chips)
    ):
        raise typer.Exit(1)


def _send_verdicts(out: Destination, ids: list[str] | None, **bounds: int) -> bool:
    """Check the paper, write the verdicts, and tell whether all hold."""
    verdicts = ct.verify(ids or None, **bounds)
    table = ct.Table(
        ("id", "holds", "cases", "subject"), [(v.id, v.holds, v.cases, v.subject) for v in verdicts]
    )

    def text() -> Iterator[str]:
        """Show the table, and then the smallest counter-example of each failure."""
        yield table.to_text()
        for v in verdicts:
            if v.counterexample:
                spelled = ", ".join(
                    f"{name} = {cell_text(value)}" for name, value in v.counterexample.items()
                )
                yield f"\n{v.id} fails. Smallest counter-example: {spelled}\n"

    fields = {
        **bounds,
        "claims": (_fields(v) for v in verdicts if v.id[0].isdigit()),
        "examples": (_fields(v) for v in verdicts if not v.id[0].isdigit()),
    }
    out.send(fields, table, text=text)
    return all(verdicts)


def _fields(v: ct.Verdict) -> dict[str, object]:
    """Put a verdict under its JSON keys."""
    return {
        "id": v.id,
        "holds": v.holds,
        "cases": v.cases,
        "subject": v.subject,
        "counterexample": v.counterexample,
    }


def _send_errata(out: Destination) -> bool:
    """Write the misprints, and tell whether play confirms them all."""
    found = ct.errata()

    def text() -> Iterator[str]:
        """Show a paragraph for each misprint."""
        yield "A few lines of the paper appear to be misprinted. None of them affects a theorem.\n"
        for slip in found:
            yield f"\n{slip.where}\n  printed    {slip.printed}\n  suggested  {slip.suggested}\n"
            yield f"  evidence   {slip.evidence}{'' if slip.confirmed else ' (NOT CONFIRMED)'}\n"

    out.send({"errata": (slip._asdict() for slip in found)}, ct.Table(ct.Erratum._fields, found), text=text)
    return all(slip.confirmed for slip in found)
