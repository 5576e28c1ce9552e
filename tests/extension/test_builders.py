"""Every builder, on the demo book and on text that tries to be markup."""

import json
import re
import zipfile
from xml.etree import ElementTree

import pytest
from sphinxtools import page

LIST = "\n\n.. print-bibliography::\n\n"


@pytest.fixture
def book(project):
    return project.copy_root("book")


@pytest.mark.parametrize("builder", ["html", "dirhtml", "singlehtml"])
def test_html_builders_have_unique_ids_and_working_links(book, builder):
    output = book.build(builder)
    assert output.warnings == []
    assert output.broken_links() == []
    pages = "".join(path.read_text("utf-8") for path in output.folder.rglob("*.html"))
    assert pages.count('class="refsection-entry"') == 18
    assert pages.count('role="doc-biblioref"') == 22


def test_epub(book):
    for _ in range(2):  # The second build finds the ledger in its folder.
        output = book.build("epub", version="1", copyright="none")
        assert output.warnings == []
    assert output.broken_links() == []
    with zipfile.ZipFile(next(output.folder.glob("*.epub"))) as epub:
        assert "_static/refsection.css" in epub.namelist()
        chapter = ElementTree.fromstring(epub.read("marshes.xhtml"))
    assert "Maja Lindqvist. Mud." in "".join(chapter.itertext())


@pytest.mark.parametrize(
    ("builder", "pattern"),
    [("text", "marshes.txt"), ("man", "*.1"), ("texinfo", "*.texi"), ("xml", "marshes.xml")],
)
def test_other_builders(book, builder, pattern):
    output = book.build(builder)
    assert output.warnings == []
    text = " ".join(next(output.folder.glob(pattern)).read_text("utf-8").split())
    assert "[1] Maja Lindqvist." in text
    assert "A field key to marsh grasses" in text
    assert "refsection_" not in text.replace("refsection_page", "").replace("refsection_serial", "")


def test_text_builder_leaves_the_heading_unnumbered(book):
    lines = book.build("text").file("marshes.txt").splitlines()
    assert "3.1. Keeping up with the sea" in lines and "References" in lines


def test_texinfo_links_have_anchors(book):
    text = next(book.build("texinfo").folder.glob("*.texi")).read_text("utf-8")
    references = set(re.findall(r"@ref\{([^,}]+)", text))
    assert len(references) >= 17
    assert references <= set(re.findall(r"@anchor\{([^}]+)", text))


def test_unknown_builder_gets_standard_nodes(book):
    code = """
from sphinx.builders.dummy import DummyBuilder

class Census(DummyBuilder):
    name = format = "census"

    def write_doc(self, docname, doctree):
        modules = {type(node).__module__ for node in doctree.findall()}
        (self.outdir / docname).write_text(" ".join(modules) + doctree.astext(), "utf-8")

def setup(app):
    app.add_builder(Census)
"""
    load = "import sys, os; sys.path.insert(0, os.path.dirname(__file__)); extensions += ['census']"
    book.write({"census.py": code, "conf.py": (book.source / "conf.py").read_text() + load})
    text = book.build("census").file("marshes")
    assert "[1] Maja Lindqvist" in text and "sphinxcontrib_refsection" not in text


def test_linkcheck_sees_links_in_references(book):
    output = book.build("linkcheck", linkcheck_ignore=[".*"])  # So that nothing is fetched.
    seen = {json.loads(line)["uri"] for line in output.file("output.json").splitlines()}
    assert {"https://doi.org/10.5555/jwt.42.209", "https://example.org/marsh-key"} <= seen


def test_search_finds_the_words_of_references(book):
    source = book.build().file("searchindex.js")
    index = json.loads(source[source.index("(") + 1 : -1])
    assert index["docnames"][index["terms"]["saltat"]] == "dunes"


def test_bib_text_stays_text_in_html(project):
    bib = r"""@online{a"<x, title = {<script>x</script> *a* `b`_ $x<y$}, author = {<img src=x>},
      url = {javascript:alert(1)}, langid = {"><b>}}"""
    project.write({"refs.bib": bib}, index=page("A", ':cite:`a"<x`' + LIST))
    body = project.build().html().select_one(".body")
    assert "<script>x</script> *a*" in body.select_one(".refsection-reference").text
    assert not body.select("script, img, b, a[href^=javascript]")
    assert body.select_one(".refsection-formula").text == "x\xa0< y"
    assert body.select_one(".refsection-entry")["data-key"] == 'a"<x'
