"""A figure as plain text. A board goes from the top down where that fits, and is otherwise an outline."""

from collections.abc import Callable, Iterator
from math import floor

from chiptree.boards.board import Vertex
from chiptree.boards.layered import LayeredBoard
from chiptree.core.integers import brief
from chiptree.core.markup import one_line
from chiptree.drawing.kinds import is_graph, is_line
from chiptree.drawing.layout.paper import Paper
from chiptree.drawing.mathtext import as_plain
from chiptree.drawing.views.panels import evenly, rows_of
from chiptree.drawing.views.shown import MOST_ROWS, Label, Network, Panel, Picture, Shown, Timeline

_MOST_DOTS = 5
_JOINTS = dict(zip("┌┐┬─", "├┤┼┴", strict=True))  # what each becomes under the parent


def render(shown: Shown, paper: Paper, width: int) -> str:
    if isinstance(shown, Picture):
        body = _panels(shown, width, paper.plain)
    else:
        lines = _timeline(shown) if isinstance(shown, Timeline) else _network(shown)
        body = "".join(f"{line.rstrip()}\n" for line in lines)
        body = f"{paper.plain(shown.caption)}\n{body}" if shown.caption else body
    return f"{paper.plain(paper.title)}\n\n{body}" if paper.title else body


def _timeline(timeline: Timeline) -> list[str]:
    """Write a line for each state, or for evenly chosen ones of a long play."""
    count = len(timeline.play.moves) + 1
    steps = evenly(count, min(count, MOST_ROWS))
    picture = rows_of(timeline, steps)
    lines = [["move", *map(one_line, timeline.names)]]
    for step, panel in zip(steps, picture.panels, strict=True):
        lines.append([str(step), *(_pile(picture, panel, vertex) for vertex in picture.vertices)])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return [" ".join(map(str.center, line, widths)) for line in lines]


def _network(network: Network) -> Iterator[str]:
    labels = [one_line(as_plain(label) if network.has_math else label) for label in network.labels]
    targets: list[list[str]] = [[] for _ in labels]
    for source, target in network.edges:
        targets[source].append(labels[target])
    width = max(map(len, labels))
    sign = "<" if network.is_order else "->"
    yield one_line(network.text_key or network.key)
    for i, (label, ends) in enumerate(zip(labels, targets, strict=True)):
        if ends:
            yield f"{label:{width}} {sign} {'  '.join(ends)}"
        else:
            yield f"{label:{width}} stable" if i in network.marked else label


def _panels(picture: Picture, width: int, plain: Callable[[str], str]) -> str:
    texts = [{v: _pile(picture, panel, v) for v in picture.vertices} for panel in picture.panels]
    widths = {vertex: max(len(text[vertex]) for text in texts) for vertex in picture.vertices}
    blocks = []
    for i, (panel, text) in enumerate(zip(picture.panels, texts, strict=True)):
        lines = _board(picture, panel, text, widths)
        if not lines or max(map(len, lines)) > width:
            lines = list(_outline(picture, panel, text))
        blocks.append("\n".join([plain(picture.caption(i)), *lines] if picture.caption(i) else lines))
    return "\n\n".join(blocks) + "\n"


def _pile(picture: Picture, panel: Panel, vertex: Vertex) -> str:
    """Write a vertex's chips in brackets. An empty vertex is o, or * on the followed chip's trail."""

    def spell(label: Label) -> str:
        """Put the decisive digit in square brackets, and the followed chip between stars."""
        text = "".join(f"[{part}]" if i == label.decisive else part for i, part in enumerate(label.parts))
        return f"*{text}*" if label.followed else text

    if count := panel.height(vertex):
        if picture.unlabeled:
            return f"({'•' * count})" if count <= _MOST_DOTS else f"({brief(count)} chips)"
        chips = " ".join(map(spell, picture.labels(panel, vertex)))
        return f"({chips}; {note})" if (note := picture.note(panel, vertex)) else f"({chips})"
    return "*" if any(vertex in edge for edge in panel.trail) else "o"


def _board(picture: Picture, panel: Panel, text: dict[Vertex, str], widths: dict[Vertex, int]) -> list[str]:
    """Draw the line across, or layers from the top down. Any other board gives no lines."""
    board = picture.board
    signs = {descent.left: descent.sign for descent in panel.descents}
    if is_line(board):
        room = {v: max(widths[v], len(board.name(v))) + 2 for v in picture.vertices}
        row = "".join(text[v].center(room[v], "─") + signs.get(v, "─") for v in picture.vertices)
        return [row, "".join(board.name(v).center(room[v]) + " " for v in picture.vertices).rstrip()]
    if is_graph(board) or not isinstance(board, LayeredBoard):
        return []
    gap = 3 if any(other.descents for other in picture.panels) else 1
    below = picture.children()
    xs = {vertex: floor(x) for vertex, x in _across(below, widths, gap).items()}
    rows = [[" "] * (2 * xs[()] + 2) for _ in range(2 * board.layer(picture.vertices[-1]))]
    for vertex, x in xs.items():
        y = 2 * board.layer(vertex) - 2
        start = x - (len(text[vertex]) + 1) // 2
        shown = f"{text[vertex]} {signs[vertex]}" if vertex in signs else text[vertex]
        rows[y][start : start + len(shown)] = shown
        if columns := [xs[child] - 1 for child in below[vertex]]:
            for column in range(columns[0], columns[-1] + 1):
                rows[y + 1][column] = "┬" if column in columns else "─"
            rows[y + 1][columns[-1]] = "┐"
            rows[y + 1][columns[0]] = "┌"
            rows[y + 1][x - 1] = "│" if len(columns) == 1 else _JOINTS.get(rows[y + 1][x - 1], "┴")
    return ["".join(row).rstrip() for row in rows[:-1]]


def _outline(picture: Picture, panel: Panel, text: dict[Vertex, str]) -> Iterator[str]:
    """Write a line for each vertex, indented by its layer if the board branches from a root."""
    board = picture.board
    remarks = {each.left: f"  {each.sign} descent {each.number}" for each in panel.descents}
    rooted = picture.vertices[0] == () and not is_graph(board)
    for vertex in sorted(picture.vertices) if rooted else picture.vertices:
        if vertex in panel.piles or text[vertex] == "*" or not rooted:
            indent = "  " * (board.layer(vertex) - 1) if rooted and isinstance(board, LayeredBoard) else ""
            yield f"{indent}{one_line(board.name(vertex))}: {text[vertex]}{remarks.get(vertex, '')}"


def _across(below: dict[Vertex, list[Vertex]], widths: dict[Vertex, int], gap: int) -> dict[Vertex, float]:
    """Give each subtree a strip of its own, and centre its root there. Parents are listed before children."""
    strips: dict[Vertex, float] = {}
    for vertex in reversed(list(below)):
        strips[vertex] = max(widths[vertex] + gap, sum(strips[child] for child in below[vertex]))
    centres = {(): strips[()] / 2}
    for vertex, row in below.items():
        x = centres[vertex] - sum(strips[child] for child in row) / 2
        for child in row:
            centres[child] = x + strips[child] / 2
            x += strips[child]
    return centres
