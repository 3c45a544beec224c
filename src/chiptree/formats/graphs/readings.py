"""The two readings of rows of names: a vertex and its targets, or one edge a row."""

import re
from collections.abc import Sequence
from itertools import pairwise

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.literals import python_value
from chiptree.formats.graphs.rows import BOTH_WAYS, MARKS, ONE_WAY, Row, repeats_a_source, unreadable
from chiptree.formats.graphs.titles import ALWAYS_HEADERS, is_isolated, notes_on_titles
from chiptree.formats.graphs.weights import multiplicity, weight_in
from chiptree.formats.notes import Doubt

MISSING = ("", "NA", "N/A", "n/a", "NaN", "nan")
OR_TARGETS = 'If every name after the first is a target, use `read_as="adjacency"`'

_JOINING_WORDS = {"to", "and", "=", r"\to", r"\rightarrow", r"\mapsto", "\u21a6", "\u21d2", "\u27f6"}
_TIMES = re.compile(r"\(?[x\u00d7*][0-9]+\)?")
_SHORTHAND = re.compile(
    r"(//|/\*|%|!).*"  # the start of a comment
    r"|.+[*\u00d7^][0-9]+|[0-9]+[*\u00d7].+"  # a name with a count
    r"|.*(\.\.|\u2026).*|[0-9]+[-\u2013][0-9]+"  # a range
)


def from_arrows(rows: list[Row], file: GraphFile, notes: list[str]) -> Edges:
    """Read rows with arrows or colons in the way that the caller chose; by default as lists of targets."""
    if file.read_as == "matrix":
        raise InputError("the file lists edges, and is no matrix; drop `read_as=`")
    if rows and tuple(name.lower() for name in rows[0].names) in ALWAYS_HEADERS:
        if rows[0].joints != [(1, ":")] or not is_isolated(rows[0], rows[1:]):
            raise InputError(f"line {rows[0].line} may be a header, which only a table has; remove it")
        notes += notes_on_titles(rows, rows[1:])
        rows = rows[1:]
    if file.read_as == "edges":
        return from_edge_rows(rows, file.undirected, notes)
    return from_lists(rows, file.undirected, notes)


def from_lists(rows: list[Row], undirected: bool, notes: list[str]) -> Edges:
    """Read a vertex and its targets from each row, or a chain of arrows."""
    all_pairs = all(len(row.names) == 2 for row in rows)
    is_edge_list = all_pairs and not any(row.joints for row in rows)
    edges = Edges("an edge list" if is_edge_list else "lists of targets", notes)
    sources = {row.names[0] for row in rows}
    spaced = [row for row in rows if row.mark in MARKS and _has_spaced_name(row, sources)]
    if spaced:
        notes.append(Doubt(f"line {spaced[0].line}: a cell with a space in it was read as one name"))
    for row in rows:
        names = row.names
        joints = row.joints or [(1, ":")]
        cuts = [0, *(at for at, _ in joints), len(names)]
        parts = [names[start:stop] for start, stop in pairwise(cuts)]
        arrows = [joint for _, joint in joints]
        chained = all(arrow in (*ONE_WAY, *BOTH_WAYS) for arrow in arrows)
        if any(len(part) != 1 for part in parts[:-1]) or not (chained or arrows == [":"]):
            raise unreadable(row.line, row.text)
        if row.data and len(names) != 2:
            raise InputError(f"line {row.line}: attributes in braces must follow a source and a target")
        edges.vertex(names[0])
        for ((source,), targets), arrow in zip(pairwise(parts), arrows, strict=True):
            for target in targets:
                edges.add(source, target, weight_after(row, notes), both_ways=arrow in BOTH_WAYS)
    if undirected:
        edges.add_reverses(listed_once=all_pairs)
    return edges


def _has_spaced_name(row: Row, sources: set[str]) -> bool:
    """Tell whether a cell has a space in it. Refuse one that may list several vertices, or none."""
    for name in row.names[1:]:
        words = re.split(r"[\s,;]+", name)
        doubtful = name in MISSING or (len(words) > 1 and not sources.isdisjoint(words))
        if doubtful and name not in sources and not name.startswith("("):
            raise InputError(
                f"line {row.line}: is '{excerpt(name)}' one vertex? Write the line like `a: b c`"
            )
    return any(" " in name and not name.startswith("(") for name in row.names)


def require_no_prose(rows: list[Row], notes: list[str]) -> None:
    """Refuse what would pass for a target, but is a word between names, a label, or a count such as x2."""
    sources = {row.names[0] for row in rows}
    for row in rows:
        if words := _JOINING_WORDS.intersection(row.names[1:-1]) - sources:
            if row.mark == " ":
                raise InputError(f"line {row.line} has the word '{min(words)}'; write it like `a: b c`")
            notes.append(Doubt(f"line {row.line}: the word '{min(words)}' was read as a vertex"))
            break
    _doubt_shorthand(rows, sources, notes)
    times = [row for row in rows if len(row.names) == 3 and _TIMES.fullmatch(row.names[2])]
    if times and not any(_TIMES.fullmatch(name) for row in rows for name in row.names[:2]):
        raise InputError(
            f"line {times[0].line}: '{times[0].names[2]}' may count parallel edges; then list the target so "
            f"often. {OR_TARGETS}"
        )
    if rows[0].joints or any(len(row.names) != 3 or "," in row.text for row in rows):
        return
    middles = {row.names[1] for row in rows}
    if len(middles) == 1 and not middles & sources and repeats_a_source(rows):
        raise InputError(
            f"the middle column may label the edges; then use `edge_columns=[1,3]`. {OR_TARGETS}"
        )


def _doubt_shorthand(rows: list[Row], sources: set[str], notes: list[str]) -> None:
    """Doubt a target such as ``//``, ``b*2`` or ``2..4``, unless the sources have such names too."""
    if any(map(_SHORTHAND.fullmatch, sources)):
        return
    for row in rows:
        if name := next(filter(_SHORTHAND.fullmatch, row.names[1:]), None):
            cure = "write out every target, and start a comment with #"
            notes.append(Doubt(f"line {row.line}: '{excerpt(name)}' was read as one vertex; {cure}"))
            return


def from_edge_rows(rows: list[Row], undirected: bool, notes: list[str]) -> Edges:
    """Read a source, a target, and perhaps a weight or attributes, from each row."""
    weighed = []
    for row in rows:
        names = row.names
        is_chain = any(at != 1 and joint != ":" for at, joint in row.joints) or (1, "<-") in row.joints
        if len(names) > 3 or (row.data and len(names) != 2) or is_chain:
            raise InputError(f"line {row.line} is no source, target and weight; choose with `edge_columns=`")
        target = names[1] if names[1:] else ""
        weight = names[2].strip("()") if names[2:] else str(weight_after(row, notes))
        weighed.append(row._replace(cells=[names[0], target, weight]))
    return from_columns(weighed, [0, 1, 2], undirected, notes)


def from_columns(
    rows: list[Row], chosen: Sequence[int], undirected: bool, notes: list[str], kinds: int | None = None
) -> Edges:
    """Read an edge from each row. The column ``kinds`` may call some undirected, as Gephi does."""
    edges = Edges("an edge list", notes, undirected)
    seen: set[tuple[str, str]] = set()
    alone = []
    for row in rows:
        source, target, *weight = map(row.cell, chosen)
        if source in MISSING:
            raise InputError(f"line {row.line}: the source is {source or 'empty'}")
        is_total = source.lower() in ("total", "sum") and (target == "" or NUMBER.fullmatch(target))
        if is_total and row is rows[-1] and not any(source in pair for pair in seen):
            notes.append(f"line {row.line} was read as a total")
            break
        edges.vertex(source)
        if not target:
            alone.append(Doubt(f"line {row.line} has no target, and was read as a vertex"))
            continue
        if target in MISSING:
            raise InputError(f"line {row.line}: the target is {target}; leave the cell empty for a sink")
        if undirected and source != target and (target, source) in seen:
            raise InputError(
                f"line {row.line} is the reverse of an edge above; list each once, or drop `undirected=True`"
            )
        seen.add((source, target))
        both_ways = kinds is not None and row.cell(kinds).lower() == "undirected"
        both_ways = both_ways or any(joint in BOTH_WAYS for _, joint in row.joints)
        edges.add(source, target, multiplicity(weight[0], f"line {row.line}") if weight else 1, both_ways)
    notes += alone[:3]
    return edges


def weight_after(row: Row, notes: list[str]) -> int:
    """Count the edges that a row stands for, by the attributes in braces after it."""
    if row.data is None or row.data == "{}":
        return 1
    try:
        attributes = python_value(row.data)
    except InputError:
        attributes = None
    if not isinstance(attributes, dict):
        raise unreadable(row.line, row.data)
    return weight_in(attributes, f"line {row.line}", notes)
