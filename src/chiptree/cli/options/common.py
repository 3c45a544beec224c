"""Options and arguments that several commands share, and their meaning."""

import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.output.paths import check_writable, reading
from chiptree.cli.usage import among, as_integer
from chiptree.cli.wording import for_command
from chiptree.core import seeds
from chiptree.core.checks import one_of
from chiptree.core.integers import excerpt, integer, parse_integer, printable
from chiptree.runtime import bars

TAKES_RANGES = "takes_ranges"  # an attribute of a handler, which `sweeping` sets
RANGES_ARE_FOR = "a range is for count, distribution, order, chance and firings"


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


def typed_range(text: str, flag: str) -> range:
    """Read A..B or A..B:STEP, with both ends included."""
    if not (found := re.fullmatch(r"([^:]+?)\.\.([^:.]+)(?::(.+))?", text)):
        raise ct.InputError(f"write {flag} as A..B or A..B:STEP, like 1..9:2; not '{excerpt(text)}'")
    first, last, step = (parse_integer(part, flag) for part in found.groups("1"))
    if not 0 <= first <= last or step < 1:
        raise ct.InputError(f"in {flag} A..B:STEP, A is at least 0, B at least A, and STEP at least 1")
    return range(first, last + 1, step)


def _size(flag: str, text: str, least: int | None = None) -> Any:
    """Declare an integer that may be a range. `sweeping` gives a handler one value of it at a time."""

    def parse(typed: str | int) -> int | range:
        if not isinstance(typed, str) or ".." not in typed:
            return as_integer(None, None, typed)
        try:
            return typed_range(typed, flag)
        except ct.InputError as error:  # of which an older Click would drop the message
            raise typer.BadParameter(str(error)) from None

    def check(context: typer.Context, value: Any) -> Any:
        if isinstance(value, range) and not hasattr(context.command.callback, TAKES_RANGES):
            raise ct.InputError(f"{flag} is one number here; {RANGES_ARE_FOR}")
        if isinstance(value, int):
            integer(value, flag[1:], least)
        return value

    return typer.Option(flag, metavar=flag[1:].upper(), parser=parse, callback=check, help=text)


def _unless_started(context: typer.Context, first_chip: int | None) -> int | None:
    """Shift no chip that the piles of --start have named."""
    piles = context.params.get("start")
    if first_chip and piles and isinstance(piles, list | tuple):
        note("--first-chip changes nothing here: the chips keep the numbers that --start gives them")
        return 0
    return first_chip


_N = _size("-n", "Layers that fire; there are k^n chips.", least=0)
_FIRST_CHIP = typer.Option(
    "--first-chip",
    metavar="0|1",
    min=0,
    max=1,
    callback=_unless_started,
    help="The number of the smallest chip.",
)

K = Annotated[int | None, _size("-k", "Children of each vertex.  [default: a file's, or 2]")]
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
