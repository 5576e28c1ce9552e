import pytest
from styletools import Run, styled

from sphinxcontrib_refsection import concat, emph, smallcaps
from sphinxcontrib_refsection.styles.builtin import BUILT_IN

PEOPLE = """@book{a, author = {van Berg, Anna Maria and Eze, Jr., Jean-Luc and Plato},
  editor = {Orr, Pia and Tarn, Uwe}, title = {Fens}, date = {2001-02-09}}"""
CHAPTER = """
@incollection{part, author = {Cole, Una}, title = {Loam}, pages = {3--9}, crossref = {whole}}
@collection{whole, editor = {Orr, Pia and Tarn, Uwe}, title = {Soils}, publisher = {Heron},
  year = 2000}"""


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "Anna Maria van Berg, Jean-Luc Eze Jr., and Plato"),
        ({"given_initials": True}, "A. M. van Berg, J.-L. Eze Jr., and Plato"),
        ({"name_format": "family-given"}, "Berg, Anna Maria van, Eze Jr., Jean-Luc, and Plato"),
        (
            {"name_format": "family-given", "given_initials": True, "use_prefix": True},
            "Van Berg, A. M., Eze Jr., J.-L., and Plato",
        ),
        ({"name_format": "{family}, {initials}"}, "van Berg, A. M., Eze Jr., J.-L., and Plato"),
        ({"name_format": "{g}. {family}"}, "A. van Berg, J. Eze Jr., and Plato"),
        (
            {"name_format": "{family} ({given}) {prefix}, {suffix}"},
            "Berg (Anna Maria) van, Eze (Jean-Luc), Jr., and Plato",
        ),
        ({"name_format": lambda name: name.family.upper()}, "BERG, EZE, and PLATO"),
        ({"lead_name_format": "family-given"}, "Berg, Anna Maria van, Jean-Luc Eze Jr., and Plato"),
        ({"max_names": 2}, "Anna Maria van Berg et al"),
        ({"max_names": 2, "min_names": 5}, "Anna Maria van Berg, Jean-Luc Eze Jr., et al"),
    ],
)
def test_names(options, expected):
    assert Run(PEOPLE, **options).reference().partition(". Fens")[0] == expected


def test_name_limits_and_formats_by_place():
    run = Run(PEOPLE, max_names={"cite": 3, "editor": 1}, name_format={"editor": "{family}"})
    assert run.cite("a", "name") == "Berg, Eze, and Plato"
    assert "Jean-Luc Eze Jr., and Plato. Fens. Edited by Orr et al. February" in run.reference()
    run = Run(PEOPLE, "biblatex-numeric", max_names={"list": 1})
    assert run.cite("a", "name") == "Berg, Eze, and Plato"
    assert run.reference().startswith("Anna Maria van Berg et al. Fens")


@pytest.mark.parametrize(
    ("typed", "bold"),
    [
        ("Pia Orr", ["Pia Orr"]),
        (["Tarn, U.", "eze"], ["Jean-Luc Eze Jr.", "Uwe Tarn"]),
        (["Anna van Berg"], ["Anna Maria van Berg"]),
        (["Piet Orr", "Q. Tarn", "Al Plato"], []),
    ],
)
def test_bold_names(typed, bold):
    assert styled(Run(PEOPLE, bold_names=typed).body(), "strong") == bold


def test_a_font_for_family_names():
    assert styled(Run(PEOPLE, format_family="smallcaps").body(), "smallcaps")[:2] == ["Berg", "Eze"]


def test_a_dash_for_repeated_names_but_not_out_of_the_list():
    bib = "@book{a, author={Ash, Ida}, title={A}} @book{b, author={Ash, Ida}, title={B}}"
    run = Run(bib, repeated_names="———")
    assert run.references == ["Ida Ash. A.", "——— B."]
    assert str(run.formatter.standalone(run.labelled["b"])) == "Ida Ash. B."


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "Edited by Pia Orr and Uwe Tarn. February 9, 2001."),
        ({"short_terms": True}, "Ed. by Pia Orr and Uwe Tarn. Feb. 9, 2001."),
        ({"month_format": "short"}, "Edited by Pia Orr and Uwe Tarn. Feb. 9, 2001."),
        ({"month_format": "number"}, "Edited by Pia Orr and Uwe Tarn. 02/09/2001."),
        (
            {"format_date": lambda date, field, reference: f"{field} {date.day}.{date.month}."},
            "Edited by Pia Orr and Uwe Tarn. date 9.2.",
        ),
        ({"language": "de"}, "Herausgegeben von Pia Orr und Uwe Tarn. 9. Februar 2001."),
        (
            {"language": {"terms": {"and": "ja", "byeditor": "toim."}}},
            "Toim. Pia Orr ja Uwe Tarn. February 9, 2001.",
        ),
    ],
)
def test_terms_and_dates(options, expected):
    assert Run(PEOPLE, **options).reference().partition("Fens. ")[2] == expected


def test_date_qualifiers():
    bib = "@book{a, title={A}, date={0850~}}"
    assert Run(bib).reference() == "A. Ca. 850."
    assert Run(bib, date_qualifiers=False).reference() == "A. 850."


def test_sentence_case_is_for_english_titles():
    bib = """@article{a, title={On {Markov} Chains}, journal={Cold Seas}}
             @book{b, title={Das Kalte Meer}, langid={ngerman}}"""
    assert Run(bib, sentence_case=True).references == [
        "“On Markov chains”. In: Cold Seas.",
        "Das Kalte Meer.",
    ]
    assert Run(bib, sentence_case=["journal"]).reference() == "“On Markov Chains”. In: Cold seas."


def test_field_formats():
    bib = """@article{a, title={A}, journal={J}, volume=3, pages={1--2}}
             @book{b, title={B}, volume=3}"""
    formats = {
        "article.volume": "strong",
        "title": emph,
        "pages": lambda text, reference: f"{reference.key}:" + text,
    }
    run = Run(bib, field_formats=formats)
    assert run.references == ["A. In: J 3, a:1–2.", "B. Volume 3."]
    assert (styled(run.body(), "strong"), styled(run.body(), "emph")) == (["3"], ["A", "J"])


def test_punctuation_in_quotes():
    run = Run("@article{a, title={A}, journal={J}}", punctuation_in_quotes=True)
    assert run.reference() == "“A.” In: J."


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"reference_label": "number"}, ["[1]", "[2]"]),
        ({"reference_label": "short"}, ["[Col00]", "[OT00]"]),
        ({"reference_label": "serial", "order": "-key"}, ["[2]", "[1]"]),
        ({"reference_label": "none"}, ["", ""]),
        ({"reference_label": "number", "format_label": "{}."}, ["1.", "2."]),
    ],
)
def test_list_labels(options, expected):
    assert Run(CHAPTER, "authoryear", **options).labels == expected


def test_a_parent_is_given_in_full_or_cited():
    assert Run(CHAPTER, cited=["part"]).references == [
        "Una Cole. “Loam”. In: Soils. Edited by Pia Orr and Uwe Tarn. Heron, 2000, pages 3–9."
    ]
    run = Run(CHAPTER, "authoryear", cited=["part"], crossref="cite")
    assert run.references == [
        "Una Cole. “Loam”. In: Orr and Tarn (2000), pages 3–9.",
        "Pia Orr and Uwe Tarn, editors. Soils. Heron, 2000.",
    ]
    assert styled(run.body("part"), "work") == ["2000"]


def test_a_parent_of_two_cited_works_joins_the_list():
    bib = CHAPTER + "@incollection{other, title = {Clay}, crossref = {whole}}"
    assert Run(bib, cited=["part", "other"]).keys == ["part", "other", "whole"]


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (
            "patent, number={77}, type={patentus}, assignee={{Alder Inc.}}, yearfiled=1999,"
            "monthfiled=3, dayfiled=4",
            "Ida Ash. “T”. U.S. patent 77. Alder Inc. Filed March 4, 1999. 2001.",
        ),
        (
            "standard, type={Standard}, number={77-1}, institution={Polar Office}, revision=2",
            "Ida Ash. T. Standard 77-1. Version 2. Polar Office, 2001.",
        ),
        ("electronic, url={https://a.example}", "Ida Ash. T. 2001. URL: https://a.example."),
        ("conference, booktitle={B}", "Ida Ash. “T”. In: B. 2001."),
        ("novel, howpublished={Leaflet}", "Ida Ash. T. Leaflet. 2001."),
        ("article", "Ida Ash. “T”. 2001."),
        ("article, volume=3, pages=7", "Ida Ash. “T”. 3, 2001, page 7."),
        ("article, journal={J}, volume=3, issue=2", "Ida Ash. “T”. In: J 3.2 (2001)."),
        ("article, journal={J}, number=3, issue=84", "Ida Ash. “T”. In: J 3 (84, 2001)."),
        ("article, journal={J}, issue={Spring}", "Ida Ash. “T”. In: J (Spring 2001)."),
        ("inproceedings", "Ida Ash. “T”. 2001."),
        ("proceedings", "Ida Ash. T. 2001."),
        ("book, location={A and B and C and D}", "Ida Ash. T. A, B, C, and D, 2001."),
    ],
)
def test_types_and_missing_fields(entry, expected):
    kind, _, fields = entry.partition(",")
    bib = f"@{kind}{{a, author={{Ash, Ida}}, title={{T}}, year=2001, {fields}}}"
    assert Run(bib).reference() == expected


@pytest.mark.parametrize("style", BUILT_IN)
def test_an_entry_with_no_fields_still_prints(style):
    run = Run("@book{bare,}", style)
    assert run.reference()
    assert styled(run.rich("bare"), "work")


def test_a_url_that_repeats_the_doi_is_printed_once():
    bib = "@misc{a, title={T}, doi={10.5555/x}, url={https://doi.org/10.5555/x}}"
    assert Run(bib, print_doi=True, print_url=True).reference() == "T. DOI: 10.5555/x."


def test_required_fields():
    required = {"*": ["year"], "book": ["author/editor", "isbn"]}
    (problem,) = Run(PEOPLE, required_fields=required).problems
    assert (problem.kind, problem.location.line) == ("missing_field", 1)
    assert problem.message == "entry 'a' has no isbn, which this style needs for @book; add it"


def test_faults_of_related_entries_are_reported_and_circles_end():
    run = Run(
        r"""@book{a, title={A}, related={b, gone}}
            @book{b, title={\odd{B}}, related={a}, abstract={\unread}}""",
        cited=["a"],
    )
    assert run.reference() == "A. B."
    assert sorted(problem.kind for problem in run.problems) == ["missing_key", "unknown_macro"]


def test_only_printed_fields_are_read():
    run = Run(r"@book{a, title={\odd{A}}, abstract={\unread}}")
    assert [problem.topic.strip("\\") for problem in run.entry_problems("a")] == ["odd"]


def test_thousands_of_authors():
    names = " and ".join(f"Ash{n}, Ida" for n in range(5000))
    bib = f"@misc{{a, author={{{names}}}}} @misc{{b, author={{{names} and Orr}}}}"
    assert Run(bib).reference().endswith("Ida Ash4998, and Ida Ash4999.")
    assert Run(bib, "biblatex-authoryear").cite("b").endswith("Ash4999, and Orr n.d.)")


def test_french_elides_before_the_source_of_a_reprint():
    bibtex = """
        @article{first, title = {Kelp}, journal = {Estuaires}, year = 1990}
        @article{again, title = {Kelp}, related = {first}, relatedtype = {reprintfrom}}
    """
    assert "d’Estuaires (1990)" in Run(bibtex, lang="fr").reference("again")


def test_standalone_reference_has_its_names_after_a_list_left_them_out():
    bibtex = "@book{a, author = {Ida Ash}, title = {A}} @book{b, author = {Ida Ash}, title = {B}}"
    run = Run(bibtex, repeated_names="—")
    assert run.reference("b") == "— B."
    assert str(run.formatter.standalone(run.labelled["b"])) == "Ida Ash. B."


@pytest.mark.parametrize(
    ("title", "printed"),
    [("Salt Roads.", "Salt Roads. A Tale."), ("Why?", "Why?, A Tale."), ("Salt", "Salt, A Tale.")],
)
def test_a_full_stop_that_ends_a_title_takes_no_comma_before_the_subtitle(title, printed):
    bib = f"@book{{a, title={{{title}}}, subtitle={{A Tale}}}}"
    assert Run(bib, "biblatex-numeric", subtitlepunct=",").reference() == printed


def test_all_of_a_name_that_a_layout_has_formatted_is_the_link_in_a_note():
    def book(e):
        names = [concat(n.given, " ", smallcaps(n.family)) for n in e.reference.names("author")]
        return e.commas(e.name_list(names), e.title())

    run = Run("@book{a, author={Tilda Wren}, title={Salt}}", "biblatex-verbose", layouts=book)
    assert styled(run.rich("a"), "work") == ["Tilda Wren"]


@pytest.mark.parametrize(
    ("style", "options", "expected"),
    [
        (
            "biblatex-authortitle",
            {"labelnamepunct": ":"},
            ["Ash, Ida: Fens. 2019.", "— Kelp. 2020."],
        ),
        (
            "biblatex-authoryear",
            {"labelnamepunct": " "},
            ["Ash, Ida (2019) Fens.", "— (2020) Kelp."],
        ),
        (
            "numeric",
            {"labelnamepunct": ".", "period": ",", "name_format": "{family}, {initials}"},
            ["Ash, I. Fens, 2019.", "Ash, I. Kelp, 2020."],
        ),
    ],
)
def test_the_punctuation_after_the_names(style, options, expected):
    bibtex = """
    @book{a, author = {Ash, Ida}, title = {Fens}, year = 2019}
    @book{b, author = {Ash, Ida}, title = {Kelp}, year = 2020}
    """
    run = Run(bibtex, style, **options)
    assert [run.reference(key) for key in "ab"] == expected
