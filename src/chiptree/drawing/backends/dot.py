"""A network for Graphviz."""

from chiptree.core.errors import InputError
from chiptree.core.markup import dot_string
from chiptree.drawing.views.shown import Network, Shown


def render(shown: Shown) -> str:
    if not isinstance(shown, Network):
        raise InputError('DOT is for `view="states"`, `view="order"` and `view="firings"`')
    if shown.dot:
        return shown.dot
    lines = ["digraph order {\n  rankdir=BT;\n  edge [arrowhead=none];" if shown.is_order else "digraph {"]
    lines += [f"  {i} [label={dot_string(label)}];" for i, label in enumerate(shown.labels)]
    lines += [f"  {source} -> {target};" for source, target in shown.edges]
    return "\n".join([*lines, "}\n"])
