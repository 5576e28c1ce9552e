"""Detects UTF-16 and UTF-32, even in a file that was joined from files in different encodings."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

_BOMS = {codecs.BOM_UTF16_LE: "UTF-16LE", codecs.BOM_UTF16_BE: "UTF-16BE"}
_BOM = re.compile(b"|".join(_BOMS))
_UTF32 = {
    "UTF-32LE": re.compile(rb"\xff\xfe\0\0|(?:[^\0]\0\0\0){2}"),
    "UTF-32BE": re.compile(rb"\0\0\xfe\xff|(?:\0\0\0[^\0]){2}"),
}
_WIDE_ASCII = re.compile(rb"(?:[\t-~]\0){4}")
# A lack of zero bytes does not prove that UTF-16 has ended, since Chinese in UTF-16 has none
# either. So look for the start of an entry in single bytes.
_NARROW_ENTRY = rb"(?:[^\0]*?\n)?(?:\xef\xbb\xbf)?[ \t]*@[A-Za-z]{3,}[ \t]*[{(]"
_NARROW = {
    "UTF-16LE": re.compile(rb"(?<=[\n}]\0)" + _NARROW_ENTRY),
    "UTF-16BE": re.compile(rb"(?<=\0[\n}])" + _NARROW_ENTRY),
}
_LOOK_BACK = 400


class Part(NamedTuple):
    """A run of bytes in a single encoding. ``encoding`` is empty unless it is UTF-16 or UTF-32."""

    data: bytes
    encoding: str = ""


def split_by_width(data: bytes) -> Iterator[Part]:
    """Split *data* into runs of UTF-16 or UTF-32, and runs of other encodings."""
    for encoding, opening in _UTF32.items():
        if opening.match(data):
            yield Part(data, encoding)
            return
    position = 0
    if b"\0" in data or data[:2] in _BOMS:
        while found := _next_wide(data, position):
            start, encoding = found
            if start > position:
                yield Part(data[position:start])
            narrow = _NARROW[encoding].search(data, start + 2)
            position = narrow.start() if narrow else len(data)
            yield Part(data[start:position], encoding)
    if position < len(data) or not data:
        yield Part(data[position:])


def _next_wide(data: bytes, position: int) -> tuple[int, str] | None:
    """Return the offset and the codec name of the next run of UTF-16, or ``None``."""
    if encoding := _BOMS.get(data[position : position + 2]):
        return position, encoding
    run = _WIDE_ASCII.search(data, position)
    if not run:
        return None
    earliest = max(position, run.start() - _LOOK_BACK)
    if bom := _BOM.search(data, earliest, run.start()):
        return bom.start(), _BOMS[bom[0]]
    zero = data.index(b"\0", earliest)
    if not position and not re.search(rb"[\n}]", data[:zero]):
        return 0, "UTF-16BE" if run.start() % 2 else "UTF-16LE"
    # ASCII text looks the same in both byte orders, shifted by one byte. Use the length to decide.
    if zero == position or (data[zero - 1] == ord("\n") and (len(data) - zero) % 2 == 0):
        return zero, "UTF-16BE"
    return zero - 1, "UTF-16LE"
