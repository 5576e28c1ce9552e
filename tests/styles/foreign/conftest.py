from pathlib import Path

import pytest

FILES = Path(__file__).parent / "files"


@pytest.fixture
def works():
    return (FILES / "works.bib").read_text("utf-8")


@pytest.fixture
def style_file(tmp_path):
    """The path of a copy of one of the small styles, with pairs of old and new text replaced."""

    def copy(name, *changes):
        text = (FILES / name).read_text("utf-8")
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text, "utf-8")
        return str(tmp_path / name)

    return copy
