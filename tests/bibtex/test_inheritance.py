import pytest
from bibtools import all_problems, library, problems_of

from sphinxcontrib_refsection.model.dates import Date
from sphinxcontrib_refsection.styles.native.label_fields import shared_parents


def child(parent_type, child_type, more=""):
    database = library(
        f"@{parent_type}{{p, title = {{P}}, shorttitle = {{S}}, shorthand = {{H}}, {more}}}\n"
        f"@{child_type}{{c, crossref = {{P}}}}"
    )
    return {name: raw for name, raw in database.find("c").fields.items() if name != "crossref"}


@pytest.mark.parametrize(
    ("parent_type", "child_type", "field"),
    [
        ("proceedings", "inproceedings", "booktitle"),
        ("proceedings", "conference", "booktitle"),
        ("collection", "incollection", "booktitle"),
        ("book", "inbook", "booktitle"),
        ("book", "incollection", "booktitle"),
        ("mvbook", "book", "maintitle"),
        ("mvcollection", "incollection", "maintitle"),
        ("periodical", "article", "journaltitle"),
    ],
)
def test_titles_change_their_names(parent_type, child_type, field):
    assert child(parent_type, child_type) == {field: "P"}


def test_other_pairs_inherit_as_written():
    assert child("misc", "misc", "odd = 1") == {"title": "P", "shorttitle": "S", "odd": "1"}


def test_grandparents_and_authors():
    database = library(
        "@inbook{c, title = {C}, crossref = {b}, year = 1999}\n"
        "@book{b, title = {B}, crossref = {m}, date = {2001-05}}\n"
        "@mvbook{m, title = {M}, author = {Ash}, address = {Oslo}}"
    )
    chapter = database.find("c")
    fields = ("title", "booktitle", "maintitle", "author", "bookauthor", "location")
    assert [chapter.plain(field) for field in fields] == ["C", "B", "M", "Ash", "Ash", "Oslo"]
    assert chapter.date() == Date(1999)


def test_xdata_wins_as_in_biber_and_xref_gives_nothing():
    database = library(
        "@xdata{x, publisher = {Press}, xdata = {y}}\n@xdata{y, location = {Oslo}}\n"
        "@book{p, note = {N}}\n@book{k, xdata = {x}, xref = {p}, publisher = {Own}}"
    )
    assert database.keys() == ["p", "k"]
    reference = database.find("k")
    assert [reference.plain(f) for f in ("publisher", "location", "note")] == ["Press", "Oslo", ""]


def test_a_fault_in_an_inherited_field_is_placed_in_the_parent():
    database = library("@inbook{c, crossref = {p}}\n@book{p,\n title = {\\odd{T}}}")
    assert database.find("c").plain("booktitle") == "T"
    assert [problem.location.line for problem in problems_of(database.find("c"))] == [3]


@pytest.mark.parametrize("field", ["crossref", "xdata", "xref"])
def test_a_missing_parent(field):
    [problem] = all_problems(library(f"@book{{k,\n {field} = {{gone}}}}"))
    assert (problem.kind, problem.location.line) == ("missing_key", 2)


@pytest.mark.parametrize("field", ["crossref", "xdata"])
def test_a_cycle_reads_the_same_whichever_entry_comes_first(field):
    text = f"@misc{{a, {field} = {{b}}, note = {{A}}}}\n@misc{{b, {field} = {{a}}, year = 1}}"
    results = []
    for order in "ab", "ba":
        database = library(text)
        found = {key: database.find(key) for key in order}
        results.append({key: (dict(r.fields), problems_of(r)) for key, r in found.items()})
        assert [problem.kind for problem in set(all_problems(database))] == ["cycle"]
    assert results[0] == results[1]
    assert results[0]["b"][0]["note"] == "A"


def test_a_long_chain_is_cut():
    text = "".join(f"@misc{{k{n}, crossref = {{k{n + 1}}}}}\n" for n in range(2000))
    assert [problem.kind for problem in problems_of(library(text).find("k0"))] == ["limit"]


def test_a_parent_is_shared_by_two_children():
    database = library(
        "@book{p,}\n@book{q,}\n@inbook{a, crossref = {p}}\n@inbook{b, xref = {P}}\n"
        "@inbook{c, crossref = {q}, xref = {q}}"
    )

    def parents(keys):
        return [parent.key for parent in shared_parents(map(database.find, keys), database.find)]

    assert (parents("abc"), parents("aac"), parents("abp")) == (["p"], [], [])
