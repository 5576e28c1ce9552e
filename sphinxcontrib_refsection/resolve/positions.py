"""Tracks what was cited before each citation, so that styles can print "ibid." and short forms.

As in BibLaTeX, footnotes and running text are tracked separately, and "ibid." is used only where it
can mean just one work. Each web page is read on its own, so only a short form may rely on a
citation on another page.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ..model.reference import Find, Reference
from ..records.outline import Mention
from ..styles.forms import Position
from ..styles.protocol import Citation, CitedWork, Formatter, History, cited_work
from ..text.rich import EMPTY, Text, span
from .refsections import PlacedCite

_FAR = 100
"""The distance between citations that "ibid." must not connect. No style treats it as near."""


class _Place(NamedTuple):
    """The position of a citation: its page, and its footnote if it is in one."""

    docname: str
    run: int
    """See ``PlacedCite.run``."""
    in_note: bool
    footnote: int
    """The footnote's position among the page's marks (not its printed number), or 0 in the text."""

    def distance_from(self, earlier: _Place | None) -> int:
        """Return how many footnotes this citation comes after the *earlier* citation.

        That is 0 if both are in the same footnote, or both in the running text. It is a very large
        number if "ibid." could never refer to *earlier*, as when that is on another page.
        """
        if not earlier or earlier[:3] != self[:3]:
            return _FAR
        return self.footnote - earlier.footnote


class _Track:
    """What has been cited so far on one page, as needed for "ibid." and "idem".

    The footnotes and the running text of a page each have their own instance.
    """

    def __init__(self) -> None:
        self.place: _Place | None = None
        self.keys: Sequence[str] = ()
        """The keys of the latest citation."""
        self.authors: Hashable = None
        """The authors of the latest work, if "idem" can refer to them."""
        self.latest_by: dict[Hashable, str] = {}
        self.suffixes: dict[str, Text] = {}
        self.first_notes: dict[str, tuple[Text, bool]] = {}
        """For each key, its first footnote's number, and whether that has the full reference."""


class Positions:
    """A tracker that works out whether each cited work is new, repeated or an "ibid.".

    It must be given the citations of one refsection, in reading order.
    """

    def __init__(self, formatter: Formatter, find: Find) -> None:
        self._formatter = formatter
        self._find = find
        self._by_page = formatter.note_options().repeat_scope == "page"
        self._seen: set[tuple[object, ...]] = set()
        self._tracks: dict[tuple[str, bool], _Track] = defaultdict(_Track)
        self._footnotes: dict[str, int] = defaultdict(int)
        """For each page, the number of footnotes that citations have made."""
        self._place: _Place | None = None
        self._count = 0

    def citation(self, placed: PlacedCite) -> Citation:
        """Record the next citation, and return it as a ``Citation`` for the style to format."""
        cite, works = placed.cite, self._works(placed)
        settings = cite.settings + (("all_names", True),) * cite.variant.all_names
        if cite.variant.names_first and cite.in_footnote:
            return Citation(works, cite.form, settings, "aside")
        return Citation(works, cite.form, settings, cite.in_footnote, cite.opens_sentence)

    def _works(self, placed: PlacedCite) -> tuple[CitedWork, ...]:
        """Return the works of a citation with their positions and histories, and record them."""
        docname, cite = placed.docname, placed.cite
        form = self._formatter.form(cite.form)
        in_note = form.in_footnote or bool(cite.in_footnote)
        looked_up = [(mention, self._find(mention.key)) for mention in cite.mentions]
        keys = [reference.key if reference else mention.key for mention, reference in looked_up]
        if placed.mark_is_hidden:  # Track it as if it were alone on a page of its own.
            docname = f"{docname}#{cite.serial}"
        self._footnotes[docname] += form.in_footnote and not cite.in_footnote
        footnote = placed.marks_before + self._footnotes[docname] if in_note else 0
        here, track = _Place(docname, placed.run, in_note, footnote), self._tracks[docname, in_note]
        is_next = here.distance_from(track.place) <= 1
        is_ibid = is_next and len(keys) == 1 and track.keys == keys
        # A name or a year alone does not introduce a work.
        if introduces := form.shows in ("label", "label text", "reference"):
            self._count += here.distance_from(self._place)
            self._place = track.place = here
            track.keys, track.authors = keys, track.authors if is_next else None
        scope = docname if self._by_page or placed.mark_is_hidden else ""
        works = []
        for key, (mention, reference) in zip(keys, looked_up, strict=True):
            # A work that was only cited by its label still needs its full reference once.
            seen_key = scope, key, in_note, form.shows == "reference"
            is_new = seen_key not in self._seen
            position: Position = "first" if is_new else "ibid" if is_ibid else "repeated"
            history = History(self._count, track.suffixes.get(key) == mention.suffix)
            if introduces:
                self._seen.add(seen_key)
                track.suffixes[key] = mention.suffix
            if reference and form.shows == "reference":
                history = self._with_authors(history, track, reference, is_new)
                note, is_whole = track.first_notes.get(key, (EMPTY, False))
                history = history._replace(first_note=note, first_note_is_whole=is_whole)
                if in_note and not note:
                    number = span("note-number", footnote, f"{cite.serial} {key}")
                    track.first_notes[key] = number, is_new
            elif introduces:
                track.authors = None
            works.append(_work(mention, reference, position, history))
        return tuple(works)

    def _with_authors(
        self, history: History, track: _Track, reference: Reference, is_new: bool
    ) -> History:
        """Return *history* with the flags for "idem" and "op. cit." set for *reference*.

        The work's authors are also recorded in *track*, for the citations that follow.
        """
        authors, printed = self._formatter.authors(reference)
        history = history._replace(
            same_authors=bool(authors) and track.authors == authors,
            latest_by_authors=bool(authors) and track.latest_by.get(printed) == reference.key,
        )
        # A work that is cited by its shorthand shows no names that "idem" could repeat.
        track.authors = authors if is_new or "shorthand" not in reference.fields else None
        track.latest_by[printed] = reference.key
        return history


def _work(
    mention: Mention, reference: Reference | None, position: Position, history: History
) -> CitedWork:
    key, prefix, suffix, without_names = mention
    return cited_work(key, reference, prefix, suffix, without_names, position, history)
