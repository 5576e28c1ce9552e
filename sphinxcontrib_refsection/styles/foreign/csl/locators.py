"""Writes the note after a cited work so that pandoc finds just the locator that is meant."""

from __future__ import annotations

import re

from ....text.rich import EMPTY, Text, concat, cut, stripped
from ...native.page_ranges import count_numerals

PAGE_LABEL = "refsectionpage"
"""A word for "page" that is added to every style, so that pandoc knows it in any language."""
_NO_LOCATOR = "{}"
"""pandoc takes what stands in braces for the locator, and then looks for no other."""
_FOLLOWING = re.compile(r"(?<=\d)\s*(?:ff?|sqq?|ss?)\.?$|\s+ff?\.?$")
_END_OF_PAGES = re.compile(r"[,;:]|\Z")
_NUMBER_FIRST = re.compile(r"(?![^\W\d]+\.|[§¶{])[^\s\d]*\d")
"""A first word that has a digit, and no label as in "p.3". pandoc takes it for a page."""
_LOCATOR_ALONE = re.compile(r"(?:[^\W\d]+\.?|[§¶]+)\s*\d[^\s,]*(?:,\s*\d[^\s,]*)*")
_LONGEST = 200


def suffix_for_pandoc(note: Text, prints_locators: bool) -> Text:
    """Return *note* with its comma, and with the pages that it opens with marked as such.

    As in the built-in styles, a note that opens with punctuation is printed as it is typed.
    """
    typed = str(note).strip()
    if not typed:
        return EMPTY
    length = _length_of_pages(typed)
    # Where the style drops the locator, the words after it would be left to make no sense.
    if length and (prints_locators or length == len(typed)):
        return concat(f", {{{PAGE_LABEL} {typed[:length]}}}", cut(stripped(note), length)[1])
    separator = "" if typed[0] in ",;:.)" else " " if str(note)[0] == " " else ", "
    suffix, words = concat(separator, stripped(note)), typed.lstrip(", ")
    would_be_cut = not (prints_locators or _LOCATOR_ALONE.fullmatch(words) or words[:1] == "{")
    return _NO_LOCATOR + suffix if would_be_cut or _NUMBER_FIRST.match(words) else suffix


def _length_of_pages(note: str) -> int:
    """Count the characters of the pages that open a note, as in "3, 12 f., emphasis added"."""
    ends = (end.start() for end in _END_OF_PAGES.finditer(note) if end.start() <= _LONGEST)
    candidates = (
        note[:end] for end in ends if not note[end + 1 : end + 2].isdigit() or note[end] != ":"
    )
    return max((len(pages) for pages in candidates if _are_pages(pages)), default=0)


def _are_pages(text: str) -> bool:
    return all(count_numerals(_FOLLOWING.sub("", pages.strip())) for pages in text.split(","))
