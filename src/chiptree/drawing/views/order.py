"""The Hasse diagram of a forced order. A place has its vertex's name, with primes if it shares the vertex."""

from collections import Counter

from chiptree.core.errors import InputError
from chiptree.core.integers import excerpt
from chiptree.drawing.lettering import with_minus
from chiptree.drawing.views.shown import Network
from chiptree.drawing.views.view import Request, View
from chiptree.game.state import State
from chiptree.questions.order import ForcedOrder, forced_order


@View("order", takes="start", result=ForcedOrder, has_panels=False, marks_chips=False)
def show(subject: State | ForcedOrder, request: Request) -> Network:
    if request.unlabeled:
        raise InputError("unlabeled chips have no order; drop `unlabeled=True`")
    order = forced_order(subject.board, subject) if isinstance(subject, State) else subject
    if not order.places:
        raise InputError("there are no chips, so there is no order to draw")
    seen: Counter[object] = Counter()
    labels = []
    for vertex in order.places:
        primes = "\N{PRIME}" * seen[vertex] if seen[vertex] < 3 else f" ({seen[vertex] + 1})"
        labels.append(with_minus(excerpt(order.board.name(vertex), 24)) + primes)
        seen[vertex] += 1
    return Network(
        about=f"The forced order of {len(labels)} chips on the {order.board}",
        labels=tuple(labels),
        edges=order.covers,
        key="Of two vertices that are joined, the {} always holds the smaller chip.",
        text_key="Each vertex always holds a smaller chip than those after <.",
        caption=request.caption,
        node="place",
        is_order=True,
        rises=True,
    )
