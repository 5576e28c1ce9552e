"""The note after a cited work, written so that pandoc finds only the locator that is meant."""

from __future__ import annotations

import re

from ....text.rich import EMPTY, Text, concat, stripped
from ...native.page_ranges import count_numerals

_NO_LOCATOR = "{}"
"""pandoc takes what stands in braces for the locator, and then looks for no other."""
_NUMBER_FIRST = re.compile(r"(?![^\W\d]+\.|[§¶{])[^\s\d]*\d")
"""A first word that has a digit, and no label as in "p.3". pandoc takes it for a page."""
_LOCATOR_ALONE = re.compile(r"(?:[^\W\d]+\.?|[§¶]+)\s*\d[^\s,]*(?:,\s*\d[^\s,]*)*")


def suffix_for_pandoc(note: Text, prints_locators: bool) -> Text:
    """*note* with its comma. As in the built-in styles, only a bare number or range is a page."""
    typed = str(note).strip()
    if not typed:
        return EMPTY
    suffix = concat("" if typed[0] in ",;:.)" else ", ", stripped(note))
    words = typed.lstrip(", ")
    if count_numerals(words):
        return suffix
    # Where the style drops the locator, the words after it would be left to make no sense.
    would_be_cut = not (prints_locators or _LOCATOR_ALONE.fullmatch(words) or words[:1] == "{")
    return _NO_LOCATOR + suffix if would_be_cut or _NUMBER_FIRST.match(words) else suffix
