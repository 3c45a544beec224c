import subprocess
import sys

import nbformat
import pytest
from IPython.core.formatters import DisplayFormatter
from reference import ROOT

import chiptree as ct

VALUES = {
    "state": (lambda: ct.State.initial(ct.Star(3), 5), "<svg"),
    "huge state": (lambda: ct.play(ct.Tree(2), 2048, seed=1).final, "<pre>"),
    "play": (lambda: ct.play(ct.Line(), 5, seed=1), "Move 5"),
    "configuration": (lambda: ct.stable_configuration(2, "231"), "<svg"),
    "huge configuration": (lambda: ct.digit_reversal(3, 20_000), "digits)"),
    "table": (lambda: ct.strategy_table(3, 6), "690 more rows"),
    "text in a table": (lambda: ct.Table(("</script>",), [("a & b",)]), "&lt;/script&gt;"),
    "distribution": (lambda: ct.distribution(ct.Strategies(2, 14), "inversions"), "more rows"),
    "long values": (lambda: ct.distribution(ct.Strategies(10**9, 600), "fixed-points"), "digits)"),
    "estimate": (lambda: ct.distribution(ct.Outcomes(2, 4), "descents", samples=5, seed=1), "estimate"),
}


@pytest.mark.parametrize("name", VALUES)
def test_values_display_themselves_briefly(name):
    make, expected = VALUES[name]
    forms, _ = DisplayFormatter().format(make())
    assert expected in forms["text/html"] and all(len(form) < 30_000 for form in forms.values())


def test_the_tutorial_runs(tmp_path):
    script = """if True:
        import sys, nbclient, nbformat
        notebook = nbclient.execute(nbformat.read(sys.argv[1], 4), timeout=120)
        nbformat.write(notebook, "executed.ipynb")
    """
    subprocess.run([sys.executable, "-c", script, ROOT / "docs/tutorial.ipynb"], cwd=tmp_path, check=True)
    cells = [cell for cell in nbformat.read(tmp_path / "executed.ipynb", 4).cells if cell.cell_type == "code"]
    forms = {form for cell in cells for output in cell.outputs for form in output.get("data", ())}
    assert all(cell.outputs for cell in cells) and {"text/html", "image/svg+xml", "text/latex"} <= forms
    assert "The paper holds: True" in str(cells)
