"""Copies the files that entries link to. A .bib file may come from anyone, so it is not trusted."""

from __future__ import annotations

import filecmp
import os
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path

from sphinx.builders import Builder

from ...cache import digest
from ...problems import Problem, ProblemKind
from ...records.results import LocalFile
from ..log import cannot_write, log

_OURS = "refsection-"
"""The prefix that tells our folders under _downloads from Sphinx's own."""


def copy_downloads(
    files: Mapping[str, Sequence[LocalFile]], builder: Builder
) -> dict[LocalFile, str]:
    """Copy the linked files, and return their paths under _downloads. Warn of any left out.

    Sphinx's own list of downloads is filled as pages are read, and so would go stale.
    """
    source, copies = Path(os.path.realpath(builder.srcdir)), {}
    conf, folder = (
        Path(os.path.realpath(builder.confdir), "conf.py"),
        Path(builder.outdir, "_downloads"),
    )
    for file in dict.fromkeys(file for on_page in files.values() for file in on_page):
        path = _find(file, source, conf)
        if path and getattr(builder, "download_support", False):
            copies[file] = f"{_OURS}{digest(path.relative_to(source).as_posix())}/{path.name}"
            _copy(path, folder / copies[file])
    _withdraw(set(folder.glob(f"{_OURS}*/*")) - {folder / copy for copy in copies.values()})
    return copies


def _find(file: LocalFile, source: Path, conf: Path) -> Path | None:
    """Find a publishable file, relative to its .bib file or else to the source folder, or warn."""
    paths = Path(file.location.path).parent / file.path, source / file.path.lstrip("/")
    found = [Path(os.path.realpath(path)) for path in paths if os.path.isfile(path)]
    for path in found:
        if (
            path != conf
            and path.is_relative_to(source)
            and not _is_hidden(path.relative_to(source))
        ):
            return path
    if conf in found:
        fault = "holds the project's settings, so it is not published; remove the field"
    elif found:
        fault = "is hidden or outside the source folder, so it is not published; copy it into that"
    else:
        fault = "is not found; correct the path, or give a web address"
    log(Problem(ProblemKind.MISSING_FILE, f"the file {file.path[:200]!r} {fault}", file.location))
    return None


def _is_hidden(path: Path) -> bool:
    """Return whether a path is hidden, like .git/config and .env, which may hold secrets."""
    return any(part.startswith(".") for part in path.parts)


def _copy(path: Path, copy: Path) -> None:
    try:
        if not (copy.is_file() and filecmp.cmp(path, copy)):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
    except OSError as error:
        log(cannot_write(copy, error))


def _withdraw(copies: set[Path]) -> None:
    """Delete copies that no entry links to any more, since they may no longer be public."""
    for copy in copies:
        try:
            copy.unlink()
        except OSError as error:
            log(cannot_write(copy, error))
