"""How often pandoc runs for a book, and that running its refsections together changes nothing."""

import re
import signal
import sys
import threading
from pathlib import Path

import pytest
from sphinxtools import page, toctree
from styletools import Run

from sphinxcontrib_refsection.styles.foreign.csl import pandoc
from sphinxcontrib_refsection.styles.foreign.csl.style import CslFormatter

pytestmark = pytest.mark.skipif(not pandoc.find_pandoc(), reason="not installed: pandoc")

LIST = "\n\n.. print-bibliography::\n"
CITED = {
    "one": ":cite:`tides` :citet:`eze, berg` :cite:`{*see*}eze{3}` :fullcite:`tides`",
    "two": ":cite:`berg` :cite:`berg` :cite:`dunes`",
    "three": ":cite:`eze` :nocite:`tides`",
    "four": ":cite:`dunes, eze`",
}
STYLES = ["numbers.csl", "names.csl", "notes.csl"]


def chapter(name, lists=LIST, style=None, cited=None):
    option = f"   :style: {style}\n" if style else ""
    return page(name, f".. refsection::\n{option}\n{cited or CITED[name]}{lists}")


def shown(built, docname):
    notes = built.texts(".footnote p", docname)
    return built.citations(docname), notes, built.lists(docname), built.references(docname)


@pytest.fixture
def book(project, works):
    files = {one.name: one.read_text("utf-8") for one in Path(__file__).parent.glob("files/*.csl")}
    chapters = {name: chapter(name) for name in CITED}
    return project.write(
        {"refs.bib": works, **files}, index=page("Book", toctree(*CITED)), **chapters
    )


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    "lists",
    [
        LIST,
        LIST + LIST + "   :local:\n",
        f'{LIST}   :filter: type == "book"\n   :reversed:{LIST}   :filter: type != "book"\n',
        LIST + "   :sorting: year\n   :resume-after: auto\n",
        f'{LIST}   :show-all:\n   :filter: cited or type == "article"\n',
    ],
    ids=["one", "local", "two", "resumed", "uncited"],
)
def test_a_refsection_is_one_job(book, runs, monkeypatch, style, lists):
    book.configure(style=style).write(**{name: chapter(name, lists) for name in CITED})
    built = book.build()
    assert built.warnings == []
    assert (len(runs.jobs), len(runs.processes)) == (4, 2)
    assert None not in [process.returncode for process in runs.processes]

    monkeypatch.setattr(CslFormatter, "foresee", lambda *_: None)
    expected = [shown(built, name) for name in CITED]
    unforeseen = book.build(into="unforeseen")
    assert [shown(unforeseen, name) for name in CITED] == expected


def test_a_dash_for_repeated_names_is_a_second_job(book, runs):
    book.configure(style="names.csl").write(one=chapter("one", cited=":cite:`tides, dunes`"))
    assert book.build().references("one") == ["Ash, Nora. 2020a. Dunes.", "———. 2020b. Tides."]
    assert len(runs.jobs) == 5


def test_numbers_in_a_sorted_list_are_a_second_job(book, runs):
    source = (book.source / "numbers.csl").read_text("utf-8")
    before, layout, after = source.rpartition("<layout")
    book.write({"numbers.csl": before + '<sort><key variable="title"/></sort>' + layout + after})
    built = book.configure(style="numbers.csl").build()
    assert (built.warnings, built.citations("two")) == ([], ["[2]", "[2]", "[1]"])
    assert (len(runs.jobs), len(runs.processes)) == (8, 4)


def test_only_an_edited_chapter_is_run_again(book, runs):
    book.configure(style="names.csl").build()
    runs.jobs.clear()
    book.build()
    book.build("text")
    assert runs.jobs == []
    built = book.write(two=chapter("two", cited=":cite:`tides`")).build()
    assert (len(runs.jobs), built.citations("two")) == (1, ["(Ash, 2020)"])


def test_each_refsection_keeps_its_style_and_language(book, runs):
    styles = {"german": {"base": "numbers.csl", "language": "de"}}
    cited = dict(zip(CITED, [*STYLES, "german"], strict=True))
    book.write(**{name: chapter(name, LIST, one, ":cite:`berg`") for name, one in cited.items()})
    built = book.configure(styles=styles).build()
    assert (built.warnings, len(runs.jobs)) == ([], 4)
    assert built.references("one")[0].startswith("O. Berg and L. Cruz")
    assert built.citations("two") == ["(Berg & Cruz, 2021)"]
    assert built.texts(".footnote p", "three")[0].startswith("Olga Berg and Li Cruz")
    assert built.references("four")[0].startswith("O. Berg und L. Cruz")


def test_letters_are_those_of_the_list_where_the_sorting_does_not_decide(book):
    twins = "".join(
        f"@book{{{key}, author = {{Ash, N}}, title = {{Sand}}, year = 2001}}" for key in "ab"
    )
    cited = ":cite:`b` :cite:`a` :cite:year:`b`"
    book.write({"refs.bib": twins}, **{name: page(name) for name in CITED})
    built = book.configure(style="names.csl").write(one=chapter("one", cited=cited)).build()
    assert built.citations("one") == ["(Ash, 2001a)", "(Ash, 2001b)", "2001a"]


def test_a_filter_of_the_users_is_asked_once(book):
    code = """
        seen = set()
        refsection_filters = {"new": lambda work: not (work.key in seen or seen.add(work.key))}
    """
    book.write(one=chapter("one", LIST + "   :show-all:\n   :filter: new\n"))
    assert len(book.configure(code, style="names.csl").build().references("one")) == 4


def test_the_progress_line(book):
    threads = threading.active_count()
    status = book.configure(style="names.csl").build().status
    assert re.search(r"running pandoc\.\.\. .*\[100%\] .*4 of 4", status)
    assert threading.active_count() == threads
    assert "running pandoc" not in book.build().status


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ('error("no ice")', "no ice); check the style"),
        ("pandoc.utils.citeproc = nil", "and that pandoc is 3 or later"),
        ("io.write('{\"pandoc-api-version\"') os.exit(0)", "pandoc failed (no result)"),
    ],
    ids=["error", "too old", "cut short"],
)
def test_a_job_that_fails_spares_the_others(book, runs, monkeypatch, tmp_path, fault, message):
    """The second chapter alone has no work by Eze."""
    lua = pandoc._FILTER.read_text("utf-8").replace(
        "  file:close()\n",
        f'  if not io.open("document.json"):read("a"):find("Eze") then {fault} end\n',
    )
    (tmp_path / "citeproc.lua").write_text(lua, "utf-8")
    with monkeypatch.context() as patch:
        patch.setattr(pandoc, "PROCESSES", 1)
        patch.setattr(pandoc, "_FILTER", tmp_path / "citeproc.lua")
        built = book.configure(style="numbers.csl").build()
    [warning] = built.warnings
    assert message in warning
    labels = [built.lists(name)[0][0].split()[0] for name in CITED]
    assert labels == ["1.", "[1]", "1.", "1."]

    runs.jobs.clear()
    built = book.build()
    assert (built.warnings, built.lists("two")[0][0], len(runs.jobs)) == ([], "1. berg", 1)


@pytest.mark.parametrize(
    ("program", "message"),
    [(sys.executable, "pandoc failed (unknown option"), ("absent", "pandoc could not be run")],
    ids=["another program", "none"],
)
def test_a_pandoc_that_does_not_start(book, monkeypatch, tmp_path, program, message):
    found = pandoc.Pandoc(str(tmp_path / program), "")
    monkeypatch.setattr(sys.modules[CslFormatter.__module__], "find_pandoc", lambda: found)
    built = book.configure(style="names.csl").build()
    [warning] = built.warnings
    assert message in warning
    assert built.citations("four") == ["(Ash 2020; Eze et al. 2018)"]


def test_numbers_in_lists_of_works_that_are_not_cited(book):
    lists = "".join(
        f'{LIST}   :show-all:\n   :filter: type {test} "book"\n   :label-prefix: {prefix}\n'
        for test, prefix in (("!=", "X"), ("==", "B"))
    )
    built = book.write(one=chapter("one", lists, cited="None.")).configure(style="numbers.csl")
    labels = [[entry.split()[0] for entry in entries] for entries in built.build().lists("one")]
    assert labels == [
        [f"{prefix}{number}." for number in range(1, len(row) + 1)]
        for prefix, row in zip("XB", labels, strict=True)
    ]
    assert all(labels)


def test_a_wrong_option_of_a_named_style_costs_only_itself(book):
    styles = {"mine": {"base": "numbers.csl", "print_doi": True, "suppress_fields": "title"}}
    book.write(one=chapter("one", LIST, "mine", ":cite:`tides`"))
    built = book.configure(styles=styles).build()
    [warning] = built.warnings
    assert "refsection_styles['mine']: option 'print_doi' does not apply" in warning
    assert built.lists("one") == [["1. tides"]]
    assert "Tides" not in built.references("one")[0]


if sys.platform != "win32":

    @pytest.mark.parametrize(
        ("number", "error"), [(signal.SIGINT, KeyboardInterrupt), (signal.SIGTERM, SystemExit)]
    )
    def test_an_interrupted_build_kills_pandoc(works, runs, monkeypatch, tmp_path, number, error):
        """This pandoc interrupts the process that started it, and would then never answer."""
        program = tmp_path / "pandoc"
        program.write_text(f"#!/bin/sh\nread job\nkill -{number:d} $PPID\nexec sleep 50\n", "utf-8")
        program.chmod(0o755)
        found = pandoc.Pandoc(str(program), "")
        monkeypatch.setattr(sys.modules[CslFormatter.__module__], "find_pandoc", lambda: found)
        # A process that was started in the background ignores SIGINT.
        before = signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            with pytest.raises(error):
                Run(works, "csl:nature")
        finally:
            signal.signal(signal.SIGINT, before)
        assert [process.returncode for process in runs.processes] == [-signal.SIGKILL]
        assert signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
