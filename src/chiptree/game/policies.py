"""Ways to choose moves. Each yields a move, and expects it to be made before it is asked again."""

import random
from collections.abc import Callable, Iterator
from math import comb

from chiptree.boards.board import Vertex, follows, targets_of
from chiptree.boards.named import degrees
from chiptree.boards.tree import Tree
from chiptree.core.errors import InputError
from chiptree.game.state import Game, Move, State, checked_move
from chiptree.permutations.permutation import Permutation


def by_digits(game: Game, w: Permutation) -> Iterator[Move]:
    """Play F_w: on layer i, child j gets the chips whose w_i-th digit is j-1 (the paper's Definition 1)."""
    board, n = game.board, len(w)
    if not follows(board, Tree):
        raise InputError(f"a strategy F_w is played on the directed tree, not the {board}")
    k, chips = board.k, game.piles.get((), set())
    if len(game.piles) != 1 or n > len(chips) or len(chips) != k**n or max(chips) != k**n - 1:
        raise InputError(
            f"a strategy of length {n} needs exactly the {k}^{n} chips from 0 up, all on the root"
        )
    layer: list[Vertex] = [()]
    for place in w:
        weight = k ** (n - place)
        for vertex in layer:
            bundles: list[list[int]] = [[] for _ in range(k)]
            for chip in sorted(game.piles[vertex]):
                bundles[chip // weight % k].append(chip)
            yield from (Move(vertex, fired) for fired in zip(*bundles, strict=True))
        layer = [child for vertex in layer for child in board.targets(vertex)]


def by_function(game: Game, choose: Callable[[State], object]) -> Iterator[Move]:
    """Ask the user's function for each move."""
    while not (state := game.state()).is_stable:
        yield checked_move(game.board, choose(state))


def at_random(game: Game, rng: random.Random) -> Iterator[Move]:
    """Choose each move uniformly among all legal moves."""
    board, degree_of = game.board, degrees(game.board)
    piles = {vertex: sorted(pile) for vertex, pile in game.piles.items()}
    lottery = _Lottery()
    changed = list(piles)
    while True:
        for vertex in changed:
            degree = degree_of(vertex)
            lottery.set(vertex, comb(len(piles[vertex]), degree) if degree else 0)
        if not lottery.total:
            return
        vertex = lottery.draw(rng)
        pile, targets = piles[vertex], targets_of(board, vertex)
        chips = []
        for _ in targets:
            i = rng.randrange(len(pile))
            pile[i], pile[-1] = pile[-1], pile[i]
            chips.append(pile.pop())
        chips.sort()
        yield Move(vertex, tuple(chips))
        for chip, target in zip(chips, targets, strict=True):
            piles.setdefault(target, []).append(chip)
        changed = [vertex, *targets]


class _Lottery:
    """Draw vertices in proportion to changing weights. Few weights differ, so they are grouped by weight."""

    def __init__(self) -> None:
        """Begin with no vertex to draw."""
        self.total = 0
        self._groups: dict[int, list[Vertex]] = {}
        self._places: dict[Vertex, tuple[int, int]] = {}

    def set(self, vertex: Vertex, weight: int) -> None:
        """Move a vertex to the group of its new weight. A weight of 0 takes it out."""
        if vertex in self._places:
            old, place = self._places.pop(vertex)
            self.total -= old
            group = self._groups[old]
            last = group.pop()
            if place < len(group):
                group[place], self._places[last] = last, (old, place)
            elif not group:
                del self._groups[old]
        if weight:
            group = self._groups.setdefault(weight, [])
            self._places[vertex] = weight, len(group)
            group.append(vertex)
            self.total += weight

    def draw(self, rng: random.Random) -> Vertex:
        """Draw one ticket, which picks a group and then a vertex within it."""
        ticket = rng.randrange(self.total)
        groups = iter(self._groups.items())
        weight, group = next(groups)
        while ticket >= weight * len(group):
            ticket -= weight * len(group)
            weight, group = next(groups)
        return group[ticket // weight]
