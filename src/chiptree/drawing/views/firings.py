"""The Hasse diagram of the order of firings, with the first at the top."""

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.drawing.kinds import is_line, is_tree
from chiptree.drawing.lettering import with_minus
from chiptree.drawing.views.shown import Network
from chiptree.drawing.views.view import Request, View
from chiptree.game.state import State
from chiptree.questions.firings import FiringOrder, firing_order


@View("firings", takes="start", result=FiringOrder, has_panels=False, marks_chips=False)
def show(subject: State | FiringOrder, request: Request) -> Network:
    order = firing_order(subject.board, subject) if isinstance(subject, State) else subject
    if not order.firings:
        raise InputError("no vertex can fire, so there is no order to draw")
    return Network(
        about=f"The order of {len(order.firings)} firings on the {order.board}",
        labels=tuple(_label(order.board.name(vertex), j) for vertex, j in order.firings),
        edges=order.covers,
        key="Raised numbers count a vertex's firings. Of two that are joined, the {} always comes first.",
        text_key="v^j is the j-th firing of the vertex v. It always comes before those after <.",
        caption=request.caption,
        node="firing",
        is_order=True,
        columns=_columns(order),
        has_math=True,
        dot=order.to_dot(),
    )


def _columns(order: FiringOrder) -> tuple[int, ...]:
    """Give each vertex a column, on the boards whose reading order has the root in the middle."""
    board = order.board
    if not (is_line(board) or (is_tree(board) and board.k == 2)):
        return ()
    vertices = dict.fromkeys(vertex for vertex, _ in order.firings)
    columns = {vertex: column for column, vertex in enumerate(vertices)}
    return tuple(columns[vertex] for vertex, _ in order.firings)


def _label(name: str, j: int) -> str:
    """Raise j after a name, whose own dollars and backslashes must not be read as TeX."""
    text = with_minus(excerpt(name, 24)).replace("$", "\\$")
    space = " " if text.endswith("\\") else ""
    return f"{text}{space}$^{{{j}}}$"
