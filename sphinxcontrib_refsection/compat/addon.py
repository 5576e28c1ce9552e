"""Resolves a project that has sphinxcontrib-bibtex's lists or footnote citations.

Its ``bibliography`` belongs to no refsection. It has a style and labels of its own, and lends them
to the citations whose own refsection prints no entry. ``lending.py`` has those rules, and this
file puts them between the usual steps of ``resolve/``.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from ..problems import Location
from ..records.outline import NOCITE, Cite, Listing
from ..records.results import ResolvedRefsection
from ..resolve import label_together
from ..resolve.labelling import Labelled
from ..resolve.lists import Draft, start_draft
from ..resolve.lookup import cited_works, unknown_key_problem
from ..resolve.project import Project
from ..resolve.refsections import Claim, PlacedCite, PlacedList, Refsection
from ..resolve.render import render
from ..styles.forms import FORMS, needs_list
from .migration_hints import guide
from .old_lists import Lending, with_old_role
from .records import OldCite, OldList, StyleNames
from .style import PairedStyle


class OldMarkup:
    """The ``Addon`` for one build."""

    def __init__(self) -> None:
        self._style = cache(PairedStyle)

    def claims(self, item: Cite | Listing, home: Refsection) -> bool:
        old = item.addon
        if not (isinstance(item, Cite) and isinstance(old, OldCite)):
            return True
        # Within a refsection, a footnote citation follows that one's style if it has the form.
        return old.tentative or bool(old.style and (not home.outer or item.form not in FORMS))

    def key_prefixes(self, claims: Sequence[Claim]) -> list[str]:
        lists = (one.placed.listing.addon for one in claims if isinstance(one.placed, PlacedList))
        return list(dict.fromkeys(old.key_prefix for old in lists if isinstance(old, OldList)))

    def fingerprint(self, claims: Sequence[Claim]) -> str | None:
        names = dict.fromkeys(filter(None, map(_style_names, claims)))
        prints = [self._style(one).fingerprint() for one in names]
        return repr(prints) if all(prints) else None

    def resolve(self, project: Project) -> list[ResolvedRefsection]:
        structure = project.structure
        old_lists = [claim for claim in structure.claims if isinstance(claim.placed, PlacedList)]
        homes = {claim.home for claim in structure.claims if not _style_names(claim)}
        refsections = [one for one in structure.refsections if one.is_used() or one in homes]
        starts = [_start(project, one, bool(old_lists)) for one in refsections]
        labelled = label_together(project, [draft for draft, _ in starts])
        requests = _requests(project, labelled) if old_lists else []
        lending = Lending(project, old_lists, requests, self._style)
        guide(project, lending.lenders)

        # Borrowed citations come first, since a list then knows which of its fields were printed.
        project_lists = [one for one in labelled if one.draft.refsection.gathers_project]
        asking: dict[str, list[PlacedCite]] = defaultdict(list)
        for home, placed in requests:
            asking[home.id].append(placed)
        ranks = {one.id: rank + 1 for rank, one in enumerate(structure.refsections)}
        ranked = []
        for one, (draft, missing) in zip(labelled, starts, strict=True):
            id = draft.refsection.id
            served = [p for p in asking[id] if lending.serves(p, bool(draft.refsection.lists))]
            result = _render_with_loans(project, one, project_lists, served, missing, lending)
            ranked.append((ranks[id], result))
        ranked += [(lender.claim.rank, lender.render(project)) for lender in lending.lenders]
        ranked += self._footnotes(project)
        return [result for _, result in sorted(ranked, key=lambda pair: pair[0])]

    def _footnotes(self, project: Project) -> Iterator[tuple[int, ResolvedRefsection]]:
        """The footnote citations of each refsection and style, as a refsection of their own."""
        groups: dict[tuple[Refsection, StyleNames], tuple[int, list[PlacedCite]]] = {}
        for claim in project.structure.claims:
            if isinstance(claim.placed, PlacedCite) and (names := _style_names(claim)):
                placed = claim.placed._replace(cite=with_old_role(claim.placed.cite))
                groups.setdefault((claim.home, names), (claim.rank, []))[1].append(placed)
        for (home, names), (rank, citations) in groups.items():
            own = Refsection(home.id, home, "", home.style_location, citations)
            draft = start_draft(project, own, cited_works(project, own), self._style(names))
            [labelled] = label_together(project, [draft])
            yield rank, render(project, labelled)


def _style_names(claim: Claim) -> StyleNames | None:
    placed = claim.placed
    old = placed.cite.addon if isinstance(placed, PlacedCite) else placed.listing.addon
    assert isinstance(old, OldCite | OldList)
    return old.style


def _start(
    project: Project, refsection: Refsection, has_old_lists: bool
) -> tuple[Draft, list[tuple[str, Location]]]:
    """The draft of one of our refsections, and its unknown keys, which an old list may know."""
    # A count must see every cited work, though old lists print them.
    if has_old_lists and not (refsection.lists or refsection.counts):
        own = [placed for placed in refsection.citations if not needs_list(placed.cite.form)]
        refsection = replace(refsection, citations=own)
    works, style = cited_works(project, refsection), project.styles[refsection.id]
    return start_draft(project, refsection, works._replace(missing=[]), style), works.missing


def _requests(
    project: Project, labelled: Sequence[Labelled]
) -> list[tuple[Refsection, PlacedCite]]:
    """The citations that point to a list, but to none in their own refsection.

    They come in the old package's order, where a page comes whole before those in its toctrees.
    """
    structure = project.structure
    by_id = {one.draft.refsection.id: one for one in labelled}

    def asks(home: Refsection, cite: Cite) -> bool:
        if not (needs_list(cite.form) and home.lists):
            return needs_list(cite.form)
        found = (project.libraries[home.id].find(mention.key) for mention in cite.mentions)
        return not any(by_id[home.id].targets(reference.key) for reference in found if reference)

    tentative = [
        (claim.home, claim.placed)
        for claim in structure.claims
        if isinstance(claim.placed, PlacedCite) and not _style_names(claim)
    ]
    order = {
        (docname, item.serial): (rank, position)
        for docname, rank in structure.pages.items()
        for position, item in enumerate(project.outlines[docname].items)
        if isinstance(item, Cite)
    }
    requests = [
        (home, one) for home, one in structure.citations + tentative if asks(home, one.cite)
    ]
    return sorted(requests, key=lambda pair: order[pair[1].docname, pair[1].cite.serial])


def _render_with_loans(
    project: Project,
    labelled: Labelled,
    project_lists: Sequence[Labelled],
    served: Sequence[PlacedCite],
    missing: Sequence[tuple[str, Location]],
    lending: Lending,
) -> ResolvedRefsection:
    """One of our refsections, of whose citations the old lists serve some."""
    refsection, works, *_, report = labelled.draft
    for placed in served:
        report.problems.extend(lending.problems(placed, works.library))
    borrowed = {
        (one.key, placed.cite.location) for placed in served for one in placed.cite.mentions
    }
    for key, location in missing:
        if (key, location) not in borrowed:
            report(unknown_key_problem(key, works.library, location))
    ready = [(one, lending.format(one)) for one in served if one.cite.form != NOCITE]
    taken = set(served)
    own = replace(refsection, citations=[one for one in refsection.citations if one not in taken])
    labelled = labelled._replace(draft=labelled.draft._replace(refsection=own))
    return render(project, labelled, project_lists, ready)
