"""Gives each work of a refsection its number, its label and the anchors of its entries."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from ..model.reference import Label, Reference
from ..records.anchors import anchor
from ..records.outline import ListOptions
from ..records.results import Target
from .lists import ListPlan, PlannedRefsection, StyledRefsection, arrange, choose
from .project import Project
from .refsections import Refsection

_NO_OPTIONS = ListOptions()


class Numbers(NamedTuple):
    """The works of one refsection that have been numbered so far."""

    works: Mapping[str, Reference] = MappingProxyType({})
    """The works by key, in printed order. Their labels have only a number and a prefix so far."""
    highest: Mapping[str, int] = MappingProxyType({})
    """The highest number for each label prefix, since each prefix is numbered separately."""


class LabelledRefsection(NamedTuple):
    """A refsection whose works have labels, and whose entries have anchors."""

    styled: StyledRefsection
    references: dict[str, Reference]
    """Every work that is cited or listed, with its label."""
    lists: list[tuple[ListPlan, dict[str, Target]]]
    """The lists in reading order, each with the targets of its entries by key."""
    entries: dict[str, dict[str, Target]]
    """For each key, a map from each page that lists the work to its first entry on that page."""

    def find(self, key: str) -> Reference | None:
        """Return the labelled work for a cited key, or ``None`` if the key is unknown."""
        reference = self.styled.works.library.find(key)
        return self.references[reference.key] if reference else None

    def targets(self, key: str) -> dict[str, Target]:
        """Return the link targets of the work *key*: its first entry on each page, by docname.

        For a work that is only printed as a member of a ``@set``, return the targets of the set.
        """
        label = self.references[key].label if key in self.references else None
        return self.entries.get(key) or self.entries.get(label.printed_in if label else "", {})


def number_lists(project: Project, planned: Sequence[PlannedRefsection]) -> dict[str, Numbers]:
    """Number the listed works in reading order, and return the numbers by refsection id.

    A list with ``:resume-after: auto`` continues the numbering of the previous list, even if that
    list is in another refsection.
    """
    lists = [(styled, plan) for styled, plans in planned for plan in plans]
    if len(planned) > 1:
        ranks = {placed: rank for rank, (_, placed) in enumerate(project.structure.lists)}
        lists.sort(key=lambda pair: ranks[pair[1].placed])
    numbers = {styled.refsection.id: Numbers() for styled, _ in planned}
    reached = 0
    for styled, plan in lists:
        id, options = styled.refsection.id, plan.placed.listing.options
        numbers[id], reached = _number(numbers[id], plan.references, styled, options, reached)
    return numbers


def _number(
    numbers: Numbers,
    references: Sequence[Reference],
    styled: StyledRefsection,
    options: ListOptions = _NO_OPTIONS,
    previous: int = 0,
) -> tuple[Numbers, int]:
    """Give the next free numbers to those *references* that have no number yet.

    Return the updated ``Numbers`` and the last number used. *previous* is the last number of the
    previous list, for ``:resume-after: auto``.
    """
    prefix = options.label_prefix
    highest = numbers.highest.get(prefix, 0)
    resume_after = previous if options.resume_after == "auto" else options.resume_after
    start = highest if resume_after is None else resume_after
    new = [reference for reference in references if reference.key not in numbers.works]
    counted = [reference.key for reference in new if styled.formatter.takes_number(reference)]
    if options.reversed:
        counted.reverse()
    given = {key: number for number, key in enumerate(counted, start + 1)}
    added = {
        work.key: work.with_label(Label(number=given.get(work.key, 0), prefix=prefix))
        for work in new
    }
    reached = start + len(counted)
    works = {**numbers.works, **added} if added else numbers.works
    return Numbers(works, {**numbers.highest, prefix: max(highest, reached)}), reached


def label_refsections(
    planned: Sequence[PlannedRefsection], numbers: Mapping[str, Numbers]
) -> list[LabelledRefsection]:
    """Label the works of each refsection, given the result of ``number_lists``."""
    return [label_works(styled, plans, numbers[styled.refsection.id]) for styled, plans in planned]


def label_works(
    styled: StyledRefsection,
    plans: Sequence[ListPlan],
    numbers: Numbers,
    own_anchor: Callable[[str], str] = lambda key: "",
) -> LabelledRefsection:
    """Give every work of a refsection its label from the style, and every list entry its anchor.

    *own_anchor* takes a key and returns a custom anchor for its entry, or "" for the default.
    """
    formatter, cited = styled.formatter, list(styled.works.cited.values())
    if rest := [work for work in formatter.gather(cited) if work.key not in numbers.works]:
        numbers, _ = _number(numbers, formatter.sort(rest, None), styled)
    repeating, numbers = _plan_repeating_lists(styled, numbers)
    unlisted = [reference for reference in cited if reference.key not in numbers.works]
    references = formatter.label(list(numbers.works.values()), unlisted)
    by_place = {plan.placed: plan for plan in (*plans, *repeating)}
    in_order = [by_place[placed] for placed in styled.refsection.lists]
    lists, entries = _place_entries(styled.refsection, in_order, own_anchor)
    return LabelledRefsection(styled, references, lists, entries)


def _plan_repeating_lists(
    styled: StyledRefsection, numbers: Numbers
) -> tuple[list[ListPlan], Numbers]:
    """Plan the ``:local:`` and ``:shorthands:`` lists, which reuse the other lists' numbers.

    Return the plans, and *numbers* extended with any works that only these lists print.
    """
    plans = []
    positions: dict[str, int] = {}
    for placed in styled.refsection.lists:
        options = placed.listing.options
        if options.repeats_numbers:
            chosen = choose(styled, placed)
            numbers, _ = _number(numbers, chosen, styled)
            if len(positions) < len(numbers.works):
                positions = {key: position for position, key in enumerate(numbers.works)}
            if not (options.sorting or options.shorthands):
                chosen.sort(key=lambda reference: positions[reference.key])
            plans.append(arrange(styled, placed, chosen))
    return plans, numbers


def _place_entries(
    refsection: Refsection, plans: Sequence[ListPlan], own_anchor: Callable[[str], str]
) -> tuple[list[tuple[ListPlan, dict[str, Target]]], dict[str, dict[str, Target]]]:
    """Give each entry of each list an anchor that is unique on its page.

    Return the anchors twice: for each list, and as ``{key: {docname: anchor}}``.
    """
    lists = []
    entries: dict[str, dict[str, Target]] = {}
    on_page: Counter[tuple[str, str]] = Counter()
    used: set[str] = set()
    for plan in plans:
        docname, targets = plan.placed.docname, {}
        for key in (reference.key for reference in plan.references):
            name = own_anchor(key) or anchor("ref", *refsection.id.split("#"), key)
            on_page[docname, key] += 1
            if on_page[docname, key] > 1:
                name += f"---{on_page[docname, key]}"
            targets[key] = Target(docname, name, repeated=name in used)
            used.add(name)
            entries.setdefault(key, {}).setdefault(docname, targets[key])
        lists.append((plan, targets))
    return lists, entries
