"""Plays as versioned JSON files. docs/formats.md describes the format."""

from collections.abc import Iterator
from typing import Any

from chiptree.boards.board import Board, named_board
from chiptree.boards.digraph import Digraph
from chiptree.boards.registry import describe
from chiptree.core.errors import IllegalMoveError, InputError
from chiptree.core.integers import brief, excerpt, integer
from chiptree.formats import files
from chiptree.formats.json_writer import json_document
from chiptree.formats.text import parse_json, read_text
from chiptree.game.plays import Play, run
from chiptree.game.state import Game, Move, State, checked_move
from chiptree.runtime.progress import tracked

FORMAT = "chiptree-moves"
VERSION = 1


def save_play(play: Play, path: files.PathLike, *, first_chip: int = 0) -> None:
    """Write a play as a move list, with the chips numbered from ``first_chip``."""
    files.write(path, json_document(move_list(play, first_chip)))


def load_play(path: files.PathLike) -> Play:
    """Read a move list and replay it, checking every move and the final state."""
    return parse_play(read_text(path))[0]


def move_list(play: Play, first_chip: int) -> dict[str, object]:
    """Return the fields of a move list."""
    board, first_chip = play.start.board, _first_chip(first_chip)
    return {
        "format": FORMAT,
        "version": VERSION,
        "board": describe(board),
        "first_chip": first_chip,
        "start": named_piles(play.start, first_chip),
        "moves": (
            {"vertex": board.name(v), "chips": [c + first_chip for c in chips]} for v, chips in play.moves
        ),
        "final": named_piles(play.final, first_chip),
    }


def named_piles(state: State, first_chip: int) -> dict[str, list[int]]:
    """Key the piles by the names of their vertices."""
    return {
        state.board.name(vertex): [chip + first_chip for chip in pile] for vertex, pile in state.piles.items()
    }


def parse_play(text: str) -> tuple[Play, int]:
    """Replay the text of a move list. Also return the number that it gives its first chip."""
    fields = parse_json(text) if text.lstrip().startswith("{") else None
    if fields is None or fields.get("format") != FORMAT:
        raise InputError("this is not a move list. Make one with `chiptree play ... --save game.json`")
    version = _field(fields, "version", int)
    if version != VERSION:
        raise InputError(
            f"the move list has format version {brief(version)}; this chiptree reads version {VERSION}"
        )
    board, first = _board(_field(fields, "board", dict)), _first_chip(fields.get("first_chip", 0))
    entries = _field(fields, "moves", list)
    pairs = [(_field(entry, "vertex", str), _chips(_field(entry, "chips", list), first)) for entry in entries]

    def moves() -> Iterator[Move]:
        for pair in tracked(pairs, "Replaying", len(pairs)):
            yield checked_move(board, pair)

    play = run(Game(_state(board, fields, "start", first), first), moves())
    if "final" in fields and _state(board, fields, "final", first) != play.final:
        raise IllegalMoveError(
            "every move is legal, but they do not end in the final state that the file records"
        )
    return play, first


def _field(fields: object, key: str, kind: type) -> Any:
    if not isinstance(fields, dict) or type(fields.get(key)) is not kind:
        what = {int: "an integer", str: "a string", list: "a list", dict: "an object"}[kind]
        raise InputError(f"the move list is damaged: '{excerpt(key)}' is missing, or is not {what}")
    return fields[key]


def _first_chip(value: object) -> int:
    if (first := integer(value, "first_chip")) not in (0, 1):
        raise InputError(f"first_chip must be 0 or 1, not {brief(first)}")
    return first


def _chips(values: list[object], first: int) -> list[int]:
    if not all(type(value) is int for value in values):
        raise InputError("the move list is damaged: a chip is not an integer")
    return [integer(value, "a chip") - first for value in values]


def _state(board: Board, fields: dict[str, Any], key: str, first: int) -> State:
    piles = _field(fields, key, dict)
    return State(board, {name: _chips(_field(piles, name, list), first) for name in piles})


def _board(fields: dict[str, Any]) -> Board:
    kind = _field(fields, "type", str)
    if kind == Digraph.kind:
        targets = _field(fields, "targets", dict)
        return Digraph(
            {name: list(map(str, _field(targets, name, list))) for name in targets},
            _field(fields, "root", str),
        )
    if (board := named_board(kind, 2 if kind == "line" else _field(fields, "k", int))) is None:
        raise InputError(f"the move list names an unknown board, '{excerpt(kind)}'")
    return board
