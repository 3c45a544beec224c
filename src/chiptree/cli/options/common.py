"""Options and arguments that several commands share, and their meaning."""

import inspect
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.output.paths import reading
from chiptree.cli.usage import among
from chiptree.cli.wording import for_command
from chiptree.core import seeds
from chiptree.core.checks import one_of, require_scheduler
from chiptree.core.integers import brief, decimal, excerpt, integer, parse_integer, printable
from chiptree.formats.text import decode, parse_json
from chiptree.runtime import bars

_STRATEGY_HELP = "231, 2,3,1 or 2 3 1; identity, reversal or random, with -n; @FILE; or - for standard input."


def checked_by(check: Callable[[Any], object]) -> Callable[[Any], Any]:
    """Have an option checked as soon as it is read, so that it is checked on a route that ignores it too."""

    def callback(value: Any) -> Any:
        """Pass the value on as it was typed."""
        if value is not None:
            check(value)
        return value

    return callback


def at_least(least: int, name: str) -> Callable[[Any], Any]:
    """Have an integer option checked so."""
    return checked_by(lambda value: integer(value, name, least))


def one_among(words: Sequence[str], name: str) -> Callable[[Any], Any]:
    """Have an option that is one of some words checked so."""
    return checked_by(lambda value: one_of(value, words, name))


W = Annotated[
    list[str], typer.Argument(metavar="W", help=f"The strategy: {_STRATEGY_HELP}", show_default=False)
]
K = Annotated[int, typer.Option("-k", metavar="K", help="Children of each vertex.")]
MaybeK = Annotated[
    int | None, typer.Option("-k", metavar="K", help="Children of each vertex.  [default: a file's, or 2]")
]
N = Annotated[int, typer.Option("-n", metavar="N", help="Layers that fire; there are k^n chips.")]
MaybeN = Annotated[
    int | None,
    typer.Option("-n", metavar="N", callback=at_least(0, "n"), help="The length of a named strategy."),
]
Seed = Annotated[
    int | None,
    typer.Option(
        "--seed", metavar="S", callback=checked_by(seeds.settle), help="Makes random choices repeatable."
    ),
]
FirstChip = Annotated[
    int, typer.Option("--first-chip", metavar="0|1", min=0, max=1, help="The number of the smallest chip.")
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS", callback=checked_by(require_scheduler), help="Run on this Dask scheduler."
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


def read_strategy(
    words: list[str], k: int | None, n: int | None, seed: int | None
) -> tuple[int, ct.Permutation]:
    """Turn what was typed for W into k and a permutation. A JSON file of chiptree's gives its own k."""
    text = " ".join(words).strip()
    if text == "-" or text.startswith("@"):
        source = text.removeprefix("@")
        text, k = _strategy_in("standard input" if source == "-" else source, decode(read_bytes(source)), k)
    return 2 if k is None else k, _typed_strategy(text, n, seed)


def _strategy_in(source: str, text: str, k: int | None) -> tuple[str, int | None]:
    """Find the strategy in the text of a file, and the k to play it with."""
    if re.match(r'\s*\{\s*"', text):
        fields = parse_json(text)
        if not isinstance(w := fields.get("strategy"), list) or not all(type(entry) is int for entry in w):
            raise ct.InputError(f"{source} holds no strategy")
        if type(stated := fields.get("k")) is int and k not in (None, stated):
            raise ct.InputError(f"{source} is for k={brief(stated)}, but -k says {k}")
        return f"[{','.join(map(decimal, w))}]", stated if type(stated) is int else k
    own_row = re.search(r"(?m)^strategy  +(\S+)$", text)
    lines = [own_row[1]] if own_row else [line.partition("#")[0].strip() for line in text.split("\n")]
    if not (text := "\n".join(lines).strip()):
        raise ct.InputError(f"{source} holds no strategy")
    return text, k


def _typed_strategy(text: str, n: int | None, seed: int | None) -> ct.Permutation:
    """Read a permutation, or the name of one."""
    if text.lower() in ("identity", "reversal", "random"):
        if n is None:
            raise ct.InputError(f"{text} needs a length: add -n, as in `{text} -n 4`")
        if text.lower() == "random":
            return ct.Permutation.random(n, seed=reported_seed(seed))
        return ct.Permutation.identity(n) if text.lower() == "identity" else ct.Permutation.reversal(n)
    if not text:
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
    with bars.paused():
        print(f"note: {printable(for_command(message))}", file=sys.stderr)


def takes_options(handler: Callable[..., None]) -> Callable[..., None]:
    """Give Typer the fields of a dataclass as options, in place of the handler's parameter of that type."""
    own = inspect.signature(handler).parameters
    name = next(name for name, each in own.items() if is_dataclass(each.annotation))
    group = own[name].annotation
    shared = inspect.signature(group).parameters

    @wraps(handler)
    def with_options(**given: Any) -> None:
        """Gather those options."""
        gathered = group(**{field: given.pop(field) for field in shared})
        handler(**{name: gathered}, **given)

    parameters: list[inspect.Parameter] = []
    for each in own.values():
        parameters += shared.values() if each.name == name else [each]
    by_keyword = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in parameters]
    vars(with_options)["__signature__"] = inspect.Signature(by_keyword)
    with_options.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_options
