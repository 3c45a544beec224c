"""chiptree firings: find which firings come before which in every play, and count the plays."""

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.games import NamedGame
from chiptree.cli.options.searches import Memory
from chiptree.cli.options.sweeps import SweepDestination, sweeping


@sweeping
def firings(
    *, named: NamedGame, memory: Memory = None, first_chip: opt.FirstChip = 0, out: SweepDestination
) -> None:
    """Find which firings come before which in every play, and count the plays.

    A range A..B[:STEP] for -k or --chips gives a row for each game.

    \b
    Examples:
      chiptree firings line --chips 7
      chiptree firings undirected-tree --chips 15 --format json
      chiptree firings line --chips 2..10
    """
    out.send(ct.firing_order(*named.game(), memory=memory), first_chip)
