"""A finite board that the user lists."""

import warnings
from collections.abc import Hashable, Iterable, Mapping, Set
from contextlib import suppress
from itertools import islice
from numbers import Number
from typing import Any, Self

from chiptree.boards.board import Board, Vertex, distinct_names, follows, no_vertex
from chiptree.core import limits
from chiptree.core.checks import wrong_type
from chiptree.core.errors import InputError, ReadingWarning
from chiptree.core.integers import described, excerpt

_UNREAD_WEIGHTS = "the weights were not read; for parallel edges, give Digraph({vertex: {target: weight}})"


class Digraph(Board):
    """A finite digraph, from each vertex's ordered targets. Loops and repeated targets are allowed.

    A vertex without targets is a sink and never fires. The reading order is that of the keys, followed by
    the sinks that appear only as targets.

    Parameters
    ----------
    targets
        For each vertex, the list of its targets; or a mapping from each target to the number of edges that
        lead there, as in Sage.
    root
        Where the chips start; by default the first vertex.

    Attributes
    ----------
    notes
        What `read_digraph` took its file to be, and any doubts. Empty for a digraph that was not read.

    Examples
    --------
    >>> Digraph({"a": ["b", "c"], "b": ["a", "c"]}).vertices
    ('a', 'b', 'c')
    >>> Digraph({"a": {"b": 2, "c": 1}}).targets("a")
    ('b', 'b', 'c')
    """

    kind = "digraph"
    notes: tuple[str, ...] = ()

    def __init__(self, targets: Mapping[Any, Iterable[Hashable]], root: Hashable | None = None) -> None:
        if not isinstance(targets, Mapping) or not targets:
            raise InputError("a digraph is a mapping, not empty, from each vertex to the list of its targets")
        self._targets = {vertex: _listed(vertex, ends) for vertex, ends in targets.items()}
        if any(
            _has_weight(data)
            for ends in targets.values()
            if isinstance(ends, Mapping)
            for data in ends.values()
        ):
            warnings.warn(_UNREAD_WEIGHTS, ReadingWarning, stacklevel=2)
        for ends in list(self._targets.values()):
            for end in ends:
                self._targets.setdefault(end, ())
        self._places = {vertex: place for place, vertex in enumerate(self._targets)}
        self._named = {name: vertex for vertex, name in distinct_names(self, self._targets).items()}
        self._root = next(iter(self._targets)) if root is None else self.vertex(root)

    @classmethod
    def from_networkx(cls, graph: Any, root: Hashable | None = None) -> Self:
        """Copy a NetworkX graph. Targets come in the order in which the graph lists a vertex's edges.

        Parameters
        ----------
        graph
            An undirected edge leads both ways, parallel edges count separately, and weights are ignored.
        root
            Where the chips start; by default the first vertex.

        Returns
        -------
        Digraph
            A copy, which does not follow later changes of the graph.

        Warns
        -----
        ReadingWarning
            If an edge has a weight other than 1.
        """
        if not hasattr(graph, "edges"):
            raise wrong_type("the graph", "one of NetworkX", graph)
        if any(weight != 1 for *_, weight in graph.edges(data="weight", default=1)):
            warnings.warn(_UNREAD_WEIGHTS, ReadingWarning, stacklevel=2)
        return cls({vertex: [edge[1] for edge in graph.edges([vertex])] for vertex in graph}, root)

    @property
    def root(self) -> Vertex:
        """The vertex on which the chips start."""
        return self._root

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        """All vertices, in reading order."""
        return tuple(self._targets)

    def targets(self, vertex: Vertex) -> tuple[Vertex, ...]:
        """Look the targets up."""
        return self._targets[vertex]

    def vertex(self, value: object) -> Vertex:
        """Take a vertex, or its name."""
        if str(value) in self._named:
            return self._named[str(value)]
        with suppress(TypeError, KeyError):  # a subclass may name its vertices otherwise
            if value in self._places:
                return self._named[self.name(value)]
        raise no_vertex(self, value, f"it has {excerpt(', '.join(islice(self._named, 60)))}")

    def reading_key(self, vertex: Vertex) -> int:
        """Read the vertices in the order in which they were listed."""
        return self._places[vertex]

    def saved_form(self, reached: Iterable[Vertex]) -> dict[str, object]:
        """List the whole digraph, unless a subclass has changed it."""
        if not follows(self, Digraph, "reading_key", "position"):
            return super().saved_form(reached)
        targets = {self.name(vertex): list(map(self.name, ends)) for vertex, ends in self._targets.items()}
        return {"type": self.kind, "root": self.name(self.root), "targets": targets}

    def __eq__(self, other: object) -> bool:
        """Compare the root and the edges, in their order."""
        if not isinstance(other, Digraph):
            return NotImplemented
        if self is other:
            return True
        if not all(follows(board, Digraph, "reading_key", "name") for board in (self, other)):
            return super().__eq__(other)
        return (self._root, self.vertices, self._targets) == (other._root, other.vertices, other._targets)

    def __hash__(self) -> int:
        return hash((self._root, len(self._targets)))

    def __repr__(self) -> str:
        edges = described(dict(islice(self._targets.items(), 200)), width=400)
        return f"{type(self).__name__}({edges}, root={described(self._root)})"

    def __str__(self) -> str:
        return f"digraph on {len(self._targets)} vertices"


def _listed(vertex: Vertex, ends: object) -> tuple[Vertex, ...]:
    """Return the targets of a vertex, each as often as an edge leads to it."""
    if isinstance(ends, str | Set) or not isinstance(ends, Iterable):
        raise InputError(
            f"the targets of '{described(vertex, str, 60)}' must be a list, since their order matters"
        )
    if isinstance(ends, Mapping):
        edges = {end: _multiplicity(vertex, end, data) for end, data in ends.items()}
        limits.require(sum(edges.values()), limits.LISTED_TARGETS, "a vertex has {} targets", "Use fewer.")
        return tuple(end for end, count in edges.items() for _ in range(count))
    targets = tuple(ends)
    try:
        hash(targets)
    except TypeError:
        raise InputError(f"a target of '{described(vertex, str, 60)}' is not hashable") from None
    return targets


def _has_weight(data: object) -> bool:
    """Tell whether the attributes of an edge, or those of one of several parallel edges, give it a weight."""
    return isinstance(data, Mapping) and (data.get("weight", 1) != 1 or any(map(_has_weight, data.values())))


def _multiplicity(vertex: Vertex, end: Vertex, data: Any) -> int:
    """Count the edges that an entry of a mapping stands for, as Sage and NetworkX write them."""
    if isinstance(data, Number) or hasattr(data, "__index__"):
        count: Any = data
        if isinstance(count, complex) or not 0 <= count < 10**18 or count != int(count):
            raise InputError(
                f"the number of edges from {described(vertex)} to {described(end)} must be a whole number, "
                f"not {described(data)}"
            )
        return int(count)
    if isinstance(data, list | tuple):  # the labels of parallel edges
        return len(data)
    if isinstance(data, Mapping) and data and all(isinstance(each, Mapping) for each in data.values()):
        return len(data)  # the keys of a multigraph's parallel edges
    return 1  # one edge, with a label or with attributes
