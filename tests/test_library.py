"""Sources of any format, joined into one database."""

import pytest
from bibtools import all_problems, library

from sphinxcontrib_refsection.bibtex.source import read_text
from sphinxcontrib_refsection.library import Library
from sphinxcontrib_refsection.model.manual import ManualSource
from sphinxcontrib_refsection.problems import Location
from sphinxcontrib_refsection.text.rich import emph


def test_an_inner_library_shadows_and_sees_the_outer():
    outer = library(
        r'@string{p = {Press}} @preamble{"\def\x{X}"}',
        "@book{a, title = {Old}} @book{b, year = 1999}",
        macros={"y": "Y"},
    )
    inner = library(r"@book{a, title = {\x\y}, publisher = p, crossref = {b}}", outer=outer)
    assert inner.keys() == ["b", "a"]
    assert [inner.find("a").plain(f) for f in ("title", "publisher", "year")] == [
        "XY",
        "Press",
        "1999",
    ]
    assert outer.find("a").plain("title") == "Old"
    assert all_problems(inner) == []


def test_keys_match_exactly_then_by_ids_then_in_any_case():
    database = library("@book{Ash,}\n@book{ash,}\n@book{new, IDS = {old, ASH}}")
    found = [database.find(key).key for key in ("Ash", "ash", "ASH", "aSh", "old", "OLD")]
    assert found == ["Ash", "ash", "new", "Ash", "new", "new"]
    assert database.find("other") is None


def test_a_ManualSource():
    resource = ManualSource("talk", emph("A talk"), "T1", Location("page.rst", 4))
    reference = Library([resource]).find("talk")
    assert (reference.manual, reference.body, reference.plain("bibmark")) == (
        True,
        emph("A talk"),
        "T1",
    )
    assert reference.location == Location("page.rst", 4)


@pytest.mark.parametrize(
    ("body", "mark", "lines"), [("A", "M", []), ("B", "M", [9]), ("A", "", [9])]
)
def test_a_repeated_manual_entry_warns_unless_it_is_the_same(body, mark, lines):
    first = ManualSource("k", emph("A"), "M", Location("page.rst", 4))
    second = ManualSource("k", emph(body), mark, Location("page.rst", 9))
    assert [problem.location.line for problem in Library([first, second]).problems()] == lines


def test_a_source_in_two_libraries_reads_the_strings_of_each():
    source = read_text("@book{k, publisher = p}", "", Location("refs.bib"))
    for name in "One", "Two":
        strings = read_text(f"@string{{p = {{{name}}}}}", "", Location("strings.bib"))
        assert Library([strings, source]).find("k").plain("publisher") == name
