"""Finds the terms and term formats in a style's options that will not print as intended."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..locales.locale import find_locale
from ..problems import unknown
from .options import Options

# A command, a formula, a tie or a brace. The placeholders ``{}`` and ``{from}`` are removed first.
_LATEX = re.compile(r"\\|\$.+\$|[\w.]~|[{}]")
_PLACEHOLDERS = re.compile(r"\{(?:from)?\}")
# These terms are printed outside the references, and get their fonts from the theme.
_OUTSIDE_REFERENCES = re.compile(
    "bibliography|references|shorthands|group_.*|citedin|backrefpages?|copy|copied|abstract"
)


def term_warnings(options: Options) -> Iterator[tuple[str, str]]:
    """Yield ``(option name, message)`` for each term or term format that looks like a mistake.

    The mistakes are LaTeX in a term, a format for an unknown term, and a format for a term that is
    printed outside citations and references.
    """
    tables = [("bibstring", options.bibstring)]
    tables += [("language_terms", terms) for terms in options.language_terms.values()]
    if isinstance(options.language, Mapping):
        tables.append(("language", options.language.get("terms", {})))
    for option, terms in tables:
        for key, term in terms.items():
            words = term if isinstance(term, str) else " ".join(term)
            if _LATEX.search(_PLACEHOLDERS.sub(" ", words)):
                message = f"the term {key!r} in {option} has LaTeX, which is printed as it is typed"
                advice = f"write plain text, and give a font with term_formats={{{key!r}: 'emph'}}"
                yield option, f"{message}; {advice}"
    for key in options.term_formats:
        name = key.rpartition(".")[2]
        known = {*find_locale("en").terms}
        known.update(user_key.rpartition(".")[2] for _, terms in tables for user_key in terms)
        if name not in known:
            yield "term_formats", f"term_formats: {unknown('term', name, known)}"
        elif _OUTSIDE_REFERENCES.fullmatch(name):
            message = f"term_formats: {name!r} is not part of a citation or reference"
            yield "term_formats", f"{message}; set its font with CSS or in the LaTeX preamble"
