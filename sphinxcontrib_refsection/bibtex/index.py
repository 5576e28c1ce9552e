"""Indexes the blocks of a BibTeX text, and splits a block into fields on request."""

from ..files.encoding.double_utf8 import find_twice_encoded
from ..problems import Location, Problem, ProblemKind
from .blocks import COMMANDS, Block, scan_blocks
from .fields import SyntaxFault, Value, scan_fields, split_fields

_CHUNK_SIZE = 4096
# Do not check the encoding of these fields. Exporters copy them from PDFs and file names, so they
# are often garbled, and they are seldom printed.
_UNCHECKED_FIELDS = ("abstract", "file")


class BlockIndex:
    """An index of the ``@type{…}`` blocks in BibTeX text, with the syntax errors found.

    *location* is the file and line where the text starts.
    """

    def __init__(self, text: str, id: str, location: Location) -> None:
        self.text = text
        self.id = id
        self.location = location
        self.blocks: list[Block] = []
        """The entries that have a key, and the @string and @preamble blocks."""
        self.problems: list[Problem] = []
        self._reported: set[int] = set()
        self._first_lines = [max(location.line, 1)]
        """The line number at the start of each chunk of the text, computed as needed."""
        for block, fault in scan_blocks(text):
            if block and (block.key or block.type in COMMANDS):
                self.blocks.append(block)
            if fault and block:
                self.problems.append(self._syntax_problem(block, fault))
                if fault.unbalanced:
                    self._reported.add(block.start)
            elif fault:
                place = self._place_of(fault.offset)
                self.problems.append(Problem(ProblemKind.BIB_SYNTAX, fault.message, place))

    def place_in(self, block: Block, offset: int = 0) -> Location:
        """Return the file and line of *offset* in the text. The default is *block*'s start."""
        return self._place_of(max(block.start, offset))

    def _place_of(self, offset: int) -> Location:
        chunk = offset // _CHUNK_SIZE
        lines, text = self._first_lines, self.text
        while len(lines) <= chunk:
            end = len(lines) * _CHUNK_SIZE
            lines.append(lines[-1] + text.count("\n", end - _CHUNK_SIZE, end))
        line = lines[chunk] + text.count("\n", chunk * _CHUNK_SIZE, offset)
        return Location(self.location.path, line)

    def field_places(self, block: Block) -> dict[str, list[Location]]:
        """Map each field name in *block* to the locations where the field is written.

        The result is not cached, since only warnings need it.
        """
        places: dict[str, list[Location]] = {}
        for field in scan_fields(self.text, block.body, block.stop, block.closer).fields:
            places.setdefault(field.name, []).append(self.place_in(block, field.offset))
        return places

    def fields(self, block: Block) -> tuple[list[tuple[str, Value]], list[Problem]]:
        """Return the fields of *block*, and any problems that indexing did not already report."""
        fields, problems = self._split(block)
        if not self.text[block.body : block.stop].isascii():
            problems += self._twice_encoded(block, fields)
        return fields, problems

    def _twice_encoded(self, block: Block, fields: list[tuple[str, Value]]) -> list[Problem]:
        for name, value in fields:
            if name not in _UNCHECKED_FIELDS and (found := find_twice_encoded(" ".join(value))):
                garbled, intended = found
                message = (
                    f"{garbled[:40]!r} looks like {intended[:40]!r} encoded as UTF-8 twice; "
                    "type it again and check the other entries, or export the file again"
                )
                place = self.place_in(block, self.text.find(garbled, block.body, block.stop))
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
            self._syntax_problem(block, fault)
            for fault in scan.faults
            if not (known and fault.unbalanced)
        ]
        return [(field.name, field.value) for field in scan.fields], problems

    def _syntax_problem(self, block: Block, fault: SyntaxFault) -> Problem:
        what = f"entry {block.key!r}" if block.key else f"this @{block.type}"
        place = self.place_in(block, fault.offset)
        return Problem(ProblemKind.BIB_SYNTAX, f"{what} {fault.message}", place)
