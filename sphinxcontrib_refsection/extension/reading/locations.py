"""Finds the file and line of a role or directive, for warnings."""

from __future__ import annotations

import os
from typing import Any

from docutils import nodes

from ...problems import Location
from ..placeholders import block_around


def source_location(reporter: Any, lineno: int) -> Location:
    """Return the file and line for a line number that docutils gives."""
    source, line = reporter.get_source_and_line(lineno)
    source = str(source or reporter.source)
    # An included file comes relative to the working folder, which the next build may not share.
    if not os.path.isabs(source) and os.path.exists(source):
        source = os.path.abspath(source)
    return Location(source, line or 0)


class LineFinder:
    """Finds a role's own line, since parsers give it the first line of its paragraph."""

    def __init__(self) -> None:
        self._paragraph: nodes.Element | None = None
        self._offset = self._lines = 0

    def refine(self, node: nodes.Element, location: Location) -> Location:
        """Return *location* with the node's own line. Nodes must come in the order of the text."""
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
