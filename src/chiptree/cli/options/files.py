"""Options that name a file of configurations."""

import json
import os
import re
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.output.paths import reading
from chiptree.core import limits
from chiptree.formats.configurations.layouts import LAYOUTS
from chiptree.formats.files import read_array
from chiptree.formats.level_order import is_level_order
from chiptree.formats.notes import Doubt
from chiptree.formats.stored.saved_families import is_saved_family, parse_family
from chiptree.questions.fields import game_fields, site_fields

_PLAIN_NOTES = 5  # of one file; every doubt is shown

Layout = Annotated[
    str | None,
    typer.Option(
        metavar="HOW",
        callback=opt.one_among(LAYOUTS, "the layout"),
        help=f"For an ambiguous file: {', '.join(LAYOUTS)}.",
    ),
]
Header = Annotated[bool, typer.Option("--header", help="Skip the first line, even if it looks like data.")]
Order = Annotated[
    str | None,
    typer.Option(
        "--order",
        metavar="ORDER",
        callback=opt.checked_by(is_level_order),
        help="How a tree's chips are listed: reading, or level (root first).",
    ),
]


def load_configurations(
    name: str,
    k: int | None,
    layout: str | None = None,
    header: bool = False,
    any_length: bool = False,
    board: ct.Board | ct.State | None = None,
    data: Any = None,
    order: str | None = None,
) -> "ct.ConfigurationFile":
    """Read a file or standard input, and tell the user what was taken for granted."""
    if data is None and is_typed_list(name):
        data = name.encode()
    elif data is None:
        data = opt.read_bytes(name) if name == "-" else read_array(reading(name))
    if is_saved_family(bytes(data[:200])):
        data = _members_of(parse_family(bytes(data), board_of(board)))
    try:
        read = _parsed(data, k, layout, header, any_length, board, order)
    except ct.InputError as error:
        raise ct.InputError(f"{'standard input' if name == '-' else name}: {error}") from None
    for number, remark in enumerate(read.notes):
        if number < _PLAIN_NOTES or isinstance(remark, Doubt):
            opt.note(remark)
    sizes = " or ".join(f"{size:,}" for size in sorted({chips.size for chips in read.configurations})[:5])
    where = "no board; --board gives them one" if read.board is None else f"the {read.board}"
    numbered = f"{sizes} chips" if read.start else f"{sizes} chips from {read.first_chip}"
    opt.note(
        f"read {len(read.configurations):,} configuration(s) of {numbered}, as {read.layout}, on {where}"
    )
    return read


def board_of(given: ct.Board | ct.State | None) -> ct.Board | None:
    return given.board if isinstance(given, ct.State) else given


def _parsed(*arguments: Any) -> "ct.ConfigurationFile":
    """Import the readers only now, since most runs read no file."""
    from chiptree.formats.configurations.reader import parse_configurations

    return parse_configurations(*arguments)


def _members_of(family: ct.Family) -> bytes:
    """Spell the members of a saved family as `list` would, for a command that takes them one by one."""
    instead = "Ask the family itself, with --from."
    limits.require(family.count * family.chips.size, limits.TABLE_CELLS, "its members have {} chips", instead)
    fields: dict[str, object] = {"configurations": [list(member) for member in family]}
    if family.board is not None:
        fields |= site_fields(family, 0) | game_fields(family.board, family.places)  # however many they are
    return json.dumps(fields).encode()


def is_typed_list(word: str) -> bool:
    """Tell whether a word is chips typed out, and not the name of a file."""
    return bool(re.fullmatch(r"[\[({]?[0-9]+([, ]+[0-9]+)+[\])}]?", word)) and not os.path.lexists(word)


def one_configuration(
    text: str,
    k: int | None,
    any_length: bool = False,
    board: ct.Board | ct.State | None = None,
    order: str | None = None,
) -> "ct.ConfigurationFile":
    """Read a configuration that was typed, or named as @FILE or -."""
    if text == "-" or text.startswith("@"):
        read = load_configurations(text.removeprefix("@"), k, any_length=any_length, board=board, order=order)
    else:
        read = _parsed(text.encode(errors="replace"), k, None, False, any_length, board, order)
        for remark in read.notes:
            if isinstance(remark, Doubt):
                opt.note(remark)
    if len(read.configurations) > 1:
        raise ct.InputError(f"that is {len(read.configurations)} configurations; give one, or use `check`")
    return read
