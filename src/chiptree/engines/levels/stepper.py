"""One step of an engine: make the states of a firing vector from those of its sources."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from math import comb
from typing import Any, NamedTuple

from chiptree.core.arrays import Array
from chiptree.runtime.jit import as_python, compiled

Check = Callable[[], None]  # called now and then; it may raise to give the work up


class NoRoomError(Exception):
    """A step needs more bytes than it was allowed. Its argument is how many, at least."""


class LastMove(NamedTuple):
    """The move that leads to a firing vector from one of its sources."""

    vertex: int
    targets: tuple[int, ...]
    heights: tuple[int, ...]  # the piles before the move
    states: int  # in the source
    factor: Any = 1  # what the move multiplies a weight by
    reflected: bool = False  # whether the source is stored as its mirror image

    @property
    def height(self) -> int:
        """The chips on the vertex before it fires."""
        return self.heights[self.vertex]

    @property
    def ways(self) -> int:
        """The number of ways to choose the chips that it fires."""
        return comb(self.height, len(self.targets))


class Recipe(NamedTuple):
    """The last moves of a firing vector, its piles, and how to run the kernels."""

    moves: Sequence[LastMove]
    heights: tuple[int, ...]
    images: int = 1  # 2 if the vector also stands for its mirror image
    compiled: bool = True
    threads: int = 1


class Stepper(ABC):
    """The memory in which one thread makes steps. It is kept from one step to the next."""

    def __init__(self, allowance: int, check: Check | None = None) -> None:
        self._allowance, self._check = allowance, check
        self.is_compiled = False
        self.taken = 0  # bytes

    def step(self, recipe: Recipe, *sources: Array) -> tuple[int, Array]:
        """Make each move in its source. Return how many states the vector stands for, and its array."""
        self.is_compiled = recipe.compiled
        states, made = self._made(recipe, sources)
        return recipe.images * states, made

    @abstractmethod
    def _made(self, recipe: Recipe, sources: Sequence[Array]) -> tuple[int, Array]:
        """Return the number of distinct states after the moves, and their array."""

    def take(self, more: int) -> None:
        """Count more bytes as taken, or fewer if ``more`` is negative. Refuse to pass the allowance."""
        self.taken += more
        if more > 0 and self.taken > self._allowance:
            raise NoRoomError(self.taken)

    def go_on(self) -> None:
        """Let the search end a step that is no longer wanted."""
        if self._check:
            self._check()

    def run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        """Run a kernel compiled, or as plain Python if the recipe says so."""
        return (compiled(kernel, allocates=False) if self.is_compiled else as_python(kernel))(*arguments)
