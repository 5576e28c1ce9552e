"""Formats the works that an entry's ``related`` field names: originals, translations, volumes."""

from __future__ import annotations

from collections.abc import Callable

from ...text.punctuation import auto_capital
from ...text.rich import EMPTY, Text, concat, wrap
from .blocks import EntryParts, Layout

_IN_PARENS = ("origpubas", "origpubin")
_NON_SOURCE_FIELDS = (
    "title", "subtitle", "titleaddon", "author", "language", "doi", "eprint", "url", "urldate",
    "isbn", "issn", "pagetotal", "addendum", "pubstate",
)  # fmt: skip


def related(e: EntryParts, lay_out: Layout) -> Text:
    """Format the works in the entry's ``related`` field, after words such as "Reprint of".

    *lay_out* is the function that formats a whole work in the layout for its type.
    """
    if not e.has("related") or e.reference.options.get("related") == "false":
        return EMPTY
    kind = e.reference.plain("relatedtype")
    format_work = _source_only if kind == "reprintfrom" else _whole_reference
    others = [other for other in map(e.other, e.reference.keys("related")) if other]
    if not others:
        return EMPTY
    plural = e.term(f"{kind}s") if len(others) > 1 else EMPTY
    # Use plain text, since the braces of ``\autocap{e}xcerpt`` are not meant to keep its case.
    typed = str(e.text("relatedstring"))
    words = e.term(typed) or auto_capital(typed) or plural or e.term(kind)
    if kind in _BRIEF_FORMATS:
        body = e.sentences(*(_BRIEF_FORMATS[kind](other, e) for other in others))
    else:
        body = e.sentences(*(format_work(other, lay_out) for other in others))
    text = e.words(words, body)
    if kind == "reprintfrom" and not typed:
        # French elides the end of this term before a vowel. It does so for no other related type.
        name = f"{kind}s" if plural else kind
        lead_in = e.wording.format_term(name, e.locale.lead_in(e.word(name), str(body)))
        text = concat(auto_capital(lead_in), body)
    return e.parens(text) if kind in _IN_PARENS else text


def _whole_reference(e: EntryParts, lay_out: Layout) -> Text:
    e.embedded = True
    return lay_out(e)


def _source_only(e: EntryParts, lay_out: Layout) -> Text:
    """Format only the journal or book that a work appeared in, or else the whole work.

    A whole book has no such title to give, and BibLaTeX prints only "Repr. from. Oslo" for it.
    """
    if not (e.has("journaltitle") or e.has("booktitle")):
        return _whole_reference(e, lay_out)
    e.source_only = True
    e.drop(*_NON_SOURCE_FIELDS)
    return lay_out(e)


def _translation(e: EntryParts, parent: EntryParts) -> Text:
    translators = wrap(None, e.names("translator"), concat(" ", e.term("astitle")))
    return e.words(translators, e.title(), e.parens(e.imprint()))


def _drop_shared(e: EntryParts, parent: EntryParts, *fields: str) -> None:
    for field in fields:
        if e.reference.plain(field) == parent.reference.plain(field):
            e.drop(field)


def _publisher(e: EntryParts, parent: EntryParts) -> Text:
    _drop_shared(e, parent, "publisher", "location")
    publisher = wrap(concat(e.term("bypublisher"), " "), e.field("publisher"))
    return publisher and e.commas(publisher, e.field("location"))


def _original_title(e: EntryParts, parent: EntryParts) -> Text:
    return e.words(e.title(), _publisher(e, parent))


def _original_year(e: EntryParts, parent: EntryParts) -> Text:
    date = e.reference.date()
    return e.words(date and e.year_text(date), _publisher(e, parent))


def _volume(e: EntryParts, parent: EntryParts) -> Text:
    _drop_shared(e, parent, "author", "editor")
    heading = e.joined(": ", e.volume(), e.title())
    return e.sentences(heading, e.by("author"), e.contributors(), e.date())


_BRIEF_FORMATS: dict[str, Callable[[EntryParts, EntryParts], Text]] = {
    "bytranslator": _translation,
    "multivolume": _volume,
    "origpubas": _original_title,
    "origpubin": _original_year,
}
