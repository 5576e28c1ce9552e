"""The rules for who may import what."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest
from publicmembers import MEMBERS

import sphinxcontrib_refsection
from sphinxcontrib_refsection.styles.options import OPTIONS

PACKAGE = Path(sphinxcontrib_refsection.__file__).parent
LAYERS = """
    problems limits cache text model latex locales files bibtex csljson library styles
    command __main__ records resolve extension compat
""".split()
SPHINX_SIDE = ("extension", "compat")
BUILT_IN_STYLES = sorted(PACKAGE.glob("styles/builtin/*.py"))


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


def imports(path):
    """Each module and name that a file imports, even for type checking or within a function."""
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from ([*module.split("."), alias.name] for alias in node.names)


def test_every_part_is_a_layer():
    parts = {
        path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")
    }
    assert parts == {"__init__", *LAYERS}


@pytest.mark.parametrize("layer", LAYERS)
def test_layer_imports_only_from_those_above(layer):
    allowed = {"__version__", *LAYERS[: LAYERS.index(layer) + 1]}
    faults = [
        f"{path.name} imports {'.'.join(name)}"
        for path in [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
        for name in imports(path)
        if (name[0] == PACKAGE.name and name[1] not in allowed)
        or (name[0] in ("sphinx", "docutils") and layer not in SPHINX_SIDE)
    ]
    assert faults == []


def test_csljson_imports_no_parser_of_bibtex():
    names = (name for path in PACKAGE.glob("csljson/*.py") for name in imports(path))
    assert {name[2] for name in names if name[:2] == [PACKAGE.name, "bibtex"]} <= {"export"}


def test_no_import_cycle():
    paths = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    graph = {
        module: {
            whole if (whole := ".".join(name)) in paths else ".".join(name[:-1])
            for name in imports(path)
            if name[0] == PACKAGE.name and name[1] != "__version__"
        }
        for module, path in paths.items()
    }
    assert set(TopologicalSorter(graph).static_order()) == set(paths)


@pytest.mark.parametrize("path", BUILT_IN_STYLES, ids=lambda path: path.stem)
def test_built_in_styles_use_only_public_names(path):
    for *module, name in imports(path):
        if module[:1] == [PACKAGE.name] and "builtin" not in module:
            assert name in sphinxcontrib_refsection.__all__
            public = getattr(sphinxcontrib_refsection, name)
            assert getattr(import_module(".".join(module)), name) is public

    source = path.read_text("utf-8")
    variables = {"EntryParts": "e|own|parent", "Reference": "reference", "Locale": "locale"}
    for owner, names in variables.items():
        used = set(re.findall(rf"\b(?:{names})\.(\w+)", source))
        assert used - set(re.findall(r"(\w+)(?:\(.*?\))?", MEMBERS[owner])) == set()
    assert set(re.findall(r"\boptions\.(\w+)", source)) <= set(OPTIONS)
    assert not re.search(r"\.(?:parts|kind|value)\b", source), "it looks into rich text"


def test_every_class_has_a_docstring():
    """ruff checks only the public ones."""
    trees = (ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py"))
    classes = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [node.name for node in classes if not ast.get_docstring(node)] == []


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py"))
    classes = (node for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    counts = Counter(node.name.lstrip("_") for node in classes)
    assert [name for name, count in counts.items() if count > 1] == []
