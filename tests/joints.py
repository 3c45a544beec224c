"""Random chains of features, each compared with plain play. A seed fixes the whole case.

A case draws a board and a start, and asks every question of that game. It then makes a family by filters, set
operations, saving and loading, keeps a plain set beside it, and asks every question of that. It does the
same again with the patterns that some of the places hold.

`make test` runs the first few seeds, in test_joints.py. `make fuzz` runs this file on fresh ones.
"""

import io
import json
import operator
import pickle
import random
import sys
import time
import traceback
from collections import Counter
from contextlib import ExitStack, contextmanager, redirect_stderr
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import numpy as np
import reference
from reference import STATISTICS, Leap

import chiptree as ct
from chiptree.boards.fragment import Fragment
from chiptree.cli.main import run
from chiptree.core import limits
from chiptree.engines.chances import engine as chance_engine
from chiptree.engines.colours import engine as colour_engine
from chiptree.engines.diagrams import engine as diagram_engine
from chiptree.runtime import jit

PATHS = ("small", "compiled")
MOST_STATES = 400
MOST_MOVES = 40
OPERATIONS = {"&": operator.and_, "|": operator.or_, "-": operator.sub, "^": operator.xor}
COMPARISONS = operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt


# Boards and starts.


class Shuffled:
    """Mixed into a board, it reads the vertices in an order that its salt fixes."""

    def reading_key(self, vertex):
        return random.Random(f"{self.salt} {vertex}").random()


class Renamed:
    def name(self, vertex):
        return f"v{super().name(vertex)}"


class ShuffledTree(Shuffled, ct.Tree): ...


class ShuffledUndirectedTree(Shuffled, ct.UndirectedTree): ...


class ShuffledLine(Shuffled, ct.Line): ...


class ShuffledStar(Shuffled, ct.Star): ...


class ShuffledDigraph(Shuffled, ct.Digraph): ...


class RenamedTree(Renamed, ct.Tree): ...


class RenamedLine(Renamed, ct.Line): ...


class SameTree(ct.Tree): ...


def random_targets(rng):
    """Draw any small digraph, or else a tree with parallel edges and perhaps edges back."""
    size = rng.randint(2, 6)
    if rng.random() < 0.5:
        targets = {v: [rng.randrange(size) for _ in range(rng.randint(0, 3))] for v in range(size)}
        targets[0] = [*targets[0][:2], size - 1, rng.randrange(size)]
    else:
        targets = {v: [] for v in range(size)}
        for v in range(1, size):
            parent = rng.choice([u for u in range(v) if len(targets[u]) < 3])
            targets[parent] += [v] * rng.choice([1, 1, 2])
            targets[v] += [parent] * (rng.random() < 0.2)
    spelled = rng.choice([int, "abcdef".__getitem__, lambda v: (v, 0)])
    return {spelled(v): [spelled(end) for end in rng.sample(ends, len(ends))] for v, ends in targets.items()}


def random_board(rng):
    k = rng.choice([2, 2, 3])
    built_in = [ct.Tree(k), ct.Tree(2), ct.UndirectedTree(k), ct.Line(), ct.Star(k), ct.Quadrant()]
    built_in += [ct.LoopedLine(), ct.LoopedLine([0, 1])]
    digraphs = [ct.Digraph(random_targets(rng))]
    own = [ShuffledTree(k), ShuffledUndirectedTree(k), ShuffledLine(), ShuffledStar(k)]
    own += [ShuffledDigraph(random_targets(rng)), RenamedTree(k), RenamedLine(), SameTree(k), Leap()]
    board = rng.choice(rng.choice([built_in, digraphs, own]))
    if isinstance(board, Shuffled):
        vars(board)["salt"] = rng.randrange(100)
    return board


def random_start(rng, board):
    size = rng.choice([0, 1, 2, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 8, 8, 9])
    chips = range(size)
    if rng.random() < 0.25:
        chips = rng.choice([range(1, size + 1), rng.sample([*range(20), 10**30], size)])
    near = [board.root]
    if rng.random() < 0.4:
        near += [board.root, *board.targets(board.root)]
    piles = {}
    for chip in chips:
        piles.setdefault(rng.choice(near), []).append(chip)
    return ct.State(board, piles)


def small_levels(start):
    """List the levels of a game, or return None if it is endless or too large for plain play."""
    levels, states = [], 0
    for level in reference.levels(start.board, start):
        levels.append(level)
        states += len(level)
        if states > MOST_STATES or len(levels) > MOST_MOVES:
            return None
    return levels


def random_game(rng):
    """Return a start, and its levels. One that has a single stable configuration is mostly passed over."""
    while True:
        start = random_start(rng, random_board(rng))
        levels = small_levels(start)
        if levels and (len(levels[-1]) > 1 or rng.random() < 0.15):
            return start, levels


def as_argument(rng, start):
    """Name the usual start by its number of chips, as most callers do."""
    size = len(start.configuration)
    return size if start == ct.State.initial(start.board, size) and rng.random() < 0.8 else start


def named(state):
    return {state.board.name(vertex): pile for vertex, pile in state.piles.items()}


def assert_is_play(play, starts, member):
    assert named(play.start) in map(named, starts)
    end = ct.replay(play.start, play.moves).final
    assert end == play.final and end.is_stable and end.configuration == member


# Questions about a game.


def parents_in(start, levels):
    """Map each vertex that the game reaches to its parent; None unless it is played on a tree."""
    board = start.board
    fired = {move.vertex for level in levels for state in level for move in state.legal_moves()}
    order, parent = [board.root], {}
    for vertex in order:
        for child in dict.fromkeys(board.targets(vertex) if vertex in fired else ()):
            if child not in order:
                order.append(child)
                parent[child] = vertex
            elif child not in (vertex, parent.get(vertex)):
                return None
    return parent if set(start.piles) <= set(order) else None


def check_game(rng, start, levels, path, folder):
    board, chips = start.board, as_argument(rng, start)
    members = sorted(state.configuration for state in levels[-1])
    labels = sorted(start.configuration)

    engines = ["auto", "diagrams"] if path == "small" else ["auto", "diagrams", "states", "states"]
    options = {"engine": rng.choice(engines), "threads": rng.choice([1, 2, 3])}
    if options["engine"] == "states":
        options |= {"symmetry": rng.random() < 0.5, "shard_size": rng.choice([None, 64])}
    if rng.random() < 0.15:
        options["checkpoint"] = folder / "checkpoint"
        ct.exhaustive_search(board, chips, **options)
    found = ct.exhaustive_search(board, chips, **options)
    widths = list(map(len, levels))
    assert list(found.configurations()) == members
    assert (found.states, found.widest_level, found.move_count) == (sum(widths), max(widths), len(widths) - 1)
    assert set(ct.state_graph(board, chips).states) == set().union(*levels)

    order = ct.forced_order(board, chips)
    reference.assert_is_the_order_of(order, members)
    if len(labels) > 1:
        i, j = rng.sample(range(len(labels)), 2)
        against = order.counterexample(i, j)
        assert (against is None) == all(member[i] < member[j] for member in members)
        if against:
            assert_is_play(against, [start], against.final.configuration)
            assert against.final.configuration[i] > against.final.configuration[j]
    if (parent := parents_in(start, levels)) is not None:
        verdict = order.ballot()
        assert verdict.holds == all(reference.ballot_holds(member, parent) for member in members)
        assert verdict.holds or not reference.ballot_holds(verdict.counterexample["configuration"], parent)

    proved = ct.count_bounds(board, chips)
    assert 1 <= proved.lower <= len(members) <= proved.upper
    narrowed = ct.count_bounds(board, chips, budget=3600)
    assert narrowed.lower == narrowed.upper == len(members)

    protocol = rng.choice(["moves", "vertices", "plays"])
    weights = reference.chances(board, start, protocol)
    expected = {member: weight / sum(weights.values()) for member, weight in weights.items()}
    assert dict(ct.chances(board, chips, protocol)) == expected
    firings = ct.firing_order(board, chips)
    assert len(firings.firings) == len(levels) - 1
    assert protocol != "plays" or firings.plays == sum(weights.values())
    swept = ct.sweep(lambda threads: ct.reachable(board, chips, threads=threads), threads=range(1, 3))
    assert swept.to_table().rows == [(1, len(members)), (2, len(members))]
    close = ct.chances(board, chips, protocol, approximate=True)
    assert all(
        close.interval(member)[0] <= expected[member] <= close.interval(member)[1] for member in members
    )
    assert list(map(list, ct.landing_chances(board, chips, protocol).rows)) == [
        [sum(chance for member, chance in expected.items() if member[place] == chip) for chip in labels]
        for place in range(len(labels))
    ]
    assert set(ct.random_plays(board, chips, 20, protocol, seed=rng.randrange(99))) <= set(members)

    played = ct.play(board, chips, seed=rng.randrange(99))
    ct.save_play(played, folder / "play.json", first_chip=rng.randrange(2))
    for loaded in ct.load_play(folder / "play.json"), ct.load_play(folder / "play.json", board=board):
        assert_is_play(loaded, [start], played.final.configuration)
    if labels and chips is not start:
        laid = ct.Configuration(played.final.configuration, board)
        assert tuple(laid.places) == tuple(played.final.configuration.places)
        for vertex, pile in played.final.piles.items():
            assert set(pile) <= set(laid.chips_at(board.name(vertex))) == set(chips_under(laid, vertex))


# Chains of families.


@dataclass(frozen=True)
class Pair:
    """A family, and the plain set that it must equal. The members in ``playable`` must have a witness."""

    family: ct.Family
    members: frozenset
    playable: frozenset
    how: str

    def keeping(self, family, test, how):
        members = frozenset(filter(test, self.members))
        return Pair(family, members, self.playable & members, f"{self.how}.{how}")


def is_directed_tree(board):
    return isinstance(board, ct.Tree)


def chips_under(member, vertex, places=None, board=None):
    """List the chips on a vertex; on the directed tree, those under it too."""
    deep = is_directed_tree(board or member.board)
    places = member.places if places is None else places
    return [c for c, at in zip(member, places, strict=True) if (at[: len(vertex)] if deep else at) == vertex]


def renumbered(member):
    return [sorted(member).index(chip) for chip in member]


def value(name, member):
    return STATISTICS[name](renumbered(member))


class Chain:
    """Makes families on the places of one game, and checks each."""

    def __init__(self, rng, start, levels, folder):
        self.rng, self.folder, self.board = rng, folder, start.board
        self.starts, self.levels = [start], levels
        self.chips = sorted(start.configuration)
        self.places = tuple(next(iter(levels[-1])).configuration.places)

    def any_order(self):
        """Lay the chips on the places at random, with each pile increasing."""
        chips = self.rng.sample(self.chips, len(self.chips))
        return tuple(
            c for _, c in sorted((self.places.index(v), c) for v, c in zip(self.places, chips, strict=True))
        )

    def any_start(self):
        """Take the game's start, or else relabel one of its states: that rests on the same places."""
        if self.rng.random() < 0.5:
            return self.starts[0]
        state = self.rng.choice(sorted(self.rng.choice(self.levels), key=repr))
        label = dict(zip(self.chips, self.rng.sample(self.chips, len(self.chips)), strict=True))
        self.starts.append(ct.State(self.board, {v: map(label.get, pile) for v, pile in state.piles.items()}))
        return self.starts[-1]

    def source(self):
        rng, start = self.rng, self.any_start()
        reached = frozenset(
            tuple(state.configuration) for state in reference.stable_states(self.board, start)
        )
        kind = rng.choice(["search", "search", "search", "list", "bare list"])
        if kind == "search":
            family = ct.reachable(self.board, as_argument(rng, start))
            if isinstance(family, ct.Outcomes) and rng.random() < 0.4:
                family = ct.Strategies(family.k, family.n, rng.choice(["strategy", "configuration"]))
                reached = frozenset(tuple(reference.played(family.k, tuple(c.strategy))) for c in family)
            return Pair(family, reached, reached, f"{type(family).__name__}({named(start)})")
        listed = [*rng.choices(sorted(reached), k=rng.randint(0, 8)), self.any_order(), self.any_order()]
        if kind == "bare list":
            return Pair(ct.family_of(listed), frozenset(listed), frozenset(), f"family_of({listed})")
        where = start if as_argument(rng, start) is start else self.board
        how = f"family_of({listed}, {named(start)})"
        return Pair(ct.family_of(listed, where), frozenset(listed), reached.intersection(listed), how)

    def made(self, steps):
        pair = self.source()
        for _ in range(steps):
            step = self.rng.choice([self.filtered, self.combined, self.combined, self.saved, self.copied])
            pair = step(pair)
            assert pair.family.count == len(pair.members) and set(pair.family) == pair.members, pair.how
        return pair

    def filtered(self, pair):
        rng, family = self.rng, pair.family
        some = rng.choice(sorted(pair.members) or [self.any_order()])
        kind = rng.choice(["value", "value", "pattern", "chip", "function"])
        if kind == "value":
            name = rng.choice(list(STATISTICS))
            near = value(name, some)
            stepped = range(near - rng.randint(0, 9), near + rng.randint(0, 9), rng.randint(1, 4))
            wanted = rng.choice([[near], {near, near + 2}, range(near + 1), range(near, 10**30), stepped])
            wanted = stepped[::-1] if rng.random() < 0.1 else wanted
            kept = family.where(**{name: wanted})
            return pair.keeping(kept, lambda c: value(name, c) in wanted, f"where({name}={wanted})")
        if kind == "pattern":
            pattern, wanted = (
                rng.choice(["1", "21", "123", "321", "132", "231", "4321", "2143"]),
                rng.random() < 0.5,
            )
            kept = family.containing(pattern) if wanted else family.avoiding(pattern)
            entries = list(map(int, pattern))
            return pair.keeping(
                kept, lambda c: reference.contains(c, entries) == wanted, f"has({pattern}, {wanted})"
            )
        if kind == "chip" and self.chips and family.board is not None:
            chip, vertex = rng.choice(list(zip(some, self.places, strict=True)))
            kept = family.placing({chip: self.board.name(vertex)})
            return pair.keeping(
                kept, lambda c: chip in self.chips_on(family, c, vertex), f"placing({chip}@{vertex})"
            )
        kept = family.where(lambda c: tuple(c) >= some)
        return pair.keeping(kept, lambda c: c >= some, f"where(>= {some})")

    def chips_on(self, family, member, vertex):
        """A saved part of a user's tree does not know that it is one."""
        return chips_under(member, vertex, self.places, family.board)

    def combined(self, pair):
        one, other = self.rng.sample([pair, self.made(self.rng.randint(0, 1))], 2)
        for compare in COMPARISONS:
            assert compare(one.family, other.family) == compare(one.members, other.members), (
                one.how,
                other.how,
            )
        sign = self.rng.choice("&||-^")
        boards = one.family.board, other.family.board
        if all(isinstance(board, Fragment) for board in boards) and boards[0] != boards[1]:
            sign = "&"  # the files of two games keep different parts of a user's board, and cannot be joined
        members = OPERATIONS[sign](one.members, other.members)
        playable = one.playable | other.playable if sign in "|^" else one.playable
        family = OPERATIONS[sign](one.family, other.family)
        return Pair(family, members, playable & members, f"({one.how} {sign} {other.how})")

    def saved(self, pair):
        family, path = pair.family, self.folder / "family.npz"
        ct.save_family(family, path)
        board = self.rng.choice([None, family.board])
        loaded = ct.load_family(path, board=board)
        assert list(loaded) == list(family), pair.how
        if family.board is not None:
            assert list(map(loaded.board.name, loaded.places)) == list(map(self.board.name, self.places))
            for member in self.some(family, 4):
                assert (loaded.witness(member) is None) == (family.witness(member) is None), pair.how
        return replace(pair, family=loaded, how=f"load({pair.how}, board={board})")

    def copied(self, pair):
        if pair.members and self.rng.random() < 0.5:
            return replace(pair, family=ct.family_of(list(pair.family)), how=f"relisted({pair.how})")
        return replace(pair, family=pickle.loads(pickle.dumps(pair.family)), how=f"pickled({pair.how})")

    def some(self, members, most):
        return self.rng.sample(list(members), min(most, len(members)))

    def check(self, pair):
        listed = [tuple(member) for member in pair.family]
        assert sorted(listed) == sorted(pair.members)
        for question in self.ranks, self.statistics, self.landings, self.plays, self.command:
            try:
                question(pair, listed)
            except Exception as error:
                error.add_note(f"asked of {pair.how} on the {self.board!r}")
                raise

    def ranks(self, pair, listed):
        rng, family = self.rng, pair.family
        assert list(family.chips) == self.chips and bool(family) == bool(listed)
        for rank in self.some(range(len(listed)), 5):
            assert family.unrank(rank) == family[rank] == listed[rank] and family.rank(listed[rank]) == rank
        for candidate in self.any_order(), tuple(rng.sample(self.chips, len(self.chips))):
            assert (candidate in family) == (candidate in pair.members)
        start, stop = sorted(rng.randint(0, len(listed)) for _ in range(2))
        rows = [row for block in family.blocks(start, stop) for row in block.tolist()]
        assert rows == list(map(renumbered, listed[start:stop]))
        assert list(family[start:stop:2]) == listed[start:stop:2]
        if listed:
            drawn = list(family.samples(6, seed=start))
            rows = [row for block in family.sample_blocks(6, seed=start) for row in block.tolist()]
            assert set(drawn) <= pair.members and rows == list(map(renumbered, drawn))
        bound = self.any_order()
        verdict = ct.check_conjecture(lambda member: tuple(member) < bound, family)
        failing = [member for member in listed if member >= bound]
        assert verdict.counterexample == ({"configuration": failing[0]} if failing else None)
        assert verdict.cases == (listed.index(failing[0]) if failing else len(listed))

    def statistics(self, pair, listed):
        family, names = pair.family, self.rng.sample(list(STATISTICS), 2)
        assert ct.distribution(family, names) == Counter(tuple(value(n, c) for n in names) for c in listed)
        asked = [(name, [value(name, member) for member in listed]) for name in STATISTICS]
        scale = self.rng.choice([1, -3, 2**55, 2**61, 2**63, -(2**63), 10**30])
        moved = ct.Statistic(
            "moved",
            lambda rows: [scale * sum(abs(c - i) for i, c in enumerate(row)) for row in rows.tolist()],
            gain=lambda put: [scale * abs(put.chip - place) for place in put.place.tolist()],
        )
        asked.append((moved, [moved.of_rows(np.array([renumbered(member)]))[0] for member in listed]))
        for statistic, values in asked:
            assert ct.distribution(family, statistic) == Counter(values), statistic
            if not listed:
                continue
            mean = Fraction(sum(values), len(values))
            moments, ends = ct.moments(family, statistic), ct.extremes(family, statistic)
            assert (moments.mean, moments.variance) == (
                mean,
                sum((v - mean) ** 2 for v in values) / len(values),
            )
            assert (
                (moments.least, moments.greatest) == (ends.least, ends.greatest) == (min(values), max(values))
            )
            assert values[listed.index(ends.least_witness)] == min(values)
            assert values[listed.index(ends.greatest_witness)] == max(values)
        ct.register_statistic(moved)
        near = self.rng.choice(values or [0])
        for wanted in (
            {near, -1},
            range(near, 10**40),
            range(-(10**40), near),
            range(near, near + 9 * scale, 4 * scale),
        ):
            kept = {member for member, found in zip(listed, values, strict=True) if found in wanted}
            assert set(family.where(moved=wanted)) == kept, wanted

    def landings(self, pair, listed):
        family, size = pair.family, len(self.chips)
        table = [
            [sum(member[place] == chip for member in listed) for chip in self.chips] for place in range(size)
        ]
        assert list(map(list, ct.landing_counts(family).rows)) == table
        if not size:
            return
        chip, place = self.rng.choice(self.chips), self.rng.randrange(size)
        assert list(family.landing_places(chip)) == sorted({member.index(chip) for member in listed})
        having = [member for member in listed if member[place] == chip]
        assert family.landing_witness(chip, place) in (having or [None])
        if family.board is not None:
            vertex, name = self.places[place], self.board.name(self.places[place])
            reaching = {chip for member in listed for chip in self.chips_on(family, member, vertex)}
            assert list(family.chips_reaching(name)) == sorted(reaching)
            for member in islice(family, 2):
                assert list(member.chips_at(name)) == sorted(self.chips_on(family, member, vertex))
            if pair.playable == pair.members and having:
                assert family.landing_play(chip, place).final.configuration in having

    def plays(self, pair, listed):
        family = pair.family
        if family.board is None:
            assert not pair.playable
            return
        assert list(map(family.board.name, family.places)) == list(map(self.board.name, self.places))
        for member in self.some(listed, 6):
            play = family.witness(member)
            assert play is not None or member not in pair.playable, member
            if play is not None:
                assert_is_play(play, self.starts, member)
                assert play.start.board == family.board
        if (stranger := self.any_order()) not in pair.members:
            assert family.witness(stranger) is None

    def command(self, pair, listed):
        """The command lists a saved family, and reads its own list again."""
        saved, written, counted = (str(self.folder / name) for name in ("f.npz", "list.json", "count.json"))
        ct.save_family(pair.family, saved)
        with redirect_stderr(io.StringIO()) as said:
            assert run(["list", "--from", saved, "-o", written]) == 0, said.getvalue()
            assert json.loads(Path(written).read_text())["configurations"] == list(map(list, listed))
            has_one_start = "starts" not in json.loads(Path(written).read_text())
            names_its_chips = pair.family.board is not None or self.chips == list(range(len(self.chips)))
            if listed and self.chips and max(self.chips) < 10**15 and has_one_start and names_its_chips:
                assert run(["count", "--from", written, "-o", counted]) == 0, said.getvalue()
                assert json.loads(Path(counted).read_text())["count"] == len(listed)


class PatternChain(Chain):
    """Makes families of the patterns on some places of a game. They lie on no board."""

    def __init__(self, whole):
        self.rng, self.folder, self.board, self.whole = whole.rng, whole.folder, None, whole
        self.chips = self.places = list(range(self.rng.randint(1, len(whole.chips))))

    def source(self):
        pair = self.whole.made(self.rng.randint(0, 2))
        places = self.rng.sample(range(len(self.whole.chips)), len(self.chips))
        places = places if self.rng.random() < 0.3 else sorted(places)
        patterns = frozenset(tuple(renumbered([member[i] for i in places])) for member in pair.members)
        return Pair(pair.family.restricted(places), patterns, frozenset(), f"{pair.how}.restricted({places})")


# One case.


@contextmanager
def taking(path, never_listed):
    """Send even a small game through the compiled kernels, or keep it from them."""
    is_small = path == "small"
    with ExitStack() as stack:
        for engine in diagram_engine, chance_engine, colour_engine:
            stack.enter_context(patch.object(engine, "_IN_PYTHON", 10**9 if is_small else -1))
        stack.enter_context(patch.object(jit, "WORTH_COMPILING", 10**18 if is_small else 0))
        if is_small:
            stack.enter_context(patch.dict(jit._compiled, clear=True))
        if never_listed:  # the ways of huge families
            stack.enter_context(patch.object(limits, "QUICK_TO_LIST", 0))
        yield


def check_case(seed, path):
    rng = random.Random(seed)
    start, levels = random_game(rng)
    with TemporaryDirectory() as name, taking(path, never_listed=rng.random() < 0.4):
        try:
            check_game(random.Random(seed), start, levels, path, Path(name))
            chain = Chain(rng, start, levels, Path(name))
            chain.check(chain.made(rng.randint(0, 5)))
            if chain.chips:
                patterns = PatternChain(chain)
                patterns.check(patterns.made(rng.randint(0, 2)))
        except Exception as error:
            error.add_note(f"seed {seed} on the {path} path: {start!r}, {start.board!r}")
            raise


def main(minutes, first_seed=None):
    """Go on after a failure, and exit with status 1 if there was one."""
    first = random.randrange(10**9) if first_seed is None else int(first_seed)
    deadline, failed = time.monotonic() + 60 * float(minutes), []
    print(f"from seed {first}", flush=True)
    for seed in count(first):
        for path in PATHS:
            try:
                check_case(seed, path)
            except Exception:
                failed.append(seed)
                traceback.print_exc()
                break
        if time.monotonic() > deadline:
            break
    print(f"{seed - first + 1} seeds on both paths; failed: {failed or 'none'}")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
