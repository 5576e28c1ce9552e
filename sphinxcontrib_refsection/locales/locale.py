"""A language: its terms, its typography and its alphabet."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from types import MappingProxyType
from typing import Any

from ..model.dates import MONTHS, Date
from ..model.schema import ENTRY_TYPES, lineage
from ..text.rich import EMPTY, Content, Text, concat, rewrite, wrap
from . import pinyin
from .collation import Alphabet, collator
from .dates import DateWriter, numeral, with_raised_endings
from .languages import (
    built_in_code,
    check_language,
    check_terms,
    language_code,
    language_data,
    overlay,
)

_PAGINATIONS = ("page", "column", "section", "paragraph", "verse", "line")
_ORIGIN = "{from}"
# In these regions 01/05/2023 is the first of May. The data for English is American.
_DAY_FIRST_ENGLISH = {"en-AU", "en-GB", "en-IE", "en-IN", "en-NZ"}
_VALUE = "{}"
_BARE_COLON = re.compile(r"(?<![\s:]) ?:(?!\S)")


class Locale:
    """The terms, punctuation, date formats and alphabet of one language. It is immutable."""

    __slots__ = (
        "_alphabet", "_data", "_space", "cite_family_name", "code", "colon", "east_asian",
        "list_separator", "punctuation", "quotes", "range_dash", "serial_comma",
        "smallcaps_family", "terms", "title_marks",
    )  # fmt: skip

    def __init__(self, code: str, data: Mapping[str, Any]) -> None:
        self._data = data
        self._alphabet: Alphabet = tuple(
            (base, tuple(letters)) for base, letters in data["alphabet"].items()
        )
        self.code = code
        """The language without its region, such as ``pt``."""
        self.terms: Mapping[str, tuple[str, str]] = MappingProxyType(_term_pairs(data["terms"]))
        """Each term's long and short form. ``{from}`` marks where an original language goes."""
        self.quotes: tuple[str, str, str, str] = tuple(data["quotes"])
        """Outer opening and closing marks, then inner ones, with any space that they enclose."""
        self.colon: str = "\u00a0:" if data["space_before_colon"] else ":"
        """The colon that a style adds, as after "In" or "URL". French has a space before it."""
        self.range_dash: str = data["range_dash"]
        """The dash in ranges of pages and dates, both in references and in citations' notes."""
        self.serial_comma: bool = data["serial_comma"]
        """Whether the last of three or more items has a comma (or semicolon) before its "and"."""
        self.smallcaps_family: bool = data["smallcaps_family"]
        """Whether BibLaTeX sets family names in small capitals, as it does in French."""
        self.east_asian: bool = data["east_asian"]
        """Whether words have no spaces between them, and Western works are printed in English."""
        self.list_separator: str = data["list_separator"]
        """The separator between names or list items, if the language does not use a comma."""
        self.punctuation: Mapping[str, str] = data["punctuation"]
        """The full-width signs that replace Western ones."""
        self.title_marks: Sequence[str] = data["title_marks"]
        """The marks for a title that would be in italics, and for one that would be quoted."""
        self.cite_family_name: bool = data["cite_family_name"]
        """Whether citations shorten an East Asian name to the family name, as in Japanese."""
        self._space = "" if self.east_asian else "\u00a0"

    def __repr__(self) -> str:
        return f"<Locale {self.code}>"

    def __reduce__(self) -> tuple[object, ...]:
        return Locale, (self.code, self._data)

    def with_terms(self, terms: Mapping[str, str | Sequence[str]]) -> Locale:
        """Return a copy with terms added or replaced. Raise ``SettingError`` for a bad value."""
        check_terms(terms)
        return Locale(self.code, overlay(self._data, {"terms": terms})) if terms else self

    def has_term(self, name: str) -> bool:
        return name in self.terms

    def term(self, name: str, short: bool = False, origin: str = "") -> str:
        """Return a term in the form used in mid-sentence, or "" if there is no such term.

        *origin* is a phrase such as "from the German" (the term ``fromgerman``). It is inserted
        into the terms for a translator's work (``bytranslator``, ``byeditortr``, …). For a term
        that encloses a value, such as "第{}页", only the part that can stand alone is returned.
        """
        before, place, after = self._pattern(name, short, origin).partition(_VALUE)
        return (after or before).strip() if place else before

    def around(self, name: str, value: Content, short: bool = False, origin: str = "") -> Text:
        """Insert *value* at the ``{}`` in a term, as in "第5页".

        Return empty text if the term has no ``{}``.
        """
        before, place, after = self._pattern(name, short, origin).partition(_VALUE)
        return wrap(before, value, after) if place else EMPTY

    def spellings(self, name: str) -> list[str]:
        """Return the forms that a term has in a date or beside a number, the longest first."""
        forms = [part for form in self.terms.get(name, ()) for part in form.split(_VALUE)]
        for month, declined in zip(MONTHS, self._data["months_with_day"], strict=False):
            if month.lower() == name:
                forms += [declined] if isinstance(declined, str) else declined
        return sorted(filter(None, map(str.strip, forms)), key=len, reverse=True)

    def _pattern(self, name: str, short: bool, origin: str) -> str:
        pair = self.terms.get(name)
        if pair is None:
            return ""
        long_form, short_form = pair
        text = short_form if short else long_form
        if _ORIGIN not in text:
            return text
        if origin:
            return text.replace(_ORIGIN, origin)
        return text.replace(" " + _ORIGIN, "").replace(_ORIGIN, "").lstrip()

    def lead_in(self, words: str, following: str) -> str:
        """Return *words* with a trailing space, or elided if the next word requires it.

        "sous la dir. de" gives "sous la dir. de " before "Berg", and "sous la dir. d’" before
        "Ana". *following* is the text printed next, whether that is a given name or a family name.
        """
        if not words:
            return ""
        start, space, last = words.rpartition(" ")
        rule = self._data["word_changes"].get(last)
        if rule and re.match(rule[0], following):
            return f"{start}{space}{rule[1]}"
        return words if self.east_asian else words + " "

    def final_and(self, count: int, following: str, short: bool = False) -> str:
        """Return the "and", with its spaces and comma, before the last of *count* names or items.

        It is ", and " or " and " in English. In Spanish it is " y " or " e ", depending on
        *following*, the last item.
        """
        if self.east_asian:
            return self.term("and", short)
        comma = "," if self.serial_comma and count > 2 else ""
        return f"{comma} {self.lead_in(self.term('and', short), following)}"

    def before_others(self, count: int) -> str:
        """Return the separator between *count* names or items and the "et al." after them.

        That is the term ``andothers`` or ``andmore``.
        """
        if self.east_asian:
            return ""
        return ", " if self.serial_comma and count > 1 else " "

    def space_colons(self, text: Text) -> Text:
        """Add the language's space, if any, before each colon outside links, code and math.

        A colon inside a word, as in "10:30", gets none. The thin space that French has before
        ";", "?" and "!" is left to babel, so only a PDF has it.
        """
        if self.colon == ":" or ":" not in str(text):
            return text
        words, end = str(text), 0

        def spaced(piece: str) -> str:
            nonlocal end
            end += len(piece)
            # What follows a colon may stand in the next piece.
            is_inside_word = piece.endswith(":") and words[end : end + 1].strip()
            kept = ":" if is_inside_word else ""
            return _BARE_COLON.sub(self.colon, piece.removesuffix(kept)) + kept

        def skipped(piece: Text) -> Text:
            nonlocal end
            end += len(str(piece))
            return piece

        return rewrite(text, spaced, {"link": skipped, "code": skipped, "math": skipped})

    def ordinal(self, number: int, gender: str = "") -> Text:
        """Format an ordinal: 2nd, 2. or 2ᵉ. *gender* "f" or "feminine" gives the feminine."""
        ordinals = self._data["ordinals"]
        rules = (gender in ("f", "feminine") and ordinals.get("feminine")) or ordinals["masculine"]
        return _ordinal(number, rules)

    def edition(self, number: int, short: bool = False) -> Text:
        """Format an edition number with its term, as in "2nd ed."."""
        rules = self._data["ordinals"].get("edition")
        ordinal = _ordinal(number, rules) if rules else self.ordinal(number, "f")
        return concat(ordinal, self._space, self.term("edition", short))

    def series(self, number: int, short: bool = False) -> Text:
        """Format a journal's series number with its term, as in "3rd ser."."""
        return concat(self.ordinal(number, "f"), self._space, self.term("jourser", short))

    def format_date(
        self,
        date: Date,
        *,
        style: str = "long",
        short_terms: bool = True,
        extra: str = "",
        qualifiers: bool = False,
    ) -> Text:
        """Format a date or date range. Months are cased as in mid-sentence, so often lower case.

        *style* is "long" (June 4–8, 2001), "short" (06/04/2001, for ``urldate``) or "year".
        *extra* is the letter of 2001a; after a date that is only words it is in parentheses.
        *qualifiers* gives "ca. 850?" and "44 BCE" where BibLaTeX's defaults give 850 and −43.
        """
        language = (self._data["dates"], self._data["months_with_day"], self.term, self.range_dash)
        writer = DateWriter(*language, self.around, style, short_terms, qualifiers)
        return writer.write(date, extra)

    def sort_key(self, text: str) -> str:
        """Return a key that sorts *text* in this language's alphabetical order."""
        return _sort_key(self._alphabet, pinyin.spelt(text) if self._data["pinyin"] else text)

    def name_for_sorting(self, name: str) -> str:
        """Prepare a family name, or a whole East Asian name, to be passed to ``sort_key()``.

        This matters only for pinyin order, where some family names have a special reading.
        """
        return pinyin.name_to_pinyin(name) if self._data["pinyin"] else name


def find_locale(language: str, custom: Mapping[str, Any] | None = None) -> Locale:
    """Return the locale for a code (``pt_BR``) or babel name (``ngerman``), or else English.

    *custom* overrides the built-in data. It must have the format of a language's data file, or
    ``SettingError`` is raised.
    """
    tag = language_code(language) or language
    built_in = built_in_code(tag) or "en"
    day_first = tag in _DAY_FIRST_ENGLISH
    if custom is None:
        return _built_in_locale(built_in, day_first)
    check_language(custom)
    code = re.split("[-_.@]", tag)[0].lower()
    return Locale(code or built_in, overlay(_locale_data(built_in, day_first), custom))


@cache
def _built_in_locale(code: str, day_first: bool) -> Locale:
    return Locale(code, _locale_data(code, day_first))


def _locale_data(code: str, day_first: bool) -> dict[str, Any]:
    changes = {"dates": {"short": "{dd}/{mm}/{year}"}} if day_first else {}
    return overlay(language_data(code), changes)


@lru_cache(maxsize=20_000)
def _sort_key(alphabet: Alphabet, text: str) -> str:
    return collator(alphabet).key(text)


def _ordinal(number: int, rules: Sequence[Sequence[str]]) -> Text:
    pattern = next((form for test, form in rules if re.search(test, str(number))), "{n}")
    return with_raised_endings(numeral(pattern, number))


def _term_pairs(terms: Mapping[str, str | Sequence[str]]) -> dict[str, tuple[str, str]]:
    pairs = {
        name: (value, value) if isinstance(value, str) else (value[0], value[1])
        for name, value in terms.items()
    }
    # "26 pages" has the words of "pages 1–26", unless the language says otherwise.
    # Polish and Russian always abbreviate the word, since its ending depends on the number.
    for unit in _PAGINATIONS:
        pairs.setdefault(f"{unit}total", pairs[unit])
        pairs.setdefault(f"{unit}totals", pairs[f"{unit}s"])
    for name in ENTRY_TYPES:
        headings = (pairs.get(f"group_{row.name}") for row in lineage(name))
        if heading := next(filter(None, headings), None):
            pairs[f"group_{name}"] = heading
    return pairs
