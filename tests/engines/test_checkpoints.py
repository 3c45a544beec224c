import errno
import json
import os
import shutil
import signal
import subprocess
import time
from functools import cache, partial
from itertools import permutations
from pathlib import Path

import pytest
from reference import COMMAND, ROOT
from systems import needs_posix, set_limit

import chiptree as ct
from chiptree.engines.levels import checkpoint
from chiptree.runtime.checkpoint_files import is_checkpoint_file

STORED = ROOT / "tests/data/checkpoint_v1"  # the line with 7 chips, after 8 of its 14 moves


@pytest.fixture(params=["states", "diagrams"])
def engine(request):
    return request.param


@cache
def uninterrupted():
    result = ct.exhaustive_search(ct.Star(3), 12)
    return result.states, result.widest_level, list(result.configurations())


def level_of(folder):
    manifest = folder / "checkpoint.json"
    return json.loads(manifest.read_text())["level"] if manifest.exists() else -1


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def start(folder, engine, before=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)):
    ct.exhaustive_search(ct.Star(3), 12, engine=engine)  # compiles the kernels
    words = f"search star -k 3 --chips 12 --memory 16M --threads 1 --engine {engine}".split()
    words += ["--checkpoint", folder]
    return subprocess.Popen([*COMMAND, *words], stdout=-1, stderr=-1, text=True, preexec_fn=before)


def assert_resumes(folder, monkeypatch):
    reached, committed, commit = level_of(folder), [], checkpoint.Checkpoint.commit
    monkeypatch.setattr(
        checkpoint.Checkpoint, "commit", lambda c, level: committed.append(level.number) or commit(c, level)
    )
    result = ct.exhaustive_search(ct.Star(3), 12, checkpoint=folder)
    assert (result.states, result.widest_level, list(result.configurations())) == uninterrupted()
    assert 0 < reached < 40 and committed == list(range(reached + 1, 41))
    assert sorted(contents(folder)) == ["checkpoint.json", "level-40.bin"]


@pytest.mark.parametrize(("stop", "status"), [("SIGKILL", -9), ("SIGINT", 130), ("SIGTERM", 143)])
@needs_posix
def test_a_killed_search_resumes(tmp_path, monkeypatch, stop, status, engine):
    for level in 6, 12:
        with start(tmp_path, engine) as process:
            while level_of(tmp_path) < level and process.poll() is None:
                time.sleep(0.002)
            process.send_signal(getattr(signal, stop))
            assert (process.stderr.read(), process.wait()) == ("", status)
    assert_resumes(tmp_path, monkeypatch)


@needs_posix
def test_a_search_that_cannot_write_resumes(tmp_path, monkeypatch, engine):
    most = 2**21 if engine == "states" else 2**17
    with start(tmp_path, engine, lambda: set_limit("RLIMIT_FSIZE", most)) as process:
        assert "no space left" in process.stderr.read() and process.wait() == 2
    assert len(contents(tmp_path)) == 2
    assert_resumes(tmp_path, monkeypatch)


@pytest.mark.parametrize("call", [20, 21, 22])  # a level's file, the manifest, the folder
@needs_posix
def test_a_disk_that_fills_at_any_step(tmp_path, monkeypatch, call, engine):
    calls = []

    def fsync(descriptor):
        calls.append(descriptor)
        if len(calls) == call:
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(ct.CheckpointError, match="resume"):
        patch.setattr(os, "fsync", fsync)
        ct.exhaustive_search(ct.Star(3), 12, checkpoint=tmp_path, engine=engine)
    assert_resumes(tmp_path, monkeypatch)


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "copy")


def test_a_version_1_checkpoint_resumes(stored):
    for _ in range(2):  # the second time it is finished already
        result = ct.exhaustive_search(ct.Line(), 7, checkpoint=stored)
        fresh = ct.exhaustive_search(ct.Line(), 7)
        assert (result.states, list(result.configurations())) == (fresh.states, list(fresh.configurations()))
    shutil.rmtree(stored)
    assert len(list(result.configurations())) == 54


def test_a_version_2_checkpoint_resumes(tmp_path):
    stored = shutil.copytree(ROOT / "tests/data/checkpoint_v2", tmp_path / "copy")  # the same game and level
    result, fresh = ct.exhaustive_search(ct.Line(), 7, checkpoint=stored), ct.exhaustive_search(ct.Line(), 7)
    assert (result.engine, result.states, list(result)) == ("diagrams", fresh.states, list(fresh))


@pytest.mark.parametrize(
    ("name", "spoil", "says"),
    [
        ("level-8.bin", lambda data: data[:9] + bytes([data[9] ^ 1]) + data[10:], "level-8.bin is damaged"),
        ("level-8.bin", lambda data: data[:-8], "level-8.bin is damaged"),
        ("level-8.bin", None, "missing"),
        ("checkpoint.json", lambda data: data.replace(b'"level": 8', b'"level": 9'), "checksum"),
        ("checkpoint.json", lambda data: data[:50], "checkpoint.json is damaged"),
        ("checkpoint.json", lambda data: b"[]", "checkpoint.json is damaged"),
        ("checkpoint.json", lambda data: data.replace(b'"version": 1', b'"version": 3'), "version 3"),
        ("checkpoint.json", None, "no checkpoint.json"),
    ],
)
def test_damage_is_named_and_left_alone(stored, name, spoil, says):
    if spoil:
        (stored / name).write_bytes(spoil((stored / name).read_bytes()))
    else:
        (stored / name).unlink()
    before = contents(stored)
    with pytest.raises(ct.CheckpointError, match=says):
        ct.exhaustive_search(ct.Line(), 7, checkpoint=stored)
    assert contents(stored) == before


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("line --chips 9", "its chips"),
        ("star --chips 7", "its board"),
        ("line --chips 7 --no-symmetry", "its symmetry"),
        ("line --chips 7 --engine diagrams", "the engine states"),
    ],
)
def test_another_problem_is_named_and_left_alone(cli, stored, words, says):
    ran = cli(f"search {words} --checkpoint {stored}")
    assert ran.status == 2 and "left as it is" in ran.err and says in ran.err
    assert contents(stored) == contents(STORED)


@needs_posix
def test_two_searches_cannot_share_a_folder(stored):
    with checkpoint.claimed(stored), pytest.raises(ct.CheckpointError, match="another search"):
        ct.exhaustive_search(ct.Line(), 7, checkpoint=stored)


@pytest.mark.parametrize(
    ("name", "ask"),
    [
        ("order", lambda **options: list(ct.forced_order(ct.Line(), 7, **options).stable_colourings())),
        ("landing", lambda **options: ct.landing_chances(ct.Line(), 7, **options)),
        ("exact", lambda **options: dict(ct.chances(ct.Line(), 7, **options))),
        (
            "approximate",
            lambda **options: round(ct.chances(ct.Line(), 7, approximate=True, **options).sorted, 12),
        ),
    ],
)
def test_stored_checkpoints_of_colours_and_chances_resume(tmp_path, name, ask):
    folder = shutil.copytree(STORED.with_name(f"checkpoint_v2_{name}"), tmp_path / "kept")
    assert level_of(folder) == 6 and ask(checkpoint=folder) == ask() and level_of(folder) == 14


def test_a_count_keeps_only_the_vectors_that_it_needs_and_resumes_either_kind(tmp_path):
    expected = list(ct.reachable(ct.Line(), 7))
    for name in "checkpoint_v2_stable", "checkpoint_v2", "checkpoint_v1":
        folder = shutil.copytree(STORED.with_name(name), tmp_path / name)
        assert level_of(folder) < 14 and list(ct.reachable(ct.Line(), 7, checkpoint=folder)) == expected
    ct.reachable(ct.Line(), 7, checkpoint=tmp_path / "fresh")
    with pytest.raises(ct.CheckpointError, match="stable-diagrams"):
        ct.exhaustive_search(ct.Line(), 7, checkpoint=tmp_path / "fresh")


def test_a_file_system_without_fsync(tmp_path, monkeypatch):
    def fsync(descriptor):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(os, "fsync", fsync)
    assert ct.exhaustive_search(ct.Line(), 5, checkpoint=tmp_path).count == 12
    assert level_of(tmp_path) == 5 and all(map(is_checkpoint_file, contents(tmp_path)))


@pytest.mark.parametrize(
    "words",
    [
        "search line --chips 5 -o",
        "search line --chips 5 --list",
        "search line --chips 5 --save",
        "search line --chips 5 --configuration 0,1,2,3,4 --witness",
        "count --board line --chips 5 -o",
        "count --board line --chips 5 --save",
        "count --board line --chips 5 --bounds -o",
        "list --board line --chips 5 -o",
        "sample --board line --chips 5 -o",
        "distribution inversions --board line --chips 5 -o",
        "landing --board line --chips 5 -o",
        "order line --chips 5 -o",
        "order line --chips 5 --witness",
        "chance line --chips 5 -o",
    ],
)
def test_no_output_lands_on_the_checkpoint(cli, words):
    Path("ck").mkdir()
    ran = cli(f"{words} ck/checkpoint.json --checkpoint ck")
    assert ran.status == 2 and "belongs to the checkpoint" in ran.err and contents(Path("ck")) == {}


@needs_posix
def test_a_checkpoint_keeps_its_own_names_and_no_others(cli):
    words = "search line --chips 5 --checkpoint ck --format text"
    assert "belongs to the checkpoint" in cli(f"{words} -o ck").err
    assert cli(words).status == 0
    before = contents(Path("ck"))
    Path("folder").symlink_to("ck")
    Path("file").symlink_to("ck/level-5.bin")
    for name in "ck/level-4.bin", "ck/checkpoint.json.part", "folder/Checkpoint.json", "file":
        assert "belongs to the checkpoint" in cli(f"{words} --save {name}").err
    assert contents(Path("ck")) == before
    assert [cli(f"{words} -o {name}").status for name in ("ck/count.txt", "checkpoint.json")] == [0, 0]


@pytest.mark.parametrize("name", ["thesis.tex", "checkpoint.json"])
def test_nobody_is_told_to_remove_the_working_folder(cli, name):
    Path(name).write_text("mine")
    ran = cli("search line --chips 5 --checkpoint .")
    assert ran.status == 2 and ran.err.endswith("It was left as it is; name a new folder\n")
    assert contents(Path()) == {name: b"mine"}


def test_files_that_appear_by_themselves_do_not_take_a_folder(tmp_path):
    names = {".DS_Store", "._level-0.bin", ".gitkeep", ".nfs0001", "Thumbs.db", "desktop.ini"}
    for name in names:
        (tmp_path / name).touch()
    assert ct.exhaustive_search(ct.Line(), 5, checkpoint=tmp_path).count == 12
    assert set(contents(tmp_path)) == names | {"checkpoint.json", "level-5.bin"}


def from_piles(piles):
    return ct.Line(), ct.State(ct.Line(), piles)


LINE = ct.Line(), 5
QUESTIONS = {
    "states": partial(ct.exhaustive_search, engine="states"),
    "diagrams": partial(ct.exhaustive_search, engine="diagrams"),
    "stable": ct.reachable,
    "order": ct.forced_order,
    "landing": ct.landing_chances,
    "exact": ct.chances,
    "approximate": partial(ct.chances, approximate=True),
}
OTHER_GAMES = {
    "kind of board": ("board", LINE, (ct.Star(2), 5)),
    "parameter": ("board", (ct.Star(2), 5), (ct.Star(3), 5)),
    "edge": ("board", (ct.Digraph({"a": ["b", "c", "b"]}), 5), (ct.Digraph({"a": ["b", "c", "c"]}), 5)),
    "chips": ("chips", LINE, (ct.Line(), 4)),
    "labels": ("start", from_piles({0: [0, 1], 1: [2]}), from_piles({0: [0, 2], 1: [1]})),
}


def assert_refused(ask, folder, says):
    before = contents(folder)
    with pytest.raises(ct.CheckpointError, match=says):
        ask(checkpoint=folder)
    assert contents(folder) == before


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("change", OTHER_GAMES)
def test_a_checkpoint_serves_no_other_game(tmp_path, question, change):
    ask, (field, game, other) = QUESTIONS[question], OTHER_GAMES[change]
    ask(*game, checkpoint=tmp_path)
    assert_refused(partial(ask, *other), tmp_path, f"its {field} is")


@pytest.mark.parametrize("question", ["landing", "exact", "approximate"])
@pytest.mark.parametrize(("first", "second"), list(permutations(["moves", "vertices", "plays"], 2)))
def test_a_checkpoint_serves_no_other_protocol(tmp_path, question, first, second):
    ask = partial(QUESTIONS[question], *LINE)
    ask(protocol=first, checkpoint=tmp_path)
    assert_refused(partial(ask, protocol=second), tmp_path, "its protocol is")


@pytest.mark.parametrize("first", QUESTIONS)
def test_a_checkpoint_serves_no_other_question(tmp_path, first):
    QUESTIONS[first](*LINE, checkpoint=tmp_path)
    served = {first, "stable"} if first in ("states", "diagrams") else {first}
    for second in QUESTIONS.keys() - served:
        assert_refused(partial(QUESTIONS[second], *LINE), tmp_path, "left as it is")


@pytest.mark.parametrize(
    ("question", "own_fields"),
    [
        ("states", {"symmetry", "bits", "words"}),
        ("diagrams", {"engine"}),
        ("order", {"engine", "reds", "protocol", "primes"}),
        ("exact", {"engine", "protocol", "primes"}),
    ],
)
def test_every_field_of_the_problem_is_compared(tmp_path, question, own_fields):
    ask = partial(QUESTIONS[question], *from_piles({0: [0, 1], 1: [2]}))
    ask(checkpoint=tmp_path)
    manifest = tmp_path / "checkpoint.json"
    fields = json.loads(manifest.read_text())
    del fields["sha256"]
    assert set(fields["problem"]) == {"board", "chips", "vertices", "start"} | own_fields
    for field in fields["problem"]:
        changed = fields | {"problem": fields["problem"] | {field: "other"}}
        manifest.write_text(json.dumps(changed | {"sha256": checkpoint._digest(changed)}))
        assert_refused(ask, tmp_path, f"its {field} is|the {field} other")
