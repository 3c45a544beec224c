"""How a further file, or typed places, must fit a family. None of this looks at a member."""

from chiptree.boards.board import Board
from chiptree.families.family import Family, frame_of
from chiptree.families.frame import same_places
from chiptree.families.parts import places_of
from chiptree.game.state import State


def origin_of(family: Family) -> State | Board | None:
    """Return what a list is read on, so as to lie where a family does: its first start, or else its board."""
    return next(iter(frame_of(family).site.starts), family.board)


def require_places(family: Family, text: str) -> None:
    places_of(frame_of(family).site, text)


def require_fit(family: Family, other: Family, is_union: bool) -> None:
    frame_of(family).require_fit(frame_of(other), is_union)


def lie_apart(family: Family, other: Family) -> bool:
    """Tell whether two families both have a board, but not the same places on it."""
    on_boards = family.board is not None and other.board is not None
    return on_boards and not same_places(frame_of(family).site, frame_of(other).site)
