"""Labeled chip-firing on trees. The names in ``__all__`` are the public interface; all else may change."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

__version__ = "0.1.0"

# A module is imported when one of its names is first used, which keeps the command's start short.
_HOMES = {
    "claims.errata": ("errata",),
    "claims.verdict": ("Verdict", "check_conjecture"),
    "claims.verify": ("verify",),
    "runtime.bars": ("show_progress",),
    "core.distribution": ("Distribution", "Moments"),
    "core.errors": (
        "CheckpointError",
        "ChiptreeError",
        "ClusterError",
        "EndlessGameError",
        "IllegalMoveError",
        "InputError",
        "MissingExtraError",
        "NoStrategyError",
        "TooLargeError",
    ),
    "core.table": ("Table",),
    "drawing.explorer": ("explorer_page",),
    "drawing.figure": ("Figure", "draw"),
    "drawing.plots": ("plot",),
    "formats.configurations": ("read_configurations",),
    "formats.digraphs": ("read_digraph",),
    "formats.move_lists": ("load_play", "save_play"),
    "boards.board": ("Board", "Line", "Star", "Tree", "UndirectedTree"),
    "boards.digraph": ("Digraph",),
    "game.plays": ("Play", "play", "replay"),
    "game.state": ("Move", "State"),
    "game.unlabeled": ("UnlabeledPlay", "play_unlabeled"),
    "outcomes.check": ("check_outcome",),
    "outcomes.family": ("Outcomes",),
    "permutations.permutation": ("Permutation",),
    "permutations.statistics": (
        "count_descents",
        "count_inversions",
        "descents",
        "longest_decreasing_length",
        "longest_increasing_length",
        "major_index",
    ),
    "questions.distributions": ("distribution", "moments"),
    "engines.search": ("exhaustive_search",),
    "strategies.configuration": ("StableConfiguration", "digit_reversal", "stable_configuration"),
    "strategies.family": ("Strategies",),
    "strategies.inverse": ("find_strategies", "recover_strategy"),
    "strategies.symbolic": ("descent_formula", "inversion_formula"),
    "strategies.table": ("strategy_table",),
    "strategies.values": ("descent_values", "inversion_values"),
}

__all__ = [
    "Board",
    "CheckpointError",
    "ChiptreeError",
    "ClusterError",
    "Digraph",
    "Distribution",
    "EndlessGameError",
    "Figure",
    "IllegalMoveError",
    "InputError",
    "Line",
    "MissingExtraError",
    "Moments",
    "Move",
    "NoStrategyError",
    "Outcomes",
    "Permutation",
    "Play",
    "StableConfiguration",
    "Star",
    "State",
    "Strategies",
    "Table",
    "TooLargeError",
    "Tree",
    "UndirectedTree",
    "UnlabeledPlay",
    "Verdict",
    "check_conjecture",
    "check_outcome",
    "count_descents",
    "count_inversions",
    "descent_formula",
    "descent_values",
    "descents",
    "digit_reversal",
    "distribution",
    "draw",
    "errata",
    "exhaustive_search",
    "explorer_page",
    "find_strategies",
    "inversion_formula",
    "inversion_values",
    "load_play",
    "longest_decreasing_length",
    "longest_increasing_length",
    "major_index",
    "moments",
    "play",
    "play_unlabeled",
    "plot",
    "read_configurations",
    "read_digraph",
    "recover_strategy",
    "replay",
    "save_play",
    "show_progress",
    "stable_configuration",
    "strategy_table",
    "verify",
]

if _TYPE_CHECKING:
    from chiptree.boards.board import Board, Line, Star, Tree, UndirectedTree
    from chiptree.boards.digraph import Digraph
    from chiptree.claims.errata import errata
    from chiptree.claims.verdict import Verdict, check_conjecture
    from chiptree.claims.verify import verify
    from chiptree.core.distribution import Distribution, Moments
    from chiptree.core.errors import (
        CheckpointError,
        ChiptreeError,
        ClusterError,
        EndlessGameError,
        IllegalMoveError,
        InputError,
        MissingExtraError,
        NoStrategyError,
        TooLargeError,
    )
    from chiptree.core.table import Table
    from chiptree.drawing.explorer import explorer_page
    from chiptree.drawing.figure import Figure, draw
    from chiptree.drawing.plots import plot
    from chiptree.engines.search import exhaustive_search
    from chiptree.formats.configurations import read_configurations
    from chiptree.formats.digraphs import read_digraph
    from chiptree.formats.move_lists import load_play, save_play
    from chiptree.game.plays import Play, play, replay
    from chiptree.game.state import Move, State
    from chiptree.game.unlabeled import UnlabeledPlay, play_unlabeled
    from chiptree.outcomes.check import check_outcome
    from chiptree.outcomes.family import Outcomes
    from chiptree.permutations.permutation import Permutation
    from chiptree.permutations.statistics import (
        count_descents,
        count_inversions,
        descents,
        longest_decreasing_length,
        longest_increasing_length,
        major_index,
    )
    from chiptree.questions.distributions import distribution, moments
    from chiptree.runtime.bars import show_progress
    from chiptree.strategies.configuration import StableConfiguration, digit_reversal, stable_configuration
    from chiptree.strategies.family import Strategies
    from chiptree.strategies.inverse import find_strategies, recover_strategy
    from chiptree.strategies.symbolic import descent_formula, inversion_formula
    from chiptree.strategies.table import strategy_table
    from chiptree.strategies.values import descent_values, inversion_values
else:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                globals()[name] = value = getattr(_import_module(f"chiptree.{module}"), name)
                return value
        raise AttributeError(f"module 'chiptree' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
