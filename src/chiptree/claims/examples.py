"""The paper's worked examples and unnumbered remarks, against play. The claimed figures are the paper's."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import factorial

from chiptree.boards.tree import Tree
from chiptree.claims.cases import Case
from chiptree.claims.evidence import Evidence, played
from chiptree.claims.statements import Check
from chiptree.core.digits import from_digits, to_digits
from chiptree.game.plays import play
from chiptree.game.state import State
from chiptree.permutations.permutation import Permutation

_TABLE_1 = {
    "123": ((0, 1, 2, 3, 4, 5, 6, 7), 0, []),
    "132": ((0, 2, 1, 3, 4, 6, 5, 7), 2, [2, 6]),
    "213": ((0, 1, 4, 5, 2, 3, 6, 7), 4, [4]),
    "231": ((0, 4, 1, 5, 2, 6, 3, 7), 6, [2, 4, 6]),
    "312": ((0, 2, 4, 6, 1, 3, 5, 7), 6, [4]),
    "321": ((0, 4, 2, 6, 1, 5, 3, 7), 8, [2, 4, 6]),
}
_LIMITS = {
    3: [0, 1, 3, 4, 5, 9, 10, 12, 13, 14, 15, 16, 17, 18],
    4: [0, 1, 4, 5, 6, 16, 17, 20, 21, 22, 24, 25, 26, 27],
}


def _four_chips(_: Evidence) -> Iterator[Case]:
    """Make each of two first moves with four chips, and play on to the end that it forces."""
    for pair, claimed in ((0, 1), (0, 2, 1, 3)), ((1, 2), (0, 1, 2, 3)):
        start = State.initial(Tree(2), 4).fire((), pair)
        yield Case({"first move": pair}, play(Tree(2), start, seed=0).final.configuration, claimed)


def _table(_: Evidence) -> Iterator[Case]:
    """Compare the chips, the inversions and the descent set with each row of Table 1."""
    for w, row in _TABLE_1.items():
        game = played(2, w)
        yield Case(game.where, (game.chips, game.inversions, game.descent_set), row)


def _second_leaf(evidence: Evidence) -> Iterator[Case]:
    """Compare the chip at index 1 with k^(n - w_n), for every strategy."""
    for game in evidence.each():
        yield Case(game.where, game.chips[1], game.k ** (len(game.w) - game.w[-1]))


def _codes(_: Evidence) -> Iterator[Case]:
    """Recompute the values of B and the Lehmer codes that the paper prints."""
    for w, image in ("1243", "2134"), ("2341", "4123"), ("3214", "1432"), ("4321", "4321"):
        yield Case({"w": w}, str(Permutation(w).reverse_complement()), image)
    for w, code in (
        ("45312", "33200"),
        ("34125", "22000"),
        ("14523", "02200"),
        ("1324", "0100"),
        ("3124", "2000"),
    ):
        yield Case({"w": w}, "".join(map(str, Permutation(w).lehmer_code)), code)


def _orders(evidence: Evidence) -> Iterator[Case]:
    """Replay the strategies whose chips, inversions or descents the paper compares."""
    for w, opening in ("3214", (0, 1, 8, 9)), ("2341", (0, 8, 1, 9)):
        yield Case({"k": 2, "w": w}, played(2, w).chips[:4], opening)
    for w, count in ("2413", 28), ("3124", 24), ("1324", 8):
        yield Case({"k": 2, "w": w}, played(2, w).inversions, count)
    for w, count in ("1324", 2), ("3124", 1):
        yield Case({"k": 2, "w": w}, played(2, w).descents, count)
    for k in 2, 3:
        yield Case({"k": k, "w": "34125"}, played(k, "34125").descents, (k - 1) + (k - 1) * k)
        yield Case({"k": k, "w": "14523"}, played(k, "14523").descents, (k - 1) * k + (k - 1) * k**2)


def _short_strategies(_: Evidence) -> Iterator[Case]:
    """Both 21 and 132 give k^n (k-1)^2 / 4 inversions; try k from 2 to 5."""
    for k, (w, n) in product(range(2, 6), [("21", 2), ("132", 3)]):
        yield Case({"k": k, "w": w}, played(k, w).inversions, Fraction(k**n * (k - 1) ** 2, 4))


def _digit_reversal(evidence: Evidence) -> Iterator[Case]:
    """The last strategy, n...21, reverses the digits, and its inversions are the most, as printed."""
    for k, n, games in evidence.by_size():
        reversal = tuple(from_digits(to_digits(i, k, n)[::-1], k) for i in range(k**n))
        count = Fraction(k ** (2 * n) - n * k ** (n + 1) + (n - 1) * k**n, 4)
        observed = games[-1].chips, games[-1].inversions, max(game.inversions for game in games)
        yield Case({"k": k, "n": n}, observed, (reversal, count, count))


def _value_sets(evidence: Evidence) -> Iterator[Case]:
    """Compare A(3,3), and A(k,4) for k=3 and 4, with the printed terms."""
    yield Case({"k": 3, "n": 3}, evidence.inversion_values(3, 3), [0, 27, 81, 108, 135])
    for k, terms in _LIMITS.items():
        yield Case(
            {"k": k, "n": 4}, evidence.inversion_values(k, 4), [t * k**4 * (k - 1) ** 2 // 4 for t in terms]
        )


def _descent_counts(evidence: Evidence) -> Iterator[Case]:
    """For k=2 every count below 2^(n-1) occurs; for k=3 the counts are twice the Stanley sequence."""
    for k, n, games in evidence.by_size():
        if k <= 3:
            claimed = list(range(2 ** (n - 1))) if k == 2 else [2 * term for term in _stanley(2 ** (n - 1))]
            yield Case({"k": k, "n": n}, sorted({game.descents for game in games}), claimed)


def _stanley(length: int) -> list[int]:
    """Extend greedily, avoiding three terms in arithmetic progression."""
    terms = [0]
    while len(terms) < length:
        barred = {2 * b - a for a in terms for b in terms}
        terms.append(next(x for x in range(terms[-1] + 1, 2 * terms[-1] + 2) if x not in barred))
    return terms


def _most_descents(evidence: Evidence) -> Iterator[Case]:
    """The strategies with the most descents are exactly those that end in 1."""
    for k, n, games in evidence.by_size():
        most = max(game.descents for game in games)
        yield Case({"k": k, "n": n}, [g.w[-1] for g in games if g.descents == most], [1] * factorial(n - 1))


def _valleys(evidence: Evidence) -> Iterator[Case]:
    """A valley's inversions and descents are sums over the entries before its 1."""
    for game in evidence.each():
        if game.w.is_valley:
            k, n = game.k, len(game.w)
            falling = list(enumerate(game.w[: game.w.index(1)], 1))
            total = sum(k ** (n - i) - k ** (n - i - entry + 1) for i, entry in falling)
            claimed = Fraction(k**n * (k - 1), 4) * total, sum((k - 1) * k ** (i - 1) for i, _ in falling)
            yield Case(game.where, (game.inversions, game.descents), claimed)


EXAMPLES: dict[str, tuple[str, Check]] = {
    "four-chips": ("the first move decides how four chips end", _four_chips),
    "table-1": ("all strategies for k=2, n=3", _table),
    "second-leaf": ("the second leaf holds k^(n - w_n)", _second_leaf),
    "codes": ("values of B and of the Lehmer code", _codes),
    "orders": ("counter-examples to tempting orders", _orders),
    "short-strategies": ("the inversions of 21 and 132", _short_strategies),
    "digit-reversal": ("digit reversal has the most inversions", _digit_reversal),
    "value-sets": ("A(3,3), A(3,4), and the limits for k=3 and 4", _value_sets),
    "descent-counts": ("all counts for k=2; twice the Stanley sequence for k=3", _descent_counts),
    "most-descents": ("the (n-1)! strategies that end in 1", _most_descents),
    "valleys": ("valley permutations", _valleys),
}
