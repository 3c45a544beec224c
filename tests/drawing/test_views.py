"""A new view needs nothing but its registration, and the views follow a board's reading order."""

import re
import sys
from pathlib import Path

import pytest

import chiptree as ct
from chiptree.drawing.shapes import Text
from chiptree.drawing.views.pictures import picture_of
from chiptree.drawing.views.registry import VIEWS
from chiptree.drawing.views.shown import Network, Panel
from chiptree.drawing.views.view import View


@pytest.fixture
def toys(monkeypatch):
    """Register two views, and let the command load afresh, as it would after a line in the registry."""
    shipped = dict(VIEWS)

    @View("ends")
    def ends(play, request):
        panels = [Panel("Before", play.start.piles), Panel("After", play.final.piles)]
        return picture_of(request, play.start.board, panels)

    @View("first-moves", takes="start", has_panels=False)
    def first_moves(start, request):
        labels = ["start", *(str(move.chips) for move in start.legal_moves())]
        return Network("The first moves", tuple(labels), tuple((0, i) for i in range(1, len(labels))))

    monkeypatch.delitem(sys.modules, "chiptree.cli.commands.draw", raising=False)
    yield
    VIEWS.clear()
    VIEWS.update(shipped)
    sys.modules.pop("chiptree.cli.commands.draw", None)


def test_a_toy_view_is_drawn_in_every_form(toys, cli):
    figure = ct.draw("21", view="ends", descents=True)
    assert "(b) After" in str(figure) and "(2) > (1)" in str(figure)
    for form, text in {"text": figure.to_text(), "svg": figure.to_svg(), "tikz": figure.to_tikz()}.items():
        assert "After" in text and cli(f"draw 21 --view ends --descents --format {form}").out == text
    assert cli("draw star --chips 4 --view ends -o a.pdf").status == 0
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")
    assert "drop the view" in cli("draw 21 --view ends --steps 1").err
    with pytest.raises(ct.InputError, match="only a strategy or a play"):
        ct.draw([0, 1], view="ends")


def test_the_command_does_not_play_for_a_view_that_takes_a_start(toys, cli):
    ran = cli("draw line --chips 3 --view first-moves")
    assert "start  -> (0, 1)  (0, 2)  (1, 2)" in ran.out and ran.err == ""
    assert "seed" in cli("draw line --chips 3 --view ends").err
    assert "0 -> 3;" in cli("draw line --chips 3 --view first-moves --format dot").out
    assert "(1, 2)" in cli("draw line --chips 3 --view first-moves --format svg").out
    assert "one picture" in cli("draw line --chips 3 --view first-moves --descents").err


def test_help_errors_and_completion_know_a_toy_view(toys, cli, monkeypatch):
    assert "orfirst-moves" in "".join(cli("draw --help").out.split())
    assert "or first-moves, not 'end'" in cli("draw 21 --view end").err
    monkeypatch.setenv("_CHIPTREE_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "chiptree draw --view firs")
    monkeypatch.setenv("COMP_CWORD", "3")
    assert cli([]).out.split() == ["first-moves"]


def test_extremes_are_their_two_configurations():
    for family in ct.Strategies(3, 2), ct.reachable(ct.Line(), 5):
        found = ct.extremes(family, "inversions")
        captions = [f"Least: {found.least}", f"Greatest: {found.greatest}"]
        both = ct.draw([found.least_witness, found.greatest_witness], captions=captions)
        assert ct.draw(found).to_svg() == both.to_svg()


class LeftwardTree(ct.Tree):
    def reading_key(self, vertex):
        return super().reading_key([self.k + 1 - child for child in vertex])


class LeftwardLine(ct.Line):
    def reading_key(self, site):
        return -site


@pytest.mark.parametrize(("board", "chips"), [(LeftwardTree(2), 8), (LeftwardLine(), 7)])
def test_descents_on_a_board_that_is_read_from_the_right(board, chips):
    configuration = ct.play(board, chips, seed=1).final.configuration
    expected = []  # from the left
    for index, chip in enumerate(configuration):
        expected[:0] = [str(chip), "<"] if index in configuration.descent_set else [str(chip)]
    figure = ct.draw(configuration, descents=True)
    texts = sorted(
        (shape for shape in figure._scene.shapes if isinstance(shape, Text)), key=lambda t: t.centre
    )
    assert [text.text for text in texts if text.style == "chip" or text.text in "<>"] == expected
    assert re.findall(r"(?<=\()\d|[<>]", figure.to_text()) == expected
    if isinstance(board, ct.Tree):
        indices = list(map(str, configuration.descent_set))[::-1]
        assert [text.text for text in texts if text.style == "descent" and text.text != "<"] == indices
        assert re.findall(r"< descent (\d)", figure.to_text(width=5)) == indices


def test_descents_are_refused_where_the_next_leaf_is_no_neighbour():
    class Interleaved(ct.Tree):
        def reading_key(self, vertex):
            return vertex[::-1]

    with pytest.raises(ct.InputError, match="not read from one side"):
        ct.draw(ct.play(Interleaved(2), 4, seed=1), descents=True)
