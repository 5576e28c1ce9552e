"""Tables of the known entry types and fields, under their BibLaTeX names.

An unknown type is still read, and printed like ``misc``. An unknown field is read as text.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Literal, NamedTuple


class EntryType(NamedTuple):
    """The properties of an entry type, such as ``article``."""

    name: str
    kind_of: str = ""
    """The more general type. A type with no layout uses that of its most general type."""
    bibtex: str = ""
    """The nearest type that BibTeX styles know, if it differs from that of ``kind_of``."""
    part_of: tuple[str, ...] = ()
    """The types of work that can contain this type, as a periodical contains an article."""
    title_becomes: str = ""
    """The prefix of the field that children inherit the title as: "book", "main" or "journal"."""
    title_font: Literal["emph", "quoted", "plain"] = "emph"
    is_serial: bool = False
    """Whether ``volume`` and ``series`` refer to a journal."""


class OtherName(NamedTuple):
    """An alias for an entry type, such as ``phdthesis`` for ``thesis``."""

    stands_for: str
    implied_type: str = ""
    """The default value of the ``type`` field for entries that use the alias."""


class Field(NamedTuple):
    """The properties of a known field, such as ``author``."""

    name: str
    holds: Literal["text", "names", "organisation", "list", "date", "verbatim"] = "text"
    bibtex: str = ""
    """BibTeX's name for the field, which is accepted as an alias."""
    inherited: bool = True
    """Whether an entry inherits the field from its ``crossref`` parent."""
    public: bool = True
    """Whether the field is included in the BibTeX that readers can copy."""


_BOOKS = ("book", "mvbook")
_SERIES = ("mvcollection", "mvreference")
_COLLECTIONS = ("collection", "reference", *_SERIES)

_TYPE_ROWS = (
    # Journals
    EntryType("periodical", bibtex="misc", title_becomes="journal", is_serial=True),
    EntryType("article", part_of=("periodical",), title_font="quoted", is_serial=True),
    EntryType("review", kind_of="article"),
    EntryType("suppperiodical", kind_of="article", part_of=("periodical",), title_font="plain"),
    # Books
    EntryType("mvbook", kind_of="book", title_becomes="main"),
    EntryType("book", part_of=("mvbook",), title_becomes="book"),
    EntryType("inbook", part_of=_BOOKS, title_font="quoted"),
    EntryType("bookinbook", kind_of="inbook", part_of=_BOOKS),
    EntryType("suppbook", kind_of="inbook", part_of=_BOOKS, title_font="plain"),
    EntryType("booklet"),
    EntryType("manual"),
    # Edited books
    EntryType("mvcollection", kind_of="collection", title_becomes="main"),
    EntryType("collection", bibtex="book", part_of=_SERIES, title_becomes="book"),
    EntryType("incollection", part_of=_COLLECTIONS, title_font="quoted"),
    EntryType("suppcollection", kind_of="incollection", part_of=_COLLECTIONS, title_font="plain"),
    EntryType("mvreference", kind_of="reference", title_becomes="main"),
    EntryType("reference", kind_of="collection", part_of=_SERIES, title_becomes="book"),
    EntryType("inreference", kind_of="incollection", part_of=_COLLECTIONS),
    # Conferences
    EntryType("mvproceedings", kind_of="proceedings", title_becomes="main"),
    EntryType("proceedings", part_of=("mvproceedings",), title_becomes="book"),
    EntryType("inproceedings", part_of=("proceedings", "mvproceedings"), title_font="quoted"),
    # Works that an institution issues
    EntryType("patent", bibtex="misc", title_font="quoted"),
    EntryType("report", bibtex="techreport"),
    EntryType("standard"),
    EntryType("thesis", bibtex="phdthesis", title_font="quoted"),
    # The rest
    EntryType("dataset", bibtex="misc"),
    EntryType("misc"),
    EntryType("online", bibtex="misc"),
    EntryType("software", kind_of="misc"),
    EntryType("unpublished", title_font="quoted"),
)

TYPE_ALIASES = {
    "conference": OtherName("inproceedings"),
    "electronic": OtherName("online"),
    "mastersthesis": OtherName("thesis", "mathesis"),
    "masterthesis": OtherName("thesis", "mathesis"),
    "phdthesis": OtherName("thesis", "phdthesis"),
    "techreport": OtherName("report", "techreport"),
    "www": OtherName("online"),
}

_FIELD_ROWS = (
    # People
    Field("afterword", "names"),
    Field("annotator", "names"),
    Field("assignee", "organisation"),
    Field("author", "names"),
    Field("bookauthor", "names"),
    Field("collaboration", "organisation"),
    Field("commentator", "names"),
    Field("editor", "names"),
    Field("editora", "names"),
    Field("editorb", "names"),
    Field("editorc", "names"),
    Field("foreword", "names"),
    Field("holder", "names"),
    Field("introduction", "names"),
    Field("namea", "names", public=False),
    Field("nameb", "names", public=False),
    Field("namec", "names", public=False),
    Field("shortauthor", "names"),
    Field("shorteditor", "names"),
    Field("sortname", "names"),
    Field("translator", "names"),
    # Titles
    Field("booksubtitle"),
    Field("booktitle"),
    Field("booktitleaddon"),
    Field("eventtitle"),
    Field("eventtitleaddon"),
    Field("issuesubtitle"),
    Field("issuetitle"),
    Field("issuetitleaddon"),
    Field("journalsubtitle"),
    Field("journaltitle", bibtex="journal"),
    Field("journaltitleaddon"),
    Field("mainsubtitle"),
    Field("maintitle"),
    Field("maintitleaddon"),
    Field("origtitle"),
    Field("reprinttitle"),
    Field("series"),
    Field("shortjournal"),
    Field("shortseries"),
    Field("shorttitle"),
    Field("subtitle"),
    Field("title"),
    Field("titleaddon"),
    # Dates
    Field("date", "date"),
    Field("day"),
    Field("eventdate", "date"),
    Field("month"),
    Field("origdate", "date"),
    Field("urldate", "date"),
    Field("year"),
    # Lists
    Field("institution", "list", bibtex="school"),
    Field("language", "list"),
    Field("location", "list", bibtex="address"),
    Field("organization", "list"),
    Field("origlocation", "list"),
    Field("origpublisher", "list"),
    Field("publisher", "list"),
    # Further details
    Field("abstract"),
    Field("addendum"),
    Field("annotation", bibtex="annote", public=False),
    Field("authortype"),
    Field("bookpagination"),
    Field("chapter"),
    Field("city"),
    Field("country"),
    Field("edition"),
    Field("editoratype"),
    Field("editorbtype"),
    Field("editorctype"),
    Field("editortype"),
    Field("entrysubtype", inherited=False),
    Field("gender"),
    Field("howpublished"),
    Field("issue"),
    Field("keywords"),
    Field("langid", bibtex="hyphenation"),
    Field("langidopts"),
    Field("library"),
    Field("nameaddon"),
    Field("note"),
    Field("number"),
    Field("origlanguage"),
    Field("pages"),
    Field("pagetotal"),
    Field("pagination"),
    Field("part"),
    Field("pubstate"),
    Field("type"),
    Field("venue"),
    Field("version"),
    Field("volume"),
    Field("volumes"),
    # Addresses and files
    Field("doi", "verbatim"),
    Field("eprint", "verbatim"),
    Field("file", "verbatim", bibtex="pdf", public=False),
    Field("url", "verbatim"),
    Field("verba", "verbatim", public=False),
    Field("verbb", "verbatim", public=False),
    Field("verbc", "verbatim", public=False),
    # Identifiers
    Field("articleno"),
    Field("arxiv"),
    Field("arxivid"),
    Field("bibcode"),
    Field("coden"),
    Field("eid"),
    Field("eissn"),
    Field("eprintclass", bibtex="primaryclass"),
    Field("eprinttype", bibtex="archiveprefix"),
    Field("hal_id"),
    Field("isan"),
    Field("isbn"),
    Field("isbn-10"),
    Field("isbn-13"),
    Field("ismn"),
    Field("isrn"),
    Field("issn"),
    Field("issn-l"),
    Field("iswc"),
    Field("jstor"),
    Field("lccn"),
    Field("mrnumber"),
    Field("oclc"),
    Field("pmc"),
    Field("pmcid"),
    Field("pmid"),
    Field("swhid"),
    Field("urn"),
    Field("zbl"),
    Field("zblnumber"),
    # Labels, order and options
    Field("bibmark", inherited=False, public=False),
    Field("execute", inherited=False, public=False),
    Field("indexsorttitle"),
    Field("indextitle"),
    Field("key", inherited=False),
    Field("label", inherited=False),
    Field("options", inherited=False),
    Field("presort", inherited=False),
    Field("shorthand", inherited=False),
    Field("shorthandintro", inherited=False),
    Field("sortkey", inherited=False),
    Field("sortshorthand"),
    Field("sorttitle"),
    Field("sortyear"),
    # Other entries
    Field("crossref", inherited=False, public=False),
    Field("entryset", inherited=False),
    Field("ids", inherited=False, public=False),
    Field("related", inherited=False),
    Field("relatedoptions", inherited=False),
    Field("relatedstring", inherited=False),
    Field("relatedtype", inherited=False),
    Field("xdata", inherited=False, public=False),
    Field("xref", inherited=False, public=False),
)

ENTRY_TYPES = {row.name: row for row in _TYPE_ROWS}
FIELDS = {name: row for row in _FIELD_ROWS for name in (row.name, row.bibtex) if name}
"""The known fields, by both their BibLaTeX and their BibTeX names."""
FIELD_ALIASES = {row.bibtex: row.name for row in _FIELD_ROWS if row.bibtex}
NAME_FIELDS = frozenset(
    name for name, row in FIELDS.items() if row.holds in ("names", "organisation")
)
ORGANISATION_FIELDS = frozenset(
    ("key", *(name for name, row in FIELDS.items() if row.holds == "organisation"))
)
"""The fields that are read as a single name, never split into several names or into parts."""
LIST_FIELDS = frozenset(name for name, row in FIELDS.items() if row.holds == "list")
VERBATIM_FIELDS = frozenset(name for name, row in FIELDS.items() if row.holds == "verbatim")

LEGAL_TYPES = ("jurisdiction", "legal", "legislation")
ARCHIVE_FIELDS = ("archive", "library")
SHELF_MARK_FIELDS = ("archive_location", "shelfmark")


@lru_cache(maxsize=4096)
def usual_name(field: str) -> str:
    """Return BibLaTeX's name for a field, in lower case: ``journaltitle`` for ``Journal``."""
    return FIELD_ALIASES.get(field.lower(), field.lower())


def entry_type(name: str) -> EntryType:
    """Return the properties of an entry type. An unknown type counts as a kind of ``misc``."""
    return ENTRY_TYPES.get(name) or EntryType(name, kind_of="misc")


@lru_cache(maxsize=256)
def may_be_in_archive(name: str) -> bool:
    """Tell whether a reader needs the archive to find a work of this type.

    For a published work, Zotero's field of that name holds a database such as JSTOR.
    """
    return name != "software" and lineage(name)[-1].name in ("misc", "unpublished")


def lineage(name: str) -> list[EntryType]:
    """Return an entry type followed by its more general types: ``review``, then ``article``."""
    row = entry_type(name)
    return [row, *lineage(row.kind_of)] if row.kind_of else [row]
