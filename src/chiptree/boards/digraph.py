"""A finite board that the user describes."""

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, Self

from chiptree.boards.board import Board, Vertex
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt


class Digraph(Board):
    """A finite digraph, from each vertex's ordered targets. Loops and repeated targets are allowed.

    A vertex without targets is a sink and never fires. The root defaults to the first vertex.
    The reading order is that of the keys, followed by the sinks that appear only as targets.

    >>> Digraph({"a": ["b", "c"], "b": ["a", "c"]}).vertices
    ('a', 'b', 'c')
    """

    kind = "digraph"

    def __init__(self, targets: Mapping[Any, Iterable[Hashable]], root: Hashable | None = None) -> None:
        if not isinstance(targets, Mapping) or not targets:
            raise InputError("a digraph is a mapping, not empty, from each vertex to the list of its targets")
        self._targets: dict[Vertex, tuple[Vertex, ...]] = {}
        for vertex, ends in targets.items():
            if isinstance(ends, str | Set) or not isinstance(ends, Iterable):
                raise InputError(
                    f"the targets of '{excerpt(str(vertex))}' must be a list, since their order matters"
                )
            self._targets[vertex] = tuple(ends)
        for ends in list(self._targets.values()):
            for end in ends:
                self._targets.setdefault(end, ())
        self._places = {vertex: place for place, vertex in enumerate(self._targets)}
        self._named: dict[str, Vertex] = {}
        for vertex in self._targets:
            if self._named.setdefault(str(vertex), vertex) != vertex:
                raise InputError(f"two vertices are both written '{excerpt(str(vertex))}'; rename one")
        self._root = next(iter(self._targets)) if root is None else self.vertex(root)

    @classmethod
    def from_networkx(cls, graph: Any, root: Hashable | None = None) -> Self:
        """Copy a NetworkX graph. Targets come in the order in which the graph lists a vertex's edges.

        An undirected edge leads both ways, parallel edges count separately, and weights are ignored.
        """
        return cls({vertex: [edge[1] for edge in graph.edges([vertex])] for vertex in graph}, root)

    @property
    def root(self) -> Vertex:
        return self._root

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """All vertices, in reading order."""
        return tuple(self._targets)

    def targets(self, vertex: Vertex) -> tuple[Vertex, ...]:
        return self._targets[vertex]

    def name(self, vertex: Vertex) -> str:
        return str(vertex)

    def vertex(self, value: object) -> Vertex:
        if str(value) not in self._named:
            raise self._no_vertex(value, f"it has {excerpt(', '.join(self._named))}")
        return self._named[str(value)]

    def _reading_key(self, vertex: Vertex) -> int:
        return self._places[vertex]

    def _key(self) -> tuple[object, ...]:
        return self._root, tuple(self._targets.items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Digraph) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return f"Digraph({self._targets!r}, root={self._root!r})"

    def __str__(self) -> str:
        return f"digraph on {len(self._targets)} vertices"
