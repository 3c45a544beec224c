"""Measure each speed target beside its peer: `python benchmarks/run.py [GROUP or JOB ...]`."""

import importlib
import sys
from pathlib import Path

from measure import NoCompilerError


def main(wanted):
    jobs = [
        (path.stem.removeprefix("bench_"), job)
        for path in sorted(Path(__file__).parent.glob("bench_*.py"))
        for job in importlib.import_module(path.stem).JOBS
    ]
    names = {name for group, job in jobs for name in (group, job.__name__)}
    if not names.issuperset(wanted):
        sys.exit(f"choose from: {' '.join(sorted(names))}")
    for group, job in jobs:
        if not wanted or group in wanted or job.__name__ in wanted:
            try:
                job()
            except NoCompilerError as error:
                print(f"{job.__name__}: skipped. {error}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
