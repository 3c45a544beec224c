"""How the command describes itself: commands and options in groups, and what a shell may complete."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Annotated, Any, get_args, get_origin

import typer
from typer.core import TyperCommand, TyperGroup

import chiptree as ct
from chiptree.cli.registry import COMMANDS, TASKS
from chiptree.core.integers import parse_integer

_OPTION_GROUPS = {
    "The game or the family": "-n -k --over --board --chips --start --from",
    "Filters": "--or --and --minus --where --avoid --contain --place --restrict",
    "The board": "--loops --copies --root --read-as --edge-columns --undirected",
    "A file of configurations": "--layout --header --order",
    "The page": "--width --height --columns --positions --title --caption --math --max-pile --standalone",
    "The search": "--engine --memory --threads --checkpoint --scheduler",
    "A sweep": "--column --b-file",
    "Output": "--first-chip --format -o --help",
}
_FEW_OPTIONS = 10  # are not grouped
_OPTION_BITS = 14_000  # Python prints no longer integer


def among(words: Iterable[str]) -> Callable[[str], list[str]]:
    """Make the function with which a shell completes a value."""

    def complete(incomplete: str) -> list[str]:
        return [word for word in words if word.startswith(incomplete)]

    return complete


class Application(TyperGroup):
    """The whole command. Its help lists the commands by task, each with its whole summary."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, COMMANDS))
        for task, names in TASKS.items():
            summaries = {name: (self.commands[name].help or "").partition("\n\n")[0] for name in names}
            with formatter.section(task):
                formatter.write_dl([(name.ljust(width), summary) for name, summary in summaries.items()])


class Command(TyperCommand):
    """One command. Its help lists the options in groups."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Write the arguments, the command's own options, and then each group of those that it shares."""
        sections: dict[str, list[tuple[str, str]]] = {"Arguments": [], "Options": []}
        sections |= {title: [] for title in _OPTION_GROUPS}
        parameters = self.get_params(ctx)
        for parameter in parameters:
            if (record := parameter.get_help_record(ctx)) is None:
                continue
            if parameter.param_type_name == "argument":
                sections["Arguments"].append((parameter.metavar or "", record[1]))
                continue
            groups = (
                title for title, flags in _OPTION_GROUPS.items() if set(flags.split()) & set(parameter.opts)
            )
            sections[next(groups, "Options") if len(parameters) > _FEW_OPTIONS else "Options"].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)


class MissingError(typer.BadParameter):
    """A slip in the arguments that the parser cannot see. It is shown with the usage, as the parser's are."""

    def format_message(self) -> str:
        return self.message


def with_shared_options(handler: Callable[..., None]) -> Callable[..., None]:
    """For a parameter that is a class, give Typer the options of that class, and the handler an instance.

    Every integer option also gets the forms that --chips takes, such as 10^6.
    """
    own = inspect.signature(handler).parameters.values()
    groups = {each.name: each.annotation for each in own if inspect.isclass(each.annotation)}
    shared = {name: _options_of(group) for name, group in groups.items()}

    @wraps(handler)
    def gathering(**given: Any) -> None:
        for name, group in groups.items():
            given[name] = group(**{option.name: given.pop(option.name) for option in shared[name]})
        handler(**given)

    options = [option for each in own for option in shared.get(each.name, [each])]
    for parameter in options:
        kind, option = get_args(parameter.annotation)
        if kind in (int, int | None) and option.parser is None:
            option.parser = _integers_between(option.min, option.max)
            option.min = option.max = None  # our parser checks them
    vars(gathering)["__signature__"] = inspect.Signature(
        [each.replace(kind=each.KEYWORD_ONLY) for each in options]
    )
    gathering.__annotations__ = {each.name: each.annotation for each in options}
    return gathering


def _options_of(group: type) -> list[inspect.Parameter]:
    parameters = inspect.signature(group).parameters.values()
    return [each for each in parameters if get_origin(each.annotation) is Annotated]


def _integers_between(least: int | None, most: int | None) -> Callable[[int | str], int]:
    """Make a parser. Click asks it for its name, which a partial function lacks."""
    return lambda typed: as_integer(least, most, typed)


def as_integer(least: int | None, most: int | None, typed: int | str) -> int:
    try:
        value = parse_integer(typed.strip(), "it") if isinstance(typed, str) else typed
    except ct.InputError as error:
        raise typer.BadParameter(str(error)) from None
    if value.bit_length() > _OPTION_BITS:
        raise typer.BadParameter("it has more than 4,000 digits")
    if (least is not None and value < least) or (most is not None and value > most):
        upper = "" if most is None else f" and at most {most}"
        raise typer.BadParameter(f"it must be at least {least}{upper}")
    return value
