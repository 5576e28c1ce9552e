"""Matches braces as BibTeX does: a backslash before a brace makes no difference."""

from __future__ import annotations

import re

_BRACE = re.compile(r"[{}]")
_BRACE_OR_QUOTE = re.compile(r'[{}"]')


def group_end(text: str, start: int, stop: int) -> int:
    """Return the index just after the brace that closes the one at *start*, or -1 if none does."""
    depth = 0
    for brace in _BRACE.finditer(text, start, stop):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            return brace.end()
    return -1


def quote_end(text: str, start: int, stop: int) -> int:
    """Return the index just after the quote that closes the one at *start*, or -1 if none does."""
    depth = 0
    for mark in _BRACE_OR_QUOTE.finditer(text, start + 1, stop):
        if mark[0] != '"':
            depth += 1 if mark[0] == "{" else -1
            if depth < 0:
                break
        elif not depth and not _is_umlaut(text, mark.start()):
            return mark.end()
    return -1


def _is_umlaut(text: str, position: int) -> bool:
    following = text[position + 1 : position + 2]
    return text[position - 1] == "\\" and (following.isalpha() or following in ("{", "\\"))


def balanced(text: str) -> str:
    """Remove unmatched braces from *text*. An escaped one becomes a command that prints a brace."""
    opened: list[int] = []
    unpaired: list[int] = []
    for brace in _BRACE.finditer(text):
        if brace[0] == "{":
            opened.append(brace.start())
        elif opened:
            opened.pop()
        else:
            unpaired.append(brace.start())
    pieces, position = [], 0
    for index in unpaired + opened:
        piece = text[position:index]
        if piece.endswith("\\"):
            piece += "textbraceleft{}" if text[index] == "{" else "textbraceright{}"
        pieces.append(piece)
        position = index + 1
    return "".join(pieces) + text[position:]


def split_outside_braces(text: str, separator: re.Pattern[str]) -> list[str]:
    """Split *text* where *separator* matches outside all braces."""
    if "{" not in text:
        return separator.split(text)
    pieces = []
    start = counted = depth = 0
    for match in separator.finditer(text):
        depth += text.count("{", counted, match.start()) - text.count("}", counted, match.start())
        counted = match.start()
        if depth <= 0:
            pieces.append(text[start : match.start()])
            start = match.end()
    pieces.append(text[start:])
    return pieces


_AND = re.compile(r"[Aa](?<!\S.)[Nn][Dd](?!\S)")


def split_list(text: str) -> list[str]:
    """Split a BibTeX list at each "and" that is outside braces."""
    return [item for piece in split_outside_braces(text, _AND) if (item := piece.strip())]
