"""Which chips land where: the tables of counts, of chances and of ranges."""

import pytest

import chiptree as ct


def test_a_landing_table_is_a_table_that_knows_its_game():
    counts, chances = ct.landing_counts(ct.reachable(ct.Line(), 3)), ct.landing_chances(ct.Line(), 3)
    plain = ct.Table(("0", "1", "2"), ((2, 1, 0), (1, 1, 1), (0, 1, 2)))
    assert counts == plain and plain == counts and (repr(counts), hash(counts)) == (repr(plain), hash(plain))
    for table in counts, chances:
        assert (table.board, tuple(table.places), list(table.chips)) == (ct.Line(), (-1, 0, 1), [0, 1, 2])
    assert (counts.count, counts.protocol, chances.count, chances.protocol) == (3, None, None, "moves")
    assert chances.title == "Random play of 3 chips on the line, by moves"


@pytest.mark.parametrize("board", [ct.Line(), ct.Tree(2), ct.Star(3)], ids=str)
@pytest.mark.parametrize("chips", [4, 7])
def test_the_ranges_are_those_of_the_members(board, chips):
    family = ct.reachable(board, chips)
    expected = tuple((min(column), max(column)) for column in zip(*family, strict=True))
    for subject in family, list(family), ct.forced_order(board, chips):
        assert ct.landing_ranges(subject).ranges == expected
