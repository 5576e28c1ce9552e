"""One file of CSL items: decoded and indexed, but not yet mapped on to the model."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from ..files.reading import file_text
from ..model.reference import Reference
from ..model.source import IndexEntry, LibraryView, Shared
from ..problems import Location, Problem, ProblemKind
from ..text.addresses import bare_doi, cited_doi
from ..text.cleaning import clean_key
from .items import CslItem
from .splitting import json_pieces, yaml_pieces
from .syntax import CslSyntax

SPLITTERS = {".json": json_pieces, ".yaml": yaml_pieces, ".yml": yaml_pieces}
_KEY_IN_NOTE = re.compile(r"^citation[ -]key:[ \t]*(\S+)", re.IGNORECASE | re.MULTILINE)
_BIBTEX = re.compile(r"^@\w+[ \t]*[{(]", re.MULTILINE)


class CslSource:
    """The ``Source`` for a CSL file. The position of an entry is its data and its line."""

    def __init__(self, path: Path, id: str, encoding: str | None, language: str) -> None:
        self.id = id
        self.location = Location(str(path))
        self.entries: list[IndexEntry] = []
        text, self.problems, _, found = file_text(path, encoding, language)
        if found and found.name != "JSON":
            self.problems = []
            self._report(f"the file is {found.name}, so it gives no entries; export it as CSL JSON")
            return
        try:
            self._index(text, path.suffix.lower())
        except ImportError:
            self._report("reading CSL YAML needs the package PyYAML; run pip install pyyaml")
        if not self.entries and _BIBTEX.search(text):
            self.problems = []
            self._report("the file is BibTeX, so it gives no entries; rename it to end in .bib")

    def _index(self, text: str, suffix: str) -> None:
        line, counted = 1, 0
        for offset, item, fault in sorted(SPLITTERS[suffix](text), key=lambda raw: raw.offset):
            line, counted = line + text.count("\n", counted, offset), offset
            if fault:
                self._report(fault, line)
            elif not isinstance(item, dict) or not (names := _names_of(item)):
                self._report("this is no CSL item with an 'id', and is left out; give it one", line)
            else:
                self.entries.append(IndexEntry(names[0], "", (item, line)))

    def _report(self, message: str, line: int = 1) -> None:
        place = Location(self.location.path, line)
        self.problems.append(Problem(ProblemKind.BIB_SYNTAX, message, place))

    def place(self, entry: IndexEntry) -> Location:
        return Location(self.location.path, entry.position[1])

    def as_written(self, entry: IndexEntry) -> object:
        return entry.position[0]

    def parse(self, entry: IndexEntry, shared: Shared) -> CslItem:
        return CslItem(entry.key, entry.position[0], self.id, self.place(entry))

    def aliases(self, entry: IndexEntry, library: LibraryView) -> list[str]:
        return _names_of(entry.position[0])[1:]

    def doi(self, entry: IndexEntry, library: LibraryView) -> str:
        values = self.parse(entry, library.shared).values
        return bare_doi(values.get("doi", "")) or cited_doi(values.get("url", ""))

    def reference(self, entry: IndexEntry, library: LibraryView, serial: int) -> Reference:
        item = self.parse(entry, library.shared)
        syntax = CslSyntax(item.names, item.titles, library.shared.latex)
        return Reference(item, item.values, syntax, serial)


def _names_of(item: dict[str, Any]) -> list[str]:
    """Return an item's key, then its aliases. Zotero's own ids are addresses or numbers."""
    noted = _KEY_IN_NOTE.search(note) if isinstance(note := item.get("note"), str) else None
    names = (item.get("citation-key"), noted and noted[1], item.get("id"))
    return [key for name in names if isinstance(name, str) and (key := clean_key(name.strip()))]
