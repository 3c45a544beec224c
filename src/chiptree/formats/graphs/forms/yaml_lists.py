"""YAML with a key for each vertex, and under it a line such as ``- b`` for each target."""

import re
from itertools import pairwise

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.readings import from_arrows
from chiptree.formats.graphs.rows import arrow_row

_NAME = r""""[^"]*"|'[^']*'|[^\s\[{"'#](?:[^\s:]|:\S| +[^\s#:])*"""
_KEY = re.compile(rf"({_NAME}) *:(?:\s*(?:\[\]|null|~))?(?:\s+#.*)?\s*")
_ITEM = re.compile(rf"\s*- +({_NAME})(?:\s+#.*)?\s*")


def recognises(file: GraphFile) -> bool:
    """Look for a key with an item under it, or with an indented key, which `parse` refuses."""
    return file.columns is None and any(
        line.rstrip().endswith(":") and _KEY.fullmatch(line) and re.match(r"\s*- |\s+\S+:", below)
        for line, below in pairwise(file.lines.values())
    )


def parse(file: GraphFile) -> Edges:
    lists: list[tuple[int, list[str]]] = []  # the line of each key, and the key with its items
    for number, line in file.lines.items():
        if lists and (item := _ITEM.fullmatch(line)):
            lists[-1][1].append(_unquoted(item[1]))
        elif key := _KEY.fullmatch(line):
            lists.append((number, [_unquoted(key[1])]))
        else:
            raise InputError(
                f"line {number}: of YAML, chiptree reads a key for each vertex, with a list of its targets, "
                "and nothing nested in those; save other YAML as JSON"
            )
    return from_arrows([arrow_row(number, names[0], ":", names[1:]) for number, names in lists], file, [])


def _unquoted(name: str) -> str:
    return name[1:-1] if name[0] in "'\"" else name


FORM = Form("YAML", recognises, parse)
