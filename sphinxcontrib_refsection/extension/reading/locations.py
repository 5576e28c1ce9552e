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
    # An included file's path is relative to the working folder, which may change between builds.
    if not os.path.isabs(source) and os.path.exists(source):
        source = os.path.abspath(source)
    return Location(source, line or 0)


class LineFinder:
    """A finder of the exact line of each role. Parsers give only its paragraph's first line."""

    def __init__(self) -> None:
        self._paragraph: nodes.Element | None = None
        self._offset = self._lines = 0

    def refine(self, node: nodes.Element, location: Location) -> Location:
        """Return *location* with the exact line of the role *node*, if that can be found.

        Pass the nodes in document order, since each search starts after the previous match.
        """
        paragraph = block_around(node)
        if not isinstance(paragraph, nodes.paragraph) or paragraph.line != location.line:
            return location
        if paragraph is not self._paragraph:
            self._paragraph, self._offset, self._lines = paragraph, 0, 0
        # Search without the role's name, which is written differently in MyST.
        role_text = node.rawsource[node.rawsource.find("`") :]
        position = paragraph.rawsource.find(role_text, self._offset)
        if position < 0:
            return location
        self._lines += paragraph.rawsource.count("\n", self._offset, position)
        self._offset = position + 1
        return location._replace(line=location.line + self._lines)
