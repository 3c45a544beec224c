"""The paper's 18 numbered statements. Each yields its cases, smallest first."""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice, pairwise, product

from chiptree.boards.board import Board
from chiptree.boards.digraph import Digraph
from chiptree.boards.tree import Tree
from chiptree.claims import printed
from chiptree.claims.cases import Case
from chiptree.claims.evidence import Evidence, play_strategy
from chiptree.core import seeds
from chiptree.core.errors import EndlessGameError
from chiptree.families.closed_forms import formulas
from chiptree.game import policies, unlabeled
from chiptree.game.plays import run
from chiptree.game.state import Game, State
from chiptree.permutations.permutation import Permutation
from chiptree.strategies import inverse, values
from chiptree.strategies.configuration import stable_configuration
from chiptree.strategies.family import Strategies

Check = Callable[[Evidence], Iterator[Case]]
STATEMENTS: dict[str, tuple[str, Check]] = {}

_ENDLESS = 60  # moves; no game of 4 chips on 3 vertices that ends is nearly so long


def _statement(number: str, subject: str) -> Callable[[Check], Check]:
    """Make a decorator that files a check under the paper's number."""

    def register(check: Check) -> Check:
        STATEMENTS[number] = subject, check
        return check

    return register


@_statement("1.1", "unlabeled firing on a digraph is confluent")
def _confluence(evidence: Evidence) -> Iterator[Case]:
    """Random orders of moves against bulk play: on every digraph with 3 vertices, and on the trees."""
    subsets = [[v for v in range(3) if mask >> v & 1] for mask in range(8)]
    digraphs = [Digraph(dict(enumerate(targets))) for targets in product(subsets, repeat=3)]
    games: list[tuple[Board, int]] = [(board, chips) for chips in range(1, 5) for board in digraphs]
    games += [(Tree(k), k**n + extra) for k, n in evidence.sizes for extra in (0, k + 1)]
    for (board, chips), seed in product(games, range(2)):
        try:
            bulk = unlabeled.play_unlabeled(board, chips)
        except EndlessGameError:
            bulk = None
        game = Game(State.initial(board, chips))
        most = _ENDLESS if isinstance(board, Digraph) else None
        played = run(game, islice(policies.at_random(game, seeds.generator(seed)), most))
        firings, vertices = Counter(move.vertex for move in played.moves), list(game.piles)
        observed = len(played.moves), [(len(played.final.chips_at(v)), firings[v]) for v in vertices]
        claimed = bulk and (bulk.move_count, [(bulk.chips_at(v), bulk.firings_at(v)) for v in vertices])
        where = {"board": repr(board), "chips": chips, "seed": seed}
        yield Case(where, observed if played.final.is_stable else None, claimed)


@_statement("3.1", "which chips reach a vertex")
def _chips_at(evidence: Evidence) -> Iterator[Case]:
    """Compare the chips that each vertex fires or keeps with those that their digits send there."""
    for game in evidence.each():
        c, play = stable_configuration(game.k, game.w), play_strategy(game.k, game.w)
        passed = {leaf: list(pile) for leaf, pile in play.final.piles.items()}
        for vertex, chips in play.moves:
            passed.setdefault(vertex, []).extend(chips)
        for vertex in sorted(passed, key=len):
            yield Case(game.where | {"vertex": vertex}, sorted(passed[vertex]), list(c.chips_at(vertex)))


@_statement("3.2", "a chip has multinomially many landing places")
def _landing_places(evidence: Evidence) -> Iterator[Case]:
    """Count the distinct indices at which the plays leave each chip."""
    for k, n, games in evidence.by_size():
        places = Counter(chip for chip, _ in {(c, i) for game in games for i, c in enumerate(game.chips)})
        for chip in range(k**n):
            yield Case(
                {"k": k, "n": n, "chip": chip}, places[chip], Strategies(k, n).landing_places(chip).size
            )


@_statement("3.3", "configurations are ordered as B(w) is")
def _order(evidence: Evidence) -> Iterator[Case]:
    """Sort the plays by their chips, and compare with the order that B(w) gives."""
    for k, _, games in evidence.by_size():  # neighbours in the order settle all pairs
        for a, b in pairwise(sorted(games, key=lambda game: game.chips)):
            claimed = stable_configuration(k, a.w) < stable_configuration(k, b.w)
            yield Case(a.where | {"other": b.w}, a.chips < b.chips, claimed)


@_statement("3.4", "distinct strategies give distinct configurations")
def _distinct(evidence: Evidence) -> Iterator[Case]:
    """Recover each w from the chips that its play leaves."""
    for game in evidence.each():  # a map with a left inverse is injective
        yield Case(game.where, game.w, inverse.recover_strategy(game.k, game.chips))


@_statement("3.5", "the configuration contains the pattern w")
def _pattern(evidence: Evidence) -> Iterator[Case]:
    """Read off the pattern that the witness's chips form at the end of the play."""
    for game in evidence.each():
        witness = sorted(stable_configuration(game.k, game.w).pattern_witness())
        yield Case(
            game.where, tuple(witness.index(chip) + 1 for chip in game.chips if chip in witness), game.w
        )


@_statement("4.1", "two formulas for the inversions")
def _inversions(evidence: Evidence) -> Iterator[Case]:
    """Compare the inversions of each play with both formulas."""
    for game in evidence.each():
        for name, formula in ("first", printed.inversions_by_binomials), ("second", formulas.inversion_count):
            yield Case(game.where | {"formula": name}, game.inversions, formula(game.k, game.w.lehmer_code))


@_statement("4.2", "inversions respect domination")
def _domination(evidence: Evidence) -> Iterator[Case]:
    """Raise one entry of a code by 1, and see that the inversions do not fall."""
    for _, n, games in evidence.by_size():  # codes one step apart generate the order
        by_code = {game.w.lehmer_code: game for game in games}
        for (code, game), i in product(by_code.items(), range(n)):
            if other := by_code.get((*code[:i], code[i] + 1, *code[i + 1 :])):
                yield Case(
                    game.where | {"other": other.w},
                    game.inversions <= other.inversions,
                    other.w.dominates(game.w),
                )


@_statement("4.3", "inversions are a multiple of (k-1)^2 k^n / 4")
def _divisibility(evidence: Evidence) -> Iterator[Case]:
    """Divide the inversions of each play by the unit, and expect no remainder."""
    for game in evidence.each():
        yield Case(game.where, game.inversions % formulas.inversion_unit(game.k, len(game.w)), 0)


@_statement("4.4", "for k=2 the inversion counts are an arithmetic progression")
def _progression(evidence: Evidence) -> Iterator[Case]:
    """Compare A(2,n) with the printed progression."""
    for k, n in evidence.sizes:
        if k == 2:
            yield Case({"k": k, "n": n}, evidence.inversion_values(k, n), printed.binary_inversion_values(n))


@_statement("4.5", "a value A at n gives kA at n+1")
def _scaling(evidence: Evidence) -> Iterator[Case]:
    """Putting 1 before a strategy, and raising its entries by 1, multiplies its inversions by k."""
    for k, n, games in evidence.by_size():
        later: dict[tuple[int, ...], int] = {game.w: game.inversions for game in games}
        for game in evidence.plays(k, n - 1):
            observed = later[1, *(entry + 1 for entry in game.w)]
            yield Case(game.where, observed, printed.value_one_layer_on(k, game.inversions))


@_statement("4.6", "the further values at n+1 lie above those at n")
def _prefix(evidence: Evidence) -> Iterator[Case]:
    """A(k,n) begins with k times A(k,n-1), and agrees with `inversion_values`."""
    for k, n in evidence.sizes:
        old, new = evidence.inversion_values(k, n - 1), evidence.inversion_values(k, n)
        yield Case({"k": k, "n": n - 1}, [Fraction(value, k) for value in new[: len(old)]], old)
        yield Case(
            {"k": k, "n": n}, new, list(values.inversion_values(k, n))
        )  # which is built on this statement


@_statement("5.1", "the descent set, from the support of the code")
def _descent_set(evidence: Evidence) -> Iterator[Case]:
    """Compare the descents of each play with those that the support gives."""
    for game in evidence.each():
        yield Case(game.where, game.descent_set, list(stable_configuration(game.k, game.w).descent_set))


@_statement("5.2", "the possible descents are k, 2k, ..., k^n - k")
def _possible_descents(evidence: Evidence) -> Iterator[Case]:
    """Gather the descents of all plays of one size, and compare with the printed list."""
    for k, n, games in evidence.by_size():
        observed = sorted({place for game in games for place in game.descent_set})
        yield Case({"k": k, "n": n}, observed, printed.possible_descents(k, n))


@_statement("5.3", "the number of descents")
def _descents(evidence: Evidence) -> Iterator[Case]:
    """Compare the number of descents of each play with the formula."""
    for game in evidence.each():
        yield Case(game.where, game.descents, formulas.descent_count(game.k, game.w.lehmer_code))


@_statement("5.4", "descents are ordered as the reversed support is")
def _descent_order(evidence: Evidence) -> Iterator[Case]:
    """Sort the plays by their descents; neighbours must rise or tie as their reversed supports do."""
    for _, _, games in evidence.by_size():
        for a, b in pairwise(sorted(games, key=lambda game: game.descents)):
            left, right = (printed.reversed_support(game.w.lehmer_code) for game in (a, b))
            observed = a.descents < b.descents, a.descents == b.descents
            yield Case(a.where | {"other": b.w}, observed, (left < right, left == right))


@_statement("6.1", "upper bounds from an increasing tail, and their tightness")
def _increasing_tail(evidence: Evidence) -> Iterator[Case]:
    """The upper bounds must be the greatest values among the w with such an increasing tail."""
    return _tails(evidence, lambda w: w.increasing_tail, max, printed.upper_bounds)


@_statement("6.2", "lower bounds from a decreasing tail, and their tightness")
def _decreasing_tail(evidence: Evidence) -> Iterator[Case]:
    """The lower bounds must be the least values among the w with such a decreasing tail."""
    return _tails(evidence, lambda w: w.decreasing_tail, min, printed.lower_bounds)


def _tails(
    evidence: Evidence,
    tail: Callable[[Permutation], tuple[int, ...]],
    extreme: Callable[[list[int]], int],
    bounds: Callable[[int, int, int], object],
) -> Iterator[Case]:
    """A bound holds and is tight exactly when it equals the extreme over all w with such a tail."""
    for k, n, games in evidence.by_size():
        for start in range(1, n + 1):
            chosen = [game for game in games if len(tail(game.w)) > n - start]
            observed = (
                extreme([game.inversions for game in chosen]),
                extreme([game.descents for game in chosen]),
            )
            yield Case({"k": k, "n": n, "i_0": start}, observed, bounds(k, n, start))
