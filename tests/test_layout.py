import re

from reference import ROOT

LAYERS = [
    {"core"},
    {"runtime"},
    {"permutations"},
    {"game", "boards"},
    {"families"},
    {"engines"},
    {"strategies", "outcomes"},
    {"questions"},
    {"claims"},
    {"formats", "drawing"},
    {"cli"},
]


def test_imports_point_down():
    height = {package: i for i, layer in enumerate(LAYERS) for package in layer}
    upward = [
        (path.name, package)
        for path in (ROOT / "src/chiptree").glob("*/*.py")
        for package in re.findall(r"^\s*from chiptree\.(\w+)", path.read_text(), re.MULTILINE)
        if height[package] > height[path.parent.name]
    ]
    assert upward == []
