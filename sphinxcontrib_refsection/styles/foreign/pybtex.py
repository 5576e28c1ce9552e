"""Runs pybtex's style plug-ins, converting references to pybtex entries and the output back."""

from __future__ import annotations

import os
import re
import sys
import traceback
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from types import FunctionType
from typing import Any, ClassVar

import pybtex
from pybtex import errors, richtext
from pybtex.database import Entry, Person
from pybtex.plugin import Plugin, PluginNotFound, enumerate_plugin_names, find_plugin
from pybtex.style.template import FieldIsMissing, Node
from pybtex.utils import OrderedCaseInsensitiveDict

from ...latex.braces import balanced, split_list
from ...model.reference import Label, Reference
from ...problems import (
    PACKAGE_FOLDER,
    FieldFault,
    Location,
    Problem,
    ProblemKind,
    SettingError,
    unknown,
)
from ...text.rich import SpanKind, Text, concat, link, span
from ..citations_in_fields import cited_in_fields, may_cite
from ..native.labels import extra_letter
from ..options import Options
from ..protocol import Context, Formatter, Style
from .backend import Backend, LabelScheme
from .bibtex_fields import LONGEST_NAME, PERSON_FIELDS, bibtex_fields, bibtex_type, trace_faults
from .doi_links import DoiLinks
from .formatter import ForeignFormatter
from .style import CITATION_OPTIONS, COMMON_OPTIONS, ForeignStyle, LoadedStyle

_GROUP = "pybtex.style.formatting"
_LIBRARIES = (PACKAGE_FOLDER, os.path.dirname(pybtex.__file__) + os.sep, "<")
_ADDRESS = re.compile(r" at 0x\w+")


def pybtex_style(name: str) -> Style:
    """Load the pybtex plug-in *name* as a style. Raise ``SettingError`` if that fails."""
    plugin, fingerprint = load_plugin(name)
    title = f"pybtex:{name}"
    option_names = COMMON_OPTIONS | CITATION_OPTIONS - {"citation_style"}
    formatter = partial(_formatter, title, plugin)
    return ForeignStyle(LoadedStyle(title, formatter, option_names, fingerprint))


def _formatter(name: str, plugin: type, options: Options, context: Context) -> Formatter:
    return ForeignFormatter(PybtexBackend(name, plugin, options, context))


def load_plugin(name: str) -> tuple[type, str | None]:
    """Return the class of the pybtex style *name*, and its fingerprint for caching.

    The fingerprint is ``None`` if the style has custom code. Raise ``SettingError`` if the style
    cannot be loaded.
    """
    try:
        if not name or name.startswith("."):
            raise PluginNotFound(_GROUP, "")
        plugin = find_plugin(_GROUP, name)()
    except Exception as error:
        names = set(enumerate_plugin_names(_GROUP))
        if name not in names and isinstance(error, PluginNotFound):
            raise SettingError(unknown("pybtex style", name, names)) from error
        message = f"the pybtex style {name!r} could not be loaded ({_describe(error)})"
        raise SettingError(f"{message}; fix or reinstall it") from error
    settings = _settings_if_built_in(plugin)
    return type(plugin), settings and f"{pybtex.__version__} {settings}"


def _settings_if_built_in(plugin: Any) -> str | None:
    """Describe the settings that determine a pybtex style's output, for use as a cache key.

    Return ``None`` if any of the style's code comes from outside pybtex. Projects also monkey-patch
    pybtex's own styles, so the styles' modules are searched too.
    """
    parts = (getattr(plugin, f"{part}_style", None) for part in ("name", "label", "sorting"))
    kinds = [type(part) for part in (plugin, *parts)]
    settings = list(map(module_of, kinds))
    bases = (base for kind in kinds for base in kind.__mro__ if base not in Plugin.__mro__)
    for kind in bases:
        if not module_of(kind).startswith("pybtex."):
            return None
        module = vars(sys.modules[kind.__module__])
        for name, value in (*vars(kind).items(), *module.items()):
            if isinstance(value, Node):
                if not _is_pybtex(value):
                    return None
                settings.append(f"{name}={_ADDRESS.sub('', repr(value))}")
            elif isinstance(value, FunctionType) and not _is_pybtex(value):
                return None
    return f"{plugin.abbreviate_names} {settings}"


def module_of(code: object) -> str:
    """Return the name of the module that defines a class or function, or "" if there is none.

    A class that conf.py creates with ``type()`` has no module.
    """
    return str(getattr(code, "__module__", ""))


def _is_pybtex(code: Any) -> bool:
    if isinstance(code, Node):
        return all(map(_is_pybtex, (code.f, *code.args, *code.kwargs.values(), *code.children)))
    return not callable(code) or module_of(code).startswith("pybtex.")


class PybtexBackend(Backend):
    """The backend that runs a pybtex style on one refsection."""

    sorting_filters = True

    def __init__(self, name: str, plugin: type, options: Options, context: Context) -> None:
        super().__init__(name, options, context)
        # Each refsection gets a new instance, as a plug-in may count the labels that it has given.
        self._plugin = plugin()
        self._entries: dict[str, Any] = {}

    def gather(self, cited: Sequence[Reference], gathered: list[Reference]) -> list[Reference]:
        # pybtex prints a parent's fields in each child, and never points to the parent.
        in_fields = (key for work in gathered if may_cite(work) for _, key in cited_in_fields(work))
        keys = {work.key for work in (*cited, *map(self.context.find, in_fields)) if work}
        return [work for work in gathered if work.key in keys]

    def order(self, works: Sequence[Reference]) -> list[str]:
        try:
            return [entry.key for entry in self._plugin.sort(list(map(self._entry, works)))]
        except Exception as error:
            self._report(error, "sort the list, which keeps the order of citation")
            return [work.key for work in works]

    def labels(self, works: Sequence[Reference]) -> LabelScheme:
        by_prefix: dict[str, list[Reference]] = {}
        for work in works:
            by_prefix.setdefault(work.label.prefix if work.label else "", []).append(work)
        labels = {}
        numbered = True
        for prefix, group in by_prefix.items():
            try:
                texts = list(map(str, self._plugin.format_labels(list(map(self._entry, group)))))
                pairs = list(zip(group, _fix_letters_past_z(texts[: len(group)]), strict=True))
            except Exception as error:
                self._report(error, "label the works, which are numbered instead")
                return LabelScheme()
            for number, (work, text) in enumerate(pairs, 1):
                numbered = numbered and text == str(number)
                if "\\" in text or "{" in text or "}" in text:
                    text = str(work.read(text)[0])
                labels[work.key] = Label(prefix + (text or work.key))
        return LabelScheme() if numbered else LabelScheme({"citation_style": "alphabetic"}, labels)

    def reference(self, work: Reference, previous: Reference | None) -> Text | None:
        entry = self._entry(work)
        try:
            text = self._format(work, entry)
        except FieldIsMissing as error:
            why = f"it has no {error.field_name}"
            self.cannot_format(work, why, "add the field", ProblemKind.MISSING_FIELD)
        except Exception as error:
            if self._knows(entry.type) or not isinstance(error, AttributeError):
                place = _error_location(error)
                why = _describe(error) + (f" at {place}" if place else "")
                self.cannot_format(work, why, "fix the style or the entry")
            else:
                self.cannot_format(work, f"it has no @{entry.type}", "use another entry type")
        else:
            if not text:
                self.cannot_format(work, "it prints nothing", "add an author or a title")
            return text
        return None

    def _format(self, reference: Reference, entry: Any) -> Text:
        """Format one entry with the pybtex style. Any exception from the style is passed on."""
        # A plug-in may have replaced ``entry.fields`` with a plain dict.
        asked_for = getattr(entry.fields, "asked_for", None)
        if asked_for:
            asked_for.clear()
        with reading_as(reference) as faults:
            text = from_rich_text(self._plugin.format_entry(str(reference.label), entry).text)
        fields = [*PERSON_FIELDS, *(entry.fields if asked_for is None else asked_for)]
        self.printed.add(reference.key, trace_faults(reference, fields, faults)[0])
        return DoiLinks([reference]).fix_links(text)

    def _fields(self, reference: Reference) -> dict[str, str]:
        return bibtex_fields(reference)

    def _entry(self, reference: Reference) -> Any:
        if reference.key not in self._entries:
            self._entries[reference.key] = to_entry(reference, self._fields(reference), self._knows)
        return self._entries[reference.key]

    def _knows(self, kind: str) -> bool:
        plugin = self._plugin
        return hasattr(plugin, f"get_{kind}_template") or hasattr(plugin, f"format_{kind}")

    def _report(self, error: Exception, task: str) -> None:
        message = f"the style {self.name!r} cannot {task} ({_describe(error)}); fix the style"
        self.context.report(
            Problem(ProblemKind.FOREIGN_STYLE, message, _error_location(error), message)
        )


def _fix_letters_past_z(labels: Sequence[str]) -> Iterator[str]:
    """Yield the labels, with the suffixes that follow "z" corrected to "aa", "ab" and so on.

    pybtex counts on through ASCII, and so gives "{" and "|" after "z".
    """
    counts: Counter[str] = Counter()
    for label in labels:
        stem = label[:-1]
        if label[-1:] == chr(ord("a") + counts[stem]):
            yield stem + extra_letter(counts[stem])
            counts[stem] += 1
        else:
            yield label


def _describe(error: Exception) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())


def _error_location(error: Exception) -> Location | None:
    """Return the last place in the traceback of *error* that is outside pybtex and this package."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if not frame.filename.startswith(_LIBRARIES):
            return Location(frame.filename, frame.lineno or 0)
    return None


_KINDS: dict[str, SpanKind] = {
    "em": "emph", "emph": "emph", "i": "emph", "strong": "strong", "b": "strong", "tt": "code",
    "sup": "superscript", "sub": "subscript", "sc": "smallcaps", "quote": "quote",
}  # fmt: skip
_TAGS = {kind: tag for tag, kind in reversed(_KINDS.items())}
_MARKUP = re.compile(r"[\\{}$~<&`']|--")
# Matches a relative URL, which has no colon before its path. Sphinx's internal URLs start with "%".
_RELATIVE = re.compile(r"(?!%)[^:/?#]+(?:[/?#]|\Z)|/")
# To pybtex these braces protect the letter's case, as all braces do.
_BRACED_CAPITAL = re.compile(
    r"\{\\(?:[^\w\s]|[a-zH](?=[ {])) ?(?:[A-Z]|\{[A-Z]\})\}|\{\\[A-Z]{1,2}\}"
)


def to_entry(
    reference: Reference, fields: Mapping[str, str], is_known: Callable[[str], bool] = bool
) -> Any:
    """Build a pybtex ``Entry`` for *reference* with the given *fields*.

    *is_known* checks whether the style supports an entry type. Format the entry inside ``with
    reading_as(reference)``.
    """
    with errors.capture():  # We report malformed names ourselves.
        persons = {
            role: [_person(balanced(name)) for name in split_list(fields[role])]
            for role in PERSON_FIELDS
            if role in fields
        }
    filled_roles = {role: people for role, people in persons.items() if people}
    entry = Entry(bibtex_type(reference, is_known), {}, filled_roles)
    entry.fields = _WatchedFields(
        (name, value) for name, value in fields.items() if name not in persons
    )
    entry.key = reference.key
    return entry


class _WatchedFields(OrderedCaseInsensitiveDict):  # type: ignore[misc]
    """A dict of a pybtex entry's fields that records each looked-up name in ``asked_for``."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self.asked_for: set[str] = set()
        super().__init__(*args, **kwargs)

    def __getitem__(self, name: str) -> Any:
        self.asked_for.add(name)
        return super().__getitem__(name)


def _person(name: str) -> Any:
    if len(name) <= LONGEST_NAME:
        return Person(name)
    person = Person()
    person.last_names.append(name)
    return person


def from_rich_text(text: Any) -> Text:
    """Convert pybtex's rich text, or a string, to our ``Text``."""
    return concat(text.render(_TextRenderer()) if isinstance(text, richtext.BaseText) else text)


@contextmanager
def reading_as(reference: Reference) -> Iterator[list[FieldFault]]:
    """Make pybtex temporarily use our LaTeX parser, with the macros of *reference*.

    The context manager yields a list that collects the LaTeX errors. It patches
    ``Text.from_latex``, which all templates, names and plug-ins call, because pybtex has no hook
    for this.
    """
    original = vars(richtext.Text)["from_latex"]
    faults: list[FieldFault] = []
    richtext.Text.from_latex = staticmethod(lambda latex: _read(latex, reference, faults))
    try:
        yield faults
    finally:
        richtext.Text.from_latex = original


def _read(latex: str, reference: Reference, faults: list[FieldFault]) -> Any:
    if not _MARKUP.search(latex):
        return richtext.Text(latex)
    text, found = reference.read(_BRACED_CAPITAL.sub(r"{\g<0>}", latex))
    faults += found
    before, after = " " * latex.startswith(" "), " " * latex.endswith(" ")
    return richtext.Text(before, _to_rich_text(text, straight="’" not in latex), after)


def _to_rich_text(text: Text | str, straight: bool) -> Any:
    if isinstance(text, str):
        # pybtex leaves an apostrophe as it is typed.
        return text.replace("’", "'") if straight else text
    if text.kind not in ("", "nocase", *_TAGS):
        return _OpaqueText(text)
    parts = [_to_rich_text(part, straight) for part in text.parts]
    if text.kind in _TAGS:
        return richtext.Tag(_TAGS[text.kind], *parts)
    return richtext.Protected(*parts) if text.kind else richtext.Text(*parts)


class _OpaqueText(richtext.Symbol):  # type: ignore[misc]
    """A wrapper that keeps pybtex from splitting or changing a piece of text, such as a formula."""

    def __init__(self, text: Text) -> None:
        super().__init__(str(text))
        self._text = text

    def __str__(self) -> str:
        return str(self._text)

    def render(self, backend: Any) -> Any:
        return self._text if isinstance(backend, _TextRenderer) else backend.format_str(str(self))


class _TextRenderer:
    """A pybtex output backend that converts pybtex's rich text to our ``Text``."""

    RenderType = Text
    symbols: ClassVar = {"ndash": concat("–"), "newblock": concat(" "), "nbsp": concat("\xa0")}

    def format_str(self, words: str) -> Text:
        return concat(words)

    def format_tag(self, name: str, text: Text) -> Text:
        return span(_KINDS.get(name, ""), text)

    def format_href(self, url: str, text: Text, external: bool = False) -> Text:
        return span("link", text, url) if _RELATIVE.match(url) else link(text, url)

    def format_protected(self, text: Text) -> Text:
        return span("nocase", text)

    def render_sequence(self, texts: list[Text]) -> Text:
        return concat(*texts)
