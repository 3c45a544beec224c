"""Graphs as tables under a header: a list of edges, or of the targets of each vertex."""

import re
from collections.abc import Sequence

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER, plainly
from chiptree.formats.graphs.edges import WEIGHT_NAMES, Edges, multiplicity
from chiptree.formats.graphs.rows import Row
from chiptree.formats.notes import Doubt

MISSING = ("", "NA", "N/A", "n/a", "NaN", "nan")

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
_ALWAYS_HEADERS = {("source", "target"), ("from", "to"), ("vertex", "targets")}
_TITLE_LINES = 10

Columns = Sequence[str | int]


def header_of(rows: list[Row], columns: Columns | None) -> int | None:
    """Find the row that names a source and a target. Names that also occur below it are vertices."""
    for i, row in enumerate(rows[:_TITLE_LINES]):
        if columns is not None:
            if all(str(name).lower() in map(str.lower, row.cells) for name in columns) and not _by_number(
                columns
            ):
                return i
        elif (source := _column(row, _SOURCE)) is not None and (target := _target_column(row)) is not None:
            names = row.cells[source], row.cells[target]
            below = {cell for other in rows[i + 1 :] if other.cells != row.cells for cell in other.cells}
            if tuple(map(str.lower, names)) in _ALWAYS_HEADERS or (below and below.isdisjoint(names)):
                return i
    return None


def from_headed(
    header: Row, body: list[Row], columns: Columns | None, undirected: bool, form: str | None
) -> Edges:
    """Read the columns that were chosen, or else those whose names say what they are."""
    body = [row for row in body if row.cells != header.cells]
    if body and all(len(row.cells) == len(header.cells) + 1 for row in body) and counts_up(body):
        header = header._replace(cells=["", *header.cells])  # R gives its row names no heading
    if columns is not None:
        lowered = [cell.lower() for cell in header.cells]
        chosen = [lowered.index(str(name).lower()) for name in columns]
    else:
        found = _column(header, _SOURCE), _target_column(header), _column(header, WEIGHT_NAMES)
        chosen = [column for column in found if column is not None]
        longer = [row for row in body if any(row.cells[len(header.cells) :])]
        numbers = longer and all(NUMBER.fullmatch(row.names[-1]) for row in longer)
        listed = _column(header, f"{_TARGETS}|{_FIRST_TARGET}") is not None
        listed = listed or _has_lists(body, chosen[0], chosen[1], form)
        if listed or (longer and len(header.cells) == 2 and not numbers):
            return _from_lists_of_targets(header, body, chosen[0], undirected)
    if longer := [row for row in body if any(row.cells[len(header.cells) :])]:
        raise InputError(f"line {longer[0].line} has more cells than the header has names; name every column")
    if columns is None and len(chosen) == 2:
        _require_no_unnamed_weights(header, body, chosen)
    edges = from_columns(body, chosen, undirected, kinds=_column(header, "type"))
    roles = zip(("sources", "targets", "weights"), chosen, strict=False)
    edges.form += f" ({', '.join(f'{role} under {excerpt(header.cells[i], 20)}' for role, i in roles)})"
    if ignored := [name for i, name in enumerate(header.cells) if name and i not in chosen]:
        edges.notes.append(Doubt(f"not read: the columns {excerpt(', '.join(ignored))}; see `edge_columns=`"))
    return edges


def _has_lists(body: list[Row], source: int, target: int, form: str | None) -> bool:
    """Tell whether the cells of a column list several targets. Where that is doubtful, ``form`` must say."""
    sources = {row.cells[source] for row in body if source < len(row.cells)}
    cells = [(row.line, row.cells[target]) for row in body if target < len(row.cells)]
    if cells and all(re.fullmatch(r"\[.*\]", cell) and cell not in sources for _, cell in cells):
        return True
    for line, cell in cells:
        words = re.split(r"[\s,;|]+", cell)
        if words[1:] and cell not in sources and not sources.isdisjoint(words) and not cell.startswith("("):
            if form is None:
                raise InputError(
                    f"line {line}: is '{excerpt(cell)}' one vertex? Then use `read_as=\"edges\"`. "
                    'If it lists several, use `read_as="adjacency"`'
                )
            return form == "adjacency"
    return form == "adjacency" and len(sources) == len(body)


def _require_no_unnamed_weights(header: Row, body: list[Row], chosen: list[int]) -> None:
    """Refuse to pass over a column of whole numbers that may count the edges."""
    for i, name in enumerate(header.cells):
        cells = {plainly("".join(row.cells[i : i + 1])) for row in body}
        is_index = re.fullmatch(r"(?i)(edge.?)?(id|index|key|unnamed: 0|)", name)
        if i not in chosen and not is_index and cells != {"1"} and cells and all(map(str.isdecimal, cells)):
            ends = ",".join(excerpt(header.cells[column], 20) for column in chosen)
            raise InputError(
                f"the column '{excerpt(name, 20)}' may hold weights. To take them, use "
                f"`edge_columns=[{ends},{excerpt(name, 20)}]`; to leave them, `edge_columns=[{ends}]`"
            )


def from_columns(body: list[Row], chosen: Sequence[int], undirected: bool, kinds: int | None = None) -> Edges:
    """Read an edge from each row. The column ``kinds`` may call some undirected, as Gephi does."""
    edges = Edges("an edge list" + ", undirected" * undirected)
    seen: set[tuple[str, str]] = set()
    for row in body:
        source, target, *weight = (row.cells[i] if i < len(row.cells) else "" for i in chosen)
        if source in MISSING:
            raise InputError(f"line {row.line}: the source is {source or 'empty'}")
        is_total = source.lower() in ("total", "sum") and (target == "" or NUMBER.fullmatch(target))
        if is_total and row is body[-1] and not any(source in pair for pair in seen):
            edges.notes.append(f"line {row.line} was read as a total")
            break
        edges.vertex(source)
        if target in MISSING[1:]:
            raise InputError(f"line {row.line}: the target is {target}; leave the cell empty for a sink")
        if not target:
            if len(edges.notes) < 3:
                edges.notes.append(Doubt(f"line {row.line} has no target, and was read as a vertex"))
            continue
        if undirected and source != target and (target, source) in seen:
            raise InputError(
                f"line {row.line} is the reverse of an edge above; list each once, or drop `undirected=True`"
            )
        seen.add((source, target))
        both_ways = undirected or (
            kinds is not None and "".join(row.cells[kinds : kinds + 1]).lower() == "undirected"
        )
        edges.add(source, target, multiplicity(weight[0], f"line {row.line}") if weight else 1, both_ways)
    return edges


def numbered_columns(columns: Columns) -> list[int]:
    """Turn the numbers of columns, from 1, into indices."""
    if not _by_number(columns):
        raise InputError(f"no line near the top names the columns {excerpt(', '.join(map(str, columns)))}")
    return [int(column) - 1 for column in columns]


def counts_up(rows: list[Row]) -> bool:
    """Tell whether the first cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    firsts = [row.cells[0] for row in rows]
    return any(firsts == list(map(str, range(start, start + len(rows)))) for start in (0, 1))


def repeats_a_source(rows: list[Row]) -> bool:
    """Tell whether two rows start alike, which lists of targets seldom do."""
    return len({row.cells[0] for row in rows}) < len(rows)


def _from_lists_of_targets(header: Row, body: list[Row], source: int, undirected: bool) -> Edges:
    """Read a vertex from one column, and its targets from those that the header names for them."""
    edges = Edges("lists of targets")
    for row in body:
        if not (name := "".join(row.cells[source : source + 1])):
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
    return edges.made_undirected(listed_once=False) if undirected else edges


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
    first_ranked, last_ranked = min(ranks), max(ranks)
    between = [name for i, name in unranked.items() if first_ranked < i < last_ranked]
    if between or (len(ranks) == 1 and others and _column(header, _FIRST_TARGET) is not None):
        raise InputError(
            f"the column '{excerpt((between or others)[0], 20)}' may hold targets. "
            "Call the columns of targets target1, target2, ..., and put any others after them"
        )
    return sorted(ranks, key=ranks.__getitem__), others


def _by_number(columns: Columns) -> bool:
    """Tell whether columns were chosen by their numbers."""
    return all(re.fullmatch(r"[1-9][0-9]{0,5}", str(column)) for column in columns)


def _target_column(row: Row) -> int | None:
    """Find the column of the targets."""
    return _column(row, f"{_TARGET}|{_TARGETS}|{_FIRST_TARGET}")


def _column(row: Row, names: str) -> int | None:
    """Find the first cell that is one of some names, whatever its case and its punctuation."""
    plain = map(_plain_name, row.cells)
    return next((i for i, cell in enumerate(plain) if re.fullmatch(names, cell)), None)


def _plain_name(cell: str) -> str:
    """Drop the case and the punctuation of a heading."""
    return re.sub(r"[\W_]", "", cell.lower())
