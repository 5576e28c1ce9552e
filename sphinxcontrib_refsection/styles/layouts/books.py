"""Works that are published as a whole."""

from __future__ import annotations

from ...text.rich import Text
from ..entry_parts import EntryParts


def book(e: EntryParts) -> Text:
    return e.sentences(e.lead("author", "editor", "translator"), _after_the_names(e))


def collection(e: EntryParts) -> Text:
    return e.sentences(_editors(e), _after_the_names(e))


def _editors(e: EntryParts) -> Text:
    """An edited volume should have no author. If it has, it is cited by that name."""
    if e.options.biblatex_quirks:
        e.drop("author")
    return e.lead("author", "editor")


def _after_the_names(e: EntryParts) -> Text:
    return e.sentences(
        e.volume_title(),
        e.field("language"),
        e.by("author"),
        e.contributors(),
        e.field("edition"),
        e.volume(),
        e.field("volumes"),
        e.series(),
        e.field("note"),
        e.imprint(),
        e.chapter_and_pages(),
        e.field("pagetotal"),
        e.standard_number("isbn"),
        e.links(),
        e.closing_notes(),
    )


def proceedings(e: EntryParts) -> Text:
    return e.sentences(
        _editors(e),
        e.volume_title(),
        e.field("language"),
        e.event(),
        e.contributors(),
        e.volume(),
        e.field("volumes"),
        e.series(),
        e.field("note"),
        e.field("organization"),
        e.imprint(),
        e.chapter_and_pages(),
        e.field("pagetotal"),
        e.standard_number("isbn"),
        e.links(),
        e.closing_notes(),
    )


def booklet(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "editor", "translator"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.contributors(),
        e.field("howpublished"),
        e.field("type"),
        e.field("note"),
        e.commas(e.field("location"), e.date()),
        e.chapter_and_pages(),
        e.field("pagetotal"),
        e.links(),
        e.closing_notes(),
    )


def manual(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "editor", merge_roles=False),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.editors(),
        e.field("edition"),
        e.series(),
        e.field("type"),
        e.field("version"),
        e.field("note"),
        e.field("organization"),
        e.imprint(),
        e.chapter_and_pages(),
        e.field("pagetotal"),
        e.standard_number("isbn"),
        e.links(),
        e.closing_notes(),
    )
