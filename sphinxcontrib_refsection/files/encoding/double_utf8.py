"""Finds text that was encoded as UTF-8 twice, such as "JosÃ©"."""

from __future__ import annotations

import re
from functools import cache

from .garbled_words import garbling
from .mixed_utf8 import as_utf8

_MISTAKEN_FOR = ("cp1252", "cp1250", "cp1251", "mac_roman")
_WORD = re.compile(r"[^\0-@\[-`{-\x7f]+")


def find_twice_encoded(text: str) -> tuple[str, str] | None:
    """Return the first word of *text* that was encoded twice, and what it was before."""
    if text.isascii() or not _suspect().search(text):
        return None
    for word in _WORD.findall(text):
        if not _suspect().search(word):
            continue
        for codec in _MISTAKEN_FOR:
            data = word.translate(_bytes_of(codec)).encode("latin-1", "ignore")
            meant = as_utf8(data) if len(data) == len(word) else None
            if meant and garbling(meant) < garbling(word):
                return word, meant
    return None


@cache
def _suspect() -> re.Pattern[str]:
    """Return a pattern for the bytes of one UTF-8 character, as the code pages show them."""

    def shown(codec: str, first: int, last: int) -> str:
        codes = [code for code, byte in _bytes_of(codec).items() if first <= byte <= last]
        return f"[{''.join(map(chr, codes))}]"

    sequences = [
        shown(codec, *leads) + shown(codec, 0x80, 0xBF) * following
        for codec in _MISTAKEN_FOR
        for leads, following in (((0xC2, 0xD9), 1), ((0xE0, 0xEF), 2))
    ]
    return re.compile("|".join(sequences))


@cache
def _bytes_of(codec: str) -> dict[int, int]:
    """Map each character to its byte. A byte that *codec* lacks reads as a control character."""
    table = dict.fromkeys(range(0xA0, 0x100), 0xFFFD)
    for byte in range(0x80, 0x100):
        table[ord(bytes([byte]).decode(codec, "ignore") or chr(byte))] = byte
    return table
