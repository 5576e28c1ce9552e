"""Where a citation stands in its paragraph: on which line, and where in a footnote's sentence."""

from __future__ import annotations

import re

from docutils import nodes

from ...problems import Location
from ...styles.forms import PlaceInFootnote
from ..placeholders import block_around

_CLOSING = "”’\"')]"
_LEADS_TO_CITATION = re.compile(
    r"(?i)(?<![\w’'])(?:cf|cfr|cp|comp|esp|incl|viz|vid|vs|v|et\sal|e\.\s?g|i\.\s?e|p\.\s?(?:ex|ej)"
    r"|vgl|s|s\.\s?a|z\.\s?B|bijv|bv|es|srov|např|napr|porov|por|zob|np|prim|gl|npr|см|ср|напр)\.\Z"
)
"""Abbreviations whose dot ends no sentence."""


def place_in_footnote(node: nodes.Element) -> tuple[PlaceInFootnote, bool]:
    """The fields ``in_footnote`` and ``opens_sentence`` of a ``Cite`` at this node."""
    ancestor = node.parent
    while ancestor is not None and not isinstance(ancestor, nodes.footnote):
        ancestor = ancestor.parent
    if ancestor is None:
        return "", False
    before, after = _words_beside(node, -1)[-20:], _words_beside(node, 1)
    sign = before.rstrip(_CLOSING)[-1:]
    if before and sign not in tuple(".?!;:(["):
        return "aside", False
    opens_sentence = not before or (sign in ".?!" and not _LEADS_TO_CITATION.search(before))
    return "clause" if after and not after[0].isupper() else "sentence", opens_sentence


def _words_beside(node: nodes.Element, step: int) -> str:
    """The nearest text in the node's paragraph: before it if *step* is -1, and after it if 1."""
    while isinstance(node, nodes.Inline):
        siblings = node.parent.children
        for sibling in siblings[siblings.index(node) :: step][1:]:
            if words := sibling.astext().strip():
                return words
        node = node.parent
    return ""


class LineFinder:
    """Finds a role's own line, since parsers give it the first line of its paragraph."""

    def __init__(self) -> None:
        self._paragraph: nodes.Element | None = None
        self._offset = self._lines = 0

    def refine(self, node: nodes.Element, location: Location) -> Location:
        """The node's own location. Nodes must come in the order of the text."""
        paragraph = block_around(node)
        if not isinstance(paragraph, nodes.paragraph) or paragraph.line != location.line:
            return location
        if paragraph is not self._paragraph:
            self._paragraph, self._offset, self._lines = paragraph, 0, 0
        # From the backtick on, since the role's name is written differently in MyST.
        found = paragraph.rawsource.find(node.rawsource[node.rawsource.find("`") :], self._offset)
        if found < 0:
            return location
        self._lines += paragraph.rawsource.count("\n", self._offset, found)
        self._offset = found + 1
        return location._replace(line=location.line + self._lines)
