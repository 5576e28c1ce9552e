import pytest

from sphinxcontrib_refsection.text.punctuation import (
    COMMA,
    SPACE,
    auto_capital,
    finish,
    mark,
    prose,
    separated,
    unpunctuated,
)
from sphinxcontrib_refsection.text.rich import EMPTY, Text, concat, emph, link, quote, span

QUOTES = ("“", "”", "‘", "’")
STOP = mark(". ")


def finished(*pieces, **settings):
    return str(finish(concat(*pieces), QUOTES, **settings))


@pytest.mark.parametrize(
    ("before", "separator", "expected"),
    [
        ("Fens", STOP, "Fens. Page"),
        ("Fens", COMMA, "Fens, page"),
        ("Fens?", STOP, "Fens? Page"),
        ("Fens?", COMMA, "Fens?, page"),
        ("Alder Inc.", STOP, "Alder Inc. Page"),
        ("Alder Inc.", COMMA, "Alder Inc., page"),
        (prose("The end."), COMMA, "The end. Page"),
        (quote("Why?"), STOP, "“Why?” Page"),
        (quote("Fens"), STOP, "“Fens”. Page"),
        ("Why (not?)", STOP, "Why (not?) Page"),
        (concat("(", "n.d.", ")"), STOP, "(n.d.). Page"),
        ("Fens:", STOP, "Fens: page"),
        (span("math", "n!", "n!"), STOP, "n!. Page"),
        (unpunctuated("—"), COMMA, "— page"),
        ("Fens?", mark(". ", "."), "Fens?. Page"),
        ("Fens", mark(" | "), "Fens | page"),
    ],
)
def test_a_mark_and_the_capital_after_it_depend_on_what_precedes(before, separator, expected):
    assert finished(before, separator, auto_capital("page")) == expected


def test_the_last_of_several_marks_wins_and_none_comes_first():
    assert finished(COMMA, "a", STOP, COMMA, "b", STOP, SPACE, "c", COMMA) == "a, b c"


def test_a_colon_outlives_a_stop_unless_nothing_follows():
    assert finished("In", mark(": "), STOP, "a") == "In: a"
    assert finished("In", mark(": "), stop=True) == "In."


def test_only_terms_get_capitals():
    assert finished(auto_capital("in"), STOP, "von Berg", capital=True) == "In. von Berg"


def test_the_final_stop_is_not_doubled_or_added_to_nothing():
    assert [finished(end, stop=True) for end in ("a", "a?", "a.", "")] == ["a.", "a?", "a.", ""]


def test_nested_quotations_alternate():
    assert finished(quote(concat("a ", quote(concat("b ", quote("c")))))) == "“a ‘b “c”’”"


def test_punctuation_can_go_inside_quotation_marks():
    pieces = (quote(link("a", "https://a.example")), COMMA, quote("b"), mark(": "), quote("c"))
    assert finished(*pieces, stop=True, inside_quotes=True) == "“a,” “b”: “c.”"
    assert finished(quote("a"), inside_quotes=True) == "“a”"


def test_marks_stay_outside_fonts():
    text = finish(separated(STOP, [emph("a"), None, EMPTY, "b", 0]), QUOTES, stop=True)
    assert text == Text("", (emph("a"), ". b. 0."))
