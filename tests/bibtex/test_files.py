"""However a file was saved or laid out, it reads as the clean one does."""

import codecs
import unicodedata

import pytest
from bibtools import all_problems, library, problems_of, saved

from sphinxcontrib_refsection.bibtex.source import read_file, read_text
from sphinxcontrib_refsection.library import Library
from sphinxcontrib_refsection.problems import Location

CLEAN = """@string{tide = {Tide Letters}}

@article{müller:2020/a+b.c,
  author = {Müller, Zoë},
  title = {Œuvres – “marées”},
  journal = tide,
  year = 2020
}

@book{second,
  title = {Salt}
}
"""
EXPECTED = {
    "müller:2020/a+b.c": (
        "article",
        {
            "author": "Müller, Zoë",
            "title": "Œuvres – “marées”",
            "journaltitle": "Tide Letters",
            "year": "2020",
        },
    ),
    "second": ("book", {"title": "Salt"}),
}


def contents(database):
    keys = database.keys()
    return {key: (database.find(key).type, dict(database.find(key).fields)) for key in keys}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_marked_encodings_and_line_ends(tmp_path, encoding, line_end):
    database = saved(tmp_path, CLEAN.replace("\n", line_end).encode(encoding))
    assert contents(database) == EXPECTED
    assert all_problems(database) == []
    assert database.find("second").location.line == 10


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (CLEAN.encode("cp1252"), "Windows-1252"),
        (CLEAN.encode("utf-16-le"), "UTF-16LE"),
        (CLEAN.encode("utf-16-be"), "UTF-16BE"),
        (CLEAN.encode().replace("ë".encode(), b"\xeb"), "UTF-8 mixed with Windows-1252"),
        (b"% Encoding: UTF-8\n" + CLEAN.encode("cp1252"), "Windows-1252"),
    ],
)
def test_a_guess_is_named_at_info_level(tmp_path, data, name):
    database = saved(tmp_path, data)
    assert contents(database) == EXPECTED
    [problem] = database.problems()
    assert (problem.kind, problem.info) == ("encoding", True)
    assert f"read as {name};" in problem.message


def test_declared_and_forced_encodings(tmp_path):
    data = "@book{k, title = {Žluťoučký}}".encode("iso-8859-2")
    for database in (
        saved(tmp_path, b"% Encoding: ISO-8859-2\n" + data),
        saved(tmp_path, data, "l2"),
    ):
        assert database.find("k").plain("title") == "Žluťoučký"
        assert database.problems() == []


@pytest.mark.parametrize(("encoding", "line"), [("ascii", 3), ("no-such", 0), ("hex", 0)])
def test_a_wrong_forced_encoding_warns_and_loses_nothing(tmp_path, encoding, line):
    database = saved(tmp_path, CLEAN.encode(), encoding)
    assert contents(database) == EXPECTED
    [problem] = database.problems()
    assert (problem.kind, problem.info, problem.location.line) == ("encoding", False, line)


LAYOUTS = {
    "decomposed": unicodedata.normalize("NFD", CLEAN),
    "no-break spaces": CLEAN.replace("  ", "\xa0\xa0").replace(" = ", "\xa0=\xa0"),
    "prose": "Ask ana@example.org (or me@home{x}).\n" + CLEAN.replace("\n\n", "\nMore }, 5%\n"),
    "capitals": CLEAN.replace("article", "ARTICLE").replace("title", "Title").replace("= t", "= T"),
    "parentheses": CLEAN.replace("article{", "article(").replace("2020\n}", "2020\n)"),
    "spaces in the head": CLEAN.replace("@book{second,", "  @ book {\n second ,"),
    "commented fields": CLEAN.replace("  year", "  % note = {open,\n%year = 1999,\n  year"),
    "comments at line ends": CLEAN.replace(",\n", ", % it's {so\n"),
    "commented entry": CLEAN + "% @book{third,\n%  title = {No}}\n%@book{x,\n title = {No}\n}\n",
    "commented head": CLEAN + "%@book{third,\n  note = {No},\n  year = 1}\n",
    "@comment": "@Comment{\n@book{third, title = {No}}\n@book{fourth,}\n}\n" + CLEAN,
    "unclosed @comment": "@comment{ {\n" + CLEAN,
    "bare @comment": "@comment this line\n" + CLEAN,
    "one line": " ".join(CLEAN.split()),
    "trailing commas": CLEAN.replace("\n}", ",,\n},"),
    "quotation marks": CLEAN.replace("{Salt}", '"Sa" # {l} # "t"'),
    "wrapped": CLEAN.replace("Müller, Zoë", "\n\tMüller,\n     Zoë "),
    "joined files": CLEAN.replace("@book", codecs.BOM_UTF8.decode() + "@book") + "\x1a",
    "empty fields": CLEAN.replace("  year", '  note = {},\n  isbn = " ",\n  url = ,\n  year'),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout):
    database = library(LAYOUTS[layout])
    assert contents(database) == EXPECTED
    assert all_problems(database) == []


@pytest.mark.parametrize(
    "value",
    ["see\n@book{inner,\n title = {x}}\n there", "a @book{inner, title = {x}} b", r"C:\dir\\"],
)
@pytest.mark.parametrize("pattern", ["{%s}", '"%s"'])
def test_values_that_look_like_syntax(value, pattern):
    database = library(f"@commentary{{k,\n note = {pattern % value},\n year = 1}}\n@book{{b,}}")
    assert database.keys() == ["k", "b"]
    assert dict(database.find("k").fields) == {"note": " ".join(value.split()), "year": "1"}
    assert all_problems(database) == []


@pytest.mark.parametrize("key", ["Ash(2020)", "10.1/a=b", 'M{\\"u}ller', "李:2020", "a b", "a@b"])
def test_odd_keys(key):
    database = library(f"@book{{{key},\n title = {{T}}}}")
    assert database.keys() == [key]
    assert database.find(key).plain("title") == "T"
    assert all_problems(database) == []


def test_strings_hold_in_order_across_files():
    database = library(
        '@string{p = "One"} @string(q = p # " More")\n@book{a, publisher = p}',
        "@book{b, publisher = q}\n@string{P = {Two}}\n@book{c, publisher = p, journal = jacm}",
    )
    assert [database.find(key).plain("publisher") for key in "abc"] == ["One", "One More", "Two"]
    assert database.find("c").plain("journal") == "Journal of the ACM"
    assert [database.find(key).source for key in "ab"] == ["refs.bib", "refs2.bib"]
    assert [database.find(key).serial for key in "abc"] == [1, 2, 3]


@pytest.mark.parametrize("name", ["absent.bib", "", "nul\0.bib"])
def test_an_unreadable_file_is_one_problem(tmp_path, name):
    [problem] = read_file(tmp_path / name, "refs").problems
    assert problem.kind == "missing_file"
    assert tmp_path.name in problem.message


def test_a_file_in_another_format(tmp_path):
    [problem] = saved(tmp_path, b"TY  - JOUR\nTI  - Salt\nER  -\n").problems()
    assert "no entries" in problem.message
    assert saved(tmp_path, b"% Nothing yet\n\n").problems() == []


def test_lines_count_from_the_start_of_embedded_text():
    text = "%" * 9000 + "\n\n@book{k,\n title = nowhere}"
    reference = Library([read_text(text, "", Location("page.rst", 20))]).find("k")
    assert reference.location == Location("page.rst", 22)
    assert problems_of(reference)[0].location == Location("page.rst", 23)
