"""Every example in the manual gives the same in reST and in the MyST that is shown beside it."""

from importlib import import_module
from pathlib import Path

import pytest
from sphinxtools import ROOTS, page, toctree

from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

DOCS = Path(__file__).parent.parent / "docs"
SHOWN = ".refsection-citation, .refsection-entry, .refsection-group, .body h2, aside.footnote p"
EXTENSIONS = ["sphinxcontrib_refsection", "myst_parser"]


@pytest.fixture
def extension(monkeypatch):
    monkeypatch.syspath_prepend(DOCS / "_ext")
    return import_module


@pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")
def test_examples(project, extension):
    examples, to_myst = extension("examples"), extension("rst_snippets").to_myst
    found = list(examples.examples_in(DOCS))
    assert len(found) >= 20
    code = f"import sys; sys.path.insert(0, {str(DOCS / '_ext')!r})\n"
    code += "import examples, pathlib\n"
    code += f"found = examples.examples_in(pathlib.Path({str(DOCS)!r}))\n"
    code += "refsection_styles = {one.style_name: one.style() for one in found}"
    project.configure(code, extensions=EXTENSIONS, bibfiles=[str(ROOTS / "book/shore.bib")])
    names = []
    for number, example in enumerate(found):
        rest = page(
            "Example", f".. refsection::\n   :style: {example.style_name}\n\n{example.rest}"
        )
        project.write({f"rest{number}.rst": rest, f"myst{number}.md": to_myst(rest)})
        names += f"rest{number}", f"myst{number}"
    output = project.write(index=page("Examples", toctree(*names))).build()
    assert (output.warnings, output.broken_links()) == ([], [])
    for rest, myst in zip(names[::2], names[1::2], strict=True):
        assert output.texts(SHOWN, rest) == output.texts(SHOWN, myst) != []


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
    texts = [[one.texts(SHOWN, docname) for docname in docnames] for one in (in_rest, in_myst)]
    assert texts[0] == texts[1] and any(texts[0])
