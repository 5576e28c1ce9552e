"""Terms: their formats, their words for one entry type, and the warnings about them."""

import re

import pytest
from sphinxtools import page
from styletools import Run, plain, styled

from sphinxcontrib_refsection import default_terms, emph, style
from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.protocol import Citation, cited_work
from sphinxcontrib_refsection.text.rich import EMPTY, concat, replace_spans

BIB = """
@article{art, author={Ida Ash and Li Cruz}, title={Kelp}, journal={Seas}, series=2, volume=3,
  number=2, eid={e5}, pages={7--9}, date={2019-04-05}, url={https://example.org/a},
  urldate={2020-03-04}, editor={Pia Orr}, related={web}, relatedtype={reprintfrom}}
@book{book, author={Ida Ash and others}, title={Tides}, publisher={Elm and others}, date={1850~},
  edition=2, volume=1, volumes=4, pagetotal=90, translator={Bo Brook}, origlanguage={german},
  foreword={Al Ng}, origdate={1801}, language={french}, shorthand={T}}
@incollection{part, author={Una Cole}, title={Loam}, booktitle={Soils}, editor={Pia Orr},
  chapter=2, pages={3}, edition={Revised}, series={Guides}, pubstate={inpress}}
@inproceedings{talk, editor={Pia Orr and Al Ng}, title={Rush}, eventtitle={Fen Days}, year=-43}
@online{web, author={Al Ng}, title={Fens}, url={https://example.org/w}, date={2012-21}, version=2}
@phdthesis{phd, author={Al Ng}, title={Silt}, school={Oslo}}
@patent{pat, author={Al Ng}, title={Pump}, number=7, year=2001, filingdate={2000-02-03}}
@dataset{data, author={Al Ng}, title={Gauges}, date={2003-02-01/2003-03-04}, version=3}
"""


def ibid(run, key, suffix=EMPTY):
    work = cited_work(key, run.labelled[key], EMPTY, concat(suffix), False, "ibid")
    return run.formatter.citations([Citation((work,), "foot")])[0]


def everything(run):
    forms = ("p", "t", "foot", "full")
    citations = [run.rich(f"{key}{{3}}", form) for key in run.keys for form in forms]
    return [*map(run.body, run.keys), *citations, ibid(run, "art")]


@pytest.mark.parametrize(
    ("name", "lang"),
    [*((name, "en") for name in BUILT_IN), ("biblatex-verbose", "fr"), ("numeric", "cs")],
)
def test_a_format_reaches_every_term_and_changes_no_word(name, lang):
    formats = dict.fromkeys(default_terms(), "color:red")
    usual, formatted = (Run(BIB, name, lang=lang, term_formats=f) for f in ({}, formats))
    assert list(map(str, everything(formatted))) == list(map(str, everything(usual)))
    words = dict.fromkeys(default_terms(), "qq")
    marked = Run(BIB, name, lang=lang, bibstring=words, term_formats=formats)
    assert any(styled(text, "color") for text in everything(marked))
    rest = (str(replace_spans(text, "color", lambda term: "")) for text in everything(marked))
    assert [text for text in rest if re.search("(?i)qq", text)] == []


def test_ibidem_in_italics_still_gets_its_capital():
    run = Run(BIB, "biblatex-verbose-ibid", term_formats={"ibidem": "emph"})
    note = ibid(run, "art", "4")
    assert (plain(note), styled(note, "emph")) == ("Ibid., p. 4.", ["Ibid."])


def test_ieee_has_et_al_in_italics_in_citations_and_lists():
    run = Run(BIB, "ieee", term_formats={"in": "strong"})
    assert styled(run.rich("book", "t"), "emph") == ["et al."]
    assert styled(run.body("book"), "emph") == ["et al.", "Tides"]


def test_a_format_leaves_out_the_punctuation_around_its_term():
    formats = dict.fromkeys(("and", "andothers", "circa", "april"), "<{}>")
    run = Run(BIB, "authoryear", term_formats=formats, forms={"t": {"et_al_text": ", et alii"}})
    assert run.cite("art, book", "name") == "Ash <and> Cruz; Ash <et al.>"
    assert run.cite("book", "t").startswith("Ash, <et alii> (")
    assert "(<April> 5, 2019)" in run.reference("art")
    assert "<ca.> 1850" in run.reference("book")


def test_a_term_that_encloses_its_value_gets_its_format_on_both_sides():
    run = Run(BIB, bibstring={"pages": "from {} on"}, term_formats={"pages": "strong"})
    assert styled(run.body("art"), "strong") == ["from", "on"]


@pytest.mark.parametrize(
    "options",
    [
        {"bibstring": {"article.in": ""}},
        {"bibstring": {"Article.in": ""}},
        {"language_terms": {"en": {"article.in": ""}}},
    ],
)
def test_a_term_for_one_entry_type(options):
    run = Run(BIB, "biblatex-numeric", **options)
    assert "“Kelp”. Seas." in run.reference("art")
    assert "“Loam”. In: Soils." in run.reference("part")


def test_a_term_for_one_type_wins_and_reaches_citations():
    terms = {"thesis.page": "fol.", "page": "pg.", "phdthesis.nodate": "undated"}
    run = Run(BIB, "authoryear", bibstring=terms, term_formats={"thesis.page": "[{}]"})
    assert run.cite("phd{3}, art{4}") == "(Ng undated, [fol.] 3; Ash and Cruz 2019, pg. 4)"


@pytest.mark.parametrize("term", [r"\textit{ibid.}", "{ibid.}", "op.~cit.", ("a", "2$^e$")])
def test_latex_in_a_term_is_warned_of(term):
    given = {"bibstring": {"ibidem": term}, "language_terms": {"de": {"ibidem": term}}}
    warnings = style("numeric", **given, language={"terms": {"ibidem": term}}).option_warnings()
    assert [option for option, _ in warnings] == ["bibstring", "language_terms", "language"]


@pytest.mark.parametrize("name", BUILT_IN)
@pytest.mark.parametrize("lang", ["en", "fr", "zh", "ja"])
def test_the_places_in_a_term_are_no_latex(name, lang):
    terms = default_terms(lang) | {"and": "&", "circa": "~{}", "mine": "50% #1"}
    assert style(name, bibstring=terms, term_formats={"mine": "emph"}).option_warnings() == []


def test_the_warnings_name_their_line_and_the_other_terms_stay(project):
    terms = {"ibidem": r"\textit{ibid.}", "references": "Works cited", "artcle.in": ""}
    formats = {"ibid": "emph", "references": "emph"}
    project.configure(options={"bibstring": terms, "term_formats": formats})
    output = project.write(index=page("S", ":cite:`ash20`\n\n.. print-bibliography::")).build()
    assert len(output.warnings) == 4 and all("conf.py:" in line for line in output.warnings)
    for advice in ("term_formats={'ibidem': 'emph'}", "mean 'ibidem'?", "CSS", "mean 'article'?"):
        assert advice in " ".join(output.warnings)
    assert "Works cited" in (output.folder / "index.html").read_text("utf-8")


def test_rich_text_as_a_term_points_to_the_option_for_fonts():
    with pytest.raises(ValueError, match="term_formats"):
        style("numeric", bibstring={"ibidem": emph("ibid.")})


VISITED = "@online{web, title={Kelp}, url={https://example.org}, urldate={2023-05-01}}"


@pytest.mark.parametrize(
    ("language", "visited"),
    [
        ("en", "visited on 05/01/2023"),
        ("en_US", "visited on 05/01/2023"),
        ("en_GB", "visited on 01/05/2023"),
        ("en-AU", "visited on 01/05/2023"),
        ("british", "visited on 01/05/2023"),
        ("ngerman", "besucht am 01.05.2023"),
    ],
)
def test_the_access_date_follows_the_language_and_its_region(language, visited):
    reference = Run(VISITED, "biblatex-numeric", lang=language).reference()
    assert visited.replace(" ", "") in reference.replace(" ", "")


def test_the_access_date_can_name_its_month():
    dates = {"dates": {"short": "{day} {month} {year}"}}
    assert "visited on 1 May 2023" in Run(VISITED, "numeric", language=dates).reference()
