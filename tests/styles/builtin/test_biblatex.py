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
    # "ours" has what we mean to print otherwise, as docs/differences.rst explains.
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
