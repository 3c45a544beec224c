"""Graphs as JSON, or as the dicts and lists of Python and Sage. They are parsed, and never evaluated."""

import ast
import re
import warnings
from collections import Counter
from typing import Any

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import plainly
from chiptree.formats.graphs.edges import Edges, multiplicity, name_of, weight_in
from chiptree.formats.graphs.guesses import MATRIX_OR_EDGES
from chiptree.formats.graphs.links import as_links
from chiptree.formats.graphs.matrices import from_matrix
from chiptree.formats.notes import Doubt
from chiptree.formats.text import RepeatedKeyError, parse_json, parse_json_lines

_UNDIRECTED = {"Graph", "MultiGraph"}
_WRAPPERS = {*_UNDIRECTED, "DiGraph", "MultiDiGraph", "Digraph", "Sandpile", "array", "matrix", "Matrix"}
_HARMLESS_KEYWORDS = {"multiedges", "loops", "weighted", "sparse", "immutable", "name", "dtype"}


def from_literal(text: str, form: str | None, undirected: bool) -> Edges:
    """Read a mapping from vertices to targets, node-link data, a list of edges, or a matrix."""
    try:
        value, wrapper, sink = parse_json_lines(text) if '"' in text else parse_json(text), "", None
    except InputError as error:
        is_json = re.search(r'":\s*(true|false|null)\b', text)  # so Python would not read it either
        if isinstance(error, RepeatedKeyError) or is_json:
            raise
        printed = _printed_rows(text)
        value, wrapper, sink = (printed, "", None) if printed else _python(text)
    undirected |= wrapper in _UNDIRECTED
    value = as_links(value)
    if _is_node_link(value):
        return _from_node_link(value, undirected)
    if isinstance(value, dict):
        edges = _from_mapping(_by_sources(value, form), sink)
        return edges.made_undirected(listed_once=False) if undirected else edges
    if not isinstance(value, list | tuple) or not all(isinstance(row, list | tuple) for row in value):
        raise InputError("a graph is a dict of targets, a list of edges, or a matrix")
    if _is_matrix(value, "matrix" if wrapper.lower() == "matrix" else form):
        edges = from_matrix([str(i) for i in range(len(value))], value)
        return edges.made_undirected(listed_once=False) if undirected else edges
    if form == "adjacency":
        return _from_mapping(dict(enumerate(value)), None)
    edges = Edges("a list of edges")
    if _are_keyed(value):
        edges.form += " with their keys"
        value = [(*row[:2], *row[3:]) for row in value]
    elif any(len(row) == 3 and isinstance(row[2], int | float) for row in value):
        edges.form += " with their weights"
    elif form is None and all(isinstance(row, list) and _are_below(row, len(value)) for row in value):
        edges.notes.append(Doubt('if each list has the targets of one vertex, use `read_as="adjacency"`'))
    return _from_pairs(value, edges, undirected)


def _are_below(entries: list[Any], bound: int) -> bool:
    """Tell whether entries can be indices into a list of some length."""
    return all(type(entry) is int and 0 <= entry < bound for entry in entries)


def _are_keyed(rows: Any) -> bool:
    """Tell whether the third entries number the parallel edges from 0, as in a multigraph of NetworkX."""
    seen: Counter[tuple[str, str]] = Counter()
    for row in rows:
        if len(row) not in (3, 4) or type(row[2]) is not int:
            return False
        ends = name_of(row[0]), name_of(row[1])
        if row[2] != seen[ends]:
            return False
        seen[ends] += 1
    return bool(rows)


def _by_sources(mapping: dict[Any, Any], form: str | None) -> dict[Any, Any]:
    """A dict of dicts that lists its zeros is a matrix, and pandas writes those column by column."""
    inner = list(mapping.values())
    if form == "adjacency" or not all(
        isinstance(row, dict) and row.keys() == inner[0].keys() for row in inner
    ):
        return mapping
    if form is None and not any(entry == 0 for row in inner for entry in row.values()):
        return mapping
    turned = {key: {outer: row[key] for outer, row in mapping.items()} for row in inner[:1] for key in row}
    if form != "matrix" and turned != mapping:
        raise InputError(
            "this is a matrix. If the outer keys are its columns, as pandas writes it, use "
            '`read_as="matrix"`; if they are the sources, `read_as="adjacency"`'
        )
    return turned


def python_value(text: str) -> Any:
    """Read one literal of Python."""
    return _value(_tree(text))


def _tree(text: str) -> ast.expr:
    """Parse one expression, which may be assigned to a name."""
    limits.require(
        len(text), limits.PYTHON_TEXT, "the Python text has {} characters", "Save it as JSON or CSV."
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            body = ast.parse(text.strip().removeprefix("sage:").strip()).body
    except SyntaxError as error:
        raise InputError(f"line {error.lineno}: this is neither JSON nor Python ({error.msg})") from None
    except (ValueError, RecursionError, MemoryError):
        raise InputError("the text is nested too deeply, or has too long a number") from None
    if len(body) != 1 or not isinstance(body[0], ast.Expr | ast.Assign):
        raise InputError("the file must hold one dict or list, and no other statement")
    return body[0].value


def _value(node: ast.expr) -> Any:
    """Turn a tree into its value. A repeated key is refused, since one value would be lost."""
    try:
        for part in ast.walk(node):
            if isinstance(part, ast.Dict) and len(part.keys) > len(set(map(ast.literal_eval, part.keys))):  # type: ignore[arg-type]
                raise InputError(f"line {part.lineno}: a dict has a key twice")
        return ast.literal_eval(node)
    except InputError:
        raise
    except (ValueError, TypeError, RecursionError, OverflowError):
        raise InputError(
            "only numbers, strings, tuples, lists and dicts are read; nothing is evaluated"
        ) from None


def _python(text: str) -> tuple[Any, str, str | None]:
    """Return the value, the name of a constructor around it, and the sink of Sage's ``Sandpile``."""
    node = _tree(text)
    if not isinstance(node, ast.Call):
        return _value(node), "", None
    name = node.func.attr if isinstance(node.func, ast.Attribute) else getattr(node.func, "id", "")
    keywords = {keyword.arg for keyword in node.keywords} - _HARMLESS_KEYWORDS
    if name not in _WRAPPERS or keywords or not 1 <= len(node.args) <= 1 + (name == "Sandpile"):
        raise InputError(f"cannot read {excerpt(name)}(...); keep only the dict or the list in it")
    sink = name_of(_value(node.args[1])) if node.args[1:] else None
    return _value(node.args[0]), name, sink


def _printed_rows(text: str) -> list[list[int]] | None:
    """Read rows of whole numbers as NumPy, Sage, MATLAB, R and Mathematica print them."""
    text = re.sub(r"\[,[0-9]+\]|\[[0-9]+,\]", "", text)  # R's labels
    if re.search(r"[^-+0-9.e\s,;\[\]{}]", text) or text.count("[") != text.count("]"):
        return None
    wrapped = re.match(r"\s*[\[{]\s*[\[{]", text)
    lines = re.split(r"[\]}]" if wrapped else r"[;\n\]}]", text)
    rows = [row for line in lines if (row := [plainly(cell) for cell in re.findall(r"[^\s,\[{]+", line)])]
    if len(rows) < 2 or not all(cell.isdecimal() and len(cell) < 19 for row in rows for cell in row):
        return None
    return [list(map(int, row)) for row in rows]


def _from_mapping(mapping: dict[Any, Any], sink: str | None) -> Edges:
    """Read each vertex's list of targets, or its mapping from targets to weights or attributes."""
    edges = Edges("a mapping from vertices to their targets")
    if len(set(map(name_of, mapping))) < len(mapping):
        raise InputError("two keys have the same name, such as 1 and '1'")
    for vertex, ends in mapping.items():
        edges.vertex(source := name_of(vertex))
        where = f"the targets of '{excerpt(source)}'"
        if isinstance(ends, dict):
            copies = [(end, _copies(data, where, edges.notes)) for end, data in ends.items()]
        elif isinstance(ends, list) or (isinstance(ends, tuple) and not isinstance(vertex, tuple)):
            copies = [(end, 1) for end in ends]
        else:
            raise InputError(f'{where} must be a list of names, as in {{"a": ["b", "c"]}}')
        for end, count in copies:
            if isinstance(end, list | tuple) and not isinstance(vertex, tuple) and not source.startswith("("):
                raise InputError(f"{where} must be names; for weights write {{target: weight}}")
            if source != sink:
                edges.add(source, name_of(end), count)
    return edges


def _copies(data: Any, where: str, notes: list[str]) -> int:
    """Count the edges that a value stands for, as Sage and NetworkX write them."""
    if isinstance(data, list):  # the labels of parallel edges
        return len(data)
    if isinstance(data, str) and data.isalpha():
        raise InputError(
            f"{where}: '{excerpt(data, 20)}' is no number of edges. Drop the labels, as in {{0: [1, 2]}}"
        )
    if not isinstance(data, dict):
        return 1 if data is None else multiplicity(data, where)
    parallel = data and all(isinstance(each, dict) for each in data.values())
    return sum(weight_in(each, where, notes) for each in (data.values() if parallel else [data]))


def _is_node_link(value: Any) -> bool:
    """Tell the node-link data of NetworkX and D3 from a mapping that has a vertex called edges."""
    links = value.get("links", value.get("edges")) if isinstance(value, dict) else None
    return isinstance(links, list) and any(isinstance(link, dict | list | tuple) for link in links)


def _from_node_link(fields: dict[str, Any], undirected: bool) -> Edges:
    """Read the nodes, and then the links in their order."""
    if fields.get("directed") is True and undirected:
        raise InputError("the file says that it is directed; drop `undirected=True`")
    edges, nodes = Edges("node-link data"), fields.get("nodes", [])
    if not isinstance(nodes, list):
        raise InputError("'nodes' must be a list")
    names = [name_of(node.get("id", node.get("name")) if isinstance(node, dict) else node) for node in nodes]
    for name in names:
        edges.vertex(name)
    rows: list[Any] = [
        (link.get("source", link.get("from")), link.get("target", link.get("to")), link)
        if isinstance(link, dict)
        else link
        for link in fields["links" if "links" in fields else "edges"]
    ]
    by_index = all(isinstance(node, dict) and "id" not in node for node in nodes)  # as in D3
    ends = [end for row in rows if isinstance(row, tuple) for end in row[:2]]
    if (
        by_index
        and len(ends) == 2 * len(rows)
        and all(type(end) is int and 0 <= end < len(names) for end in ends)
    ):
        rows = [(names[row[0]], names[row[1]], *row[2:]) for row in rows]
    _from_pairs(rows, edges, undirected or fields.get("directed") is False)
    if names and (strange := {name_of(end) for row in rows for end in row[:2]} - set(names)):
        raise InputError(f"a link ends in '{excerpt(min(strange))}', which is not among the nodes")
    return edges


def _is_matrix(rows: Any, form: str | None) -> bool:
    """Tell a matrix from a list of edges. Two or three short lists of numbers could be either."""
    if form is not None:
        return form == "matrix"
    if not all(len(row) == len(rows) and isinstance(row, list) for row in rows):
        return False
    if not all(isinstance(entry, int | float) for row in rows for entry in row):
        return False
    if len(rows) == 2 or (len(rows) == 3 and all(row[2] for row in rows)):
        raise InputError(MATRIX_OR_EDGES)
    return True


def _from_pairs(rows: Any, edges: Edges, undirected: bool) -> Edges:
    """Read edges, each a pair that may be followed by a weight or by attributes."""
    edges.form += ", undirected" * undirected
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple) or len(row) not in (2, 3):
            raise InputError(f'edge {number} is no pair; for lists of targets, use `read_as="adjacency"`')
        data = row[2] if len(row) == 3 else None
        if isinstance(data, dict):
            copies = weight_in(data, f"edge {number}", edges.notes)
        else:
            copies = _copies(data, f"edge {number}", edges.notes)
        edges.add(name_of(row[0]), name_of(row[1]), copies, undirected)
    return edges
