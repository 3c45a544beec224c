"""Options that name a file of configurations."""

from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli import options as opt
from chiptree.core.integers import exact_log
from chiptree.formats.configurations import parse_configurations
from chiptree.formats.files import read_array
from chiptree.formats.layouts import LAYOUTS

Layout = Annotated[
    str | None, typer.Option(metavar="HOW", help=f"For an ambiguous file: {', '.join(LAYOUTS)}.")
]
Header = Annotated[bool, typer.Option("--header", help="Skip the first line, even if it looks like data.")]


def load_configurations(
    name: str,
    k: int | None,
    layout: str | None = None,
    header: bool = False,
    any_length: bool = False,
    board: ct.Board | None = None,
    data: Any = None,
) -> ct.ConfigurationFile:
    """Read a file or standard input, and tell the user what was taken for granted."""
    if data is None:
        data = opt.read_bytes(name) if name == "-" else read_array(name)
    try:
        read = parse_configurations(data, k, layout, header, any_length, board)
    except ct.InputError as error:
        raise ct.InputError(f"{'standard input' if name == '-' else name}: {error}") from None
    for remark in read.notes[:5]:
        opt.note(remark)
    return read


def one_configuration(text: str, k: int | None) -> ct.ConfigurationFile:
    """Read a configuration that was typed, or named as @FILE or -. Without k it may have any length."""
    if text == "-" or text.startswith("@"):
        read = load_configurations(text.removeprefix("@"), k, any_length=k is None)
    else:
        read = parse_configurations(text.encode(errors="replace"), k, any_length=k is None)
    if k is not None and exact_log(read.configurations[0].size, k) is None:
        raise ct.InputError(f"that configuration lies on the {read.board}, and not on the leaves of a tree")
    if len(read.configurations) > 1:
        raise ct.InputError(f"that is {len(read.configurations)} configurations; give one, or use `check`")
    return read
