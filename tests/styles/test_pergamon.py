"""Each figure and parameter of Pergamon's manual, on an entry of the same shape."""

import pytest
from styletools import Run, plain, styled

from sphinxcontrib_refsection import (
    alphabetic,
    authoryear,
    color,
    default_terms,
    family_names,
    nn,
    numeric,
    strong,
    wrap,
)
from sphinxcontrib_refsection.text.rich import spans

BIB = r"""
@inproceedings{kelp, author = {Ida M. Berg and Anton Kroll}, title = {Kelp: On Form and Drift},
  booktitle = {Proceedings of the 8th Meeting on Seas (MOS)}, year = 2020, doi = {10.5555/kelp},
  award = {Best paper}, keywords = {highlight}}
@article{hail, author = {Yao, Li and Dunn, Al and Zhu, Bo and Eck, Una}, title = {Hail},
  subtitle = {A Survey}, journal = {Weather}, issuetitle = {Ice}, volume = 3, number = 2,
  eid = {e7}, pages = {1--9}, year = 2025, month = jul, url = {https://example.org/hail},
  issn = {1234-5679}, eprint = {2501.00001}, eprinttype = {arxiv}, eprintclass = {cs.CL}}
@book{fens, author = {Knudsen, Dan}, title = {Fens}, editor = {Orr, Pia}, publisher = {Heron},
  address = {Oslo}, edition = 2, year = 1990, isbn = {978-3-16-148410-0}}
@book{soils, editor = {Orr, Pia}, translator = {Tarn, Uwe}, title = {Soils}, year = 2001}
"""
KELP = (
    "Ida M. Berg and Anton Kroll. “Kelp: On Form and Drift”. "
    "In: Proceedings of the 8th Meeting on Seas (MOS). 2020."
)
HAIL = (
    "Li Yao, Al Dunn, Bo Zhu, and Una Eck. “Hail. A Survey”. "
    "In: Weather 3.2, e7 (July 2025): Ice, pages 1–9. arXiv: 2501.00001 [cs.CL]."
)
FENS = "Dan Knudsen. Fens. Edited by Pia Orr. 2nd edition. Oslo: Heron, 1990."


@pytest.mark.parametrize(
    ("style", "label"), [(numeric(), "[1]"), (alphabetic(), "[BK20]"), (authoryear(), "")]
)
def test_the_three_styles_share_a_reference(style, label):
    run = Run(BIB, style, cited=["kelp"])
    assert (run.labels, run.references) == ([label], [KELP])
    assert styled(run.body(), "emph") == ["Proceedings of the 8th Meeting on Seas (MOS)"]


def test_default_references():
    soils = "Pia Orr, editor. Soils. Translated by Uwe Tarn. 2001."
    assert Run(BIB).references == [KELP, HAIL, FENS, soils]


def test_date_after_authors_and_no_quotes():
    run = Run(BIB, print_date_after_authors=True, format_quotes=lambda it: it)
    assert run.reference("kelp") == (
        "Ida M. Berg and Anton Kroll (2020). Kelp: On Form and Drift. "
        "In: Proceedings of the 8th Meeting on Seas (MOS)."
    )


@pytest.mark.parametrize(
    ("options", "key", "old", "new"),
    [
        ({"print_doi": True}, "kelp", "2020.", "2020. DOI: 10.5555/kelp."),
        ({"print_url": True}, "hail", "CL].", "CL]. URL: https://example.org/hail."),
        ({"print_eprint": False}, "hail", " arXiv: 2501.00001 [cs.CL].", ""),
        ({"print_isbn": True}, "fens", "1990.", "1990. ISBN: 978-3-16-148410-0."),
        ({"print_isbn": True}, "hail", "1–9.", "1–9. ISSN: 1234-5679."),
        ({"use_author": False}, "kelp", "Ida M. Berg and Anton Kroll. “Kelp: On Form and Drift”.",
         "“Kelp: On Form and Drift”. By Ida M. Berg and Anton Kroll."),
        ({"use_editor": False}, "soils", "Pia Orr, editor. Soils. Translated by Uwe Tarn",
         "Uwe Tarn, translator. Soils. Edited by Pia Orr"),
        ({"use_editor": False, "use_translator": False}, "soils", "Pia Orr, editor. Soils.",
         "Soils. Edited by Pia Orr."),
        ({"list_middle_delim": "; "}, "hail", "Yao, Al Dunn, Bo", "Yao; Al Dunn; Bo"),
        ({"list_end_delim_two": " & "}, "kelp", "Berg and", "Berg &"),
        ({"list_end_delim_many": " & "}, "hail", "Zhu, and", "Zhu &"),
        ({"author_type_delim": ":"}, "soils", "Orr, editor", "Orr: editor"),
        ({"subtitlepunct": ": "}, "hail", "Hail. A", "Hail: A"),
        ({"format_journaltitle": lambda it: "<" + it + ">"}, "hail", "Weather", "<Weather>"),
        ({"format_issuetitle": "quote"}, "hail", "Ice", "“Ice”"),
        ({"format_parens": nn(lambda it: "{" + it + "}")}, "hail", "(July 2025)", "{July 2025}"),
        ({"format_brackets": "<{}>"}, "hail", "[cs.CL]", "<cs.CL>"),
        ({"format_quotes": "‘{}’"}, "hail", "“Hail. A Survey”", "‘Hail. A Survey’"),
        ({"name_format": "{family}, {given}"}, "kelp", "Ida M. Berg and Anton Kroll",
         "Berg, Ida M. and Kroll, Anton"),
        ({"name_format": "{g}. {f}."}, "kelp", "Ida M. Berg and Anton Kroll.", "I. B. and A. K."),
        ({"volume_number_separator": "/"}, "hail", "3.2", "3/2"),
        ({"bibeidpunct": ";"}, "hail", ", e7", "; e7"),
        ({"bibpagespunct": ":"}, "hail", ", pages", ": pages"),
        ({"bibstring": {"in": "In"}}, "kelp", "In: ", "In "),
        ({"bibstring": {**default_terms(), "byeditor": "ed."}}, "fens", "Edited by", "Ed."),
        ({"additional_fields": ["award"]}, "kelp", "2020.", "2020. Best paper."),
        ({"suppress_fields": ["month"]}, "hail", "July ", ""),
        ({"suppress_fields": {"book": ["editor", "address"]}}, "fens",
         "Edited by Pia Orr. 2nd edition. Oslo: ", "2nd edition. "),
        ({"suppress_fields": {"*": ["edition"], "article": ["editor"]}}, "fens",
         "2nd edition. ", ""),
        ({"period": ","}, "fens", ". Fens. Edited by Pia Orr. 2nd edition.",
         ", Fens, edited by Pia Orr, 2nd edition,"),
        ({"period": (".", "s")}, "fens", "Fens. Edited", "Fens edited"),
        ({"comma": ";"}, "fens", "Heron,", "Heron;"),
    ],
)  # fmt: skip
def test_an_option_changes_just_its_part_of_a_reference(options, key, old, new):
    usual = Run(BIB).reference(key)
    assert old in usual
    assert Run(BIB, **options).reference(key) == usual.replace(old, new)


def test_the_default_terms_change_nothing():
    assert Run(BIB, bibstring=default_terms()).references == Run(BIB).references


def test_titles_link_to_the_doi_or_else_the_url():
    def links(key, **options):
        bib = BIB.replace("award =", "url = {https://example.org/kelp}, award =")
        return [(plain(one), one.value) for one in spans(Run(bib, **options).body(key), "link")]

    assert links("kelp") == [("Kelp: On Form and Drift", "https://doi.org/10.5555/kelp")]
    assert links("hail") == [
        ("Hail. A Survey", "https://example.org/hail"),
        ("2501.00001", "https://arxiv.org/abs/2501.00001"),
    ]
    assert links("kelp", link_titles=False) == []


def test_an_additional_field_from_a_function():
    def award(reference, options):
        assert options["link_titles"] is True
        return strong(reference.text("award"))

    run = Run(BIB, additional_fields=[award])
    assert styled(run.body("kelp"), "strong") == ["Best paper"]
    assert run.reference("fens") == FENS


@pytest.mark.parametrize(
    "highlight",
    [
        lambda text, reference, index: (
            "✱ " + text if "highlight" in reference.keys("keywords") and index == 0 else text
        ),
        {"highlight": "✱ {}"},
    ],
)
def test_highlight(highlight):
    assert Run(BIB, highlight=highlight).references[:2] == ["✱ " + KELP, HAIL]


def test_citations_styled_by_their_reference():
    def own_in_green(text, reference):
        return color(
            text, "green" if "Kroll" in family_names(reference.names("author")) else "blue"
        )

    works = spans(Run(BIB, highlight_citation=own_in_green).rich("kelp, fens"), "work")
    assert [(work.value, work.parts[0].value) for work in works] == [
        ("kelp", "green"),
        ("fens", "blue"),
    ]


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        (alphabetic(), "[BK20, YDZ+25, Knu90]"),
        (alphabetic(maxalphanames=2), "[BK20, YD+25, Knu90]"),
        (alphabetic(maxalphanames=4), "[BK20, YDZE25, Knu90]"),
        (alphabetic(minalphanames=1), "[BK20, Yao+25, Knu90]"),
        (alphabetic(labelalpha=5, labelalphaothers="*"), "[BK20, YDZ*25, Knuds90]"),
        (alphabetic(citation_separator="; ", format_brackets="<{}>"), "<BK20; YDZ+25; Knu90>"),
        (numeric(citation_separator=" ", format_brackets="({})"), "(1 2 3)"),
        (authoryear(), "(Berg and Kroll 2020; Yao et al. 2025; Knudsen 1990)"),
        (
            authoryear(format_parens=nn(lambda it: wrap("[", it, "]"))),
            "[Berg and Kroll 2020; Yao et al. 2025; Knudsen 1990]",
        ),
        (
            authoryear(author_year_separator=", ", citation_separator=" / "),
            "(Berg and Kroll, 2020 / Yao et al., 2025 / Knudsen, 1990)",
        ),
    ],
)
def test_citation_options(style, expected):
    assert Run(BIB, style).cite("kelp, hail, fens") == expected


def test_notes_that_bring_their_own_punctuation():
    assert Run(BIB, "authoryear").cite("{see }hail{, p. 3}") == "(see Yao et al. 2025, p. 3)"


def test_labels_that_collide_get_letters_in_the_order_of_the_list():
    bib = """@misc{z, author={Yao, A. and Bo, B. and Cy, C. and Di, D.}, title={Z}, year=2025}
             @misc{a, author={Yao, A. and Bo, B. and Cy, C. and Ax, D.}, title={A}, year=2025}"""
    assert Run(bib, "alphabetic").labels == ["[YBC+25a]", "[YBC+25b]"]
    run = Run(bib, "authoryear")
    assert (run.cite("z"), run.cite("a", "year")) == ("(Yao et al. 2025b)", "2025a")
    assert run.reference("z").endswith("Z. 2025b.")
    assert run.labelled["z"].label.data == ("Yao et al.", "2025")


def test_a_label_generator_alone():
    def by_type(index, reference):
        return {"index": index}, reference.type[:3]

    run = Run(BIB, label_generator=by_type)
    assert run.labels == ["[inp]", "[art]", "[booa]", "[boob]"]
    assert run.cite("fens", "t") == "Knudsen [booa]"
    assert run.labelled["hail"].label.data == {"index": 1}
    pairs = Run(BIB, "authoryear", label_generator=lambda i, r: ((r.key, "MM"), r.key))
    assert (pairs.cite("fens"), pairs.cite("fens", "t")) == ("(fens MM)", "fens (MM)")


def test_a_reference_labeller_alone():
    run = Run(BIB, reference_label=lambda index, reference: f"{index}:{reference.label}")
    assert (run.labels[:2], run.cite("hail")) == (["0:1", "1:2"], "[2]")


def test_a_citation_formatter_alone():
    def formatter(works, form, settings):
        return None if form == "n" else f"{form} {works[0].key} {works[0].suffix} {settings}"

    run = Run(BIB, format_citation=formatter)
    assert run.cite("fens{3}", left="<") == "p fens 3 {'left': '<'}"
    assert [work.value for work in spans(run.rich("fens"), "work")] == ["fens"]
    assert (run.cite("fens", "n"), run.references[0]) == ("3", KELP)


def test_a_reference_formatter_alone():
    run = Run(BIB, format_reference=lambda index, reference: reference.text("title"))
    assert (run.labels[2], run.reference("fens"), run.cite("fens", "full")) == (
        "[3]",
        *["Fens"] * 2,
    )
    run = Run(BIB, format_reference=lambda index, reference: (f"#{index}", reference.key))
    assert (run.labels[2], run.reference("fens")) == ("#2", "fens")


def test_plain_text():
    bib = r"@misc{a, title = {$x$ \emph{y} -- z}}"
    assert Run(bib, plain_text=True).reference() == r"$x$ \emph{y} -- z."
    assert Run(bib).reference() == "x y – z."


def test_name_fields():
    bib = "@misc{a, title = {T}, crew = {Orr, Pia and Tarn, Uwe}}"
    run = Run(bib, additional_fields=["crew"], name_fields=["crew"])
    assert run.reference() == "T. Pia Orr and Uwe Tarn."


@pytest.mark.parametrize(
    ("month", "printed"), [("2", "February"), ("feb", "February"), ("{Whitsun}", "Whitsun")]
)
def test_months(month, printed):
    assert Run(f"@misc{{a, title={{T}}, year=2001, month={month}}}").reference() == (
        f"T. {printed} 2001."
    )
