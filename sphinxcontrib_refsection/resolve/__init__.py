"""From the outlines of all pages, the settings and the .bib files to citations, lists and warnings.

This file calls the steps in order. Each returns a new value and adds its warnings to a log. The
result depends on nothing else, so incremental and parallel builds agree with a clean one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import chain
from typing import Any

from ..problems import Problem, ProblemKind
from ..records.outline import Outline
from ..records.results import Export, Outputs, Resolution, ResolvedRefsection, refsections_by_page
from ..records.settings import Build, Settings
from .fingerprints import fingerprints, source_digests
from .forecast import forecast
from .labelling import Labelled, label_works, number_lists
from .lists import Draft, plan_lists, start_draft
from .lookup import cited_works
from .own_forms import form_problems
from .project import Addon, Project
from .refsections import Refsection, Structure, find_refsections
from .render import render
from .sources import load_libraries, missing_files
from .spellings import settle, unsettled_citations
from .style_choice import choose_styles, misspelt_types
from .summaries import find_copies, resolve_copies, without_copies


def resolve_project(
    outlines: Mapping[str, Outline], settings: Settings, build: Build, addon: Addon | None = None
) -> Resolution:
    """Resolve every refsection of a project, but take an unchanged one from the cache."""
    claims = addon.claims if addon else None
    copies = find_copies(outlines)
    outlines = without_copies(outlines, copies)
    structure = find_refsections(outlines, settings, build, claims)
    problems = [*structure.problems, *missing_files(structure, settings)]
    styles, style_problems = choose_styles(structure, settings)
    problems += [*style_problems, *form_problems(structure, styles)]
    resolved: list[ResolvedRefsection] = []
    if structure.used() or structure.claims:
        # Taken first, so that a file which is saved in between counts as changed in the next build.
        digests = source_digests(structure, settings)
        libraries, file_problems = load_libraries(structure, settings)
        if unsettled := unsettled_citations(structure):
            prefixes = addon.key_prefixes(structure.claims) if addon else []
            outlines = settle(outlines, unsettled, libraries, prefixes)
            # The refsections stay the same, but their citations and automatic lists do not.
            structure = find_refsections(outlines, settings, build, claims)
        if structure.used() or structure.claims:  # Unless no @word was a key.
            problems += [*file_problems, *misspelt_types(styles, libraries, settings)]
            project = Project(outlines, settings, build, structure, styles, libraries)
            resolved = _resolve_changed(project, digests, addon)
    if copies:
        resolved.append(resolve_copies(copies, resolved))
    return _combine(resolved, problems, structure, settings)


def resolve_together(
    project: Project, refsections: Sequence[Refsection]
) -> list[ResolvedRefsection]:
    """Look up, label and format refsections, among which are all that any of them depends on.

    Each step is taken for all before the next, so that pandoc can format many in one run.
    """
    drafts = [
        start_draft(project, one, cited_works(project, one), project.styles[one.id])
        for one in refsections
    ]
    labelled = label_together(project, drafts)
    project_lists = [one for one in labelled if one.draft.refsection.gathers_project]
    return [render(project, one, project_lists) for one in labelled]


def label_together(project: Project, drafts: Sequence[Draft]) -> list[Labelled]:
    """Plan the lists, number their works in reading order, and have each style label its own."""
    for draft in drafts:
        draft.formatter.foresee(partial(forecast, draft, project.settings))
    planned = [(draft, plan_lists(draft, project.settings)) for draft in drafts]
    numbers = number_lists(project, planned)
    return [
        label_works(draft, plans, numbers[draft.refsection.id], project.settings)
        for draft, plans in planned
    ]


def _resolve_changed(
    project: Project, sources: Mapping[str, str], addon: Addon | None
) -> list[ResolvedRefsection]:
    """Resolve each group of refsections whose inputs are not those of a result in the cache."""
    structure, results = project.structure, project.build.results
    used = structure.used()
    is_intertwined = structure.is_intertwined()
    groups = [used] if is_intertwined else [[one] for one in used]
    inputs = fingerprints(project, groups, sources, addon)
    resolved: list[Any] = [results.get(one) if one else None for one in inputs]
    if changed := [index for index, result in enumerate(resolved) if result is None]:
        if addon and structure.claims:
            fresh = addon.resolve(project)
        else:
            fresh = resolve_together(project, [one for index in changed for one in groups[index]])
        by_group = [fresh] if is_intertwined else [[one] for one in fresh]
        for index, result in zip(changed, by_group, strict=True):
            resolved[index] = result
            # A program that failed, as by running out of time, may well work in the next build.
            kinds = {problem.kind for one in result for problem in one.problems}
            if inputs[index] and ProblemKind.FOREIGN_STYLE not in kinds:
                results.put(inputs[index], [one.packed() for one in result])
    results.forget_unused()
    return [one for result in resolved for one in result]


def _combine(
    resolved: Sequence[ResolvedRefsection],
    problems: Sequence[Problem],
    structure: Structure,
    settings: Settings,
) -> Resolution:
    """One resolution for the project, in which no warning is repeated."""
    on_page = refsections_by_page(resolved)
    exports: dict[str, Export] = {}
    files = defaultdict(list)
    for one in resolved:
        for docname, file in one.files:
            files[docname].append(file)
        for export in one.exports:
            exports.setdefault(export.key, export)
    unique: dict[object, Problem] = {}
    for problem in chain(problems, *(one.problems for one in resolved)):
        unique.setdefault((problem.kind, problem.topic) if problem.topic else problem, problem)
    return Resolution(
        outputs=Outputs(on_page),
        headings={slot: text for one in resolved for slot, text in one.headings.items()},
        exports=exports,
        automatic_lists=[
            (one.docname, one.listing.serial) for _, one in structure.lists if one.automatic
        ],
        problems=list(unique.values()),
        on_page=on_page,
        style_location=settings.locate("refsection_style", "refsection_options"),
        files=dict(files),
    )
