"""Formats the citations, counts and lists of one labelled refsection."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ..database.reference import Reference
from ..locales.codes import language_code
from ..problems import Location, Problem
from ..styles.forms import SELF_CONTAINED_FORMS
from ..styles.protocol import Citation, CitedWork, Entry
from ..text.rich import EMPTY, Text, concat, spans
from .digests import digest
from .inputs import Build, Settings
from .labelling import Labelling, ListPlan
from .lending import Lending
from .outline import EVERYTHING, NOCITE, Mention, Outline
from .output import (
    Backref,
    Export,
    Formatted,
    Group,
    Resolved,
    ResolvedCitation,
    ResolvedCount,
    ResolvedEntry,
    ResolvedList,
    Slot,
    Summary,
    Target,
    Work,
)
from .structure import PlacedCite
from .suggestions import KeySuggester

_LIST_TERMS = ("citedin", "backrefpage", "backrefpages", "copy", "copied")


class Formatting:
    def __init__(
        self,
        labelling: Labelling,
        project_lists: Sequence[Labelling],
        lending: Lending | None,
        outlines: Mapping[str, Outline],
        settings: Settings,
        build: Build,
    ) -> None:
        self._labelling = labelling
        self._formatter = labelling.formatter
        self._project_lists = project_lists
        self._lending = lending
        self._outlines = outlines
        self._settings = settings
        self._build = build
        self._pages: dict[str, dict[int, Resolved]] = defaultdict(dict)
        self._headings: dict[Slot, Text] = {}
        self._exports: dict[str, Export] = {}
        self._bodies: dict[Target, Text] = {}
        self._cards: dict[str, Text] = {}
        self._printed: dict[str, Reference] = {}

    def run(self, suggester: KeySuggester) -> Formatted:
        labelling = self._labelling
        refsection = labelling.refsection
        placed, borrowed = [], set()
        for one in refsection.citations:
            if self._lending and self._lending.serves(one, bool(refsection.lists)):
                self._add_borrowed(one, self._lending, suggester)
                borrowed |= {(mention.key, one.cite.location) for mention in one.cite.mentions}
            elif one.cite.form != NOCITE and not one.cite.tentative:
                placed.append(one)
        if not refsection.gathers_project:
            labelling.problems += labelling.works.missing_key_problems(suggester, but=borrowed)
        labelled = labelling.labelled
        texts = self._formatter.citations([self._citation(one) for one in placed])
        for plan in [] if refsection.hidden else labelling.lists:
            self._add_list(plan)
        for one, text in zip(placed, texts, strict=True):
            self._add_citation(one, text)
        self._add_counts()
        tolerated = refsection.own_style.tolerated if refsection.own_style else ()
        for key, reference in labelled.items():
            if key in self._printed or key in labelling.works.cited:
                labelling.problems += (
                    p._replace(info=True) if p.kind in tolerated else p
                    for p in reference.problems()
                )
        summary = Summary(
            {docname: digest(page) for docname, page in self._pages.items()},
            self._headings,
            tuple(self._exports.values()),
            tuple(labelling.problems),
        )
        locations = {key: reference.location for key, reference in labelled.items()}
        return Formatted(dict(self._pages), locations, summary)

    def _find(self, mention: Mention) -> Reference | None:
        reference = self._labelling.works.library.find(mention.key)
        return self._labelling.labelled[reference.key] if reference else None

    def _citation(self, placed: PlacedCite) -> Citation:
        works = tuple(
            CitedWork(mention.key, self._find(mention), mention.prefix, mention.suffix)
            for mention in placed.cite.mentions
        )
        cite = placed.cite
        variant = cite.variant if self._labelling.refsection.own_style else ""
        return Citation(works, variant or cite.form, cite.settings)

    def _add_borrowed(self, placed: PlacedCite, lending: Lending, suggester: KeySuggester) -> None:
        cite = placed.cite
        pairs = lending.borrow(placed)
        for key in (work.key for work, loan in pairs if not loan):
            if lending.find(key) or self._labelling.works.library.find(key):
                if cite.form != NOCITE:
                    message = (
                        f"{key!r} is cited, but no list gives it a label; "
                        "widen a list's :filter:, or add a list"
                    )
                    self._labelling.report(Problem("not_printed", message, cite.location, key))
            elif not (cite.form == NOCITE and key.endswith(EVERYTHING)):
                message = suggester.message(key, lending.library)
                self._labelling.report(Problem("missing_key", message, cite.location))
        if cite.form == NOCITE:
            return
        loans = {work.key: loan for work, loan in pairs if loan}
        lender = (
            next(iter(loans.values())).lender if loans else next(iter(lending.labellings.values()))
        )
        citation = Citation(
            tuple(work for work, _ in pairs), cite.variant or cite.form, cite.settings
        )
        text = lender.formatter.citations([citation])[0]
        loans = {loan.reference.key: loan for loan in loans.values()} | loans
        works = {}
        for span in spans(text, "work", "page"):
            if loan := loans.get(span.value):
                targets = tuple(loan.lender.targets(loan.reference.key).values())
                has_card = self._build.cards and targets
                card = loan.lender.formatter.standalone(loan.reference) if has_card else EMPTY
                in_list = (
                    bool(card) and card == loan.lender.formatter.entries([loan.reference])[0].body
                )
                title = self._title(targets[0].docname) if targets and cite.form == "page" else ""
                works[span.value] = Work(targets, card, in_list, title)
        self._store(placed, text, tuple(works), works)

    def _add_citation(self, placed: PlacedCite, text: Text) -> None:
        cite = placed.cite
        shows_reference = cite.form in SELF_CONTAINED_FORMS or any(spans(text, "footnote"))
        references = list(filter(None, map(self._find, cite.mentions)))
        if not shows_reference:
            for reference in references:
                self._check_printed(reference, cite.location)
        works = self._works(text, placed.docname, self._build.cards and not shows_reference)
        self._store(placed, text, tuple(reference.key for reference in references), works)

    def _store(
        self, placed: PlacedCite, text: Text, keys: tuple[str, ...], works: Mapping[str, Work]
    ) -> None:
        cite = placed.cite
        anchor = placed.anchor if self._settings.backrefs else ""
        self._pages[placed.docname][cite.serial] = ResolvedCitation(text, keys, works, anchor)
        if cite.in_heading:
            self._headings[placed.docname, cite.serial] = text

    def _check_printed(self, reference: Reference, location: Location) -> None:
        labelling, key = self._labelling, reference.key
        if labelling.targets(key) or not self._formatter.gather([reference]):
            return
        elsewhere = next((other for other in self._project_lists if other.targets(key)), None)
        if elsewhere and str(elsewhere.labelled[key].label) == str(reference.label):
            return
        if elsewhere:
            fault = f"{key!r} is printed only in a project-wide list, under another label"
        else:
            fault = f"{key!r} is cited, but no list of its refsection prints it"
        if labelling.refsection.lists:
            mend = "widen a list's :filter:, or add a print-bibliography directive"
        else:
            mend = "add a print-bibliography directive, or set refsection_auto_print = True"
        topic = f"{labelling.refsection.id} {key}"
        labelling.report(
            Problem("not_printed", f"{fault}; {mend}", location, topic, info=bool(elsewhere))
        )

    def _works(self, text: Text, docname: str, with_cards: bool) -> dict[str, Work]:
        works: dict[str, Work] = {}
        for span in spans(text, "work", "page"):
            key = span.value
            work = works.get(key) or self._work(key, docname, with_cards)
            if span.kind == "page" and work.targets:
                work = work._replace(page_title=self._title(work.targets[0].docname))
            works[key] = work
        return works

    def _work(self, key: str, docname: str, with_card: bool) -> Work:
        candidates = (one.targets(key) for one in (self._labelling, *self._project_lists))
        pages = next(filter(None, candidates), None)
        if not pages:
            return Work(())
        best = pages.get(docname) or next(iter(pages.values()))
        # A PDF may hold only some of the pages, so its writer needs the other choices too.
        targets = (best, *pages.values()) if self._build.merged else (best,)
        card = self._card(key) if with_card else EMPTY
        return Work(targets, card, bool(card) and self._bodies.get(best) == card)

    def _card(self, key: str) -> Text:
        if key not in self._cards:
            reference = self._labelling.labelled.get(key)
            self._cards[key] = self._formatter.standalone(reference) if reference else EMPTY
        return self._cards[key]

    def _title(self, docname: str) -> str:
        return self._outlines[docname].title or docname

    def _add_list(self, plan: ListPlan) -> None:
        docname, listing = plan.placed.docname, plan.placed.listing
        groups = []
        works: dict[str, Work] = {}
        for heading, members in plan.groups:
            with self._labelling.at(listing.location):
                formatted = self._formatter.entries([reference for reference, _ in members])
            entries = []
            for (reference, target), entry in zip(members, formatted, strict=True):
                entries.append(self._entry(reference, target, entry, listing.options.bibtex))
                works |= self._works(entry.body, docname, with_cards=False)
            groups.append(Group(heading, tuple(entries)))
        terms = {name: self._formatter.term(name) for name in _LIST_TERMS}
        labels = (one.label for _, members in plan.groups for one, _ in members)
        start = (
            next((label.number for label in labels if label), 1) if listing.options.markers else 1
        )
        self._pages[docname][listing.serial] = ResolvedList(
            tuple(groups), works, terms, listing.options.markers, start
        )
        if listing.options.default_title:
            self._headings[docname, listing.serial] = concat(self._formatter.term("references"))

    def _entry(
        self, reference: Reference, target: Target, entry: Entry, with_bibtex: bool
    ) -> ResolvedEntry:
        key = reference.key
        self._printed[key] = reference
        self._bodies[target] = entry.body
        if key not in self._exports:
            self._exports[key] = Export(key, _export_title(reference), target)
        language = reference.fields.get("langid") or reference.fields.get("lang")
        return ResolvedEntry(
            key,
            reference.type,
            target,
            entry.label,
            entry.body,
            language_code(language) if language else "",
            reference.bibtex() if with_bibtex and not reference.manual else "",
            self._backrefs(key) if self._settings.backrefs else (),
        )

    def _backrefs(self, key: str) -> tuple[Backref, ...]:
        backrefs = (
            Backref(placed.docname, placed.anchor, self._title(placed.docname))
            for placed in self._labelling.works.places.get(key, ())
            if placed.cite.form != NOCITE
        )
        return tuple(dict.fromkeys(backrefs))

    def _add_counts(self) -> None:
        labelling = self._labelling
        for docname, count in labelling.refsection.counts:
            with labelling.at(count.location):
                matching = labelling.selector.matching(count.expression, labelling.works.available)
            text = concat("?" if matching is None else len(matching))
            self._pages[docname][count.serial] = ResolvedCount(text)
            if count.in_heading:
                self._headings[docname, count.serial] = text


def _export_title(reference: Reference) -> str:
    """A number means nothing in another project, so the key stands in for it."""
    label = reference.label
    if not label or not label.text or label.text == f"{label.prefix}{label.number}":
        return reference.key
    return " ".join(label.text.split())
