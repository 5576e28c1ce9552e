"""Formats the details that locate a legal case, a statute or a document in an archive.

BibLaTeX has no layouts for these works, so the field names come from CSL and Better BibTeX.
"""

from __future__ import annotations

from ...model.schema import ARCHIVE_FIELDS, LEGAL_TYPES, SHELF_MARK_FIELDS, may_be_in_archive
from ...text.rich import EMPTY, Content, Text
from .blocks import EntryParts

_COURTS = ("court", "authority", "institution")
_REPORTERS = ("reporter", "journaltitle", "booktitle")


def take_whereabouts(e: EntryParts) -> Text:
    """Format the court, law reporter, legal code and archive of a work, where it has them.

    Their fields are dropped from the entry *e*, so that the layout does not print them again.
    """
    if not may_be_in_archive(e.reference.type):
        return EMPTY
    if e.reference.type in LEGAL_TYPES:
        source = e.commas(_court(e), _after_term(e, "number"), _reporter(e))
    elif e.reference.type == "misc" and _has_place_in_journal(e):
        # Exports for BibTeX make a case or statute a @misc, whose section is its chapter.
        source = e.commas(
            _take(e, "journaltitle"), *_take_formatted(e, "volume", "chapter", "pages")
        )
    else:
        source = EMPTY
    return e.sentences(source, _archive(e))


def _has_place_in_journal(e: EntryParts) -> bool:
    return _is_available(e, "journaltitle") and any(map(e.has, ("volume", "chapter", "pages")))


def _court(e: EntryParts) -> Text:
    court = _take(e, *_COURTS)
    return EMPTY if str(court) in map(str, e.reference.names("author")) else court


def _reporter(e: EntryParts) -> Text:
    """Format where a case or statute is published, as in "89 F.4th 1065" or "29 U.S.C. § 158".

    The page gets "p." unless it directly follows the volume and the reporter's name.
    """
    name, section = _take(e, *_REPORTERS), _after_term(e, "section")
    if not (name and e.has("volume")):
        return e.commas(e.words(name, section), *_take_formatted(e, "volume", "pages"))
    name = e.words(_take(e, "volume"), name)
    if section:
        return e.commas(e.words(name, section), *_take_formatted(e, "pages"))
    return e.words(name, _take(e, "pages", shown=e.ranges("pages")))


def _archive(e: EntryParts) -> Text:
    """Format the archive that holds a work and its shelf mark: "Harbour Archive, Hull, MS 12"."""
    archive = _take(e, *ARCHIVE_FIELDS)
    # A call number with no archive only says where the writer borrowed the work.
    shelf_mark = _take(e, *SHELF_MARK_FIELDS) or (archive and _take(e, "call-number", "number"))
    return e.commas(archive, _take(e, "archive-place"), _take(e, "archive_collection"), shelf_mark)


def _is_available(e: EntryParts, field: str) -> bool:
    """Check whether the entry has *field*, and ``additional_fields`` does not already print it."""
    return e.has(field) and field not in e.options.additional_fields


def _take(e: EntryParts, *fields: str, shown: Content = None) -> Text:
    """Return the text of the first of *fields* that the entry has, and drop that field.

    If *shown* is given, it is returned instead of the field's own text.
    """
    for field in fields:
        if _is_available(e, field):
            text = e.shown_as(field, shown or e.text(field))
            e.drop(field)
            return text
    return EMPTY


def _take_formatted(e: EntryParts, *fields: str) -> list[Text]:
    return [_take(e, field, shown=e.field(field)) for field in fields]


def _after_term(e: EntryParts, field: str) -> Text:
    """Return *field* after its term, as in "§ 158" or "no. 7", and drop the field.

    A value that does not start with a digit, such as "art. 5", gets no term.
    """
    text = e.text(field)
    if str(text)[:1].isdigit():
        text = e.wording.before(field, text, short=True)
    return _take(e, field, shown=text)
