"""Finds text that was encoded as UTF-8 twice, such as "JosÃ©"."""

from __future__ import annotations

import re
from functools import cache

from .garbled_words import garbled_score
from .mixed_utf8 import as_utf8

_MISTAKEN_FOR = ("cp1252", "cp1250", "cp1251", "mac_roman")
_WORD = re.compile(r"[^\0-@\[-`{-\x7f]+")


def find_twice_encoded(text: str) -> tuple[str, str] | None:
    """Find the first word that was encoded as UTF-8 twice, and return it with its correct form.

    For example, return ``("JosÃ©", "José")``. Return ``None`` if there is no such word.
    """
    if text.isascii() or not _suspect_pattern().search(text):
        return None
    for word in _WORD.findall(text):
        if not _suspect_pattern().search(word):
            continue
        for codec in _MISTAKEN_FOR:
            data = word.translate(_bytes_of(codec)).encode("latin-1", "ignore")
            intended = as_utf8(data) if len(data) == len(word) else None
            if intended and garbled_score(intended) < garbled_score(word):
                return word, intended
    return None


@cache
def _suspect_pattern() -> re.Pattern[str]:
    """Return a regex that matches one UTF-8 character misread in a code page, such as "Ã©"."""

    def character_class(codec: str, first: int, last: int) -> str:
        codes = [code for code, byte in _bytes_of(codec).items() if first <= byte <= last]
        return f"[{''.join(map(chr, codes))}]"

    sequences = [
        character_class(codec, *leads) + character_class(codec, 0x80, 0xBF) * following
        for codec in _MISTAKEN_FOR
        for leads, following in (((0xC2, 0xD9), 1), ((0xE0, 0xEF), 2))
    ]
    return re.compile("|".join(sequences))


@cache
def _bytes_of(codec: str) -> dict[int, int]:
    """Return a ``str.translate`` table that maps *codec*'s non-ASCII characters to bytes.

    A byte that *codec* does not define is treated as the control character with the same number.
    """
    table = dict.fromkeys(range(0xA0, 0x100), 0xFFFD)
    for byte in range(0x80, 0x100):
        table[ord(bytes([byte]).decode(codec, "ignore") or chr(byte))] = byte
    return table
