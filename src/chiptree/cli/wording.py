"""The library names keywords and functions, in backticks. The command says the same with its flags."""

import re

_PHRASES = {
    "play_unlabeled": "--unlabeled",
    "stable_configuration": "`fire`",
    "find_strategies": "`find`",
    "moments": "moments (--moments)",
    "Outcomes": "`count`",
    "Strategies": "--over strategies",
    "chips_reaching": "`landing`",
    "Family.chips_reaching": "--vertex or --chip",
    "landing_places": "`landing --chip`",
    "in": "--vertex and --chip",
    "samples": "samples (`sample`)",
    "save_play": "`chiptree play ... --save game.json`",
    "witness": "--witness",
    ".witness": "--no-count",
    "count_bounds": "`count --bounds`",
    "random_plays": "`sample --random-play`",
    "forced_order": "`order`",
    "extremes": "extremes (--extremes)",
    "save_family": "`search --save`",
    "layout=": "--layout (layout= in Python)",
}
_KEYWORD = re.compile(r"([a-z_]+)=(.*)")


def for_command(message: str) -> str:
    """Respell the names in a message of the library.

    >>> for_command("raise `max_moves=`, try `k=3`, `chips=False` or `steps=[0,4]`")
    'raise --max-moves, try -k 3, --no-chips or --steps 0,4'
    """
    return re.sub(r"`([^`]+)`", lambda found: _respelled(found[1]) or found[0], message)


def _respelled(name: str) -> str | None:
    if name in _PHRASES or not (keyword := _KEYWORD.fullmatch(name)):
        return _PHRASES.get(name)
    word = keyword[1].replace("_", "-")
    value = keyword[2].strip('[]"')
    if value == "False":
        return f"--no-{word}"
    flag = f"-{word}" if len(word) == 1 else f"--{word}"
    if value in ("", "True"):
        return flag
    return f'{flag} "{value}"' if " " in value else f"{flag} {value}"
