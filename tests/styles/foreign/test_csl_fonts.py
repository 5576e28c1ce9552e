"""CSL's formatting attributes, from the style to HTML and PDF."""

import pytest
from sphinxtools import needs, page
from styletools import Run, styled

from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

pytestmark = pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")

UNDERLINED = '<text variable="title" text-decoration="underline"/>'
TITLE = "Tides & 5% of the " + "salt marshes and " * 20 + "fens"
BIB = f"@book{{tides, author = {{Ash, Ann}}, title = {{{TITLE}}}, langid = {{german}}}}"


def style(layout):
    return f"""<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
        <info/><citation><layout>{layout}</layout></citation>
        <bibliography><layout>{layout}</layout></bibliography></style>"""


def body(tmp_path, layout):
    (tmp_path / "fonts.csl").write_text(style(layout), "utf-8")
    return Run(BIB, str(tmp_path / "fonts.csl")).body()


@pytest.mark.parametrize(
    ("attribute", "kind"),
    [
        ('font-style="italic"', "emph"),
        ('font-style="oblique"', "emph"),
        ('font-variant="small-caps"', "smallcaps"),
        ('font-weight="bold"', "strong"),
        ('text-decoration="underline"', "underline"),
        ('vertical-align="sup"', "superscript"),
        ('vertical-align="sub"', "subscript"),
    ],
)
def test_each_attribute(tmp_path, attribute, kind):
    assert styled(body(tmp_path, f'<text value="a b" {attribute}/>'), kind) == ["a b"]


@pytest.mark.parametrize(
    ("attribute", "outer", "inner", "kind"),
    [
        ("font-weight", "bold", "normal", "strong"),
        ("font-weight", "bold", "light", "strong"),
        ("vertical-align", "sup", "baseline", "superscript"),
    ],
)
def test_pandoc_cannot_turn_a_font_off_again(tmp_path, attribute, outer, inner, kind):
    parts = f'<text value="a"/><text value="b" {attribute}="{inner}"/>'
    assert styled(body(tmp_path, f'<group {attribute}="{outer}">{parts}</group>'), kind) == ["ab"]


def test_underlining_can_be_turned_off_again(tmp_path):
    parts = '<text value="a"/><text value="b" text-decoration="none"/><text value="c"/>'
    text = body(tmp_path, f'<group text-decoration="underline">{parts}</group>')
    assert (str(text), styled(text, "underline")) == ("abc", ["a", "c"])


@pytest.fixture
def underlined(project):
    cites = ":cite:`tides`\n\nOn :cite:`fens`\n---------------\n\n.. print-bibliography::\n"
    files = {"refs.bib": BIB + "@book{fens, title = {Wet fens}}", "fonts.csl": style(UNDERLINED)}
    return project.configure(style="fonts.csl").write(files, index=page("T", cites))


def test_underlining_in_html(underlined):
    built = underlined.build()
    assert built.texts(".refsection-reference .refsection-underline") == [TITLE, "Wet fens"]
    rule = ".refsection-underline {\n  text-decoration: underline;"
    assert rule in built.file("_static/refsection.css")


@needs("latexmk", "pdftotext")
def test_underlined_text_breaks_into_lines_in_a_pdf(underlined):
    built = underlined.build("latex")
    assert " ".join(built.pdf()).count(TITLE) == 2
    assert r"\DUrole{refsection-underline}{fens}" in next(built.folder.glob("*.tex")).read_text(
        "utf-8"
    )
