"""What resolving yields for each place in a page. Nothing here depends on the output format."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from ..cache import digest
from ..problems import Location, Problem
from ..text.rich import EMPTY, Text
from .outline import Slot


class Target(NamedTuple):
    """Where an entry is printed."""

    docname: str
    anchor: str
    repeated: bool = False
    """An earlier page has the same anchor, which matters where pages are merged."""


class WorkLink(NamedTuple):
    """What a link to a work needs."""

    targets: tuple[Target, ...]
    """Best first. Empty if no list prints the work."""
    card: Text = EMPTY
    """The reference to show on hover."""
    card_in_list: bool = False
    """The entry at the first target reads just as the card does."""


class Mark(NamedTuple):
    """How the footnote mark or raised number that ends a citation is placed."""

    is_raised: bool
    """It is a raised number, and makes no footnote."""
    after_names: bool
    """The citation opens with words, so the space before it stays."""
    after_punctuation: bool
    punctuation_in_quotes: bool
    """A full stop or comma that the mark passes goes inside a quotation that ends there."""


class ResolvedCitation(NamedTuple):
    """A formatted citation, with what its links need."""

    text: Text
    keys: tuple[str, ...]
    works: Mapping[str, WorkLink]
    anchor: str = ""
    """Set if entries link back to here."""
    languages: tuple[tuple[str, str], ...] = ()
    """The key and language of each work, if the citation prints whole references."""
    elsewhere: Text = EMPTY
    """What stands for an "ibid." in a copy, where another work may come before it."""
    mark: Mark | None = None
    note_card: tuple[Text, ...] | None = None
    """The references that its note's card shows after the note, or ``None`` for no card."""

    def copied(self) -> ResolvedCitation:
        """Return the citation as another place repeats it. The original keeps the anchor."""
        return self._replace(text=self.elsewhere or self.text, anchor="")


class ResolvedCount(NamedTuple):
    """A number of entries, as text."""

    text: Text


class Backref(NamedTuple):
    """A link from an entry back to a citation."""

    docname: str
    anchor: str
    title: str
    """The title of the section that the citation is in."""


class LocalFile(NamedTuple):
    """A file that an entry links to. Only a build can tell whether it is there."""

    path: str
    """The path as it is typed."""
    location: Location
    """The place of the field that names the file."""


class EntryLink(NamedTuple):
    """One of the small links that end an entry."""

    label: str
    target: str | LocalFile


class ResolvedEntry(NamedTuple):
    """One formatted entry of a list."""

    key: str
    type: str
    target: Target
    label: Text
    body: Text
    language: str = ""
    bibtex: str = ""
    backrefs: tuple[Backref, ...] = ()
    links: tuple[EntryLink, ...] = ()
    abstract: tuple[Text, ...] = ()
    """Its paragraphs."""


class Group(NamedTuple):
    """A run of entries, and the headings that stand just above it."""

    headings: tuple[str, ...]
    """One for each level, which is "" where the group goes on from the one before, or has none."""
    entries: tuple[ResolvedEntry, ...]


class ResolvedList(NamedTuple):
    """A formatted list."""

    groups: tuple[Group, ...]
    works: Mapping[str, WorkLink]
    """The links for references that cite other entries."""
    terms: Mapping[str, str]
    """The words around the entries, in the style's language."""


Output: TypeAlias = ResolvedCitation | ResolvedCount | ResolvedList


class Export(NamedTuple):
    """An entry as other projects see it."""

    key: str
    title: str
    target: Target


class ResolvedRefsection(NamedTuple):
    """All that one refsection yields. It is cached between builds."""

    outputs: Mapping[Slot, Output]
    page_digests: Mapping[str, str]
    """For each page, a digest of its outputs."""
    headings: Mapping[Slot, Text]
    """Text that Sphinx copies to other pages: citations in titles, and the titles of lists."""
    exports: tuple[Export, ...]
    locations: Mapping[str, Location]
    """Where each work is defined, to place the faults that only a writer can see."""
    problems: tuple[Problem, ...]
    files: tuple[tuple[str, LocalFile], ...] = ()
    """The local files that entries link to, each after the docname of its list."""


def page_digests(outputs: Mapping[Slot, Output]) -> dict[str, str]:
    """Return a digest of the outputs on each page."""
    pages = defaultdict(list)
    for (docname, serial), output in outputs.items():
        pages[docname].append((serial, output))
    return {docname: digest(page) for docname, page in pages.items()}


class Resolution(NamedTuple):
    """The citations, lists and warnings of a whole project."""

    outputs: Mapping[Slot, Output]
    """A place that this build leaves out has none."""
    headings: Mapping[Slot, Text]
    exports: Mapping[str, Export]
    automatic_lists: list[Slot]
    problems: list[Problem]
    on_page: Mapping[str, list[ResolvedRefsection]]
    """For each page, the refsections that print something on it."""
    style_location: Location
    """Where conf.py sets the style, for faults of the style that only a writer can see."""
    files: Mapping[str, list[LocalFile]]
    """For each page, the files that its lists link to."""

    def page_digest(self, docname: str) -> str:
        """Return a digest of the page's citations and lists, or "" if it has none."""
        digests = [result.page_digests[docname] for result in self.on_page.get(docname, ())]
        return digest(digests) if digests else ""

    def entry_location(self, docname: str, key: str) -> Location | None:
        """Return where a work that this page cites or prints is defined."""
        found = (result.locations.get(key) for result in self.on_page.get(docname, ()))
        return next(filter(None, found), None)
