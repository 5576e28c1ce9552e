"""Records what each page in an output folder shows, to tell which pages are stale.

The environment cannot do this: builders share it, and it is saved before any page is written.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path

from .files import write_if_changed

LEDGER_NAME = ".refsection.json"
_UNKNOWN = "?"


class Ledger:
    def __init__(self, folder: Path, builder: str, digests: Mapping[str, str]) -> None:
        """*digests* says for every page what it should show, and is "" where that is nothing."""
        self._path = folder / LEDGER_NAME
        self._builder = builder
        self._wanted = digests
        self._in_use = self._path.exists() or any(digests.values())
        self._all = self._load()
        recorded = self._all.get(builder, {})
        self._pages = {docname: recorded.get(docname, _UNKNOWN) for docname in digests}

    def open(self) -> list[str]:
        """Returns the stale pages. Should the build die, they stay stale whatever it wrote."""
        if not self._in_use:
            return []
        stale = [name for name, digest in self._wanted.items() if self._pages[name] != digest]
        self._pages.update(dict.fromkeys(stale, _UNKNOWN))
        self._save()
        return stale

    def close(self, written: Iterable[str]) -> None:
        if self._in_use:
            self._pages.update(
                (name, self._wanted[name]) for name in written if name in self._pages
            )
            self._save()

    def _load(self) -> dict[str, dict[str, str]]:
        try:
            builders = json.loads(self._path.read_bytes())
            return {name: dict(pages.items()) for name, pages in builders.items()}
        except (OSError, ValueError, AttributeError, RecursionError):
            return {}

    def _save(self) -> None:
        self._all[self._builder] = self._pages
        write_if_changed(self._path, json.dumps(self._all, sort_keys=True).encode())
