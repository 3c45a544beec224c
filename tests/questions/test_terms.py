"""Sequences over a range of chips, in the library."""

import pytest

import chiptree as ct
from chiptree.core import limits


def test_the_terms_before_a_refusal_are_kept_and_not_found_twice(monkeypatch):
    monkeypatch.setattr(limits, "SEARCHED_CHIPS", 4)
    terms = ct.game_sequence("count", ct.Line(), range(3, 9))
    with pytest.raises(ct.TooLargeError):
        list(terms)
    monkeypatch.setattr(limits, "SEARCHED_CHIPS", 0)
    fields = terms.first(2).to_dict()
    assert (fields["terms"], list(fields["chips"]), fields["offset"]) == ([3, 1], [3, 4], 3)


@pytest.mark.parametrize(
    "ask",
    [
        lambda: ct.game_sequence("peaks", ct.Line(), range(3)),
        lambda: ct.game_sequence("count", ct.Line(), 3),
        lambda: ct.game_sequence("count", ct.Line(), range(3, 0, -1)),
        lambda: ct.game_sequence("firings", ct.Line(), range(3), memory="1G"),
        lambda: ct.strategy_sequence("peaks"),
        lambda: ct.strategy_sequence("descents", terms=-1),
    ],
)
def test_refusals(ask):
    with pytest.raises(ct.InputError):
        ask()
