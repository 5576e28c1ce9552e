"""What each refsection can cite from."""

from resolvetools import (
    bib,
    bib_file,
    build,
    cite,
    listing,
    lists,
    messages,
    opening,
    outlines,
    resolve_page,
    settings,
)

from sphinxcontrib_refsection.resolve import sources
from sphinxcontrib_refsection.resolve.refsections import find_refsections


def load(*items, **changes):
    given = settings(**changes)
    return sources.load_sources(find_refsections(outlines(index=items), given, build()), given)


def titles(library):
    return {key: library.find(key).plain("title") for key in library.keys()}  # noqa: SIM118


def test_inner_entries_shadow_outer_ones_within_their_refsection():
    libraries, _, problems = load(bib(*"ab"), opening("x"), bib("c", a="title = {Inner}"))
    assert titles(libraries[""]) == {"a": "A", "b": "B"}
    assert titles(libraries["x"]) == {"a": "Inner", "b": "B", "c": "C"}
    assert problems == []


def test_overrides_win_in_every_refsection(tmp_path):
    fixes = bib_file(tmp_path / "fixes.bib", "@misc{a, title = {Fixed}}", overrides=True)
    libraries, _, problems = load(bib("a"), opening("x"), bib("a"), overrides=(fixes,))
    assert titles(libraries[""]) == titles(libraries["x"]) == {"a": "Fixed"}
    assert problems == []


def test_a_file_that_is_named_twice_is_loaded_once(tmp_path):
    file = bib_file(tmp_path / "refs.bib", "@misc{a, title = {A}}\n@misc{a, title = {Again}}")
    assert [problem.kind for problem in load(file, bibfiles=(file,)).problems] == ["duplicate_key"]


def test_a_missing_file_is_reported_and_the_rest_is_loaded(tmp_path):
    files = (
        bib_file(tmp_path / "ref.bib"),
        bib_file(tmp_path / "refs.bib", "@misc{a, title = {A}}"),
    )
    resolution = resolve_page(cite("a"), listing(), bibfiles=files)
    assert messages(resolution) == [
        f"bibliography file {files[0].path} not found; did you mean 'refs.bib'?"
    ]
    assert lists(resolution) == ["[1]a"]


def test_an_edit_changes_the_digests_of_the_refsections_that_see_the_file(tmp_path):
    def digests(text):
        return load(opening("x"), bib_file(tmp_path / "refs.bib", text), opening("inner")).digests

    before, after = digests("@misc{a,}"), digests("@misc{b,}")
    assert [id for id in before if before[id] != after[id]] == ["x", "inner"]


def test_a_file_that_is_saved_while_it_is_read_counts_as_changed(tmp_path, monkeypatch):
    file, read = bib_file(tmp_path / "refs.bib", "@misc{a,}"), sources.read_bibliography

    def read_and_save(path, *rest):
        source = read(path, *rest)
        path.write_text("@misc{b,}")
        return source

    monkeypatch.setattr(sources, "read_bibliography", read_and_save)
    assert load(file).digests != load(file).digests
