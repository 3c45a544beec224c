"""The board in a result or a move list of chiptree's."""

from typing import Any

from chiptree.boards.digraph import Digraph
from chiptree.boards.registry import from_saved_form
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.notes import Doubt


class _SavedEdges(Edges):
    """A saved board is taken as it is, with its own root."""

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__()
        self._fields = fields

    def board(self, root: str | None) -> Digraph:
        saved = self._fields.get("board", self._fields)
        board = from_saved_form(saved if root is None else saved | {"root": root})
        assert isinstance(board, Digraph)
        self.notes.append(f"read as {self.form}: the {board}, root {board.root}")
        start = self._fields.get("start")
        if isinstance(start, dict) and list(start) != [board.root]:
            piles = excerpt(", ".join(map(str, start)))
            doubt = f"only the board was read, and not the file's start, which has chips on {piles}"
            self.notes.append(Doubt(doubt))
        elif "board" in self._fields:
            self.notes.append("only the board was read, and not the file's chips or where they start")
        return board


def recognises(file: GraphFile) -> bool:
    board = file.fields.get("board")
    if isinstance(board, dict):
        return isinstance(board.get("type"), str)
    return board is None and file.fields.get("type") == Digraph.kind


def parse(file: GraphFile) -> Edges:
    if file.fields.get("board", file.fields)["type"] != Digraph.kind:
        raise InputError("this is a result on one of chiptree's own boards; name that board instead")
    if file.undirected:
        raise InputError("a file of chiptree's says itself what its edges are; drop `undirected=True`")
    return _SavedEdges(file.fields)


FORM = Form("the board of a file of chiptree's", recognises, parse)
