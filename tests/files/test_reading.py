"""Every format gets its text in the same way."""

import pytest

from sphinxcontrib_refsection.library import read_bibliography

ENTRIES = {"refs.bib": "@book{%s,}", "refs.json": '{"id": "%s"}', "refs.yaml": "- id: %s"}


@pytest.mark.parametrize("name", ENTRIES)
def test_a_conflict_in_utf16_with_old_line_ends(tmp_path, name):
    text = f"\r<<<<<<< ours\r{ENTRIES[name] % 'é'}\r=======\rtheirs\r>>>>>>> theirs\r"
    (tmp_path / name).write_bytes(text.encode("utf-16"))
    source = read_bibliography(tmp_path / name, "")
    assert [(entry.key, source.place(entry).line) for entry in source.entries] == [("é", 3)]
    [problem] = source.problems
    assert (problem.location.line, "merge conflict" in problem.message) == (2, True)


@pytest.mark.parametrize("name", ENTRIES)
@pytest.mark.parametrize(
    ("data", "kind"), [(b"%PDF-1.7", "a PDF"), ("<html>".encode("utf-16"), "HTML")]
)
def test_a_file_of_the_wrong_kind_is_one_problem(tmp_path, name, data, kind):
    (tmp_path / name).write_bytes(data)
    [problem] = read_bibliography(tmp_path / name, "").problems
    assert problem.message.startswith(f"the file is {kind}, ")
