"""CSL's note styles see the footnotes that the reader sees."""

import re

import pytest

from sphinxcontrib_refsection.styles.foreign.csl import parts
from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

pytestmark = pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")

BIB = """
@book{ash, author = {Ash, Ida}, title = {Tides}, year = 2004}
@book{ash2, author = {Ash, Ida}, title = {Weirs}, year = 2004}
@book{orr, author = {Orr, Pia}, title = {Salt}, year = 2020}
"""
ASH, ORR = "Ida Ash, Tides (2004)", "Pia Orr, Salt (2020)"
LETTERS = """<style xmlns="http://purl.org/net/xbiblio/csl" class="note" version="1.0"><info/>
    <macro name="label"><names variable="author" suffix=" "><name form="short"/></names>
    <date variable="issued"><date-part name="year"/></date></macro>
    <citation disambiguate-add-year-suffix="true"><layout suffix="." delimiter="; "><choose>
    <if position="ibid"><text term="ibid"/></if>
    <else-if position="first"><text macro="label"/><text variable="title" prefix=", "/></else-if>
    <else><text macro="label"/><text value=" op. cit."/></else></choose></layout></citation>
    <bibliography><layout><text macro="label"/></layout></bibliography></style>"""


@pytest.fixture
def book(project):
    def write(*pages, style="csl:oscola", **options):
        project.configure(
            "project = 'p'",
            extensions=["sphinxcontrib_refsection", "myst_parser"],
            style=style,
            options=options,
            pandoc_citations=True,
        )
        files = {f"p{number}.md": f"# Page\n\n{text}" for number, text in enumerate(pages)}
        index = "# Book\n\n```{toctree}\n" + "\n".join(files) + "\n```"
        return project.write({"refs.bib": BIB, "own.csl": LETTERS, "index.md": index, **files})

    return write


def notes(project, page=0):
    output = project.build()
    assert output.warnings == []
    return output.texts(".footnote p", f"p{page}")


def test_the_authors_footnotes_are_counted(book):
    text = "a[@ash, 12] b[^own] c[@ash, 12] d[@orr] e[@orr] f[@ash, 3; @orr, 5]\n\n[^own]: Mine."
    assert notes(book(text)) == [
        f"{ASH} 12.", "Mine.", "Ash (n 1) 12.", f"{ORR}.", "Ibid.", "Ash (n 1) 3; Orr (n 4) 5.",
    ]  # fmt: skip


@pytest.mark.parametrize("scope", ["page", "refsection"])
def test_no_note_refers_to_another_page(book, scope):
    project = book("a[@ash, 12]", "a[@ash, 9] b[@orr] c[@ash, 3] d[@orr, 2]", repeat_scope=scope)
    assert notes(project, 1) == [f"{ASH} 9.", f"{ORR}.", "Ash (n 1) 3.", "Orr (n 2) 2."]


@pytest.mark.parametrize(("builder", "name"), [("singlehtml", "index.html"), ("latex", "p.tex")])
def test_the_numbers_hold_where_pages_are_merged(book, builder, name):
    second = "a[^1] b[^x] {cite:t}`ash, orr` c[^x] d[@orr] e[@ash]\n\n[^1]: One.\n[^x]: Twice."
    written = book("a[@orr] b[@ash]", second).build(builder).file(name)
    assert re.findall(r"\(n\s\D*(\d+)", written) == ["4", "3"]


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("@ash doubts it.", "Ash (n 1) doubts it."),
        ("So says @ash [3].", "So says Ash (n 1) 3."),
        ("So says @orr.", "So says Orr (ibid)."),
        ("Ash [-@ash] doubts it.", "Ash (n 1) doubts it."),
        ("See [@ash].", "See (Ash (n 1))."),
    ],
)
def test_a_name_in_a_footnote_has_one_pair_of_parentheses(book, typed, printed):
    assert notes(book(f"a[@ash] b[@orr] c[^own]\n\n[^own]: {typed}"))[-1] == printed


def test_a_work_keeps_its_letter_when_it_is_given_in_full_again(book):
    pages = "a[@ash] b[@ash2] c[@ash] d[@orr] e[@ash2]", "a[@ash2] b[@ash2; @orr] c[@ash; @orr]"
    assert notes(book(*pages, style="own.csl"), 1) == [
        "Ash 2004b, Weirs.", "Ibid.; Orr 2020, Salt.", "Ash 2004a, Tides; Orr 2020 op. cit.",
    ]  # fmt: skip


def test_a_work_can_be_given_in_full_only_once(book):
    project = book("a[@orr]", "a[@orr] b[@orr]", style="own.csl", repeat_scope="refsection")
    assert notes(project, 1) == ["Orr 2020 op. cit.", "Ibid."]


def test_a_note_style_with_a_numbered_list(book):
    style = "csl:china-national-standard-gb-t-7714-2015-note"
    found = notes(book("a[@orr]", "a[@ash] b[@orr] c[@ash] d[@orr]", style=style), 1)
    assert "Tides" in found[0] and "Salt" in found[1]
    assert found[2:] == ["同1.", "同2."]


def test_further_documents_hold_only_the_works_that_they_need(book, monkeypatch):
    sizes, document = [], parts.Document
    monkeypatch.setattr(
        parts,
        "Document",
        lambda setup, request: (
            sizes.append((len(request.works), len(request.citations))) or document(setup, request)
        ),
    )
    notes(book("a[@ash] b[@ash2] c[@orr]", "a[@orr]", "a[@orr]"))
    assert [size for size in sizes if size[1]] == [(3, 5), (1, 1), (1, 1)]


@pytest.mark.parametrize(
    ("style", "expected"),
    [("csl:chicago-notes-bibliography", "They “turn.”[1]"), ("csl:nature", "They “turn”1.")],
)
def test_marks_are_placed_as_pandoc_places_them(book, style, expected):
    output = book("They “turn” [@ash].", style=style).build()
    assert output.texts("section > p", "p0") == [expected]


def test_a_work_that_the_style_does_not_list_can_be_cited_twice_in_a_row(book):
    project = book("A [@letter]. B [@letter].", style="csl:chicago-notes-bibliography")
    letter = "@letter{letter, author = {Berg, Olaf}, title = {To Pia Orr}, year = 1901}"
    result = project.write({"refs.bib": letter}).build("text")
    assert result.warnings == []
