"""The interfaces between a library and its sources of entries, such as .bib files."""

from __future__ import annotations

from typing import Any, NamedTuple, Protocol

from ..problems import Location, Problem
from .reference import Origin, Reference, Syntax


class IndexEntry(NamedTuple):
    """An entry that has been found in a source but not yet parsed: its key, type and position."""

    key: str
    type: str
    """The entry type as written, or "" if the file format does not use BibLaTeX's types."""
    position: Any
    """Where the entry is in its source. Each kind of source has its own format for this."""
    citable: bool = True


class Shared(Protocol):
    """The definitions, such as LaTeX macros, that all sources in a library share."""

    latex: Syntax
    """The LaTeX parser, with the library's macros."""


class LibraryView(Protocol):
    """The part of a library's interface that a source uses to look up other entries."""

    @property
    def shared(self) -> Shared: ...

    def locate(self, key: str) -> tuple[LibraryView, str] | None:
        """Return the library that holds the entry for *key*, and the entry's own key."""

    def origin(self, key: str) -> Origin:
        """Return the entry with exactly this key, parsed but with nothing inherited."""


class Source(Protocol):
    """A file or a part of a page, whose entries are indexed but not yet parsed."""

    id: str
    location: Location
    entries: list[IndexEntry]
    problems: list[Problem]

    def place(self, entry: IndexEntry) -> Location:
        """Return where an entry starts."""

    def as_written(self, entry: IndexEntry) -> object:
        """Return a value that is equal for entries that are exact copies of each other."""

    def parse(self, entry: IndexEntry, shared: Shared) -> Origin:
        """Read an entry's own fields."""

    def aliases(self, entry: IndexEntry, library: LibraryView) -> list[str]:
        """Return the other keys of an entry."""

    def doi(self, entry: IndexEntry, library: LibraryView) -> str:
        """Return the bare DOI of an entry, ignoring inherited fields, or "" if it has none."""

    def reference(self, entry: IndexEntry, library: LibraryView, serial: int) -> Reference:
        """Build the ``Reference`` for an entry, including its inherited fields."""
