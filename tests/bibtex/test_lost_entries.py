"""No entry or field vanishes in silence, and a warning names the real cause."""

import gzip

import pytest
from bibtools import all_problems, library, saved, work

BEFORE = "@book{before,\n  title = {First}\n}\n"
FIELDS = "\n  author = {Ash, Ruth},\n  title = {Tides},\n}\n"
AFTER = "@book{after, title = {Last}}\n"
WHOLE = {"author": "Ash, Ruth", "title": "Tides"}
NEIGHBOURS = [
    BEFORE,
    "@book(before,\n  title = {First}\n)\n",
    "@book{before, title = {First}} % A remark\n\nSome prose.\n",
    "@book{before,\n  title = {First}\n},\n",
    "@book{before,}\n@string{s = {S}}\n\n",
    "@book{before,}\n@comment{x}\n\n",
    "@book{before,}\n% @book{old,\n% title = {Old}\n% }\n",
]


def only_problem(database):
    [problem] = all_problems(database)
    assert (problem.kind, problem.info) == ("bib_syntax", False)
    return problem.location.line, problem.message


@pytest.mark.parametrize("before", NEIGHBOURS)
@pytest.mark.parametrize(
    ("head", "type", "cause"),
    [
        ("@articlek1,", "article", "lacks '{'"),
        ("@article[k1,", "article", "lacks '{'"),
        ("@article\nk1,", "article", "lacks '{'"),
        ("@article{{k1,", "article", "'{' too many"),
        ("＠article{k1,", "article", "wide sign"),
        ("@{k1,", "misc", "has no type"),
    ],
)
def test_a_damaged_head_is_mended(before, head, type, cause):
    database = library(before + head + FIELDS + AFTER)
    line, message = only_problem(database)
    assert (line, cause in message) == (before.count("\n") + 1, True)
    assert database.keys() == ["before", "k1", "after"]
    assert (database.find("k1").type, dict(database.find("k1").fields)) == (type, WHOLE)


@pytest.mark.parametrize("before", NEIGHBOURS)
@pytest.mark.parametrize(
    ("head", "lines", "cause"),
    [
        ("article{k,", 1, "entry 'k' lacks '@'"),
        ("2Article(k,", 1, "entry 'k' lacks '@'"),
        ("@whatk,", 1, "does not start an entry"),
        ("{k,", 2, "'author' is outside any entry"),
        ("", 2, "'author' is outside any entry"),
    ],
)
def test_an_entry_that_cannot_be_read_is_named(before, head, lines, cause):
    database = library(before + head + FIELDS + AFTER)
    line, message = only_problem(database)
    assert (line, cause in message) == (before.count("\n") + lines, True)
    assert database.keys() == ["before", "after"]


def test_a_list_of_names_without_its_opening_brace():
    database = library("@book{k," + FIELDS.replace("{Ash", "Ash") + AFTER)
    assert (only_problem(database)[0], dict(database.find("k").fields)) == (2, WHOLE)


def test_each_of_several_lost_entries_is_named():
    database = library(f"book{{a,{FIELDS}book{{b, year = 1}}\n@bookc,{FIELDS}@book{{{{d,{FIELDS}")
    assert [problem.location.line for problem in all_problems(database)] == [1, 5, 6, 10]
    assert database.keys() == ["c", "d"]


@pytest.mark.parametrize(
    "text",
    [
        "%@book{k," + FIELDS,
        "% book{k," + FIELDS,
        "@comment{book{k," + FIELDS + "}\n",
        "@comment{k," + FIELDS,
        "@Comment book{k," + FIELDS,
        "@comment\nbook{k," + FIELDS,
        'To name the kind, write\ntype = "Letter"\nin the entry.\n',
        "Title\n=======\nwith {braces}, x = {1},\nand @someone, too\n<<<<<<<<<<<<\n",
    ],
)
def test_what_was_put_aside_is_no_fault(text):
    database = library(BEFORE + text + AFTER)
    assert (database.keys(), all_problems(database)) == (["before", "after"], [])


@pytest.mark.parametrize("invisible", "\u200b\u200e\u2060\xad\ufeff\u202a")
def test_invisible_characters_in_syntax(invisible):
    pattern = "|@|art|icle|{|k|1|,|\n |aut|hor| |=| |{Ash, Ruth}|,\n title = |s|\n|}|\n"
    pieces = pattern.split("|")
    for cut in range(1, len(pieces)):
        text = "".join(pieces[:cut]) + invisible + "".join(pieces[cut:])
        database = library(f"@string{{{invisible}s = {{Tides}}}}\n{text}{AFTER}")
        assert (database.keys(), all_problems(database)) == (["k1", "after"], []), text
        found = database.find(f"k1{invisible}".strip("\ufeff"))
        assert (found.type, dict(found.fields)) == ("article", WHOLE), text


def test_invisible_characters_in_a_value_stay():
    assert library("@book{k, title = {می\u200cرود}}").find("k").fields["title"] == "می\u200cرود"


@pytest.mark.parametrize("marks", ["“”", "„“", "””", "‘’", "«»", '"”', '“"'])
@pytest.mark.parametrize("gap", ["\n  ", " "])
def test_curly_quotation_marks(marks, gap):
    author, title = (marks[0] + value + marks[1] for value in WHOLE.values())
    database = library(f"@book{{k,\n author = {author},{gap}title = {title}}}\n{AFTER}")
    line, message = only_problem(database)
    assert (line, "curly quotation marks" in message, "use braces" in message) == (2, True, True)
    assert dict(database.find("k").fields) == WHOLE


def conflict(ours, theirs):
    return f"<<<<<<< HEAD\n{ours}\n=======\n{theirs}\n>>>>>>> topic\n"


@pytest.mark.parametrize(
    ("text", "line", "titles"),
    [
        ("@book{k, title = {Long\n" + conflict("ours", "theirs") + "end}}\n", 2, ["Long ours end"]),
        ("@book{k,\n" + conflict("title = {A},", "title = {B},") + "}\n", 2, ["A"]),
        ("@book{k,\n" + conflict("title = {A},\n||||||| base\nx = {", "") + "}\n", 2, ["A"]),
        (conflict("@book{a, title = {A}}", "@book{b, title = {B}}"), 1, ["A", "B"]),
        (conflict("@book{a,\n title = {A}", "@book{b,\n title = {B}") + "}\n", 1, ["A", "B"]),
        (conflict("@book{a, title = {A}}", "@book{a, title = {B}}"), 1, ["A"]),
        (conflict("", "@book{b, title = {B}}"), 1, ["B"]),
        ("@book{k, title = {A\n>>>>>>> topic\n}}\n", 2, ["A"]),
    ],
)
def test_merge_conflicts(text, line, titles):
    database = library(text + AFTER)
    found, message = only_problem(database)
    assert (found, message.startswith("unresolved merge conflict")) == (line, True)
    keys = database.keys()
    assert [database.find(key).plain("title") for key in keys] == [*titles, "Last"]
    assert database.find("after").location.line == text.count("\n") + 1


RIS = "TY  - JOUR\nAU  - Ash, Ruth\nAD  - ruth@example.org\nER  - \n"
PAGE = "<!DOCTYPE html>\n<style>\n@media (width: 6px) { a {b:0} }\n@font-face{c:d}\n</style>\n"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (RIS.encode(), "is RIS"),
        (("Provider: A Press\r\n\r\n" + RIS).encode("utf-16"), "is RIS"),
        (b"%0 Journal Article\n%A Ash, Ruth\n%T Tides\n", "is EndNote"),
        (b"\nPMID- 123\nTI  - Mar\xe9es \x81\n", "is MEDLINE"),
        (b"{\\rtf1\\ansi\n\\f0 @book\\{k,\\\n title = \\{Tides\\}\\\n\\}}", "is RTF"),
        (PAGE.encode(), "is HTML"),
        (b'<?xml version="1.0"?>\n<records><a>@b{c}</a></records>', "is XML"),
        (b'[\n  {"id": "k", "note": "@book{k, title = {T},\\n}"}]', "is JSON"),
        (gzip.compress(BEFORE.encode(), mtime=0), "is a gzip archive"),
        (b"PK\3\4\0\0" + BEFORE.encode(), "is a zip archive"),
        (b"%PDF-1.7\n%\xe2\xe3\n", "is a PDF"),
        (b"version https://git-lfs.github.com/spec/v1\nsize 12\n", "git lfs pull"),
        (b"\\begin{thebibliography}{9}\n\\bibitem{k} Ash.\n", "typeset in LaTeX"),
        (b"Author,Mail\nAsh,ruth@example.org\n", "text but no entries"),
    ],
)
def test_other_formats_are_named(tmp_path, data, words):
    database = saved(tmp_path, data)
    line, message = only_problem(database)
    assert (line, words in message, database.keys()) == (1, True, [])


def test_a_page_that_quotes_entries(tmp_path):
    database = saved(tmp_path, f"{PAGE}<pre>\n{BEFORE}</pre>".encode())
    assert ("is HTML" in only_problem(database)[1], database.keys()) == (True, ["before"])


def test_ris_between_entries():
    database = library(BEFORE + RIS + RIS + AFTER)
    line, message = only_problem(database)
    assert (line, "is RIS" in message, database.keys()) == (4, True, ["before", "after"])


@pytest.mark.parametrize(
    "unit",
    [
        "book{k#, title = {T}}\n",
        "@bookk#,\n title = {T\n",
        " title = {T#},\n",
        "@book{k#, title = “T”}\nprose\n",
        conflict("@book{a#,", "@book{b#,") + "}\n",
    ],
)
def test_work_is_linear(unit):
    def read(count):
        all_problems(library("".join(unit.replace("#", str(n)) for n in range(count))))

    read(2)
    assert work(read, 400) < 4.6 * work(read, 100)


@pytest.mark.parametrize("key", ["k", "müller"])
def test_a_remark_after_the_closing_brace_hides_no_later_text(key):
    [problem] = library(f"@book{{{key}, title = {{T}}}} checked\nTY  - JOUR\n").problems()
    assert (problem.location.line, "is RIS" in problem.message) == (2, True)
