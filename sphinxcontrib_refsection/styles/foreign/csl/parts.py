"""Formats a refsection with several pandoc documents when a single document is not enough.

One document has only one language, gives each work in full only once, and is slow if it has to
disambiguate many authors. In each case, extra documents supply some of the entries and citations,
which replace those of the main document.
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
"""The number of family names in one batch."""
_BETWEEN_WORDS = re.compile(r"[\s'’.–-]+")


class _ExtraDocument(NamedTuple):
    """A further pandoc document, whose output replaces some of the main document's.

    ``keys`` are the works whose text is taken from it.
    """

    document: Document | SplitDocument
    keys: Collection[str]
    citations: Mapping[int, int]
    """For each citation's index in the refsection, its index in this document."""
    is_for_first_citations: bool = False
    """Whether it only supplies full first citations, and no list entries."""


class SplitDocument:
    """Several pandoc documents whose outputs are merged into one result.

    The main document supplies everything, and each extra document then replaces some entries and
    citations.
    """

    def __init__(self, main: Document | SplitDocument, parts: Sequence[_ExtraDocument]) -> None:
        self._main = main
        self._parts = parts
        self._result: Result | None = None

    def result(self) -> Result:
        """Return the merged citations and entries of all documents, or raise ``PandocError``."""
        if self._result is None:
            main = self._main.result()
            citations, entries = list(main.citations), dict(main.entries)
            above = dict(main.above)
            for document, keys, indexes, is_for_first_citations in self._parts:
                extra = document.result()
                merge = _with_first_citations if is_for_first_citations else _merged
                for key in () if is_for_first_citations else extra.entries.keys() & keys:
                    entries[key], above[key] = extra.entries[key], extra.above[key]
                for index, extra_index in indexes.items():
                    citations[index] = merge(citations[index], extra.citations[extra_index], keys)
            self._result = main._replace(citations=citations, entries=entries, above=above)
        return self._result


def start_document(setup: Setup, request: Request) -> Document | SplitDocument:
    """Queue the pandoc jobs for *request*, and return an object that gives their merged result.

    Each language among the works gets its own document, which may be split further.
    """
    start = _with_repeated_full_notes if setup.file.has_notes else _in_batches
    main = start(setup, request)
    by_language = defaultdict(set)
    for work in request.works:
        by_language[setup.language_of(work)].add(work.key)
    parts = [
        _ExtraDocument(
            start(setup, request._replace(language=language)),
            keys,
            {index: index for index in _citations_of(keys, request)},
        )
        for language, keys in by_language.items()
        if language != request.language
    ]
    return SplitDocument(main, parts) if parts else main


def _merged(citation: Text, other: Text, keys: Collection[str]) -> Text:
    """Combine two formatted versions of one citation.

    The text of the works in *keys* comes from the version *other*, and the rest from *citation*.
    """
    works = list(spans(other, "work"))
    if all(work.value in keys for work in works):
        return other

    def replaced(work: Text, unused: list[Text]) -> Text:
        replacement = next((span for span in unused if span.value == work.value), None)
        if replacement is None or work.value not in keys:
            return work
        unused.remove(replacement)
        return replacement

    return replace_spans(citation, "work", partial(replaced, unused=works))


def _citations_of(keys: Collection[str], request: Request) -> list[int]:
    """Return the indexes of the citations in *request* that cite any of *keys*."""
    return [
        index
        for index, citation in enumerate(request.citations)
        if any(item.key in keys for item in citation.items)
    ]


def _with_repeated_full_notes(setup: Setup, request: Request) -> Document | SplitDocument:
    """Queue the pandoc documents for a footnote style that repeats a full reference on a new page.

    pandoc gives a work in full only at its first citation in a document. To get it in full again, a
    later citation is also put into an extra document, in which it is the first to cite that work.
    """
    main = _in_batches(setup, request)
    if not (request.citations and setup.file.shortens_repeats) or setup.file.cites_by_number:
        return main
    if request.positions:  # To fix the numbers, *main* opens by citing every work.
        notes = _with_repeated_full_notes(setup, request._replace(positions=None))
        indexes = {index: index for index in range(len(request.citations))}
        return SplitDocument(main, [_ExtraDocument(notes, request.positions, indexes, True)])
    rounds: dict[int, dict[int, set[str]]] = defaultdict(dict)
    next_round: dict[str, int] = {}
    for index, citation in enumerate(request.citations):
        keys = {item.key for item in citation.items if item.is_first and item.key in next_round}
        round_number = max((next_round[key] for key in keys), default=-1)
        if keys:
            rounds[round_number][index] = keys
        for item in citation.items:
            next_round[item.key] = max(next_round.get(item.key, 0), round_number + 1)
    parts, ambiguous = [], _AmbiguousWorks(setup, request)
    for keys_by_index in rounds.values():
        document = _in_batches(
            setup, ambiguous.request([request.citations[index] for index in keys_by_index])
        )
        for extra_index, (index, keys) in enumerate(keys_by_index.items()):
            parts.append(
                _ExtraDocument(document, keys, {index: extra_index}, is_for_first_citations=True)
            )
    return SplitDocument(main, parts) if parts else main


class _AmbiguousWorks:
    """The works of a request that share a first author and year, and may need letters ("2020a")."""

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
        """Return a smaller request that formats only *citations*, with the same year letters.

        pandoc prints "2020a" only if it also sees "2020b". So citations of the other works with the
        same first author and year are appended to *citations*.
        """
        keys = {item.key for citation in citations for item in citation.items if item.is_known}
        lookalikes = sorted({other for key in keys for other in self._groups.get(key, ())})
        # pandoc adds letters only if citations look alike, and maybe only the short forms do.
        # So a work that is cited more than once is cited twice here.
        to_cite = [key for key in lookalikes for _ in range(min(self._uses[key], 2))]
        for key in to_cite:
            item = CitedItem(key, True, "NormalCitation", EMPTY, EMPTY)
            citations.append(PandocCitation((item,), False, citations[-1].note_number + 100))
        places = sorted(self._places[key] for key in keys.union(lookalikes) if key in self._places)
        works = [self._request.works[place] for place in places]
        return self._request._replace(works=works, citations=citations)


def _with_first_citations(citation: Text, other: Text, keys: Collection[str]) -> Text:
    """Replace the short forms of the works *keys* in *citation* with their full references.

    *other* is another version of the same citation, which gives those works in full. The closing
    punctuation comes from the version that supplies the last work.
    """
    cited = [work.value for work in spans(other, "work")]
    if cited and cited[-1] in keys and (repeated := set(cited).difference(keys)):
        return _merged(other, citation, repeated)
    return _merged(citation, other, keys)


def _first_families(setup: Setup, work: Reference) -> frozenset[str]:
    """Return the family name of a work's first author, or of whoever is cited in that place."""
    item = setup.item(work)
    variables = setup.file.citation.variables(item).keys() & NAMES
    return frozenset(_last_word(name) for variable in variables for name in item[variable][:1])


def _compared_names(setup: Setup, work: Reference) -> Iterator[Mapping[str, str]]:
    """Yield the names in a work's citation or list entry that the style may add initials to."""
    item, file = setup.item(work), setup.file
    printed = {*file.citation.variables(item), *file.bibliography.variables(item)}
    for variable in printed.intersection(NAMES):
        yield from item[variable] if file.compares_coauthors else item[variable][:1]


def _in_batches(setup: Setup, request: Request) -> Document | SplitDocument:
    """Queue the documents for *request*, splitting a large one into batches to keep pandoc fast.

    The slow step is adding initials to tell apart authors with the same family name. Its time is
    the number of family names times the number of works. But a work's initials and year letter
    depend only on the works that share a family name with it. So the main document skips that step,
    and small documents do it for just the family names that need it.
    """
    if not setup.file.compares_names or len(request.works) <= MOST_FAMILIES:
        return Document(setup, request)
    families: dict[str, set[str]] = {work.key: set() for work in request.works}
    people = defaultdict(set)
    for work in request.works:
        for name in _compared_names(setup, work):
            families[work.key].add(family := _last_word(name))
            people[family].add(repr(name))
        if not _first_families(setup, work):  # It is cited by its title.
            families[work.key].add("")
            people[""].add("")
    if len(people) <= MOST_FAMILIES:
        return Document(setup, request)
    shared_families = {family for family, names in people.items() if len(names) > 1}
    cited = [
        set().union(*(families.get(item.key, ()) for item in citation.items))
        for citation in request.citations
    ]
    groups = [group for group in (*families.values(), *cited) if group & shared_families]
    parts = [_batch(setup, request, batch, families) for batch in _batches(groups, people)]
    return SplitDocument(Document(setup, request._replace(adds_initials=False)), parts)


def _last_word(name: Mapping[str, str]) -> str:
    """Return the last word of a CSL name's family name.

    That word stays the same however pandoc splits off particles such as "van".
    """
    words = name.get("literal") or name.get("family") or name.get("given", "")
    return _BETWEEN_WORDS.split(words.strip('" .'))[-1]


def _batches(groups: list[set[str]], people: Mapping[str, Collection[str]]) -> Iterator[set[str]]:
    """Pack sets of family names into batches of about ``BATCH_SIZE`` names, never splitting a set.

    *people* maps each family name to the distinct people who have it.
    """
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
) -> _ExtraDocument:
    """Queue a pandoc document for the works whose authors have a family name in *batch*.

    *families* maps each work's key to the family names that the style compares.
    """
    works = [work for work in request.works if families[work.key] & batch]
    indexes = _citations_of({work.key for work in works}, request)
    # Citations keep their note numbers, so those that are adjacent only here get no "ibid.".
    citations = [request.citations[index] for index in indexes]
    covered_keys = {work.key for work in works if families[work.key] <= batch}
    taken = {
        index: extra_index
        for extra_index, index in enumerate(indexes)
        if all(
            item.key in covered_keys or not item.is_known for item in request.citations[index].items
        )
    }
    return _ExtraDocument(
        Document(setup, request._replace(works=works, citations=citations)), covered_keys, taken
    )
