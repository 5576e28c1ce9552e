"""Recognises aliases and misspellings of CSL's type and variable names."""

from __future__ import annotations

import re
from collections.abc import Container
from functools import lru_cache
from typing import Any

from ..latex.text_tables import table
from ..model.schema import FIELDS
from ..problems import nearest
from .variables import DATES, NAMES, VARIABLES

CROSSREF_TYPES = table(
    """
    journal-article article-journal  proceedings-article paper-conference  dissertation thesis
    posted-content article  book-chapter chapter  book-section chapter  book-part chapter
    book-track chapter  monograph book  edited-book book  reference-book book  book-set book
    book-series book  proceedings book  proceedings-series periodical  journal periodical
    journal-issue periodical  journal-volume periodical  reference-entry entry
    report-component report  report-series report  standard-series standard  peer-review review
    database dataset  component document  grant document  other document
    """
)
# Variable names used by older versions of CSL, by Crossref and by BibTeX.
_ALIASES = table(
    """
    shortTitle title-short  journalAbbreviation container-title-short  event event-title
    publisher-location publisher-place  article-number number
    journal container-title  pages page  year issued
    """
)
# Many files have "url" and "doi", so these are read in any letter case.
_TEXT_VARIABLES = {name.lower(): name for name in VARIABLES if name not in (*NAMES, *DATES)}
_SEPARATOR = re.compile(r"[-_ \\]")
_BY_LETTERS = {_SEPARATOR.sub("", name).lower(): name for name in VARIABLES}
# Only these variables are suggested for a misspelt key. The others are too similar to the custom
# keys of other programs.
_COMMON = """
    accessed author container-title edition editor issue issued page publisher publisher-place
    title translator volume
""".split()


def variable_named(label: str) -> str:
    """Return the CSL variable for a label such as "Original Date" or "doi", or "" if unknown."""
    return _BY_LETTERS.get(_SEPARATOR.sub("", label).lower(), "")


def with_usual_names(item: dict[str, Any]) -> dict[str, Any]:
    """Return a copy of a CSL item with aliases renamed to CSL's names and empty values dropped."""
    renamed = {}
    for key, value in item.items():
        variable = _ALIASES.get(key) or _TEXT_VARIABLES.get(key.lower(), key)
        if value:
            renamed[key if item.get(variable) else variable] = value
    return renamed


def intended_variable(key: str, present: Container[str]) -> str:
    """Return the CSL variable that *key* is probably a misspelling of.

    Return "" if *key* is correct, or seems to be another program's custom key. *present* holds the
    item's keys; a variable that the item already has is not suggested for a merely similar key.
    """
    if variable := variable_named(key):
        return "" if variable == key or key.lower() in _TEXT_VARIABLES else variable
    variable = _similar_variable(key)
    return "" if variable in present else variable


@lru_cache(maxsize=1024)
def _similar_variable(key: str) -> str:
    is_known = key.lower() in FIELDS or key in _ALIASES or key == "published"  # Crossref's date.
    return "" if is_known else nearest(key, _COMMON, 0.8) or ""
