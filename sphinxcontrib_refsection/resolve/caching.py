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
    """Return the result of each refsection that has something to print, from the cache if possible.

    *resolve* is called once, with all the refsections that are not cached.
    """
    store, groups = project.build.results, project.structure.independent_groups()
    fingerprints = list(_fingerprints(project, groups))
    results = [store.get(fingerprint) if fingerprint else None for fingerprint in fingerprints]
    if missing := [index for index, cached in enumerate(results) if cached is None]:
        fresh = resolve(project, [refsection for index in missing for refsection in groups[index]])
        # Where there are several groups, each is a single refsection.
        by_group = [fresh] if len(groups) == 1 else [[result] for result in fresh]
        for index, group in zip(missing, by_group, strict=True):
            results[index] = group
            # Don't cache a failed CSL, .bst or pybtex style. A timeout, say, may not recur.
            kinds = {problem.kind for result in group for problem in result.problems}
            if fingerprints[index] and ProblemKind.FOREIGN_STYLE not in kinds:
                store.put(fingerprints[index], group)
    store.forget_unused()
    return [result for group in results for result in group or ()]


def _fingerprints(project: Project, groups: Sequence[Sequence[Refsection]]) -> Iterator[str | None]:
    """Yield the cache key of each group of refsections, which is a digest of the group's inputs.

    Yield ``None`` for a group that must not be cached because it may call user-defined functions.
    There is no way to tell when such a function has changed.
    """
    settings = project.settings
    macros = settings.macros.values()
    has_functions = settings.filters or settings.sortings or any(map(callable, macros))
    style_fingerprint = cache(lambda style: style.fingerprint())
    addon_parts = [project.addon.fingerprint(project)] if project.addon else []
    for group in groups:
        parts = [style_fingerprint(project.styles[refsection.id]) for refsection in group]
        parts += addon_parts
        yield None if has_functions or None in parts else digest([parts, *_inputs(project, group)])


def _inputs(project: Project, group: Sequence[Refsection]) -> Iterator[object]:
    """Yield every value that the output of *group* depends on, except its styles and the add-on."""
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
