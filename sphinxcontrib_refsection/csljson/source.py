"""Reads a CSL JSON or YAML file, and indexes its items by key."""

from __future__ import annotations

import re
from itertools import pairwise
from pathlib import Path
from typing import Any

from ..files.reading import file_text
from ..model.reference import Reference
from ..model.source import IndexEntry, LibraryView, Shared
from ..problems import Location, Problem, ProblemKind
from ..text.addresses import bare_doi, cited_doi
from ..text.cleaning import clean_key
from .items import CslItem
from .splitting import RawItem, split_json, split_yaml
from .syntax import CslSyntax

SPLITTERS = {".json": split_json, ".yaml": split_yaml, ".yml": split_yaml}
_KEY_IN_NOTE = re.compile(r"^citation[ -]key:[ \t]*(\S+)", re.IGNORECASE | re.MULTILINE)
_BIBTEX = re.compile(r"^@\w+[ \t]*[{(]", re.MULTILINE)


class CslSource:
    """A CSL JSON or YAML file, with an index of its items by key.

    The index stores each item's data with its first and last line numbers.
    """

    def __init__(self, path: Path, id: str, encoding: str | None, language: str) -> None:
        self.id = id
        self.location = Location(str(path))
        self.entries: list[IndexEntry] = []
        text, self.problems, _, found = file_text(path, encoding, language)
        if found and found.name != "JSON":
            self.problems = []
            self._report(f"the file is {found.name}, so it gives no entries; export it as CSL JSON")
            return
        self._lines = text.split("\n")
        self._is_markdown = path.suffix.lower() != ".json"
        split = SPLITTERS[path.suffix.lower()]
        self._index(sorted(split(text), key=lambda raw_item: raw_item.line))
        if not self.entries and _BIBTEX.search(text):
            self.problems = []
            self._report("the file is BibTeX, so it gives no entries; rename it to end in .bib")

    def _index(self, raw_items: list[RawItem]) -> None:
        starts = [raw_item.line for raw_item in raw_items if not raw_item.fault]
        following = dict(pairwise([*starts, len(self._lines)]))
        for start, item, fault in raw_items:
            line = start + 1
            if fault:
                self._report(fault, line)
            elif not isinstance(item, dict) or not (keys := _keys_of(item)):
                self._report("this is no CSL item with an 'id', and is left out; give it one", line)
            else:
                self.entries.append(IndexEntry(keys[0], "", (item, line, following[start])))

    def _report(self, message: str, line: int = 1) -> None:
        place = Location(self.location.path, line)
        self.problems.append(Problem(ProblemKind.BIB_SYNTAX, message, place))

    def place(self, entry: IndexEntry) -> Location:
        _, first_line, _ = entry.position
        return Location(self.location.path, first_line)

    def as_written(self, entry: IndexEntry) -> object:
        data, _, _ = entry.position
        return data

    def parse(self, entry: IndexEntry, shared: Shared) -> CslItem:
        data, first, last = entry.position
        lines = self._lines[first - 1 : last]
        return CslItem(entry.key, data, self.id, self.place(entry), lines, self._is_markdown)

    def aliases(self, entry: IndexEntry, library: LibraryView) -> list[str]:
        data, _, _ = entry.position
        return _keys_of(data)[1:]

    def doi(self, entry: IndexEntry, library: LibraryView) -> str:
        values = self.parse(entry, library.shared).values
        return bare_doi(values.get("doi", "")) or cited_doi(values.get("url", ""))

    def reference(self, entry: IndexEntry, library: LibraryView, serial: int) -> Reference:
        item = self.parse(entry, library.shared)
        syntax = CslSyntax(item.names, item.titles, library.shared.latex)
        return Reference(item, item.values, syntax, serial)


def _keys_of(item: dict[str, Any]) -> list[str]:
    """Return the keys that a CSL item can be cited by, with the main key first.

    A citation key is preferred to the ``id``, because Zotero's ids are URLs or numbers.
    """
    noted = _KEY_IN_NOTE.search(note) if isinstance(note := item.get("note"), str) else None
    names = (item.get("citation-key"), noted and noted[1], item.get("id"))
    return [key for name in names if isinstance(name, str) and (key := clean_key(name.strip()))]
