"""One .bib file, or one piece of BibTeX in a page: decoded and indexed, but not yet parsed."""

from __future__ import annotations

import re
from pathlib import Path

from .. import limits
from ..problems import Location, Problem, ProblemKind
from ..text.rich import Text
from .blocks import COMMANDS, Block, scan_blocks
from .conflicts import without_conflicts
from .encoding.decode import decode
from .encoding.twice import find_twice_encoded
from .fields import SyntaxFault, Value, scan_fields, split_fields
from .formats import Format, binary_format, document_format, listing_format

CONFLICT = "unresolved merge conflict; keep the right lines, and remove the markers"
_PAGE = 4096
_LINE_END = re.compile(r"\r(?:\r?\n)?")
_BLOCK_HEAD = re.compile(r"^[%\t ]*@\w+[ \t]*[{(]", re.MULTILINE)
_TEXT_LINE = re.compile(r"^[^\S\n]*[^\s%\x1a]", re.MULTILINE)
# Exporters copy these from PDFs and disks, so they are often garbled, and they are seldom printed.
_UNCHECKED_FIELDS = ("abstract", "file")


class Source:
    """The blocks of one text, and what was found wrong on the way."""

    __slots__ = (
        "_first_lines",
        "_reported",
        "commands",
        "entries",
        "id",
        "location",
        "manual",
        "problems",
        "text",
    )

    def __init__(self, text: str, id: str, location: Location) -> None:
        text, conflicts = without_conflicts(normalise(text))
        self.text = text
        self.id = id
        self.location = location
        self.entries: list[Block] = []
        self.commands: list[Block] = []
        """The @string and @preamble blocks."""
        self.manual: tuple[Text, str] | None = None
        """The body and the mark, if this is one entry written by hand."""
        self.problems: list[Problem] = []
        self._reported: set[int] = set()
        self._first_lines = [max(location.line, 1)]
        """The line on which each page of the text starts, as far as any has been asked for."""
        for line in conflicts:
            place = Location(location.path, self._first_lines[0] + line - 1)
            self.problems.append(Problem(ProblemKind.BIB_SYNTAX, CONFLICT, place))
        for block, fault in scan_blocks(text):
            if not block:
                if fault:
                    place = self._place_of(fault.offset)
                    self.problems.append(Problem(ProblemKind.BIB_SYNTAX, fault.message, place))
                continue
            if fault:
                self.problems.append(self.syntax_problem(block, fault))
                if fault.unbalanced:
                    self._reported.add(block.start)
            if block.type in COMMANDS:
                self.commands.append(block)
            elif block.key:
                self.entries.append(block)

    def place(self, block: Block, offset: int = 0) -> Location:
        """Where *block* starts, or where the text at *offset* within it is."""
        return self._place_of(max(block.start, offset))

    def _place_of(self, offset: int) -> Location:
        page, rest = divmod(offset, _PAGE)
        lines, text = self._first_lines, self.text
        while len(lines) <= page:
            lines.append(lines[-1] + text.count("\n", (len(lines) - 1) * _PAGE, len(lines) * _PAGE))
        line = lines[page] + text.count("\n", page * _PAGE, page * _PAGE + rest)
        return Location(self.location.path, line)

    def field_places(self, block: Block) -> dict[str, list[Location]]:
        """Where each field stands. Only warnings need this, so it is not kept."""
        places: dict[str, list[Location]] = {}
        for field in scan_fields(self.text, block.body, block.stop, block.closer).fields:
            places.setdefault(field.name, []).append(self.place(block, field.offset))
        return places

    def fields(self, block: Block) -> tuple[list[tuple[str, Value]], list[Problem]]:
        """The fields of *block*, and the faults that are not in ``problems``."""
        if self.manual:
            return [], []
        fields, problems = self._split(block)
        if not self.text[block.body : block.stop].isascii():
            problems += self._twice_encoded(block, fields)
        return fields, problems

    def _twice_encoded(self, block: Block, fields: list[tuple[str, Value]]) -> list[Problem]:
        for name, value in fields:
            if name not in _UNCHECKED_FIELDS and (found := find_twice_encoded(" ".join(value))):
                message = (
                    f"{found[0][:40]!r} looks like {found[1][:40]!r} encoded as UTF-8 twice; "
                    "type it again and check the other entries, or export the file again"
                )
                place = self.place(block, self.text.find(found[0], block.body, block.stop))
                return [Problem(ProblemKind.ENCODING, message, place, f"twice in {place.path}")]
        return []

    def _split(self, block: Block) -> tuple[list[tuple[str, Value]], list[Problem]]:
        if block.type not in COMMANDS:
            fields = split_fields(self.text[block.body : block.stop], block.closer)
            if fields is not None:
                return fields, []
        scan = scan_fields(self.text, block.body, block.stop, block.closer)
        known = block.start in self._reported
        problems = [
            self.syntax_problem(block, fault)
            for fault in scan.faults
            if not (known and fault.unbalanced)
        ]
        return [(field.name, field.value) for field in scan.fields], problems

    def syntax_problem(self, block: Block, fault: SyntaxFault) -> Problem:
        """The warning for a fault in *block*."""
        what = f"entry {block.key!r}" if block.key else f"this @{block.type}"
        return Problem(
            ProblemKind.BIB_SYNTAX, f"{what} {fault.message}", self.place(block, fault.offset)
        )


def read_text(text: str, id: str, location: Location) -> Source:
    """Index BibTeX whose first line is at *location*."""
    return Source(text, id, location)


def read_file(path: Path, id: str, encoding: str | None = None, language: str = "en") -> Source:
    """Index a file of a project in *language*. If it is unreadable, the source has no entries."""
    location = Location(str(path))
    data, problem = read_bytes(path)
    if found := binary_format(data):
        data, problem = b"", _not_bibtex(found, location)
    text, remark = decode(data, encoding, language)
    source = Source(text, id, location)
    if problem := problem or _settle_format(source):
        source.problems = [problem]
    elif remark:
        place = Location(location.path, remark.line)
        source.problems.insert(0, Problem(remark.kind, remark.message, place, info=remark.info))
    return source


def manual_entry(key: str, body: Text, mark: str, location: Location) -> Source:
    """A source with one entry whose reference is written by hand."""
    source = Source("", "", location)
    source.manual = (body, mark)
    source.entries.append(Block("misc", key, 0, 0, 0, "}"))
    return source


def read_bytes(path: Path) -> tuple[bytes, Problem | None]:
    """The content of a bibliography file, or why there is none."""
    try:
        if path.exists() and not path.is_file():
            raise OSError(0, "it is not a file")
        if path.stat().st_size > limits.FILE_BYTES:
            message = (
                f"the file is larger than {limits.FILE_BYTES >> 20} MB and is not read; split it"
            )
            return b"", Problem(ProblemKind.LIMIT, message, Location(str(path)))
        return path.read_bytes(), None
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).lower()
        message = f"cannot read the bibliography file {str(path)!r}: {reason}; check its path"
        return b"", Problem(ProblemKind.MISSING_FILE, message)


def _settle_format(source: Source) -> Problem | None:
    """The one problem of a file that is not BibTeX. What only looked like blocks is dropped."""
    text, location = source.text, source.location
    if found := document_format(text):
        # A web page may quote whole entries, and BibTeX reads those.
        source.entries = [block for block in source.entries if _is_sound(source, block)]
        if not source.entries:
            source.commands = []
        return _not_bibtex(found, location, has_entries=bool(source.entries))
    if source.entries or source.commands:
        return None
    if found := listing_format(text):
        return _not_bibtex(found, location)
    if source.problems or _BLOCK_HEAD.search(text) or not _TEXT_LINE.search(text):
        return None
    message = "the file has text but no entries; export it again as BibTeX or BibLaTeX"
    return Problem(ProblemKind.BIB_SYNTAX, message, Location(location.path, 1))


def _is_sound(source: Source, block: Block) -> bool:
    scan = scan_fields(source.text, block.body, block.stop, block.closer)
    return bool(scan.fields) and not scan.faults


def _not_bibtex(found: Format, location: Location, has_entries: bool = False) -> Problem:
    result = "only the entries that it quotes are read" if has_entries else "it gives no entries"
    message = f"the file is {found.name}, not BibTeX, so {result}; {found.advice}"
    return Problem(ProblemKind.BIB_SYNTAX, message, Location(location.path, 1))


def normalise(text: str) -> str:
    """*text* with Unix line ends, and without the marks that joining files leaves in it."""
    if "\r" in text:
        text = _LINE_END.sub("\n", text)
    return text.replace("\ufeff", "") if "\ufeff" in text else text
