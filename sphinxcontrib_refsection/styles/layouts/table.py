"""Which layout prints which entry type."""

from __future__ import annotations

from collections.abc import Callable

from ...text.rich import Text
from ..entry_parts import EntryParts
from . import books, contributions, other, reports, serials

_LAYOUTS: dict[str, Callable[[EntryParts], Text]] = {
    "article": serials.article,
    "periodical": serials.periodical,
    "book": books.book,
    "booklet": books.booklet,
    "collection": books.collection,
    "manual": books.manual,
    "proceedings": books.proceedings,
    "inbook": contributions.inbook,
    "incollection": contributions.incollection,
    "inproceedings": contributions.inproceedings,
    "patent": reports.patent,
    "report": reports.report,
    "standard": reports.standard,
    "thesis": reports.thesis,
    "dataset": other.dataset,
    "misc": other.misc,
    "online": other.online,
    "unpublished": other.unpublished,
}
_PRINTED_AS = {
    "review": "article",
    "suppperiodical": "article",
    "mvbook": "book",
    "mvcollection": "collection",
    "mvreference": "collection",
    "reference": "collection",
    "mvproceedings": "proceedings",
    "bookinbook": "inbook",
    "suppbook": "inbook",
    "inreference": "incollection",
    "suppcollection": "incollection",
}


def printed_as(kind: str) -> str:
    """The entry type whose layout also serves for *kind*."""
    return _PRINTED_AS.get(kind, kind if kind in _LAYOUTS else "misc")


def lay_out(entry: EntryParts) -> Text:
    """The entry in the style's own layout for its type, or else in the usual one."""
    kind = entry.reference.type
    usual = printed_as(kind)
    if kind == "standard" and entry.options.biblatex_quirks:
        usual = "misc"
    if own := entry.options.layouts:
        for name in (entry.reference.raw_type, kind, usual, "*"):
            if name in own:
                return own[name](entry)
    return _LAYOUTS[usual](entry)
