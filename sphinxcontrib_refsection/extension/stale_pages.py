"""Finds the pages that must be written again although their source has not changed.

A file in the output folder, the ledger, records a digest of what each page there shows. The
environment cannot hold these: builders share it, and it is saved before any page is written.
"""

from __future__ import annotations

import json
import re
from collections.abc import Mapping, Set
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from sphinx.builders import Builder

from ..cache import write_if_changed
from . import builders
from .log import cannot_write, log

LEDGER_NAME = ".refsection.json"
_UNKNOWN = "?"
_NOT_A_CITATION = "(?!#ref-|#cited-)"
_Stamp = tuple[int, int]


class Ledger:
    """The ledger of one builder in one output folder, for the time of one build."""

    def __init__(self, folder: Path, builder: str, digests: Mapping[str, str]) -> None:
        """Load the ledger. *digests* has what each page should show, or "" for nothing of ours."""
        self._path = folder / LEDGER_NAME
        self._builder = builder
        self._wanted = digests
        self._in_use = self._path.exists() or any(digests.values())
        self._expected: dict[str, tuple[Path | None, _Stamp | None]] = {}
        self._all = self._load()
        recorded = self._all.get(builder, {})
        self._pages = {docname: recorded.get(docname, _UNKNOWN) for docname in digests}

    @property
    def headings(self) -> Mapping[str, str]:
        """The digests of the headings that were last given to ``open``."""
        return self._all.get(f"{self._builder} headings", {})

    def open(self, headings: Mapping[str, str], outdated: Set[str]) -> list[str]:
        """Return the stale pages, and save them as stale in case the build is interrupted.

        *headings* has the new digests of headings. The *outdated* pages still show an old heading.
        """
        if not self._in_use:
            return []
        self._all[f"{self._builder} headings"] = dict(headings)
        self._pages.update(dict.fromkeys(outdated & self._pages.keys(), _UNKNOWN))
        stale = [name for name, digest in self._wanted.items() if self._pages[name] != digest]
        self._pages.update(dict.fromkeys(stale, _UNKNOWN))
        self._save()
        return stale

    def expect(self, docname: str, file: Path | None) -> None:
        """Note that a page is about to be written to *file*, if that is known."""
        if self._in_use and docname in self._pages:
            self._expected.setdefault(docname, (file, _stamp(file) if file else None))

    def close(self) -> None:
        """Record the pages that were written. A page that Sphinx failed to write stays stale."""
        if not self._in_use:
            return
        for docname, (file, before) in self._expected.items():
            if file is None or _stamp(file) not in (before, None):
                self._pages[docname] = self._wanted[docname]
        self._save()

    def _load(self) -> dict[str, dict[str, str]]:
        try:
            builders = json.loads(self._path.read_bytes())
            return {name: dict(pages.items()) for name, pages in builders.items()}
        except (OSError, ValueError, AttributeError, RecursionError):
            return {}

    def _save(self) -> None:
        self._all[self._builder] = self._pages
        try:
            write_if_changed(self._path, json.dumps(self._all, sort_keys=True).encode())
        except OSError as error:
            log(cannot_write(self._path, error))
            self._in_use = False
            with suppress(OSError):  # What it says will no longer be true.
                self._path.unlink()


def _stamp(file: Path) -> _Stamp | None:
    """Return a file's time and size, or ``None`` if it is missing or a full disk left it empty."""
    try:
        status = file.stat()
    except OSError:
        return None
    return (status.st_mtime_ns, status.st_size) if status.st_size else None


def pages_showing(builder: Builder, before: Mapping[str, str], now: Mapping[str, str]) -> set[str]:
    """Return the pages that may show a heading whose digest differs between *before* and *now*.

    Only the theme knows what its sidebars show. But a repeated heading is always a link to its
    page, so the pages that were last written are searched for such links.
    """
    changed = {name for name, _ in before.items() ^ now.items()}
    if not changed:
        return set()
    docnames = set(builder.env.found_docs)
    patterns = {_link_to(name, name in before and name in now, builder) for name in changed}
    if "" in patterns or not builders.writes_web_pages(builder):
        return docnames
    links = re.compile("|".join(patterns))
    own = {name.rpartition("#")[0] for name in changed}
    return {name for name in docnames if name in own or _may_contain(links, builder, name)}


def _link_to(name: str, keeps_id: bool, builder: Builder) -> str:
    """Return a pattern that matches every link to this heading, or "" if there is none."""
    docname, _, id = name.rpartition("#")
    if id and keeps_id:
        return rf"#{re.escape(id)}(?![\w-])"
    # A link to a folder may be as short as "../".
    file = unquote(builder.get_target_uri(docname).rpartition("/")[2])
    return file and rf"(?<![\w-]){re.escape(file)}{_NOT_A_CITATION}"


def _may_contain(links: re.Pattern[str], builder: Builder, docname: str) -> bool:
    file = builders.output_file(builder, docname)
    try:
        return not file or bool(links.search(unquote(file.read_text("utf-8", "replace"))))
    except OSError:
        return True
