"""Resolves a project that uses sphinxcontrib-bibtex's lists or footnote citations.

A ``bibliography`` directive belongs to no refsection, and has its own style and labels. A citation
uses those labels if its own refsection prints no entry for it. ``bibliographies.py`` has these
rules, and this module applies them between the usual steps of ``resolve/``.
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
from .bibliographies import Bibliographies, with_role_name
from .migration_hints import report_migration_hints
from .records import OldCite, OldList, StyleNames
from .style import PairedStyle


class CompatAddon:
    """The add-on that resolves sphinxcontrib-bibtex's roles and directives during one build."""

    def __init__(self) -> None:
        self._style = cache(PairedStyle)

    def claims(self, item: Cite | Listing, home: Refsection) -> bool:
        record = item.addon
        if not (isinstance(item, Cite) and isinstance(record, OldCite)):
            return True
        # Inside an explicit refsection, a footnote citation uses the refsection's style, provided
        # that our styles have its citation form.
        return record.tentative or bool(record.style and (not home.outer or item.form not in FORMS))

    def key_prefixes(self, claims: Sequence[Claim]) -> list[str]:
        records = map(_addon_record, claims)
        return list(
            dict.fromkeys(record.key_prefix for record in records if isinstance(record, OldList))
        )

    def fingerprint(self, project: Project) -> str | None:
        claims = project.structure.claims
        used_names = dict.fromkeys(_addon_record(claim).style for claim in claims)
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
        list_claims = [claim for claim in structure.claims if isinstance(claim.placed, PlacedList)]
        homes = {claim.home for claim in structure.claims if not _addon_record(claim).style}
        homes.update(refsections)
        in_order = [home for home in structure.refsections if home in homes]
        prepared = [_prepare(project, home, bool(list_claims)) for home in in_order]
        labelled = _label(project, [styled for styled, _ in prepared])
        requests = _requests(project, labelled) if list_claims else []
        bibliographies = Bibliographies(project, list_claims, requests, self._style)
        report_migration_hints(project, bibliographies.lists)

        # Render citations before the ``bibliography`` lists, which must know the printed fields.
        project_lists = [other for other in labelled if other.styled.refsection.gathers_project]
        requests_by_id: dict[str, list[PlacedCite]] = defaultdict(list)
        for home, placed in requests:
            requests_by_id[home.id].append(placed)
        ranks = {home.id: rank + 1 for rank, home in enumerate(structure.refsections)}
        ranked = []
        for own, (styled, missing) in zip(labelled, prepared, strict=True):
            id = styled.refsection.id
            external = [
                placed
                for placed in requests_by_id[id]
                if bibliographies.provides_label(placed, bool(styled.refsection.lists))
            ]
            result = _render_refsection(
                project, own, project_lists, external, missing, bibliographies
            )
            ranked.append((ranks[id], result))
        ranked += [
            (bibliography.claim.rank, bibliography.render(project))
            for bibliography in bibliographies.lists
        ]
        ranked += self._footnotes(project)
        return [result for _, result in sorted(ranked, key=lambda pair: pair[0])]

    def _footnotes(self, project: Project) -> Iterator[tuple[int, ResolvedRefsection]]:
        """Format the footnote citations that were made with sphinxcontrib-bibtex's roles.

        They are grouped by refsection and style, and each group is labelled on its own. Yield each
        group's position in the project, and its result.
        """
        groups: dict[tuple[Refsection, StyleNames], tuple[int, list[PlacedCite]]] = {}
        for claim in project.structure.claims:
            if isinstance(claim.placed, PlacedCite) and (names := _addon_record(claim).style):
                placed = claim.placed._replace(cite=with_role_name(claim.placed.cite))
                _, citations = groups.setdefault((claim.home, names), (claim.rank, []))
                citations.append(placed)
        for (home, names), (rank, citations) in groups.items():
            own = Refsection(home.id, home, "", home.style_location, citations)
            works = cited_works(own, project.structure, project.libraries)
            styled = attach_style(project, own, works, self._style(names))
            [labelled] = _label(project, [styled])
            yield rank, render(project, labelled)


def _addon_record(claim: Claim) -> OldCite | OldList:
    placed = claim.placed
    record = placed.cite.addon if isinstance(placed, PlacedCite) else placed.listing.addon
    assert isinstance(record, OldCite | OldList)
    return record


def _prepare(
    project: Project, refsection: Refsection, has_bibliographies: bool
) -> tuple[StyledRefsection, list[tuple[str, Cite]]]:
    """Look up the works that a refsection cites, and set up its style.

    Return the styled refsection, and the keys that were not found. Those are not reported yet,
    because a ``bibliography`` directive may still list them.
    """
    # A count must see every cited work, even those that a ``bibliography`` prints.
    if has_bibliographies and not (refsection.lists or refsection.counts):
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
    """Return the citations whose works a ``bibliography`` directive has to list.

    These are the works that no list of the citation's own refsection prints. They come in
    sphinxcontrib-bibtex's order, where a whole page precedes the pages in its toctrees.
    """
    structure = project.structure
    by_id = {own.styled.refsection.id: own for own in labelled}

    def lacks_entry(home: Refsection, cite: Cite) -> bool:
        if not (needs_list(cite.form) and home.lists):
            return needs_list(cite.form)
        found = (project.libraries[home.id].find(mention.key) for mention in cite.mentions)
        return not any(by_id[home.id].targets(reference.key) for reference in found if reference)

    tentative = [
        (claim.home, claim.placed)
        for claim in structure.claims
        if isinstance(claim.placed, PlacedCite) and not _addon_record(claim).style
    ]
    order = {
        (docname, item.serial): (rank, position)
        for docname, rank in structure.pages.items()
        for position, item in enumerate(project.outlines[docname].items)
        if isinstance(item, Cite)
    }
    citations = structure.citations + tentative
    requests = [(home, placed) for home, placed in citations if lacks_entry(home, placed.cite)]

    def place_in_project(request: tuple[Refsection, PlacedCite]) -> tuple[int, int]:
        _, placed = request
        return order[placed.docname, placed.cite.serial]

    return sorted(requests, key=place_in_project)


def _render_refsection(
    project: Project,
    labelled: LabelledRefsection,
    project_lists: Sequence[LabelledRefsection],
    external: Sequence[PlacedCite],
    missing: Sequence[tuple[str, Cite]],
    bibliographies: Bibliographies,
) -> ResolvedRefsection:
    """Format the citations and lists of one refsection, and warn about its unknown keys.

    *external* are the citations whose works are listed by a ``bibliography`` directive and not by
    the refsection itself. They get their labels from *bibliographies*. *missing* are the keys that
    the refsection's own files lack.
    """
    refsection, works, *_, report = labelled.styled
    for placed in external:
        report.problems.extend(bibliographies.problems(placed, works.library))
    external_keys = {
        (mention.key, placed.cite.location)
        for placed in external
        for mention in placed.cite.mentions
    }
    for key, cite in missing:
        if (key, cite.location) not in external_keys:
            report(unknown_key_problem(key, works.library, cite.location, cite))
    ready = [
        (placed, bibliographies.format(placed)) for placed in external if placed.cite.form != NOCITE
    ]
    taken = set(external)
    kept = [placed for placed in refsection.citations if placed not in taken]
    styled = labelled.styled._replace(refsection=replace(refsection, citations=kept))
    return render(project, labelled._replace(styled=styled), project_lists, ready)
