"""The data that Sphinx's environment stores for each page: its outline and heading details."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...records.outline import Outline


class TocPlace(NamedTuple):
    """The position in a page's table of contents for the heading of an automatic list."""

    parent: str | None
    """The anchor of the section around the heading, or ``None`` at the top level."""
    before: str | None
    """The anchor of the next section at the same level, or ``None`` if there is none."""


class StoredPage(NamedTuple):
    """The data about one page that Sphinx's environment keeps between builds."""

    outline: Outline
    headings: Mapping[int, str]
    """The text of each placeholder that is in a heading, by its serial."""
    labels: Mapping[str, tuple[str | int, ...]]
    """The text that ``:ref:`` shows for each heading's id, with serials in place of citations."""
    toc_places: Mapping[int, TocPlace]
    list_sections: tuple[str, ...]
    """The anchors of the sections that ``print-bibliography`` has created."""
    linked_keys: tuple[str, ...]
    """The targets of ``:refsection:entry:``, and of ``:any:``, which may be keys too."""
    lists_todos: bool
    quotes_pages: bool
    """Whether another extension will copy pieces of other pages into this page."""
    last_headings: Mapping[int, str]
    """The last heading before each refsection boundary, by serial. Key -1 is the page's end."""

    def has_heading(self, serial: int, title: str) -> bool:
        """Return whether the last heading before an automatic list is *title*, ignoring case.

        *serial* identifies the refsection boundary where the list goes. It is negative for the end
        of the page.
        """
        above = self.last_headings.get(max(serial, -1))
        return bool(above) and str(above).casefold() == title.casefold()
