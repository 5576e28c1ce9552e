"""The one store for results that outlast a build."""

from contextlib import nullcontext
from pathlib import Path

import pytest

from sphinxcontrib_refsection import cache
from sphinxcontrib_refsection.cache import Cache


@pytest.fixture
def path(tmp_path):
    file = tmp_path / "folder" / "a.cache"
    first = Cache(file)
    for name in "abc":
        first.put(("input", name), [name] * 50)
    return file


def kept(path):
    later = Cache(path)
    return "".join(result[0] for name in "abcd" if (result := later.get(("input", name))))


def test_results_outlast_the_build(path):
    assert kept(path) == "abc"


def test_damage_costs_only_the_line_that_has_it(path):
    path.write_bytes(path.read_bytes()[:-5])
    Cache(path).put(("input", "d"), "d")
    assert kept(path) == "abd"


def test_another_version_finds_nothing(path, monkeypatch):
    monkeypatch.setattr(cache, "code_digest", lambda: "another")
    assert kept(path) == ""


def test_unused_results_are_dropped_on_request(path):
    later = Cache(path)
    later.get(("input", "b"))
    later.forget_unused()
    assert kept(path) == "b"


def test_a_full_file_loses_its_older_half(path, monkeypatch):
    size = path.stat().st_size
    monkeypatch.setattr(cache, "_LARGEST", size - 1)
    assert kept(path) == "c"
    assert path.stat().st_size < size


def test_a_file_that_cannot_be_written_costs_only_time(tmp_path):
    store = Cache(tmp_path)
    store.put("input", 1)
    store.forget_unused()
    assert (store.get("input"), Cache(tmp_path).get("input")) == (1, None)


@pytest.mark.parametrize(("refusals", "content"), [(3, b"new"), (1000, b"old")])
def test_file_that_windows_finds_open_is_waited_for(tmp_path, monkeypatch, refusals, content):
    error = PermissionError(13, "Access is denied")
    error.winerror = 5
    errors, replace = [error] * refusals, Path.replace

    def replace_unless_open(draft, path):
        if errors:
            raise errors.pop()
        return replace(draft, path)

    file = tmp_path / "file"
    file.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", replace_unless_open)
    monkeypatch.setattr("time.sleep", lambda seconds: None)
    with pytest.raises(PermissionError) if content == b"old" else nullcontext():
        cache.write_if_changed(file, b"new")
    assert (list(tmp_path.iterdir()), file.read_bytes()) == ([file], content)
