"""Tells what a field of pages holds: numbers, ranges, or a book's total."""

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
_LONGEST = 200


def count_numerals(text: str) -> int:
    """How many numbers a text such as "iv, 3–5" has, or 0 if it holds anything else."""
    items, closed = _numerals(text)
    return len(items) if all(map(_NUMERAL.fullmatch, closed)) else 0


def count_pages(text: str, lettered: bool) -> int:
    """As ``count_numerals``, but 211.01 and D498 count too, and with *lettered* S12–S19."""
    if len(text) > _LONGEST:
        return count_numerals(text)
    items, closed = _numerals(text)
    if all(_NUMERAL.fullmatch(item) or _BIBLATEX_NUMBER.fullmatch(item) for item in closed):
        is_one_page = len(items) == 2 and "-" in with_dashes(text, "–")  # As in II-257.
        return 1 if is_one_page else len(items)
    return 2 if lettered and _LETTERED_RANGE.fullmatch(with_dashes(text, "–")) else 0


def _numerals(text: str) -> tuple[list[str], list[str]]:
    """What stands between the separators, with and without the open end of a range such as "3–"."""
    items = _BETWEEN_NUMERALS.split(text.strip())
    return items, items[:-1] if len(items) > 1 and not items[-1] else items


def is_total(text: str) -> bool:
    """Whether *text* may say how many pages a book has, as "300" and "ix + 483" do."""
    return bool(_TOTAL.fullmatch(text))


def with_dashes(text: str, dash: str) -> str:
    """*text* with *dash* in each range. A hyphen within the number of a page stays."""
    return "".join(_range(item, dash) for item in _BETWEEN_RANGES.split(text))


def _range(item: str, dash: str) -> str:
    if _DASH.search(item):
        return _DASH.sub(dash, item)
    ends = _HYPHEN.split(item)
    if len(ends) == 4:  # S-12-S-19
        return dash.join(("-".join(ends[:2]), "-".join(ends[2:])))
    is_prefix = len(ends) == 2 and ends[0].strip().isalpha() and ends[0].isupper()
    return item if is_prefix and ends[1][:1].isdigit() else dash.join(ends)


def without_repeat(text: str) -> str:
    """A range that ends where it starts, as one page."""
    first, _, last = with_dashes(text, "–").partition("–")
    return first if first == last else text


def with_spaced_commas(text: str) -> str:
    """*text* with a space after each comma, unless that marks thousands."""
    return _TIGHT_COMMA.sub(", ", text)
