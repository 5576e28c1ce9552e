"""What a library needs of a source of entries, and what it gives the source in return."""

from __future__ import annotations

from typing import Any, NamedTuple, Protocol

from ..problems import Location, Problem
from .reference import Origin, Reference, Syntax


class IndexEntry(NamedTuple):
    """What is known of an entry before it is parsed."""

    key: str
    type: str
    """As it is typed, or "" if the format has other types than BibLaTeX."""
    position: Any
    """Only the entry's source understands this."""
    citable: bool = True


class Shared(Protocol):
    """What the sources of one library define for each other."""

    latex: Syntax
    """Reads LaTeX with the library's macros."""


class LibraryView(Protocol):
    """A library, as its sources see it."""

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
        """Return an entry's own bare DOI, or ""."""

    def reference(self, entry: IndexEntry, library: LibraryView, serial: int) -> Reference:
        """Return an entry as a work, with all that it inherits."""
