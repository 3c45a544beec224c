from dataclasses import replace

import pytest

import chiptree as ct
from chiptree.claims import evidence, examples, printed
from chiptree.claims.examples import EXAMPLES
from chiptree.claims.statements import STATEMENTS
from chiptree.families.closed_forms import formulas
from chiptree.game import unlabeled
from chiptree.strategies import inverse, values
from chiptree.strategies.configuration import StableConfiguration

NUMBERS = [
    f"{section}.{i + 1}" for section, count in ((1, 1), (3, 5), (4, 6), (5, 4), (6, 2)) for i in range(count)
]


def test_the_paper_holds(cli):
    fields = cli("verify --format json").json
    assert [claim["id"] for claim in fields["claims"]] == NUMBERS
    assert len(fields["examples"]) == len(EXAMPLES)
    assert all(check["holds"] and check["cases"] > 0 for check in fields["claims"] + fields["examples"])


def test_every_check_has_a_case_in_the_least_range():
    assert all(verdict.cases for verdict in ct.verify(max_k=2, max_n=2, max_chips=4))


# For each statement: what to replace, and a wrong version made from the right one.
MISTAKES = [
    ("1.1", unlabeled, "play_unlabeled", lambda f: lambda *a: replace(f(*a), move_count=1)),
    ("3.1", StableConfiguration, "chips_at", lambda f: lambda c, vertex: f(c.inverse(), vertex)),
    ("3.2", ct.Strategies, "landing_places", lambda f: lambda family, chip: f(family, chip // 2)),
    ("3.3", ct.Permutation, "reverse_complement", lambda f: lambda w: w),
    ("3.4", inverse, "recover_strategy", lambda f: lambda *a: f(*a).inverse()),
    ("3.5", StableConfiguration, "pattern_witness", lambda f: lambda c: tuple(range(c.n))),
    ("4.1", formulas, "inversion_count", lambda f: lambda k, code: f(2, code)),
    ("4.1", printed, "inversions_by_binomials", lambda f: lambda k, code: f(k, code) * k),
    ("4.2", ct.Permutation, "dominates", lambda f: lambda a, b: f(b, a)),
    ("4.3", formulas, "inversion_unit", lambda f: lambda k, n: 2 * f(k, n)),
    ("4.4", printed, "binary_inversion_values", lambda f: lambda n: f(n)[:4]),
    ("4.5", printed, "value_one_layer_on", lambda f: lambda k, value: 2 * value),
    ("4.6", values, "inversion_values", lambda f: lambda k, n: f(k, n, scaled=True)),
    ("5.1", StableConfiguration, "descent_set", lambda f: property(lambda c: f.fget(c.inverse()))),
    ("5.2", printed, "possible_descents", lambda f: lambda k, n: [*f(k, n), k**n]),
    ("5.3", formulas, "descent_count", lambda f: lambda k, code: f(k, code) // (k - 1)),
    ("5.4", printed, "reversed_support", lambda f: lambda code: f(code)[::-1]),
    ("6.1", printed, "upper_bounds", lambda f: lambda k, n, start: f(k, n, n)),  # true, but not tight
    ("6.2", printed, "lower_bounds", lambda f: lambda k, n, start: (0, 0)),
]


def test_every_statement_has_a_mistake_to_catch():
    assert {number for number, *_ in MISTAKES} == set(STATEMENTS)


@pytest.mark.parametrize(("number", "owner", "name", "spoil"), MISTAKES, ids=[m[0] for m in MISTAKES])
def test_a_wrong_formula_is_caught(number, owner, name, spoil, monkeypatch):
    monkeypatch.setattr(owner, name, spoil(vars(owner)[name]))
    (verdict,) = ct.verify(number, max_chips=27)
    assert not verdict.holds and verdict.counterexample["observed"] != verdict.counterexample["claimed"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_fails_when_play_disagrees(name, monkeypatch):
    right = evidence.played

    def wrong(k, w):
        w = ct.Permutation(w)
        return right(k, ct.Permutation.reversal(len(w)))._replace(w=w, inversions=1)

    for module in evidence, examples:
        monkeypatch.setattr(module, "played", wrong)
    monkeypatch.setattr(examples, "play", lambda board, start, seed: ct.play(board, 4, "12"))
    monkeypatch.setattr(ct.Permutation, "reverse_complement", lambda w: w)
    assert not ct.verify(name, max_chips=27)[0].holds


def test_a_failure_prints_the_smallest_case(cli, monkeypatch):
    right = formulas.descent_count
    monkeypatch.setattr(formulas, "descent_count", lambda k, code: right(2, code))
    ran = cli("verify 5.3")
    assert ran.status == 1 and "k = 3, w = 21, observed = 2, claimed = 1" in ran.out
    assert '"w": [2, 1]' in cli("verify 5.3 --format json").out


def test_every_misprint_is_confirmed():
    assert [slip.confirmed for slip in ct.errata()] == [True] * 8


def test_conjectures():
    assert ct.check_conjecture(lambda k, w: True, k=2, n=range(5)).cases == 1 + 1 + 2 + 6 + 24
    verdict = ct.check_conjecture(lambda k, w: k ** len(w) < 9 or w[0] == 1)
    assert not verdict and verdict.counterexample == {"k": 3, "w": (2, 1)}
    with pytest.raises(ct.InputError, match="returned None"):
        ct.check_conjecture(lambda k, w: None)
    with pytest.raises(ct.InputError, match="empty"):
        ct.check_conjecture(lambda k, w: True, n=[])
    with pytest.raises(ZeroDivisionError, match="k=2, w=1"):
        ct.check_conjecture(lambda k, w: 1 // (k - 2))


def test_an_oversized_range_is_refused(cli):
    assert "Narrow the range" in cli("verify --max-n 20 --max-chips 1000000").err
