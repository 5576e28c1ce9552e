"""The biblatex-* styles beside real BibLaTeX, whose output for our entries is in expected/."""

import json
from pathlib import Path

import pytest
from styletools import Run, differences

EXPECTED = Path(__file__).parent / "expected"
CITATIONS = json.loads((EXPECTED / "citations.json").read_text("utf-8"))


@pytest.mark.parametrize("path", sorted(EXPECTED.glob("*-*.json")), ids=lambda path: path.stem)
def test_references_labels_and_order(path):
    expected = json.loads(path.read_text("utf-8"))
    assert len(expected["entries"]) == len(expected["cited"]) > 30
    found = differences(expected, (EXPECTED / expected["bib"]).read_text("utf-8"))
    # "ours" has the intended differences. A volume or pages that BibLaTeX drops are printed, so
    # that nothing is lost. "In" needs a journal or book, and either field stands in for the other.
    assert {f"{key} {part}": got for key, part, _, got in found} == expected.get("ours", {})


@pytest.mark.parametrize("style", CITATIONS)
def test_citations_of_several_works_with_notes(style):
    run = Run((EXPECTED / "citations.bib").read_text("utf-8"), f"biblatex-{style}")
    ours = {typed: [run.cite(typed, "p"), run.cite(typed, "t")] for typed in CITATIONS[style]}
    assert ours == CITATIONS[style]


def test_a_set_is_cited_as_its_first_member():
    run = Run((EXPECTED / "citations.bib").read_text("utf-8"), "biblatex-authoryear")
    assert run.cite("both") == "(Sand 1980)"
    assert run.reference("both") == "Sand, Tom (1980). Silt; Tarn, Uwe (1981). Tufa."
    assert run.labelled["mem2"].label.printed_in == "both"


def test_listed_works_get_the_first_letters():
    run = Run(
        """@book{a, author={Ng, Al}, title={A}, year=2000, options={skipbib}}
           @book{b, author={Ng, Al}, title={B}, year=2000}""",
        "biblatex-authoryear",
    )
    assert run.keys == ["b"]
    assert run.cite("b, a") == "(Ng 2000a; Ng 2000b)"


@pytest.mark.parametrize(
    ("style", "fields", "form", "cited"),
    [
        ("alphabetic", "author={Ida Ash}, year={in press}", "p", "[Ash]"),  # BibLaTeX: [Ashss]
        ("alphabetic", "title={A}", "p", "[k]"),  # BibLaTeX: []
        ("authortitle", "author={Ida Ash}", "p", "(Ash)"),  # BibLaTeX: (Ash, )
        ("authoryear", "year=1964", "p", "(1964)"),  # BibLaTeX: ( 1964)
        ("authoryear", "title={A}, shorthand={KpV}", "t", "(KpV)"),  # BibLaTeX: KpV
        ("authoryear", "author={Ida Ash}, year={c1980}", "p", "(Ash 1980)"),
        ("authoryear", "author={Ida Ash}, year={1999-uu}", "p", "(Ash 1999)"),
    ],
)
def test_citations_that_biblatex_gets_wrong(style, fields, form, cited):
    assert Run(f"@book{{k, {fields}}}", f"biblatex-{style}").cite("k", form) == cited


def test_skiplab_leaves_no_label_ambiguous():
    run = Run(
        """@book{a, author={Ng, Al}, title={A}, year=2000, options={skiplab}}
           @book{b, author={Ng, Al}, title={B}, year=2000}""",
        "biblatex-authoryear",
    )
    assert run.cite("a, b") == "(Ng 2000a; Ng 2000b)"


def test_a_reprint_from_a_whole_book_gives_the_book():
    run = Run(
        """@book{a, title={A}, related={b}, relatedtype={reprintfrom}}
           @book{b, author={Al Ng}, title={B}, location={Oslo}, year=1990}""",
        "biblatex-numeric",
    )
    assert run.reference("a") == "A. Repr. from Al Ng. B. Oslo, 1990."


def test_languages_that_open_an_entry_are_one_list():
    # BibLaTeX prints "English. And German".
    run = Run("@book{a, language={english and german}}", "biblatex-numeric")
    assert run.reference() == "English and German."
