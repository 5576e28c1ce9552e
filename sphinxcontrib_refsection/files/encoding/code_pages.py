"""Lists the legacy code pages, and the languages that used each of them before UTF-8."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple


class CodePage(NamedTuple):
    """A legacy encoding, such as Windows-1250, with its script and the languages that use it."""

    name: str
    """The name shown in messages. It is also a valid Python codec name."""
    script: Literal["western", "latin", "other", "cjk"]
    languages: str = ""
    common: bytes = b""
    """A pattern for the two bytes of an everyday Chinese, Japanese or Korean character."""


WESTERN = CodePage("Windows-1252", "western")
_CENTRAL = "bs cs hr hu pl ro sk sl sq sr sr_latin"
_CYRILLIC = "be bg mk ru sr uk"

# If two code pages fit a file equally well, the earlier one wins.
CODE_PAGES = (
    WESTERN,
    CodePage("Windows-1250", "latin", _CENTRAL),
    CodePage("ISO-8859-2", "latin", _CENTRAL),
    CodePage("Windows-1254", "latin", "az tr"),
    CodePage("Windows-1257", "latin", "et lt lv"),
    CodePage("MacRoman", "western"),
    CodePage("CP850", "western"),
    CodePage("Windows-1251", "other", _CYRILLIC),
    CodePage("KOI8-U", "other", "ru uk"),
    CodePage("CP866", "other", "ru"),
    CodePage("Windows-1253", "other", "el"),
    CodePage("ISO-8859-7", "other", "el"),
    CodePage("CP949", "cjk", "ko", rb"[\xa1\xa3\xb0-\xc8][\xa1-\xfe]"),
    CodePage("GB18030", "cjk", "zh", rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"),
    CodePage("CP932", "cjk", "ja", rb"[\x81-\x83\x88-\x98]."),
    CodePage("EUC-JP", "cjk", "ja", rb"[\xa1-\xa5\xb0-\xcf]."),
    CodePage("CP950", "cjk", "yue zh_hant zh_hk zh_tw", rb"[\xa1-\xc6]."),
    CodePage("Big5-HKSCS", "cjk", "yue zh_hk", rb"[\xa1-\xc6]."),
    CodePage("Windows-1255", "other", "he"),
    CodePage("Windows-1256", "other", "ar fa ur"),
    CodePage("CP874", "other", "th"),
    CodePage("Windows-1258", "latin", "vi"),
    CodePage("ISO-8859-3", "latin", "eo mt"),
    CodePage("ISO-8859-14", "latin", "cy"),
)


def code_pages_for(language: str) -> list[CodePage]:
    """Return the code pages used for a language such as ``zh_TW``, excluding Windows-1252."""
    parts = language_parts(language)
    for code in "_".join(parts[:2]), parts[0]:
        if code_pages := [
            code_page for code_page in CODE_PAGES if code in code_page.languages.split()
        ]:
            return code_pages
    return []


def language_parts(language: str) -> list[str]:
    """Split a language tag into lower-case parts: ``zh_TW`` gives ``["zh", "tw"]``."""
    return re.split(r"[-_@.]", language.lower())
