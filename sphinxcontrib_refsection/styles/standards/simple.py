"""OPmac-bib's plain style."""

from __future__ import annotations

from typing import Any

from ...text.rich import EMPTY, Text
from ..entry_parts import EntryParts
from .blocks import Layout, bare_url, by_type, cited_parent, page_range
from .opmac import OPMAC, TERMS
from .opmac_blocks import Work, thesis_type


def book(e: EntryParts) -> Text:
    w = Work(e)
    imprint = w.imprint(e.field("publisher"))
    return e.sentences(w.lead(), w.title(), w.edition(), imprint, _ending(w))


def article(e: EntryParts) -> Text:
    w = Work(e)
    issue = e.words(e.field("volume"), e.parens(e.field("number")))
    return e.sentences(
        w.lead(),
        w.title(),
        e.title("journaltitle"),
        e.commas(w.year(), issue, e.field("eid"), page_range(e)),
        w.doi() or _address(e),
        e.field("note"),
    )


def part(e: EntryParts) -> Text:
    w = Work(e)
    opening = e.sentences(w.lead(), w.title())
    if parent := cited_parent(e):
        return e.sentences(opening, e.in_(parent), page_range(e))
    return e.sentences(
        opening,
        e.in_(w.editors(), e.title("booktitle")),
        w.imprint(e.field("publisher")),
        e.text("chapter") or page_range(e),
        _ending(w),
    )


def thesis(e: EntryParts) -> Text:
    w = Work(e)
    return e.sentences(
        w.lead(),
        w.title(),
        e.commas(thesis_type(e), e.field("institution")),
        w.imprint(EMPTY),
        _ending(w),
    )


def misc(e: EntryParts) -> Text:
    w = Work(e)
    return e.sentences(
        w.lead(),
        w.title(),
        e.field("howpublished"),
        e.words(e.field("type"), e.field("number")),
        e.field("institution") or e.field("organization"),
        w.year(),
        _ending(w),
    )


def _address(e: EntryParts) -> Text:
    return bare_url(e) or (e.field("eprint") if e.options.print_eprint else EMPTY)


def _ending(w: Work) -> Text:
    return w.e.sentences(w.identifier("isbn"), _address(w.e) or w.doi(), w.e.field("note"))


_LAYOUTS: dict[str, Layout] = {
    "article": article,
    **dict.fromkeys(("book", "collection", "proceedings"), book),
    **dict.fromkeys(("inbook", "incollection", "inproceedings"), part),
    **dict.fromkeys(("thesis", "bachelorsthesis"), thesis),
    "misc": misc,
}


def layout(e: EntryParts) -> Text:
    return by_type(e, _LAYOUTS)


_EDITION = {"en": "edition", "cs": "vydání", "sk": "vydanie"}

SIMPLE: dict[str, Any] = {
    **OPMAC,
    "layouts": {"*": layout},
    "format_family": "plain",
    "language_terms": {code: {**terms, "edition": _EDITION[code]} for code, terms in TERMS.items()},
}
