"""Removes unresolved merge conflicts from a text, without changing its line numbers."""

from __future__ import annotations

import re

_MARKER = re.compile(r"^[ \t]*(<{7}|\|{7}|={7}|>{7})(?: .*)?$", re.MULTILINE)
_KEY = re.compile(r"^[ \t]*@\w+[ \t]*\{\s*([^\s,]+)", re.MULTILINE)
_STARTS_WITH_BLOCK = re.compile(r"\s*(?:%.*\n\s*)*(?:@|\Z)")


def without_conflicts(text: str) -> tuple[str, list[int]]:
    """Return *text* without merge conflicts, and the line number of each conflict.

    The first side of a conflict is kept. If the two sides add different entries, both are kept.
    """
    if ("<" not in text or "<" * 7 not in text) and (">" not in text or ">" * 7 not in text):
        return text, []
    before, *rest = _MARKER.split(text)
    pieces, lines = [before], []
    line = before.count("\n") + 1
    sides: list[int] = []  # The indexes in `pieces` of the current conflict's sides.
    for marker, following in zip(rest[::2], rest[1::2], strict=True):
        if marker[0] == "<":
            lines.append(line)
            sides = [len(pieces)]
        elif marker[0] == ">":
            if sides:
                _choose_sides(pieces, sides)
            else:
                lines.append(line)
            sides = []
        elif sides:
            sides.append(len(pieces))
        pieces.append(following)
        line += following.count("\n")
    return "".join(pieces), lines


def _choose_sides(pieces: list[str], sides: list[int]) -> None:
    first, *others = sides
    if others and _add_different_entries(pieces[first], pieces[others[-1]]):
        others.pop()
        # Both sides end with a closing brace, so Git moves that brace to after the conflict.
        pieces[first] += "}" * (pieces[first].count("{") - pieces[first].count("}"))
    for index in others:
        pieces[index] = "\n" * pieces[index].count("\n")


def _add_different_entries(ours: str, theirs: str) -> bool:
    are_blocks = _STARTS_WITH_BLOCK.match(ours) and _STARTS_WITH_BLOCK.match(theirs)
    if not are_blocks or not _KEY.search(theirs):
        return False
    return set(_KEY.findall(ours)).isdisjoint(_KEY.findall(theirs))
