import csv
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from reference import COMMAND, known
from systems import needs_posix

import chiptree as ct
from chiptree.cli.registry import COMMANDS, TASKS
from chiptree.core.integers import from_decimal


@pytest.mark.parametrize(
    "w", [["231"], ["2", "3", "1"], ["2 3 1"], ["[2,", "3,", "1]"], ["{2,3,1}"], ["@w.txt"]]
)
def test_fire(cli, w):
    Path("w.txt").write_text("# mine\r\n2\r\n3\r\n1\r\n", encoding="utf-16")
    assert cli(["fire", *w]).out == "0 4 1 5 2 6 3 7\n"


def test_fire_in_every_form(cli):
    fields = cli("fire 21 --first-chip 1 --format json").json
    assert fields == {"k": 2, "n": 2, "strategy": [2, 1], "first_chip": 1, "configuration": [1, 3, 2, 4]}
    assert cli("fire 21 --format csv").out == "chip\n0\n2\n1\n3\n"
    assert cli("fire 21 --format latex").out == "$(0,2,1,3)$\n"
    assert cli("fire identity -n 0").out == cli("fire []").out == "0\n"
    assert cli("fire reversal -n 100 --start 1 --stop 3").out == f"{2**99} {2**98}\n"


def test_large_files(cli):
    expected = ct.stable_configuration(2, ct.Permutation.random(22, seed=3)).to_numpy()
    for name in ("c.npy", "c.txt"):
        assert cli(f"fire random -n 22 --seed 3 -o {name}").status == 0
    assert np.array_equal(np.load("c.npy"), expected)
    assert np.array_equal(np.fromfile("c.txt", np.int64, sep=" "), expected)


@pytest.mark.parametrize("n", [1000, 10_000])
def test_stats_are_exact(cli, n):
    fields = json.loads(cli(f"stats reversal -k 3 -n {n} --format json").out, parse_int=from_decimal)
    assert fields["inversions"] == (3 ** (2 * n) - n * 3 ** (n + 1) + (n - 1) * 3**n) // 4
    assert fields["descents"] == 3 ** (n - 1) - 1
    assert fields["major_index"] == 3**n * fields["descents"] // 2
    assert fields["fixed_points"] == 3 ** (n // 2)
    assert fields["lehmer_code"] == list(range(n))[::-1]


def test_trace(cli):
    fields = cli("trace 231 --chip 5 --first-chip 1 --format json").json
    assert (fields["path"], fields["index"]) == ([1, 1, 2], 1)


def test_table_is_the_papers(cli):
    rows = cli("table -k 2 -n 3 --format json").json["rows"]
    found = {
        "".join(map(str, r["strategy"])): [r["configuration"], r["inversions"], r["descent_set"]]
        for r in rows
    }
    assert found == known("k=2 strategies of S_3: configuration, inversions, descent set")
    line = r"$231$ & $110$ & $011$ & $(0,4,1,5,2,6,3,7)$ & $6$ & $3$ & $\{2,4,6\}$ \\"
    assert line in cli("table -n 3 --format latex").out.splitlines()
    assert list(csv.reader(cli("table -n 3 --format csv").out.splitlines()))[4][3] == "0 4 1 5 2 6 3 7"


def test_play_and_replay(cli):
    played = cli("play star -k 3 --chips 9 --seed 1 --first-chip 1 --save game.json --format json").json
    assert cli("replay game.json --format json").json == played
    played["moves"][1] = played["moves"][0]
    Path("bad.json").write_text(json.dumps(played))
    failed = cli("replay bad.json")
    assert failed.status == 1 and "move 2 is illegal" in failed.err
    assert f"chip {played['moves'][0]['chips'][0]}:" in failed.err


def test_unlabeled_play(cli):
    fields = cli("play tree -k 10 --chips 10^100 --unlabeled --format json").json
    assert (fields["moves"], fields["final"]["101"], fields["firings"]["1"]) == (10**101, 1, 10**99)


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("fire 021", "Did you mean 132?"),
        ("fire 21 -k 1", "never stabilises"),
        ("fire reversal", "add -n"),
        ("fire 21 -n 3", "length 2"),
        ("fire @absent", "No such file"),
        ("fire 21 --stop 5", "stop <= 4"),
        ("fire reversal -n 100", "--start and --stop"),
        ("fire reversal -n 70 --stop 2 -o a.npy", "64 bits"),
        ("fire 21 -o a/b.txt", "no folder"),
        ("fire 21 -o a.xlsx", "not xlsx"),
        ("stats reversal -n 100000000000", "the limit is 1,000,000"),
        ("stats identity -n -1", "at least 0"),
        ("trace 231 --chip 8", "no chip 8"),
        ("trace 231 --chip -1", "no chip -1"),
        ("table -k 9 -n 7", "--no-chips"),
        ("play tree --chips 10^100", "--unlabeled"),
        ("play tree --chips 6 --strategy 21", "no power of 2"),
        ("play forest --chips 4", "no file has that name"),
        ("play loop.txt --chips 4", "never ends"),
        ("replay loop.txt", "not a move list"),
    ],
)
def test_refusals(cli, words, says):
    Path("loop.txt").write_text("a: b\nb: a\n")
    ran = cli(words)
    assert (ran.status, ran.out) == (2, "") and says in ran.err
    assert [path.name for path in Path().iterdir()] == ["loop.txt"]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_examples_in_help_run(cli, command):
    text = cli([command, "--help"]).out
    examples = [shlex.split(line)[1:] for line in text.splitlines() if line.startswith("    chiptree ")]
    assert any(words[0] == command for words in examples)
    assert [ran.err for words in examples if (ran := cli(words)).status] == []


@pytest.mark.parametrize("words", ["search line", "fire", "count -n x", "fire 21 --nope", "nope"])
def test_a_slip_in_the_arguments_is_no_fault_of_chiptrees(cli, words):
    ran = cli(words)
    assert ran.status == 2 and "Usage" in ran.err


def test_standard_input_and_a_light_start():
    script = "import sys; from chiptree.cli.main import run; run(['fire', '-']); print(*sys.modules)"
    out = subprocess.run([sys.executable, "-c", script], input="231\n", capture_output=True, text=True).stdout
    assert out.startswith("0 4 1 5") and not {"numba", "flint", "matplotlib"} & set(out.split())


@needs_posix
def test_standard_output_by_name_is_appended_to(tmp_path):
    (log := tmp_path / "log").write_text("before\n")
    with log.open("a") as stream:
        subprocess.run([*COMMAND, "fire", "1", "-o", "/dev/stdout"], stdout=stream, check=True)
    assert log.read_text() == "before\n0 1\n"


@needs_posix
def test_a_closed_pipe_is_quiet():
    with subprocess.Popen([*COMMAND, "fire", "reversal", "-n", "34"], stdout=-1, stderr=-1) as process:
        assert process.stdout.read(12) == b"0 8589934592"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@needs_posix
def test_an_interrupted_run_leaves_no_file(tmp_path, stop):
    words = [*COMMAND, "fire", "reversal", "-n", "100", "--stop", "10^8", "-o", tmp_path / "c.txt"]
    with subprocess.Popen(
        words, stderr=-1, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        while not any(path.stat().st_size for path in tmp_path.iterdir()) and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(stop)
        assert (process.stderr.read(), process.wait()) == (b"", 128 + stop)
    assert list(tmp_path.iterdir()) == []


def on_a_terminal(command, **environment):
    ours, theirs = pytest.importorskip("pty").openpty()
    environment = os.environ | {"TERM": "xterm"} | environment
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while piece := os.read(ours, 4096):
                shown += piece
    os.close(ours)
    return shown.decode()


def test_a_terminal_gets_an_abbreviation():
    shown = on_a_terminal([*COMMAND, "fire", "reversal", "-n", "1000"])
    assert " ... " in shown and len(shown) < 400


def test_long_work_shows_a_bar():
    script = """if True:
        import time, chiptree as ct
        with ct.show_progress():
            ct.play(ct.Tree(2), 4, lambda state: time.sleep(0.4) or next(state.legal_moves()))
    """
    assert "Playing" in on_a_terminal([sys.executable, "-c", script])


def typed_at_a_terminal(words, columns=80, **environment):
    shown = on_a_terminal([*COMMAND, *words.split()], COLUMNS=str(columns), **environment)
    return shown.replace("\r\n", "\n")


def test_a_terminal_gets_long_numbers_and_wide_tables_abbreviated(cli):
    whole = cli("count -n 10").out.strip()
    shown = typed_at_a_terminal("count -n 10")
    assert f"{whole[:12]}...{whole[-12:]} ({len(whole):,} digits)" in shown and "a pipe or -o FILE" in shown
    for words in "table -n 4", "landing -n 4 --counts":
        *rows, remark = typed_at_a_terminal(words).splitlines()[-17:]
        assert max(map(len, rows)) <= 80 and "..." in rows[0] and "abbreviated" in remark
        assert "..." not in cli(words).out
    assert typed_at_a_terminal("table -n 2", 100) == cli("table -n 2").out


def test_a_first_run_says_that_it_compiles_and_a_second_does_not(tmp_path):
    words = f"fire reversal -n 23 -o {tmp_path / 'chips.txt'}"
    first, second = (typed_at_a_terminal(words, NUMBA_CACHE_DIR=str(tmp_path)) for _ in range(2))
    assert "Compiling" in first and "Compiling" not in second


def test_long_arithmetic_shows_progress():
    assert "Writing the digits" in typed_at_a_terminal("count -n 20")


def test_help_is_grouped_and_whole(cli):
    text = " ".join(cli("--help").out.split())
    assert "..." not in text.partition("Options:")[2] and all(f"{task}:" in text for task in TASKS)
    for name in COMMANDS:
        own = cli(f"{name} --help").out
        assert f"{name} {' '.join(own.split(chr(10) * 2)[1].split())}" in text
        assert not re.search(r"<(list|str|int)", own)
    assert "\nFilters:\n  --or" in cli("count --help").out


@pytest.mark.parametrize(
    ("typed", "offered"), [("dis", "distribution"), ("count --board q", "quadrant"), ("draw --vi", "--view")]
)
def test_a_shell_completes(cli, monkeypatch, typed, offered):
    monkeypatch.setenv("_CHIPTREE_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"chiptree {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    assert cli([]).out.split() == [offered]


def test_every_integer_option_takes_powers(cli):
    assert len(cli("sequence descents --terms 10^2").out.splitlines()) == 100
    assert cli("stats 21 -k 2^40 --format json").json["k"] == 2**40
    assert "at most 1" in cli("fire 21 --first-chip 2^1").err and cli("fire 21 -k 10^9999").status == 2


def test_a_board_may_come_without_its_flag(cli):
    assert cli("count line --chips 5").out == "12\n"


def test_advice_names_only_what_helps(cli):
    assert "--no-chips" not in cli("table -n 12").err
    assert "--max-moves" not in cli("draw line --chips 500").err
    assert cli("draw line --chips 500 --unlabeled").out.count("•") == 500
