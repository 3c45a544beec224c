"""A second opinion: the search on OxiDD's binary decision diagrams, with none of chiptree's engines.

    python benchmarks/oxidd_search.py UndirectedTree 6 43

prints the stable configurations and the states. A chip has a few bits for its vertex, and a vertex one
relation between the bits before and after its move.
"""

import sys
from collections import Counter
from functools import cache, reduce

from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import BooleanOperator

import chiptree as ct


def vertices_reached(board, chips):
    """Play the unlabeled game one move at a time."""
    piles = Counter({board.root: chips})
    while ready := [vertex for vertex, count in piles.items() if 0 < len(board.targets(vertex)) <= count]:
        piles[ready[0]] -= len(board.targets(ready[0]))
        piles.update(board.targets(ready[0]))
    return list(piles)


def search(board, chips, threads=2):
    numbers = {vertex: number for number, vertex in enumerate(vertices_reached(board, chips))}
    bits = max(1, (len(numbers) - 1).bit_length())
    manager = BDDManager(2**27, 2**23, threads)
    manager.add_vars(2 * chips * bits)
    before = range(0, 2 * chips * bits, 2)  # each bit stands just above its value after the move
    all_before = reduce(BDDFunction.__and__, map(manager.var, reversed(before)))
    rename = BDDFunction.make_substitution([(bit + 1, manager.var(bit)) for bit in before])

    def lies(chip, vertex, after):
        variables = [manager.var(2 * (chip * bits + i) + after) for i in range(bits)]
        return reduce(
            BDDFunction.__and__, [v if numbers[vertex] >> i & 1 else ~v for i, v in enumerate(variables)]
        )

    @cache
    def relation(vertex):
        targets = board.targets(vertex)
        rest = [manager.false()] * len(targets) + [manager.true()]  # by how many chips were sent
        for chip in reversed(range(chips)):
            own = before[chip * bits : (chip + 1) * bits]
            stays = reduce(BDDFunction.__and__, [manager.var(bit).equiv(manager.var(bit + 1)) for bit in own])
            sent = [
                lies(chip, vertex, 0) & lies(chip, target, 1) & rest[i + 1]
                for i, target in enumerate(targets)
            ]
            rest = [stays & kept | moved for kept, moved in zip(rest, [*sent, manager.false()], strict=True)]
        return rest[0]

    def size(states):
        return states.sat_count(2 * chips * bits) >> (chips * bits)

    start = reduce(BDDFunction.__and__, [lies(chip, board.root, 0) for chip in reversed(range(chips))])
    level, states = {(): (Counter({board.root: chips}), start)}, 1
    while True:
        following = {}
        for fired, (piles, here) in level.items():
            for vertex in [
                vertex for vertex, count in piles.items() if 0 < len(board.targets(vertex)) <= count
            ]:
                after = piles + Counter(board.targets(vertex))
                after[vertex] -= len(board.targets(vertex))
                image = here.apply_exists(BooleanOperator.AND, relation(vertex), all_before).substitute(
                    rename
                )
                key = tuple(sorted((*fired, numbers[vertex])))
                following[key] = after, following[key][1] | image if key in following else image
        if not following:
            return sum(size(stable) for _, stable in level.values()), states
        level = following
        states += sum(size(reached) for _, reached in level.values())


if __name__ == "__main__":
    kind, *parameters, count = sys.argv[1:]
    print(*search(getattr(ct, kind)(*map(int, parameters)), int(count)))
