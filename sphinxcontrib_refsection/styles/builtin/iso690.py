"""ISO 690, as OPmac-bib prints it."""

from __future__ import annotations

from typing import Any

from ...text.rich import EMPTY, Text, concat, has_link
from ..native.blocks import EntryParts, Layout
from .opmac import OPMAC, TERMS, OpmacEntry, patent_details, thesis_type

_NBSP = "\N{NO-BREAK SPACE}"


def book(e: EntryParts) -> Text:
    opmac = OpmacEntry(e)
    return e.sentences(
        opmac.lead(),
        e.title("maintitle"),
        opmac.title(_medium(e)),
        opmac.edition(),
        opmac.with_macros("ednote"),
        _publication_details(opmac),
        e.field("series"),
        _ending(opmac),
    )


def article(e: EntryParts) -> Text:
    opmac = OpmacEntry(e)
    issue = e.commas(opmac.imprint(e.field("publisher"), month=True), _numbering(opmac))
    return e.sentences(
        opmac.lead(),
        opmac.title(),
        _with_medium(e, e.title("journaltitle") or e.title("issuetitle")),
        e.words(issue, opmac.cited_on()),
        _ending(opmac),
    )


def part(e: EntryParts) -> Text:
    """Format a chapter of a book, or a paper in proceedings."""
    opmac = OpmacEntry(e)
    if _has_source_in_ednote(e):
        return misc(e)
    opening = e.sentences(opmac.lead(), opmac.title())
    if parent := e.cited_parent():
        return e.sentences(opening, e.in_(parent), opmac.pages())
    return e.sentences(
        opening,
        e.in_(opmac.editors(), e.title("maintitle"), _with_medium(e, e.title("booktitle"))),
        opmac.edition(),
        opmac.with_macros("ednote"),
        _publication_details(opmac),
        opmac.other_pages(),
        e.field("series"),
        _ending(opmac),
    )


def _has_source_in_ednote(e: EntryParts) -> bool:
    """Check whether the entry is an ``@incollection`` whose ``ednote`` contains the book's title.

    OPmac-bib formats such an entry like a ``@misc``, with all publication details in ``ednote``.
    """
    if e.reference.type != "incollection" or not e.has("ednote"):
        return False
    return e.reference.plain("booktitle") in e.reference.fields["ednote"].replace("~", " ")


def patent(e: EntryParts) -> Text:
    opmac = OpmacEntry(e)
    opening = e.sentences(opmac.lead(), opmac.title(_medium(e)), opmac.with_macros("ednote"))
    return e.sentences(
        opening, patent_details(e), e.words(opmac.imprint(EMPTY), opmac.cited_on()), _ending(opmac)
    )


def thesis(e: EntryParts) -> Text:
    opmac = OpmacEntry(e)
    return e.sentences(
        opmac.lead(),
        opmac.title(_medium(e)),
        e.words(opmac.imprint(e.field("institution"), month=True), opmac.cited_on()),
        e.commas(thesis_type(e), opmac.with_macros("ednote")),
        _ending(opmac),
    )


def misc(e: EntryParts) -> Text:
    """Format an entry whose type has no layout of its own.

    As in OPmac-bib, ``ednote`` gives all the publication details. If the entry has no ``ednote``,
    the standard fields are printed.
    """
    opmac = OpmacEntry(e)
    opening = e.sentences(opmac.lead(), opmac.title(_medium(e)))
    if e.has("ednote"):
        return e.sentences(
            opening, e.words(opmac.with_macros("ednote"), opmac.cited_on()), _ending(opmac)
        )
    issuer = e.field("publisher") or e.field("institution") or e.field("organization")
    source = e.sentences(opening, opmac.edition(), e.field("version"), opmac.imprint(issuer))
    return e.sentences(
        e.words(source, opmac.cited_on()),
        e.words(e.field("type") or e.field("series"), e.field("number")),
        _ending(opmac),
    )


def _publication_details(opmac: OpmacEntry) -> Text:
    """Format the publication details: "Oslo: Heron, 2011. s. 3–9 [cit. 2011-08-29]"."""
    e = opmac.e
    imprint = opmac.imprint(e.field("publisher") or e.field("organization"))
    return e.words(e.sentences(imprint, opmac.with_macros("numbering")), opmac.cited_on())


def _medium(e: EntryParts) -> Text:
    """Return the work's medium from ``howpublished``, or else "online" for an ``@online`` entry.

    Return empty text if ``howpublished`` holds a URL, as it does in many older files.
    """
    medium = e.field("howpublished")
    if has_link(medium):
        return EMPTY
    return medium or (e.term("online", capital=False) if e.reference.type == "online" else EMPTY)


def _with_medium(e: EntryParts, title: Text) -> Text:
    return e.words(title, e.brackets(_medium(e)))


def _numbering(opmac: OpmacEntry) -> Text:
    """Format an article's ``numbering`` field, or else its volume, number and pages."""
    e, localised = opmac.e, opmac.localised
    if numbering := opmac.with_macros("numbering"):
        return numbering
    volume = e.shown_as(
        "volume", concat(localised.term("jourvol", capital=False), _NBSP, e.text("volume"))
    )
    number = e.shown_as(
        "number", concat(localised.term("number", capital=False), _NBSP, e.text("number"))
    )
    return concat(
        e.joined(e.options.volume_number_separator, volume, number or e.field("issue")),
        e.after(e.options.bibeidpunct, e.field("eid")),
        e.after(e.options.bibpagespunct, opmac.pages()),
    )


def _ending(opmac: OpmacEntry) -> Text:
    e = opmac.e
    howpublished = e.field("howpublished")
    return e.sentences(
        opmac.leftovers(),
        opmac.identifier("isbn"),
        opmac.identifier("issn"),
        opmac.available(opmac.doi()),
        e.field("eprint") if e.options.print_eprint else EMPTY,
        opmac.available(e.bare_url() or (howpublished if has_link(howpublished) else EMPTY)),
        e.field("note"),
        e.closing_notes(),
    )


_LAYOUTS: dict[str, Layout] = {
    "article": article,
    **dict.fromkeys(("book", "collection"), book),
    **dict.fromkeys(("inbook", "incollection", "inproceedings"), part),
    **dict.fromkeys(("thesis", "bachelorsthesis"), thesis),
    "patent": patent,
    "misc": misc,
}


def layout(e: EntryParts) -> Text:
    """Format an entry with this style's layout for its type.

    This one function serves all types, so a layout that a user sets for any type overrides it.
    """
    return e.by_type(_LAYOUTS)


NUMBERED: dict[str, Any] = {
    **OPMAC,
    "layouts": {"*": layout},
    "lead_name_format": "{family}, {given} {prefix}, {suffix}",
    "format_family": "upper",
    "language_terms": TERMS,
}
AUTHORYEAR = {**NUMBERED, "citation_style": "authoryear", "citation_separator": "; "}
