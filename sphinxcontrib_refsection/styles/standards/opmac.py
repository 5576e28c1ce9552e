"""The options and terms that OPmac-bib's styles have in common."""

from __future__ import annotations

from typing import Any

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
    "field_formats": {f"{kind}.title": "emph" for kind in ("patent", "thesis", "unpublished")},
    "sorting": "nyt",
    "required_fields": {
        "article": ["author", "title", "journal/journaltitle", "pages/numbering/eid"],
        "book": _BOOK,
        **dict.fromkeys(("inbook", "incollection", "inproceedings"), _PART),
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
