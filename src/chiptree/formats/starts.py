"""The start of a game as piles of chips: typed, or in a file. docs/formats.md describes the forms."""

import re
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from chiptree.boards.board import Board
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import described, excerpt, parse_integer
from chiptree.core.lazy import length
from chiptree.formats.stored.move_lists import FORMAT, parse_play
from chiptree.formats.text import parse_json, without_fences
from chiptree.game.plays import named_piles
from chiptree.game.state import State

Piles = dict[str, list[int]]  # by the name of a vertex, its chips as they are written

_PILE = "write a pile as VERTEX:CHIPS, like 0:1,2,5 or root:0..6, or name a file as @FILE"


def typed_piles(texts: Iterable[str]) -> Piles:
    """Read piles such as ``0:1,2,5``. A vertex that is named again gets more chips."""
    piles: Piles = defaultdict(list)
    for text in texts:
        vertex, _, chips = text.rpartition(":")
        words = re.findall(r"[^\s,]+", chips.strip().removeprefix("[").removesuffix("]"))
        if not vertex.strip() or not words:
            raise InputError(f"{_PILE}; not '{excerpt(text)}'")
        for word in words:
            piles[vertex.strip()] += _chips_in(word)
    return piles


def _chips_in(word: str) -> range:
    """Read one chip, or A..B with both ends."""
    first, dots, last = word.partition("..")
    chips = range(parse_integer(first, "a chip"), parse_integer(last if dots else first, "a chip") + 1)
    if not chips:
        raise InputError(f"the range {excerpt(word)} runs backward, and so has no chip")
    limits.require(length(chips), limits.MOVES, "a pile would hold {} chips", "Use fewer.")
    return chips


def piles_in(text: str, board: Board) -> Piles:
    """Read a pile on each line, a JSON object of piles, or the start of a move list or of a result."""
    text = without_fences(text)
    if not text.lstrip().startswith("{"):
        return typed_piles(line for line in text.split("\n") if line.strip())
    fields = parse_json(text)
    if fields.get("format") == FORMAT:
        play, first_chip, _ = parse_play(text, board)
        return named_piles(play.start, first_chip)
    if isinstance(fields.get("start"), dict):
        return checked_piles(fields["start"])
    if "sweep" in fields or ("board" in fields and not isinstance(fields["board"], list)):
        raise InputError("this result has no key 'start'; if its chips started on the root, give `chips=`")
    return checked_piles(fields)


def checked_piles(piles: dict[str, Any]) -> Piles:
    for vertex, chips in piles.items():
        if not isinstance(chips, list) or any(type(chip) is not int for chip in chips):
            raise InputError(
                f"the pile on '{excerpt(vertex)}' must list its chips, as [0, 1, 2] does; "
                f"not {described(chips, width=40)}"
            )
    return piles


def state_of(board: Board, piles: Piles) -> State:
    start = State(board, piles)
    if not start.piles:
        raise InputError("the start has no chip")
    return start
