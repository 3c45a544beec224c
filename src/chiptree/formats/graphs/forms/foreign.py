"""Forms that chiptree knows by name and does not read. Most would otherwise pass for lists of targets."""

import re
from typing import NoReturn

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile

_SIGNS = {
    r"(?m)^(VERTICES|EDGE): ": "the layout of the chipfiring package",
    r"(?im)^\*vertices\b": "Pajek's format",
    r"\A# A tibble": "R's printout of a tibble",
    r"\A[0-9]+ x [0-9]+ sparse Matrix": "R's printout of a sparse matrix",
    r"\A<\w[\w ]* sparse (array|matrix) ": "SciPy's printout of a sparse matrix",
    r"\AIGRAPH ": "igraph's printout",
    r"\A(Multi)?(Di)?[Gg]raph (named .* )?(with [0-9]+ nodes|on [0-9]+ vertices\s*\Z)": "summary form",
    r"\A(\u2559\u2500\u2500|\u255f\u2500\u2500|\+--) ": "the form of a drawing",
    r"(?m)^ *\\begin\{(tikzpicture|tikzcd|tabular|forest)\}": "the form of a TeX picture or table",
    r"\A(\w+ *:?= *)?Digraph\(\s*\[\s*\[(\s*[][,]|\s*[1-9][0-9]*\b)*\s*\)": "GAP's notation",
    r"\A(defaultdict|OrderedDict)\(": "the form of a subclass of dict",
    r"\A([0-9]+( [^0-9\n].*)?\n)+#\n[0-9]": "the Trivial Graph Format",
    r"\A%%MatrixMarket": "Matrix Market's format",
    r"(?m)^p (edge|sp|col) [0-9]+ [0-9]+$": "the DIMACS format",
    r"\Amove +vertex +fired\n": "the text of a play",
    r"(?m)^(import \w|from \w+ import |\w+\.add_(edge|node)\w*\()": "the form of a program",
    r"\A>>(graph6|sparse6|digraph6)<<": "graph6",
}


def _name(file: GraphFile) -> str | None:
    return next((name for sign, name in _SIGNS.items() if re.search(sign, file.text)), None)


def parse(file: GraphFile) -> NoReturn:
    raise InputError(f"the file is in {_name(file)}, which chiptree does not read; save it as an edge list")


FORM: Form[GraphFile, Edges] = Form("another program's file", lambda file: bool(_name(file)), parse)
