r"""A matrix in TeX, as a paper, SymPy or Sage writes it: ``\begin{pmatrix} 0 & 1 \\ 0 & 0 \end{pmatrix}``."""

import re

from chiptree.core.errors import InputError
from chiptree.formats.forms import Form
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.matrices import from_matrix

_BEGIN = r"\\begin\{(?:(?:[pbB]|small)?matrix\}|array\}\{[lcr| ]*\})"
_MATRIX = re.compile(rf"(?s)(.*?){_BEGIN}(.*?)\\end\{{\w+\}}(.*)")
_WRAPPING = (
    r"\\(?:left|right|displaystyle)|\\(?:begin|end)\{(?:equation|align|displaymath)\*?\}|\\?[][()]|[$\s.,]"
)


def recognises(file: GraphFile) -> bool:
    return bool(re.search(rf"(?m)^[^#%\n]*{_BEGIN}", file.content))


def parse(file: GraphFile) -> Edges:
    found = _MATRIX.match(re.sub(r"%.*", "", file.content))
    around = found and re.sub(_WRAPPING, "", f"{found[1]}@{found[3]}")
    if not found or not re.fullmatch(r"(?:[\w\\{}]+=)?@", around or ""):
        raise InputError("the TeX must hold one whole matrix, with at most its name before it, as in A = ...")
    if file.read_as not in (None, "matrix") or file.columns:
        raise InputError("the file is a matrix in TeX; drop `read_as=` and `edge_columns=`")
    lines = re.split(r"\\\\(?:\[\w+\])?", found[2].replace(r"\hline", ""))
    entries = [[cell.strip() for cell in line.split("&")] for line in lines if line.strip()]
    return from_matrix(entries, file.undirected)


FORM = Form("a matrix in TeX", recognises, parse)
