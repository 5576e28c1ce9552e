"""Every example in the manual prints what the YAML file beside this says, in reST and in MyST."""

from importlib import import_module
from pathlib import Path

import pytest
import yaml
from sphinxtools import ROOTS, page, toctree

from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

DOCS = Path(__file__).parent.parent / "docs"
SHOWN = ".refsection-citation, .refsection-entry, .refsection-group, .body h2, aside.footnote p"
EXTENSIONS = ["sphinxcontrib_refsection", "myst_parser"]
PAGES = sorted(
    path.stem for path in DOCS.glob("*.rst") if ".. example::" in path.read_text("utf-8")
)
PRINTED = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text("utf-8"))


@pytest.fixture
def extension(monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "_ext")
    return import_module


@pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")
@pytest.mark.parametrize("name", PAGES)
def test_examples(project, extension, name):
    path = DOCS / f"{name}.rst"
    code = f"import sys; sys.path.insert(0, {str(DOCS / '_ext')!r})\n"
    code += "import examples, pathlib\n"
    code += f"found = examples.examples_in(pathlib.Path({str(path)!r}))\n"
    code += "refsection_styles = {example.style_name: example.style() for example in found}"
    project.configure(code, extensions=EXTENSIONS, bibfiles=[str(ROOTS / "book/shore.bib")])
    in_rest, in_myst = [], []
    for number, example in enumerate(extension("examples").examples_in(path)):
        rest = page(
            "Example", f".. refsection::\n   :style: {example.style_name}\n\n{example.rest}"
        )
        myst = extension("rst_snippets").to_myst(rest)
        project.write({f"rest{number}.rst": rest, f"myst{number}.md": myst})
        in_rest.append(f"rest{number}")
        in_myst.append(f"myst{number}")
    output = project.write(index=page("Examples", toctree(*in_rest, *in_myst))).build()
    assert (output.warnings, output.broken_links()) == ([], [])
    for docnames in (in_rest, in_myst):
        assert [output.texts(SHOWN, docname) for docname in docnames] == PRINTED[name]


def test_no_page_with_examples_is_missed():
    assert sorted(PRINTED) == PAGES


@pytest.mark.parametrize(
    "name", "cv lab further-reading thesis page-lists gathered chapters section-lists".split()
)
def test_recipes(project, extension, name):
    project.copy_root(name)
    docnames = [path.stem for path in project.source.glob("*.rst")]
    conf = (project.source / "conf.py").read_text("utf-8").replace("..", ROOTS.as_posix())
    project.write({"conf.py": conf + "extensions.append('myst_parser')"})
    in_rest = project.build(into="rest")
    for path in list(project.source.glob("*.rst")):
        project.write(
            {f"{path.stem}.md": extension("rst_snippets").to_myst(path.read_text("utf-8"))}
        )
        path.unlink()
    in_myst = project.build(into="myst")
    assert in_myst.warnings == []
    texts = [[built.texts(SHOWN, name) for name in docnames] for built in (in_rest, in_myst)]
    assert texts[0] == texts[1] and any(texts[0])
