"""Finds the pages that must be written again although their source has not changed.

A JSON file in the output folder, the ledger, records a digest of the citations and lists that each
page was last written with. Sphinx's environment cannot hold these digests: builders share it, and
it is saved before any page is written.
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
_FileState = tuple[int, int]


class Ledger:
    """The record of which citations and lists each page in an output folder was written with.

    The record is a JSON file of digests. An instance serves one builder for one build.
    """

    def __init__(self, folder: Path, builder: str, digests: Mapping[str, str]) -> None:
        """Load the recorded digests for *builder* from the output *folder*.

        *digests* has the up-to-date digest of each page, or "" for a page with no output from this
        extension.
        """
        self._path = folder / LEDGER_NAME
        self._builder = builder
        self._wanted = digests
        self._in_use = self._path.exists() or any(digests.values())
        self._expected: dict[str, tuple[Path | None, _FileState | None]] = {}
        self._all = self._load()
        recorded = self._all.get(builder, {})
        self._pages = {docname: recorded.get(docname, _UNKNOWN) for docname in digests}

    @property
    def headings(self) -> Mapping[str, str]:
        """Return the digests of the headings that ``open`` last saved, by ``DOCNAME#ID``."""
        return self._all.get(f"{self._builder} headings", {})

    def open(self, headings: Mapping[str, str], outdated: Set[str]) -> list[str]:
        """Return the pages that must be written again, and record that they are stale.

        The record is saved at once, in case the build is interrupted. A page is stale if its digest
        has changed, or if it is in *outdated*, the pages that still show an old heading. *headings*
        has the new digests of the headings, which are saved too.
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
            self._expected.setdefault(docname, (file, _file_state(file) if file else None))

    def close(self) -> None:
        """Save the new digests of the written pages. A page that was not written stays stale."""
        if not self._in_use:
            return
        for docname, (file, before) in self._expected.items():
            if file is None or _file_state(file) not in (before, None):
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
            with suppress(OSError):  # Delete the file, whose digests will soon be wrong.
                self._path.unlink()


def _file_state(file: Path) -> _FileState | None:
    """Return a file's modification time and size.

    Return ``None`` if the file is missing, or empty as it is after a write to a full disk.
    """
    try:
        status = file.stat()
    except OSError:
        return None
    return (status.st_mtime_ns, status.st_size) if status.st_size else None


def pages_showing(builder: Builder, before: Mapping[str, str], now: Mapping[str, str]) -> set[str]:
    """Return the docnames of the pages that may show a heading that has changed.

    *before* and *now* map ``DOCNAME#ID`` to the digest of that heading.

    Only the theme knows what its sidebars show. But a repeated heading is always a link to its
    page, so the existing output files are searched for such links.
    """
    changed = {name for name, _ in before.items() ^ now.items()}
    if not changed:
        return set()
    docnames = set(builder.env.found_docs)
    patterns = {_link_to(name, name in before and name in now, builder) for name in changed}
    if "" in patterns or not builders.writes_web_pages(builder):
        return docnames
    links = re.compile("|".join(patterns))
    heading_pages = {name.rpartition("#")[0] for name in changed}
    return {
        name for name in docnames if name in heading_pages or _may_contain(links, builder, name)
    }


def _link_to(name: str, keeps_id: bool, builder: Builder) -> str:
    """Return a regex that finds links to the heading *name* (``DOCNAME#ID``) in an HTML page.

    With *keeps_id*, the heading had the same id in the previous build, so the regex looks for that
    id. Otherwise it looks for the page's file name. Return "" if no regex can find all the links.
    """
    docname, _, id = name.rpartition("#")
    if id and keeps_id:
        return rf"#{re.escape(id)}(?![\w-])"
    # A link to a folder may be as short as "../".
    file = unquote(builder.get_target_uri(docname).rpartition("/")[2])
    return file and rf"(?<![\w-]){re.escape(file)}{_NOT_A_CITATION}"


def _may_contain(links: re.Pattern[str], builder: Builder, docname: str) -> bool:
    """Return whether the page's output file matches *links*, or cannot be read."""
    file = builders.output_file(builder, docname)
    try:
        return not file or bool(links.search(unquote(file.read_text("utf-8", "replace"))))
    except OSError:
        return True
