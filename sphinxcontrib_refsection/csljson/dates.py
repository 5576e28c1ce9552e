"""CSL's ways to write a date, to ISO 8601-2 and back."""

from __future__ import annotations

import re
from typing import Any

from ..model.dates import SEASONS, Date, iso_date

_NUMBER = re.compile(r"-?[0-9]{1,4}")
_KEYS = {"date-parts", "literal", "raw", "edtf", "season", "circa"}
_SEASONS = {str(n): n + 20 for n in range(1, 5)} | {s: n for n, s in enumerate(SEASONS, 21)}


def date_text(value: Any) -> str:
    """Return a date as the model's date fields have it, or raise ``ValueError``."""
    if isinstance(value, str):
        return value
    if isinstance(value, dict) and "year" in value:
        value = [value]
    if isinstance(value, list) and value and all(isinstance(one, dict) for one in value):
        # pandoc's and Better BibTeX's YAML.
        points = [[one.get(part) for part in ("year", "month", "day")] for one in value]
        value = {**value[0], "date-parts": points}
    if not isinstance(value, dict):
        raise ValueError
    points = value.get("date-parts") or []
    if not isinstance(points, list) or not all(isinstance(one, list) for one in points):
        raise ValueError
    season = str(value.get("season") or "")
    written = [_point(one, _SEASONS.get(season.lower())) for one in points]
    if value.get("literal") or not any(written):
        return _typed_date(value)
    written[0] += "~" * (value.get("circa") not in (None, False, "", "0", "false"))
    if not iso_date(text := "/".join(written)):
        raise ValueError
    return text


def _typed_date(value: dict[str, Any]) -> str:
    """Return a date that is given as text. Quotation marks keep a literal one from being parsed."""
    text = value.get("literal") or value.get("raw") or value.get("edtf") or ""
    if not isinstance(text, str) or not (text or value.keys() & _KEYS):
        raise ValueError
    text = text.strip()
    return f'"{text}"' if value.get("literal") and iso_date(text) and not text.isdigit() else text


def _point(parts: list[Any], season: int | None) -> str:
    typed = [str(part).strip() for part in parts if part]
    if not all(map(_NUMBER.fullmatch, typed)):
        raise ValueError
    year, *rest = list(map(int, typed)) or [0]
    if not year:
        return ""
    rest = list(filter(None, rest)) or ([season] if season else [])
    if rest and 13 <= rest[0] <= 16:
        rest[0] += 8
    # CSL has no year 0.
    return "-".join([f"-{-year - 1:04}" if year < 0 else f"{year:04}", *(f"{n:02}" for n in rest)])


def csl_date(date: Date) -> dict[str, Any]:
    """A date as CSL has it."""
    if date.literal:
        return {"literal": date.literal}
    points = [_parts(one) for one in (date, date.end) if one is not None]
    return {"date-parts": points, "circa": date.approximate or date.uncertain}


def _parts(date: Date) -> list[int]:
    if date.year is None:
        return [0]
    month = SEASONS.index(date.season) + 13 if date.season else date.month
    return [date.year - (date.year <= 0), *filter(None, (month, date.day))]
