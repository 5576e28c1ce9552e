"""An incremental build must give what a clean one gives, and do no more than it has to."""

import shutil

import pytest
from sphinxtools import BIB, page, toctree

from sphinxcontrib_refsection.extension import registration, resolving

LIST = "\n\n.. print-bibliography::\n\n"


@pytest.fixture
def book(project):
    project.write(
        index=page("Book", toctree("a", "b", "own", "works")),
        a=page("A", ":cite:`ash19`"),
        b=page("B", ":cite:`berg21` :nocite:`nokey`"),
        own=page("Own", ".. refsection::\n\n:cite:`cruz18`" + LIST),
        works=page("Works", LIST),
    )
    project.build()
    return project


def cite_earlier(book):
    book.write(a=page("A", ":cite:`ash20, ash19`"))


def files(folder):
    return {
        path.relative_to(folder): (path.read_bytes(), path.stat().st_mtime_ns)
        for path in folder.rglob("*")
        if path.is_file()
    }


def test_no_edit_rewrites_nothing_but_warns_again(book):
    ours = {k: v for k, v in files(book.folder / "build").items() if "refsection" in str(k)}
    output = book.build()
    assert (output.read, output.written) == ([], [])
    assert len(output.warnings) == 1
    assert ours.items() <= files(book.folder / "build").items()


def test_citation_added_early_rewrites_only_the_pages_that_change(book):
    cite_earlier(book)
    output = book.build()
    assert output.read == ["a"]
    assert output.written == ["a", "b", "index", "works"]  # Sphinx adds the page with the toctree.
    assert output.citations("b") == ["[3]"]


def test_edited_entry_rewrites_the_pages_that_show_it(book):
    output = book.write({"refs.bib": BIB.replace("Dunes", "Drifts")}).build()
    assert (output.read, output.written) == ([], ["index", "own"])
    assert "Drifts" in output.references("own")[0]
    output = book.write({"refs.bib": BIB.replace("Dunes", "Drifts").replace("Tides", "X")}).build()
    assert output.written == []


def test_changed_setting_or_function_reads_nothing(book):
    output = book.configure(style="alphabetic", scope="document", auto_print=True).build()
    assert (output.read, output.citations("b"), output.lists("b")) == (
        [],
        ["[Ber21]"],
        [["[Ber21] berg21"]],
    )
    for mark in "<!":
        book.configure(f"refsection_options = {{'format_brackets': lambda text: {mark!r} + text}}")
        output = book.build()
        assert (output.read, output.citations("b")) == ([], [f"{mark}2"])
    assert book.build().written == []


def test_latex_build_in_between_leaves_html_right(book):
    cite_earlier(book)
    book.build("latex")
    assert book.build().citations("b") == ["[3]"]


def test_build_of_a_single_file_in_between(book):
    cite_earlier(book)
    assert book.build(only=["a.rst"]).citations("b") == ["[2]"]
    assert book.build().citations("b") == ["[3]"]


def test_killed_build_whose_edit_is_then_undone(book):
    die = "import os\ndef setup(app): app.connect('html-collect-pages', lambda app: os._exit(9))"
    output = book.configure(die, style="alphabetic").run(status=9)
    assert output.citations("b") == ["[Ber21]"]
    assert book.configure().build().citations("b") == ["[2]"]


def test_upgrade_reads_and_writes_everything(book, monkeypatch):
    monkeypatch.setattr(registration, "release_number", lambda: 1)
    monkeypatch.setattr(resolving, "code_digest", lambda: "another")
    assert book.build("latex").read == ["a", "b", "index", "own", "works"]
    output = book.build()
    assert output.written == ["a", "b", "index", "own", "works"]


@pytest.mark.parametrize("damage", [b"", b"\x80\x04junk\n\xff", b"[1]", b'{"html": 3}'])
def test_damaged_cache_and_ledger_are_rebuilt_silently(book, damage):
    warnings = book.build().warnings
    (book.folder / "build/html/.refsection.json").write_bytes(damage)
    (book.folder / "build/doctrees/refsection/html.cache").write_bytes(damage)
    cite_earlier(book)
    output = book.build()
    assert (output.warnings, output.citations("b")) == (warnings, ["[3]"])
    assert book.build().written == []


def test_clean_builds_are_identical_in_any_process(project, monkeypatch):
    project.copy_root("book")
    results = []
    for seed, jobs in [("1", "-j1"), ("2", "-j2")]:
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        shutil.rmtree(project.folder / "build", ignore_errors=True)
        folders = [project.run(builder, jobs).folder for builder in ("html", "latex")]
        results.append([{name: file[0] for name, file in files(one).items()} for one in folders])
    assert results[0] == results[1]
