"""Reads a .bib file, or BibTeX written in a page, as a ``Source`` for a library."""

import re
from pathlib import Path

from ..files.reading import FileText, clean_text, file_text
from ..files.wrong_formats import listing_format
from ..latex.escapes import unescape
from ..model.reference import Reference
from ..model.source import IndexEntry, LibraryView, Shared
from ..problems import Location, Problem, ProblemKind
from ..text.addresses import bare_doi, cited_doi
from ..text.cleaning import clean_key
from .blocks import Block
from .definitions import Definitions
from .entries import BibEntry
from .fields import scan_fields
from .index import BlockIndex
from .inheritance import with_inherited

_BLOCK_HEAD = re.compile(r"^[%\t ]*@\w+[ \t]*[{(]", re.MULTILINE)
_TEXT_LINE = re.compile(r"^[^\S\n]*[^\s%\x1a]", re.MULTILINE)
_IDS = re.compile(r"[iI][dD][sS]\s*=")
_MENTIONS_DOI = re.compile("doi", re.IGNORECASE)
_PLAIN_DOI = re.compile(r"""^[ \t]*doi\s*=\s*[{"]([^{}"\\$\n]+)[}"](?!\s*#)""", re.I | re.MULTILINE)


class BibSource(BlockIndex):
    """A .bib file or a piece of BibTeX text, with an index of its entries by key.

    A library asks for the aliases and the DOI of every entry. To keep that fast, they are found
    with a regex where possible, without parsing the entry.
    """

    def __init__(self, file: FileText, id: str, location: Location) -> None:
        super().__init__(file.text, id, location)
        self.problems[:0] = file.problems
        if file.format:
            # A web page may quote whole entries, and BibTeX reads those.
            kept = [block for block in self.blocks if not block.key or self._is_well_formed(block)]
            self.blocks = kept if any(block.key for block in kept) else []
        self.entries = [
            IndexEntry(block.key, block.type, block, block.type != "xdata")
            for block in self.blocks
            if block.key
        ]

    def _is_well_formed(self, block: Block) -> bool:
        scan = scan_fields(self.text, block.body, block.stop, block.closer)
        return bool(scan.fields) and not scan.faults

    def place(self, entry: IndexEntry) -> Location:
        return self.place_in(entry.position)

    def as_written(self, entry: IndexEntry) -> str:
        return self.text[entry.position.start : entry.position.stop].strip()

    def parse(self, entry: IndexEntry, shared: Shared) -> BibEntry:
        assert isinstance(shared, Definitions)
        return BibEntry(self, entry.position, shared)

    def aliases(self, entry: IndexEntry, library: LibraryView) -> list[str]:
        if not _IDS.search(self.text, entry.position.body, entry.position.stop):
            return []
        typed = library.origin(entry.key).values.get("ids", "").split(",")
        return [clean_key(alias) for alias in map(str.strip, typed) if alias]

    def doi(self, entry: IndexEntry, library: LibraryView) -> str:
        if plain := _PLAIN_DOI.search(self.text, entry.position.body, entry.position.stop):
            return bare_doi(plain[1])
        if not _MENTIONS_DOI.search(self.text, entry.position.body, entry.position.stop):
            return ""
        values = library.origin(entry.key).values
        url = unescape(values.get("url", ""))
        return bare_doi(unescape(values.get("doi", ""))) or cited_doi(url)

    def reference(self, entry: IndexEntry, library: LibraryView, serial: int) -> Reference:
        origin = with_inherited(library, entry.key)
        return Reference(origin, origin.values, library.shared.latex, serial)


def read_text(text: str, id: str, location: Location) -> BibSource:
    """Index the entries in BibTeX *text*. *location* is the file and line where the text starts."""
    return BibSource(clean_text(text, location), id, location)


def read_file(path: Path, id: str, encoding: str | None = None, language: str = "en") -> BibSource:
    """Read a .bib file and index its entries.

    If the file is not BibTeX at all, a single problem says so and replaces all other problems.
    """
    file = file_text(path, encoding, language)
    source = BibSource(file, id, Location(str(path)))
    if message := _why_not_bibtex(file, source):
        source.problems = [Problem(ProblemKind.BIB_SYNTAX, message, Location(str(path), 1))]
    return source


def _why_not_bibtex(file: FileText, source: BibSource) -> str:
    if found := file.format or (None if source.blocks else listing_format(file.text)):
        quoted = "only the entries that it quotes are read"
        result = quoted if source.entries else "it gives no entries"
        return f"the file is {found.name}, not BibTeX, so {result}; {found.advice}"
    is_explained = file.has_conflicts or source.problems != file.problems
    if source.blocks or is_explained or _BLOCK_HEAD.search(file.text):
        return ""
    message = "the file has text but no entries; export it again as BibTeX or BibLaTeX"
    return message if _TEXT_LINE.search(file.text) else ""
