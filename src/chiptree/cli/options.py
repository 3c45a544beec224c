"""Options and arguments that several commands share, and their meaning."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import chiptree as ct
from chiptree.cli.wording import for_command
from chiptree.core import seeds
from chiptree.core.integers import excerpt, parse_integer
from chiptree.formats.text import decode

_STRATEGY_HELP = "231, 2,3,1 or 2 3 1; identity, reversal or random, with -n; @FILE; or - for standard input."

W = Annotated[
    list[str], typer.Argument(metavar="W", help=f"The strategy: {_STRATEGY_HELP}", show_default=False)
]
K = Annotated[int, typer.Option("-k", metavar="K", help="Children of each vertex.")]
N = Annotated[int, typer.Option("-n", metavar="N", help="Layers that fire; there are k^n chips.")]
MaybeN = Annotated[int | None, typer.Option("-n", metavar="N", help="The length of a named strategy.")]
Seed = Annotated[int | None, typer.Option("--seed", metavar="S", help="Makes random choices repeatable.")]
FirstChip = Annotated[
    int, typer.Option("--first-chip", metavar="0|1", min=0, max=1, help="The number of the smallest chip.")
]
Over = Annotated[str, typer.Option(metavar="FAMILY", help="strategies (every F_w) or outcomes (any play).")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")]
Format = Annotated[str | None, typer.Option("--format", metavar="FORM", help="text, json, csv or latex.")]
Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="Write here; the suffix chooses the format."),
]


def read_bytes(name: str) -> bytes:
    """Read a file, or standard input for ``-``."""
    return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()


def read_strategy(words: list[str], n: int | None, seed: int | None) -> ct.Permutation:
    """Turn what was typed for W into a permutation."""
    text = " ".join(words).strip()
    if text.lower() in ("identity", "reversal", "random"):
        if n is None:
            raise ct.InputError(f"{text} needs a length: add -n, as in `{text} -n 4`")
        if text.lower() == "random":
            return ct.Permutation.random(n, seed=reported_seed(seed))
        return ct.Permutation.identity(n) if text.lower() == "identity" else ct.Permutation.reversal(n)
    if text == "-" or text.startswith("@"):
        source = text.removeprefix("@")
        lines = [line.partition("#")[0].strip() for line in decode(read_bytes(source)).split("\n")]
        text = "\n".join(lines).strip()
        if not text:
            raise ct.InputError(f"{'standard input' if source == '-' else source} holds no strategy")
    elif not text:
        raise ct.InputError("the strategy is empty. For n=0, write []")
    w = ct.Permutation(text)
    if n is not None and n != len(w):
        raise ct.InputError(f"{excerpt(str(w))} has length {len(w)}, but -n says {n}")
    return w


def reported_seed(seed: int | None) -> int:
    """Return the seed. One that was chosen here is told to the user, so the run can be repeated."""
    settled = seeds.settle(seed)
    if seed is None:
        note(f"using --seed {settled}")
    return settled


def number(text: str | None, name: str, default: int) -> int:
    """Read an option that may be a very long integer."""
    return default if text is None else parse_integer(text, name)


def note(message: str) -> None:
    """Tell the user something that is not part of the result."""
    print(f"note: {for_command(message)}", file=sys.stderr)
