"""Each line that is suggested for an option of BibLaTeX or natbib does what that option does."""

import re

import pytest
from resolvetools import (
    bib_file,
    build,
    citations,
    cite,
    entries,
    listing,
    lists,
    messages,
    outlines,
    resolve_page,
    settings,
    toctree,
)

from sphinxcontrib_refsection import numeric, style
from sphinxcontrib_refsection.extension.reading.directives import DIRECTIVES
from sphinxcontrib_refsection.records.outline import Mention
from sphinxcontrib_refsection.resolve import resolve_project
from sphinxcontrib_refsection.styles.builtin import BUILT_IN
from sphinxcontrib_refsection.styles.latex_options import (
    BIBLATEX,
    NATBIB,
    PRINTBIBLIOGRAPHY,
)
from sphinxcontrib_refsection.styles.option_hints import option_hint
from sphinxcontrib_refsection.styles.options import OPTIONS
from sphinxcontrib_refsection.text.rich import concat

BIB = """
@book{a, author = {Ash, Nora}, title = {Tides}, date = {2020-09-04}, doi = {10.5555/a},
  url = {https://example.org/a}, isbn = {0-00-000000-0}, eprint = {0301.001}, eprinttype = {arxiv},
  location = {Oslo and Rome}, publisher = {Heron}, urldate = {2023-05-01}}
@book{b, author = {Ash, Nora}, title = {Weirs}, date = {1850~}, related = {e}}
@book{c, author = {Cruz, Li and Eze, Chen and Ito, Yuki and Wei, Ana}, title = {Ice}, year = 2021}
@book{d, author = {Cruz, Li and Abe, Ken}, title = {Silt}, year = 2021}
@collection{e, editor = {van Orr, Pia}, title = {Fens}, year = 2000}
@book{f, translator = {Holm, Åsa}, title = {Sagas}, year = 1980}
"""
NOTES = "biblatex-verbose"
# The option, its value, the style, what is cited, and text that only the suggested line brings
# about. A minus marks text that only the suggested line removes.
EFFECTS = [
    ("style", "authoryear-comp", "numeric", "a", "(Ash 2020)"),
    ("style", "iso-numeric", "numeric", "a", "[1] | ASH, Nora"),
    ("style", "iso-authoryear", "numeric", "a", "(Ash, 2020)"),
    ("sortcites", True, "numeric", "a b c|c a b", "[1–3]"),
    ("sortcites", False, "biblatex-numeric-comp", "b a", "[2, 1]"),
    ("autocite", "inline", NOTES, "a", "(Nora Ash"),
    ("autocite", "plain", "numeric", "a", "-[1]"),
    ("autocite", "footnote", "numeric", "a", "<footnote>"),
    ("autocite", "superscript", "numeric", "a", "<superscript>"),
    ("citetracker", False, NOTES, "a|a", "-Ash, Tides"),
    ("citetracker", "context", {"default_form": "foot"}, "a|a", "Ash, Tides"),
    ("ibidtracker", False, "biblatex-verbose-ibid", "a|a", "-Ibid."),
    ("ibidtracker", "constrict", NOTES, "a|a", "Ibid."),
    ("idemtracker", "constrict", NOTES, "a|b|a", "Idem, Tides"),
    ("opcittracker", "context", NOTES, "a|c|a", "Ash, op. cit."),
    ("maxnames", 4, "biblatex-authoryear", "c", "Wei 2021) | Cruz, Li, Chen Eze, Yuki Ito, and"),
    ("minnames", 2, "biblatex-authoryear", "c", "Eze, et al. 2021) | Cruz, Li, Chen Eze, et al."),
    ("maxbibnames", 5, "biblatex-authoryear", "c", "(Cruz et al. 2021) | Cruz, Li, Chen Eze, Yuki"),
    ("minbibnames", 2, "biblatex-authoryear", "c", "(Cruz et al. 2021) | Cruz, Li, Chen Eze, et"),
    ("maxcitenames", 1, "authoryear", "d", "(Cruz et al. 2021) | Li Cruz and Ken Abe"),
    ("mincitenames", 2, "biblatex-authoryear", "c", "Eze, et al. 2021) | Cruz, Li et al."),
    ("maxsortnames", 1, {"sorting": "nty"}, "c d", "[1, 2]"),
    ("maxitems", 1, "numeric", "a", "Oslo et al."),
    ("giveninits", True, "numeric", "a", "N. Ash"),
    ("useprefix", True, "authoryear", "e", "(van Orr 2000)"),
    ("useauthor", False, "numeric", "a", "By Nora Ash"),
    ("useeditor", False, "numeric", "e", "Fens. Edited by"),
    ("usetranslator", True, "biblatex-authoryear", "f", "(Holm 1980)"),
    ("dashed", True, "authoryear", "a b", "—"),
    ("dashed", False, "biblatex-authoryear", "a b", "-—"),
    ("doi", True, "numeric", "a", "10.5555/a"),
    ("doi", False, "biblatex-numeric", "a", "-10.5555/a"),
    ("url", "false", "biblatex-numeric", "a", "-example.org"),
    ("isbn", False, "biblatex-numeric", "a", "-ISBN"),
    ("eprint", False, "numeric", "a", "-arXiv"),
    ("related", False, "numeric", "b", "-Fens"),
    ("backref", True, "numeric", "a", "<backrefs>"),
    ("abbreviate", False, "biblatex-numeric", "e", "editor"),
    ("dateabbrev", True, "numeric", "a", "Sept."),
    ("dateabbrev", False, "biblatex-numeric", "a", "September"),
    ("datecirca", True, "biblatex-numeric", "b", "Ca. 1850"),
    ("urldate", "long", "biblatex-numeric", "a", "visited on May 1, 2023"),
    ("date", "year", "numeric", "a", "Heron, 2020."),
    ("numbers", True, "authoryear", "a", "[1]"),
    ("authoryear", True, "numeric", "a", "(Ash 2020)"),
    ("super", True, "numeric", "a", "<superscript>"),
    ("sort&compress", True, "numeric", "a b c", "[1–3]"),
    ("round", True, "numeric", "a", "(1)"),
    ("square", True, "authoryear", "a", "[Ash 2020]"),
    ("curly", True, "numeric", "a", "{1}"),
    ("angle", True, "numeric", "a", "<1>"),
    ("open", "((", "numeric", "a", "((1]"),
    ("close", '"', "numeric", "a", '[1"'),
    ("semicolon", True, "numeric", "a b", "[1; 2]"),
    ("citesep", ":", "numeric", "a b", "[1: 2]"),
    ("aysep", ",", "authoryear", "a", "(Ash, 2020)"),
]


def suggested_settings(name, value):
    """Run the line that the warning gives, and return it as changes to the settings."""
    [message] = messages(resolve_page(options={name: value}))
    line = re.search("write `(.*)`", message)[1]
    if line.startswith("refsection_"):
        return eval(f"dict({line.removeprefix('refsection_')})")
    return {"options": eval(f"{{{line}}}")}


def shown(file, cited, **changes):
    cites = [cite(*keys.split()) for keys in cited.split("|")]
    resolution = resolve_page(file, *cites, listing(), **changes)
    assert [problem for problem in resolution.problems if not problem.info] == []
    [printed] = entries(resolution)
    texts = [*citations(resolution), *(" ".join(str(entry.body).split()) for entry in printed)]
    texts += [
        f"<{kind}>"
        for kind in ("footnote", "superscript")
        if f"'{kind}'" in repr(resolution.outputs)
    ]
    return " | ".join(texts + ["<backrefs>" for entry in printed if entry.backrefs])


@pytest.mark.parametrize(("name", "value", "base", "cited", "effect"), EFFECTS)
def test_the_line_has_the_effect_of_the_option(tmp_path, name, value, base, cited, effect):
    file = bib_file(tmp_path / "refs.bib", BIB)
    before = shown(file, cited, style=base)
    after = shown(file, cited, **{"style": base, **suggested_settings(name, value)})
    without, with_text = (after, before) if effect.startswith("-") else (before, after)
    assert effect.removeprefix("-") in with_text
    assert effect.removeprefix("-") not in without


def test_refsection_chapter_numbers_each_chapter_by_itself(tmp_path):
    file = bib_file(tmp_path / "refs.bib", BIB)
    pages = outlines(
        index=[file, toctree("x", "y")], x=[cite("a"), listing()], y=[cite("c"), listing()]
    )
    given = settings(**suggested_settings("refsection", "chapter"))
    assert lists(resolve_project(pages, given, build())) == ["[1]a", "[1]c"]


def test_bibencoding_decides_how_the_file_is_read(tmp_path):
    (tmp_path / "refs.bib").write_bytes(BIB.encode("latin-1"))
    file = bib_file(tmp_path / "refs.bib")
    assert "Ĺsa" in shown(file, "f", **suggested_settings("bibencoding", "latin2"))


def test_ibidpage_drops_a_repeated_page(tmp_path):
    file = bib_file(tmp_path / "refs.bib", BIB)
    for page in ("5", "p. 5", "pp. 5–7"):
        with_page = cite()._replace(mentions=(Mention("a", suffix=concat(page)),))
        changes = suggested_settings("ibidpage", True)
        resolution = resolve_page(file, with_page, with_page, style=NOTES, **changes)
        assert citations(resolution)[1] == "Ibid."


def test_autopunct_false_leaves_a_mark_where_it_is(tmp_path):
    file = bib_file(tmp_path / "refs.bib", BIB)
    for value in (True, False):
        changes = suggested_settings("autopunct", value)
        [citation] = resolve_page(file, cite("a"), style=NOTES, **changes).outputs.values()
        assert citation.mark.after_punctuation is value


def test_citereset_none_gives_a_work_in_full_only_once(tmp_path):
    file = bib_file(tmp_path / "refs.bib", BIB)
    pages = outlines(index=[file, toctree("x", "y")], x=[cite("a")], y=[cite("a")])
    given = settings(style=NOTES, **suggested_settings("citereset", "none"))
    assert citations(resolve_project(pages, given, build()))[1] == "Ash, Tides."


def test_numbers_are_deferred_by_default(tmp_path):
    halves = listing(filter="year == 2020"), listing(filter="year != 2020")
    resolution = resolve_page(bib_file(tmp_path / "refs.bib", BIB), cite("c", "a"), *halves)
    assert lists(resolution) == ["[1]a", "[2]c"]


def test_every_line_is_tried():
    tried = [(name, value) for name, value, *_ in EFFECTS]
    tried += [("refsection", "chapter"), ("bibencoding", "latin2"), ("ibidpage", True)]
    tried += [("autopunct", False), ("citereset", "none")]
    for row in (*BIBLATEX, *NATBIB):
        if row.line.removeprefix("refsection_style = ").strip('"') in BUILT_IN:
            name = row.names.split()[0]
            assert messages(resolve_page(**suggested_settings(name, row.value))) == []
        elif row.line:
            hints = (option_hint(name, value, {"": [row]}) for name, value in tried)
            assert any(hint and hint.line for hint in hints), row


def test_no_row_has_the_name_of_one_of_our_options():
    assert not {name for row in BIBLATEX + NATBIB for name in row.names.split()} & {*OPTIONS}
    of_lists = {name for row in PRINTBIBLIOGRAPHY for name in row.names.split()}
    assert not of_lists & {*DIRECTIVES["print-bibliography"].declared}


def test_the_line_is_spelt_for_the_place_where_the_option_was_typed():
    opening = "unknown option 'doi', which is BibLaTeX's; write "
    with pytest.raises(ValueError, match=f"^{opening}`print_doi=False`$"):
        numeric(doi=False)
    for given, setting in [
        ({"options": {"doi": False}}, "refsection_options"),
        ({"style": {"base": "apa", "doi": False}}, "refsection_style"),
        ({"styles": {"cv": {"doi": False}}}, "refsection_styles['cv']"),
    ]:
        assert messages(resolve_page(**given)) == [f'{setting}: {opening}`"print_doi": False`']


@pytest.mark.parametrize(
    ("name", "value", "ending"),
    [
        ("maxbibnames", "5", '`max_names={"list": 5}` (merge it with any other max_names)'),
        ("maxbibnames", True, "it has a counterpart only for a number"),
        ("backref", 1, "write `refsection_backrefs = True` as a line of conf.py"),
        ("doi", [], "it has a counterpart only for True or False"),
        ("hyperref", True, "that is the default here, so remove it"),
        ("backend", "biber", "it is not needed here, so remove it"),
        ("openbib", True, "which is natbib's; it has no counterpart here, so remove it"),
        ("style", "mla", "see “Choosing a style” in the manual"),
    ],
)
def test_the_hint_follows_the_value(name, value, ending):
    assert option_hint(name, value).message().endswith(ending)


def test_a_foreign_style_suggests_no_line_that_it_would_refuse():
    with pytest.raises(ValueError, match="'doi' does not apply to the style"):
        style("pybtex:plain", doi=False)
    with pytest.raises(ValueError, match="write `compact=True`"):
        style("pybtex:plain", sortcites=True)


def test_a_name_that_is_like_no_option_gets_only_the_nearest_few():
    [message] = messages(resolve_page(options={"zzz": 1}))
    assert re.search(r"the nearest are \w+, \w+, \w+, and the manual lists them all$", message)
