"""A picture as plain text: from the top down where that fits, and otherwise as an outline."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import floor

from chiptree.boards.board import Board, Vertex
from chiptree.boards.layered import LayeredBoard
from chiptree.boards.star import Star
from chiptree.core.integers import brief
from chiptree.core.markup import one_line
from chiptree.drawing.kinds import is_graph, is_line
from chiptree.drawing.views.picture import Label, Panel, Picture

_MOST_DOTS = 5
_JOINTS = dict(zip("┌┐┬─", "├┤┼┴", strict=True))  # what each becomes under the parent


def render(picture: Picture, width: int, plain: Callable[[str], str]) -> str:
    """A decisive digit stands in [brackets], the chip that is followed between *stars*."""
    texts = [
        {vertex: pile_text(picture, panel, vertex) for vertex in picture.vertices} for panel in picture.panels
    ]
    widths = {vertex: max(len(text[vertex]) for text in texts) for vertex in picture.vertices}
    blocks = []
    for i, (panel, text) in enumerate(zip(picture.panels, texts, strict=True)):
        lines = _board(picture, panel, text, widths)
        if not lines or max(map(len, lines)) > width:
            lines = list(_outline(picture, panel, text))
        blocks.append("\n".join([plain(picture.caption(i)), *lines] if picture.caption(i) else lines))
    return "\n\n".join(blocks) + "\n"


def pile_text(picture: Picture, panel: Panel, vertex: Vertex) -> str:
    """Write a vertex's chips in brackets. An empty vertex is o, or * on the followed chip's trail."""

    def spell(label: Label) -> str:
        """Put the decisive digit in square brackets, and the followed chip between stars."""
        text = "".join(f"[{part}]" if i == label.decisive else part for i, part in enumerate(label.parts))
        return f"*{text}*" if label.followed else text

    if not picture.unlabeled:
        chips, note = " ".join(map(spell, picture.labels(panel, vertex))), picture.note(panel, vertex)
    else:
        count = panel.height(vertex)
        chips, note = "•" * count if count <= _MOST_DOTS else f"{brief(count)} chips", ""
    if chips:
        return f"({chips}; {note})" if note else f"({chips})"
    return "*" if any(vertex in edge for edge in panel.trail) else "o"


def _board(picture: Picture, panel: Panel, text: dict[Vertex, str], widths: dict[Vertex, int]) -> list[str]:
    """Draw the line across, or layers from the top down. Any other board gives no lines."""
    board, falling = picture.board, {a for _, a, _ in panel.descents}
    if is_line(board):
        room = {v: max(widths[v], len(board.name(v))) + 2 for v in picture.vertices}
        row = "".join(text[v].center(room[v], "─") + (">" if v in falling else "─") for v in picture.vertices)
        return [row, "".join(board.name(v).center(room[v]) + " " for v in picture.vertices).rstrip()]
    if is_graph(board) or not isinstance(board, LayeredBoard):
        return []
    gap = 3 if any(other.descents for other in picture.panels) else 1
    below = _children(board, picture.vertices)
    xs = {vertex: floor(x) for vertex, x in _across(below, widths, gap).items()}
    rows = [[" "] * (2 * xs[()] + 2) for _ in range(2 * board.layer(picture.vertices[-1]))]
    for vertex, x in xs.items():
        y, start = 2 * board.layer(vertex) - 2, x - (len(text[vertex]) + 1) // 2
        shown = text[vertex] + " >" * (vertex in falling)
        rows[y][start : start + len(shown)] = shown
        if columns := [xs[child] - 1 for child in below[vertex]]:
            for column in range(columns[0], columns[-1] + 1):
                rows[y + 1][column] = "┬" if column in columns else "─"
            rows[y + 1][columns[-1]], rows[y + 1][columns[0]] = "┐", "┌"
            rows[y + 1][x - 1] = "│" if len(columns) == 1 else _JOINTS.get(rows[y + 1][x - 1], "┴")
    return ["".join(row).rstrip() for row in rows[:-1]]


def _outline(picture: Picture, panel: Panel, text: dict[Vertex, str]) -> Iterator[str]:
    """Write a line for each vertex, indented by its layer if the board branches from a root."""
    board, falling = picture.board, {a: place for place, a, _ in panel.descents}
    rooted = picture.vertices[0] == () and not is_graph(board)
    for vertex in sorted(picture.vertices) if rooted else picture.vertices:
        if vertex in panel.piles or text[vertex] == "*" or not rooted:
            indent = "  " * (board.layer(vertex) - 1) if rooted and isinstance(board, LayeredBoard) else ""
            remark = f"  > descent {falling[vertex]}" if vertex in falling else ""
            yield f"{indent}{one_line(board.name(vertex))}: {text[vertex]}{remark}"


def _children(board: Board, vertices: Sequence[Vertex]) -> dict[Vertex, list[Vertex]]:
    """On a tree or a star, list the drawn vertices just below each, in order."""
    below: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in vertices}
    for vertex in vertices[1:]:
        below[board.targets(vertex)[0] if isinstance(board, Star) else vertex[:-1]].append(vertex)
    return below


def _across(
    below: Mapping[Vertex, list[Vertex]], widths: Mapping[Vertex, int], gap: int
) -> dict[Vertex, float]:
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
