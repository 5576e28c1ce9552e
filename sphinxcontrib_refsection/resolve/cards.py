"""Tells whether a note gives a whole reference, or needs a card to show it."""

from __future__ import annotations

import re

from ..model.reference import Reference
from ..text.rich import Text

_WORD = re.compile(r"\w+")


def gives_in_full(citation: Text, work: Reference, reference: Text) -> bool:
    """Return whether a citation has most words of the work's title, and most of its other words.

    Only the words can tell: a style may shorten even a first note, or never shorten any, and a
    full note is seldom worded quite as the list's *reference* is.
    """
    cited, whole = _words(str(citation)), _words(str(reference))
    title = whole & _words(work.plain("title"))
    return all(3 * len(words & cited) >= 2 * len(words) for words in (title, whole - title))


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.casefold()))
