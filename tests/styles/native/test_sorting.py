import pytest
from bibtools import entry
from styletools import Run

from sphinxcontrib_refsection.model.field_values import field_value

BIB = r"""
@book{z, author = {Zed, Al}, title = {Bogs}, date = {2001-05}, volume = 10}
@book{o, author = {{\"O}hm, Bo}, title = {Ebb}, date = {2001-11}, volume = 9}
@book{v, author = {van Berg, Cy}, title = {\Marsh}, year = 1999}
@collection{e, editor = {{\'E}mile, Di}, title = {Dunes}, year = 2005}
@book{u, author = {Zed, Al}, title = {Aits}}
"""


def order(sorting=None, **options):
    run = Run(BIB, order=sorting, cited=["u", "z", "o", "v", "e"], **options)
    return "".join(run.keys), run.problems


@pytest.mark.parametrize(
    ("sorting", "expected"),
    [
        (None, "uzove"),
        ("none", "uzove"),
        ("file", "zoveu"),
        ("nyt", "veouz"),
        ("nydt", "veozu"),
        ("y", "uvzoe"),
        ("yd", "ezovu"),
        ("d", "uvzoe"),
        ("dd", "eozvu"),
        ("v", "uveoz"),
        ("a", "veouz"),
        ("name, -year", "veozu"),
        ("-type,key", "eouvz"),
        ("-volume", "zouve"),
        ("nametype, -date", "ozvue"),
        ("editor", "uzove"),
    ],
)
def test_sortings_with_ties_in_citation_order(sorting, expected):
    assert order(sorting) == (expected, [])


def test_the_styles_own_order():
    assert order(sorting="yd")[0] == "ezovu"
    assert order(sorting=lambda reference: reference.key)[0] == "eouvz"
    assert order("mine", sortings={"mine": lambda reference: -reference.serial})[0] == "uevoz"


def test_the_order_of_name_parts():
    assert order("n", sort_name_order="prefix family given")[0] == "eovuz"
    assert order("n", use_prefix=True)[0] == "eovuz"
    assert order("name", sort_name_order=["given"])[0] == "uzove"


def test_macros_for_sorting_only():
    assert order("t", sort_macros={"Marsh": "Creeks"})[0] == "uzveo"
    assert "Creeks" not in Run(BIB, sort_macros={"Marsh": "Creeks"}).reference("v")


def test_sort_fields_and_noopsort():
    run = Run(
        r"""@book{last, author={Aa}, presort={zz}} @book{d, author={Aa}, sortkey={Dd}}
            @book{c, author={Zz}, sortname={Cc}} @book{b, author={{\noopsort{Bb}}Zz}}
            @book{a2, author={Aa}, year=1900, sortyear=2001} @book{a1, author={Aa}, year=2000}
            @book{a3, author={Aa}, year={in press}}""",
        order="nyt",
    )
    assert run.keys == ["a1", "a2", "a3", "b", "c", "d", "last"]


@pytest.mark.parametrize(
    ("sorting", "fault"),
    [
        ("nxt", "'x' at position 2 is no sorting letter"),
        ("name, -yeer", "no entry has a field 'yeer'; did you mean 'year'?"),
        ("name year", "'name year' needs a comma"),
        ("name,,year", "a field is missing"),
        ("newst", "did you mean 'newest'?"),
    ],
)
def test_a_faulty_sorting_is_reported_and_the_styles_is_used(sorting, fault):
    run = Run(BIB, order=sorting, sorting="key", sortings={"newest": len})
    (problem,) = run.problems
    assert (problem.kind, problem.location, run.keys) == ("sorting", ("page.rst", 1), list("eouvz"))
    assert fault in problem.message


def test_a_failing_key_function():
    keys, (problem,) = order(lambda reference: reference.fields["volume"])
    assert (keys, problem.kind, problem.location.path) == ("uzove", "user_code", __file__)
    keys, (problem,) = order(lambda reference: reference.fields.get("volume"))
    assert (keys, problem.kind) == ("uzove", "sorting")


def test_field_values():
    work = entry(r"editor={Orr, P. and Tarn, U.}, date={2001-02}, school={\"U}", "PhDThesis")
    expected = {
        "key": "k", "type": "thesis", "entrytype": "phdthesis", "source": "refs.bib", "year": 2001,
        "month": 2, "day": None, "nametype": "editor", "namenumber": 2, "authornumber": 0,
        "editornumber": 2, "School": "Ü", "author": None, "note": None,
        "name": work.names("editor"),
    }  # fmt: skip
    assert {name: field_value(work, name) for name in expected} == expected


@pytest.mark.parametrize(("field", "keys"), [("presort", "ab"), ("sortname", "ba")])
def test_a_sorting_by_fields_ignores_only_presort(field, keys):
    bib = f"@book{{a, author={{Aa}}, {field}={{zz}}}} @book{{b, author={{Bb}}}}"
    assert Run(bib, order="name").keys == list(keys)


@pytest.mark.parametrize(("style", "keys"), [("numeric", "cabd"), ("biblatex-numeric", "adbc")])
def test_works_without_a_date(style, keys):
    bib = """@book{d, pubstate={inpress}} @book{b, eventdate={2010}}
             @book{a, year=2000} @book{c, note={N}}"""
    assert Run(bib, style, order="y").keys == list(keys)


@pytest.mark.parametrize("sorting", ["nty", "nyt", "anyt"])
def test_the_volume_breaks_ties(sorting):
    bib = "@book{b, author={Aa}, volume=10} @book{a, author={Aa}, volume=9}"
    assert Run(bib, order=sorting).keys == ["a", "b"]


def test_the_number_of_names_that_count_for_sorting():
    bib = "@book{a, author={Aa and Zz}, title={A}} @book{b, author={Aa and Bb}, title={B}}"
    assert Run(bib, order="nt").keys == ["b", "a"]
    assert Run(bib, order="nt", max_names={"sort": 1}).keys == ["a", "b"]
