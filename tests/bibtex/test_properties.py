"""What holds for every file, not just for the examples."""

import pybtex.database
import pytest
from bibtools import all_problems, library, problems_of, read_everything, work
from hypothesis import given, settings
from hypothesis import strategies as st

from sphinxcontrib_refsection.bibtex.fields import scan_fields, split_fields

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def joined(pieces, most=25):
    return st.lists(st.sampled_from(pieces), max_size=most).map("".join)


SYNTAX = [*'{}{}()"",,==#%\\\n\n $', "title", "a", "1", " and ", "\n}", "x = {", ", y = "]
words = joined(["Salt", " ", "\n ", "é", "50%", ",", "=", "#", "a@b", r"\'e", "(", ")"], 6)
balanced = st.recursive(
    words, lambda inner: st.tuples(words, inner, words).map("%s{%s}%s".__mod__), max_leaves=4
)
pieces = st.one_of(
    balanced.map("{%s}".__mod__), balanced.map('"%s"'.__mod__), st.sampled_from(["12", "may", "s"])
)
values = st.lists(pieces, min_size=1, max_size=2).map(" # ".join)
bodies = st.builds(
    lambda fields, gap, comma: "".join(f",{gap}{n} = {v}" for n, v in fields.items()) + comma + "}",
    st.dictionaries(st.sampled_from(["title", "NOTE", "x-1", "pages"]), values, min_size=1),
    st.sampled_from(["\n  ", " ", ""]),
    st.sampled_from(["", ",\n", "\n"]),
)
STRING = "@string{s = {S }}\n"


@seeded
@given(joined([*SYNTAX, "@a{", "\n@a{k,", "@string{", "@comment{", "@preamble{", "crossref=k"], 40))
def test_reading_never_raises_and_warnings_are_single_lines(text):
    database = library(text)
    for key in list(database.keys()):
        read_everything(database.find(key))
    for problem in all_problems(database):
        assert "\n" not in problem.message
        assert 1 <= problem.location.line <= text.count("\n") + 1


@seeded
@given(st.lists(bodies, min_size=3, max_size=3), st.data())
def test_damage_stays_in_its_entry(three, data):
    entries = [f"@book{{k{number}{body}\n" for number, body in enumerate(three)]
    sound = library(STRING + "".join(entries))
    start = data.draw(st.integers(0, len(entries[1]) - 1))
    stop = data.draw(st.integers(start, len(entries[1]) - 1))
    entries[1] = entries[1][:start] + data.draw(joined(SYNTAX, 4)) + entries[1][stop:]
    damaged = library(STRING + "".join(entries))
    for key in "k0", "k2":
        assert dict(damaged.find(key).fields) == dict(sound.find(key).fields)
        assert problems_of(damaged.find(key)) == []


@seeded
@given(bodies)
def test_fields_agree_with_pybtex(body):
    text = f"{STRING}@book{{k{body}"
    theirs = pybtex.database.parse_string(text, "bibtex").entries["k"].fields
    database = library(text)
    assert dict(database.find("k").fields) == {n.lower(): v for n, v in theirs.items() if v}
    assert all_problems(database) == []


capitals = st.lists(
    st.sampled_from(["Ana", "B.", "Jean-Luc", "Öhm", "{Ash Berg}"]), min_size=1, max_size=3
)


@seeded
@given(
    capitals.map(" ".join),
    st.sampled_from(["", "von", "de la"]),
    capitals.map(" ".join),
    st.sampled_from(["{0} {1} {2}", "{1} {2}, {0}", "{1} {2}, Jr., {0}"]),
)
def test_names_agree_with_pybtex(first, particle, last, order):
    typed = order.format(first, particle, last)
    person = pybtex.database.Person(typed)
    parts = person.last_names, person.bibtex_first_names, person.prelast_names, person.lineage_names
    [name] = library(f"@book{{k, author = {{{typed}}}}}").find("k").names("author")
    assert list(name[:4]) == [" ".join(part).replace("{", "").replace("}", "") for part in parts]


@seeded
@given(bodies, st.data())
def test_bibtexparser_splits_what_is_sound_as_the_scanner_would(body, data):
    assert split_fields(body, "}") is not None
    cut = data.draw(st.integers(1, len(body)))
    for text in body, body[:cut] + data.draw(joined(SYNTAX, 2)) + body[cut:]:
        scan = scan_fields(text, 0, len(text), "}")
        if (fields := split_fields(text, "}")) is not None:
            assert (fields, []) == ([field[:2] for field in scan.fields], scan.faults)


@pytest.mark.parametrize(
    "text",
    [
        "@book{k, title = {Tides}, year = 2020}\n% A remark\n",
        '@book(k, title = "Ti" # {des}, title = {Tides},)',
        '@book{k, title = "Tides", note = "M\\"uller {and} a@b.org"}',
    ],
)
def test_a_sound_entry_is_split_by_bibtexparser_alone(text, monkeypatch):
    database = library(text)
    monkeypatch.setattr("sphinxcontrib_refsection.bibtex.index.scan_fields", None)
    assert database.find("k").plain("title") == "Tides"


@pytest.mark.parametrize(
    ("start", "unit"),
    [
        ("", "@book{k#, title = {T}}\n"),
        ("", "@book{k#, title = {T}} "),
        ("", "@book{k#, title = {T\n"),
        ("", "@book{k#, title = {T "),
        ("", '@book(k#, title = "T\n'),
        ("", "@book{k, year = #}\n"),
        ("", "@comment{\n"),
        ("", "@string{s# = {x\n"),
        ("", "@misc{k#, crossref = {k1#}, ids = {i#}}\n"),
        ("@book{k", ",\n f# = {x"),
        ("@book{k", ",\n f = s#"),
        ("@book{k, author = {", "{A#}, B and "),
    ],
)
def test_work_is_linear(start, unit):
    def read(count):
        database = library(start + "".join(unit.replace("#", str(n)) for n in range(count)))
        for key in list(database.keys()):
            database.find(key).names("author")
        all_problems(database)

    read(2)
    assert work(read, 400) < 4.6 * work(read, 100)


def test_indexing_does_not_parse_fields():
    def entries(fields):
        return "".join(f"@book{{k{n}{', f = {x}' * fields}}}\n" for n in range(50))

    library(entries(1))
    assert work(library, entries(40)) == work(library, entries(1))
