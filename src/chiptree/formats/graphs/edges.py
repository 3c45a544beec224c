"""The vertices and edges of a graph file, as they are read, whatever its form."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from chiptree.boards.digraph import Digraph
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal, described, excerpt
from chiptree.formats.cells import NUMBER, plainly
from chiptree.formats.notes import Doubt

WEIGHTS = ("weight", "multiplicity")  # the attributes that count parallel edges
WEIGHT_NAMES = r"(edge)?(weights?|multiplicity|count|copies)|w|wt|mult"  # in lower case, without punctuation

_NAMED = 6  # vertices in one note
_NO_WEIGHTS = ("source", "target", "from", "to", "id", "key", "index", "fontsize")
_LIKE_A_WEIGHT = rf"{WEIGHT_NAMES}|.*weight.*|capacity|value"
_MOST_NOTES = 20  # since every edge may have attributes of its own
_UNREAD = "was not read; to count parallel edges, call it 'weight'"


@dataclass
class Edges:
    """Each vertex's targets so far. ``form`` says in words what the file was taken for."""

    form: str
    notes: list[str] = field(default_factory=list)
    _targets: dict[str, list[str]] = field(default_factory=dict)
    _count: int = 0

    def vertex(self, name: str) -> None:
        """List a vertex, which fixes its place in the reading order."""
        self._targets.setdefault(name, [])

    def add(self, source: str, target: str, copies: int = 1, both_ways: bool = False) -> None:
        """Add parallel edges. A loop is one target, even if it leads both ways."""
        self._count += copies * (2 if both_ways and source != target else 1)
        limits.require(self._count, limits.GRAPH_EDGES, "the graph has at least {} edges", "Use fewer.")
        self._targets.setdefault(source, []).extend([target] * copies)
        if both_ways and source != target:
            self._targets.setdefault(target, []).extend([source] * copies)

    def made_undirected(self, listed_once: bool) -> "Edges":
        """Give each edge its reverse. Unless every edge is ``listed_once``, both its ends may list it."""
        result = Edges(f"{self.form}, undirected", self.notes)
        counts = Counter((source, target) for source, ends in self._targets.items() for target in ends)
        for source, ends in self._targets.items():
            result.vertex(source)
            for target in ends:
                result.add(source, target)
        for (source, target), copies in counts.items():
            back = counts.get((target, source), 0)
            if source != target and back and (listed_once or back != copies):
                raise InputError(
                    f"the file has edges from '{excerpt(source)}' to '{excerpt(target)}' and also back, so "
                    "it is unclear how many join them. List each once, or drop `undirected=True`"
                )
            if not back:
                result.add(target, source, copies)
        return result

    def board(self, root: str | None) -> Digraph:
        """Make the digraph, and note what was read and whatever looks like a slip."""
        if not self._count:
            raise InputError("the file lists no edge. Write a line for each vertex, like `a: b c`")
        names = {*self._targets, *(end for ends in self._targets.values() for end in ends)}
        if (plain := self._with_plain_numbers(names)) is not None:
            return plain.board(plainly(root) if isinstance(root, str) else root)
        if isinstance(root, str) and root not in names:
            root = tuple_name(root)
        board = Digraph(self._targets, root)
        sinks = [vertex for vertex in board.vertices if not board.targets(vertex)]
        size = f"{len(names):,} vertices, {self._count:,} edges"
        self.notes.insert(0, f"read as {self.form}: {size}, sinks {_some(sinks)}, root {_some([board.root])}")
        if unlisted := [name for name in board.vertices if name not in self._targets]:
            self.notes.append(f"these occur only as targets, and so never fire: {_some(unlisted)}")
        folded = Counter(map(_folded, names))
        if alike := [name for name in board.vertices if folded[_folded(str(name))] > 1]:
            self.notes.append(Doubt(f"these look alike, but were read as different vertices: {_some(alike)}"))
        reached = dict.fromkeys([board.root])
        queue = list(reached)
        for vertex in queue:
            queue += [end for end in dict.fromkeys(board.targets(vertex)) if end not in reached]
            reached |= dict.fromkeys(board.targets(vertex))
        if lost := [name for name in board.vertices if name not in reached]:
            self.notes.append(
                Doubt(
                    f"these cannot be reached from the root: {_some(lost)}; see `root=` and `undirected=True`"
                )
            )
        return board

    def _with_plain_numbers(self, names: set[str]) -> "Edges | None":
        """Spell 1.0 as 1, if a program has turned some of the numbers that name the vertices into floats."""
        plain = {name: plainly(name) for name in names}
        if len(set(plain.values())) == len(names) or not all(map(str.isdecimal, plain.values())):
            return None
        self.notes.append(Doubt("numbers such as 1 and 1.0 were read as one name"))
        merged = Edges(self.form, self.notes)
        for source, ends in self._targets.items():
            merged.vertex(plain[source])
            for target in ends:
                merged.add(plain[source], plain[target])
        return merged


def multiplicity(weight: Any, where: str) -> int:
    """Turn a weight, as a number or as text, into a number of parallel edges."""
    value = None
    if isinstance(weight, str) and NUMBER.fullmatch(
        spelled := re.sub(r"^([0-9]+),(0{1,2})$", r"\1.\2", weight)
    ):
        value = Decimal(spelled)
    elif isinstance(weight, int | float) and abs(weight) < 10**18:
        value = Decimal(weight)
    if value is None or not 0 <= value <= limits.LISTED_TARGETS or value != int(value):
        raise InputError(
            f"{where}: a weight counts parallel edges, so it must be a whole number from 0 to "
            f"{limits.LISTED_TARGETS:,}, not {described(weight, width=40)}"
        )
    return int(value)


def weight_in(attributes: dict[Any, Any], where: str, notes: list[str]) -> int:
    """Count the edges that one with these attributes stands for. Note another number that may do so."""
    named = [(str(key).lower(), value) for key, value in attributes.items()]
    weights = {multiplicity(value, where) for key, value in named if key in WEIGHTS}
    if len(weights) > 1:
        raise InputError(f"{where}: the weight and the multiplicity differ; keep the one that counts edges")
    copies = min(weights, default=1)
    for key, value in named:
        if key in WEIGHTS or key in _NO_WEIGHTS:
            continue
        if re.fullmatch(_LIKE_A_WEIGHT, re.sub(r"[\W_]", "", key)):
            spelled = plainly(described(value, str).strip())
            may_count = bool(NUMBER.fullmatch(spelled)) and spelled != str(copies)
        else:
            may_count = not weights and _is_plural(value)
        doubt = Doubt(f"the edges' '{excerpt(key, 20)}' {_UNREAD}")
        if may_count and len(notes) < _MOST_NOTES and doubt not in notes:
            notes.append(doubt)
    return copies


def _is_plural(value: Any) -> bool:
    """Tell whether a value is a whole number above 1."""
    if isinstance(value, str):
        return bool(re.fullmatch(r"[2-9]|[1-9][0-9]+", plainly(value.strip())))
    return isinstance(value, int | float) and value > 1 and value % 1 == 0


def name_of(value: Any) -> str:
    """Name a vertex that a file gives as a string, an integer, or a tuple of them."""
    if isinstance(value, str):
        return value
    if type(value) is int:
        return decimal(value)
    if isinstance(value, tuple | list) and all(isinstance(part, str) or type(part) is int for part in value):
        return f"({', '.join(map(name_of, value))})"
    raise InputError(f"a vertex is a string, an integer or a tuple of them, not {described(value, width=40)}")


def tuple_name(text: str) -> str:
    """Space a name in round brackets as `name_of` does, and leave any other alone."""
    if not (text.startswith("(") and text.endswith(")")):
        return text
    return name_of([part.strip(" '") for part in text[1:-1].split(",")])


def _folded(name: str) -> str:
    """Drop what a slip of the hand changes in a name: its case, its form in Unicode, and a full stop."""
    return unicodedata.normalize("NFKC", name).casefold().strip(". ")


def _some(names: list[Any]) -> str:
    """List the first few vertices."""
    more = f" and {len(names) - _NAMED:,} more" * (len(names) > _NAMED)
    shown = [excerpt(str(name), 30) for name in names[:_NAMED]]
    quoted = [f'"{name}"' if re.search(r"[\s,;]", name) and name[0] != "(" else name for name in shown]
    return ", ".join(quoted) + more or "none"
