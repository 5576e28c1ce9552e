"""Joins a backend's order, labels and references with our own citations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from ...latex.escapes import escape
from ...model.reference import Reference
from ...problems import Problem
from ...text.quotations import with_quotations
from ...text.rich import Text, concat, cut
from ..builtin.layouts import LAYOUTS
from ..native.label_fields import members, representative
from ..native.labels import ForeignText, split_bibmark
from ..native.page_ranges import with_dashes
from ..native.style import NativeFormatter
from ..protocol import Sorting
from .backend import Backend, share_first_name
from .printed_names import with_bold_names, with_marks

_B = TypeVar("_B", bound=Backend)


class ForeignFormatter(NativeFormatter, Generic[_B]):
    """The formatter for a pybtex, .bst or CSL style.

    The backend gives the order, labels and references. Everything else, such as citations, is
    formatted as in the built-in styles.
    """

    def __init__(self, backend: _B) -> None:
        super().__init__(LAYOUTS, backend.options, backend.context)
        self.backend = backend
        self._texts: dict[tuple[str, str], Text | None] = {}

    def gather(self, references: Sequence[Reference]) -> list[Reference]:
        return self.backend.gather(references, super().gather(references))

    def sort(self, references: Sequence[Reference], sorting: Sorting | None) -> list[Reference]:
        if sorting or "sorting" in self.backend.options.changed or not references:
            return super().sort(references, sorting)
        keys = self.backend.order([self.for_backend(reference) for reference in references])
        places = {key: place for place, key in enumerate(keys)}
        if self.backend.sorting_filters:
            references = [reference for reference in references if reference.key in places]
        return sorted(references, key=lambda reference: places.get(reference.key, len(places)))

    def takes_number(self, reference: Reference) -> bool:
        return True

    def label(
        self, listed: Sequence[Reference], unlisted: Sequence[Reference]
    ) -> dict[str, Reference]:
        in_sets = {member.key for work in listed for member in members(work, self._context.find)}
        works = [*listed, *(work for work in unlisted if work.key not in in_sets)]
        scheme = self.backend.labels([self.for_backend(work) for work in works])
        self._texts.clear()
        foreign = ForeignText(scheme.labels, scheme.letters, self._reference)
        return self._label(
            listed, unlisted, self.backend.options.with_defaults(scheme.options), foreign
        )

    def standalone(self, reference: Reference) -> Text:
        return self.entries([reference])[0].body

    def entry_problems(self, reference: Reference) -> list[Problem]:
        problems = reference.problems_in(self.backend.printed.of(reference.key))
        return list(dict.fromkeys(super().entry_problems(reference) + problems))

    def for_backend(self, reference: Reference) -> Reference:
        """Return a version of the work that is ready for the backend, without suppressed fields.

        A hand-written entry gets an author and a year, and a ``@set`` gets the fields of the member
        that represents it.
        """
        if reference.manual:
            # Enough for it to be sorted, numbered and cited among the others.
            name, _, year = split_bibmark(reference.plain("bibmark"))
            name = name or str(reference.body)[:60]
            return reference.with_fields({"author": "{" + escape(name) + "}", "year": year})
        if reference.type == "set":
            first = representative(reference, self.backend.context.find)
            return reference.with_fields(first.in_latex().fields)
        return self.without_suppressed(reference)

    def _reference(self, work: Reference, previous: Reference | None) -> Text | None:
        # *work* may record each field that is read. A backend reads them all, so use the original.
        work = self._labels.references.get(work.key, work)
        # Only a repeated name makes a reference depend on the one above it.
        if previous and not share_first_name(work, previous):
            previous = None
        pair = (work.key, previous.key if previous else "")
        if pair not in self._texts:
            self._texts[pair] = self._format(work, previous)
        return self._texts[pair]

    def _format(self, work: Reference, previous: Reference | None) -> Text | None:
        """Format a work with the backend, then fix its page ranges, quotes and name highlights."""
        if work.type == "set":
            self.backend.cannot_format(work, "it has no sets", "cite the members instead")
        if work.type == "set" or (work.label and work.label.printed_in):
            return None
        work = self.for_backend(work)
        text = self.backend.reference(work, previous)
        if not text:
            return None
        text = _with_hyphens_in_pages(text, work)
        if '"' in str(text):
            text = with_quotations(text, curly=True)
        return with_marks(with_bold_names(text, work, self._options), work)


def _with_hyphens_in_pages(text: Text, work: Reference) -> Text:
    """Restore the hyphens in pages such as "S-12–S-19", which foreign styles turn into dashes."""
    pages = with_dashes(work.plain("pages"), "–")
    start = str(text).replace("-", "–").find(pages.replace("-", "–")) if "-" in pages else -1
    if start < 0:
        return text
    before, rest = cut(text, start)
    return concat(before, pages, cut(rest, len(pages))[1])
