"""The Hasse diagram of the order of firings, and every view from a start of the user's own."""

from pathlib import Path

import pytest

import chiptree as ct
from chiptree.drawing.shapes import Box, Stroke

GAMES = [(ct.Line(), 2), (ct.Line(), 9), (ct.UndirectedTree(2), 15), (ct.Star(3), 9), (ct.Quadrant(), 8)]


def boxes_of(figure):
    return [shape for shape in figure._scene.shapes if isinstance(shape, Box)]


@pytest.mark.parametrize(("board", "chips"), GAMES, ids=str)
def test_every_cover_leads_downward_and_no_firings_overlap(board, chips):
    order = ct.firing_order(board, chips)
    figure = ct.draw(order)
    boxes = boxes_of(figure)
    assert figure.fits and [box.name for box in boxes] == [f"firing{i}" for i in range(len(order.firings))]
    assert sum(isinstance(shape, Stroke) for shape in figure._scene.shapes) == len(order.covers)
    assert all(boxes[earlier].frame.bottom < boxes[later].frame.top for earlier, later in order.covers)
    assert not any(box.frame.overlap(other.frame) for i, box in enumerate(boxes) for other in boxes[:i])
    assert ct.draw(ct.State.initial(board, chips), view="firings") == figure


def test_the_sites_of_the_line_are_columns_if_there_is_room():
    order = ct.firing_order(ct.Line(), 7)
    xs = {
        (site, box.centre[0]) for (site, _), box in zip(order.firings, boxes_of(ct.draw(order)), strict=True)
    }
    assert len(xs) == 5 and sorted(xs) == sorted(xs, key=lambda pair: pair[1])
    low = ct.draw(order, height=100, captions=[""])  # too low to stand upright
    boxes = boxes_of(low)
    assert low.fits and all(boxes[a].frame.right < boxes[b].frame.left for a, b in order.covers)


def test_the_command_draws_it_in_every_form(cli):
    command = "draw line --chips 4 --view firings"
    assert "0^2  < \N{MINUS SIGN}1^1  1^1" in cli(command).out and cli(command).err == ""
    assert cli(f"{command} --unlabeled").out == cli(command).out
    assert cli(f"{command} --format dot").out == ct.firing_order(ct.Line(), 4).to_dot()
    for suffix, beginning in {"svg": b"<svg", "pdf": b"%PDF", "png": b"\x89PNG"}.items():
        assert cli(f"{command} -o a.{suffix}").status == 0
        assert Path(f"a.{suffix}").read_bytes().startswith(beginning)
    assert "no vertex can fire" in cli("draw line --chips 1 --view firings").err
    assert "takes neither" in cli(f"{command} --chip 1").err


def test_names_are_not_read_as_tex(pdflatex, tmp_path):
    board = ct.Digraph({"a$b": ["c\\"], "c\\": ["x_1^%"], "x_1^%": ["end"], "end": []})
    figure = ct.draw(ct.firing_order(board, 1))
    assert "a$b^1" in str(figure) and ">a$b</tspan>" in figure.to_svg()
    figure.save(tmp_path / "names.png")
    (page,) = pdflatex(figure.to_tikz(standalone=True))
    assert "a$b" in page and "comes first" in page


@pytest.mark.parametrize("view", ["moves", "final", "time", "states", "order", "firings"])
@pytest.mark.parametrize(
    "game",
    [
        "line --start 3:0,2,9 --start=-1:3,4",
        "tree --start 1:0,5 --start 21:1,2",
        "undirected-tree --start 12:0,1,2 --start 1:3,4",
        "star -k 3 --start 2:2:0,1,2",
        "quadrant --start 2,1:0,1,2,3",
    ],
)
def test_every_view_of_a_game_takes_a_start(game, view, cli):
    for form in "text", "svg":
        ran = cli(f"draw {game} --view {view} --seed 1 --format {form}")
        assert ran.status == 0 and ran.out, ran.err


def test_a_start_is_drawn_with_the_chips_as_they_were_typed(cli):
    drawn = cli("draw line --start 0:1,7 --first-chip 1 --moves 0:1,7 --view final").out
    assert "(1)" in drawn and "(7)" in drawn
    assert "as in `draw line" in cli("draw line").err
