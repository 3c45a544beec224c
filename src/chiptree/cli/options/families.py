"""The options by which a command names a family, combines it with others, filters it and restricts it."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.cli.options import common as opt
from chiptree.cli.options.files import Header, Layout, Order, load_configurations
from chiptree.cli.options.games import GameOptions, NamedGame
from chiptree.cli.options.searches import Engine, SearchOptions
from chiptree.cli.options.statistics import statistic_names
from chiptree.cli.usage import among
from chiptree.core import limits
from chiptree.core.integers import brief, excerpt, parse_integer
from chiptree.formats import fitting
from chiptree.formats.stored.saved_families import is_saved_family, parse_family
from chiptree.questions.fields import family_fields, site_fields

_FAR = 1 << 2**22  # past any value that a statistic takes
_CONDITION = re.compile(r"\s*([A-Za-z][\w-]*)\s*(<=|>=|==|=|<|>)(.+)")
_OPERATIONS = {"or": operator.or_, "and": operator.and_, "minus": operator.sub}  # in the order of their turns
_Others = list[tuple[Callable[[ct.Family, ct.Family], ct.Family], ct.Family]]


def _repeatable(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=f"{text} Repeatable.", show_default=False)


@dataclass
class Choice(SearchOptions, GameOptions):
    """What was typed to name a family."""

    n: opt.MaybeN = None
    over: Annotated[
        str | None,
        typer.Option(
            metavar="FAMILY",
            autocompletion=among(["strategies", "outcomes"]),
            help="With -n: strategies (every F_w) or outcomes (any play).",
        ),
    ] = None
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="FILE", help="A saved family, or any file of configurations."),
    ] = None
    layout: Layout = None
    header: Header = False
    order: Order = None
    unions: Annotated[list[str] | None, _repeatable("--or", "FILE", "Add the members of this file.")] = None
    intersections: Annotated[list[str] | None, _repeatable("--and", "FILE", "Then keep those in it.")] = None
    differences: Annotated[list[str] | None, _repeatable("--minus", "FILE", "Then drop those in it.")] = None
    where: Annotated[
        list[str] | None, _repeatable("--where", "STAT=V", "Keep these values; also <= and >=.")
    ] = None
    avoid: Annotated[list[str] | None, _repeatable("--avoid", "PATTERN", "Keep those without it.")] = None
    contain: Annotated[list[str] | None, _repeatable("--contain", "PATTERN", "Keep those with it.")] = None
    place: Annotated[list[str] | None, _repeatable("--place", "CHIP@VERTEX", "Keep those with it there.")] = (
        None
    )
    parts: Annotated[
        list[str] | None,
        typer.Option(
            "--restrict",
            show_default=False,
            metavar="PLACES",
            help="Last, take the patterns on 0..6, 0,2,4, leaves or under:VERTEX.",
        ),
    ] = None
    first_chip: opt.MaybeFirstChip = None
    engine: Engine = "auto"

    @property
    def restrict(self) -> str | None:
        if self.parts and len(self.parts) > 1:
            raise ct.InputError("give --restrict once, with all the places, as in --restrict 0,2,4")
        return self.parts[0] if self.parts else None

    @property
    def filters(self) -> dict[str, list[str]]:
        """All that was given to change the family, by the names of the flags, in the order of their turns."""
        given = {"or": self.unions, "and": self.intersections, "minus": self.differences}
        given |= {"where": self.where, "avoid": self.avoid, "contain": self.contain, "place": self.place}
        given |= {"restrict": None if self.restrict is None else [self.restrict]}
        return {name: texts for name, texts in given.items() if texts}

    @property
    def _files(self) -> list[tuple[str, str]]:
        """Each file to combine the family with, after the name of its flag."""
        return [(flag, name) for flag in _OPERATIONS for name in self.filters.get(flag, ())]

    @property
    def search_options(self) -> dict[str, Any]:
        """The options of a search that were given, the engine among them."""
        return self.resources | ({} if self.engine == "auto" else {"engine": self.engine})

    @property
    def is_whole_game(self) -> bool:
        """Whether the family is all that legal play reaches."""
        return self.source is None and not self.filters and self.over in (None, "outcomes")

    def whole_game(self, flag: str) -> tuple[ct.Board, int | ct.State]:
        """Return the board and the start of a whole game, for a flag that takes no list and no filter."""
        board = self._checked_board()
        if not self.is_whole_game or self.engine != "auto":
            filters = ", ".join(f"--{name}" for name in self.filters) or "the filters"
            raise ct.InputError(f"{flag} is for a whole game; drop --from, --over, --engine and {filters}")
        if board is None:
            tree = ct.Outcomes(opt.arity(self.k), self.n or 0)
            return ct.Tree(tree.k), tree.chips.size
        return board, self.start_on(board)

    def chosen(self, default_over: str) -> "Chosen":
        board = self._checked_board()
        conditions = [_condition(text) for text in self.where or ()]
        for text in [*(self.avoid or ()), *(self.contain or ())]:
            ct.family_of([[0]]).avoiding(text)  # a bad pattern is refused before the search
        if self.source is None and board is not None:
            chosen, others = self._searched(board)
        else:
            over = self.over or default_over
            chosen = self._on_tree(over) if self.source is None else self._from_file(self.source, board)
            others = self._checked_against(chosen.family)
        family = chosen.family
        for operation, other in others:
            family = operation(family, other)
        if self.unions and "over" not in chosen.fields:  # they may have brought starts of their own
            fields = {key: value for key, value in chosen.fields.items() if key not in ("start", "starts")}
            chosen = replace(chosen, fields=fields | site_fields(family, chosen.first_chip))
        for text in self.place or ():
            chip, _, vertex = text.partition("@")
            if not vertex:
                raise ct.InputError(f"write --place as CHIP@VERTEX, like 3@root, not '{excerpt(text)}'")
            family = family.placing({chosen.chip(chip, "the chip of --place"): vertex})
        for name, values in conditions:
            family = family.where(**{name: values})
        for pattern in self.avoid or ():
            family = family.avoiding(pattern)
        for pattern in self.contain or ():
            family = family.containing(pattern)
        if self.restrict is not None:
            family = family.restricted(self.restrict)
            fields = family_fields(family, 0) | {"restricted_from": chosen.fields}
            chosen = Chosen(family, fields, self.first_chip or 0)
        fields = chosen.fields | ({"filters": self.filters} if self.filters else {})
        return replace(chosen, family=family, fields=fields)

    def _checked_board(self) -> ct.Board | None:
        """Refuse anything but exactly one way to name a family, and return the board if one is named."""
        if self.board is None and self.has_start:
            raise ct.InputError(f"{'--start' if self.start else '--chips'} goes with --board")
        board = self.named_board()
        is_played = self.chips is not None or (self.has_start and self.source is None)
        ways = [self.n is not None, is_played, self.source is not None]
        if sum(ways) != 1 or (board is not None and self.n is not None):
            raise ct.InputError(
                "name the family in one way: -n N; or --board BOARD with --chips N or --start; or --from FILE"
            )
        if self.over is not None and self.n is None:
            raise ct.InputError("--over goes with -n")
        if self.source is None and not self._files and (self.layout or self.header):
            raise ct.InputError("--layout and --header go with --from, --or, --and or --minus")
        if not is_played and self.search_options.keys() - {"scheduler"}:
            raise ct.InputError("--engine, --memory, --threads and --checkpoint go with --board and --chips")
        return board

    def _searched(self, board: ct.Board) -> tuple["Chosen", _Others]:
        """Search a game, once the files and --restrict are known to fit its chips and its places.

        They are tried on a family of one configuration. A game with too many chips is never searched.
        """
        first = self.first_chip or 0
        start = self.start_on(board)
        others = None
        chips = len(start.configuration) if isinstance(start, ct.State) else start
        if (self._files or self.restrict is not None) and 0 <= chips <= limits.SEARCHED_CHIPS:
            state = start if isinstance(start, ct.State) else ct.State.initial(board, start)
            others = self._checked_against(ct.family_of([sorted(state.configuration)], state))
        family = ct.reachable(board, start, **self.search_options)
        chosen = Chosen(family, site_fields(family, first), first)
        return chosen, self._checked_against(family) if others is None else others

    def _checked_against(self, family: ct.Family) -> _Others:
        """Read the files to combine. Refuse one, or a --restrict, that does not fit a family."""
        others: _Others = []
        if self.restrict is not None:
            fitting.require_places(family, self.restrict)
        for flag, name in self._files:
            other = self._laid_like(family, name)
            try:
                fitting.require_fit(family, other, is_union=flag == "or")
            except ct.InputError as error:
                raise ct.InputError(f"--{flag} {name}: {error}") from None
            if fitting.lie_apart(family, other):
                opt.note(f"{name} lies on other places, on the {other.board}; only the chips are compared")
            others.append((_OPERATIONS[flag], other))
        return others

    def _laid_like(self, family: ct.Family, name: str) -> ct.Family:
        """Read a saved family, or a list of configurations on the board and the start of a family."""
        data = opt.read_bytes(name)
        if is_saved_family(data):
            return parse_family(data)
        where = fitting.origin_of(family)
        read = load_configurations(name, None, self.layout, self.header, True, where, data, self.order)
        return ct.family_of(read.configurations) if where is None else read.family

    def _on_tree(self, over: str) -> "Chosen":
        if over not in ("strategies", "outcomes"):
            raise ct.InputError(f"--over is strategies or outcomes, not '{excerpt(over)}'")
        family = (ct.Strategies if over == "strategies" else ct.Outcomes)(opt.arity(self.k), self.n or 0)
        return Chosen(family, family_fields(family, 0), self.first_chip or 0)

    def _from_file(self, name: str, board: ct.Board | None) -> "Chosen":
        """Read a saved family, or make one of the configurations in a file."""
        data = opt.read_bytes(name)
        first = 0
        start = board and self.piled(board)
        if is_saved_family(data):
            if start:
                raise ct.InputError(f"{name} is a saved family, which knows its start; drop --start")
            family = parse_family(data, board)
            if self.k is not None and getattr(family.board, "k", None) != self.k:
                raise ct.InputError(f"{name} lies on the {family.board}, but -k says {self.k}")
        else:
            any_length = self.k is None or board is not None
            k = None if board else self.k
            read = load_configurations(
                name, k, self.layout, self.header, any_length, start or board, data, self.order
            )
            family = read.family
            first = read.first_chip
            if repeats := len(read.configurations) - family.count:
                opt.note(
                    f"{repeats:,} of the {len(read.configurations):,} configurations repeat; each counts once"
                )
        if self.first_chip and not start and family.chips and 0 not in family.chips:
            least = family.chips.ends[0]
            opt.note(f"{name} numbers its chips from {least}, so --first-chip 1 shows them from {least + 1}")
        first = first if self.first_chip is None else self.first_chip
        return Chosen(family, {"from": name} | site_fields(family, first), first)


@dataclass
class NamedChoice(Choice, NamedGame):
    """The same, for a command whose only argument is the board."""


@dataclass(frozen=True)
class Chosen:
    """A family, the JSON fields that say which it is, and the number added to its chips for the user."""

    family: ct.Family
    fields: dict[str, object]
    first_chip: int

    def chip(self, text: str, name: str) -> int:
        """Read a chip as the user numbers them."""
        typed = parse_integer(text, name)
        chips = self.family.chips
        if typed - self.first_chip not in chips:
            low, high = (brief(end + self.first_chip) for end in chips.ends) if chips else ("", "")
            span = f"they run from {low} to {high}" if chips else "there are none"
            if chips and chips.ends[1] - chips.ends[0] >= chips.size:
                span += ", with gaps"
            raise ct.InputError(f"there is no chip {brief(typed)}: {span}")
        return typed - self.first_chip


def _condition(text: str) -> tuple[str, range | list[int]]:
    if not (found := _CONDITION.fullmatch(text)):
        raise ct.InputError(
            f"write --where as STAT=V, 'STAT<=V' or 'STAT>=V', with quotes in a shell; not '{excerpt(text)}'"
        )
    (name,) = statistic_names([found[1].replace("_", "-")])
    relation = found[2]
    if relation in ("=", "=="):
        return name, [parse_integer(word, f"the value of {name}") for word in found[3].split(",")]
    value = parse_integer(found[3], f"the value of {name}")
    below = {"<": value, "<=": value + 1, ">": value + 1, ">=": value}[relation]
    return name, range(-_FAR, below) if "<" in relation else range(below, _FAR)
