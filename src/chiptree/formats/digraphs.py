"""A finite digraph from a file. docs/formats.md describes the forms."""

import re
from typing import Any

from chiptree.boards.digraph import Digraph
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal, excerpt
from chiptree.formats.files import PathLike
from chiptree.formats.text import parse_json, read_text

_TOKEN = re.compile(r'"((?:[^"]|"")*)"|(#.*)|((?:(?!->)[^\s,;:"])+)|(")|->')
_HEADERS = {("source", "target"), ("from", "to"), ("vertex", "targets")}


def read_digraph(path: PathLike, root: str | None = None) -> Digraph:
    """Read lines such as ``a: b c`` (a vertex, then its targets), an edge list, or a JSON object.

    Edges are directed. Lines for one vertex add up, and the i-th smallest chip that it fires goes to the i-th
    target listed. A vertex without targets never fires.

    Parameters
    ----------
    path
        A text file. ``#`` starts a comment, and a name with spaces or punctuation goes in double quotes.
    root
        The name of the vertex on which chips start; by default the first vertex.

    Returns
    -------
    Digraph
        Its vertices are the names, as strings.

    Raises
    ------
    InputError
        If a line cannot be read, or the lines list no edge.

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
    text = read_text(path)
    if text.lstrip().startswith("{"):
        return _from_json(parse_json(text), root)
    targets: dict[str, list[str]] = {}
    for number, line in enumerate(text.split("\n"), 1):
        names = _names(line, number)
        if names and (targets or tuple(name.lower() for name in names) not in _HEADERS):
            targets.setdefault(names[0], []).extend(names[1:])
    if not any(targets.values()):
        raise InputError("the file lists no edge. Write a line for each vertex, like `a: b c`")
    return Digraph(targets, root)


def _names(line: str, number: int) -> list[str]:
    """Split a line into names, quoted or bare, up to a comment. Edge data is refused."""
    names = []
    for token in _TOKEN.finditer(line.strip().removesuffix(" {}")):  # NetworkX ends an edge with {}
        quoted, comment, bare, stray = token.groups()
        if comment:
            break
        if token[0] == "->":
            continue
        if stray or (bare and (bare == "--" or set(bare) & set("{}[]"))):
            raise InputError(
                f"line {number}: cannot read '{excerpt(line.strip())}'. Write a vertex and then its targets, "
                'like `a: b c`, without edge data, and put an unusual name in "quotes"'
            )
        names.append(bare or quoted.replace('""', '"'))
    return names


def _from_json(fields: dict[str, Any], root: str | None) -> Digraph:
    """Take an object that lists the targets of each vertex. Integers become names."""
    targets = {}
    for name, ends in fields.items():
        if not isinstance(ends, list) or not all(type(end) in (str, int) for end in ends):
            raise InputError(
                f'the targets of \'{excerpt(name)}\' must be a list of names, as in {{"a": ["b", "c"]}}'
            )
        targets[name] = [end if isinstance(end, str) else decimal(end) for end in ends]
    return Digraph(targets, root)
