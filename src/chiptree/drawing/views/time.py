"""A whole play in one picture: the vertices from left to right, and time downward."""

from dataclasses import replace

from chiptree.boards.board import in_reading_order
from chiptree.core import limits
from chiptree.drawing.views.pictures import style_of
from chiptree.drawing.views.shown import Panel, Timeline
from chiptree.drawing.views.view import Request, View
from chiptree.game.plays import Play


@View("time", has_panels=False)
def show(play: Play, request: Request) -> Timeline:
    board = play.start.board
    style = style_of(request, board, [Panel("", play.final.piles)])
    used = {*play.start.piles, *play.final.piles, *(move.vertex for move in play.moves)}
    limits.require(len(used), limits.DRAWN_VERTICES, "that is {} vertices to draw", "Use fewer chips.")
    vertices = tuple(in_reading_order(board, used or [board.root]))
    return Timeline(play, replace(style, vertices=vertices), request.caption)
