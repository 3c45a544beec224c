"""What brackets round chips mean. Cycles are written much like lists, and a function may reorder its list."""

import re

import numpy as np

from chiptree.core.arrays import Array
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt

# Functions whose value lists its entries as they stand: of Python, NumPy, Sage, R, Mathematica, GAP, Permuta.
_ARRAYS = {"array", "asarray", "tensor", "matrix", "Matrix", "vector", "Vector"}
_LISTS = {"list", "tuple", "c", "List", "Series", "Configuration", "Perm", "PermList", "Permutation"}
_TYPE_OF_ENTRIES = re.compile(r"(?i)u?int[0-9]*")  # as in Julia's Int64[0, 1] and MATLAB's int32([0 1])

_FUNCTION = re.compile(r"(?<![\w.])[A-Za-z_][\w.]*(?=[\[({])")
_ONE_LIST = re.compile(r"\(\s*\[[^\[\](){}]*\]\s*\)")
_SPACED_CYCLE = re.compile(r"\(\s*[0-9]+(?:\s+[0-9]+)+\s*\)")
_PRODUCT_OF_CYCLES = re.compile(r"\) *\(")
_CYCLE_OF_GAP = re.compile(r"(?<![\w(])\( *1(?:,\s*[0-9]+)*\)")  # and not the arguments of a function


def require_no_cycle(text: str, first_line: int) -> None:
    """Refuse what is surely cycle notation: (1 3 2), or (1,3)(2,4)."""
    if found := _SPACED_CYCLE.search(text) or _PRODUCT_OF_CYCLES.search(text):
        raise _cycle_notation(first_line + text.count("\n", 0, found.start()))


def require_known_functions(text: str, first_line: int) -> None:
    """Refuse a function round a list, unless it is known to leave the list as it stands."""
    for found in _FUNCTION.finditer(text):
        name = found[0].rpartition(".")[2]
        # To SymPy or Sage, the arguments of a Permutation are cycles unless they are one flat list.
        takes_cycles = name == "Permutation" and not _ONE_LIST.match(text, found.end())
        if not takes_cycles and (name in _ARRAYS or name in _LISTS or _TYPE_OF_ENTRIES.fullmatch(name)):
            continue
        line = first_line + text.count("\n", 0, found.start())
        if takes_cycles or "cycle" in name.lower():
            raise _cycle_notation(line)
        raise InputError(
            f"line {line}: chiptree does not know what '{excerpt(found[0])}' does to a list; "
            "give only the chips, from left to right"
        )


def may_be_cycles(text: str, values: Array, ends: Array) -> bool:
    """Tell whether the innermost lists of a text are written as some program writes cycles.

    ``values`` has the entries of all the lists, and ``ends`` says where each list ends.
    """
    if any(found[0].rpartition(".")[2] in _ARRAYS for found in _FUNCTION.finditer(text)):
        return False
    if has_cycle_of_gap(text) or "cycl" in text.lower():
        return True
    if "," not in text or ends.size == values.size:  # an array's printout, or a column
        return False
    if ends.size == 1:  # programs start a cycle at its least entry
        is_nested = sum(map(text.count, "[({")) > 1 + len(_FUNCTION.findall(text))
        return is_nested and bool(values[0] == values.min())
    return np.unique(values).size == values.size  # the lists are disjoint


def has_cycle_of_gap(text: str) -> bool:
    """Find round brackets as GAP and Sage print a cycle through 1.

    A tuple of Python has a space after each comma. A cycle has none, or pads every entry, the first too.
    """
    return any(", " not in cycle or cycle.startswith("( ") for cycle in _CYCLE_OF_GAP.findall(text))


def _cycle_notation(line: int) -> InputError:
    """Make the error for cycles."""
    return InputError(f"line {line}: this looks like cycle notation; give the chips from left to right")
