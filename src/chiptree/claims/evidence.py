"""What move-by-move play shows. No closed form is used here."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import permutations
from math import factorial
from typing import NamedTuple

from chiptree.boards.tree import Tree
from chiptree.core import limits
from chiptree.game.plays import Play, play
from chiptree.permutations import statistics
from chiptree.permutations.permutation import Permutation, PermutationLike
from chiptree.runtime.progress import tracked


class Played(NamedTuple):
    """The end of one play of F_w."""

    k: int
    w: Permutation
    chips: tuple[int, ...]
    inversions: int
    descent_set: list[int]

    @property
    def descents(self) -> int:
        """The number of chips that exceed the next."""
        return len(self.descent_set)

    @property
    def where(self) -> dict[str, object]:
        """The parameters that name this play in a counter-example."""
        return {"k": self.k, "w": self.w}


def play_strategy(k: int, w: Permutation) -> Play:
    return play(Tree(k), k ** len(w), w)


def played(k: int, strategy: PermutationLike) -> Played:
    """Play F_w and count on the result."""
    w = Permutation(strategy)
    chips = tuple(play_strategy(k, w).final.configuration)
    return Played(k, w, chips, statistics.count_inversions(chips), statistics.descents(chips).tolist())


@dataclass
class Evidence:
    """The plays of every strategy in a range, each made once and only when needed."""

    max_k: int
    max_n: int
    max_chips: int
    sizes: list[tuple[int, int]] = field(init=False)
    _plays: dict[tuple[int, int], list[Played]] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        """List each k and n within the bounds, from the fewest chips up, and refuse too much work."""
        self.sizes, moves = [], 0
        for k in range(2, min(self.max_k, self.max_chips) + 1):
            for n in range(1, min(self.max_n, self.max_chips.bit_length()) + 1):
                if k**n <= self.max_chips:
                    self.sizes.append((k, n))
                    moves += factorial(n) * n * k**n
                    limits.require(
                        moves, limits.VERIFIED_STEPS, "that moves at least {} chips", "Narrow the range."
                    )
        self.sizes.sort(key=lambda size: (size[0] ** size[1], size))

    def plays(self, k: int, n: int) -> list[Played]:
        """List the plays of all w in lexicographic order."""
        if (k, n) not in self._plays:
            strategies = tracked(permutations(range(1, n + 1)), f"Playing k={k}, n={n}", factorial(n))
            self._plays[k, n] = [played(k, w) for w in strategies]
        return self._plays[k, n]

    def by_size(self) -> Iterator[tuple[int, int, list[Played]]]:
        """Yield k, n and their plays, by increasing number of chips."""
        return ((k, n, self.plays(k, n)) for k, n in self.sizes)

    def each(self) -> Iterator[Played]:
        """Yield every play, smallest first."""
        return (game for _, _, games in self.by_size() for game in games)

    def inversion_values(self, k: int, n: int) -> list[int]:
        """Return A(k,n)."""
        return sorted({game.inversions for game in self.plays(k, n)})
