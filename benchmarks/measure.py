"""Timing and reporting that all benchmarks share."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

CHIPTREE = [str(Path(sys.executable).with_name("chiptree"))]
# Report the child's own peak: one forked from this large process would inherit its figure.
_WATCH = (
    "import resource, subprocess, sys, time; start = time.perf_counter();"
    "done = subprocess.run(sys.argv[1:]); seconds = time.perf_counter() - start;"
    "print(); print(seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss);"
    "sys.exit(done.returncode)"
)


PEERS = Path(__file__).with_name("peers")
BUILT = Path(__file__).parents[1] / "build" / "peers"


class NoCompilerError(Exception):
    """A job needs one of the C++ programs, and nothing here can build it."""


def built(name):
    """Return the path of a program in `peers`, which is compiled if its source is newer."""
    program, source = BUILT / name, PEERS / f"{name}.cpp"
    changed = max(path.stat().st_mtime for path in [source, *PEERS.glob("*.h")])
    if not program.exists() or program.stat().st_mtime < changed:
        candidates = [os.environ["CXX"]] if os.environ.get("CXX") else ["g++", "clang++", "c++"]
        compiler = next(filter(shutil.which, candidates), None)
        if compiler is None:
            raise NoCompilerError(f"{source.name} needs a C++ compiler; found no {' or '.join(candidates)}")
        BUILT.mkdir(parents=True, exist_ok=True)
        subprocess.run([compiler, "-O2", "-std=c++17", "-o", program, source], check=True)
    return program


def once(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def best(*calls, repeat=5):
    """Run the calls in turn, `repeat` times, and return the least time of each."""
    rounds = [[once(call) for call in calls] for _ in range(repeat)]
    return [min(times) for times in zip(*rounds, strict=True)]


def process(words, status=0):
    """Run a process that must end with a status. Return its seconds, its peak in MiB, and its output."""
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    command = [sys.executable, "-c", _WATCH, *map(str, words)]
    done = subprocess.run(command, check=False, capture_output=True, text=True, env=environment)
    assert done.returncode == status, done.stderr
    output, _, figures = done.stdout.rstrip().rpartition("\n")
    seconds, kibibytes = map(float, figures.split())
    return seconds, kibibytes / (2**20 if sys.platform == "darwin" else 2**10), output.strip()


def report(job, top, bottom, *, at_least=None, at_most=None, unit="s"):
    """Print top / bottom beside its target."""
    ratio, verdict = top / bottom, ""
    if at_least is not None:
        verdict = f"target >= {at_least}: {'met' if ratio >= at_least else 'MISSED'}"
    elif at_most is not None:
        verdict = f"target <= {at_most}: {'met' if ratio <= at_most else 'MISSED'}"
    print(f"{job:<62} {top:>9.4g} / {bottom:<9.4g} {unit:<3} = {ratio:>8.2f}  {verdict}", flush=True)
