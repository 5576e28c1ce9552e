"""Splits the text of a cite role: ``{prefix}key{suffix}, key``."""

from __future__ import annotations

import re
from typing import NamedTuple

# docutils puts a null before a character that was escaped with a backslash.
_TOKEN = re.compile(r"\0.?|[{},]|[^\0{},]+", re.DOTALL)


class RawMention(NamedTuple):
    key: str
    prefix: str
    suffix: str


def split_citation(text: str) -> list[RawMention]:
    """Raises ``ValueError`` with the mend."""
    mentions = []
    for pieces in _comma_separated(text):
        shape = "".join("n" if is_note else "k" for is_note, _ in pieces)
        if shape not in ("k", "nk", "kn", "nkn"):
            raise ValueError("write each work as {prefix}key{suffix}, with commas between works")
        prefix = pieces[0][1] if shape[0] == "n" else ""
        suffix = pieces[-1][1] if shape[-1] == "n" else ""
        key = pieces[shape.index("k")][1].replace("\0", "")
        mentions.append(RawMention(key, prefix, suffix))
    if not mentions:
        raise ValueError("name at least one key")
    return mentions


def _comma_separated(text: str) -> list[list[tuple[bool, str]]]:
    """For each work, its pieces, and whether each is a note."""
    works: list[list[tuple[bool, str]]] = [[]]
    pending: list[str] = []
    depth = 0

    def finish(is_note: bool) -> None:
        piece = re.sub(r"[ \t\n]+", " ", "".join(pending)).strip()
        pending.clear()
        if piece or is_note:
            works[-1].append((is_note, piece))

    for token in _TOKEN.findall(text):
        depth += (token == "{") - (token == "}")
        if depth < 0:
            raise ValueError("remove the } that closes nothing")
        if token == "{" and depth == 1:
            finish(is_note=False)
        elif token == "}" and depth == 0:
            finish(is_note=True)
        elif token == "," and depth == 0:
            finish(is_note=False)
            works.append([])
        else:
            pending.append(token)
    if depth:
        raise ValueError("close the note with }")
    finish(is_note=False)
    return [pieces for pieces in works if pieces]
