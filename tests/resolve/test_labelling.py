"""The numbers of works, and the anchors of their entries."""

import pytest
from resolvetools import (
    bib,
    build,
    citations,
    cite,
    entries,
    listing,
    lists,
    opening,
    outlines,
    resolve_page,
    settings,
    toctree,
)

from sphinxcontrib_refsection.records.outline import Close
from sphinxcontrib_refsection.records.results import Target
from sphinxcontrib_refsection.resolve import resolve_project

BIB = bib(*"abcd")


@pytest.mark.parametrize(
    ("options", "second"),
    [
        ({}, "[2]a [3]c"),
        ({"reversed": True}, "[3]a [2]c"),
        ({"resume_after": 10}, "[11]a [12]c"),
        ({"label_prefix": "S"}, "[S1]a [S2]c"),
        ({"label_prefix": "S", "resume_after": "auto"}, "[S2]a [S3]c"),
    ],
)
def test_lists_are_numbered_in_reading_order(options, second):
    resolution = resolve_page(
        BIB, cite(*"abc"), listing(filter="key == 'b'"), listing(filter="key != 'b'", **options)
    )
    assert lists(resolution) == ["[1]b", second]


def test_numbers_go_on_from_the_list_before_in_any_refsection():
    inner = [opening(), cite("b", "c"), listing(), Close(0, (), 2)]
    resolution = resolve_page(BIB, cite("a"), *inner, listing(resume_after="auto"))
    assert lists(resolution) == ["[1]b [2]c", "[3]a"]


def test_a_work_keeps_its_first_number_and_an_unlisted_one_comes_last():
    only_b = listing(filter="key == 'b'")
    resolution = resolve_page(BIB, cite("a"), cite("b"), only_b, only_b)
    assert (citations(resolution), lists(resolution)) == (["[2]", "[1]"], ["[1]b", "[1]b"])


def test_a_local_list_repeats_the_numbers_of_a_later_list():
    resolution = resolve_page(BIB, cite("b", "a"), listing(local=True), listing(sorting="title"))
    assert lists(resolution) == ["[1]a [2]b", "[1]a [2]b"]


def test_a_shorthand_takes_no_number():
    works = bib("a", "c", b="title = {B}, shorthand = {KrV}")
    assert lists(resolve_page(works, cite(*"abc"), listing())) == ["[1]a [KrV]b [2]c"]


def test_anchors_are_unique_on_a_page_and_marked_if_another_page_has_them():
    pages = outlines(
        index=[BIB, cite("a"), listing(), listing(), toctree("page")],
        page=[listing(), opening("x"), cite("a"), listing()],
    )
    assert [entry.target for [entry] in entries(resolve_project(pages, settings(), build()))] == [
        Target("index", "ref-a"),
        Target("index", "ref-a---2"),
        Target("page", "ref-a", repeated=True),
        Target("page", "ref-x--a"),
    ]
