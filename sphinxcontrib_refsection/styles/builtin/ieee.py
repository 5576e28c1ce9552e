"""The style of the Institute of Electrical and Electronics Engineers."""

from __future__ import annotations

import re
from typing import Any

from ...model.reference import Reference
from ...text.rich import EMPTY, Text, concat, emph, quote, without_end, wrap
from ..native.blocks import EntryParts, Layout

_NBSP = "\N{NO-BREAK SPACE}"

_FULL_STOP = re.compile(r"(?:[a-z]{5}|[\d)])\.\Z")
"""Matches a final full stop after a digit, a ")" or a word that is too long to be an
abbreviation."""
_MINOR_CONTRIBUTORS = ("commentator", "annotator", "introduction", "foreword", "afterword")


def article(e: EntryParts) -> Text:
    opening = e.commas(_opening(e), e.by("translator"), e.field("version"))
    source = _container_and_details(
        e,
        _title(e, "journaltitle"),
        _issue(e),
        _editors(e),
        e.after(e.options.bibeidpunct, e.field("eid")),
        e.pages(),
        e.words(None if str(e.text("issue"))[:1].isdigit() else e.field("issue"), e.date()),
        e.field("issuetitle"),
        e.field("note"),
    )
    return _with_ending(e, opening, source)


def periodical(e: EntryParts) -> Text:
    return _with_ending(e, _opening(e), _issue(e), e.date(), e.field("issuetitle"), e.field("note"))


def book(e: EntryParts) -> Text:
    names = _lead(e)
    series = e.parens(e.series()) if e.has("series") else EMPTY
    title = e.words(e.commas(_title(e, "maintitle"), _title(e, keep_case=True)), series)
    description = e.commas(
        names, title, e.field("language"), e.edition(), _contributors(e), e.field("volumes")
    )
    issued = e.sentences(description, e.imprint())
    place = (e.volume(), e.field("chapter"), e.pages(), e.field("pagetotal"))
    return _with_ending(e, issued, *place, e.field("note"))


def chapter(e: EntryParts) -> Text:
    opening = _opening(e)
    if parent := e.cited_parent():
        return e.commas(opening, e.words(e.term("in"), parent), e.pages())
    return _with_ending(
        e,
        opening,
        _in_book(e),
        _series(e),
        _contributors(e),
        e.edition(),
        EMPTY if e.has("maintitle") else e.volume(),
        e.field("volumes"),
        e.field("note"),
        e.imprint(),
        e.field("chapter"),
        e.pages(),
    )


def conference_paper(e: EntryParts) -> Text:
    if e.cited_parent():
        return chapter(e)
    opening = _opening(e)
    event = e.parens(e.commas(e.field("venue"), e.field("eventdate")))
    where = (_in_book(e), event) if e.has("booktitle") else (e.words(_presented_at(e), event),)
    source = _container_and_details(
        e,
        *where,
        _contributors(e),
        _series(e),
        e.field("note"),
        e.field("organization"),
        e.volume(),
        e.field("volumes"),
        e.imprint(),
        e.field("chapter"),
        e.pages(),
    )
    return _with_ending(e, opening, source)


def report(e: EntryParts) -> Text:
    return _with_ending(
        e,
        _opening(e),
        e.field("institution") or e.field("organization") or e.field("publisher"),
        e.field("location"),
        e.words(e.field("type"), e.field("number")),
        e.field("version"),
        e.date(),
        e.field("note"),
        e.field("chapter"),
        e.pages(),
        e.field("pagetotal"),
    )


def thesis(e: EntryParts) -> Text:
    return _with_ending(
        e,
        _opening(e),
        e.field("note"),
        e.field("type"),
        e.field("institution"),
        e.field("location"),
        e.date(),
        e.field("chapter"),
        e.pages(),
        e.field("pagetotal"),
    )


def patent(e: EntryParts) -> Text:
    number = e.words(e.field("type") or e.term("patent", capital=True), e.field("number"))
    holder = e.field("holder") or e.field("assignee")
    return _with_ending(e, _opening(e), holder, number, e.date(), e.field("note"))


def online(e: EntryParts) -> Text:
    names = _lead(e)
    title, version = _title(e), e.field("version")
    if not str(title).endswith(("?", "!")):
        version = e.finish(version)  # Keep "version" in lower case after a full stop.
    title = e.sentences(title, e.field("language"), _contributors(e), version, e.field("note"))
    eprint = e.field("eprint") if e.options.print_eprint else EMPTY
    site = e.commas(title, e.field("organization"))
    dated = e.sentences(names, site, eprint, e.parens(e.date()))
    address = _address(e) or (e.field("doi") if e.options.print_doi else EMPTY)
    address = e.sentences(e.leftovers(), address)
    source = e.commas(dated, address) if e.date() else e.sentences(dated, address)
    return e.commas(e.sentences(source, e.field("addendum")), e.field("pubstate"))


def misc(e: EntryParts) -> Text:
    return _with_ending(
        e,
        _opening(e),
        _contributors(e),
        e.field("howpublished"),
        e.field("type"),
        e.words(_presented_at(e), e.parens(e.commas(e.field("venue"), e.field("eventdate")))),
        e.edition(),
        e.field("version"),
        e.volume(),
        e.series(),
        e.field("note"),
        e.field("institution"),
        e.field("organization"),
        e.imprint(),
        e.field("pagetotal"),
    )


def _lead(e: EntryParts) -> Text:
    """Format the names that start the reference, with their role unless they are authors."""
    field = e.lead_field()
    if not field:
        return EMPTY
    role = e.term(e.role_term(field), capital=True) if field != "author" else ""
    names = e.opening(field, e.names(field, lead=not e.embedded))
    e.drop(field)
    return e.words(e.joined(e.options.author_type_delim, names, role), e.early_date())


def _opening(e: EntryParts) -> Text:
    keep_case = e.reference.base_type in ("collection", "proceedings", "periodical")
    return e.commas(_lead(e), _title(e, keep_case=keep_case), e.field("language"))


def _title(e: EntryParts, field: str = "title", keep_case: bool = False) -> Text:
    parts = [field, field.replace("title", "subtitle")]
    text = e.joined(e.options.subtitlepunct, *(e.text(part, keep_case) for part in parts))
    if _FULL_STOP.search(str(text)) and field != "journaltitle":
        # PubMed's titles end in a full stop, but here a comma follows.
        text = without_end(text, ".")
    text = e.linked(text) if field == "title" else text
    shown = e.format(field, text)
    shown = e.options.format_quotes(text) if concat(shown) == concat(quote(text)) else shown
    return e.commas(shown, e.field(f"{field}addon"))


def _in_book(e: EntryParts) -> Text:
    title = e.commas(_title(e, "maintitle"), _title(e, "booktitle"))
    return title and e.words(e.term("in"), title)


def _container_and_details(e: EntryParts, *pieces: Text) -> Text:
    """Join the name of a journal or proceedings, which is the first piece, and its details.

    The comma after the name is printed even if the name ends in a question mark.
    """
    return e.joined(", ", pieces[0], e.commas(*pieces[1:]))


def _presented_at(e: EntryParts) -> Text:
    return wrap(concat(e.term("presentedat"), " "), e.field("eventtitle"))


def _series(e: EntryParts) -> Text:
    return e.words(e.term("jourser") if e.has("series") else None, e.series())


def _has_numbered_issue(e: EntryParts) -> bool:
    """Check whether the entry has no ``number`` field, and its ``issue`` field holds a number.

    ``issue`` is meant for text such as "Spring", but many exporters put the issue number there.
    """
    return not e.has("number") and str(e.text("issue"))[:1].isdigit()


def _issue(e: EntryParts) -> Text:
    volume = e.shown_as("volume", concat(e.term("jourvol", capital=False), _NBSP, e.text("volume")))
    field = "issue" if _has_numbered_issue(e) else "number"
    number = e.shown_as(field, concat(e.term("number", capital=False), _NBSP, e.text(field)))
    if field == "number" and str(e.text("issue"))[:1].isdigit():
        # Beside a ``number``, a numeric ``issue`` counts the issues across all volumes.
        number = e.words(number, e.parens(e.field("issue")))
    return e.commas(e.field("series"), e.joined(e.options.volume_number_separator, volume, number))


def _editors(e: EntryParts) -> Text:
    names = e.names("editor")
    return names and e.joined(
        e.options.author_type_delim, names, e.term(e.role_term("editor"), capital=True)
    )


def _contributors(e: EntryParts) -> Text:
    others = (
        e.words(e.term(f"with{field}"), e.names(field))
        for field in _MINOR_CONTRIBUTORS
        if e.has(field)
    )
    return e.commas(_editors(e), e.by("translator"), *others)


def _address(e: EntryParts) -> Text:
    url = e.bare_url()
    if not url:
        return EMPTY
    available = concat(e.term("urlfrom", capital=True), e.locale.colon)
    visited = e.parens(wrap(concat(e.term("urlseen", capital=False), " "), e.field("urldate")))
    return e.sentences(e.brackets(e.term("online", capital=True)), e.words(available, url, visited))


def _with_ending(e: EntryParts, *pieces: Text) -> Text:
    """Join *pieces* with commas, and add the end of the reference: ISBN, DOI, URL and notes."""
    numbers = (e.standard_number(field) for field in ("isbn", "issn", "isrn"))
    doi = e.field("doi") if e.options.print_doi else EMPTY
    eprint = e.field("eprint") if e.options.print_eprint else EMPTY
    source = e.sentences(e.commas(*pieces, e.leftovers(), *numbers), doi, eprint, _address(e))
    return e.commas(source, e.field("addendum"), e.field("pubstate"))


_LAYOUTS: dict[str, Layout] = {
    "article": article,
    "periodical": periodical,
    "book": book,
    **dict.fromkeys(("inbook", "incollection"), chapter),
    "inproceedings": conference_paper,
    **dict.fromkeys(("report", "standard"), report),
    "thesis": thesis,
    "patent": patent,
    "online": online,
    "misc": misc,
}


def layout(e: EntryParts) -> Text:
    """Format an entry with this style's layout for its type.

    This one function serves all types, so a layout that a user sets for any type overrides it.
    """
    return e.by_type(_LAYOUTS)


_QUOTED = ("article", "inbook", "incollection", "inproceedings", "online", "patent", "report")


def title_format(text: Text, reference: Reference) -> Text:
    """Quote the title of a work such as an article or thesis. Put other titles in italics."""
    kind = reference.base_type
    return quote(text) if kind in (*_QUOTED, "thesis", "unpublished") else emph(text)


IEEE: dict[str, Any] = {
    "layouts": {"*": layout},
    "compact": True,
    "bracket_each": True,
    "max_names": {"cite": 3, "list": 6},
    # Of seven authors or more, IEEE's manual lists one, and biblatex-ieee three.
    "min_names": {"cite": 3, "list": 1},
    "given_initials": True,
    "use_translator": False,
    "format_family": "plain",
    "link_titles": False,
    "print_doi": True,
    "print_url": True,
    "print_isbn": True,
    "short_terms": True,
    "sentence_case": True,
    **dict.fromkeys(
        ("subtitlepunct", "comma", "author_type_delim", "bibeidpunct", "bibpagespunct"),
        (",", ",;:?!"),
    ),
    "volume_number_separator": ", ",
    "format_issuetitle": "plain",
    "punctuation_in_quotes": True,
    "field_formats": {"title": title_format, "shorttitle": "emph"},
    "term_formats": {"andothers": "emph"},
    "language_terms": {
        "en": {
            "june": ["June", "Jun."],
            "july": ["July", "Jul."],
            "september": ["September", "Sep."],
            "chapter": ["chapter", "ch."],
            "urlfrom": "available",
            "phdthesis": "Ph.D. dissertation",
            "mathesis": "M.S. thesis",
            "bathesis": "B.S. thesis",
            "techreport": "Tech. Rep.",
            "patent": "Patent",
            "patentus": "U.S. Patent",
            "patentde": "German Patent",
            "patenteu": "European Patent",
            "patentfr": "French Patent",
            "patentuk": "U.K. Patent",
        },
    },
}
