"""The styles that only set options on the default layouts: the three basic ones and BibLaTeX's."""

from __future__ import annotations

from typing import Any

NUMERIC: dict[str, Any] = {}
ALPHABETIC: dict[str, Any] = {"citation_style": "alphabetic", "sorting": "anyt"}
AUTHORYEAR: dict[str, Any] = {
    "citation_style": "authoryear",
    "citation_separator": "; ",
    "sorting": "nyt",
}


BIBLATEX_NUMERIC: dict[str, Any] = {
    "biblatex_quirks": True,
    "link_titles": False,
    "print_url": True,
    "print_doi": True,
    "print_isbn": True,
    "short_terms": True,
    "date_qualifiers": False,
    "use_translator": False,
    "max_names": 3,
    "max_items": 3,
    "minalphanames": 1,
    "noted_separator": ", ",
    "sorting": "nty",
}
_BY_NAME: dict[str, Any] = {
    **BIBLATEX_NUMERIC,
    "citation_separator": "; ",
    "merge_authors": False,
    "lead_name_format": "family-given",
    "repeated_names": "—",
    "uniquename": True,
    "uniquelist": True,
}
BIBLATEX_AUTHORYEAR: dict[str, Any] = {
    **_BY_NAME,
    "citation_style": "authoryear",
    "print_date_after_authors": True,
    "sorting": "nyt",
}

BIBLATEX_NUMERIC_COMP = {**BIBLATEX_NUMERIC, "compact": True}
BIBLATEX_ALPHABETIC = {
    **BIBLATEX_NUMERIC,
    "citation_style": "alphabetic",
    "citation_separator": "; ",
    "sorting": "anyt",
}
BIBLATEX_AUTHORYEAR_COMP = {**BIBLATEX_AUTHORYEAR, "compact": True}
BIBLATEX_AUTHORTITLE = {**_BY_NAME, "citation_style": "authortitle", "author_year_separator": ", "}
BIBLATEX_AUTHORYEAR_IBID = {**BIBLATEX_AUTHORYEAR, "repeat_citations": "label ibid"}
BIBLATEX_AUTHORYEAR_ICOMP = {**BIBLATEX_AUTHORYEAR_IBID, "compact": True}
_TITLE_IN_NOTE = {**BIBLATEX_AUTHORTITLE, "default_form": "foot", "repeat_citations": "label"}
BIBLATEX_AUTHORTITLE_COMP = {**_TITLE_IN_NOTE, "compact": True}
BIBLATEX_AUTHORTITLE_IBID = {**_TITLE_IN_NOTE, "repeat_citations": "label ibid"}
BIBLATEX_AUTHORTITLE_ICOMP = {**BIBLATEX_AUTHORTITLE_IBID, "compact": True}
BIBLATEX_VERBOSE = {
    **_BY_NAME,
    "citation_style": "verbose",
    "default_form": "foot",
    "repeat_citations": "short",
    "author_year_separator": ", ",
    "uniquename": False,
    "uniquelist": False,
}
BIBLATEX_VERBOSE_IBID = {**BIBLATEX_VERBOSE, "repeat_citations": "ibid"}
BIBLATEX_VERBOSE_NOTE = {**BIBLATEX_VERBOSE, "repeat_citations": "note"}
BIBLATEX_VERBOSE_TRAD1 = {**BIBLATEX_VERBOSE, "repeat_citations": "ibid idem opcit"}
