"""Works out where each refsection on a page ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from docutils import nodes

from ...records.outline import Close, Item, Open
from ..placeholders import boundary, slot_of


class _Scope(NamedTuple):
    """A page, section, docstring or refsection body, with the bodyless refsections open in it."""

    owner: nodes.Element
    opened: list[Open]


class RefsectionEnds:
    """Follows a page's sections in reading order, and emits ``Open`` and ``Close`` records."""

    def __init__(
        self,
        document: nodes.document,
        emit: Callable[[Item], None],
        add_boundary: Callable[[nodes.Element], boundary],
    ) -> None:
        self._emit = emit
        self._add_boundary = add_boundary
        self._scopes = [_Scope(document, [])]
        self._top_sections = [node for node in document if isinstance(node, nodes.section)]

    def enter(self, owner: nodes.Element) -> None:
        self._scopes.append(_Scope(owner, []))

    def leave(self) -> None:
        """Leave the innermost section, docstring or page, and close the refsections open in it."""
        owner, opened = self._scopes.pop()
        if opened:
            self._close(opened, self._add_boundary(owner))

    def open_body(self, item: Open, node: boundary) -> None:
        self._emit(item)
        self._scopes.append(_Scope(node, [item]))

    def close_body(self, node: boundary) -> None:
        self._close(self._scopes.pop().opened, node)

    def open_bodyless(self, item: Open) -> None:
        scope = self._scopes[-1]
        is_top_level = any(scope.owner is section for section in self._top_sections)
        if is_top_level and len(self._scopes) == 2:
            self._supersede(self._scopes[0], item)
            if scope.owner is self._top_sections[0]:  # Under the page's title.
                scope = self._scopes[0]
        self._supersede(scope, item)
        scope.opened.append(item)
        self._emit(item)

    def _supersede(self, scope: _Scope, successor: Open) -> None:
        first = 1 if isinstance(scope.owner, boundary) else 0  # A body's own refsection goes on.
        for earlier in reversed(scope.opened[first:]):
            self._emit(Close(successor.serial, successor.only, earlier.serial))
        if not successor.only:  # Otherwise some builders leave the successor out.
            del scope.opened[first:]

    def _close(self, opened: list[Open], node: boundary) -> None:
        for item in reversed(opened):
            self._emit(Close(slot_of(node)[1], (), item.serial))
            if item is not opened[0]:
                node = self._add_boundary(node)  # Each needs a place of its own for its list.
