"""The markup of formulas, groups, abstracts and footnotes in a web page."""

import json

import pytest
from sphinxtools import page, text_of, toctree

from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

ALL = ".. print-bibliography::\n   :show-all:\n"
NOTES = "One.\\ :cite:`ash20{3}` Two.\\ [#own]_ Three.\\ :cite:`cruz18` Four.\\ [*]_\n\n"
OWN = ".. [*] Starred.\n.. [#own] A remark.\n\n"
LIST = ".. print-bibliography::\n\n"


def test_simple_formula_needs_no_mathjax_and_search_finds_it(project):
    project.write({"refs.bib": r"@book{a, title = {Thin MoS$_2$ at $T_c$}, year = 2020}"})
    project.write(index=page("A", toctree("b") + ALL), b=page("On :cite:title:`a`"))
    output = project.build()
    assert output.references()[0].startswith("Thin MoS2 at Tc")
    assert output.texts(".refsection-reference sub") == ["2", "c"]
    assert output.texts(".refsection-reference .refsection-formula em") == ["T", "c"]
    assert '"mos2"' in output.file("searchindex.js")
    for name in "index.html", "b.html":
        assert "mathjax" not in output.file(name).lower() and r"\(" not in output.file(name)
    [tex] = project.build("latex").folder.glob("*.tex")
    assert r"\(T_c\)" in tex.read_text("utf-8")


def test_groups_are_headings_with_anchors_that_stay(project):
    grouped = ALL + "   :group-by: -year, type\n   :filter: year >= 2020\n\n"

    def headings():
        tags = project.build().html().select("p.refsection-group[role=heading]")
        return [(tag["aria-level"], tag["id"].removeprefix("refsection-group-")) for tag in tags]

    project.write({"refs.bib": "@book{a, title={A}, year=2020}"}, index=page("A", grouped * 2))
    assert headings() == [
        ("3", "2020"),
        ("4", "2020--Books"),
        ("2", "2020-2"),
        ("3", "2020--Books-2"),
    ]
    project.write({"refs.bib": "@book{a, title={A}, year=2020} @book{b, title={B}, year=2021}"})
    assert headings()[2:4] == [("3", "2020"), ("4", "2020--Books")]


def test_groups_of_merged_pages_have_ids_of_their_own(project):
    grouped = ALL + "   :group-by: year\n"
    project.write(index=page("A", toctree("b") + grouped), b=page("B", grouped))
    html = project.build("singlehtml").html()
    assert len(html.select("#refsection-group-b--2020, #refsection-group-index--2020")) == 2


@pytest.mark.parametrize(
    ("name", "abstract"),
    [
        ("refs.bib", "Salt\n  and mud.\n \n\n  Then ice."),
        ("refs.bib", "Salt and mud.\r\n\r\nThen ice."),
        ("refs.bib", "{Salt \\emph{and mud.\n\nThen} ice.}"),
        ("refs.bib", r"Salt and mud.\par Then ice.\par"),
        ("refs.bib", "<jats:p>Salt and mud.</jats:p><jats:p>Then ice.</jats:p>"),
        ("refs.json", "Salt and mud.\nThen ice."),
        ("refs.json", "<p>Salt and mud.</p> <p>Then\nice.</p>"),
        ("refs.json", "Salt\r\nand mud.\r\n\r\nThen ice."),
    ],
)
def test_abstract_keeps_its_paragraphs(project, name, abstract):
    item = {"id": "a", "type": "book", "title": "A", "abstract": abstract}
    files = {"refs.bib": f"@book{{a, title={{A}}, abstract={{{abstract}}}}}"}
    project.configure(bibfiles=[name]).write(files | {"refs.json": json.dumps([item])})
    output = project.write(index=page("A", ALL + "   :abstract:")).build()
    assert output.warnings == []
    assert output.texts(".refsection-abstract p") == ["Salt and mud.", "Then ice."]


def test_abstract_keeps_its_paragraphs_in_other_formats(project):
    project.write({"refs.bib": "@book{a, title={A}, abstract={Salt.\n\nIce.}}"})
    project.write(index=page("A", ALL + "   :abstract:"))
    [tex] = project.build("latex").folder.glob("*.tex")
    assert "Salt.\n\nIce." in tex.read_text("utf-8")
    assert "Salt.\n\n   Ice." in project.build("text").file("index.txt")


def order(output):
    """Return the page's headings, rules, lists and the labels of its notes, as they stand."""
    parts = ".body :is(h2, h3, hr, .rubric), .refsection-bibliography, aside.footnote > .label"
    names = {"hr": "rule", "div": "list"}
    tags = output.html().select(parts)
    return " ".join(names.get(tag.name) or text_of(tag).strip("[]¶") for tag in tags)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (NOTES + OWN + LIST, "References list rule 1 2 3 *"),
        (NOTES + LIST + OWN, "References list rule 1 2 3 *"),
        (NOTES + ".. rubric:: Notes\n\n" + OWN + LIST, "References list Notes 1 2 3 *"),
        (NOTES + "Notes\n-----\n\n" + OWN + LIST, "Notes 1 2 3 * References list"),
        (NOTES + "More\n----\n\n" + OWN + "Text.\n\n" + LIST, "More References list rule 1 2 3 *"),
        (NOTES + OWN.replace(".. [", "\n.. rubric:: Notes\n\n.. ["), "Notes 1 2 3 *"),
        ("No citation. [#own]_ [*]_\n\n" + OWN + "More\n----\n", "* 1 More"),
    ],
)
def test_notes_stand_together_and_apart_from_the_list(project, body, expected):
    output = project.configure(style="biblatex-verbose").write(index=page("A", body)).build()
    assert order(output) == expected
    assert output.warnings == output.broken_links() == []


def test_notes_in_markdown_have_one_rule(project):
    project.configure(
        extensions=["myst_parser", "sphinxcontrib_refsection"], style="biblatex-verbose"
    )
    text = "# A\n\nOne.{cite}`ash20` Two.[^a]\n\n[^a]: Own.\n\n```{print-bibliography}\n```\n"
    assert order(project.write({"index.md": text}).build()) == "References list rule 1 2"


@pytest.mark.parametrize("style", ["biblatex-verbose", "biblatex-verbose-ibid", "numeric"])
def test_card_of_an_authors_note_adds_the_reference_that_the_note_lacks(project, style):
    body = "One. [#a]_ Two. [#b]_\n\n.. [#a] :fullcite:`ash20` :cite:`ash20`\n"
    body += ".. [#b] :cite:`ash20`\n\n"
    project.configure(style=style).write(index=page("A", body + LIST))
    output = project.build()
    assert len(output.html().select("a.refsection-footnote-mark")) == 2
    assert "Heron Press" in str(output.html().select_one("template[data-refsection-card=b]"))
    plain = project.build(into="plain", refsection_tooltips=False)
    assert plain.html().select(".refsection-footnote-mark, template") == []


def test_note_with_the_name_of_a_heading_is_numbered_in_its_turn(project):
    body = "One.\\ :footcite:`ash20` Two.\\ [#tides]_\n\n.. [#tides] A remark."
    output = project.write(index=page("Tides", body)).build()
    assert output.texts("a.footnote-reference") == ["[1]", "[2]"]


@pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")
@pytest.mark.parametrize("style", ["chicago-notes", "chicago-notes-bibliography"])
def test_card_gives_the_first_note_of_a_work_that_a_csl_style_does_not_list(project, style):
    letter = {"id": "a", "type": "personal_communication", "issued": {"date-parts": [[1901]]}}
    letter |= {"author": [{"family": "Wren", "given": "Tilda Marie Lovisa"}], "genre": "Telegram"}
    other = {"id": "b", "type": "book", "title": "Tides"}
    project.configure(style=f"csl:{style}", bibfiles=["refs.json"])
    project.write({"refs.json": json.dumps([letter, other])})
    output = project.write(index=page("A", ":cite:`a` :cite:`b` :cite:`a{2}`")).build()
    assert output.warnings == []
    [card] = output.html().select("template")
    assert card["data-refsection-card"] == "footcite-index--3"
    assert f">{output.texts('aside.footnote p')[0]}<" in str(card)


def test_unknown_colour_is_reported_when_its_page_is_written(project):
    project.configure(options={"highlight": "color:gren"}).write(index=page("A", ALL))
    [warning] = set(project.build().warnings)
    assert "unknown colour 'gren'; did you mean 'green'?" in warning
    assert project.build().warnings == []
