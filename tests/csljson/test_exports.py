"""CSL files as Zotero, pandoc, Crossref and people write them."""

import json

import pytest
import yaml
from bibtools import all_problems, tagged
from styletools import Run

from sphinxcontrib_refsection.csljson import splitting
from sphinxcontrib_refsection.library import Library, read_bibliography

BOOK = {
    "id": "a",
    "type": "book",
    "title": "Mud",
    "author": [{"family": "Orr", "given": "Pia"}],
    "issued": {"date-parts": [[2001]]},
}
STYLES = ["apa", "csl:apa"]


@pytest.fixture
def read(tmp_path):
    """The library of a file with this text, or with one book that has these variables."""

    def read(content, suffix="json"):
        if isinstance(content, dict):
            content = (json.dumps if suffix == "json" else yaml.safe_dump)([BOOK | content])
        (path := tmp_path / f"refs.{suffix}").write_text(content, "utf-8")
        return Library([read_bibliography(path, "refs")])

    return read


@pytest.mark.parametrize(
    ("note", "printed"),
    [
        ("OCLC: 1234567\nGoogle-Books-ID: aB1cD2", ""),
        ("Select: zotero://select/items/1\narXiv:2101.99999\n_eprint: x\ntex.ids: b", ""),
        ("00012 \nSaved from Reader: yes\nCited by: 3\nWeb of Science ID: 4", ""),
        ("With two maps\nPMID: 1", "With two maps"),
        ("note: With two maps", "With two maps"),
        ("Reprinted in: Cold Seas", "Reprinted in: Cold Seas"),
        ("First printed in Kelpton: Heron, 1900", "First printed in Kelpton: Heron, 1900"),
        ("https://example.org/a", "https://example.org/a"),
    ],
)
def test_only_prose_in_a_note_is_printed(read, note, printed):
    library = read({"note": note})
    assert (library.find("a").plain("note"), all_problems(library)) == (printed, [])


def test_a_note_gives_variables(read):
    note = (
        "issued: 2001/2003\nArchive Collection: Eze Papers\nreviewed-genre: Novel\nTitle: Silt\n"
        "type: dataset\nEditor: Ash || Ida\n{:original-date: 1900}"
    )
    work = read({"note": note}).find("a")
    item = work.origin().as_shown(work)
    assert item["issued"]["date-parts"] == [[2001], [2003]]
    assert (item["archive_collection"], item["reviewed-genre"]) == ("Eze Papers", "Novel")
    assert (item["title"], item["type"], work.date("origdate").year) == ("Mud", "dataset", 1900)
    assert (str(work.names("editor")[0]), "note" in item) == ("Ida Ash", False)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        (r"*Zea* at \[CO~2~\], [pH]{.nocase}", "<emph|Zea> at [CO<subscript|2>], pH"),
        ("_a_ **b** __c__ 10^5^", "<emph|a> <strong|b> <strong|c> 10<superscript|5>"),
        ("***a*** *b **c***", "<emph|<strong|a>> <emph|b <strong|c>>"),
        ("[[a]{.smallcaps} b]{.nocase} <i>c</i>", "<smallcaps|a> b <emph|c>"),
        ('<span style="font-variant:small-caps;" a="b">c</span>', "<smallcaps|c>"),
        ("a--b---c... [d](https://example.org)", "a–b—c… d"),
        (r"\*a\* \<i\>b\</i\> \&amp; \-\- `*c*`", "*a* <i>b</i> &amp; -- *c*"),
        (r"a_b_c, 2 * 3 * 4, ~5 to ~6, [sic] \x", r"a_b_c, 2 * 3 * 4, ~5 to ~6, [sic] \x"),
        ("$x^2+y^2$ https://example.org/~a~/--", "$x^2+y^2$ https://example.org/~a~/--"),
    ],
)
def test_yaml_has_markdown(read, typed, printed):
    assert tagged(read({"publisher": typed}, "yaml").find("a").text("publisher")) == printed


@pytest.mark.parametrize("style", STYLES)
def test_markdown_is_printed(read, style):
    changes = {
        "title": r"On *Zea* \[CO~2~\] \<i\>x\</i\>",
        "type": "article-journal",
        "container-title": "Silt",
        "URL": r"https://example.org/~a~/b\_c--d",
    }
    printed = tagged(Run(read(changes, "yaml"), style).body())
    assert "On <emph|Zea> [CO<subscript|2>] <i>x</i>." in printed
    assert "<link https://example.org/~a~/b_c--d|" in printed


def test_json_has_entities_but_no_markdown(read):
    work = read({"publisher": "*Orr's* &amp; &lt;i&gt;a&lt;/i&gt; <em>b</em> R&D;"}).find("a")
    assert tagged(work.text("publisher")) == "*Orr’s* & <i>a</i> <emph|b> R&D;"


@pytest.mark.parametrize("style", ["authoryear", "pybtex:plain", *STYLES])
@pytest.mark.parametrize("literal", ["2010-11", "1900/01"])
def test_a_literal_date_is_printed_as_typed(read, style, literal):
    library = read({"issued": {"literal": literal}, "publisher": "Heron"})
    assert library.find("a").date().literal == literal
    printed = Run(library, style).reference()
    assert '"' not in printed
    assert literal in printed


@pytest.mark.parametrize(
    ("given", "parts"),
    [
        ("Otto, Jr.", ("Otto", "", "Jr.")),
        ("Otto van der", ("Otto", "van der", "")),
        ("Otto von,! III", ("Otto", "von", "III")),
        ("otto m.", ("otto m.", "", "")),
        ('"Otto van"', ("Otto van", "", "")),
    ],
)
def test_a_particle_or_suffix_in_the_given_name(read, given, parts):
    [name] = read({"author": [{"family": "Kranz", "given": given}]}).find("a").names("author")
    assert (name.given, name.prefix, name.suffix) == parts


def test_the_types_and_keys_of_crossref(read):
    own = {"published": {"date-parts": [[2001]]}, "reference": [{"key": "x"}], "score": 1}
    library = read({"type": "journal-article", "article-number": "7", "url": "u", **own})
    work = library.find("a")
    assert (work.type, work.plain("eid"), work.url) == ("article", "7", "u")
    assert all_problems(library) == []


def test_the_title_of_a_chapters_book_keeps_its_capitals(read):
    library = read({"type": "chapter", "container-title": "Mud in Italy and Greece"})
    assert "Mud in Italy and Greece" in Run(library, "apa").reference()


def test_zoteros_place_is_printed_once(read):
    places = {"event-place": "Kelpton", "publisher-place": "Kelpton"}
    library = read({"type": "paper-conference", "container-title": "Silt", **places})
    assert Run(library, "biblatex-verbose").reference().count("Kelpton") == 1


@pytest.mark.parametrize(
    ("suffix", "text", "line", "words"),
    [
        ("yaml", "- id: a\n  type: book\n\n  id: b\n  type: map", 4, "'id' is repeated"),
        ("yaml", "- id: a\n  type: map\n  author:\n  - family: A\n    family: B", 5, "repeated"),
        ("json", '[\n{"id": "a", "type": "map",\n"x": {"id": 1},\n"id": "b"}]', 4, "repeated"),
        ("yaml", "- id: a\n  type: map\n  author:\n  - family: A\n  - last: B", 5, "'last'"),
        ("yaml", "- id: a\n  type: map\n  editor:\n  - {family: A, Given: B}", 4, "'Given'"),
        ("yaml", "- id: a\n  type: map\n  authors:\n  - family: A", 3, "write 'author'"),
        ("json", '[{"id": "a", "type": "map",\n"Author": "Ida Ash"}]', 2, "write 'author'"),
        ("yaml", "- id: a\n  type: map\n  container_title: A", 3, "write 'container-title'"),
        ("yaml", "- id: a\n  type: map\n  issued: {date_parts: [[1]]}", 3, "faulty 'issued'"),
        ("json", '[{"id": "a", "type": "map"}, {"id": "b"x"}, {"id": "c"}]', 1, "2 items"),
    ],
)
def test_a_mistake_is_reported_at_its_line(read, suffix, text, line, words):
    library = read(text, suffix)
    [problem] = all_problems(library)
    assert (library.keys(), problem.location.line) == (["a"], line)
    assert words in problem.message


@pytest.mark.parametrize("has_c", [False, yaml.__with_libyaml__])
def test_deep_nesting_in_yaml_with_either_parser(read, monkeypatch, has_c):
    monkeypatch.setattr(yaml, "__with_libyaml__", has_c)
    monkeypatch.setattr(splitting, "_yaml_loader", splitting._yaml_loader.__wrapped__)
    library = read("- id: é\n- id: " + "[" * 50_000 + "\n- id: c\n", "yaml")
    assert (library.keys(), [p.location.line for p in library.problems()]) == (["é", "c"], [2])


def test_no_item_makes_pandoc_fail(read):
    keys = "Author editor-translator container Container ID Type ISSUED issued author page note"
    values = ["Ida Ash", "issued: 1-2-3-4", "author:", ["x"], [{"family": "B"}], {"raw": "/"}, True]
    items = [BOOK | {key: value} for key in keys.split() for value in values]
    items = [item | {"id": f"k{n}"} for n, item in enumerate(items)]
    run = Run(read(json.dumps(items)), "csl:ieee")
    assert [problem for problem in run.problems if "pandoc" in problem.message] == []
    assert ["Mud" in reference for reference in run.references] == [True] * len(items)


def test_pandoc_gets_plain_text_in_notes_and_names(read):
    changes = {"note": "note: issued: *twice*", "author": [{"literal": "[eOrr]{.nocase}"}]}
    run = Run(read(changes, "yaml"), "csl:apa-annotated-bibliography")
    assert str(run.body()) == "eOrr. (2001). Mud. issued: twice"


@pytest.mark.parametrize(
    ("variable", "typed", "printed"),
    [
        ("title", "A guide to 'Quarto' files", "to ‘Quarto’ files"),
        ("title", "Faster '<span class=\"nocase\">ggplot2</span>'", "Faster ‘ggplot2’"),
        ("publisher", "The 'Heron' Club", "The ‘Heron’ Club"),
        ("title", "Rock 'n' roll in the '90s", "Rock ’n’ roll in the ’90s"),
    ],
)
def test_single_quotes_open_and_close(read, variable, typed, printed):
    assert printed in Run(read({variable: typed}), "apa").reference()


@pytest.mark.parametrize("style", STYLES)
def test_a_number_in_the_note_that_repeats_the_issue_is_no_article_number(read, style):
    article = {"type": "article-journal", "container-title": "Fens", "volume": "2", "issue": 7}
    assert Run(read(article | {"note": "Number: 7"}), style).reference().endswith("Fens, 2(7).")
    assert "Article 41" in Run(read(article | {"note": "Number: 41"}), style).reference()
