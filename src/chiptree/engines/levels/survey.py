"""Count a game's firing vectors before any state is made, and refuse a game that has too many."""

from typing import NamedTuple

from chiptree.core import limits
from chiptree.core.errors import TooLargeError
from chiptree.engines.levels.growth import in_bytes
from chiptree.engines.levels.problem import Problem
from chiptree.engines.levels.vectors import VectorLevel
from chiptree.runtime import progress

RANDOM_PLAY = "Use fewer chips, or look at random plays (`random_plays`)"

_FORESEEN_FROM = 2**17  # vectors; a game of fewer is never refused by an estimate
_A_MOVE = 48  # bytes, while a level is planned
_AN_ENTRY = 8  # bytes for one vertex of one vector


class Survey(NamedTuple):
    """The firing vectors to be made on each level from the first on, and the bytes that planning holds."""

    widths: list[int]
    size: int


def surveyed(problem: Problem, memory: int, most: int, instead: str = RANDOM_PLAY) -> Survey:
    """Count all firing vectors, of which there may be ``most``. ``instead`` ends an error."""
    level, widths, total, size = VectorLevel.start(problem), [1], 1, 0
    with progress.task("Planning", problem.levels) as advance:
        while level.number < problem.levels:
            size = max(size, _AN_ENTRY * level.firings.size + _A_MOVE * level.move_count())
            require_room(size, memory, widths, problem.levels, instead)
            moves = level.every_move()
            widths.append(moves.first.size - 1)
            total += widths[-1]
            limits.require(widths[-1], limits.LEVEL_VECTORS, "one level has {} firing vectors", instead)
            limits.require(total, most, "the game has at least {} firing vectors", instead)
            if total >= _FORESEEN_FROM:
                what = "by a low estimate, the game has {} firing vectors"
                limits.require(foreseen(widths, problem.levels), most, what, instead)
            entries = level.firings.size + widths[-1] * len(problem.targets)
            size = max(size, _AN_ENTRY * entries + _A_MOVE * moves.vertex.size)
            require_room(size, memory, widths, problem.levels, instead)
            level = level.after(moves)
            advance(1)
    return Survey(widths[1:], size)


def foreseen(widths: list[int], levels: int) -> int:
    """Estimate from below the vectors of all levels, from those of levels 0, 1, and so on.

    On the boards that chiptree ships, a level that has grown is followed by wider ones, on average, until as
    many levels are left as have passed.
    """
    has_grown = len(widths) > 1 and widths[-1] > widths[-2]
    ahead = max(0, levels - 2 * len(widths)) if has_grown else 0
    return sum(widths) + ahead * widths[-1]


def require_room(size: int, memory: int, widths: list[int], levels: int, instead: str) -> None:
    """Refuse to plan in more bytes than there are."""
    if size > memory:
        raise TooLargeError(
            f"by a low estimate, the game has {foreseen(widths, levels):,} firing vectors. Planning them "
            f"needs more than the {in_bytes(memory)} that `memory=` leaves. More memory may do. "
            f"Otherwise: {instead}"
        )
