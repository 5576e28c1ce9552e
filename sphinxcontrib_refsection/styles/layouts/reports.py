"""Works that an institution issues."""

from __future__ import annotations

from ...text.rich import Text
from ..entry_parts import EntryParts


def report(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.words(e.field("type"), e.field("number")),
        e.field("version"),
        e.field("note"),
        e.imprint("institution"),
        e.chapter_and_pages(),
        e.field("pagetotal"),
        e.standard_number("isrn"),
        e.links(),
        e.closing_notes(),
    )


def thesis(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.field("note"),
        e.field("type"),
        e.imprint("institution"),
        e.chapter_and_pages(),
        e.field("pagetotal"),
        e.standard_number("isbn"),
        e.links(),
        e.closing_notes(),
    )


def patent(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.words(
            e.field("nationality"),
            e.field("type"),
            e.field("number"),
            e.parens(e.field("location")),
        ),
        e.field("holder") or e.field("assignee"),
        e.filing(),
        e.field("note"),
        e.date(),
        e.links(),
        e.closing_notes(),
    )


def standard(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "editor", "translator"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.contributors(),
        e.field("howpublished"),
        e.words(e.field("type"), e.field("number")),
        e.field("version") or e.format("version", e.text("revision")),
        e.field("note"),
        e.imprint(next(filter(e.has, ("organization", "institution")), "publisher")),
        e.links(),
        e.closing_notes(),
    )
