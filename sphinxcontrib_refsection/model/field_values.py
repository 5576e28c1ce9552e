"""Field values for filtering, sorting and grouping, including derived ones such as ``year``."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from .names import Names
from .reference import Reference
from .schema import FIELDS, NAME_FIELDS

FieldValue: TypeAlias = int | str | Names | None


def _name_type(reference: Reference) -> str | None:
    return next((field for field in ("author", "editor") if field in reference.fields), None)


def _names(reference: Reference) -> Names:
    return reference.names(_name_type(reference) or "author")


def _date_part(part: str) -> Callable[[Reference], int | None]:
    return lambda reference: getattr(reference.date(), part, None)


DERIVED_FIELDS: dict[str, Callable[[Reference], FieldValue]] = {
    "key": lambda reference: reference.key,
    "type": lambda reference: reference.type,
    "entrytype": lambda reference: reference.raw_type,
    "source": lambda reference: reference.source,
    "year": _date_part("year"),
    "month": _date_part("month"),
    "day": _date_part("day"),
    "name": lambda reference: _names(reference) or None,
    "nametype": _name_type,
    "namenumber": lambda reference: len(_names(reference)),
    "authornumber": lambda reference: len(reference.names("author")),
    "editornumber": lambda reference: len(reference.names("editor")),
}


def field_value(reference: Reference, name: str) -> FieldValue:
    """Return a field as a number, plain text or names, or ``None`` if the entry lacks it.

    The name ``type`` gives BibLaTeX's name for the entry type, and ``entrytype`` gives the type as
    written in the file.
    """
    name = name.lower()
    if name in DERIVED_FIELDS:
        return DERIVED_FIELDS[name](reference)
    if name in NAME_FIELDS:
        return reference.names(name) or None
    return reference.plain(name) or None


KNOWN_FIELDS = frozenset((*FIELDS, *DERIVED_FIELDS))
"""The field names that are valid in filters, sorting and grouping even if no entry has them."""
