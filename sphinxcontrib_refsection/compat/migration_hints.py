"""Lines of information for a project that is halfway from the old markup to ours."""

from __future__ import annotations

from collections.abc import Sequence

from ..problems import Problem, ProblemKind
from ..resolve.project import Project
from ..styles.forms import needs_list
from .old_lists import Lender


def guide(project: Project, lenders: Sequence[Lender]) -> None:
    """Tell the old lists' reports of a style with no effect, and of a list that was emptied."""
    refsections = project.structure.refsections
    forms = (placed.cite.form for one in refsections for placed in one.citations)
    is_all_old = not any(one.lists for one in refsections) and all(map(needs_list, forms))
    if lenders and is_all_old and project.settings.style != "numeric":
        message = (
            "refsection_style governs no citation, since bibliography has a style of its own; "
            "put print-bibliography in its place"
        )
        lenders[0].labelled.draft.report(Problem(ProblemKind.SETTING, message, info=True))
    if not any(one.lists and one.citations for one in refsections):
        return
    for claim, old, labelled in lenders:
        takes_all_cited = old.filter == "cited" and old.files is None and not old.key_prefix
        if claim.included and takes_all_cited and not labelled.references:
            message = (
                "this bibliography is empty, since refsections print all the cited works; "
                "to gather them here, use print-bibliography with :refsection: *"
            )
            labelled.draft.report(Problem(ProblemKind.NOT_PRINTED, message, info=True))
