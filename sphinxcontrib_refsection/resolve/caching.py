"""Skips the refsections whose inputs have not changed since the last build."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from ..cache import digest
from ..problems import ProblemKind
from ..records.results import ResolvedRefsection
from .project import Project
from .refsections import Refsection


def with_cache(
    project: Project, resolve: Callable[[Project, Sequence[Refsection]], list[ResolvedRefsection]]
) -> list[ResolvedRefsection]:
    """Return the results of all used refsections, and call *resolve* once for those not cached."""
    store, groups = project.build.results, project.structure.independent_groups()
    fingerprints = list(_fingerprints(project, groups))
    results = [store.get(fingerprint) if fingerprint else None for fingerprint in fingerprints]
    if missing := [index for index, cached in enumerate(results) if cached is None]:
        fresh = resolve(project, [refsection for index in missing for refsection in groups[index]])
        # Where there are several groups, each is a single refsection.
        by_group = [fresh] if len(groups) == 1 else [[result] for result in fresh]
        for index, group in zip(missing, by_group, strict=True):
            results[index] = group
            # A program that failed, as by running out of time, may well work in the next build.
            kinds = {problem.kind for result in group for problem in result.problems}
            if fingerprints[index] and ProblemKind.FOREIGN_STYLE not in kinds:
                store.put(fingerprints[index], group)
    store.forget_unused()
    return [result for group in results for result in group or ()]


def _fingerprints(project: Project, groups: Sequence[Sequence[Refsection]]) -> Iterator[str | None]:
    """Yield a digest of each group's inputs.

    Yield ``None`` where users' functions take part, since nothing tells when those change.
    """
    settings = project.settings
    macros = settings.macros.values()
    has_functions = settings.filters or settings.sortings or any(map(callable, macros))
    of_style = cache(lambda style: style.fingerprint())
    of_addon = [project.addon.fingerprint(project)] if project.addon else []
    for group in groups:
        parts = [of_style(project.styles[refsection.id]) for refsection in group] + of_addon
        yield None if has_functions or None in parts else digest([parts, *_inputs(project, group)])


def _inputs(project: Project, group: Sequence[Refsection]) -> Iterator[object]:
    """Yield all that a group's output depends on, apart from its styles and the add-on."""
    settings, structure = project.settings, project.structure
    yield settings.language, dict(settings.macros), settings.encoding, settings.backrefs
    yield settings.locate("refsection_style"), project.build.merged, project.build.cards
    for refsection in group:
        contents = refsection.contents()
        docnames = sorted({placed.docname for placed in contents})
        yield refsection.id, refsection.style_location, project.source_digests[refsection.id]
        yield contents, [project.title(docname) for docname in docnames]
    if len(group) > 1 or project.addon:  # Then the order across refsections matters too.
        yield structure.pages, project.source_digests
        yield [(home.id, placed.docname) for home, placed in structure.citations]
        yield [(owner.id, placed.docname) for owner, placed in structure.lists]
