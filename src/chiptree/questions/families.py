"""Ways to a family: from a game, or from a list of your own."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np

from chiptree.boards.board import Board, checked_board
from chiptree.boards.tree import Tree
from chiptree.core import limits
from chiptree.core.arrays import Array
from chiptree.core.checks import several, wrong_type
from chiptree.core.errors import InputError
from chiptree.core.integers import described, exact_log, integer
from chiptree.core.lazy import Integers, LazySequence, Slice
from chiptree.engines.diagrams.family import DiagramFamily
from chiptree.engines.search import asks_for_engine, exhaustive_search, stable_configurations
from chiptree.families.enumerated import Listed, Subfamily
from chiptree.families.family import Family, unlisted
from chiptree.families.frame import Frame, no_start, same_places
from chiptree.game.configuration import Configuration, Site, distinct_chips, site_of
from chiptree.game.plays import Play
from chiptree.game.state import State, heights, starting_state
from chiptree.game.unlabeled import resting_places
from chiptree.outcomes.family import Outcomes
from chiptree.strategies.configuration import StableConfiguration
from chiptree.strategies.family import Strategies

FamilyLike = Family | Configuration | Iterable[Any]


def reachable(board: Board, chips: SupportsIndex | State, **options: Any) -> Family:
    """Find the stable configurations that some legal play reaches, by the cheapest way.

    Parameters
    ----------
    board
        Any board.
    chips
        How many chips start on the root, or a `State` to start from.
    **options
        Those of `exhaustive_search`, such as ``memory="4G"``. An ``engine`` that is named searches every
        state, even where there is a formula. Otherwise only the states that the stable ones need are made.

    Returns
    -------
    Family
        `Outcomes` for k^n chips on the root of the directed tree, unless an engine is named. Otherwise it is
        held as a diagram, and counts, ranks, samples and filters without listing its members.

    Examples
    --------
    >>> from chiptree import Line, Tree
    >>> reachable(Line(), 5).count, reachable(Tree(2), 32).count
    (12, 711062574770515968000)
    """
    if unknown := options.keys() - (exhaustive_search.__kwdefaults__ or {}).keys():
        raise InputError(f"there is no option '{min(unknown)}' of a search")
    if type(board) is Tree and not asks_for_engine(**options):
        count = _chips_on_root(starting_state(board, chips)) if isinstance(chips, State) else chips
        if (
            count is not None
            and (n := exact_log(integer(count, "the number of chips", 0), board.k)) is not None
        ):
            return Outcomes(board.k, n)
    return stable_configurations(board, chips, **options)


def family_of(configurations: Iterable[Any], board: Board | State | None = None) -> Family:
    """Make a family of your own configurations. As in a set, one that is given twice counts once.

    Parameters
    ----------
    configurations
        Sequences of the same chips, or the rows of an array. They need not be reachable.
    board
        Where they lie: a board, on whose root the chips started, or the `State` that they started from.
        By default they stay where they lie if they are `Configuration` objects, and otherwise lie nowhere.

    Returns
    -------
    Family
        In lexicographic order. Its `witness` searches the game once, when it is first asked.

    Examples
    --------
    >>> from chiptree import Line
    >>> mine = family_of([[0, 2, 1], [2, 1, 0]], Line())
    >>> list(mine - reachable(Line(), 3))
    [(2, 1, 0)]
    """
    if isinstance(configurations, Family) and board is None:
        return configurations
    listed = _listed(configurations)
    if not len(listed):
        raise InputError("there is no configuration in the list, so nothing says what its chips are")
    if (strategies := _as_strategies(listed, board)) is not None:
        return strategies
    frame = _frame(listed, board)
    return Listed(frame, _rows(listed, frame), Searcher(frame))


def as_family(subject: FamilyLike, repeats: bool = False) -> Family:
    """Take a family, one configuration, or a list in which none comes twice unless ``repeats`` do no harm."""
    if isinstance(subject, Family):
        return subject
    if isinstance(subject, Configuration):
        return family_of([subject])
    wanted = "a Family, a list of configurations, or a configuration"
    if isinstance(subject, Mapping):
        raise wrong_type("the family", wanted, subject)
    if isinstance(subject, Slice) and isinstance(subject.whole, Family):
        limits.require(subject.size, limits.KEPT_MEMBERS, "the slice has {} members", "Take fewer.")
        return Subfamily(subject.whole, subject.indices[:: 1 if subject.indices.step > 0 else -1])
    listed = _listed(several(subject, "the family", wanted))
    if len(listed) and hasattr(listed[0], "__index__") and not np.ndim(listed[0]):
        return family_of([listed])
    family = family_of(listed)
    if family.count < len(listed) and not repeats:
        ((repeated, times),) = Counter(family.rank(member) for member in listed).most_common(1)
        raise InputError(
            f"the list has {described(family.unrank(repeated), width=60)} {times} times, but a family is a "
            "set. To count each once, pass the list through `family_of`; for an estimate, give `samples=`"
        )
    return family


def as_diagram(family: Family) -> DiagramFamily | None:
    """Return a family as a diagram if it is one, or if it has one and its members are slow to list."""
    if (
        isinstance(family, Outcomes)
        and family.chips.size <= limits.SEARCHED_CHIPS
        and family.count * family.chips.size > limits.QUICK_TO_LIST
    ):
        family = unlisted(family)
    return family if isinstance(family, DiagramFamily) else None


class Searcher:
    """Finds plays for a user's configurations, in the family of all that are reachable from each start."""

    def __init__(self, frame: Frame) -> None:
        """No game is searched before a play is asked of it."""
        self._frame = frame
        self._searched: dict[State, Family] = {}

    @cached_property
    def _starts(self) -> list[State]:
        return self._frame.starts

    def __call__(self, member: Configuration) -> Play | None:
        """Return a play that ends in a configuration, or None."""
        if not self._starts:
            raise no_start(self._frame)
        for start in self._starts:
            if start not in self._searched:
                self._searched[start] = reachable(start.board, start)
            if (played := self._searched[start].witness(member)) is not None:
                return played
        return None


def _chips_on_root(state: State) -> int | None:
    """Count the chips of a state if they are 0, 1, 2, ..., all on the root."""
    count = sum(heights(state).values())
    return count if state == State.initial(state.board, count) else None


def _listed(configurations: Any) -> Any:
    """Hold what was given as a list, or leave it as the array that it is."""
    if isinstance(configurations, np.ndarray) and configurations.ndim:
        return configurations
    if isinstance(configurations, LazySequence):
        limits.require(configurations.size, limits.KEPT_MEMBERS, "that is {} entries to list", "Take fewer.")
    return list(several(configurations, "configurations"))


def _as_strategies(listed: Any, board: Board | State | None) -> Family | None:
    """Keep lazy configurations of one k and n lazy."""
    if not all(isinstance(member, StableConfiguration) for member in listed):
        return None
    k = listed[0].k
    n = listed[0].n
    if board not in (None, Tree(k)) or any((member.k, member.n) != (k, n) for member in listed):
        return None
    whole = Strategies(k, n, "configuration")
    return Subfamily(whole, sorted({whole.rank(member) for member in listed}))


def _frame(listed: Any, board: Board | State | None) -> Frame:
    """Find the chips and the places of a list from its first configuration."""
    chips = Integers(tuple(sorted(distinct_chips(listed[0]))))
    if isinstance(board, State):
        if chips != tuple(sorted(board.configuration)):
            raise InputError("the configurations must have the chips of the state that they started from")
        return Frame(Site(board.board, resting_places(board.board, heights(board)), (board,)), chips)
    if board is not None:
        return Frame(Site.at_rest(checked_board(board), chips.size), chips)
    frame = Frame(Site.at_rest(None, chips.size), chips)
    sites = {id(site_of(each)): site_of(each) for each in listed if isinstance(each, Configuration)}
    for site in sites.values():
        if None not in (frame.site.board, site.board) and not same_places(frame.site, site):
            raise InputError(
                f"the configurations do not all lie on the same places: compare {frame.site.describe()} with "
                f"{site.describe()}. To lay them all on one board, give it to `family_of`"
            )
        frame = frame.joined(Frame(site, chips))
    return frame


def _rows(listed: Any, frame: Frame) -> Array:
    """Number the chips of every configuration from 0, and refuse one that has other chips than the first."""
    chips = np.array(frame.chips.numbers, object if frame.chips and frame.chips[-1] >= 2**63 else np.int64)
    try:
        table = np.asarray(listed)
    except ValueError:  # of different lengths
        table = np.empty(0)
    if table.dtype.kind in "iu" and table.shape == (len(listed), frame.size):
        fits = (np.sort(table) == chips).all(axis=1)
    else:
        fits = np.array([tuple(sorted(distinct_chips(member))) == frame.chips for member in listed])
    if not fits.all():
        wrong = int(np.argmin(fits))
        raise InputError(
            f"configuration {wrong} of the list, {described(listed[wrong], width=60)}, does not have the "
            f"chips of the first one, {frame.chips}"
        )
    return np.searchsorted(chips, table if table.dtype == chips.dtype else np.array(listed, chips.dtype))
