"""Works out where each refsection on a page ends."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from docutils import nodes

from ...records.outline import Close, Item, Open
from ..placeholders import boundary, slot_of


class _Scope(NamedTuple):
    """A page, section, docstring or refsection body, with the refsections still open in it."""

    owner: nodes.Element
    opened: list[Open]


class RefsectionEnds:
    """A tracker of the refsections that are open while a page is walked in reading order.

    It passes an ``Open`` record to *emit* where a refsection starts, and a ``Close`` record where
    it ends. It calls *add_boundary* to insert a node at an end that has none.
    """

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
        """Enter a section or docstring. Refsections that start in it end with it."""
        self._scopes.append(_Scope(owner, []))

    def leave(self) -> None:
        """Leave the innermost section, docstring or page, and close the refsections open in it."""
        owner, opened = self._scopes.pop()
        if opened:
            self._close(opened, self._add_boundary(owner))

    def open_body(self, item: Open, node: boundary) -> None:
        """Start a refsection whose directive has a body."""
        self._emit(item)
        self._scopes.append(_Scope(node, [item]))

    def close_body(self, node: boundary) -> None:
        """End a refsection at the end of its directive's body, with any still open inside it."""
        self._close(self._scopes.pop().opened, node)

    def open_bodyless(self, item: Open) -> None:
        """Start a refsection whose directive has no body, and end the previous one at its level.

        It covers the rest of its section. Directly under the page's title, it covers the rest of
        the page.
        """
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
        """Close the refsections in *scope* that end because the refsection *successor* starts.

        This applies only to refsections whose directive has no body.
        """
        # In a refsection's body, the first item is that refsection, which stays open.
        first_bodyless = 1 if isinstance(scope.owner, boundary) else 0
        for earlier in reversed(scope.opened[first_bodyless:]):
            self._emit(Close(successor.serial, successor.only, earlier.serial))
        if not successor.only:  # Otherwise some builders leave the successor out.
            del scope.opened[first_bodyless:]

    def _close(self, opened: list[Open], node: boundary) -> None:
        """End the refsections in *opened* at the boundary *node*, innermost first."""
        for item in reversed(opened):
            self._emit(Close(slot_of(node)[1], (), item.serial))
            if item is not opened[0]:
                node = self._add_boundary(node)  # Each refsection needs its own node for a list.
