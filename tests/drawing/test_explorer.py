"""The page, driven in Chromium and held to the library."""

from functools import cache
from xml.etree import ElementTree

import pytest
from reference import Leap

import chiptree as ct

TITLE = "</script><b>a_b & 50% =1+1 $title"
GRAPH = ct.Digraph({"</script>": ["b", "s", "b"], "b": ["b", "</script>", "<!--"]})
GAMES = [
    (ct.Line(), 5),
    (ct.LoopedLine([0], 2), 9),
    (ct.Star(3), 6),
    (ct.Quadrant(), 4),
    (GRAPH, 7),
    (Leap(), 6),
]


@cache
def whole_page():
    return ct.explorer_page(title=TITLE)


@pytest.fixture
def opened(browser, tmp_path):
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, offline=True, reduced_motion="reduce"
    )
    page, problems = context.new_page(), []
    page.on("pageerror", problems.append)
    page.on("console", lambda message: problems.append(message.text))
    page.on(
        "request", lambda sent: sent.url.startswith(("file:", "blob:", "data:")) or problems.append(sent.url)
    )

    def open_(fragment="", **options):
        text = ct.explorer_page(**options) if options else whole_page()
        (path := tmp_path / "game.html").write_text(text, encoding="utf-8")
        page.goto(f"{path.as_uri()}#{fragment}")
        return page

    yield open_
    context.close()
    assert problems == []


def facts(page):
    return [page.text_content(f"#{name}") for name in ("code", "inversions", "descents", "configuration")]


def download(page, button, path):
    with page.expect_download() as pending:
        page.click(button)
    pending.value.save_as(path)
    return path


def press(page, *buttons):
    """Click without waiting for the page to settle between clicks."""
    page.evaluate("(ids) => ids.forEach((id) => document.getElementById(id).click())", buttons)


def test_the_title_stays_text(opened):
    page = opened()
    assert page.inner_text("h1") == page.title() == TITLE


def test_strategies_agree_with_the_library(opened):
    page = opened()
    for k, n in (2, 1), (2, 4), (3, 3), (9, 2):
        for c in ct.Strategies(k, n):
            found = page.evaluate(
                """([k, w]) => { const end = Strategies.configuration(k, w);
                    return [Strategies.moves(k, w), end, Game.lehmerCode(w), Game.inversions(end),
                            Game.descents(end)]; }""",
                [k, list(c.strategy)],
            )
            moves = [list(move.chips) for move in ct.play(ct.Tree(k), c.size, c.strategy).moves]
            assert found == [moves, list(c), list(c.lehmer_code), c.inversion_count, list(c.descent_set)]
    for k, n in (2, 3), (3, 2):
        outcomes = list(map(list, ct.Outcomes(k, n)))
        found = page.evaluate(
            "([k, n, all]) => all.map((c) => Strategies.recognise(k, n, c))", [k, n, outcomes]
        )
        assert [w and tuple(w) for w in found] == [ct.check_outcome(k, chips).strategy for chips in outcomes]


@pytest.mark.parametrize(("board", "chips"), GAMES, ids=str)
def test_every_board_has_the_librarys_states_and_stable_configurations(opened, tmp_path, board, chips):
    page = opened("mode=watch&step=999", board=board, chips=chips)
    states, endings, overflowing = page.evaluate("""() => {
        const game = settings.games.own, seen = new Map([["", Game.start(game)]]), endings = [];
        let overflowing = 0;
        for (const position of seen.values()) {
            const next = [...Game.legalMoves(game, position)].map((move) => Game.fire(game, position, move));
            for (const each of next) seen.set(String(each), each);
            if (!next.length) endings.push(Game.configuration(game, position));
            overflowing += Game.piles(game, position).some((pile, v) =>
                Math.ceil(pile.length / game.vertices[v].columns) * settings.cell > game.vertices[v].box[3]);
        }
        return [seen.size, endings, overflowing];
    }""")
    found = ct.exhaustive_search(board, chips)
    assert (states, sorted(map(tuple, endings)), overflowing) == (found.states, sorted(found), 0)
    page.click("#another")
    press(page, *["next-move"] * 40)
    saved = ct.load_play(download(page, "#save-moves", tmp_path / "moves.json"), board=board)
    assert saved.final.is_stable and facts(page)[1] == str(saved.final.configuration.inversion_count)


def test_the_stable_configuration_is_hidden_until_asked_for(opened):
    page = opened()
    assert "0 4 1 5" not in page.inner_text("main") and "56" not in page.inner_text("#facts")
    page.click("#reveal")
    assert (
        facts(page) == ["110", "6", "3, at {2, 4, 6}", "0 4 1 5 2 6 3 7"]
        and page.inner_text("#count") == "56"
    )


def test_following_a_strategy_by_keys(opened, tmp_path):
    page = opened()
    page.click("#swap-1")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Shift+ArrowRight")
    assert page.get_attribute("#board", "aria-label") == "1: 0 2 4 6; 2: 1 3 5 7"
    page.reload()
    assert "Move 4: the root fired 6, 7" in page.inner_text("#status")
    press(page, "next-layer", "next-layer")
    page.keyboard.press("ArrowLeft")
    page.click("#run")
    page.wait_for_selector("text=Stable after 12 moves")
    assert ct.load_play(download(page, "#save-moves", tmp_path / "moves.json")) == ct.play(
        ct.Tree(2), 8, "321"
    )
    picture = download(page, "#save-picture", tmp_path / "chips.svg")
    chips = ElementTree.parse(picture).findall(".//*[@data-chip]")
    chips.sort(key=lambda chip: float(chip.get("transform").removeprefix("translate(").split(",")[0]))
    assert [int(chip.get("data-chip")) for chip in chips] == [0, 4, 2, 6, 1, 5, 3, 7]
    assert "var(" not in picture.read_text()


def test_playing_by_hand(opened, tmp_path):
    page, outcome = opened("mode=hand"), (0, 2, 1, 4, 3, 6, 5, 7)
    first, *others = ct.check_outcome(2, outcome).witness().moves
    for chip in first.chips:
        page.click(f".chip[data-chip='{chip}']")
    press(page, "fire", *(name for _, (a, b) in others for name in (f"chip-{a}", f"chip-{b}", "fire")))
    page.reload()
    assert "No strategy" in page.inner_text("#status") and facts(page)[1] == "3"
    assert ct.load_play(download(page, "#save-moves", tmp_path / "moves.json")).final.configuration == outcome
    for key, says in ("ArrowLeft", "Move 11:"), ("ArrowRight", "Stable"):
        page.keyboard.press(key)
        assert says in page.inner_text("#status")


def test_a_whole_game_by_keyboard(opened):
    page = opened("k=2&w=12")

    def press_on(name):
        for _ in range(60):
            if page.evaluate("document.activeElement.id") == name:
                return page.keyboard.press("Enter")
            page.keyboard.press("Tab")
        return pytest.fail(f"Tab never reaches {name}")

    press_on("mode-hand")
    for a, b in (0, 1), (2, 3), (0, 2), (1, 3):
        for name in f"chip-{a}", f"chip-{b}", "fire":
            press_on(name)
    assert "w = 21 gives this configuration" in page.inner_text("#status")


def test_hints_find_all_twelve_configurations(opened):
    page = opened("game=line&mode=puzzle")
    page.select_option("#which", index=page.locator("#which option").count() - 1)
    assert page.inner_text("#task") == "Find all twelve configurations."
    for found in range(12):
        assert f"found: {found} of 12" in page.inner_text("#tally")
        press(page, "restart", *["hint", "fire"] * 5)
    page.reload()
    listed = {tuple(map(int, text.split())) for text in page.locator("#found li").all_inner_texts()}
    assert listed == set(ct.reachable(ct.Line(), 5)) and "Solved: 1" in page.inner_text("#tally")


def test_a_hint_knows_exactly_when_the_goal_is_lost(opened):
    page, start = opened("game=line&mode=puzzle"), ct.State.initial(ct.Line(), 5)
    page.select_option("#which", index=1)
    goal, verdicts = tuple(map(int, page.inner_text("#goal").partition(",")[0].split())), set()
    assert "most inversions" in page.inner_text("#task") and ct.count_inversions(goal) == 2
    for move in start.legal_moves():
        press(page, "restart", *(f"chip-{chip}" for chip in move.chips), "fire", "hint")
        possible = goal in ct.reachable(ct.Line(), start.fire(*move))
        assert ("No play from here" in page.inner_text("#status")) != possible
        press(page, *["undo"] * (not possible), *["hint", "fire"] * (5 - possible))
        assert page.inner_text("#status") == "Solved!"
        verdicts.add(possible)
    assert verdicts == {True, False}


def test_every_puzzles_answers_are_legal_and_as_claimed(opened):
    games = opened().evaluate("settings.games")
    assert len(games) > 20
    wrong = opened().evaluate("""() => Object.values(settings.games).flatMap((game) =>
        game.puzzles.flatMap((puzzle) => puzzle.answers).filter(({ configuration, moves }) =>
            String(Game.configuration(game, Game.after(game, moves))) !== String(configuration)))""")
    assert wrong == []
    for puzzle in games["tree 2 3"]["puzzles"]:
        if "strateg" in puzzle["task"]:
            is_strategys = tuple(puzzle["answers"][0]["configuration"]) in ct.Strategies(2, 3)
            assert is_strategys != ("no strategy" in puzzle["task"])


def test_a_tree_that_is_read_from_the_right(opened):
    class Leftward(ct.Tree):
        def reading_key(self, vertex):
            return super().reading_key([3 - child for child in vertex])

    page = opened("mode=puzzle", board=Leftward(2), chips=4)
    puzzles = page.evaluate("settings.games.own.puzzles")
    assert "most inversions" in puzzles[0]["task"] and page.inner_text("#goal").startswith("3 2 1 0,")
    assert [answer["configuration"] for answer in puzzles[-1]["answers"]] == [[3, 1, 2, 0], [3, 2, 1, 0]]
    tags = page.evaluate("""() => [...document.querySelectorAll(".wanted")]
        .sort((a, b) => a.getAttribute("x") - b.getAttribute("x")).map((tag) => tag.textContent)""")
    assert tags == ["0", "1", "2", "3"]
    press(page, *["hint", "fire"] * 4)
    assert page.inner_text("#status") == "Solved!" and facts(page)[1:3] == ["6", "3, at {1, 2, 3}"]
    assert "from right to left" in page.inner_text("#reading")


def test_the_unlabeled_game(opened):
    page, end = opened(board=ct.Quadrant(), chips=8, unlabeled=True), ct.play_unlabeled(ct.Quadrant(), 8)
    assert page.locator(".chip text").count() == 0
    page.click("#mode-puzzle")
    for guess, says in (14, "more"), (end.move_count, "Right"):
        page.fill("#guess", str(guess))
        page.click("#check-guess")
        assert says in page.inner_text("#status")
    for _ in range(end.move_count):
        page.locator(".chip.playable").last.dispatch_event("click")
    piles = dict(pile.split(": ") for pile in page.get_attribute("#board", "aria-label").split("; "))
    assert piles == {"{},{}".format(*point): str(chips) for point, chips, _ in end.rows if chips}


def test_three_layers_of_three_fit_a_desktop_and_the_page_a_phone(opened):
    page = opened("k=3&w=231&digits")
    assert page.evaluate(
        "scroller.scrollWidth <= scroller.clientWidth && board.getBoundingClientRect().bottom < 768"
    )
    page.set_viewport_size({"width": 360, "height": 740})
    for fragment in (
        "k=3&w=4321&digits&mode=hand",
        "k=2&w=654321&step=999",
        "game=undirected-tree&mode=puzzle",
    ):
        page.evaluate("(fragment) => { location.hash = fragment; }", fragment)
        page.reload()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_dark_follows_the_system_or_the_box(opened):
    page, background = opened(), "getComputedStyle(document.body).backgroundColor"
    light = page.evaluate(background)
    page.emulate_media(color_scheme="dark")
    page.reload()
    assert page.evaluate(background) != light
    page.uncheck("#dark")
    assert page.evaluate(background) == light


def test_a_link_of_the_first_release_opens(opened):
    page = opened("k=3&w=21&step=2&mode=hand&digits&moves=0.1.2_3.4.8")
    assert page.get_attribute("#board", "aria-label") == "1: 0 3; root: 5 6 7; 2: 1 4; 3: 2 8"


def test_a_bad_address_is_explained(opened):
    page = opened()
    for fragment in (
        "k=1",
        "k=2&w=113",
        "k=9&w=123456789",
        "w=<b>",
        "mode=hand&moves=0.1_0.2",
        "game=constructor",
    ):
        page.evaluate("(fragment) => { location.hash = fragment; }", fragment)
        page.wait_for_selector("#status:has-text('address')")
        assert page.locator(".chip").count() == 8
        page.click("#mode-hand")
