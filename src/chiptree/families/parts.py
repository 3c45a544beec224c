"""Parts of a board: the ways to name some of a family's places."""

from collections import Counter
from collections.abc import Iterable, Sequence, Set
from itertools import chain, islice
from typing import SupportsIndex

from chiptree.boards.board import follows
from chiptree.boards.tree import Leaves, Tree
from chiptree.boards.undirected_tree import UndirectedTree
from chiptree.core import limits
from chiptree.core.checks import several
from chiptree.core.errors import InputError
from chiptree.core.integers import below, brief, excerpt, parse_integer
from chiptree.core.lazy import length
from chiptree.game.configuration import Site

Part = str | Iterable[SupportsIndex]

_FORMS = "indices from 0 such as 0..6 or 0,2,4; or leaves; or under:VERTEX"


def places_of(site: Site, part: Part) -> tuple[int, ...]:
    """List the places of a part, and refuse none at all, one that does not exist, or one that repeats."""
    named = _spelled(site, part.strip()) if isinstance(part, str) else several(part, "the places", _FORMS)
    size = length(site.places)
    places = [below(place, size, "place") for place in islice(named, limits.LISTED_LEAVES + 1)]
    limits.require(len(places), limits.LISTED_LEAVES, "a pattern would have at least {} chips", "Take fewer.")
    if not places:
        raise InputError(f"no place is named; give {_FORMS}")
    ((place, times),) = Counter(places).most_common(1)
    if times > 1:
        raise InputError(f"place {brief(place)} is named {times} times; name each once")
    return tuple(sorted(places) if isinstance(part, Set) else places)


def _spelled(site: Site, text: str) -> Iterable[int]:
    if text == "leaves":
        return _leaves(site)
    if text.startswith("under:"):
        return _under(site, text.removeprefix("under:").strip())
    return chain.from_iterable([_span(word) for word in text.split(",") if text])


def _span(word: str) -> range:
    """Read A, or A..B with both ends included."""
    try:
        ends = [parse_integer(end.strip(), "a place") for end in word.split("..", 1)]
    except InputError:
        raise InputError(f"'{excerpt(word)}' names no places; give {_FORMS}") from None
    if ends[0] > ends[-1]:
        raise InputError(f"the range {excerpt(word)} runs backward; write the smaller place first")
    return range(ends[0], ends[-1] + 1)


def _leaves(site: Site) -> Sequence[int]:
    """List the places of the vertices under which no other vertex holds a chip."""
    _tree(site)
    if isinstance(site.places, Leaves):
        return range(site.places.size)
    above = {path[:depth] for path in site.places for depth in range(len(path))}
    return [place for place, path in enumerate(site.places) if path not in above]


def _under(site: Site, name: str) -> Sequence[int]:
    """List the places on a vertex and under it."""
    tree = _tree(site)
    if not name:
        raise InputError("name a vertex after under:, as in under:1")
    if isinstance(site.places, Leaves):
        return site.indices_at(name)
    top = tree.vertex(name)
    if not (places := [place for place, path in enumerate(site.places) if path[: len(top)] == top]):
        raise InputError(f"no chip rests on or under vertex {tree.name(top)}")
    return places


def _tree(site: Site) -> Tree | UndirectedTree:
    board = site.board
    if follows(board, Tree) or follows(board, UndirectedTree):
        return board
    raise InputError(
        "leaves and under:VERTEX are for the tree and the undirected tree, but these chips lie on "
        f"{'no board' if board is None else f'the {board}'}; give indices from 0, such as 0..6 or 0,2,4"
    )
