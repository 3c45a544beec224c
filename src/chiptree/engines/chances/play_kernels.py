"""Play the labeled game at random. Under every protocol, the chips of a move are uniform given its vertex."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chiptree.core.arrays import Array
from chiptree.runtime.jit import kernel_part


class Piles(NamedTuple):
    """A board with chips. Vertex v has ``targets[first_target[v]:]`` and ``chips[first_chip[v]:]``."""

    first_target: Array
    targets: Array
    first_chip: Array
    start: Array  # the vertex of each chip
    chips: Array
    heights: Array
    hand: Array  # room for the chips of one move


class Odds(NamedTuple):
    """A vertex v with h chips is chosen in proportion to ``weights[first_weight[v] + h]``."""

    first_weight: Array
    weights: NDArray[np.float64]
    sums: NDArray[np.float64]  # a binary tree over the vertices: node i is the sum of nodes 2i and 2i + 1


class Vectors(NamedTuple):
    """All firing vectors, level by level. Vector i is entered by the moves from ``first[i]`` on."""

    first: Array
    vertex: Array
    source: Array
    chance: NDArray[np.float64]  # that a uniform play to the vector ends with this move or an earlier one
    order: Array  # room for the vertices of one play


def play_by_odds(piles: Piles, odds: Odds, moves: int, rng: np.random.Generator, ends: Array) -> None:
    """Fill each row of ``ends`` with the end of one play, in which each vertex is drawn by its odds."""
    for end in ends:
        _deal(piles)
        for vertex in range(len(piles.heights)):
            _weigh(piles, odds, vertex)
        for _ in range(moves):
            vertex = _drawn_vertex(odds.sums, rng.random())
            _fire(piles, vertex, rng)
            _weigh(piles, odds, vertex)
            for i in range(piles.first_target[vertex], piles.first_target[vertex + 1]):
                _weigh(piles, odds, piles.targets[i])
        _read(piles, end)


def play_uniformly(piles: Piles, vectors: Vectors, rng: np.random.Generator, ends: Array) -> None:
    """Fill each row of ``ends`` with the end of a uniform play. Its vertices are drawn from the last back."""
    for end in ends:
        vector = len(vectors.first) - 1
        for step in range(len(vectors.order) - 1, -1, -1):
            move, drawn = vectors.first[vector], rng.random()
            while vectors.chance[move] <= drawn:
                move += 1
            vectors.order[step], vector = vectors.vertex[move], vectors.source[move]
        _deal(piles)
        for vertex in vectors.order:
            _fire(piles, vertex, rng)
        _read(piles, end)


@kernel_part
def _deal(piles: Piles) -> None:
    """Put every chip where it starts."""
    for vertex in range(len(piles.heights)):
        piles.heights[vertex] = 0
    for chip in range(len(piles.start)):
        _put(piles, piles.start[chip], chip)


@kernel_part
def _put(piles: Piles, vertex: int, chip: int) -> None:
    piles.chips[piles.first_chip[vertex] + piles.heights[vertex]] = chip
    piles.heights[vertex] += 1


@kernel_part
def _fire(piles: Piles, vertex: int, rng: np.random.Generator) -> None:
    """Draw chips from a pile one by one into a sorted hand, and send the i-th to the i-th target."""
    first, bottom = piles.first_target[vertex], piles.first_chip[vertex]
    hand = piles.hand
    degree, height = piles.first_target[vertex + 1] - first, piles.heights[vertex]
    for drawn in range(degree):
        place = bottom + int(rng.random() * height)
        height -= 1
        chip, piles.chips[place] = piles.chips[place], piles.chips[bottom + height]
        for i in range(drawn):
            hand[i], chip = min(hand[i], chip), max(hand[i], chip)
        hand[drawn] = chip
    piles.heights[vertex] = height
    for i in range(degree):
        _put(piles, piles.targets[first + i], hand[i])


@kernel_part
def _weigh(piles: Piles, odds: Odds, vertex: int) -> None:
    """Give a vertex the weight of its pile. The sums above it are added afresh, so no error builds up."""
    node = len(odds.sums) // 2 + vertex
    total = odds.weights[odds.first_weight[vertex] + piles.heights[vertex]]
    while node:
        odds.sums[node] = total
        total += odds.sums[node ^ 1]
        node >>= 1


@kernel_part
def _drawn_vertex(sums: NDArray[np.float64], uniform: float) -> int:
    """Walk down the tree of sums. Rounding never leads to a vertex of weight 0."""
    leaves = len(sums) // 2
    node, rest = 1, uniform * sums[1]
    while node < leaves:
        left = sums[2 * node]
        goes_right = (rest >= left) & (sums[2 * node + 1] > 0)
        rest -= left * goes_right
        node = 2 * node + int(goes_right)
    return node - leaves


@kernel_part
def _read(piles: Piles, end: Array) -> None:
    """List the chips in reading order, with each pile sorted."""
    place = 0
    for vertex in range(len(piles.heights)):
        for below in range(piles.heights[vertex]):
            chip = piles.chips[piles.first_chip[vertex] + below]
            for i in range(place - below, place):
                end[i], chip = min(end[i], chip), max(end[i], chip)
            end[place] = chip
            place += 1
