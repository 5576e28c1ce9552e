"""When the files are read, and what an @word that is no key leaves behind."""

import pytest
from resolvetools import (
    bib,
    bib_file,
    build,
    cite,
    listing,
    opening,
    outlines,
    resolve_page,
    settings,
)

from sphinxcontrib_refsection.resolve import sources
from sphinxcontrib_refsection.resolve.project import load_project

BROKEN = "@misc{a, title = {A}}\n@misc{a, title = {Again}}"


def word(key):
    return cite(key)._replace(syntax="bare")


@pytest.fixture
def reads(monkeypatch):
    """The names of the files that are read."""
    names, read = [], sources.read_bibliography
    monkeypatch.setattr(
        sources,
        "read_bibliography",
        lambda path, *rest: names.append(path.name) or read(path, *rest),
    )
    return names


@pytest.mark.parametrize(
    ("items", "files", "kinds"),
    [
        ([], [], []),
        ([cite("a")], ["refs.bib"], ["duplicate_key"]),
        ([listing()], ["refs.bib"], ["duplicate_key"]),
        ([word("a")], ["refs.bib"], ["duplicate_key"]),
        ([word("nobody")], ["refs.bib"], []),
    ],
)
def test_a_file_is_read_once_and_only_if_needed(tmp_path, reads, items, files, kinds):
    given = settings(bibfiles=(bib_file(tmp_path / "refs.bib", BROKEN),))
    project = load_project(outlines(index=items), given, build())
    assert reads == files
    assert [problem.kind for problem in project.problems] == kinds


def test_settings_are_checked_even_if_nothing_is_cited(tmp_path):
    given = settings(bibfiles=(bib_file(tmp_path / "absent.bib"),), style="nonsense")
    project = load_project(outlines(index=[]), given, build())
    assert [problem.kind for problem in project.problems] == ["missing_file", "setting"]


def test_a_word_that_is_no_key_gets_no_automatic_list():
    resolution = resolve_page(bib("a"), word("nobody"), auto_print=True)
    assert (resolution.outputs, resolution.automatic_lists, resolution.problems) == ({}, [], [])


def test_a_word_is_a_key_only_where_its_entry_can_be_cited():
    pages = outlines(index=[word("a"), opening(), word("a"), bib("a")])
    structure = load_project(pages, settings(), build()).structure
    assert [(home.id, placed.cite.serial) for home, placed in structure.citations] == [
        ("index#1", 2)
    ]
