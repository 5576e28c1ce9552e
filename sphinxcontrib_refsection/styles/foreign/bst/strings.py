"""BibTeX's string functions, reimplemented where pybtex's results differ from BibTeX's."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import Any

from pybtex.bibtex.names import NameFormat, NamePart
from pybtex.database import Person

from ....latex.braces import group_end, split_list, split_outside_braces
from ..bibtex_fields import LONGEST_NAME

_LETTERS = ("oe", "ae", "aa", "o", "l")
_PIECE = re.compile(r"\{|\\[A-Za-z]+|\\.|\$[^$]*\$|(?:https?|ftp)://[^\s{}]*|.", re.DOTALL)
_COMMAND = re.compile(r"(\\[A-Za-z]*)")
_LEADING_COMMANDS = re.compile(r"\\[A-Za-z]*")
_HYPHEN = re.compile("-")
_BARE_ACCENT = re.compile(r"\\(?:[A-Za-z]+|\W)\{[^{}]*\}|\\\W\w")
_SHORT = 3
"""A part of a name with fewer letters than this is followed by a tie (~) instead of a space."""


def substring(text: str, start: int, length: int) -> str:
    if length <= 0 or not 0 < abs(start) <= len(text):
        return ""
    if start > 0:
        return text[start - 1 : start - 1 + length]
    end = len(text) + start + 1
    return text[max(end - length, 0) : end]


def add_period(text: str) -> str:
    return text if not text or text.rstrip("}").endswith((".", "?", "!")) else text + "."


def change_case(text: str, mode: str) -> str:
    """Run BibTeX's ``change.case$``, but leave LaTeX commands, formulas and URLs unchanged.

    BibTeX itself would break them.
    """
    mode = mode.lower()
    if mode not in ("t", "l", "u"):
        return text
    pieces = []
    position = 0
    starts, after_colon = True, False
    while match := _PIECE.match(text, position):
        piece = match[0]
        if piece == "{":
            end = group_end(text, position, len(text))
            piece = text[position:end] if end > 0 else text[position:]
        position += len(piece)
        if not (mode == "t" and starts):
            if piece.startswith(("{\\", "\\")):
                piece = _change_special(piece, mode == "u")
            elif len(piece) == 1:
                piece = piece.upper() if mode == "u" else piece.lower()
        pieces.append(piece)
        # The letter after a bare accent, as in \"U, is still the first.
        is_accent = len(piece) == 2 and piece[0] == "\\" and piece[1] in "`'^~=.\""
        starts = (after_colon and piece.isspace()) or (starts and is_accent)
        after_colon = piece == ":" or (after_colon and piece.isspace())
    return "".join(pieces)


def _change_special(text: str, upper: bool) -> str:
    pieces = _COMMAND.split(text)
    for index, piece in enumerate(pieces):
        if index % 2 == 0 or piece[1:].lower() in _LETTERS:
            pieces[index] = piece.upper() if upper else piece.lower()
        elif upper and piece[1:] in ("i", "j", "ss"):
            pieces[index] = piece[1:].upper()
    return "".join(pieces)


def _characters(text: str) -> Iterator[str]:
    r"""Yield each character of *text*. As in BibTeX, a group such as ``{\"o}`` is one character."""
    position = depth = 0
    while position < len(text):
        end = position + 1
        if not depth and text.startswith("{\\", position):
            end = max(group_end(text, position, len(text)), 0) or len(text)
        else:
            depth = max(depth + (text[position] == "{") - (text[position] == "}"), 0)
        yield text[position:end]
        position = end


def purify(text: str) -> str:
    pieces: list[str] = []
    for character in _characters(text):
        if len(character) > 1:
            letters = _LEADING_COMMANDS.sub(_command_letters, character)
            pieces += filter(str.isalnum, letters)
        elif character.isalnum():
            pieces.append(character)
        elif character.isspace() or character in "-~":
            pieces.append(" ")
    return "".join(pieces)


def _command_letters(command: re.Match[str]) -> str:
    name = command[0][1:]
    if name.lower() == "aa":
        return name[0]
    return name if name.lower() in _LETTERS or name in ("i", "j", "ss") else ""


def text_length(text: str) -> int:
    if "{" not in text:
        return len(text) - text.count("}")
    return sum(character not in ("{", "}") for character in _characters(text))


def text_prefix(text: str, length: int) -> str:
    pieces = []
    depth = 0
    for character in _characters(text):
        if length <= 0:
            break
        pieces.append(character)
        depth = max(depth + (character == "{") - (character == "}"), 0)
        length -= character not in ("{", "}")
    return "".join(pieces) + "}" * depth


@lru_cache(maxsize=64)
def _names(text: str) -> list[str]:
    return split_list(text)


def count_names(text: str) -> int:
    return len(_names(text))


def nth_name(text: str, number: int) -> str:
    names = _names(text)
    return names[min(number, len(names)) - 1] if names and number > 0 else ""


def format_name(text: str, number: int, pattern: str) -> str:
    if not (name := nth_name(text, number)):
        return ""
    parts = _parts(name)
    return "".join(
        _format_part(piece, parts) if isinstance(piece, NamePart) else piece.text
        for piece in _pattern(pattern)
    )


@lru_cache(maxsize=64)
def _pattern(pattern: str) -> list[Any]:
    return list(NameFormat(pattern).parts)


@lru_cache(maxsize=8192)
def _parts(name: str) -> dict[str, list[tuple[str, str]]]:
    """Split a name into BibTeX's parts: first, von, last and junior, keyed "f", "v", "l" and "j".

    Each part is a list of (preceding separator, word) pairs. A hyphen separates words too, but
    only within a part. So "Jean-luc" is one given name, where BibTeX finds the particle "luc".
    """
    if len(name) > LONGEST_NAME:
        return {"l": [(" ", name)]}
    person = Person(name.strip(", "))
    lists = (person.bibtex_first_names, person.prelast_names, person.last_names)
    parts: dict[str, list[tuple[str, str]]] = {}
    for letter, words in zip("fvlj", (*lists, person.lineage_names), strict=True):
        parts[letter] = [
            ("-" if index else "~" if f"~{word}" in name else " ", piece)
            for word in words
            for index, piece in enumerate(split_outside_braces(word, _HYPHEN))
            if piece
        ]
    return parts


def _format_part(part: Any, parts: Mapping[str, list[tuple[str, str]]]) -> str:
    words = parts.get(part.format_char.lower(), [])
    if part.format_char and not words:
        return ""
    text = str(part.pre_text)
    is_short = True
    for index, (separator, word) in enumerate(words):
        if index and part.delimiter is not None:
            text += str(part.delimiter)
        elif index:
            text += "." if part.abbreviate else ""
            is_short = is_short and _is_short(text)
            is_tied = index == len(words) - 1 or is_short
            text += "~" if separator == " " and is_tied else separator
        text += _initial(word) if part.abbreviate else word
    text += str(part.post_text)
    if part.tie:
        text += "~" if part.tie == "~~" or _is_short(text) else " "
    return text


def _is_short(text: str) -> bool:
    return len(list(islice(_characters(text), _SHORT))) < _SHORT


def _initial(word: str) -> str:
    for position, character in enumerate(word):
        if character.isalpha():
            return character
        if word.startswith("{\\", position):
            return next(_characters(word[position:]))
        # BibTeX would drop a bare accent, and take the v of \v{S} for the initial.
        if accented := _BARE_ACCENT.match(word, position):
            return "{" + accented[0] + "}"
    return ""
