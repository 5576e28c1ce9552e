"""OPmac-bib's plain style.

Unlike the original, it obeys the fields ``option`` and ``lang``, and requires the same fields as
``iso690``.
"""

from __future__ import annotations

from typing import Any

from ...text.rich import EMPTY, Text
from ..native.blocks import EntryParts, Layout
from .opmac import OPMAC, TERMS, OpmacEntry, patent_details, thesis_type


def book(e: EntryParts) -> Text:
    opmac = OpmacEntry(e)
    imprint = opmac.imprint(e.field("publisher"))
    return e.sentences(opmac.lead(), opmac.title(), opmac.edition(), imprint, _ending(opmac))


def article(e: EntryParts) -> Text:
    opmac = OpmacEntry(e)
    issue = e.joined(
        e.options.volume_number_separator, e.field("volume"), e.parens(e.field("number"))
    )
    return e.sentences(
        opmac.lead(),
        opmac.title(),
        e.title("journaltitle"),
        e.joined(
            e.options.bibpagespunct,
            e.joined(e.options.bibeidpunct, e.commas(opmac.year(), issue), e.field("eid")),
            e.page_range(),
        ),
        opmac.leftovers(),
        opmac.doi() or _address(e),
        e.field("note"),
    )


def part(e: EntryParts) -> Text:
    """Format a chapter of a book, or a paper in proceedings."""
    opmac = OpmacEntry(e)
    opening = e.sentences(opmac.lead(), opmac.title())
    if parent := e.cited_parent():
        return e.sentences(opening, e.in_(parent), e.page_range())
    return e.sentences(
        opening,
        e.in_(opmac.editors(), e.title("booktitle")),
        opmac.imprint(e.field("publisher")),
        e.text("chapter") or e.page_range(),
        _ending(opmac),
    )


def thesis(e: EntryParts) -> Text:
    opmac = OpmacEntry(e)
    return e.sentences(
        opmac.lead(),
        opmac.title(),
        e.commas(thesis_type(e), e.field("institution")),
        opmac.imprint(EMPTY),
        _ending(opmac),
    )


def misc(e: EntryParts) -> Text:
    opmac, is_patent = OpmacEntry(e), e.reference.type == "patent"
    return e.sentences(
        opmac.lead(),
        opmac.title(),
        e.field("howpublished"),
        patent_details(e) if is_patent else e.words(e.field("type"), e.field("number")),
        e.field("institution") or e.field("organization"),
        opmac.year(),
        _ending(opmac),
    )


def _address(e: EntryParts) -> Text:
    """Format the URL, or else the eprint, if the style prints it."""
    return e.bare_url() or (e.field("eprint") if e.options.print_eprint else EMPTY)


def _ending(opmac: OpmacEntry) -> Text:
    e = opmac.e
    return e.sentences(
        opmac.leftovers(), opmac.identifier("isbn"), _address(e) or opmac.doi(), e.field("note")
    )


_LAYOUTS: dict[str, Layout] = {
    "article": article,
    **dict.fromkeys(("book", "collection", "proceedings"), book),
    **dict.fromkeys(("inbook", "incollection", "inproceedings"), part),
    **dict.fromkeys(("thesis", "bachelorsthesis"), thesis),
    "misc": misc,
}


def layout(e: EntryParts) -> Text:
    """Format an entry with this style's layout for its type.

    This one function serves all types, so a layout that a user sets for any type overrides it.
    """
    return e.by_type(_LAYOUTS)


_EDITION = {"en": "edition", "cs": "vydání", "sk": "vydanie"}

SIMPLE: dict[str, Any] = {
    **OPMAC,
    "layouts": {"*": layout},
    "format_family": "plain",
    "volume_number_separator": " ",
    "language_terms": {code: {**terms, "edition": _EDITION[code]} for code, terms in TERMS.items()},
}
