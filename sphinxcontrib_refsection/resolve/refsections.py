"""Walks the toctrees in reading order, and assigns each citation and list to a refsection."""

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
    """A citation with the page that it is on, its anchor and its position on that page."""

    docname: str
    cite: Cite
    anchor: str
    """The id that a back-reference points to."""
    marks_before: int = 0
    """The number of marks of ordinary footnotes that come before the citation on its page."""
    run: int = 0
    """The number of the unbroken sequence of citations on the page that this one belongs to.

    A toctree or another refsection's citation starts a new run. "Ibid." never refers to an earlier
    run.
    """
    mark_is_hidden: bool = False
    """Whether the citation is in a footnote whose mark is excluded from this build.

    A PDF does not print such a footnote.
    """


class PlacedCount(NamedTuple):
    """A use of the role ``count-bib-entries``, with the page that it is on."""

    docname: str
    item: Count


class PlacedList(NamedTuple):
    """A bibliography list with the page that it is on.

    An ``automatic`` list comes from ``refsection_auto_print``, and not from a directive.
    """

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
    """Whether this is a generated refsection for ``:refsection: *`` lists of all cited works."""

    def contents(self) -> list[PlacedCite | PlacedCount | PlacedList]:
        """Return the refsection's citations, entry counts and lists."""
        return [*self.citations, *self.counts, *self.lists]


class Claim(NamedTuple):
    """A citation or a list that an add-on resolves, in place of the refsection that it is in."""

    home: Refsection
    placed: PlacedCite | PlacedList
    included: bool
    """Whether this build includes the item. It is false for a list that ``only`` excludes."""
    rank: int
    """The number of refsections that start before the item."""


Claims: TypeAlias = Callable[[Cite | Listing, Refsection], bool]


class Structure(NamedTuple):
    """The contents of all pages, sorted into refsections."""

    refsections: list[Refsection]
    """All refsections in the order in which they start. The first is the project's own."""
    citations: list[tuple[Refsection, PlacedCite]]
    """Each citation with its refsection. These, ``lists`` and ``claims`` are in reading order."""
    lists: list[tuple[Refsection, PlacedList]]
    claims: list[Claim]
    pages: dict[str, int]
    """The position of each page in reading order."""
    problems: list[Problem]
    unread: list[tuple[Refsection, UnreadCitation]]
    """Each ``[@key]`` that was left as text because pandoc's syntax is turned off."""

    def used(self) -> list[Refsection]:
        """Return the refsections that have at least one citation, entry count or list."""
        return [refsection for refsection in self.refsections if refsection.contents()]

    def all_citations(self) -> list[tuple[Refsection, PlacedCite]]:
        """Return the citations of all refsections, followed by those that the add-on resolves."""
        claimed = [(home, item) for home, item, *_ in self.claims if isinstance(item, PlacedCite)]
        return self.citations + claimed

    def independent_groups(self) -> list[list[Refsection]]:
        """Split the used refsections into groups that can be resolved and cached separately.

        Normally each refsection is its own group. If any may depend on another, all form one group.
        """
        are_dependent = (
            self.claims
            or any(refsection.gathers_project for refsection in self.refsections)
            or any(placed.listing.options.resume_after == "auto" for _, placed in self.lists)
        )
        return [self.used()] if are_dependent else [[refsection] for refsection in self.used()]


def find_refsections(
    outlines: Mapping[str, Outline], settings: Settings, build: Build, claims: Claims | None = None
) -> Structure:
    """Assign the citations, lists and files of all pages to refsections.

    Items for which *claims* returns true belong to an add-on, and go into ``Structure.claims``.
    """
    return _ToctreeWalk(outlines, settings, build, claims).run()


class _CitationPlacer:
    """A counter that gives each citation on one page a unique anchor.

    It also notes where the sequence of citations is interrupted, by a toctree or by another
    refsection. "Ibid." cannot refer back across such a point.
    """

    def __init__(self, docname: str) -> None:
        self.marks = 0
        self._docname = docname
        self._run = 0
        self._home: Refsection | None = None
        self._first_keys: Counter[str] = Counter()

    def place(self, cite: Cite, home: Refsection) -> PlacedCite:
        """Return the page's next citation with its anchor. *home* is the citation's refsection."""
        self._run += home is not self._home
        self._home = home
        key = cite.mentions[0].key
        self._first_keys[key] += 1
        id = anchor("cited", self._docname, key, str(self._first_keys[key]))
        return PlacedCite(self._docname, cite, id, self.marks, self._run)

    def interrupt(self) -> None:
        """Note a break in the text, so that the next citation cannot be printed as "ibid."."""
        self._home = None


class _ToctreeWalk:
    """One pass through all pages in reading order, which builds the ``Structure``."""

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
        self.project_wide_by_style: dict[str, Refsection] = {}
        self.lists: list[tuple[Refsection, PlacedList]] = []

    def run(self) -> Structure:
        """Visit every page, starting at the root document, and return the finished structure."""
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
        """Assign a page's records to refsections, and visit the pages in its toctrees.

        *outer* is the refsection that is open where the page is included. A page is visited once.
        """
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
        """Return whether the add-on resolves *item*. If so, add it to ``structure.claims``."""
        if item.addon is None or not (self.claims and self.claims(item, home)):
            return False
        rank = len(self.structure.refsections)
        self.structure.claims.append(Claim(home, placed, self._is_included(item), rank))
        return True

    def _is_included(self, item: Item) -> bool:
        """Return whether this build meets the ``only`` and ``ifconfig`` conditions on *item*."""
        if isinstance(item, Toctree) and not self.build.merged:
            return True  # Its pages are written whatever the condition.
        return all(map(self.build.includes, item.only))

    def _own_id(self, item: Open, docname: str) -> str:
        """Return the id that the author gave a refsection, or "" if the author gave none.

        If the id is already in use, warn and return a generated id.
        """
        if item.id not in self.named:
            return item.id
        message = (
            f"the refsection id {item.id!r} is already used at {self.named[item.id][1]}; "
            "give this one another id"
        )
        if self.named[item.id][1] != item.location:  # The same docstring may be shown twice.
            self.structure.problems.append(
                Problem(ProblemKind.DUPLICATE_ID, message, item.location)
            )
        return f"{docname}#{item.id}#{item.serial}"

    def _open(
        self, id: str, docname: str, outer: Refsection, opening: Open | None = None
    ) -> Refsection:
        """Create and register a refsection inside *outer*.

        It inherits the style of *outer*, unless its directive (*opening*) names a style.
        """
        refsection = Refsection(id, outer, outer.style, outer.style_location)
        if opening and opening.style:
            refsection.style, refsection.style_location = opening.style, opening.location
        self.structure.refsections.append(refsection)
        if opening and opening.id == id:
            self.named[id] = refsection, opening.location
        self.first_on_page.setdefault(docname, refsection)
        return refsection

    def _close(self, refsection: Refsection, docname: str, serial: int) -> None:
        """End a refsection. With ``auto_print``, add an automatic list if a citation needs one."""
        if not self.settings.auto_print:
            return
        for placed in refsection.citations:
            if needs_list(placed.cite.form):
                listing = Listing(serial, placed.cite.location, (), ListOptions())
                self.lists.append((refsection, PlacedList(docname, listing, automatic=True)))
                return

    def _assign_lists(self) -> None:
        """Add each list to the refsection whose works it prints.

        This runs last, since a list may name a refsection that starts later. An automatic list is
        dropped if its refsection has an explicit list, other than a list of shorthands.
        """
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
        """Return the refsection that a list's ``:refsection:`` option names, by default *home*.

        If the name is unknown, warn and return ``None``.
        """
        id = listing.options.refsection
        if not id:
            return home
        if id == EVERYTHING:
            return self._project_wide_refsection(home)
        if id in self.named:
            return self.named[id][0]
        if page_owner := self.first_on_page.get(id.removeprefix("/")):
            return page_owner
        message = unknown("refsection", id, [*self.named, *self.first_on_page])
        self.structure.problems.append(
            Problem(ProblemKind.MISSING_REFSECTION, message, listing.location)
        )
        return None

    def _project_wide_refsection(self, home: Refsection) -> Refsection:
        """Return the refsection that collects all works of the project, in the style of *home*.

        Lists with ``:refsection: *`` belong to it. It is created on first use.
        """
        if home.style not in self.project_wide_by_style:
            id = f"all#works#{home.style}"
            refsection = Refsection(
                id, self.project, home.style, home.style_location, gathers_project=True
            )
            self.project_wide_by_style[home.style] = refsection
            self.structure.refsections.append(refsection)
        return self.project_wide_by_style[home.style]
