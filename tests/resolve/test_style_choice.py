"""Which style a refsection gets, and what becomes of wrong names and options."""

import pytest
from resolvetools import HERE, bib, citations, cite, listing, messages, opening, resolve_page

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
