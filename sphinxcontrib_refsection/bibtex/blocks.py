"""Finds the ``@type{…}`` blocks of a .bib file, without reading their fields.

Every line that starts with ``@type{`` starts a new block, so that a syntax error affects only one
entry. The exception is a line inside a field value: it stays in the current block if that makes the
block well-formed. The opening ``@type{`` is called the block's head.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ..latex.braces import group_end
from ..text.cleaning import INVISIBLE, clean_key, visible
from .fields import SyntaxFault, scan_fields, scan_value
from .stray_entries import find_strays

COMMANDS = ("comment", "preamble", "string")

_BLANKS = rf"(?:[^\S\n]|[{INVISIBLE}])*"
# Some publishers write "@Journal Article{". The last word is the type.
_FIRST_WORD = (
    r"(?:(?!(?i:comment) )[A-Za-z]{1,30} (?=[A-Za-z]{1,30}\{[^\s,{}=]{1,200},\s*[\w-]+\s*=))?"
)
_HEAD = re.compile(
    rf"@{_BLANKS}{_FIRST_WORD}([A-Za-z][\w:{INVISIBLE}-]{{0,60}})[\s{INVISIBLE}]*([{{(])"
)
_HEAD_WITHOUT_BRACE = re.compile(r"@([A-Za-z]+)[^\S\n]+()(?=[^\s,{}=]{1,200},\s*[\w-]+\s*=)")
_ANY_HEAD = re.compile(rf"@[A-Za-z]{{1,60}}\{{|{_HEAD.pattern}|{_HEAD_WITHOUT_BRACE.pattern}")
_INDENT = re.compile(rf"(?:^|\n){_BLANKS}\Z")
# Matches a closing brace at the end of a line, if the text after it does not continue the block.
# Also matches the last closing brace, if any remark follows it.
_BRACE_BEFORE_TEXT = re.compile(
    r"\}(?:(?:(?<=\n\}),)?[ \t]*(?:%|\n\s*[^\s},])|\s*(?P<remark>[^\s}])[^}]*\Z)"
)
_KEY = {
    "}": re.compile(r"(?:\s|%[^\n]*\n)*([^,\n}=]*)"),
    ")": re.compile(r"(?:\s|%[^\n]*\n)*((?:[^,\n()=]|\([^,\n()]*\))*)"),
}
# Some exporters make keys with braces or an equals sign in them.
_ODD_KEY = re.compile(r"[^\s,]+(?=,[^\S\n]*\n)")
_LOOKS_LIKE_ENTRY = re.compile(r"[^\s,{}=]+\s*,\s*[\w-]+\s*=")
_MAX_QUOTED_HEADS = 16
"""The maximum number of lines in one entry's values that may look like the start of an entry."""


class Block(NamedTuple):
    """The type, key and position of one ``@type{…}`` block in the text of a .bib file."""

    type: str
    """The word after the ``@``, in lower case."""
    key: str
    start: int
    body: int
    """The offset just after the key."""
    stop: int
    """An offset at or after the end of the block."""
    closer: str


def scan_blocks(text: str) -> Iterator[tuple[Block | None, SyntaxFault | None]]:
    """Yield ``(block, fault)`` for each block in BibTeX *text*, skipping @comment.

    *fault* is an error in the block's key or braces, or ``None``. *block* is ``None`` for text that
    looks like an entry but cannot be read.
    """
    return _BlockFinder(text).blocks()


class _BlockFinder:
    """A single-pass scanner that finds the ``@type{…}`` blocks in BibTeX text."""

    def __init__(self, text: str) -> None:
        self.text = text
        # The text is cut into spans, each from one line that starts a block to the next.
        self.cuts = [0]
        start = 0
        while (start := text.find("@", start + 1)) >= 0:
            if _ANY_HEAD.match(text, start) and (
                text[start - 1] == "\n" or _INDENT.search(text, max(start - 200, 0), start)
            ):
                self.cuts.append(start)
        self.cuts.append(len(text))
        self.cut_set = set(self.cuts)

    def brace_balance(self, start: int, stop: int) -> int:
        """Return the number of "{" minus the number of "}" between *start* and *stop*."""
        return self.text.count("{", start, stop) - self.text.count("}", start, stop)

    @cached_property
    def closings(self) -> dict[int, int]:
        """Find where the braces of each span of the file balance again.

        The file is cut into spans at every line that starts with ``@type{``. Such a line can also
        be inside a field, so an entry may cover several spans. The result maps the index of a span
        to the index of the span where its braces balance.
        """
        closings = {}
        waiting: list[tuple[int, int]] = []
        depth = 0
        for span in range(len(self.cuts) - 1):
            waiting.append((span, depth))
            depth += self.brace_balance(self.cuts[span], self.cuts[span + 1])
            while waiting and waiting[-1][1] >= depth:
                opening_span, _ = waiting.pop()
                closings[opening_span] = span
        return closings

    def blocks(self) -> Iterator[tuple[Block | None, SyntaxFault | None]]:
        text, cuts = self.text, self.cuts
        position = span = 0
        while True:
            head = self.next_head(position)
            start = head.start() if head else len(text)
            if start - position > 2:
                yield from self.strays(position, start)
            if not head:
                return
            while cuts[span + 1] <= start:
                span += 1
            kind, closer = visible(head[1]).lower(), ")" if head[2] == "(" else "}"
            if kind == "comment":
                position = self.comment_end(head, span)
                continue
            key, body, fault = self.key(head, kind, closer, cuts[span + 1])
            position, unbalanced = self.end(kind, start, body, closer, span)
            if not head[2]:
                fault = SyntaxFault("lacks '{' before its key; add it", start, True)
            yield Block(kind, key, start, body, position, closer), fault or unbalanced

    def balanced_end(self, start: int, stop: int) -> int:
        """Return the end offset of the block at *start*, excluding any comment text after it.

        The braces between *start* and *stop* must be balanced.
        """
        depth, counted = 0, start
        for brace in _BRACE_BEFORE_TEXT.finditer(self.text, start, stop):
            end = brace.start() + 1
            depth += self.brace_balance(counted, end)
            counted = end
            if brace["remark"] and group_end(self.text, self.text.find("{", start), stop) != end:
                break
            if not depth:
                return end
        return stop

    def strays(self, start: int, stop: int) -> Iterator[tuple[Block | None, SyntaxFault]]:
        for fault, kind, key, body, end in find_strays(self.text, start, stop):
            block = Block(kind, clean_key(key), fault.offset, body, end, "}")
            yield block if kind else None, fault

    def next_head(self, position: int) -> re.Match[str] | None:
        """Find the next ``@type{`` that is neither in a ``%`` comment nor part of a sentence."""
        text = self.text
        while (at := text.find("@", position)) >= 0:
            if "%" in text[position:at].rpartition("\n")[2]:
                position = text.find("\n", at)
                if position < 0:
                    break
            elif head := _HEAD.match(text, at) or _HEAD_WITHOUT_BRACE.match(text, at):
                if at in self.cut_set or self.stands_alone(head):
                    return head
                position = head.end()
            else:
                position = at + 1
        return None

    def stands_alone(self, head: re.Match[str]) -> bool:
        """Check whether an ``@type{`` in the middle of a line really starts a block.

        It could also be part of a sentence or an email address.
        """
        before = self.text[max(head.start() - 8, 0) : head.start()].rstrip()
        if visible(head[1]).lower() in COMMANDS or before.endswith(("}", ")", "},")):
            return True
        return bool(_LOOKS_LIKE_ENTRY.match(self.text[head.end() : head.end() + 400].lstrip()))

    def key(
        self, head: re.Match[str], kind: str, closer: str, stop: int
    ) -> tuple[str, int, SyntaxFault | None]:
        text, start = self.text, head.end()
        match = None if kind in COMMANDS else _KEY[closer].match(text, start, stop)
        if not match:
            return "", start, None
        key, body, fault = match[1].strip(), match.end(), None
        if not text.startswith(",", body):
            odd = _ODD_KEY.match(text, match.start(1), min(stop, body + 200))
            if odd and not re.search('=[{"]', odd[0]) and not self.brace_balance(*odd.span()):
                return clean_key(odd[0]), odd.end(), None
            if text.startswith("=", body):
                words = key.split()
                key = words[0] if len(words) > 1 else ""
                body = match.start(1) + len(key)
            elif "%" in key:
                key = key.partition("%")[0].strip()
            if not text[body : body + 200].lstrip().startswith((",", closer)):
                fault = SyntaxFault("lacks a comma after its key; add one", head.start())
        if key[:1] == "{" and "}" not in key:
            key = key.lstrip("{ ")
            fault = SyntaxFault("has a '{' too many before its key; remove it", head.start(), True)
        if not (key := clean_key(key)):
            fault = SyntaxFault(
                "has no key, so it cannot be cited; add one and a comma", head.start()
            )
        return key, body, fault

    def end(
        self, kind: str, start: int, body: int, closer: str, span: int
    ) -> tuple[int, SyntaxFault | None]:
        """Return the end offset of a block, and a fault if its braces are unbalanced."""
        stop = self.cuts[span + 1]
        own_line = start == self.cuts[span]
        # Only the first block of a span may search all of it, or the time would be quadratic.
        neighbour = self.next_block(body, stop)
        if own_line and neighbour == stop and closer == "}" and not self.brace_balance(start, stop):
            return self.balanced_end(start, stop), None
        if own_line:
            stops = [stop]
            last = self.closings.get(span, span)
            if span < last <= span + _MAX_QUOTED_HEADS:
                stops.append(self.cuts[last + 1])
            for limit in stops:
                end, faults = self.scan(kind, body, limit, closer)
                if not faults:
                    return end, None
        end, faults = self.scan(kind, body, neighbour, closer)
        fault = next((fault for fault in faults if fault.unbalanced), None)
        return neighbour if fault else end, fault

    def next_block(self, start: int, stop: int) -> int:
        """Return the offset of the next block that starts mid-line, or *stop* if there is none."""
        while (at := self.text.find("@", start, stop)) >= 0:
            if (head := _HEAD.match(self.text, at)) and self.stands_alone(head):
                return at
            start = at + 1
        return stop

    def scan(self, kind: str, body: int, stop: int, closer: str) -> tuple[int, list[SyntaxFault]]:
        if kind != "preamble":
            scan = scan_fields(self.text, body, stop, closer)
            return scan.end, scan.faults
        value, end = scan_value(self.text, body, stop)
        if value and self.text.startswith(closer, end, stop):
            return end + 1, []
        return stop, [SyntaxFault("is malformed; check its braces and quotation marks", body, True)]

    def comment_end(self, head: re.Match[str], span: int) -> int:
        """Return the end offset of a @comment. An unclosed comment ends at the next block."""
        stop = self.cuts[span + 1]
        if head[2] != "{":
            return self.next_block(head.end(), stop)
        end = group_end(self.text, head.end() - 1, stop)
        if end < 0 and head.start() == self.cuts[span] and span in self.closings:
            end = group_end(self.text, head.end() - 1, self.cuts[self.closings[span] + 1])
        return stop if end < 0 else end
