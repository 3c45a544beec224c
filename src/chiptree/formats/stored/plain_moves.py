"""Other people's lists of moves, which name no board. docs/formats.md describes them."""

import re
from typing import Any

from chiptree.boards.board import Board
from chiptree.boards.tree import Tree
from chiptree.boards.undirected_tree import UndirectedTree
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import brief, described
from chiptree.formats.cells import SPREADSHEET_ERROR, cells_of
from chiptree.formats.level_order import vertex_numbered
from chiptree.formats.notes import Doubt
from chiptree.formats.text import parse_json_lines, with_rows_unbroken, without_fences
from chiptree.game.plays import Play, run
from chiptree.game.state import Game, State, checked_move, starting_state

_Pair = tuple[Any, list[int]]
_HEADER = re.compile(r'(?i)(^|[,;\t])"?(vertex|node|site)"?[,;\t]')
_WORD = re.compile(r"[^\s,()\[\]{}]+")


def listed_moves(text: str) -> Any:
    """Read JSON, JSON Lines, Python's tuples or a table, past comments and the fences of Markdown."""
    if fault := re.search(SPREADSHEET_ERROR, text):
        raise InputError(f"a cell holds the spreadsheet error {fault[0]}")
    text = without_fences(text)
    if re.match(r"\s*\[\s*\(", text) and not re.search(r"""['"]\(""", text):
        text = text.translate(str.maketrans("()'", '[]"'))
    return (
        parse_json_lines(text)
        if text.lstrip().startswith(("{", "["))
        else _from_table(with_rows_unbroken(text))
    )


def _from_table(text: str) -> list[list[Any]]:
    """Read a move from each row: its vertex and its chips, after a column that counts the moves, if any."""
    lines = [line for line in text.replace("\N{MINUS SIGN}", "-").split("\n") if line.strip(" ,;\t")]
    lines = lines[next((i for i, line in enumerate(lines[:10]) if _HEADER.search(line)), 0) :]  # past titles
    if lines and lines[0].split() == ["move", "vertex", "fired"]:  # chiptree's text: the first of its tables
        lines = text.strip().partition("\n\n")[0].split("\n")
        rows = [line.split(maxsplit=2) for line in lines]
    else:
        mark = next((mark for mark in "\t;," if lines and mark in re.split(r": |[\[(]", lines[0])[0]), None)
        rows = [
            cells_of(line, mark) if mark else re.split(r":? +", line.strip(), maxsplit=1) for line in lines
        ]
    names = [cell.lower() for cell in rows[0]] if rows else []
    if columns := [i for i, name in enumerate(names) if name in ("vertex", "node", "site")]:
        chips = [i for i, name in enumerate(names) if re.match("chip|fired|label", name)]
        before = [i for i in range(columns[0]) if names[i] in ("left", "middle", "right")]
        wanted = [columns[0], *(chips or range(columns[0] + 1, len(names)) or before)]
        if len(wanted) == 2 and wanted[1] == len(names) - 1:  # the chips may run on past their heading
            rows = [row[wanted[0] : wanted[0] + 1] + row[wanted[1] :] for row in rows[1:]]
        else:
            rows = [[row[i] for i in wanted if i < len(row)] for row in rows[1:]]
    moves = [[*row[:1], *(word for cell in row[1:] for word in _WORD.findall(cell))] for row in rows]
    moves = [[re.sub(r"^(-?[0-9]+)\.0+$", r"\1", word) for word in move] for move in moves]
    if not moves or not all(move[1:] and all(map(str.isdecimal, move[1:])) for move in moves):
        raise InputError(
            "this is not a move list: neither JSON, nor rows of a vertex and its chips. "
            "Make one with `save_play`"
        )
    return moves


def _whole(value: Any) -> Any:
    """Read 3.0 and "3" as 3, and leave any other value as it is."""
    if isinstance(value, str) and re.fullmatch(r"[0-9]{1,18}", value):
        return int(value)
    return int(value) if isinstance(value, float) and abs(value) < 10**15 and value.is_integer() else value


def plain_play(document: Any, board: Board, chips: int | State | None) -> tuple[Play, int, list[str]]:
    """Replay moves from a start. Also return the number of the first chip, and what was assumed."""
    entries = document.get("moves", [document]) if isinstance(document, dict) else document
    if not isinstance(entries, list) or not entries:
        raise InputError("the file lists no move; each is [vertex, [chips]] or [vertex, chip, ...]")
    is_one_move = not isinstance(entries[0], list | dict)
    pairs = [_pair(entry, number) for number, entry in enumerate([entries] if is_one_move else entries, 1)]
    if isinstance(chips, State):
        moves = (checked_move(board, pair) for pair in _by_name(pairs))
        return (
            run(Game(starting_state(board, chips)), moves),
            0,
            [f"read {len(pairs):,} moves, with vertices by name"],
        )
    fired = {chip for _, own in pairs for chip in own}
    if min(fired) < 0:
        raise InputError(f"chips are numbered from 0 or from 1, so none is {brief(min(fired))}")
    first = 0 if 0 in fired or (chips is not None and chips not in fired) else 1
    count = max(fired) + 1 - first if chips is None else chips
    limits.require(count, limits.MOVES, "the play would start with {} chips", "Number them 0, 1, 2, ...")
    if chips is None and len(fired) < count:
        raise InputError("some chips never move, so the moves do not show how many there are; give `chips=`")
    if 0 not in fired and count not in fired:
        raise InputError(f"neither chip 0 nor chip {count} ever moves, so it is unclear which of them exists")
    pairs, vertices = _with_vertices(pairs, board)
    moves = (checked_move(board, (vertex, [chip - first for chip in own])) for vertex, own in pairs)
    notes = [f"read {len(pairs):,} moves of the chips {first}..{count - 1 + first}, with {vertices}"]
    if chips is None:
        notes.append(Doubt(f"{count:,} chips move; if a larger chip stays on the root, give `chips=`"))
    return run(Game(State.initial(board, count), first), moves), first, notes


def _pair(entry: Any, number: int) -> _Pair:
    """Read a move as its vertex and its chips."""
    if isinstance(entry, dict) and "chips" in entry:
        entry = [entry.get("vertex", entry.get("node")), entry["chips"]]
    if isinstance(entry, list) and len(entry) >= 2 and type(entry[0]) in (int, float, str, list):
        vertex = _whole(entry[0]) if isinstance(entry[0], float) else entry[0]
        chips = list(map(_whole, entry[1] if len(entry) == 2 and isinstance(entry[1], list) else entry[1:]))
        if chips and all(type(chip) is int for chip in chips):
            return (tuple(vertex) if isinstance(vertex, list) else vertex), chips
    raise InputError(
        f"move {number} is not [vertex, [chips]], [vertex, chip, ...] or keyed vertex and chips: "
        f"{described(entry, width=60)}"
    )


def _by_name(pairs: list[_Pair]) -> list[_Pair]:
    return [(str(v) if type(v) is int and abs(v) < 10**100 else v, chips) for v, chips in pairs]


def _with_vertices(pairs: list[_Pair], board: Board) -> tuple[list[_Pair], str]:
    """The first move is the root's. On a tree, if it calls the root 0 or 1, vertices go by their numbers."""
    root = pairs[0][0]
    if not isinstance(board, Tree | UndirectedTree) or root not in (0, 1, "0", "1"):
        return _by_name(pairs), "vertices by name"
    numbered = []
    for number, (vertex, chips) in enumerate(pairs, 1):
        if isinstance(vertex, str) and vertex.isascii() and vertex.isdecimal() and len(vertex) < 100:
            vertex = int(vertex)
        if type(vertex) is not int or not int(root) <= vertex < 10**100:
            raise InputError(
                f"move {number}: the root is {root}, but {described(vertex)} is no vertex's number"
            )
        numbered.append((vertex_numbered(board, vertex - int(root)), chips))
    return numbered, f"vertices numbered in level order from {root}"
