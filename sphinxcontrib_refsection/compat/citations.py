"""Writes citations the way sphinxcontrib-bibtex's referencing styles do."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from pybtex.plugin import find_plugin

from ..model.reference import Reference
from ..problems import Problem, ProblemKind, Report, unknown
from ..styles.foreign.bibtex_fields import typed_fields
from ..styles.foreign.pybtex import from_rich_text, module_of, reading_as, to_entry
from ..styles.native.citations import unknown_key
from ..styles.protocol import CitedWork
from ..text.rich import EMPTY, Text, concat, cut, emph, join, rewrite, span, superscript
from .old_api import BIBTEX_PACKAGE
from .old_api.plugin import REFERENCING_GROUP
from .old_api.referencing import BUILT_IN
from .records import RoleForm, SmartQuotes


class CompatCitationWriter:
    """A writer of citations that uses the brackets and separators of one referencing style."""

    def __init__(
        self,
        citation_format: CitationFormat,
        reference_text: Callable[[Reference], Text],
        quotes: SmartQuotes | None,
        report: Report,
    ) -> None:
        self._format = citation_format
        self._quotes = quotes
        self._report = report
        self._reference_text = reference_text

    def write(self, works: Sequence[CitedWork], form: RoleForm) -> Text:
        citation_format = self._format
        # A work that is named twice is cited once, unless its notes differ.
        works = list({(work.key, work.prefix, work.suffix): work for work in works}.values())
        items = [self._work(work, form) for work in works]
        if citation_format.kind == "foot" and form.shows == "parenthetical":
            return concat(*items)
        series = citation_format.brackets[form.shows]
        text = series.join(items)
        if form.capital:
            first, rest = cut(text, 1)
            text = _rejoin_link(concat(rewrite(first, str.upper), rest))
        if not form.bracketed:
            return text
        text = concat(series.left, text, series.right)
        return (
            superscript(text)
            if citation_format.kind == "super" and form.shows == "parenthetical"
            else text
        )

    def _work(self, work: CitedWork, form: RoleForm) -> Text:
        citation_format, reference = self._format, work.reference
        if reference is None:
            return unknown_key(work)
        if form.shows == "textual":
            mark = self._mark(work, reference, self._year_or_label(reference))
            if citation_format.kind != "foot":
                series = citation_format.brackets["textual"]
                mark = concat(series.left, mark, series.right)
            mark = superscript(mark) if citation_format.kind == "super" else mark
            names = self._names(reference, form)
            names = self._quotes.apply(names) if self._quotes else names
            return join(citation_format.separators["text_reference"], names, mark)
        if form.shows == "parenthetical":
            is_named = citation_format.kind == "author_year" and not work.without_names
            names = self._names(reference, form) if is_named else EMPTY
            text = join(
                citation_format.separators["author_year"], names, self._year_or_label(reference)
            )
            return self._mark(work, reference, text)
        if form.shows == "author":
            return span("work", self._names(reference, form), work.key)
        shown = _year(reference) if form.shows == "year" else str(reference.label)
        return span("work", shown, work.key)

    def _year_or_label(self, reference: Reference) -> Text:
        """Return the work's year in an author-year style, and its label in any other style."""
        is_dated = self._format.kind == "author_year"
        return _year(reference) if is_dated else concat(str(reference.label))

    def _mark(self, work: CitedWork, reference: Reference, text: Text) -> Text:
        """Return *text* as a link to the work's entry, with the citation's prenote and postnote.

        A footnote style ignores *text*, and returns a footnote that holds the full reference.
        """
        separators = self._format.separators
        if self._format.kind == "foot":
            note = join(" ", work.prefix, self._reference_text(reference), work.suffix)
            return span("footnote", note, work.key)
        text = join(separators["pre_text"], work.prefix, span("work", text, work.key))
        return join(separators["post_text"], text, work.suffix)

    def _names(self, reference: Reference, form: RoleForm) -> Text:
        citation_format = self._format
        if citation_format.custom_name_style and (text := self._own_names(reference, form)):
            return text
        names = self._persons(reference, "author") or self._persons(reference, "editor")
        if not names:
            title = _as_typed(reference.text("title"), reference.fields.get("title", ""))
            return emph(title) or concat(reference.key)
        if len(names) > 2 and citation_format.et_al is not None and not form.all_names:
            return names[0] + citation_format.et_al
        return citation_format.names.join(names)

    def _own_names(self, reference: Reference, form: RoleForm) -> Text | None:
        """Format a work's author names with the project's custom ``person`` style.

        If that fails, warn and return ``None``.
        """
        style = self._format.custom_name_style
        data = {"entry": to_entry(reference, typed_fields(reference)), "style": style}
        try:
            with reading_as(reference):
                template = style.person.author_or_editor_or_title(full=form.all_names)
                return from_rich_text(template.format_data(data))
        except Exception as error:
            message = (
                f"the referencing style cannot name the authors of {reference.key!r} "
                f"({error!r:.200}), so it has the usual names; fix the style or the entry"
            )
            self._report(Problem(ProblemKind.FOREIGN_STYLE, message, reference.location, message))
            return None

    def _persons(self, reference: Reference, role: str) -> list[Text]:
        citation_format = self._format
        if citation_format.name_style == "last":
            names = reference.names(role)
            families = [join(" ", name.prefix, name.family) for name in names]
            families = [_as_typed(family, reference.fields[role]) for family in families]
            return families + [concat("others")] * names.others
        style = find_plugin("pybtex.style.names", citation_format.name_style)()
        persons = to_entry(reference, typed_fields(reference)).persons.get(role, ())
        with reading_as(reference):
            return [
                from_rich_text(style.format(person, citation_format.abbreviate).format())
                for person in persons
            ]


def _year(reference: Reference) -> Text:
    date = None if "year" in reference.fields else reference.date()
    return reference.text("year") or concat((date and (date.year or date.literal)) or "n.d.")


def _as_typed(text: Text, field: str) -> Text:
    """Straighten the apostrophes in *text* if the .bib *field* has only straight apostrophes.

    The citation then matches the entry that pybtex prints in the list.
    """
    if "'" not in field or "’" in field:
        return text
    return rewrite(text, lambda words: words.replace("’", "'"))


def _rejoin_link(text: Text) -> Text:
    """Rejoin the two halves of a link that was split to capitalise its first letter."""
    match text.parts:
        case (Text(kind="work") as first, Text(kind="work") as second, *rest):
            if first.value == second.value:
                return concat(span("work", concat(*first.parts, *second.parts), first.value), *rest)
    return text


_KINDS = {BUILT_IN[kind].__name__: kind for kind in ("author_year", "super", "foot", "label")}
_BRACKETS = ("textual", "parenthetical", "author", "label", "year")
_SEPARATORS = ("author_year", "text_reference", "pre_text", "post_text")


class ListPunctuation(NamedTuple):
    """The brackets and separators for a list of works or names, as in "[A, B, and C]"."""

    left: Text
    right: Text
    separator: Text
    between_two: Text
    before_last: Text

    def join(self, items: Sequence[Text]) -> Text:
        if len(items) < 3:
            return join(self.between_two, *items)
        return join(self.before_last, join(self.separator, *items[:-1]), items[-1])


class CitationFormat(NamedTuple):
    """The brackets, separators and name format that a referencing style gives its citations."""

    kind: str
    """``label``, ``author_year``, ``super`` or ``foot``."""
    brackets: dict[str, ListPunctuation]
    separators: dict[str, Text]
    names: ListPunctuation
    et_al: Text | None
    name_style: str
    abbreviate: bool
    custom_name_style: Any
    """The referencing style if it formats names with custom code, and otherwise ``None``."""


def find_citation_format(name: str, default: str) -> tuple[CitationFormat, str]:
    """Return the citation format of the referencing style *name*, and a warning message.

    The message is empty if the style can be reproduced exactly. Otherwise the format is the closest
    match. *default* is the default style's name: ``foot`` for footnote citations, and ``label`` for
    others.
    """
    custom = None
    if registry := sys.modules.get(
        f"{BIBTEX_PACKAGE}.plugin"
    ):  # Whoever registered a style imported it.
        with suppress(ImportError):
            custom = registry.find_plugin(REFERENCING_GROUP, name)
    if custom is None:
        if name in BUILT_IN and (name == "foot") == (default == "foot"):
            return _read_format(BUILT_IN[name]()), ""
        choices = [choice for choice in BUILT_IN if (choice == "foot") == (default == "foot")]
        return _read_format(BUILT_IN[_guess(name, default)]()), unknown(
            "referencing style", name, choices
        )
    citation_format = None
    with suppress(Exception):
        style = custom()
        citation_format = _read_format(style)
        if not _has_own_code(style):
            return citation_format, ""
    with suppress(Exception):
        # ``__post_init__`` is the likely cause of a failure, so try to read the fields without it.
        citation_format = citation_format or _read_format(
            type("Fields", (custom,), {"__post_init__": lambda self: None})()
        )
    nearest = _guess(" ".join([name, *(base.__name__ for base in _bases(custom))]), default)
    outcome = (
        "only its brackets and separators are used" if citation_format else f"{nearest!r} is used"
    )
    fault = (
        f"the referencing style {name!r} has code of its own that cannot be run, so {outcome}; "
        "set 'author_year_round' or 'label_round' for round brackets, subclass a built-in style "
        "and set only its fields, or use a refsection with the option format_citation"
    )
    return citation_format or _read_format(BUILT_IN[nearest]()), fault


def _guess(words: str, default: str) -> str:
    """Guess the closest built-in referencing style from *words*, such as a custom style's name."""
    words = words.lower()
    if default == "foot":
        return default
    kind = "author_year" if "year" in words or "apa" in words else default
    return f"{kind}_round" if "round" in words or "paren" in words else kind


def _bases(style: Any) -> tuple[type, ...]:
    return getattr(style, "__mro__", ())


def _has_own_code(style: Any) -> bool:
    """Check whether a referencing style has custom code, rather than only custom field values."""
    brackets = (getattr(style, f"bracket_{name}", None) for name in _BRACKETS)
    for attrs in (attrs for part in (style, *brackets) for attrs in _custom_attributes(part)):
        # A ``__post_init__`` that mentions ``styles`` builds the style from parts. Running it would
        # not show that, since sphinxcontrib-bibtex fills ``styles`` with parts of the same classes.
        setup = getattr(attrs.get("__post_init__"), "__code__", None)
        if {"inner", "outer"} & attrs.keys() or (setup and "styles" in setup.co_names):
            return True
    return False


def _custom_attributes(part: Any) -> list[Mapping[str, Any]]:
    """Return ``vars()`` of each class of *part*, except sphinxcontrib-bibtex's classes and ours."""
    libraries = (f"{BIBTEX_PACKAGE}.", f"{__package__}.")
    return [vars(base) for base in type(part).__mro__ if not module_of(base).startswith(libraries)]


def _read_format(style: Any) -> CitationFormat:
    kind = next(_KINDS[base.__name__] for base in type(style).__mro__ if base.__name__ in _KINDS)
    defaults = BUILT_IN[kind]()

    def value(name: str) -> Any:
        return getattr(style, name, getattr(defaults, name))

    person = value("person")
    return CitationFormat(
        kind,
        {name: _series(value(f"bracket_{name}")) for name in _BRACKETS},
        {name: from_rich_text(value(f"{name}_sep")) for name in _SEPARATORS},
        _series(person),
        None if person.other is None else from_rich_text(person.other),
        person.style,
        person.abbreviate,
        style
        if any("author_or_editor_or_title" in attrs for attrs in _custom_attributes(person))
        else None,
    )


def _series(style: Any) -> ListPunctuation:
    ends = (getattr(style, end, "") for end in ("left", "right"))
    separators = (
        style.sep if sep is None else sep for sep in (style.sep, style.sep2, style.last_sep)
    )
    return ListPunctuation(*(concat(from_rich_text(text)) for text in (*ends, *separators)))
