"""Decides whether a note already gives the full reference, so that no hover card is needed."""

from __future__ import annotations

import re

from ..model.reference import Reference
from ..text.rich import Text

_WORD = re.compile(r"\w+")


def gives_in_full(citation: Text, work: Reference, reference: Text) -> bool:
    """Return whether the text of *citation* amounts to the full reference of *work*.

    *reference* is the work's entry in the list. The citation must contain two thirds of that
    entry's title words, and two thirds of its other words.

    Comparing words is the only way to tell. A style may shorten even a first note, or never shorten
    any, and a full note is seldom worded exactly like the entry in the list.
    """
    cited, whole = _words(str(citation)), _words(str(reference))
    title = whole & _words(work.plain("title"))
    return all(3 * len(words & cited) >= 2 * len(words) for words in (title, whole - title))


def _words(text: str) -> set[str]:
    return set(_WORD.findall(text.casefold()))
