"""Puts the works of a list under the headings that ``:group-by:`` asks for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..locales.locale import find_locale
from ..model.dates import MONTHS
from ..model.field_values import FieldValue, field_value
from ..model.names import Names
from ..model.reference import Reference
from ..styles.protocol import Formatter
from ..text.case import capitalise

_NOT_YET_PUBLISHED = (
    "forthcoming",
    "inpreparation",
    "inpress",
    "submitted",
    "toappear",
    "accepted",
)


class Level(NamedTuple):
    """One of the fields that a list is grouped by."""

    field: str
    descending: bool


class Members(NamedTuple):
    """The works in one group of a list, and the headings printed just above them.

    There is one heading for each level of grouping. It is "" if that level continues from the
    previous group, or has no heading.
    """

    headings: tuple[str, ...]
    references: list[Reference]


def parse_levels(group_by: str) -> list[Level]:
    """Parse a ``:group-by:`` value such as ``-year, type`` into its levels, outermost first."""
    words = group_by.lower().replace(",", " ").split()
    return [Level(word.removeprefix("-"), word.startswith("-")) for word in words]


class Grouping:
    """The rules by which one list is split into groups."""

    def __init__(
        self, levels: Sequence[Level], is_sorted: bool, formatter: Formatter, language: str
    ) -> None:
        """Pass *is_sorted* if the list has a ``:sorting:``, which then orders the groups too."""
        self._levels = levels
        self._is_sorted = is_sorted
        self._formatter = formatter
        self._language = language

    def groups(self, references: Sequence[Reference], depth: int = 0) -> list[Members]:
        """Split works into groups, in printed order, using the levels from index *depth* on."""
        if depth == len(self._levels) or not references:
            return [Members((), list(references))]
        return [
            Members(("" if index else heading, *inner.headings), inner.references)
            for heading, members in self._split(references, self._levels[depth])
            for index, inner in enumerate(self.groups(members, depth + 1))
        ]

    def _split(
        self, references: Sequence[Reference], level: Level
    ) -> list[tuple[str, list[Reference]]]:
        """Split works by the field of one level. Return ``(heading, works)`` in printed order."""
        field = "year" if level.field == "date" else level.field
        groups: dict[str, list[Reference]] = {}
        values: dict[str, FieldValue] = {}
        for reference in references:
            value = _value(reference, field)
            heading = self._heading(field, value)
            groups.setdefault(heading, []).append(reference)
            values[heading] = value
        order = list(groups)
        if level.descending or not self._is_sorted:
            order.sort(
                key=lambda heading: self._rank(values[heading], heading), reverse=level.descending
            )
            order.sort(key=lambda heading: values[heading] is None)
        # Entries with no heading go first, or they would seem to belong to the group above them.
        return [(heading, groups[heading]) for heading in sorted(order, key=bool)]

    def _rank(self, value: FieldValue, heading: str) -> tuple[int, int | str]:
        """Return a group's sort key. Numbers sort by value, and people by family name."""
        if isinstance(value, str) and value.isdecimal() and len(value) < 19:
            value = int(value)
        if isinstance(value, int):
            return 0, value
        if isinstance(value, Names):
            heading = "  ".join(f"{name.family}  {name.given}" for name in value)
        return 1, find_locale(self._language).sort_key(heading)

    def _heading(self, field: str, value: FieldValue) -> str:
        """Return the translated heading for the works whose *field* has *value*, or "" for none."""
        term = self._formatter.term
        if value is None:
            return term("nodate") if field == "year" else ""
        if field in ("type", "entrytype"):
            return term(f"group_{value}") or str(value).capitalize()
        if field == "year" and isinstance(value, str):
            return term(value.replace(" ", "")) or capitalise(value)
        if field == "month" and isinstance(value, int):
            return term(MONTHS[value - 1].lower()) or str(value)
        return ", ".join(map(str, value)) if isinstance(value, Names) else str(value)


def _value(reference: Reference, field: str) -> FieldValue:
    """Return the value of *field* to group a work by.

    A year such as "in press" is returned as text, so that it sorts after all numeric years.
    """
    date = reference.date() if field == "year" else None
    if date and date.literal.lower().replace(" ", "") in _NOT_YET_PUBLISHED:
        return date.literal.lower()
    return field_value(reference, field)
