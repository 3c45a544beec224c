"""chiptree firings: find which firings come before which in every play, and count the plays."""

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import NamedGame
from chiptree.cli.options.searches import Memory
from chiptree.cli.output.destination import Destination


def firings(
    *, named: NamedGame, memory: Memory = None, first_chip: opt.FirstChip = 0, out: Destination
) -> None:
    """Find which firings come before which in every play, and count the plays.

    \b
    Examples:
      chiptree firings line --chips 7
      chiptree firings undirected-tree --chips 15 --format json
    """
    out.send(ct.firing_order(*named.game(first_chip), memory=memory), first_chip)
