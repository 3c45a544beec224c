"""A finite digraph from a file: recognise its form, and hand it to the parser for that."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from chiptree.boards.digraph import Digraph
from chiptree.boards.registry import from_saved_form
from chiptree.core.checks import instance, several, wrong_type
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.files import PathLike
from chiptree.formats.graphs import packages
from chiptree.formats.graphs.dialects import in_plain_lines
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graphml import from_graphml
from chiptree.formats.graphs.lines import from_lines
from chiptree.formats.graphs.literals import from_literal
from chiptree.formats.notes import Doubt, warn_of_doubts
from chiptree.formats.text import parse_json, read_text, with_rows_unbroken

READINGS = ("adjacency", "edges", "matrix")

_COMMENTS = re.compile(r"(?s)(?:\s+|#[^\n]*|//[^\n]*|/\*.*?\*/)*")
_LITERAL = re.compile(r"(?:sage: *)?(?:\w+ *= *)?(?:[\w.]+\(\s*)?[\[{]")
_RULE = r"\w+ *<?-> *\w+"  # as in Mathematica
_RULES = re.compile(rf"(?:Graph\[)?\{{?(\s*{_RULE}(?:(?:\s*,\s*|\s+){_RULE})*\s*,?)\}}?\]?")
_DOT = re.compile(r'(?i)(?:strict\s+)?(?:di)?graph\b\s*(?:(?:\w+|"[^"]*")\s*)?\{')
_GML = re.compile(r"(?:(?:Creator|Version)\b.*\n\s*)*graph\s*\[")
_REFUSED = {
    r"(?m)^(VERTICES|EDGE): ": "the layout of the chipfiring package",
    r"(?im)^\*vertices\b": "Pajek's format",
    r"^# A tibble": "R's printout of a tibble",
    r"^[0-9]+ x [0-9]+ sparse Matrix": "R's printout of a sparse matrix",
    r"^IGRAPH ": "igraph's printout",
    r"^%%MatrixMarket": "Matrix Market's format",
    r"(?m)^p (edge|sp|col) [0-9]+ [0-9]+$": "the DIMACS format",
    r"^move +vertex +fired\n": "the text of a play",
    r"(?m)^(import \w|from \w+ import |\w+\.add_(edge|node)\w*\()": "the form of a program",
    r"^>>(graph6|sparse6|digraph6)<<": "graph6",
}


def read_digraph(
    path: PathLike,
    root: str | None = None,
    *,
    read_as: str | None = None,
    edge_columns: Sequence[str | int] | None = None,
    undirected: bool = False,
) -> Digraph:
    """Read a graph: lists of targets, an edge list, a matrix, a dict, node-link JSON, GraphML, GML or DOT.

    The i-th smallest chip that a vertex fires goes to the i-th target listed. A vertex without targets never
    fires, and a weight is that many parallel edges.

    Parameters
    ----------
    path
        A text file, which may be gzipped. GML and DOT need the ``graphs`` extra.
    root
        The name of the vertex on which chips start; by default the first vertex.
    read_as
        ``"adjacency"``, ``"edges"`` or ``"matrix"``; needed only when rows can be read in two ways.
    edge_columns
        The columns of the sources, the targets and perhaps the weights: by name, or by number from 1.
    undirected
        Let every edge lead both ways. A file that calls itself undirected does not need this.

    Returns
    -------
    Digraph
        Its vertices are the names, as strings. Its ``notes`` say what the file was taken to be.

    Raises
    ------
    InputError
        If the file cannot be read, can be read in two ways, or lists no edge.

    Warns
    -----
    ReadingWarning
        For each note that doubts the reading, such as that two names differ only in their case.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "fork.txt")
    ...     _ = path.write_text("a: b c")
    ...     board = read_digraph(path)
    >>> board.root, board.targets("a")
    ('a', ('b', 'c'))
    """
    board, notes = parse_digraph(read_text(path), root, read_as, edge_columns, undirected)
    board.notes = tuple(notes)
    warn_of_doubts(path, notes)
    return board


def parse_digraph(
    text: str,
    root: str | None = None,
    read_as: str | None = None,
    edge_columns: Sequence[str | int] | None = None,
    undirected: bool = False,
) -> tuple[Digraph, list[str]]:
    """Do for a text what `read_digraph` does for its path. Also return notes, which say what was read."""
    if read_as is not None and (not isinstance(read_as, str) or read_as not in READINGS):
        raise wrong_type("`read_as=`", "adjacency, edges or matrix", read_as)
    columns = None if edge_columns is None else list(several(edge_columns, "`edge_columns=`"))
    if columns is not None and (len(set(map(str, columns))) != len(columns) or len(columns) not in (2, 3)):
        raise InputError("`edge_columns=` names the source, the target, and perhaps the weight")
    if columns is not None and read_as not in (None, "edges"):
        raise InputError("`edge_columns=` is for a list of edges; drop `read_as=`")
    text = re.sub(r"(?m)^```.*", "", unicodedata.normalize("NFC", text))  # é is one name, however it is typed
    root = unicodedata.normalize("NFC", root) if isinstance(root, str) else root
    if re.match(r'\s*\{[^{}]*"board": \{"type": "(?!digraph)', text):
        raise InputError("this is a result on one of chiptree's own boards; name that board instead")
    undirected = instance(undirected, bool, "undirected", "True or False")
    if re.match(r"\s*\{", text) and '"digraph"' in text:
        fields = parse_json(text)
        if own := _own_board(fields, root):
            if undirected:
                raise InputError(
                    "a file of chiptree's says itself what its edges are; drop `undirected=True`"
                )
            return own, _notes_on_own_file(fields, own)
    edges = _edges(text, read_as, columns, undirected)
    return edges.board(root), edges.notes


def _own_board(fields: dict[str, Any], root: str | None) -> Digraph | None:
    """Take the digraph out of a result or a move list."""
    form = fields.get("board", fields)
    if not isinstance(form, dict) or form.get("type") != Digraph.kind:
        return None
    board = from_saved_form(form if root is None else form | {"root": root})
    return board if isinstance(board, Digraph) else None


def _notes_on_own_file(fields: dict[str, Any], board: Digraph) -> list[str]:
    """Say that only the board was taken, and doubt that if the file's chips did not start on the root."""
    notes = [f"read as the board of a file of chiptree's: the {board}, root {board.root}"]
    start = fields.get("start")
    if isinstance(start, dict) and list(start) != [board.root]:
        piles = excerpt(", ".join(start))
        notes.append(Doubt(f"only the board was read, and not the file's start, which has chips on {piles}"))
    elif "board" in fields:
        notes.append("only the board was read, and not the file's chips or where they start")
    return notes


def _edges(text: str, read_as: str | None, columns: list[str | int] | None, undirected: bool) -> Edges:
    """Recognise the form from the start of the text, and parse it."""
    start = text[_COMMENTS.match(text).end() :]  # type: ignore[union-attr]
    for pattern, name in _REFUSED.items():
        if re.search(pattern, text):
            raise InputError(f"the file is in {name}, which chiptree does not read; save it as an edge list")
    if re.match(r"<[?!]|<(graphml|gexf|svg|html)\b", start):
        if "<graphml" not in start:
            raise InputError("the file is XML, but not GraphML; save it as GraphML or as an edge list")
        parser = from_graphml
    elif _DOT.match(start):
        parser = packages.from_dot
    elif _GML.match(start):
        parser = packages.from_gml
    elif (rules := _RULES.fullmatch(start.strip())) and re.search(r"[,{]", start):
        return from_lines(re.sub(r"[,\n]\s*", "\n", rules[1]), read_as, columns, undirected)
    elif _LITERAL.match(start) and columns is None:
        return from_literal(start, read_as, undirected)
    else:
        return _from_any_lines(text, read_as, columns, undirected)
    edges = parser(start)
    if read_as or columns or (undirected and "undirected" not in edges.form):
        raise InputError(
            f"the file is {edges.form}, and says itself what its edges are; drop the options for that"
        )
    return edges


def _from_any_lines(
    text: str, read_as: str | None, columns: list[str | int] | None, undirected: bool
) -> Edges:
    """Read lines of names, in whichever punctuation."""
    notes: list[str] = []
    text = with_rows_unbroken(text)
    if columns is None:
        text, read_as = in_plain_lines(text, read_as, undirected, notes)
    edges = from_lines(text, read_as, columns, undirected)
    edges.notes += notes
    return edges
