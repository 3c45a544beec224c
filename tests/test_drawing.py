import re
import shlex
import sys
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.image
import numpy as np
import pytest
from matplotlib import pyplot
from reference import ROOT, Leap, played

import chiptree as ct
from chiptree.drawing.shapes import COLOURS, Box, Stroke, Text

NASTY = r"</script> a_b & 50% =1+1 $x$ \input{x} #~^"
GRAPH = ct.Digraph(
    {"</script>": ["a_b & 50%", "=1+1"], "=1+1": ["=1+1", "</script>", "WWW"], "a_b & 50%": ["WWW", "=1+1"]}
)
FIGURES = {
    "one chip": lambda: ct.draw("[]"),
    "layers": lambda: ct.draw("2413", digits=True, chip=6, descents=True),
    "flow": lambda: ct.draw("2413", k=3, view="flow", chip=40, descents=True),
    "k=11": lambda: ct.draw("21", k=11, view="flow", digits=True),
    "widest": lambda: ct.draw("83627154", view="final", descents=True),
    "line": lambda: ct.draw(ct.play(ct.Line(), 7, seed=1), chip=2, descents=True),
    "star": lambda: ct.draw(ct.play(ct.Star(12), 25, seed=1), steps=[0, 1, 9]),
    "undirected": lambda: ct.draw(ct.play(ct.UndirectedTree(3), 13, seed=1), first_chip=1),
    "uneven": lambda: ct.draw(ct.play(ct.Tree(3), 70, seed=1), steps=[5, 40]),
    "unlabeled": lambda: ct.draw(ct.play_unlabeled(ct.UndirectedTree(2), 40)),
    "quadrant": lambda: ct.draw(ct.play(ct.Quadrant(), 8, seed=1), steps=[0, 6, 15], chip=3),
    "loops": lambda: ct.draw(ct.play(ct.LoopedLine([-1, 0], 2), 11, seed=1), view="final"),
    "one arm": lambda: ct.draw(ct.play(ct.Star(1), 3, seed=1), view="final"),
    "own board": lambda: ct.draw(ct.reachable(Leap(), 6)[:4]),
    "digraph": lambda: ct.draw(ct.play(GRAPH, 6, seed=1), steps=[0, 1], title=NASTY),
}


def texts(figure):
    return [shape for shape in figure._scene.shapes if isinstance(shape, Text)]


@pytest.mark.parametrize(("k", "w"), [(2, (2, 3, 1)), (3, (2, 1)), (11, (2, 1))])
def test_leaves_read_from_left_to_right(k, w):
    figure = ct.draw(ct.stable_configuration(k, w), view="final")
    assert [int(text.text) for text in sorted(texts(figure), key=lambda text: text.centre)] == played(k, w)
    assert list(map(int, re.findall(r"\((\d+)\)", figure.to_text()))) == played(k, w)


def test_highlights_mark_the_right_things():
    lines = ct.draw("231", view="flow", digits=True, chip=4).to_text(width=200).splitlines()
    assert [re.search(r"\*(\S+)\*", line)[1] for line in lines[::2]] == ["100", "1[0]0", "10[0]", "[1]00"]
    marks = [text.text for text in texts(ct.draw("132", view="final", descents=True)) if text.colour == "red"]
    assert marks == [">", "2", ">", "6"]
    assert "(0 1 2 3 … *30* … 63; 64 chips)" in ct.draw("123456", view="flow", chip=30).to_text()


@pytest.mark.parametrize("name", FIGURES)
@pytest.mark.parametrize("font", ["Helvetica", "DejaVu Sans"])
def test_labels_never_overlap_in_a_browser(browser, name, font):
    page = browser.new_page()
    page.set_content(FIGURES[name]().to_svg().replace("Helvetica", font))
    frame, *boxes = page.evaluate("""() => [
        document.querySelector("svg").viewBox.baseVal,
        ...[...document.querySelectorAll("text")].map((text) => text.getBBox()),
    ].map((box) => [box.x, box.y, box.x + box.width, box.y + box.height])""")
    page.close()
    low, high = np.array(boxes)[:, :2] + 0.6, np.array(boxes)[:, 2:] - 0.6  # a box has side bearings
    assert ((low[:, None] < high) & (low < high[:, None])).all(axis=2).sum() == len(boxes)
    assert (low > 0).all() and (high < frame[2:]).all()


@pytest.mark.parametrize("name", FIGURES)
def test_tikz_compiles_to_one_page(pdflatex, name):
    (page,) = pdflatex(FIGURES[name]().to_tikz(standalone=True))
    assert re.search(r"\d", page)


def test_the_largest_figures_stay_inside_tex(pdflatex):
    figure = ct.draw([ct.play(ct.Tree(2), 256, "83627154").final] * 2, digits=True)
    assert figure._scene.width > 16_384 and len(figure._scene.shapes) > 7000
    assert len(pdflatex(figure.to_tikz(standalone=True))) == 1


def test_fragments_tables_and_formulas_compile(pdflatex, cli):
    commands = [
        "draw 21",
        "table -n 3",
        "table -n 5 --no-chips",
        "fire reversal -n 7",
        "stats 231",
        "stats 2413 --symbolic",
        "trace 231 --chip 4",
        "play star --chips 4 --seed 1",
        "distribution inversions descents -n 5 --polynomial",
        "distribution descents -n 4 --moments",
        "distribution descents -n 4 --samples 5",
        "verify --max-chips 8",
        "verify --errata",
        "landing -n 3",
        "sample -n 6 --seed 1",
        "sequence descents --terms 5",
    ]
    parts = [cli(f"{command} --format latex").out for command in commands]
    parts += [ct.Table(("name",), [("[x]",), (NASTY,)]).to_latex(), ct.draw("1", title=NASTY).to_tikz()]
    body = "\n\n".join(parts)
    text = "".join(
        pdflatex(
            rf"\documentclass{{article}}\usepackage{{tikz,longtable}}\begin{{document}}{body}\end{{document}}"
        )
    )
    assert all(parts) and text.count("</script>") == 2 and "(0,4,1,5,2,6,3,7)" in text.replace(" ", "")


def test_users_text_stays_text(tmp_path):
    figure = FIGURES["digraph"]()
    shown = [element.text for element in ElementTree.fromstring(figure.to_svg()).iter()]
    assert {NASTY, "</script>", "a_b & 50%", "=1+1"} <= set(shown)
    assert ElementTree.fromstring(ct.draw("1", title="a\x00\x1b\nb").to_svg())[0].text == "a   b"
    ct.plot([1, 0], title=NASTY).figure.savefig(tmp_path / "plot.png")
    figure.save(tmp_path / "figure.pdf")
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")


def test_png_is_the_scene_at_200_dpi(tmp_path):
    (figure := FIGURES["layers"]()).save(tmp_path / "figure.png")
    image = matplotlib.image.imread(tmp_path / "figure.png")
    assert abs(image.shape[1] - figure._scene.width * 200 / 72) <= 1 and 0.8 < image.mean() < 0.995


def test_colours_contrast_in_grey():
    def luminance(name):
        return (
            np.dot((np.array(list(bytes.fromhex(COLOURS[name]))) / 255) ** 2.2, [0.2126, 0.7152, 0.0722])
            + 0.05
        )

    pairs = [("amber", "ink"), ("pile", "ink"), ("paper", "blue"), ("paper", "red"), ("paper", "edge")]
    assert all(luminance(light) / luminance(dark) > 4 for light, dark in pairs)


def test_the_gallery_is_up_to_date(cli):
    lines = re.findall(
        r"^\$ chiptree (draw .* -o (\S+\.svg))$", (ROOT / "docs/figures.md").read_text(), re.MULTILINE
    )
    assert len(lines) >= 5
    for line, name in lines:
        cli(shlex.split(line))
        assert Path(name).read_text() == (ROOT / "docs/images" / name).read_text(), "run `make gallery`"


def test_draw_reads_saved_plays_and_configurations(cli):
    cli("play tree --strategy 21 --first-chip 1 --save game.json")
    cli("fire 21 --first-chip 1 -o chips.npy")
    assert (
        cli("draw game.json --view final").out
        == cli("draw chips.npy").out
        == cli("draw 21 --view final --first-chip 1").out
        != ""
    )


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("draw reversal -n 9", "Use `plot`"),
        ("draw reversal -n 1000 --view moves", "Use `plot`"),
        ("draw line --chips 20", "--steps 0,"),
        ("draw 21 -o a.jpg", "ends in .svg"),
        ("draw 21 --chip 4", "no chip 4"),
        ("draw 21 --steps 9", "no step 9"),
        ("draw star --chips 4 --descents", "leaves of a stable tree"),
        ("draw line", "--chips"),
        ("draw 1x2", "'x'"),
        ("plot 21 -o a.tex", "png, pdf or svg"),
        ("explore -n 7 -o a.html", "128 chips"),
    ],
)
def test_refusals(cli, words, says):
    ran = cli(words)
    assert ran.status == 2 and says in ran.err and not list(Path().iterdir())


def test_a_missing_extra_names_its_install_command(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert all(
        'pip install ".[plot]"' in cli(words).err for words in ("draw 21 -o a.pdf", "plot 21 -o a.png")
    )


def test_plots_show_their_data():
    assert ct.plot(ct.stable_configuration(2, "231")).collections[0].get_offsets()[:, 1].tolist() == played(
        2, (2, 3, 1)
    )
    bars = ct.plot(ct.distribution(ct.Outcomes(2, 3), "descents")).patches
    assert [round(56 * bar.get_height()) for bar in bars] == [1, 15, 27, 13]
    ranges = ct.plot(ct.Outcomes(2, 2)).patches
    assert [(round(bar.get_y()), round(bar.get_y() + bar.get_height())) for bar in ranges] == [
        (0, 0),
        (1, 2),
        (1, 2),
        (3, 3),
    ]
    binned = ct.plot(ct.distribution(ct.Strategies(2, 12), "inversions")).patches[0]
    assert binned.get_data().values.sum() == pytest.approx(1)
    pyplot.close("all")


def test_a_large_plot_shades_the_cells_that_hold_chips():
    c = ct.stable_configuration(2, ct.Permutation.random(20, seed=1))
    expected = np.zeros((512, 512), bool)
    expected[c.to_numpy() >> 11, np.arange(c.size) >> 11] = True
    assert np.array_equal(~ct.plot(c).images[0].get_array().mask, expected)
    assert ct.plot(c.to_numpy()).images[0].get_array().sum() == c.size
    assert ct.plot(ct.digit_reversal(3, 1000)).get_xlabel() == "index / 3^1000"
    assert "10^" in ct.plot(ct.distribution(ct.Strategies(10, 400), "fixed-points")).get_xlabel()
    pyplot.close("all")


def test_an_edge_bends_round_the_vertices_in_its_way():
    class Row(Leap):
        def position(self, site):
            return site, 0

    shapes = ct.draw(ct.play(Row(), 6, seed=1), view="final")._scene.shapes
    strokes = [shape for shape in shapes if isinstance(shape, Stroke)]
    row = next(shape.centre[1] for shape in shapes if isinstance(shape, Box))
    straight = [
        abs(stroke.end[0] - stroke.start[0]) for stroke in strokes if stroke.start[1] == stroke.end[1] == row
    ]
    assert max(straight) < 60 and any(abs(stroke.end[1] - row) > 18 for stroke in strokes)
