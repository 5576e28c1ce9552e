"""Follows the toctrees in reading order, and sorts what the pages hold into refsections."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from ..problems import Location, Problem, ProblemKind, unknown
from ..records.anchors import anchor
from ..records.outline import (
    END_OF_PAGE,
    END_OF_PROJECT,
    EVERYTHING,
    Cite,
    Close,
    Count,
    FootnoteMark,
    Item,
    Listing,
    ListOptions,
    Mistake,
    Open,
    Outline,
    ResourceItem,
    Toctree,
    UnreadCitation,
)
from ..records.settings import Build, Settings
from ..styles.forms import needs_list


class PlacedCite(NamedTuple):
    """A citation with its page."""

    docname: str
    cite: Cite
    anchor: str
    """The id that a back-reference points to."""
    marks_before: int = 0
    """How many marks of its page's own footnotes come before it."""
    run: int = 0
    """The run that it belongs to. A toctree or another refsection's citation starts a new run,
    and "ibid." never refers to an earlier one."""
    mark_is_hidden: bool = False
    """It is in a footnote whose mark this build leaves out, and which a PDF does not print."""


class PlacedCount(NamedTuple):
    """A count with its page."""

    docname: str
    item: Count


class PlacedList(NamedTuple):
    """A list with its page. An ``automatic`` one has no directive."""

    docname: str
    listing: Listing
    automatic: bool = False


@dataclass(eq=False)
class Refsection:
    """A part of the project that shares citations, labels and lists."""

    id: str
    """The id that the author gave, or else a generated one. Only generated ids contain #."""
    outer: Refsection | None
    """The enclosing refsection, or ``None`` for the project's own."""
    style: str = ""
    style_location: Location | None = None
    citations: list[PlacedCite] = field(default_factory=list)
    counts: list[PlacedCount] = field(default_factory=list)
    lists: list[PlacedList] = field(default_factory=list)
    resources: list[ResourceItem] = field(default_factory=list)
    gathers_project: bool = False
    """It holds ``:refsection: *`` lists, and so cites the works of all refsections."""

    def contents(self) -> list[PlacedCite | PlacedCount | PlacedList]:
        """Return all that the refsection prints."""
        return [*self.citations, *self.counts, *self.lists]


class Claim(NamedTuple):
    """A citation or a list that an add-on resolves, and that is no part of its refsection."""

    home: Refsection
    placed: PlacedCite | PlacedList
    included: bool
    """False for a list that this build leaves out."""
    rank: int
    """How many refsections have opened before it."""


Claims: TypeAlias = Callable[[Cite | Listing, Refsection], bool]


class Structure(NamedTuple):
    """The contents of all pages, sorted into refsections."""

    refsections: list[Refsection]
    """In the order in which they open, starting with the project's own."""
    citations: list[tuple[Refsection, PlacedCite]]
    """In reading order, as the lists and the claims are."""
    lists: list[tuple[Refsection, PlacedList]]
    claims: list[Claim]
    pages: dict[str, int]
    """The position of each page in reading order."""
    problems: list[Problem]
    unread: list[tuple[Refsection, UnreadCitation]]

    def used(self) -> list[Refsection]:
        """Return the refsections that have anything to print."""
        return [refsection for refsection in self.refsections if refsection.contents()]

    def all_citations(self) -> list[tuple[Refsection, PlacedCite]]:
        """Return our own citations, followed by those that an add-on has claimed."""
        claimed = [(home, item) for home, item, *_ in self.claims if isinstance(item, PlacedCite)]
        return self.citations + claimed

    def independent_groups(self) -> list[list[Refsection]]:
        """Return one group for each used refsection, or one for all if any depends on another."""
        are_dependent = (
            self.claims
            or any(refsection.gathers_project for refsection in self.refsections)
            or any(placed.listing.options.resume_after == "auto" for _, placed in self.lists)
        )
        return [self.used()] if are_dependent else [[refsection] for refsection in self.used()]


def find_refsections(
    outlines: Mapping[str, Outline], settings: Settings, build: Build, claims: Claims | None = None
) -> Structure:
    """Sort the records of all pages into refsections. Set aside those that an add-on *claims*."""
    return _ToctreeWalk(outlines, settings, build, claims).run()


class _CitationPlacer:
    """The counters that give each citation on one page its anchor and its run."""

    def __init__(self, docname: str) -> None:
        self.marks = 0
        self._docname = docname
        self._run = 0
        self._home: Refsection | None = None
        self._first_keys: Counter[str] = Counter()

    def place(self, cite: Cite, home: Refsection) -> PlacedCite:
        self._run += home is not self._home
        self._home = home
        key = cite.mentions[0].key
        self._first_keys[key] += 1
        id = anchor("cited", self._docname, key, str(self._first_keys[key]))
        return PlacedCite(self._docname, cite, id, self.marks, self._run)

    def interrupt(self) -> None:
        self._home = None


class _ToctreeWalk:
    """One pass through all pages in reading order."""

    def __init__(
        self,
        outlines: Mapping[str, Outline],
        settings: Settings,
        build: Build,
        claims: Claims | None,
    ) -> None:
        self.outlines = outlines
        self.settings = settings
        self.build = build
        self.project = Refsection("", None)
        self.claims = claims
        self.structure = Structure([self.project], [], [], [], {}, [], [])
        self.named: dict[str, tuple[Refsection, Location]] = {}
        self.first_on_page: dict[str, Refsection] = {}
        self.gatherers: dict[str, Refsection] = {}
        self.lists: list[tuple[Refsection, PlacedList]] = []

    def run(self) -> Structure:
        for docname in (self.build.root, *self.build.appendices):
            self._page(docname, self.project)
        in_toctrees = {
            docname
            for outline in self.outlines.values()
            for item in outline.items
            if isinstance(item, Toctree)
            for docname in item.docnames
        }
        # Orphans come last, each before the pages in its own toctrees.
        for docname in sorted(self.outlines, key=lambda name: (name in in_toctrees, name)):
            if not (self.build.merged and docname in in_toctrees):
                self._page(docname, self.project)
        self._close(self.project, self.build.root, END_OF_PROJECT)
        self._assign_lists()
        return self.structure

    def _page(self, docname: str, outer: Refsection, is_chapter: bool = False) -> None:
        if docname in self.structure.pages or docname not in self.outlines:
            return
        self.structure.pages[docname] = len(self.structure.pages)
        scope = self.settings.scope
        has_own = scope == "document" or (scope == "chapter" and is_chapter)
        base = self._open(f"{docname}#0", docname, outer) if has_own else outer
        current = base
        opened: dict[int, Refsection] = {}
        unnamed = 0
        placer = _CitationPlacer(docname)
        for item in self.outlines[docname].items:
            if isinstance(item, Open) and not item.id:
                unnamed += 1  # Counted even if left out, so that all builders agree on ids.
            if isinstance(item, Listing) and self._claimed(
                current, item, PlacedList(docname, item)
            ):
                continue
            if not self._is_included(item):
                continue
            if isinstance(item, Open):
                id = self._own_id(item, docname) or f"{docname}#{unnamed}"
                current = opened[item.serial] = self._open(id, docname, current, item)
            elif isinstance(item, Close):
                if closed := opened.pop(item.opened, None):
                    self._close(closed, docname, item.serial)
                    current = next(reversed(opened.values()), base)
            elif isinstance(item, Toctree):
                placer.interrupt()
                for child in item.docnames:
                    self._page(child, current, is_chapter=docname == self.build.root)
            elif isinstance(item, Cite):
                placed = placer.place(item, current)
                if not all(map(self.build.includes, item.mark_only)):
                    placed = placed._replace(mark_is_hidden=True)
                if self._claimed(current, item, placed):
                    placer.interrupt()
                else:
                    current.citations.append(placed)
                    self.structure.citations.append((current, placed))
            elif isinstance(item, FootnoteMark):
                placer.marks += 1
            elif isinstance(item, Count):
                current.counts.append(PlacedCount(docname, item))
            elif isinstance(item, Listing):
                self.lists.append((current, PlacedList(docname, item)))
            elif isinstance(item, UnreadCitation):
                self.structure.unread.append((current, item))
            elif isinstance(item, Mistake):
                self.structure.problems.append(item.problem)
            else:
                current.resources.append(item)
        if has_own:
            self._close(base, docname, END_OF_PAGE)

    def _claimed(
        self, home: Refsection, item: Cite | Listing, placed: PlacedCite | PlacedList
    ) -> bool:
        """Set the item aside if an add-on claims it, and return whether it does."""
        if item.addon is None or not (self.claims and self.claims(item, home)):
            return False
        rank = len(self.structure.refsections)
        self.structure.claims.append(Claim(home, placed, self._is_included(item), rank))
        return True

    def _is_included(self, item: Item) -> bool:
        if isinstance(item, Toctree) and not self.build.merged:
            return True  # Its pages are written whatever the condition.
        return all(map(self.build.includes, item.only))

    def _own_id(self, item: Open, docname: str) -> str:
        """Return the id that the author gave a refsection, or a substitute if it is taken."""
        if item.id not in self.named:
            return item.id
        message = (
            f"the refsection id {item.id!r} is already used at {self.named[item.id][1]}; "
            "give this one another id"
        )
        if self.named[item.id][1] != item.location:  # Not just one docstring that is shown twice.
            self.structure.problems.append(
                Problem(ProblemKind.DUPLICATE_ID, message, item.location)
            )
        return f"{docname}#{item.id}#{item.serial}"

    def _open(
        self, id: str, docname: str, outer: Refsection, opening: Open | None = None
    ) -> Refsection:
        refsection = Refsection(id, outer, outer.style, outer.style_location)
        if opening and opening.style:
            refsection.style, refsection.style_location = opening.style, opening.location
        self.structure.refsections.append(refsection)
        if opening and opening.id == id:
            self.named[id] = refsection, opening.location
        self.first_on_page.setdefault(docname, refsection)
        return refsection

    def _close(self, refsection: Refsection, docname: str, serial: int) -> None:
        """End a refsection, with an automatic list if the settings ask for one."""
        if not self.settings.auto_print:
            return
        for placed in refsection.citations:
            if needs_list(placed.cite.form):
                listing = Listing(serial, placed.cite.location, (), ListOptions())
                self.lists.append((refsection, PlacedList(docname, listing, automatic=True)))
                return

    def _assign_lists(self) -> None:
        """Give each list to its refsection. This runs last, since a list may name a later one."""
        owned = [(self._owner(home, placed.listing), placed) for home, placed in self.lists]
        printed = {
            owner
            for owner, placed in owned
            if not (placed.automatic or placed.listing.options.shorthands)
        }
        for owner, placed in owned:
            if owner and not (placed.automatic and owner in printed):
                owner.lists.append(placed)
                self.structure.lists.append((owner, placed))

    def _owner(self, home: Refsection, listing: Listing) -> Refsection | None:
        id = listing.options.refsection
        if not id:
            return home
        if id == EVERYTHING:
            return self._gatherer(home)
        if id in self.named:
            return self.named[id][0]
        if page_owner := self.first_on_page.get(id.removeprefix("/")):
            return page_owner
        message = unknown("refsection", id, [*self.named, *self.first_on_page])
        self.structure.problems.append(
            Problem(ProblemKind.MISSING_REFSECTION, message, listing.location)
        )
        return None

    def _gatherer(self, home: Refsection) -> Refsection:
        """Return the refsection of the ``:refsection: *`` lists in the style of *home*."""
        if home.style not in self.gatherers:
            id = f"all#works#{home.style}"
            gatherer = Refsection(
                id, self.project, home.style, home.style_location, gathers_project=True
            )
            self.gatherers[home.style] = gatherer
            self.structure.refsections.append(gatherer)
        return self.gatherers[home.style]
