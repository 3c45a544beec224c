"""A graph file with the caller's options, as every form sees it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.graphs.literals import Literal, literal_of
from chiptree.formats.graphs.rows import Row, lines_of, rows_of
from chiptree.formats.graphs.titles import without_titles
from chiptree.formats.notes import Doubt
from chiptree.formats.text import with_rows_unbroken

_COMMENTS = re.compile(r"(?s)(?:\s+|#[^\n]*|//[^\n]*|/\*.*?\*/)*")
_OPENS_A_LITERAL = re.compile(r"(?:sage: *)?(?:\w+ *= *)?(?:[\w.]+\(\s*)*[\[{]")


@dataclass
class GraphFile:
    """The text, and some ways to cut it. Each is made when a form first asks for it."""

    text: str
    read_as: str | None = None
    columns: Sequence[str | int] | None = None
    undirected: bool = False
    notes: list[str] = field(default_factory=list)

    @cached_property
    def content(self) -> str:
        """The text after its opening comments."""
        return _COMMENTS.sub("", self.text, count=1).rstrip()

    @cached_property
    def literal(self) -> Literal:
        """The JSON or Python in the file. Its value is None if the file opens as neither does."""
        if not _OPENS_A_LITERAL.match(self.content):
            return Literal(None)
        if self.columns is None:
            return literal_of(self.content)
        if self.content.startswith("{"):
            raise InputError("`edge_columns=` is for a table, and not for JSON or a dict; drop it")
        return Literal(None)

    @property
    def fields(self) -> dict[Any, Any]:
        """The JSON object or the dict in the file; empty if there is none."""
        return self.literal.value if isinstance(self.literal.value, dict) else {}

    @property
    def undirected_literal(self) -> bool:
        """Whether the caller, or a constructor such as ``Graph(...)``, makes the edges lead both ways."""
        return self.undirected or self.literal.undirected

    @cached_property
    def lines(self) -> dict[int, str]:
        """The lines that are no comments, by their numbers. A numbered list loses its 1., 2., 3., ..."""
        lines = lines_of(with_rows_unbroken(self.text))
        numbered = all(re.match(rf"\s*{i}[.)] +\S", line) for i, line in enumerate(lines.values(), 1))
        if not numbered or self.read_as or self.columns:
            return lines
        self.notes.append("the numbers before the lines were not read")
        return {number: line.split(maxsplit=1)[1] for number, line in lines.items()}

    @cached_property
    def rows(self) -> list[Row]:
        """The lines, cut into names. A line that cannot be cut is refused."""
        rows = rows_of(self.lines)
        is_printout = rows and rows[0].mark == " " and self.lines[rows[0].line].startswith("  ")
        if is_printout and any(
            re.search(r"[^\W\d]{2} \w", row.text) and "  " in row.text for row in rows[1:]
        ):
            self.notes.append(
                Doubt("every space was read as the end of a name; if a name has one, save as CSV")
            )
        return rows

    @cached_property
    def body(self) -> list[Row]:
        """The rows below the titles."""
        return without_titles(self.rows)

    def column_indices(self) -> list[int]:
        """Turn the caller's numbers of columns, from 1, into indices."""
        columns = list(map(str, self.columns or []))
        if not all(re.fullmatch(r"[1-9][0-9]{0,5}", column) for column in columns):
            raise InputError(f"no line near the top names the columns {excerpt(', '.join(columns))}")
        return [int(column) - 1 for column in columns]

    def require_no_options(self, form: str, is_directed: bool) -> None:
        """Refuse the options for a form that leaves nothing open."""
        if self.read_as or self.columns or (self.undirected and is_directed):
            raise InputError(
                f"the file is {form}, and says itself what its edges are; drop the options for that"
            )
