"""Fills the ``bibliography`` lists, and formats the citations that use their labels."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from ..library import Library
from ..model.reference import Label, Reference
from ..problems import Problem, ProblemKind, Report, SettingError
from ..records.outline import EVERYTHING, NOCITE, Cite
from ..records.results import (
    Group,
    ResolvedCitation,
    ResolvedList,
    ResolvedRefsection,
    WorkLink,
    page_digests,
)
from ..resolve.keys import Works, unknown_key_problem
from ..resolve.labelling import LabelledRefsection, label_works, number_lists
from ..resolve.lists import attach_style, plan_lists
from ..resolve.project import Project
from ..resolve.refsections import Claim, PlacedCite, PlacedList, Refsection
from ..resolve.render import render
from ..styles.protocol import Citation, CitedWork, Style, cited_work
from ..text.rich import concat, spans
from .filters import CitedKeys, matching_keys, parse_filter
from .records import OldCite, OldList, StyleNames, id_from_template
from .style import ROLE


class Bibliography(NamedTuple):
    """One ``bibliography`` directive, with its works chosen and labelled."""

    claim: Claim
    record: OldList
    labelled: LabelledRefsection

    def render(self, project: Project) -> ResolvedRefsection:
        """Format the list. In a bullet or enumerated list, each entry's label is its number."""
        resolved = render(project, self.labelled)
        if not (self.record.markers and self.labelled.lists):
            return resolved
        [(slot, output)] = resolved.outputs.items()
        assert isinstance(output, ResolvedList)
        labels = {key: work.label or Label() for key, work in self.labelled.references.items()}
        entries = (
            entry._replace(label=concat(labels[entry.key].number))
            for entry in output.groups[0].entries
        )
        outputs = {slot: output._replace(groups=(Group((), tuple(entries)),))}
        return resolved._replace(outputs=outputs, page_digests=page_digests(outputs))


class ListedWork(NamedTuple):
    """An entry in a ``bibliography``: the labelled work, and the list that it is in."""

    in_list: LabelledRefsection
    reference: Reference
    rank: int
    """The position of the work's first entry among all lists, with pages sorted by name."""


class Bibliographies:
    """All the ``bibliography`` lists of a project, filled with the cited works."""

    def __init__(
        self,
        project: Project,
        claims: Sequence[Claim],
        requests: Sequence[tuple[Refsection, PlacedCite]],
        style: Callable[[StyleNames], Style],
    ) -> None:
        self._project = project
        self._library = project.libraries[project.structure.refsections[0].id]
        definite = [placed for _, placed in requests if not _is_tentative(placed)]
        self.lists = _fill_lists(project, claims, definite, self._library, style)
        self._prefixes = list(
            dict.fromkeys(bibliography.record.key_prefix for bibliography in self.lists)
        )
        self._listed_by_key = _index_entries(self.lists)
        for _, placed in requests:  # For the back-references.
            for listed in filter(None, self._listed_works(placed)):
                places = listed.in_list.styled.works.places
                places.setdefault(listed.reference.key, []).append(placed)

    def provides_label(self, placed: PlacedCite, has_lists: bool) -> bool:
        """Check whether a citation takes its labels from a ``bibliography`` directive.

        It does if such a directive lists one of its works, or if its own refsection has no list
        (*has_lists* is false).
        """
        if _is_tentative(placed):
            return all(self._listed_works(placed))
        return not has_lists or any(self._listed_works(placed))

    def format(self, placed: PlacedCite) -> ResolvedCitation:
        """Format a citation in the style of the ``bibliography`` that lists its first work."""
        cite, pairs = with_role_name(placed.cite), self._sorted_works(placed)
        listed_works = [listed for _, listed in pairs if listed]
        labelled = listed_works[0].in_list if listed_works else self.lists[0].labelled
        citation = Citation(tuple(work for work, _ in pairs), cite.form, cite.settings)
        [text] = labelled.styled.formatter.citations([citation])
        # A style may name a work by its own key, or by the prefixed one that was typed.
        by_key = {listed.reference.key: listed for listed in listed_works}
        by_key |= {work.key: listed for work, listed in pairs if listed}
        keys = (span.value for span in spans(text, "work", "page"))
        links = {key: self._link(by_key[key]) for key in keys if key in by_key}
        return ResolvedCitation(text, tuple(links), links)

    def problems(self, placed: PlacedCite, home: Library) -> Iterator[Problem]:
        """Yield a warning for each cited key that no ``bibliography`` gives a label.

        *home* is the library of the citation's own refsection.
        """
        cite = placed.cite
        for key in (work.key for work, listed in self._sorted_works(placed) if not listed):
            found = (_find(self._library, key, prefix) for prefix in ("", *self._prefixes))
            if not (any(found) or home.find(key)):
                if not (cite.form == NOCITE and key.endswith(EVERYTHING)):
                    yield unknown_key_problem(key, self._library, cite.location, cite)
            elif cite.form != NOCITE:
                message = f"{key!r} is cited, but no list gives it a label"
                message += "; widen a list's :filter:, or add a list"
                yield Problem(ProblemKind.NOT_PRINTED, message, cite.location, key)

    def _sorted_works(self, placed: PlacedCite) -> list[tuple[CitedWork, ListedWork | None]]:
        """Return each cited work with its list entry, in list order. Unlisted works come last."""
        works = [
            (cited_work(mention.key, listed.reference if listed else None, *mention[1:]), listed)
            for mention, listed in zip(
                placed.cite.mentions, self._listed_works(placed), strict=True
            )
        ]

        def rank(pair: tuple[CitedWork, ListedWork | None]) -> int:
            _, listed = pair
            return listed.rank if listed else len(self._listed_by_key) + 1

        return sorted(works, key=rank)

    def _listed_works(self, placed: PlacedCite) -> list[ListedWork | None]:
        return [self._find_listed(mention.key, placed) for mention in placed.cite.mentions]

    def _find_listed(self, key: str, placed: PlacedCite) -> ListedWork | None:
        """Find the list entry for a cited key, preferring a list on the citation's own page."""
        by_page = self._listed_by_key.get(key)
        if not by_page and not _is_tentative(placed):
            # The key may be an alias, or be typed in another case.
            spellings = (
                prefix + reference.key
                for prefix in self._prefixes
                if (reference := _find(self._library, key, prefix))
            )
            by_page = next(filter(None, map(self._listed_by_key.get, spellings)), None)
        return (by_page.get(placed.docname) or by_page[""]) if by_page else None

    def _link(self, listed: ListedWork) -> WorkLink:
        formatter = listed.in_list.styled.formatter
        targets = tuple(listed.in_list.targets(listed.reference.key).values())
        if not (self._project.build.cards and targets):
            return WorkLink(targets)
        card = formatter.standalone(listed.reference)
        same_as_entry = bool(card) and card == formatter.entries([listed.reference])[0].body
        return WorkLink(targets, card, same_as_entry)


def with_role_name(cite: Cite) -> Cite:
    """Return the citation with its role's name added to its settings, for the referencing style."""
    role = cite.addon.role if isinstance(cite.addon, OldCite) else ""
    return cite._replace(settings=(*cite.settings, (ROLE, role))) if role else cite


def _is_tentative(placed: PlacedCite) -> bool:
    """Check whether the citation comes from an ``:any:`` role, whose target may not be a key."""
    return isinstance(placed.cite.addon, OldCite) and placed.cite.addon.tentative


def _find(library: Library, key: str, prefix: str) -> Reference | None:
    return library.find(key[len(prefix) :]) if key.startswith(prefix) else None


def _fill_lists(
    project: Project,
    claims: Sequence[Claim],
    requests: Sequence[PlacedCite],
    library: Library,
    style: Callable[[StyleNames], Style],
) -> list[Bibliography]:
    """Choose, sort and label the works of each ``bibliography`` directive."""
    cited_with_prefix = cache(partial(_index_citations, requests, library))
    lists_so_far: Counter[str] = Counter()
    last_number: Counter[str] = Counter()  # The last number of an enumerated list on each page.
    anchors: dict[str, set[str]] = defaultdict(set)
    bibliographies = []
    for claim in claims:
        assert isinstance(claim.placed, PlacedList)
        docname, listing, _ = claim.placed
        record, options = listing.addon, listing.options
        assert isinstance(record, OldList)
        start = (
            last_number[docname] if options.resume_after == "auto" else options.resume_after or 0
        )
        placed = PlacedList(docname, listing._replace(options=options._replace(resume_after=start)))
        lists_so_far[docname] += 1
        id, outer = f"{docname}#list{lists_so_far[docname]}", project.structure.refsections[0]
        refsection = Refsection(id, outer, "", listing.location, lists=[placed])
        styled = attach_style(
            project, refsection, Works(library, {}, {}, {}, {}, []), style(record.style)
        )
        chosen = _choose(
            record, docname, library, cited_with_prefix(record.key_prefix), styled.report
        )
        styled.works.cited.update((reference.key, reference) for reference in chosen)

        plans = plan_lists(styled)
        numbers = number_lists(project, [(styled, plans)])[id]
        # The ids that a setting asks for are unique only on their page, so pages must not merge.
        taken = anchors[docname] if claim.included and not project.build.merged else None
        labelled = label_works(styled, plans, numbers, partial(_id, record, taken))
        if not claim.included:
            labelled = labelled._replace(lists=[], entries={})  # Citations still use its labels.
        elif record.markers not in ("", "bullet"):
            last_number[docname] = start + len(chosen)
        bibliographies.append(Bibliography(claim, record, labelled))
    return bibliographies


def _id(record: OldList, taken: set[str] | None, key: str) -> str:
    """Return the HTML id that ``bibtex_cite_id`` gives an entry, and add the id to *taken*.

    Return "" if the id is already taken, or if *taken* is ``None``.
    """
    id = id_from_template(
        record.id_template, key=record.key_prefix + key, bibliography_count=record.position
    )
    if taken is None or id in taken:
        return ""
    taken.add(id)
    return id


def _index_citations(requests: Iterable[PlacedCite], library: Library, prefix: str) -> CitedKeys:
    docnames: dict[str, set[str]] = {}
    on_page: dict[str, set[str]] = defaultdict(set)
    for docname, cite, *_ in requests:
        for mention in cite.mentions:
            if mention.key == prefix + EVERYTHING and cite.form == NOCITE:
                keys = library.keys()
            else:
                reference = _find(library, mention.key, prefix)
                keys = [reference.key] if reference else []
            for key in keys:
                docnames.setdefault(key, set()).add(docname)
                on_page[docname].add(key)
    return CitedKeys({key: rank for rank, key in enumerate(docnames)}, docnames, dict(on_page))


def _choose(
    record: OldList, docname: str, library: Library, cited: CitedKeys, report: Report
) -> list[Reference]:
    """Return the works that a ``bibliography`` prints, before its style sorts them."""
    named = []
    for key in record.keys:
        if reference := library.find(key) or library.find(key.removeprefix(record.key_prefix)):
            named.append(reference.key)
        else:
            report(unknown_key_problem(key, library, None))
    try:
        keys = matching_keys(parse_filter(record.filter), docname, library, cited)
    except SettingError as error:
        report(Problem(ProblemKind.FILTER, str(error)))
        keys = list(cited.ranks)
    references = filter(None, map(library.find, dict.fromkeys([*keys, *named])))

    def rank(reference: Reference) -> int:
        return cited.ranks.get(reference.key, len(cited.ranks))

    if record.files is None:
        return sorted(references, key=lambda work: (rank(work), work.serial))
    files, real = record.files, cache(os.path.realpath)
    return sorted(
        (work for work in references if real(work.location.path) in files),
        key=lambda work: (rank(work), files.index(real(work.location.path)), work.serial),
    )


def _index_entries(bibliographies: Sequence[Bibliography]) -> dict[str, dict[str, ListedWork]]:
    """Build the table ``{key: {docname: entry}}`` of the entries in all lists.

    Each key includes its list's ``:keyprefix:``. If a page lists a work twice, the last list wins.
    The docname "" holds the work's last entry in the whole project, which is the one that citations
    on other pages link to.
    """
    by_key: dict[str, dict[str, ListedWork]] = defaultdict(dict)
    shown: dict[tuple[str, str], str] = {}
    # Later entries win, so lists that this build leaves out are sorted first.
    for claim, record, labelled in sorted(
        bibliographies,
        key=lambda bibliography: (bibliography.claim.included, bibliography.claim.placed.docname),
    ):
        if record.markers:
            continue
        for key, reference in labelled.references.items():
            by_page = by_key[record.key_prefix + key]
            rank = by_page[""].rank if by_page else len(by_key)
            by_page[""] = ListedWork(labelled, reference, rank)
            if claim.included:
                by_page[claim.placed.docname] = by_page[""]
        if claim.included:
            _check_labels(labelled, claim.placed.docname, shown)
    return dict(by_key)


def _check_labels(
    labelled: LabelledRefsection, docname: str, shown: dict[tuple[str, str], str]
) -> None:
    """Warn if two works on a page have the same label. *shown* collects the labels seen so far."""
    for key, reference in labelled.references.items():
        label = str(reference.label)
        if (other := shown.setdefault((docname, label), key)) != key:
            message = (
                f"the label {label!r} stands for both {other!r} and {key!r} on this page; "
                "give one list a label prefix"
            )
            labelled.styled.report(Problem(ProblemKind.DUPLICATE_LABEL, message))
            return
