"""Which works a citation names."""

import pytest
from bibtools import library
from resolvetools import HERE, bib, build, cite, listing, opening, outlines, resolve_page, settings

from sphinxcontrib_refsection.records.outline import Mention
from sphinxcontrib_refsection.resolve.keys import cited_works, unknown_key_problem
from sphinxcontrib_refsection.resolve.project import load_project
from sphinxcontrib_refsection.text.rich import concat


def load(*items):
    return load_project(outlines(index=items), settings(), build())


def works(*items):
    """The works of the last refsection."""
    project = load(*items)
    return cited_works(project.structure.refsections[-1], project.structure, project.libraries)


def mentions(*items):
    [(_, placed)] = load(*items).structure.citations
    return placed.cite.mentions


def test_works_come_in_the_order_of_their_first_citations():
    found = works(bib(*"abc"), cite("c", "z"), cite("A", "c"))
    assert list(found.cited) == ["c", "a"]
    assert [placed.cite.serial for placed in found.places["c"]] == [1, 2]
    assert [(key, cite.serial) for key, cite in found.missing] == [("z", 1)]
    assert [work.key for work in found.available()] == ["c", "a", "b"]


def test_a_star_adds_the_other_works_last_and_only_in_nocite():
    assert list(works(bib(*"abc"), cite("*", form="nocite"), cite("c")).cited) == ["c", "a", "b"]
    assert [key for key, _ in works(bib("a"), cite("*")).missing] == ["*"]


def test_a_project_wide_list_looks_in_each_citations_own_library():
    found = works(bib("a"), listing(refsection="*"), cite("a", "z"), opening(), bib("b"), cite("b"))
    assert (list(found.cited), found.missing) == (["a", "b"], [])


def test_a_project_wide_list_takes_the_first_entry_with_a_key():
    first, second = (bib("a")._replace(text=f"@book{{a, title={{{t}}}}}") for t in "XY")
    found = works(listing(refsection="*"), first, cite("a"), opening(), second, cite("a"))
    assert found.cited["a"].plain("title") == "X"


@pytest.mark.parametrize(
    ("typed", "keys"),
    [
        ("a;b", ["a", "b"]),
        ("@a; @b", ["a", "b"]),
        ("x;y", ["x;y"]),
        ("x;y; a", ["x;y", "a"]),
        ("a;z", ["a", "z"]),
    ],
)
def test_a_role_is_split_at_semicolons_that_are_not_in_a_key(typed, keys):
    assert [mention.key for mention in mentions(bib("a", "b", "x;y"), cite(typed))] == keys


def test_notes_stay_at_the_ends_of_a_split_citation():
    see, page = concat("see"), concat("3")
    role = cite()._replace(mentions=(Mention("a;b", see, page),))
    assert mentions(bib(*"ab"), role) == (Mention("a", prefix=see), Mention("b", suffix=page))


@pytest.mark.parametrize(
    ("key", "size", "advice"),
    [
        ("ash21", 0, "did you mean 'ash20'?"),
        ("ash21", 400, "did you mean 'ash20'?"),
        ("ash20 berg", 0, "put commas between keys"),
        ("*", 0, "write :nocite:`*` to list every entry"),
        ("quux", 0, "correct it or add the entry to a .bib file"),
    ],
)
def test_an_unknown_key_gets_advice(key, size, advice):
    known = library(bib("ash20", "berg", *(f"key{number}" for number in range(size))).text)
    assert (
        unknown_key_problem(key, known, HERE).message == f"unknown citation key {key!r}; {advice}"
    )


def test_cited_entries_with_one_doi_get_a_note():
    twins = bib(a="title = {A}, doi = {10.1000/x}", b="title = {B}, doi = {10.1000/X}")
    [problem] = resolve_page(twins, cite("b", "a"), listing()).problems
    assert problem.info and problem.message.startswith("entries 'a' and 'b' have the same DOI")
    assert resolve_page(twins, cite("a"), listing()).problems == []


@pytest.mark.parametrize(
    ("typed", "braced"),
    [
        ("ash20, p. 3", "ash20{p. 3}"),
        ("ash20, p.3", "ash20{p.3}"),
        ("ash20, S.~1204 ff.", "ash20{S.~1204 ff.}"),
        ("ash20, 41-44", "ash20{41-44}"),
        ("ash20, § 2", "ash20{§ 2}"),
        ("ash20, chapter iv", "ash20{chapter iv}"),
        ("7, ash20, pp. 3, 5, ash20", "ash20{pp. 3, 5}"),
        ("ash20 p. 3", "ash20{p. 3}"),
        ("ash20[p. 3]", "ash20{p. 3}"),
    ],
)
def test_a_note_without_braces_gets_a_hint(typed, braced):
    problems = resolve_page(bib("ash20", "7"), cite(*typed.split(", ")), listing()).problems
    advice = {problem.message.partition("; ")[2] for problem in problems}
    assert advice == {f"if it is a note, put it in braces: `{braced}`"}


@pytest.mark.parametrize("typed", ["p. 3, ash20", "ash20, ash21", "ash20, Ash 2020", "ash20, vix"])
def test_a_misspelt_key_is_not_taken_for_a_note(typed):
    [problem] = resolve_page(bib("ash20"), cite(*typed.split(", ")), listing()).problems
    assert "braces" not in problem.message
