"""ISO 690, as OPmac-bib prints it."""

from __future__ import annotations

from typing import Any

from ...text.rich import EMPTY, Text, concat, spans
from ..entry_parts import EntryParts
from ..wording import NBSP
from .blocks import Layout, bare_url, by_type, cited_parent, styled
from .opmac import OPMAC, TERMS
from .opmac_blocks import Work, thesis_type


def book(e: EntryParts) -> Text:
    w = Work(e)
    return e.sentences(
        w.lead(),
        e.title("maintitle"),
        w.title(_medium(e)),
        w.edition(),
        w.with_macros("ednote"),
        e.words(w.imprint(e.field("publisher") or e.field("organization")), w.cited_on()),
        w.with_macros("numbering"),
        e.field("series"),
        _ending(w),
    )


def article(e: EntryParts) -> Text:
    w = Work(e)
    issue = e.commas(w.imprint(e.field("publisher"), month=True), _numbering(w))
    return e.sentences(
        w.lead(),
        w.title(),
        _with_medium(e, e.title("journaltitle") or e.title("issuetitle")),
        e.words(issue, w.cited_on()),
        _ending(w),
    )


def part(e: EntryParts) -> Text:
    w = Work(e)
    opening = e.sentences(w.lead(), w.title())
    if parent := cited_parent(e):
        return e.sentences(opening, e.in_(parent), w.pages())
    return e.sentences(
        opening,
        e.in_(w.editors(), e.title("maintitle"), _with_medium(e, e.title("booktitle"))),
        w.edition(),
        w.with_macros("ednote"),
        e.words(w.imprint(e.field("publisher") or e.field("organization")), w.cited_on()),
        w.with_macros("numbering"),
        EMPTY if "\\PP" in e.reference.fields.get("numbering", "") else w.pages(),
        e.field("series"),
        _ending(w),
    )


def thesis(e: EntryParts) -> Text:
    w = Work(e)
    return e.sentences(
        w.lead(),
        w.title(_medium(e)),
        e.words(w.imprint(e.field("institution"), month=True), w.cited_on()),
        e.commas(thesis_type(e), w.with_macros("ednote")),
        _ending(w),
    )


def misc(e: EntryParts) -> Text:
    """OPmac-bib has ``ednote`` say everything. Without one, the usual fields are printed."""
    w = Work(e)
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


def _medium(e: EntryParts) -> Text:
    """What ``howpublished`` says, unless it holds an address, as it does in many older files."""
    medium = e.field("howpublished")
    if any(spans(medium, "link")):
        return EMPTY
    return medium or (concat(e.wording.word("online")) if e.reference.type == "online" else EMPTY)


def _with_medium(e: EntryParts, title: Text) -> Text:
    return e.words(title, e.brackets(_medium(e)))


def _numbering(w: Work) -> Text:
    e, word = w.e, w.own.wording.word
    return w.with_macros("numbering") or e.commas(
        styled(e, "volume", concat(word("jourvol"), NBSP, e.text("volume"))),
        styled(e, "number", concat(word("number"), NBSP, e.text("number"))) or e.field("issue"),
        e.field("eid"),
        w.pages(),
    )


def _ending(w: Work) -> Text:
    e = w.e
    how = e.field("howpublished")
    return e.sentences(
        w.identifier("isbn"),
        w.identifier("issn"),
        w.available(w.doi()),
        e.field("eprint") if e.options.print_eprint else EMPTY,
        w.available(bare_url(e) or (how if any(spans(how, "link")) else EMPTY)),
        e.field("note"),
        e.closing_notes(),
    )


_LAYOUTS: dict[str, Layout] = {
    "article": article,
    **dict.fromkeys(("book", "collection"), book),
    **dict.fromkeys(("inbook", "incollection", "inproceedings"), part),
    **dict.fromkeys(("thesis", "bachelorsthesis"), thesis),
    "misc": misc,
}


def layout(e: EntryParts) -> Text:
    return by_type(e, _LAYOUTS)


NUMBERED: dict[str, Any] = {
    **OPMAC,
    "layouts": {"*": layout},
    "lead_name_format": "{family}, {given} {prefix}, {suffix}",
    "format_family": "upper",
    "language_terms": TERMS,
}
AUTHORYEAR = {**NUMBERED, "citation_style": "authoryear", "citation_separator": "; "}
