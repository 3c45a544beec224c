"""Every engine against its limits: the memory that was given, hopeless requests, and growth."""

import tempfile
from functools import partial
from pathlib import Path

from measure import CHIPTREE, best, process, report

import chiptree as ct
from chiptree.engines.chances.engine import ChanceEngine
from chiptree.engines.colours.engine import ColourEngine
from chiptree.engines.diagrams.engine import EveryVectorEngine
from chiptree.engines.levels.plans import needed_vectors
from chiptree.engines.levels.problem import Setup
from chiptree.engines.levels.resources import Resources
from chiptree.engines.states.engine import StateEngine

REFUSED = 2
QUESTIONS = ["count --board", "order", "chance", "search"]
HOPELESS = ["line --chips 25", "undirected-tree --chips 63", "undirected-tree --chips 255"]


def peaks():
    """Each request has its status under the smaller bound and under the larger."""
    requests = {
        "order line --chips 18": (0, 0),
        "order line --chips 20": (REFUSED, 0),
        "order undirected-tree --chips 31": (REFUSED, 0),
        "search line --chips 13": (0, 0),
        "search star -k 4 --chips 16": (REFUSED, 0),
        "chance line --chips 13 --approximate": (REFUSED, 0),
    }
    requests |= {f"{question} {game}": (REFUSED, REFUSED) for question in QUESTIONS for game in HOPELESS[:2]}
    for request, statuses in requests.items():
        for mebibytes, status in zip((300, 1024), statuses, strict=True):
            words = [*CHIPTREE, *request.split(), "--memory", f"{mebibytes}M", "--threads", 1]
            seconds, peak, _ = process(words, status)
            outcome = "refused" if status else "done"
            report(f"{request}: {outcome} in {seconds:.0f} s", peak, mebibytes, at_most=1, unit="MiB")


def refusals():
    for game in HOPELESS:
        slowest = max(process([*CHIPTREE, *f"{each} {game}".split()], REFUSED)[0] for each in QUESTIONS)
        report(f"slowest refusal of {game} / ten seconds", slowest, 10, at_most=1)


def colours(problem, resources):
    route = needed_vectors(problem, resources)
    return ColourEngine(problem, resources, route, route.survey, range(problem.chips // 2 + 1))


def stored_rows(make_engine, problem):
    """Run an engine, and count the rows that it makes: states, or the words of diagrams."""
    with tempfile.TemporaryDirectory() as folder:
        levels = make_engine(problem, Resources.of(threads=1)).levels(Path(folder))
        return sum(shard.count for level in levels for shard in level)


def growth():
    """Ten times the states should cost about ten times the time, so each ratio should be near 1."""
    for name, make_engine, board, sizes in [
        ("states", StateEngine, ct.UndirectedTree(2), (15, 16)),
        ("diagrams", EveryVectorEngine, ct.Line(), (11, 13)),
        ("colours", colours, ct.Line(), (17, 19)),
        ("chances", partial(ChanceEngine, protocol="moves", approximate=True), ct.Line(), (11, 12)),
    ]:
        runs = [partial(stored_rows, make_engine, Setup.of(board, chips).problem) for chips in sizes]
        (few, many), (short, long) = [run() for run in runs], best(*runs, repeat=2)
        job = f"{name}, {many / few:.1f} times the rows: time of one, large / small"
        report(job, 1e9 * long / many, 1e9 * short / few, at_most=1.5, unit="ns")


JOBS = [peaks, refusals, growth]
