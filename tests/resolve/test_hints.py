"""The hints for a ``[@key]`` that stayed text, and for a source that no file has."""

import pytest
from resolvetools import HERE, bib, listing, messages, opening, resolve_page

from sphinxcontrib_refsection.problems import Location
from sphinxcontrib_refsection.records.outline import BibText, Count, UnreadCitation

SOURCES = [bib("a")._replace(source="refs.bib"), bib("b")._replace(source="lit/books.bib")]


def unread(key, line=1):
    return UnreadCitation(Location("page.md", line), (), key)


def test_only_the_first_known_key_in_brackets_is_mentioned():
    [problem] = resolve_page(bib("a", "b"), unread("z"), unread("a", 2), unread("b", 3)).problems
    assert (problem.info, problem.location.line) == (True, 2)
    assert problem.message.startswith("[@a] ")


def test_looking_for_a_key_in_brackets_reports_no_fault_of_the_files():
    broken = BibText(HERE, (), "@misc{a, title = {A}}\n@misc{a, title = {B}}", "")
    assert messages(resolve_page(broken, unread("z"))) == []
    assert messages(resolve_page(broken, listing())) != []


@pytest.mark.parametrize(
    "expression",
    [
        'source == "books.bib"',
        '"books.bib" != Source',
        'year > 0 or source in ("refs.bib", "books.bib")',
        'not source not in ["books.bib"]',
    ],
)
def test_an_unknown_source_gets_the_known_ones(expression):
    message = (
        "the filter asks for the source 'books.bib', which no file has; "
        "the sources are 'lit/books.bib', 'refs.bib'"
    )
    for item in (listing(filter=expression, show_all=True), Count(0, HERE, (), expression)):
        [problem] = resolve_page(*SOURCES, item).problems
        assert (problem.message, problem.location, problem.info) == (message, HERE, False)


@pytest.mark.parametrize(
    ("expression", "warnings"),
    [
        ('source == "lit/books.bib"', 0),
        ('source == ""', 0),
        ('"books" in source', 0),
        ('"boks" in source', 1),
        ('source % "^LIT/"', 0),
        ('source % "^books"', 1),
        ('title == "source"', 0),
    ],
)
def test_parts_and_patterns_of_sources(expression, warnings):
    assert len(resolve_page(*SOURCES, listing(filter=expression)).problems) == warnings


def test_a_source_of_another_refsection_is_no_mistake():
    shared = listing(filter='source != "lit/books.bib"')
    assert messages(resolve_page(SOURCES[0], shared, opening(), SOURCES[1], shared)) == []


def test_a_users_filter_may_be_called_source():
    item = listing(filter='source == "x"')
    assert messages(resolve_page(*SOURCES, item, filters={"source": bool})) == []
