"""The directed k-ary tree, and the vertices that it shares with the undirected one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import SupportsIndex

from chiptree.boards.board import no_vertex
from chiptree.boards.layered import LayeredBoard, Shape, branch_numbers
from chiptree.core.digits import digit_string, from_digits, to_digits
from chiptree.core.errors import InputError
from chiptree.core.integers import arity, brief, from_decimal, integer, power
from chiptree.core.lazy import LazyList

Path = tuple[int, ...]  # the children, each 1..k, on the way from the root to a vertex


@dataclass(frozen=True, init=False, repr=False, eq=False)
class AnyTree(LayeredBoard):
    """A k-ary tree whose vertices are paths. The root is ``()``."""

    k: int
    root = ()

    def __init__(self, k: SupportsIndex = 2) -> None:
        object.__setattr__(self, "k", arity(k))

    def layer(self, vertex: Path) -> int:
        """Count the vertices on the path."""
        return len(vertex) + 1

    def name(self, vertex: Path) -> str:
        """Run the children together, with dots between them from k=10; the root is ``root``."""
        return digit_string(vertex, self.k > 9) or "root"

    def _vertex(self, value: object) -> Path:
        """Take a path such as ``(1, 2)``, or its name."""
        if isinstance(value, str):
            path = self._parsed(value)
        elif isinstance(value, Iterable):
            path = tuple(integer(child, "a child") for child in value)
        else:
            raise no_vertex(self, value, "give a tuple of children such as (1, 2), or a name such as '12'")
        if path is None or not all(1 <= child <= self.k for child in path):
            cure = f"name it root, or by the children (1..{brief(self.k)}) that lead to it"
            raise no_vertex(self, value, f"{cure}: {self.name((1, 2))}")
        return path

    def reading_key(self, vertex: Path) -> tuple[int, ...]:
        """Read a vertex after its first floor(k/2) subtrees."""
        return (*(2 * child for child in vertex), 2 * (self.k // 2) + 1)

    def _parsed(self, name: str) -> Path | None:
        """Read the numbers in a name, or return None."""
        if name in ("root", ""):
            return ()
        if not re.fullmatch(r"[0-9]+([.,][0-9]+)*", name):
            return None
        steps = re.split("[.,]", name) if self.k > 9 or not name.isdigit() else name
        return tuple(map(from_decimal, steps))


class Tree(AnyTree, kind="tree"):
    """The directed k-ary tree, on which a vertex fires to its children.

    A vertex is the tuple of children, each 1..k, on the way to it. It is read after its first floor(k/2)
    subtrees.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.

    Examples
    --------
    >>> Tree(2).targets((1,))
    ((1, 1), (1, 2))
    """

    def targets(self, vertex: Path) -> tuple[Path, ...]:
        """List the children."""
        return tuple([(*vertex, child) for child in branch_numbers(self.k)])

    def _shape(self, layer: int) -> Shape:
        """Every target is a child."""
        return Shape(degree=self.k, branches=self.k, returns=False)

    def _title(self) -> str:
        return f"directed {brief(self.k)}-ary tree"


@dataclass(frozen=True, repr=False, eq=False)
class Leaves(LazyList[Path]):
    """The k^n vertices that lie n steps below the root, from the left."""

    k: int
    n: int

    @cached_property
    def size(self) -> int:
        return power(self.k, self.n)

    def above(self, vertex: object) -> Path:
        """Check a vertex that is one of the leaves, or lies above them."""
        path: Path = Tree(self.k).vertex(vertex)
        if len(path) > self.n:
            raise InputError(
                f"the vertex is on layer {len(path) + 1}, but the chips rest on layer {self.n + 1}"
            )
        return path

    def under(self, path: Path) -> range:
        """Return the indices of the leaves on or under a vertex."""
        width = power(self.k, self.n - len(path))
        start = from_digits([child - 1 for child in path], self.k) * width
        return range(start, start + width)

    def _item(self, index: int) -> Path:
        """The children are the digits of the index, plus 1."""
        return tuple(digit + 1 for digit in to_digits(index, self.k, self.n))

    def _find(self, value: object) -> int | None:
        """Read a path as digits."""
        if not isinstance(value, tuple) or len(value) != self.n:
            return None
        return self.under(value).start if all(child in range(1, self.k + 1) for child in value) else None

    def _summary(self) -> str | None:
        """Long paths are not shown."""
        return f"the leaves of k={brief(self.k)}, n={self.n}" if self.n > 16 else None

    def __iter__(self) -> Iterator[Path]:
        """Yield the leaves from the left."""
        return product(range(1, self.k + 1), repeat=self.n) if self.k < 2**20 else super().__iter__()
