"""The structure that docs/development.md describes."""

import ast
import inspect
import re
from collections import Counter
from graphlib import TopologicalSorter

import pytest
from reference import ROOT

import chiptree as ct
from chiptree.cli.registry import COMMANDS
from chiptree.cli.wording import for_command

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
    {"__init__"},
    {"cli"},
    {"__main__"},
]
SOURCE = ROOT / "src/chiptree"
MODULES = {
    ".".join(path.relative_to(SOURCE).with_suffix("").parts): ast.parse(path.read_text())
    for path in sorted(SOURCE.rglob("*.py"))
}
FUNCTIONS = ast.FunctionDef | ast.AsyncFunctionDef


def imports(name):
    """Yield (module, imported name) for every import from chiptree, those inside functions too."""
    for node in ast.walk(MODULES[name]):
        if isinstance(node, ast.Import):
            yield from (("__init__", None) for alias in node.names if alias.name.startswith("chiptree"))
        elif isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "chiptree":
            module = node.module.removeprefix("chiptree").lstrip(".") or "__init__"
            package = module
            if module not in MODULES:
                module = f"{package}.__init__"
            for alias in node.names:
                whole = f"{package}.{alias.name}"
                yield (whole, None) if whole in MODULES else (module, alias.name)


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def defined_names(tree):
    for node in ast.walk(tree):
        if isinstance(node, FUNCTIONS | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Attribute | ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.attr if isinstance(node, ast.Attribute) else node.id


def strings(tree):
    """Yield the text of every string that is no docstring."""
    documentation = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value if isinstance(part, ast.Constant) else "0" for part in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and id(node) not in documentation:
            yield node.value


def public_callables():
    """Yield each exported function and class, and each public method of a class where it is first defined."""
    for name in ct.__all__:
        value = getattr(ct, name)
        yield name, value
        if inspect.isclass(value):
            for member in dir(value):
                owners = [base for base in value.__mro__ if member in vars(base)]
                ours = [base for base in owners if base.__module__.startswith("chiptree")]
                if not member.startswith("_") and ours and ours[0] is owners[0]:
                    found = inspect.getattr_static(ours[-1], member)
                    function = getattr(
                        found, "fget", getattr(found, "func", getattr(found, "__func__", found))
                    )
                    if inspect.isfunction(function):
                        yield f"{ours[-1].__name__}.{member}", found if hasattr(found, "fget") else function


PUBLIC = dict(public_callables())


def test_imports_point_down():
    height = {package: i for i, layer in enumerate(LAYERS) for package in layer}
    upward = [
        (name, module)
        for name in MODULES
        for module, _ in imports(name)
        if height[module.split(".")[0]] > height[name.split(".")[0]]
    ]
    assert upward == []


def test_no_imports_go_round_in_a_circle():
    order = TopologicalSorter({name: {module for module, _ in imports(name)} for name in MODULES})
    assert set(order.static_order()) == set(MODULES)


def test_only_registries_import_by_a_computed_name():
    computing = [
        name for name, tree in MODULES.items() if re.search("import_module|resolve_name", ast.unparse(tree))
    ]
    assert computing == ["cli.main", "engines.registry", "formats.forms"]


def test_no_module_touches_the_private_members_of_another():
    touched = []
    for name, tree in MODULES.items():
        own = {*defined_names(tree), "_replace", "_asdict", "_fields"}  # those of a named tuple are public
        used = [node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
        touched += [(name, member) for member in used if is_private(member) and member not in own]
        touched += [(name, member) for _, member in imports(name) if member and is_private(member)]
    assert touched == []


def test_the_command_computes_through_exported_names_alone():
    plumbing = r"__init__|(cli|core|runtime|formats|drawing)\..*|(boards|engines)\.registry|questions\.fields"
    inner = [
        (name, module, member)
        for name in MODULES
        if name.startswith("cli.")
        for module, member in imports(name)
        if not re.fullmatch(plumbing, module) or (member in ct.__all__ and not module.startswith("cli."))
    ]
    assert inner == []


def test_each_export_is_stated_once():
    stub = ast.parse((SOURCE / "__init__.pyi").read_text())
    stated = [alias.name for node in stub.body if isinstance(node, ast.ImportFrom) for alias in node.names]
    assert sorted(stated) == ct.__all__ and all(getattr(ct, name).__name__ == name for name in stated)
    assert not set(stated) & set(strings(MODULES["__init__"]))


def test_every_returned_type_can_be_named():
    ours = {
        node.name for tree in MODULES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef)
    }
    unnamed = set()
    for name, value in PUBLIC.items():
        notes = inspect.get_annotations(getattr(value, "fget", value))
        given = [
            note
            for key, note in notes.items()
            if key == "return" or (inspect.isclass(value) and key[0] != "_")
        ]
        words = set(re.findall(r"(?:chiptree[\w.]*\.|')(\w+)", str(given)))
        unnamed |= {(name, word) for word in words & ours - set(ct.__all__)}
    assert unnamed == set()


def test_every_module_says_its_job():
    assert [name for name, tree in MODULES.items() if not ast.get_docstring(tree)] == []


def test_a_class_name_means_one_thing():
    names = Counter(
        node.name for tree in MODULES.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef)
    )
    assert [name for name, times in names.items() if times > 1] == []


def test_the_tests_mirror_the_source():
    def folders(path):
        return {each.name for each in path.iterdir() if each.is_dir() and any(each.rglob("*.py"))}

    assert folders(ROOT / "tests") == folders(SOURCE)


@pytest.mark.parametrize("name", PUBLIC)
def test_public_docstrings_give_every_parameter_and_the_result(name):
    from numpydoc.docscrape import NumpyDocString

    value = PUBLIC[name]
    sections = NumpyDocString(inspect.getdoc(value))
    assert sections["Summary"]
    is_error = inspect.isclass(value) and issubclass(value, Exception)
    is_property = "." in name and not callable(
        getattr(getattr(ct, name.split(".")[0], None), name.split(".")[1], len)
    )
    if is_error or is_property or not callable(value):
        return
    listed = [*sections["Parameters"], *sections["Attributes"]]
    documented = {word for entry in listed for word in re.findall(r"\w+", entry.name)}
    signature = inspect.signature(value)
    taken = {key for key in signature.parameters if key not in ("self", "cls") and key[0] != "_"}
    if not inspect.isclass(value) or "Made by" not in value.__doc__:
        assert taken <= documented
    if not inspect.isclass(value) and signature.return_annotation is not None:
        assert sections["Returns"] or sections["Yields"]
    if name in ct.__all__ and not inspect.isclass(value):
        assert any(line.startswith(">>>") for line in sections["Examples"])


def test_library_messages_name_keywords_and_the_command_respells_them():
    texts = [text for name, tree in MODULES.items() if not name.startswith("cli.") for text in strings(tree)]
    assert [text for text in texts if re.search(r"(?<![\w-])(--[a-z]{2}|-[kno]\b)", text)] == []
    names = {name for text in texts for name in re.findall(r"`([\w.]+(?:=[^`]*)?)`", text)}
    in_python_only = {"root", "reading_key", "family_of"}
    unchanged = {name for name in names if for_command(f"`{name}`") == f"`{name}`"}
    assert len(names) > 15 and unchanged - in_python_only <= set(COMMANDS)


def test_an_assert_only_tells_mypy_a_type():
    """`python -O` drops them all, so none may guard a result."""
    guards = [
        (name, ast.unparse(node))
        for name, tree in MODULES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Assert)
        and not re.fullmatch(r"isinstance\(.*\)|[\w.]+ is not None", ast.unparse(node.test))
    ]
    assert guards == []


def test_there_is_one_executor():
    pools = re.compile(r"concurrent\.futures|joblib|distributed|multiprocessing")
    users = {
        name
        for name, tree in MODULES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom) and pools.search(ast.unparse(node))
    }
    assert users == {"runtime.executor", "runtime.cluster"}
