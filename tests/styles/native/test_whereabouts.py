"""Cases, statutes and documents in archives say where a reader finds them."""

import json

import pytest
from styletools import Run

from sphinxcontrib_refsection.library import Library, read_bibliography
from sphinxcontrib_refsection.styles.builtin import BUILT_IN

# The fields are those of Better BibLaTeX, of its script for archives, and of Better BibTeX.
BIB = """
@jurisdiction{case, title={Orr v. Heron}, institution={Fen Ct.}, number={19-7}, volume=89,
  journaltitle={F.4th}, pages=1065, date=2020}
@legislation{act, title={Harbour Act}, journaltitle={U.S.C.}, volume=29, section=158, date=2020}
@unpublished{log, author={Ida Ash}, title={Log}, library={Harbour Archive}, number={MS 12},
  date=2020}
@letter{letter, author={Ida Ash}, title={To Orr}, archive={Harbour Archive},
  archive_location={MS 12}, date=2020}
@misc{old, title={Orr v. Tarn}, journal={F.3d}, volume=88, pages=1064, year=2020}
@legislation{loi, title={Loi}, journaltitle={JORF}, number={PRMX09}, pages=9784, date=2020}
"""
IN_ARCHIVE = {"archive": "Harbour Archive", "archive_location": "MS 12", "call-number": "Z9"}
ITEMS = {
    "case": {
        "type": "legal_case",
        "authority": "Fen Ct.",
        "number": "19-7",
        "volume": 89,
        "container-title": "F.4th",
        "page": "1065",
    },
    "act": {"type": "legislation", "container-title": "U.S.C.", "volume": "29", "section": 158},
    "log": {"type": "manuscript", **IN_ARCHIVE},
    "letter": {"type": "personal_communication", **IN_ARCHIVE},
}
WANTED = {
    "case": ["Fen Ct.", "19-7", "89 F.4th 1065"],
    "act": ["29 U.S.C. § 158"],
    "log": ["Harbour Archive, MS 12"],
    "letter": ["Harbour Archive, MS 12"],
}


def from_json(folder, items):
    path = folder / "refs.json"
    path.write_text(json.dumps([{"id": key, "title": "T", **item} for key, item in items.items()]))
    return Library([read_bibliography(path, "refs")])


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_style_prints_each_detail_once(name, tmp_path):
    for run in (Run(BIB, name), Run(from_json(tmp_path, ITEMS), name)):
        for key, phrases in WANTED.items():
            for text in (run.reference(key), run.cite(key, "full")):
                assert all(phrase in text for phrase in phrases), text
                assert all(text.count(word) == 1 for word in " ".join(phrases).split()), text


def test_whole_references():
    assert Run(BIB, "biblatex-numeric", sorting="none").references == [
        "Orr v. Heron. 2020. Fen Ct., no. 19-7, 89 F.4th 1065.",
        "Harbour Act. 2020. 29 U.S.C. § 158.",
        "Ida Ash. “Log”. 2020. Harbour Archive, MS 12.",
        "Ida Ash. To Orr. 2020. Harbour Archive, MS 12.",
        "Orr v. Tarn. 2020. F.3d, vol. 88, p. 1064.",
        "Loi. 2020. PRMX09, JORF, p. 9784.",
    ]


@pytest.mark.parametrize("name", ["numeric", "biblatex-verbose", "apa", "ieee", "iso690", "simple"])
def test_the_database_or_library_of_a_published_work_is_not_printed(name, tmp_path):
    kinds = ("article-journal", "book", "chapter", "report", "thesis", "webpage", "software")
    items = {kind: {"type": kind, **IN_ARCHIVE} for kind in kinds}
    items["film"] = {"type": "motion_picture", "call-number": "Z9"}
    printed = " ".join(Run(from_json(tmp_path, items), name).references)
    assert [value for value in IN_ARCHIVE.values() if value in printed] == []


def test_options_still_move_format_and_suppress_these_fields():
    options = {"additional_fields": ["archive"], "suppress_fields": ["institution"]}
    run = Run(BIB, **options, field_formats={"section": "s {}", "journaltitle": "<{}>"})
    assert run.reference("letter") == "Ida Ash. To Orr. 2020. MS 12. Harbour Archive."
    assert run.reference("case") == "Orr v. Heron. 2020. No. 19-7, 89 <F.4th> 1065."
    assert run.reference("act") == "Harbour Act. 2020. 29 <U.S.C.> s 158."


def test_a_court_that_is_the_author_is_named_once_and_an_article_gets_no_sign():
    bib = "@legal{a, author={{Fen Court}}, court={Fen Court}, title={T}, section={art. 5}}"
    assert Run(bib).reference() == "Fen Court. T. art. 5."


def test_a_layout_of_your_own_gets_all_the_fields():
    run = Run(BIB, layouts={"jurisdiction": lambda e: e.commas(e.text("journal"), e.leftovers())})
    assert run.reference("case") == "F.4th, volume 89, page 1065."
