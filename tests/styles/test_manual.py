"""The pages about styles say what the code does."""

import re
import textwrap
from ast import literal_eval
from pathlib import Path

from sphinxtools import ROOTS
from styletools import Run, styled

from sphinxcontrib_refsection import emph, numeric, strong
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
    """Yield the style that each block of Python under a heading makes."""
    text = ("\n" + (DOCS / page).read_text("utf-8")).partition(f"\n{heading}\n")[2]
    section = re.split(r"\n\w.*\n[-^]{4,}\n", text)[0]
    for _, block in re.findall(r"( *)\.\. code-block:: python\n\n((?:\1   .*\n|\n)+)", section):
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
        raised = (f":sup:`{text}`" for text in styled(run.rich(keys[0]), "superscript"))
        entries = map(" ".join, zip(run.labels, run.references, strict=True))
        return " ".join([*map(str, citations), *raised, *entries])

    for options, result in rows:
        assert result.replace("\\", "") in printed(**literal_eval(f"{{{options}}}"))
        assert result.replace("\\", "") not in printed()


def test_formats():
    (style,) = examples("styles.rst", "Fonts and brackets")
    assert Run(BIB, style).reference("hail") == ("✱ Ida Ash. Hail. In: Weather 3.2 (2003), 1–9.")


def test_a_layout_for_a_type_of_ones_own():
    def talk(e):
        source = e.commas(emph(e.field("venue")), e.field("location"), e.date())
        return e.sentences(e.lead("author"), e.title(), source)

    run = Run(BIB, numeric(layouts={"talk": talk}))
    assert run.reference("talk") == "A. Eck, B. Fry, C. Gil, and D. Hay. Why? Sea Hall, 2010."
    assert run.reference("fens") == Run(BIB).reference("fens")


def test_names_fields_and_dates():
    (style,) = examples("writing-a-style.rst", "Names, fields and dates")
    run = Run(BIB.replace("Ash", "Holm"), style)
    assert run.reference("hail") == "HOLM I. “Hail”. In: Weather 3.2 (AD 2003), at 1–9."
    assert styled(run.rich("hail, loam"), "color") == ["Holm 2003"]


def test_functions_for_a_highlight_and_a_further_field():
    style = numeric(
        highlight=lambda text, reference: "✱ " + text if "award" in reference.fields else text,
        additional_fields=[lambda reference, options: strong(reference.text("award"))],
    )
    assert Run(BIB, style).reference("hail") == (
        "✱ Ida Ash. “Hail”. In: Weather 3.2 (2003), pages 1–9. Best paper."
    )


def test_the_form_years_drops_no_work():
    (style,) = examples("writing-a-style.rst", "Forms of your own")
    run = Run(BIB + "@book{dated, title={A}, date={2021-03}} @book{undated, title={B}}", style)
    assert run.cite("dated, fens, undated, nope", "years") == "2021 and 1996 and n.d. and ?"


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
    (numbered,) = examples("writing-a-style.rst", "Writing a style")
    (by_year,) = examples("writing-a-style.rst", "A larger style")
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
