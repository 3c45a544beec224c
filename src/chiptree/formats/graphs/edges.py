"""The vertices and edges of a graph file, as they are read, whatever its form."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from chiptree.boards.digraph import Digraph
from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import decimal, described, excerpt
from chiptree.formats.cells import plainly
from chiptree.formats.notes import Doubt

_NAMED = 6  # vertices in one note


@dataclass
class Edges:
    """Each vertex's targets so far. ``form`` says what was read, where the form's name does not."""

    form: str = ""
    notes: list[str] = field(default_factory=list)
    undirected: bool = False
    _runs: dict[str, list[tuple[str, int]]] = field(default_factory=dict)  # a target, and how many edges
    _joined: set[tuple[str, str]] = field(default_factory=set)
    _count: int = 0

    def vertex(self, name: str) -> None:
        """List a vertex, which fixes its place in the reading order."""
        self._runs.setdefault(name, [])

    def add(self, source: str, target: str, copies: int = 1, both_ways: bool = False) -> None:
        """Add parallel edges. A loop is one target, even if it leads both ways."""
        self._runs.setdefault(source, []).append((target, copies))
        self._count += copies
        if (both_ways or self.undirected) and source != target:
            self._runs.setdefault(target, []).append((source, copies))
            self._joined.add((source, target))
            self._count += copies
        limits.require(self._count, limits.GRAPH_EDGES, "the graph has at least {} edges", "Use fewer.")

    def add_reverses(self, listed_once: bool = False) -> None:
        """Make the graph undirected. Unless every edge is ``listed_once``, both its ends may list it."""
        counts = Counter((source, target) for source, ends in self._targets().items() for target in ends)
        for (source, target), copies in counts.items():
            back = counts[target, source]
            if not back:
                self.add(target, source, copies)
            elif source != target and (listed_once or back != copies):
                raise InputError(
                    f"the file has edges from '{excerpt(source)}' to '{excerpt(target)}' and also back, so "
                    "it is unclear how many join them. List each once, or drop `undirected=True`"
                )
        self.undirected = True

    def bring_parallels_together(self) -> None:
        """Move parallel edges to the first of them, as NetworkX does, and note if that changes the order."""
        reordered = []
        for source, runs in self._runs.items():
            totals: Counter[str] = Counter()
            for target, copies in runs:
                totals[target] += copies
            self._runs[source] = list(totals.items())
            if len(list(groupby(target for target, _ in runs))) > len(totals):
                reordered.append(source)
        if reordered:
            moved = f"the parallel edges of {_some(reordered)} were brought together, at the first of them"
            self.notes.append(Doubt(f"{moved}; to keep the order of the file, save it as an edge list"))

    def board(self, root: str | None) -> Digraph:
        """Make the digraph, and note what was read and whatever looks like a slip."""
        if not self._count:
            raise InputError("the file lists no edge. Write a line for each vertex, like `a: b c`")
        targets = self._targets()
        plain = {name: plainly(name) for name in set(targets).union(*targets.values())}
        if len(set(plain.values())) < len(plain) and all(map(str.isdecimal, plain.values())):
            self.notes.append(Doubt("numbers such as 1 and 1.0 were read as one name"))
            targets = _renamed(targets, plain)
            plain = {name: name for name in plain.values()}
        if isinstance(root, str) and root not in plain:
            same_number = [name for name in plain if plain[name] == plainly(root)]
            root = same_number[0] if len(same_number) == 1 else tuple_name(root)
        board = Digraph(targets, root)

        form = f"{self.form}, undirected" if self.undirected else self.form
        size = f"{len(board.vertices):,} vertices, {self._count:,} edges"
        sinks = [vertex for vertex in board.vertices if not board.targets(vertex)]
        self.notes.insert(0, f"read as {form}: {size}, sinks {_some(sinks)}, root {_some([board.root])}")
        if unlisted := [name for name in board.vertices if name not in targets]:
            self.notes.append(f"these occur only as targets, and so never fire: {_some(unlisted)}")
        if twice := [ends for ends in self._joined if ends[::-1] in self._joined]:
            pair = _some(list(min(twice)))
            self.notes.append(Doubt(f"{pair} are joined in both orders, which was read as parallel edges"))
        self.notes += _slips(board)
        return board

    def _targets(self) -> dict[str, list[str]]:
        return {
            source: [target for target, copies in runs for _ in range(copies)]
            for source, runs in self._runs.items()
        }


def name_of(value: Any) -> str:
    """Name a vertex that a file gives as a string, a whole number, or a tuple of them."""
    if isinstance(value, str):
        return value
    if type(value) is int or (isinstance(value, float) and value.is_integer() and abs(value) < 2**53):
        return decimal(int(value))
    if isinstance(value, tuple | list) and all(isinstance(part, str) or type(part) is int for part in value):
        return f"({', '.join(map(name_of, value))})"
    raise InputError(f"a vertex is a string, an integer or a tuple of them, not {described(value, width=40)}")


def tuple_name(text: str) -> str:
    """Space a name in round brackets as `name_of` does, and leave any other alone."""
    if not (text.startswith("(") and text.endswith(")")):
        return text
    return name_of([part.strip(" '") for part in text[1:-1].split(",")])


def _renamed(targets: dict[str, list[str]], names: dict[str, str]) -> dict[str, list[str]]:
    merged: dict[str, list[str]] = {}
    for source, ends in targets.items():
        merged.setdefault(names[source], []).extend(names[end] for end in ends)
    return merged


def _slips(board: Digraph) -> list[Doubt]:
    """Doubt names that differ only in case, Unicode or a full stop, and vertices that no chip can reach."""
    doubts = []
    folded = {
        name: unicodedata.normalize("NFKC", str(name)).casefold().strip(". ") for name in board.vertices
    }
    uses = Counter(folded.values())
    if alike := [name for name in board.vertices if uses[folded[name]] > 1]:
        doubts.append(f"these look alike, but were read as different vertices: {_some(alike)}")
    reached = {board.root}
    waiting = [board.root]
    while waiting:
        fresh = set(board.targets(waiting.pop())) - reached
        reached |= fresh
        waiting += fresh
    if lost := [name for name in board.vertices if name not in reached]:
        doubts.append(
            f"these cannot be reached from the root: {_some(lost)}; see `root=` and `undirected=True`"
        )
    return list(map(Doubt, doubts))


def _some(names: list[Any]) -> str:
    """List the first few vertices."""
    shown = [excerpt(str(name), 30) for name in names[:_NAMED]]
    listed = ", ".join(
        f'"{name}"' if re.search(r"[\s,;]", name) and name[0] != "(" else name for name in shown
    )
    return f"{listed} and {len(names) - _NAMED:,} more" if len(names) > _NAMED else listed or "none"
