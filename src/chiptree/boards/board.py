"""What every board is, and how the rest of chiptree asks one for its rule."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, TypeGuard, TypeVar

import numpy as np

from chiptree.core.checks import instance
from chiptree.core.errors import InputError
from chiptree.core.integers import described

Vertex = Any  # hashable; each board says what its vertices are
B = TypeVar("B", bound="Board")

_NAMES_SOUGHT = 2**17  # vertices around the root among which a name is looked for


class Board(ABC):
    """A directed graph with ordered edges, and a root on which the chips start.

    A vertex with d targets fires d of its chips, and the i-th smallest goes to the i-th target.
    To make a board, give a subclass `root` and `targets`. The other methods have defaults. Two boards of one
    class are equal when their attributes are, and a board must not change once it is in use.

    Attributes
    ----------
    root
        The vertex on which the chips start. A vertex may be any hashable value.

    Examples
    --------
    >>> from chiptree import reachable
    >>> class Leap(Board):
    ...     root = 0
    ...     def targets(self, site):
    ...         return site - 1, site + 2
    >>> reachable(Leap(), 4).places
    (-2, 0, 3, 4)
    """

    root: Vertex = NotImplemented

    @abstractmethod
    def targets(self, vertex: Vertex) -> Sequence[Vertex]:
        """List where a vertex sends the chips that it fires.

        Parameters
        ----------
        vertex
            A vertex of this board.

        Returns
        -------
        Sequence
            The target of the smallest chip first. A target may repeat, or be the vertex itself.
            A sink has none, and never fires.
        """

    def name(self, vertex: Vertex) -> str:
        """Spell a vertex as files, pictures and messages do.

        Parameters
        ----------
        vertex
            A vertex of this board.

        Returns
        -------
        str
            By default ``str(vertex)``. No two vertices may share a name.
        """
        return str(vertex)

    def vertex(self, value: object) -> Vertex:
        """Check a vertex, or find one by its `name`.

        By default a name is looked for among the 131,072 vertices nearest to the root, and any other value
        counts as a vertex if `targets` accepts it.

        Parameters
        ----------
        value
            A vertex, or its name.

        Returns
        -------
        Vertex
            The vertex, as `targets` gives and takes it.
        """
        if isinstance(value, str):
            if self._atlas.extend_to(self, value):
                return self._atlas.vertices[value]
            if not isinstance(self.root, str):
                raise no_vertex(self, value, f"none near the root, {self.name(self.root)}, has that name")
        vertex = _plain(value)
        try:
            hash(vertex)
            self.targets(vertex)
        except (TypeError, ValueError, LookupError, AttributeError) as error:
            raise no_vertex(self, value, f"its targets raise {described(error, width=80)}") from error
        return vertex

    def reading_key(self, vertex: Vertex) -> Any:
        """Give the key that sorts vertices into the order in which a configuration is read.

        Parameters
        ----------
        vertex
            A vertex of this board.

        Returns
        -------
        Any
            By default the vertex itself, so that the vertices come in their own order.
        """
        return vertex

    def position(self, vertex: Vertex) -> tuple[float, float] | None:
        """Say where a vertex is drawn.

        Parameters
        ----------
        vertex
            A vertex of this board.

        Returns
        -------
        tuple or None
            ``(x, y)`` with y upward, in any unit. With the default, None, the vertices are drawn in rows
            by their distance from the root.
        """
        return None

    def saved_form(self, reached: Iterable[Vertex]) -> dict[str, object]:
        """Describe the board for a file.

        Parameters
        ----------
        reached
            The vertices that chips reach in the game that is saved.

        Returns
        -------
        dict
            Fit for JSON, with a key ``type``. By default it lists those vertices with their targets, so
            the file opens without your class. A file in a form of your own opens when the board is given.
        """
        vertices = in_reading_order(self, {self.root, *reached})
        targets = {vertex: targets_of(self, vertex) for vertex in vertices}
        names = distinct_names(self, [*vertices, *(end for ends in targets.values() for end in ends)])
        form: dict[str, object] = {
            "type": "digraph",
            "root": names[self.root],
            "targets": {names[vertex]: [names[end] for end in ends] for vertex, ends in targets.items()},
            "part_of": str(self),
        }
        if positions := positions_of(self, vertices):
            form["positions"] = {names[vertex]: list(point) for vertex, point in positions.items()}
        return form

    @cached_property
    def _atlas(self) -> "_Atlas":
        """The names that have been seen so far."""
        return _Atlas(self)

    def _attributes(self) -> dict[str, object]:
        """Return the attributes, those in slots too, without what is only remembered."""
        state: Any = object.__getstate__(self)
        parts = state if isinstance(state, tuple) else [state]
        return {
            name: value
            for part in parts
            for name, value in (part or {}).items()
            if not isinstance(getattr(type(self), name, None), cached_property)
        }

    def __eq__(self, other: object) -> bool:
        """Compare the class and the attributes."""
        if not isinstance(other, Board):
            return NotImplemented
        if type(self) is not type(other):
            return False
        own, theirs = self._attributes(), other._attributes()
        return own.keys() == theirs.keys() and all(_same(own[name], theirs[name]) for name in own)

    def __hash__(self) -> int:
        """Hash the class, since the attributes need not be hashable."""
        return hash(type(self).__qualname__)

    def __repr__(self) -> str:
        attributes = self._attributes().items()
        shown = [f"{name}={described(value, width=40)}" for name, value in attributes if name[0] != "_"]
        return f"{type(self).__name__}({', '.join(shown[:8])})"

    def __str__(self) -> str:
        """Name the board as it reads after "on the"."""
        return f"board {self!r}"


class _Atlas:
    """The vertices of a board by name, found breadth first from the root as far as is needed."""

    def __init__(self, board: Board) -> None:
        self.vertices = {board.name(board.root): board.root}
        self._unexplored = deque([board.root])

    def extend_to(self, board: Board, name: str) -> bool:
        """Explore until a vertex has this name, and tell whether one was found."""
        while name not in self.vertices and self._unexplored and len(self.vertices) < _NAMES_SOUGHT:
            for target in targets_of(board, self._unexplored.popleft()):
                if board.name(target) not in self.vertices:
                    self.vertices[board.name(target)] = target
                    self._unexplored.append(target)
        return name in self.vertices


def checked_board(board: object) -> Board:
    if isinstance(board, type) and issubclass(board, Board):
        raise InputError(f"{board.__name__} is a class of boards; make one, as in {board.__name__}()")
    checked = instance(board, Board, "the board", "a Board, such as Tree(2) or Line()")  # type: ignore[type-abstract]
    if checked.root is NotImplemented or callable(checked.root):
        raise InputError(f"{type(board).__name__} needs `root`: the vertex on which the chips start")
    return checked


def targets_of(board: Board, vertex: Vertex) -> tuple[Vertex, ...]:
    """Ask a board for the targets of a vertex, and check the answer."""
    targets = board.targets(vertex)
    if type(targets) is not tuple:
        if isinstance(targets, str | Set | Mapping) or not isinstance(targets, Iterable):
            raise InputError(
                f"the {board} gives {described(targets)} as the targets of {described(vertex)}; they must "
                "be a tuple or a list, since their order matters, and () for a sink"
            )
        targets = tuple(map(_plain, targets) if isinstance(targets, np.ndarray) else targets)
    try:
        hash(targets)
    except TypeError:
        raise InputError(
            f"a target of {described(vertex)} on the {board} is not hashable; use tuples in place of lists"
        ) from None
    return targets


def in_reading_order(board: Board, vertices: Iterable[Vertex]) -> list[Vertex]:
    """Sort vertices as a configuration reads them."""
    keys = {vertex: board.reading_key(vertex) for vertex in vertices}
    try:
        ordered = sorted(keys, key=keys.__getitem__)
        ties = [(a, b) for a, b in pairwise(ordered) if not keys[a] < keys[b]]
    except TypeError as error:
        raise InputError(
            f"the vertices of the {board} have no order of their own ({error}); give it a `reading_key`"
        ) from None
    if ties:
        first, second = map(described, ties[0])
        raise InputError(f"the `reading_key` of the {board} must put one of {first} and {second} first")
    return ordered


def distinct_names(board: Board, vertices: Iterable[Vertex]) -> dict[Vertex, str]:
    """Name vertices, and refuse two with one name."""
    named: dict[str, Vertex] = {}
    for vertex in vertices:
        name = board.name(vertex)
        if named.setdefault(name, vertex) != vertex:
            raise InputError(f"two vertices are both written '{described(name, str, 60)}'; rename one")
    return {vertex: name for name, vertex in named.items()}


def positions_of(board: Board, vertices: Sequence[Vertex]) -> dict[Vertex, tuple[float, float]] | None:
    """Return where the board wants each vertex drawn, or None unless it places them all."""
    positions = {}
    for vertex in vertices:
        if (position := board.position(vertex)) is None:
            return None
        try:
            x, y = map(float, position)
        except (TypeError, ValueError):
            x = y = np.nan
        if not np.isfinite([x, y]).all():
            raise InputError(f"a position is two numbers (x, y), not {described(position)}")
        positions[vertex] = x, y
    return positions


def follows(board: object, kind: type[B], *further: str) -> TypeGuard[B]:
    """Tell whether a board has the rule of a class: it is one, and has changed neither root nor targets.

    Whatever rests on the rule of a class, such as a formula or a shape, asks this and not ``isinstance``.
    What also rests on its reading order, its names or its positions names those ``further`` members.
    """
    if not isinstance(board, kind):
        return False
    members = ("root", "targets", *further)
    return inherits(type(board), kind, members) and vars(board).keys().isdisjoint(members)


@cache
def inherits(subclass: type, kind: type, members: tuple[str, ...]) -> bool:
    """Tell whether a subclass leaves these members as its base class has them."""
    return all(getattr(subclass, member, None) is getattr(kind, member, None) for member in members)


def no_vertex(board: Board, value: object, cure: str) -> InputError:
    return InputError(f"the {board} has no vertex '{described(value, str, 60)}': {cure}")


def _same(one: Any, other: Any) -> bool:
    """Compare two attributes, which may be arrays or hold them."""
    try:
        return one is other or bool(one == other)
    except ValueError:  # an array gives no single answer
        if isinstance(one, Mapping) and isinstance(other, Mapping):
            return _same(list(one.items()), list(other.items()))
        return len(one) == len(other) and all(map(_same, one, other))


def _plain(value: object) -> Vertex:
    """Turn lists into tuples, and NumPy's numbers into Python's."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return tuple(map(_plain, value)) if isinstance(value, list) else value
