"""Reads bytes in a code page, but keeps the entries and words among them that are UTF-8.

Some bytes are valid UTF-8 by chance: about one Chinese character in four, and the Polish "ÓŁ".
"""

from __future__ import annotations

import re
from functools import cache

from .code_pages import PAGES, CodePage
from .garbled_words import garbling

# The second byte of a character may be any from "0" on, but for these six signs.
_WORD = re.compile(rb"(?<![^\0-/:-?])[0-9@-\x7f]*[\x80-\xff][^\0-/:-?]*")
_ENTRY_START = re.compile(rb"(?<=[\n\r])(?=[ \t]{0,9}@)")
_BEYOND_CHANCE = re.compile(
    r"""[a-z][À-ž] | [À-ž][a-z] | [A-Z][À-Þ][A-Z] | [α-ω]-[A-Za-z] | \d\ ?[°µμ]
      | [Ѐ-џ]{3} | [Ά-ώ]{3} | [א-ת]{3} | [ء-ي]{3}
      | [\u1e00-\u22ff\ufeff] | [\u0800-\ud7ff]{2}""",
    re.VERBOSE,
)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")


def as_utf8(data: bytes) -> str | None:
    """The text of *data*, if it is valid UTF-8."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return None


def legacy_words(data: bytes) -> list[bytes]:
    """The words of *data* that cannot be UTF-8, or of a mixed word the parts that cannot."""
    words = []
    for word in _WORD.findall(data):
        if as_utf8(word) is None:
            words.append(re.sub(rb"\xe2\x80[\x90-\xa6]|\xef\xbb\xbf", b" ", word))
    return words


def word_valid_by_chance(data: bytes, page: CodePage) -> bytes | None:
    """A word that shows a file which is valid UTF-8 to be more likely in *page*."""
    if _is_surely_utf8(data):
        return None
    words: list[bytes] = _WORD.findall(data)
    for word in dict.fromkeys(words):
        text = word.decode()
        is_unlikely = garbling(text) or re.search("[\u0180-\u036f\u0400-\u07ff]", text)
        if is_unlikely and not garbling(word.decode(page.name, "replace"), page):
            return word
    return None


def decode_mixed(data: bytes, codec: str) -> tuple[str, bool]:
    """The text of *data*, and whether part of it was UTF-8. What *codec* lacks becomes U+FFFD."""
    page = page_like(codec)
    # In other scripts, short words are too often valid by chance to be believed on their own.
    is_latin = page.script in ("western", "latin")
    has_utf8 = False

    @cache
    def read_word(word: bytes, beside_utf8: bool) -> str:
        nonlocal has_utf8
        legacy = word.decode(codec, "replace")
        text = as_utf8(word)
        if text is None:
            if page.script == "cjk" or not (beside_utf8 or is_latin):
                return legacy
            text = _STRAY_BYTES.sub(read_strays, word.decode(errors="surrogateescape"))
            is_utf8 = garbling(text) < garbling(legacy, page)
        elif _BEYOND_CHANCE.search(text) and not garbling(text):
            is_utf8 = True
        else:
            margin = garbling(legacy, page) - garbling(text)
            is_utf8 = margin >= 1 or (margin >= 0 and (beside_utf8 or is_latin))
        has_utf8 |= is_utf8
        return text if is_utf8 else legacy

    def read_strays(strays: re.Match[str]) -> str:
        return strays[0].encode(errors="surrogateescape").decode(codec, "replace")

    pieces = []
    for entry in _ENTRY_START.split(data):
        text = as_utf8(entry)
        if text is not None and (text.isascii() or _BEYOND_CHANCE.search(text)):
            has_utf8 |= not text.isascii()
            pieces.append(text)
            continue
        words = list(_WORD.finditer(entry))
        beside_utf8 = any(_is_surely_utf8(word[0]) for word in words) or bool(text and has_utf8)
        position = 0
        for word in words:
            pieces += entry[position : word.start()].decode(), read_word(word[0], beside_utf8)
            position = word.end()
        pieces.append(entry[position:].decode())
    return "".join(pieces), has_utf8


def page_like(codec: str) -> CodePage:
    """The page that *codec* is, or else one of ours for the same script."""
    high_bytes = bytes(range(0xC0, 0xF0))
    sample = high_bytes.decode(codec, "replace")
    for page in PAGES:
        if high_bytes.decode(page.name, "replace") == sample:
            return page._replace(name=codec)
    if len(sample) < len(high_bytes):
        return CodePage(codec, "cjk", common=b"..")
    return CodePage(codec, "latin" if re.search("[À-ž]{3}", sample) else "other")


def _is_surely_utf8(data: bytes) -> bool:
    return bool(_BEYOND_CHANCE.search(as_utf8(data) or ""))
