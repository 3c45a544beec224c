"""The boards that chiptree ships. Commands and files know them by name, and some have a shortcut."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import fields
from functools import cache
from typing import Any, ClassVar, NamedTuple

from chiptree.boards.board import Board, Vertex, follows, inherits, targets_of
from chiptree.core.errors import InputError
from chiptree.core.lazy import LazyList

Row = tuple[Any, int, int]  # a vertex or a layer, the chips that rest on it, and how often it fires

KINDS: dict[str, type["NamedBoard"]] = {}


class LazyRows(LazyList[Row]):
    """The rows of a stabilised game that are too many to hold."""

    @abstractmethod
    def row_of(self, vertex: Vertex) -> Row | None:
        """Return the row of a vertex, or None if no chip reaches it."""


class Stabilised(NamedTuple):
    """An unlabeled game at rest. With ``by_layer``, a row stands for each vertex of a layer."""

    by_layer: bool
    rows: tuple[Row, ...] | LazyRows
    move_count: int


class NamedBoard(Board):
    """A dataclass whose fields are its parameters. ``class Line(NamedBoard, kind="line")`` registers one."""

    kind: ClassVar[str]

    def __init_subclass__(cls, kind: str | None = None, **options: Any) -> None:
        """Register a board under its kind."""
        super().__init_subclass__(**options)
        if kind is not None:
            cls.kind = kind
            KINDS[kind] = cls

    def vertex(self, value: object) -> Vertex:
        """Take a vertex or its name. A subclass may have further vertices, or other names."""
        shipped = _shipped_base(type(self))
        if shipped and isinstance(value, str) and not inherits(type(self), shipped, ("name",)):
            return super().vertex(value)
        try:
            return self._vertex(value)
        except InputError:
            if _unchanged(self):
                raise
        return super().vertex(value)

    def position(self, vertex: Vertex) -> tuple[float, float] | None:
        """Place a vertex of the shipped board. One that a subclass has added has no position."""
        try:
            return self._position(self._vertex(vertex))
        except InputError:
            return None

    def saved_form(self, reached: Iterable[Vertex]) -> dict[str, object]:
        """Give the kind and the parameters, unless a subclass has changed what they mean."""
        shipped = _shipped_base(type(self))
        if not (shipped and follows(self, shipped, "name", "vertex", "reading_key")):
            return super().saved_form(reached)
        return {"type": shipped.kind, **{name: getattr(self, name) for name in parameters(shipped)}}

    @abstractmethod
    def _vertex(self, value: object) -> Vertex:
        """Check a vertex of the shipped board, or read its name."""

    def _position(self, vertex: Any) -> tuple[float, float] | None:
        """Say where a vertex of the shipped board is drawn."""
        return None

    def _stabilised(self, chips: int) -> Stabilised | None:
        """Work out the unlabeled game from so many chips on the root, if the rule offers a quick way."""
        return None

    def _degree(self, vertex: Vertex) -> int:
        """Count the targets of a vertex, if possible without listing them."""
        return len(self.targets(vertex))

    @abstractmethod
    def _title(self) -> str:
        """Name the board as it reads after "on the"."""

    def __str__(self) -> str:
        """Use the title, unless a subclass has made it another board."""
        return self._title() if _unchanged(self) else super().__str__()


def parameters(kind: Any) -> list[str]:
    """Name the parameters of a shipped class of boards."""
    return [field.name for field in fields(kind)]


def quickly_stabilised(board: Board, chips: int) -> Stabilised | None:
    """Use a shipped board's shortcut through the unlabeled game, unless its rule has been changed."""
    unchanged = _unchanged(board)
    return unchanged._stabilised(chips) if unchanged else None


def degrees(board: Board) -> Callable[[Vertex], int]:
    """Return the function that counts the targets of a vertex."""
    unchanged = _unchanged(board)
    return unchanged._degree if unchanged else lambda vertex: len(targets_of(board, vertex))


def _unchanged(board: Board) -> NamedBoard | None:
    """Return the board if it has the rule of a shipped one."""
    shipped = _shipped_base(type(board))
    return board if shipped and follows(board, shipped) else None


@cache
def _shipped_base(kind: type) -> type[NamedBoard] | None:
    """Find the registered class from which a class comes."""
    return next((base for base in kind.__mro__ if base in KINDS.values()), None)
