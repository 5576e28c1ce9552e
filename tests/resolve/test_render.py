"""The links from citations to entries, and the other outputs of a refsection."""

import pytest
from resolvetools import (
    HERE,
    bib,
    build,
    citations,
    cite,
    entries,
    listing,
    messages,
    opening,
    outlines,
    outputs,
    resolve_page,
    settings,
    toctree,
)

from sphinxcontrib_refsection.records.outline import Count
from sphinxcontrib_refsection.records.results import ResolvedCitation, Target
from sphinxcontrib_refsection.resolve import resolve_project

BIB = bib(*"abc")


@pytest.mark.parametrize(
    ("merged", "expected"),
    [(False, [["one"], ["two"]]), (True, [["one", "one", "two"], ["two", "one", "two"]])],
)
def test_a_citation_prefers_the_entry_on_its_own_page(merged, expected):
    pages = outlines(
        index=[BIB, cite("a"), toctree("one", "two")], one=[listing()], two=[cite("a"), listing()]
    )
    found = outputs(resolve_project(pages, settings(), build(merged=merged)), ResolvedCitation)
    assert [
        [target.docname for target in citation.works["a"].targets] for citation in found
    ] == expected


@pytest.mark.parametrize("cards", [False, True])
def test_a_link_has_a_card_only_where_the_output_can_show_it(cards):
    resolution = resolve_project(
        outlines(index=[BIB, cite("a"), listing()]), settings(), build(cards=cards)
    )
    link = resolution.outputs["index", 1].works["a"]
    assert str(link.card) == (str(entries(resolution)[0][0].body) if cards else "")
    assert link.card_in_list == cards


@pytest.mark.parametrize(
    ("items", "advice"),
    [
        ([], "add a print-bibliography directive, or set refsection_auto_print = True"),
        (
            [listing(filter="false")],
            "widen a list's :filter:, or add a print-bibliography directive",
        ),
        ([listing(limit=1)], "widen a list's :limit:, or add a print-bibliography directive"),
    ],
)
def test_a_label_that_no_list_explains_is_reported(items, advice):
    resolution = resolve_page(
        BIB, cite("a", form="nocite"), cite("b"), cite("c", form="full"), *items
    )
    assert messages(resolution) == [
        f"'b' is cited, but no list of its refsection prints it; {advice}"
    ]


def test_a_project_wide_list_serves_a_refsection_without_one():
    resolution = resolve_page(BIB, cite("a"), listing(refsection="*"), opening(), cite("b"))
    assert resolution.outputs["index", 4].works["b"].targets == (
        Target("index", "ref-all--works--b"),
    )
    [problem] = resolution.problems
    assert problem.info and problem.message.startswith("'b' is printed only in a project-wide list")


def test_the_form_page_shows_the_title_of_the_entrys_page():
    pages = outlines(index=[BIB, cite("a", form="page"), toctree("works")], works=[listing()])
    assert citations(resolve_project(pages, settings(), build())) == ["Works"]


@pytest.mark.parametrize(("expression", "text"), [("not cited", "2"), ("year = 1", "?")])
def test_counts(expression, text):
    resolution = resolve_page(BIB, cite("a"), Count(0, HERE, (), expression))
    assert str(resolution.outputs["index", 2].text) == text


def test_text_in_headings_is_kept_for_other_pages():
    items = [
        cite("a"),
        cite("b")._replace(in_heading=True),
        listing(),
        listing(default_title=False),
    ]
    headings = resolve_page(BIB, *items).headings
    assert {serial: str(text) for (_, serial), text in headings.items()} == {
        2: "[2]",
        3: "References",
    }


@pytest.mark.parametrize(("style", "title"), [("numeric", "ash"), ("alphabetic", "Ash20")])
def test_other_projects_get_the_key_in_place_of_a_number(style, title):
    works = bib(ash="author = {Ash, Nora}, title = {T}, year = 2020")
    assert resolve_page(works, cite("ash"), listing(), style=style).exports["ash"].title == title
