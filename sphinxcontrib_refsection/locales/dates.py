"""Formats dates for a language, and recognises the names of months."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ..model.dates import MONTHS, SEASONS, Date
from ..text.rich import EMPTY, Text, concat, superscript
from .languages import built_in_languages

_RAISE, _LOWER = "\x0e", "\x0f"  # mark the start and end of a superscript in a plain string


def numeral(pattern: str, number: int) -> str:
    """Put *number* into a pattern such as ``{n}^er``, where ``^`` starts a superscript.

    The superscript is marked with control characters, which ``with_raised_endings()`` converts.
    """
    body, caret, ending = pattern.replace("{n}", str(number)).partition("^")
    return f"{body}{_RAISE}{ending}{_LOWER}" if caret else body


def with_raised_endings(text: str) -> Text:
    """Convert a string to rich text, with the endings marked by ``numeral()`` as superscripts."""
    first, *others = text.split(_RAISE)
    pieces: list[str | Text] = [first]
    for other in others:
        ending, _, rest = other.partition(_LOWER)
        pieces += (superscript(ending), rest)
    return concat(*pieces)


class DateWriter(NamedTuple):
    """A date formatter for one language and format. See ``Locale.format_date``."""

    patterns: Mapping[str, str]
    months_with_day: Sequence[str | Sequence[str]]
    term: Callable[[str, bool], str]
    dash: str
    around: Callable[[str, str, bool], Text]
    style: str
    short_terms: bool
    qualifiers: bool

    def write(self, date: Date, extra: str) -> Text:
        """Format a date or date range. *extra* is a letter to add to the year, as in 2001a."""
        if date.is_loose() and self.style == "year":
            return concat(date.year, extra)
        if date.is_loose():
            return concat(date.literal.replace(str(date.year), f"{date.year}{extra}", 1))
        if date.literal:
            return concat(date.literal, extra and f"({extra})")
        # Unlike in BibLaTeX, 2001/2001-07 keeps its start, and an open range has *extra* only once.
        end = date.end
        if end is None or self._shown(end) == self._shown(date):
            text = self._whole(date, extra)
        elif end.year is None:
            text = self._whole(date, extra) + self.dash
        else:
            text = self._range(date, end, extra)
        return with_raised_endings(text) if text else EMPTY

    def _shown(self, date: Date) -> tuple[object, ...]:
        if self.style == "year":
            return (date.year,)
        return (date.year, date.month, date.day, date.season)

    def _range(self, start: Date, end: Date, extra: str) -> str:
        last = self._whole(end, extra)
        if self.style == "long" and start.year == end.year and not self._is_qualified(start):
            if start.day and end.day and start.month == end.month:
                days = self._day(start.day) + self.dash + self._day(end.day)
                return self._whole(end, extra, days)
            if self._year_comes_first() and self._within_year(start) and self._within_year(end):
                return self._whole(start, extra) + self.dash + self._within_year(end)
            if part := self._within_year(start):
                return part + self.dash + last
        # A minus sign straight after the dash would be lost in it.
        gap = "\u00a0" if last.startswith("−") else ""
        return self._whole(start, "") + self.dash + gap + last

    def _year_comes_first(self) -> bool:
        return self.patterns["month_year"].startswith("{year}")

    def _is_qualified(self, date: Date) -> bool:
        return self.qualifiers and (date.approximate or date.uncertain)

    def _within_year(self, date: Date) -> str:
        """Format a date without its year, such as "June 4" or "spring"."""
        if date.season:
            return self.term(date.season, self.short_terms)
        month = self._month(date)
        if month and date.day:
            return self.patterns["day_month"].format(day=self._day(date.day), month=month)
        return month

    def _whole(self, date: Date, extra: str, days: str = "") -> str:
        """Format a single date. *days*, such as "4–8", is printed in place of its day."""
        if date.year is None:
            return "" if self.style == "year" else self._within_year(date)
        text = year = self._year(date.year, extra)
        if self.style == "year":
            pass
        elif date.season and self._year_comes_first():
            text = self.patterns["month_year"].format(year=year, month=self._within_year(date))
        elif date.season:
            text = f"{self._within_year(date)} {year}"
        elif self.style == "short" and date.month:
            pattern = self.patterns["short" if date.day else "short_month_year"]
            m, d = date.month, date.day or 0
            digits = {"m": m, "mm": f"{m:02}", "d": d, "dd": f"{d:02}"}
            text = pattern.format(year=year, month=self._month(date), day=self._day(d), **digits)
        elif month := self._month(date):
            day = days or (self._day(date.day) if date.day else "")
            pattern = self.patterns["long" if day else "month_year"]
            text = pattern.format(year=year, month=month, day=day)
        if self.qualifiers and date.approximate:
            text = str(
                self.around("circa", text, True) or f"{self.term('circa', True)}\u00a0{text}"
            )
        return f"{text}?" if self.qualifiers and date.uncertain else text

    def _year(self, year: int, extra: str) -> str:
        if self.qualifiers and year <= 0:
            number, era = f"{1 - year}{extra}", "beforecommonera"
            return str(self.around(era, number, True) or f"{number}\u00a0{self.term(era, True)}")
        digits = 1 if self.qualifiers or self.style == "long" else 4
        return f"{'−' if year < 0 else ''}{abs(year):0{digits}}{extra}"

    def _month(self, date: Date) -> str:
        if not date.month:
            return date.month_literal
        if date.day and self.months_with_day:
            declined = self.months_with_day[date.month - 1]
            if not isinstance(declined, str):
                return declined[self.short_terms]
            if not self.short_terms:
                return declined
        return self.term(MONTHS[date.month - 1].lower(), self.short_terms)

    def _day(self, day: int) -> str:
        return numeral((day == 1 and self.patterns["first_day"]) or self.patterns["day"], day)


def month_number(text: str) -> int | None:
    """Return the month (1 to 12) for a number or a name in any built-in language, or ``None``."""
    name = text.lower().rstrip(".")
    if re.fullmatch("[0-9]{1,2}", name):
        return int(name) if 1 <= int(name) <= 12 else None
    if name.endswith("月"):
        return _foreign_months().get(name)
    if len(name) < 3 or not name.isalpha():
        return None
    for number, month in enumerate(MONTHS, 1):
        if month.lower().startswith(name):
            return number
    return None if name in (*SEASONS, "fall") else _foreign_months().get(name)


@cache
def _foreign_months() -> dict[str, int]:
    from babel.dates import get_month_names

    return {
        name.lower().rstrip("."): number
        for language in built_in_languages()
        for width in ("abbreviated", "wide")
        for context in ("format", "stand-alone")
        for number, name in get_month_names(width, context, language).items()
    }
