"""What holds for every standard style, and the options that they brought."""

import re
from pathlib import Path

import pytest
from styletools import Run, styled

from sphinxcontrib_refsection.problems import SettingError
from sphinxcontrib_refsection.styles.registry import find_style

STYLES = ["apa", "ieee", "iso690", "iso690-authoryear", "simple"]
TYPES = [
    "article",
    "book",
    "mvbook",
    "inbook",
    "bookinbook",
    "booklet",
    "collection",
    "incollection",
    "inreference",
    "dataset",
    "manual",
    "misc",
    "online",
    "software",
    "patent",
    "periodical",
    "proceedings",
    "inproceedings",
    "conference",
    "techreport",
    "phdthesis",
    "mastersthesis",
    "unpublished",
    "standard",
    "review",
    "talk",
]
FIELDS = {
    "author": "Ida Ash", "editor": "Pia Orr", "title": "Fens", "year": "2001", "volume": "3",
    "pages": "3--9", "url": "https://example.org", "note": "Reprint", "booktitle": "Soils",
}  # fmt: skip
BOOK = "@book{a, author={Ida Ash}, title={Fens}, year=2001, publisher={Heron}, doi={10.5555/a}}"

pytestmark = pytest.mark.parametrize("style", STYLES)


@pytest.mark.parametrize("lang", ["en", "cs", "fr"])
def test_any_type_with_few_fields_has_no_stray_punctuation(style, lang):
    choices = [[name] for name in FIELDS] + [["author", "title", "year"], list(FIELDS), []]
    bib = "".join(
        f"@{kind}{{{kind}{n}, {', '.join(f'{name}={{{FIELDS[name]}}}' for name in names)}}}\n"
        for kind in TYPES
        for n, names in enumerate(choices)
    )
    run = Run(bib, style, lang=lang)
    stray = re.compile(r"^[ .,;:]|\(\)|\[\]| [.,;]|[,;:][.,;]|\.\.|[,;:]$|None")
    assert [text for text in run.references if stray.search(text)] == []
    assert {problem.kind for problem in run.problems} <= {"missing_field"}
    for kind in TYPES:
        assert re.search("ash.*(fens.*2001|2001.*fens)", run.reference(f"{kind}9").lower())


def test_the_shared_options_apply(style):
    assert "10.5555" in Run(BOOK, style).reference()
    assert "10.5555" not in Run(BOOK, style, print_doi=False).reference()
    assert "Heron" not in Run(BOOK, style, suppress_fields=["publisher"]).reference()
    assert "ash" in styled(Run(BOOK, style, bold_names=["Ash"]).body(), "strong")[0].lower()
    assert styled(Run(BOOK, style, field_formats={"publisher": "code"}).body(), "code") == ["Heron"]
    assert styled(Run(BOOK, style, link_titles=True).body(), "link")[0] == "Fens"
    assert Run(BOOK, style, layouts={"book": lambda e: e.text("title")}).reference() == "Fens."
    twice = Run(BOOK + BOOK.replace("{a,", "{b,"), style, repeated_names="—")
    assert [text[0] == "—" and "Ida" not in text for text in twice.references] == [False, True]


def test_a_chapter_can_cite_its_book(style):
    bib = BOOK + "@inbook{c, author={Una Cole}, title={Loam}, crossref={a}}"
    run = Run(bib, style, cited=["c"], crossref="cite")
    assert run.cite("a", "t") in run.reference("c")
    assert "Heron" not in run.reference("c")


def test_builds_can_be_incremental(style):
    assert find_style(style, {}, Path()).fingerprint()


def test_a_year_function_that_fails_is_reported(style):
    run = Run(BOOK, style, format_year=lambda entry: 1 / 0)
    assert run.cite("a", "year") == "2001"
    assert "user_code" in {problem.kind for problem in run.problems}


@pytest.mark.parametrize(
    "options",
    [{"uniquename": "all"}, {"sort_ignore": "("}, {"language_terms": {"and": "&"}}],
    ids=str,
)
def test_wrong_values(style, options):
    with pytest.raises(SettingError, match=next(iter(options))):
        Run(BOOK, style, **options)


def test_the_manuals_example(style):
    bib = """@article{a, author={Ida Ash and Olaf Berg}, title={Kelp}, journal={Cold Seas},
      year=2019, volume=3, number=2, pages={3--9}}"""
    page = (Path(__file__).parents[3] / "docs/standard-styles.rst").read_text("utf-8")
    page = " ".join(re.sub(r"\\ ?|[*`]", "", page).split())
    run = Run(bib, style)
    assert f" {style} | {run.cite('a')} | {run.reference()}" in page
