"""Which style a refsection gets, and what becomes of wrong names and options."""

import pytest
from resolvetools import HERE, bib, citations, cite, listing, messages, opening, resolve_page

from sphinxcontrib_refsection.styles.builtin import BUILT_IN

BIB = bib(ash="author = {Ash, Nora}, title = {T}, year = 2020")


def test_a_refsection_may_have_its_own_style():
    items = [cite("ash"), listing()]
    resolution = resolve_page(BIB, *items, opening(style="alphabetic"), *items, opening(), *items)
    assert citations(resolution) == ["[1]", "[Ash20]", "[Ash20]"]


def test_a_wrong_style_of_a_refsection_gives_way_to_the_projects():
    resolution = resolve_page(
        BIB, opening(style="nonsense"), cite("ash"), listing(), style="alphabetic"
    )
    assert citations(resolution) == ["[Ash20]"]
    assert [(problem.kind, problem.location) for problem in resolution.problems] == [
        ("setting", HERE)
    ]


def test_a_wrong_style_of_the_project_gives_way_to_numeric():
    resolution = resolve_page(BIB, cite("ash"), listing(), style="nonsense")
    assert citations(resolution) == ["[1]"]
    assert [problem.location.path for problem in resolution.problems] == ["conf.py"]


def test_a_wrong_named_style_is_reported_once():
    resolution = resolve_page(opening(style="mine"), style="mine", styles={"mine": "nonsense"})
    assert [message.split(":")[0] for message in messages(resolution)] == [
        "refsection_styles['mine']"
    ]


def test_a_wrong_option_leaves_the_others_in_force():
    options = {"nonsense": 1, "forms": {"p": {"left": "<", "right": ">"}}}
    resolution = resolve_page(BIB, cite("ash"), listing(), options=options)
    assert citations(resolution) == ["<1>"]
    [message] = messages(resolution)
    assert message.startswith("refsection_options: ") and "'nonsense'" in message


@pytest.mark.parametrize(
    ("type", "warns"), [("artcle", True), ("article", False), ("recipe", False)]
)
def test_a_layout_for_a_misspelt_type_is_reported(type, warns):
    resolution = resolve_page(BIB, listing(), options={"layouts": {type: lambda e: "text"}})
    message = "the style names the type 'artcle', which no entry has; did you mean 'article'?"
    assert messages(resolution) == ([message] if warns else [])


def test_an_unknown_form_or_option_is_reported_and_left_out():
    with_options = cite("ash")._replace(settings=(("left", "<"), ("rigt", ">")))
    resolution = resolve_page(BIB, cite("ash", form="yeer"), with_options, listing())
    assert citations(resolution) == ["[1]", "<1]"]
    assert messages(resolution) == [
        "unknown citation form 'yeer'; did you mean 'year'?",
        "unknown option 'rigt'; did you mean 'right'?",
    ]


def test_a_name_of_a_biblatex_style_without_its_prefix_gets_a_hint():
    [message] = messages(resolve_page(BIB, listing(), style="authoryear-comp"))
    assert message.endswith("did you mean 'biblatex-authoryear-comp'?")


@pytest.mark.parametrize("style", ["numeric", "pybtex:plain"])
@pytest.mark.parametrize(
    ("options", "typo", "name"),
    [
        ({"suppress_fields": "volme"}, "volme", "volume"),
        ({"suppress_fields": {"artcle": ["volume"]}}, "artcle", "article"),
        ({"bibstring": {"andother": "etc."}}, "andother", "andothers"),
    ],
)
def test_a_likely_typo_in_an_option_gets_a_line_of_information(style, options, typo, name):
    [problem] = resolve_page(BIB, listing(), style=style, options=options).problems
    assert problem.info
    assert f"{typo!r} in {next(iter(options))}" in problem.message
    assert problem.message.endswith(f"did you mean {name!r}?")


def test_likely_typos_in_field_formats_are_found_on_both_sides_of_the_dot():
    options = {"field_formats": {"artcle.titel": "emph", "book.titl": "emph"}}
    hints = [message.split()[-1] for message in messages(resolve_page(BIB, options=options))]
    assert "'article'?" in hints and "'title'?" in hints


@pytest.mark.parametrize(
    "options",
    [
        {"bibstring": {"langwelsh": "Welsh", "fromwelsh": "from the Welsh", "group_book": "B"}},
        {"suppress_fields": {"recipe": ["ingredients"], "*": ["journal"]}},
    ],
)
def test_a_users_own_names_are_not_taken_for_typos(options):
    assert messages(resolve_page(BIB, listing(), options=options)) == []


@pytest.mark.parametrize("style", BUILT_IN)
def test_a_built_in_style_has_nothing_that_looks_like_a_typo(style):
    assert messages(resolve_page(BIB, listing(), style=style)) == []


def test_use_prefix_has_no_effect_in_a_pybtex_style():
    options = {"use_prefix": True}
    [problem] = resolve_page(BIB, listing(), style="pybtex:plain", options=options).problems
    assert problem.info and "'use_prefix' has no effect" in problem.message


def test_entries_without_a_label_do_not_share_one():
    bare = bib(first="year = 2020", second="year = 2021")
    items = [bare, cite("first"), cite("second"), listing()]
    reported = messages(resolve_page(*items, style="biblatex-authortitle"))
    assert not [message for message in reported if "label" in message]
