"""Rewrites the note after a cited work, so that pandoc finds the right locator, such as a page."""

from __future__ import annotations

import re

from ....text.rich import EMPTY, Text, concat, cut, stripped
from ...native.page_ranges import count_numerals

PAGE_LABEL = "refsectionpage"
"""A word for "page" that is added to every style, so that pandoc knows it in any language."""
_NO_LOCATOR = "{}"
"""pandoc treats text in braces as the locator, so empty braces stop it from guessing one."""
_FOLLOWING = re.compile(r"(?<=\d)\s*(?:ff?|sqq?|ss?)\.?$|\s+ff?\.?$")
_END_OF_PAGES = re.compile(r"[,;:]|\Z")
_NUMBER_FIRST = re.compile(r"(?![^\W\d]+\.|[§¶{])[^\s\d]*\d")
"""A first word with a digit but no label such as "p.". pandoc would read it as a page number."""
_LOCATOR_ALONE = re.compile(r"(?:[^\W\d]+\.?|[§¶]+)\s*\d[^\s,]*(?:,\s*\d[^\s,]*)*")
_LONGEST = 200


def suffix_for_pandoc(note: Text, prints_locators: bool) -> Text:
    """Convert the note after a cited work, such as "12, emphasis added", to a pandoc suffix.

    The suffix starts with a comma, and any leading page numbers are marked as a page locator. As in
    the built-in styles, a note that starts with punctuation is printed as it is typed.
    *prints_locators* says whether the style prints locators at all.
    """
    typed = str(note).strip()
    if not typed:
        return EMPTY
    length = _length_of_pages(typed)
    # If the style drops locators, the words after the pages would make no sense alone.
    if length and (prints_locators or length == len(typed)):
        return concat(f", {{{PAGE_LABEL} {typed[:length]}}}", cut(stripped(note), length)[1])
    separator = "" if typed[0] in ",;:.)" else " " if str(note)[0] == " " else ", "
    suffix, words = concat(separator, stripped(note)), typed.lstrip(", ")
    would_be_cut = not (prints_locators or _LOCATOR_ALONE.fullmatch(words) or words[:1] == "{")
    return _NO_LOCATOR + suffix if would_be_cut or _NUMBER_FIRST.match(words) else suffix


def _length_of_pages(note: str) -> int:
    """Return the length of the page numbers at the start of *note*, or 0 if there are none.

    In "3, 12 f., emphasis added", the page numbers are "3, 12 f.".
    """
    ends = (end.start() for end in _END_OF_PAGES.finditer(note) if end.start() <= _LONGEST)
    candidates = (
        note[:end] for end in ends if not note[end + 1 : end + 2].isdigit() or note[end] != ":"
    )
    return max((len(pages) for pages in candidates if _are_pages(pages)), default=0)


def _are_pages(text: str) -> bool:
    """Return whether *text* is a comma-separated list of pages or ranges, such as "3, 12 f."."""
    return all(count_numerals(_FOLLOWING.sub("", pages.strip())) for pages in text.split(","))
