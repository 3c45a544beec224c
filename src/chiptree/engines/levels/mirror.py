"""Reflect packed states by table look-up, several chips at a time."""

from functools import lru_cache
from math import ceil

import numpy as np
from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.engines.levels.problem import Problem
from chiptree.runtime.jit import compiled

_PIECE_BITS = 10  # of a word, reflected by one look-up; so few that the tables stay in the cache


class Mirror:
    """Mirrors the board and reverses the labels, in states that `Problem.pack` made."""

    def __init__(self, problem: Problem) -> None:
        self._words = (0,) * problem.words  # Numba unrolls loops over a tuple's length
        self._images, self._piece_bits = _images(problem)

    def reflected(self, states: Array, out: Array) -> Array:
        """Write the images of some states to the start of a flat array, and return that part."""
        compiled(_reflect)(states.ravel(), self._words, self._images, self._piece_bits, out)
        return out[: states.size]


def _reflect(states: Array, words: tuple[int, ...], images: Array, piece_bits: int, out: Array) -> None:
    """Write each state's mirror image to ``out``.

    A word is cut into pieces of ``piece_bits`` bits. ``images[w, source, piece, value]`` is what that piece
    of word ``source`` gives to word ``w`` of the image, when it has that value.
    """
    width = len(words)
    piece_mask = (1 << piece_bits) - 1
    for i in range(states.size // width):
        for w in range(width):
            image = 0
            for source in range(width):
                unread = states[uint64(i * width + source)]
                for piece in range(images.shape[2]):
                    image |= images[w, source, piece, uint64(unread & piece_mask)]
                    unread >>= piece_bits
            out[uint64(i * width + w)] = image


@lru_cache(maxsize=4)
def _images(problem: Problem) -> tuple[Array, int]:
    """Tabulate what each piece of each word becomes in the mirror image; also return the bits of a piece.

    Where chip c is on vertex v, the image has chip N-1-c on the mirror of v. `_reflect` reads the table.
    """
    chips_a_piece = max(1, _PIECE_BITS // problem.bits)
    piece_bits = chips_a_piece * problem.bits
    pieces_a_word = ceil(min(problem.chips, problem.per_word) / chips_a_piece)
    piece_values = np.arange(1 << piece_bits)
    images = np.zeros((problem.words, problem.words, pieces_a_word, piece_values.size), np.int64)
    if problem.mirror:
        field_mask = (1 << problem.bits) - 1
        mirror = np.zeros(field_mask + 1, np.int64)  # padded to every value of a field
        mirror[: len(problem.mirror)] = problem.mirror
        for chip in range(problem.chips):
            word, field = divmod(chip, problem.per_word)
            piece, field_in_piece = divmod(field, chips_a_piece)
            image_word, image_field = divmod(problem.chips - 1 - chip, problem.per_word)
            vertices = (piece_values >> (field_in_piece * problem.bits)) & field_mask
            images[image_word, word, piece] |= mirror[vertices] << (image_field * problem.bits)
    return images, piece_bits
