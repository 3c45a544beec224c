"""The value in a text of JSON, Python or Sage. It is parsed, and never evaluated."""

import ast
import re
import warnings
from typing import Any, NamedTuple

from chiptree.core import limits
from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.text import BrokenJsonError, parse_json_lines

_UNDIRECTED = r"(Multi)?(Graph|Edge(Data)?View)"
_MATRIX = r"matrix|(Mutable|Immutable)?(Dense)?Matrix"
_OTHERS = r"(Multi)?(DiGraph|AdjacencyView)|Out(Multi)?Edge(Data)?View|Digraph|Sandpile|array"
_PLAIN_VALUE = r"array|u?int[0-9]+|float[0-9]+|str_|Integer"  # as NumPy and SymPy print one
_HARMLESS_KEYWORDS = {"multiedges", "loops", "weighted", "sparse", "immutable", "name", "dtype"}


class Literal(NamedTuple):
    """A value, and what the constructors around it say. ``sink`` is that of Sage's ``Sandpile``."""

    value: Any
    undirected: bool = False
    is_matrix: bool = False
    sink: Any = None


def literal_of(text: str) -> Literal:
    """Read JSON, JSON Lines, or else one expression of Python, which may be assigned to a name."""
    try:
        return Literal(parse_json_lines(text))
    except BrokenJsonError:
        if re.search(r'":\s*(true|false|null)\b', text):  # so Python would not read it either
            raise
    return _unwrapped(_expression(text))


def python_value(text: str) -> Any:
    return _value(_expression(text))


def are_records(value: Any) -> bool:
    """Tell whether a value is a list of dicts, and not empty."""
    return isinstance(value, list) and bool(value) and all(isinstance(record, dict) for record in value)


def _expression(text: str) -> ast.expr:
    limits.require(
        len(text), limits.PYTHON_TEXT, "the Python text has {} characters", "Save it as JSON or CSV."
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            body = ast.parse(text.strip().removeprefix("sage:").strip()).body
    except SyntaxError as error:
        raise InputError(f"line {error.lineno}: this is neither JSON nor Python ({error.msg})") from None
    except (ValueError, RecursionError, MemoryError):
        raise InputError("the text is nested too deeply, or has too long a number") from None
    if len(body) != 1 or not isinstance(body[0], ast.Expr | ast.Assign):
        raise InputError("the file must hold one dict or list, and no other statement")
    return body[0].value


def _unwrapped(node: ast.expr) -> Literal:
    """Take off the constructors whose meaning is known."""
    if not isinstance(node, ast.Call):
        return Literal(_value(node))
    name = _called(node)
    is_known = re.fullmatch(f"{_UNDIRECTED}|{_MATRIX}|{_OTHERS}", name)
    keywords = {keyword.arg for keyword in node.keywords} - _HARMLESS_KEYWORDS
    if not is_known or keywords or len(node.args) not in ((1, 2) if name == "Sandpile" else (1,)):
        raise InputError(f"cannot read {excerpt(name)}(...); keep only the dict or the list in it")
    inner = _unwrapped(node.args[0])
    return Literal(
        inner.value,
        undirected=inner.undirected or bool(re.fullmatch(_UNDIRECTED, name)),
        is_matrix=inner.is_matrix or bool(re.fullmatch(_MATRIX, name)),
        sink=_value(node.args[1]) if node.args[1:] else inner.sink,
    )


def _called(call: ast.Call) -> str:
    """Name a function, without its module."""
    return call.func.attr if isinstance(call.func, ast.Attribute) else getattr(call.func, "id", "")


def _value(node: ast.expr | None) -> Any:
    """Do as `ast.literal_eval` does, but refuse a repeated key, and take np.int64(3) for 3."""
    match node:
        case ast.Constant(value):
            return value
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, ast.Constant(int() | float() as number)):
            return -number if isinstance(sign, ast.USub) else number
        case ast.List(entries):
            return list(map(_value, entries))
        case ast.Tuple(entries):
            return tuple(map(_value, entries))
        case ast.Set():
            raise InputError(f"line {node.lineno}: a set has no order; write a list")
        case ast.Call(args=[argument], keywords=[] | [ast.keyword("dtype")]) if re.fullmatch(
            _PLAIN_VALUE, _called(node)
        ):
            return _value(argument)
        case ast.Dict(keys, values):
            try:
                fields = dict(zip(map(_value, keys), map(_value, values), strict=True))
            except TypeError:
                raise InputError(f"line {node.lineno}: a list or a dict cannot be a key") from None
            if len(fields) < len(keys):
                raise InputError(f"line {node.lineno}: a dict has a key twice")
            return fields
    raise InputError("only numbers, strings, tuples, lists and dicts are read; nothing is evaluated")
