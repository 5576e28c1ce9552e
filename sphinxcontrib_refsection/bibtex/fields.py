"""Splits a .bib entry into its fields.

bibtexparser splits well-formed entries, but gives up on damaged ones. Our own scanner recovers the
fields of a damaged entry, and reports what is wrong and where.

A value is a tuple of the pieces that ``#`` joins. Each piece keeps its braces or quotation marks,
so a bare piece is a number or the name of a @string.
"""

from __future__ import annotations

import logging
import re
from typing import NamedTuple, TypeAlias

from bibtexparser.model import DuplicateFieldKeyBlock, Entry
from bibtexparser.splitter import Splitter

from ..latex.braces import balanced, group_end, quote_end
from ..text.cleaning import INVISIBLE, visible

Value: TypeAlias = tuple[str, ...]

_CURLY_QUOTES = "“”„‟‘’‚«»＂"
_NAME_PATTERN = rf"""(?![{_CURLY_QUOTES}])[^\s"#%(),={{}}]+"""
_SPLITTER_LOG = logging.getLogger("bibtexparser.splitter")
_GAP = re.compile(rf"(?:[\s\x1a{INVISIBLE}]+|%[^\n]*)*")
_NAME = re.compile(_NAME_PATTERN)
_ASSIGNMENT = re.compile(rf"({_NAME_PATTERN}(?: {_NAME_PATTERN}){{0,3}})\s*=")
_LACKS_EQUALS = re.compile(r'([A-Za-z][\w-]*)[ \t:]*(?=[{"])')
_WORD = r"[A-Za-z][\w:.+-]{0,60}"
# Matches the likely start of a field. This is the only clue when the braces are unbalanced.
_NEXT_FIELD = re.compile(
    rf"""\n[^\S\n]*(?:,[^\S\n]*)?{_WORD}[^\S\n]*=
       | ,[^\S\n]*{_WORD}[^\S\n]*=[^\S\n]*(?:[{{"{_CURLY_QUOTES}]|\w+[^\S\n]*[,}})\n])""",
    re.VERBOSE,
)
_FIELD_ON_OWN_LINE = re.compile(rf'[,}}"][^\S\n]*\n[^\S\n]*{_WORD}[^\S\n]*=[^\S\n]*[{{"\w]')
_MORE_FIELDS = re.compile(rf'[\s,]*{_WORD}\s*=\s*[{{"\w]')
_COMMA_AND_FIELD = re.compile(rf"[^\S\n]*,{_MORE_FIELDS.pattern}")
# What follows the first word of a value such as {Ash, Ruth} that has lost its opening brace.
_REST_OF_VALUE = re.compile(r',[^\S\n]*\w[^\n={}"%]{0,500}[}"],')
_COMMENT_LINE = re.compile(r"\n[^\S\n]*%[^\n]*")


class ScannedField(NamedTuple):
    """A field's name and value, with its offset in the text."""

    name: str
    value: Value
    offset: int


class SyntaxFault(NamedTuple):
    """A syntax error in a .bib entry, with a message such as "lacks a comma after its key"."""

    message: str
    offset: int
    unbalanced: bool = False
    """Whether the error is an unmatched brace or quotation mark."""


class Scan(NamedTuple):
    """The result of scanning an entry: its fields, its syntax errors and its end offset."""

    fields: list[ScannedField]
    faults: list[SyntaxFault]
    end: int


def split_fields(body: str, closer: str) -> list[tuple[str, Value]] | None:
    """Split an entry into ``(name, value)`` pairs, or return ``None`` if it is malformed.

    *body* is the entry's text after the key, and *closer* is its closing "}" or ")".
    """
    head = "@entry{key" if closer == "}" else "@entry(key"
    was_disabled, _SPLITTER_LOG.disabled = _SPLITTER_LOG.disabled, True
    try:
        block, *comments = Splitter(head + body.rstrip()).split().blocks
    finally:
        _SPLITTER_LOG.disabled = was_disabled
    entry = block.ignore_error_block if isinstance(block, DuplicateFieldKeyBlock) else block
    if not isinstance(entry, Entry) or entry.key != "key":
        return None
    if comments and (comments[0].raw or "").startswith(","):
        return None  # An extra brace has closed the entry early.
    # bibtexparser lets some faults pass, such as a missing comma, so each field is checked.
    fields = []
    for field in entry.fields:
        name, value = visible(field.key).lower(), _pieces(field.value)
        if not (value and (name.isalpha() or _NAME.fullmatch(name))):
            return None
        fields.append((name, value))
    return fields


def _pieces(typed: str) -> Value:
    """Split a field's value at each ``#``. Return an empty tuple if the value is malformed."""
    if typed[:1] == "{":
        is_flat = typed.find("}") == len(typed) - 1 and typed.count("{") == 1
        if is_flat or group_end(typed, 0, len(typed)) == len(typed):
            return (typed,)
    value, end = scan_value(typed + ",", 0, len(typed) + 1)
    return value if end == len(typed) else ()


def scan_fields(text: str, start: int, stop: int, closer: str) -> Scan:
    """Scan the fields of an entry, recovering from syntax errors.

    Begin at *start*, just after the key. End at the entry's *closer* ("}" or ")"), or at *stop* if
    the entry is not closed.
    """
    scan = _Scanner(text, stop, closer, cautious=False).run(start)
    if any(fault.unbalanced for fault in scan.faults):
        # An unclosed value may have swallowed later fields and the entry's closing brace, so
        # rescan.
        return _Scanner(text, stop, closer, cautious=True).run(start)
    return scan


def scan_value(text: str, start: int, stop: int) -> tuple[Value, int]:
    """Read the field value at *start*, and return it with the offset of the next token.

    A malformed value gives an empty tuple.
    """
    pieces = []
    position = _skip(text, start, stop)
    while position < stop:
        if text[position] == "{":
            end = group_end(text, position, stop)
        elif text[position] == '"':
            end = quote_end(text, position, stop)
        else:
            name = _NAME.match(text, position, stop)
            end = name.end() if name else -1
        if end < 0:
            break
        piece = text[position:end]
        pieces.append(piece if piece[0] in '{"' else visible(piece))
        position = _skip(text, end, stop)
        if not text.startswith("#", position, stop):
            return tuple(pieces), position
        position = _skip(text, position + 1, stop)
    return (), start


def _skip(text: str, position: int, stop: int) -> int:
    gap = _GAP.match(text, position, stop)
    return gap.end() if gap else position


def _without_curly_quotes(typed: str) -> str | None:
    """Strip the quotation marks from a value that is delimited by curly ones, such as “Tides”.

    Return ``None`` if neither delimiter is a curly quotation mark.
    """
    curly = tuple(_CURLY_QUOTES)
    if typed.startswith(curly) or (typed.startswith('"') and typed.endswith(curly)):
        return typed[1:-1] if typed.endswith((*curly, '"')) else typed[1:]
    return None


class _Scanner:
    """A scanner that reads the fields of a .bib entry, and recovers from syntax errors."""

    # Each fault may cost a search to the end of the entry, so their number is bounded.
    _MAX_FAULTS = 20

    def __init__(self, text: str, stop: int, closer: str, cautious: bool) -> None:
        self.text = text
        self.stop = stop
        self.closer = closer
        self.cautious = cautious
        self.has_curly_quotes = False
        self.fields: list[ScannedField] = []
        self.faults: list[SyntaxFault] = []

    def run(self, position: int) -> Scan:
        text, stop, start = self.text, self.stop, position
        while len(self.faults) < self._MAX_FAULTS:
            position = _skip(text, position, stop)
            if position >= stop:
                if not any(fault.unbalanced for fault in self.faults):
                    self.fault(f"is never closed; end it with {self.closer!r}", start, True)
                break
            if text[position] == ",":
                position += 1
            elif text[position] == self.closer:
                position += 1
                if not self.closed_early(position):
                    if _COMMA_AND_FIELD.match(text, position, stop):
                        message = (
                            f"ends before its last fields; move this {self.closer!r} after them"
                        )
                        self.fault(message, position - 1)
                    break
                self.fault(f"has a {self.closer!r} too many; remove it", position - 1, True)
            else:
                position = self.field(position)
        return Scan(self.fields, self.faults, position)

    def closed_early(self, position: int) -> bool:
        """Check whether the closing delimiter just before *position* is a stray one.

        It is stray if a comma and more fields follow, and the entry is closed again later. Fields
        alone are no proof, since they may belong to another entry that has lost its first line.
        """
        if not _COMMA_AND_FIELD.match(self.text, position, self.stop):
            return False
        if self.text[position - 2] == "\n":
            return False
        rest = self.text[position : self.stop]
        return rest.count(self.closer) > rest.count("{" if self.closer == "}" else "(")

    def fault(self, message: str, offset: int, unbalanced: bool = False) -> None:
        self.faults.append(SyntaxFault(message, offset, unbalanced))

    def field(self, start: int) -> int:
        """Read the field at *start*, and return the position after it."""
        text, stop = self.text, self.stop
        head = _ASSIGNMENT.match(text, start, stop)
        if not head:
            head = _LACKS_EQUALS.match(text, start, stop)
            if not head:
                end = self.recovery_point(start + 1)
                stray = " ".join(text[start:end].split())[:30]
                self.fault(
                    f"has {stray!r} where a field should be; write name = {{value}}, "
                    "or start the line with %",
                    start,
                )
                return end
            self.fault(f"lacks '=' after {head[1]!r}; add it", start)
        name = visible(head[1]).lower()
        begin = _skip(text, head.end(), stop)
        if text.startswith((",", self.closer), begin, stop):
            return begin
        value, end = scan_value(text, begin, stop)
        if not value or (self.cautious and self.swallows_field(begin, end)):
            return self.salvage(name, start, begin)
        if value[-1][0] not in '{"' and _REST_OF_VALUE.match(text, end, stop):
            return self.salvage(name, start, begin)
        if end < stop and text[end] not in (",", self.closer):
            if text[end] == ";" or (
                _MORE_FIELDS.match(text, end, stop) and not text[end - 1].isalnum()
            ):
                self.fault(f"lacks a comma after the field {name!r}; add one", start)
                end += text[end] == ";"
            elif text[end] == "=" and len(value) == 1 and _NAME.fullmatch(value[0]):
                self.fault(f"has no value for the field {name!r}; add one and a comma", start)
                return begin
            elif value[-1][0] in '{"' and "\n" in text[begin:end].rpartition(value[-1][-1])[2]:
                pass  # A whole value, and then a line that is no field.
            else:
                return self.salvage(name, start, begin)
        self.fields.append(ScannedField(name, value, start))
        return end

    def swallows_field(self, begin: int, end: int) -> bool:
        """Check whether the value between *begin* and *end* is unclosed and runs past its field.

        A value that is followed by a comma or by the end of the entry is assumed to be correct.
        """
        text, stop = self.text, self.stop
        if text.startswith(",", end, stop) or (
            text.startswith(self.closer, end, stop) and not self.closed_early(end + 1)
        ):
            return False
        value = text[begin:end].rstrip()
        return bool(
            _FIELD_ON_OWN_LINE.search(value)
            or (end >= stop and _NEXT_FIELD.search(value))
            or value.rpartition("\n")[2].strip() == self.closer
        )

    def recovery_point(self, position: int) -> int:
        """Return the offset to resume at after an error: the next field or the entry's end."""
        if following := _NEXT_FIELD.search(self.text, position, self.stop):
            return following.start()
        last = self.text.find("\n" + self.closer, position, self.stop)
        if last < 0:
            last = self.text.rfind(self.closer, position, self.stop)
        return self.stop if last < 0 else last

    def salvage(self, name: str, start: int, begin: int) -> int:
        """Recover a malformed field by taking all the text up to the next field as its value.

        Record the fault, and return the offset after the value.
        """
        end = self.recovery_point(begin)
        typed = _COMMENT_LINE.sub("", self.text[begin:end]).strip().rstrip(",").rstrip()
        excess = typed.count("{") - typed.count("}")
        quoted = typed.startswith('"')
        if not excess and (bare := _without_curly_quotes(typed)) is not None:
            if not self.has_curly_quotes:  # Warn once per entry.
                self.fault(f"has curly quotation marks round the field {name!r}; use braces", start)
            self.has_curly_quotes = True
            self.fields.append(ScannedField(name, ("{" + balanced(bare) + "}",), start))
            return end
        if excess > 0 or (not excess and typed.startswith("{") and self.cautious):
            self.fault(f"has an unclosed '{{' in the field {name!r}; add the '}}'", start, True)
        elif excess:
            self.fault(f"has a '}}' too many in the field {name!r}; remove it", start, True)
        elif quoted and typed.count('"') % 2:
            self.fault(f"has an unclosed '\"' in the field {name!r}; close it", start, True)
        else:
            self.fault(f"has a malformed field {name!r}; put all of its value in braces", start)
        if quoted:
            typed = typed[1:].removesuffix('"')
        elif typed.startswith("{") and excess:
            typed = typed[1:].removesuffix("}") if excess < 0 else typed[1:]
        self.fields.append(ScannedField(name, ("{" + balanced(typed) + "}",), start))
        return end
