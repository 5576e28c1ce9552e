"""Combines a style's options with a language, to format terms, lists, ranges and dates."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, TypeVar

from ...locales.languages import built_in_code, language_code
from ...locales.locale import Locale, find_locale
from ...locales.work_language import east_asian_language, is_in_script_of
from ...model.dates import MONTHS, SEASONS, Date
from ...model.reference import Reference
from ...problems import Report, user_code_problem
from ...text.full_width import LETTER, in_title_marks, wide_mark, widened
from ...text.punctuation import FULL_STOP, auto_capital, finish, mark
from ...text.rich import EMPTY, Content, Text, concat, rewrite, unwrapped
from ..checks import HookError
from ..entry_options import option_changes
from ..forms import Form
from ..options import Options
from .page_ranges import with_dashes

NBSP = "\u00a0"
_Result = TypeVar("_Result")
# Defaults that change for Chinese and Japanese works, as (option, usual value, replacement).
_EAST_ASIAN_OPTIONS = (
    ("subtitlepunct", ".", ":"),
    ("author_type_delim", ",", " "),
    ("author_year_separator", " ", ", "),
)
_DATE_TERMS = (*map(str.lower, MONTHS), *SEASONS, "circa", "beforecommonera")
_TERM_PADDING = " ,;\u00a0"
# A language that the user defines only by its terms should not inherit English conventions.
_NEUTRAL = {"serial_comma": False, "ordinals": {"masculine": [["", "{n}."]]}}


class Wording:
    """A style's options combined with a language, which together decide words and punctuation.

    It formats terms (localised words such as "edited by"), lists, ranges and dates. Methods such as
    ``for_entry`` return cached variants with other options or another language.
    """

    def __init__(self, options: Options, language: str, locale: Locale | None = None) -> None:
        self.options = options
        self._language = language
        self.locale = locale or _locale(options, language)
        self.colon = mark(self.locale.colon + " ")
        self._variants: dict[tuple[str, str], Wording] = {}
        self._terms: dict[tuple[str, bool], Text] = {}
        self._base = self
        """The ``Wording`` that ``for_work`` derived this instance from, or else ``self``."""

    @property
    def list_language(self) -> str:
        """Return the language tag of the list: the style's ``language``, or else the project's.

        Unlike ``locale.code``, the tag may name a language that is not built in.
        """
        own = self.options.language
        return _language_tag(own if isinstance(own, str) else self._base._language)

    def for_entry(self, reference: Reference) -> Wording:
        """Return the ``Wording`` to format one entry with.

        It reflects the style's options for the entry's type, the entry's own ``options`` field and,
        in a Chinese or Japanese document, the entry's language.
        """
        base = self._base
        for_type = base._for_type(reference) if base.options.named_types else base
        return for_type._with_options_of(reference).for_work(reference)

    def _for_type(self, reference: Reference) -> Wording:
        if ("type", reference.raw_type) not in self._variants:
            options = self.options.for_types(reference.type, reference.raw_type)
            self._variants["type", reference.raw_type] = Wording(options, self._language)
        return self._variants["type", reference.raw_type]

    def _with_options_of(self, reference: Reference) -> Wording:
        raw = reference.fields.get("options")
        if not raw:
            return self
        if ("options", raw) not in self._variants:
            options = self.options.replace(option_changes(reference.options))
            self._variants["options", raw] = Wording(options, self._language, self.locale)
        return self._variants["options", raw]

    def for_work(self, reference: Reference | None) -> Wording:
        """Return the ``Wording`` to use for one work, which may be in another language.

        In a Chinese or Japanese document, a work in either language gets its own, and any other
        work gets English. In all other documents, return ``self``.
        """
        base = self._base
        if not base.locale.east_asian:
            return self
        code = east_asian_language(reference.fields, base.locale.code) if reference else ""
        return base._for_works_in(code or "en")

    def for_citation(self, references: Sequence[Reference | None], form: Form) -> Wording:
        """Return the ``Wording`` for the brackets and separators of a citation of *references*.

        It differs from ``self`` only in a Chinese or Japanese document, where the cited works and
        the *form* decide between East Asian and English punctuation.
        """
        if not self._base.locale.east_asian:
            return self
        wordings = [self.for_work(reference) for reference in references]
        eastern = [wording for wording in wordings if wording.locale.east_asian]
        by_label = not self.options.cites_by_name
        is_label = form.shows in ("number", "serial", "short label") or (
            form.shows == "label" and by_label and not form.names_outside
        )
        is_mixed = form.shows == "reference" and len(eastern) < len(wordings)
        return self.for_work(None) if is_label or is_mixed or not eastern else eastern[0]

    def _for_works_in(self, code: str) -> Wording:
        if ("works", code) not in self._variants:
            options, locale = self.options, self.locale
            if code != locale.code:
                # Keep the user's terms that suit any language, such as {"in": ""}, but not 等人.
                terms = {
                    name: term
                    for name, term in options.bibstring.items()
                    if not LETTER.search(str(term))
                }
                options = options.with_values({"bibstring": terms})
                locale = _with_language_terms(find_locale(code), options, code).with_terms(terms)
            if locale.east_asian:
                given = options.given
                options = options.with_values(
                    {name: new for name, usual, new in _EAST_ASIAN_OPTIONS if given[name] == usual}
                )
            wording = self._variants["works", code] = Wording(options, code, locale)
            wording._base = self
        return self._variants["works", code]

    def in_language(self, language: str, reference: Reference) -> Wording:
        """Return a ``Wording`` with the same options and the terms of *language*.

        Return ``self`` if there are no terms for the language, or if *reference* is not written in
        the language's script.
        """
        tag = _language_tag(language)
        code = tag.partition("-")[0]
        is_known = built_in_code(tag) or _language_terms(self.options, tag)
        if code == self.locale.code or not (is_known and is_in_script_of(code, reference.fields)):
            return self
        if ("language", tag) not in self._variants:
            locale = _with_language_terms(find_locale(tag), self.options, tag)
            self._variants["language", tag] = Wording(self.options, tag, locale)
        return self._variants["language", tag]

    def within_citation(self) -> Wording:
        """Return the ``Wording`` for a full reference that is printed in a citation, not in a list.

        Name formats and limits may differ there. Call ``for_entry`` on the result for each work.
        """
        base = self._base
        if ("within", "citation") not in base._variants:
            options = base.options.for_citations()
            is_same = options is base.options
            variant = base if is_same else Wording(options, base._language, base.locale)
            base._variants["within", "citation"] = variant
        return base._variants["within", "citation"]

    def within_parens(self) -> Wording:
        """Return the ``Wording`` for text inside parentheses.

        It prints nested parentheses as brackets.
        """
        if self._base is not self:  # Chinese and Japanese nest their parentheses.
            return self
        if ("within", "parens") not in self._variants:
            options = self.options.replace({"format_parens": self.options.given["format_brackets"]})
            self._variants["within", "parens"] = Wording(options, self._language, self.locale)
        return self._variants["within", "parens"]

    def attempt(self, action: Callable[[Wording], _Result], key: str, report: Report) -> _Result:
        """Call ``action(self)``, and recover if a function from the user's options raises.

        The error is reported for the entry *key*. Then *action* is called again, with that option's
        function removed.
        """
        try:
            return action(self)
        except HookError as failure:
            name = failure.option
            problem = user_code_problem(failure.error, f"the style's {name}", key)
            report(problem._replace(topic=f"{name} {problem.location}"))
        if ("without", name) not in self._variants:
            options = self.options.without_functions(name)
            self._variants["without", name] = Wording(options, self._language, self.locale)
        return self._variants["without", name].attempt(action, key, report)

    def readable(self, reference: Reference) -> Reference:
        """Return *reference*, with its fields read as plain text if ``plain_text`` is on."""
        return reference.as_plain_text() if self.options.plain_text else reference

    def finish(self, content: Content, *, capital: bool = False, stop: bool = False) -> Text:
        """Resolve the punctuation, capitals and quotation marks of *content*, ready for output.

        *capital* means that the text starts a sentence, and *stop* adds a full stop at its end.
        """
        inside = self.options.punctuation_in_quotes
        full_stop, signs = FULL_STOP, self.locale.punctuation
        # Use full-width punctuation only if `for_work` chose this wording for an East Asian work.
        if signs and self._base is not self:
            content = widened(concat(content), signs)
            full_stop = wide_mark(signs["."], is_stop=True) if "." in signs else FULL_STOP
            inside = False
        quotes = self.locale.quotes
        return finish(
            content, quotes, capital=capital, stop=stop, inside_quotes=inside, full_stop=full_stop
        )

    def titled(self, field: str, text: Text) -> Text:
        """Replace the italics or quotes of a title with the language's title marks, such as 《》.

        *text* is the formatted *field*. It is returned unchanged if the field is not a title, or if
        the language has no title marks.
        """
        marks = self.locale.title_marks
        if not (marks and field.endswith("title") and len(parts := concat(text).parts) == 1):
            return text
        if isinstance(title := parts[0], str) or title.kind not in ("emph", "quote"):
            return text
        return in_title_marks(unwrapped(title), marks[title.kind == "quote"])

    def word(self, name: str) -> str:
        """Return the term *name* as a plain string, abbreviated if ``short_terms`` is on."""
        return self.locale.term(name, self.options.short_terms)

    def term(self, name: str, short: bool = False) -> Text:
        """Return the term *name* in its format, to be capitalised if it starts a sentence.

        With *short*, it is abbreviated even if ``short_terms`` is off.
        """
        if (name, short) not in self._terms:
            words = self.locale.term(name, short or self.options.short_terms)
            self._terms[name, short] = auto_capital(self.format_term(name, words))
        return self._terms[name, short]

    def format_term(self, name: str, words: str) -> Content:
        """Apply the format that ``term_formats`` sets for the term *name*, if any, to *words*.

        Spaces, commas and semicolons around the words stay outside the format.
        """
        if name not in self.options.term_formats or not (core := words.strip(_TERM_PADDING)):
            return words
        before, _, after = words.partition(core)
        return concat(before, self.options.term_formats[name](concat(core)), after)

    def format_terms_in(self, text: Text, *names: str) -> Text:
        """Find the terms *names* in a phrase such as a date, and apply ``term_formats`` to them."""
        for name in names if self.options.term_formats else ():
            if name in self.options.term_formats and (spellings := self.locale.spellings(name)):
                pattern = re.compile(f"({'|'.join(map(re.escape, spellings))})")
                text = rewrite(text, partial(self._format_matches, name, pattern))
        return text

    def _format_matches(self, name: str, pattern: re.Pattern[str], words: str) -> Text:
        pieces = enumerate(pattern.split(words))
        return concat(*(self.format_term(name, piece) if i % 2 else piece for i, piece in pieces))

    def around(self, name: str, value: Content, short: bool, origin: str = "") -> Text:
        """Insert *value* into a term that surrounds its value, as "第5页" does for page 5.

        Return empty text if the term *name* has no place for a value in this language. *origin* is
        the phrase for a translation's original language, such as "from the German".
        """
        if name not in self.options.term_formats:
            return self.locale.around(name, value, short, origin)
        before, place, after = str(self.locale.around(name, "\0", short, origin)).partition("\0")
        if not (place and value):
            return EMPTY
        return concat(self.format_term(name, before), value, self.format_term(name, after))

    def before(self, name: str, value: Content, short: bool = False) -> Text:
        """Return the term *name* together with *value*, as in "volume 3" or "第3卷"."""
        enclosed = self.around(name, value, short or self.options.short_terms)
        term = self.term(name, short)
        return enclosed or concat(term, NBSP if term else None, value)

    def edition(self, number: int) -> Text:
        """Format an edition number with its term, as in "2nd ed."."""
        text = self.locale.edition(number, self.options.short_terms)
        return self.format_terms_in(text, "edition")

    def enumeration(
        self,
        items: Sequence[Content],
        more: str = "",
        middle: str = ", ",
        last: str | None = None,
        more_term: str = "andothers",
    ) -> Text:
        """Join *items* into a list such as "A, B, and C".

        *middle* separates the items, and *last* replaces the "and". To end the list with "et al."
        instead, pass those words as *more*. They are set in the font of the term *more_term*.
        """
        if not items:
            return EMPTY
        if self.locale.east_asian:
            words = "".join(map(str, items))
            if not LETTER.search(words):
                english = self._base._for_works_in("en")
                more = english.word("andothers") if more == self.word("andothers") else more
                return english.enumeration(items, more, middle, last, more_term)
            middle, last = self._east_asian_separators(words, middle, last)
        pieces: list[Content] = []
        for item in items:
            pieces += (middle, item)
        if more:
            gap = "" if more[0] in ", " else self.locale.before_others(len(items))
            pieces += (gap, self.format_term(more_term, more))
        elif len(items) > 1 and last != middle:
            short = self.options.short_terms
            usual = self.locale.final_and(len(items), str(items[-1]), short)
            pieces[-2] = self.format_term("and", usual if last is None else last)
        return concat(*pieces[1:])

    def _east_asian_separators(self, words: str, middle: str, last: str | None) -> tuple[str, str]:
        """Return the separators for a list in Chinese or Japanese, such as "、" for ", ".

        *middle* and *last* are the Western separators. *words* is the text of all the items: a
        separator is avoided if it also occurs inside a name.
        """
        word, separator = self.word("and"), self.locale.list_separator
        if middle == ", " and separator:
            # Japanese also uses "・" inside foreign names, where it cannot separate the items.
            is_unclear = separator == "・" and ("・" in words or " " in words)
            middle = "、" if is_unclear else separator
        if word == separator or last == middle:
            word = middle
        return middle, word if last is None or last.isascii() else last.strip(", ")

    def reference_list(self, items: Sequence[Content], more_term: str = "") -> Text:
        """Join items, such as names, with the separators that the style uses in references.

        For a shortened list, *more_term* names the term that ends it, such as ``andothers``.
        """
        options = self.options
        more = more_term and self.word(more_term)
        last = options.list_end_delim_two if len(items) == 2 else options.list_end_delim_many
        return self.enumeration(items, more, options.list_middle_delim, last, more_term)

    def ranges(self, text: str) -> str:
        """Return *text* with the language's dash in each range such as "3–5"."""
        return with_dashes(text, self.locale.range_dash)

    def pages(self, text: str, count: int, pagination: str, short: bool) -> Text:
        """Put "p." or "pp." before *text*, depending on the *count* of page numbers in it.

        *pagination* names another unit than pages, such as ``column``. Return empty text if *count*
        is 0.
        """
        if not count:
            return EMPTY
        name, text = f"{pagination or 'page'}{'s' if count > 1 else ''}", self.ranges(text)
        unit = self.locale.term(name, short)
        return self.around(name, text, short) or concat(
            auto_capital(self.format_term(name, unit)), unit and NBSP, text
        )

    def date(self, date: Date, style: str = "long", extra: str = "") -> Text:
        """Format *date* with the style's ``month_format``, and the letter *extra* after its year.

        *style* is "long", "short" or "year".
        """
        options = self.options
        months = options.month_format
        if months == "number" and style == "long":
            style = "short"
        elif months in ("long", "short") and style == "short":
            style = "long"
        short = options.short_terms if months is None else months == "short"
        qualifiers = options.date_qualifiers
        text = self.locale.format_date(
            date, style=style, short_terms=short, extra=extra, qualifiers=qualifiers
        )
        return text if date.literal else self.format_terms_in(text, *_DATE_TERMS)

    def year(self, date: Date | None, extra: str = "", in_parens: bool = False) -> Text:
        """Format the year of *date* for a label, followed by the letter *extra*, as in "2020a".

        Without a year, use the date's literal text or "n.d.". The letter then goes in parentheses,
        or in brackets if *in_parens* says that the result is already in parentheses.
        """
        if (
            date
            and (date.is_loose() or not date.literal)
            and (year := self.date(date, "year", extra))
        ):
            return year
        words = (date and date.literal) or self.format_term(
            "nodate", self.locale.term("nodate", True)
        )
        return concat(words, extra and (f"[{extra}]" if in_parens else f"({extra})"))


def _locale(options: Options, language: str) -> Locale:
    if options.language is None or isinstance(options.language, str):
        language = options.language or language
        locale = find_locale(language)
    else:
        locale = find_locale(language, options.language)
    return _with_language_terms(locale, options, _language_tag(language)).with_terms(
        options.bibstring
    )


def _with_language_terms(locale: Locale, options: Options, tag: str) -> Locale:
    """Return *locale* plus the terms that the option ``language_terms`` sets for language *tag*.

    If that language is not built in, *locale* is English, and the option's English terms apply too.
    """
    terms = _language_terms(options, tag)
    if locale.code != "en" or built_in_code(tag):
        return locale.with_terms(terms)
    locale = find_locale(tag, _NEUTRAL) if terms else locale
    return locale.with_terms({**_language_terms(options, "en"), **terms})


def _language_terms(options: Options, tag: str) -> dict[str, Any]:
    """Return the terms that the option ``language_terms`` sets for the language *tag*.

    Terms for a region, such as ``pt-br``, override the terms for its language, such as ``pt``.
    """
    terms: dict[str, Any] = {}
    for wanted in dict.fromkeys((tag.partition("-")[0], tag)):
        for language, language_terms in options.language_terms.items():
            if _language_tag(language) == wanted:
                terms.update(language_terms)
    return terms


@lru_cache(maxsize=256)
def _language_tag(language: str) -> str:
    """Normalise a language name, so that "swedish" equals "sv" and "pt_BR" equals "pt-br"."""
    return re.sub("[_.@]", "-", language_code(language) or language.strip()).lower()
