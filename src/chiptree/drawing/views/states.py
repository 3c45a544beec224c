"""Every state of a game, with an arrow for each move. The stable ones are marked."""

from chiptree.core.integers import excerpt
from chiptree.drawing.lettering import with_minus
from chiptree.drawing.views.shown import Network
from chiptree.drawing.views.view import Request, View
from chiptree.game.state import State
from chiptree.questions.state_graph import StateGraph, state_graph, state_labels


@View("states", takes="start", result=StateGraph, has_panels=False, marks_chips=False)
def show(subject: State | StateGraph, request: Request) -> Network:
    graph = subject
    if isinstance(graph, StateGraph) and request.unlabeled and not graph.unlabeled:
        graph = graph.states[0]
    if isinstance(graph, State):
        graph = state_graph(graph.board, graph, unlabeled=request.unlabeled)
    names = " | ".join(with_minus(graph.board.name(vertex)) for vertex in graph.vertices)
    what = "number of chips" if graph.unlabeled else "chips"
    return Network(
        about=f"The states of a game on the {graph.board}",
        labels=tuple(state_labels(graph, request.first_chip)),
        edges=tuple(dict.fromkeys((source, target) for source, target, _ in graph.moves)),
        key=f"Each state lists the {what} on the vertices {excerpt(names, 400)}.",
        caption=request.caption,
        marked=frozenset(i for i, state in enumerate(graph.states) if state.is_stable),
        dot=graph.to_dot(first_chip=request.first_chip),
    )
