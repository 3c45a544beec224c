"""Names of several words, such as ``New York -> Boston, San Jose``. Commas part the targets."""

import re

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import from_arrows
from chiptree.formats.graphs.rows import Row, arrow_row
from chiptree.formats.graphs.titles import notes_on_titles, without_titles
from chiptree.formats.notes import Doubt

_PHRASE = r"[^\W_][\w'.]*(?: [\w'.]+)*"
_LINE = re.compile(rf"\s*({_PHRASE}) *(:|<->|-->|->|--|\u2192)(?: *({_PHRASE}(?:, *{_PHRASE})*))?\s*")


def _rows(file: GraphFile) -> list[Row]:
    """Cut the lines; none if one has another shape, or if the words of a target are vertices themselves."""
    rows = []
    for number, line in file.lines.items():
        if not (found := _LINE.fullmatch(line)):
            return []
        rows.append(arrow_row(number, found[1], found[2], re.split(", *", found[3]) if found[3] else []))
    sources = {row.cells[0] for row in rows}
    phrases = {target for row in rows for target in row.cells[1:] if " " in target} - sources
    return rows if sources.isdisjoint(word for phrase in phrases for word in phrase.split()) else []


def recognises(file: GraphFile) -> bool:
    """Before a colon or an arrow, words are surely one name. Between commas they may be."""
    if file.columns or not any(re.search(r"\w'?\.? [\w'.]", line) for line in file.lines.values()):
        return False
    rows = without_titles(_rows(file))
    return any(" " in row.cells[0] for row in rows) or (file.read_as is None and bool(_between_commas(rows)))


def parse(file: GraphFile) -> Edges:
    rows = _rows(file)
    body = without_titles(rows)
    if not any(" " in row.cells[0] for row in body):
        line, name = _between_commas(body)[0]
        raise InputError(
            f"line {line}: is '{excerpt(name, 40)}' one vertex? Then put it in double quotes. If every word "
            'is a target, use `read_as="adjacency"`'
        )
    doubt = Doubt("words with spaces between them were read as one name")
    return from_arrows(body, file, [*notes_on_titles(rows, body), doubt])


def _between_commas(rows: list[Row]) -> list[tuple[int, str]]:
    lists = [row for row in rows if len(row.cells) > 2]
    return [(row.line, name) for row in lists for name in row.cells[1:] if re.search(r"\w\w \w\w", name)]


FORM = Form("names of several words", recognises, parse)
