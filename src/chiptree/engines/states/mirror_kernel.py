"""Reflect packed states by table look-up, several chips at a time."""

from numpy import uint64

from chiptree.core.arrays import Array
from chiptree.engines.states.kernels import Unrolled
from chiptree.runtime.jit import compiled


@compiled
def reflect(states: Array, words: Unrolled, images: Array, piece_bits: int, out: Array) -> None:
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
