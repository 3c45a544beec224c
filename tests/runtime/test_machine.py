"""Outputs that would destroy something, and machines that are short of something."""

import errno
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path

import pytest
from reference import COMMAND, ROOT
from systems import needs_posix, set_limit

import chiptree as ct
from chiptree.engines.levels.resources import Resources
from chiptree.runtime import machine, sources

COUNT_CYCLES = """
import numpy as np
from chiptree.families import statistics
from chiptree.runtime.jit import compiled
kernel = compiled(statistics.count_cycles)
print(kernel(np.array([[1, 0, 2]])).tolist(), len(kernel.stats.cache_hits))
"""
ASK_PROBE = """
from chiptree import probe
from chiptree.runtime.jit import compiled
print(compiled(probe.answer)())
"""
INTERRUPT_SAVING = """
import sys
def interrupt(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith(".nbc"):
        raise KeyboardInterrupt
sys.addaudithook(interrupt)
"""
COLLECT_AS_ON_WINDOWS = """
import builtins, signal, sys, types, pytest

POSIX_MODULES = {"fcntl", "grp", "posix", "pty", "pwd", "resource", "termios", "tty"}
fewer_signals = types.SimpleNamespace(**vars(signal))
for name in "SIGALRM", "SIGHUP", "SIGKILL", "SIGPIPE", "SIGQUIT", "SIGSTOP":
    delattr(fewer_signals, name)
windows_sys = types.SimpleNamespace(**vars(sys) | {"platform": "win32"})
ours, real_import = (ROOT + "/tests", ROOT + "/src"), builtins.__import__

def import_as_on_windows(name, globals=None, *rest, **named):
    if str((globals or {}).get("__file__")).startswith(ours):  # other packages need the real system
        if name in POSIX_MODULES:
            raise ModuleNotFoundError(name)
        if name == "signal":
            return fewer_signals
        if name == "sys":
            return windows_sys
    return real_import(name, globals, *rest, **named)

builtins.__import__ = import_as_on_windows
sys.exit(pytest.main([ours[0], "--collect-only", "-qq", "--assert=plain", "-p", "no:cacheprovider"]))
"""
EVERY_KERNEL = """
import numpy as np, chiptree as ct
from chiptree.engines.chances import engine as chances
from chiptree.engines.colours import engine as colours
from chiptree.engines.diagrams import engine as diagrams
from chiptree.formats import streams
from chiptree.formats.configurations import numbers
from chiptree.permutations import hash_kernel, inversion_kernel
from chiptree.runtime import jit

jit.WORTH_COMPILING = chances._IN_PYTHON = colours._IN_PYTHON = diagrams._IN_PYTHON = -1
chips = ct.Outcomes(2, 8).sample(seed=1)
text = " ".join(f"{chip}.0" for chip in range(0, 3000, 7)) + ",5"
print(numbers.scan_quickly(np.frombuffer(text.encode(), np.uint8)).values.tolist())
print(chips, chips in ct.Outcomes(2, 8))
print([inversion_kernel.inversions_if_valid(np.array(chips, kind)) for kind in ('i8', 'i4', 'u1')])
streams._COMPILE_FROM = 0
print([p if isinstance(p, str) else bytes(p) for p in streams.ChipStream.of(np.array(chips)).joined(" ")])
print(jit.compiled(hash_kernel._mix)(np.uint64(5), np.array(chips, np.int64).view(np.uint64)))
for engine in "states", "diagrams":
    print(list(ct.exhaustive_search(ct.Line(), 7, engine=engine)))
print(dict(ct.chances(ct.Line(), 5)), dict(ct.chances(ct.Line(), 5, approximate=True)))
print([list(ct.random_plays(ct.Line(), 7, 3, protocol, seed=1)) for protocol in ("moves", "plays")])
few = ct.Outcomes(2, 3)
print(ct.distribution(few.avoiding("2413"), ["cycles", "longest-decreasing"]))
print(ct.extremes(few, "longest-decreasing"))
"""


def python(script, limit=None, **environment):
    before = partial(set_limit, *limit) if limit else None
    words = [sys.executable, "-c", script] if isinstance(script, str) else [*COMMAND, *script]
    return subprocess.run(
        words, capture_output=True, text=True, env=os.environ | environment, preexec_fn=before
    )


@pytest.mark.parametrize(
    "words",
    [
        "check in.txt -o in.txt",
        "check in.txt -o link.txt",
        "check hard.txt --witness in.txt",
        "check w-1.txt --witness w.txt",
        "count --from in.txt --save in.txt",
        "fire @w.txt -o ./w.txt",
        "draw in.txt --format text -o in.txt",
        "search g.txt --chips 2 --list g.txt",
        "search line --chips 3 --list s -o s",
        "search line --chips 3 --save s --list ./s",
        "play line --chips 3 --save s -o s",
        "count -n 2 -o out.docx",
        "count -n 2 -o newdir/",
        "count -n 2 --save=newdir/",
        "count -n 2 -o loop",
        "explore -o x.pdf",
    ],
)
@needs_posix
def test_no_output_destroys_or_mislabels_a_file(cli, words):
    before = {"in.txt": "0 2 1 3\n", "w.txt": "21\n", "w-1.txt": "0 2 1 3\n0 1 2 3\n", "g.txt": "a: b c\n"}
    for name, text in before.items():
        Path(name).write_text(text)
    Path("link.txt").symlink_to("in.txt")
    Path("loop").symlink_to("loop")
    Path("hard.txt").hardlink_to("in.txt")
    present = set(Path().iterdir())
    ran = cli(words)
    assert (ran.status, ran.out) == (2, "") and set(Path().iterdir()) == present
    assert {name: Path(name).read_text() for name in before} == before


def test_a_destination_is_tried_before_the_work(cli, monkeypatch):
    def touch(path, **_):
        raise PermissionError(errno.EACCES, "Permission denied", str(path))

    monkeypatch.setattr(Path, "touch", touch)  # as in a read-only folder, which does not stop root
    monkeypatch.setattr("chiptree.exhaustive_search", None)
    assert cli("search line --chips 3 -o out.txt").err == "error: out.txt: Permission denied\n"


@pytest.mark.parametrize("option", ["-o out.txt", "--list out.txt", "--save out.npz"])
def test_a_late_failure_still_prints_the_result(cli, monkeypatch, option):
    def replace(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "replace", replace)
    ran = cli(f"search line --chips 5 {option}")
    assert ran.status == 2 and "count         12\n" in ran.out and "error: out." in ran.err
    assert not list(Path().iterdir())


@needs_posix
def test_a_users_text_cannot_command_the_terminal(cli):
    Path("g\x1b.json").write_text('{"a": ["b\\u001b[31m", "c\\u009b"]}')
    for words in (
        ["play", "g\x1b.json", "--chips", "2"],
        ["draw", "g\x1b.json", "--chips", "2"],
        ["check", "no\x1b"],
    ):
        ran = cli(words)
        assert "\\x1b" in ran.out + ran.err and not set(ran.out + ran.err) & set("\x1b\x9b")


@needs_posix
def test_a_hangup_leaves_no_draft(tmp_path):
    words = [*COMMAND, "fire", "reversal", "-n", "29", "-o", "big.txt"]
    with subprocess.Popen(
        words, cwd=tmp_path, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)
    ) as process:
        while process.poll() is None and not is_being_written(tmp_path):
            time.sleep(0.01)
        process.send_signal(signal.SIGHUP)
    assert process.returncode == 129 and not list(tmp_path.iterdir())


def is_being_written(folder):
    try:
        return any(entry.stat().st_size for entry in folder.iterdir())
    except FileNotFoundError:  # the trial of the destination
        return False


@pytest.fixture
def own_copy(tmp_path):
    """Copy the package, and give the environment that runs the copy with a cache of its own."""
    shutil.copytree(
        ROOT / "src/chiptree", tmp_path / "chiptree", ignore=shutil.ignore_patterns("__pycache__")
    )
    return {"PYTHONPATH": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}


@needs_posix
def test_the_cache_is_never_fatal_and_never_stale(tmp_path, own_copy):
    compiled, loaded = "[2] 0\n", "[2] 1\n"
    cannot_write = "RLIMIT_FSIZE", 4096
    assert python(COUNT_CYCLES, cannot_write, PYTHONDONTWRITEBYTECODE="1", **own_copy).stdout == compiled
    assert python(COUNT_CYCLES, **own_copy).stdout == compiled
    (code,) = (tmp_path / "cache").glob("*/*")
    code.write_bytes(code.read_bytes()[:100])
    assert [python(COUNT_CYCLES, **own_copy).stdout for _ in range(2)] == [compiled, loaded]
    with (tmp_path / "chiptree/core/arrays.py").open("a") as module:
        module.write("# changed\n")
    assert python(COUNT_CYCLES, **own_copy).stdout == compiled
    assert not code.exists() and len(list((tmp_path / "cache").glob("*/*"))) == 1


def test_an_interrupt_while_a_kernel_is_saved_leaves_no_older_code(tmp_path, own_copy):
    module = tmp_path / "chiptree/probe.py"
    module.write_text("def answer():\n    return 1\n")
    assert python(ASK_PROBE, **own_copy).stdout == "1\n"
    module.write_text("def answer():\n    return 22\n")
    assert "KeyboardInterrupt" in python(INTERRUPT_SAVING + ASK_PROBE, **own_copy).stderr
    assert python(ASK_PROBE, **own_copy).stdout == "22\n"
    assert len(list((tmp_path / "cache").glob("*/*"))) == 1


def test_an_upgrade_under_a_running_program_leaves_no_older_code(tmp_path, own_copy):
    (tmp_path / "chiptree/probe.py").write_text("def answer():\n    return 1\n")
    upgrade = """if True:
        import pathlib, time, chiptree.probe, chiptree.runtime.jit
        time.sleep(0.05)  # the times of files are coarser than the clock
        pathlib.Path(chiptree.probe.__file__).write_text("def answer(): return 22")
"""
    assert python(upgrade + ASK_PROBE, **own_copy).stdout == "1\n"
    assert python(ASK_PROBE, **own_copy).stdout == "22\n"


def test_a_fingerprint_follows_the_intrinsics(monkeypatch):
    seen = []
    monkeypatch.setattr(sources, "_digest", seen.extend)
    for module in "engines.states.kernels", "engines.diagrams.kernels", "permutations.inversion_kernel":
        seen.clear()
        sources.of_module.__wrapped__(f"chiptree.{module}")
        assert {"intrinsics.py", "jit.py"} <= {path.name for path in seen}


def test_every_kernel_runs_uncompiled():
    plain, compiled = python(EVERY_KERNEL, NUMBA_DISABLE_JIT="1"), python(EVERY_KERNEL)
    assert (plain.stderr, plain.returncode) == ("", 0) and plain.stdout == compiled.stdout


@needs_posix
def test_defaults_respect_an_rlimit():
    limit = "RLIMIT_AS", 4_000_000 * 1024
    for engine in "states", "diagrams":
        assert (
            "count         3\n"
            in python(["search", "line", "--chips", "3", "--engine", engine], limit).stdout
        )
    refused = python(
        ["distribution", "inversions", "-n", "23"],
        ("RLIMIT_AS", 500 * 2**20),
        OPENBLAS_NUM_THREADS="1",
    )
    assert refused.returncode == 2 and "memory" in refused.stderr


@pytest.mark.parametrize(
    ("groups", "limits"),
    [
        (
            "0::/job/step\n",
            {
                "job/memory.max": "3000000",
                "job/step/memory.max": "max",
                "job/cpu.max": "50000 100000",
                "cpu.max": "max 100000",
            },
        ),
        (
            "5:memory:/job\n3:cpu,cpuacct:/job\n",
            {
                "memory/job/memory.limit_in_bytes": "3000000",
                "cpu,cpuacct/job/cpu.cfs_quota_us": "100000",
                "cpu,cpuacct/job/cpu.cfs_period_us": "100000",
            },
        ),
    ],
)
def test_defaults_respect_a_cgroup(tmp_path, monkeypatch, groups, limits):
    for name, text in {"cgroup": groups, **limits}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_PROCESS", tmp_path)
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    assert (machine.memory_bound(None), machine.cores()) == (1_500_000, 1)


@pytest.mark.parametrize("name", ["chips.npy", "chips.txt"])
def test_a_long_output_is_not_held_in_memory(cli, name):
    cli(f"fire reversal -n 22 -o {name}")  # compiles
    tracemalloc.start()
    cli(f"fire reversal -n 22 -o {name}")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < Path(name).stat().st_size / 2


@needs_posix
@pytest.mark.parametrize("kind", ["tmpfs", "ext4"])
def test_spilling_into_memory_gets_one_note(cli, tmp_path, monkeypatch, kind):
    device = tmp_path.stat().st_dev
    (tmp_path / "mountinfo").write_text(
        "20 1 999:1 / /run rw - tmpfs tmpfs rw\n"
        f"21 1 {os.major(device)}:{os.minor(device)} / /a\\040b rw shared:1 - {kind} none rw\n"
    )
    monkeypatch.setattr(machine, "_PROCESS", tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    words = "search line --chips 5"
    assert cli(words).err == ""
    monkeypatch.setattr(Resources, "for_data", 0)  # so every level spills
    ran = cli(words)
    assert "count         12\n" in ran.out
    assert re.findall(r"(?m)^note: .*(TMPDIR)", ran.err) == (["TMPDIR"] if kind == "tmpfs" else [])


def test_a_caution_reaches_a_program_that_does_not_listen(monkeypatch, caplog):
    monkeypatch.setattr("chiptree.engines.levels.level.is_in_memory", lambda folder: True)
    monkeypatch.setattr(Resources, "for_data", 0)
    ct.exhaustive_search(ct.Line(), 5)
    assert "held in memory" in caplog.text


@needs_posix
def test_the_tests_can_be_collected_without_the_modules_of_posix():
    collected = python(f"ROOT = {str(ROOT)!r}" + COLLECT_AS_ON_WINDOWS)
    assert collected.returncode == 0, collected.stdout[-2000:]
