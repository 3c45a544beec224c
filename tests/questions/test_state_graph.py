"""The graph of all states, as it is written out."""

import pytest

import chiptree as ct


def test_dot_has_every_state_and_every_move():
    assert ct.state_graph(ct.Line(), 3).to_dot(first_chip=1).splitlines() == [
        "digraph states {",
        "  node [shape=box, style=rounded];",
        '  0 [label="·|123|·"];',
        '  1 [label="1|3|2", peripheries=2];',
        '  2 [label="1|2|3", peripheries=2];',
        '  3 [label="2|1|3", peripheries=2];',
        '  0 -> 1 [label="0: 1,2"];',
        '  0 -> 2 [label="0: 1,3"];',
        '  0 -> 3 [label="0: 2,3"];',
        "}",
    ]


@pytest.mark.parametrize(("largest", "first_chip", "label"), [(9, 0, "29"), (9, 1, "3,10"), (10, 0, "2,10")])
def test_chips_of_two_digits_get_commas(largest, first_chip, label):
    graph = ct.state_graph(ct.Tree(3), ct.State(ct.Tree(3), {(): [2, largest]}))
    assert f'label="{label}"' in graph.to_dot(first_chip=first_chip)


def test_without_labels_a_state_is_its_heights():
    graph = ct.state_graph(ct.Line(), 4, unlabeled=True)
    copy = graph.to_networkx()
    assert graph.vertices == (-2, -1, 0, 1, 2)
    labels = [label.replace("·", "0").replace("|", "") for _, label in copy.nodes(data="label")]
    assert labels == ["00400", "01210", "02020", "10120", "02101", "10201", "11011"]
    assert [stable for _, stable in copy.nodes(data="stable")] == [False] * 6 + [True]
    assert sorted(vertex for *_, vertex in copy.edges(data="vertex")) == [-1, -1, 0, 0, 0, 1, 1]
    assert '  0 -> 1 [label="0"];' in graph.to_dot()
    assert repr(graph) == "<StateGraph: 7 unlabeled states and 7 moves on the line>"


def test_a_game_without_chips_has_its_root():
    graph = ct.state_graph(ct.Line(), 0)
    assert graph.vertices == (0,) and graph.to_networkx().nodes[graph.states[0]]["label"] == "·"
    assert ct.state_graph(ct.Line(), 1).to_dot().count('label="0"') == 1
