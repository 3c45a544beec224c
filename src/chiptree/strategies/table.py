"""The paper's Table 1, for any k and n."""

from itertools import permutations
from typing import SupportsIndex

from chiptree.core import limits
from chiptree.core.integers import factorial, first_chip_number, power
from chiptree.core.table import Digits, Expression, Table
from chiptree.permutations.permutation import unchecked_permutation
from chiptree.runtime.progress import tracked
from chiptree.strategies.configuration import StableConfiguration


def strategy_table(k: SupportsIndex, n: SupportsIndex, *, chips: bool = True, first_chip: int = 0) -> Table:
    """Tabulate every strategy in lexicographic order, as in the paper's Table 1.

    Parameters
    ----------
    k
        The number of children of a vertex, at least 2.
    n
        The length of the strategies.
    chips
        If false, the configuration and the descent set are left out, so k^n may be large.
    first_chip
        0 or 1: the number of the smallest chip. Descents count from 1 either way.

    Returns
    -------
    Table
        A row for each permutation w of 1..n. Its ``reversed_support`` is the Lehmer code from right to left,
        with 1 for each entry that is not 0.

    Raises
    ------
    TooLargeError
        If the table would have too many cells.

    Examples
    --------
    >>> strategy_table(2, 2)
    strategy  lehmer_code  reversed_support  configuration  inversions  descents  descent_set
    12        00           00                (0,1,2,3)      0           0         {}
    21        10           01                (0,2,1,3)      1           1         {2}
    """
    k, n = limits.tree_size(k, n)
    count = factorial(n)
    first_chip, chips = first_chip_number(first_chip), bool(chips)
    instead = "Ask for a `distribution`."
    if count * 64 <= limits.TABLE_CELLS:
        instead = "Leave out the chips with `chips=False`, or ask for a `distribution`."
    limits.require(
        count * (64 + chips * power(k, n)), limits.TABLE_CELLS, "the table would take {} cells", instead
    )
    columns: list[str | Expression] = [
        Expression("strategy", "w"),
        Expression("lehmer_code", "c_w"),
        Expression("reversed_support", r"\mathrm{rev}(\mathrm{supp}(c_w))"),
        Expression("configuration", rf"\mathcal{{C}}_{{{k},{n},w}}"),
        "inversions",
        "descents",
        Expression("descent_set", r"\mbox{descent set}"),
    ]
    kept = range(len(columns)) if chips else (0, 1, 2, 4, 5)
    rows = []
    for entries in tracked(permutations(range(1, n + 1)), "Strategies", count):
        c = StableConfiguration(k, unchecked_permutation(entries))
        row = (
            c.strategy,
            Digits(c.lehmer_code),
            Digits(int(entry > 0) for entry in reversed(c.lehmer_code)),
            chips and tuple(chip + first_chip for chip in c),
            c.inversion_count,
            c.descent_count,
            chips and frozenset(c.descent_set),
        )
        rows.append(tuple(row[i] for i in kept))
    return Table(tuple(columns[i] for i in kept), tuple(rows))
