"""What a file keeps of a user's board: the part that one game reached."""

from collections.abc import Iterable, Mapping, Sequence

from chiptree.boards.board import Board, Vertex, no_vertex
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt


class Fragment(Board):
    """Some vertices, by name, with their targets. What lies beyond them is unknown, and is not a sink."""

    def __init__(
        self,
        whole: str,
        root: str,
        targets: Mapping[str, Sequence[str]],
        positions: Mapping[str, Sequence[float]],
    ) -> None:
        """Keep what the file says. ``whole`` names the board of which this is a part."""
        self._whole = whole
        self._targets = {name: tuple(ends) for name, ends in targets.items()}
        self._places = {name: place for place, name in enumerate(targets)}
        self._positions = {name: (point[0], point[1]) for name, point in positions.items()}
        self.root = self.vertex(root)

    def targets(self, vertex: str) -> tuple[str, ...]:
        """Look the targets up, or refuse to guess them."""
        if vertex not in self._targets:
            raise self._beyond(vertex)
        return self._targets[vertex]

    def vertex(self, value: object) -> str:
        """Take a name, or a vertex of the whole board that is written so."""
        if str(value) not in self._targets:
            raise no_vertex(self, value, "its file has only the vertices that the game reached")
        return str(value)

    def reading_key(self, vertex: str) -> int:
        """Read the vertices in the order of the file."""
        if vertex not in self._places:
            raise self._beyond(vertex)
        return self._places[vertex]

    def position(self, vertex: str) -> tuple[float, float] | None:
        return self._positions.get(vertex)

    def saved_form(self, reached: Iterable[Vertex]) -> dict[str, object]:
        """Save all that is known."""
        return super().saved_form(self._targets)

    def _beyond(self, vertex: str) -> InputError:
        """Make the error for a game that leaves the known part."""
        return InputError(
            f"a chip reaches vertex {excerpt(vertex)}, but the file has only the part of the {self} that "
            "its own game reached. Open it with your board, as `board=`"
        )

    def __repr__(self) -> str:
        return f"<{len(self._targets)} vertices of the {self}>"

    def __str__(self) -> str:
        """Name the whole board."""
        return excerpt(self._whole, 200)
