"""Decodes files that mix a legacy code page with entries or words in UTF-8.

Some legacy text is valid UTF-8 by chance: about one Chinese character in four, and the Polish "ÓŁ".
"""

from __future__ import annotations

import re
from functools import cache

from .code_pages import CODE_PAGES, CodePage
from .garbled_words import garbled_score

# In a two-byte code page, the second byte can be any byte from "0" up, except : ; < = > and ?.
_WORD = re.compile(rb"(?<![^\0-/:-?])[0-9@-\x7f]*[\x80-\xff][^\0-/:-?]*")
_ENTRY_START = re.compile(rb"(?<=[\n\r])(?=[ \t]{0,9}@)")
_SURELY_UTF8 = re.compile(
    r"""[a-z][À-ž] | [À-ž][a-z] | [A-Z][À-Þ][A-Z] | [α-ω]-[A-Za-z] | \d\ ?[°µμ]
      | [Ѐ-џ]{3} | [Ά-ώ]{3} | [א-ת]{3} | [ء-ي]{3}
      | [\u1e00-\u22ff\ufeff] | [\u0800-\ud7ff]{2}""",
    re.VERBOSE,
)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")


def as_utf8(data: bytes) -> str | None:
    """Decode *data* as UTF-8, or return ``None`` if it is not valid UTF-8."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return None


def legacy_words(data: bytes) -> list[bytes]:
    """Return the words in *data* that are not valid UTF-8.

    UTF-8 punctuation and byte-order marks inside these words are replaced with spaces.
    """
    words = []
    for word in _WORD.findall(data):
        if as_utf8(word) is None:
            words.append(re.sub(rb"\xe2\x80[\x90-\xa6]|\xef\xbb\xbf", b" ", word))
    return words


def word_valid_by_chance(data: bytes, code_page: CodePage) -> bytes | None:
    """Find a word that looks garbled as UTF-8 but looks right in *code_page*.

    Such a word suggests that *data* is valid UTF-8 only by chance. Return ``None`` if there is
    none.
    """
    if _is_surely_utf8(data):
        return None
    words: list[bytes] = _WORD.findall(data)
    for word in dict.fromkeys(words):
        text = word.decode()
        is_unlikely = garbled_score(text) or re.search("[\u0180-\u036f\u0400-\u07ff]", text)
        if is_unlikely and not garbled_score(word.decode(code_page.name, "replace"), code_page):
            return word
    return None


def decode_mixed(data: bytes, codec: str) -> tuple[str, bool]:
    """Decode *data* with *codec*, but decode entries and words that look like UTF-8 as UTF-8.

    Return the text, and whether any of it was UTF-8. Undecodable bytes become U+FFFD.
    """
    code_page = code_page_for_codec(codec)
    # In non-Latin scripts, short words are often valid UTF-8 by chance, so they need more evidence.
    is_latin = code_page.script in ("western", "latin")
    has_utf8 = False

    @cache
    def read_word(word: bytes, beside_utf8: bool) -> str:
        nonlocal has_utf8
        legacy = word.decode(codec, "replace")
        text = as_utf8(word)
        if text is None:
            if code_page.script == "cjk" or not (beside_utf8 or is_latin):
                return legacy
            text = _STRAY_BYTES.sub(read_strays, word.decode(errors="surrogateescape"))
            is_utf8 = garbled_score(text) < garbled_score(legacy, code_page)
        elif _SURELY_UTF8.search(text) and not garbled_score(text):
            is_utf8 = True
        else:
            margin = garbled_score(legacy, code_page) - garbled_score(text)
            is_utf8 = margin >= 1 or (margin >= 0 and (beside_utf8 or is_latin))
        has_utf8 |= is_utf8
        return text if is_utf8 else legacy

    def read_strays(strays: re.Match[str]) -> str:
        return strays[0].encode(errors="surrogateescape").decode(codec, "replace")

    pieces = []
    for entry in _ENTRY_START.split(data):
        text = as_utf8(entry)
        if text is not None and (text.isascii() or _SURELY_UTF8.search(text)):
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


def code_page_for_codec(codec: str) -> CodePage:
    """Return a ``CodePage`` that describes the Python codec named *codec*.

    If the codec matches no known code page, its script is guessed from a sample of its characters.
    """
    high_bytes = bytes(range(0xC0, 0xF0))
    sample = high_bytes.decode(codec, "replace")
    for code_page in CODE_PAGES:
        if high_bytes.decode(code_page.name, "replace") == sample:
            return code_page._replace(name=codec)
    if len(sample) < len(high_bytes):
        return CodePage(codec, "cjk", common=b"..")
    return CodePage(codec, "latin" if re.search("[À-ž]{3}", sample) else "other")


def _is_surely_utf8(data: bytes) -> bool:
    return bool(_SURELY_UTF8.search(as_utf8(data) or ""))
