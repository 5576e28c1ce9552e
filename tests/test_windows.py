"""What Windows does otherwise, as far as any system can show it."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from bibtools import library
from sphinxtools import Output, Project, page, toctree

from sphinxcontrib_refsection.resolve.keys import unknown_key_problem
from sphinxcontrib_refsection.styles.foreign.csl.pandoc import find_pandoc

STYLES = Path(__file__).parent / "styles/foreign/files"
FILES = {
    "refs.bib": "% Řeky\n@book{a,\n  author = {Dvořák,\n Jiří},\n  title = {Řeka\n \\nosuch},\n"
    "  publisher = {P},\n  year = 2020\n}\n",
    "more.json": '[\n{"id": "b", "type": "book",\n"title": "Жуки"}\n]\n',
    "index.rst": page("Book", toctree("part/notes") + ":cite:`a`\n\n.. print-bibliography::"),
    "part/notes.md": "# Notes\n\nSee [@b,\np. 3] and\n[@lost].\n",
    **{name: (STYLES / name).read_text("utf-8") for name in ("small.bst", "names.csl")},
}
# The filter covers only our own calls, since other packages leave the encoding out too.
BUILD = """
import sys, warnings
from sphinx.cmd.build import main
warnings.simplefilter("ignore", EncodingWarning)
warnings.filterwarnings("error", category=EncodingWarning, module="sphinxcontrib_refsection")
sys.exit(main(sys.argv[1:]))
"""


def make_project(folder, style, line_end, mark):
    project = Project(folder).configure(
        extensions=["sphinxcontrib_refsection", "myst_parser"],
        bibfiles=["*.bib", "more.json"],
        style=style,
        pandoc_citations=True,
    )
    for name, text in FILES.items():
        path = project.source / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(mark + text, "utf-8", newline=line_end)
    return project


@pytest.mark.parametrize("style", ["authoryear", "pybtex:plain", "small.bst", "names.csl"])
def test_line_ends_a_byte_order_mark_and_the_default_encoding_change_nothing(tmp_path, style):
    if style.endswith(".csl") and not find_pandoc():
        pytest.skip("not installed: pandoc")
    usual = make_project(tmp_path / "usual", style, "\n", "").build()
    project = make_project(tmp_path / "Jiří's files [1]", style, "\r\n", "\ufeff")
    out = project.folder / "out"
    run = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-c", BUILD, project.source, out],
        env={**os.environ, "PYTHONIOENCODING": "utf-8", "PYTHONWARNINGS": "ignore"},
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stderr
    output = Output(out, project.source, run.stderr)
    assert "Dvořák" in " ".join(output.references())
    assert output.references() == usual.references()
    assert output.citations("part/notes") == usual.citations("part/notes")
    places = [[line.partition(": ")[0] for line in one.warnings] for one in (output, usual)]
    assert places[0] == places[1]
    assert f"part{os.sep}notes.md:5" in map(os.path.normpath, places[0])


@pytest.mark.parametrize(
    ("platform", "argument"), [("win32", '"10.1000/(a)"'), ("darwin", "'10.1000/(a)'")]
)
def test_command_in_a_warning_is_quoted_for_the_shell(monkeypatch, platform, argument):
    works = library("@misc{a}")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        problem = unknown_key_problem("doi:10.1000/(a)", works, None)
    assert problem.message.endswith(f"--to refs.bib {argument}")
