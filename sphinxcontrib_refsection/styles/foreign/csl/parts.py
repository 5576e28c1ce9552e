"""Formats a refsection in several pandoc documents, where one will not do.

A document has only one language, and one that tells many authors apart is slow. In both cases,
further documents replace some of the entries and citations of the first.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ....csljson.variables import NAMES
from ....text.rich import Text, replace_spans, spans
from .document import Document, Request, Result, Setup

MOST_FAMILIES = 150
"""A list with more family names than this is formatted in batches."""
BATCH_SIZE = 50
"""In family names."""
_BETWEEN_WORDS = re.compile(r"[\s'’.–-]+")


class _FurtherDocument(NamedTuple):
    """A further document, and what is taken from it."""

    document: Document | SplitDocument
    keys: Collection[str]
    citations: Mapping[int, int]
    """For each citation's index in the refsection, its index in this document."""


class SplitDocument:
    """A document, of which some entries and citations come from other documents."""

    def __init__(self, main: Document | SplitDocument, parts: Sequence[_FurtherDocument]) -> None:
        self._main = main
        self._parts = parts
        self._result: Result | None = None

    def result(self) -> Result:
        """Return the citations and the list, or raise ``PandocError``."""
        if self._result is None:
            main = self._main.result()
            citations, entries = list(main.citations), dict(main.entries)
            above = dict(main.above)
            for document, keys, indexes in self._parts:
                own = document.result()
                for key in own.entries.keys() & keys:
                    entries[key], above[key] = own.entries[key], own.above[key]
                for index, own_index in indexes.items():
                    citations[index] = _merged(citations[index], own.citations[own_index], keys)
            self._result = main._replace(citations=citations, entries=entries, above=above)
        return self._result


def start_document(setup: Setup, request: Request) -> Document | SplitDocument:
    """Hand pandoc the documents for *request*: one for each language, in batches if need be."""
    main = _in_batches(setup, request)
    by_language = defaultdict(set)
    for work in request.works:
        by_language[setup.language_of(work)].add(work.key)
    parts = [
        _FurtherDocument(
            _in_batches(setup, request._replace(language=language)),
            keys,
            {index: index for index in _citations_of(keys, request)},
        )
        for language, keys in by_language.items()
        if language != request.language
    ]
    return SplitDocument(main, parts) if parts else main


def _merged(citation: Text, other: Text, keys: Collection[str]) -> Text:
    """Take the works with these keys from the *other* citation, or all if it has no others."""
    works = list(spans(other, "work"))
    if all(work.value in keys for work in works):
        return other

    def replaced(work: Text, unused: list[Text]) -> Text:
        own = next((own for own in unused if own.value == work.value), None)
        if own is None or work.value not in keys:
            return work
        unused.remove(own)
        return own

    return replace_spans(citation, "work", partial(replaced, unused=works))


def _citations_of(keys: Collection[str], request: Request) -> list[int]:
    return [
        index
        for index, citation in enumerate(request.citations)
        if any(item.key in keys for item in citation.items)
    ]


def _in_batches(setup: Setup, request: Request) -> Document | SplitDocument:
    """Have initials added in small documents, and only for the family names that need them.

    pandoc's time for that step is the number of family names times the number of works. But a
    work's initials and letter depend only on the works that share a family name with it.
    """
    if not setup.file.compares_first_names or len(request.works) <= MOST_FAMILIES:
        return Document(setup, request)
    families: dict[str, set[str]] = {work.key: set() for work in request.works}
    people = defaultdict(set)
    for work in request.works:
        item = setup.item(work)
        for variable in setup.file.citation.variables(item).keys() & NAMES:
            for name in item[variable][:1]:
                families[work.key].add(family := _last_word(name))
                people[family].add(repr(name))
        if not families[work.key]:  # It is cited by its title.
            families[work.key].add("")
            people[""].add("")
    if len(people) <= MOST_FAMILIES:
        return Document(setup, request)
    shared = {family for family, names in people.items() if len(names) > 1}
    cited = [
        set().union(*(families.get(item.key, ()) for item in citation.items))
        for citation in request.citations
    ]
    groups = [group for group in (*families.values(), *cited) if group & shared]
    parts = [_batch(setup, request, batch, families) for batch in _batches(groups, people)]
    return SplitDocument(Document(setup, request._replace(adds_initials=False)), parts)


def _last_word(name: Mapping[str, str]) -> str:
    """Return the last word of the family name, which is the same however pandoc divides it."""
    words = name.get("literal") or name.get("family") or name.get("given", "")
    return _BETWEEN_WORDS.split(words.strip('" .'))[-1]


def _batches(groups: list[set[str]], people: Mapping[str, Collection[str]]) -> Iterator[set[str]]:
    """Pack groups of family names into batches, so that each group is whole in one of them."""
    batch: set[str] = set()
    # The commonest names bring most works with them, so each should be in few batches.
    for group in sorted(groups, key=lambda group: max((len(people[name]), name) for name in group)):
        if len(batch) >= BATCH_SIZE and not group <= batch:
            yield batch
            batch = set()
        batch |= group
    if batch:
        yield batch


def _batch(
    setup: Setup, request: Request, batch: set[str], families: Mapping[str, set[str]]
) -> _FurtherDocument:
    """Start the document that has every work with one of the family names in *batch*."""
    works = [work for work in request.works if families[work.key] & batch]
    indexes = _citations_of({work.key for work in works}, request)
    # With their numbers, citations that only follow each other here are not taken for "ibid.".
    citations = [request.citations[index]._replace(note_number=index + 1) for index in indexes]
    whole = {work.key for work in works if families[work.key] <= batch}
    taken = {
        index: own_index
        for own_index, index in enumerate(indexes)
        if all(item.key in whole or not item.is_known for item in request.citations[index].items)
    }
    return _FurtherDocument(
        Document(setup, request._replace(works=works, citations=citations)), whole, taken
    )
