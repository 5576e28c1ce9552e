"""Finds the terms and formats of terms that will not print as their writer expects."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..locales.locale import find_locale
from ..problems import unknown
from .options import Options

# A command, a formula, a tie, or a brace that is not that of ``{}`` or ``{from}``.
_LATEX = re.compile(r"\\|\$.+\$|[\w.]~|[{}]")
_PLACES = re.compile(r"\{(?:from)?\}")
# These stand around the references, and get their fonts from the theme.
_OUTSIDE_REFERENCES = re.compile(
    "bibliography|references|shorthands|group_.*|citedin|backrefpages?|copy|copied|abstract"
)


def term_warnings(options: Options) -> Iterator[tuple[str, str]]:
    """Yield the name of an option and a message for each such term or format."""
    tables = [("bibstring", options.bibstring)]
    tables += [("language_terms", terms) for terms in options.language_terms.values()]
    if isinstance(options.language, Mapping):
        tables.append(("language", options.language.get("terms", {})))
    for option, terms in tables:
        for key, term in terms.items():
            if _LATEX.search(_PLACES.sub(" ", term if isinstance(term, str) else " ".join(term))):
                message = f"the term {key!r} in {option} has LaTeX, which is printed as it is typed"
                advice = f"write plain text, and give a font with term_formats={{{key!r}: 'emph'}}"
                yield option, f"{message}; {advice}"
    for key in options.term_formats:
        name = key.rpartition(".")[2]
        known = {*find_locale("en").terms}
        known.update(own.rpartition(".")[2] for _, terms in tables for own in terms)
        if name not in known:
            yield "term_formats", f"term_formats: {unknown('term', name, known)}"
        elif _OUTSIDE_REFERENCES.fullmatch(name):
            message = f"term_formats: {name!r} is no part of a citation or reference"
            yield "term_formats", f"{message}; set its font with CSS or in the LaTeX preamble"
