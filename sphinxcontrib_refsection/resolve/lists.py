"""Decides which works each list prints, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from ..locales.locale import find_locale
from ..model.field_values import KNOWN_FIELDS
from ..model.reference import Reference
from ..model.schema import usual_name
from ..problems import (
    Problem,
    ProblemKind,
    ProblemLog,
    Report,
    SettingError,
    unknown,
    user_code_problem,
)
from ..records.outline import NOCITE
from ..records.settings import Settings
from ..styles.protocol import Context, Forecast, Formatter, Style
from .filters import Evaluator, compile_filter
from .grouping import Grouping, Members, parse_levels
from .keys import Works, shared_doi_problems, unknown_key_problem
from .positions import Positions
from .project import Project
from .refsections import PlacedList, Refsection


class StyledRefsection(NamedTuple):
    """A refsection with the works that it cites, its style's formatter and its log of problems."""

    refsection: Refsection
    works: Works
    settings: Settings
    style: Style
    formatter: Formatter
    report: ProblemLog


class ListPlan(NamedTuple):
    """The works of one list, in the order and the groups in which they are printed."""

    placed: PlacedList
    groups: list[Members]

    @property
    def references(self) -> list[Reference]:
        """Return the works of all groups as one list, in printed order."""
        return [reference for _, members in self.groups for reference in members]


PlannedRefsection: TypeAlias = tuple[StyledRefsection, list[ListPlan]]


def attach_style(
    project: Project, refsection: Refsection, works: Works, style: Style
) -> StyledRefsection:
    """Create the style's formatter for a refsection, and bundle it with the cited *works*.

    Unknown keys and duplicate DOIs are reported here.
    """
    settings = project.settings
    report = ProblemLog(refsection.style_location or settings.locate("refsection_style"))
    cache, progress = project.build.style_cache, project.build.progress
    context = Context(
        settings.language, works.library.find, report, settings.sortings, cache, progress
    )
    styled = StyledRefsection(refsection, works, settings, style, style.formatter(context), report)
    for key, cite in works.missing:
        report(unknown_key_problem(key, works.library, cite.location, cite))
    report.problems.extend(shared_doi_problems(works.cited.values()))
    return styled


def plan_refsections(refsections: Sequence[StyledRefsection]) -> list[PlannedRefsection]:
    """Choose, sort and group the works for the lists of each refsection.

    Every formatter is first told which works and citations to expect, so that pandoc can format all
    refsections in one run.
    """
    for styled in refsections:
        styled.formatter.foresee(partial(_forecast, styled))
    return [(styled, plan_lists(styled)) for styled in refsections]


def plan_lists(styled: StyledRefsection) -> list[ListPlan]:
    """Choose, sort and group the works for each list of one refsection.

    ``:local:`` and ``:shorthands:`` lists are skipped. They reuse the other lists' numbers, so they
    are planned after numbering.
    """
    return [
        arrange(styled, placed, choose(styled, placed))
        for placed in styled.refsection.lists
        if not placed.listing.options.repeats_numbers
    ]


def _candidates(works: Works, placed: PlacedList) -> list[Reference]:
    """Return the works that a list may print before it is filtered, in order of first citation."""
    docname, listing, _ = placed
    if listing.options.local == "section":
        cited = (works.in_citation.get((docname, serial), ()) for serial in listing.section)
        return [works.cited[key] for key in dict.fromkeys(chain.from_iterable(cited))]
    if listing.options.local:
        return [works.cited[key] for key in works.on_page.get(docname, ())]
    return works.available() if listing.options.show_all else list(works.cited.values())


def choose(styled: StyledRefsection, placed: PlacedList) -> list[Reference]:
    """Return the works that a list prints, filtered and sorted."""
    options = placed.listing.options
    with styled.report.at(placed.listing.location):
        chosen = styled.formatter.gather(_candidates(styled.works, placed))
        if options.shorthands:
            chosen = [reference for reference in chosen if "shorthand" in reference.fields]
        if options.filter:
            # An invalid filter lets everything through, so that no citation loses its entry.
            passed = matching(styled, options.filter, chosen)
            chosen = chosen if passed is None else passed
        if options.shorthands and not options.sorting:
            collate = find_locale(styled.settings.language).sort_key
            return sorted(chosen, key=lambda work: collate(_shorthand_for_sorting(work)))
        return styled.formatter.sort(chosen, options.sorting or None)


def _shorthand_for_sorting(reference: Reference) -> str:
    return reference.sort_text("sortshorthand") or reference.sort_text("shorthand")


def matching(
    styled: StyledRefsection, expression: str, references: Sequence[Reference]
) -> list[Reference] | None:
    """Return the references that pass the filter *expression*.

    If the filter is invalid, report the error and return ``None``.
    """
    named: dict[str, Evaluator] = {"cited": lambda reference: reference.key in styled.works.cited}
    for name, function in styled.settings.filters.items():
        named[name] = _guarded(name, function, styled.report)
    try:
        compiled = compile_filter(expression, named)
    except SettingError as error:
        styled.report(Problem(ProblemKind.FILTER, str(error)))
        return None
    for field in sorted(compiled.fields):
        if message := _unknown_field(styled, field, references):
            styled.report(Problem(ProblemKind.FILTER, message))
    fields = set(map(usual_name, compiled.fields))
    passed = []
    for reference in references:
        if compiled.matches(reference):
            passed.append(reference)
        else:  # A malformed field may be why it failed, and nothing else would report that.
            styled.report.problems.extend(reference.problems_reading(fields))
    return passed


def arrange(
    styled: StyledRefsection, placed: PlacedList, references: Sequence[Reference]
) -> ListPlan:
    """Group a list's works as ``:group-by:`` asks, and cut the list to its ``:limit:``."""
    options = placed.listing.options
    levels = parse_levels(options.group_by)
    is_for_publications = levels or options.limit or options.links
    if is_for_publications and not (references or styled.works.cited or options.show_all):
        message = "this list is empty, since nothing is cited; add :show-all: to list every entry"
        styled.report(Problem(ProblemKind.NOT_PRINTED, message, placed.listing.location, info=True))
    for level in levels:
        if message := _unknown_field(styled, level.field, references):
            styled.report(Problem(ProblemKind.OPTION, message, placed.listing.location))
    grouping = Grouping(levels, bool(options.sorting), styled.formatter, styled.settings.language)
    if options.limit and not options.sorting:  # The limit then applies in the order of groups.
        references = ListPlan(placed, grouping.groups(references)).references
    return ListPlan(placed, grouping.groups(references[: options.limit]))


def _unknown_field(styled: StyledRefsection, field: str, references: Sequence[Reference]) -> str:
    """Return a warning message if *field* is not standard and no entry has it, or else "".

    Such a name in a filter or in ``:group-by:`` is probably a typo.
    """
    if field in KNOWN_FIELDS or any(field in entry.fields for entry in references):
        return ""
    available = styled.works.available()
    present = {name for entry in available for name in entry.fields}
    if field in present:
        return ""
    if any(field in (entry.type, entry.raw_type) for entry in available):
        return f'{field!r} is an entry type and no field; write type == "{field}"'
    known = {*KNOWN_FIELDS, "cited", *styled.settings.filters, *present}
    return unknown("field or filter", field, known)


def _guarded(name: str, function: Callable[..., Any], report: Report) -> Evaluator:
    """Wrap a user's filter so that an exception gives a warning and lets the entry through."""

    def call(reference: Reference) -> bool:
        try:
            return bool(function(reference))
        except Exception as error:
            problem = user_code_problem(error, f"the filter {name!r}", reference.key)
            report(problem._replace(topic=f"filter {name}"))
            return True

    return call


def _forecast(styled: StyledRefsection) -> Forecast:
    """Predict the works and citations that the style will be asked to format.

    A style can use this to start work early. A wrong prediction costs time, but changes no output.
    """
    positions = Positions(styled.formatter, styled.works.library.find)
    printed = (placed for placed in styled.refsection.citations if placed.cite.form != NOCITE)
    return Forecast(_forecast_works(styled), list(map(positions.citation, printed)))


def _forecast_works(styled: StyledRefsection) -> list[Reference]:
    """Predict which works the refsection will cite or list.

    They are returned in the order in which the lists will pass them to the style, because that
    order breaks ties in sorting.
    """
    cited = list(styled.works.cited.values())
    works = {work.key: work for work in (*styled.formatter.gather(cited), *cited)}
    lists = (placed.listing for placed in styled.refsection.lists)
    show_all_lists = [
        listing for listing in lists if listing.options.show_all and not listing.options.local
    ]
    if not show_all_lists:
        return list(works.values())
    available = styled.formatter.gather(styled.works.available())
    for listing in show_all_lists:
        expression = listing.options.filter
        if any(name in expression for name in styled.settings.filters):
            continue  # A user's function may give a different result if it is called twice.
        # Errors in the filter are reported later, when the list is planned.
        silent = styled._replace(report=ProblemLog(listing.location))
        passed = matching(silent, expression, available) if expression else None
        works |= {work.key: work for work in (available if passed is None else passed)}
    in_list_order = {work.key: work for work in available if work.key in works}
    return list((in_list_order | works).values())
