"""The blocks of one BibTeX text: where each stands, and its fields on request."""

from ..files.encoding.double_utf8 import find_twice_encoded
from ..problems import Location, Problem, ProblemKind
from .blocks import COMMANDS, Block, scan_blocks
from .fields import SyntaxFault, Value, scan_fields, split_fields

_PAGE = 4096
# Exporters copy these from PDFs and disks, so they are often garbled, and they are seldom printed.
_UNCHECKED_FIELDS = ("abstract", "file")


class BlockIndex:
    """The blocks of a text that starts at *location*, and what is wrong with them."""

    def __init__(self, text: str, id: str, location: Location) -> None:
        self.text = text
        self.id = id
        self.location = location
        self.blocks: list[Block] = []
        """The entries that have a key, and the @string and @preamble blocks."""
        self.problems: list[Problem] = []
        self._reported: set[int] = set()
        self._first_lines = [max(location.line, 1)]
        """The line on which each page of the text starts, as far as any has been asked for."""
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
        """Return where *block* starts, or where the text at *offset* within it is."""
        return self._place_of(max(block.start, offset))

    def _place_of(self, offset: int) -> Location:
        page, rest = divmod(offset, _PAGE)
        lines, text = self._first_lines, self.text
        while len(lines) <= page:
            lines.append(lines[-1] + text.count("\n", (len(lines) - 1) * _PAGE, len(lines) * _PAGE))
        line = lines[page] + text.count("\n", page * _PAGE, page * _PAGE + rest)
        return Location(self.location.path, line)

    def field_places(self, block: Block) -> dict[str, list[Location]]:
        """Return where each field stands. Only warnings need this, so it is not kept."""
        places: dict[str, list[Location]] = {}
        for field in scan_fields(self.text, block.body, block.stop, block.closer).fields:
            places.setdefault(field.name, []).append(self.place_in(block, field.offset))
        return places

    def fields(self, block: Block) -> tuple[list[tuple[str, Value]], list[Problem]]:
        """Return the fields of *block*, and its faults that are not yet in ``problems``."""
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
                place = self.place_in(block, self.text.find(found[0], block.body, block.stop))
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
