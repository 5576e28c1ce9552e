"""Works that have no publisher in the usual sense."""

from __future__ import annotations

from ...text.rich import Text
from ..entry_parts import EntryParts


def _opening(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "editor", "translator"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.contributors(),
    )


def misc(e: EntryParts) -> Text:
    return e.sentences(
        _opening(e),
        e.field("howpublished"),
        e.field("type"),
        e.field("version"),
        e.field("note"),
        e.imprint("organization"),
        e.links(),
        e.closing_notes(),
    )


def online(e: EntryParts) -> Text:
    return e.sentences(
        _opening(e),
        e.field("version"),
        e.field("note"),
        e.field("organization"),
        e.date(),
        e.links(always_url=True),
        e.closing_notes(),
    )


def dataset(e: EntryParts) -> Text:
    return e.sentences(
        _opening(e),
        e.field("type"),
        e.field("edition"),
        e.field("version"),
        e.series(),
        e.field("note"),
        e.field("organization"),
        e.imprint(),
        e.links(),
        e.closing_notes(),
    )


def unpublished(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.field("howpublished"),
        e.field("type"),
        e.event(),
        e.field("note"),
        e.commas(e.field("location"), e.date()),
        e.links(),
        e.closing_notes(),
    )
