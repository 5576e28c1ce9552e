"""Sequences of citations beside real BibLaTeX. tests/oracle/notes_oracle.py made expected/."""

import json
import unicodedata
from importlib import import_module
from pathlib import Path

import pytest
from sphinxtools import page, text_of, toctree

HERE = Path(__file__).parent
BIBS = {
    "family.bib": HERE / "family.bib",
    "mixed.bib": HERE.parents[1] / "styles/builtin/expected/mixed.bib",
}
LANGUAGES = {"english": "en", "ngerman": "de", "french": "fr"}
REPEATS = {"verbose-ibid": "ibidpage", "authoryear-icomp": "label ibidpage"}


@pytest.fixture
def oracle(monkeypatch):
    monkeypatch.syspath_prepend(HERE.parents[1] / "oracle")
    return import_module("notes_oracle")


def printed(html):
    """Yield each paragraph of a page, and its footnote if it has one."""
    for paragraph in html.select("section > p"):
        note = ""
        for mark in paragraph.select(".footnote-reference"):
            note = text_of(html.find(id=mark["href"][1:]).p)
            mark.decompose()
        yield [unicodedata.normalize("NFC", text) for text in (text_of(paragraph), note)]


@pytest.mark.parametrize("path", sorted(HERE.glob("expected/*.txt")), ids=lambda path: path.stem)
def test_a_mixed_sequence(project, oracle, path):
    header, *expected = path.read_text("utf-8").splitlines()
    asked = json.loads(header)
    bib, style = BIBS[asked["bib"]], asked["style"]
    pages = oracle.sequence(bib, style, asked["seed"], asked["count"])
    rest = {
        f"p{number}": page("Page", "\n\n".join(typed for typed, _ in paragraphs))
        for number, paragraphs in enumerate(pages)
    }
    assert "".join(rest.values()).count("cite:") >= 200
    project.configure(
        f"smartquotes = False; language = {LANGUAGES[asked['language']]!r}",
        style=f"biblatex-{style}",
        options={"repeat_citations": REPEATS[style]} if asked["options"] else {},
    )
    index = page("Book", toctree(*rest) + "\n.. print-bibliography::")
    output = project.write({"refs.bib": bib.read_text("utf-8")}, index=index, **rest).build()
    lines = [oracle.line(*parts) for name in rest for parts in printed(output.html(name))]
    assert lines == expected
    assert (output.warnings, output.broken_links()) == ([], [])
