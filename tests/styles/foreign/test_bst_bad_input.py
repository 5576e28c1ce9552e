"""Input that BibTeX itself stumbles over, in a .bst file or in the entries that it is given."""

from pathlib import Path

import pytest
from styletools import Run

from sphinxcontrib_refsection.problems import SettingError
from sphinxcontrib_refsection.styles.registry import find_style

TIDES = "@book{tides, author = {Ash, Nora}, title = {Tides}, year = 2020}"
LAST_COMMAND = "EXECUTE {close}"
ITEM = r'"\bibitem{" cite$'
JOURNAL = """journal empty$ 'skip$ { ", " journal * write$ } if$"""


@pytest.mark.parametrize(
    "end", ["\n\\endinput\n%% {End}", " \\endinput", "\n\x1a", "\nThe end.", "\n\\endinput\n\nSORT"]
)
def test_stray_words_after_the_last_command(style_file, end):
    run = Run(TIDES, style_file("small.bst", (LAST_COMMAND, LAST_COMMAND + end)))
    assert (run.references, run.problems) == (["N. Ash, Tides, 2020."], [])


def test_a_misspelt_last_command_is_refused(style_file):
    with pytest.raises(SettingError, match="in line 37: BST command expected"):
        find_style(style_file("small.bst", (LAST_COMMAND, "EXECUT {close}")), {}, Path())


@pytest.mark.parametrize(
    ("journal", "printed"),
    [
        ("%%CITATION = ARXIV:1806.00000;%%", ""),
        ("%CITATION = X;", ""),
        ("Fens %%CITATION = X;%%", "Fens, "),
        ("% of 5% Fens", "% of 5% Fens, "),
    ],
)
def test_a_comment_in_a_field(style_file, journal, printed):
    run = Run(TIDES.replace("year", f"journal = {{{journal}}}, year"), style_file("small.bst"))
    assert (run.references, run.problems) == ([f"N. Ash, Tides, {printed}2020."], [])


@pytest.mark.parametrize("key", ["a%b", "a%20b", "a#b", "a\\b", "a]b", "a$b", "a~b^c&d_e"])
def test_signs_in_a_key(style_file, key):
    bib = TIDES.replace("tides", key)
    bib += f"@misc{{part, author = {{Berg, O}}, title = {{Ice}}, crossref = {{{key}}}}}"
    run = Run(bib, style_file("small.bst", (ITEM, r'"\bibitem[" cite$ * "]{" * cite$')))
    assert (run.labels, run.problems) == ([f"[{key}]", "[part]"], [])
    assert run.references == ["N. Ash, Tides, 2020.", f"O. Berg, Ice, in [{key}], 2020."]


def test_a_given_name_with_a_hyphen_has_no_particle(style_file):
    names = '"Jean-luc Ash" #1 "{ff}|{vv}|{ll}" format.name$ write$'
    run = Run(TIDES, style_file("small.bst", (JOURNAL, names)))
    assert "Jean-luc||Ash" in run.reference()


def test_only_the_styles_warnings_about_empty_fields_are_shown(style_file):
    warn = '"odd pages in " cite$ * warning$ "empty note in " cite$ * warning$'
    [problem] = Run(TIDES, style_file("small.bst", (JOURNAL, warn))).problems
    assert "'tides' has no note" in problem.message


def test_no_word_dangles_before_a_missing_field(style_file):
    path = style_file("small.bst", (JOURNAL, '", in " journal * write$'))
    run = Run(TIDES.replace("book", "conference"), path)
    assert run.references == ["N. Ash, Tides, 2020."]
    [problem] = run.problems
    assert "'tides' has no journal" in problem.message


def test_a_value_before_a_missing_field_is_kept(style_file):
    path = style_file("small.bst", (JOURNAL, '", " title * " " * journal * write$'))
    assert Run(TIDES, path).references == ["N. Ash, Tides, Tides , 2020."]


MANY = "".join(
    f"@misc{{k{n}, author = {{Ash, Ruth}}, title = {{T{n:03}}}, year = 2020}}" for n in range(80)
)
LETTERS = [*"abcdefghijklmnopqrstuvwxyz"]
LETTERS += [first + second for first in "abc" for second in LETTERS][:54]


@pytest.mark.parametrize(
    "code",
    ["count #0 = { #97 } { count #1 + } if$ 'count := count", "count #1 + 'count := count #96 +"],
)
def test_letters_past_z_in_a_bst_file(style_file, code):
    item = rf'"\bibitem[Ash20" {code} int.to.chr$ * "]{{" * cite$'
    run = Run(MANY, style_file("small.bst", (ITEM, item), ("STRINGS", "INTEGERS {count} STRINGS")))
    assert (run.labels, run.problems) == ([f"[Ash20{letter}]" for letter in LETTERS], [])


def test_a_style_may_still_write_a_brace_by_its_code(style_file):
    path = style_file("small.bst", (ITEM, r'"\bibitem" #123 int.to.chr$ * cite$'))
    assert Run(TIDES, path).references == ["N. Ash, Tides, 2020."]


def test_letters_past_z_in_pybtex():
    assert Run(MANY, "pybtex:alpha").labels == [f"[Ash20{letter}]" for letter in LETTERS]


@pytest.mark.parametrize(
    ("latex", "printed"),
    [
        (r"a. \BibDash \newblock b", "a. — b"),
        (r"{\urlstyle{rm}\nolinkurl{a/b}}", "a/b"),
        (r"\hrefurl{https://example.org}{Fens}", "Fens"),
        (r"\dinatlabel{Ash 2020}\bsc{Ash}", "Ash"),
        (r"\ifshowURL {a}\fi", "a"),
        (r"\og Fens\fg{}", "« Fens »"),
    ],
)
def test_commands_of_the_packages_that_styles_are_written_for(style_file, latex, printed):
    run = Run(TIDES, style_file("small.bst", (JOURNAL, f'", {latex}" write$')))
    assert (run.references, run.problems) == ([f"N. Ash, Tides, {printed}, 2020."], [])
