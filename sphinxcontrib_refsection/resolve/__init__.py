"""Turns the outlines of all pages, the settings and the .bib files into citations and lists.

The result depends on nothing else, so incremental and parallel builds agree with a clean one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain

from ..problems import Problem
from ..records.outline import Outline
from ..records.results import Export, Resolution, ResolvedRefsection
from ..records.settings import Build, Settings
from .autosummary import resolve_copies
from .caching import with_cache
from .keys import cited_works
from .labelling import label_refsections, number_lists
from .lists import attach_style, plan_refsections
from .project import Addon, Project, load_project
from .refsections import Refsection
from .render import render


def resolve_project(
    outlines: Mapping[str, Outline], settings: Settings, build: Build, addon: Addon | None = None
) -> Resolution:
    """Resolve every citation and list of a project."""
    project = load_project(outlines, settings, build, addon)
    resolved = with_cache(project, project.addon.resolve if project.addon else resolve_refsections)
    return combine(project, resolved)


def resolve_refsections(
    project: Project, refsections: Sequence[Refsection]
) -> list[ResolvedRefsection]:
    """Resolve the citations and lists of *refsections*, and return one result for each refsection.

    The steps are: look up the cited works, plan the lists, number and label the works, and render.
    Each step runs for all refsections before the next one starts, so that pandoc can format many in
    one run. Refsections that depend on each other must be passed in the same call.
    """
    styled = []
    for refsection in refsections:
        works = cited_works(refsection, project.structure, project.libraries)
        styled.append(attach_style(project, refsection, works, project.styles[refsection.id]))
    planned = plan_refsections(styled)
    numbers = number_lists(project, planned)
    labelled = label_refsections(planned, numbers)
    project_lists = [other for other in labelled if other.styled.refsection.gathers_project]
    return [render(project, refsection, project_lists) for refsection in labelled]


def combine(project: Project, resolved: Sequence[ResolvedRefsection]) -> Resolution:
    """Merge the results of all refsections into one ``Resolution``.

    This also fills in the citations that autosummary copied, and drops duplicate warnings.
    """
    if project.copies:
        resolved = [*resolved, resolve_copies(project.copies, resolved)]
    on_page = defaultdict(list)
    exports: dict[str, Export] = {}
    files = defaultdict(list)
    for result in resolved:
        for docname in result.page_digests:
            on_page[docname].append(result)
        for docname, file in result.files:
            files[docname].append(file)
        for export in result.exports:
            exports.setdefault(export.key, export)
    unique: dict[object, Problem] = {}
    for problem in chain(project.problems, *(result.problems for result in resolved)):
        unique.setdefault((problem.kind, problem.topic) if problem.topic else problem, problem)
    lists = (placed for _, placed in project.structure.lists)
    return Resolution(
        outputs={slot: output for result in resolved for slot, output in result.outputs.items()},
        headings={slot: text for result in resolved for slot, text in result.headings.items()},
        exports=exports,
        automatic_lists=[
            (placed.docname, placed.listing.serial) for placed in lists if placed.automatic
        ],
        problems=list(unique.values()),
        on_page=dict(on_page),
        style_location=project.settings.locate("refsection_style", "refsection_options"),
        files=dict(files),
    )
