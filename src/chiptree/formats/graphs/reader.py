"""A finite digraph from a file: recognise its form, and let that form parse it."""

import unicodedata
from collections.abc import Sequence

from chiptree.boards.digraph import Digraph
from chiptree.core.checks import instance, several, wrong_type
from chiptree.core.errors import InputError
from chiptree.formats.files import PathLike
from chiptree.formats.forms import form_of
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.registry import FORMS
from chiptree.formats.notes import warn_of_doubts
from chiptree.formats.text import read_text, without_fences

READINGS = ("adjacency", "edges", "matrix")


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
        A text file, which may be gzipped.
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
    undirected = instance(undirected, bool, "undirected", "True or False")
    text = unicodedata.normalize("NFC", text)  # é is one name, however it is typed
    root = unicodedata.normalize("NFC", root) if isinstance(root, str) else root

    file = GraphFile(without_fences(text, comments=False), read_as, columns, undirected)
    form = form_of(file, FORMS)
    if form is None:
        raise InputError("the file lists no edge. Write a line for each vertex, like `a: b c`")
    edges = form.parse(file)
    edges.form = edges.form or form.name
    edges.notes += file.notes
    return edges.board(root), edges.notes
