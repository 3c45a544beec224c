from xml.etree import ElementTree

import pytest

import chiptree as ct

TITLE = "</script><b>a_b & 50% =1+1 $title"


@pytest.fixture
def page(browser, tmp_path):
    (path := tmp_path / "game.html").write_text(ct.explorer_page(title=TITLE), encoding="utf-8")
    context = browser.new_context(
        viewport={"width": 360, "height": 740}, offline=True, reduced_motion="reduce"
    )
    page, problems = context.new_page(), []
    page.on("pageerror", problems.append)
    page.on("console", lambda message: problems.append(message.text))
    page.on(
        "request",
        lambda request: request.url.startswith(("file:", "blob:", "data:")) or problems.append(request.url),
    )
    page.goto(path.as_uri())
    yield page
    context.close()
    assert problems == []


def visit(page, fragment):
    page.evaluate("(fragment) => { location.hash = fragment; }", fragment)
    page.reload()


def facts(page):
    return [page.inner_text(f"#{name}") for name in ("code", "inversions", "descents", "configuration")]


def download(page, button, path):
    with page.expect_download() as pending:
        page.click(button)
    pending.value.save_as(path)
    return path


def test_the_title_stays_text(page):
    assert page.inner_text("h1") == page.title() == TITLE


@pytest.mark.parametrize(("k", "n"), [(2, 1), (2, 4), (3, 3), (9, 2)])
def test_the_script_agrees_with_the_library(page, k, n):
    for c in ct.Strategies(k, n):
        found = page.evaluate(
            """([k, w]) => { const moves = Game.strategyMoves(k, w);
                const end = Game.leaves(Game.after(k, w.length, moves));
                return [moves, end, Game.lehmerCode(w), Game.inversions(end), Game.descents(end)]; }""",
            [k, list(c.strategy)],
        )
        moves = [list(move.chips) for move in ct.play(ct.Tree(k), c.size, c.strategy).moves]
        assert found == [moves, list(c), list(c.lehmer_code), c.inversion_count, list(c.descent_set)]


@pytest.mark.parametrize(("k", "n"), [(2, 3), (3, 2)])
def test_the_script_recognises_strategies(page, k, n):
    outcomes = list(map(list, ct.Outcomes(k, n)))
    found = page.evaluate(
        "([k, n, all]) => all.map((chips) => Game.strategyOf(k, n, chips))", [k, n, outcomes]
    )
    assert [w and tuple(w) for w in found] == [ct.check_outcome(k, chips).strategy for chips in outcomes]


def test_following_a_strategy(page, tmp_path):
    assert facts(page) == ["110", "6", "3", "0 4 1 5 2 6 3 7"]
    page.click("#swap-1")
    page.click("#next-move")
    page.click("#next-layer")
    assert page.get_attribute("#board", "aria-label") == "1: 0 2 4 6; 2: 1 3 5 7"
    page.reload()
    assert facts(page) == ["210", "8", "3", "0 4 2 6 1 5 3 7"] and "4 of 12" in page.inner_text("#status")
    page.click("#next-layer")
    page.click("#next-layer")
    page.click("#back-move")
    page.click("#run")
    page.wait_for_selector("text=Stable after 12 moves")
    assert ct.load_play(download(page, "#save-moves", tmp_path / "moves.json")) == ct.play(
        ct.Tree(2), 8, "321"
    )
    chips = ElementTree.parse(download(page, "#save-picture", tmp_path / "chips.svg")).findall(
        ".//*[@data-chip]"
    )
    chips.sort(key=lambda chip: float(chip.get("transform").removeprefix("translate(").split(",")[0]))
    assert [int(chip.get("data-chip")) for chip in chips] == [0, 4, 2, 6, 1, 5, 3, 7]


def test_playing_by_hand(page, tmp_path):
    outcome = (0, 2, 1, 4, 3, 6, 5, 7)
    page.check("#mode-hand")
    for move in ct.check_outcome(2, outcome).witness().moves:
        page.click(f"[data-chip='{move.chips[0]}']")
        page.click(f"#chip-{move.chips[1]}")
        page.click("#fire")
    page.reload()
    assert "No strategy" in page.inner_text("#status") and facts(page)[1:3] == ["3", "3"]
    assert ct.load_play(download(page, "#save-moves", tmp_path / "moves.json")).final.configuration == outcome
    page.click("#undo")
    assert "11 of 12" in page.inner_text("#status")


def test_a_whole_game_by_keyboard(page):
    def press_on(name, key="Enter"):
        for _ in range(40):
            if page.evaluate("document.activeElement.id") == name:
                return page.keyboard.press(key)
            page.keyboard.press("Tab")
        return pytest.fail(f"Tab never reaches {name}")

    press_on("n", "ArrowUp")
    press_on("mode-strategy", "ArrowRight")
    for a, b in (0, 1), (2, 3), (0, 2), (1, 3):
        for name in f"chip-{a}", f"chip-{b}", "fire":
            press_on(name)
    assert "w = 21 gives this result" in page.inner_text("#status")


@pytest.mark.parametrize("fragment", ["k=2&w=231", "k=3&w=4321&digits&mode=hand", "k=2&w=654321&step=999"])
def test_the_page_fits_a_phone(page, fragment):
    visit(page, fragment)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize(
    "fragment", ["k=1", "k=2&w=113", "k=9&w=123456789", "w=<b>", "mode=hand&moves=0.1_0.2"]
)
def test_a_bad_address_is_explained(page, fragment):
    page.goto(f"{page.url.partition('#')[0]}#{fragment}")
    page.wait_for_selector("#status:has-text('address')")
    assert page.locator(".chip").count() == 8
