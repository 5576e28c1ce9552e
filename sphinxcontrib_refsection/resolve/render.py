"""Formats the citations, lists and counts of one labelled refsection, and links them up."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache

from ..locales.work_language import declared_language
from ..model.reference import Label, Reference
from ..problems import Location, Problem, ProblemKind
from ..records.outline import NOCITE, Count, Slot
from ..records.results import (
    Export,
    Group,
    LocalFile,
    Output,
    ResolvedCitation,
    ResolvedCount,
    ResolvedList,
    ResolvedRefsection,
    Target,
    WorkLink,
    page_digests,
)
from ..text.rich import EMPTY, Text, concat, replace_spans, span, spans
from .cards import gives_in_full
from .citations import citation_texts
from .entries import ListEntries
from .labelling import LabelledRefsection
from .lists import ListPlan, StyledRefsection, matching
from .marks import mark_of
from .project import Project
from .refsections import PlacedCite, PlacedCount, PlacedList
from .style_choice import without_unknown_options

_LABELS = ("label", "label text", "number", "short label", "serial", "page")
_LIST_TERMS = ("citedin", "backrefpage", "backrefpages", "copy", "copied", "abstract")


def render(
    project: Project,
    labelled: LabelledRefsection,
    project_lists: Sequence[LabelledRefsection] = (),
    ready: Iterable[tuple[PlacedCite, ResolvedCitation]] = (),
) -> ResolvedRefsection:
    """Format the citations, lists and entry counts of a refsection.

    *project_lists* are the refsections of ``:refsection: *`` lists. A citation links to one of them
    if its own refsection does not list the work. *ready* holds extra citations that are already
    formatted, and that are added to the result.
    """
    refsection, works, _, style, formatter, report = labelled.styled
    searched = [labelled, *(other for other in project_lists if other is not labelled)]
    printed = [
        placed._replace(cite=without_unknown_options(placed.cite, style))
        for placed in refsection.citations
        if placed.cite.form != NOCITE
    ]
    texts = citation_texts(labelled, printed)
    entries = ListEntries(project, labelled)
    lists = {
        plan.placed: _list(project, searched, entries, plan, targets)
        for plan, targets in labelled.lists
    }
    citations = [*ready, *_linked(project, searched, zip(printed, texts, strict=True), lists)]
    counts = {placed: _count(labelled.styled, placed.item) for placed in refsection.counts}

    outputs, headings = _by_slot(project, citations, lists, counts, formatter.term)
    exports = _exports(labelled)
    for key, reference in labelled.references.items():
        if key in exports or key in works.cited:
            report.problems.extend(formatter.entry_problems(reference))
    return ResolvedRefsection(
        outputs,
        page_digests(outputs),
        headings,
        tuple(exports.values()),
        {key: reference.location for key, reference in labelled.references.items()},
        tuple(report.problems),
        tuple(_files(lists)),
    )


def _by_slot(
    project: Project,
    citations: Iterable[tuple[PlacedCite, ResolvedCitation]],
    lists: Mapping[PlacedList, ResolvedList],
    counts: Mapping[PlacedCount, ResolvedCount],
    term: Callable[[str], str],
) -> tuple[dict[Slot, Output], dict[Slot, Text]]:
    """Index the formatted citations, lists and counts by ``(docname, serial)``.

    Return two dicts. The first has every output. The second has the text that appears in headings:
    default list titles, and citations and counts inside section titles.
    """
    outputs: dict[Slot, Output] = {}
    headings: dict[Slot, Text] = {}
    for (docname, listing, _), resolved in lists.items():
        outputs[docname, listing.serial] = resolved
        if listing.options.default_title:
            headings[docname, listing.serial] = concat(term(listing.options.title_term))
    for (docname, cite, backref_anchor, *_), citation in citations:
        citation = _with_page_titles(project, citation)
        if project.settings.backrefs:
            citation = citation._replace(anchor=backref_anchor)
        outputs[docname, cite.serial] = citation
        if cite.in_heading:
            headings[docname, cite.serial] = citation.elsewhere or citation.text
    for (docname, count), number in counts.items():
        outputs[docname, count.serial] = number
        if count.in_heading:
            headings[docname, count.serial] = number.text
    return outputs, headings


# Citations


def _linked(
    project: Project,
    searched: Sequence[LabelledRefsection],
    formatted: Iterable[tuple[PlacedCite, tuple[Text, Text]]],
    lists: Mapping[PlacedList, ResolvedList],
) -> Iterator[tuple[PlacedCite, ResolvedCitation]]:
    """Yield each formatted citation with links to its list entries, and with its hover cards.

    The entries are looked for in the refsections *searched*: first the citation's own, and then
    those of the lists that cover the whole project.
    """
    labelled = searched[0]
    groups = (group for resolved in lists.values() for group in resolved.groups)
    bodies = {entry.target: entry.body for group in groups for entry in group.entries}
    formatter = labelled.styled.formatter
    has_notes = formatter.form("").in_footnote

    @cache
    def card_of(key: str) -> Text:
        reference = labelled.references.get(key)
        return formatter.card(reference) if reference else EMPTY

    for placed, (text, elsewhere) in formatted:
        cite = placed.cite
        references = [work for mention in cite.mentions if (work := labelled.find(mention.key))]
        links = _links(project, searched, text, placed.docname)
        form = formatter.form(cite.form)
        shows = form.shows
        languages = []
        makes_note = any(spans(text, "footnote", "inline-note"))
        with_cards = list(links)
        if shows == "reference" or (makes_note and not form.in_footnote):
            languages = [(work.key, declared_language(work.fields)) for work in references]
            with_cards = [
                work.key
                for work in references
                if project.build.cards and not gives_in_full(text, work, card_of(work.key))
            ]
        else:
            # Where notes give the references, a name or a title needs no list to explain it.
            for reference in references if shows in _LABELS or not has_notes else ():
                _check_printed(searched, reference, cite.location)
        for key, link in links.items():
            if (
                project.build.cards
                and link.targets
                and key in with_cards
                and (card := card_of(key))
            ):
                links[key] = WorkLink(link.targets, card, bodies.get(link.targets[0]) == card)
        note_card = None
        if project.build.cards and (makes_note or cite.in_footnote):
            note_card = tuple(filter(None, map(card_of, with_cards)))
        keys = tuple(work.key for work in references)
        mark = mark_of(cite, text, formatter, project.settings.language)
        citation = ResolvedCitation(text, keys, links, "", tuple(languages), elsewhere)
        yield placed, citation._replace(mark=mark, note_card=note_card)


def _links(
    project: Project, searched: Sequence[LabelledRefsection], text: Text, docname: str
) -> dict[str, WorkLink]:
    """Return the link targets for each work that *text* cites, by key.

    They come from the first refsection in *searched* that lists the work. An entry on the page
    *docname* is preferred.
    """
    links = {}
    for key in (piece.value for piece in spans(text, "work", "page")):
        targets: tuple[Target, ...] = ()
        if pages := next(filter(None, (labelled.targets(key) for labelled in searched)), None):
            best = pages.get(docname) or next(iter(pages.values()))
            # A PDF may hold only some of the pages, so its writer needs the other choices too.
            targets = (best, *pages.values()) if project.build.merged else (best,)
        links[key] = WorkLink(targets)
    return links


def _check_printed(
    searched: Sequence[LabelledRefsection], reference: Reference, location: Location
) -> None:
    """Warn if no list prints a cited work, so that readers cannot look up its label.

    If only a project-wide list prints it, under a different label, report that as information.
    """
    labelled, key = searched[0], reference.key
    refsection, *_, formatter, report = labelled.styled
    if labelled.targets(key) or not formatter.gather([reference]):
        return
    elsewhere = next((other for other in searched[1:] if other.targets(key)), None)
    if elsewhere and str(elsewhere.references[key].label) == str(reference.label):
        return
    if elsewhere:
        fault = f"{key!r} is printed only in a project-wide list, under another label"
    else:
        fault = f"{key!r} is cited, but no list of its refsection prints it"
    if refsection.lists:
        is_limited = any(placed.listing.options.limit for placed in refsection.lists)
        option = "limit" if is_limited else "filter"
        advice = f"widen a list's :{option}:, or add a print-bibliography directive"
    else:
        advice = "add a print-bibliography directive, or set refsection_auto_print = True"
    message, topic = f"{fault}; {advice}", f"{refsection.id} {key}"
    report(Problem(ProblemKind.NOT_PRINTED, message, location, topic, info=bool(elsewhere)))


def _with_page_titles(project: Project, citation: ResolvedCitation) -> ResolvedCitation:
    """Fill in each ``:cite:page:`` with the title of the page that lists the work.

    A PDF prints the page number instead.
    """

    def titled(page: Text) -> Text:
        targets = citation.works.get(page.value, WorkLink(())).targets
        return span("page", project.title(targets[0].docname) if targets else "?", page.value)

    if not any(spans(citation.text, "page")):
        return citation
    return citation._replace(text=replace_spans(citation.text, "page", titled))


# Lists and counts


def _list(
    project: Project,
    searched: Sequence[LabelledRefsection],
    entries: ListEntries,
    plan: ListPlan,
    places: Mapping[str, Target],
) -> ResolvedList:
    """Format the entries of one list, with links for any works that those entries cite."""
    groups = tuple(
        Group(headings, entries.format(members, plan.placed.listing, places))
        for headings, members in plan.groups
    )
    links: dict[str, WorkLink] = {}
    for group in groups:
        for entry in group.entries:
            links |= _links(project, searched, entry.body, plan.placed.docname)
    term = searched[0].styled.formatter.term
    return ResolvedList(groups, links, {name: term(name) for name in _LIST_TERMS})


def _files(lists: Mapping[PlacedList, ResolvedList]) -> Iterator[tuple[str, LocalFile]]:
    """Yield each local file that a list entry links to, with the docname of the list."""
    for placed, resolved in lists.items():
        for group in resolved.groups if placed.listing.options.links else ():
            for _, target in (link for entry in group.entries for link in entry.links):
                if isinstance(target, LocalFile):
                    yield placed.docname, target


def _exports(labelled: LabelledRefsection) -> dict[str, Export]:
    """Return a link target and title for each listed work, for links from other projects."""
    exports = {}
    for key, pages in labelled.entries.items():
        label = labelled.references[key].label or Label()
        # A number means nothing in another project, so the key stands in for it.
        is_number = label.text in ("", f"{label.prefix}{label.number}")
        title = key if is_number else " ".join(label.text.split())
        exports[key] = Export(key, title, next(iter(pages.values())))
    return exports


def _count(styled: StyledRefsection, count: Count) -> ResolvedCount:
    """Return the number of library entries that pass a count's filter, or "?" if it is invalid."""
    with styled.report.at(count.location):
        passed = matching(styled, count.expression, styled.works.available())
    return ResolvedCount(concat("?" if passed is None else len(passed)))
