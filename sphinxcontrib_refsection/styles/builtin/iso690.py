"""ISO 690, as OPmac-bib prints it."""

from __future__ import annotations

from typing import Any

from ...text.rich import EMPTY, Text, concat, has_link
from ..native.blocks import EntryParts, Layout
from .opmac import OPMAC, TERMS, OpmacEntry, patent_details, thesis_type

_NBSP = "\N{NO-BREAK SPACE}"


def book(e: EntryParts) -> Text:
    w = OpmacEntry(e)
    return e.sentences(
        w.lead(),
        e.title("maintitle"),
        w.title(_medium(e)),
        w.edition(),
        w.with_macros("ednote"),
        _published(w),
        e.field("series"),
        _ending(w),
    )


def article(e: EntryParts) -> Text:
    w = OpmacEntry(e)
    issue = e.commas(w.imprint(e.field("publisher"), month=True), _numbering(w))
    return e.sentences(
        w.lead(),
        w.title(),
        _with_medium(e, e.title("journaltitle") or e.title("issuetitle")),
        e.words(issue, w.cited_on()),
        _ending(w),
    )


def part(e: EntryParts) -> Text:
    w = OpmacEntry(e)
    if _has_source_in_ednote(e):
        return misc(e)
    opening = e.sentences(w.lead(), w.title())
    if parent := e.cited_parent():
        return e.sentences(opening, e.in_(parent), w.pages())
    return e.sentences(
        opening,
        e.in_(w.editors(), e.title("maintitle"), _with_medium(e, e.title("booktitle"))),
        w.edition(),
        w.with_macros("ednote"),
        _published(w),
        w.other_pages(),
        e.field("series"),
        _ending(w),
    )


def _has_source_in_ednote(e: EntryParts) -> bool:
    """In OPmac-bib an ``@incollection`` is like a ``@misc``, whose ``ednote`` says everything."""
    if e.reference.type != "incollection" or not e.has("ednote"):
        return False
    return e.reference.plain("booktitle") in e.reference.fields["ednote"].replace("~", " ")


def patent(e: EntryParts) -> Text:
    w = OpmacEntry(e)
    opening = e.sentences(w.lead(), w.title(_medium(e)), w.with_macros("ednote"))
    return e.sentences(
        opening, patent_details(e), e.words(w.imprint(EMPTY), w.cited_on()), _ending(w)
    )


def thesis(e: EntryParts) -> Text:
    w = OpmacEntry(e)
    return e.sentences(
        w.lead(),
        w.title(_medium(e)),
        e.words(w.imprint(e.field("institution"), month=True), w.cited_on()),
        e.commas(thesis_type(e), w.with_macros("ednote")),
        _ending(w),
    )


def misc(e: EntryParts) -> Text:
    """OPmac-bib has ``ednote`` say everything. Without one, the usual fields are printed."""
    w = OpmacEntry(e)
    opening = e.sentences(w.lead(), w.title(_medium(e)))
    if e.has("ednote"):
        return e.sentences(opening, e.words(w.with_macros("ednote"), w.cited_on()), _ending(w))
    issuer = e.field("publisher") or e.field("institution") or e.field("organization")
    source = e.sentences(opening, w.edition(), e.field("version"), w.imprint(issuer))
    return e.sentences(
        e.words(source, w.cited_on()),
        e.words(e.field("type") or e.field("series"), e.field("number")),
        _ending(w),
    )


def _published(w: OpmacEntry) -> Text:
    """Oslo: Heron, 2011. s. 3–9 [cit. 2011-08-29]"""
    e = w.e
    imprint = w.imprint(e.field("publisher") or e.field("organization"))
    return e.words(e.sentences(imprint, w.with_macros("numbering")), w.cited_on())


def _medium(e: EntryParts) -> Text:
    """What ``howpublished`` says, unless it holds an address, as it does in many older files."""
    medium = e.field("howpublished")
    if has_link(medium):
        return EMPTY
    return medium or (e.term("online", capital=False) if e.reference.type == "online" else EMPTY)


def _with_medium(e: EntryParts, title: Text) -> Text:
    return e.words(title, e.brackets(_medium(e)))


def _numbering(w: OpmacEntry) -> Text:
    e, own = w.e, w.own
    if numbering := w.with_macros("numbering"):
        return numbering
    volume = e.shown_as(
        "volume", concat(own.term("jourvol", capital=False), _NBSP, e.text("volume"))
    )
    number = e.shown_as(
        "number", concat(own.term("number", capital=False), _NBSP, e.text("number"))
    )
    return concat(
        e.joined(e.options.volume_number_separator, volume, number or e.field("issue")),
        e.after(e.options.bibeidpunct, e.field("eid")),
        e.after(e.options.bibpagespunct, w.pages()),
    )


def _ending(w: OpmacEntry) -> Text:
    e = w.e
    how = e.field("howpublished")
    return e.sentences(
        w.leftovers(),
        w.identifier("isbn"),
        w.identifier("issn"),
        w.available(w.doi()),
        e.field("eprint") if e.options.print_eprint else EMPTY,
        w.available(e.bare_url() or (how if has_link(how) else EMPTY)),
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
    """The layout for ``*``, so that any layout of a user's wins over those above."""
    return e.by_type(_LAYOUTS)


NUMBERED: dict[str, Any] = {
    **OPMAC,
    "layouts": {"*": layout},
    "lead_name_format": "{family}, {given} {prefix}, {suffix}",
    "format_family": "upper",
    "language_terms": TERMS,
}
AUTHORYEAR = {**NUMBERED, "citation_style": "authoryear", "citation_separator": "; "}
