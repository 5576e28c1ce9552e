"""Takes the markers of unresolved merges out of a text, and leaves every line at its number."""

from __future__ import annotations

import re

_MARKER = re.compile(r"^[ \t]*(<{7}|\|{7}|={7}|>{7})(?: .*)?$", re.MULTILINE)
_KEY = re.compile(r"^[ \t]*@\w+[ \t]*\{\s*([^\s,]+)", re.MULTILINE)
_STARTS_WITH_BLOCK = re.compile(r"\s*(?:%.*\n\s*)*(?:@|\Z)")


def without_conflicts(text: str) -> tuple[str, list[int]]:
    """Keep the first side of each conflict, and return the line on which each starts too.

    Where the two sides add different entries, both are kept.
    """
    if ("<" not in text or "<" * 7 not in text) and (">" not in text or ">" * 7 not in text):
        return text, []
    before, *rest = _MARKER.split(text)
    pieces, lines = [before], []
    line = before.count("\n") + 1
    opened: list[int] = []  # The numbers of the pieces that are sides of the present conflict.
    for marker, following in zip(rest[::2], rest[1::2], strict=True):
        if marker[0] == "<":
            lines.append(line)
            opened = [len(pieces)]
        elif marker[0] == ">":
            if opened:
                _choose_sides(pieces, opened)
            else:
                lines.append(line)
            opened = []
        elif opened:
            opened.append(len(pieces))
        pieces.append(following)
        line += following.count("\n")
    return "".join(pieces), lines


def _choose_sides(pieces: list[str], sides: list[int]) -> None:
    first, *others = sides
    if others and _add_different_entries(pieces[first], pieces[others[-1]]):
        others.pop()
        # Git leaves a last line that both sides have, the closing brace, after the conflict.
        pieces[first] += "}" * (pieces[first].count("{") - pieces[first].count("}"))
    for number in others:
        pieces[number] = "\n" * pieces[number].count("\n")


def _add_different_entries(ours: str, theirs: str) -> bool:
    are_blocks = _STARTS_WITH_BLOCK.match(ours) and _STARTS_WITH_BLOCK.match(theirs)
    if not are_blocks or not _KEY.search(theirs):
        return False
    return set(_KEY.findall(ours)).isdisjoint(_KEY.findall(theirs))
