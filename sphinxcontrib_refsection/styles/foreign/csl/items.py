"""Maps a work from our model to a CSL item.

The values of an item are plain strings or our rich text, so pandoc reads no LaTeX.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from ....csljson.dates import csl_date
from ....csljson.items import CslItem
from ....csljson.variables import DATES, NAMES, VARIABLES_OF_FIELDS, csl_type
from ....locales.locale import Locale
from ....locales.work_language import named_language
from ....model.dates import Date
from ....model.names import Name, Names, is_east_asian
from ....model.reference import FieldUse, Reference
from ....model.schema import (
    ARCHIVE_FIELDS,
    LEGAL_TYPES,
    LIST_FIELDS,
    SHELF_MARK_FIELDS,
    entry_type,
    may_be_in_archive,
)
from ....text.addresses import eprint_address, is_linkable, web_address
from ....text.case import capitalise, is_braced, sentence_case
from ....text.quotations import with_quotations
from ....text.rich import EMPTY, Text, cut, join, span, spans
from ...misplaced_fields import with_container, with_page_total
from ...native.page_ranges import without_repeat
from ..backend import PRINTED_NAME_FIELDS
from .file import CslFile

_PARTS_OF_BOOKS = ("chapter", "paper-conference", "entry-encyclopedia")
_IN_SERIES = ("book", *_PARTS_OF_BOOKS)
_ISSUERS = ("institution", "organization", "howpublished", "publisher")
_EDITORS = ("editor", "editora", "editorb", "editorc")
_LONG_VARIABLES = frozenset(("abstract", "annote", "keyword"))
"""These are seldom printed, so pandoc gets them only if the style uses them."""
_END_OF_SHORT_TITLE = re.compile(r":(?= )|(?<=\?)(?= )")


def csl_item(work: Reference, file: CslFile, locale: Locale, language: str) -> dict[str, Any]:
    """Convert a work to a CSL item (a dict of CSL variables) without an id.

    *language* is the language of the list, and *locale* supplies terms such as "PhD thesis". A work
    that was read from a CSL file keeps its variables, with their text as the file has it.
    """
    origin = work.origin()
    if isinstance(origin, CslItem):
        return _corrected(origin.as_shown(work), work, file)
    return _ItemBuilder(work, file, locale, language).build()


def _corrected(item: dict[str, Any], work: Reference, file: CslFile) -> dict[str, Any]:
    """Adjust an item from a CSL file where pandoc would misread or drop data, and return it."""
    if (language := named_language(work)).partition("-")[0] == "en":
        item["language"] = language
    for variable in item.keys() & NAMES:
        item[variable] = list(map(_joined_if_east_asian, item[variable]))
    is_numbered_article = item["type"] == "article-journal" and "number" in item
    if is_numbered_article and "number" not in file.bibliography.variables(item):
        item.setdefault("page", item["number"])
    return item


def _joined_if_east_asian(name: dict[str, Any]) -> dict[str, Any]:
    """Return an East Asian name as a single family name, and any other name unchanged.

    Otherwise pandoc would put a full stop after the given name.
    """
    whole = name.get("family", "") + "".join(name.get("given", "").split())
    return {"family": whole} if "literal" not in name and is_east_asian(whole) else name


class _ItemBuilder:
    """A builder of the CSL item for one work from a .bib file."""

    def __init__(self, work: Reference, file: CslFile, locale: Locale, language: str) -> None:
        work = with_container(work)
        counted = with_page_total(work)
        self._work = work if counted is work else counted.without(["pages"])
        self._file = file
        self._locale = locale
        self._language = named_language(work)
        self._is_english = (self._language or language).partition("-")[0] == "en"
        self._item: dict[str, Any] = {"type": csl_type(work)}

    def build(self) -> dict[str, Any]:
        """Build and return the CSL item.

        Variables that depend on what the style prints for the rest of the item are added last.
        """
        self._add_simple_fields()
        self._add_titles()
        self._add_numbers()
        self._add_archive()
        self._add_names()
        self._add_issuers()
        self._add_addresses()
        self._add_article_number()
        return self._item

    def _set(self, variable: str, value: object) -> None:
        """Set a variable of the item, unless *value* is empty."""
        if value:
            self._item[variable] = value

    def _is_printed(self, variable: str) -> bool:
        """Return whether the style's bibliography would print *variable* if the item had it."""
        return variable in self._file.bibliography.variables(self._item | {variable: True})

    def _set_if_printed(self, variable: str, value: object) -> None:
        """Set a variable if the item lacks it and the style would print it."""
        if value and variable not in self._item and self._is_printed(variable):
            self._item[variable] = value

    def _text(self, field: str) -> Text:
        """Return a field as rich text, empty if it is missing. List items are joined with "; "."""
        if field not in self._work.fields:
            return EMPTY
        if field not in LIST_FIELDS:
            return with_quotations(self._work.text(field), curly=True)
        items = list(self._work.items(field))
        if len(items) > 1 and str(items[-1]) == "others":
            return join(" ", join("; ", *items[:-1]), self._locale.term("andmore"))
        return with_quotations(join("; ", *items), curly=True)

    def _term(self, field: str) -> str:
        """Return the translation of a field whose value is a term such as ``phdthesis``, or ""."""
        return self._locale.term(self._work.plain(field))

    def _add_simple_fields(self) -> None:
        """Add the fields that map directly to a CSL variable, including the dates."""
        work = self._work
        for field in work.fields:
            variable = VARIABLES_OF_FIELDS.get(field)
            is_unused = variable in _LONG_VARIABLES and variable not in self._file.variables
            if variable and variable not in (*NAMES, *DATES) and not is_unused:
                self._set(variable, self._text(field))
        for field, variable in VARIABLES_OF_FIELDS.items():
            if variable in DATES and (date := work.date(field)):
                self._set(variable, _date(date))
        self._set("section", work.type in LEGAL_TYPES and self._text("section"))
        self._set("language", self._language)
        self._set("genre", capitalise(self._term("type")))
        self._set("status", self._term("pubstate"))
        self._set("note", _sentences(self._text("note"), self._text("addendum")))
        self._set("event", self._item.get("event-title"))  # Its name before CSL 1.0.2.

    # Titles

    def _cased(self, field: str) -> Text:
        """Return a title field in sentence case if the work is English, as CSL styles expect.

        A title that is wholly in braces stays as it is typed.
        """
        text = self._text(field)
        return sentence_case(text) if text and self._is_english and not is_braced(text) else text

    def _title(self, stem: str, is_name: bool = False) -> Text:
        """Return the fields ``{stem}title``, ``{stem}subtitle`` and ``{stem}titleaddon`` joined.

        With *is_name*, as for the name of a journal, the text is not put in sentence case.
        """
        read = self._text if is_name else self._cased
        title, subtitle = read(f"{stem}title"), read(f"{stem}subtitle")
        return _sentences(_sentences(title, subtitle, ":"), read(f"{stem}titleaddon"))

    def _add_titles(self) -> None:
        work, kind = self._work, self._item["type"]
        is_name = work.type in ("periodical", "proceedings", "mvproceedings")
        self._set("title", self._title("", is_name))
        self._set("title-short", self._short_title())
        self._set("original-title", self._cased("origtitle"))
        self._set("container-title", self._title("journal", is_name=True) or self._text("reporter"))
        if work.type == "periodical":
            self._item.pop("title-short", None)
            self._set("container-title", self._title("", is_name=True))
            self._set("container-title-short", self._text("shorttitle"))
            self._set("title", self._title("issue"))
            if "issuetitle" not in work.fields:
                self._item.pop("container-title", None)
        elif kind in _PARTS_OF_BOOKS:
            self._set("container-title", self._title("book", is_name=kind == "paper-conference"))
        elif kind != "book" or work.type == "bookinbook":  # A book's booktitle is its own.
            self._set_if_printed("container-title", self._title("book"))
        if "maintitle" in work.fields:
            self._add_main_title("container-title" if kind in _PARTS_OF_BOOKS else "title")

    def _add_main_title(self, variable: str) -> None:
        """Put ``maintitle``, the title of a multi-volume work, in *variable*.

        The single volume's title, which *variable* held, moves to ``volume-title``. If the style
        does not print that, both titles are joined in *variable*.
        """
        whole, volume = self._title("main"), self._item.get(variable, EMPTY)
        if volume == whole or self._is_printed("volume-title"):
            self._set("volume-title", volume != whole and volume)
            self._set(variable, whole)
            if variable == "title":
                self._item.pop("title-short", None)
        else:
            self._set(variable, _sentences(whole, volume))

    def _short_title(self) -> Text:
        """Return ``shorttitle``, or else the title without its subtitle.

        The result is empty if the title has nothing to cut off.
        """
        if "shorttitle" in self._work.fields:
            return self._cased("shorttitle")
        title = self._cased("title")
        if end := _END_OF_SHORT_TITLE.search(str(title)):
            return cut(title, end.start())[0]
        return (
            title if "subtitle" in self._work.fields or "titleaddon" in self._work.fields else EMPTY
        )

    # Numbers

    def _add_numbers(self) -> None:
        """Add the volume, the pages and ``number``, whose CSL variable depends on the type."""
        work, number = self._work, self._text("number")
        self._set("volume", join(".", self._text("volume"), self._text("part")))
        self._set("page", without_repeat(work.plain("pages")).replace("–", "-"))
        if (series := work.plain("series")).isdecimal() and len(series) < 9:
            self._set("collection-title", self._locale.series(int(series), False))
        if entry_type(work.type).is_serial:
            self._set("issue", join(", ", *dict.fromkeys((number, self._text("issue")))))
            self._set("collection-title", self._term("series"))
        elif self._item["type"] in _IN_SERIES and work.type != "manual":
            self._set("collection-number", number)
        else:
            self._set("number", number)

    def _add_article_number(self) -> None:
        """Add the article number as ``number`` if the style can print it, or else as ``page``."""
        number = self._work.plain("eid") or self._work.plain("articleno")
        if not number:
            return
        if "number" in self._item or not self._is_printed("number"):
            self._item["page"] = number
            return
        self._item["number"] = span("nocase", number)
        if self._item.get("page") == number:
            del self._item["page"]

    def _add_archive(self) -> None:
        """Add the archive that holds the work, and the work's shelf mark there.

        For a published work, only add the ``library`` field as its call number.
        """
        if not may_be_in_archive(self._work.type):
            self._set("call-number", self._text("library"))
            return
        self._set("archive", self._first_text(*ARCHIVE_FIELDS))
        for variable in ("archive-place", "archive_collection", "call-number"):
            self._set(variable, self._text(variable))
        shelf_mark = self._first_text(*SHELF_MARK_FIELDS)
        if "archive" in self._item and self._work.type not in LEGAL_TYPES:
            shelf_mark = shelf_mark or self._item.pop("number", EMPTY)
        self._set("archive_location", shelf_mark)

    def _first_text(self, *fields: str) -> Text:
        """Return the text of the first of *fields* that is not empty."""
        return next(filter(None, map(self._text, fields)), EMPTY)

    # People and institutions

    def _add_names(self) -> None:
        """Add the authors, editors and other names, each under the CSL variable for the role."""
        work = self._work
        fields = {field: VARIABLES_OF_FIELDS.get(field, field) for field in work.fields}
        people = {variable: field for field, variable in fields.items() if variable in NAMES}
        self._item |= dict.fromkeys(people, True)  # Each is replaced by its names below.
        for field in _EDITORS:
            role = work.plain(f"{field}type")
            if (
                field in work.fields
                and role in NAMES
                and role not in people
                and self._is_printed(role)
            ):
                if people.get("editor") == field:
                    del people["editor"], self._item["editor"]
                people[role], self._item[role] = field, True
        if not people.keys() & {"author", "editor"} and (owner := self._holder_field()):
            people["author"], self._item["author"] = owner, True
        for variable, field in people.items():
            abbreviates = self._file.bibliography.abbreviates(variable, self._item)
            self._item[variable] = self._names(work.names(field), abbreviates)

    def _holder_field(self) -> str:
        """Return the name of the field that has a patent's holders, or "" if there is none."""
        return next((field for field in ("holder", "assignee") if field in self._work.fields), "")

    def _names(self, names: Names, abbreviates: bool) -> list[dict[str, str]]:
        """Convert names to CSL. *abbreviates* says whether the style prints only initials."""
        use_prefix = self._work.options.get("useprefix", "false") != "false"
        people = [_name(name, name.uses_prefix(use_prefix), abbreviates) for name in names]
        return [*people, {"literal": "others"}] if names.others else people

    def _add_issuers(self) -> None:
        """Add the publisher or institution, a legal case's court, and a patent's jurisdiction."""
        work = self._work
        issuers = {field: self._text(field) for field in _ISSUERS}
        if _address_in(issuers["howpublished"]) == str(issuers["howpublished"]):
            del issuers["howpublished"]  # It is the work's URL.
        if self._item["type"] == "legal_case":
            self._set(
                "authority", self._first_text("court", "authority") or issuers.pop("institution")
            )
        self._item.pop("publisher", None)
        self._set("publisher", join("; ", *dict.fromkeys(issuers.values())))
        if self._item["type"] == "patent":
            places = (self._locale.term(str(place)) or place for place in work.items("location"))
            self._item.pop("publisher-place", None)
            self._set("jurisdiction", join("; ", *places))
            holders = work.names(self._holder_field())
            if "author" in work.fields and holders != work.names("author"):
                self._set_if_printed("publisher", ", ".join(map(str, holders)))

    # Addresses

    def _add_addresses(self) -> None:
        """Add the DOI and the URL, and make the item a preprint or a web page if that fits."""
        work, item = self._work, self._item
        archive, eprint = work.plain("eprinttype").lower(), work.verbatim("eprint")
        typed = self._text("howpublished")
        # If howpublished has a URL among other words, it is printed whole as the publisher.
        # The URL is only extracted from it if the style prints no publisher.
        address = _address_in(typed)
        in_text = address if address == str(typed) or not self._is_printed("publisher") else ""
        url = work.url or eprint_address(archive, eprint) or in_text
        self._set("DOI", work.doi)
        self._set("URL", re.sub(r"[\\{}\s]", lambda unsafe: quote(unsafe[0]), url))
        is_unpublished = item["type"] in ("document", "webpage", "manuscript", "article-journal")
        if archive == "arxiv" and eprint and is_unpublished and "container-title" not in item:
            self._make_preprint(re.sub("(?i)^arxiv:", "", eprint))
        elif item["type"] == "document" and url and not self._prints_an_address():
            page = self._file.bibliography.variables(item | {"type": "webpage"})
            keeps_date = "issued" in page or "issued" not in item
            if "URL" in page and (keeps_date or url == in_text):
                item["type"] = "webpage"

    def _prints_an_address(self) -> bool:
        """Return whether the style prints the item's URL or its DOI."""
        return bool({"URL", "DOI"} & self._file.bibliography.variables(self._item).keys())

    def _make_preprint(self, number: str) -> None:
        """Turn the item into an arXiv preprint with the identifier *number*."""
        item = self._item
        item["type"] = "article"
        item.setdefault("publisher", span("nocase", "arXiv"))
        names_archive = str(item["publisher"]) == "arXiv" and self._is_printed("publisher")
        item.setdefault("number", span("nocase", number if names_archive else f"arXiv:{number}"))


def _sentences(first: Text, second: Text, mark: str = ".") -> Text:
    """Join two texts with *mark* and a space, or only a space if *first* ends in punctuation."""
    return join(" " if str(first).endswith(tuple(".?!:;")) else f"{mark} ", first, second)


def _address_in(text: Text) -> str:
    """Return the URL that *text* consists of, or else the first URL that it links to, or ""."""
    typed = str(text)
    if " " not in typed and is_linkable(typed):
        return web_address(typed)
    return next((link.value for link in spans(text, "link")), "")


def _date(date: Date) -> dict[str, Any]:
    """Convert a date to CSL. Free text such as "May/June 2011" is reduced to its year."""
    if date.is_loose():
        return csl_date(Date(date.year))
    if date.year is None and not date.literal:
        return csl_date(date.end) if date.end else {}
    return csl_date(date)


def _name(name: Name, use_prefix: bool, abbreviates: bool) -> dict[str, str]:
    """Convert a name to a dict of CSL name parts.

    *use_prefix* keeps a particle such as "van" with the family name. *abbreviates* says whether the
    style prints only initials, in which case custom initials such as "Th." are passed on.
    """
    name = name.as_printed()
    if name.is_organisation:
        return {"literal": name.family}
    # Without the quotation marks, pandoc would look for a particle in the family name.
    is_quoted = name.family[:1].islower() and not (name.prefix and use_prefix)
    parts = {
        "family": f'"{name.family}"' if is_quoted else name.family,
        "given": name.given_initials if abbreviates and _has_own_initials(name) else name.given,
        "non-dropping-particle" if use_prefix else "dropping-particle": name.prefix,
        "suffix": name.suffix,
    }
    return {part: words for part, words in parts.items() if words}


def _has_own_initials(name: Name) -> bool:
    """Return whether a name has custom initials such as "Th.", and not just first letters."""
    first_letters = [word[0] for word in re.findall(r"\w[\w’']*", name.given)]
    return re.findall(r"\w+", name.given_initials) != first_letters


def fields_shown(work: Reference, printed: Text, file: CslFile) -> Iterator[FieldUse]:
    """Yield the name fields and the fields with LaTeX that appear in a work's *printed* text.

    Errors are reported only for fields that are printed. pandoc does not say which fields it used,
    so *printed* is searched for the start of each field.
    """
    shown = str(printed).casefold()
    for field, raw in work.fields.items():
        if field in PRINTED_NAME_FIELDS:
            if any(name.family.casefold() in shown for name in work.names(field)[:1]):
                yield field, "names"
        elif ("\\" in raw or "$" in raw) and _may_be_printed(field, file):
            start = re.split("[‘’“”]", work.plain(field).casefold().lstrip("‘“"))[0]
            if start[:30] in shown:
                yield field, "text"


def _may_be_printed(field: str, file: CslFile) -> bool:
    """Return whether the style could print a BibTeX field, through any CSL variable."""
    if field in VARIABLES_OF_FIELDS:
        return VARIABLES_OF_FIELDS[field] in file.variables
    is_title = "title" in field and not field.startswith(("sort", "index"))
    return is_title or field in (*_ISSUERS, "addendum", "eid", "issue", "number", "part")
