"""What OPmac-bib's styles share: options, terms and the rules of an entry's ``option``."""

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
    """One entry as OPmac-bib sees it. ``e`` has the document's language, ``own`` the work's."""

    def __init__(self, e: EntryParts) -> None:
        self.e = e
        self.own = e.in_language(e.reference.plain("lang") or e.reference.plain("langid"))
        self.settings = e.opmac_options
        self._is_early = e.options.print_date_after_authors and e.lead_field() and not e.embedded

    def lead(self) -> Text:
        """The authors, or else the editors."""
        e, field = self.e, self.e.lead_field()
        if not field:
            return EMPTY if e.source_only else self._printed("auprint", EMPTY)
        names = self._people(field, lead=not e.embedded)
        if field in ("author", "key"):
            names = self._printed("auprint", names)
        else:
            names = self._with_role(field, names)
        e.drop(field)
        return e.words(e.opening(field, names), e.parens(self._year()) if self._is_early else None)

    def editors(self) -> Text:
        """The editors and their role, unless they have opened the reference."""
        if not self.e.has("editor"):
            return EMPTY
        return self._with_role("editor", self._people("editor", lead=False))

    def _with_role(self, field: str, names: Text) -> Text:
        role = self.own.term(self.e.role_term(field), capital=False)
        usual = self.e.joined(self.e.options.author_type_delim, names, role)
        return self._printed("edprint", usual) if field == "editor" else usual

    def _people(self, field: str, lead: bool) -> Text:
        stem = "ed" if field == "editor" else "au"
        names, own = self.e.reference.names(field), self.own
        most, fewest, trim = (
            int(self.settings.get(stem + end, 0)) for end in ("max", "min", "trim")
        )
        usual_most, usual_fewest = self.e.name_limits(field)
        limits = (most, min(fewest or most, most)) if most else (usual_most, fewest or usual_fewest)
        count = min(self.e.shown_count(field, limits), len(names))
        trimmed = 0 < trim <= len(names)
        shown = [n._replace(given=n.given_initials) if trimmed else n for n in names[:count]]
        items = [own.name(n, field, lead and not i) for i, n in enumerate(shown)]
        if not items:
            return EMPTY
        last = own.locale.final_and(3, str(items[-1]))
        cut, more = names.others or count < len(names), f"{stem}etal" in self.settings
        if more and not (cut or trimmed) and own.locale.serial_comma:
            # OPmac-bib's description keeps the "and" of a whole list of full names.
            items = [own.name_list(items, last=last)]
        et_al = own.locale.before_others(2) + own.word("andothers") if cut or more else ""
        return self.e.format(field, own.name_list(items, et_al, last))

    def title(self, medium: Content = None) -> Text:
        """The title and any secondary one. *medium* follows in brackets."""
        e = self.e
        title = e.sentences(e.title(), self._printed("titlepost", EMPTY))
        return e.words(title, e.brackets(medium)) if title else concat(medium)

    def edition(self) -> Text:
        """2nd ed., from "2", "2nd" or "Second". Several words are taken to say it all."""
        if not self.e.has("edition"):
            return EMPTY
        usual, typed = self.own.field("edition"), self.own.text("edition")
        word = self.own.word("edition")
        if not (str(typed).isdecimal() or len(str(typed).split()) > 1 or word in str(typed)):
            term = self.own.term("edition", capital=False)
            usual = self.own.shown_as("edition", concat(typed, _NBSP, term))
        return self._printed("ednprint", usual)

    def year(self) -> Text:
        """The year, unless it follows the names."""
        return EMPTY if self._is_early else self._year()

    def _year(self) -> Text:
        e = self.e
        if not e.reference.date():
            return self._printed("yearprint", self._undated())
        return self._printed("yearprint", e.field("date" if e.options.format_date else "year"))

    def _undated(self) -> Text:
        """An undated work needs something to carry the letter of its citations."""
        return self.e.year_text(None, self.e.letter) if self.e.letter else EMPTY

    def month(self) -> Text:
        date = self.e.reference.date()
        if date is None or date.literal or self.e.options.format_date:
            return EMPTY
        within = date._replace(year=None, day=None, end=None, approximate=False, uncertain=False)
        return self.own.date_text(within)

    def imprint(self, issuer: Text, month: bool = False) -> Text:
        """Oslo: Heron, May, 2001"""
        e = self.e
        place = e.joined(": ", e.field("location"), issuer)
        return e.commas(place, self.month() if month else None, self.year())

    def pages(self) -> Text:
        """With "pp." in lower case even after a full stop."""
        return self.own.finish(self.own.field("pages")) if self.e.text("pages") else EMPTY

    def other_pages(self) -> Text:
        """The pages, unless ``numbering`` has given them."""
        return EMPTY if "\\PP" in self.e.reference.fields.get("numbering", "") else self.pages()

    def leftovers(self) -> Text:
        """What the layout had no place for. ``numbering`` and ``ednote`` stand for the numbers."""
        if self.e.has("numbering") or self.e.has("ednote"):
            self.e.drop("volume", "pages")
        return self.e.leftovers()

    def cited_on(self) -> Text:
        """[cit. 2004-05-21], from ``citedate`` or ``urldate``."""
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
        """ISBN 978-…, or the same for an ISSN."""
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
        """ "Available from" and the address."""
        term = "urlalso" if "urlalso" in self.settings else "urlfrom"
        return wrap(self.e.term(term, capital=True) + " ", address)

    def with_macros(self, field: str) -> Text:
        """A field in which ``\\AU``, ``\\VOL`` and their like stand for other fields."""
        if not self.e.has(field):
            return EMPTY
        return self.e.format(field, self._expand(field, self.e.reference.fields[field]))

    def _printed(self, option: str, usual: Text) -> Text:
        """What an option such as ``auprint`` puts in the place of *usual*."""
        return self._expand("option", self.settings[option]) if option in self.settings else usual

    def _expand(self, field: str, source: str) -> Text:
        e = self.e
        commands: dict[str, Callable[[], Content]] = {
            "AU": lambda: self._people("author", lead=not e.embedded),
            "ED": lambda: self._people("editor", lead=e.lead_field() == "editor"),
            "PP": self.own.page_range,
            "YEAR": partial(e.field, "year"),
            **{name: partial(e.text, other) for name, other in _FIELD_MACROS.items()},
        }
        return e.expand(field, source, commands, {"upper": e.options.format_family or concat})


def patent_details(e: EntryParts) -> Text:
    """Whose patent it is, and its number."""
    in_format = e.options.term_formats.get("patent", concat)
    kind = e.field("type") or in_format(concat(e.locale.term("patent").capitalize()))
    number = e.words(kind, e.field("number"))
    return e.sentences(e.field("holder") or e.shown_as("assignee", e.text("assignee")), number)


def thesis_type(e: EntryParts) -> Text:
    is_bachelors = e.reference.type == "bachelorsthesis"
    return e.field("type") or (e.term("bathesis") if is_bachelors else EMPTY)
