"""Bytes of a .bib file to clean text."""

from __future__ import annotations

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it starts with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# JabRef writes the first of these forms, and TeXShop the second.
_DECLARATION = re.compile(rb"^%[ \t]*(?:Encoding:|!TEX encoding =)[ \t]*([\w-]+)", re.I | re.M)
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}


def decode(data: bytes) -> tuple[str, str]:
    """The text of *data*, and the name of its encoding if that had to be guessed."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace"), ""
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) // 8:
        encoding = "UTF-16BE" if even > odd else "UTF-16LE"
        return data.decode(encoding, "replace"), encoding
    try:
        return data.decode("utf-8-sig"), ""
    except UnicodeDecodeError:
        pass
    if declaration := _DECLARATION.search(start):
        try:
            text = data.decode(declaration[1].decode())
            if "@" in text:
                return text, ""
        except (LookupError, ValueError):
            pass  # Editors leave the declaration in place when they save in another encoding.
    escaped = data.decode("utf-8-sig", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", escaped))
    # A few pairs of Windows-1252 letters happen to be valid UTF-8, but never most of them.
    if len(re.findall("[^\0-\x7f\udc80-\udcff]", escaped)) * 4 >= strays:
        return escaped.translate(_WINDOWS_1252), "UTF-8 mixed with Windows-1252"
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace"), "Windows-1252"


def normalise(text: str) -> str:
    """*text* with Unix line ends, and without the marks that joining files leaves in it."""
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "")
