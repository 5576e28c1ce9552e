"""The pages about styles say what the code does."""

import re
import textwrap
from ast import literal_eval
from pathlib import Path

from sphinxtools import ROOTS
from styletools import Run, styled

from sphinxcontrib_refsection import numeric
from sphinxcontrib_refsection.text.rich import spans

DOCS = Path(__file__).parents[2] / "docs"
BIB = """
@book{fens, author={Ash, Ida}, title={Fens}, year=1996, publisher={Heron}, address={Oslo}}
@article{hail, author={Ash, Ida}, title={Hail}, journal={Weather}, volume=3, number=2, year=2003,
  pages={1--9}, award={Best paper}, keywords={award}}
@incollection{loam, author={Cole, Una}, title={Loam}, year=1994, crossref={soils}}
@collection{soils, editor={Orr, Pia and Tarn, Uwe}, title={Soils}, year=2000, publisher={Alder},
  address={Brno}}
@talk{talk, author={Eck, A. and Fry, B. and Gil, C. and Hay, D.}, title={Why?}, venue={Sea Hall},
  year=2010}
"""


def examples(page, heading):
    """The settings that each block of Python under a heading makes."""
    text = (DOCS / page).read_text("utf-8").partition(f"\n{heading}\n")[2]
    section = re.split(r"\n\w.*\n[-^]{4,}\n", text)[0]
    for block in re.findall(r"code-block:: python\n\n((?:   .*\n|\n)+)", section):
        names = {}
        exec(textwrap.dedent(block), names)
        yield names.get("refsection_style") or numeric(**names["refsection_options"])


def test_the_ten_common_changes():
    text = (DOCS / "choosing-a-style.rst").read_text("utf-8")
    rows = re.findall(r"- ``(\".*)``\n     - (.*)", text)
    assert len(rows) == 10

    def printed(**options):
        keys = ["holm04", "vanderlinde21", "brandt19a"]
        run = Run((ROOTS / "book/shore.bib").read_text("utf-8"), cited=keys, **options)
        citations = (run.rich(typed) for typed in (keys[0], ", ".join(keys)))
        raised = (f":sup:`{one}`" for one in styled(run.rich(keys[0]), "superscript"))
        entries = map(" ".join, zip(run.labels, run.references, strict=True))
        return " ".join([*map(str, citations), *raised, *entries])

    for options, result in rows:
        assert result.replace("\\", "") in printed(**literal_eval(f"{{{options}}}"))
        assert result.replace("\\", "") not in printed()


def test_formats():
    (style,) = examples("styles.rst", "Fonts and brackets")
    assert Run(BIB, style).reference("hail") == ("✱ Ida Ash. Hail. In: Weather 3.2 (2003), 1–9.")


def test_one_layout():
    (style,) = examples("writing-a-style.rst", "One layout")
    run = Run(BIB, style)
    assert run.reference("talk") == "A. Eck, B. Fry, C. Gil, and D. Hay. Why? Sea Hall, 2010."
    assert run.reference("fens") == Run(BIB).reference("fens")


def test_fields_dates_and_highlights():
    (style,) = examples("writing-a-style.rst", "Fields, dates and highlights")
    run = Run(BIB, style)
    assert run.reference("hail") == (
        "✱ Ida Ash. “Hail”. In: Weather 3.2 (AD 2003), at 1–9. Best paper."
    )
    assert styled(run.rich("hail, loam"), "color") == ["Ash 2003"]


def test_labels_and_citations():
    (style,) = examples("writing-a-style.rst", "Labels and citations")
    run = Run(BIB, style)
    assert (run.cite("fens, hail, nope"), run.labels[0]) == ("⟨FEN | HAI | ?⟩", "FEN")
    assert [work.value for work in spans(run.rich("fens, hail"), "work")] == ["fens", "hail"]


def test_a_style_as_a_class():
    (style,) = examples("writing-a-style.rst", "A style as a class")
    run = Run(BIB, style, cited=["hail", "fens"])
    assert (run.cite("fens, hail"), run.labels) == ("‹fens› ‹hail›", ["‹fens›", "‹hail›"])
    assert run.references == ["Fens", "Hail"]


def test_two_whole_styles():
    numbered, by_year = examples("writing-a-style.rst", "Two whole styles")
    run = Run(BIB, numbered, cited=["hail", "fens"])
    assert run.references == ["Ida Ash. Fens. 1996.", "Ida Ash. Hail. 2003."]
    assert run.cite("hail") == "[2]"
    run = Run(BIB, by_year, cited=["hail", "fens", "loam", "talk"])
    assert run.cite("fens, hail, loam, talk") == "Ash (1996, 2003), Cole (1994), Eck et alii (2010)"
    assert run.references == [
        "Ash, Ida (1996) Fens, Heron: Oslo.",
        "Ash, Ida (2003) ‘Hail’, Weather, 3(2), 1–9.",
        "Cole, Una (1994) ‘Loam’, in Orr and Tarn (2000).",
        "Eck, A., B. Fry, C. Gil and D. Hay (2010) Why?",
        "Orr, Pia and Uwe Tarn (eds.) (2000) Soils, Alder: Brno.",
    ]
    assert Run(BIB, by_year, cited=["loam"], crossref="full").references == [
        "Cole, Una (1994) ‘Loam’, in Soils, edited by Pia Orr and Uwe Tarn, Alder: Brno, 2000."
    ]
    assert styled(run.rich("talk"), "emph") == ["et alii"]
    assert run.problems == []
    more = """@book{b, author={Olaf van Berg}, title={Gales}, year=1980}
    @book{j, author={Al Ash and Bo Brook and Cy Cole}, title={Fens}, year=1981}"""
    assert Run(more, by_year).cite("b, j") == "van Berg (1980), Ash, Brook and Cole (1981)"
