"""Small slips in the printed paper, each with evidence from play. None affects a theorem."""

from collections.abc import Iterator
from itertools import permutations
from math import comb, factorial
from typing import NamedTuple

from chiptree.claims.evidence import Played, played
from chiptree.permutations.permutation import Permutation


class Erratum(NamedTuple):
    """A line as printed, the reading that seems intended, and whether play bears that out.

    Attributes
    ----------
    where
        The place in the paper.
    printed
        What it says.
    suggested
        What seems to be meant.
    evidence
        A small case that was computed, in words.
    confirmed
        Whether that case bears the suggestion out.
    """

    where: str
    printed: str
    suggested: str
    evidence: str
    confirmed: bool


def errata() -> tuple[Erratum, ...]:
    """List the lines of the paper that appear to be misprinted, and compute the evidence for each.

    Returns
    -------
    tuple
        An `Erratum` for each. None of them affects a theorem.

    Examples
    --------
    >>> slip = errata()[0]
    >>> slip.printed, slip.suggested, slip.confirmed
    ('k^4 - 2k^(3+1) + k^2', 'k^4 - 2k^3 + k^2', True)
    """
    return (*_inversions(), *_descents(), *_indices())


def _all(k: int, n: int) -> list[Played]:
    """Play every strategy of length n."""
    return [played(k, w) for w in permutations(range(1, n + 1))]


def _numbers(
    where: str, texts: tuple[str, str], case: str, values: tuple[int, int], observed: int
) -> Erratum:
    """Make an erratum that is confirmed if play gives the suggested value and not the printed one."""
    evidence = f"{case}: play gives {observed}; the printed form {values[0]}, the suggested one {values[1]}"
    return Erratum(where, *texts, evidence, values[0] != observed == values[1])


def _inversions() -> Iterator[Erratum]:
    """Yield the misprints of Section 4, on inversions."""
    k, count = 3, played(3, "21").inversions
    texts = "k^4 - 2k^(3+1) + k^2", "k^4 - 2k^3 + k^2"
    values = (k**4 - 2 * k**4 + k**2) // 4, (k**4 - 2 * k**3 + k**2) // 4
    yield _numbers("Section 4, the example with n=2", texts, "k=3, w=21", values, count)

    n = c = 1
    factor = comb(k, 2) * comb(k**c, 2)
    values = factor * k ** (2 * n + 2 - c - 1), factor * k ** (2 * n - 2 * c)
    texts = "the exponent 2n+2-c_1-1", "2n_0-2c_1"
    yield _numbers("Proof of Theorem 4.1, inductive step", texts, "k=3, w=21", values, count)

    games = _all(2, 5)
    greatest = max(game.inversions for game in games if game.w[0] == 1) // 8
    least = min(game.inversions for game in games if game.w[0] > 1) // 8
    yield Erratum(
        "Proof of Proposition 4.6",
        "every inversion count with c_1=0 is below every one with c_1>0",
        "this needs k>2 once n>=3; for k=2 the statement follows from Proposition 4.4",
        f"k=2, n=4, in units of 2^(n-1): c_1=0 reaches {greatest}, and c_1>0 starts at {least}",
        greatest >= least,
    )


def _descents() -> Iterator[Erratum]:
    """Yield the misprints of Sections 5 and 6, on descents."""
    counts = sorted({game.descents for game in _all(3, 2)})
    texts = "numbers of at most n digits 0 or 2", "at most n-1 digits"
    case = f"n=2, where the counts are {counts}, how many"
    yield _numbers("Section 5, the example with k=3", texts, case, (2**2, 2**1), len(counts))

    first, second = played(3, "13425").descents, played(3, "14523").descents
    yield Erratum(
        "Section 5, the example with 34125 and 14523",
        "D(k,5,13425)",
        "D(k,5,14523)",
        f"the two have one support, so the value stands: at k=3 play gives {first} and {second}",
        first == second,
    )

    k, texts = 3, ("the summand (k-1)k^(k-1)", "(k-1)k^(i-1)")
    values = 2 * (k - 1) * k ** (k - 1), sum((k - 1) * k ** (i - 1) for i in (1, 2))
    yield _numbers(
        "Section 6, both examples of tightness", texts, "k=3, w=321", values, played(k, "321").descents
    )

    texts = "the support ends at n", "it ends at n-1, as c_n is always 0"
    last = Permutation("1432").support[-1]
    yield Erratum("Section 6, the last example", *texts, f"the support of 1432 ends at {last}", last == 4 - 1)


def _indices() -> Iterator[Erratum]:
    """Yield the misprinted subscripts of Section 3."""
    frequencies = (0, 0, 2)  # of the digits of chip 8, which is 22 in base 3
    values = (
        factorial(2) // (factorial(frequencies[0]) * factorial(frequencies[1])),
        factorial(2) // (factorial(frequencies[0]) * factorial(frequencies[1]) * factorial(frequencies[2])),
    )
    places = len({game.chips.index(8) for game in _all(3, 2)})
    texts = (
        "the last subscripts in a_n', a_k and f_(n-1)",
        "a_n, a_n and f_(k-1): a chip has n digits, each below k",
    )
    yield _numbers(
        "Proposition 3.1, and the proof of 3.2", texts, "the places of chip 8 at k=3, n=2", values, places
    )
