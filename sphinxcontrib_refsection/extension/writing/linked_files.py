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

_FOLDER_PREFIX = "refsection-"
"""The prefix that tells our folders under _downloads from Sphinx's own."""


def copy_downloads(
    files: Mapping[str, Sequence[LocalFile]], builder: Builder
) -> dict[LocalFile, str]:
    """Copy the files that entries link to, and return each file's path under _downloads.

    *files* holds the linked files of each page. Warn about any file that is missing or must not be
    published, and delete the copies that are no longer linked. Sphinx's own list of downloads is
    not used: it is filled while pages are read, so it would go stale.
    """
    source = Path(os.path.realpath(builder.srcdir))
    conf = Path(os.path.realpath(builder.confdir), "conf.py")
    folder = Path(builder.outdir, "_downloads")
    copies = {}
    for file in dict.fromkeys(file for on_page in files.values() for file in on_page):
        path = _find(file, source, conf)
        if path and getattr(builder, "download_support", False):
            subfolder = _FOLDER_PREFIX + digest(path.relative_to(source).as_posix())
            copies[file] = f"{subfolder}/{path.name}"
            _copy(path, folder / copies[file])
    linked = {folder / copy for copy in copies.values()}
    _delete_stale(set(folder.glob(f"{_FOLDER_PREFIX}*/*")) - linked)
    return copies


def _find(file: LocalFile, source: Path, conf: Path) -> Path | None:
    """Return the real path of a linked file, or warn and return ``None`` if it cannot be used.

    Look relative to the .bib file first, and then to the source folder. Refuse conf.py, hidden
    files and files outside the source folder, since they must not be published.
    """
    paths = Path(file.location.path).parent / file.path, source / file.path.lstrip("/")
    existing = [Path(os.path.realpath(path)) for path in paths if os.path.isfile(path)]
    for path in existing:
        if (
            path != conf
            and path.is_relative_to(source)
            and not _is_hidden(path.relative_to(source))
        ):
            return path
    if conf in existing:
        fault = "holds the project's settings, so it is not published; remove the field"
    elif existing:
        fault = (
            "is hidden or outside the source folder, so it is not published; "
            "copy it into the source folder"
        )
    else:
        fault = "is not found; correct the path, or give a web address"
    log(Problem(ProblemKind.MISSING_FILE, f"the file {file.path[:200]!r} {fault}", file.location))
    return None


def _is_hidden(path: Path) -> bool:
    """Return whether a path is hidden, like .git/config and .env, which may hold secrets."""
    return any(part.startswith(".") for part in path.parts)


def _copy(path: Path, copy: Path) -> None:
    """Copy the file at *path* to *copy*, unless that is up to date. Warn if copying fails."""
    try:
        if not (copy.is_file() and filecmp.cmp(path, copy)):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
    except OSError as error:
        log(cannot_write(copy, error))


def _delete_stale(copies: set[Path]) -> None:
    """Delete copies that no entry links to any more, since they may no longer be public."""
    for copy in copies:
        try:
            copy.unlink()
        except OSError as error:
            log(cannot_write(copy, error))
