import os
from dataclasses import dataclass
from json import loads

import pytest
from hypothesis import settings

from chiptree.cli.main import run

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
os.environ["CHIPTREE_DEBUG"] = "1"


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return loads(self.out)


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Run the command inside this process, in an empty folder. Words are split unless given in a list."""
    monkeypatch.chdir(tmp_path)

    def call(words):
        capfd.readouterr()
        status = run(words.split() if isinstance(words, str) else words)
        return Ran(status, *capfd.readouterr())

    return call


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"in CI a skip is a failure: {report.longrepr}"
    return report
