"""Digests of all that a refsection's output depends on, so that an unchanged one is skipped."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from ..cache import digest, file_digest
from ..records.outline import BibFile
from ..records.settings import Settings
from .project import Addon, Project
from .refsections import PlacedCite, PlacedCount, PlacedList, Refsection, Structure
from .sources import resources_of


def source_digests(structure: Structure, settings: Settings) -> dict[str, str]:
    """For each refsection by its id, a digest of all that it can cite from."""
    of_file = cache(file_digest)
    digests: dict[str, str] = {}
    for refsection in structure.refsections:
        items = resources_of(refsection, settings)
        contents = [of_file(item.path) for item in items if isinstance(item, BibFile)]
        outer = refsection.outer and digests[refsection.outer.id]
        digests[refsection.id] = digest((outer, items, contents))
    return digests


def fingerprints(
    project: Project,
    groups: Sequence[Sequence[Refsection]],
    sources: Mapping[str, str],
    addon: Addon | None,
) -> list[str | None]:
    """For each group of refsections that are resolved together, a digest of its inputs.

    It is ``None`` where users' functions take part, since nothing tells when those change.
    """
    used = {project.styles[one.id] for group in groups for one in group}
    of_style = {style: style.fingerprint() for style in used}
    claims = project.structure.claims
    of_addon = [addon.fingerprint(claims)] if addon and claims else []
    return [
        _fingerprint(
            project, group, sources, [of_style[project.styles[one.id]] for one in group] + of_addon
        )
        for group in groups
    ]


def _fingerprint(
    project: Project,
    group: Sequence[Refsection],
    sources: Mapping[str, str],
    styles: Sequence[str | None],
) -> str | None:
    settings, build, structure = project.settings, project.build, project.structure
    has_functions = settings.filters or settings.sortings
    if None in styles or has_functions or any(map(callable, settings.macros.values())):
        return None
    inputs: list[object] = [
        (settings.language, dict(settings.macros), settings.encoding, settings.backrefs),
        (settings.locate("refsection_style"), build.merged, build.cards, styles),
    ]
    for one in group:
        placed: list[PlacedCite | PlacedCount | PlacedList] = [
            *one.citations,
            *one.counts,
            *one.lists,
        ]
        titles = [project.title(docname) for docname in sorted({item.docname for item in placed})]
        inputs.append((one.id, one.style_location, sources[one.id], titles, placed))
    if len(group) > 1 or structure.claims:
        inputs += _across_refsections(project, sources)
    return digest(inputs)


def _across_refsections(project: Project, sources: Mapping[str, str]) -> Iterator[object]:
    """What matters only where refsections depend on each other: order, and an add-on's claims."""
    structure = project.structure
    yield structure.pages, sources
    yield [(home.id, placed.docname) for home, placed in structure.citations]
    yield [(owner.id, placed.docname) for owner, placed in structure.lists]
    for home, placed, included, rank in structure.claims:
        yield home.id, home.style_location, placed, project.title(placed.docname), included, rank
