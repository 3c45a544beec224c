"""--start, wherever a game is named, against plain play."""

import json
import random
from itertools import permutations
from pathlib import Path

import pytest
import reference

import chiptree as ct

LINE = ct.Line()
START = ct.State(LINE, {0: [2, 3, 5, 9], -1: [7]})
TYPED = "--start 0:2,3,5,9 --start=-1:7"
PILES = {"-1": [7], "0": [2, 3, 5, 9]}
COMMANDS = [
    "play line --seed 1",
    "play line --unlabeled",
    "search line",
    "count line",
    "count line --bounds",
    "list line",
    "sample line --seed 1",
    "sample line --seed 1 --random-play",
    "distribution inversions --board line",
    "distribution inversions --board line --extremes",
    "landing line",
    "landing line --counts",
    "landing line --protocol moves",
    "landing line --chip 5",
    "order line",
    "firings line",
    "chance line",
    "chance line --samples 10 --seed 1",
]


def members_of(start):
    return sorted(list(state.configuration) for state in reference.stable_states(start.board, start))


def flags_of(start):
    piles = start.piles.items()
    return " ".join(f"--start={start.board.name(v)}:{','.join(map(str, pile))}" for v, pile in piles)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_result_records_its_start(cli, command):
    assert cli(f"{command} {TYPED} --format json").json["start"] == PILES


@pytest.mark.parametrize("command", [each for each in COMMANDS if "--chip" not in each])
def test_a_pile_on_the_root_is_the_usual_game(cli, command):
    assert (
        cli(f"{command} --start 0:0..4 --format json").json == cli(f"{command} --chips 5 --format json").json
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_chips_are_shown_as_they_were_typed(cli, command):
    plain, shifted = (cli(f"{command} {TYPED} --first-chip {first} --format json").json for first in (0, 1))
    assert plain == shifted


@pytest.mark.parametrize("seed", range(12))
def test_random_starts_against_plain_play(cli, seed):
    rng = random.Random(seed)
    name, board, vertices = rng.choice(
        [
            ("line", LINE, [-1, 0, 1]),
            ("undirected-tree", ct.UndirectedTree(2), ["root", "1", "2"]),
            ("tree", ct.Tree(2), ["root", "2"]),
            ("quadrant", ct.Quadrant(), [(0, 0), (1, 0)]),
        ]
    )
    piles = {}
    for chip in rng.sample(range(9), 6):
        piles.setdefault(rng.choice(vertices), []).append(chip)
    start = ct.State(board, piles)
    members, game = members_of(start), f"--board {name} {flags_of(start)} --format json"
    assert sorted(cli(f"list {game}").json["configurations"]) == members
    assert cli(f"search {game} --engine states").json["count"] == len(members)
    assert cli(f"landing {game}").json["ranges"] == [[min(at), max(at)] for at in zip(*members, strict=True)]
    forced = [[i, j] for i, j in permutations(range(6), 2) if all(each[i] < each[j] for each in members)]
    assert cli(f"order {game}").json["relations"] == forced
    assert sorted(each["configuration"] for each in cli(f"chance {game}").json["outcomes"]) == members
    assert cli(f"sample {game} --random-play --seed 1").json["configurations"][0] in members
    bounds = cli(f"count {game} --bounds").json
    assert bounds["lower"] <= len(members) <= bounds["upper"]

    stranger = rng.sample(members[0], 6)
    Path("mine.txt").write_text(f"{members[-1]}\n{stranger}\n")
    checked = cli(f"check mine.txt {game}").json
    assert [row["reachable"] for row in checked["results"]] == [True, stranger in members]
    asked = f"search {game} --configuration {','.join(map(str, members[-1]))} --witness play.json"
    assert cli(asked).json["reachable"]
    played = ct.load_play("play.json")
    assert (played.start, played.final.configuration) == (start, members[-1])


@pytest.mark.parametrize(
    "text",
    [
        "# two piles\n0: 2 3, 5 9\n-1: 7\n",
        "0:[2,5]\r\n\r\n0:3\r\n0:9\r\n-1:7",
        json.dumps(PILES),
        json.dumps({"count": 1, "start": PILES}),
    ],
)
def test_a_file_of_piles(cli, text):
    Path("start.txt").write_bytes(text.encode("utf-8-sig"))
    assert cli("count line --start @start.txt --format json").json["start"] == PILES


@pytest.mark.parametrize("first_chip", [0, 1])
def test_the_start_of_a_move_list(cli, first_chip):
    cli(f"play line {TYPED} --seed 1 --save play.json --first-chip {first_chip}")
    assert cli("count line --start @play.json --format json").json["start"] == PILES
    assert cli(f"replay play.json --board line {TYPED}").status == 0
    assert "another start" in cli("replay play.json --board line --start 0:2,3,5,7,9").err
    assert cli("count star --start @play.json").status == 2


def test_a_plain_list_of_moves_from_a_start(cli):
    Path("moves.txt").write_text("[[0, [2, 9]], [-1, [2, 7]]]")
    final = cli(f"replay moves.txt --board line {TYPED} --format json").json["final"]
    assert final == {"-2": [2], "0": [3, 5, 7], "1": [9]}


@pytest.mark.parametrize("first_chip", [0, 1])
@pytest.mark.parametrize("written", ["all.json", "all.npz"])
def test_what_is_written_is_read_again_with_its_start(cli, written, first_chip):
    command = "list line -o" if written == "all.json" else "count line --save"
    cli(f"{command} {written} {TYPED} --first-chip {first_chip}")
    again = cli(f"list --from {written} --format json").json
    assert (sorted(again["configurations"]), again["start"]) == (members_of(START), PILES)
    checked = cli(f"check {written} --format json").json
    assert (checked["unreachable"], checked["missing"]) == (0, 0)


def test_the_library_reads_and_checks_a_list_from_a_start(tmp_path):
    members = members_of(START)
    (tmp_path / "mine.txt").write_text("\n".join(map(str, members[1:])))
    read = ct.read_configurations(tmp_path / "mine.txt", board=START)
    assert read.start == START and sorted(map(list, read.family)) == members[1:] != []
    found = ct.check_configurations(read.configurations, START)
    assert all(found.reachable) and list(found.missing) == members[:1]
    assert found.witness(0).final.configuration == members[1]
    assert ct.forced_order(LINE, START).to_dict()["start"] == PILES


def test_a_checkpoint_refuses_another_start(cli):
    assert cli(f"count line {TYPED} --checkpoint kept").status == 0
    assert "checkpoint" in cli("count line --start 0:2,3,5,7 --start=-1:9 --checkpoint kept").err


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("count line --start x:1,2", "x"),
        ("count tree --start 3:1,2", "3"),
        ("count line --start 0:1,2 --start 1:2", "chip 2 is on the board twice"),
        ("count line --start 0:1,1 --first-chip 1", "chip 1 is on the board twice"),
        ("count line --start piles.txt", "@FILE"),
        ("count line --start @usual.json", "--chips"),
        ("list line --start 0:2,5,9 --first-chip 1 --and lower.txt", "the start has no chip 1"),
        ("list line --start 0:1,4,8 --and 2,5,9.txt", "the start has no chip 2"),
        ("list line --chips 5 --restrict 0,1 --restrict 2,3", "once"),
        ("count line --start 0:", "VERTEX:CHIPS"),
        ("count line --start 5", "VERTEX:CHIPS"),
        ("count line --start 0:5..2", "backward"),
        ("count line --start 0:-1,2", "at least 0"),
        ("count line --start 0:0..10^30", "limit"),
        ("count line --start 0:1 --chips 3", "give one"),
        ("count --start 0:1", "--board"),
        ("count line --start @counts.json", "must list its chips"),
        ("count line --start @empty.txt", "no chip"),
        ("count line --start @empty.txt --start 0:1", "stands alone"),
        ("check 2,3,5,7,8 --board line " + TYPED, "the start has no chip 8"),
        ("check 2,3,5,7 --board line " + TYPED, "chip 9"),
        ("check 0,1,2 --board line --start 0:0..4", "the start has 5"),
        ("explore line --start 0:1,2 -o page.html", "on the root"),
        ("sequence count --board line --start 0:1", "drop --start"),
    ],
)
def test_a_bad_start_is_refused(cli, words, says):
    Path("counts.json").write_text('{"0": 5}')
    Path("usual.json").write_text('{"board": {"type": "line"}, "chips": 3}')
    Path("lower.txt").write_text("1 4 8")
    Path("2,5,9.txt").write_text("2 5 9")
    Path("empty.txt").write_text("\n")
    ran = cli(words)
    assert ran.status == 2 and says in ran.err and not ran.out


def test_toppleable_permutations():
    """Lay a permutation on the line, raise its entries from r up, and add the chip r on the site 0."""

    def sorts(entries, r):
        left = -((len(entries) - 1) // 2)
        piles = {left + i: [entry + (entry >= r)] for i, entry in enumerate(entries)}
        piles[0].append(r)
        return ct.forced_order(LINE, ct.State(LINE, piles)).sorts

    counts = [
        sum(all(sorts(entries, r) for r in range(1, n + 2)) for entries in permutations(range(1, n + 1)))
        for n in range(1, 5)
    ]
    assert counts == [1, 1, 3, 7]  # Ayyer, Hathcock and Tetali, arXiv:2010.11236


@pytest.mark.parametrize("chips", ["0:0..2", "0:1..3", "0:2..4", "0:2,5,9"])
def test_a_saved_family_that_is_shown_from_1_is_read_again(cli, chips):
    cli(f"count line --start {chips} --save all.npz")
    cli("list --from all.npz --first-chip 1 -o all.json")
    assert (
        cli("list --from all.json --format json").json["configurations"]
        == json.loads(Path("all.json").read_text())["configurations"]
    )


def test_a_union_names_all_its_starts_and_none_is_guessed(cli):
    cli("count line --start=-1:9 --start 0:5 --start 1:2 --save other.npz")
    cli("list line --start 0:2,5,9 --or other.npz -o both.json")
    fields = json.loads(Path("both.json").read_text())
    assert len(fields["starts"]) == 2 and "start" not in fields
    assert "several starts" in cli("check both.json").err
    assert cli("check both.json --board line --start 0:2,5,9 --format json").json["unreachable"] == 1


def test_patterns_are_read_again_on_no_board(cli):
    cli("list line --chips 5 --restrict 0..3 -o patterns.json")
    assert cli("count --from patterns.json --format json").json["board"] is None


def test_a_configuration_is_drawn_where_its_start_comes_to_rest(cli):
    member = next(iter(ct.reachable(LINE, ct.State(LINE, {4: [2, 5, 9]}))))
    cli("list line --start 4:2,5,9 --limit 1 -o one.json")
    typed = cli(f"draw {','.join(map(str, member))} --board line --start 4:2,5,9 --format svg")
    assert typed.out == cli("draw one.json --format svg").out == ct.draw(member).to_svg()
