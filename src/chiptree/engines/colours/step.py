"""Make the coloured states of one firing vector from those of its sources.

A state is a row of words, in which each vertex has a field just wide enough for its pile. Any weight follows
in further words. Later vertices are more significant, and a move adds a constant. So each way to fire turns
sorted states into sorted states, and the sort that joins them has only to merge a few runs.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import comb
from typing import NamedTuple

import numpy as np

from chiptree.core.arrays import Array
from chiptree.engines.levels.stepper import Check, LastMove, Recipe, Stepper
from chiptree.engines.levels.weights import Residues

_WORD = 63  # bits used, so that no word is negative
_WIDEST_FIELD = 8
_COPIES = 4  # of the images, at the height of a step


class Field(NamedTuple):
    """Where the red chips of one vertex are counted."""

    word: int
    shift: int
    mask: int


def words_for(chips: int) -> int:
    """Count the words that hold any piles of so many chips. A field has no more bits than its pile chips."""
    return 1 if chips <= _WORD else -(-chips // (_WORD - _WIDEST_FIELD + 1))


@lru_cache(4096)
def fields_of(heights: tuple[int, ...]) -> list[Field]:
    """Lay the fields out, so that none straddles two words."""
    fields, word, shift = [], 0, 0
    for height in heights:
        width = height.bit_length()
        if shift + width > _WORD:
            word, shift = word + 1, 0
        fields.append(Field(word, shift, (1 << width) - 1))
        shift += width
    return fields


def pack(reds: Array, heights: tuple[int, ...]) -> Array:
    """Turn rows of red chips, one entry for each vertex, into rows of words."""
    states = np.zeros((len(reds), words_for(sum(heights))), np.int64)
    for column, field in zip(reds.T, fields_of(heights), strict=True):
        states[:, field.word] |= column.astype(np.int64) << field.shift
    return states


def unpack(states: Array, heights: tuple[int, ...]) -> Array:
    """Invert `pack`."""
    return np.stack([_read(states, field) for field in fields_of(heights)], axis=1)


class Merger(Stepper):
    """Keeps nothing between its steps."""

    def __init__(self, residues: Residues | None, allowance: int, check: Check | None) -> None:
        """``residues`` is None unless states have weights."""
        super().__init__(allowance, check)
        self._residues = residues

    def _made(self, recipe: Recipe, sources: Sequence[Array]) -> tuple[int, Array]:
        runs: list[Array] = []
        self.taken = sum(source.nbytes for source in sources)
        for move, source in zip(recipe.moves, sources, strict=True):
            for run in _images(source, move, recipe.heights, self._residues):
                runs.append(run)
                self.take(_COPIES * run.nbytes)
            self.go_on()
        rows = distinct(np.concatenate(runs), self._residues)
        return len(rows), rows


def distinct(rows: Array, residues: Residues | None) -> Array:
    """Sort states, and keep each once, with the sum of its weights. The argument is overwritten."""
    words = rows.shape[1] - (residues.lanes if residues else 0)
    if rows.shape[1] == 1:
        rows.ravel().sort(kind="stable")  # which finds the runs
    else:
        rows = rows[np.lexsort(rows.T[:words])]
    fresh = np.zeros(len(rows), bool)
    fresh[0] = True
    for column in rows.T[:words]:
        fresh[1:] |= column[1:] != column[:-1]
    if residues is None:
        return rows.compress(fresh, axis=0)
    sums = np.add.reduceat(rows[:, words:], np.flatnonzero(fresh))
    return np.hstack([rows[fresh, :words], residues.reduced(sums)])


def _images(
    source: Array, move: LastMove, heights: tuple[int, ...], residues: Residues | None
) -> Iterator[Array]:
    """For each number of red chips sent, yield the states that can send so many, after they have."""
    before, after = fields_of(move.heights), fields_of(heights)
    height, degree = move.height, len(move.targets)
    words = words_for(sum(heights))
    reds = _read(source, before[move.vertex])
    shifted = _in_other_fields(source, before, after, words)
    change = [0] * words
    for sent in range(degree + 1):
        possible = (reds >= sent) & (reds <= sent + (height - degree))
        if len(run := shifted.compress(possible, axis=0)):
            run[:, :words] += np.array([word % 2**64 for word in change], np.uint64).view(np.int64)
            if residues:
                ways = [comb(red, sent) * comb(height - red, degree - sent) for red in range(height + 1)]
                factors = np.array([residues.factor(move.factor * each) for each in ways])
                run[:, words:] = residues.times(run[:, words:], factors[reds[possible]])
            yield run
        if sent < degree:  # the red chips go to the first targets
            for vertex, by in (move.targets[sent], 1), (move.vertex, -1):
                change[after[vertex].word] += by << after[vertex].shift


def _in_other_fields(states: Array, before: list[Field], after: list[Field], words: int) -> Array:
    """Move each count to its new field, and all that go equally far at once.

    The count of the firing vertex may overflow its field, or the word. Taking its red chips away undoes that.
    """
    masks: dict[tuple[int, int, int], int] = {}
    for old, new in zip(before, after, strict=True):
        if old.mask:
            way = old.word, new.word, new.shift - old.shift
            masks[way] = masks.get(way, 0) | (old.mask << old.shift)
    moved, part = np.zeros_like(states), np.empty(len(states), np.int64)
    moved[:, words:] = states[:, words:]
    for (old_word, new_word, by), mask in masks.items():
        np.bitwise_and(states[:, old_word], mask, out=part)
        if by:
            (np.left_shift if by > 0 else np.right_shift)(part, abs(by), out=part)
        moved[:, new_word] += part
    return moved


def _read(states: Array, field: Field) -> Array:
    """Count the red chips on one vertex, in each state."""
    reds: Array = (states[:, field.word] >> field.shift).astype(np.uint8) & field.mask
    return reds
