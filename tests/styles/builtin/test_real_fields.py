"""Fields as people and exporters really fill them."""

import pytest
from bibtools import entry, problems_of
from styletools import Run, plain

from sphinxcontrib_refsection.model.schema import ENTRY_TYPES
from sphinxcontrib_refsection.styles.protocol import Citation, CitedWork
from sphinxcontrib_refsection.text.rich import spans

STYLES = ["numeric", "authoryear", "biblatex-authoryear", "apa", "ieee", "iso690", "simple"]
SICI = "10.1002/(SICI)1096(199601)99:1<67::AID-A4>3.0.CO;2-#"


def run(fields, style="numeric", kind="article", **options):
    return Run(f"@{kind}{{k, author = {{Ida Ash}}, {fields}}}", style, **options)


def addresses(text):
    return [piece.value for piece in spans(text, "link")]


@pytest.mark.parametrize(
    "typed",
    [
        "<10.1000/x>",
        "<https://doi.org/10.1000/x>",
        "10.1000/x [doi]",
        "10.1000/x; 10.1000/y",
        "10.1000/x, 10.1000/y",
        "10.1000/x 10.1000/y",
        "DOI: 10.1000/x.",
        "https://doi.org/10.1000/x?locatt=mode:legacy",
        "http://dx.doi.org/10.1000%2Fx#top",
        "https://press.example.org/doi/full/10.1000/x",
        r"\url{https://doi.org/10.1000/x}",
    ],
)
def test_doi_is_found_in_what_stands_round_it(typed):
    reference = entry(f"doi = {{{typed}}}")
    assert (reference.doi_url, problems_of(reference)) == ("https://doi.org/10.1000/x", [])


@pytest.mark.parametrize(
    "signs",
    [
        ("<", ">", "#"),
        ("$<$", "$>$", r"\#"),
        (r"{\textless}", r"{\textgreater}", r"{\#}"),
        (r"$\less$", r"$\greater$", "%23"),
        (r"$\lt$", r"$\gt$", r"$\#$"),
        (r"\%3C", r"\%3E", r"\%23"),
        (r"\&lt;", "&amp;gt;", "&#35;"),
        ("&#60;", "&#x3E;", "#"),
    ],
)
@pytest.mark.parametrize("resolver", ["", "https://doi.org/"])
def test_doi_with_signs_as_exporters_write_them(signs, resolver):
    typed = SICI.translate(str.maketrans(dict(zip("<>#", signs, strict=True))))
    reference = entry(f"doi = {{{resolver}{typed}}}")
    assert reference.doi == SICI
    assert reference.doi_url.endswith("1%3C67::AID-A4%3E3.0.CO;2-%23")


@pytest.mark.parametrize("style", [*STYLES, "pybtex:plain"])
def test_what_is_no_doi_gets_a_warning_and_no_link(style):
    result = run("title={T}, journal={J}, year=2020, pages=3, doi={N/A}", style)
    assert addresses(result.body()) == []
    assert ["no DOI" in problem.message for problem in result.entry_problems("k")] == [True]


@pytest.mark.parametrize("style", STYLES)
def test_no_type_loses_its_volume_its_pages_or_its_only_address(style):
    fields = (
        r"title={T}, year=2020, volume=77, pages={123--145}, howpublished={\url{https://e.org/a}}"
    )
    bib = "".join(f"@{kind}{{{kind}, {fields}}}" for kind in ENTRY_TYPES)
    result = Run(bib, style)
    for kind in ENTRY_TYPES:
        text = result.reference(kind)
        assert [text.count(part) for part in ("77", "123–145", "e.org/a")] == [1, 1, 1], text
        assert "In" not in text


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(("kind", "field"), [("article", "booktitle"), ("conference", "journal")])
def test_container_in_the_wrong_field_is_printed(style, kind, field):
    assert "Fog Days" in run(f"title={{T}}, {field}={{Fog Days}}", style, kind).reference()


def test_apa_article_with_no_journal():
    result = run("title={Peat}, year=2018, volume=12, number=3, pages={133--156}", "apa")
    assert result.reference() == "Ash, I. (2018). Peat. 12(3), 133–156."


@pytest.mark.parametrize(
    ("typed", "biblatex", "ours"),
    [
        ("S-12--S-19", "S-12–S-19", "pp. S-12–S-19"),
        ("S-12-S-19", "S-12–S-19", "pp. S-12–S-19"),
        ("S12-S19", "S12–S19", "pp. S12–S19"),
        ("C7-281--C7-294", "pp. C7-281–C7-294", None),
        ("II-257--II-260", "pp. II-257–II-260", None),
        ("II-257", "p. II-257", None),
        ("D498--D503", "pp. D498–D503", None),
        ("211.01", "p. 211.01", None),
        ("1-3, 5--7", "pp. 1–3, 5–7", None),
        ("xi-20", "pp. xi–20", None),
        ("7--7", "pp. 7–7", "p. 7"),
        ("Paper 2.35, 24", "Paper 2.35, 24", None),
        ("Paper 2.35,24", "Paper 2.35, 24", None),
        ("101,105", "pp. 101, 105", None),
        ("e1004", "e1004", None),
    ],
)
def test_pages(typed, biblatex, ours):
    fields = f"title={{T}}, journal={{J}}, pages={{{typed}}}"
    assert run(fields, "biblatex-numeric").reference().endswith(f"J, {biblatex}.")
    assert run(fields, short_terms=True).reference().endswith(f"J, {ours or biblatex}.")


@pytest.mark.parametrize(
    ("typed", "style", "end"),
    [
        ("300", "numeric", "1996. 300 pages."),
        ("ix + 483", "numeric", "1996. ix + 483 pages."),
        ("3--9", "numeric", "1996, pages 3–9."),
        ("300", "biblatex-numeric", "1996, p. 300."),
    ],
)
def test_a_books_pages_are_a_total(typed, style, end):
    assert (
        run(f"title={{T}}, year=1996, pages={{{typed}}}", style, "book").reference().endswith(end)
    )


@pytest.mark.parametrize(
    ("style", "end"), [("numeric", "Oslo, Norway: Heron, 1996."), ("pybtex:plain", "Norway, 1996.")]
)
def test_city_and_country(style, end):
    fields = "title={Fens}, publisher={Heron}, city={Oslo}, country={Norway}, year=1996"
    assert run(fields, style, "book").reference().endswith(end)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ('Making "Good Mud" Again', "“Making ‘Good Mud’ Again”"),
        ('{"}Good {Mud}{"} Again', "“‘Good Mud’ Again”"),
        ('``Good Mud" Again', "“‘Good Mud’ Again”"),
        (r"On \&\#39;Modern\&\#39; Nets", "“On ‘Modern’ Nets”"),
        ("Rock 'n' Roll in the '90s", "“Rock ’n’ Roll in the ’90s”"),
        ('A 5" and a 3" Disk', '“A 5" and a 3" Disk”'),
    ],
)
def test_straight_quotes(typed, printed):
    assert run(f"title={{{typed}}}").reference() == f"Ida Ash. {printed}."


def test_straight_quotes_in_a_pybtex_style():
    result = run('title={Making "good mud"}, year=2004', "pybtex:plain", "misc")
    assert "Making “good mud”" in result.reference()


def test_environment_leaves_only_its_content():
    result = run(r"note={She says \begin{quotation}all is mud\end{quotation} at the end}")
    assert result.reference() == "Ida Ash. She says all is mud at the end."
    assert result.entry_problems("k") == []


def test_colon_inside_a_word_gets_no_french_space():
    result = run("title={Category:{{Salt Pans}} by region: a list}", kind="misc", lang="fr")
    assert "Category:Salt Pans by region : a list" in result.reference()


@pytest.mark.parametrize(
    ("style", "cited", "in_list"),
    [
        ("authoryear", "(Ash 2011a)", "May/June 2011a"),
        ("biblatex-authoryear", "(Ash 2011a)", "(May/June 2011a)"),
        ("apa", "(Ash, 2011a)", "(2011a, May/June)"),
    ],
)
@pytest.mark.parametrize("field", ["year", "date"])
def test_citation_takes_only_the_year_of_a_loose_date(style, cited, in_list, field):
    bib = f"@misc{{a, author={{Ash}}, title={{A}}, {field}={{May/June 2011}}}}"
    result = Run(bib + "@misc{b, author={Ash}, title={B}, year=2011}", style)
    assert result.cite("a") == cited
    assert in_list in result.reference("a")


CITING = r"""
@article{ash, author={Ida Ash}, title={Kelp}, journal={Fens}, year=2008,
  note={Reprinted in \cite[3]{orr}}, abstract={As in \cite{eng} and \cite{none}}}
@book{orr, author={Pia Orr}, title={Salt}, publisher={H}, year=2020, note={See \textcite{ash,zed}}}
@book{zed, author={Al Zed}, title={Sand}, publisher={H}, year=2001}
@book{eng, author={Bo Eng}, title={Silt}, publisher={H}, year=2001}
"""


@pytest.mark.parametrize(
    ("style", "label"),
    [
        ("numeric", "[2, p. 3]"),
        ("authoryear", "Orr 2020, p. 3"),
        ("ieee", "[2, p. 3]"),
        ("pybtex:alpha", "[Orr20, p. 3]"),
    ],
)
def test_cite_in_a_field_is_a_citation_and_brings_its_work_into_the_list(style, label):
    result = Run(CITING, style, cited=["ash"])
    assert result.keys == ["ash", "orr", "zed"]
    assert f"Reprinted in {label}" in result.reference("ash")
    assert [piece.value for piece in spans(result.body("orr"), "work")] == ["ash", "zed"]
    assert result.entry_problems("ash") == []


def test_cite_of_an_unknown_key_in_a_field():
    result = run("title={T},\n" + r"note={See \cite{none}}")
    assert result.reference().endswith("See [none].")
    [problem] = result.entry_problems("k")
    assert (problem.kind, problem.location.line) == ("missing_key", 2)


@pytest.mark.parametrize(
    ("fields", "end"),
    [
        ("year=2008, publisher={John Wiley and Sons}", "John Wiley and Sons."),
        ("year=2008, publisher={Salt and Sand}", "Salt and Sand."),
        ("date=2008, publisher={Salt and Sand}", "Salt; Sand."),
        ("year=2008, institution={Health and Human Services}", "Health and Human Services."),
    ],
)
def test_and_in_a_publisher_is_a_word_unless_the_entry_has_a_date(fields, end):
    assert run(f"title={{T}}, {fields}", "apa", "report").reference().endswith(end)


@pytest.mark.parametrize("style", ["apa", "ieee"])
@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("Improving salt harvests: rakes versus pumps", "Improving salt harvests: Rakes versus"),
        ("{Salt Harvests: a study}", "Salt Harvests: A study"),
        ("Salt: p53 and k-means", "Salt: p53 and"),
        ("Tide Models in Q-PLUS, Part I", "Tide models in Q-PLUS, part I"),
        ("Vitamin D and H2 in A Marsh", "Vitamin D and H2 in a marsh"),
        ("What May Come in June or May 2020", "What may come in June or May 2020"),
        ("Solving Fermat equations with Young tableaux", "Solving Fermat equations with Young"),
    ],
)
def test_sentence_case(style, typed, printed):
    assert printed in run(f"title={{{typed}}}, journal={{J}}", style).reference()


@pytest.mark.parametrize("style", ["apa", "ieee"])
@pytest.mark.parametrize("kind", ["inproceedings", "incollection", "proceedings"])
def test_title_of_proceedings_keeps_its_capitals(style, kind):
    name = "Fifth Tide Workshop, Oslo, Norway"
    title = f"title={{{name}}}" if kind == "proceedings" else f"title={{T}}, booktitle={{{name}}}"
    assert name in run(f"{title}, editor={{Pia Orr}}", style, kind).reference()


def test_title_that_stands_for_the_author_keeps_its_case_in_the_citation():
    result = Run("@online{k, title={Neap Tides of the Outer Sound}, year=2021}", "apa")
    assert result.cite("k") == "(“Neap Tides of the Outer Sound,” 2021)"
    assert result.reference().startswith("Neap tides of the outer sound.")


def test_original_date_in_the_same_year_is_not_repeated():
    result = run("title={T}, date={2020-09-20}, origdate={2020-08-11}", "apa", "software")
    assert result.cite("k") == "(Ash, 2020)"
    assert "Original" not in result.reference()


@pytest.mark.parametrize(
    ("form", "first"),
    [("p", "(Tide Study Group [TSG], 2019)"), ("t", "Tide Study Group (TSG, 2019)")],
)
def test_first_citation_of_a_group_gives_its_abbreviation(form, first):
    group = "author={{Tide Study Group}}, shortauthor={TSG}"
    result = Run(f"@misc{{a, {group}, year=2019}} @misc{{b, {group}, year=2020}}", "apa")
    citations = [Citation((CitedWork(key, result.labelled[key]),), form) for key in "aba"]
    later = "(TSG, {})" if form == "p" else "TSG ({})"
    texts = list(map(plain, result.formatter.citations(citations)))
    assert texts == [first, later.format(2020), later.format(2019)]


def test_textual_citation_keeps_a_name_that_is_its_own_label():
    assert (
        Run("@book{k, author={Ann Ibb}, title={Eels}}", "alphabetic").cite("k", "t") == "Ibb [Ibb]"
    )


def test_iso690_date_of_citation_follows_the_numbering():
    fields = "title={Clay}, booktitle={Soils}, address={Oslo}, publisher={Heron}, year=2011"
    result = run(fields + ", numbering={s.~237--255}, citedate={2011/08/29}", "iso690", "inbook")
    assert result.reference().endswith("Heron, 2011. s. 237–255 [cit. 2011-08-29].")


def test_iso690_incollection_whose_ednote_says_everything():
    fields = r"title={Clay}, booktitle={Soils}, ednote={In: {\it Soils}. Oslo, 2009}, year=2009"
    result = run(fields, "iso690", "incollection")
    assert (result.reference(), result.problems) == ("ASH, Ida. Clay. In: Soils. Oslo, 2009.", [])


def test_ieee_drops_a_titles_full_stop_and_keeps_an_issue_out_of_the_date():
    fields = "title={Kelp in winter.}, journal={J}, number=2, issue=32, month=jun, year=1991"
    assert run(fields, "ieee").reference() == "I. Ash, “Kelp in winter,” J, no. 2 (32), Jun. 1991."


def test_title_in_capitals_with_a_formula():
    assert (
        "Hall effect in thin Cu2O films"
        in run("title={HALL EFFECT IN THIN {Cu2O} FILMS}, journal={J}", "apa").reference()
    )


@pytest.mark.parametrize("style", ["pybtex:plain", "csl:apa"])
def test_foreign_styles_print_real_fields_as_ours_do(style):
    bib = r"""@article{k, author={Ash*, Ida and 林, 海草}, title={Kelp}, journal={Fens}, volume=3,
      year={May/June 2011}, pages={S-12--S-19}, doi={<10.1000/x>}}
      @book{b, author={family=Berg, given=Olaf, prefix=van den, useprefix=true}, title={Wrack},
      year=2008, publisher={Salt and Sand}}"""
    result = Run(bib, style)
    for part in ("Ash*", "林海草", "2011", "S-12–S-19"):
        assert part in result.reference("k")
    assert addresses(result.body("k")) == ["https://doi.org/10.1000/x"]
    assert "Salt and Sand" in result.reference("b")
    if style == "csl:apa":
        assert result.cite("k").endswith(", 2011)")
        assert result.cite("b") == "(van den Berg, 2008)"


@pytest.mark.parametrize(
    ("options", "printed"),
    [
        ({"layouts": lambda e: e.field("pages")}, "Page 300."),
        ({"layouts": lambda e: e.text("pages")}, "300."),
        (
            {"layouts": lambda e: e.commas(e.title(), e.pages(), e.field("pagetotal"))},
            "T, page 300.",
        ),
        ({"layouts": lambda e: e.reference.fields["pages"]}, "300."),
        ({"additional_fields": ["pages"]}, "Ida Ash. T, page 300. Page 300."),
        ({"additional_fields": [lambda r, _: r.fields["pages"]]}, "Ida Ash. T. 300 pages. 300."),
        ({"field_formats": {"book.pages": "S. {}"}}, "Ida Ash. T, S. 300."),
        ({"field_formats": {"title": lambda _, r: r.fields["pages"]}}, "Ida Ash. 300. 300 pages."),
        ({"layouts": {"article": lambda e: e.title()}}, "Ida Ash. T. 300 pages."),
    ],
)
def test_code_that_asks_for_a_books_pages_gets_them(options, printed):
    assert run("title={T}, pages={300}", kind="book", **options).reference() == printed


def test_own_layout_gets_no_copy_of_the_booktitle():
    def layout(e):
        return e.commas(e.text("journaltitle"), e.text("booktitle"))

    assert run("booktitle={Fens}", layouts=layout).reference() == "Fens."


def test_address_in_the_doi_field_is_the_url_and_stays_for_code_that_asks():
    fields = "title={T}, doi={https://fens.example/1}"
    printed = run(fields, kind="misc", print_doi=True, print_url=True).reference()
    assert printed == "Ida Ash. T. URL: https://fens.example/1."
    assert run(fields, layouts=lambda e: e.text("doi")).reference() == "https://fens.example/1."
