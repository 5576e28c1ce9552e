"""Tells for each cited work whether its page has cited it before, or just before.

A web page is read alone, so each page starts afresh. As in BibLaTeX, the footnotes and the running
text are tracked separately, and "ibid." is given only where it can mean one work.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..styles.forms import Form, Position
from .refsections import PlacedCite


class _LastCitation(NamedTuple):
    """The latest citation in the footnotes, or in the text."""

    keys: Sequence[str]
    run: int
    footnote: int
    """The number of its footnote on the page, or 0."""


class _PageHistory:
    """What one page has cited so far."""

    def __init__(self) -> None:
        self.seen: set[tuple[str, bool, bool]] = set()
        self.last: dict[bool, _LastCitation] = {}
        self.footnotes = 0
        """The number of footnotes that citations have made."""


class Positions:
    """A tracker of the citations of one refsection, which must come in reading order."""

    def __init__(self) -> None:
        self._pages: dict[str, _PageHistory] = defaultdict(_PageHistory)

    def of(self, placed: PlacedCite, keys: Sequence[str], form: Form) -> list[Position]:
        """Record the next citation, and return the position of each of its works."""
        if placed.mark_is_hidden:
            return ["first"] * len(keys)
        page = self._pages[placed.docname]
        page.footnotes += form.in_footnote and not placed.cite.in_footnote
        in_note = form.in_footnote or bool(placed.cite.in_footnote)
        here = _LastCitation(
            keys, placed.run, placed.marks_before + page.footnotes if in_note else 0
        )
        last = page.last.get(in_note)
        is_next = last and last.run == here.run and here.footnote - last.footnote <= 1
        is_same = bool(last and is_next and len(keys) == 1 and last.keys == keys)
        # A name or a year alone does not introduce a work.
        introduces = form.shows in ("label", "label text", "reference")
        positions: list[Position] = []
        for key in keys:
            # Nor can a short form stand for a work that has only been cited by its label.
            sighting = key, in_note, form.shows == "reference"
            is_new = sighting not in page.seen
            positions.append("first" if is_new else "ibid" if is_same else "repeated")
            if introduces:
                page.seen.add(sighting)
        if introduces:
            page.last[in_note] = here
        return positions
