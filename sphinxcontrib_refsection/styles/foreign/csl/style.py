"""Makes styles from CSL files. Unlike pybtex and .bst styles, they also format citations."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ....model.reference import Label, Reference
from ....problems import SettingError
from ....text.rich import EMPTY, Text, replace_spans, spans, unwrapped
from ...forms import Form
from ...options import Options
from ...protocol import Citation, CitedWork, Context, Forecast, NoteOptions, PrintedEntry, Style
from ..formatter import ForeignFormatter
from ..style import COMMON_OPTIONS, ForeignStyle, LoadedStyle
from .backend import CslBackend
from .citations import CslCitations, wants_all_names
from .file import CslFile
from .pandoc import Pandoc, find_pandoc
from .quotes import with_punctuation_inside

_NAME_SETTINGS = ("all_names", "and_text", "et_al_text")


def csl_style(name: str, folder: Path) -> Style:
    """Load the CSL style *name*, which is ``csl:NAME`` or a path relative to *folder*.

    Raise ``SettingError`` if the style is invalid or pandoc is not installed.
    """
    file = CslFile(name, folder)
    pandoc = find_pandoc()
    if pandoc is None:
        raise SettingError(
            f"the style {name!r} needs pandoc; run pip install 'sphinxcontrib-refsection[csl]', "
            "or put pandoc on PATH"
        )
    formatter = partial(CslFormatter, name, file, pandoc)
    return ForeignStyle(
        LoadedStyle(name, formatter, COMMON_OPTIONS, f"{file.digest} {pandoc.identity}")
    )


class CslFormatter(ForeignFormatter[CslBackend]):
    """The formatter of a CSL style. Built-in code formats the kinds of citation that CSL lacks."""

    def __init__(
        self, name: str, file: CslFile, pandoc: Pandoc, options: Options, context: Context
    ) -> None:
        super().__init__(CslBackend(name, file, pandoc, options, context))
        self._file = file
        self._punctuates_inside_quotes = False
        self._first_notes: dict[str, Text] = {}

    def form(self, name: str) -> Form:
        form = super().form(name)
        if self._file.has_notes and form.shows == "label":
            return form._replace(shows="reference", in_footnote=form.bracketed)
        return form

    def note_options(self) -> NoteOptions:
        return super().note_options()._replace(punctuation_in_quotes=self._punctuates_inside_quotes)

    def foresee(self, forecast: Callable[[], Forecast]) -> None:
        works, citations = forecast()
        writer = self._citation_writer()
        clusters = [cluster for citation in citations for cluster in writer.clusters(citation)]
        self.backend.foresee([self.for_backend(work) for work in works], clusters)

    def label(
        self, listed: Sequence[Reference], unlisted: Sequence[Reference]
    ) -> dict[str, Reference]:
        labelled = super().label(listed, unlisted)
        self.backend.submit(listed, labelled)
        return labelled

    def citations(self, citations: Sequence[Citation]) -> list[Text]:
        writer = self._citation_writer()
        plans = [writer.clusters(citation) for citation in citations]
        clusters = [cluster for plan in plans for cluster in plan]
        result = self.backend.citations(clusters) if clusters else None
        if result is None:
            return super().citations(citations)
        self._punctuates_inside_quotes = result.punctuates_inside_quotes
        unshortened = None
        if not self._file.cites_by_number and any(map(wants_all_names, citations)):
            unshortened = self.backend.citations(clusters, all_names=True)
        pairs = zip(result.citations, (unshortened or result).citations, strict=True)
        written = []
        for citation, plan in zip(citations, plans, strict=True):
            texts = [next(pairs)[wants_all_names(citation)] for _ in plan]
            if self._file.prints_note_numbers:
                texts = [_with_first_notes(text, citation) for text in texts]
            cluster_texts = [replace_spans(text, "work", self._cited_work) for text in texts]
            if not (cluster_texts and all(cluster_texts)):
                [text] = super().citations([writer.for_native_code(citation)])
                written.append(writer.without_note_in_note(citation, text))
                continue
            text = writer.without_note_in_note(citation, writer.write(citation, cluster_texts))
            written.append(
                with_punctuation_inside(text) if result.punctuates_inside_quotes else text
            )
            for work in citation.works:
                if work.reference:
                    self.backend.record_printed_fields(work.reference, written[-1])
                    if self._file.has_notes:
                        for note in spans(text, "footnote", "inline-note"):
                            self._first_notes.setdefault(work.reference.key, unwrapped(note))
        return written

    def card(self, reference: Reference) -> Text:
        """Return the text of a work's hover card, which is normally its list entry.

        If a note style prints no entry for the work, return the work's first footnote instead.
        """
        if self._file.has_notes and not self._has_entry(reference):
            return self._first_notes.get(reference.key, EMPTY)
        return self.standalone(reference)

    def _has_entry(self, reference: Reference) -> bool:
        """Return whether the style's list prints a work. Chicago's omits personal letters."""
        return self._file.has_list and bool(self.backend.columns(reference)[1])

    def without_ibid(self, citation: Citation, text: Text) -> Text:
        is_ibid = any(work.position == "ibid" for work in citation.works)
        is_ibid = is_ibid or any(spans(text, "note-number"))
        references = (work.reference for work in citation.works if work.reference)
        if not (is_ibid and self._file.has_notes and all(map(self._has_entry, references))):
            return text
        # Use the full reference, since the style's short form would need another pandoc run.
        writer = self._citation_writer()
        [whole] = super().citations([writer.for_native_code(citation._replace(form="foot"))])
        is_note = any(spans(text, "footnote", "inline-note"))
        return writer.without_note_in_note(citation, whole) if is_note else text

    def entries(self, references: Sequence[Reference]) -> list[PrintedEntry]:
        entries = super().entries(references)
        if self._options.changed & {"format_label", "reference_label"}:
            return entries
        pairs = zip(references, entries, strict=True)
        return [
            entry._replace(label=self.backend.columns(work)[0] or entry.label)
            for work, entry in pairs
        ]

    def _citation_writer(self) -> CslCitations:
        return CslCitations(
            self._file,
            self.backend.options,
            self._context.language,
            self.backend.language,
            self._names,
        )

    def _names(self, work: CitedWork, settings: Mapping[str, Any]) -> Text:
        """Format a work's author names with the built-in code, for a textual citation.

        For a hand-written entry in a non-numeric style, return the whole textual citation.
        """
        if work.reference and work.reference.manual and not self._file.cites_by_number:
            return super().citations([Citation((work._replace(prefix=EMPTY),), "t")])[0]
        name_settings = tuple((name, settings[name]) for name in _NAME_SETTINGS if name in settings)
        return super().citations([Citation((CitedWork(*work[:2]),), "name", name_settings)])[0]

    def _cited_work(self, text: Text) -> Text:
        """Put our own label into *text*, which is pandoc's output for one work in a citation.

        A hand-written entry in a style without numbers is formatted by the built-in code instead.
        """
        reference = self._labels.references[text.value]
        if not reference.manual or self._file.cites_by_number:
            return self.backend.renumbered(text)
        form = "full" if self._file.has_notes else "n"
        return super().citations([Citation((CitedWork(reference.key, reference),), form)])[0]


def _with_first_notes(text: Text, citation: Citation) -> Text:
    """Replace pandoc's numbers in "see note 3" with the numbers of the page's own footnotes."""
    notes = {
        (work.reference.label or Label()).printed_in or work.reference.key: work.history.first_note
        for work in citation.works
        if work.reference and work.history.first_note
    }
    return replace_spans(text, "note-number", lambda number: notes.get(number.value, "?"))
