"""Hints for a project that mixes sphinxcontrib-bibtex's markup with ours."""

from __future__ import annotations

from collections.abc import Sequence

from ..problems import Problem, ProblemKind
from ..resolve.project import Project
from ..styles.forms import needs_list
from .bibliographies import Bibliography


def report_migration_hints(project: Project, bibliographies: Sequence[Bibliography]) -> None:
    """Report a ``refsection_style`` that has no effect, and any ``bibliography`` left empty."""
    refsections = project.structure.refsections
    forms = (placed.cite.form for refsection in refsections for placed in refsection.citations)
    only_bibliographies = not any(refsection.lists for refsection in refsections) and all(
        map(needs_list, forms)
    )
    if bibliographies and only_bibliographies and project.settings.style != "numeric":
        message = (
            "refsection_style governs no citation, since bibliography has a style of its own; "
            "put print-bibliography in its place"
        )
        bibliographies[0].labelled.styled.report(Problem(ProblemKind.SETTING, message, info=True))
    if not any(refsection.lists and refsection.citations for refsection in refsections):
        return
    for claim, record, labelled in bibliographies:
        takes_all_cited = (
            record.filter == "cited" and record.files is None and not record.key_prefix
        )
        if claim.included and takes_all_cited and not labelled.references:
            message = (
                "this bibliography is empty, since refsections print all the cited works; "
                "to gather them here, use print-bibliography with :refsection: *"
            )
            labelled.styled.report(Problem(ProblemKind.NOT_PRINTED, message, info=True))
