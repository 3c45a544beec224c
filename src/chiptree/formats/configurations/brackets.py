"""Read lists in brackets. Cycles are written much like lists, and a function may reorder its list."""

import re

import numpy as np

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.configurations.numbers import refuse_abbreviation
from chiptree.formats.configurations.sheets import Piece, Sheet, of_pieces

# Functions whose value lists its entries as they stand: of Python, NumPy, Sage, R, Mathematica, GAP, Permuta.
_ARRAYS = {"array", "asarray", "tensor", "matrix", "Matrix", "MutableDenseMatrix", "vector", "Vector"}
_LISTS = {"list", "tuple", "c", "List", "Series", "Configuration", "Perm", "PermList", "Permutation"}
_TYPE_OF_ENTRIES = re.compile(r"(?i)u?int[0-9]*")  # as in Julia's Int64[0, 1] and MATLAB's int32([0 1])

_LABEL = r"""(?:
      (?:[^\w\n\[\](){}]|[0-9])* [^\W0-9] [^\n\[\](){}]*? (?:[:=]|<-)  # a letter, and what follows it up to =
    | >>>                                                               # Python's prompt
)"""
OPENS_LIST = re.compile(
    rf"""
    \s* (?!\s)                              # the whole indent, so that a label cannot share it
    (?: {_LABEL} \s* )? "?
    [\w.]* [\[({{]                          # a bracket, perhaps that of a function such as np.array
    [\s\[({{]*                              # any more brackets
    (?: [-+0-9] | $ | np\. | \w+[\[(] )     # a number, the end of the line, or another function
    """,
    re.VERBOSE,
)
_TOKEN = re.compile(
    rf"""
      (?P<chips>    [\[({{] [^\[\](){{}}]* [\])}}] )  # an innermost list
    | (?P<opening>  [\[({{] )
    | (?P<closing>  [\])}}] )
    | (?P<label>    ^ {_LABEL} )
    | (?P<function> [A-Za-z_][\w.]* (?=[\[({{]) )
    | (?P<gap>      [ ,;"]+ | \s | \.[ ]*$ )
    | (?P<stray>    [^\n\[\](){{}}]+ )
    """,
    re.MULTILINE | re.VERBOSE,
)
_PAIRS = ("[]", "()", "{}")
_ONE_LIST = re.compile(r"\(\s*\[[^\[\](){}]*\]\s*\)")
_SURELY_CYCLES = re.compile(r"\(\s*[0-9]+(?:\s+[0-9]+)+\s*\)|\) *\(")  # (1 3 2), or (1,3)(2,4)
_CYCLE_OF_GAP = re.compile(r"(?<![\w(])\( *1(?:,\s*[0-9]+)*\)")  # and not the arguments of a function


def read_lists(text: str, line: int) -> Sheet:
    """Make a row of each innermost list. Round them may stand only separators, labels and known functions."""
    require_no_cycle(text, line)
    unmatched = InputError(f"the brackets from line {line} on do not match; is the file cut short?")
    pieces: list[Piece] = []
    functions = set()
    unclosed = []
    nested = 0  # brackets round other brackets, less those of functions
    for token in _TOKEN.finditer(text):
        content = token[0]
        match token.lastgroup:
            case "chips":
                if content[0] + content[-1] not in _PAIRS:
                    raise unmatched
                pieces += _rows(content[1:-1], line)
            case "opening":
                unclosed.append(content)
                nested += 1
            case "closing" if not unclosed or unclosed.pop() + content not in _PAIRS:
                raise unmatched
            case "function":
                functions.add(_known_function(token, line))
                nested -= 1
            case "label" if "Series" in functions and unclosed:
                raise InputError(f"line {line}: a Series with other arguments may be in another order")
            case "stray":
                if unclosed and not re.search(r"[\])}]", text[token.end() :]):
                    raise unmatched
                refuse_abbreviation(content, [line])
                raise InputError(f"line {line}: '{excerpt(content.strip(), 30)}' stands outside the lists")
        line += content.count("\n")
    if unclosed or not pieces:
        raise unmatched
    sheet = of_pieces(pieces)
    sheet.may_be_cycles = functions.isdisjoint(_ARRAYS) and _may_be_cycles(text, sheet, nested > 0)
    return sheet


def require_no_cycle(text: str, first_line: int) -> None:
    if "(" in text and (found := _SURELY_CYCLES.search(text)):
        raise _cycle_notation(first_line + text.count("\n", 0, found.start()))


def has_cycle_of_gap(text: str) -> bool:
    """Find round brackets as GAP and Sage print a cycle through 1.

    A tuple of Python has a space after each comma. A cycle has none, or pads every entry, the first too.
    """
    cycles = _CYCLE_OF_GAP.findall(text) if "(" in text else []
    return any(", " not in cycle or cycle.startswith("( ") for cycle in cycles)


def _rows(entries: str, line: int) -> list[Piece]:
    """Cut a matrix of MATLAB or Julia, such as [0 1; 1 0], at its semicolons. Any other list is one row."""
    if ";" not in entries or not re.search(r"[0-9][ ,]+[1-9]|[0-9] +0", entries):
        return [(entries, line)]
    rows = []
    for row in entries.rstrip("; \n").split(";"):
        rows.append((row, line))
        line += row.count("\n")
    return rows


def _known_function(token: re.Match[str], line: int) -> str:
    """Name a function round a list, and refuse it unless it leaves the list as it stands."""
    name = token[0].rpartition(".")[2]
    # To SymPy or Sage, the arguments of a Permutation are cycles unless they are one flat list.
    if "cycle" in name.lower() or (name == "Permutation" and not _ONE_LIST.match(token.string, token.end())):
        raise _cycle_notation(line)
    if name not in _ARRAYS and name not in _LISTS and not _TYPE_OF_ENTRIES.fullmatch(name):
        raise InputError(
            f"line {line}: chiptree does not know what '{excerpt(token[0])}' does to a list; "
            "give only the chips, from left to right"
        )
    return name


def _may_be_cycles(text: str, sheet: Sheet, is_nested: bool) -> bool:
    """Tell whether the lists are written as some program writes cycles."""
    if has_cycle_of_gap(text) or "cycl" in text.lower():
        return True
    if "," not in text or sheet.ends.size == sheet.values.size:  # an array's printout, or a column
        return False
    if sheet.ends.size == 1:  # programs start a cycle at its least entry
        return is_nested and bool(sheet.values[0] == sheet.values.min())
    return np.unique(sheet.values).size == sheet.values.size  # the lists are disjoint


def _cycle_notation(line: int) -> InputError:
    return InputError(f"line {line}: this looks like cycle notation; give the chips from left to right")
