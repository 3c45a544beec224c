"""Find a board by the name that commands and files give it. To add one, import its module here."""

import json
from typing import Any

from chiptree.boards import line, looped_line, quadrant, star, tree, undirected_tree  # noqa: F401
from chiptree.boards.board import Board, positions_of
from chiptree.boards.digraph import Digraph
from chiptree.boards.fragment import Fragment
from chiptree.boards.named import KINDS, parameters
from chiptree.core.errors import InputError
from chiptree.core.integers import described


def shipped_boards() -> dict[str, Any]:
    """Return the classes of the boards that chiptree ships, by their names."""
    return dict(sorted(KINDS.items()))


def takes(kind: str, parameter: str) -> bool:
    """Tell whether a shipped board has a parameter."""
    return parameter in parameters(KINDS[kind])


def from_saved_form(form: object) -> Board:
    """Rebuild a board from what `Board.saved_form` gave."""
    kind = _field(form, "type", str)
    assert isinstance(form, dict)
    if kind == Digraph.kind:
        return _listed_board(form)
    if kind not in KINDS:
        raise InputError(
            f"the file names an unknown board, {described(kind)}. If it is your own, give it as `board=`"
        )
    return KINDS[kind](**{name: _field(form, name, int, str, list) for name in parameters(KINDS[kind])})


def matching(board: Board, form: dict[str, Any]) -> Board:
    """Return the user's board, once it is seen to be the one that a file describes."""
    names = form.get("targets")
    try:
        own = board.saved_form([board.vertex(name) for name in names] if isinstance(names, dict) else [])
    except InputError as error:
        raise InputError(f"the file belongs to another board: {error}") from None
    for key, value in json.loads(json.dumps(own)).items():
        if key not in ("part_of", "positions") and json.dumps(form.get(key)) != json.dumps(value):
            raise InputError(f"the file belongs to another board than the {board}: they differ in '{key}'")
    return board


def stands_for(saved: Board, board: Board) -> bool:
    """Tell whether one board is what a file keeps of another: the same game, with names for vertices."""
    form = saved.saved_form(())
    if "part_of" in form and not isinstance(saved, Fragment):  # that form has only the root's edges
        return False
    try:
        matching(board, json.loads(json.dumps(form)))
    except InputError:
        return False
    return True


def _listed_board(form: dict[str, Any]) -> Board:
    """Rebuild a whole digraph, or the saved part of a user's board."""
    listed = _field(form, "targets", dict)
    targets = {name: list(map(str, _field(listed, name, list))) for name in listed}
    root = _field(form, "root", str)
    if "part_of" not in form:
        return Digraph(targets, root)
    points = _field(form, "positions", dict) if "positions" in form else {}
    if any(len(_field(points, name, list)) != 2 for name in points):
        raise InputError("the file's board is damaged: a position is not two numbers")
    fragment = Fragment(_field(form, "part_of", str), root, targets, points)
    positions_of(fragment, list(targets))
    return fragment


def _field(form: object, key: str, *types: type) -> Any:
    if not isinstance(form, dict) or type(form.get(key)) not in types:
        raise InputError(f"the file's board is damaged: {described(key)} is missing, or of the wrong type")
    return form[key]
