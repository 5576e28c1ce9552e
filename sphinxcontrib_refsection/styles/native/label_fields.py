"""Chooses the entry, the names and the date that stand for a work in labels and in sorting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ...model.dates import Date
from ...model.reference import Find, Reference
from ..options import Options


def members(reference: Reference, find: Find) -> list[Reference]:
    """Return the works that a ``@set`` entry consists of, or an empty list for any other entry."""
    if reference.type != "set":
        return []
    candidates = map(find, reference.keys("entryset"))
    return [member for member in candidates if member and member.type != "set"]


def representative(reference: Reference, find: Find) -> Reference:
    """Return the entry that supplies a work's names, date and title.

    That is the work itself, except for a ``@set``, where it is the first member. BibLaTeX
    cites a set as "()" in author-year styles, which would leave nothing to click.
    """
    if reference.type != "set":
        return reference
    return next(iter(members(reference, find)), reference)


def may_lead(field: str, options: Options) -> bool:
    """Check whether the option ``use_<field>`` lets the names in *field* open a reference."""
    return bool(getattr(options, f"use_{field}", True))


def label_name_field(reference: Reference, options: Options, short: bool = True) -> str:
    """Return the name field that the work is cited and sorted by, or "" if there is none.

    With *short*, a field such as ``shortauthor`` is preferred to ``author``.
    """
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
    """Check whether to print BibTeX's field ``key`` in place of an entry's missing authors.

    A ``key`` that is part of the title is only there for sorting. A list with numeric or alphabetic
    labels does not print such a key, since it would repeat the title.
    """
    fields = reference.fields
    if "key" not in fields or options.biblatex_quirks or "label" in fields or "bibmark" in fields:
        return False
    if in_citation or options.cites_by_name:
        return True
    return reference.plain("key").casefold() not in reference.plain("title").casefold()


def label_date(reference: Reference) -> tuple[str, Date | None]:
    """Return the field and the value of the date that the work is cited by, or ``("", None)``."""
    for field in ("date", "eventdate", "origdate", "urldate"):
        date = reference.date(field)
        if date and (date.year is not None or date.literal or date.end):
            return field, date
    return "", None


def shared_parents(references: Iterable[Reference], find: Find) -> list[Reference]:
    """Return the entries that two or more of *references* name in ``crossref`` or ``xref``.

    Entries that are already among *references* are left out.
    """
    children = {reference.key: reference for reference in references}
    parents: dict[str, Reference] = {}
    counts: Counter[str] = Counter()
    for child in children.values():
        targets = (find(key) for name in ("crossref", "xref") if (key := child.fields.get(name)))
        own_parents = {
            parent.key: parent for parent in targets if parent and parent.type != "xdata"
        }
        parents.update(own_parents)
        counts.update(own_parents.keys())
    return [parents[key] for key, count in counts.items() if count > 1 and key not in children]
