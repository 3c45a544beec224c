"""The JSON keys that say which game or family a result is about. Every result takes them from here."""

from typing import Any

from chiptree.boards.board import Board
from chiptree.core.lazy import length
from chiptree.families.family import Family, frame_of
from chiptree.game.configuration import Places, Site
from chiptree.game.plays import start_fields as start_fields
from chiptree.game.state import State, heights
from chiptree.game.unlabeled import resting_places
from chiptree.outcomes.family import Outcomes
from chiptree.strategies.family import Strategies

LISTED = 4096  # places or chips; a longer list is null


def game_fields(board: Board | None, places: Places) -> dict[str, Any]:
    if board is None:
        return {"board": None, "chips": length(places), "places": None}
    return {"board": board.saved_form(places), "chips": len(places), "places": list(map(board.name, places))}


def place_fields(board: Board | None, places: Places) -> dict[str, Any]:
    """Give the same keys for places that may be too many to list."""
    if length(places) <= LISTED:
        return game_fields(board, places)
    return game_fields(board, ()) | {"chips": length(places), "places": None}


def site_fields(where: Site | Family, first_chip: int) -> dict[str, Any]:
    site = frame_of(where).site if isinstance(where, Family) else where
    return place_fields(site.board, site.places) | start_fields(site.starts, first_chip)


def family_fields(family: Family, first_chip: int) -> dict[str, Any]:
    """Name one of the paper's families by k and n, and any other by its board, places and start."""
    if isinstance(family, Strategies | Outcomes):
        over = "strategies" if isinstance(family, Strategies) else "outcomes"
        return {"k": family.k, "n": family.n, "over": over}
    return site_fields(family, first_chip)


def places_of(board: Board, start: int | State) -> Places:
    """Find where the chips of a game come to rest."""
    return (
        resting_places(board, heights(start))
        if isinstance(start, State)
        else Site.at_rest(board, start).places
    )


def place_name(board: Board | None, place: Any) -> str:
    return str(place) if board is None else board.name(place)
