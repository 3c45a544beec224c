"""The options by which a command names a family and filters it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

import chiptree as ct
from chiptree.boards.registry import shipped_boards
from chiptree.cli.options import common as opt
from chiptree.cli.options.files import Header, Layout, Order, load_configurations
from chiptree.cli.options.games import BOARD_HELP, BoardOptions
from chiptree.cli.output.paths import keeping_checkpoint
from chiptree.cli.usage import among
from chiptree.core.integers import brief, excerpt, parse_integer
from chiptree.formats.stored.saved_families import is_saved_family, parse_family
from chiptree.runtime.machine import memory_bound

PROTOCOL_HELP = "moves (a uniform legal move), vertices (a uniform ready vertex), or plays (a uniform play)."
_ENGINES = ("auto", "states", "diagrams")

Engine = Annotated[
    str,
    typer.Option(
        metavar="NAME",
        autocompletion=among(_ENGINES),
        callback=opt.one_among(_ENGINES, "the engine"),
        help="auto, states or diagrams.",
    ),
]
Memory = Annotated[
    str | None,
    typer.Option(
        metavar="SIZE",
        callback=opt.checked_by(memory_bound),
        help="Such as 4G.  [default: half of the machine's]",
    ),
]
Threads = Annotated[
    int | None, typer.Option(metavar="T", callback=opt.at_least(1, "threads"), help="[default: all cores]")
]
Checkpoint = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", callback=keeping_checkpoint, help="Keep each level here, and resume from it."
    ),
]

_FAR = 1 << 2**22  # past any value that a statistic takes
_CONDITION = re.compile(r"\s*([A-Za-z][\w-]*)\s*(<=|>=|==|=|<|>)(.+)")


def _repeatable(flag: str, metavar: str, text: str) -> Any:
    """Declare a filter."""
    return typer.Option(flag, metavar=metavar, help=f"{text} Repeatable.", show_default=False)


@dataclass(frozen=True)
class Choice(BoardOptions):
    """What was typed to name a family. Its fields become options of each command that `takes_options`."""

    n: Annotated[
        int | None, typer.Option("-n", metavar="N", help="Layers that fire; there are k^n chips.")
    ] = None
    k: Annotated[
        int | None, typer.Option("-k", metavar="K", help="Children of each vertex.  [default: 2]")
    ] = None
    over: Annotated[
        str | None,
        typer.Option(
            metavar="FAMILY",
            autocompletion=among(["strategies", "outcomes"]),
            help="With -n: strategies (every F_w) or outcomes (any play).",
        ),
    ] = None
    board: Annotated[
        str | None,
        typer.Option("--board", metavar="BOARD", autocompletion=among(shipped_boards()), help=BOARD_HELP),
    ] = None
    chips: Annotated[str | None, typer.Option(metavar="N", help="With --board: the chips on its root.")] = (
        None
    )
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="FILE", help="A saved family, or any file of configurations."),
    ] = None
    layout: Layout = None
    header: Header = False
    order: Order = None
    where: Annotated[
        list[str] | None, _repeatable("--where", "STAT=V", "Keep these values; also <= and >=.")
    ] = None
    avoid: Annotated[list[str] | None, _repeatable("--avoid", "PATTERN", "Keep those without it.")] = None
    contain: Annotated[list[str] | None, _repeatable("--contain", "PATTERN", "Keep those with it.")] = None
    place: Annotated[list[str] | None, _repeatable("--place", "CHIP@VERTEX", "Keep those with it there.")] = (
        None
    )
    first_chip: Annotated[
        int | None, typer.Option(metavar="0|1", min=0, max=1, help="The number of the smallest chip.")
    ] = None
    engine: Engine = "auto"
    memory: Memory = None
    threads: Threads = None
    checkpoint: Checkpoint = None
    scheduler: opt.Scheduler = None

    @property
    def arity(self) -> int:
        """The k that was given, or 2."""
        return 2 if self.k is None else self.k

    @property
    def filters(self) -> dict[str, list[str]]:
        """The filters that were given, by their names."""
        given = {"where": self.where, "avoid": self.avoid, "contain": self.contain, "place": self.place}
        return {name: texts for name, texts in given.items() if texts}

    @property
    def search_options(self) -> dict[str, Any]:
        """The options of a search that were given."""
        given = {name: getattr(self, name) for name in ("memory", "threads", "checkpoint", "scheduler")}
        given["engine"] = None if self.engine == "auto" else self.engine
        return {name: value for name, value in given.items() if value is not None}

    def typed_board(self) -> ct.Board | None:
        """Make the board that --board names."""
        if self.board is None and self.chips is not None:
            raise ct.InputError("--chips goes with --board")
        return self.if_named(self.board, self.k)

    @property
    def is_whole_game(self) -> bool:
        """Whether the family is all that legal play reaches."""
        return self.source is None and not self.filters and self.over in (None, "outcomes")

    def game(self, flag: str) -> tuple[ct.Board, int]:
        """Return the board and the chips of a whole game, for a flag that takes no list and no filter."""
        board = self._checked_board()
        if not self.is_whole_game or self.engine != "auto":
            raise ct.InputError(f"{flag} is for a whole game; drop --from, --over, --engine and the filters")
        if board is None:
            tree = ct.Outcomes(self.arity, self.n or 0)
            return ct.Tree(tree.k), tree.chips.size
        return board, parse_integer(self.chips or "", "--chips")

    def chosen(self, default_over: str) -> "Chosen":
        """Make the family, and filter it."""
        board, conditions = self._checked_board(), [_condition(text) for text in self.where or ()]
        patterns = [
            (wanted, _pattern(text))
            for wanted in (False, True)
            for text in (self.avoid, self.contain)[wanted] or ()
        ]
        if self.source is not None:
            chosen = self._from_file(self.source, board)
        elif board is not None:
            family = ct.reachable(board, parse_integer(self.chips or "", "--chips"), **self.search_options)
            chosen = Chosen(family, described_family(family), self.first_chip or 0)
        else:
            chosen = self._on_tree(self.over or default_over)
        family = chosen.family
        for text in self.place or ():
            chip, _, vertex = text.partition("@")
            if not vertex:
                raise ct.InputError(f"write --place as CHIP@VERTEX, like 3@root, not '{excerpt(text)}'")
            family = family.placing({chosen.chip(chip, "the chip of --place"): vertex})
        for name, values in conditions:
            family = family.where(**{name: values})
        for wanted, pattern in patterns:
            family = family.containing(pattern) if wanted else family.avoiding(pattern)
        fields = chosen.fields | ({"filters": self.filters} if self.filters else {})
        return replace(chosen, family=family, fields=fields, order=self.order)

    def _checked_board(self) -> ct.Board | None:
        """Refuse anything but exactly one way to name a family, and return the board if one is named."""
        board = self.typed_board()
        ways = [self.n is not None, self.chips is not None, self.source is not None]
        if sum(ways) != 1 or (board is not None and self.n is not None):
            raise ct.InputError(
                "name the family in one way: -n N; or --board BOARD --chips N; or --from FILE"
            )
        if self.over is not None and self.n is None:
            raise ct.InputError("--over goes with -n")
        if self.source is None and (self.layout or self.header):
            raise ct.InputError("--layout and --header go with --from")
        if self.chips is None and self.search_options.keys() - {"scheduler"}:
            raise ct.InputError("--engine, --memory, --threads and --checkpoint go with --board and --chips")
        return board

    def _on_tree(self, over: str) -> "Chosen":
        """Make one of the paper's families."""
        if over not in ("strategies", "outcomes"):
            raise ct.InputError(f"--over is strategies or outcomes, not '{excerpt(over)}'")
        family = (ct.Strategies if over == "strategies" else ct.Outcomes)(self.arity, self.n or 0)
        return Chosen(family, {"k": family.k, "n": family.n, "over": over}, self.first_chip or 0)

    def _from_file(self, name: str, board: ct.Board | None) -> "Chosen":
        """Read a saved family, or make one of the configurations in a file."""
        data, first = opt.read_bytes(name), 0
        if is_saved_family(data):
            family = parse_family(data, board)
            if self.k is not None and getattr(family.board, "k", None) != self.k:
                raise ct.InputError(f"{name} lies on the {family.board}, but -k says {self.k}")
        else:
            any_length = self.k is None or board is not None
            read = load_configurations(
                name, None if board else self.k, self.layout, self.header, any_length, board, data, self.order
            )
            family, first = read.family, read.first_chip
            if repeats := len(read.configurations) - family.count:
                opt.note(
                    f"{repeats:,} of the {len(read.configurations):,} configurations repeat; each counts once"
                )
        fields = {"from": name} | described_family(family)
        return Chosen(family, fields, first if self.first_chip is None else self.first_chip)


@dataclass(frozen=True)
class Chosen:
    """A family, the JSON fields that say which it is, and the number added to its chips for the user."""

    family: ct.Family
    fields: dict[str, object]
    first_chip: int
    order: str | None = None

    def chip(self, text: str, name: str) -> int:
        """Read a chip as the user numbers them."""
        typed, chips = parse_integer(text, name), self.family.chips
        if typed - self.first_chip not in chips:
            low, high = (brief(end + self.first_chip) for end in chips.ends) if chips else ("", "")
            span = f"they run from {low} to {high}" if chips else "there are none"
            raise ct.InputError(f"there is no chip {brief(typed)}: {span}")
        return typed - self.first_chip

    def shown(self, member: ct.Configuration) -> tuple[int, ...]:
        """Number a member's chips as the user does."""
        return tuple(chip + self.first_chip for chip in member)


def described_family(family: ct.Family) -> dict[str, object]:
    """Return the JSON fields for a family's board, chips and places."""
    board, size = family.board, family.chips.size
    if board is None:
        return {"board": None, "chips": size, "places": None}
    listed = size <= 4096
    places = list(map(board.name, family.places)) if listed else None
    return {"board": board.saved_form(family.places if listed else ()), "chips": size, "places": places}


def described_game(board: ct.Board, chips: int) -> dict[str, Any]:
    """Return the same fields for the game from so many chips on the root."""
    places = ct.Configuration(range(chips), board).places
    return {"board": board.saved_form(places), "chips": chips, "places": list(map(board.name, places))}


def _condition(text: str) -> tuple[str, range | list[int]]:
    """Read --where into a statistic and its values."""
    if not (found := _CONDITION.fullmatch(text)):
        raise ct.InputError(
            f"write --where as STAT=V, 'STAT<=V' or 'STAT>=V', with quotes in a shell; not '{excerpt(text)}'"
        )
    name, relation = found[1].replace("_", "-"), found[2]
    if name not in ct.named_statistics():
        raise ct.InputError(
            f"there is no statistic '{excerpt(name)}'; choose from {', '.join(ct.named_statistics())}"
        )
    if relation in ("=", "=="):
        return name, [parse_integer(word, f"the value of {name}") for word in found[3].split(",")]
    value = parse_integer(found[3], f"the value of {name}")
    below = {"<": value, "<=": value + 1, ">": value + 1, ">=": value}[relation]
    return name, range(-_FAR, below) if "<" in relation else range(below, _FAR)


def _pattern(text: str) -> ct.Permutation:
    """Read a pattern before any work is done."""
    try:
        return ct.Permutation(text)
    except ct.InputError as error:
        raise ct.InputError(str(error).replace("strategy", "pattern")) from None
