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
        assert output.citations(docname) == ["Holm (2004)", "(see Brandt and Ito 2019, p. 22)"]
        assert output.lists(docname) == [["brandt19", "holm04"]]


def test_examples_are_the_same_in_rest_and_myst(build):
    output = build("examples")
    shown = ".refsection-citation, .refsection-entry, .body h2, aside.footnote"
    names = [path.stem for path in (ROOTS / "examples/rst").iterdir()]
    assert sorted(names) == sorted(path.stem for path in (ROOTS / "examples/myst").iterdir())
    for name in names:
        assert output.texts(shown, f"rst/{name}") == output.texts(shown, f"myst/{name}") != []
    assert output.citations("rst/derived-role") == ["(1, 2 and 3)"]
    assert output.lists("rst/filtered") == [["[B1] okafor17", "[B2] lindqvist11", "[B3] holm04"]]


def test_cv(build):
    output = build("cv")
    assert output.lists() == [["[J1] reeds24", "[J2] silt23", "[J3] salt22"], ["[C1] gauges22"]]
    assert output.texts(".body p") == ["I have written 3 articles."]


def test_lab(build):
    output = build("lab")
    assert output.texts(".refsection-group") == ["2024", "2023", "2022"]
    assert set(output.texts(".refsection-reference strong")) == {"Nora Ash", "N. Ash", "Olga Berg"}
    assert len(output.texts(".refsection-bibtex")) == 5


def test_further_reading(build):
    assert build("further-reading").lists() == [
        ["[1] reeds24", "[2] silt23"],
        ["[3] salt22", "[4] gauges22", "[5] drones24"],
    ]


def test_page_lists(build):
    output = build("page-lists")
    assert output.lists() == [["[1] reeds24", "[2] salt22", "[3] silt23"]]
    assert output.lists("silt") == [["[1] reeds24", "[3] silt23"]]


def test_gathered(build):
    assert build("gathered").lists("sources") == [
        ["[1] reeds24", "[2] salt22"],
        ["[1] silt23", "[2] reeds24"],
    ]
