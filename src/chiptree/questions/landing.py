"""Which chips land where, in any family."""

from chiptree.core.table import Table
from chiptree.families.family import count_landings
from chiptree.questions.families import FamilyLike, as_family


def landing_counts(family: FamilyLike) -> Table:
    """Count the members that have each chip at each place.

    Parameters
    ----------
    family
        A `Family`, a list of distinct configurations, or one configuration.

    Returns
    -------
    Table
        A row for each place, in reading order, and a column for each chip, from the smallest.

    Examples
    --------
    >>> from chiptree import Line, reachable
    >>> landing_counts(reachable(Line(), 3)).rows[0]
    (2, 1, 0)
    """
    members = as_family(family)
    counts = count_landings(members)
    return Table(tuple(map(str, members.chips)), tuple(map(tuple, counts.tolist())))
