"""Reading a style file."""

from __future__ import annotations

import os
from pathlib import Path

from ...problems import SettingError, nearest

_LARGEST = 16 * 2**20


def read_style_file(name: str, folder: Path) -> tuple[Path, bytes]:
    """The path and content of the file *name*, which is relative to *folder*."""
    path = folder / os.path.expanduser(name)
    if not os.path.isfile(path):
        raise SettingError(f"the style file {name!r} does not exist; {_advice(path)}")
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST + 1)
    except OSError as error:
        message = f"the style file {name!r} cannot be read ({error.strerror})"
        raise SettingError(f"{message}; check its permissions") from error
    if len(content) > _LARGEST:
        raise SettingError(f"{name!r} is too large to be a style; check that it is the right file")
    return path, content


def _advice(path: Path) -> str:
    try:
        others = [name for name in os.listdir(path.parent) if name.endswith(path.suffix)]
    except (OSError, ValueError):
        others = []
    stem = nearest(path.stem, [Path(name).stem for name in others if name != path.name])
    if stem:
        return f"did you mean {stem + path.suffix!r}?"
    return "copy it into the project, and give its path from the folder of conf.py"
