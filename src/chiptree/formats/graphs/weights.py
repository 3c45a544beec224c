"""A weight is a number of parallel edges."""

import re
from decimal import Decimal
from typing import Any

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import described, excerpt
from chiptree.formats.cells import NUMBER, plainly
from chiptree.formats.notes import Doubt

WEIGHTS = ("weight", "multiplicity")  # the attributes that count parallel edges
WEIGHT_NAMES = r"(edge)?(weights?|multiplicity|count|copies)|w|wt|mult"  # in lower case, without punctuation

_NO_WEIGHTS = ("source", "target", "from", "to", "id", "key", "index", "fontsize")
_LIKE_A_WEIGHT = rf"{WEIGHT_NAMES}|.*weight.*|capacity|value"
_MOST_NOTES = 20  # since every edge may have attributes of its own


def multiplicity(weight: Any, where: str) -> int:
    """Turn a weight, as a number or as text, into a number of parallel edges."""
    value = None
    if isinstance(weight, str) and NUMBER.fullmatch(spelled := plainly(weight)):
        value = Decimal(spelled)
    elif isinstance(weight, int | float) and abs(weight) < 10**18:
        value = Decimal(weight)
    if value is None or not 0 <= value <= limits.LISTED_TARGETS or value != int(value):
        raise InputError(
            f"{where}: a weight counts parallel edges, so it must be a whole number from 0 to "
            f"{limits.LISTED_TARGETS:,}, not {described(weight, width=40)}"
        )
    return int(value)


def weight_in(attributes: dict[Any, Any], where: str, notes: list[str]) -> int:
    """Count the edges that one with these attributes stands for. Note another number that may do so."""
    named = [(str(key).lower(), value) for key, value in attributes.items()]
    weights = {multiplicity(value, where) for key, value in named if key in WEIGHTS}
    if len(weights) > 1:
        raise InputError(f"{where}: the weight and the multiplicity differ; keep the one that counts edges")
    copies = min(weights, default=1)
    for key, value in named:
        if key in WEIGHTS or key in _NO_WEIGHTS or value == copies:
            continue
        spelled = plainly(described(value, str).strip())
        if re.fullmatch(_LIKE_A_WEIGHT, re.sub(r"[\W_]", "", key)):
            may_count = NUMBER.fullmatch(spelled) and spelled != str(copies)
        else:
            may_count = not weights and bool(re.fullmatch(r"[2-9]|[1-9][0-9]+", spelled))
        doubt = f"the edges' '{excerpt(key, 20)}' was not read; to count parallel edges, call it 'weight'"
        if may_count and len(notes) < _MOST_NOTES and doubt not in notes:
            notes.append(Doubt(doubt))
    return copies


def edges_meant_by(data: Any, where: str, notes: list[str]) -> int:
    """Count the edges that a value beside a target stands for, as Sage and NetworkX write them."""
    if isinstance(data, list):  # the labels of parallel edges
        return len(data)
    if isinstance(data, str) and data.isalpha():
        raise InputError(
            f"{where}: '{excerpt(data, 20)}' is no number of edges. Drop the labels, as in {{0: [1, 2]}}"
        )
    if isinstance(data, dict):
        return weight_in(data, where, notes)
    return 1 if data is None else multiplicity(data, where)
