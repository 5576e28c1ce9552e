"""Works that appear in a book."""

from __future__ import annotations

from ...text.rich import EMPTY, Text
from ..entry_parts import EntryParts


def inbook(e: EntryParts) -> Text:
    return e.sentences(_opening(e), _cited_parent(e) or _book(e, e.book_author()), _ending(e))


def incollection(e: EntryParts) -> Text:
    return e.sentences(_opening(e), _cited_parent(e) or _book(e), _ending(e))


def inproceedings(e: EntryParts) -> Text:
    return e.sentences(_opening(e), _cited_parent(e) or _proceedings(e), _ending(e))


def _opening(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "translator"), e.title(), e.field("language"), e.by("author")
    )


def _book(e: EntryParts, author: Text = EMPTY) -> Text:
    return e.in_(
        author,
        e.volume_title("booktitle"),
        e.contributors(),
        e.field("edition"),
        e.volume(),
        e.field("volumes"),
        e.series(),
        e.field("note"),
        e.imprint(),
        e.chapter_and_pages(),
        e.standard_number("isbn"),
    )


def _proceedings(e: EntryParts) -> Text:
    return e.in_(
        e.volume_title("booktitle"),
        e.event(),
        e.contributors(),
        e.volume(),
        e.field("volumes"),
        e.series(),
        e.field("note"),
        e.field("organization"),
        e.imprint(),
        e.chapter_and_pages(),
        e.standard_number("isbn"),
    )


def _cited_parent(e: EntryParts) -> Text:
    """ "In: Gass and Cuoco (2000), pages 3–9", if the style cites parents."""
    if e.options.crossref != "cite":
        return EMPTY
    key = e.reference.fields.get("crossref", "")
    parent, citation = e.other(key), e.cite(key)
    if not parent or not citation:
        return EMPTY
    own_date = e.letter or e.reference.date() != parent.reference.date()
    return e.in_(e.commas(citation, e.date() if own_date else EMPTY), e.chapter_and_pages())


def _ending(e: EntryParts) -> Text:
    return e.sentences(e.links(), e.closing_notes())
