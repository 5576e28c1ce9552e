"""The notes before and after a cited work."""

from __future__ import annotations

from ..text.punctuation import COMMA
from ..text.rich import EMPTY, Content, Text, concat
from .protocol import CitedWork
from .wording import Wording


def prefix(work: CitedWork) -> Text:
    """The note before a work, with the space after it."""
    typed = str(work.prefix)
    if not typed.strip():
        return EMPTY
    return concat(work.prefix, "" if typed[-1].isspace() or typed[-1] in "([" else " ")


def suffix(work: CitedWork, wording: Wording, separator: Content = COMMA) -> Text:
    """The note after a work, with "p." for a bare number and the punctuation before it."""
    typed = str(work.suffix)
    if not typed.strip():
        return EMPTY
    if typed[0] in ",;:.)":
        return work.suffix
    pagination = work.reference.fields.get("pagination", "") if work.reference else ""
    is_plain = all(isinstance(part, str) for part in work.suffix.parts) and not work.suffix.kind
    pages = wording.pages(typed.strip(), pagination, short=True) if is_plain else EMPTY
    return concat(separator, pages or work.suffix)


def has_notes_between(works: tuple[CitedWork, ...]) -> bool:
    """Whether commas between these works could be taken for those of their notes."""
    return any(work.suffix for work in works) or any(work.prefix for work in works[1:])
