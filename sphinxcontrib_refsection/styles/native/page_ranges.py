"""Recognises and tidies the contents of a ``pages`` field: numbers, ranges or a page count."""

from __future__ import annotations

import re

_ROMAN = "(?=[mdclxvi])m{0,3}(?:c[md]|d?c{0,3})(?:x[cl]|l?x{0,3})(?:i[xv]|v?i{0,3})"
_NUMERAL = re.compile(f"[0-9]+|{_ROMAN}", re.IGNORECASE)
# A run of spaces is tried only from its start, or the time would be quadratic.
_BETWEEN_NUMERALS = re.compile(r"(?:(?<!\s)\s+)?[-‐‑‒–—−,;+/&][-‐‑‒–—−\s]*")
_DASH = re.compile(r"(?<=\w)\s*[‒–—−][-‐‑‒–—−]*\s*|(?<=\w)\s+[-‐‑]+\s*|(?<=\w)-{2,}\s*")
_HYPHEN = re.compile(r"(?<=\w)[-‐‑]\s*")
_BETWEEN_RANGES = re.compile("([,;])")
_BIBLATEX_NUMBER = re.compile(r"[0-9IVXLCDM.]*[0-9][0-9IVXLCDM.]*", re.IGNORECASE)
_LETTERED_RANGE = re.compile(r"[^\s–]*\d[A-Za-z]?–[^\s–]*\d[A-Za-z]?")
_TOTAL = re.compile(rf"(?:{_ROMAN}\s*[+,]\s*)?[0-9]+", re.IGNORECASE)
_TIGHT_COMMA = re.compile(r",(?=\S)(?:(?<=\d{3},)|(?!\d{3}\b))")
_MAX_LENGTH = 200


def count_numerals(text: str) -> int:
    """Count the Arabic and Roman numbers in a text such as "iv, 3–5".

    Return 0 if the text holds anything but numbers and separators.
    """
    items, closed = _split_numerals(text)
    return len(items) if all(map(_NUMERAL.fullmatch, closed)) else 0


def count_pages(text: str, lettered: bool) -> int:
    """Count the page numbers in *text*, to choose between "p." and "pp.". Return 0 for other text.

    Unlike ``count_numerals``, this accepts numbers such as "211.01" and "D498". With *lettered*, it
    also accepts a range such as "S12–S19".
    """
    if len(text) > _MAX_LENGTH:
        return count_numerals(text)
    items, closed = _split_numerals(text)
    if all(_NUMERAL.fullmatch(item) or _BIBLATEX_NUMBER.fullmatch(item) for item in closed):
        is_one_page = len(items) == 2 and "-" in with_dashes(text, "–")  # As in II-257.
        return 1 if is_one_page else len(items)
    return 2 if lettered and _LETTERED_RANGE.fullmatch(with_dashes(text, "–")) else 0


def _split_numerals(text: str) -> tuple[list[str], list[str]]:
    """Split *text* at dashes, commas and other separators, and return two lists of the items.

    The first list has every item. The second omits the empty last item of an open range like "3–".
    """
    items = _BETWEEN_NUMERALS.split(text.strip())
    return items, items[:-1] if len(items) > 1 and not items[-1] else items


def is_total(text: str) -> bool:
    """Check whether *text* looks like a book's page count, such as "300" or "ix + 483"."""
    return bool(_TOTAL.fullmatch(text))


def with_dashes(text: str, dash: str) -> str:
    """Return *text* with *dash* in each range. The hyphen in a page like "S-12" is kept."""
    return "".join(_range_with_dash(item, dash) for item in _BETWEEN_RANGES.split(text))


def _range_with_dash(item: str, dash: str) -> str:
    if _DASH.search(item):
        return _DASH.sub(dash, item)
    ends = _HYPHEN.split(item)
    if len(ends) == 4:  # S-12-S-19
        return dash.join(("-".join(ends[:2]), "-".join(ends[2:])))
    is_prefix = len(ends) == 2 and ends[0].strip().isalpha() and ends[0].isupper()
    return item if is_prefix and ends[1][:1].isdigit() else dash.join(ends)


def without_repeat(text: str) -> str:
    """Shorten a range such as "5–5" to the single page "5". Other text is returned unchanged."""
    first, _, last = with_dashes(text, "–").partition("–")
    return first if first == last else text


def with_spaced_commas(text: str) -> str:
    """Add a space after each comma in *text* that lacks one, except for thousands separators."""
    return _TIGHT_COMMA.sub(", ", text)
