import pytest
from bibtools import library
from styletools import Run, plain, styled

from sphinxcontrib_refsection import concat, emph
from sphinxcontrib_refsection.library import Library
from sphinxcontrib_refsection.model.manual import ManualSource
from sphinxcontrib_refsection.model.reference import Label
from sphinxcontrib_refsection.problems import Location
from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.forms import FORMS
from sphinxcontrib_refsection.styles.protocol import Citation, CitedWork
from sphinxcontrib_refsection.text.rich import Text, spans

BIB = r"""
@book{ash19, author = {Ash, Ida}, title = {Fens}, year = 2019, doi = {10.5555/f},
  url = {https://example.org/f}}
@book{berg21, author = {Berg, Olaf}, title = {Kelp}, year = 2021, pagination = {section}}
@phdthesis{two, author = {Bell, Eve and Kroll, Al}, title = {Why \enquote{Loam}?}, year = 2020}
@book{ash20, author = {Ash, Ida}, title = {Gales}, year = 2020}
@misc{anon, title = {Marl}, url = {https://example.org/m}}
"""
STYLES = ("authoryear", "alphabetic", "numeric")
WRITERS_KINDS = {
    "",
    "emph",
    "strong",
    "smallcaps",
    "superscript",
    "link",
    "work",
    "page",
    "footnote",
}


@pytest.mark.parametrize(
    ("typed", "form", "expected"),
    [
        ("two", "", "(Bell and Kroll 2020) | [BK20] | [3]"),
        ("two", "p", "(Bell and Kroll 2020) | [BK20] | [3]"),
        ("two", "t", "Bell and Kroll (2020) | Bell and Kroll [BK20] | Bell and Kroll [3]"),
        ("two", "g", "Bell and Kroll’s (2020) | Bell and Kroll’s [BK20] | Bell and Kroll’s [3]"),
        ("two", "n", "Bell and Kroll 2020 | BK20 | 3"),
        ("two", "name", "Bell and Kroll | Bell and Kroll | Bell and Kroll"),
        ("two", "year", "2020 | 2020 | 2020"),
        ("{see}two{3}", "", "(see Bell and Kroll 2020, p. 3) | [see BK20, p. 3] | [see 3, p. 3]"),
        ("ash19, berg21", "", "(Ash 2019; Berg 2021) | [Ash19, Ber21] | [1, 2]"),
        ("ash19{3}, berg21", "", "(Ash 2019, p. 3; Berg 2021) | "
         "[Ash19, p. 3; Ber21] | [1, p. 3; 2]"),
        ("ash19, ash20", "", "(Ash 2019, 2020) | [Ash19, Ash20] | [1, 4]"),
        ("ash19, ash20", "t", "Ash (2019, 2020) | Ash [Ash19, Ash20] | Ash [1, 4]"),
        ("ash19{3}, ash20", "", "(Ash 2019, p. 3; 2020) | [Ash19, p. 3; Ash20] | [1, p. 3; 4]"),
        ("nope", "", "(?nope?) | [?nope?] | [?nope?]"),
        ("ash19, nope", "t", "Ash (2019) and (?nope?) | Ash [Ash19] and [?nope?] | "
         "Ash [1] and [?nope?]"),
        ("anon", "t", "Marl (n.d.) | Marl [anon] | Marl [5]"),
        ("berg21", "num", "4 | 4 | 2"),
        ("berg21", "authornum", "Berg [4] | Berg [4] | Berg [2]"),
    ],
)  # fmt: skip
def test_forms_in_the_three_styles(typed, form, expected):
    ours = [Run(BIB, style).cite(typed, form) for style in STYLES]
    assert " | ".join(ours) == expected


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    ("key", "form", "expected"),
    [
        ("two", "title", "“Why ‘Loam’?”"),
        ("two", "short", "BK20"),
        ("two", "serial", "3"),
        ("two", "key", "two"),
        ("two", "type", "phdthesis"),
        ("ash19", "doi", "10.5555/f"),
        ("ash19", "url", "https://example.org/f"),
        ("ash19", "full", "Ida Ash. Fens. 2019"),
        ("{see}ash19{3}, ash20", "full", "see Ida Ash. Fens. 2019, p. 3; Ida Ash. Gales. 2020"),
    ],
)
def test_forms_that_are_the_same_in_every_style(style, key, form, expected):
    assert Run(BIB, style).cite(key, form) == expected


@pytest.mark.parametrize("style", BUILT_IN)
def test_every_form_links_each_work_once_and_marks_an_unknown_key(style):
    def kinds(text):
        return {text.kind}.union(*(kinds(part) for part in text.parts if isinstance(part, Text)))

    run = Run(BIB, style)
    for form in FORMS:
        text = run.rich("{see}ash19{3}, nope, anon", form)
        works = list(spans(text, "work"))
        assert [work.value for work in works] == ["ash19", "anon"], form
        assert not any(link for work in works for link in spans(work, "link")), form
        assert not any("see" in str(work) or "p. 3" in plain(work) for work in works), form
        assert styled(text, "strong") == ["?nope?"], form
        assert kinds(text) <= WRITERS_KINDS, form


def test_footnotes():
    notes = styled(Run(BIB).rich("{see}ash19{3}, two", "foot"), "footnote")
    assert notes == [
        "See Ida Ash. Fens. 2019, p. 3.",
        "Eve Bell and Al Kroll. “Why ‘Loam’?” PhD thesis. 2020.",
    ]


def test_page():
    assert [page.value for page in spans(Run(BIB).rich("two", "page"), "page")] == ["two"]


def test_a_form_that_needs_an_absent_field_warns_and_gives_the_label():
    run = Run(BIB)
    assert run.cite("two", "doi") == "3"
    assert [(problem.kind, problem.location.line) for problem in run.problems] == [
        ("missing_field", 5)
    ]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("ash19{3-5}", "[1, pp. 3–5]"),
        ("ash19{iv, 7}", "[1, pp. iv, 7]"),
        ("ash19{ch. 2}", "[1, ch. 2]"),
        ("ash19{mild}", "[1, mild]"),
        ("berg21{3}", "[2, § 3]"),
    ],
)
def test_page_prefixes(typed, expected):
    assert Run(BIB).cite(typed) == expected


def test_notes_keep_their_markup():
    run = Run(BIB)
    work = CitedWork("two", run.labelled["two"], emph("cf."), concat(emph("3")))
    (text,) = run.formatter.citations([Citation((work,))])
    assert (plain(text), styled(text, "emph")) == ("[cf. 3, 3]", ["cf.", "3"])


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("anon, two, berg21, ash19, two", "[1–3, 5]"),
        ("berg21, ash19", "[1, 2]"),
        ("{see}two, ash19, berg21", "[see 1–3]"),
        ("two, ash20, anon, ash19{7}", "[3–5; 1, p. 7]"),
        ("ash19, berg21, nope, two", "[1, 2, ?nope?, 3]"),
    ],
)
def test_compact_numbers(typed, expected):
    assert Run(BIB, compact=True).cite(typed) == expected


def test_a_range_links_its_ends_and_stays_within_a_prefix():
    run = Run(BIB, compact=True)
    assert styled(run.rich("ash19, berg21, two"), "work") == ["1", "3"]
    prefixes = zip(run.keys, "JJJCC", strict=True)
    listed = [
        run.library.find(key).with_label(Label(number=number, prefix=prefix))
        for number, (key, prefix) in enumerate(prefixes, 1)
    ]
    run.labelled = run.formatter.label(listed, [])
    assert run.cite(", ".join(run.keys)) == "[C4, C5, J1–J3]"


def test_superscript():
    run = Run(BIB, superscript=True, compact=True)
    assert styled(run.rich("ash19, berg21, two, anon"), "superscript") == ["1–3,5"]
    assert (run.cite("ash19", "t"), styled(run.rich("ash19", "n"), "superscript")) == ("Ash1", [])


@pytest.mark.parametrize(
    ("style", "typed", "form", "settings", "expected"),
    [
        ("authoryear", "two", "p", {"left": "[", "right": "]"}, "[Bell and Kroll 2020]"),
        ("authoryear", "two", "p", {"left": "(cf. "}, "(cf. Bell and Kroll 2020)"),
        ("authoryear", "two", "p", {"between": ", ", "and_text": "&"}, "(Bell & Kroll, 2020)"),
        ("authoryear", "ash19, ash20", "p", {"compact": False}, "(Ash 2019; Ash 2020)"),
        ("authoryear", "ash19, berg21", "t", {"separator": "; "}, "Ash (2019); Berg (2021)"),
        ("numeric", "ash19, berg21, two", "p", {"last_separator": " and "}, "[1, 2 and 3]"),
        ("numeric", "ash19, berg21, two", "p", {"compact": True, "between": "-"}, "[1-3]"),
        ("numeric", "two", "key", {"left": "[", "right": "]"}, "[two]"),
    ],
)
def test_form_settings_for_a_style_or_one_citation(style, typed, form, settings, expected):
    assert Run(BIB, style, forms={form: settings}).cite(typed, form) == expected
    assert Run(BIB, style).cite(typed, form, **settings) == expected


def test_settings_for_all_forms_add_no_brackets():
    run = Run(BIB, max_names=1, forms={"*": {"left": "(", "right": ")", "et_al_text": "&c."}})
    assert [run.cite("two", form) for form in ("p", "t", "n")] == ["(3)", "Bell &c. (3)", "3"]


def test_default_form_and_no_merging():
    run = Run(BIB, "authoryear", default_form="t", merge_authors=False)
    assert run.cite("ash19, ash20") == "Ash (2019) and Ash (2020)"


def by_hand(*marks):
    return Library(
        [
            ManualSource(f"h{n}", concat("A ", emph("letter"), "."), mark, Location("a.rst", n))
            for n, mark in enumerate(marks, 1)
        ]
    )


def test_entries_written_by_hand():
    entries = by_hand("Orr, 1995", "Orr, 1997", "")
    assert Run(entries).labels == ["[1]", "[2]", "[3]"]
    assert Run(entries, "alphabetic").cite("h1, h3") == "[Orr, 1995, h3]"
    run = Run(entries, "authoryear")
    assert run.cite("h1, h2, h3") == "(Orr, 1995, 1997; h3)"
    assert (run.cite("h1", "t"), run.cite("h1{3}", "full")) == ("Orr (1995)", "A letter, p. 3")
    assert run.body("h1") == concat("A ", emph("letter"), ".")


@pytest.mark.parametrize("style", ["alphabetic", "authoryear"])
def test_marks_that_collide_are_reported(style):
    (problem,) = Run(by_hand("X", "X"), style).problems
    assert (problem.kind, problem.location) == ("duplicate_label", Location("a.rst", 2))
    assert Run(by_hand("X", "X")).problems == []


def test_more_letters_than_the_alphabet_has():
    bib = "".join(f"@misc{{k{n}, author={{Ash}}, year=2000, title={{{n:02}}}}}" for n in range(28))
    run = Run(library(bib), "authoryear")
    assert run.cite("k25, k26, k27") == "(Ash 2000z, 2000aa, 2000ab)"


@pytest.mark.parametrize(
    ("typed", "form", "expected"),
    [
        ("ash19{90-102}", "p", "(Ash 2019: 90–102)"),
        ("ash19{ch. 2}, two{3}", "p", "(Ash 2019: ch. 2; Bell and Kroll 2020: 3)"),
        ("ash19{4}", "t", "Ash (2019: 4)"),
        ("ash19{; but see above}", "p", "(Ash 2019; but see above)"),
        ("ash19", "p", "(Ash 2019)"),
    ],
)
def test_pages_after_a_colon(typed, form, expected):
    run = Run(BIB, "authoryear", postnotedelim=":", field_formats={"postnote": "plain"})
    assert run.cite(typed, form) == expected


def test_the_format_of_a_cited_title_can_depend_on_the_type():
    formats = {"thesis.title": "plain", "thesis.shorttitle": "<{}>"}
    run = Run(BIB, "authoryear", field_formats=formats)
    assert run.cite("two", "title") == "<Why “Loam”?>"
    assert styled(run.rich("ash19", "title"), "emph") == ["Fens"]
