"""Rows of numbers in brackets, as NumPy, SymPy, Sage, MATLAB, R and Mathematica print them."""

import re

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.formats.cells import plainly
from chiptree.formats.forms import Form
from chiptree.formats.graphs.arrays import from_array
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile
from chiptree.formats.graphs.matrices import WORDS_AS_ENTRIES
from chiptree.formats.notes import Doubt

_TALL_BRACKETS = str.maketrans("\u23a1\u23a2\u23a3\u23a4\u23a5\u23a6", "[[[]]]")  # SymPy's
_ARRAY = re.compile(r"(?:\w+ *= *)?([\[{][-+0-9.\s,;\[\]{}TrueFals]*[\]}]);?")
_LACKS_A_COMMA = re.compile(r"[0-9.e\]]\s+[-+0-9TF\[]|;|\]\[|\A\{")  # so it is neither JSON nor Python
_ROW = re.compile(r"[\[{]([^\[\]{}]*)[\]}]")
_LABELS_OF_R = r"\[,[0-9]+\]|\[[0-9]+,\]"


def recognises(file: GraphFile) -> bool:
    return file.columns is None and (file.content.startswith("[,1]") or bool(_array(file)))


def parse(file: GraphFile) -> Edges:
    array = _array(file) or f"[{re.sub(_LABELS_OF_R, '', file.content)}]"
    if "..." in array:
        raise InputError(
            "the array was printed with '...' in place of some entries; write it with np.savetxt"
        )
    lines = _ROW.findall(array)
    if re.sub(r"[\s,]", "", _ROW.sub("", array)) not in ("", "[]", "{}"):
        raise InputError("the brackets of the array do not match, or are nested more than two deep")
    if len(lines) == 1:
        lines = [line for line in re.split(r"[;\n]", lines[0]) if line]
    rows = [list(map(_entry, line.replace(",", " ").split())) for line in lines if not line.isspace()]
    edges = from_array(rows, file.read_as, file.undirected)
    if array.startswith("{") and not (file.read_as or file.undirected) and set(map(len, rows)) == {2}:
        edges.notes.append(Doubt("each pair in braces was read as leading one way; see `undirected=True`"))
    return edges


def _array(file: GraphFile) -> str | None:
    text = file.content if file.content.isascii() else file.content.translate(_TALL_BRACKETS)
    found = _ARRAY.fullmatch(text)
    return found[1] if found and _LACKS_A_COMMA.search(found[1]) else None


def _entry(word: str) -> int:
    spelled = plainly(str(WORDS_AS_ENTRIES.get(word.lower(), word)))
    if not re.fullmatch(r"-?[0-9]{1,18}", spelled):
        raise InputError(f"the array has '{excerpt(word, 20)}', which is not a whole number")
    return int(spelled)


FORM = Form("a printed array", recognises, parse)
