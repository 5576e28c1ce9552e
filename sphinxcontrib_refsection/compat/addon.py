"""Resolves a project that has sphinxcontrib-bibtex's lists or footnote citations.

Its ``bibliography`` belongs to no refsection. It has a style and labels of its own, and lends them
to the citations whose own refsection prints no entry. ``old_lists.py`` has those rules, and this
file puts them between the usual steps of ``resolve/``.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from ..cache import digest
from ..records.outline import NOCITE, Cite, Listing
from ..records.results import ResolvedRefsection
from ..resolve.keys import cited_works, unknown_key_problem
from ..resolve.labelling import LabelledRefsection, label_refsections, number_lists
from ..resolve.lists import StyledRefsection, attach_style, plan_refsections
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
        records = map(_old_record, claims)
        return list(dict.fromkeys(old.key_prefix for old in records if isinstance(old, OldList)))

    def fingerprint(self, project: Project) -> str | None:
        claims = project.structure.claims
        used_names = dict.fromkeys(_old_record(claim).style for claim in claims)
        styles = [self._style(names).fingerprint() for names in used_names if names]
        contents = [
            (home.id, home.style_location, placed, project.title(placed.docname), included, rank)
            for home, placed, included, rank in claims
        ]
        return digest((styles, contents)) if all(styles) else None

    def resolve(
        self, project: Project, refsections: Sequence[Refsection]
    ) -> list[ResolvedRefsection]:
        structure = project.structure
        old_lists = [claim for claim in structure.claims if isinstance(claim.placed, PlacedList)]
        homes = {claim.home for claim in structure.claims if not _old_record(claim).style}
        homes.update(refsections)
        in_order = [home for home in structure.refsections if home in homes]
        starts = [_start(project, home, bool(old_lists)) for home in in_order]
        labelled = _label(project, [styled for styled, _ in starts])
        requests = _requests(project, labelled) if old_lists else []
        lending = Lending(project, old_lists, requests, self._style)
        guide(project, lending.lenders)

        # Borrowed citations come first, since a list then knows which of its fields were printed.
        project_lists = [other for other in labelled if other.styled.refsection.gathers_project]
        asking: dict[str, list[PlacedCite]] = defaultdict(list)
        for home, placed in requests:
            asking[home.id].append(placed)
        ranks = {home.id: rank + 1 for rank, home in enumerate(structure.refsections)}
        ranked = []
        for own, (styled, missing) in zip(labelled, starts, strict=True):
            id = styled.refsection.id
            served = [p for p in asking[id] if lending.serves(p, bool(styled.refsection.lists))]
            result = _render_with_loans(project, own, project_lists, served, missing, lending)
            ranked.append((ranks[id], result))
        ranked += [(lender.claim.rank, lender.render(project)) for lender in lending.lenders]
        ranked += self._footnotes(project)
        return [result for _, result in sorted(ranked, key=lambda pair: pair[0])]

    def _footnotes(self, project: Project) -> Iterator[tuple[int, ResolvedRefsection]]:
        """Resolve the footnote citations of each refsection and style as a separate refsection."""
        groups: dict[tuple[Refsection, StyleNames], tuple[int, list[PlacedCite]]] = {}
        for claim in project.structure.claims:
            if isinstance(claim.placed, PlacedCite) and (names := _old_record(claim).style):
                placed = claim.placed._replace(cite=with_old_role(claim.placed.cite))
                groups.setdefault((claim.home, names), (claim.rank, []))[1].append(placed)
        for (home, names), (rank, citations) in groups.items():
            own = Refsection(home.id, home, "", home.style_location, citations)
            works = cited_works(own, project.structure, project.libraries)
            styled = attach_style(project, own, works, self._style(names))
            [labelled] = _label(project, [styled])
            yield rank, render(project, labelled)


def _old_record(claim: Claim) -> OldCite | OldList:
    placed = claim.placed
    old = placed.cite.addon if isinstance(placed, PlacedCite) else placed.listing.addon
    assert isinstance(old, OldCite | OldList)
    return old


def _start(
    project: Project, refsection: Refsection, has_old_lists: bool
) -> tuple[StyledRefsection, list[tuple[str, Cite]]]:
    """Attach the style to a refsection. Return its unknown keys too: an old list may know them."""
    # A count must see every cited work, though old lists print them.
    if has_old_lists and not (refsection.lists or refsection.counts):
        own = [placed for placed in refsection.citations if not needs_list(placed.cite.form)]
        refsection = replace(refsection, citations=own)
    works = cited_works(refsection, project.structure, project.libraries)
    style = project.styles[refsection.id]
    return attach_style(project, refsection, works._replace(missing=[]), style), works.missing


def _label(project: Project, refsections: Sequence[StyledRefsection]) -> list[LabelledRefsection]:
    planned = plan_refsections(refsections)
    return label_refsections(planned, number_lists(project, planned))


def _requests(
    project: Project, labelled: Sequence[LabelledRefsection]
) -> list[tuple[Refsection, PlacedCite]]:
    """Return the citations that need a list, but find no entry in their own refsection.

    They come in sphinxcontrib-bibtex's order, where a whole page precedes those in its toctrees.
    """
    structure = project.structure
    by_id = {own.styled.refsection.id: own for own in labelled}

    def asks(home: Refsection, cite: Cite) -> bool:
        if not (needs_list(cite.form) and home.lists):
            return needs_list(cite.form)
        found = (project.libraries[home.id].find(mention.key) for mention in cite.mentions)
        return not any(by_id[home.id].targets(reference.key) for reference in found if reference)

    tentative = [
        (claim.home, claim.placed)
        for claim in structure.claims
        if isinstance(claim.placed, PlacedCite) and not _old_record(claim).style
    ]
    order = {
        (docname, item.serial): (rank, position)
        for docname, rank in structure.pages.items()
        for position, item in enumerate(project.outlines[docname].items)
        if isinstance(item, Cite)
    }
    requests = [pair for pair in structure.citations + tentative if asks(pair[0], pair[1].cite)]
    return sorted(requests, key=lambda pair: order[pair[1].docname, pair[1].cite.serial])


def _render_with_loans(
    project: Project,
    labelled: LabelledRefsection,
    project_lists: Sequence[LabelledRefsection],
    served: Sequence[PlacedCite],
    missing: Sequence[tuple[str, Cite]],
    lending: Lending,
) -> ResolvedRefsection:
    """Render a refsection in which old lists label the *served* citations."""
    refsection, works, *_, report = labelled.styled
    for placed in served:
        report.problems.extend(lending.problems(placed, works.library))
    borrowed = {
        (mention.key, placed.cite.location) for placed in served for mention in placed.cite.mentions
    }
    for key, cite in missing:
        if (key, cite.location) not in borrowed:
            report(unknown_key_problem(key, works.library, cite.location, cite))
    ready = [(placed, lending.format(placed)) for placed in served if placed.cite.form != NOCITE]
    taken = set(served)
    kept = [placed for placed in refsection.citations if placed not in taken]
    styled = labelled.styled._replace(refsection=replace(refsection, citations=kept))
    return render(project, labelled._replace(styled=styled), project_lists, ready)
