"""An adjacency matrix whose first row names the vertices."""

from chiptree.formats.cells import NUMBER
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.matrices import WORDS_AS_ENTRIES, from_matrix
from chiptree.formats.graphs.rows import counts_up, repeats_a_source
from chiptree.formats.graphs.titles import notes_on_titles


def recognises(file: GraphFile) -> bool:
    if file.read_as not in (None, "matrix") or len(file.body) < 3:
        return False
    header, *body = file.body
    size = len(body)
    if {len(row.cells) for row in body} not in ({size}, {size + 1}):
        return False
    names = header.cells[-size:]
    entries = [cell for row in body for cell in row.cells[-size:]]
    if len(set(names) - {""}) < size or not any(entries) or not all(map(_is_entry, entries)):
        return False
    corner = header.cells[:-size]
    if len(body[0].cells) == size:  # the rows have no names
        by_pandas = size > 3 and names == list(map(str, range(size))) and repeats_a_source(body)
        by_words = size > 2 and not any(map(NUMBER.fullmatch, names)) and all(entries)
        return not corner and (by_pandas or by_words)
    if len(corner) > 1 or any(map(NUMBER.fullmatch, corner)):
        return False
    has_index = size > 2 and counts_up(body) and any(row.cells[3] in ("0", "") for row in body)
    return has_index or {row.cells[0] for row in body} == set(names)


def parse(file: GraphFile) -> Edges:
    header, *body = file.body
    names = header.cells[-len(body) :]
    by_name = {row.cells[0]: row for row in body if len(row.cells) > len(body)}
    if set(by_name) == set(names):
        body = [by_name[name] for name in names]
    edges = from_matrix([row.cells[-len(body) :] for row in body], file.undirected, names)
    edges.notes += notes_on_titles(file.rows, file.body)
    return edges


def _is_entry(cell: str) -> bool:
    return bool(NUMBER.fullmatch(cell.replace(",", "."))) or cell.lower() in WORDS_AS_ENTRIES


FORM = Form("a matrix with names", recognises, parse)
