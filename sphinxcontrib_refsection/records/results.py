"""The formatted citations and lists that ``resolve/`` returns, for any output format."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from ..cache import digest
from ..problems import Location, Problem
from ..text.rich import EMPTY, Text
from .outline import Slot


class Target(NamedTuple):
    """The page and anchor at which a bibliography entry is printed."""

    docname: str
    anchor: str
    repeated: bool = False
    """Whether an earlier page has the same anchor. That matters if the builder merges pages."""


class WorkLink(NamedTuple):
    """The data for a link to a cited work: where its entry is printed, and its hover card."""

    targets: tuple[Target, ...]
    """The places where the entry is printed, best first. Empty if no list prints the work."""
    card: Text = EMPTY
    """The reference to show in the hover card."""
    card_in_list: bool = False
    """Whether the entry at the first target has the same text as the hover card."""


class Mark(NamedTuple):
    """The rules for placing the footnote mark or superscript number that ends a citation."""

    is_raised: bool
    """Whether the mark is a superscript number with no footnote."""
    after_names: bool
    """Whether words precede the mark, as in "Ash¹". If so, the space before them stays."""
    after_punctuation: bool
    """Whether the mark moves behind the punctuation that follows the citation."""
    punctuation_in_quotes: bool
    """Whether a full stop or comma that is moved before the mark goes inside a closing quote."""


class ResolvedCitation(NamedTuple):
    """A formatted citation, with the data for its links and hover cards."""

    text: Text
    keys: tuple[str, ...]
    works: Mapping[str, WorkLink]
    anchor: str = ""
    """The citation's id if bibliography entries link back to it, and otherwise empty."""
    languages: tuple[tuple[str, str], ...] = ()
    """The key and language of each work, if the citation prints whole references."""
    elsewhere: Text = EMPTY
    """The text without "ibid.", for copies of the citation. Empty if it equals ``text``.

    A copy may follow a different work, which "ibid." would then credit.
    """
    mark: Mark | None = None
    note_card: tuple[Text, ...] | None = None
    """The references that the footnote's hover card shows after its text. ``None`` for no card."""

    def copied(self) -> ResolvedCitation:
        """Return a version of the citation to repeat elsewhere, with no "ibid." and no anchor."""
        return self._replace(text=self.elsewhere or self.text, anchor="")


class ResolvedCount(NamedTuple):
    """The result of a ``count-bib-entries`` role: the number of entries, as text."""

    text: Text


class Backref(NamedTuple):
    """A link from an entry back to a citation."""

    docname: str
    anchor: str
    title: str
    """The title of the section that the citation is in."""


class LocalFile(NamedTuple):
    """A local file that an entry links to. Whether it exists is checked later, by the build."""

    path: str
    """The path as it is typed in the entry."""
    location: Location
    """The location of the field that names the file."""


class EntryLink(NamedTuple):
    """A link at the end of an entry, such as "PDF", that the option ``:links:`` asks for."""

    label: str
    target: str | LocalFile


class ResolvedEntry(NamedTuple):
    """One formatted entry of a bibliography list."""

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
    """The paragraphs of the abstract."""


class Group(NamedTuple):
    """Consecutive entries of a list, with the ``:group-by:`` headings directly above them."""

    headings: tuple[str, ...]
    """One heading per grouping level. It is "" if the level has none, or starts no new group."""
    entries: tuple[ResolvedEntry, ...]


class ResolvedList(NamedTuple):
    """A formatted bibliography list."""

    groups: tuple[Group, ...]
    works: Mapping[str, WorkLink]
    """The link data, by key, for the works that the list's own entries cite."""
    terms: Mapping[str, str]
    """The fixed words that are printed around the entries, in the style's language."""


Output: TypeAlias = ResolvedCitation | ResolvedCount | ResolvedList


class Export(NamedTuple):
    """An entry that ``:refsection:entry:`` can link to, also from other projects by intersphinx."""

    key: str
    title: str
    target: Target


class ResolvedRefsection(NamedTuple):
    """The formatted citations, lists and warnings of one refsection. Cached between builds."""

    outputs: Mapping[Slot, Output]
    page_digests: Mapping[str, str]
    """For each docname, a digest of the outputs on that page."""
    headings: Mapping[Slot, Text]
    """Text that Sphinx copies to other pages: citations in titles, and the titles of lists."""
    exports: tuple[Export, ...]
    locations: Mapping[str, Location]
    """Where each work is defined, by key, for warnings that arise only when pages are written."""
    problems: tuple[Problem, ...]
    files: tuple[tuple[str, LocalFile], ...] = ()
    """The local files that entries link to, as pairs of the list's docname and the file."""


def page_digests(outputs: Mapping[Slot, Output]) -> dict[str, str]:
    """Return, for each docname, a digest of the formatted citations, counts and lists on it."""
    pages = defaultdict(list)
    for (docname, serial), output in outputs.items():
        pages[docname].append((serial, output))
    return {docname: digest(page) for docname, page in pages.items()}


class Resolution(NamedTuple):
    """The citations, lists and warnings of a whole project."""

    outputs: Mapping[Slot, Output]
    """The result for each placeholder, except those that this build leaves out."""
    headings: Mapping[Slot, Text]
    exports: Mapping[str, Export]
    automatic_lists: list[Slot]
    problems: list[Problem]
    on_page: Mapping[str, list[ResolvedRefsection]]
    """For each page, the refsections that print something on it."""
    style_location: Location
    """Where conf.py sets the style, for warnings that arise only when pages are written."""
    files: Mapping[str, list[LocalFile]]
    """For each page, the files that its lists link to."""

    def page_digest(self, docname: str) -> str:
        """Return a digest of the page's citations and lists, or "" if it has none."""
        digests = [result.page_digests[docname] for result in self.on_page.get(docname, ())]
        return digest(digests) if digests else ""

    def entry_location(self, docname: str, key: str) -> Location | None:
        """Return the file and line that define *key*, a work cited or listed on page *docname*."""
        locations = (result.locations.get(key) for result in self.on_page.get(docname, ()))
        return next(filter(None, locations), None)
