import subprocess
from pathlib import Path

import pytest
from bibtools import library
from styletools import Run, plain, styled

from sphinxcontrib_refsection.cache import Cache
from sphinxcontrib_refsection.problems import SettingError
from sphinxcontrib_refsection.styles.foreign.csl import pandoc
from sphinxcontrib_refsection.styles.protocol import Citation, CitedWork, Context
from sphinxcontrib_refsection.styles.registry import find_style
from sphinxcontrib_refsection.text.rich import EMPTY, concat, emph, spans

pytestmark = pytest.mark.skipif(not pandoc.find_pandoc(), reason="not installed: pandoc")

DEPENDENT = """<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0" default-locale="de-DE">
  <info><link rel="independent-parent" href="http://styles.invalid/numbers"/></info></style>"""


def cite_all(run, *citations):
    """Each citation is a form and then works, which are keys or (prefix, key, suffix)."""

    def work(one):
        prefix, key, suffix = (EMPTY, one, EMPTY) if isinstance(one, str) else one
        return CitedWork(key, run.labelled.get(key), concat(prefix), concat(suffix))

    made = [Citation(tuple(map(work, works)), form) for form, *works in citations]
    return run.formatter.citations(made)


def test_numbers_collapse_and_take_locators(works, style_file):
    run = Run(works, style_file("numbers.csl"))
    assert run.labels == ["1.", "2.", "3.", "4."]
    assert run.reference("berg") == "O. Berg and L. Cruz, River ice in Norway, “Coasts.”"
    texts = cite_all(
        run,
        ("", "dunes", "berg", "tides"),
        ("p", (emph("see"), "eze", "3-5")),
        ("p", ("", "eze", "chap. 2"), "nowhere"),
        ("t", "tides", "dunes", "berg"),
        ("g", "eze"),
        ("n", "berg", "tides", "dunes"),
    )
    assert list(map(plain, texts)) == [
        "[1–3]",
        "[see 4 pp. 3–5]",
        "[4 chap. 2, ?nowhere?]",
        "Ash [2, 3] and Berg and Cruz [1]",
        "Eze et al.’s [4]",
        "1–3",
    ]
    assert [piece.value for piece in spans(texts[0], "work")] == ["berg", "dunes"]
    assert styled(texts[1], "emph") == ["see"]


def test_names_and_years_are_told_apart(works, style_file):
    bib = works + "@book{other, author = {Ash, Tom}, title = {Sand}, year = 2020}"
    run = Run(bib, style_file("names.csl"))
    assert run.references[:3] == [
        "Ash, Nora. 2020a. Dunes.",
        "———. 2020b. Tides.",
        "Ash, Tom. 2020. Sand.",
    ]
    assert run.labels == [""] * 5
    texts = cite_all(
        run,
        ("", "dunes", "tides", "other"),
        ("t", ("see", "berg", "3"), "dunes", "tides"),
        ("g", "berg"),
        ("n", "berg"),
        ("year", "tides", "other"),
        ("full", "tides"),
    )
    assert list(map(plain, texts)) == [
        "(N. Ash, 2020a, 2020b; T. Ash, 2020)",
        "see Berg & Cruz (2021, p. 3) and N. Ash (2020a, 2020b)",
        "Berg & Cruz’s (2021)",
        "Berg & Cruz, 2021",
        "2020b, 2020",
        "Ash, Nora. 2020b. Tides",
    ]


def test_a_note_style_gives_footnotes(works, style_file):
    run = Run(works, style_file("notes.csl"))
    citations = [("", "berg"), ("", "berg"), ("t", "tides"), ("", "tides"), ("", ("", "berg", "4"))]
    texts = cite_all(run, *citations)
    notes = [note for text in texts for note in spans(text, "footnote")]
    assert list(map(plain, notes)) == [
        "Olga Berg and Li Cruz, River ice in Norway, https://doi.org/10.5555/a_b.",
        "Ibid.",
        "Tides.",
        "Ibid.",
        "Berg, Cruz, op. cit., 4.",
    ]
    assert plain(texts[2]) == "Nora AshTides."
    assert not any(any(spans(work, "link")) for work in spans(notes[0], "work"))


def test_options_for_citations(works, style_file):
    path = style_file("numbers.csl")
    assert Run(works, path, compact=False, format_brackets="<{}>").cite("berg, tides, dunes") == (
        "<1, 2, 3>"
    )
    run = Run(works, style_file("names.csl"), forms={"*": {"left": "[", "right": "]"}})
    assert list(map(plain, cite_all(run, ("p", "eze"), ("t", "berg")))) == [
        "[Eze, Meer, & Müller, 2018]",
        "Berg & Cruz [2021]",
    ]


def test_fields_stay_text(style_file):
    bib = r"""@online{k€y, author = {<b>Ash</b>, N}, url = {javascript:alert(1)},
        title = {A $X^2$ \emph{Salix} \textbackslash{}input\{x\} <script> 5% #1 \odd{y}
                 \href{file:///x}{here} \href{https://a.org/b}{there}}, abstract = {\unseen}}"""
    run = Run(bib, style_file("numbers.csl"))
    assert run.reference().endswith(
        r"A X² Salix \input{x} <script> 5% #1 y here there, javascript:alert(1)."
    )
    # pandoc takes a URL that has no // for a host name.
    links = [piece.value for piece in spans(run.body(), "link")]
    assert links == ["https://a.org/b", "https://javascript:alert(1)"]
    assert [piece.value for piece in spans(run.body(), "math")] == ["X^2"]
    assert [problem.topic for problem in run.entry_problems("k€y")] == ["\\odd"]


@pytest.mark.parametrize(
    ("language", "expected"), [("de", "und L. Cruz"), ("xx_YY", "and L. Cruz")]
)
def test_the_projects_language(works, style_file, language, expected):
    run = Run(works, style_file("numbers.csl"), lang=language)
    assert expected in run.reference("berg")
    assert ("„Coasts“" in run.reference("berg")) == (language == "de")


def test_a_dependent_style_uses_the_parent_beside_it(works, style_file, tmp_path, runs):
    parent = style_file("numbers.csl")
    (tmp_path / "journal.csl").write_text(DEPENDENT)
    assert "O. Berg und L. Cruz" in Run(works, str(tmp_path / "journal.csl")).reference("berg")
    [process], [files] = runs.processes, runs.jobs
    assert "--sandbox" in process.args
    assert "href" not in files["style.csl"]
    before = find_style("journal.csl", {}, tmp_path).fingerprint()
    Path(parent).write_text(Path(parent).read_text("utf-8").replace("italic", "normal"), "utf-8")
    assert find_style("journal.csl", {}, tmp_path).fingerprint() != before


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (DEPENDENT, r"its parent is missing; download .* as 'numbers\.csl'"),
        ("<style", "not well-formed XML .* line 1"),
        ("<html/>", "not a CSL style"),
        ("<style/>", "no <citation>"),
    ],
)
def test_a_file_that_cannot_be_used_never_starts_pandoc(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(subprocess, "Popen", lambda *_, **__: pytest.fail("pandoc was started"))
    (tmp_path / "journal.csl").write_text(content, "utf-8")
    with pytest.raises(SettingError, match=message):
        find_style("journal.csl", {}, tmp_path)


def test_a_missing_extra(style_file, monkeypatch, tmp_path):
    monkeypatch.setattr(pandoc, "find_spec", lambda name: None)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(SettingError, match=r"pip install 'sphinxcontrib-refsection\[csl\]'"):
        find_style(style_file("numbers.csl"), {}, Path())


def test_a_style_that_pandoc_refuses(works, style_file, runs):
    run = Run(works, style_file("names.csl", ('<text variable="title"/>', "<nonsense/>")))
    assert run.cite("berg") == "(Berg and Cruz 2021)"
    assert run.reference("berg") == Run(works).reference("berg")
    [problem] = run.problems
    assert "pandoc failed" in problem.message
    assert len(runs.jobs) == 1


def test_a_macro_that_calls_itself_never_starts_pandoc(style_file):
    path = style_file(
        "names.csl", ('<macro name="year">', '<macro name="year"><text macro="year"/>')
    )
    with pytest.raises(SettingError, match="macro 'year' calls itself"):
        find_style(path, {}, Path())


def test_the_time_limit(works, style_file, monkeypatch):
    monkeypatch.setattr(pandoc, "TIME_LIMIT", 0)
    run = Run(works, style_file("numbers.csl"))
    assert run.references == Run(works).references
    [problem] = run.problems
    assert "pandoc took more than" in problem.message


def test_results_are_cached_by_content(works, style_file, tmp_path, runs):
    cached = tmp_path / "styles.cache"

    def order(bib):
        database, problems = library(bib), []
        context = Context("en", database.find, problems.append, {}, Cache(cached))
        formatter = find_style(style_file("names.csl"), {}, Path()).formatter(context)
        ordered = formatter.sort(list(map(database.find, database.keys())), None)
        assert problems == []
        return ordered[0].key, len(runs.jobs)

    assert order(works) == order(works) == ("dunes", 1)
    cached.write_bytes(cached.read_bytes()[:-9] + b"AAAAAAAAA")
    assert order(works) == order(works) == ("dunes", 2)
    assert order(works.replace("Berg, Olga", "Abe, Olga")) == ("berg", 3)


def test_brackets_for_all_forms_leave_the_bare_form_bare():
    forms = {"*": {"left": "<", "right": ">"}}
    run = Run("@book{a, author={Ash, Ida}, title={Fens}, year=2019}", "csl:apa", forms=forms)
    assert [run.cite("a", form) for form in "pnt"] == ["<Ash, 2019>", "Ash, 2019", "Ash <2019>"]
