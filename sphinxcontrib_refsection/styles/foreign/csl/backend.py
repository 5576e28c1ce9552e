"""The order, letters and references of a CSL style.

A refsection's order, letters, citations and list come from one document. It goes to pandoc as soon
as it is known, so that the documents of all refsections are run together. A forecast only saves
time: where the works or the citations turn out otherwise, they get another document.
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
"""Large enough that a note number in pandoc's output cannot be taken for a page or a year."""


class CslBackend(Backend):
    """A CSL style at work on one refsection."""

    def __init__(
        self, name: str, file: CslFile, pandoc: Pandoc, options: Options, context: Context
    ) -> None:
        super().__init__(name, options, context)
        self.file = file
        self._setup = Setup(pandoc, file, options, context)
        self.language = self._setup.language
        self._broken = False
        self._labelled: dict[str, Reference] = {}
        self._works: list[Reference] = []
        self._positions: dict[str, int] = {}
        """The numbers that pandoc gives, which always run from 1."""
        self._foreseen: list[Cluster] = []
        self._documents: dict[object, Document | SplitDocument] = {}
        self._sorted: list[tuple[set[str], Document | SplitDocument]] = []
        """The documents that tell the style's order, each with its keys."""
        self._plain: dict[str, Text] | None = None
        self._dashed: Result | None = None

    def foresee(self, works: Sequence[Reference], clusters: list[Cluster]) -> None:
        """Hand pandoc the document that these works and citations will most likely need."""
        self._foreseen = clusters
        if works and self.file.sorts and "sorting" not in self.options.changed:
            self._sorting(works)
        elif works and not self.file.numbers:
            self._document(works, clusters)

    def order(self, works: Sequence[Reference]) -> list[str]:
        return list(self._list(self._sorting(works))) if self.file.sorts else []

    def labels(self, works: Sequence[Reference]) -> LabelScheme:
        self._works = list(works)
        self._plain = self._dashed = None
        if not self.file.numbers:
            options = {"citation_style": "authoryear", "citation_separator": "; "}
            return LabelScheme(options, letters=self._letters())
        self._works.sort(key=_number)
        position, expected = 0, None
        for work in self._works:
            # A number left out keeps pandoc from making a range of numbers that are none.
            prefix, number = _number(work)
            position += 1 if expected in (None, (prefix, number)) else 2
            self._positions[work.key], expected = position, (prefix, number + 1)
        return LabelScheme({"compact": self.file.collapses})

    def submit(self, listed: Sequence[Reference], labelled: dict[str, Reference]) -> None:
        """Hand pandoc the documents that had to wait for the numbers and the order of the list."""
        self._labelled = labelled
        if self._works and not self._broken:
            self._document(self._works, self._foreseen)
            if self.file.dash is not None and any(starmap(share_first_name, pairwise(listed))):
                self._document(self._works, dashes=True)

    def citations(self, clusters: Sequence[Cluster], all_names: bool = False) -> Result | None:
        """Format these citations, or return ``None`` if pandoc fails."""
        result = self._result(self._document(self._works, clusters, all_names=all_names))
        if result and not all_names:
            self._plain = result.entries
        return result

    def reference(self, work: Reference, previous: Reference | None) -> Text | None:
        if not self.file.has_list:
            self.cannot_run("it has no <bibliography>; choose a style that has, or print no list")
            return None
        text = self.columns(work, previous)[1]
        if not text and not self._broken:
            fix = "add an author or a title"
            if "author" in work.fields and "title" in work.fields:
                fix = "if the style lists no such works, leave it out with a :filter:"
            self.cannot_format(work, "it prints nothing", fix)
        self.note_fields(work, text)
        return text

    def _letters(self) -> dict[str, str]:
        """Find the letter after each work's year in the list that the style prints."""
        entries = self._entries() if self.file.gives_letters and self._works else {}
        letters = {}
        for work in [] if self._broken else self._works:
            date = work.date()
            year = rf"\b{date.year}" if date and date.year is not None else r"\w\.-"
            letter = re.search(rf"{year}([a-z]{{1,2}})\b", str(entries.get(work.key, "")))
            letters[work.key] = letter[1] if letter else ""
        return letters

    def note_fields(self, reference: Reference, printed: Text) -> None:
        """Note which of a work's fields stand in *printed*, so that their faults are reported."""
        self.printed.add(reference.key, fields_shown(reference, printed, self.file))

    def _entries(self) -> dict[str, Text]:
        if self._plain is None:
            self._plain = self._list(self._document(self._works, self._foreseen))
        return self._plain

    def columns(self, work: Reference, previous: Reference | None = None) -> tuple[Text, Text]:
        """Divide a work's entry, as it is printed below *previous*, into its label and the rest."""
        key, position = work.key, self._positions.get(work.key)
        text = plain = self._entries().get(key, EMPTY)
        if previous and self.file.dash is not None:
            self._dashed = self._dashed or self._result(self._document(self._works, dashes=True))
            if self._dashed and self._dashed.above.get(key) == previous.key:
                text = self._dashed.entries[key]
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
        """*text* with the work's own number for the one that pandoc gave it."""
        key = key or text.value
        found = re.search(rf"(?<!\d){self._positions.get(key)}(?!\d)", str(text))
        number = str(self._labelled[key].label) if key in self._positions else ""
        if not (found and number) or found[0] == number:
            return text
        inner = concat(*text.parts) if text.kind else text
        changed = concat(cut(inner, found.start())[0], number, cut(inner, found.end())[1])
        return span(text.kind, changed, text.value)

    def _sorting(self, works: Sequence[Reference]) -> Document | SplitDocument:
        """A document in which the style sorts these works, and perhaps others."""
        keys = {work.key for work in works}
        for held, document in self._sorted:
            if keys <= held:
                return document
        # Citations by number have to wait for the numbers, which follow from this order.
        document = self._document(works, () if self.file.numbers else self._foreseen, sort=True)
        self._sorted.append((keys, document))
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
        """The document for these works and citations, which is made only once.

        Without *sort*, a style that numbers its works is held to our numbers.
        """
        positions = self._positions if self.file.numbers and not sort else None
        cites = tuple(map(self._for_pandoc, clusters, _note_numbers(clusters)))
        keys = frozenset((work.key, positions and positions[work.key]) for work in works)
        name = keys, cites, dashes, all_names
        if name not in self._documents:
            request = Request(works, cites, positions, self._setup.language, dashes, all_names)
            self._documents[name] = start_document(self._setup, request)
        return self._documents[name]

    def _for_pandoc(self, cluster: Cluster, note_number: int) -> PandocCitation:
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
        """Tell whether a note must give a work in full, as it must if it has no note to name."""
        if not (work.reference and self.file.has_notes) or work.history is NO_HISTORY:
            return False
        if work.position == "first":
            return True
        if work.history.first_note or not self.file.prints_note_numbers:
            return False
        item = self._setup.item(work.reference) | {NOTE_NUMBER: 1}
        return NOTE_NUMBER in self.file.citation.variables(item)

    def _list(self, document: Document | SplitDocument) -> dict[str, Text]:
        result = self._result(document)
        return result.entries if result else {}

    def _result(self, document: Document | SplitDocument) -> Result | None:
        if self._broken:
            return None
        try:
            return document.result()
        except PandocError as error:
            self._broken = True
            self.cannot_run(str(error), Location(str(self.file.path)))
            return None


def _note_numbers(clusters: Sequence[Cluster]) -> Iterator[int]:
    """Give each cluster a number of its own, with the gaps that the reader's footnotes have."""
    number, last = _FIRST_NOTE_NUMBER, 0
    for cluster in clusters:
        count = cluster.works[0].history.note_count
        number, last = number + max(count - last, 1), count
        yield number


def _opening_margin(entry: Text) -> str:
    """Return the words that the style sets in the left margin, if the entry opens with them."""
    margin, words = str(next(spans(entry, "margin"), "")).strip(), str(entry).strip()
    return margin if words.startswith(margin) and words != margin else ""


def _number(reference: Reference) -> tuple[str, int]:
    label = reference.label or Label()
    return label.prefix, label.number
