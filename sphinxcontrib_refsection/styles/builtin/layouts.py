"""The default layout of each entry type, which follows BibLaTeX.

A layout is a function that formats one entry. It lists the parts of the reference in printed order.
"""

from __future__ import annotations

from ...text.rich import EMPTY, Text
from ..native.blocks import EntryParts, Layout

# Journals, and what appears in them


def article(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "translator"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.translators(),
        e.field("version"),
        _journal(e),
        e.standard_number("issn"),
        _ending(e),
    )


def _journal(e: EntryParts) -> Text:
    details = (e.issue(e.title("journaltitle")), e.contributors(), e.field("note"), e.pages())
    return e.in_(*details)


def periodical(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("editor", merge_roles=False),
        e.issue(e.title()),
        e.field("language"),
        e.editors(),
        e.field("note"),
        e.standard_number("issn"),
        _ending(e),
    )


# Works that are published as a whole


def book(e: EntryParts) -> Text:
    return e.sentences(e.lead("author", "editor", "translator"), _after_the_names(e))


def collection(e: EntryParts) -> Text:
    return e.sentences(_editors(e), _after_the_names(e))


def _editors(e: EntryParts) -> Text:
    """Format the names that start the reference of an edited volume, normally the editors.

    Such a volume should have no author. If it has one, citations use the author, so the reference
    starts with the author too. With ``biblatex_quirks`` the author is dropped.
    """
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
        _ending(e),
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
        _ending(e),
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
        _ending(e),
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
        _ending(e),
    )


# Works that appear in a book


def inbook(e: EntryParts) -> Text:
    return e.sentences(
        _opening_of_part(e), _cited_parent(e) or _book(e, e.book_author()), _ending(e)
    )


def incollection(e: EntryParts) -> Text:
    return e.sentences(_opening_of_part(e), _cited_parent(e) or _book(e), _ending(e))


def inproceedings(e: EntryParts) -> Text:
    return e.sentences(_opening_of_part(e), _cited_parent(e) or _proceedings(e), _ending(e))


def _opening_of_part(e: EntryParts) -> Text:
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
    """Format a citation of the ``crossref`` parent: "In: Gass and Cuoco (2000), pages 3–9".

    Return empty text unless the option ``crossref`` is "cite" and the parent can be cited.
    """
    if e.options.crossref != "cite":
        return EMPTY
    key = e.reference.fields.get("crossref", "")
    parent, citation = e.other(key), e.cite(key)
    if not parent or not citation:
        return EMPTY
    e.drop("volume")  # The volume belongs to the parent.
    own_date = e.letter or e.reference.date() != parent.reference.date()
    return e.in_(e.commas(citation, e.date() if own_date else EMPTY), e.chapter_and_pages())


# Works that an institution issues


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
        _ending(e),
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
        _ending(e),
    )


def patent(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.words(
            e.field("nationality"),
            e.field("type") or (e.term("patent") if e.has("nationality") else EMPTY),
            e.field("number"),
            e.parens(e.field("location")),
        ),
        e.field("holder") or e.field("assignee"),
        e.filing(),
        e.field("note"),
        e.date(),
        _ending(e),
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
        _ending(e),
    )


# Works that have no publisher in the usual sense


def _opening(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author", "editor", "translator"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.contributors(),
    )


def misc(e: EntryParts) -> Text:
    return e.sentences(
        _opening(e),
        e.field("howpublished"),
        e.field("type"),
        e.field("version"),
        e.field("note"),
        e.imprint("organization"),
        _ending(e),
    )


def online(e: EntryParts) -> Text:
    return e.sentences(
        _opening(e),
        e.field("version"),
        e.field("note"),
        e.field("organization"),
        e.date(),
        e.leftovers(),
        e.links(always_url=True),
        e.closing_notes(),
    )


def dataset(e: EntryParts) -> Text:
    return e.sentences(
        _opening(e),
        e.field("type"),
        e.field("edition"),
        e.field("version"),
        e.series(),
        e.field("note"),
        e.field("organization"),
        e.imprint(),
        _ending(e),
    )


def unpublished(e: EntryParts) -> Text:
    return e.sentences(
        e.lead("author"),
        e.title(),
        e.field("language"),
        e.by("author"),
        e.field("howpublished"),
        e.field("type"),
        e.event(),
        e.field("note"),
        e.commas(e.field("location"), e.date()),
        _ending(e),
    )


def _ending(e: EntryParts) -> Text:
    return e.sentences(e.leftovers(), e.links(), e.closing_notes())


# An entry type that is not listed here uses the layout of its base type.
LAYOUTS: dict[str, Layout] = {
    "article": article,
    "periodical": periodical,
    "book": book,
    "booklet": booklet,
    "collection": collection,
    "manual": manual,
    "proceedings": proceedings,
    "inbook": inbook,
    "incollection": incollection,
    "inproceedings": inproceedings,
    "patent": patent,
    "report": report,
    "standard": standard,
    "thesis": thesis,
    "dataset": dataset,
    "misc": misc,
    "online": online,
    "unpublished": unpublished,
}
