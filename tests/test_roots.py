"""The projects that the manual shows."""

import pytest
from sphinxtools import ROOTS


@pytest.fixture
def build(project):
    def build_root(name):
        project.source = ROOTS / name
        output = project.build()
        assert output.warnings == []
        assert output.broken_links() == []
        return output

    return build_root


def test_tutorial(build):
    output = build("tutorial")
    for docname in ("tides", "ebb"):
        assert output.citations(docname) == ["Holm (2004)", "(see Brandt & Ito, 2019, p. 22)"]
        assert output.lists(docname) == [["brandt19", "holm04"]]


def test_chapters(build):
    assert build("chapters").lists("silt") == [["[1] silt23", "[2] reeds24"]]


def test_section_lists(build):
    assert build("section-lists").lists() == [
        ["[1] reeds24", "[2] salt22"],
        ["[1] reeds24", "[3] silt23"],
    ]


def test_cv(build):
    output = build("cv")
    assert output.lists() == [["[J1] reeds24", "[J2] silt23", "[J3] salt22"], ["[C1] gauges22"]]
    assert output.texts(".body p") == ["I have written 3 articles."]


def test_lab(build):
    output = build("lab")
    assert output.texts(
        ".refsection-group"
    ) == "2024|Articles|Conference papers|2023|Articles".split("|")
    assert set(output.texts(".refsection-reference strong")) == {"Ash, N.", "Berg, O."}
    assert len(output.texts(".refsection-bibtex")) == 3
    assert output.texts(".refsection-links a") == ["PDF", "Code", "DOI", "Slides"]


def test_further_reading(build):
    assert build("further-reading").lists() == [
        ["[1] reeds24", "[2] silt23"],
        ["[3] salt22", "[4] gauges22", "[5] drones24"],
    ]


def test_thesis(build):
    output = build("thesis")
    assert output.lists() == [["log", "orr"], ["wren04"]]
    assert output.texts(".refsection-reference") == [
        "Ash (Ida). “Log of the Tern”. 1821. Harbour Archive, MS 12.",
        "Orr v. Ash. 1823. Fen Court, 8 Fen Reports 106.",
        "Wren (Tilda). “Salt Roads”. Northern Trade 12 (2004), pp. 21–40.",
    ]
    assert "Ibid." in output.texts("em")


def test_page_lists(build):
    output = build("page-lists")
    assert output.lists() == [["[1] reeds24", "[2] salt22", "[3] silt23"]]
    assert output.lists("silt") == [["[1] reeds24", "[3] silt23"]]


def test_gathered(build):
    assert build("gathered").lists("sources") == [
        ["[1] reeds24", "[2] salt22"],
        ["[1] silt23", "[2] reeds24"],
    ]
