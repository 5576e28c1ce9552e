"""What the environment keeps of each page: its outline, and facts about its headings."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...records.outline import Outline


class TocPlace(NamedTuple):
    """Where a heading inserted at a boundary goes in the page's table of contents."""

    parent: str | None
    """The anchor of the section around it, or ``None`` at the top level."""
    before: str | None
    """The anchor of the section that follows it there, if any does."""


class StoredPage(NamedTuple):
    """What the environment keeps of one page between builds."""

    outline: Outline
    headings: Mapping[int, str]
    """The text of each placeholder that stands in a heading, by its serial."""
    labels: Mapping[str, tuple[str | int, ...]]
    """The text that ``:ref:`` shows for each heading's id, with serials in place of citations."""
    toc_places: Mapping[int, TocPlace]
    list_sections: tuple[str, ...]
    """The anchors of the sections that lists bring with them."""
    linked_keys: tuple[str, ...]
    """The targets of ``:refsection:entry:``, and of ``:any:``, which may be keys too."""
    lists_todos: bool
    quotes_pages: bool
    """Whether another extension will copy pieces of other pages into this page."""
    last_headings: Mapping[int, str]
    """The heading before each boundary, by its serial. The page's last heading is under -1."""

    def has_heading(self, serial: int, title: str) -> bool:
        """Return whether the author has typed this title above the place of an automatic list."""
        above = self.last_headings.get(max(serial, -1))
        return bool(above) and str(above).casefold() == title.casefold()
