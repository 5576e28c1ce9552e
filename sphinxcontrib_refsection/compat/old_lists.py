"""Fills sphinxcontrib-bibtex's lists, and formats citations with the labels that they give."""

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
from .filters import Demand, matching_keys, parse_filter
from .records import OldCite, OldList, StyleNames, old_id
from .style import ROLE


class Lender(NamedTuple):
    """One ``bibliography``, whose works have been chosen and labelled."""

    claim: Claim
    old: OldList
    labelled: LabelledRefsection

    def render(self, project: Project) -> ResolvedRefsection:
        """Format the list. If it has markers, the label of each entry is its number."""
        resolved = render(project, self.labelled)
        if not (self.old.markers and self.labelled.lists):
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


class Loan(NamedTuple):
    """A work with the label that one list has given it."""

    lender: LabelledRefsection
    reference: Reference
    rank: int
    """The position of the work's first entry among all lists, with pages sorted by name."""


class Lending:
    """All ``bibliography`` lists of a project, filled with the works that *requests* cite."""

    def __init__(
        self,
        project: Project,
        claims: Sequence[Claim],
        requests: Sequence[tuple[Refsection, PlacedCite]],
        style: Callable[[StyleNames], Style],
    ) -> None:
        self._project = project
        self._library = project.libraries[project.structure.refsections[0].id]
        firm = [placed for _, placed in requests if not _is_tentative(placed)]
        self.lenders = _fill_lists(project, claims, firm, self._library, style)
        self._prefixes = list(dict.fromkeys(lender.old.key_prefix for lender in self.lenders))
        self._offers = _gather_offers(self.lenders)
        for _, placed in requests:  # For the back-references.
            for loan in filter(None, self._loans(placed)):
                loan.lender.styled.works.places.setdefault(loan.reference.key, []).append(placed)

    def serves(self, placed: PlacedCite, has_lists: bool) -> bool:
        """Return whether these lists label the citation, rather than its own refsection."""
        if _is_tentative(placed):
            return all(self._loans(placed))
        return not has_lists or any(self._loans(placed))

    def format(self, placed: PlacedCite) -> ResolvedCitation:
        """Format a citation in the style of the list that gives it its first label."""
        cite, pairs = with_old_role(placed.cite), self._borrow(placed)
        loans = [loan for _, loan in pairs if loan]
        lender = loans[0].lender if loans else self.lenders[0].labelled
        citation = Citation(tuple(work for work, _ in pairs), cite.form, cite.settings)
        [text] = lender.styled.formatter.citations([citation])
        # A style may name a work by its own key, or by the prefixed one that was typed.
        by_key = {loan.reference.key: loan for loan in loans}
        by_key |= {work.key: loan for work, loan in pairs if loan}
        keys = (span.value for span in spans(text, "work", "page"))
        links = {key: self._link(by_key[key]) for key in keys if key in by_key}
        return ResolvedCitation(text, tuple(links), links)

    def problems(self, placed: PlacedCite, home: Library) -> Iterator[Problem]:
        """Yield a warning for each key that no list labels. *home* is the page's library."""
        cite = placed.cite
        for key in (work.key for work, loan in self._borrow(placed) if not loan):
            found = (_find(self._library, key, prefix) for prefix in ("", *self._prefixes))
            if not (any(found) or home.find(key)):
                if not (cite.form == NOCITE and key.endswith(EVERYTHING)):
                    yield unknown_key_problem(key, self._library, cite.location, cite)
            elif cite.form != NOCITE:
                message = f"{key!r} is cited, but no list gives it a label"
                message += "; widen a list's :filter:, or add a list"
                yield Problem(ProblemKind.NOT_PRINTED, message, cite.location, key)

    def _borrow(self, placed: PlacedCite) -> list[tuple[CitedWork, Loan | None]]:
        """Return the cited works in the order of their entries, with unlisted works last."""
        works = [
            (cited_work(mention.key, loan.reference if loan else None, *mention[1:]), loan)
            for mention, loan in zip(placed.cite.mentions, self._loans(placed), strict=True)
        ]
        return sorted(works, key=lambda pair: pair[1].rank if pair[1] else len(self._offers) + 1)

    def _loans(self, placed: PlacedCite) -> list[Loan | None]:
        return [self._loan(mention.key, placed) for mention in placed.cite.mentions]

    def _loan(self, key: str, placed: PlacedCite) -> Loan | None:
        offers = self._offers.get(key)
        if not offers and not _is_tentative(placed):  # Another case, or another name, of a key.
            spellings = (p + r.key for p in self._prefixes if (r := _find(self._library, key, p)))
            offers = next(filter(None, map(self._offers.get, spellings)), None)
        return (offers.get(placed.docname) or offers[""]) if offers else None

    def _link(self, loan: Loan) -> WorkLink:
        formatter = loan.lender.styled.formatter
        targets = tuple(loan.lender.targets(loan.reference.key).values())
        if not (self._project.build.cards and targets):
            return WorkLink(targets)
        card = formatter.standalone(loan.reference)
        in_list = bool(card) and card == formatter.entries([loan.reference])[0].body
        return WorkLink(targets, card, in_list)


def with_old_role(cite: Cite) -> Cite:
    """Return the citation with its role added to its settings, where a referencing style looks."""
    role = cite.addon.role if isinstance(cite.addon, OldCite) else ""
    return cite._replace(settings=(*cite.settings, (ROLE, role))) if role else cite


def _is_tentative(placed: PlacedCite) -> bool:
    return isinstance(placed.cite.addon, OldCite) and placed.cite.addon.tentative


def _find(library: Library, key: str, prefix: str) -> Reference | None:
    return library.find(key[len(prefix) :]) if key.startswith(prefix) else None


def _fill_lists(
    project: Project,
    claims: Sequence[Claim],
    requests: Sequence[PlacedCite],
    library: Library,
    style: Callable[[StyleNames], Style],
) -> list[Lender]:
    """Choose, sort and label the works of each list."""
    demand = cache(partial(_demand, requests, library))
    lists_so_far: Counter[str] = Counter()
    reached: Counter[str] = Counter()  # The last number of an enumerated list on each page.
    anchors: dict[str, set[str]] = defaultdict(set)
    lenders = []
    for claim in claims:
        assert isinstance(claim.placed, PlacedList)
        docname, listing, _ = claim.placed
        old, options = listing.addon, listing.options
        assert isinstance(old, OldList)
        start = reached[docname] if options.resume_after == "auto" else options.resume_after or 0
        placed = PlacedList(docname, listing._replace(options=options._replace(resume_after=start)))
        lists_so_far[docname] += 1
        id, outer = f"{docname}#list{lists_so_far[docname]}", project.structure.refsections[0]
        refsection = Refsection(id, outer, "", listing.location, lists=[placed])
        styled = attach_style(
            project, refsection, Works(library, {}, {}, {}, {}, []), style(old.style)
        )
        chosen = _choose(old, docname, library, demand(old.key_prefix), styled.report)
        styled.works.cited.update((reference.key, reference) for reference in chosen)

        plans = plan_lists(styled)
        numbers = number_lists(project, [(styled, plans)])[id]
        # The ids that a setting asks for are unique only on their page, so pages must not merge.
        taken = anchors[docname] if claim.included and not project.build.merged else None
        labelled = label_works(styled, plans, numbers, partial(_id, old, taken))
        if not claim.included:
            labelled = labelled._replace(lists=[], entries={})  # It still lends its labels.
        elif old.markers not in ("", "bullet"):
            reached[docname] = start + len(chosen)
        lenders.append(Lender(claim, old, labelled))
    return lenders


def _id(old: OldList, taken: set[str] | None, key: str) -> str:
    """Return the id that ``bibtex_cite_id`` asks for and add it to *taken*, or "" if not free."""
    id = old_id(old.id_template, key=old.key_prefix + key, bibliography_count=old.position)
    if taken is None or id in taken:
        return ""
    taken.add(id)
    return id


def _demand(requests: Iterable[PlacedCite], library: Library, prefix: str) -> Demand:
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
    return Demand({key: rank for rank, key in enumerate(docnames)}, docnames, dict(on_page))


def _choose(
    old: OldList, docname: str, library: Library, demand: Demand, report: Report
) -> list[Reference]:
    """Return the works that a list prints, before its style sorts them."""
    named = []
    for key in old.keys:
        if reference := library.find(key) or library.find(key.removeprefix(old.key_prefix)):
            named.append(reference.key)
        else:
            report(unknown_key_problem(key, library, None))
    try:
        keys = matching_keys(parse_filter(old.filter), docname, library, demand)
    except SettingError as error:
        report(Problem(ProblemKind.FILTER, str(error)))
        keys = list(demand.ranks)
    references = filter(None, map(library.find, dict.fromkeys([*keys, *named])))

    def rank(reference: Reference) -> int:
        return demand.ranks.get(reference.key, len(demand.ranks))

    if old.files is None:
        return sorted(references, key=lambda work: (rank(work), work.serial))
    files, real = old.files, cache(os.path.realpath)
    return sorted(
        (work for work in references if real(work.location.path) in files),
        key=lambda work: (rank(work), files.index(real(work.location.path)), work.serial),
    )


def _gather_offers(lenders: Sequence[Lender]) -> dict[str, dict[str, Loan]]:
    """Map each prefixed key to its label in each page's last list, and in the last of all at ""."""
    by_key: dict[str, dict[str, Loan]] = defaultdict(dict)
    shown: dict[tuple[str, str], str] = {}
    # Later offers win, so a list that this build leaves out is only a last resort.
    for claim, old, labelled in sorted(
        lenders, key=lambda lender: (lender.claim.included, lender.claim.placed.docname)
    ):
        if old.markers:
            continue
        for key, reference in labelled.references.items():
            offers = by_key[old.key_prefix + key]
            rank = offers[""].rank if offers else len(by_key)
            offers[""] = Loan(labelled, reference, rank)
            if claim.included:
                offers[claim.placed.docname] = offers[""]
        if claim.included:
            _check_labels(labelled, claim.placed.docname, shown)
    return dict(by_key)


def _check_labels(
    labelled: LabelledRefsection, docname: str, shown: dict[tuple[str, str], str]
) -> None:
    for key, reference in labelled.references.items():
        label = str(reference.label)
        if (other := shown.setdefault((docname, label), key)) != key:
            message = (
                f"the label {label!r} stands for both {other!r} and {key!r} on this page; "
                "give one list a label prefix"
            )
            labelled.styled.report(Problem(ProblemKind.DUPLICATE_LABEL, message))
            return
