"""B-files over a range of chips."""

from pathlib import Path

import pytest
from reference import known

from chiptree.core import limits


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("A376116", "root-firings --chips 2..32:2"),
        ("A376131", "firings --chips 2..2^5:2"),
        ("A378724", "root-firings -k 3 --chips 3..48:3"),
        ("A378726", "firings -k 3 --chips 3..50:3"),
    ],
)
def test_published_firings(cli, entry, words):
    found = cli(f"sequence {words} --board undirected-tree --format json").json
    terms = known("undirected trees: firings of the root and in all, from k, 2k, 3k, ... chips")[entry]
    assert (found["oeis"], found["offset"], found["terms"]) == (entry, 1, terms)


def test_counts_are_indexed_as_in_the_oeis(cli):
    assert cli("sequence count --board line --chips 1..9:2").out == "0 1\n1 3\n2 12\n3 54\n4 232\n"
    assert cli("sequence count --board quadrant --chips 5..6").out == "5 5\n6 28\n"
    assert cli("sequence count --board line --chips 3..5:2 --offset 7").out == "7 3\n8 12\n"


def test_the_terms_before_one_that_is_refused_are_kept(cli, monkeypatch):
    monkeypatch.setattr(limits, "SEARCHED_CHIPS", 4)
    ran = cli("sequence count --board line --chips 3..9 -o b.txt")
    assert ran.status == 2 and "at 5 chips; only the 2 terms" in ran.err
    assert Path("b.txt").read_text() == "3 3\n4 1\n"


@pytest.mark.parametrize(
    "words",
    [
        "count --chips 1..3",
        "count --board line --chips 3",
        "count --board line --chips 5..3",
        "count --board line --chips 1..3:0",
        "firings --board line --chips 1..3 -n 2",
        "inversions --board line --chips 1..3",
    ],
)
def test_refusals(cli, words):
    ran = cli(f"sequence {words}")
    assert (ran.status, ran.out) == (2, "")
