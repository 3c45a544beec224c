"""A strategy, with a panel for each layer that has fired."""

from chiptree.boards.tree import Tree
from chiptree.drawing.views.panels import of_layers
from chiptree.drawing.views.pictures import picture_of
from chiptree.drawing.views.shown import Picture
from chiptree.drawing.views.view import Request, View
from chiptree.strategies.configuration import StableConfiguration


@View("layers", takes="strategy")
def show(c: StableConfiguration, request: Request) -> Picture:
    captions = ["Start", *(f"Layer {i} has fired by digit {place}" for i, place in enumerate(c.strategy, 1))]
    panels = [of_layers(c, [depth], request.chip, caption) for depth, caption in enumerate(captions)]
    return picture_of(request, Tree(c.k), panels)
