"""Formats a refsection in several pandoc documents, where one will not do.

A document has only one language, gives a work in full only once, and is slow if it tells many
authors apart. In each case, further documents replace some entries and citations of the first.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ....csljson.variables import NAMES
from ....model.reference import Reference
from ....text.rich import EMPTY, Text, replace_spans, spans
from .document import CitedItem, Document, PandocCitation, Request, Result, Setup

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
    is_for_first_citations: bool = False
    """It gives no entries."""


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
            for document, keys, indexes, is_for_first_citations in self._parts:
                own = document.result()
                merge = _with_first_citations if is_for_first_citations else _merged
                for key in () if is_for_first_citations else own.entries.keys() & keys:
                    entries[key], above[key] = own.entries[key], own.above[key]
                for index, own_index in indexes.items():
                    citations[index] = merge(citations[index], own.citations[own_index], keys)
            self._result = main._replace(citations=citations, entries=entries, above=above)
        return self._result


def start_document(setup: Setup, request: Request) -> Document | SplitDocument:
    """Hand pandoc the documents for *request*: one for each language, in batches if need be."""
    start = _with_fresh_starts if setup.file.has_notes else _in_batches
    main = start(setup, request)
    by_language = defaultdict(set)
    for work in request.works:
        by_language[setup.language_of(work)].add(work.key)
    parts = [
        _FurtherDocument(
            start(setup, request._replace(language=language)),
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


def _with_fresh_starts(setup: Setup, request: Request) -> Document | SplitDocument:
    """Have works given in full again, as on a new page, by documents that cite them first.

    Each such citation goes into the first further document that does not cite its works yet.
    """
    main = Document(setup, request)
    if not (request.citations and setup.file.shortens_repeats) or setup.file.cites_by_number:
        return main
    if request.positions:  # To number the list, that document has cited every work beforehand.
        notes = _with_fresh_starts(setup, request._replace(positions=None))
        indexes = {index: index for index in range(len(request.citations))}
        return SplitDocument(main, [_FurtherDocument(notes, request.positions, indexes, True)])
    rounds: dict[int, dict[int, set[str]]] = defaultdict(dict)
    next_round: dict[str, int] = {}
    for index, citation in enumerate(request.citations):
        keys = {item.key for item in citation.items if item.is_first and item.key in next_round}
        own = max((next_round[key] for key in keys), default=-1)
        if keys:
            rounds[own][index] = keys
        for item in citation.items:
            next_round[item.key] = max(next_round.get(item.key, 0), own + 1)
    parts, rivals = [], _Rivals(setup, request)
    for wanted in rounds.values():
        document = Document(setup, rivals.request([request.citations[index] for index in wanted]))
        for own_index, (index, keys) in enumerate(wanted.items()):
            parts.append(
                _FurtherDocument(document, keys, {index: own_index}, is_for_first_citations=True)
            )
    return SplitDocument(main, parts) if parts else main


class _Rivals:
    """The works of one request that may need letters: those of one first author and year."""

    def __init__(self, setup: Setup, request: Request) -> None:
        self._request = request
        self._places = {work.key: place for place, work in enumerate(request.works)}
        self._uses = Counter(item.key for citation in request.citations for item in citation.items)
        groups = defaultdict(list)
        for work in request.works if setup.file.gives_letters else ():
            date = work.date()
            groups[_first_families(setup, work), date and date.year].append(work.key)
        self._groups = {key: group for group in groups.values() if len(group) > 1 for key in group}

    def request(self, citations: list[PandocCitation]) -> Request:
        """Return a request for these citations, in which their works keep their letters."""
        keys = {item.key for citation in citations for item in citation.items if item.is_known}
        rivals = sorted({rival for key in keys for rival in self._groups.get(key, ())})
        # pandoc gives letters where citations look alike, which they may do only when repeated.
        again = [key for key in rivals for _ in range(min(self._uses[key], 2))]
        for key in again:
            item = CitedItem(key, True, "NormalCitation", EMPTY, EMPTY)
            citations.append(PandocCitation((item,), False, citations[-1].note_number + 100))
        places = sorted(self._places[key] for key in keys.union(rivals) if key in self._places)
        works = [self._request.works[place] for place in places]
        return self._request._replace(works=works, citations=citations)


def _with_first_citations(citation: Text, other: Text, keys: Collection[str]) -> Text:
    """Merge two citations, so that the final stop comes from where the last work comes from."""
    cited = [work.value for work in spans(other, "work")]
    if cited and cited[-1] in keys and (repeated := set(cited).difference(keys)):
        return _merged(other, citation, repeated)
    return _merged(citation, other, keys)


def _first_families(setup: Setup, work: Reference) -> frozenset[str]:
    """Return the family name that opens each of the lists of names in a work's citations."""
    item = setup.item(work)
    variables = setup.file.citation.variables(item).keys() & NAMES
    return frozenset(_last_word(name) for variable in variables for name in item[variable][:1])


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
    citations = [request.citations[index] for index in indexes]
    whole = {work.key for work in works if families[work.key] <= batch}
    taken = {
        index: own_index
        for own_index, index in enumerate(indexes)
        if all(item.key in whole or not item.is_known for item in request.citations[index].items)
    }
    return _FurtherDocument(
        Document(setup, request._replace(works=works, citations=citations)), whole, taken
    )
