"""Graphs as tables under a header: a list of edges, or of the targets of each vertex."""

import re

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER, plainly
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import MISSING, from_columns, weight_after
from chiptree.formats.graphs.rows import Row, counts_up
from chiptree.formats.graphs.titles import ALWAYS_HEADERS, notes_on_titles
from chiptree.formats.graphs.weights import WEIGHT_NAMES
from chiptree.formats.notes import Doubt

_OF_VERTEX = r"(node|vertex|id|name)?"
_NUMBERED = r"(v|x|node|vertex|column)"
_SOURCE = rf"(source|src|from|tail|start|origin|parent|u|i|row|vertex|node){_OF_VERTEX}|{_NUMBERED}[1a]"
_TARGET = (
    r"(target|tgt|dst|dest|destination|to|head|end|child|sink|v|j|col|neighbou?r|successor)"
    rf"{_OF_VERTEX}|{_NUMBERED}[2b]"
)
_TARGETS = r"targets|neighbou?rs|children|successors|adjacent|adjacency|outneighbou?rs"
_FIRST_TARGET = r"left(child)?|(target|neighbou?r|child)1"
_NUMBERED_TARGET = r"(?:target|neighbou?r|child)([0-9]{1,6})"
_SIDES = ("left", "middle", "centre", "center", "right")
_TITLE_LINES = 10


def _header_and_body(file: GraphFile) -> list[Row]:
    """Take the rows from the one that names a source and a target."""
    chosen = {str(name).lower() for name in file.columns or []}
    if file.read_as == "matrix" or (chosen and all(re.fullmatch(r"[1-9][0-9]*", name) for name in chosen)):
        return []
    for i, row in enumerate(file.rows[:_TITLE_LINES]):
        if chosen:
            if chosen <= set(map(str.lower, row.cells)):
                return file.rows[i:]
        elif (source := _column(row, _SOURCE)) is not None and (target := _target_column(row)) is not None:
            names = row.cells[source], row.cells[target]
            if tuple(map(str.lower, names)) in ALWAYS_HEADERS or _names_no_vertex(file.rows, i, names):
                return [] if file.read_as is None and _is_matrix_of_r(file.rows[i:]) else file.rows[i:]
    return []


def _names_no_vertex(rows: list[Row], index: int, ends: tuple[str, str]) -> bool:
    """Tell a header such as v1, v2 from an edge, whose names occur in other rows like it."""
    header = rows[index]
    below = [row for row in rows[index + 1 :] if row.cells != header.cells]
    above = [row for row in rows[:index] if row.mark == header.mark]
    above = [row for row in above if row.joints or len(row.cells) == len(header.cells)]
    recurs = any(end in row.cells for row in (*above, *below) for end in ends)
    return bool(below) and not recurs and {row.cells[0] for row in below}.isdisjoint(header.names)


def _is_matrix_of_r(rows: list[Row]) -> bool:
    """Tell a matrix under R's names V1, V2, V3, ... from edges under those, whose weights are not 0."""
    size = len(rows) - 1
    if len(rows[0].names) != size or rows[0].names != [f"V{i + 1}" for i in range(size)]:
        return False
    return size > 3 or (size == 3 and any(row.cells[-1] == "0" for row in rows[1:]))


def parse(file: GraphFile) -> Edges:
    """Read the columns that were chosen, or else those whose names say what they are."""
    header, *body = _header_and_body(file)
    notes = notes_on_titles(file.rows, [header, *body])
    for row in body:
        if any(joint != ":" for _, joint in row.joints):
            raise InputError(f"line {row.line} has an arrow, but line {header.line} is the header of a table")
        if weight_after(row, notes) != 1:
            raise InputError(f"line {row.line}: under a header, give the weights a column of their own")
    body = [row for row in body if row.cells != header.cells]
    if body and all(len(row.cells) == len(header.cells) + 1 for row in body) and counts_up(body):
        header = header._replace(cells=["", *header.cells])  # R gives its row names no heading
    longer = [row for row in body if any(row.cells[len(header.cells) :])]
    if file.columns is not None:
        lowered = [cell.lower() for cell in header.cells]
        chosen = [lowered.index(str(name).lower()) for name in file.columns]
    else:
        found = _column(header, _SOURCE), _target_column(header), _column(header, WEIGHT_NAMES)
        chosen = [column for column in found if column is not None]
        runs_on = len(header.cells) == 2 and not all(NUMBER.fullmatch(row.names[-1]) for row in longer)
        is_plural = _column(header, f"{_TARGETS}|{_FIRST_TARGET}") is not None
        if is_plural or _has_lists(body, chosen[0], chosen[1], file.read_as) or runs_on:
            return _from_lists_of_targets(header, body, chosen[0], file.undirected, notes)
    if longer:
        raise InputError(f"line {longer[0].line} has more cells than the header has names; name every column")
    if file.columns is None and len(chosen) == 2:
        _require_no_unnamed_weights(header, body, chosen)
    edges = from_columns(body, chosen, file.undirected, notes, kinds=_column(header, "type"))
    roles = zip(("sources", "targets", "weights"), chosen, strict=False)
    edges.form += f" ({', '.join(f'{role} under {excerpt(header.cells[i], 20)}' for role, i in roles)})"
    if ignored := [name for i, name in enumerate(header.cells) if name and i not in chosen]:
        notes.append(Doubt(f"not read: the columns {excerpt(', '.join(ignored))}; see `edge_columns=`"))
    return edges


def _has_lists(body: list[Row], source: int, target: int, read_as: str | None) -> bool:
    """Tell whether the cells of a column list several targets. In doubt, ``read_as`` must say."""
    sources = {row.cells[source] for row in body if source < len(row.cells)}
    cells = [(row.line, row.cells[target]) for row in body if target < len(row.cells)]
    if cells and all(re.fullmatch(r"\[.*\]", cell) and cell not in sources for _, cell in cells):
        return True
    for line, cell in cells:
        words = re.split(r"[\s,;|]+", cell)
        if words[1:] and cell not in sources and not sources.isdisjoint(words) and not cell.startswith("("):
            if read_as is None:
                raise InputError(
                    f"line {line}: is '{excerpt(cell)}' one vertex? Then use `read_as=\"edges\"`. "
                    'If it lists several, use `read_as="adjacency"`'
                )
            return read_as == "adjacency"
    return read_as == "adjacency" and len(sources) == len(body)


def _require_no_unnamed_weights(header: Row, body: list[Row], chosen: list[int]) -> None:
    """Refuse to pass over a column of whole numbers that may count the edges."""
    for i, name in enumerate(header.cells):
        cells = {plainly(row.cell(i)) for row in body}
        is_index = re.fullmatch(r"(?i)(edge.?)?(id|index|key|unnamed: 0|)", name)
        if i not in chosen and not is_index and cells != {"1"} and cells and all(map(str.isdecimal, cells)):
            ends = ",".join(excerpt(header.cells[column], 20) for column in chosen)
            raise InputError(
                f"the column '{excerpt(name, 20)}' may hold weights. To take them, use "
                f"`edge_columns=[{ends},{excerpt(name, 20)}]`; to leave them, `edge_columns=[{ends}]`"
            )


def _from_lists_of_targets(
    header: Row, body: list[Row], source: int, undirected: bool, notes: list[str]
) -> Edges:
    """Read a vertex from one column, and its targets from those that the header names for them."""
    edges = Edges("lists of targets", notes)
    for row in body:
        if not (name := row.cell(source)):
            raise InputError(f"line {row.line}: the vertex is empty")
        edges.vertex(name)
    known = {row.cells[source] for row in body}
    columns, others = _columns_of_targets(header, source)
    runs_on = len(header.cells) - 1 in columns
    for row in body:
        beyond = row.cells[len(header.cells) :]
        if any(beyond) and not runs_on:
            raise InputError(f"line {row.line} has more cells than the header has names; name every column")
        cells = [row.cells[i] for i in columns if i < len(row.cells)] + beyond
        several_cells = any(cells[1:])
        for cell in (cell for cell in cells if cell not in MISSING):
            whole = cell in known or several_cells or re.fullmatch(r"\([^()]*\)", cell)
            for target in [cell] if whole else re.findall(r"\([^()]*\)|[^\s,;|\[\]']+", cell):
                edges.add(row.cells[source], target)
    if others:
        edges.notes.append(Doubt(f"not read: the columns {excerpt(', '.join(others))}"))
    if undirected:
        edges.add_reverses()
    return edges


def _columns_of_targets(header: Row, source: int) -> tuple[list[int], list[str]]:
    """Return the columns of targets, in the order that their names give; and the names of the others.

    A column without a name continues the one before it.
    """
    if (weights := _column(header, WEIGHT_NAMES)) is not None:
        raise InputError(
            f"lists of targets cannot take the column '{excerpt(header.cells[weights], 20)}'; "
            "list a target as often as it has edges, or give each edge a row"
        )
    ranks: dict[int, int] = {}
    first = _target_column(header)
    for i, name in enumerate(map(_plain_name, header.cells)):
        if numbered := re.fullmatch(_NUMBERED_TARGET, name):
            ranks[i] = int(numbered[1])
        elif name.removesuffix("child") in _SIDES:
            ranks[i] = _SIDES.index(name.removesuffix("child"))
        elif i == first:
            ranks[i] = 0
        elif i - 1 in ranks and re.fullmatch(r"(unnamed[0-9]+)?", name):
            ranks[i] = ranks[i - 1]
    unranked = {i: name for i, name in enumerate(header.cells) if name and i != source and i not in ranks}
    others = list(unranked.values())
    span = range(min(ranks), max(ranks))
    between = [name for i, name in unranked.items() if i in span]
    if between or (len(ranks) == 1 and others and _column(header, _FIRST_TARGET) is not None):
        raise InputError(
            f"the column '{excerpt((between or others)[0], 20)}' may hold targets. "
            "Call the columns of targets target1, target2, ..., and put any others after them"
        )
    return sorted(ranks, key=ranks.__getitem__), others


def _target_column(row: Row) -> int | None:
    return _column(row, f"{_TARGET}|{_TARGETS}|{_FIRST_TARGET}")


def _column(row: Row, names: str) -> int | None:
    """Find the first cell that is one of some names, whatever its case and its punctuation."""
    plain = map(_plain_name, row.cells)
    return next((i for i, cell in enumerate(plain) if re.fullmatch(names, cell)), None)


def _plain_name(cell: str) -> str:
    """Drop the case and the punctuation of a heading."""
    return re.sub(r"[\W_]", "", cell.lower())


FORM = Form("a table under a header", lambda file: bool(_header_and_body(file)), parse)
