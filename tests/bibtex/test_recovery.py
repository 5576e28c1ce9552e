"""A syntax error gives one warning with its line and its fix, and loses as little as possible."""

import logging

import pytest
from bibtools import all_problems, entry, library, problems_of

from sphinxcontrib_refsection import limits
from sphinxcontrib_refsection.bibtex.source import read_file

FILE = """@book{before, title = {First}}

@book{k,
  author = {Ash, Ana},
  title = {Salt {DNA} marshes},
  year = {2020}
}

@book{after,
  title = {Last}
}
"""
WHOLE = {"author": "Ash, Ana", "title": "Salt DNA marshes", "year": "2020"}


@pytest.mark.parametrize(
    ("sound", "damaged", "line", "message"),
    [
        ("marshes},", "marshes,", 5, "unclosed '{' in the field 'title'"),
        ("{DNA}", "{DNA", 5, "unclosed '{' in the field 'title'"),
        ("{Salt {DNA}", "{{Salt {DNA", 5, "unclosed '{' in the field 'title'"),
        ("{2020}", "{2020", 6, "unclosed '{' in the field 'year'"),
        ("{2020}\n}", "{2020}\n", 3, "never closed; end it with '}'"),
        ("{DNA}", "DNA}", 5, "'}' too many"),
        ("{Salt", "Salt", 5, "'}' too many"),
        ("marshes},", "marshes}},", 5, "'}' too many"),
        ("marshes},", "marshes}", 5, "lacks a comma after the field 'title'"),
        ("marshes},", "marshes};", 5, "lacks a comma after the field 'title'"),
        ("marshes},\n", "marshes}", 5, "lacks a comma after the field 'title'"),
        ("{k,", "{k", 3, "lacks a comma after its key"),
        ("{k,\n", "{k", 3, "lacks a comma after its key"),
        ("{k,", " k,", 3, "lacks '{' before its key"),
        ("title = {Salt", "title {Salt", 5, "lacks '=' after 'title'"),
        ("{Salt {DNA} marshes}", '"Salt {DNA} marshes', 5, "unclosed '\"'"),
        ("{Ash, Ana}", "Ash Ana", 4, "put all of its value in braces"),
        ("  year", "  oops, what\n  year", 6, "where a field should be"),
        ("  year", "  title = {Again},\n  year", 6, "repeats the field 'title'"),
        ("  year", "  note = nowhere,\n  year", 6, "undefined @string 'nowhere'"),
    ],
)
def test_one_fault_gives_one_warning(sound, damaged, line, message, capsys, caplog):
    caplog.set_level(logging.DEBUG)
    database = library(FILE.replace(sound, damaged))
    [problem] = all_problems(database)
    assert (problem.kind, str(problem.location)) == ("bib_syntax", f"refs.bib:{line}")
    assert "'k'" in problem.message
    assert message in problem.message
    assert database.keys() == ["before", "k", "after"]
    assert database.find("after").plain("title") == "Last"
    expected = WHOLE | ({"author": "Ash Ana"} if damaged == "Ash Ana" else {})
    assert {field: database.find("k").plain(field) for field in WHOLE} == expected
    assert (capsys.readouterr(), caplog.records) == (("", ""), [])


@pytest.mark.parametrize("between", ["\n", " "])
def test_an_unclosed_brace_in_an_entry_on_one_line(between):
    database = library(f"@book{{a, title = {{Salt, year = 2020}}{between}@book{{b, title = {{B}}}}")
    assert dict(database.find("a").fields) == {"title": "Salt", "year": "2020"}
    assert database.find("b").plain("title") == "B"
    assert len(all_problems(database)) == 1


def test_an_unclosed_brace_is_known_without_reading_the_entry():
    assert len(library(FILE.replace("{DNA}", "{DNA")).problems()) == 1
    assert library(FILE.replace("marshes},", "marshes}")).problems() == []


def test_a_later_surplus_brace_does_not_close_an_earlier_entry():
    database = library(FILE.replace("{First}", "{First").replace("{Last}", "{Last}}"))
    assert database.keys() == ["before", "k", "after"]


def test_a_file_that_is_cut_short():
    database = library(FILE[: FILE.index("marshes")])
    assert database.find("k").plain("title") == "Salt DNA"
    assert len(all_problems(database)) == 1


def test_quotation_marks_inside_quotation_marks():
    reference = entry('title = "The "best" M\\"uller",\nyear = 2020')
    assert (reference.plain("title"), reference.plain("year")) == ('The "best" Müller', "2020")
    assert len(problems_of(reference)) == 1


def test_an_escaped_brace_without_a_partner_is_kept():
    assert entry(r"title = {The set \{ alone}," + "\nyear = 1").plain("title") == "The set { alone"


@pytest.mark.parametrize("head", ["@book{,", "@book{"])
def test_an_entry_without_a_key(head):
    database = library(f"{head}\n title = {{T}}}}\n@book{{b,}}")
    assert database.keys() == ["b"]
    assert ["has no key" in problem.message for problem in database.problems()] == [True]


def test_the_first_of_two_entries_wins():
    database = library("@book{k, title = {One}}", "\n@book{k, title = {Two}}\n@book{more,}")
    [problem] = database.problems()
    assert (problem.kind, str(problem.location)) == ("duplicate_key", "refs2.bib:2")
    assert "refs.bib:1" in problem.message
    assert (database.keys(), database.find("k").plain("title")) == (["k", "more"], "One")


def test_the_same_entry_twice_is_no_fault():
    database = library('@book{k, title = {One}, year = 1}\n@BOOK{k,\n year = "1", title = {One}}')
    assert database.problems() == []


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("@string{a = {x}", "never closed"),
        ("@string{a {x}}", "lacks '='"),
        ("@string{a = b}", "undefined @string 'b'"),
        ("@string{a = b}\n@string{b = {x}}", "before it is defined"),
        ('@preamble{"\\def\\x{"}', "malformed"),
    ],
)
def test_broken_commands(command, message):
    database = library(command + "\n@book{k, title = {T}}")
    [problem] = all_problems(database)
    assert (problem.location.line, message in problem.message) == (1, True)
    assert database.find("k").plain("title") == "T"


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with open(tmp_path / "huge.bib", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    resource = read_file(tmp_path / "huge.bib", "huge")
    assert ([problem.kind for problem in resource.problems], resource.text) == (["limit"], "")


def test_a_field_past_the_limit_is_left_out():
    reference = entry("title = {" + "x" * (limits.FIELD_LENGTH + 1) + "}, year = 2020")
    assert dict(reference.fields) == {"year": "2020"}
    assert [problem.kind for problem in problems_of(reference)] == ["limit"]


def test_strings_that_multiply_give_one_warning():
    doubling = "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(80))
    database = library("@string{s0 = {ha}}\n" + doubling + "@book{k, title = s80, year = 2020}")
    assert [problem.kind for problem in all_problems(database)] == ["limit"]
    assert dict(database.find("k").fields) == {"year": "2020"}


@pytest.mark.parametrize(("depth", "kinds"), [(100, []), (101, ["limit"]), (5000, ["limit"])])
def test_depth_of_braces(depth, kinds):
    reference = entry("title = {" + "\\emph{" * depth + "deep" + "}" * depth + "}")
    assert reference.plain("title") == "deep"
    assert [problem.kind for problem in problems_of(reference)] == kinds


@pytest.mark.parametrize(("count", "kinds"), [(limits.NAMES, []), (limits.NAMES + 1, ["limit"])])
def test_number_of_names(count, kinds):
    reference = entry("author = {" + " and ".join(["Ash, A."] * count) + "}")
    names = reference.names("author")
    assert (len(names), names.others) == (limits.NAMES, bool(kinds))
    assert [problem.kind for problem in problems_of(reference)] == kinds


def test_type_of_two_words_is_read_by_its_last():
    found = library("Mail me @home now{really}.\n@Journal Article{a,\n title = {Reeds}}")
    assert [(key, found.find(key).type) for key in found.keys()] == [("a", "article")]  # noqa: SIM118
