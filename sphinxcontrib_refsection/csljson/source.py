"""One file of CSL items: decoded and indexed, but not yet mapped on to the model."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from ..bibtex.blocks import Block, clean_key
from ..bibtex.conflicts import without_conflicts
from ..bibtex.encoding.decode import decode
from ..bibtex.formats import binary_format, document_format
from ..bibtex.source import CONFLICT, normalise, read_bytes
from ..model.reference import Reference, Syntax
from ..problems import Location, Problem, ProblemKind
from ..text.addresses import bare_doi, cited_doi
from .items import CslItem
from .splitting import json_pieces, yaml_pieces
from .syntax import CslSyntax

SPLITTERS = {".json": json_pieces, ".yaml": yaml_pieces, ".yml": yaml_pieces}
_KEY_IN_NOTE = re.compile(r"^citation[ -]key:[ \t]*(\S+)", re.IGNORECASE | re.MULTILINE)
_BIBTEX = re.compile(r"^@\w+[ \t]*[{(]", re.MULTILINE)


class CslSource:
    """The items of one file, and what was found wrong on the way."""

    def __init__(self, path: Path, id: str, encoding: str | None, language: str) -> None:
        self.id = id
        self.entries: list[Block] = []
        """The ``start`` of each is its place in this list."""
        self._path = str(path)
        self._items: list[tuple[dict[str, Any], int]] = []
        data, problem = read_bytes(path)
        self.problems = [problem] if problem else []
        found = binary_format(data)
        text, remark = decode(b"" if found else data, encoding, language)
        found = found or document_format(text)
        if found and found.name != "JSON":
            self._report(f"the file is {found.name}, so it gives no entries; export it as CSL JSON")
            return
        if remark:
            place = Location(self._path, remark.line)
            self.problems.append(Problem(remark.kind, remark.message, place, info=remark.info))
        text, conflicts = without_conflicts(normalise(text))
        for line in conflicts:
            self._report(CONFLICT, line)
        try:
            self._index(text, path.suffix.lower())
        except ImportError:
            self._report("reading CSL YAML needs the package PyYAML; run pip install pyyaml")
        if not self.entries and _BIBTEX.search(text):
            self.problems = []
            self._report("the file is BibTeX, so it gives no entries; rename it to end in .bib")

    def _index(self, text: str, suffix: str) -> None:
        line, counted = 1, 0
        for offset, item, fault in sorted(SPLITTERS[suffix](text), key=lambda one: one.offset):
            line, counted = line + text.count("\n", counted, offset), offset
            if fault:
                self._report(fault, line)
            elif not isinstance(item, dict) or not (names := _names_of(item)):
                self._report("this is no CSL item with an 'id', and is left out; give it one", line)
            else:
                self.entries.append(Block("", names[0], len(self._items), 0, 0, ""))
                self._items.append((item, line))

    def _report(self, message: str, line: int = 1) -> None:
        self.problems.append(Problem(ProblemKind.BIB_SYNTAX, message, Location(self._path, line)))

    def place(self, block: Block) -> Location:
        """Where an item starts."""
        return Location(self._path, self._items[block.start][1])

    def aliases(self, block: Block) -> list[str]:
        """The other names by which an item can be cited."""
        return _names_of(self._items[block.start][0])[1:]

    def doi(self, block: Block) -> str:
        """The bare DOI of an item, which may stand in its note or its address; or ""."""
        values = self._item(block).values
        return bare_doi(values.get("doi", "")) or cited_doi(values.get("url", ""))

    def _item(self, block: Block) -> CslItem:
        return CslItem(block.key, self._items[block.start][0], self.id, self.place(block))

    def reference(self, block: Block, latex: Syntax, serial: int) -> Reference:
        """An item as a work. *latex* reads what styles write about it."""
        item = self._item(block)
        return Reference(item, item.values, CslSyntax(item.names, item.titles, latex), serial)


def _names_of(item: dict[str, Any]) -> list[str]:
    """What an item is called, its key first. Zotero's own ids are addresses or numbers."""
    noted = _KEY_IN_NOTE.search(note) if isinstance(note := item.get("note"), str) else None
    names = (item.get("citation-key"), noted and noted[1], item.get("id"))
    return [key for name in names if isinstance(name, str) and (key := clean_key(name.strip()))]
