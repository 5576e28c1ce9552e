"""A style's options together with a language: terms, lists, ranges and dates."""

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
# For Chinese and Japanese works: an option, its usual value, and what replaces that value.
_EAST_ASIAN_OPTIONS = (
    ("subtitlepunct", ".", ":"),
    ("author_type_delim", ",", " "),
    ("author_year_separator", " ", ", "),
)
_DATE_TERMS = (*map(str.lower, MONTHS), *SEASONS, "circa", "beforecommonera")
_AROUND_WORDS = " ,;\u00a0"
# A language that has only terms should not get what is peculiar to English.
_NEUTRAL = {"serial_comma": False, "ordinals": {"masculine": [["", "{n}."]]}}


class Wording:
    """The words and punctuation of one style in one language."""

    def __init__(self, options: Options, language: str, locale: Locale | None = None) -> None:
        self.options = options
        self._language = language
        self.locale = locale or _locale(options, language)
        self.colon = mark(self.locale.colon + " ")
        self._variants: dict[tuple[str, str], Wording] = {}
        self._terms: dict[tuple[str, bool], Text] = {}
        self._general = self
        """The wording from which ``for_work`` has made this one."""

    @property
    def list_language(self) -> str:
        """The tag for the style's or the project's language, even if it is not built in."""
        own = self.options.language
        return _tag(own if isinstance(own, str) else self._general._language)

    def for_entry(self, reference: Reference) -> Wording:
        """This wording as the entry's type, its own ``options`` and its script change it."""
        general = self._general
        typed = general._for_type(reference) if general.options.named_types else general
        return typed._with_options_of(reference).for_work(reference)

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
        """In a Chinese or Japanese document, the wording for a work's language, or else English."""
        general = self._general
        if not general.locale.east_asian:
            return self
        code = east_asian_language(reference.fields, general.locale.code) if reference else ""
        return general._for_works_in(code or "en")

    def for_citation(self, references: Sequence[Reference | None], form: Form) -> Wording:
        """The wording for what stands between and around the works of a citation."""
        if not self._general.locale.east_asian:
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
                # Such terms as {"in": ""} are meant for every work, but 等人 is not.
                terms = {k: v for k, v in options.bibstring.items() if not LETTER.search(str(v))}
                options = options.with_values({"bibstring": terms})
                locale = _with_language_terms(find_locale(code), options, code).with_terms(terms)
            if locale.east_asian:
                given = options.given
                options = options.with_values(
                    {name: new for name, usual, new in _EAST_ASIAN_OPTIONS if given[name] == usual}
                )
            wording = self._variants["works", code] = Wording(options, code, locale)
            wording._general = self
        return self._variants["works", code]

    def in_language(self, language: str, reference: Reference) -> Wording:
        """This wording in a cited work's language, if we have terms for that and its script."""
        tag = _tag(language)
        code = tag.partition("-")[0]
        is_known = built_in_code(tag) or _language_terms(self.options, tag)
        if code == self.locale.code or not (is_known and is_in_script_of(code, reference.fields)):
            return self
        if ("language", tag) not in self._variants:
            locale = _with_language_terms(find_locale(tag), self.options, tag)
            self._variants["language", tag] = Wording(self.options, tag, locale)
        return self._variants["language", tag]

    def within_citation(self) -> Wording:
        """Return the wording whose ``for_entry`` formats the references that citations print."""
        general = self._general
        if ("within", "citation") not in general._variants:
            options = general.options.for_citations()
            is_same = options is general.options
            variant = general if is_same else Wording(options, general._language, general.locale)
            general._variants["within", "citation"] = variant
        return general._variants["within", "citation"]

    def within_parens(self) -> Wording:
        """This wording for text in parentheses, where further ones are brackets."""
        if self._general is not self:  # Chinese and Japanese nest their parentheses.
            return self
        if ("within", "parens") not in self._variants:
            options = self.options.replace({"format_parens": self.options.given["format_brackets"]})
            self._variants["within", "parens"] = Wording(options, self._language, self.locale)
        return self._variants["within", "parens"]

    def attempt(self, work: Callable[[Wording], _Result], key: str, report: Report) -> _Result:
        """Do *work*. If a user's function fails, report it and do the work without it."""
        try:
            return work(self)
        except HookError as failure:
            name = failure.option
            problem = user_code_problem(failure.error, f"the style's {name}", key)
            report(problem._replace(topic=f"{name} {problem.location}"))
        if ("without", name) not in self._variants:
            options = self.options.without_functions(name)
            self._variants["without", name] = Wording(options, self._language, self.locale)
        return self._variants["without", name].attempt(work, key, report)

    def readable(self, reference: Reference) -> Reference:
        """The view through which this style reads a work's fields."""
        return reference.as_plain_text() if self.options.plain_text else reference

    def finish(self, content: Content, *, capital: bool = False, stop: bool = False) -> Text:
        """*content* with its punctuation, capitals and quotation marks settled."""
        inside = self.options.punctuation_in_quotes
        full_stop, signs = FULL_STOP, self.locale.punctuation
        # Only a wording that was chosen for its works knows that they are not Western.
        if signs and self._general is not self:
            content = widened(concat(content), signs)
            full_stop = wide_mark(signs["."], is_stop=True) if "." in signs else FULL_STOP
            inside = False
        quotes = self.locale.quotes
        return finish(
            content, quotes, capital=capital, stop=stop, inside_quotes=inside, full_stop=full_stop
        )

    def titled(self, field: str, text: Text) -> Text:
        """A formatted field. A title gets the language's marks in place of italics or quotes."""
        marks = self.locale.title_marks
        if not (marks and field.endswith("title") and len(parts := concat(text).parts) == 1):
            return text
        if isinstance(title := parts[0], str) or title.kind not in ("emph", "quote"):
            return text
        return in_title_marks(unwrapped(title), marks[title.kind == "quote"])

    def word(self, name: str) -> str:
        """A term as plain text, long or short as the style has it."""
        return self.locale.term(name, self.options.short_terms)

    def term(self, name: str, short: bool = False) -> Text:
        """Return a term in its format, with a capital if it turns out to start a sentence.

        With *short*, it is abbreviated whatever the style says.
        """
        if (name, short) not in self._terms:
            words = self.locale.term(name, short or self.options.short_terms)
            self._terms[name, short] = auto_capital(self.format_term(name, words))
        return self._terms[name, short]

    def format_term(self, name: str, words: str) -> Content:
        """Put *words* in the format of the term *name*, less the commas and spaces around them."""
        if name not in self.options.term_formats or not (core := words.strip(_AROUND_WORDS)):
            return words
        before, _, after = words.partition(core)
        return concat(before, self.options.term_formats[name](concat(core)), after)

    def format_terms_in(self, text: Text, *names: str) -> Text:
        """Find these terms in a phrase such as a date, and put them in their formats."""
        for name in names if self.options.term_formats else ():
            if name in self.options.term_formats and (forms := self.locale.spellings(name)):
                pattern = re.compile(f"({'|'.join(map(re.escape, forms))})")
                text = rewrite(text, partial(self._format_matches, name, pattern))
        return text

    def _format_matches(self, name: str, pattern: re.Pattern[str], words: str) -> Text:
        pieces = enumerate(pattern.split(words))
        return concat(*(self.format_term(name, piece) if i % 2 else piece for i, piece in pieces))

    def around(self, name: str, value: Content, short: bool, origin: str = "") -> Text:
        """Return a term in its format around *value*, as in "第5页", if it has a place for one."""
        if name not in self.options.term_formats:
            return self.locale.around(name, value, short, origin)
        before, place, after = str(self.locale.around(name, "\0", short, origin)).partition("\0")
        if not (place and value):
            return EMPTY
        return concat(self.format_term(name, before), value, self.format_term(name, after))

    def before(self, name: str, value: Content, short: bool = False) -> Text:
        """Return a term and its value, as in "volume 3" or "第3卷"."""
        enclosed = self.around(name, value, short or self.options.short_terms)
        term = self.term(name, short)
        return enclosed or concat(term, NBSP if term else None, value)

    def edition(self, number: int) -> Text:
        """Return the whole of "2nd ed."."""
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
        """Join items as "A, B, and C", or as "A, B, et al." if *more* is "et al.".

        *more* gets the format of the term *more_term*, and *last* that of the term ``and``.
        """
        if not items:
            return EMPTY
        if self.locale.east_asian:
            words = "".join(map(str, items))
            if not LETTER.search(words):
                english = self._general._for_works_in("en")
                more = english.word("andothers") if more == self.word("andothers") else more
                return english.enumeration(items, more, middle, last, more_term)
            middle, last = self._east_asian_joints(words, middle, last)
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

    def _east_asian_joints(self, words: str, middle: str, last: str | None) -> tuple[str, str]:
        """What an enumeration of these *words* has in place of its commas, "and" and "&"."""
        word, separator = self.word("and"), self.locale.list_separator
        if middle == ", " and separator:
            # Japanese has its dot within foreign names too.
            is_unclear = separator == "・" and ("・" in words or " " in words)
            middle = "、" if is_unclear else separator
        if word == separator or last == middle:
            word = middle
        return middle, word if last is None or last.isascii() else last.strip(", ")

    def reference_list(self, items: Sequence[Content], more_term: str = "") -> Text:
        """Join items as the style does in references. *more_term* ends a list that is cut short."""
        options = self.options
        more = more_term and self.word(more_term)
        last = options.list_end_delim_two if len(items) == 2 else options.list_end_delim_many
        return self.enumeration(items, more, options.list_middle_delim, last, more_term)

    def ranges(self, text: str) -> str:
        """*text* with the language's dash in each range."""
        return with_dashes(text, self.locale.range_dash)

    def pages(self, text: str, count: int, pagination: str, short: bool) -> Text:
        """*text* with "p." or "pp." before it, by its *count* of numbers. 0 gives nothing."""
        if not count:
            return EMPTY
        name, text = f"{pagination or 'page'}{'s' if count > 1 else ''}", self.ranges(text)
        unit = self.locale.term(name, short)
        return self.around(name, text, short) or concat(
            auto_capital(self.format_term(name, unit)), unit and NBSP, text
        )

    def date(self, date: Date, style: str = "long", extra: str = "") -> Text:
        """A date with the style's months. *extra* is the letter after its year."""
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
        """The year of a label, with the letter that tells it from others."""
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
    return _with_language_terms(locale, options, _tag(language)).with_terms(options.bibstring)


def _with_language_terms(locale: Locale, options: Options, tag: str) -> Locale:
    """*locale*, which is English if the language *tag* is not built in, with the style's terms."""
    terms = _language_terms(options, tag)
    if locale.code != "en" or built_in_code(tag):
        return locale.with_terms(terms)
    locale = find_locale(tag, _NEUTRAL) if terms else locale
    return locale.with_terms({**_language_terms(options, "en"), **terms})


def _language_terms(options: Options, tag: str) -> dict[str, Any]:
    """The option's terms for a language, and over them those for its region."""
    terms: dict[str, Any] = {}
    for wanted in dict.fromkeys((tag.partition("-")[0], tag)):
        for language, some in options.language_terms.items():
            if _tag(language) == wanted:
                terms.update(some)
    return terms


@lru_cache(maxsize=256)
def _tag(language: str) -> str:
    """One spelling for "swedish" and "sv", or for "pt_BR" and "pt-br"."""
    return re.sub("[_.@]", "-", language_code(language) or language.strip()).lower()
