"""Journals and what appears in them."""

from __future__ import annotations

from ...text.rich import Text
from ..entry_parts import EntryParts


def article(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "translator"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.translators(),
        e.field("version"),
        _journal(e),
        e.standard_number("issn"),
        e.links(),
        e.closing_notes(),
    )


def _journal(e: EntryParts) -> Text:
    details = (e.issue(e.title("journaltitle")), e.contributors(), e.field("note"), e.pages())
    return e.in_(*details)


def periodical(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("editor", merge_roles=False),
        e.issue(e.title()),
        e.field("language"),
        e.editors(),
        e.field("note"),
        e.standard_number("issn"),
        e.links(),
        e.closing_notes(),
    )
