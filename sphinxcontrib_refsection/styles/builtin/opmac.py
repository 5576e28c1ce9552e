"""The options, terms and building blocks that the OPmac-bib styles, iso690 and simple, share."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from ...model.dates import parse_date
from ...text.rich import EMPTY, Content, Text, concat, link, wrap
from ..native.blocks import EntryParts

_NBSP = "\N{NO-BREAK SPACE}"


_BOOK = ["author/editor", "title", "address/location", "publisher", "year", "isbn"]
_PART = ["author", "title", "booktitle", "address/location", "publisher", "year"]
_THESIS = ["author", "title", "address/location", "school/institution", "year"]
_OTHERS = ("booklet", "manual", "proceedings", "report", "unpublished")

OPMAC: dict[str, Any] = {
    "opmac_options": "",
    "author_year_separator": ", ",
    "shortest_range": 2,
    "max_names": {"cite": 1, "sort": 1},
    "forms": {"p": {"et_al_text": ""}, "n": {"et_al_text": ""}},
    "maxalphanames": 1,
    "labelalpha": 2,
    "labelalphaothers": "",
    "name_format": "{given} {prefix} {family}, {suffix}",
    "use_translator": False,
    "link_titles": False,
    "print_doi": True,
    "print_url": True,
    "print_isbn": True,
    "short_terms": True,
    "month_format": "long",
    "subtitlepunct": (":", ",;:?!"),
    "format_quotes": "plain",
    "volume_number_separator": ", ",
    "field_formats": {f"{kind}.title": "emph" for kind in ("patent", "thesis", "unpublished")},
    "sorting": "nyt",
    "required_fields": {
        "article": ["author", "title", "journal/journaltitle", "pages/numbering/eid"],
        "book": _BOOK,
        **dict.fromkeys(("inbook", "inproceedings"), _PART),
        "incollection": [*_PART[:2], *(f"{field}/ednote" for field in _PART[2:])],
        "thesis": [*_THESIS, "type"],
        "bachelorsthesis": _THESIS,
        **{kind: ["title"] for kind in _OTHERS},
    },
}

TERMS: dict[str, dict[str, str]] = {
    "en": {
        "jourvol": "Vol.",
        "number": "No.",
        "urlseen": "cit.",
        "phdthesis": "Ph.D. Thesis",
        "mathesis": "Master’s Thesis",
        "bathesis": "Bachelor’s Thesis",
        "techreport": "technical report",
    },
    "cs": {
        "andothers": "a kol.",
        "jourvol": "ročník",
        "editor": "editor",
        "editors": "editoři",
        "urlfrom": "dostupné na",
        "urlalso": "dostupné též na",
        "urlseen": "vid.",
        "phdthesis": "disertační práce",
        "mathesis": "diplomová práce",
        "bathesis": "bakalářská práce",
    },
    "sk": {
        "andothers": "a kol.",
        "jourvol": "ročník",
        "editor": "editor",
        "editors": "editori",
        "urlfrom": "dostupné na",
        "urlalso": "dostupné aj na",
        "phdthesis": "dizertačná práca",
        "mathesis": "diplomová práca",
        "bathesis": "bakalárska práca",
    },
}


_FIELD_MACROS = {
    "EDN": "edition", "VOL": "volume", "NO": "number", "ADDR": "location", "PUBL": "publisher",
}  # fmt: skip
_CITE_DATE = re.compile(r"(\d{4})\s*[-/]\s*(\d\d?)\s*[-/]\s*(\d\d?)")


class OpmacEntry:
    """The building blocks for formatting one entry as OPmac-bib does, obeying its ``option`` field.

    ``e`` prints terms in the document's language, and ``localised`` prints them in the work's
    language.
    """

    def __init__(self, e: EntryParts) -> None:
        self.e = e
        self.localised = e.in_language(e.reference.plain("lang") or e.reference.plain("langid"))
        self.settings = e.opmac_options
        self._year_follows_names = (
            e.options.print_date_after_authors and e.lead_field() and not e.embedded
        )

    def lead(self) -> Text:
        """Format the names that start the reference: the authors, or else the editors.

        With ``print_date_after_authors``, the year follows them.
        """
        e, field = self.e, self.e.lead_field()
        if not field:
            return EMPTY if e.source_only else self._override("auprint", EMPTY)
        names = self._people(field, lead=not e.embedded)
        if field in ("author", "key"):
            names = self._override("auprint", names)
        else:
            names = self._with_role(field, names)
        e.drop(field)
        return e.words(
            e.opening(field, names), e.parens(self._year()) if self._year_follows_names else None
        )

    def editors(self) -> Text:
        """Format the editors and their role, unless they were printed at the start."""
        if not self.e.has("editor"):
            return EMPTY
        return self._with_role("editor", self._people("editor", lead=False))

    def _with_role(self, field: str, names: Text) -> Text:
        role = self.localised.term(self.e.role_term(field), capital=False)
        default = self.e.joined(self.e.options.author_type_delim, names, role)
        return self._override("edprint", default) if field == "editor" else default

    def _people(self, field: str, lead: bool) -> Text:
        """Format the names in *field*, shortened as options such as ``aumax`` and ``autrim`` ask.

        *lead* is true if the names start the reference.
        """
        stem = "ed" if field == "editor" else "au"
        names, localised = self.e.reference.names(field), self.localised
        most, fewest, trim = (
            int(self.settings.get(stem + end, 0)) for end in ("max", "min", "trim")
        )
        style_most, style_fewest = self.e.name_limits(field)
        limits = (most, min(fewest or most, most)) if most else (style_most, fewest or style_fewest)
        count = min(self.e.shown_count(field, limits), len(names))
        trimmed = 0 < trim <= len(names)
        shown = [n._replace(given=n.given_initials) if trimmed else n for n in names[:count]]
        items = [localised.name(n, field, lead and not i) for i, n in enumerate(shown)]
        if not items:
            return EMPTY
        last = localised.locale.final_and(3, str(items[-1]))
        is_shortened = names.others or count < len(names)
        forces_et_al = f"{stem}etal" in self.settings
        if forces_et_al and not (is_shortened or trimmed) and localised.locale.serial_comma:
            # As OPmac-bib's documentation shows, a complete list of full names keeps its "and".
            # Its macros drop the word.
            items = [localised.name_list(items, last=last)]
        et_al = ""
        if is_shortened or forces_et_al:
            et_al = localised.locale.before_others(2) + localised.word("andothers")
        return self.e.format(field, localised.name_list(items, et_al, last))

    def title(self, medium: Content = None) -> Text:
        """Format the title, then any ``titlepost`` option, then *medium* in brackets."""
        e = self.e
        title = e.sentences(e.title(), self._override("titlepost", EMPTY))
        return e.words(title, e.brackets(medium)) if title else concat(medium)

    def edition(self) -> Text:
        """Format the edition, adding the word for "edition": "2" and "2nd" give "2nd ed.".

        A value of several words is taken to be complete, and is printed unchanged.
        """
        if not self.e.has("edition"):
            return EMPTY
        default, typed = self.localised.field("edition"), self.localised.text("edition")
        word = self.localised.word("edition")
        if not (str(typed).isdecimal() or len(str(typed).split()) > 1 or word in str(typed)):
            term = self.localised.term("edition", capital=False)
            default = self.localised.shown_as("edition", concat(typed, _NBSP, term))
        return self._override("ednprint", default)

    def year(self) -> Text:
        """Format the year, or return empty text if it is printed after the names instead."""
        return EMPTY if self._year_follows_names else self._year()

    def _year(self) -> Text:
        e = self.e
        if not e.reference.date():
            return self._override("yearprint", self._undated())
        return self._override("yearprint", e.field("date" if e.options.format_date else "year"))

    def _undated(self) -> Text:
        """Return "n.d." and a letter if citations need the letter to tell undated works apart.

        Otherwise return empty text.
        """
        return self.e.year_text(None, self.e.letter) if self.e.letter else EMPTY

    def month(self) -> Text:
        date = self.e.reference.date()
        if date is None or date.literal or self.e.options.format_date:
            return EMPTY
        month_only = date._replace(
            year=None, day=None, end=None, approximate=False, uncertain=False
        )
        return self.localised.date_text(month_only)

    def imprint(self, issuer: Text, month: bool = False) -> Text:
        """Format the place, the publisher (*issuer*) and the date: "Oslo: Heron, May, 2001"."""
        e = self.e
        place = e.joined(": ", e.field("location"), issuer)
        return e.commas(place, self.month() if month else None, self.year())

    def pages(self) -> Text:
        """Format the pages, with "pp." in lower case even after a full stop."""
        return (
            self.localised.finish(self.localised.field("pages")) if self.e.text("pages") else EMPTY
        )

    def other_pages(self) -> Text:
        """Format the pages, unless the ``numbering`` field already prints them."""
        return EMPTY if "\\PP" in self.e.reference.fields.get("numbering", "") else self.pages()

    def leftovers(self) -> Text:
        """Format the details that the layout has not printed but a reader needs to find the work.

        Volume and pages are left out if the entry has ``numbering`` or ``ednote``, which replace
        them.
        """
        if self.e.has("numbering") or self.e.has("ednote"):
            self.e.drop("volume", "pages")
        return self.e.leftovers()

    def cited_on(self) -> Text:
        """Format the access date from ``citedate`` or ``urldate``: "[cit. 2004-05-21]"."""
        e, typed = self.e, self.e.reference.plain("citedate")
        if match := _CITE_DATE.fullmatch(typed):
            typed = f"{match[1]}-{match[2]:0>2}-{match[3]:0>2}"
        date = parse_date(typed) if typed else e.reference.date("urldate")
        if date is None:
            return EMPTY
        code = e.locale.code
        when: Content = e.date_text(date, "year" if date.month is None else "long")
        if e.options.format_date:
            when = e.options.format_date(date, "urldate", e.reference)
        elif date.day and code == "en":
            when = f"{date.year}-{date.month:02}-{date.day:02}"
        elif date.day and code in ("cs", "sk"):
            when = f"{date.day}.{_NBSP}{date.month}.{_NBSP}{date.year}"
        return e.brackets(concat(e.term("urlseen", capital=False), _NBSP, when))

    def identifier(self, field: str) -> Text:
        """Format the ``isbn`` or ``issn`` field as in "ISBN 978-…", if ``print_isbn`` is set."""
        e = self.e
        if not e.options.print_isbn:
            return EMPTY
        return e.shown_as(field, concat(field.upper(), _NBSP, e.text(field)))

    def doi(self) -> Text:
        e, reference = self.e, self.e.reference
        if not e.options.print_doi:
            return EMPTY
        doi = reference.doi or e.text("doi")
        return e.shown_as("doi", concat("DOI", _NBSP, link(doi, reference.doi_url)))

    def available(self, address: Text) -> Text:
        """Put "Available from" before *address*, or the term ``urlalso`` if that option is set."""
        term = "urlalso" if "urlalso" in self.settings else "urlfrom"
        return wrap(self.e.term(term, capital=True) + " ", address)

    def with_macros(self, field: str) -> Text:
        """Format a field, replacing macros such as ``\\AU`` and ``\\VOL`` with other fields."""
        if not self.e.has(field):
            return EMPTY
        return self.e.format(field, self._expand(field, self.e.reference.fields[field]))

    def _override(self, option: str, default: Text) -> Text:
        """Return the text of an OPmac-bib option such as ``auprint``, or else *default*."""
        return self._expand("option", self.settings[option]) if option in self.settings else default

    def _expand(self, field: str, source: str) -> Text:
        """Convert the LaTeX *source* from *field* to rich text, expanding OPmac-bib's macros."""
        e = self.e
        commands: dict[str, Callable[[], Content]] = {
            "AU": lambda: self._people("author", lead=not e.embedded),
            "ED": lambda: self._people("editor", lead=e.lead_field() == "editor"),
            "PP": self.localised.page_range,
            "YEAR": partial(e.field, "year"),
            **{name: partial(e.text, other) for name, other in _FIELD_MACROS.items()},
        }
        return e.expand(field, source, commands, {"upper": e.options.format_family or concat})


def patent_details(e: EntryParts) -> Text:
    """Format a patent's holder, type and number."""
    in_format = e.options.term_formats.get("patent", concat)
    kind = e.field("type") or in_format(concat(e.locale.term("patent").capitalize()))
    number = e.words(kind, e.field("number"))
    return e.sentences(e.field("holder") or e.shown_as("assignee", e.text("assignee")), number)


def thesis_type(e: EntryParts) -> Text:
    is_bachelors = e.reference.type == "bachelorsthesis"
    return e.field("type") or (e.term("bathesis") if is_bachelors else EMPTY)
