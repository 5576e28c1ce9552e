"""Writes files into the build folders."""

from __future__ import annotations

import os
from pathlib import Path

STATIC = Path(__file__).parent / "static"


def write_if_changed(path: Path, content: bytes) -> None:
    """The file is never seen half written, and keeps its time stamp if it is already right."""
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}.tmp")
    draft.write_bytes(content)
    draft.replace(path)


def copy_static(name: str, folder: Path) -> None:
    write_if_changed(folder / name, (STATIC / name).read_bytes())
