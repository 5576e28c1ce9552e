"""Parses ISO 8601-2 dates, and BibTeX's year, month and day fields."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
SEASONS = ("spring", "summer", "autumn", "winter")

_POINT = re.compile(
    r"""(?P<year>-\d{1,4}|\d{3,4}|Y-?\d{5,9})
        (?:-(?P<month>\d\d?)(?:-(?P<day>\d\d?)
           (?:[T\ ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?\ ?(?:Z|[+-]\d\d(?::?\d\d)?)?)?)?)?
        (?P<mark>[?~%]?)""",
    re.VERBOSE | re.ASCII,
)
_SLASHED = re.compile(r"(\d{4})/(\d\d?)(?:/(\d\d?))?/?", re.ASCII)
_UNSPECIFIED = re.compile(r"(\d\d\dX|\d\dXX)|(\d{4})-(?:XX(-XX)?|(\d\d)-XX)", re.ASCII)
_EVIDENT_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)", re.ASCII)
_ONLY_YEARS = re.compile(r"\W*\d{4}(?:\W+\d{2,4})?[a-z]?\W*")
_MONTH_AND_DAY = re.compile(r"(\d\d?)\.?\s*([^\W\d]+)\.?|([^\W\d]+)\.?\s*(\d\d?),?")


class Date(NamedTuple):
    """A date or a range of dates. Parts that are not known are ``None``."""

    year: int | None = None
    """The year, numbered as astronomers do: 0 is 1 BCE."""
    month: int | None = None
    day: int | None = None
    season: str = ""
    approximate: bool = False
    uncertain: bool = False
    end: Date | None = None
    """The end of a range. It is ``Date()`` for an open range, and ``None`` for a single date."""
    literal: str = ""
    """Text that could not be parsed as a date, such as "in press". It is printed as typed."""
    month_literal: str = ""
    """A month field that is not a single month, such as "May/June". It is printed as typed."""

    def is_loose(self) -> bool:
        """Check whether the date is unparsed text with a year and more, such as "May/June 2011"."""
        return bool(self.literal and self.year) and not _ONLY_YEARS.fullmatch(self.literal)

    def beside_year(self) -> str:
        """Return the text of an unparsed date without its year: "May/June" for "May/June 2011"."""
        before, _, after = self.literal.partition(str(self.year))
        return " ".join(filter(None, (before.strip(" ,./-"), after.strip(" ,./-"))))


@lru_cache(maxsize=4096)
def parse_date(text: str) -> Date:
    """Parse a date field. Text that is not a valid date is kept in ``Date.literal``."""
    text = text.strip()
    return iso_date(text) or literal_date(text)


def literal_date(text: str) -> Date:
    """Return a date that is printed as typed, and sorted by the first year in the text.

    Surrounding quotation marks are removed. Users add them so that "2010-11" is not read as a
    month.
    """
    if len(text) > 2 and text[0] == text[-1] == '"':
        text = text[1:-1]
    year = _EVIDENT_YEAR.search(text)
    return Date(int(year[0]) if year else None, literal=text)


def iso_date(text: str) -> Date | None:
    """Parse an ISO 8601-2 date or date range. Return ``None`` if *text* is neither."""
    text = text.removesuffix("-uu").removesuffix("-uu")  # An older way to say "not known".
    if slashed := _SLASHED.fullmatch(text):
        # 1999/21 is far more likely to be two years than a season.
        point = _point("-".join(filter(None, slashed.groups())))
        return point if point and not point.season else None
    if unspecified := _UNSPECIFIED.fullmatch(text):
        return _unspecified(*unspecified.groups())
    first, slash, last = (part.strip() for part in text.partition("/"))
    if not slash:
        return _point(text)
    start, end = (Date() if part in ("", "..") else _point(part) for part in (first, last))
    if start is None or end is None or start == end == Date():
        return None
    return start._replace(end=end)


def _point(text: str) -> Date | None:
    """Parse a single ISO date, not a range. Return ``None`` if it is invalid."""
    match = _POINT.fullmatch(text)
    if not match:
        return None
    year = int(match["year"].lstrip("Y"))
    month = int(match["month"]) if match["month"] else None
    day = int(match["day"]) if match["day"] else None
    season = ""
    if month is not None:
        if 21 <= month <= 32 and day is None:  # The seasons, then again for each hemisphere.
            season = SEASONS[(month - 21) % 4]
            month = None
        elif not 1 <= month <= 12 or (day is not None and not 1 <= day <= _days_in(year, month)):
            return None
    approximate = match["mark"] in ("~", "%")
    uncertain = match["mark"] in ("?", "%")
    return Date(year, month, day, season, approximate, uncertain)


def _unspecified(years: str | None, year: str, days: str | None, month: str | None) -> Date | None:
    """Convert a date with X for unknown digits to a range: 199X becomes 1990 to 1999."""
    if years:
        return Date(int(years.replace("X", "0")), end=Date(int(years.replace("X", "9"))))
    number = int(year)
    if month is None:
        return Date(number, 1, 1 if days else None, end=Date(number, 12, 31 if days else None))
    if not 1 <= int(month) <= 12:
        return None
    return Date(number, int(month), 1, end=Date(number, int(month), _days_in(number, int(month))))


def _days_in(year: int, month: int) -> int:
    if month == 2:
        return 29 if year % 4 == 0 and (year % 100 != 0 or year % 400 == 0) else 28
    return 30 if month in (4, 6, 9, 11) else 31


@lru_cache(maxsize=4096)
def year_date(year: str) -> Date:
    """Parse the value of a ``year`` field."""
    if year.isascii() and year.isdigit() and len(year) <= 4:
        return Date(int(year))
    if re.fullmatch(r"\d{4}[-/]\d\d", year):
        return literal_date(year)  # In a year field, 2003-04 is two years.
    return parse_date(year)


def with_month(date: Date, month: str, day: str, number_of: Callable[[str], int | None]) -> Date:
    """Add the ``month`` and ``day`` fields to *date*, unless it has a month, season or range.

    *number_of* converts a month's name to its number.
    """
    if not month or date.month or date.season or date.end:
        return date
    if not day and (both := _MONTH_AND_DAY.fullmatch(month)):
        name = both[2] or both[3]
        if number_of(name):
            month, day = name, both[1] or both[4]
    number = number_of(month)
    if number is None:
        return date._replace(month_literal=month)
    if re.fullmatch("[0-9]{1,2}", day) and 1 <= int(day) <= _days_in(date.year or 0, number):
        return date._replace(month=number, day=int(day))
    return date._replace(month=number)
