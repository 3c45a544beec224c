"""Find the firing vectors of the next level, and choose last moves into them.

A level is two flat arrays, with a row for each vector and an entry for each vertex. The kernels run as plain
Python too, on memoryviews.
"""

from typing import NamedTuple

from chiptree.core.arrays import Array
from chiptree.engines.levels.problem import Wiring
from chiptree.runtime.jit import kernel_part

SET_BITS = 62  # vertices in one word of a set


class Moves(NamedTuple):
    """Moves into the vectors of a level. Those into vector i run from ``first[i]`` to ``first[i + 1]``."""

    first: Array
    vertex: Array  # that fires
    source: Array  # the vector in which it fires, by its number in the level before


class Departures(NamedTuple):
    """The same moves in the order of their sources, and a hash table in which equal results meet."""

    source: Array
    vertex: Array
    result: Array
    table: Array  # the first move to each result, plus 1; or 0. Its length is a power of 2
    salts: Array  # a vector's hash is its product with these


class FreeSets(NamedTuple):
    """For each vector of a level, from ``first[i]`` on, the least sets of free vertices that plays have."""

    first: Array
    bits: Array
    words: int  # of one set


def depart(wiring: Wiring, firings: Array, heights: Array, found: Departures) -> int:
    """Make every move of a level, and number the results as they first appear. Return how many there are."""
    size, last_slot = len(wiring.needs), len(found.table) - 1
    move = results = 0
    for source in range(len(firings) // size):
        hashed = 0
        for vertex in range(size):
            hashed += firings[source * size + vertex] * found.salts[vertex]
        for vertex in range(size):
            if heights[source * size + vertex] < wiring.needs[vertex]:
                continue
            found.source[move], found.vertex[move] = source, vertex
            slot = (hashed + found.salts[vertex]) & last_slot
            while found.table[slot] and not _meet(firings, size, found, move, found.table[slot] - 1):
                slot = (slot + 1) & last_slot
            if found.table[slot]:
                found.result[move] = found.result[found.table[slot] - 1]
            else:
                found.table[slot], found.result[move] = move + 1, results
                results += 1
            move += 1
    return results


@kernel_part
def _meet(firings: Array, size: int, found: Departures, one: int, other: int) -> bool:
    """Tell whether two moves lead to the same vector."""
    one_row, other_row = found.source[one] * size, found.source[other] * size
    one_fires, other_fires = found.vertex[one], found.vertex[other]
    for vertex in range(size):
        difference = firings[one_row + vertex] - firings[other_row + vertex]
        if difference + (vertex == one_fires) - (vertex == other_fires):
            return False
    return True


def arrive(found: Departures, moves: Moves) -> None:
    """Sort the moves by their results, and otherwise keep their order. ``moves.first`` starts as zeros."""
    first = moves.first
    for move in range(len(found.result)):
        first[found.result[move]] += 1
    for result in range(1, len(first)):
        first[result] += first[result - 1]
    for move in range(len(found.result) - 1, -1, -1):
        at = first[found.result[move]] - 1
        first[found.result[move]] = at
        moves.vertex[at], moves.source[at] = found.vertex[move], found.source[move]


def fire_rows(wiring: Wiring, vertices: Array, firings: Array, heights: Array) -> None:
    """Fire one vertex in each row."""
    size = len(wiring.needs)
    for row in range(len(vertices)):
        vertex = vertices[row]
        firings[row * size + vertex] += 1
        heights[row * size + vertex] -= wiring.needs[vertex]
        for edge in range(wiring.first[vertex], wiring.first[vertex + 1]):
            heights[row * size + wiring.targets[edge]] += 1


def carry_free_sets(moves: Moves, feeders: Array, before: FreeSets, after: FreeSets) -> None:
    """A move frees its vertex, and ends the freedom of those that fire to it: the set ``feeders`` of each."""
    words, stop = before.words, 0
    for vector in range(len(moves.first) - 1):
        start = after.first[vector] = stop
        for move in range(moves.first[vector], moves.first[vector + 1]):
            vertex, source = moves.vertex[move], moves.source[move]
            for old in range(before.first[source], before.first[source + 1]):
                for w in range(words):
                    after.bits[stop * words + w] = before.bits[old * words + w] & ~feeders[vertex * words + w]
                after.bits[stop * words + vertex // SET_BITS] |= 1 << (vertex % SET_BITS)
                stop = _keep_least(after, start, stop)
        after.first[vector + 1] = stop


@kernel_part
def _keep_least(sets: FreeSets, start: int, fresh: int) -> int:
    """Add the set ``fresh`` to those from ``start``, and drop any that contains another. Return their end."""
    for old in range(start, fresh):
        if _contains(sets, fresh, old):
            return fresh
    stop = start
    for each in range(start, fresh + 1):
        if each == fresh or not _contains(sets, each, fresh):
            for w in range(sets.words):
                sets.bits[stop * sets.words + w] = sets.bits[each * sets.words + w]
            stop += 1
    return stop


@kernel_part
def _contains(sets: FreeSets, larger: int, smaller: int) -> bool:
    outside = 0
    for w in range(sets.words):
        outside |= sets.bits[smaller * sets.words + w] & ~sets.bits[larger * sets.words + w]
    return not outside


def choose_moves(moves: Moves, sets: FreeSets, distance: Array, is_met: Array, chosen: Moves) -> None:
    """Greedily choose moves so that every free set has the vertex of one. ``is_met`` starts as zeros.

    A tie goes to the greatest ``distance``, since outer vertices are the cheapest to fire.
    """
    count = 0
    for vector in range(len(moves.first) - 1):
        chosen.first[vector] = count
        start, stop = sets.first[vector], sets.first[vector + 1]
        unmet = stop - start
        while unmet:
            best = best_score = 0
            for move in range(moves.first[vector], moves.first[vector + 1]):
                score = distance[moves.vertex[move]]
                for each in range(start, stop):
                    if not is_met[each] and _has(sets, each, moves.vertex[move]):
                        score += len(distance)
                if score > best_score:
                    best, best_score = move, score
            for each in range(start, stop):
                if not is_met[each] and _has(sets, each, moves.vertex[best]):
                    is_met[each] = 1
                    unmet -= 1
            chosen.vertex[count], chosen.source[count] = moves.vertex[best], moves.source[best]
            count += 1
        chosen.first[vector + 1] = count


@kernel_part
def _has(sets: FreeSets, each: int, vertex: int) -> int:
    return int(sets.bits[each * sets.words + vertex // SET_BITS] >> (vertex % SET_BITS)) & 1
