"""A list of configurations, judged against a board."""

from itertools import permutations

import pytest

import chiptree as ct


@pytest.mark.parametrize("board", [None, ct.Tree(2), ct.Line(), ct.UndirectedTree(2)], ids=str)
@pytest.mark.parametrize("first", [0, 1])
def test_each_answer_is_that_of_play(board, first):
    graph = ct.state_graph(board or ct.Tree(2), 4)
    stable = {tuple(state.configuration) for state in graph.states if state.is_stable}
    listed = list(permutations(range(4)))
    found = ct.check_configurations([[chip + first for chip in chips] for chips in listed], board)
    assert not found
    for index, chips in enumerate(listed):
        assert found.reachable[index] == (chips in stable) == (found.reasons[index] is None)
        play = found.witness(index)
        assert play.final.configuration == chips if chips in stable else play is None
        assert board or found.reasons[index] == ct.check_outcome(2, chips).reason


def test_a_repeat_does_not_hide_what_is_missing():
    found = ct.check_configurations([(0, 1, 2), (1, 2, 3), (0, 2, 1)], ct.Line())
    assert found and list(found.missing) == [(1, 0, 2)] and found.to_dict()["missing"] == 1


@pytest.mark.parametrize(
    "ask",
    [
        lambda: ct.check_configurations([]),
        lambda: ct.check_configurations([[0, 0, 1]], ct.Line()),
        lambda: ct.check_configurations([[0, 1], [0, 1, 2]], ct.Line()),
        lambda: ct.check_configurations([[0, 1]], ct.Line(), k=2),
        lambda: ct.check_configurations([[0, 1]], engine="states"),
        lambda: ct.check_configurations([[0, 1]], statistics=["nonsense"]),
        lambda: ct.check_configurations([[0, 1]]).missing,
    ],
)
def test_refusals(ask):
    with pytest.raises(ct.InputError):
        ask()
