"""Where to draw the vertices of a board, from a file."""

import re
from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import NUMBER
from chiptree.formats.graphs.edges import name_of
from chiptree.formats.graphs.literals import python_value
from chiptree.formats.graphs.rows import rows_of


def parse_positions(text: str) -> dict[str, Any]:
    """Read a dict from names to points, as JSON or Python; or rows of a name, x and y, under any header."""
    if text.lstrip().startswith("{"):
        points = python_value(re.sub(r"(?:np\.)?(?:array|float64)\(", "(", text))
        if not isinstance(points, dict):
            raise InputError('positions are a dict such as {"a": [0, 1]}, or rows of a name, x and y')
        return {name_of(vertex): point for vertex, point in points.items()}
    found: dict[str, Any] = {}
    for row in rows_of(text):
        numbers = [cell.replace(",", ".") if row.mark != "," else cell for cell in row.names[-2:]]
        if len(row.names) == 3 and all(map(NUMBER.fullmatch, numbers)):
            if row.names[0] in found:
                raise InputError(f"line {row.line}: '{excerpt(row.names[0])}' has a position already")
            found[row.names[0]] = tuple(map(float, numbers))
        elif found or [name.lower() for name in row.names[-2:]] == ["y", "x"]:
            raise InputError(f"line {row.line}: write a name, then x, then y")
    return found
