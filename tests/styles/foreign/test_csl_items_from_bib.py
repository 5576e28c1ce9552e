"""What journals' styles print for the fields of a .bib file."""

import json

import pytest
from styletools import Run, plain, styled

from sphinxcontrib_refsection.library import Library, read_bibliography
from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc
from sphinxcontrib_refsection.text.rich import spans

pytestmark = pytest.mark.skipif(not find_pandoc(), reason="not installed: pandoc")

APS, CHICAGO = "american-physics-society", "chicago-author-date"
GB_T = "china-national-standard-gb-t-7714-2015-author-date"
ARTICLE = "journal = {Foam}, volume = 12"


def run(kind, fields, style="apa", author="Ash, Ida", title="Tides", **options):
    bibtex = f"@{kind}{{k, author = {{{author}}}, title = {{{title}}}, year = 2020, {fields}}}"
    return Run(bibtex, f"csl:{style}", **options)


def from_json(tmp_path, items, style, **options):
    (tmp_path / "refs.json").write_text(json.dumps(items), "utf-8")
    library = Library([read_bibliography(tmp_path / "refs.json", "refs")])
    return Run(library, f"csl:{style}", **options)


@pytest.mark.parametrize(
    ("style", "kind", "fields", "end"),
    [
        (APS, "article", f"{ARTICLE}, eid = {{034501}}", "Foam 12, 034501 (2020)."),
        (APS, "article", f"{ARTICLE}, eid = {{A7}}, pages = {{A7}}", "Foam 12, A7 (2020)."),
        ("nature", "article", f"{ARTICLE}, eid = {{034501}}", "Foam 12, 034501 (2020)."),
        ("apa", "article", f"{ARTICLE}, articleno = {{e17}}", "Foam, 12, Article e17."),
        ("apa", "article", f"{ARTICLE}, issue = 3", "Foam, 12(3)."),
        (CHICAGO, "misc", r"howpublished = {\url{https://a.example/t}}", "” https://a.example/t."),
        ("nature", "misc", "howpublished = {https://a.example/t}", " https://a.example/t (2020)."),
        (APS, "misc", r"howpublished = {See \url{https://a.example/t}}", " https://a.example/t."),
        (
            "apa",
            "misc",
            r"howpublished = {Talk, \url{http://a.example}}",
            "Talk, http://a.example.",
        ),
        (APS, "misc", "eprint = {hep-th/01}, archiveprefix = {arXiv}", "Tides, arXiv:hep-th/01."),
        (
            "nature",
            "online",
            "eprint = {2001.1}, eprinttype = {arxiv}",
            "Preprint at https://arxiv.org/abs/2001.1 (2020).",
        ),
        ("apa", "software", "version = {2.1}", "Tides (Version 2.1) [Computer software]."),
        ("apa", "patent", "holder = {{Heron Ltd}}, number = 7", "Heron Ltd."),
        ("apa", "book", "pages = {300}, publisher = {Heron and others}", "Tides. Heron et al."),
        ("apa", "movie", "editor = {Orr, Pia}, editortype = {director}", "[Video recording]."),
        ("ieee", "book", "maintitle = {Works}, volume = 2", "Works. Tides, vol. 2. 2020."),
    ],
)
def test_a_field_reaches_the_variable_that_the_style_prints(style, kind, fields, end):
    assert run(kind, fields, style).reference().endswith(end)


def test_a_case_has_its_court():
    bibtex = """@jurisdiction{k, title = {Orr v. Heron}, volume = 71, journaltitle = {F.4th},
        pages = 1080, institution = {9th Cir.}, date = 2023}"""
    assert Run(bibtex, "csl:apa").reference() == "Orr v. Heron, 71 F.4th 1080 (9th Cir. 2023)."


def test_a_patent_with_no_inventor_opens_with_its_holder():
    bibtex = "@patent{k, title = {Pump}, holder = {{Heron Ltd}}, number = 7, year = 2020}"
    assert Run(bibtex, "csl:apa").cite("k") == "(Heron Ltd, 2020)"


@pytest.mark.parametrize(
    ("kind", "fields", "language", "words"),
    [
        ("phdthesis", "", "de", "[Dissertation]"),
        ("thesis", "type = {mathesis}", "pt_BR", "[Tese de mestrado]"),
        ("phdthesis", "", "sv", "[PhD thesis]"),
        ("techreport", "", "de", "[Technischer Bericht]"),
        ("thesis", "type = {Habilitation}", "en", "[Habilitation]"),
    ],
)
def test_the_kind_of_work_is_worded_in_the_lists_language(kind, fields, language, words):
    assert words.lower() in run(kind, fields, lang=language).reference().lower()


def test_no_word_of_a_field_is_translated():
    printed = run("book", "publisher = {software}, series = {newseries}", "ieee", lang="de")
    assert printed.reference().endswith("newseries. software, 2020.")


@pytest.mark.parametrize(
    "language", ["langid = {ngerman}", "lang = {de}", "language = {German}", "language = {Elvish}"]
)
@pytest.mark.parametrize("style", ["apa", CHICAGO])
def test_only_english_titles_change_case(language, style):
    title = "Die Lage der kleinen Häfen"
    assert title in run("book", language, style, title=title).reference()


@pytest.mark.parametrize(
    ("fields", "language", "title"),
    [
        ("", "en", "Tides of mud"),
        ("", "de", "Tides of Mud"),
        ("language={en}", "de", "Tides of mud"),
    ],
)
def test_a_title_is_english_if_the_work_or_else_the_list_says_so(fields, language, title):
    assert title in run("book", fields, title="Tides of Mud", lang=language).reference()


@pytest.mark.parametrize("language", ["English", "eng", "en_GB"])
def test_english_by_any_name_gets_title_case(tmp_path, language):
    item = {"id": "k", "type": "book", "title": "The state of mud", "language": language}
    assert "The State of Mud" in from_json(tmp_path, [item], CHICAGO).reference()


def test_markup_in_a_title_survives():
    title = r"On {pH} in \emph{Zea} at $x^2$, \texttt{ls} <i 5\% \href{https://a.example}{and mud}"
    body = run("article", ARTICLE, "modern-language-association", title=title).body()
    assert "“On pH in Zea at x², ls <i 5% and Mud.”" in plain(body)
    assert (styled(body, "emph")[0], styled(body, "code")) == ("Zea", ["ls"])
    assert [piece.value for piece in spans(body, "math", "link")] == ["x^2", "https://a.example"]


@pytest.mark.parametrize(
    ("typed", "in_apa", "in_chicago"),
    [
        ("van der Berg, Jr., Li", "Berg, L. van der, Jr.", "Berg, Li van der, Jr."),
        ("family=Berg, given=Li, prefix=van, useprefix=true", "van Berg, L.", "Berg, Li van"),
        ("{de Vries}, Li", "de Vries, L.", "de Vries, Li"),
        ("Ash, RA", "Ash, R. A.", "Ash, RA"),
        ("Ash, {Th}omas", "Ash, Th.", "Ash, Thomas"),
        ("浜田, 潮 and 磯野, 波子", "浜田潮, & 磯野波子", "浜田潮, and 磯野波子"),
    ],
)
def test_names(typed, in_apa, in_chicago):
    assert run("book", "", author=typed).reference().startswith(in_apa)
    assert run("book", "", CHICAGO, author=typed).reference().startswith(in_chicago)


@pytest.mark.parametrize(
    ("note", "printed"),
    [
        ("12 f.", "S. 12 f."),
        ("33ff", "S. 33ff"),
        ("xiv", "S. xiv"),
        ("33, emphasis added", "S. 33, emphasis added"),
        ("3, 12-14; see there", "S. 3, 12–14; see there"),
        ("99 years later", "99 years later"),
    ],
)
def test_pages_get_the_styles_label(note, printed):
    assert run("book", "", lang="de").cite(f"k{{{note}}}") == f"(Ash, 2020, {printed})"


def test_only_a_margin_at_the_start_is_a_label():
    bibtex = "".join(f"@book{{k{y}, author={{Orr, Pia}}, title={{Mud}}, year={y}}}" for y in (1, 3))
    listed = Run(bibtex.replace("year=", "year=200"), "csl:american-anthropological-association")
    assert (listed.labels, listed.references) == (["", ""], ["Orr, Pia 2001 Mud.", "2003 Mud."])


def test_the_dash_is_for_whichever_names_open_the_entry(tmp_path):
    composer = [{"family": "Orr", "given": "Pia"}]
    items = [{"id": t, "type": "musical_score", "title": t, "composer": composer} for t in "AB"]
    references = from_json(tmp_path, items, "modern-language-association").references
    assert references == ["Orr, Pia. A.", "———. B."]


MIXED = """
@book{a, author = {Dunn, Ed and Eze, C and Fox, A and Gray, B}, title = {Reeds}, edition = 2,
  year = 2020}
@book{b, author = {王一 and 李二 and 张三 and 刘四}, title = {芦苇}, edition = 2, year = 2021}
"""


def test_a_western_work_in_a_chinese_list_has_english_terms():
    listed = Run(MIXED, f"csl:{GB_T}", lang="zh_CN")
    assert listed.reference("a") == "DUNN E, EZE C, FOX A, et al., 2020. Reeds[M]. 2nd ed."
    assert listed.reference("b") == "王一, 李二, 张三, 等, 2021. 芦苇[M]. 2 版."
    assert listed.cite("a, b") == "(Dunn et al., 2020; 王一 等, 2021)"
    assert listed.cite("a", "t") == "Dunn et al. (2020)"


def test_a_layout_for_one_language(style_file):
    own = '<layout locale="de"><text variable="title" prefix="Werk "/></layout></bibliography>'
    style = style_file("names.csl", ("</bibliography>", own))
    bibtex = "@book{a, author={Ash}, title={Mud}} @book{b, author={Orr}, title={Watt}, lang={de}}"
    listed = Run(bibtex, style)
    assert (listed.reference("a")[:3], listed.reference("b")) == ("Ash", "Werk Watt")


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        (
            "jurisdiction",
            "institution = {Fen Ct.}, journal = {F.4th}, volume = 89, pages = 1065",
            ["89 F.4th 1065", "Fen Ct."],
        ),
        ("legislation", "journal = {U.S.C.}, volume = 29, section = 158", ["U.S.C.", "§ 158"]),
        ("unpublished", "library = {Harbour Archive}, number = {MS 12}", ["Harbour", "MS 12"]),
        ("letter", "archive = {Harbour Archive}, shelfmark = {MS 12}", ["Harbour", "MS 12"]),
    ],
)
@pytest.mark.parametrize("style", ["apa", CHICAGO])
def test_the_court_code_and_archive_are_printed(style, kind, fields, words):
    printed = run(kind, fields + ", url = {https://a.example}", style).reference()
    assert [printed.count(word) for word in words] == [1, 1], printed


def test_the_database_of_an_article_is_not_printed():
    assert "JSTOR" not in run("article", f"{ARTICLE}, archive = {{JSTOR}}", CHICAGO).reference()


@pytest.mark.parametrize(
    ("style", "kind", "fields", "part"),
    [
        (CHICAGO, "incollection", "booktitle = {Fens}, volume = 4, series = {5}", "5th Series"),
        ("ieee", "article", f"{ARTICLE}, pages = {{14--14}}", " p. 14,"),
        ("apa", "article", f"{ARTICLE}, number = 3, issue = 3", "Foam, 12(3)."),
        ("nature", "misc", "doi = {10.5555/t}, url = {https://a.example}", "Tides. (2020) doi:"),
    ],
)
def test_nothing_is_doubled_or_left_bare(style, kind, fields, part):
    assert part in run(kind, fields, style).reference()


@pytest.mark.parametrize(
    ("kind", "title", "printed"),
    [
        ("book", "{Tools: ggplot and Friends}", "Tools: ggplot and Friends"),
        ("proceedings", "Fen Days, Bamberg, Germany", "Fen Days, Bamberg, Germany"),
        ("periodical", "Computers and Graphics", "Computers and Graphics"),
    ],
)
def test_a_braced_title_and_the_name_of_a_meeting_or_journal_keep_their_case(kind, title, printed):
    assert (
        printed in run(kind, "", "ieee" if kind == "periodical" else "apa", title=title).reference()
    )


@pytest.mark.parametrize("style", ["american-chemical-society", "apa", "ieee", "nature", APS])
def test_and_others_is_et_al_in_a_style_with_or_without_a_limit_on_names(style):
    reference = run("article", ARTICLE, style, author="Ash, Ida and others").reference()
    assert "et al." in reference and "others" not in reference
