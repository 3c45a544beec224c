"""A strategy in one panel, with every chip at every vertex that it passes."""

from chiptree.boards.tree import Tree
from chiptree.drawing.views.panels import of_layers
from chiptree.drawing.views.pictures import picture_of
from chiptree.drawing.views.shown import Picture
from chiptree.drawing.views.view import Request, View
from chiptree.strategies.configuration import StableConfiguration


@View("flow", takes="strategy")
def show(c: StableConfiguration, request: Request) -> Picture:
    return picture_of(request, Tree(c.k), [of_layers(c, range(c.n + 1), request.chip)])
