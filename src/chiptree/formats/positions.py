"""Where to draw the vertices of a board, from a file."""

from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs.edges import name_of
from chiptree.formats.graphs.literals import python_value
from chiptree.formats.graphs.rows import lines_of, rows_of
from chiptree.formats.text import without_fences


def parse_positions(text: str) -> dict[str, Any]:
    """Read a dict from names to points, as JSON or Python; or rows of a name, x and y, under any header."""
    text = without_fences(text, comments=False)
    if text.lstrip().startswith("{"):
        points = python_value(text)
        if not isinstance(points, dict):
            raise InputError('positions are a dict such as {"a": [0, 1]}, or rows of a name, x and y')
        return {name_of(vertex): point for vertex, point in points.items()}
    rows = rows_of(lines_of(text))
    columns = [0, 1, 2]
    headed = False
    for i, row in enumerate(rows):
        headings = [cell.lower() for cell in row.cells]
        if {"x", "y"} <= set(headings):
            rows = rows[i + 1 :]
            columns = [_name_column(headings), headings.index("x"), headings.index("y")]
            headed = True
            break
    found: dict[str, Any] = {}
    for row in rows:
        name, *numbers = map(row.cell, columns)
        numbers = [number.replace(",", ".") for number in numbers]
        if not all(map(NUMBER.fullmatch, numbers)):
            if found or headed:
                raise InputError(f"line {row.line} of the positions is not a name, x and y")
        elif name in found:
            raise InputError(f"line {row.line}: '{excerpt(name)}' has a position already")
        else:
            found[name] = tuple(map(float, numbers))
    return found


def _name_column(headings: list[str]) -> int:
    """Find the names by their heading; or else take the first column that is not x or y."""
    others = [i for i, heading in enumerate(headings) if heading not in ("x", "y")]
    named = [i for i in others if headings[i] in ("name", "vertex", "node", "label")]
    return [*named, *others, len(headings)][0]
