"""Converts dates between CSL's forms and ISO 8601-2."""

from __future__ import annotations

import re
from typing import Any

from ..model.dates import SEASONS, Date, iso_date

_NUMBER = re.compile(r"-?[0-9]{1,4}")
_KEYS = {"date-parts", "literal", "raw", "edtf", "season", "circa"}
# ISO 8601-2 writes the seasons as months 21 to 24.
_SEASONS = {str(number): number + 20 for number in range(1, 5)}
_SEASONS |= {season: month for month, season in enumerate(SEASONS, 21)}


def date_text(value: Any) -> str:
    """Convert a CSL date to the text of a BibLaTeX date field, such as "2020-05-31".

    Raise ``ValueError`` if the date is malformed.
    """
    if isinstance(value, str):
        return value
    if isinstance(value, dict) and "year" in value:
        value = [value]
    if isinstance(value, list) and value and all(isinstance(point, dict) for point in value):
        # The form that pandoc and Better BibTeX write in YAML.
        points = [[point.get(part) for part in ("year", "month", "day")] for point in value]
        value = {**value[0], "date-parts": points}
    if not isinstance(value, dict):
        raise ValueError
    points = value.get("date-parts") or []
    if not isinstance(points, list) or not all(isinstance(point, list) for point in points):
        raise ValueError
    season = str(value.get("season") or "")
    written = [_iso_point(point, _SEASONS.get(season.lower())) for point in points]
    if value.get("literal") or not any(written):
        return _typed_date(value)
    if value.get("circa") not in (None, False, "", "0", "false"):
        written[0] += "~"
    if not iso_date(text := "/".join(written)):
        raise ValueError
    return text


def _typed_date(value: dict[str, Any]) -> str:
    """Return the text of a CSL date that is given as ``literal``, ``raw`` or ``edtf``.

    A literal date that looks like an ISO date is put in quotation marks, so that it is not parsed.
    """
    text = value.get("literal") or value.get("raw") or value.get("edtf") or ""
    if not isinstance(text, str) or not (text or value.keys() & _KEYS):
        raise ValueError
    text = text.strip()
    return f'"{text}"' if value.get("literal") and iso_date(text) and not text.isdigit() else text


def _iso_point(parts: list[Any], season: int | None) -> str:
    typed = [str(part).strip() for part in parts if part]
    if not all(map(_NUMBER.fullmatch, typed)):
        raise ValueError
    year, *rest = list(map(int, typed)) or [0]
    if not year:
        return ""
    rest = list(filter(None, rest)) or ([season] if season else [])
    if rest and 13 <= rest[0] <= 16:
        rest[0] += 8  # CSL writes the seasons as months 13 to 16.
    # CSL has no year 0.
    iso_year = f"-{-year - 1:04}" if year < 0 else f"{year:04}"
    return "-".join([iso_year, *(f"{number:02}" for number in rest)])


def csl_date(date: Date) -> dict[str, Any]:
    """Convert a ``Date`` to a CSL JSON date object."""
    if date.literal:
        return {"literal": date.literal}
    points = [_parts(point) for point in (date, date.end) if point is not None]
    return {"date-parts": points, "circa": date.approximate or date.uncertain}


def _parts(date: Date) -> list[int]:
    if date.year is None:
        return [0]
    month = SEASONS.index(date.season) + 13 if date.season else date.month
    return [date.year - (date.year <= 0), *filter(None, (month, date.day))]
