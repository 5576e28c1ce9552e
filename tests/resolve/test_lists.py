"""Which works a list prints, and in what order."""

import pytest
from resolvetools import (
    bib,
    build,
    cite,
    entries,
    listing,
    lists,
    messages,
    outlines,
    resolve_page,
    settings,
    toctree,
)

from sphinxcontrib_refsection.resolve import resolve_project

BIB = bib(
    a="title = {A}, year = 2021, shorthand = {Z}",
    b="title = {B}, year = 2019",
    c="title = {C}, year = 2020, shorthand = {Y}",
    d="title = {D}, year = 2022",
)


def keys(resolution):
    return ["".join(entry.key for entry in part) for part in entries(resolution)]


@pytest.mark.parametrize(
    ("options", "listed"),
    [
        ({}, "cab"),
        ({"show_all": True}, "cabd"),
        ({"show_all": True, "filter": "not cited"}, "d"),
        ({"filter": "year > 2019"}, "ca"),
        ({"sorting": "year"}, "bca"),
        ({"sorting": "year", "limit": 2}, "bc"),
        ({"group_by": "-year", "limit": 2}, "ac"),
    ],
)
def test_options_choose_and_order_the_works(options, listed):
    assert keys(resolve_page(BIB, cite(*"cab"), listing(**options))) == [listed]


def test_shorthands_are_listed_in_their_own_order():
    assert lists(resolve_page(BIB, cite(*"abc"), listing(shorthands=True))) == ["Yc Za"]


def test_a_local_list_has_the_works_of_its_page_or_section():
    section = listing(local="section")._replace(section=(1,))
    pages = outlines(
        index=[BIB, cite("a"), toctree("page")],
        page=[cite("b"), cite("d"), listing(local=True), section],
    )
    assert keys(resolve_project(pages, settings(), build())) == ["bd", "d"]


@pytest.mark.parametrize(("expression", "kind"), [("year = 1", "filter"), ("broken", "user_code")])
def test_a_faulty_filter_lets_every_work_through(expression, kind):
    resolution = resolve_page(
        BIB, cite(*"bd"), listing(filter=expression), filters={"broken": lambda work: 1 / 0}
    )
    assert keys(resolution) == ["bd"]
    assert [problem.kind for problem in resolution.problems] == [kind]


@pytest.mark.parametrize(
    ("field", "warnings"),
    [
        ("yaer", ["unknown field or filter 'yaer'; did you mean 'year'?"]),
        ("misc", ["'misc' is an entry type and no field; write type == \"misc\""]),
        ("shelf", []),
    ],
)
def test_a_field_that_no_entry_has_is_reported(field, warnings):
    assert messages(resolve_page(bib(a="shelf = 3"), listing(filter=field))) == warnings


def test_a_repeated_field_is_reported_if_a_filter_reads_it_and_leaves_the_entry_out():
    file = bib(a="KEYWORDS = {old}, keywords = {primary}", b="title = {B}, title = {C}")
    resolution = resolve_page(file, listing(show_all=True, filter="'primary' in keywords"))
    assert messages(resolution) == [
        "entry 'a' repeats the field 'keywords', and the first is used; remove one"
    ]
