"""Entries whose text is written by hand, with the ``bib-entry`` directive."""

from collections.abc import Sequence

from ..problems import Location, Problem
from ..text.rich import Text
from .reference import Reference
from .source import IndexEntry, LibraryView, Shared


class ManualOrigin:
    """The raw entry for a hand-written ``bib-entry``. Its only field is ``bibmark``."""

    type = raw_type = "misc"
    source = ""
    typed_names: Sequence[str] = ()

    def __init__(self, key: str, body: Text, mark: str, location: Location) -> None:
        self.key, self._location = key, location
        self.body: Text | None = body
        self.values = {"bibmark": mark} if mark else {}
        self.problems: list[Problem] = []

    def place(self, field: str = "") -> Location:
        return self._location


class ManualSource:
    """A ``Source`` that holds a single hand-written ``bib-entry``."""

    id = ""

    def __init__(self, key: str, body: Text, mark: str, location: Location) -> None:
        self.location = Location(location.path, max(location.line, 1))
        self._origin = ManualOrigin(key, body, mark, self.location)
        self.entries = [IndexEntry(key, self._origin.type, None)]
        self.problems: list[Problem] = []

    def place(self, entry: IndexEntry) -> Location:
        return self.location

    def as_written(self, entry: IndexEntry) -> object:
        return self._origin.body, self._origin.values

    def parse(self, entry: IndexEntry, shared: Shared) -> ManualOrigin:
        return self._origin

    def aliases(self, entry: IndexEntry, library: LibraryView) -> list[str]:
        return []

    def doi(self, entry: IndexEntry, library: LibraryView) -> str:
        return ""

    def reference(self, entry: IndexEntry, library: LibraryView, serial: int) -> Reference:
        return Reference(self._origin, self._origin.values, library.shared.latex, serial)
