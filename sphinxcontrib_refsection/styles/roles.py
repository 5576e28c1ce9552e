"""Editors, translators and other contributors, with one term for a person who has several roles."""

from __future__ import annotations

from ..text.punctuation import auto_capital
from ..text.rich import EMPTY, Text, concat
from .entry_fields import EntryFields

# The ending that each further role adds to a term: "editor", "editortr", "editortrco".
# Of each group, only one fits in a term.
_FURTHER_ROLES = (
    (("translator", "tr"),),
    (("commentator", "co"), ("annotator", "an")),
    (("introduction", "in"), ("foreword", "fo"), ("afterword", "af")),
)
_WITH = ("commentator", "annotator", "introduction", "foreword", "afterword")
CONTRIBUTORS = ("editor", "editora", "editorb", "editorc", "translator", *_WITH)


def role(entry: EntryFields, field: str, merge: bool) -> Text:
    """What follows the names that open a reference: "editors", "editor and translator"."""
    if field == "author" and not entry.has("authortype"):
        return EMPTY
    kind = entry.reference.plain(f"{field}type")
    names = entry.reference.names(field)
    term = (kind or field) + ("s" if len(names) > 1 or names.others else "")
    if merge:
        term = _merged(entry, field, term)
    return entry.term(term) or concat(kind)


def by(entry: EntryFields, field: str, merge: bool = False) -> Text:
    """ "edited by A", or "edited and translated by A" if *merge* finds A in both roles."""
    if not entry.has(field):
        return EMPTY
    kind = entry.reference.plain(f"{field}type")
    term = "by" + (kind or ("editor" if field.startswith("editor") else field))
    if merge:
        term = _merged(entry, field, term)
    return _credit(entry, term, field, f"{kind}{entry.wording.locale.colon}")


def editors(entry: EntryFields, merge: bool = False) -> Text:
    further = (by(entry, field) for field in ("editora", "editorb", "editorc"))
    return entry.sentences(by(entry, "editor", merge), *further)


def translators_and_others(entry: EntryFields) -> Text:
    translators = by(entry, "translator", merge=True)
    others = (_credit(entry, f"with{field}", field) for field in _WITH if entry.has(field))
    return entry.sentences(translators, *others)


def _credit(entry: EntryFields, term: str, field: str, otherwise: str = "") -> Text:
    wording = entry.wording
    origin = ""
    if entry.has("origlanguage"):
        origin = wording.word("from" + entry.reference.plain("origlanguage").removeprefix("lang"))
    words = wording.locale.term(term, wording.options.short_terms, origin) or otherwise
    names = entry.names(field)
    entry.drop(field)
    return names and concat(auto_capital(wording.locale.lead_in(words, str(names))), names)


def _merged(entry: EntryFields, field: str, term: str) -> str:
    """The term for all the roles of the people in *field*, whose other fields it then covers."""
    names = entry.reference.names(field)
    longer, covered = term, []
    for group in _FURTHER_ROLES:
        for other, ending in group:
            if other != field and entry.has(other) and entry.reference.names(other) == names:
                longer += ending
                covered.append(other)
                break
    if not entry.wording.locale.has_term(longer):
        return term
    entry.drop(*covered)
    return longer
