"""Boards. A vertex has an ordered list of d targets; it fires d chips, the i-th smallest to the i-th."""

import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, ClassVar, SupportsIndex

from chiptree.core import limits
from chiptree.core.digits import digit_string
from chiptree.core.errors import InputError
from chiptree.core.integers import arity, brief, excerpt, from_decimal, integer

Vertex = Any  # hashable; each board says what its vertices are

_WIDEST = 10**6


class Board(ABC):
    """A directed graph with ordered edges, and a root on which the chips start."""

    kind: ClassVar[str]

    @property
    @abstractmethod
    def root(self) -> Vertex:
        """The vertex on which the chips start."""

    @abstractmethod
    def targets(self, vertex: Vertex) -> tuple[Vertex, ...]:
        """Where the vertex sends the chips that it fires, smallest chip first. A sink has none."""

    @abstractmethod
    def name(self, vertex: Vertex) -> str:
        """Spell a vertex as files and messages do."""

    @abstractmethod
    def vertex(self, value: object) -> Vertex:
        """Check a vertex, or find one by its `name`."""

    @abstractmethod
    def _reading_key(self, vertex: Vertex) -> Any:
        """Sort vertices into the board's reading order."""

    def _degree(self, vertex: Vertex) -> int:
        return len(self.targets(vertex))

    def _no_vertex(self, value: object, cure: str) -> InputError:
        return InputError(f"the {self} has no vertex '{excerpt(str(value))}': {cure}")


class LayeredBoard(Board):
    """An infinite board on which all vertices at one distance from the root look alike."""

    _returns: ClassVar[bool] = True  # whether a vertex also sends a chip toward the root

    @abstractmethod
    def layer(self, vertex: Vertex) -> int:
        """Return 1 for the root, 2 for its neighbours, and so on."""

    @abstractmethod
    def _shape(self, layer: int) -> tuple[int, int]:
        """Count the targets of a vertex on this layer: all of them, and those on the next layer."""

    def _degree(self, vertex: Vertex) -> int:
        return self._shape(self.layer(vertex))[0]


@dataclass(frozen=True, init=False)
class _KaryBoard(LayeredBoard):
    k: int

    def __init__(self, k: SupportsIndex = 2) -> None:
        object.__setattr__(self, "k", arity(k))

    @property
    def root(self) -> tuple[int, ...]:
        return ()

    def _branches(self) -> range:
        limits.require(self.k, _WIDEST, "a vertex has {} targets to list", "Play unlabeled instead.")
        return range(1, self.k + 1)


class _AnyTree(_KaryBoard):
    def layer(self, vertex: tuple[int, ...]) -> int:
        return len(vertex) + 1

    def name(self, vertex: tuple[int, ...]) -> str:
        return digit_string(vertex, self.k > 9) or "root"

    def vertex(self, value: object) -> tuple[int, ...]:
        cure = f"name it root, or by the children (1..{brief(self.k)}) that lead to it: {self.name((1, 2))}"
        if isinstance(value, str):
            if value in ("root", ""):
                return ()
            if not re.fullmatch(r"[0-9]+([.,][0-9]+)*", value):
                raise self._no_vertex(value, cure)
            steps = re.split("[.,]", value) if self.k > 9 or not value.isdigit() else value
            path = tuple(map(from_decimal, steps))
        elif isinstance(value, Iterable):
            path = tuple(integer(child, "a child") for child in value)
        else:
            raise self._no_vertex(value, "give a tuple of children such as (1, 2), or a name such as '12'")
        if not all(1 <= child <= self.k for child in path):
            raise self._no_vertex(value, cure)
        return path

    def _reading_key(self, vertex: tuple[int, ...]) -> tuple[int, ...]:
        # A vertex is read after its first floor(k/2) subtrees.
        return (*(2 * child for child in vertex), 2 * (self.k // 2) + 1)


class Tree(_AnyTree):
    """The directed k-ary tree. A vertex is the tuple of children, each 1..k, on the way to it.

    >>> Tree(2).targets((1,))
    ((1, 1), (1, 2))
    """

    kind = "tree"
    _returns = False

    def targets(self, vertex: tuple[int, ...]) -> tuple[Vertex, ...]:
        return tuple((*vertex, child) for child in self._branches())

    def _shape(self, layer: int) -> tuple[int, int]:
        return self.k, self.k

    def __str__(self) -> str:
        return f"directed {brief(self.k)}-ary tree"


class UndirectedTree(_AnyTree):
    """The undirected k-ary tree, with a loop at the root. Vertices are as on `Tree`.

    The targets are the first floor(k/2) children, the parent, and the other children.
    """

    kind = "undirected-tree"

    def targets(self, vertex: tuple[int, ...]) -> tuple[Vertex, ...]:
        children = [(*vertex, child) for child in self._branches()]
        return (*children[: self.k // 2], vertex[:-1], *children[self.k // 2 :])

    def _shape(self, layer: int) -> tuple[int, int]:
        return self.k + 1, self.k

    def __str__(self) -> str:
        return f"undirected {brief(self.k)}-ary tree"


class Star(_KaryBoard):
    """A centre ``()`` with k infinite arms, whose vertices are ``(arm, distance)``, both from 1.

    The centre fires to arms 1..k; a vertex on an arm fires inward, then outward.
    """

    kind = "star"

    def targets(self, vertex: tuple[int, ...]) -> tuple[Vertex, ...]:
        if not vertex:
            return tuple((arm, 1) for arm in self._branches())
        arm, distance = vertex
        return (arm, distance - 1) if distance > 1 else (), (arm, distance + 1)

    def layer(self, vertex: tuple[int, ...]) -> int:
        return vertex[1] + 1 if vertex else 1

    def name(self, vertex: tuple[int, ...]) -> str:
        return f"{vertex[0]}:{vertex[1]}" if vertex else "centre"

    def vertex(self, value: object) -> tuple[int, ...]:
        if isinstance(value, str):
            if value in ("centre", "center", "root"):
                return ()
            found = re.fullmatch(r"([0-9]+):([0-9]+)", value)
            place = tuple(map(from_decimal, found.groups())) if found else None
        else:
            place = (
                tuple(integer(part, "a vertex") for part in value) if isinstance(value, Iterable) else None
            )
        if place is None or (place and not (len(place) == 2 and 1 <= place[0] <= self.k and place[1] >= 1)):
            raise self._no_vertex(value, "name one as centre, or as arm:distance, like 2:1")
        return place

    def _reading_key(self, vertex: tuple[int, ...]) -> tuple[int, ...]:
        return vertex

    def _shape(self, layer: int) -> tuple[int, int]:
        return (self.k, self.k) if layer == 1 else (2, 1)

    def __str__(self) -> str:
        return f"star with {brief(self.k)} arms"


@dataclass(frozen=True)
class Line(LayeredBoard):
    """The integers. Vertex i fires to i-1 and i+1, and the chips start on 0."""

    kind = "line"

    @property
    def root(self) -> int:
        return 0

    def targets(self, vertex: int) -> tuple[Hashable, ...]:
        return vertex - 1, vertex + 1

    def layer(self, vertex: int) -> int:
        return abs(vertex) + 1

    def name(self, vertex: int) -> str:
        return str(vertex)

    def vertex(self, value: object) -> int:
        if not isinstance(value, str):
            return integer(value, "a vertex of the line")
        if not re.fullmatch(r"-?[0-9]{1,18}", value):
            raise self._no_vertex(value, "its vertices are integers")
        return int(value)

    def _reading_key(self, vertex: int) -> int:
        return vertex

    def _shape(self, layer: int) -> tuple[int, int]:
        return 2, 2 if layer == 1 else 1

    def __str__(self) -> str:
        return "line"


def tree_vertices(k: int, depth: int) -> Iterator[tuple[int, ...]]:
    """Yield the vertices that lie so many steps below the root, from the left."""
    return product(range(1, k + 1), repeat=depth)


def named_board(kind: str, k: SupportsIndex) -> Board | None:
    """Return the infinite board of this kind, or None if there is no such kind."""
    if kind == Line.kind:
        return Line()
    return next((board(k) for board in (Tree, UndirectedTree, Star) if board.kind == kind), None)


def checked_board(board: object) -> Board:
    """Refuse anything but a board."""
    if not isinstance(board, Board):
        kinds = "Tree(k), UndirectedTree(k), Line(), Star(k) or Digraph(...)"
        raise InputError(f"a board is {kinds}, not {excerpt(repr(board))}")
    return board
