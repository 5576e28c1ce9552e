"""Gets a refsection's sort order, year letters, citations and references from a CSL style.

All of these come from one pandoc document. The document is submitted as soon as its contents can be
predicted, so that the documents of all refsections run together. The prediction only saves time. If
the actual works or citations differ from it, another document is made.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, starmap

from ....model.reference import Label, Reference
from ....problems import Location
from ....text.rich import EMPTY, Text, concat, cut, replace_spans, span, spans, stripped, unwrapped
from ...options import Options
from ...protocol import NO_HISTORY, CitedWork, Context
from ..backend import Backend, LabelScheme, share_first_name
from .citations import Cluster
from .document import CitedItem, Document, PandocCitation, Request, Result, Setup
from .file import NOTE_NUMBER, CslFile
from .items import fields_shown
from .locators import suffix_for_pandoc
from .pandoc import Pandoc, PandocError
from .parts import SplitDocument, start_document

_LONGEST_LABEL = 20
_FIRST_NOTE_NUMBER = 7_000_000
"""Large enough that a note number in pandoc's output cannot be mistaken for a page or a year."""


class CslBackend(Backend):
    """The backend that sorts, labels and formats the works of one refsection with a CSL style."""

    def __init__(
        self, name: str, file: CslFile, pandoc: Pandoc, options: Options, context: Context
    ) -> None:
        super().__init__(name, options, context)
        self.file = file
        self._setup = Setup(pandoc, file, options, context)
        self.language = self._setup.language
        self._has_failed = False
        self._labelled: dict[str, Reference] = {}
        self._works: list[Reference] = []
        self._positions: dict[str, int] = {}
        """The number that pandoc gives each key. Unlike our numbers, these always start at 1."""
        self._expected_clusters: list[Cluster] = []
        self._documents: dict[object, Document | SplitDocument] = {}
        self._sorting_documents: list[tuple[set[str], Document | SplitDocument]] = []
        """The documents in which the style sorts the works, each with the keys that it has."""
        self._plain_entries: dict[str, Text] | None = None
        self._dashed_result: Result | None = None

    def foresee(self, works: Sequence[Reference], clusters: list[Cluster]) -> None:
        """Queue a pandoc job for the works and citations that the refsection is likely to have."""
        self._expected_clusters = clusters
        if works and self.file.sorts and "sorting" not in self.options.changed:
            self._sorting_document(works)
        elif works and not self.file.numbers:
            self._document(works, clusters)

    def order(self, works: Sequence[Reference]) -> list[str]:
        return list(self._entries_of(self._sorting_document(works))) if self.file.sorts else []

    def labels(self, works: Sequence[Reference]) -> LabelScheme:
        self._works = list(works)
        self._plain_entries = self._dashed_result = None
        if not self.file.numbers:
            options = {"citation_style": "authoryear", "citation_separator": "; "}
            return LabelScheme(options, letters=self._letters())
        self._works.sort(key=_number)
        position, expected = 0, None
        for work in self._works:
            # Skip a position where our numbers jump, so that pandoc makes no range across the gap.
            prefix, number = _number(work)
            position += 1 if expected in (None, (prefix, number)) else 2
            self._positions[work.key], expected = position, (prefix, number + 1)
        return LabelScheme({"compact": self.file.collapses})

    def submit(self, listed: Sequence[Reference], labelled: dict[str, Reference]) -> None:
        """Queue the pandoc jobs that format the list and the citations.

        Call this once the works are numbered and sorted. *listed* are the works in printed order,
        and *labelled* has every labelled work by key.
        """
        self._labelled = labelled
        if self._works and not self._has_failed:
            self._document(self._works, self._expected_clusters)
            if self.file.dash is not None and any(starmap(share_first_name, pairwise(listed))):
                self._document(self._works, dashes=True)

    def citations(self, clusters: Sequence[Cluster], all_names: bool = False) -> Result | None:
        """Format citations with pandoc, or return ``None`` if pandoc fails.

        With *all_names*, name lists are not shortened with "et al.".
        """
        result = self._result(self._document(self._works, clusters, all_names=all_names))
        if result and not all_names:
            self._plain_entries = result.entries
        return result

    def reference(self, work: Reference, previous: Reference | None) -> Text | None:
        if not self.file.has_list:
            self.cannot_run("it has no <bibliography>; choose a style that has, or print no list")
            return None
        text = self.columns(work, previous)[1]
        if not text and not self._has_failed:
            fix = "add an author or a title"
            if "author" in work.fields and "title" in work.fields:
                fix = "if the style lists no such works, leave it out with a :filter:"
            self.cannot_format(work, "it prints nothing", fix)
        self.record_printed_fields(work, text)
        return text

    def _letters(self) -> dict[str, str]:
        """Return the letter that the style prints after each work's year ("a" in "2020a"), by key.

        The letters are found by searching the formatted entries.
        """
        entries = self._entries() if self.file.gives_letters and self._works else {}
        letters = {}
        for work in [] if self._has_failed else self._works:
            date = work.date()
            year = rf"\b{date.year}" if date and date.year is not None else r"\w\.-"
            letter = re.search(rf"{year}([a-z]{{1,2}})\b", str(entries.get(work.key, "")))
            letters[work.key] = letter[1] if letter else ""
        return letters

    def record_printed_fields(self, reference: Reference, printed: Text) -> None:
        """Record which of a work's fields appear in *printed*, so their errors get reported."""
        self.printed.add(reference.key, fields_shown(reference, printed, self.file))

    def _entries(self) -> dict[str, Text]:
        """Return the formatted entries by key, with no dashes for repeated authors."""
        if self._plain_entries is None:
            self._plain_entries = self._entries_of(
                self._document(self._works, self._expected_clusters)
            )
        return self._plain_entries

    def columns(self, work: Reference, previous: Reference | None = None) -> tuple[Text, Text]:
        """Return a work's formatted entry as two texts: its label (if any) and the rest.

        *previous* is the work above it in the list, which decides whether a dash replaces the
        names.
        """
        key, position = work.key, self._positions.get(work.key)
        text = plain = self._entries().get(key, EMPTY)
        if previous and self.file.dash is not None:
            self._dashed_result = self._dashed_result or self._result(
                self._document(self._works, dashes=True)
            )
            if self._dashed_result and self._dashed_result.above.get(key) == previous.key:
                text = self._dashed_result.entries[key]
        text = stripped(replace_spans(text, "work", unwrapped))
        margin = _opening_margin(plain)
        has_label = margin and (position or len(margin) < _LONGEST_LABEL)
        length = len(_opening_margin(text)) if has_label else 0
        text = replace_spans(text, "margin", unwrapped)
        if not has_label and position and (number := re.match(rf"\W?{position}\b\S*", str(text))):
            length = number.end()
        label, text = cut(text, length)
        return stripped(self.renumbered(span("", label, key), key)), stripped(text)

    def renumbered(self, text: Text, key: str = "") -> Text:
        """Replace pandoc's number for a work in *text* with our label, such as "3" with "A3".

        *key* is the work's key. It can be left out if *text* is the link to the work.
        """
        key = key or text.value
        match = re.search(rf"(?<!\d){self._positions.get(key)}(?!\d)", str(text))
        number = str(self._labelled[key].label) if key in self._positions else ""
        if not (match and number) or match[0] == number:
            return text
        inner = concat(*text.parts) if text.kind else text
        changed = concat(cut(inner, match.start())[0], number, cut(inner, match.end())[1])
        return span(text.kind, changed, text.value)

    def _sorting_document(self, works: Sequence[Reference]) -> Document | SplitDocument:
        """Return a pandoc document in which the style sorts *works*.

        An earlier document is reused if it has all of these works, even if it has others too.
        """
        keys = {work.key for work in works}
        for document_keys, document in self._sorting_documents:
            if keys <= document_keys:
                return document
        # Citations by number have to wait for the numbers, which follow from this order.
        document = self._document(
            works, () if self.file.numbers else self._expected_clusters, sort=True
        )
        self._sorting_documents.append((keys, document))
        return document

    def _document(
        self,
        works: Sequence[Reference],
        clusters: Sequence[Cluster] = (),
        *,
        sort: bool = False,
        dashes: bool = False,
        all_names: bool = False,
    ) -> Document | SplitDocument:
        """Return the pandoc document for these works and citations, submitting it on first use.

        A numeric style is made to use our numbers, unless *sort* lets it sort the works itself.
        *dashes* keeps the style's dash for repeated authors, and *all_names* turns off "et al.".
        """
        positions = self._positions if self.file.numbers and not sort else None
        cites = tuple(map(self._for_pandoc, clusters, _note_numbers(clusters)))
        keys = frozenset((work.key, positions and positions[work.key]) for work in works)
        cache_key = keys, cites, dashes, all_names
        if cache_key not in self._documents:
            request = Request(works, cites, positions, self._setup.language, dashes, all_names)
            self._documents[cache_key] = start_document(self._setup, request)
        return self._documents[cache_key]

    def _for_pandoc(self, cluster: Cluster, note_number: int) -> PandocCitation:
        """Convert a citation to the keys, modes, prefixes and suffixes that pandoc takes."""
        items: list[CitedItem] = []
        for work in cluster.works:
            key = work.key
            if work.reference:
                labelled = self._labelled.get(work.reference.key, work.reference)
                key = (labelled.label or Label()).printed_in or labelled.key
            mode = "AuthorInText" if cluster.textual and not items else "NormalCitation"
            if work.without_names:
                mode = "SuppressAuthor"
            suffix = suffix_for_pandoc(work.suffix, self.file.prints_locators)
            is_known, is_first = work.reference is not None, self._is_first(work)
            items.append(CitedItem(key, is_known, mode, work.prefix, suffix, is_first))
        return PandocCitation(tuple(items), cluster.aside, note_number)

    def _is_first(self, work: CitedWork) -> bool:
        """Return whether a footnote must give the full reference of *work*.

        That is so for the work's first citation. It is also so if the style would print "see note
        3", but no earlier footnote on the page cites the work.
        """
        if not (work.reference and self.file.has_notes) or work.history is NO_HISTORY:
            return False
        if work.position == "first":
            return True
        if work.history.first_note or not self.file.prints_note_numbers:
            return False
        item = self._setup.item(work.reference) | {NOTE_NUMBER: 1}
        return NOTE_NUMBER in self.file.citation.variables(item)

    def _entries_of(self, document: Document | SplitDocument) -> dict[str, Text]:
        """Return a document's formatted entries by key, in list order, or none if pandoc fails."""
        result = self._result(document)
        return result.entries if result else {}

    def _result(self, document: Document | SplitDocument) -> Result | None:
        """Return a document's result, or ``None`` if pandoc fails.

        The first failure is reported. After it, this always returns ``None``.
        """
        if self._has_failed:
            return None
        try:
            return document.result()
        except PandocError as error:
            self._has_failed = True
            self.cannot_run(str(error), Location(str(self.file.path)))
            return None


def _note_numbers(clusters: Sequence[Cluster]) -> Iterator[int]:
    """Yield an increasing note number for each citation, to tell pandoc how far apart they are.

    The gaps between the numbers match the gaps between the footnotes on the page.
    """
    number, last = _FIRST_NOTE_NUMBER, 0
    for cluster in clusters:
        count = cluster.works[0].history.note_count
        number, last = number + max(count - last, 1), count
        yield number


def _opening_margin(entry: Text) -> str:
    """Return the text that the style puts in the left margin at the start of *entry*, or "".

    This is usually a label such as "[1]". Return "" too if the entry has no other text.
    """
    margin, words = str(next(spans(entry, "margin"), "")).strip(), str(entry).strip()
    return margin if words.startswith(margin) and words != margin else ""


def _number(reference: Reference) -> tuple[str, int]:
    """Return the prefix and the number of a work's label, for use as a sort key."""
    label = reference.label or Label()
    return label.prefix, label.number
