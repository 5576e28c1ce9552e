"""A pybtex style for the references, paired with a referencing style for the citations."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import pybtex.plugin
from pybtex.style.template import FieldIsMissing

from ..model.reference import Label, Reference
from ..problems import Problem, ProblemKind, SettingError
from ..styles.foreign.bibtex_fields import PERSON_FIELDS, bibtex_fields, typed_fields
from ..styles.foreign.formatter import ForeignFormatter
from ..styles.foreign.pybtex import PybtexBackend, load_plugin
from ..styles.misplaced_fields import has_url_as_doi
from ..styles.options import Options
from ..styles.presets import numeric
from ..styles.printed import PrintedFields
from ..styles.protocol import Citation, Context, Formatter, PrintedEntry, Sorting, Style
from ..text.rich import Text, concat, replace_spans, rewrite, unwrapped, wrap
from .citations import CitationFormat, CompatCitationWriter, find_citation_format
from .old_api.template import LastNameStyle
from .records import ROLE_FORMS, SmartQuotes, StyleNames

ROLE = "role"
"""The name of the citation setting that holds the sphinxcontrib-bibtex role, such as ``ct``."""
_NO_OPTIONS = Options()
_SAME_FORMS = {"": "p", "n": "alp", "name": "author"}
"""sphinxcontrib-bibtex's role for each of our citation forms that it names differently."""


class PairedStyle(Style):
    """A pybtex style for the references, combined with a referencing style for the citations.

    A style that cannot be loaded is reported and replaced by a default, so nothing is raised.
    """

    def __init__(self, names: StyleNames) -> None:
        formatting, tooltips, referencing, default, quotes = names
        # sphinxcontrib-bibtex makes this name style available to pybtex through an entry point.
        pybtex.plugin.register_plugin("pybtex.style.names", "last", LastNameStyle)
        self._faults: list[str] = []
        self._quotes = quotes
        self._citation_format, _ = find_citation_format(referencing, default)
        self._formatting = self._load(formatting)
        self._tooltips = self._load(tooltips) if tooltips else None

    def _load(self, name: str) -> CachedPybtexStyle:
        try:
            return CachedPybtexStyle(name)
        except SettingError as error:
            self._faults.append(str(error))
            return CachedPybtexStyle("alpha")

    def with_options(self, **options: Any) -> Style:
        raise SettingError("a style of sphinxcontrib-bibtex has no options; use a refsection")

    def formatter(self, context: Context) -> Formatter:
        for fault in self._faults:
            context.report(Problem(ProblemKind.SETTING, fault, topic=fault))
        return PairedFormatter(
            self._formatting, self._tooltips, self._citation_format, self._quotes, context
        )

    def fingerprint(self) -> str | None:
        styles = [style.fingerprint for style in (self._formatting, self._tooltips) if style]
        is_known = (
            all(styles)
            and self._citation_format.name_style == "last"
            and not self._citation_format.custom_name_style
        )
        return (
            repr((styles, self._citation_format, self._quotes, self._faults)) if is_known else None
        )


class PairedFormatter(Formatter):
    """The formatter for one ``bibliography``, or for the footnote citations of one refsection."""

    def __init__(
        self,
        pybtex_style: CachedPybtexStyle,
        tooltips: CachedPybtexStyle | None,
        citation_format: CitationFormat,
        quotes: SmartQuotes | None,
        context: Context,
    ) -> None:
        self._pybtex_style = pybtex_style
        self._tooltips = tooltips
        self._quotes = quotes
        self._context = context
        self._writer = CompatCitationWriter(citation_format, self._text, quotes, context.report)
        self._has_list = citation_format.kind != "foot"
        self._listed: Sequence[Reference] = ()
        self._labelled: dict[str, Reference] = {}
        self._printed = PrintedFields()

    @property
    def _pybtex(self) -> ForeignFormatter[CompatPybtexBackend]:
        # Do not share the formatter of a custom style, which may count its labels, or of
        # footnotes, which may come from the .bib files of any refsection.
        is_shared = self._pybtex_style.fingerprint and self._has_list
        return self._pybtex_style.shared_formatter(self._context) if is_shared else self._own

    @cached_property
    def _own(self) -> ForeignFormatter[CompatPybtexBackend]:
        return self._pybtex_style.new_formatter(self._context)

    def _text(self, reference: Reference) -> Text:
        # A citation's copy of the work records each field that is read. pybtex reads them all,
        # so give it the original.
        text = self._pybtex_style.text(self._labelled.get(reference.key, reference), self._pybtex)
        return self._quotes.apply(text) if self._quotes else text

    def gather(self, references: Sequence[Reference]) -> list[Reference]:
        return list(references)

    def sort(self, references: Sequence[Reference], sorting: Sorting | None) -> list[Reference]:
        return self._pybtex.sort(references, sorting) if self._has_list else list(references)

    def takes_number(self, reference: Reference) -> bool:
        return True

    def label(
        self, listed: Sequence[Reference], unlisted: Sequence[Reference]
    ) -> dict[str, Reference]:
        self._listed = listed
        works = [self._pybtex.for_backend(reference) for reference in listed]
        texts = self._pybtex.backend.labels(works).labels if self._has_list else {}
        labelled = self._labelled
        for reference, work in zip(listed, works, strict=True):
            # Label styles tell works apart by adding a letter to the year, which citations show.
            if (year := self._pybtex.backend.year_of(work)) != work.fields.get("year", ""):
                reference = reference.with_fields({"year": year})
            label = reference.label or Label()
            text = str(texts.get(reference.key) or f"{label.prefix}{label.number}")
            labelled[reference.key] = reference.with_label(label._replace(text=text))
        return labelled

    def citations(self, citations: Sequence[Citation]) -> list[Text]:
        return [self._citation(citation) for citation in citations]

    def _citation(self, citation: Citation) -> Text:
        role = dict(citation.settings).get(ROLE) or _SAME_FORMS.get(citation.form, citation.form)
        if form := ROLE_FORMS.get(str(role)):
            return self._writer.write(self._printed.watch_works(citation).works, form)
        return self._for_other_forms.citations([citation])[0]

    @cached_property
    def _for_other_forms(self) -> Formatter:
        formatter = self._pybtex_style.new_formatter(self._context)
        formatter.label(self._listed, ())
        return formatter

    def entries(self, references: Sequence[Reference]) -> list[PrintedEntry]:
        return [
            PrintedEntry(wrap("[", str(work.label), "]"), self._text(work)) for work in references
        ]

    def standalone(self, reference: Reference) -> Text:
        if self._tooltips:
            return self._tooltips.text(reference, self._tooltips.shared_formatter(self._context))
        return self._text(reference)

    def entry_problems(self, reference: Reference) -> list[Problem]:
        problems = reference.problems_in(self._printed.of(reference.key))
        return list(dict.fromkeys(problems + self._pybtex.entry_problems(reference)))

    def term(self, name: str) -> str:
        return self._pybtex.term(name)


_COMMAND = re.compile(r"\\[A-Za-z]")
_DEGREE = re.compile(r"(\{\})?\^\s*\{?\s*\\circ\s*\}?")
_SYMBOLS = re.compile(r"(\\[A-Za-z]+|[\s\d+=<>.,-])+")


class CompatPybtexBackend(PybtexBackend):
    """A pybtex backend that passes fields as typed in the .bib file, like sphinxcontrib-bibtex."""

    def year_of(self, reference: Reference) -> str:
        """Return the entry's ``year`` field, including any letter that the pybtex style added."""
        entry = self._entries.get(reference.key)
        return str((entry or reference).fields.get("year", ""))

    def _fields(self, reference: Reference) -> dict[str, str]:
        fields = typed_fields(reference)
        is_biblatex = (
            reference.raw_type in ("thesis", "report")
            or ("date" in fields and "year" not in fields)
            or ("journaltitle" in fields and "journal" not in fields)
        )
        fields = bibtex_fields(reference) if is_biblatex else fields
        if "doi" in reference.fields and not has_url_as_doi(reference):
            fields.setdefault("doi", reference.fields["doi"])  # Printed even if it is no DOI.
        return fields

    def reference(self, work: Reference, previous: Reference | None) -> Text | None:
        text = super().reference(work, previous)
        if text and "doi" in work.fields and not work.doi:
            text = replace_spans(text, "link", _without_doi_link)
        return text and replace_spans(text, "math", _as_characters)

    def _format(self, reference: Reference, entry: Any) -> Text:
        has_volume = entry.type == "article" and "volume" in reference.fields
        if not has_volume or "pages" in entry.fields or "pages" not in _empty_fields(reference):
            return self._with_needed_fields(reference, entry)
        entry.fields["pages"] = ""  # pybtex prints a volume only along with pages.
        try:
            text = self._with_needed_fields(reference, entry)
        finally:
            del entry.fields["pages"]
        return rewrite(text, lambda words: words.replace(":,", ","))

    def _with_needed_fields(self, reference: Reference, entry: Any) -> Text:
        """Format the entry, supplying "" for each required field that is empty in the .bib file."""
        try:
            return super()._format(reference, entry)
        except FieldIsMissing as error:
            name = error.field_name
            if name in entry.fields or name not in _empty_fields(reference):
                raise
        entry.fields[name] = ""  # Removed again below, so that it cannot affect a label.
        try:
            return self._with_needed_fields(reference, entry)
        finally:
            del entry.fields[name]


def _without_doi_link(link: Text) -> Text:
    return unwrapped(link) if str(link).startswith("doi:") else link


def _as_characters(formula: Text) -> Text:
    """Convert a formula of only symbols and digits to plain text, so that it needs no MathJax."""
    if _DEGREE.fullmatch(formula.value):
        return concat("°")
    is_plain = _SYMBOLS.fullmatch(formula.value) and not any(map(str.isalpha, _ascii(formula)))
    return unwrapped(formula) if is_plain else formula


def _ascii(text: Text) -> str:
    return str(text).encode("ascii", "ignore").decode()


def _empty_fields(reference: Reference) -> list[str]:
    """Return the names of the fields that are present but empty in the .bib entry.

    We treat an empty field as missing, but pybtex does not.
    """
    names = (name for name in reference.typed_names if name not in PERSON_FIELDS)
    return [name for name in names if name not in reference.fields]


class CachedPybtexStyle:
    """A pybtex style with a cache of its formatted references, which lasts between builds."""

    def __init__(self, name: str) -> None:
        self._name = f"pybtex:{name}"
        self._plugin, self.fingerprint = load_plugin(name)
        self._shared: ForeignFormatter[CompatPybtexBackend] | None = None
        self._texts: dict[tuple[object, str], Text] = {}

    def new_formatter(self, context: Context) -> ForeignFormatter[CompatPybtexBackend]:
        """Create a new formatter for this pybtex style."""
        return ForeignFormatter(CompatPybtexBackend(self._name, self._plugin, _NO_OPTIONS, context))

    def shared_formatter(self, context: Context) -> ForeignFormatter[CompatPybtexBackend]:
        """Return the formatter that all lists share, and make it report problems to *context*.

        It is shared because creating a formatter takes as long as formatting ten references.
        """
        self._shared = self._shared or self.new_formatter(context)
        self._shared.backend.context = context
        return self._shared

    def text(self, reference: Reference, formatter: ForeignFormatter[CompatPybtexBackend]) -> Text:
        """Return the formatted reference of a work, in the built-in layout if pybtex fails."""
        identity = reference.location, reference.key
        if identity not in self._texts:
            text = reference.body or self._from_plugin(reference, formatter)
            self._texts[identity] = text or _our_layout(reference, formatter.backend.context)
        return self._texts[identity]

    def _from_plugin(
        self, reference: Reference, formatter: ForeignFormatter[CompatPybtexBackend]
    ) -> Text | None:
        if not self.fingerprint:
            return formatter.backend.reference(reference, None)
        cache, inputs = formatter.backend.context.cache, (self.fingerprint, _cache_key(reference))
        text: Text | None = cache.get(inputs)
        if text is None:
            text = formatter.backend.reference(reference, None)
            # Do not cache an entry with problems, so that every build reports them.
            if text and not formatter.entry_problems(reference):
                cache.put(inputs, text)
        return text


def _our_layout(reference: Reference, context: Context) -> Text:
    native = numeric().formatter(context)
    return native.standalone(
        native.label([reference.with_label(Label(number=1))], ())[reference.key]
    )


def _cache_key(reference: Reference) -> object:
    """Return the cache key for a formatted reference: its fields and the macros that they use."""
    fields = reference.fields_as_typed()
    meanings = [reference.read(value) for value in fields.values() if _COMMAND.search(value)]
    problems = reference.problems_in(())
    return reference.raw_type, reference.key, fields, _empty_fields(reference), meanings, problems
