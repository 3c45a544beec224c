"""Rows of which the caller has chosen the source, the target and perhaps the weight, by number."""

from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import from_columns
from chiptree.formats.graphs.titles import is_isolated, notes_on_titles
from chiptree.formats.notes import Doubt

_HEADER_LINES = 2


def parse(file: GraphFile) -> Edges:
    chosen = file.column_indices()
    rows = file.body
    for row in file.body[:-2][:_HEADER_LINES]:  # a header is too short, or shares no name with the rest
        if len(row.cells) > max(chosen) and not is_isolated(row, rows[1:]):
            break
        rows = rows[1:]
    notes = notes_on_titles(file.rows, rows)
    if with_data := [row for row in rows if row.data not in (None, "{}")]:
        notes.append(Doubt(f"line {with_data[0].line}: the attributes in braces were not read"))
    return from_columns(rows, chosen, file.undirected, notes)


FORM = Form("chosen columns", lambda file: file.columns is not None, parse)
