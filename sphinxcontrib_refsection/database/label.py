"""What identifies a work within one refsection."""

from __future__ import annotations

from typing import Any, NamedTuple


class Label(NamedTuple):
    """A work's label in one refsection."""

    text: str = ""
    """Whole, without brackets: ``J2``, ``BK20a`` or ``Bender and Koller 2020a``."""
    number: int = 0
    """The work's number in its list, which it has even in a style that does not show it."""
    prefix: str = ""
    """The list's ``:label-prefix:``."""
    extra: str = ""
    """The letter that tells it from works that would have the same label."""
    data: Any = None
    """Whatever the label generator keeps for the citation formatter."""
    printed_in: str = ""
    """The key of the set that prints this work, if it has no entry of its own."""

    def __str__(self) -> str:
        return self.text
