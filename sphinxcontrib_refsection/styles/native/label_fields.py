"""Chooses the entry, the names and the date that stand for a work in labels and in sorting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ...model.dates import Date
from ...model.reference import Find, Reference
from ..options import Options


def members(reference: Reference, find: Find) -> list[Reference]:
    """The works that a ``@set`` prints. Any other entry has none."""
    if reference.type != "set":
        return []
    found = map(find, reference.keys("entryset"))
    return [member for member in found if member and member.type != "set"]


def representative(reference: Reference, find: Find) -> Reference:
    """The entry that gives a work its names, date and title: for a set, its first member."""
    return next(iter(members(reference, find)), reference) if reference.type == "set" else reference


def may_lead(field: str, options: Options) -> bool:
    """Whether the style lets the names of this field open a reference."""
    return bool(getattr(options, f"use_{field}", True))


def label_name_field(reference: Reference, options: Options, short: bool = True) -> str:
    """The field whose names stand for the work, or ""."""
    for field in ("author", "editor", "translator"):
        if may_lead(field, options):
            if short and f"short{field}" in reference.fields:
                return f"short{field}"
            if reference.names(field):
                return field
    if "collaboration" in reference.fields and not options.biblatex_quirks:
        return "collaboration"
    return "key" if _key_stands_in(reference, options, short) else ""


def _key_stands_in(reference: Reference, options: Options, in_citation: bool) -> bool:
    """Tell whether BibTeX's ``key`` takes the place of the names that an entry lacks.

    A key that is part of the title is there for sorting, so a list with labels does not repeat it.
    """
    fields = reference.fields
    if "key" not in fields or options.biblatex_quirks or "label" in fields or "bibmark" in fields:
        return False
    if in_citation or options.cites_by_name:
        return True
    return reference.plain("key").casefold() not in reference.plain("title").casefold()


def label_date(reference: Reference) -> tuple[str, Date | None]:
    """The date that stands for the work, and the field that it is from."""
    for field in ("date", "eventdate", "origdate", "urldate"):
        date = reference.date(field)
        if date and (date.year is not None or date.literal or date.end):
            return field, date
    return "", None


def shared_parents(references: Iterable[Reference], find: Find) -> list[Reference]:
    """The entries that two or more of *references* point to, and that are not among them."""
    children = {reference.key: reference for reference in references}
    parents: dict[str, Reference] = {}
    counts: Counter[str] = Counter()
    for child in children.values():
        found = (find(key) for name in ("crossref", "xref") if (key := child.fields.get(name)))
        own = {parent.key: parent for parent in found if parent and parent.type != "xdata"}
        parents.update(own)
        counts.update(own.keys())
    return [parents[key] for key, count in counts.items() if count > 1 and key not in children]
