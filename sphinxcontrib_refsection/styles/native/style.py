"""The class of all styles written in Python, and the formatter that drives this package."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import Any

from ...model.reference import Reference
from ...problems import FieldFault, Problem, ProblemKind
from ...text.case import capitalise
from ...text.rich import EMPTY, Text, spans
from ..checks import describe
from ..citations_in_fields import cited_in_fields, may_cite
from ..entry_options import asks_not_to_be_listed
from ..forms import Form, form_named, form_settings, is_built_in_form, needs_list
from ..likely_typos import likely_typos
from ..options import Options
from ..printed import PrintedFields
from ..protocol import (
    Citation,
    CitedWork,
    Context,
    Formatter,
    LenientStyle,
    NoteOptions,
    PrintedEntry,
    Sorting,
    cited_work,
    link_to_entry,
)
from ..term_warnings import term_warnings
from .blocks import Layout
from .citations import CitationWriter
from .entries import EntryWriter, for_type
from .full_citations import FullCitationWriter, form_in_style, tracks_notes
from .label_fields import label_name_field, members, shared_parents
from .labels import ForeignText, Labels
from .sorting import sort_references
from .wording import Wording

_BACK_REFERENCES = ("idem", "opcit", "note")
"""The values of ``repeat_citations`` that, like "ibid.", refer to earlier citations."""


class NativeStyle(LenientStyle):
    """A style written in Python. It consists of options and a layout for each entry type."""

    def __init__(
        self,
        layouts: Mapping[str, Layout],
        options: Options | None = None,
        unused: Mapping[str, bool] | None = None,
    ) -> None:
        """Create a style from its default layouts and its options.

        *unused* maps each option that the style never reads to whether the user has set it.
        """
        self._layouts = layouts
        self._options = options or Options()
        self._unused = unused or {}

    def __repr__(self) -> str:
        return f"<{self._options.citation_style} style>"

    def _changed(self, options: Mapping[str, Any]) -> NativeStyle:
        unused = {name: is_given or name in options for name, is_given in self._unused.items()}
        if not options.keys().isdisjoint(("layouts", "citation_style")):
            unused = {}  # Other layouts or another citation style may read these options.
        return NativeStyle(self._layouts, self._options.replace(options), unused)

    def unused_options(self) -> list[str]:
        return [name for name, is_given in self._unused.items() if is_given]

    def option_typos(self) -> list[tuple[str, str]]:
        return list(likely_typos(self._options))

    def option_warnings(self) -> list[tuple[str, str]]:
        return list(term_warnings(self._options))

    def formatter(self, context: Context) -> Formatter:
        return NativeFormatter(self._layouts, self._options, context)

    def own_forms(self) -> Mapping[str, Mapping[str, Any]]:
        return self._options.forms

    def own_types(self) -> list[str]:
        return sorted({*self._options.layouts, *self._options.named_types} - {"*"})

    def fingerprint(self) -> str | None:
        return describe(self._options.given)


class NativeFormatter(Formatter):
    """The formatter that applies a ``NativeStyle`` to one refsection."""

    def __init__(self, layouts: Mapping[str, Layout], options: Options, context: Context) -> None:
        self._layouts = layouts
        self._context = context
        self._wording = Wording(options, context.language)
        self._label((), (), options)

    def gather(self, references: Sequence[Reference]) -> list[Reference]:
        find = self._context.find
        gathered = {reference.key: reference for reference in references}
        parents = shared_parents(references, find)
        if self._options.crossref == "cite":
            keys = (reference.fields.get("crossref") for reference in references)
            parents += filter(None, (find(key) for key in keys if key))
        for parent in parents:
            gathered.setdefault(parent.key, parent)
        unread = list(gathered.values())
        for reference in unread:  # The list grows, since a work cited in a field may cite others.
            for _, key in self._cited_in_fields(reference):
                if (cited := find(key)) and cited.key not in gathered:
                    gathered[cited.key] = cited
                    unread.append(cited)
        in_sets = {member.key for reference in references for member in members(reference, find)}
        return [
            reference
            for key, reference in gathered.items()
            if key not in in_sets and not asks_not_to_be_listed(reference)
        ]

    def _cited_in_fields(self, reference: Reference) -> list[tuple[str, str]]:
        if not may_cite(reference):
            return []
        return cited_in_fields(self._wording.readable(self.without_suppressed(reference)))

    def sort(self, references: Sequence[Reference], sorting: Sorting | None) -> list[Reference]:
        return sort_references(references, sorting, self._wording, self._context)

    def takes_number(self, reference: Reference) -> bool:
        return self._options.citation_style != "numeric" or "shorthand" not in reference.fields

    def label(
        self, listed: Sequence[Reference], unlisted: Sequence[Reference]
    ) -> dict[str, Reference]:
        return self._label(listed, unlisted, self._options)

    def _label(
        self,
        listed: Sequence[Reference],
        unlisted: Sequence[Reference],
        options: Options,
        foreign: ForeignText | None = None,
    ) -> dict[str, Reference]:
        """Label the works, and prepare to format them with these options."""
        self._options = options
        if options is not self._wording.options:
            self._wording = Wording(options, self._context.language)
        self._labels = Labels(listed, unlisted, self._wording, self._context, foreign)
        self._printed = PrintedFields()
        self._entries = EntryWriter(
            self._layouts, self._labels, self._context, self._printed, self._cite_in_reference
        )
        self._writers: dict[tuple[Any, ...], CitationWriter | FullCitationWriter] = {}
        self._standalone_texts: dict[Reference, Text] = {}
        """The text of printed references that can stand alone: no dash replaces their names."""
        return self._labels.references

    def citations(self, citations: Sequence[Citation]) -> list[Text]:
        attempt, report = self._wording.attempt, self._context.report
        introduced: set[str] | None = set() if self._options.introduce_short_names else None
        return [
            attempt(partial(self._citation, citation, introduced), citation.works[0].key, report)
            if citation.works
            else EMPTY
            for citation in citations
        ]

    def without_ibid(self, citation: Citation, text: Text) -> Text:
        options = self._options
        if not tracks_notes(options) or not any(
            work.position == "ibid"
            or (work.position != "first" and options.repeats_with(*_BACK_REFERENCES))
            for work in citation.works
        ):
            return text
        works = tuple(
            cited_work(
                *work, work.without_names, "first" if work.position == "first" else "repeated"
            )
            for work in citation.works
        )
        return self.citations([citation._replace(works=works)])[0]

    def note_options(self) -> NoteOptions:
        options = self._options
        return NoteOptions(
            options.repeat_scope, options.notes_after_punctuation, options.punctuation_in_quotes
        )

    def authors(self, reference: Reference) -> tuple[Hashable, Hashable]:
        if not self._options.repeats_with("idem", "opcit"):
            return None, None
        field = label_name_field(reference, self._options)
        names = tuple(reference.names(field))
        max_names, min_names = self._options.name_limits("cite", field)
        is_truncated = max_names and len(names) > max_names
        cited_names = (names[:min_names], "et al.") if is_truncated else names
        return names, cited_names

    def entries(self, references: Sequence[Reference]) -> list[PrintedEntry]:
        entries = []
        previous = names = None
        for reference in references:
            watched = self._printed.watch(reference)
            write = partial(self._entries.entry, watched, previous=previous, names_above=names)
            entry, opening_names = self._wording.attempt(write, reference.key, self._context.report)
            if names is None or self._options.repeated_names is None:
                self._standalone_texts[reference] = entry.body
            previous, names = reference, opening_names
            entries.append(entry)
        return entries

    def standalone(self, reference: Reference) -> Text:
        return self._standalone_texts.get(reference) or self.entries([reference])[0].body

    def term(self, name: str) -> str:
        return capitalise(self._wording.locale.term(name))

    def form(self, name: str) -> Form:
        return form_in_style(name or self._options.default_form, self._options)

    def entry_problems(self, reference: Reference) -> list[Problem]:
        problems = self._wording.readable(reference).problems_in(self._printed.of(reference.key))
        for field, key in self._cited_in_fields(reference):
            if not self._context.find(key):
                message = f"a citation of {key!r}, which no entry has as its key"
                fault = FieldFault(
                    ProblemKind.MISSING_KEY, f"{message}; correct it or add the entry"
                )
                problems.append(reference.problem(field, fault))
        return problems

    def without_suppressed(self, reference: Reference) -> Reference:
        return reference.without(for_type(self._options.suppress_fields, reference))

    def _citation(self, citation: Citation, introduced: set[str] | None, wording: Wording) -> Text:
        citation = self._printed.watch_works(citation)
        form = citation.form or wording.options.default_form
        if text := self._custom_citation(form, citation, wording):
            return wording.finish(text)
        form = form if is_built_in_form(form) else wording.options.default_form
        wording = wording.for_citation([work.reference for work in citation.works], self.form(form))
        writer = self._writer(form, citation, wording)
        if not isinstance(writer, CitationWriter):
            return wording.finish(writer.write(citation))
        text = writer.write(citation.works, introduced)
        if form == "foot":
            text = self._full_writer(form, citation, wording).as_note(text, citation)
        return wording.finish(text, capital=citation.opens_sentence)

    def _custom_citation(self, form: str, citation: Citation, wording: Wording) -> Text:
        """Format a citation with the user's ``format_citation`` function.

        Return empty text if the style has no such function, or if it does not apply to this *form*.
        """
        options = wording.options
        is_note = form == "foot" and tracks_notes(options)
        is_asked = form_named(form).replaceable or is_note or not is_built_in_form(form)
        if not (options.format_citation and is_asked):
            return EMPTY
        text = options.format_citation(citation.works, form, self._settings(form, citation))
        text = text and _linked(text, citation.works)
        if text and is_note:
            return self._full_writer(form, citation, wording).as_note(text, citation)
        return text

    def _cite_in_reference(self, citation: Citation, wording: Wording) -> Text:
        citation = self._printed.watch_works(citation)
        if needs_list(citation.form):  # Even a verbose style cites briefly here.
            return self._label_writer(citation.form, citation, wording).write(citation.works)
        return self._full_writer(citation.form, citation, wording).write(citation)

    def _settings(self, form: str, citation: Citation) -> dict[str, Any]:
        return form_settings(form, self._options.forms) | dict(citation.settings)

    def _writer(
        self, form: str, citation: Citation, wording: Wording
    ) -> CitationWriter | FullCitationWriter:
        key = (form, citation.settings, wording)
        if key not in self._writers:
            is_full = form_in_style(form, self._options).shows == "reference"
            make_writer = self._full_writer if is_full else self._label_writer
            self._writers[key] = make_writer(form, citation, wording)
        return self._writers[key]

    def _label_writer(self, form: str, citation: Citation, wording: Wording) -> CitationWriter:
        settings, report = self._settings(form, citation), self._context.report
        form = "n" if form == "foot" else form  # A footnote holds the label without brackets.
        return CitationWriter(form, settings, wording, self._labels, self._entries, report)

    def _full_writer(self, form: str, citation: Citation, wording: Wording) -> FullCitationWriter:
        settings = self._settings(form, citation)
        return FullCitationWriter(form, settings, wording, self._labels, self._entries)


def _linked(text: Text, works: tuple[CitedWork, ...]) -> Text:
    """Link the result of a user's ``format_citation`` to the entry of the cited work.

    *text* is returned unchanged if it cites several works, or already has a link or a footnote.
    """
    reference = works[0].reference
    if len(works) > 1 or reference is None or any(spans(text, "work", "link", "footnote")):
        return text
    return link_to_entry(text, reference)
