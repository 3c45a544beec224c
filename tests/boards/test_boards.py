"""The boards beyond the paper's, and boards that a user writes."""

import json
import pickle
import subprocess
import tracemalloc
from dataclasses import dataclass
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import reference
from reference import COMMAND, ROOT, Leap, known

import chiptree as ct
from chiptree.boards import quadrant


class Words(ct.Board):
    def __init__(self, letters):
        self.root, self.letters = "", letters

    def targets(self, word):
        return (word + letter for letter in self.letters)


@dataclass
class Wheel(ct.Board):
    """A dataclass that is not frozen cannot be hashed."""

    size: int
    root: int = 0

    def targets(self, vertex):
        return () if vertex == self.size else ((vertex + 1) % self.size, self.size, (vertex - 1) % self.size)


class Plane(ct.Board):
    @property
    def root(self):
        return 0, 0

    def targets(self, point):
        x, y = point
        return (x - 1, y), (x, y - 1), (x, y + 1), (x + 1, y)

    def name(self, point):
        return "{}/{}".format(*point)

    def position(self, point):
        return point


class LineWithLoops(ct.Line):
    def targets(self, site):
        return site - 1, site, site + 1


class ShiftedLine(ct.Line):
    root = 5


class MirroredTree(ct.Tree):
    def targets(self, vertex):
        return super().targets(vertex)[::-1]


class Skewed(ct.Quadrant):
    def targets(self, point):
        return (point[0] + 1, point[1]), (point[0] - 1, point[1] + 1)


class LineWithSink(ct.Line):
    def targets(self, site):
        return () if site == "out" else (site - 1, site + 1 if site < 1 else "out")

    def reading_key(self, site):
        return 99 if site == "out" else site


class Renamed(ct.Tree):
    def name(self, vertex):
        return "v" + "".join("LR"[child - 1] for child in vertex)


class Jumps(ct.Board):
    root = 0

    def __init__(self):
        self.jumps = np.array([-1, 2])

    def targets(self, site):
        return site + self.jumps


class ReversedDigraph(ct.Digraph):
    def targets(self, vertex):
        return super().targets(vertex)[::-1]


OWN = [
    Leap(),
    Words("ab"),
    Wheel(3),
    Plane(),
    LineWithLoops(),
    ShiftedLine(),
    Skewed(),
    LineWithSink(),
    Renamed(),
    Jumps(),
    MirroredTree(2),
    ReversedDigraph({"a": ["b", "s", "t"], "b": ["a", "t"]}),
]
ADDED = [ct.Quadrant(), ct.Star(1), ct.LoopedLine(), ct.LoopedLine([-1, 0, 0], 2), ct.LoopedLine([], 2)]


@pytest.mark.parametrize("board", OWN + ADDED, ids=str)
def test_any_board_is_searched_as_it_is_played(board):
    family = ct.reachable(board, 6)
    ends = reference.stable_states(board, 6)
    assert set(family) == {state.configuration for state in ends}
    assert {family.witness(member).final for member in family} == ends
    assert family.places == ct.play(board, 6, seed=1).final.configuration.places
    assert pickle.loads(pickle.dumps(family)) == family


@pytest.mark.parametrize("board", OWN + ADDED, ids=str)
def test_any_board_is_saved(board, cli):
    played = ct.play(board, 9, seed=1)
    ct.save_play(played, "game.json")
    assert ct.load_play("game.json", board=board) == played
    alone = ct.load_play("game.json")
    assert alone.final.is_stable and alone.final.configuration == played.final.configuration
    assert cli("replay game.json --format json").json["configuration"] == list(played.final.configuration)
    ct.save_play(alone, "again.json")
    assert ct.load_play("again.json") == alone


@pytest.mark.parametrize("board", OWN + ADDED, ids=str)
def test_any_board_is_drawn_and_displayed(board):
    played, family = ct.play(board, 5, seed=1), ct.reachable(board, 5)
    piles = family.witness(family[0]).final.piles.values()
    for subject in family[0], family[:1], family.witness(family[0]).final:
        shown = ct.draw(subject).to_text(width=999)
        assert all(f"({' '.join(map(str, pile))})" in shown for pile in piles)
    assert all(str(chip) in ct.draw(played.final).to_text() for chip in range(5))
    assert "<svg" in ct.draw(ct.play_unlabeled(board, 5)).to_svg()
    assert all("<svg" in value._repr_html_() for value in (played, played.final, family[0]))


def test_what_a_file_lacks_of_a_board_is_never_taken_for_a_sink(tmp_path):
    start = ct.State.initial(Leap(), 6)
    ct.save_play(ct.replay(start, [(0, [0, 1])]), path := tmp_path / "game.json")
    loaded = ct.load_play(path)
    assert ct.reachable(loaded.start.board, loaded.start) == ct.reachable(Leap(), 6)
    with pytest.raises(ct.InputError, match="only the part"):
        ct.play(loaded.start.board, 60)
    for other in ct.Line(), LineWithLoops(), ct.Tree(2):
        with pytest.raises(ct.InputError, match="another board"):
            ct.load_play(path, board=other)


def test_a_saved_form_of_ones_own_opens_with_the_board(tmp_path):
    class Named(Wheel):
        def saved_form(self, reached):
            return {"type": "wheel", "size": self.size}

    ct.save_play(played := ct.play(Named(3), 7, seed=1), path := tmp_path / "game.json")
    assert ct.load_play(path, board=Named(3)) == played
    for board, says in (None, "give it as `board=`"), (Named(4), "differ in 'size'"):
        with pytest.raises(ct.InputError, match=says):
            ct.load_play(path, board=board)


def test_stored_move_lists_on_added_boards_open():
    ends = {"quadrant": (0, 1, 2, 3), "looped_line": (0, 1, 2, 3), "own_board": (0, 1, 2, 3)}
    for name, configuration in ends.items():
        assert ct.load_play(ROOT / f"tests/data/moves_v1_{name}.json").final.configuration == configuration


def test_a_checkpoint_notices_another_rule_or_start(tmp_path):
    ct.exhaustive_search(ct.Line(), 4, checkpoint=tmp_path / "a")
    elsewhere = ct.State(ct.Line(), {0: [0, 1, 3], 1: [2]})
    ct.exhaustive_search(ct.Line(), elsewhere, checkpoint=tmp_path / "b", symmetry=False)
    for board, start, folder in [
        (LineWithLoops(), 4, "a"),
        (ct.Line(), ct.State(ct.Line(), {0: [0, 1, 2], 1: [3]}), "b"),
    ]:
        with pytest.raises(ct.CheckpointError, match="another problem"):
            ct.exhaustive_search(board, start, checkpoint=tmp_path / folder, symmetry=folder == "a")


def test_a_subclass_cannot_be_contradicted_by_what_it_inherits():
    assert (
        len(ct.play(LineWithLoops(), 7, seed=1).moves)
        == ct.play_unlabeled(LineWithLoops(), 7).move_count
        == 6
    )
    assert ct.reachable(LineWithLoops(), 6) == ct.reachable(ct.LoopedLine(), 6)
    assert ct.reachable(ShiftedLine(), 3).places == (4, 5, 6)
    assert list(ct.reachable(MirroredTree(2), 2)) == [(1, 0)]
    assert LineWithLoops() != ct.Line() and "LineWithLoops" in str(LineWithLoops())
    with pytest.raises(ct.InputError, match="directed tree"):
        ct.play(MirroredTree(2), 4, "21")


class RightToLeft(ct.Tree):
    def reading_key(self, vertex):
        return super().reading_key([self.k + 1 - child for child in vertex])


class Backward(ct.Digraph):
    def reading_key(self, vertex):
        return -super().reading_key(vertex)


def test_a_subclass_is_read_in_its_own_order():
    board = RightToLeft(2)
    laid = ct.Configuration([3, 2, 1, 0], board)
    assert laid.chips_at((1, 1)) == [0] and laid.places == ct.reachable(board, 4).places
    assert ct.family_of([laid], board).witness(laid).final.configuration == laid
    edges = {"a": ["b", "c"]}
    assert Backward(edges) != ct.Digraph(edges) and Backward(edges) == Backward(edges)
    with pytest.raises(ct.InputError, match="the state lies on"):
        ct.reachable(Backward(edges), ct.State.initial(ct.Digraph(edges), 2))


def test_a_subclass_is_asked_by_its_own_names():
    class Sides(ct.Tree):
        def name(self, vertex):
            return "".join(" LR"[child] for child in vertex) or "top"

    assert ct.Configuration([0, 2, 1, 3], Sides(2)).chips_at("L") == [0, 2]


def test_a_subclass_that_keeps_the_rule_keeps_the_shortcuts():
    class Mine(ct.Tree):
        def __init__(self, note):
            super().__init__(10)
            self.note = note

    assert ct.play_unlabeled(Mine("a"), 10**100).move_count == 10**101
    assert Mine("a") == Mine("a") != Mine("b") and Jumps() == Jumps()


@pytest.mark.parametrize(
    ("members", "says"),
    [
        ({"targets": lambda self, v: ()}, "needs `root`"),
        ({"root": 0, "targets": lambda self, v: {v - 1, v + 1}}, "order matters"),
        ({"root": 0, "targets": lambda self, v: None}, r"\(\) for a sink"),
        ({"root": 0, "targets": lambda self, v: [[v], [v + 1]]}, "not hashable"),
        ({"root": 0, "targets": lambda self, v: () if v else ("sink", 1)}, "reading_key"),
        ({"root": 0, "targets": Leap.targets, "reading_key": lambda self, v: abs(v)}, "must put one of"),
        ({"root": 0, "targets": Leap.targets, "name": lambda self, v: "v"}, "both written"),
        ({"root": 0, "targets": Leap.targets, "position": lambda self, v: v}, "two numbers"),
    ],
)
def test_a_faulty_board_is_told_what_to_mend(members, says, tmp_path):
    with pytest.raises(ct.InputError, match=says):
        ct.save_play(ct.play(type("Mine", (ct.Board,), members)(), 9, seed=1), tmp_path / "game.json")


def test_a_search_starts_from_any_state():
    for board, piles in [
        (ct.Line(), {-1: [3, 40], 0: [7], 1: [0, 10**30, 5]}),
        (ct.Line(), {-1: [0, 1], 0: [2], 1: [3, 4]}),  # its own mirror image
        (ct.Line(), {-1: [0, 3], 0: [2], 1: [1, 4]}),
        (ct.Line(), {-9: [0, 2, 5], 9: [1, 3, 4]}),
        (ct.Tree(2), {"1": [1, 2, 3], "root": [4, 5, 6, 7]}),
        (ct.Digraph({"a": ["s"], "b": ["a", "t"]}), {"b": [0, 1, 2, 3], "a": [4]}),
        (ct.Star(3), {}),
    ]:
        start = ct.State(board, piles)
        family, ends = ct.reachable(board, start), reference.stable_states(board, start)
        assert set(family) == {state.configuration for state in ends}
        plays = [ct.family_of(list(family)).witness(member) for member in family[:2]]
        plays += [family.witness(member) for member in family]
        assert {play.start for play in plays} == {start} and {play.final for play in plays} == ends


def test_known_counts_on_the_added_boards(cli):
    for words, title in [
        ("quadrant", "quadrant: stable configurations for 1..8 chips"),
        ("line --loops all", "line with a loop at every site: stable configurations for 1..9 chips"),
    ]:
        counts = known(title)
        found = [
            cli(f"search {words} --chips {n + 1} --format json").json["count"] for n in range(len(counts))
        ]
        assert found == counts
    fields = cli("search star -k 1 --chips 3 --format json").json
    assert (fields["count"], fields["moves"]) == (1, 10)
    assert cli("draw star -k 1 --chips 3 --view final").out.split()[2::2] == ["(0)", "(1)", "(2)"]


def test_firings_on_the_quadrant_are_a389565():
    expected = known("quadrant, where (x,y) fires to (x+1,y) and (x,y+1): firings from 2^n chips, n=0,1,...")
    assert [ct.play_unlabeled(ct.Quadrant(), 2**n).move_count for n in range(len(expected))] == expected


def test_lazy_rows_of_the_quadrant_match_play_vertex_by_vertex(monkeypatch):
    plain = ct.play_unlabeled(ct.Quadrant(), {(0, 0): 300, (1, 0): 0})
    monkeypatch.setattr(quadrant, "_LISTED", 0)
    lazy = ct.play_unlabeled(ct.Quadrant(), 300)
    rows = list(lazy.rows)
    assert sorted(rows) == sorted(plain.rows) and list(lazy.rows[5:50:7]) == rows[5:50:7]
    assert rows[40] in lazy.rows[40:] and rows[39] not in lazy.rows[40:]
    assert all(lazy.firings_at((x, 9)) == plain.firings_at((x, 9)) for x in range(40))


def test_the_quadrant_plays_in_flat_memory():
    tracemalloc.start()
    end = ct.play_unlabeled(ct.Quadrant(), 2**20)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert end.rows.size > 10**6 and peak < 2**20
    assert end.firings_at((1, 1)) == 2**18


def test_the_command_gives_the_totals_of_a_huge_quadrant():
    done = subprocess.run(
        [*COMMAND, *["play", "quadrant", "--chips", "2^20", "--unlabeled", "--format", "json"]],
        capture_output=True,
        text=True,
    )
    fields = json.loads(done.stdout)
    assert fields["move_count"] == ct.play_unlabeled(ct.Quadrant(), 2**20).move_count
    assert fields["final"] is None and "--format csv" in done.stderr


def test_loops_and_copies_on_the_command_line(cli):
    played = cli("play line --loops -1,1 --copies 2 --chips 14 --seed 1 --save g.json --format json").json
    assert played["board"] == {"type": "looped-line", "loops": [-1, 1], "copies": 2}
    assert ct.load_play("g.json").start.board.targets(1) == (0, 0, 1, 1, 2, 2)
    Path("g.txt").write_text("a: b")
    for words, says in [
        ("star --loops all", "for the line"),
        ("g.txt --copies 2", "for the line"),
        ("line --copies 0", "at least 1"),
        ("line --loops some", "--loops"),
        ("quadrant -k 3", "no k"),
    ]:
        ran = cli(f"play {words} --chips 4")
        assert ran.status == 2 and says in ran.err


def test_a_number_in_a_mapping_of_targets_is_a_multiplicity():
    assert ct.play_unlabeled(ct.Digraph({"a": {"s": 2}}), 4).move_count == 2
    parallel = nx.MultiDiGraph([("a", "s"), ("a", "s")])
    for edges in {"s": 2.0}, {"s": ["one", "two"]}, nx.to_dict_of_dicts(parallel)["a"]:
        assert ct.Digraph({"a": edges}).targets("a") == ("s", "s")
    assert ct.Digraph(nx.to_dict_of_dicts(nx.DiGraph(parallel))).targets("a") == ("s",)
    for count in -1, 1.5, float("nan"):
        with pytest.raises(ct.InputError, match="whole number"):
            ct.Digraph({"a": {"s": count}})


@pytest.mark.parametrize("data", [{"weight": 2}, {0: {"weight": 2}}])
def test_a_weight_among_the_attributes_is_not_dropped_in_silence(data, recwarn):
    assert ct.Digraph({"a": {"b": {"weight": 1}, "weight": 2}}).targets("a") == ("b", "weight", "weight")
    assert not recwarn
    with pytest.warns(ct.ReadingWarning, match="weights were not read"):
        assert ct.Digraph({"a": {"b": data}}).targets("a") == ("b",)


def test_a_chip_that_falls_for_ever_is_given_up():
    with pytest.raises(ct.TooLargeError, match="after 1,000 steps"):
        ct.play_unlabeled(
            type("Ray", (ct.Board,), {"root": 0, "targets": lambda self, v: [v + 1]})(), 1, max_steps=1000
        )
