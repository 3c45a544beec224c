"""Firing vectors and their plans in arrays, against the same in dictionaries and sets."""

import zlib
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import assume, example, given, strategies as st
from reference import Leap, small_digraphs

import chiptree as ct
from chiptree.core import limits
from chiptree.engines.levels import plans, survey, vector_kernels, vectors
from chiptree.engines.levels.problem import Setup, changed
from chiptree.engines.levels.resources import Resources
from chiptree.runtime import jit

# The second pile plays on vertices beyond the first word of a set.
LONG_LINE = ct.State(ct.Line(), {**{site: [site] for site in range(1, 140, 2)}, 150: range(150, 155)})
GAMES = [
    (ct.Line(), 0),
    (ct.Line(), 9),
    (ct.Star(3), 12),
    (ct.UndirectedTree(2), 15),
    (ct.Quadrant(), 9),
    (ct.LoopedLine(), 9),
    (Leap(), 9),
    (ct.Line(), LONG_LINE),
]


@pytest.fixture(params=["python", "compiled"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(jit, "WORTH_COMPILING", 10**18 if request.param == "python" else 0)
    monkeypatch.setattr(jit, "is_loaded", lambda kernel: False)


def problem_of(board, chips):
    return Setup.of(board, chips).problem


def free_sets(problem):
    """Yield each level as a dictionary: for each firing vector, the free vertices of each play to it."""
    level = {(0,) * len(problem.targets): {frozenset()}}
    for _ in range(problem.levels):
        following = defaultdict(set)
        for firings, sets in level.items():
            for vertex, _, after in problem.successors(firings):
                for free in sets:
                    still_free = {other for other in free if vertex not in problem.targets[other]}
                    following[after].add(frozenset(still_free | {vertex}))
        level = following
        yield level


def last_vertices(plan):
    """Read a plan as a dictionary, and check that its moves and piles fit its vectors."""
    found = {}
    for number, firings in enumerate(map(tuple, plan.firings.tolist())):
        own = slice(*plan.moves.first[number : number + 2])
        found[firings] = plan.moves.vertex[own].tolist()
        sources = plan.sources[plan.moves.source[own]].tolist()
        assert sources == [list(changed(firings, vertex, -1)) for vertex in found[firings]]
    assert len(found) == len(plan)
    return found


def assert_is_planned(problem):
    route = plans.every_vector(problem, Resources.of())
    for plan, level in zip(route, free_sets(problem), strict=True):
        last = last_vertices(plan)
        assert last.keys() == level.keys()
        assert plan.heights.tolist() == [problem.heights(firings) for firings in last]
        assert all(free & set(last[firings]) for firings, sets in level.items() for free in sets)
    widths = [len(level) for level in free_sets(problem)]
    assert survey.surveyed(problem, 2**30, 10**6).widths == route.survey.widths == widths


@pytest.mark.parametrize(("board", "chips"), GAMES, ids=lambda value: str(value)[:20])
def test_every_play_can_end_in_a_planned_move(either_way, board, chips):
    assert_is_planned(problem_of(board, chips))


@given(small_digraphs(), st.integers(0, 9))
def test_on_random_boards_too(board, chips):
    try:
        problem = problem_of(board, chips)
    except ct.EndlessGameError:
        assume(False)
    assert_is_planned(problem)


@given(st.lists(st.sets(st.integers(0, 5), min_size=1, max_size=3), min_size=1, max_size=8))
@example([{0, 1}, {0, 2}, {0, 3}, {1, 4}, {5}])
def test_the_chosen_moves_meet_any_family_of_sets(family):
    moves = vector_kernels.Moves(np.array([0, 6]), np.arange(6), np.zeros(6, int))
    bits = np.array([sum(1 << vertex for vertex in each) for each in family])
    chosen = vector_kernels.Moves(*map(np.empty_like, moves))
    sets = vector_kernels.FreeSets(np.array([0, len(family)]), bits, 1)
    vector_kernels.choose_moves(moves, sets, np.arange(6), np.zeros(len(family), int), chosen)
    assert all(each & set(chosen.vertex[: chosen.first[1]]) for each in family)


def test_the_long_line_needs_two_words_for_a_set():
    assert np.flatnonzero(problem_of(ct.Line(), LONG_LINE).final).min() > plans.SET_BITS


def test_vectors_with_equal_hashes_stay_apart(either_way, monkeypatch):
    monkeypatch.setattr(vectors, "_salts", lambda vertices: np.ones(vertices, np.int64))
    assert_is_planned(problem_of(ct.Star(3), 12))


@pytest.mark.parametrize(
    ("board", "chips", "count", "checksum"),
    [
        (ct.Line(), 13, 1981, 454768307),
        (ct.Star(3), 15, 1287, 107813947),
        (ct.UndirectedTree(2), 31, 3926, 1891972040),
        (ct.UndirectedTree(3), 27, 98, 2340630140),
        (ct.LoopedLine(), 13, 78, 1253093305),
        (ct.Quadrant(), 12, 28, 2671328903),
    ],
    ids=str,
)
def test_the_needed_vectors_are_those_that_released_checkpoints_hold(board, chips, count, checksum):
    """The counts and checksums were taken with commit de3bb1f."""
    route = plans.needed_vectors(problem_of(board, chips), Resources.of())
    needed = sorted(firings for plan in route for firings in last_vertices(plan))
    assert (len(needed), zlib.crc32(repr(needed).encode())) == (count, checksum)


def test_few_vectors_are_needed_for_the_stable_states():
    problem = problem_of(ct.UndirectedTree(6), 43)
    assert sum(map(len, plans.every_vector(problem, Resources.of()))) == 71
    assert sum(map(len, plans.needed_vectors(problem, Resources.of()))) == problem.levels


def test_each_vector_finds_its_mirror_image():
    problem, images = problem_of(ct.UndirectedTree(2), 15), np.zeros(1, np.int32)
    for _, moves, after in vectors.every_level(problem):
        images = vectors.mirrored(moves, images, np.array(problem.mirror))
        rows = list(map(tuple, after.firings.tolist()))
        assert [rows[image] for image in images] == [problem.reflect_firings(row) for row in rows]
        is_lesser = vectors.is_lesser(after.firings, after.firings[images])
        assert is_lesser.tolist() == [row <= problem.reflect_firings(row) for row in rows]


@pytest.mark.parametrize(
    ("board", "chips"),
    [(ct.Line(), 16), (ct.Star(3), 18), (ct.UndirectedTree(2), 33), (ct.Tree(2), 16), (ct.Quadrant(), 16)],
    ids=str,
)
def test_the_estimate_of_the_vectors_is_low(board, chips):
    problem = problem_of(board, chips)
    widths = [1, *survey.surveyed(problem, 2**30, 10**7).widths]
    estimates = [survey.foreseen(widths[:seen], problem.levels) for seen in range(1, len(widths) + 1)]
    assert max(estimates) == estimates[-1] == sum(widths)


def test_too_many_vectors_are_refused_before_they_are_all_found(monkeypatch):
    monkeypatch.setattr(limits, "PLANNED_VECTORS", 10**6)
    with pytest.raises(ct.TooLargeError, match=r"by a low estimate, the game has [\d,]+ firing vectors"):
        ct.forced_order(ct.Line(), 25)


def test_plans_that_do_not_fit_the_memory_are_refused():
    problem = problem_of(ct.Line(), 14)
    size = survey.surveyed(problem, 2**30, 10**6).size
    assert survey.surveyed(problem, size, 10**6).size == size
    with pytest.raises(ct.TooLargeError, match=r"Planning them needs more than .* `memory=`"):
        survey.surveyed(problem, size - 1, 10**6)
