"""How toctrees, scopes and directives sort citations and lists into refsections."""

import pytest
from resolvetools import build, cite, listing, opening, outlines, settings, toctree

from sphinxcontrib_refsection.problems import Location
from sphinxcontrib_refsection.records.outline import END_OF_PAGE, Close
from sphinxcontrib_refsection.resolve.refsections import find_refsections


def find(pages, given=None, **changes):
    return find_refsections(outlines(**pages), given or settings(), build()._replace(**changes))


def homes(structure):
    """The key of each citation and the id of its refsection, in reading order."""
    return [(placed.cite.mentions[0].key, home.id) for home, placed in structure.citations]


def owners(structure):
    return [(owner.id, placed.docname, placed.listing.serial) for owner, placed in structure.lists]


BOOK = {
    "index": [cite("a"), toctree("two", "one"), cite("e")],
    "one": [cite("d")],
    "two": [cite("b"), toctree("part", "index")],
    "part": [cite("c")],
}


@pytest.mark.parametrize(
    ("scope", "ids"),
    [
        ("project", ["", "", "", "", ""]),
        ("chapter", ["", "two#0", "two#0", "one#0", ""]),
        ("document", ["index#0", "two#0", "part#0", "one#0", "index#0"]),
    ],
)
def test_pages_are_read_where_their_toctree_stands(scope, ids):
    assert homes(find(BOOK, settings(scope=scope))) == list(zip("abcde", ids, strict=True))


def test_orphans_come_last_and_before_their_own_pages():
    pages = {"child": [], "orphan": [toctree("child")], "index": [], "tables": []}
    assert list(find(pages, appendices=("tables",)).pages) == ["index", "tables", "orphan", "child"]


def test_a_refsection_takes_in_its_toctrees_and_gives_way_to_the_outer_one():
    index = [
        opening("outer", "apa"),
        opening(),
        toctree("page"),
        Close(0, (), 1),
        cite("b"),
        Close(0, (), 0),
        cite("c"),
    ]
    structure = find({"index": index, "page": [cite("a")]})
    assert homes(structure) == [("a", "index#1"), ("b", "outer"), ("c", "")]
    assert [refsection.style for refsection in structure.refsections] == ["", "apa", "apa"]


def test_ids_do_not_depend_on_what_a_builder_leaves_out():
    index = [opening()._replace(only=("latex",)), cite("a"), opening(), cite("b")]
    structure = find({"index": index}, includes=lambda condition: False)
    assert homes(structure) == [("a", ""), ("b", "index#2")]


@pytest.mark.parametrize(("merged", "found"), [(False, [("a", "")]), (True, [])])
def test_an_excluded_toctree_loses_its_pages_only_in_a_merged_document(merged, found):
    pages = {"index": [toctree("page")._replace(only=("html",))], "page": [cite("a")]}
    assert homes(find(pages, merged=merged, includes=lambda condition: False)) == found


def test_a_repeated_id_is_reported_and_kept_apart():
    again = opening("x")._replace(location=Location("page.rst", 7))
    structure = find({"index": [opening("x"), cite("a"), again, cite("b")]})
    assert homes(structure) == [("a", "x"), ("b", "index#x#2")]
    assert [(problem.kind, problem.location.line) for problem in structure.problems] == [
        ("duplicate_id", 7)
    ]


def test_a_list_may_name_a_later_refsection_or_its_page():
    index = [
        listing(refsection="x"),
        listing(refsection="/page"),
        listing(refsection="y"),
        toctree("page"),
    ]
    structure = find({"index": index, "page": [opening("x")]})
    assert owners(structure) == [("x", "index", 0), ("x", "index", 1)]
    assert [problem.kind for problem in structure.problems] == ["missing_refsection"]


@pytest.mark.parametrize(
    ("items", "serials"),
    [
        ([cite("a")], [END_OF_PAGE]),
        ([cite("a"), listing()], [1]),
        ([cite("a"), listing(shorthands=True)], [1, END_OF_PAGE]),
        ([opening(), cite("a"), Close(0, (), 0)], [2]),
        ([cite("a", form="foot")], []),
    ],
)
def test_an_automatic_list_ends_a_refsection_that_needs_one(items, serials):
    structure = find({"index": items}, settings(scope="document", auto_print=True))
    assert [serial for *_, serial in owners(structure)] == serials


def test_anchors_count_each_key_and_a_toctree_starts_a_new_run():
    structure = find({"index": [cite("a"), cite("b"), toctree(), cite("a")]})
    assert [(placed.anchor, placed.run) for _, placed in structure.citations] == [
        ("cited-index--a--1", 1),
        ("cited-index--b--1", 1),
        ("cited-index--a--2", 2),
    ]


@pytest.mark.parametrize(
    ("options", "groups"),
    [
        ({}, [[""], ["x"]]),
        ({"resume_after": "auto"}, [["", "x"]]),
        ({"refsection": "*"}, [["", "x", "all#works#"]]),
    ],
)
def test_refsections_that_depend_on_each_other_are_one_group(options, groups):
    structure = find(
        {"index": [cite("a"), opening("unused"), opening("x"), cite("a"), listing(**options)]}
    )
    assert [
        [refsection.id for refsection in group] for group in structure.independent_groups()
    ] == groups
