"""Citations as sphinxcontrib-bibtex words them, with the look of a referencing style."""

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
from .old_api import PEER
from .old_api.plugin import REFERENCING_GROUP
from .old_api.referencing import BUILT_IN
from .records import OldForm, SmartQuotes


class OldCitationWriter:
    """Writes citations with the brackets and separators of one referencing style."""

    def __init__(
        self,
        look: Look,
        reference_text: Callable[[Reference], Text],
        quotes: SmartQuotes | None,
        report: Report,
    ) -> None:
        self._look = look
        self._quotes = quotes
        self._report = report
        self._reference_text = reference_text

    def write(self, works: Sequence[CitedWork], form: OldForm) -> Text:
        look = self._look
        # A work that is named twice is cited once, unless its notes differ.
        works = list({(one.key, one.prefix, one.suffix): one for one in works}.values())
        items = [self._work(work, form) for work in works]
        if look.kind == "foot" and form.shows == "parenthetical":
            return concat(*items)
        series = look.brackets[form.shows]
        text = series.join(items)
        if form.capital:
            first, rest = cut(text, 1)
            text = _merged(concat(rewrite(first, str.upper), rest))
        if not form.bracketed:
            return text
        text = concat(series.left, text, series.right)
        return superscript(text) if look.kind == "super" and form.shows == "parenthetical" else text

    def _work(self, work: CitedWork, form: OldForm) -> Text:
        look, reference = self._look, work.reference
        if reference is None:
            return unknown_key(work)
        if form.shows == "textual":
            mark = self._mark(work, reference, self._short(reference))
            if look.kind != "foot":
                series = look.brackets["textual"]
                mark = concat(series.left, mark, series.right)
            mark = superscript(mark) if look.kind == "super" else mark
            names = self._names(reference, form)
            names = self._quotes.apply(names) if self._quotes else names
            return join(look.separators["text_reference"], names, mark)
        if form.shows == "parenthetical":
            is_named = look.kind == "author_year" and not work.without_names
            names = self._names(reference, form) if is_named else EMPTY
            text = join(look.separators["author_year"], names, self._short(reference))
            return self._mark(work, reference, text)
        if form.shows == "author":
            return span("work", self._names(reference, form), work.key)
        shown = _year(reference) if form.shows == "year" else str(reference.label)
        return span("work", shown, work.key)

    def _short(self, reference: Reference) -> Text:
        is_dated = self._look.kind == "author_year"
        return _year(reference) if is_dated else concat(str(reference.label))

    def _mark(self, work: CitedWork, reference: Reference, text: Text) -> Text:
        """A link that reads *text*, or else a footnote, with the work's notes."""
        separators = self._look.separators
        if self._look.kind == "foot":
            note = join(" ", work.prefix, self._reference_text(reference), work.suffix)
            return span("footnote", note, work.key)
        text = join(separators["pre_text"], work.prefix, span("work", text, work.key))
        return join(separators["post_text"], text, work.suffix)

    def _names(self, reference: Reference, form: OldForm) -> Text:
        look = self._look
        if look.with_own_names and (text := self._own_names(reference, form)):
            return text
        names = self._persons(reference, "author") or self._persons(reference, "editor")
        if not names:
            title = _as_typed(reference.text("title"), reference.fields.get("title", ""))
            return emph(title) or concat(reference.key)
        if len(names) > 2 and look.et_al is not None and not form.all_names:
            return names[0] + look.et_al
        return look.names.join(names)

    def _own_names(self, reference: Reference, form: OldForm) -> Text | None:
        style = self._look.with_own_names
        data = {"entry": to_entry(reference, typed_fields(reference)), "style": style}
        try:
            with reading_as(reference):
                template = style.person.author_or_editor_or_title(full=form.all_names)
                return from_rich_text(template.format_data(data))
        except Exception as error:
            message = (
                f"the referencing style cannot name the authors of {reference.key!r} "
                f"({error!r:.200}), so it has the usual names; mend the style or the entry"
            )
            self._report(Problem(ProblemKind.FOREIGN_STYLE, message, reference.location, message))
            return None

    def _persons(self, reference: Reference, role: str) -> list[Text]:
        look = self._look
        if look.name_style == "last":
            names = reference.names(role)
            families = [join(" ", name.prefix, name.family) for name in names]
            families = [_as_typed(one, reference.fields[role]) for one in families]
            return families + [concat("others")] * names.others
        style = find_plugin("pybtex.style.names", look.name_style)()
        persons = to_entry(reference, typed_fields(reference)).persons.get(role, ())
        with reading_as(reference):
            return [from_rich_text(style.format(one, look.abbreviate).format()) for one in persons]


def _year(reference: Reference) -> Text:
    date = None if "year" in reference.fields else reference.date()
    return reference.text("year") or concat((date and (date.year or date.literal)) or "n.d.")


def _as_typed(text: Text, field: str) -> Text:
    """*text* with straight apostrophes if *field* has them, as pybtex prints it in the list."""
    if "'" not in field or "’" in field:
        return text
    return rewrite(text, lambda words: words.replace("’", "'"))


def _merged(text: Text) -> Text:
    """Joins again a link that was cut after its first letter."""
    match text.parts:
        case (Text(kind="work") as first, Text(kind="work") as second, *rest):
            if first.value == second.value:
                return concat(span("work", concat(*first.parts, *second.parts), first.value), *rest)
    return text


_KINDS = {BUILT_IN[kind].__name__: kind for kind in ("author_year", "super", "foot", "label")}
_BRACKETS = ("textual", "parenthetical", "author", "label", "year")
_SEPARATORS = ("author_year", "text_reference", "pre_text", "post_text")


class Series(NamedTuple):
    """How works or names are put in a row."""

    left: Text
    right: Text
    separator: Text
    between_two: Text
    before_last: Text

    def join(self, items: Sequence[Text]) -> Text:
        if len(items) < 3:
            return join(self.between_two, *items)
        return join(self.before_last, join(self.separator, *items[:-1]), items[-1])


class Look(NamedTuple):
    """What a referencing style says about how citations look."""

    kind: str
    brackets: dict[str, Series]
    separators: dict[str, Text]
    names: Series
    et_al: Text | None
    name_style: str
    abbreviate: bool
    with_own_names: Any
    """The style, if its ``person`` has code of its own for the names."""


def find_look(name: str, usual: str) -> tuple[Look, str]:
    """The look that comes nearest, and what keeps it from being exact, if anything does."""
    custom = None
    if registry := sys.modules.get(f"{PEER}.plugin"):  # Whoever registered a style imported it.
        with suppress(ImportError):
            custom = registry.find_plugin(REFERENCING_GROUP, name)
    if custom is None:
        if name in BUILT_IN and (name == "foot") == (usual == "foot"):
            return _read(BUILT_IN[name]()), ""
        choices = [one for one in BUILT_IN if (one == "foot") == (usual == "foot")]
        return _read(BUILT_IN[_guess(name, usual)]()), unknown("referencing style", name, choices)
    look = None
    with suppress(Exception):
        style = custom()
        look = _read(style)
        if not _has_own_code(style):
            return look, ""
    with suppress(Exception):
        # What failed is likely the code that puts it together, which the fields do not need.
        look = look or _read(type("Fields", (custom,), {"__post_init__": lambda self: None})())
    nearest = _guess(" ".join([name, *(base.__name__ for base in _bases(custom))]), usual)
    outcome = "only its brackets and separators are used" if look else f"{nearest!r} is used"
    fault = (
        f"the referencing style {name!r} has code of its own that cannot be run, so {outcome}; "
        "set 'author_year_round' or 'label_round' for round brackets, subclass a built-in style "
        "and set only its fields, or use a refsection with the option format_citation"
    )
    return look or _read(BUILT_IN[nearest]()), fault


def _guess(words: str, usual: str) -> str:
    words = words.lower()
    if usual == "foot":
        return usual
    kind = "author_year" if "year" in words or "apa" in words else usual
    return f"{kind}_round" if "round" in words or "paren" in words else kind


def _bases(style: Any) -> tuple[type, ...]:
    return getattr(style, "__mro__", ())


def _has_own_code(style: Any) -> bool:
    brackets = (getattr(style, f"bracket_{name}", None) for name in _BRACKETS)
    for names in (names for part in (style, *brackets) for names in _own_names(part)):
        # Only its code shows that a method builds the style from other parts. Running it does
        # not, since the old package's own method fills ``styles`` with parts of the same classes.
        setup = getattr(names.get("__post_init__"), "__code__", None)
        if {"inner", "outer"} & names.keys() or (setup and "styles" in setup.co_names):
            return True
    return False


def _own_names(part: Any) -> list[Mapping[str, Any]]:
    """What each of the project's own classes gives to *part*."""
    libraries = (f"{PEER}.", f"{__package__}.")
    return [vars(base) for base in type(part).__mro__ if not module_of(base).startswith(libraries)]


def _read(style: Any) -> Look:
    kind = next(_KINDS[base.__name__] for base in type(style).__mro__ if base.__name__ in _KINDS)
    usual = BUILT_IN[kind]()

    def value(name: str) -> Any:
        return getattr(style, name, getattr(usual, name))

    person = value("person")
    return Look(
        kind,
        {name: _series(value(f"bracket_{name}")) for name in _BRACKETS},
        {name: from_rich_text(value(f"{name}_sep")) for name in _SEPARATORS},
        _series(person),
        None if person.other is None else from_rich_text(person.other),
        person.style,
        person.abbreviate,
        style if any("author_or_editor_or_title" in one for one in _own_names(person)) else None,
    )


def _series(style: Any) -> Series:
    ends = (getattr(style, end, "") for end in ("left", "right"))
    separators = (style.sep if one is None else one for one in (None, style.sep2, style.last_sep))
    return Series(*(concat(from_rich_text(one)) for one in (*ends, *separators)))
