"""The format of each single field: "2nd ed.", "pp. 3–5", a title in quotation marks."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from ...locales.languages import is_language_codes, language_code
from ...locales.work_language import named_language
from ...model.reference import Reference
from ...model.schema import LIST_FIELDS, entry_type
from ...text.addresses import ARCHIVES, eprint_address, web_address
from ...text.case import sentence_case
from ...text.punctuation import auto_capital, prose
from ...text.quotations import with_quotations
from ...text.rich import EMPTY, Text, concat, emph, has_link, link, wrap
from ..checks import Format
from .page_ranges import count_numerals, count_pages, is_total, with_spaced_commas, without_repeat
from .wording import NBSP, Wording

_Format: TypeAlias = Callable[[Text, Reference, Wording], Text]
_ADDRESSES = frozenset(("doi", "eprint", "url"))


def field_text(name: str, reference: Reference, wording: Wording, keep_case: bool = False) -> Text:
    """Return the text of the field *name*, ready to be passed to ``format_field``.

    The items of a list field are joined, page ranges and quotation marks are tidied, and the option
    ``sentence_case`` is applied unless *keep_case* is set.
    """
    if name in LIST_FIELDS:
        return _join_list_field(name, reference, wording)
    text = reference.text(name)
    if name in _ADDRESSES or not text:
        return text
    if name == "pages":
        tidy = with_spaced_commas(str(text))
        tidy = tidy if wording.options.biblatex_quirks else without_repeat(tidy)
        return text if tidy == str(text) else concat(tidy)
    if not keep_case and name in wording.options.sentence_case and _is_english(reference, wording):
        text = sentence_case(text)
    return wording.locale.space_colons(with_quotations(text, unspaced=wording.locale.east_asian))


def format_field(name: str, text: Text, reference: Reference, wording: Wording) -> Text:
    """Apply the style's format for the field *name* to *text*."""
    if not text:
        return EMPTY
    if chosen_format := custom_format(name, reference, wording):
        return wording.titled(name, chosen_format(text, reference))
    default_format = _FORMATS.get(name)
    return (
        wording.titled(name, default_format(text, reference, wording)) if default_format else text
    )


def custom_format(name: str, reference: Reference, wording: Wording) -> Format | None:
    """Return the format that the option ``field_formats`` sets for a work's field, if any."""
    if formats := wording.options.field_formats:
        keys = (f"{reference.raw_type}.{name}", f"{reference.type}.{name}", name)
        return next((formats[key] for key in keys if key in formats), None)
    return None


def short_title(reference: Reference, wording: Wording, keep_case: bool = False) -> Text:
    """Return the formatted title for a citation: the ``shorttitle``, or else the full title."""
    wording = wording.for_work(reference)
    text = reference.text("shorttitle") or field_text("title", reference, wording, keep_case)
    field = "shorttitle" if custom_format("shorttitle", reference, wording) else "title"
    return format_field(field, text or reference.text("maintitle"), reference, wording)


def _is_english(reference: Reference, wording: Wording) -> bool:
    """Check whether a work is in English. If it names no language, assume the list's language."""
    return (named_language(reference) or wording.list_language).partition("-")[0] == "en"


def _join_list_field(name: str, reference: Reference, wording: Wording) -> Text:
    items = list(reference.items(name))
    is_truncated = len(items) > 1 and str(items[-1]) == "others"
    if is_truncated:
        items.pop()
    if len(items) > (wording.options.max_items or len(items)):
        items, is_truncated = items[:1], True
    if name == "language":
        items = [item for item in items if not is_language_codes(str(item))]
        keys = [f"lang{str(item).removeprefix('lang')}" for item in items]
        if len(keys) == 1 and _is_documents_language(keys[0].removeprefix("lang"), wording):
            return EMPTY
        items = [wording.term(key) or item for key, item in zip(keys, items, strict=True)]
    elif name == "location" and reference.type == "patent":
        return wording.enumeration([wording.term(str(item)) or item for item in items], last=", ")
    return wording.reference_list(items, "andmore" if is_truncated else "")


def _is_documents_language(name: str, wording: Wording) -> bool:
    return language_code(name).partition("-")[0] == wording.locale.code


def _title(text: Text, reference: Reference, wording: Wording) -> Text:
    font = entry_type(reference.type).title_font
    if font == "quoted":
        return wording.options.format_quotes(text)
    return prose(text) if font == "plain" else emph(prose(text))


def _after_term(name: str) -> _Format:
    return lambda text, _, wording: wording.before(name, text)


def _after_acronym(acronym: str) -> _Format:
    return lambda text, _, wording: concat(acronym, wording.locale.colon, " ", text)


def _term_or_text(text: Text, reference: Reference, wording: Wording) -> Text:
    return wording.term(str(text)) or text


def _number(text: Text) -> int | None:
    digits = str(text)
    return int(digits) if digits.isdecimal() and len(digits) < 9 else None


def _edition(text: Text, reference: Reference, wording: Wording) -> Text:
    if (number := _number(text)) is None:
        return text if wording.options.biblatex_quirks else auto_capital(text)
    return wording.edition(number)


def _series(text: Text, reference: Reference, wording: Wording) -> Text:
    if not entry_type(reference.type).is_serial:
        return text
    if (number := _number(text)) is None:
        return _term_or_text(text, reference, wording)
    series = wording.locale.series(number, wording.options.short_terms)
    return wording.format_terms_in(series, "jourser")


def _volume(text: Text, reference: Reference, wording: Wording) -> Text:
    return text if entry_type(reference.type).is_serial else wording.before("volume", text)


def _pages(text: Text, reference: Reference, wording: Wording) -> Text:
    pagination = reference.fields.get("bookpagination", "")
    options, typed = wording.options, str(text)
    count = count_pages(typed, lettered=not options.biblatex_quirks)
    with_term = wording.pages(typed, count, pagination, options.short_terms)
    return with_term or concat(wording.ranges(typed))


def _page_total(text: Text, reference: Reference, wording: Wording) -> Text:
    if count_numerals(str(text)) != 1 and (
        wording.options.biblatex_quirks or not is_total(str(text))
    ):
        return text
    unit = reference.fields.get("bookpagination", "page")
    return _before_term(text, f"{unit}total{'' if str(text) == '1' else 's'}", wording)


def _before_term(text: Text, name: str, wording: Wording) -> Text:
    return text + wrap(NBSP, wording.format_term(name, wording.word(name)))


def _doi(text: Text, reference: Reference, wording: Wording) -> Text:
    return concat("DOI", wording.locale.colon, " ", link(reference.doi or text, reference.doi_url))


def _how_published(text: Text, reference: Reference, wording: Wording) -> Text:
    typed = str(text)
    return text if " " in typed or has_link(text) else link(text, web_address(typed))


def _url(text: Text, reference: Reference, wording: Wording) -> Text:
    return concat("URL", wording.locale.colon, " ", link(reference.url or text, reference.url))


def _eprint(text: Text, reference: Reference, wording: Wording) -> Text:
    kind = reference.plain("eprinttype")
    name, address = ARCHIVES.get(kind.lower(), (kind or "eprint", ""))
    number, subject = str(text), reference.text("eprintclass")
    if name == "arXiv":
        number = number.removeprefix("arXiv:").removeprefix("arxiv:")
        subject = wording.options.format_brackets(subject)
    else:
        subject = EMPTY if address else wording.options.format_parens(subject)
    target = eprint_address(kind, number)
    return concat(name, wording.locale.colon, " ", link(number, target), wrap(" ", subject))


def _emphasised(text: Text, reference: Reference, wording: Wording) -> Text:
    return emph(prose(text))


_FORMATS: dict[str, _Format] = {
    "title": _title,
    "booktitle": _emphasised,
    "maintitle": _emphasised,
    "journaltitle": lambda text, _, wording: wording.options.format_journaltitle(text),
    "issuetitle": lambda text, _, wording: wording.options.format_issuetitle(text),
    "edition": _edition,
    "series": _series,
    "volume": _volume,
    "volumes": lambda text, _, wording: _before_term(text, "volumes", wording),
    "part": lambda text, _, __: concat(".", text),
    "chapter": _after_term("chapter"),
    "version": _after_term("version"),
    "pages": _pages,
    "pagetotal": _page_total,
    "type": _term_or_text,
    "pubstate": _term_or_text,
    "isbn": _after_acronym("ISBN"),
    "issn": _after_acronym("ISSN"),
    "isrn": _after_acronym("ISRN"),
    "doi": _doi,
    "url": _url,
    "howpublished": _how_published,
    "eprint": _eprint,
}
