"""Citations that autosummary has copied from docstrings."""

from resolvetools import (
    bib,
    build,
    citations,
    cite,
    listing,
    lists,
    opening,
    outlines,
    resolve_page,
    settings,
    toctree,
)

from sphinxcontrib_refsection.resolve import resolve_project
from sphinxcontrib_refsection.resolve.autosummary import find_copies


def original(key, name):
    return cite(key)._replace(documents=name)


def copy(key, name):
    return cite(key)._replace(summarises=name)


def test_a_copy_is_traced_by_its_object_and_its_keys():
    pages = outlines(
        index=[copy("a", "f"), copy("a", "g"), copy("b", "f"), copy("a", "undocumented")],
        api=[original("a", "g"), original("a", "f")],
    )
    assert find_copies(pages) == {("index", 0): ("api", 1), ("index", 1): ("api", 0)}


def test_a_copy_prints_its_original_and_lists_nothing():
    pages = outlines(
        index=[bib(*"abc"), copy("a", "f"), copy("c", "undocumented"), listing(), toctree("api")],
        api=[opening(), cite("b"), original("a", "f"), listing()],
    )
    resolution = resolve_project(pages, settings(backrefs=True), build())
    copied, first = resolution.outputs["index", 1], resolution.outputs["api", 2]
    assert (str(copied.text), copied.works) == ("[2]", first.works)
    assert (copied.anchor, first.anchor) == ("", "cited-api--a--1")
    assert lists(resolution) == ["[1]b [2]a", "[1]c"]


def test_a_copy_neither_prints_an_ibid_nor_is_passed_over_by_one():
    items = [cite("a"), original("a", "f"), copy("a", "f"), cite("a")]
    texts = citations(resolve_page(bib("a"), *items, style="biblatex-verbose-ibid"))
    assert ["ibid" in text.lower() for text in texts] == [False, True, False, False]
