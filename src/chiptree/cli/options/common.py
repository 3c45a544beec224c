"""Options and arguments that several commands share, and their meaning."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from chiptree.cli.output.paths import check_writable, reading
from chiptree.cli.usage import among
from chiptree.cli.wording import for_command
from chiptree.core import seeds
from chiptree.core.checks import one_of
from chiptree.core.integers import integer, parse_integer, printable
from chiptree.runtime import bars


def checked_by(check: Callable[[Any], object]) -> Callable[[Any], Any]:
    """Have an option checked as soon as it is read, so that it is checked on a route that ignores it too."""

    def callback(value: Any) -> Any:
        if value is not None:
            check(value)
        return value

    return callback


def at_least(least: int, name: str) -> Callable[[Any], Any]:
    return checked_by(lambda value: integer(value, name, least))


def one_among(words: Sequence[str], name: str) -> Callable[[Any], Any]:
    return checked_by(lambda value: one_of(value, words, name))


def output_file(text: str, *flags: str) -> Any:
    """Declare a further file to write. It is tried before any work."""
    return typer.Option(*flags, metavar="FILE", callback=checked_by(check_writable), help=text)


_N = typer.Option("-n", metavar="N", callback=at_least(0, "n"), help="Layers that fire; there are k^n chips.")
_FIRST_CHIP = typer.Option(
    "--first-chip", metavar="0|1", min=0, max=1, help="The number of the smallest chip."
)

K = Annotated[
    int | None, typer.Option("-k", metavar="K", help="Children of each vertex.  [default: a file's, or 2]")
]
N = Annotated[int, _N]
MaybeN = Annotated[int | None, _N]
FirstChip = Annotated[int, _FIRST_CHIP]
MaybeFirstChip = Annotated[int | None, _FIRST_CHIP]  # by default, as in the file that is read
Seed = Annotated[
    int | None,
    typer.Option(
        "--seed", metavar="S", callback=checked_by(seeds.settle), help="Makes random choices repeatable."
    ),
]
Format = Annotated[
    str | None,
    typer.Option(
        "--format",
        metavar="FORM",
        autocompletion=among(["text", "json", "csv", "latex"]),
        help="text, json, csv or latex.",
    ),
]
Output = Annotated[
    Path | None,
    typer.Option("-o", "--output", metavar="FILE", help="Write here; the suffix chooses the format."),
]


def read_bytes(name: str) -> bytes:
    """Read a file, or standard input for ``-``."""
    if reading(name) != "-":
        return Path(name).read_bytes()
    with bars.paused():  # the user may be typing
        return sys.stdin.buffer.read()


def reported_seed(seed: int | None) -> int:
    """Return the seed. One that was chosen here is told to the user, so the run can be repeated."""
    settled = seeds.settle(seed)
    if seed is None:
        note(f"using --seed {settled}")
    return settled


def arity(k: int | None) -> int:
    return 2 if k is None else k


def number(text: str | None, name: str) -> int | None:
    """Read an option that may be a very long integer."""
    return None if text is None else parse_integer(text, name)


def note(message: str) -> None:
    """Tell the user something that is not part of the result."""
    with bars.paused():
        print(f"note: {printable(for_command(message))}", file=sys.stderr)
