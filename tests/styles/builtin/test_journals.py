"""apa and ieee."""

import json
from pathlib import Path

import pytest
from styletools import Run, differences, styled

HERE = Path(__file__).parent
BIB = """
@article{a19, author={Ida Ash}, title={Kelp in Winter}, journal={Cold Seas}, year=2019, volume=3,
  number=2, pages={3--9}, doi={10.5555/k}}
@book{a20, author={Ida Ash}, title={The Fens}, year=2020, publisher={Heron}}
@book{a20b, author={Ida Ash}, title={Gales}, year=2020, publisher={Heron}}
@misc{bc, author={Olaf Berg and Ana Cruz}, title={Hail}, year=2021}
@misc{d, author={Al Dale and Bo Eng and Cy Fay}, title={Ice}, year=2021}
"""
FAMILIES = "Ash Birk Cole Dale Eng Fay Gale Holm Isk Juhl Kern Lund Moe Nes Orr Pike Quay Roe Sund"


def authors(families):
    return "author={" + " and ".join(f"Ida {name}" for name in families.split()) + "}"


@pytest.mark.parametrize("style", ["apa", "ieee"])
def test_as_biblatex_prints_them(style):
    expected = json.loads((HERE / f"{style}.json").read_text("utf-8"))
    # "ours" has the intended differences. In these, APA's manual wins over biblatex-apa:
    # - m82, m54: no comma follows "In" in a translated chapter with no editor.
    # - m40, m67, m121: a paper is dated by its year, and not by its eventdate.
    # - m123: a web page has its month.
    # - m192: first authors who differ only by "Jr." both get initials.
    # Also, m107 and m67 keep the "and" in a publisher's name. m5 and m11 are in the order of their
    # titles, since the month of m5 is not printed, which changes what m46 follows.
    found = differences(expected, (HERE / "journals.bib").read_text("utf-8"), style)
    assert {f"{key} {part}": got for key, part, _, got in found} == expected["ours"]


@pytest.mark.parametrize(
    ("typed", "form", "apa", "ieee"),
    [
        ("bc, a20, a19", "", "(Ash, 2019, 2020a; Berg & Cruz, 2021)", "[1], [2], [4]"),
        ("a20, a20b, a19, bc", "", "(Ash, 2019, 2020a, 2020b; Berg & Cruz, 2021)", "[1]–[4]"),
        (
            "a19, a20, d{3}",
            "",
            "(Ash, 2019, 2020a; Dale et al., 2021, p. 3)",
            "[1], [2], [5, p. 3]",
        ),
        ("a19{3}", "", "(Ash, 2019, p. 3)", "[1, p. 3]"),
        (
            "{see}a19{3-5}, d",
            "",
            "(see Ash, 2019, pp. 3–5; Dale et al., 2021)",
            "see [1, pp. 3–5], [5]",
        ),
        ("bc{3}", "t", "Berg and Cruz (2021, p. 3)", "Berg and Cruz [4, p. 3]"),
        ("a19, a20", "t", "Ash (2019, 2020a)", "Ash [1], [2]"),
        ("a19", "g", "Ash’s (2019)", "Ash’s [1]"),
        ("bc", "n", "Berg & Cruz, 2021", "4"),
        ("bc", "name", "Berg and Cruz", "Berg and Cruz"),
        ("a20", "year", "2020a", "2020"),
        ("a19, nope", "", "(Ash, 2019; ?nope?)", "[1], [?nope?]"),
        ("bc", "full", "Berg, O., & Cruz, A. (2021). Hail", "O. Berg and A. Cruz, Hail, 2021"),
    ],
)
def test_citations(typed, form, apa, ieee):
    assert [Run(BIB, style).cite(typed, form) for style in ("apa", "ieee")] == [apa, ieee]


@pytest.mark.parametrize("style", ["apa", "ieee"])
@pytest.mark.parametrize("typed", ["2", "2nd", "2.", "Second"])
def test_editions(style, typed):
    assert "2nd ed." in Run(f"@book{{a, title={{T}}, edition={{{typed}}}}}", style).reference()


@pytest.mark.parametrize(
    ("title", "wanted"), [("Ice", "“Ice.” version 3."), ("Ice?", "“Ice?” Version 3.")]
)
def test_ieee_version_of_a_web_page(title, wanted):
    assert Run(f"@online{{a, title={{{title}}}, version=3}}", "ieee").reference() == wanted


def test_fonts():
    assert styled(Run(BIB, "apa").body("a19"), "emph") == ["Cold Seas", "3"]
    assert styled(Run(BIB, "apa").body("a20"), "emph") == ["The fens"]
    assert styled(Run(BIB, "ieee").body("a20"), "emph") == ["The Fens"]


def test_long_lists_of_authors():
    def start(families, style):
        return Run(f"@misc{{a, {authors(families)}, title={{T}}}}", style)

    assert "Sund, I., & Ulm, I. (n.d.)" in start(FAMILIES + " Ulm", "apa").reference()
    assert "Sund, I., … Vik, I. (n.d.)" in start(FAMILIES + " Ulm Vik", "apa").reference()
    assert "I. Eng, and I. Fay," in start("Ash Birk Cole Dale Eng Fay", "ieee").reference()
    seven = start("Ash Birk Cole Dale Eng Fay Gale", "ieee")
    assert (seven.reference(), styled(seven.body(), "emph")) == (
        "I. Ash et al., T.",
        ["et al.", "T"],
    )


def test_apa_names_as_many_as_tell_works_of_one_year_apart():
    lists = {
        "a": ("Ash Birk Cole Dale Eng", 2001),
        "b": ("Ash Birk Fay Dale Eng", 2001),
        "c": ("Ash Cole Fay", 2002),
        "d": ("Ash Cole Fay", 2003),
        "e": ("Ash Dale Fay", 2003),
        "f": ("Ash Dale", 2002),
    }
    bib = "".join(f"@misc{{{k}, {authors(names)}, year={y}}}" for k, (names, y) in lists.items())
    assert [Run(bib, "apa").cite(key, "n") for key in "acd"] == [
        "Ash, Birk, Cole, et al., 2001",
        "Ash et al., 2002",
        "Ash, Cole, & Fay, 2003",
    ]


def test_apa_dates():
    bib = """
    @article{press, author={Ash, I.}, title={A}, journal={J}, pubstate={inpress}}
    @book{old, author={Ash, I.}, title={B}, year=2005, origdate={1901}}
    @online{x, author={Ash, I.}, title={C}, url={https://example.org}, urldate={2020-05-17}}
    @book{y, author={Ash, I.}, title={D}}
    @inproceedings{talk, author={Ash, I.}, title={E}, eventtitle={Sea Days}, venue={Oslo},
      eventdate={2021-06-04/2021-06-08}}
    """
    run = Run(bib, "apa")
    assert run.cite("press, old, x, y") == "(Ash, n.d.-a, n.d.-b, 1901/2005, in press)"
    assert run.references == [
        "Ash, I. (n.d.-a). C. Retrieved May 17, 2020, from https://example.org",
        "Ash, I. (n.d.-b). D.",
        "Ash, I. (2005). B. (Original work published 1901)",
        "Ash, I. (2021, June 4–8). E. Sea Days, Oslo.",
        "Ash, I. (in press). A. J.",
    ]


@pytest.mark.parametrize(
    ("kind", "fields", "wanted"),
    [
        ("patent", "type={patentus}, number=12", "Ice (U.S. Patent No. 12)."),
        ("misc", "howpublished={Leaflet}", "Ice. Leaflet."),
        ("misc", "eprint={2101.99999}, eprinttype={arxiv}", "Ice. arXiv: 2101.99999."),
    ],
)
def test_apa_follows_its_manual_where_biblatex_apa_does_not(kind, fields, wanted):
    run = Run(f"@{kind}{{a, author={{Ida Ash}}, title={{Ice}}, year=2020, {fields}}}", "apa")
    assert run.reference() == f"Ash, I. (2020). {wanted}"


def test_other_languages_have_their_own_words():
    bib = "@phdthesis{a, author={Ida Ash}, title={Das Moor}, language={de}, year=2001, school={U}}"
    assert Run(bib, "apa", lang="de").reference() == "Ash, I. (2001). Das Moor [Diss., U]."
    assert "Ph.D. thesis" in Run(bib, "ieee", bibstring={"phdthesis": "Ph.D. thesis"}).reference()
